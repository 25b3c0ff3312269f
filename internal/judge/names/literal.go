package names

import (
	"slices"
	"strings"

	"needlint/code"
	"needlint/internal/judge/claim"
	"needlint/internal/support/ident"
)

// FindLiteral also accepts a value in another spelling, and an expression all of whose names are there.
func (cited *Cited) FindLiteral(text string) (code.Site, Presence) {
	text = strings.Trim(text, `"'`)
	site, found := cited.Find(claim.Dotted(text))
	if found == Present {
		return site, found
	}
	if site, inComment, ok := cited.Scope.Find(text); ok && !inComment {
		return site, Present
	}
	if slices.Contains(cited.Scope.Literals, code.Value{Kind: code.Number, Text: code.Numeral(text)}) {
		return cited.Home(), Present
	}
	if cited.hasTemplate(text) {
		return cited.Home(), Present
	}
	if !strings.ContainsAny(text, "=([{<@&?!,:|") && text[0] != '*' {
		return site, found
	}
	for word := range strings.FieldsFuncSeq(text, ident.Separates) {
		if _, has := cited.Find(word); has < Hidden && !claim.IsProse(word) {
			return site, found
		}
	}
	return cited.Home(), Present
}

// hasTemplate reports whether text is like APP_<NAME> or job-{id}.log, and a
// string in the scope starts as it does.
func (cited *Cited) hasTemplate(text string) bool {
	slot := strings.IndexAny(text, "<{$")
	return slot > 1 && strings.ContainsAny(text[slot-1:slot], "_-.:") && slices.ContainsFunc(cited.Scope.Parts, func(part code.Site) bool {
		return strings.Contains(part.File.Text[part.Start:part.End], text[:slot])
	})
}

// IsMentionOnly reports whether a literal that the scope lacks refers to other code that does exist.
func (cited *Cited) IsMentionOnly(literal *claim.Literal, name string) bool {
	switch {
	case claim.IsErrorName(name):
		return literal.Context && (cited.Referent(name) != nil || cited.mayComeFromOutside(name))
	case literal.Nearby && cited.isNearby(ident.Last(name)):
		return true
	case name == "" || !literal.Context && !literal.Nearby:
		return false
	}
	referent := cited.Referent(name)
	return referent != nil && (literal.Context || referent.Kind <= code.Type)
}

// IsForeign reports whether a literal in prose about other code is most likely a library's or the system's.
func (cited *Cited) IsForeign(literal *claim.Literal, name string) bool {
	qualifier, _, qualified := strings.Cut(name, ".")
	if qualified && qualifier != "" {
		return literal.Context && !cited.Has(qualifier) && len(Definitions(cited.Program, cited.Files, qualifier)) == 0
	}
	return literal.Elsewhere
}

// isNearby reports whether the cited files, or those that go with them, have a word.
func (cited *Cited) isNearby(word string) bool {
	return slices.ContainsFunc(cited.Files, func(f *code.File) bool {
		return slices.ContainsFunc(cited.Program.Companions(f), func(other *code.File) bool { return HasToken(other.Text, word) })
	})
}

// IsOnlyInStrings reports whether string literals account for every place where the scope has a name.
func (cited *Cited) IsOnlyInStrings(name string) bool {
	quoted, all := 0, 0
	for _, literal := range cited.Scope.Literals {
		for range code.Tokens(literal.Text, name) {
			quoted++
		}
	}
	if quoted == 0 || cited.surrounds(name) || slices.ContainsFunc(cited.Scope.Calls, func(c code.Call) bool { return HasToken(c.Name, name) }) {
		return false
	}
	for _, part := range cited.Scope.Parts {
		for at := range code.Tokens(part.File.Text[part.Start:part.End], name) {
			if !part.File.InComment(part.Start + at) {
				all++
			}
		}
	}
	return all <= quoted
}

// IsInMessage reports whether a site is in the text of an error, or in what is printed or logged.
func (cited *Cited) IsInMessage(site code.Site) bool {
	var innermost *code.Call
	for i, c := range cited.Scope.Calls {
		if c.File == site.File && c.Contains(site.Start) && (innermost == nil || c.Start >= innermost.Start) {
			innermost = &cited.Scope.Calls[i]
		}
	}
	return innermost != nil && (cited.isInRaise(innermost.Site) && claim.IsErrorName(innermost.Name) ||
		slices.ContainsFunc(strings.FieldsFunc(strings.ToLower(innermost.Name), ident.Separates), func(word string) bool { return slices.Contains(printers, word) }))
}

var printers = strings.Fields(`print printf println fprintf puts log logger logging console`)
