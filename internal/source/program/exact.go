package program

import (
	"slices"
	"strings"

	"needlint/code"
	"needlint/internal/source/flow"
	"needlint/internal/source/lang"
	"needlint/internal/source/lang/known"
	"needlint/internal/source/outcome"
	"needlint/internal/support/ident"
)

var _ outcome.Source = (*Program)(nil)

// Semantics implements outcome.Source.
func (p *Program) Semantics(f *code.File) *flow.Semantics {
	if exact := known.Exact(f); exact != nil {
		return &exact.Semantics
	}
	return nil
}

// Definitions implements outcome.Source.
func (p *Program) Definitions(s *code.Symbol) (all []outcome.Definition) {
	for _, twin := range p.Twins(s) {
		exact := known.Exact(twin.File)
		if twin.Declared || twin.Kind != code.Function || exact == nil {
			continue
		}
		functions := p.ofSymbol(twin).functions.get(func() []*flow.Function {
			p.options.Shared.lowered.Add(1)
			return guarded(p, exact.Functions, twin)
		})
		for _, f := range functions {
			all = append(all, outcome.Definition{Symbol: twin, Function: f})
		}
	}
	return all
}

// guarded gives nothing where a reader fails on a tree that it did not expect, so that the rest is still checked.
func guarded[T any](p *Program, lower func(*code.Symbol, lang.Syntax) T, s *code.Symbol) (lowered T) {
	defer func() { _ = recover() }()
	if read := p.file(s.File.Path, false); read.file == s.File {
		return lower(s, read.syntax)
	}
	return lower(s, nil)
}

// Constant implements outcome.Source.
func (p *Program) Constant(within *code.Symbol, name string) (s *code.Symbol, value *flow.Node, fixed bool) {
	if rest, found := strings.CutPrefix(name, "Self."); found {
		name = ident.Join(ident.Last(within.Owner()), rest)
	}
	r := p.resolve(within.File, within, name)
	if s = r.exact(); s == nil && r.Symbol != nil && len(r.Rest) == 1 {
		s = r.Symbol.File.Symbol(r.Symbol.Qualified() + "." + r.Rest[0])
	}
	if s == nil && r.Symbol != nil && r.Symbol.Kind != code.Type {
		return r.Symbol, nil, false
	} else if s == nil {
		return nil, nil, false
	}
	if s.Kind == code.Type || s.Kind == code.Function && s.TypeName == "" && s.Owner() == "" {
		return s, nil, true
	}
	for _, twin := range p.Twins(s) {
		if !twin.Declared {
			s = twin
		}
	}
	if s.Kind == code.Function || !p.ofSymbol(s).fixed.get(func() bool { return isFixed(s) }) {
		return s, nil, false
	}
	return s, p.ofSymbol(s).value.get(func() *flow.Node { return p.valueOf(s) }), true
}

// longestValue bounds the text of a constant whose value is worked out.
const longestValue = 2000

func (p *Program) valueOf(s *code.Symbol) *flow.Node {
	exact := known.Exact(s.File)
	switch op := map[code.ValueKind]flow.Op{code.Number: flow.Number, code.String: flow.String, code.Keyword: flow.Keyword}[s.Value.Kind]; {
	case op != flow.Group:
		return &flow.Node{Op: op, Text: s.Value.Text, Span: s.NameSpan}
	case exact == nil || len(s.Spans) != 1 || s.Spans[0].End-s.Spans[0].Start > longestValue:
		return nil
	}
	return guarded(p, exact.Value, s)
}

// hasFixedWord reports whether the text before a name declares it to keep its value.
func hasFixedWord(head string) bool {
	for _, word := range [...]string{"const", "constexpr", "define", "static final", "final static", "static readonly"} {
		for range code.Tokens(head, word) {
			return true
		}
	}
	return false
}

// isInConstGroup reports whether the last line of some Go to start with `const` or `var` starts with the former.
func isInConstGroup(before string) bool {
	for end := len(before); end > 0; {
		start := strings.LastIndexByte(before[:end], '\n') + 1
		if word := before[start:lang.WordEnd(before, start)]; word == "const" || word == "var" {
			return word == "const"
		}
		end = start - 1
	}
	return false
}

// isFixed reports whether a constant or a field keeps the value that it is defined with.
func isFixed(s *code.Symbol) bool {
	name, text := s.Short(), s.File.Text
	start := min(s.Spans[0].Start, s.NameSpan.Start)
	head := text[strings.LastIndexByte(text[:start], '\n')+1 : s.NameSpan.Start]
	owner := s.File.Symbol(s.Owner())
	switch {
	case s.File.Language == "go":
		return s.Kind == code.Constant && (isInConstGroup(text[:s.NameSpan.Start]) || strings.HasPrefix(strings.ToLower(name), "err"))
	case s.Kind == code.Field:
		return ident.Capitalised(name) && (name == strings.ToUpper(name) || s.File.Language == "python") && s.Value.Kind != code.NoValue && len(s.Spans) == 1
	case s.File.Language == "c" || s.File.Language == "cpp":
		// What has no type before its name is a member of an enum.
		return hasFixedWord(head) && !strings.Contains(head, "*") || s.Spans[0].Start == s.NameSpan.Start || strings.HasPrefix(text[s.Spans[0].Start:], "#")
	}
	return hasFixedWord(head) && (s.Value.Kind != code.NoValue || len(s.Calls) == 0 && len(s.Literals) > 0) ||
		ident.Capitalised(strings.TrimLeft(name, "_")) && (name == strings.ToUpper(name) || owner != nil)
}

// Callee implements outcome.Source.
func (p *Program) Callee(within *code.Symbol, call code.Span, name string) *code.Symbol {
	if within.Kind != code.Function {
		return nil
	}
	for _, c := range p.link(within.File, within).calls {
		if c.End != call.End || ident.Last(c.Name) != name && (c.Target == nil || c.Target.Short() != name) {
			continue
		}
		if c.Target != nil && c.Target.Kind == code.Function {
			return c.Target
		}
		if candidates := p.callees(c); c.Origin == code.Unknown && isSealed(c) && len(candidates) == 1 {
			return candidates[0]
		}
	}
	return nil
}

// Kinds implements outcome.Source.
func (p *Program) Kinds(within *code.Symbol, name string) []string {
	r := p.unalias(p.resolve(within.File, within, name))
	if r.Symbol != nil && r.Symbol.Kind != code.Function {
		return p.kinds(slices.Clone(r.Rest), r.Symbol)
	}
	return withAncestors(within.File, nil, ident.Last(name))
}

// IsNear implements outcome.Source.
func (p *Program) IsNear(file, other *code.File) bool {
	if file == other {
		return true
	}
	_, found := slices.BinarySearch(p.CompanionPaths(file), other.Path)
	return found
}
