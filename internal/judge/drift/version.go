package drift

import (
	"slices"
	"strings"

	"needlint/code"
	"needlint/internal/source/flow"
	"needlint/internal/source/outcome"
	"needlint/internal/support/ident"
)

// Version is the cited code on one side of a change.
type Version struct {
	Program code.Program
	Scope   *code.Scope
}

// side executes one version so that it can be held against the other. A callee
// that both versions call alike stays a name, and only the others are followed.
// Code can therefore move into or out of a helper and keep its outcomes.
type side struct {
	program code.Program
	scope   *code.Scope
	outcome.Source
	other *side
	// members holds the scope's symbols by label, and called the short names of what it calls.
	members map[string][]*code.Symbol
	called  map[string]bool
	// followed holds the callees that are executed, and run those that a table has steps of.
	followed []*code.Symbol
	run      map[string]bool
	// unvalued holds the constants whose value changed. That is said once, and not for each use.
	unvalued map[string]bool
	// aliases gives the other version's spelling of what was only renamed or moved.
	aliases map[string]string
	// reached is Scope with the callees that are followed.
	reached code.Scope
}

// longestInlined is the size in bytes up to which a function that only one version
// calls is taken for a name of its code.
const longestInlined = 600

func newSide(v Version) *side {
	source, canRun := v.Program.(outcome.Source)
	if !canRun {
		return nil
	}
	s := &side{program: v.Program, scope: v.Scope, Source: source, members: map[string][]*code.Symbol{}, called: map[string]bool{}, run: map[string]bool{}, aliases: map[string]string{}}
	for _, member := range v.Scope.Members {
		s.members[s.label(member)] = append(s.members[s.label(member)], member)
	}
	for _, c := range v.Scope.Calls {
		s.called[ident.Last(c.Name)] = true
	}
	return s
}

// label names a member whatever the cited symbol is called, and whichever namespace it is in.
func (s *side) label(member *code.Symbol) string {
	for i, cited := range s.scope.Symbols {
		if rest, found := strings.CutPrefix(member.Name, cited.Name); found && (rest == "" || rest[0] == '.') {
			return strings.Repeat("·", i+1) + rest
		}
	}
	return member.Name
}

// chooseCallees decides what is followed, once the other side is known.
func (s *side) chooseCallees() {
	s.reached = *s.scope
	for _, member := range s.scope.Members {
		if member.Kind == code.Function && (s.other == nil || !s.isSameHelper(member)) {
			s.followed = append(s.followed, member)
		}
	}
	for _, c := range s.scope.Calls {
		callee := c.Target
		if s.other == nil || callee == nil || callee.Kind != code.Function || slices.Contains(s.scope.Members, callee) || slices.Contains(s.followed, callee) {
			continue
		}
		helpers := s.other.members[callee.Name]
		if len(helpers) > 0 && !sameText(s.program.Twins(callee), helpers) ||
			!s.other.called[callee.Short()] && (len(textOf(callee)) <= longestInlined || !s.other.defines(callee)) {
			own := s.program.Scope(callee)
			s.followed = append(s.followed, own.Members...)
			s.reached.Raises, s.reached.Parts = slices.Concat(s.reached.Raises, own.Raises), slices.Concat(s.reached.Parts, own.Parts)
		}
	}
	s.reached.Members = s.followed
}

// isSameHelper reports whether the other version calls this function too, with the same code and the same helpers.
func (s *side) isSameHelper(helper *code.Symbol) bool {
	others := s.other.members[s.label(helper)]
	if len(others) == 0 {
		// It may be public there.
		if at := slices.IndexFunc(s.other.scope.Calls, func(c code.Call) bool { return c.Target != nil && c.Target.Name == helper.Name }); at >= 0 {
			return sameText(s.program.Twins(helper), s.other.program.Twins(s.other.scope.Calls[at].Target))
		}
		return false
	}
	return s.callsOf(helper) == s.other.callsOf(others[0]) && SameText(Of(s.program.Scope(helper)), Of(s.other.program.Scope(others[0])))
}

func (s *side) callsOf(helper *code.Symbol) (count int) {
	for _, c := range s.scope.Calls {
		if ident.Last(c.Name) == helper.Short() {
			count++
		}
	}
	return count
}

// defines reports whether this version has a symbol of the other.
func (s *side) defines(symbol *code.Symbol) bool {
	f, err := s.program.File(symbol.File.Path)
	return err == nil && slices.ContainsFunc(f.Symbols, func(own *code.Symbol) bool { return own.Name == symbol.Name })
}

func textOf(s *code.Symbol) (text string) {
	for _, span := range s.Spans {
		text += s.File.Text[span.Start:span.End]
	}
	return text
}

func sameText(these, those []*code.Symbol) bool {
	return slices.EqualFunc(these, those, func(a, b *code.Symbol) bool { return textOf(a) == textOf(b) })
}

// Scope implements outcome.Source.
func (s *side) Scope(...*code.Symbol) *code.Scope { return &s.reached }

// Callee implements outcome.Source.
func (s *side) Callee(within *code.Symbol, call code.Span, name string) *code.Symbol {
	callee := s.Source.Callee(within, call, name)
	if callee == nil || !slices.ContainsFunc(s.program.Twins(callee), func(twin *code.Symbol) bool { return slices.Contains(s.followed, twin) }) {
		return nil
	}
	return callee
}

// Constant implements outcome.Source.
func (s *side) Constant(within *code.Symbol, name string) (*code.Symbol, *flow.Node, bool) {
	constant, value, fixed := s.Source.Constant(within, name)
	if constant != nil && s.unvalued[constant.Short()] {
		value = nil
	}
	return constant, value, fixed
}

// tables executes a member, and notes which functions that covers.
func (s *side) tables(function *code.Symbol) []*outcome.Table {
	tables := outcome.Of(s, function)
	for _, t := range tables {
		for _, step := range t.Steps {
			if step.Kind == outcome.Call && !step.Open && !step.Inert {
				s.run[ident.Last(step.Name)] = true
			}
		}
	}
	return tables
}

// has reports whether the code that this version runs has a word.
func (s *side) has(word string) bool {
	_, inComment, found := s.reached.Find(word)
	return found && !inComment
}
