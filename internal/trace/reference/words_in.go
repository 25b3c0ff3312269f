package reference

import (
	"iter"

	"needlint/code"
)

// WordsIn yields every word of a text, cut as ids are.
func WordsIn(text string) iter.Seq[code.Span] {
	return func(yield func(code.Span) bool) {
		for start, end := nextWord(text, 0); start < len(text) && yield(code.Span{Start: start, End: end}); {
			start, end = nextWord(text, end)
		}
	}
}

// IsDistinctive reports whether a word can be taken for an id with nothing to announce it.
func IsDistinctive(word string) bool { return isDistinctive(word) }
