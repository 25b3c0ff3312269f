package lint

import (
	"slices"
	"strings"
	"sync"

	"needlint/code"
	"needlint/internal/records/markup"
	"needlint/internal/source/lang/known"
	"needlint/internal/support/ident"
	"needlint/internal/support/memo"
	"needlint/internal/support/parallel"
	"needlint/need"
)

// alike finds the records whose code is the same on both sides of a change that does not lie
// wholly inside functions: all that they lead to has the same text, and its names the same
// meaning. To see that takes a fraction of the time that judging their sentences does.
type alike struct {
	*focus
	// names holds those that may mean something else to any code or prose, and defined those of symbols that came, went or changed.
	names, defined map[string]bool
	// words holds, per changed source, those that it gained or lost, in its code or at all.
	words map[string]map[string]bool
	// texts, links and dependencies hold what is known per symbol.
	texts, links, dependencies sync.Map
}

// withoutAlike must be called once the change has been followed.
func (f *focus) withoutAlike(records []*need.Need) []*need.Need {
	if f.recordsDiffer || f.checker.DemandsEvidence() || len(f.changed) > filesPerBatch || len(f.files) > 2*filesPerBatch {
		return records
	}
	a := &alike{focus: f, names: map[string]bool{}, defined: map[string]bool{}, words: map[string]map[string]bool{}}
	for name := range f.exported {
		a.names[name] = true
	}
	sources := slices.DeleteFunc(slices.Clone(f.changed), func(path string) bool { return known.ByPath(path) == nil })
	for i, words := range parallel.Map(sources, func(path string) map[string]bool { return changedWords(f.base.file(path), f.file(path)) }) {
		a.words[sources[i]] = words
		a.addNames(f.base.file(sources[i]), f.file(sources[i]))
		a.addNames(f.file(sources[i]), f.base.file(sources[i]))
	}
	return slices.Concat(parallel.Map(distinct(slices.Clone(records)), func(n *need.Need) []*need.Need {
		if a.spares(n) {
			return nil
		}
		return []*need.Need{n}
	})...)
}

func changedWords(before, after *code.File) map[string]bool {
	changed := map[string]bool{}
	was, now := wordsOf(before, code.Span{End: len(before.Text)}), wordsOf(after, code.Span{End: len(after.Text)})
	for _, sides := range [][2]map[string]places{{was, now}, {now, was}} {
		for word, here := range sides[0] {
			if there, has := sides[1][word]; !has || there&inCode != here&inCode {
				changed[strings.ToLower(word)] = true
			}
		}
	}
	return changed
}

// addNames notes what one version of a file has otherwise than the other.
func (a *alike) addNames(own, other *code.File) {
	for _, i := range own.Imports {
		if !slices.ContainsFunc(other.Imports, func(j code.Import) bool { j.Span = i.Span; return i == j }) {
			a.names[i.Local] = true
		}
	}
	for _, s := range own.Symbols {
		switch twin := other.Symbol(s.Qualified()); {
		case twin != nil && sameSymbol(s, twin):
		case s.Kind == code.Type:
			a.names[s.Short()] = true
		case s.Kind == code.Constant && isListed(s):
			a.names[s.Short()], a.names[ident.Last(s.Owner())] = true, true
		default:
			a.defined[s.Short()] = true
		}
	}
}

// isListed reports whether a constant may have its value from its place in a list, as in an enum.
func isListed(s *code.Symbol) bool {
	return s.Value.Kind == code.NoValue && len(s.Literals)+len(s.Calls)+len(s.Uses) == 0
}

// sameSymbol leaves out the members of a type.
func sameSymbol(a, b *code.Symbol) bool {
	if a.Kind != b.Kind || a.Private != b.Private || a.Declared != b.Declared || a.Test != b.Test || a.Shape != b.Shape || a.TypeName != b.TypeName || a.Value != b.Value ||
		isUnparsed(a) != isUnparsed(b) || !slices.Equal(a.Bases, b.Bases) || !slices.Equal(a.Decorators, b.Decorators) || !slices.Equal(a.Aliases, b.Aliases) || !slices.Equal(a.Literals, b.Literals) {
		return false
	}
	if a.Kind == code.Type && !slices.ContainsFunc(a.File.Symbols, func(s *code.Symbol) bool { return s.Owner() == a.Qualified() && s.Kind == code.Function }) {
		return sameText(a, b)
	}
	return a.Kind == code.Type || sameText(a, b) && a.Label() == b.Label() && (a.Kind != code.Constant || !isListed(a) || slices.EqualFunc(listedBefore(a), listedBefore(b), sameText))
}

func sameText(a, b *code.Symbol) bool {
	return slices.EqualFunc(a.Spans, b.Spans, func(x, y code.Span) bool { return a.File.Text[x.Start:x.End] == b.File.Text[y.Start:y.End] })
}

// listedBefore returns the constants before one, back to the first that is given a value.
func listedBefore(s *code.Symbol) []*code.Symbol {
	all := s.File.Symbols[:slices.Index(s.File.Symbols, s)+1]
	first := len(all) - 1
	for first > 0 && all[first].Kind == code.Constant && isListed(all[first]) && all[first-1].Kind == code.Constant {
		first--
	}
	return all[max(0, first):]
}

func (a *alike) spares(n *need.Need) bool {
	files, symbols := a.checker.Cited(n)
	_, formers := a.base.checker.Cited(n)
	isFormer := func(s, old *code.Symbol) bool { return functionOf(s) == functionOf(old) && s.Kind != code.Type }
	if len(symbols) == 0 || n.InCode || markup.MaySuppress(n) || len(files) != 1 || !a.checker.CitesOnly(n, len(symbols)) || !slices.EqualFunc(symbols, formers, isFormer) ||
		len(files[0].Directives)+len(formers[0].File.Directives) > 0 {
		return false
	}
	near := append([]string{files[0].Path}, a.project.Code.CompanionPaths(files[0])...)
	for word := range strings.FieldsFuncSeq(n.Title+" "+n.Content, isNoWordRune) {
		if lower := strings.ToLower(word); a.names[word] || a.defined[word] || slices.ContainsFunc(near, func(path string) bool { return a.words[path][lower] }) {
			return false
		}
	}
	var reached []*code.Symbol
	seen := map[*code.Symbol]bool{}
	add := func(all []*code.Symbol) {
		for _, s := range all {
			// What lies further off bears on a record only through errors, and those are followed from the edit upwards.
			if !seen[s] && a.files[s.File.Path] && s.Kind != code.Type {
				seen[s], reached = true, append(reached, s)
			}
		}
	}
	for _, s := range symbols {
		add(a.project.Code.Twins(s))
	}
	for i := 0; i < len(reached); i++ {
		s := reached[i]
		if !memo.Value(&a.texts, s, func() bool { return a.keepsText(s) }) {
			return false
		}
		add(memo.Value(&a.dependencies, s, func() []*code.Symbol { return a.project.Code.Dependencies(s) }))
	}
	return !slices.ContainsFunc(reached, func(s *code.Symbol) bool {
		return !memo.Value(&a.links, s, func() bool {
			return a.project.Code.IsLinkedAs(s, a.base.project.Code, a.base.symbol(s.File.Path, s.Qualified()))
		})
	})
}

// keepsText reports whether a symbol was there with the same text, and has no name that may mean something else.
func (a *alike) keepsText(s *code.Symbol) bool {
	old := a.base.symbol(s.File.Path, s.Qualified())
	if old == nil || old != s && (!sameSymbol(s, old) || old.File.Language != s.File.Language || old.File.Package != s.File.Package || len(old.File.Unparsed) != len(s.File.Unparsed)) {
		return false
	}
	texts := []string{s.Owner()}
	for _, span := range s.Spans {
		texts = append(texts, s.File.Text[span.Start:span.End])
	}
	for _, text := range texts {
		for word := range strings.FieldsFuncSeq(text, isNoWordRune) {
			if a.names[word] {
				return false
			}
		}
	}
	return true
}
