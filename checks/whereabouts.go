package checks

import (
	"slices"

	"needlint/code"
	"needlint/internal/judge/names"
	"needlint/internal/support/ident"
	"needlint/internal/support/suggest"
)

// whereabouts says where a name that the scope lacks does live, or what the
// scope has that is like it.
func (g *grounding) whereabouts(in *Input, name string) (related []Related, help string) {
	if in.Terse {
		return nil, ""
	}
	program := in.Code
	if near := suggest.Nearest(ident.Last(name), g.names.Words()); near != "" {
		site, _, _ := g.scope.Find(near)
		return []Related{evidence(site, g.subject()+" has `"+near+"` here")}, "did you mean `" + near + "`?"
	}
	const elsewhere = "name what the code has, or cite the code that has it"
	if found := names.Definitions(program, g.files, name); len(found) > 0 {
		return append(g.homeEvidence(), evidence(found[0].Site(), "`"+found[0].Label()+"` is defined here")), elsewhere
	}
	paths := program.Mentioning(name)
	if names.HasToken(g.files[0].Text, name) {
		paths = slices.Values([]string{g.files[0].Path})
	}
	for path := range paths {
		f, err := program.File(path)
		if err != nil {
			continue
		}
		for at := range code.Tokens(f.Text, name) {
			site := code.Site{File: f, Span: code.Span{Start: at, End: at + len(name)}}
			return append(g.homeEvidence(), evidence(site, "`"+name+"` lives here")), elsewhere
		}
	}
	return g.homeEvidence(), "name what the code has; no source file has `" + name + "`"
}
