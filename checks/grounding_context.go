package checks

import (
	"slices"
	"strings"

	"needlint/code"
	"needlint/internal/judge/claim"
	"needlint/internal/support/ident"
)

// referent returns the symbol of the project that a name means where prose
// mentions other code, or nil. A plain word or a field is too likely a namesake
// of a parameter that was renamed, unless it is spelt out or close by.
func (g *grounding) referent(program code.Program, name string) *code.Symbol {
	distinct := name != strings.ToLower(name) || strings.Contains(name, ".")
	fits := func(s *code.Symbol) bool { return distinct || s.Kind != code.Field }
	// Most mentions are of neighbours, which saves searching the whole project.
	found := matchSymbol(program, g.files, ident.Last(name))
	if !slices.ContainsFunc(found, fits) && (distinct || claim.IsCodeLike(name)) {
		found = definitions(program, g.files, ident.Last(name))
	}
	if i := slices.IndexFunc(found, fits); i >= 0 {
		return found[i]
	}
	return nil
}

// findInDocs looks for a word in the comments that stand directly above the cited symbols.
func (g *grounding) findInDocs(program code.Program, word string) (code.Site, bool) {
	for _, cited := range g.symbols {
		for _, s := range program.Twins(cited) {
			for _, span := range s.Spans {
				start := docStart(s.File, span.Start)
				for at := range code.Tokens(s.File.Text[start:span.Start], word) {
					return code.Site{File: s.File, Span: code.Span{Start: start + at, End: start + at + len(word)}}, true
				}
			}
		}
	}
	return code.Site{}, false
}

// docStart returns where the comment lines directly above an offset begin.
func docStart(f *code.File, offset int) int {
	start := strings.LastIndexByte(f.Text[:offset], '\n') + 1
	for start > 0 {
		above := strings.LastIndexByte(f.Text[:start-1], '\n') + 1
		line := strings.TrimLeft(f.Text[above:start-1], " \t")
		if !f.InComment(start - 1 - len(line)) {
			break
		}
		start = above
	}
	return start
}
