package outcome

import (
	"slices"
	"strings"

	"needlint/internal/source/flow"
)

// Row is one way through a function.
type Row struct {
	// Condition is what sets the row apart from the later ones: alternatives, each a
	// conjunction. It is empty for the row that takes all that is left.
	Condition [][]Literal
	// When holds in exactly the calls that take the row.
	When Formula
	// Steps holds its calls and writes in their order.
	Steps  []*Step
	Ending *Step
}

// MostRows bounds Rows, whose number doubles with each independent branch.
const MostRows = 64

// Rows returns the table in the order of the code: the first row whose condition
// holds is taken. whole is false when there are more than MostRows.
func (t *Table) Rows() (rows []Row, whole bool) {
	var shown []*Step
	for _, s := range t.Steps {
		if !s.Foreign && !s.Deferred && (s.Kind == Write || s.Kind == Call && !s.Inert && s.Value.Op == Result && (s.Open || t.isForeignCall(s))) {
			shown = append(shown, s)
		}
	}
	endings := slices.Clone(t.Endings)
	slices.SortStableFunc(endings, func(a, b *Step) int { return a.Order - b.Order })
	whole = t.Doubt != TooLarge
	within := Bounded(func() {
		var split func(row Row, rest []*Step)
		split = func(row Row, rest []*Step) {
			for i, s := range rest {
				with, without := t.And(row.When, s.When), t.Without(row.When, s.When)
				if !whole || !t.Possible(with) {
					continue
				}
				if t.Possible(without) {
					split(Row{When: with, Steps: append(slices.Clone(row.Steps), s), Ending: row.Ending}, rest[i+1:])
					row.When = without
				} else {
					row.Steps = append(slices.Clip(row.Steps), s)
				}
			}
			if whole = whole && len(rows) < MostRows; whole {
				rows = append(rows, row)
			}
		}
		left := True
		for _, ending := range endings {
			if ending.Name == flow.Unreachable {
				left = t.Without(left, ending.When)
			} else {
				split(Row{When: ending.When, Ending: ending}, shown)
			}
		}
		for i, row := range rows {
			if rest := t.Without(left, row.When); t.Possible(rest) {
				rows[i].Condition = t.Spell(t.Given(row.When, left))
			}
			left = t.Without(left, row.When)
		}
	})
	if !within {
		return nil, false
	}
	return rows, whole
}

func (t *Table) isForeignCall(call *Step) bool {
	i := slices.Index(t.Steps, call)
	return i+1 < len(t.Steps) && t.Steps[i+1].In == call && t.Steps[i+1].Foreign
}

// Spell returns a formula as alternatives, each with no literal that it can do without.
func (t *Table) Spell(f Formula) (alternatives [][]Literal) {
	const mostAlternatives = 16
	for rest := f; len(alternatives) <= mostAlternatives; {
		way, found := t.Witness(rest, Real)
		if !found {
			return alternatives
		}
		for i := 0; i < len(way); {
			if shorter := slices.Delete(slices.Clone(way), i, i+1); t.Entails(t.All(shorter), f) {
				way = shorter
			} else {
				i++
			}
		}
		alternatives, rest = append(alternatives, way), t.Without(rest, t.All(way))
	}
	panic(pastBound{})
}

// All returns the conjunction of literals.
func (t *Table) All(literals []Literal) Formula {
	all := True
	for _, l := range slices.Backward(literals) {
		if l.Holds {
			all = t.And(all, t.Holds(l.Atom))
		} else {
			all = t.Without(all, t.Holds(l.Atom))
		}
	}
	return all
}

// Spelling joins what Spell gives.
func Spelling(alternatives [][]Literal) string {
	var all []string
	for _, way := range alternatives {
		var parts []string
		for _, l := range way {
			parts = append(parts, l.String())
		}
		all = append(all, strings.Join(parts, " and "))
	}
	return strings.Join(all, ", or ")
}

// Folded spells a term by its value where that is a number with a name.
func Folded(x *Term) string {
	if x.Is(Number) && x.Op == Operation {
		return x.Literal.String()
	}
	return x.String()
}

// String spells what a step does.
func (s *Step) String() string {
	switch {
	case s.Kind == Write && s.Value.Is(Number) && !isCode(s.Value):
		return s.Place.String() + " = " + s.Value.Literal.String()
	case s.Kind == Write:
		return s.Place.String() + " = " + s.Value.String()
	case s.Kind == Bind:
		return s.Name + " = " + s.Value.String()
	case s.Kind == Call:
		return s.Value.String()
	case s.Kind == Exit:
		return "exit by " + s.Value.Name()
	case s.Name == Repeats:
		return "repeat the loop"
	case s.Kind == Raise:
		return "raise " + s.ErrorName()
	case s.Error != nil && s.Error != s.Value:
		return "return error " + s.ErrorName()
	case s.Kind == Return && s.Value != nil:
		return "return " + Folded(s.Value)
	case s.Kind == Return:
		return "return"
	}
	return s.Site.Text()
}

// isCode reports whether a constant's name says more than its number, as that of a state does.
func isCode(x *Term) bool {
	return x.Op == Constant && !slices.ContainsFunc(Words(x.Text), func(word string) bool {
		return slices.Contains([]string{"max", "min", "limit", "size", "len", "length", "default", "timeout"}, word)
	})
}

// ErrorName spells the error of a failing step.
func (s *Step) ErrorName() string {
	switch x := s.Error; {
	case x.Op == Built, x.Op == Result && !s.Passed && !makesError(x):
		return x.Text
	case x.Op == Operation && (x.Text == Fails || x.Text == "part"):
		return "of " + x.Args[0].String()
	case x.Op == Result && !makesError(x):
		return "of " + x.String()
	}
	return s.Error.String()
}
