package checks

import (
	"slices"
	"strings"

	"needlint/code"
	"needlint/internal/support/ident"
	"needlint/internal/support/suggest"
)

// presence says whether a scope has a name.
type presence int

const (
	absent presence = iota
	inCommentOnly
	// hidden is a name that an unparsed region may have cut off from the scope.
	hidden
	present
)

// find looks for a word, or a dotted name however the code spells it.
func (g *grounding) find(name string) (code.Site, presence) {
	site, inComment, found := g.scope.Find(name)
	if found && !inComment {
		return site, present
	}
	if g.surrounds(name) || slices.Contains(g.scope.Uses, name) {
		return g.home(), present
	}
	if last := ident.Last(name); last != name && last != "" && name[0] != '.' {
		if site, lastIs := g.find(last); lastIs == present && g.knowsQualifier(strings.TrimSuffix(name, "."+last)) {
			return site, present
		}
	}
	if len(g.scope.Unparsed) > 0 && len(g.symbols) > 0 && g.mayHide(name) {
		return g.scope.Unparsed[0], hidden
	}
	if found {
		return site, inCommentOnly
	}
	return code.Site{}, absent
}

func (g *grounding) has(name string) bool {
	_, found := g.find(name)
	return found == present
}

// surrounds reports whether name is the type, namespace or module around the
// cited code, a base of that type, or the true name of an alias in the scope.
func (g *grounding) surrounds(name string) bool {
	isPart := func(dotted string) bool { return dotted == name || slices.Contains(strings.Split(dotted, "."), name) }
	for _, s := range g.symbols {
		if owner := s.File.Symbol(s.Owner()); isPart(s.Qualified()) || owner != nil && slices.ContainsFunc(owner.Bases, isPart) {
			return true
		}
	}
	return slices.ContainsFunc(g.scope.Uses, isPart) ||
		slices.ContainsFunc(g.scope.Raises, func(r code.Raise) bool { return slices.Contains(r.Kinds, name) }) ||
		slices.ContainsFunc(g.scope.Calls, func(c code.Call) bool { return c.Target != nil && isPart(c.Target.Name) }) ||
		slices.ContainsFunc(g.files, func(f *code.File) bool { return namesModule(f, name) })
}

// knowsQualifier reports whether the part of a name before its last dot fits the cited files.
func (g *grounding) knowsQualifier(qualifier string) bool {
	word := ident.Last(qualifier)
	if word == "self" || word == "this" || g.surrounds(word) {
		return true
	}
	for _, part := range g.scope.Parts {
		for range code.Tokens(part.File.Text, word) {
			return true
		}
	}
	return false
}

// mostFilesSearched bounds the files that are parsed to say where a name lives.
const mostFilesSearched = 50

// definitions returns the symbols of the project that name may mean, those of near files first.
func definitions(program code.Program, near []*code.File, name string) (found []*code.Symbol) {
	files := slices.Clone(near)
	searched := 0
	for path := range program.Mentioning(ident.Last(name)) {
		if searched++; searched > mostFilesSearched {
			break
		}
		if f, err := program.File(path); err == nil && !slices.Contains(files, f) {
			files = append(files, f)
		}
	}
	return matchSymbol(program, files, name)
}

// whereabouts says where a name that the scope lacks does live, or what the
// scope has that is like it.
func (g *grounding) whereabouts(in *Input, name string) (related []Related, help string) {
	if in.Terse {
		return nil, ""
	}
	program := in.Code
	if near := suggest.Nearest(ident.Last(name), g.words()); near != "" {
		site, _, _ := g.scope.Find(near)
		return []Related{evidence(site, g.subject()+" has `"+near+"` here")}, "did you mean `" + near + "`?"
	}
	const elsewhere = "name what the code has, or cite the code that has it"
	if found := definitions(program, g.files, name); len(found) > 0 {
		return append(g.homeEvidence(), evidence(found[0].Site(), "`"+found[0].Label()+"` is defined here")), elsewhere
	}
	paths := program.Mentioning(name)
	if hasToken(g.files[0].Text, name) {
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

// words returns the names in the scope's code.
func (g *grounding) words() (words []string) {
	for _, part := range g.scope.Parts {
		for word := range strings.FieldsFuncSeq(part.File.Text[part.Start:part.End], isNoNameRune) {
			words = append(words, word)
		}
	}
	slices.Sort(words)
	return slices.Compact(words)
}

func isNoNameRune(r rune) bool {
	return r != '_' && r < 0x80 && (r < '0' || r > '9') && (r|0x20 < 'a' || r|0x20 > 'z')
}
