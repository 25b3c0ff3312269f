package fix

import (
	"math"
	"slices"
	"strings"

	"needlint/code"
	"needlint/internal/support/memo"
)

var (
	lexeme = memo.Regexp(`[\pL\pN_]+|[-+*/%<>=!&|^~?]+`)
	// nameWord splits a name in any case style.
	nameWord = memo.Regexp(`\p{Lu}?\p{Ll}+|\pN+|\p{Lu}+|\pL+`)
	// acronym finds the seam in HTTPServer.
	acronym = memo.Regexp(`(\p{Lu})(\p{Lu}\p{Ll})`)
)

// wordsOf returns the words of a name, in lower case.
func wordsOf(name string) []string {
	words := nameWord().FindAllString(acronym().ReplaceAllString(name, "${1}_$2"), -1)
	for i, word := range words {
		words[i] = strings.ToLower(word)
	}
	return words
}

// lexemes returns the names, numbers and operators of a symbol's code.
func lexemes(s *code.Symbol) (all []string) {
	for _, span := range s.Spans {
		text := s.File.Text[span.Start:span.End]
		for _, at := range lexeme().FindAllStringIndex(text, -1) {
			if !s.File.InComment(span.Start + at[0]) {
				all = append(all, text[at[0]:at[1]])
			}
		}
	}
	return all
}

// traits is a set of the words in a symbol's code, and of the pairs in which they
// follow each other. Its own name is left out, and so is the case style of others.
type traits map[string]bool

func (s *side) traits(symbol *code.Symbol) traits {
	if known, ok := s.traitsOf[symbol]; ok {
		return known
	}
	all := lexemes(s.definition(symbol))
	if symbol.Kind == code.Type {
		for _, member := range members(symbol) {
			all = append(all, member.Short())
		}
	}
	found, previous := traits{}, ""
	for _, text := range all {
		words := wordsOf(text)
		if text == symbol.Short() {
			continue
		} else if len(words) == 0 {
			words = []string{text}
		}
		for _, word := range words {
			found[word], found[previous+" "+word], previous = true, true, word
		}
	}
	s.traitsOf[symbol] = found
	return found
}

// spread counts, for each trait, the symbols of one kind in a file that have it.
type spread struct {
	symbols int
	having  map[string]int
}

type fileKind struct {
	file *code.File
	kind code.Kind
}

func (s *side) spreadAround(symbol *code.Symbol) spread {
	key := fileKind{s.definition(symbol).File, symbol.Kind}
	known, ok := s.spreads[key]
	if !ok {
		known.having = map[string]int{}
		for _, other := range key.file.Symbols {
			if other.Kind == key.kind {
				known.symbols++
				for trait := range s.traits(other) {
					known.having[trait]++
				}
			}
		}
		s.spreads[key] = known
	}
	return known
}

// overlap returns how much two sets share, from 0 to 1. What the neighbours have
// too counts for little, since siblings are often cut from one pattern.
func (sp spread) overlap(a, b traits) float64 {
	// Whole numbers make the sums the same in any order.
	weight := func(trait string) int {
		return int(100 * math.Log(1+float64(sp.symbols)/float64(max(1, sp.having[trait]))))
	}
	shared, total := 0, 0
	for trait := range a {
		if total += weight(trait); b[trait] {
			shared += 2 * weight(trait)
		}
	}
	for trait := range b {
		total += weight(trait)
	}
	return float64(shared) / float64(max(total, 1))
}

// nameOverlap returns the share of their words that two names have in common.
func nameOverlap(a, b string) float64 {
	first, second := wordsOf(a), wordsOf(b)
	if a == b || len(first) > 0 && strings.Join(first, "") == strings.Join(second, "") {
		return 1
	}
	total, shared := len(first)+len(second), 0
	for _, word := range first {
		if i := slices.Index(second, word); i >= 0 {
			second, shared = slices.Delete(second, i, i+1), shared+2
		}
	}
	// The same words in another order are not the same name.
	return min(float64(shared)/float64(max(total, 1)), 0.9)
}
