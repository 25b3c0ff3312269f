// Package reference finds the ids of records in source code, tests and other
// text, in whatever form a project writes them.
//
// Scanning knows no records: it gives every word that could be an id, with how
// firmly its context says so. That depends on a file alone, so it can be cached.
// The records then tell which words are references, and Shapes which of the
// others were meant as one.
package reference

import (
	"strings"
	"unicode"
	"unicode/utf8"

	"needlint/internal/support/ident"
)

// longestID bounds what is taken for an id.
const longestID = 200

// letterAt returns the size of the word character at the start of text, or 0.
// Scripts that put no blanks between words do not count, so an id stands out in them.
func letterAt(text string) int {
	switch {
	case text == "":
		return 0
	case text[0] < utf8.RuneSelf:
		if ident.IsASCII(text[0]) {
			return 1
		}
		return 0
	}
	if r, size := utf8.DecodeRuneInString(text); unicode.In(r, unicode.Latin, unicode.Greek, unicode.Cyrillic) {
		return size
	}
	return 0
}

// wordEnd returns the end of the word that starts at i. A `-`, `~` or `.` between two letters is part of it.
func wordEnd(text string, i int) int {
	for i < len(text) {
		if ident.IsASCII(text[i]) {
			i++
			continue
		}
		size := letterAt(text[i:])
		if c := text[i]; size == 0 && (c != '-' && c != '~' && c != '.' || letterAt(text[i+1:]) == 0) {
			break
		}
		i += max(size, 1)
	}
	return i
}

// nextWord returns the first word from i on. start is len(text) when there is none.
func nextWord(text string, i int) (start, end int) {
	for i < len(text) && !ident.IsASCII(text[i]) && (text[i] < utf8.RuneSelf || letterAt(text[i:]) == 0) {
		i++
	}
	return i, wordEnd(text, i)
}

// isDistinctive reports whether a word is unlike a word of prose and unlike the
// name of a variable, so that it can be taken for an id with nothing to announce it.
func isDistinctive(word string) bool {
	const shortest = 3
	if len(word) < shortest || len(word) > longestID || word[0] == '_' || isDigit(word[0]) {
		return false
	}
	signs, digits := false, false
	for _, c := range []byte(word) {
		signs, digits = signs || c == '_' || c == '-' || c == '~' || c == '.', digits || isDigit(c)
	}
	switch {
	case digits:
		return signs || len(word) > shortest
	case !signs:
		return false
	}
	head, _, _ := strings.Cut(word, ".")
	return strings.Contains(head, "__") || strings.Contains(head, "~") || len(head) > 1 && isUpper(head[:strings.IndexAny(head+"_", "_-")])
}

func isDigit(c byte) bool { return '0' <= c && c <= '9' }

func isUpper(word string) bool {
	return !strings.ContainsFunc(word, unicode.IsLower) && strings.ContainsFunc(word, unicode.IsUpper)
}

// Readings returns the ids that a word may stand for, longest first: the word,
// and the word without a part (`REQ_1.a`) or a suffix (`REQ_1-based`).
func Readings(word string) []string {
	readings := []string{word}
	for end := len(word) - 1; end > 0; end-- {
		head, next := word[:end], word[end+1:]
		switch {
		case word[end] == '.' && next != "" && (!isDigit(next[0]) || strings.Contains(head, "_") && !strings.Contains(head, ".")),
			word[end] == '-' && next != "" && isUpper(head) && !isDigit(next[0]) && !strings.ContainsFunc(next, unicode.IsUpper):
			readings = append(readings, head)
		}
	}
	return readings
}

// InValues returns the ids that the values of a test's properties may hold.
func InValues(values []string) (ids []string) {
	for _, value := range values {
		for start, end := nextWord(value, 0); start < len(value); start, end = nextWord(value, end) {
			if word := value[start:end]; isDistinctive(word) || word == strings.TrimSpace(value) {
				ids = append(ids, Readings(word)...)
			}
		}
	}
	return ids
}
