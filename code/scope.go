package code

import (
	"iter"
	"strings"
	"unicode"
	"unicode/utf8"
)

// Scope is the code that a record speaks for: a symbol's signature, decorators
// and body, the constants and fields it refers to and the private helpers it
// calls; or all members of a type; or whole files.
type Scope struct {
	// Symbols holds what the scope was made for, empty for whole files.
	Symbols []*Symbol
	// Parts holds the text that the scope covers, the cited code first.
	Parts []Site
	// Members holds every symbol that the scope covers.
	Members    []*Symbol
	Signatures []Signature
	Behaviour
	// Unparsed holds the parts that no grammar could read. What they do is unknown.
	Unparsed []Site
	// Cut is set when the scope has too many helpers to take in all. The last of Unparsed is then the first that was left out.
	Cut bool
}

// Find returns the first place where word is a whole token of the scope. It
// prefers code to comments, and reports which it found.
func (s *Scope) Find(word string) (site Site, inComment, found bool) {
	for _, part := range s.Parts {
		for at := range Tokens(part.File.Text[part.Start:part.End], word) {
			here := Site{File: part.File, Span: Span{part.Start + at, part.Start + at + len(word)}, Via: part.Via}
			if !part.File.InComment(here.Start) {
				return here, false, true
			}
			if !found {
				site, found = here, true
			}
		}
	}
	return site, found, found
}

// Tokens yields each offset at which word stands in text as a whole token.
func Tokens(text, word string) iter.Seq[int] {
	return func(yield func(int) bool) {
		first, _ := utf8.DecodeRuneInString(word)
		last, _ := utf8.DecodeLastRuneInString(word)
		for from := 0; word != ""; {
			i := strings.Index(text[from:], word)
			if i < 0 {
				return
			}
			at := from + i
			before, _ := utf8.DecodeLastRuneInString(text[:at])
			after, _ := utf8.DecodeRuneInString(text[at+len(word):])
			joined := inName(first) && inName(before) || inName(last) && inName(after)
			if !joined && !yield(at) {
				return
			}
			from = at + 1
		}
	}
}

func inName(r rune) bool { return r == '_' || unicode.IsLetter(r) || unicode.IsDigit(r) }
