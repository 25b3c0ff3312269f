package verdict

import (
	"slices"
	"strings"

	"needlint/code"
	"needlint/internal/judge/likeness"
	"needlint/internal/judge/sentence"
	"needlint/internal/source/outcome"
)

// function is one table, with what has been worked out about it for one record.
type function struct {
	*outcome.Table
	record *record
	// sides holds each side of each test that may be the subject of a sentence.
	sides []*side
	// stores holds the places and locals that are given a value.
	stores []*store
	claims []claimed

	// The rest is worked out when it is first needed.
	alignment   *likeness.Alignment
	byName      map[string]*outcome.Term
	namings     map[*outcome.Term]*naming
	occurrences map[*sentence.Effect]*occurrence
	allParts    []*outcome.Term
	codes       []bag
	steps       map[*outcome.Step]bag
}

// side is a value that the code compares, or that it only has.
type side struct {
	naming
	value outcome.Value
	// test is nil for a value that is not compared. op and other are seen from this side.
	test        *outcome.Step
	op          string
	other       outcome.Value
	otherNaming naming
	// written is the value's text in the test.
	written string
}

// store is the steps that give one place or local a value.
type store struct {
	naming
	steps []*outcome.Step
	// input is set for a parameter.
	input *outcome.Input
}

func newFunction(t *outcome.Table, r *record) *function {
	f := &function{
		Table: t, record: r, byName: map[string]*outcome.Term{}, namings: map[*outcome.Term]*naming{},
		occurrences: map[*sentence.Effect]*occurrence{}, steps: map[*outcome.Step]bag{},
	}
	byName := map[string]*store{}
	for i, input := range t.Inputs {
		n := namingOf(input.Term.Text, input.Term)
		f.sides = append(f.sides, &side{naming: n, value: outcome.Just(input.Term)})
		byName[input.Term.Text] = &store{naming: n, input: &t.Inputs[i]}
		f.stores = append(f.stores, byName[input.Term.Text])
	}
	for _, s := range t.Steps {
		switch s.Kind {
		case outcome.Test:
			f.addSides(s)
		case outcome.Bind, outcome.Write:
			name := s.Name
			if s.Kind == outcome.Write {
				name = "." + s.Place.String()
			} else if s.In != nil {
				name = s.In.Name + "/" + name
			}
			if byName[name] == nil {
				byName[name] = &store{naming: namingOf(s.Name, s.Place)}
				f.stores = append(f.stores, byName[name])
			}
			byName[name].steps = append(byName[name].steps, s)
		case outcome.Call:
			// A setter stores its argument, for all that can be seen.
			if words := outcome.Words(s.Value.Name()); s.Open && len(words) > 1 && (words[0] == "set" || words[0] == "with") && s.Value.Method && len(s.Value.Args) == 2 {
				stored := *s
				stored.Kind, stored.Name, stored.Value, stored.Deferred = outcome.Bind, strings.Join(words[1:], "_"), s.Value.Args[1], true
				f.stores = append(f.stores, &store{naming: namingOf(stored.Name), steps: []*outcome.Step{&stored}})
			}
		}
	}
	f.addFields()
	for _, x := range f.parts() {
		if x.Op == outcome.Member && (x.Args[0].Op == outcome.Receiver || x.Args[0].Op == outcome.Parameter) {
			f.sides = append(f.sides, &side{naming: *f.namingOf(x), value: outcome.Just(x)})
		}
	}
	return f
}

// addFields takes each named field of a literal that the function builds as a place that it sets.
func (f *function) addFields() {
	seen := map[*outcome.Term]bool{}
	for _, s := range f.Steps {
		if s.In != nil || s.Value == nil || s.Value.Op != outcome.Built && s.Value.Op != outcome.List {
			continue
		}
		for _, field := range s.Value.Args {
			if field.Op == outcome.Labelled && !seen[field] && field.Args[0].Fixed() {
				stored := *s
				stored.Kind, stored.Name, stored.Value, stored.Error, stored.Deferred = outcome.Bind, field.Text, field.Args[0], nil, true
				f.stores, seen[field] = append(f.stores, &store{naming: namingOf(stored.Name), steps: []*outcome.Step{&stored}}), true
			}
		}
	}
}

func (f *function) addSides(s *outcome.Step) {
	left, right := namingOf(s.LeftText, termsOf(s.Left)...), namingOf(s.RightText, termsOf(s.Right)...)
	if s.RightText == s.LeftText || len(s.Right) == 1 && s.Right[0].Term.Op <= outcome.Null {
		right = naming{}
	}
	varies := func(v outcome.Value) bool {
		return len(v) > 1 || slices.ContainsFunc(v, func(c outcome.Case) bool { return !c.Term.Fixed() })
	}
	if varies(s.Left) {
		f.sides = append(f.sides, &side{left, s.Left, s, s.Op, s.Right, right, s.LeftText})
	}
	if varies(s.Right) {
		f.sides = append(f.sides, &side{right, s.Right, s, code.Mirror(s.Op), s.Left, left, s.RightText})
	}
}

// when returns the calls that take any of the steps.
func (f *function) when(steps []*outcome.Step) outcome.Formula {
	all := outcome.False
	for _, s := range steps {
		all = f.Or(all, s.When)
	}
	return all
}

func (f *function) where(steps []*outcome.Step, test func(*outcome.Step) bool) (found []*outcome.Step) {
	for _, s := range steps {
		if test(s) {
			found = append(found, s)
		}
	}
	return found
}

// terms visits each term that a step has.
func terms(s *outcome.Step, visit func(*outcome.Term)) {
	for _, x := range []*outcome.Term{s.Value, s.Error, s.Place} {
		if x != nil {
			visit(x)
		}
	}
	if s.Kind == outcome.Test {
		for _, c := range slices.Concat(s.Left, s.Right) {
			visit(c.Term)
		}
	}
}

// parts returns each term of each step, and each part of those, once.
func (f *function) parts() []*outcome.Term {
	if f.allParts == nil {
		seen := map[*outcome.Term]bool{}
		for _, s := range f.Steps {
			terms(s, func(x *outcome.Term) {
				x.Walk(func(part *outcome.Term) bool {
					isNew := !seen[part]
					if seen[part] = true; isNew {
						f.allParts = append(f.allParts, part)
					}
					return isNew
				})
			})
		}
	}
	return f.allParts
}

func (f *function) namingOf(x *outcome.Term) *naming {
	if f.namings[x] == nil {
		f.namings[x] = new(namingOf("", x))
	}
	return f.namings[x]
}

// testsIn returns the tests that make up a formula.
func (f *function) testsIn(of outcome.Formula) []*outcome.Step {
	atoms := f.Atoms(of)
	return f.where(f.Steps, func(s *outcome.Step) bool {
		own := f.Atoms(s.Holds)
		return s.Kind == outcome.Test && len(own) > 0 && !slices.ContainsFunc(own, func(a *outcome.Atom) bool { return !slices.Contains(atoms, a) })
	})
}

// wordsAt returns the words of a step and of the branch that leads to it, messages and comments included.
func (f *function) wordsAt(s *outcome.Step) bag {
	const longestBranch = 700
	words, known := f.steps[s]
	if known {
		return words
	}
	start := s.Site.Start
	for _, test := range f.testsIn(s.Test) {
		terms(test, func(x *outcome.Term) { words = words.withTerm(x) })
		if words = words.withText(test.LeftText); test.Site.File == s.Site.File && test.Site.Start < start && s.Site.Start-test.Site.Start < longestBranch {
			start = test.Site.Start
		}
	}
	for _, a := range f.Atoms(s.Test) {
		words = words.withTerm(a.Subject).withTerm(a.Shown)
	}
	words = words.withText(s.Site.File.Text[start:min(s.Site.End, s.Site.Start+longestBranch)])
	f.steps[s] = words
	return words
}
