package likeness

import (
	"slices"
	"strings"

	"needlint/code"
	"needlint/internal/source/outcome"
	"needlint/internal/support/ident"
)

// site is a step of the function or of a private helper.
type site struct {
	*outcome.Step
	id     int
	tokens []token
	// atoms holds those that a test depends on.
	atoms []*outcome.Atom
	// guards holds the tests of its innermost branch, and outer the other tests on the way to it.
	// For a test, guarded holds the sites of its branches.
	guards, outer, guarded []*site
	// causes holds those of its guards that single it out: all but a test for one value that found another.
	causes []*site
	// isLeftover is set on a line that is no step, such as a declaration or what the table takes for dead.
	isLeftover bool
	// sides holds the words of the two sides of a test.
	sides [2][]string
	// spoken is how well the affirming clause that fits it best does, and speaker that clause.
	spoken  float64
	speaker *clause
	// told is the number of clauses that are likely to speak of it.
	told float64
}

// mostSites bounds the steps that are lined up. The function's own come first, and if they are more, nothing is objected to.
const mostSites = 250

func (a *Alignment) readSites() {
	var steps []*outcome.Step
	for _, in := range a.Table.Inputs {
		if in.Default != nil {
			steps = append(steps, &outcome.Step{Kind: outcome.Bind, Name: in.Term.Text, Value: in.Default, When: outcome.True, Origin: outcome.Origin{Site: in.Site, Test: outcome.True, Cause: outcome.True}})
		}
	}
	defaults := len(steps)
	for _, isOwn := range []bool{true, false} {
		for _, s := range a.Table.Steps {
			switch {
			case (s.In == nil) != isOwn || s.Foreign || s.Site.File == nil:
			case len(steps) < mostSites:
				steps = append(steps, s)
			case isOwn:
				a.Sentences = nil
			}
		}
	}
	steps = append(steps, a.leftovers(steps)...)
	testsOf := map[*outcome.Atom][]*site{}
	for id, step := range steps {
		s := &site{Step: step, id: id, tokens: scan(step.Site), isLeftover: step.Order < 0}
		a.sites, a.bySite[step] = append(a.sites, s), s
		if step.Kind == outcome.Test {
			s.atoms = a.Table.Atoms(step.Holds)
			for _, atom := range s.atoms {
				testsOf[atom] = append(testsOf[atom], s)
			}
		}
	}
	for _, s := range a.sites {
		s.guards = a.testsIn(s.Test, s, testsOf)
		if s.Cause != s.Test {
			s.outer = slices.DeleteFunc(a.testsIn(s.Cause, s, testsOf), func(test *site) bool { return slices.Contains(s.guards, test) })
		}
		for _, test := range s.guards {
			test.guarded = append(test.guarded, s)
			if isElse := test.Op == "==" && !isAbsence(test.Step) && a.Table.Entails(s.Test, a.Table.Not(test.Holds)); !isElse {
				s.causes = append(s.causes, test)
			}
		}
		if a.describe(s); s.id < defaults {
			a.postText(s, "default", 1)
		}
	}
}

// leftovers returns a step without an order for each line of the function that has none.
func (a *Alignment) leftovers(steps []*outcome.Step) (all []*outcome.Step) {
	whole := code.Site{File: a.Table.Symbol.File, Span: a.Table.Body.Span}
	if name := a.Table.Symbol.NameSpan; name.End <= whole.Start && whole.Start-name.End < mostText {
		whole.Start = name.End
	}
	for at := whole.Start; at < whole.End && len(all) < mostSites/4; {
		text, _, _ := strings.Cut(whole.File.Text[at:whole.End], "\n")
		line := code.Site{File: whole.File, Span: code.Span{Start: at, End: at + len(text)}}
		isCode := strings.ContainsFunc(text, func(r rune) bool { return !ident.Separates(r) }) && !whole.File.InComment(line.End-len(strings.TrimLeft(text, " \t")))
		if isCode && !slices.ContainsFunc(steps, func(s *outcome.Step) bool { return overlaps(s.Site, line) }) {
			all = append(all, &outcome.Step{Kind: outcome.Bind, When: outcome.True, Origin: outcome.Origin{Site: line, Order: -1, Test: outcome.True, Cause: outcome.True}})
		}
		at = line.End + 1
	}
	return all
}

// testsIn returns the tests before a site that make up a formula.
func (a *Alignment) testsIn(f outcome.Formula, s *site, testsOf map[*outcome.Atom][]*site) (tests []*site) {
	atoms := a.Table.Atoms(f)
	isOutside := func(own *outcome.Atom) bool { return !slices.Contains(atoms, own) }
	for _, atom := range atoms {
		var nearest *site
		for _, test := range testsOf[atom] {
			isNearer := test != s && test.Order <= s.Order && (nearest == nil || test.In == s.In && nearest.In != s.In || test.In == nearest.In && test.Order > nearest.Order)
			if isNearer && len(test.atoms) <= len(atoms) && (test.Holds == f || len(test.atoms) == 1 || !slices.ContainsFunc(test.atoms, isOutside)) {
				nearest = test
			}
		}
		if nearest != nil && !slices.Contains(tests, nearest) {
			tests = append(tests, nearest)
		}
	}
	return tests
}

// isNothing reports whether a term is null, false, zero or the empty string.
func isNothing(x *outcome.Term) bool {
	return x != nil && x.Literal != nil && x.Op != outcome.Constant && (x.Literal.Op == outcome.Null || x.Literal.Text == "" || x.Literal.Op != outcome.String && (x.Literal.Text == "0" || x.Literal.Text == "false"))
}

// isAbsence reports whether a test asks if a value is there at all.
func isAbsence(s *outcome.Step) bool {
	return s.Op == "" || !outcome.IsOrdering(s.Op) && (isNothing(outcome.Only(s.Right)) || isNothing(outcome.Only(s.Left)))
}

func (s *site) isLog() bool { return s.Kind == outcome.Call && outcome.IsLogging(s.Name) }

// acts reports whether a site may change something.
func (s *site) acts() bool {
	return s.Kind == outcome.Write || s.Kind == outcome.Call && !s.isLog() && !outcome.IsQuery(s.Value) || s.Kind == outcome.Call && s.Name == "delete"
}

// overlaps reports whether two sites are parts of one statement.
func overlaps(a, b code.Site) bool {
	return a.File == b.File && a.Start < b.End && b.Start < a.End
}

// target says how well some words fit what a site calls or stores to.
func (s *site) target(said cues) float64 {
	switch s.Kind {
	case outcome.Write:
		return said.among(keysOfSide(s.Place.Name(), nil))
	case outcome.Call:
		return said.among(keysOfSide(s.Value.Name(), nil))
	}
	return said.among(keysOfSide(s.Name, nil))
}
