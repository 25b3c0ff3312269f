package verdict

import (
	"slices"

	"needlint/internal/judge/sentence"
	"needlint/internal/source/outcome"
	"needlint/internal/support/wordset"
)

// judgeDeed refutes a verb that is not understood, where the function does nothing at all in a case that is given by name.
func (f *function) judgeDeed(j *judgement, s *sentence.Statement, e *sentence.Effect) {
	ways := alternatives(s.Condition, false)
	if s.Condition == nil || len(ways) != 1 || e.Denied || e.Maybe || e.Target != nil || len(e.Words) > 3 || len(s.Context) > 0 || slices.ContainsFunc(e.Words, func(w sentence.Word) bool { return idle.Has(w.Key) }) {
		return
	}
	acts := f.where(f.Steps, func(s *outcome.Step) bool {
		return s.Kind == outcome.Write || s.Kind == outcome.Call || s.Ends() && (s.Value != nil && !s.Value.Is(outcome.Null) || s.Fails() || s.Test != outcome.True)
	})
	readings := f.readings(ways[0], f.causes(acts))
	if len(readings) != 1 || !readings[0].named || len(readings[0].unread) > 0 {
		return
	}
	q := f.ask(s, e, readings[0], &occurrence{likely: acts})
	if way, found := f.Witness(q.holds, outcome.Whole); found && !f.Possible(f.And(q.holds, f.when(acts))) && slices.ContainsFunc(f.causes(acts), q.isOwn) {
		r := q.explain(q.holds, way)
		r.byNames = true
		j.refutations = append(j.refutations, *r)
	}
}

// idle holds the verbs that take no step.
var idle = wordset.Of(`skips skip skipped ignores ignore ignored leaves leave keeps keep stays stay stops stop waits wait`)
