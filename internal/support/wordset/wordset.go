// Package wordset holds lists of words as sets that cost nothing at start-up.
package wordset

import (
	"iter"
	"strings"
	"sync/atomic"
)

// Set is some words. It is safe for concurrent use.
type Set struct {
	text  string
	index atomic.Pointer[index]
}

type index struct {
	// lengths has, per first byte, a bit for the length of each word. That rules
	// out most other words without hashing them.
	lengths [256]uint32
	words   map[string]bool
}

// Of returns the set of the words in text, built when it is first asked.
func Of(text string) *Set { return &Set{text: text} }

func lengthBit(word string) uint32 { return 1 << (len(word) % 32) }

// Has reports whether word is in the set.
func (s *Set) Has(word string) bool {
	built := s.index.Load()
	if built == nil {
		built = &index{words: map[string]bool{}}
		for member := range s.All() {
			built.words[member] = true
			built.lengths[member[0]] |= lengthBit(member)
		}
		s.index.Store(built)
	}
	return word != "" && built.lengths[word[0]]&lengthBit(word) != 0 && built.words[word]
}

// All yields the words in the order of the text.
func (s *Set) All() iter.Seq[string] { return strings.FieldsSeq(s.text) }
