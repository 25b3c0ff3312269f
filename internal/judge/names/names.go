// Package names says what the names and the errors in a record's prose refer to, and
// whether the cited code has or raises them. It needs no outcomes, so it also serves
// types, whole files, and sentences that the grammar does not know.
package names

import (
	"slices"
	"strings"

	"needlint/code"
	"needlint/internal/judge/claim"
	"needlint/internal/support/ident"
)

// Cited is the code that a record speaks for, with the record's prose.
type Cited struct {
	Program code.Program
	Scope   *code.Scope
	// Symbols is empty for whole Files.
	Symbols []*code.Symbol
	Files   []*code.File
	Prose   *claim.Prose
}

// Home is the place of the cited code.
func (cited *Cited) Home() code.Site {
	if len(cited.Symbols) > 0 {
		return cited.Symbols[0].Site()
	}
	return code.Site{File: cited.Files[0]}
}

// Presence says whether a scope has a name.
type Presence int

// The degrees, the weakest first.
const (
	Absent Presence = iota
	InCommentOnly
	// Hidden is a name that an unparsed region may have cut off from the scope.
	Hidden
	Present
)

// Find looks for a word, or a dotted name however the code spells it.
func (cited *Cited) Find(name string) (code.Site, Presence) {
	site, inComment, found := cited.Scope.Find(name)
	if found && !inComment {
		return site, Present
	}
	if cited.surrounds(name) || slices.Contains(cited.Scope.Uses, name) {
		return cited.Home(), Present
	}
	if last := ident.Last(name); last != name && last != "" && name[0] != '.' {
		if site, lastIs := cited.Find(last); lastIs == Present && cited.knowsQualifier(strings.TrimSuffix(name, "."+last)) {
			return site, Present
		}
	}
	if len(cited.Scope.Unparsed) > 0 && len(cited.Symbols) > 0 && MayHide(cited.Files, name) {
		return cited.Scope.Unparsed[0], Hidden
	}
	if found {
		return site, InCommentOnly
	}
	return code.Site{}, Absent
}

// Has reports whether the code itself has a name.
func (cited *Cited) Has(name string) bool {
	_, found := cited.Find(name)
	return found == Present
}

// surrounds reports whether name is the type, namespace or module around the
// cited code, a base of that type, or the true name of an alias in the scope.
func (cited *Cited) surrounds(name string) bool {
	isPart := func(dotted string) bool {
		return dotted == name || strings.Contains(dotted, name) && slices.Contains(strings.Split(dotted, "."), name)
	}
	for _, s := range cited.Symbols {
		if owner := s.File.Symbol(s.Owner()); isPart(s.Qualified()) || owner != nil && slices.ContainsFunc(owner.Bases, isPart) {
			return true
		}
	}
	return slices.ContainsFunc(cited.Scope.Uses, isPart) ||
		slices.ContainsFunc(cited.Scope.Raises, func(r code.Raise) bool { return slices.Contains(r.Kinds, name) }) ||
		slices.ContainsFunc(cited.Scope.Calls, func(c code.Call) bool { return c.Target != nil && isPart(c.Target.Name) }) ||
		slices.ContainsFunc(cited.Files, func(f *code.File) bool { return namesModule(f, name) })
}

// knowsQualifier reports whether the part of a name before its last dot fits the cited files.
func (cited *Cited) knowsQualifier(qualifier string) bool {
	word := ident.Last(qualifier)
	if word == "self" || word == "this" || cited.surrounds(word) {
		return true
	}
	for _, part := range cited.Scope.Parts {
		for range code.Tokens(part.File.Text, word) {
			return true
		}
	}
	return false
}

// MostFilesSearched bounds the files that are parsed to say where a name lives.
const MostFilesSearched = 50

// Definitions returns the symbols of the project that name may mean, those of near files first.
func Definitions(program code.Program, near []*code.File, name string) (found []*code.Symbol) {
	files := slices.Clone(near)
	searched := 0
	for path := range program.Mentioning(ident.Last(name)) {
		if searched++; searched > MostFilesSearched {
			break
		}
		if f, err := program.File(path); err == nil && !slices.Contains(files, f) {
			files = append(files, f)
		}
	}
	return Match(program, files, name)
}

// Words returns the names in the scope's code.
func (cited *Cited) Words() (words []string) {
	for _, part := range cited.Scope.Parts {
		for word := range strings.FieldsFuncSeq(part.File.Text[part.Start:part.End], ident.Separates) {
			words = append(words, word)
		}
	}
	slices.Sort(words)
	return slices.Compact(words)
}

// MayHide reports whether a name stands in a cited file that is not fully understood.
func MayHide(files []*code.File, name string) bool {
	for _, f := range files {
		for at := range code.Tokens(f.Text, ident.Last(name)) {
			if f.Language == "" || len(f.Unparsed) > 0 && !f.InComment(at) {
				return true
			}
		}
		if slices.ContainsFunc(f.Unparsed, func(region code.Span) bool { return mayPaste(f.Text[region.Start:region.End], ident.Last(name)) }) {
			return true
		}
	}
	return false
}

// mayPaste reports whether text is a macro call with an argument that name
// starts or ends with, as GETTER(speed) may define get_speed.
func mayPaste(text, name string) bool {
	_, arguments, _ := strings.Cut(text, "(")
	arguments, isCall := strings.CutSuffix(arguments, ")")
	return isCall && slices.ContainsFunc(strings.Split(arguments, ","), func(argument string) bool {
		argument = strings.TrimSpace(argument)
		return argument != "" && (strings.HasPrefix(name, argument) || strings.HasSuffix(name, argument))
	})
}

// HasToken reports whether a text has a word as a whole token.
func HasToken(text, word string) bool {
	for range code.Tokens(text, word) {
		return true
	}
	return false
}

// UnparsedReason says why the first unparsed part of a scope is not understood.
func UnparsedReason(scope *code.Scope) string {
	if scope.Cut {
		return "the code has more helpers than needlint follows"
	}
	if scope.Unparsed[0].File.Language == "" {
		return "needlint does not read the language of " + scope.Unparsed[0].File.Path
	}
	return "a part of the code does not parse"
}
