package verdict

import (
	"cmp"
	"slices"
	"strings"

	"needlint/internal/judge/likeness"
	"needlint/internal/judge/sentence"
	"needlint/internal/source/outcome"
)

// aligned returns the record lined up with the function.
func (f *function) aligned() *likeness.Alignment {
	if f.alignment != nil {
		return f.alignment
	}
	cases := map[*sentence.Statement]likeness.Case{}
	f.alignment = likeness.Align(likeness.Record{
		Table: f.Table, Scope: f.record.Scope, Sentences: f.record.sentences, Reaches: f.record.reaches, IsOthers: f.isOthers,
		Case: func(s *sentence.Statement) likeness.Case {
			c, known := cases[s]
			if !known {
				c = f.caseOf(s)
				cases[s] = c
			}
			return c
		},
		Match: func(e *sentence.Effect) *likeness.Match {
			if o := f.occurrence(e); o != nil && e.Verb != sentence.Calls && e.Verb != sentence.Logs && !f.isAnothers(e) && !slices.ContainsFunc(e.Words, f.isOthers) {
				return &likeness.Match{Found: o.found(), Perhaps: o.perhaps, Rivals: o.rivals, Fails: o.fails}
			}
			return nil
		},
	})
	return f.alignment
}

// caseOf returns the calls that meet a statement's condition under some reading.
func (f *function) caseOf(s *sentence.Statement) likeness.Case {
	var cause []*outcome.Atom
	for _, e := range s.Effects {
		if o := f.occurrence(e); o != nil {
			cause = append(cause, f.causes(o.found())...)
		}
	}
	all := f.whole(alternatives(s.Condition, false), cause)[0]
	return likeness.Case{Holds: all.holds, Whole: len(all.unread) == 0, Named: all.named && len(all.tests) > 0}
}

// doubtful is the points from which an objection that does not stand is still worth a look.
const doubtful = -2

// weigh settles what rests on plain words. Of the refutations that do, and of the objections
// to the sentence's parts, it keeps the one with most points, if that stands.
func (f *function) weigh(j *judgement, s *sentence.Sentence) {
	if slices.ContainsFunc(j.refutations, func(r Refutation) bool { return r.Sure }) {
		return
	}
	objections := f.aligned().Objections(s)
	for _, r := range j.refutations {
		r.Note("seconded", slices.ContainsFunc(objections, func(o *likeness.Objection) bool { return o.Step.Site == r.Evidence.Site }))
		r.Note("seconded-by-a-bound", slices.ContainsFunc(objections, func(o *likeness.Objection) bool { return o.Kind == likeness.Bound }))
		r.Note("a-value-absent", slices.ContainsFunc(objections, func(o *likeness.Objection) bool {
			return o.Kind == likeness.Number || o.Kind == likeness.Constant || o.Kind == likeness.Literal
		}))
		j.weighed = append(j.weighed, &likeness.Objection{Kind: likeness.Entailed, Words: r.Words, Has: r.Does, ByNames: r.byNames, Signs: r.Signs})
	}
	if j.weighed = append(j.weighed, objections...); len(j.weighed) == 0 {
		return
	}
	// A refutation gives its case, and so is the better one to show.
	at := slices.IndexFunc(j.weighed[:len(j.refutations)], func(o *likeness.Objection) bool { return o.Points() > 0 })
	if at < 0 {
		at = slices.Index(j.weighed, slices.MaxFunc(j.weighed, func(a, b *likeness.Objection) int { return cmp.Compare(a.Points(), b.Points()) }))
	}
	var r Refutation
	if at < len(j.refutations) {
		r = j.refutations[at]
	} else {
		r = f.refutationOf(j.weighed[at])
	}
	j.refutations = nil
	switch points := j.weighed[at].Points(); {
	case points > 0:
		j.refutations = []Refutation{r}
	case points > doubtful || j.doubt == "":
		j.doubt, j.evidence, j.suspicion = "it may be false: "+r.Does, nil, &r
	}
}

// refutationOf words an objection.
func (f *function) refutationOf(o *likeness.Objection) Refutation {
	said, site := sentence.Spell(o.Words), o.Step.Site
	written := "`" + site.Text() + "`"
	r := Refutation{Aspect: Value, Words: o.Words, Claim: said, Says: strings.TrimLeft(sentence.Spell(o.Clause), ", "), Evidence: Evidence{site, "the code has " + written + " here"}}
	switch o.Kind {
	case likeness.Number:
		r.Claim, r.Does = "number "+outcome.Spell(o.Words[0].Number), "the code has no "+said+", and has "+o.Has
		if o.Step.Kind == outcome.Test {
			r.Aspect = Condition
		}
	case likeness.Callee:
		r.Aspect, r.Claim, r.Does = Call, "calls "+o.Words[0].Text, "it never uses "+said+", and calls "+o.Has
	case likeness.Literal, likeness.Constant, likeness.Choice:
		if r.Does = "the code has " + o.Has + " there"; o.Step.Ends() {
			r.Aspect = Result
		} else if o.Step.Kind == outcome.Test {
			r.Aspect = Condition
		}
	case likeness.Operator, likeness.Misapplied, likeness.Factor:
		r.Claim, r.Does = "formula "+said, "the code has "+written
	case likeness.Bound:
		return *f.boundRefutation(o.Clause, o.Step, bound{condition: o.Bound})
	case likeness.Opposite:
		r.Aspect, r.Does, r.Evidence.Message = Condition, "in that case it never gets to "+written, "it "+does(o.Step)+" here"
		if when := f.spelling(f.cause([]*outcome.Step{o.Step})); when != "" {
			r.Truth = "it " + does(o.Step) + " when " + when
		}
	case likeness.Ending, likeness.Stored:
		if r.Does, r.Evidence.Message = "in that case it "+does(o.Step), "it "+does(o.Step)+" here"; o.Kind == likeness.Ending {
			r.Aspect = Result
		}
	case likeness.Crossed:
		r.Does = "the code has \"" + said + "\" and \"" + o.Has + "\" the other way round: " + written + " and `" + o.Other.Site.Text() + "`"
	case likeness.Order:
		r.Aspect, r.Does, r.Evidence.Message = Order, "it "+does(o.Step)+" before it "+does(o.Other), "it "+does(o.Step)+" first"
	}
	return r
}
