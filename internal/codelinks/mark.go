package codelinks

import (
	"strings"
	"unicode"

	"needlint/code"
)

// Mark fills f.Markers from f's comments, and binds each marker to the symbol
// that it marks. It is safe for concurrent use on different files.
func (s *Settings) Mark(f *code.File) {
	f.Markers = nil
	if !strings.Contains(f.Text, defaultReference) {
		return
	}
	symbols := newBinder(f, f.Comments)
	for _, c := range f.Comments {
		text := f.Text[c.Start:c.End]
		for _, closer := range []string{"*/", "-->", `"""`, "'''", `"`, "'"} {
			if len(closer) > 1 || strings.HasPrefix(text, closer) {
				text = strings.TrimSuffix(text, closer)
			}
		}
		offset := c.Start
		for line := range strings.SplitSeq(text, "\n") {
			if before, after, found := strings.Cut(line, defaultReference); found && !quoted(before, after) {
				at := offset + len(line) - len(after)
				for _, id := range strings.Fields(strings.ReplaceAll(after, ",", " ")) {
					if hasWord(before) && !looksLikeID(id) {
						break
					}
					at += strings.Index(f.Text[at:], id)
					f.Markers = append(f.Markers, code.Marker{ID: id, Span: code.Span{Start: at, End: at + len(id)}, Symbol: symbols.marked(c)})
					at += len(id)
				}
			}
			offset += len(line) + 1
		}
	}
}

// quoted reports whether a marker between before and after is being talked
// about, as in "write `marker ID` above a function".
func quoted(before, after string) bool {
	for _, quote := range []string{"`", `"`, "'"} {
		if strings.HasSuffix(before, quote) && strings.Contains(after, quote) {
			return true
		}
	}
	return strings.Count(before, "`")%2 == 1 && strings.Contains(after, "`")
}

func hasWord(s string) bool {
	return strings.ContainsFunc(s, func(r rune) bool { return unicode.IsLetter(r) || unicode.IsNumber(r) })
}

// looksLikeID tells an id from a word of a sentence.
func looksLikeID(word string) bool {
	for _, r := range word {
		if !unicode.IsLetter(r) && !unicode.IsDigit(r) && !strings.ContainsRune("_-.", r) {
			return false
		}
	}
	return strings.ContainsAny(word, "_0123456789") || len(word) > 1 && word == strings.ToUpper(word) && hasWord(word)
}
