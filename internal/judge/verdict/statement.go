package verdict

import (
	"cmp"
	"slices"
	"strings"

	"needlint/code"
	"needlint/internal/judge/likeness"
	"needlint/internal/judge/sentence"
	"needlint/internal/source/outcome"
	"needlint/internal/support/ident"
)

// judgement is what one function says to a sentence, or to a part of one.
type judgement struct {
	refutations []Refutation
	// doubt says why it is not confirmed, and is "" when it is.
	doubt    string
	evidence []Evidence
	// concerns is set when the function has the effect at all.
	concerns bool
	// suspicion is the objection that came nearest to standing, if any came near.
	suspicion *Refutation
	weighed   []*likeness.Objection
}

func (j *judgement) cannotTell(reason string) {
	if j.doubt == "" {
		j.doubt = reason
	}
}

func notUnderstood(words []sentence.Word) string {
	return "these words were not understood: \"" + sentence.Spell(words) + "\""
}

// causes returns the atoms that the code tests on the way to some steps.
func (f *function) causes(steps []*outcome.Step) (atoms []*outcome.Atom) {
	for _, s := range steps {
		atoms = append(atoms, f.Atoms(s.Cause)...)
	}
	return atoms
}

// gatherClaims notes the cases in which the record says truly how the function ends.
func (f *function) gatherClaims(sentences []*sentence.Sentence) {
	for _, s := range sentences {
		for _, statement := range s.Statements {
			for _, e := range statement.Effects {
				if statement.Condition == nil || statement.Only || e.Denied || e.Mentioned {
					continue
				}
				o := f.occurrence(e)
				for _, way := range alternatives(statement.Condition, false) {
					if o == nil || !slices.ContainsFunc(o.found(), (*outcome.Step).Ends) && e.Verb != sentence.Sets {
						break
					}
					for _, r := range f.readings(way, f.causes(o.found())) {
						if len(r.tests) > 0 {
							f.claims = append(f.claims, claimed{statement, r.holds, f.when(o.found()), len(r.unread)+len(statement.Context) == 0 && len(o.likely) == 0})
						}
					}
				}
			}
		}
	}
}

func (f *function) judge(s *sentence.Sentence) (j judgement) {
	if len(s.Asides) > 0 {
		j.cannotTell(notUnderstood(s.Asides))
	}
	for _, statement := range s.Statements {
		if len(statement.Effects) == 1 && statement.Effects[0].Verb == sentence.Does && statement.Condition == nil {
			j.cannotTell(notUnderstood(statement.Words))
		} else if len(statement.Context) > 0 {
			j.cannotTell(notUnderstood(statement.Context))
		}
		for _, e := range statement.Effects {
			if f.isAnothers(e) {
				j.cannotTell("it speaks of \"" + sentence.Spell(e.Actor.Words) + "\", not of this code")
				continue
			}
			f.judgeEffect(&j, statement, e)
			f.judgeOrder(&j, e)
		}
	}
	if i := slices.IndexFunc(s.Words, f.hasOtherArguments); i >= 0 {
		j.cannotTell("the code does not show `" + s.Words[i].Token.Text + "` with the arguments `" + s.Words[i].Token.Inside + "`")
	}
	if j.doubt != "" && len(j.refutations) == 0 {
		f.judgeConstants(&j, s)
	}
	if (j.doubt != "" || len(j.refutations) > 0) && (j.concerns || f.record.isSole) {
		f.weigh(&j, s)
	}
	return j
}

// hasOtherArguments reports whether a word is a call with arguments that no step has, in the code's spelling or the table's.
func (f *function) hasOtherArguments(w sentence.Word) bool {
	if w.Kind != sentence.Name || !w.Token.Called || strings.Trim(w.Token.Inside, " .…_") == "" {
		return false
	}
	call := bare(ident.Last(w.Text) + "(" + w.Token.Inside + ")")
	return !slices.ContainsFunc(f.Steps, func(s *outcome.Step) bool {
		return strings.Contains(bare(s.Site.Text()), call) || s.Value != nil && strings.Contains(bare(s.Value.String()), call)
	})
}

// isAnothers reports whether a sentence gives another function, or the caller, as the one that acts.
func (f *function) isAnothers(e *sentence.Effect) bool {
	if e.Actor == nil {
		return false
	}
	return sentence.HasKey(e.Actor.Words, "caller", "user", "callback", "subclass") || slices.ContainsFunc(namesIn(e.Actor.Words), f.isOtherCode)
}

func (f *function) isOtherCode(name string) bool {
	return name != "" && ident.Last(name) != f.Symbol.Short() && ident.Last(name) != ident.Last(f.Symbol.Owner())
}

// isOthers reports whether a name stands in advice, or in a clause about what other code does or what happens later.
func (f *function) isOthers(w sentence.Word) bool {
	actor := ident.Last(w.Token.Actor)
	isCalled := func(s *outcome.Step) bool { return s.Kind == outcome.Call && ident.Last(s.Name) == actor }
	return w.Token.Others || f.isOtherCode(w.Token.Actor) && (!f.record.has(actor) || slices.ContainsFunc(f.Steps, isCalled))
}

func (f *function) judgeEffect(j *judgement, s *sentence.Statement, e *sentence.Effect) {
	switch {
	case e.Mentioned:
		return
	case e.Verb == sentence.Defaults:
		f.judgeDefault(j, s, e)
		return
	case e.Verb == sentence.Limits:
		f.judgeLimit(j, s, e)
		return
	case e.Verb == sentence.Checks:
		f.judgeCheck(j, s, e)
		return
	}
	o := f.occurrence(e)
	if o == nil {
		j.cannotTell(notUnderstood(e.Words))
		f.judgeDeed(j, s, e)
		return
	}
	if len(o.found()) == 0 && !e.Denied && slices.ContainsFunc(e.Words, f.isOthers) {
		j.cannotTell("it may speak of other code")
		return
	}
	if j.concerns = j.concerns || len(o.found()) > 0; !o.whole {
		j.cannotTell(notUnderstood(e.Words))
	}
	if e.Maybe {
		j.cannotTell("it says only what may happen")
		return
	}
	ways := alternatives(s.Condition, false)
	if s.Only || s.Exactly {
		f.judgeWay(j, s, e, o, f.whole(ways, f.causes(o.found())))
		return
	}
	for _, way := range ways {
		f.judgeWay(j, s, e, o, f.readings(way, f.causes(o.found())))
	}
}

// whole returns a condition as one reading, as "only if" needs it.
func (f *function) whole(ways [][]literal, cause []*outcome.Atom) []reading {
	all := reading{holds: outcome.False, named: true}
	for _, way := range ways {
		readings := f.readings(way, cause)
		for _, r := range readings {
			all = reading{f.Or(all.holds, r.holds), append(all.tests, r.tests...), append(all.unread, r.unread...), all.narrowed || r.narrowed, all.partial || r.partial, all.named && r.named && len(readings) == 1}
		}
	}
	return []reading{all}
}

// judgeWay confirms an effect if every reading of the condition does, and refutes it if every reading does.
func (f *function) judgeWay(j *judgement, s *sentence.Statement, e *sentence.Effect, o *occurrence, readings []reading) {
	var first *Refutation
	refuted := 0
	for _, r := range readings {
		q := f.ask(s, e, r, o)
		if len(r.unread) > 0 {
			j.cannotTell(notUnderstood(r.unread))
		}
		if refutation := q.refute(); refutation != nil {
			if refuted++; first == nil {
				first = refutation
			}
		}
		if j.doubt == "" {
			q.prove(j)
		}
	}
	if refuted == len(readings) {
		first.Sure = first.Sure && len(readings) == 1
		j.refutations = append(j.refutations, *first)
	} else if refuted > 0 {
		j.cannotTell("its words fit more than one value of the code")
	}
}

func (q *question) prove(j *judgement) {
	unproved, shown := q.exception()
	switch {
	case !shown && q.effect.Denied:
		j.cannotTell("code that is not followed may do that")
	case !shown:
		j.cannotTell("the code does not show that it " + says(q.effect))
	case q.Possible(unproved):
		j.cannotTell(q.holdsOnlyWhen(unproved))
	case q.effect.Denied:
		j.evidence = append(j.evidence, Evidence{q.Symbol.Site(), "no path does that"})
	}
	for _, s := range q.sure {
		if j.doubt == "" && !q.effect.Denied && q.Possible(q.And(s.When, q.holds)) && !slices.ContainsFunc(j.evidence, func(e Evidence) bool { return e.Site == s.Site }) {
			j.evidence = append(j.evidence, Evidence{s.Site, s.Site.Text()})
		}
	}
}

func (f *function) isOpenHelper(s *outcome.Step) bool {
	return s.Kind == outcome.Call && s.Open && slices.ContainsFunc(f.record.Scope.Members, func(member *code.Symbol) bool { return member.Short() == ident.Last(s.Name) })
}

func (q *question) refute() *Refutation {
	against := q.counterexample()
	if q.Shallow && !q.effect.Denied {
		// A helper that was not followed may have the effect.
		against = q.Without(against, q.when(q.where(q.Steps, q.isOpenHelper)))
	}
	if way, found := q.Witness(against, outcome.Whole); found {
		return q.explain(against, way)
	}
	if q.effect.Denied || q.statement.Only {
		return nil
	}
	if r := cmp.Or(q.otherWayRound(), q.otherGuard()); r != nil {
		return r
	}
	for _, b := range q.tests {
		if r := q.narrowerBound(b); r != nil {
			return r
		}
	}
	return nil
}
