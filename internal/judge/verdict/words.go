package verdict

import (
	"slices"
	"strings"

	"needlint/internal/judge/claim"
	"needlint/internal/judge/lexicon"
	"needlint/internal/judge/sentence"
	"needlint/internal/source/outcome"
	"needlint/internal/support/memo"
)

// bag is some words, stemmed and with one word for each group of synonyms.
type bag []string

func (b bag) with(word string) bag {
	if root := lexicon.Root(word); root != "" && !slices.Contains(b, root) {
		return append(b, root)
	}
	return b
}

// withText adds the words of a name or a piece of code.
func (b bag) withText(text string) bag {
	for _, word := range lexicon.Roots(text) {
		if !slices.Contains(b, word) {
			b = append(b, word)
		}
	}
	return b
}

// mostParts bounds the parts of a term that give it its words. Those nearest its top say most.
const mostParts = 32

// withTerm adds the words of all the names in a term.
func (b bag) withTerm(x *outcome.Term) bag {
	if x == nil {
		return b
	}
	left := mostParts
	x.Walk(func(part *outcome.Term) bool {
		if left--; left < 0 {
			return false
		} else if part.Op == outcome.Length {
			b = b.with("len")
		} else if part.Op != outcome.Operation && part.Op != outcome.Receiver {
			b = b.withText(part.Text)
		}
		for _, name := range part.Names {
			b = b.withText(name)
		}
		return part.Op != outcome.Constant
	})
	return b
}

func bagOf(words []sentence.Word) (b bag) {
	for _, w := range words {
		if w.IsContent() {
			b = b.withText(w.Text)
		}
	}
	return b
}

// has reports whether the bag has a word, its abbreviation, or a word that it is run together into.
func (b bag) has(word string) bool {
	return slices.ContainsFunc(b, func(other string) bool { return lexicon.Spells(other, word) })
}

// shared counts the words of b that other has.
func (b bag) shared(other bag) (count int) {
	for _, word := range b {
		if other.has(word) {
			count++
		}
	}
	return count
}

func (b bag) without(other bag) bag { return slices.DeleteFunc(slices.Clone(b), other.has) }

// opposes reports whether the bag has the opposite of a word.
func (b bag) opposes(word string) bool {
	return slices.ContainsFunc(b, func(other string) bool { return lexicon.Opposes(word, other) })
}

// folded makes is_open_, isOpen and open one name.
func folded(name string) string {
	if known, found := foldedNames.Get(name); found {
		return known
	}
	words := outcome.Words(name)
	if len(words) > 1 && (words[0] == "is" || words[0] == "get" || words[0] == "m") {
		words = words[1:]
	}
	return foldedNames.Put(name, strings.Join(words, ""))
}

var foldedNames memo.Recent[string]

func namesIn(words []sentence.Word) (names []string) {
	for _, w := range words {
		if w.Kind == sentence.Name {
			names = append(names, w.Text)
		}
	}
	return names
}

// isCode reports whether a word is code in backticks that is more than a name.
func isCode(w sentence.Word) bool {
	return w.Token.Literal != nil && w.Token.Kind != claim.Quoted && (w.Kind == sentence.Quoted || w.Kind == sentence.Name && pathIn(w.Text) == "")
}
