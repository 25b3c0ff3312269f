package verdict

import (
	"slices"

	"needlint/internal/judge/sentence"
	"needlint/internal/source/outcome"
	"needlint/internal/support/ident"
)

// noteSigns notes what speaks for and against a refutation that rests on plain words.
func (q *question) noteSigns(r *Refutation, instead *outcome.Step) {
	if r.Sure {
		return
	}
	e, s := q.effect, q.statement
	isUnderstood := len(q.unread)+len(s.Context) == 0 && q.occurrence.whole && !q.narrowed && (len(q.tests) > 0 || s.Condition == nil)
	isCode := s.Condition != nil && len(s.Context) == 0 && q.occurrence.whole && !slices.ContainsFunc(s.Condition.Words, func(w sentence.Word) bool { return w.Token.Literal == nil })
	r.byNames = (isUnderstood && q.reading.named || isCode) && len(q.tests) > 0 && q.tests[0].side != nil && !s.Demand && !s.Elliptic && !s.Only && (e.Value == nil || e.Value.Op != "thing") && len(q.found()) > 0
	r.Note("understood", isUnderstood)
	r.Note("named-effect", q.occurrence.named)
	r.Note("case-not-found", s.Condition != nil && len(q.tests) == 0)
	r.Note("case-in-part", q.partial && len(q.tests) > 0)
	r.Note("context", len(s.Context) > 0)
	r.Note("likely", len(q.likely) > 0)
	r.Note("denied", e.Denied)
	r.Note("only", s.Only)
	r.Note("demand", s.Demand)
	r.Note("elliptic", s.Elliptic)
	r.Note("has-an-actor", e.Actor != nil)
	r.Note("loose-verb", e.Loose)
	r.Note("value-in-words", e.Value != nil && e.Value.Op == "thing")
	r.Note("name-in-the-code", e.Value != nil && e.Value.Op == "name" && len(q.found()) == 0 && q.record.has(ident.Last(e.Value.Name)))
	r.Note("formula", e.Value != nil && len(e.Value.Of) > 0)
	r.Note("on-success", s.Condition != nil && sentence.HasKey(s.Condition.Words, "success"))
	r.Note("subject-worked-out", slices.ContainsFunc(q.subjects, func(x *outcome.Term) bool { return x.Op == outcome.Operation }))
	r.Note("no-value", e.Value == nil)
	score := 0.0
	for i, b := range q.tests {
		if i == 0 || b.score < score {
			score = b.score
		}
	}
	r.Measure("case-fits", score/4, 2)
	if instead != nil {
		r.Note("borne-out", e.Value != nil && q.aligned().IsBorneOut(e.Value.Words, instead))
		r.Note("instead-bare", instead.Value == nil && instead.Error == nil)
		r.Note("instead-fixed", instead.Value != nil && instead.Value.Fixed() || instead.Error != nil && !instead.Passed)
	}
	r.Note("fails-in-words", q.fails && e.Value != nil && e.Value.Op == "thing")
}
