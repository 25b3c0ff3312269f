package likeness

import (
	"slices"

	"needlint/internal/judge/sentence"
	"needlint/internal/source/outcome"
	"needlint/internal/support/wordset"
)

// sense is the test that a case most likely speaks of, and the way it comes out in that case.
type sense struct {
	test  *site
	holds outcome.Formula
	// score is how well the words fit the test, and margin how much better than another.
	score, margin float64
}

// negations turn a case round, unless the test has the word itself.
var negations = wordset.Of(`not no without unless never cannot can't doesn't isn't non missing absent null empty false off unset clear disabled lacks
	omitted undefined differs differ different other nothing neither invalid unknown unsupported mismatch wrong`)

// affirmed returns when a test finds its subject true, present or equal to what it is compared with.
func (a *Alignment) affirmed(test *site) outcome.Formula {
	if test.Op == "" || test.Op == outcome.Fails || (test.Op == "==") != isAbsence(test.Step) {
		return test.Holds
	}
	return a.Table.Not(test.Holds)
}

func (a *Alignment) senseOf(c *clause) (s sense) {
	if b := a.boundIn(c); b != nil {
		return b.sense(a, c)
	}
	all := c.cues()
	score := func(test *site) float64 {
		if test.Kind != outcome.Test || outcome.IsOrdering(test.Op) || test.Holds == outcome.True || test.Holds == outcome.False {
			return 0
		}
		return all.direct(test) + 0.3*all.affinity(test) - inHelper(test)
	}
	if s.test, s.score = likeliest(a.sites, score); s.test == nil {
		return s
	}
	_, second := likeliest(a.sites, func(test *site) float64 {
		if test.Holds == s.test.Holds || test.Kind == outcome.Test && test.Holds == a.Table.Not(s.test.Holds) {
			return 0
		}
		return score(test)
	})
	s.holds, s.margin = a.affirmed(s.test), s.score-second
	if failed, isKnown := a.failingSide(s.test); isKnown && (c.has(failing) || sentence.HasKey(c.words(), "cannot", "succeeds", "succeeded")) {
		if s.holds = failed; sentence.HasKey(c.words(), "succeeds", "succeeded") != (c.opener == "unless") {
			s.holds = a.Table.Not(failed)
		}
		return s
	}
	for at := c.from; at < c.to; at++ {
		w, e := c.text.Words[at], c.text.echoes[at]
		isZero := w.Kind == sentence.Number && w.Number == 0 && isAbsence(s.test.Step)
		isOwn := e != nil && w.IsContent() && e.in(s.test.sides[0])+e.in(s.test.sides[1]) > 0
		if isZero || negations.Has(w.Key) && !isOwn || failing.Has(w.Key) && !isOwn && s.test.Op != outcome.Fails && s.test.Op == "" {
			s.holds = a.Table.Not(s.holds)
		}
	}
	return s
}

// failingSide returns when a test leads to a failure at once, or finds a null, if it does so on one side alone.
func (a *Alignment) failingSide(test *site) (failed outcome.Formula, isKnown bool) {
	for _, side := range []outcome.Formula{test.Holds, a.Table.Not(test.Holds)} {
		if slices.ContainsFunc(test.guarded, func(s *site) bool { return s.Fails() && a.Table.Entails(side, s.Test) }) {
			return side, true
		}
	}
	if outcome.Only(test.Right).Is(outcome.Null) && a.Table.Semantics.Null != "nil" {
		return a.Table.Not(a.affirmed(test)), true
	}
	return test.Holds, test.Op == outcome.Fails
}

var failing = wordset.Of(`fails fail failed failure`)

// inHelper is what a site loses for standing in a helper, of which a record says less.
func inHelper(s *site) float64 {
	if s.In != nil {
		return 0.2
	}
	return 0
}

// fit returns -1 if a site cannot be taken in a case, 1 if it can be in no other, and else 0.
func (a *Alignment) fit(holds outcome.Formula, s *site) float64 {
	switch t := a.Table; {
	case holds == outcome.True || holds == outcome.False || s.When == outcome.True:
		return 0
	case !slices.ContainsFunc(t.Atoms(s.When), func(atom *outcome.Atom) bool {
		return slices.ContainsFunc(t.Atoms(holds), func(own *outcome.Atom) bool { return own.Subject == atom.Subject })
	}):
		return 0
	case !t.Possible(t.And(holds, s.When)):
		return -1
	case t.Entails(s.When, holds) || s.Test != outcome.True && t.Entails(holds, s.Test):
		return 1
	}
	return 0
}

// caseFit is fit for the condition of a clause's statement, as the grammar read it.
func (a *Alignment) caseFit(c *clause, s *site) float64 {
	if c.statement == nil || c.statement.Condition == nil || c.isCondition || s.Kind == outcome.Test {
		return 0
	}
	return a.fit(a.Case(c.statement).Holds, s)
}

// senseFit is fit for the case that a clause stands under, as its words suggest it.
func (a *Alignment) senseFit(c *clause, s *site) float64 {
	if c.condition == nil || c.condition.sense.test == nil || s.Kind == outcome.Test {
		return 0
	}
	sense := c.condition.sense
	if c.isOtherwise {
		sense.holds = a.Table.Not(sense.holds)
	}
	return a.fit(sense.holds, s) * min(1, sense.margin)
}

// matesFit is fit for the steps that the clauses beside one speak of beyond doubt: those with an item that the code has once.
func (a *Alignment) matesFit(c *clause, s *site) float64 {
	for _, m := range c.text.mentions {
		other := m.clause()
		if m.sole == nil || other == c || other.condition != c.condition || other.isOtherwise != c.isOtherwise || other.part != c.part || s.Kind == outcome.Test {
			continue
		}
		if !a.Table.Possible(a.Table.And(m.sole.When, s.When)) {
			return -1
		} else if m.sole.Test == s.Test && s.Test != outcome.True {
			return 1
		}
	}
	return 0
}

// agreement is all fits together, from -3 to 3.
func (a *Alignment) agreement(c *clause, s *site) float64 {
	if c.agreements == nil {
		c.agreements = map[*site]float64{}
	}
	sum, known := c.agreements[s]
	if !known {
		sum = a.caseFit(c, s) + a.senseFit(c, s) + a.matesFit(c, s)
		c.agreements[s] = sum
	}
	return sum
}
