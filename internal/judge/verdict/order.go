package verdict

import (
	"needlint/internal/judge/sentence"
	"needlint/internal/source/outcome"
)

// precedes returns a pair of steps that one call takes in that order, or nil.
func (f *function) precedes(first, second []*outcome.Step) []*outcome.Step {
	for _, a := range first {
		for _, b := range second {
			if (a.Order <= b.Order && a.Deferred == b.Deferred || b.Deferred && !a.Deferred) && f.Possible(f.And(a.When, b.When)) {
				return []*outcome.Step{a, b}
			}
		}
	}
	return nil
}

// judgeOrder decides the order of calls and writes that are given by name.
func (f *function) judgeOrder(j *judgement, e *sentence.Effect) {
	for _, later := range e.Before {
		first, second := f.stepsOf(e), f.stepsOf(later)
		switch inOrder, reversed := f.precedes(first, second), f.precedes(second, first); {
		case inOrder == nil && reversed != nil && !e.Denied && !later.Denied && !reversed[0].Looped:
			j.refutations = append(j.refutations, Refutation{
				Aspect: Order, Words: e.Words, Claim: sentence.Spell(e.Words) + " before " + sentence.Spell(later.Words), Says: sentence.Spell(e.Words) + " … before … " + sentence.Spell(later.Words),
				Does: "it " + does(reversed[0]) + " before it " + does(reversed[1]), Evidence: Evidence{reversed[0].Site, "it " + does(reversed[0]) + " first"}, Sure: true,
			})
		case inOrder == nil || reversed != nil || !f.Entails(f.when(second), f.when(first)):
			j.cannotTell("the code does not show that order")
		}
	}
}

// stepsOf returns the steps of a call or a write that is given by name, or nil.
func (f *function) stepsOf(e *sentence.Effect) []*outcome.Step {
	if e.Verb != sentence.Calls && e.Verb != sentence.Sets && e.Verb != sentence.Adds || e.Target.Op != "name" {
		return nil
	}
	if o := f.occurrence(e); o != nil && len(o.likely) == 0 {
		return f.where(o.sure, func(s *outcome.Step) bool { return s.Kind != outcome.Bind })
	}
	return nil
}
