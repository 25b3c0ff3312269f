// Package trail notes what a piece of work has looked at, so that a later run can
// tell whether the result still stands.
package trail

import (
	"hash/crc32"
	"slices"
	"strings"
	"sync"
	"unicode/utf8"
	"unsafe"

	"needlint/internal/support/ident"
	"needlint/internal/support/memo"
)

// Kind is a sort of thing that has a name, and that can change.
type Kind string

// Mark stands for one such thing. Two may share a mark, which only has some work done again.
type Mark uint32

// Anything is what work has looked at whose result must not be kept.
const Anything Mark = 0

// Of returns the mark of the thing with that name.
func (k Kind) Of(name string) Mark { return Mark(sum(sum(0, string(k)), name)) }

func sum(before uint32, text string) uint32 {
	return crc32.Update(before+1, crc32.IEEETable, unsafe.Slice(unsafe.StringData(text), len(text)))
}

// Trail is the marks of one goroutine's work. The nil Trail notes nothing.
type Trail struct{ marks []Mark }

// Note adds some marks.
func (t *Trail) Note(marks ...Mark) {
	for i := 0; t != nil && i < len(marks); i++ {
		if at, found := slices.BinarySearch(t.marks, marks[i]); !found {
			t.marks = slices.Insert(t.marks, at, marks[i])
		}
	}
}

// NoteWord adds the mark for a search of a word among texts, which Words gives for each text
// that the search can find. That holds for a search that takes no letter beside it for a part of the word.
func (t *Trail) NoteWord(kind Kind, word string) {
	for piece := range strings.FieldsFuncSeq(word, separates) {
		t.Note(kind.Of(piece))
		return
	}
	t.Note(Anything)
}

// Words adds the marks of the words of a text to a set.
func Words(kind Kind, text string, into map[Mark]bool) {
	for word := range strings.FieldsFuncSeq(text, separates) {
		into[kind.Of(word)] = true
	}
}

func separates(r rune) bool { return r >= utf8.RuneSelf || !ident.IsASCII(byte(r)) }

// Marks returns, sorted, what has been noted so far.
func (t *Trail) Marks() []Mark { return slices.Clone(t.marks) }

// Memo is memo.Value for work that leaves a trail. Whoever gets the value has looked
// at all that build did. A table must not be shared with work that has no Trail.
func Memo[T any](t *Trail, table *sync.Map, key any, build func() T) T {
	if t == nil {
		return memo.Value(table, key, build)
	}
	type noted struct {
		value T
		marks []Mark
	}
	result := memo.Value(table, key, func() noted {
		outer := t.marks
		defer func() { t.marks = outer }()
		t.marks = nil
		value := build()
		return noted{value, t.marks}
	})
	t.Note(result.marks...)
	return result.value
}
