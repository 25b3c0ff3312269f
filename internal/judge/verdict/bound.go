package verdict

import (
	"slices"
	"strings"

	"needlint/internal/judge/sentence"
	"needlint/internal/source/outcome"
)

// cuts returns the places between two values at which an atom's truth changes.
func (f *function) cuts(a *outcome.Atom) []float64 {
	n, isNumber := a.Value.Value()
	gap := 0.5
	if f.IsReal(a.Subject) || n != float64(int64(n)) {
		gap = 1e-6
	}
	switch {
	case a.Op == "":
		return []float64{-0.5, 0.5}
	case !isNumber:
		return nil
	case a.Op == "<":
		return []float64{n - gap}
	case a.Op == "<=":
		return []float64{n + gap}
	}
	return []float64{n - gap, n + gap}
}

// strayBound returns the atom of a stated bound when the code divides that subject elsewhere and not there.
func (f *function) strayBound(b bound) *outcome.Atom {
	c := b.condition
	if !outcome.IsOrdering(c.Op) && c.Op != sentence.Reaches && c.Op != sentence.Fits || b.side == nil || b.side.test == nil || c.Value.Implied && !sentence.HasKey(c.Words, "strictly") || !outcome.IsOrdering(b.side.op) || b.guessed {
		return nil
	}
	isSame := f.Compare(b.right, "==", b.side.other) == outcome.True
	switch other := outcome.Only(b.side.other); {
	case isSame && f.isChoice(b.side.test):
		// Where the smaller or the larger is taken, the bound itself gives the same on either side.
		return nil
	case isSame && c.Value.Op == "thing" && !b.whole && sentence.HasKey(c.Words, "up", "beyond", "past", "over"):
		return nil
	case !isSame && outcome.Only(b.right) != nil && !outcome.Only(b.right).Fixed() && (other == nil || other.Op == outcome.Result || other.Op == outcome.Length || other.Op == outcome.Unknown):
		return nil
	case !isSame && c.Value.Op == "name" && isWorkedOut(other):
		// What the code works out may come to the stated constant.
		return nil
	case c.Value.Op == "number" && !isSame && (other == nil || !other.Fixed() || b.score < 3 && c.Value.Unit != "" && !b.side.own.has("len")):
		return nil
	}
	// A loop that stops at 100 has run 100 times.
	if x := outcome.Only(b.side.value); b.side.test.Looped && x != nil && x.Has(func(part *outcome.Term) bool { return part.Op == outcome.Unknown }) && c.Op == "<=" && b.side.op == "<" && (isSame || !b.whole) {
		return nil
	}
	var stray *outcome.Atom
	for _, stated := range f.Atoms(b.holds) {
		if stated.InCode {
			continue
		}
		if slices.ContainsFunc(f.Tested(), func(a *outcome.Atom) bool {
			return a.Subject == stated.Subject && slices.ContainsFunc(f.cuts(stated), func(cut float64) bool { return slices.Contains(f.cuts(a), cut) })
		}) {
			return nil
		}
		stray = stated
	}
	return stray
}

// isWorkedOut reports whether a term's value is reckoned from others, and not known.
func isWorkedOut(x *outcome.Term) bool {
	return x != nil && x.Literal == nil && (x.Op == outcome.Operation || x.Op == outcome.Result || x.Op == outcome.Length || x.Op == outcome.Unknown || strings.HasPrefix(x.Text, "sizeof("))
}

// isChoice reports whether a test only takes the smaller or the larger of its sides, as `if a > b { x = b }` does.
func (f *function) isChoice(test *outcome.Step) bool {
	left, right := outcome.Only(test.Left), outcome.Only(test.Right)
	return left != nil && right != nil && (test.LeftText == "" || slices.ContainsFunc(f.Steps, func(s *outcome.Step) bool {
		if s.Order < test.Order || s.Kind == outcome.Test || s.Value != left && s.Value != right || s.Test != test.Holds && s.Test != f.Not(test.Holds) {
			return false
		}
		other := map[bool]*outcome.Term{true: right, false: left}[s.Value == left]
		return slices.ContainsFunc(s.Old, func(c outcome.Case) bool { return c.Term == other }) || slices.ContainsFunc(f.Steps, func(twin *outcome.Step) bool {
			return twin.Value == other && twin.Kind == s.Kind && twin.Name == s.Name && twin.Place == s.Place && twin.Kind != outcome.Call
		})
	}))
}

// narrowerBound refutes a sentence whose effect goes on past its bound, up to another that the code has.
func (q *question) narrowerBound(b bound) *Refutation {
	stray := q.strayBound(b)
	if stray == nil || !slices.ContainsFunc(q.causes(q.found()), func(a *outcome.Atom) bool { return slices.Contains(q.Atoms(b.side.test.Holds), a) }) {
		return nil
	}
	rest := outcome.True
	for _, other := range q.tests {
		if other.condition != b.condition {
			rest = q.And(rest, other.holds)
		}
	}
	// The bound may add nothing to the other tests, or the effect may end at it after all.
	if q.Entails(rest, b.holds) || len(q.found()) > 0 && !q.Possible(q.Without(q.And(rest, q.when(q.found())), b.holds)) && len(q.perhaps) == 0 {
		return nil
	}
	// Two sentences may share out one range between them.
	for _, other := range q.claims {
		if other.statement != q.statement && slices.Contains(q.Atoms(other.holds), stray) && q.Possible(q.Without(q.And(q.And(other.holds, other.when), q.when(q.found())), b.holds)) {
			return nil
		}
	}
	r := q.boundRefutation(q.statement.Words, b.side.test, b)
	r.Sure = q.reading.named && q.occurrence.named && len(q.sure) > 0 && len(q.unread)+len(q.statement.Context) == 0
	q.noteSigns(r, nil)
	return r
}

func (f *function) boundRefutation(words []sentence.Word, test *outcome.Step, b bound) *Refutation {
	r := &Refutation{Aspect: Condition, Says: sentence.Spell(words), Does: "it " + does(test), Evidence: Evidence{test.Site, "the test is `" + test.Site.Text() + "`"}}
	if limit := outcome.Only(test.Right); limit.Is(outcome.Number) && limit.Op != outcome.Number {
		r.Evidence.Message = "here " + quoted(limit) + " is " + limit.Literal.String()
	}
	f.blame(r, b)
	return r
}

// judgeConstants refutes a sentence that singles out one value, with "not" or as code does, where the code singles out others.
func (f *function) judgeConstants(j *judgement, s *sentence.Sentence) {
	for _, statement := range s.Statements {
		for _, way := range alternatives(statement.Condition, false) {
			for _, l := range way {
				if !l.denied && !sentence.HasKey(l.Words, "==", "===") || l.Op != "==" || l.Value.Op == "thing" {
					continue
				}
				choices := f.bind(l.Condition, nil)
				if len(choices) != 1 || choices[0].side.test == nil || outcome.IsOrdering(choices[0].side.op) || choices[0].side.op == "" || choices[0].narrowed {
					continue
				}
				b, stated, tested := choices[0], outcome.Only(choices[0].right), outcome.Only(choices[0].side.other)
				if b.denied = l.denied; stated != nil && tested != nil && stated.Fixed() && f.Compare(b.right, "==", b.side.other) == outcome.False &&
					!slices.Contains(f.parts(), stated) && (stated.Op != outcome.String || !f.record.has(stated.Text)) && !f.record.gives(tested) {
					r := f.boundRefutation(statement.Words, b.side.test, b)
					r.Sure = b.named && (len(statement.Context) == 0 || sentence.HasKey(l.Words, "==", "===", "!=", "!=="))
					r.Note("another-constant", true)
					// What rests on names alone shows which function of a file is meant.
					j.refutations, j.concerns = append(j.refutations, *r), j.concerns || r.Sure
					return
				}
			}
		}
	}
}

// hasBound reports whether some other test of the code has the stated number as its bound, and so may be the one that is meant.
func (f *function) hasBound(c *sentence.Condition, b bound) bool {
	n, isNumber := outcome.Only(b.right).Value()
	if !isNumber || b.named || b.whole && n <= 1 && b.side != nil && outcome.Only(b.side.value) != nil && outcome.Only(b.side.value).Op == outcome.Parameter {
		return false
	}
	cut := map[bool]float64{true: n - 0.5, false: n + 0.5}[c.Op == "<" || c.Op == ">=" || c.Op == sentence.Reaches]
	return slices.ContainsFunc(f.Tested(), func(a *outcome.Atom) bool {
		return a.Op != "" && (a.Op != "==" || n > 1 && b.score < 4) && slices.Contains(f.cuts(a), cut) && (n > 1 || mentionOf(c.Subject).head.shared(bag{}.withTerm(a.Subject)) > 0)
	})
}

// judgeLimit reads "limits x to 5" as: where x is above 5, 5 is taken in its place.
func (f *function) judgeLimit(j *judgement, s *sentence.Statement, e *sentence.Effect) {
	choices := f.bind(&sentence.Condition{Op: ">", Subject: e.Target, Value: e.Value, Words: e.Words}, nil)
	if len(choices) != 1 || choices[0].side.test == nil || !outcome.IsOrdering(choices[0].side.op) {
		set := *e
		set.Verb = sentence.Is
		f.judgeEffect(j, s, &set)
		j.cannotTell("the code does not show that limit")
		return
	}
	b := choices[0]
	capped := f.where(f.Steps, func(step *outcome.Step) bool {
		return step.Kind != outcome.Test && step.Kind != outcome.Call && step.Value != nil && step.Value.Literal != nil && outcome.Only(b.side.other).Is(outcome.Number) &&
			step.Value.Literal == outcome.Only(b.side.other).Literal && slices.ContainsFunc(f.Atoms(step.Cause), func(a *outcome.Atom) bool { return slices.Contains(f.Atoms(b.side.test.Holds), a) })
	})
	if j.concerns = true; len(capped) == 0 || !b.whole || s.Condition != nil || e.Denied {
		j.cannotTell("the code does not show that limit")
		return
	}
	if f.Compare(b.right, "==", b.side.other) == outcome.False {
		isUpper := f.Possible(f.And(f.when(capped), f.Compare(b.side.value, ">", b.side.other)))
		if !slices.ContainsFunc(f.parts(), func(x *outcome.Term) bool { return x.Literal == outcome.Only(b.right).Literal }) || b.named && isUpper && len(choices) == 1 && !f.hasBound(b.condition, bound{right: b.right}) {
			r := f.boundRefutation(s.Words, b.side.test, b)
			r.Aspect, r.Does, r.Claim, r.Sure = Value, "its limit is "+valued(outcome.Only(b.side.other)), "limits "+e.Target.String()+" to "+e.Value.String(), b.named && len(s.Context) == 0
			r.Note("limit", true)
			j.refutations = append(j.refutations, *r)
		}
		j.cannotTell("the code does not show that limit")
		return
	}
	if !f.Possible(f.And(f.when(capped), b.holds)) {
		b.holds = f.Compare(b.side.value, "<", b.right)
	}
	f.ask(s, e, reading{holds: b.holds, tests: []bound{b}}, &occurrence{sure: capped}).prove(j)
}

// judgeCheck confirms that a parameter is tested, and refutes that of one which is only handed to what cannot test it.
func (f *function) judgeCheck(j *judgement, s *sentence.Statement, e *sentence.Effect) {
	var tests []*outcome.Step
	isWhole, subject := s.Condition == nil && !e.Denied, e.Target
	for _, way := range alternatives(e.Condition, false) {
		for _, l := range way {
			choices := f.bind(l.Condition, nil)
			if subject = l.Subject; len(choices) != 1 || choices[0].side == nil || choices[0].side.test == nil {
				isWhole = false
				continue
			}
			isSame := slices.Equal(f.Atoms(choices[0].holds), f.Atoms(choices[0].side.test.Holds))
			tests, isWhole = append(tests, choices[0].side.test), isWhole && choices[0].whole && isSame
		}
	}
	var input *outcome.Term
	if subject != nil && subject.Op == "name" {
		input = f.named(subject.Name)
	}
	if input == nil || input.Op != outcome.Parameter {
		input = nil
	}
	uses := func(step *outcome.Step) (found bool) {
		terms(step, func(x *outcome.Term) { found = found || x.Has(func(part *outcome.Term) bool { return part == input }) })
		return found
	}
	if e.Condition == nil {
		tests = f.where(f.Steps, func(step *outcome.Step) bool {
			return step.Kind == outcome.Test && input != nil && (outcome.Only(step.Left) == input || outcome.Only(step.Right) == input) &&
				slices.ContainsFunc(f.Endings, func(end *outcome.Step) bool { return end.Fails() && slices.Contains(f.testsIn(end.Test), step) })
		})
	}
	if input != nil && !e.Denied && !slices.ContainsFunc(f.Steps, func(step *outcome.Step) bool {
		return (step.Kind == outcome.Test || step.Kind == outcome.Call && step.Open && !outcome.IsLogging(step.Name)) && uses(step)
	}) {
		j.refutations = append(j.refutations, Refutation{
			Aspect: Condition, Words: subject.Words, Claim: "checks " + subject.Name, Says: sentence.Spell(s.Words), Does: "it never tests " + quoted(input),
			Evidence: Evidence{f.Symbol.Site(), "`" + f.Symbol.Label() + "` is defined here"}, Sure: len(s.Context) == 0,
		})
	}
	if len(tests) == 0 || !isWhole {
		j.cannotTell(notUnderstood(e.Words))
	}
	for _, test := range tests {
		j.concerns, j.evidence = true, append(j.evidence, Evidence{test.Site, test.Site.Text()})
	}
}
