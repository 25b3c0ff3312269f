package verdict

import (
	"fmt"
	"slices"
	"strings"

	"needlint/code"
	"needlint/internal/judge/sentence"
	"needlint/internal/source/outcome"
)

func quoted(x *outcome.Term) string { return "`" + x.String() + "`" }

// valued spells a term, with its number if it has a name.
func valued(x *outcome.Term) string {
	switch {
	case x == nil:
		return "nothing"
	case x.Op == outcome.Number:
		return x.String()
	case x.Is(outcome.Number) && (x.Op != outcome.Constant || !isSuccess(x) && x.Literal.Number != 0):
		return fmt.Sprintf("%s (%s)", quoted(x), x.Literal)
	}
	return quoted(x)
}

// does says in words what a step does.
func does(s *outcome.Step) string {
	const longestValue = 32
	switch {
	case s.Kind == outcome.Call:
		return "calls `" + s.Name + "`"
	case s.Kind == outcome.Write:
		return "sets " + quoted(s.Place) + " to " + valued(s.Value)
	case s.Kind == outcome.Bind:
		return "sets `" + s.Name + "` to " + valued(s.Value)
	case s.Kind == outcome.Test:
		return "tests `" + s.Site.Text() + "`"
	case s.Kind == outcome.Exit:
		return "panics or exits"
	case s.Error != nil && s.Passed:
		return "passes on an error"
	case s.Kind == outcome.Raise:
		return "raises `" + s.ErrorName() + "`"
	case s.Error != nil && s.Error != s.Value:
		return "returns the error `" + s.ErrorName() + "`"
	case s.Error != nil || s.Value != nil && s.Value.Op == outcome.Constant:
		return "returns " + quoted(s.Value)
	case s.Value == nil || !s.Value.Fixed() && len(s.Value.String()) > longestValue:
		return "returns normally"
	}
	return "returns " + valued(s.Value)
}

// says restates an effect.
func says(e *sentence.Effect) string {
	spelt := func(p *sentence.Phrase) string {
		if p == nil {
			return ""
		}
		return " " + sentence.Spell(p.Words)
	}
	switch e.Verb {
	case sentence.Returns, sentence.Raises:
		return string(e.Verb) + spelt(e.Value)
	case sentence.Fail:
		return strings.TrimSuffix("fails with"+spelt(e.Value), " with")
	case sentence.Calls, sentence.Changes:
		return string(e.Verb) + spelt(e.Target)
	case sentence.Sets, sentence.Is:
		if e.Value == nil {
			return "sets" + spelt(e.Target)
		} else if len(e.Value.Words) < len(e.Words) {
			return "sets" + spelt(e.Target) + " to" + spelt(e.Value)
		}
		return map[bool]string{true: "clears", false: "sets"}[e.Value.Op == "cleared"] + spelt(e.Target)
	case sentence.Adds, sentence.Subtracts:
		return strings.TrimSuffix(map[bool]string{true: "increases", false: "decreases"}[e.Verb == sentence.Adds]+spelt(e.Target)+" by"+spelt(e.Value), " by")
	}
	return string(e.Verb)
}

// spelling returns a formula in words, or "" when it is too long to help.
func (f *function) spelling(of outcome.Formula) (text string) {
	const longest = 120
	outcome.Bounded(func() { text = outcome.Spelling(f.Spell(of)) })
	if len(text) > longest || text == "" {
		return ""
	}
	return "`" + text + "`"
}

func (q *question) holdsOnlyWhen(unproved outcome.Formula) string {
	if when := q.spelling(q.Given(q.Not(unproved), q.Without(q.holds, q.setAside()))); when != "" && !q.statement.Only {
		return "it is shown to hold only when " + when
	}
	return "it is not shown to hold on every path"
}

// example spells the values that some subjects have in one way through the code.
func (f *function) example(subjects []*outcome.Term, way []outcome.Literal) string {
	var parts []string
	for i, subject := range subjects {
		if slices.Index(subjects, subject) < i {
			continue
		}
		if x := f.Example(subject, way); x != nil && subject.Op != outcome.Operation {
			parts = append(parts, quoted(subject)+" = "+map[bool]string{true: x.String(), false: quoted(x)}[x.Op == outcome.Number])
			continue
		}
		for _, l := range way {
			if l.Subject == subject {
				parts = append(parts, "`"+l.String()+"`")
			}
		}
	}
	return strings.Join(parts[:min(len(parts), 4)], " and ")
}

// deciding returns the sentence's subjects, and as many others as it takes for a way through the code to rule the effect out.
func (q *question) deciding(way []outcome.Literal) []*outcome.Term {
	subjects := slices.Clone(q.subjects)
	if q.effect.Denied || q.statement.Only || len(subjects) == 0 {
		return subjects
	}
	rulesOut := func(some []*outcome.Term) bool {
		all := q.when(q.sure)
		for _, l := range way {
			if slices.Contains(some, l.Subject) {
				all = q.And(all, map[bool]outcome.Formula{true: q.Holds(l.Atom), false: q.Not(q.Holds(l.Atom))}[l.Holds])
			}
		}
		return !q.Possible(all)
	}
	for _, l := range way {
		if !slices.Contains(subjects, l.Subject) {
			subjects = append(subjects, l.Subject)
		}
	}
	for i := len(subjects) - 1; i >= len(q.subjects); i-- {
		if fewer := slices.Delete(slices.Clone(subjects), i, i+1); rulesOut(fewer) {
			subjects = fewer
		}
	}
	return subjects
}

// instead returns the step that the code takes in place of the effect. It prefers one that the subjects decide.
func (q *question) instead(against outcome.Formula) *outcome.Step {
	candidates := q.rivals
	if q.effect.Denied || q.statement.Only {
		candidates = q.found()
	}
	possible := q.where(candidates, func(s *outcome.Step) bool { return q.isWitnessed(q.And(s.When, against)) })
	for _, s := range possible {
		if slices.ContainsFunc(q.Atoms(s.Test), q.isOwn) {
			return s
		}
	}
	for _, s := range slices.Backward(possible) {
		if s.Fails() == q.fails && len(q.tests) == 0 || !s.Fails() && len(q.tests) > 0 {
			return s
		}
	}
	if len(possible) > 0 {
		return possible[len(possible)-1]
	}
	return nil
}

// explain words the refutation that a counterexample is.
func (q *question) explain(against outcome.Formula, way []outcome.Literal) *Refutation {
	e := q.effect
	r := &Refutation{Aspect: aspects[e.Verb], Words: e.Words, Claim: says(e), Evidence: Evidence{q.Symbol.Site(), "`" + q.Symbol.Label() + "` is defined here"}}
	if e.Value != nil {
		r.Words = e.Value.Words
	} else if e.Target != nil {
		r.Words = e.Target.Words
	}
	instead, happens := q.instead(against), "never "+says(e)
	if len(q.found()) > 0 {
		happens = "does not do that"
	}
	if instead != nil {
		if happens, r.Evidence = does(instead), (Evidence{instead.Site, "it " + does(instead) + " here"}); len(q.subjects) > 0 {
			way, _ = q.Witness(q.And(against, instead.When), outcome.Whole)
		}
	}
	r.Says, r.Does = strings.TrimLeft(sentence.Spell(q.statement.Words), ", "), "it "+happens
	if given := q.example(q.deciding(way), way); given != "" {
		r.Does = "with " + given + " " + r.Does
	}
	if found := q.found(); len(found) > 0 && !e.Denied {
		// The effect is there, so it is the condition that is wrong.
		r.Aspect = Condition
		if when := q.spelling(q.Given(q.cause(found), outcome.True)); when != "" {
			r.Truth = "it " + does(found[0]) + " when " + when
			if len(q.tests) > 0 && q.reach(q.when(found)) == q.Not(q.holds) {
				r.Truth += ", which is the opposite"
			}
		}
		if i := slices.IndexFunc(q.tests, func(b bound) bool { return q.strayBound(b) != nil }); i >= 0 {
			r.Evidence = q.boundRefutation(nil, q.tests[i].side.test, q.tests[i]).Evidence
			q.blame(r, q.tests[i])
		} else if len(q.tests) > 0 {
			q.blame(r, q.tests[0])
		}
	} else if r.Aspect == Result && (q.fails || instead != nil && instead.Fails()) && e.Value != nil && e.Value.Op == "name" {
		r.Aspect, r.Error = Error, e.Value.Name
	}
	r.Sure = q.reading.named && q.occurrence.named && len(q.unread)+len(q.statement.Context) == 0 && e.Verb != sentence.Is && !q.statement.Demand &&
		len(q.likely) == 0 && (e.Actor == nil || q.isInstance(e.Actor) || len(namesIn(e.Actor.Words)) > 0) && !q.mayBeUnseen(against)
	q.noteSigns(r, instead)
	return r
}

// mayBeUnseen reports whether something that the table does not show could make the sentence true after all.
func (q *question) mayBeUnseen(against outcome.Formula) bool {
	return slices.ContainsFunc(q.Steps, func(s *outcome.Step) bool {
		isHanded := s.Kind == outcome.Call && s.Open && !s.Inert && s.Value.Op == outcome.Result && (q.fails && q.isMadeOfSubject(s.Value) && !q.decides() || q.effect.Verb == sentence.Calls && len(q.found()) == 0)
		return isHanded && q.Possible(q.And(s.When, against))
	})
}

func (f *function) cause(steps []*outcome.Step) outcome.Formula {
	all := outcome.False
	for _, s := range steps {
		if s.Test == outcome.True {
			all = f.Or(all, s.Cause)
		} else {
			all = f.Or(all, s.Test)
		}
	}
	return all
}

// blame points a refutation at one test of the sentence. Its Claim is part of a fingerprint that baselines hold.
func (f *function) blame(r *Refutation, b bound) {
	c := b.condition
	r.Words, r.Claim = c.Words, "when "+sentence.Spell(c.Words)
	op, value := c.Op, ""
	switch {
	case c.Value != nil && len(c.Value.Words) > 0 && c.Op != sentence.State:
		r.Words, value = c.Value.Words, c.Value.String()
		switch c.Value.Op {
		case "number":
			value = outcome.Spell(c.Value.Number)
		case "string":
			value = code.Value{Kind: code.String, Text: c.Value.Words[0].Text}.String()
		}
	case c.Value != nil && c.Value.Op == "number":
		value = "0"
	case op == sentence.Null || op == sentence.True:
		op, value = "==", op
	}
	if b.denied && value == "true" {
		value = "false"
	} else if b.denied {
		op = code.Negate(op)
	}
	if c.Subject != nil && len(c.Subject.Words) > 0 && value != "" {
		r.Claim = fmt.Sprintf("when %s %s %s", c.Subject.Words[len(c.Subject.Words)-1].Text, op, value)
	}
}

var aspects = map[sentence.Verb]Aspect{
	sentence.Returns: Result, sentence.Raises: Result, sentence.Fail: Result, sentence.Exits: Result, sentence.Succeeds: Result, sentence.Nothing: Result,
	sentence.Sets: Value, sentence.Is: Value, sentence.Adds: Value, sentence.Subtracts: Value, sentence.Changes: Value, sentence.Calls: Call, sentence.Logs: Call,
}
