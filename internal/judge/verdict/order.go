package verdict

import (
	"slices"

	"needlint/internal/judge/sentence"
	"needlint/internal/source/outcome"
	"needlint/internal/support/ident"
)

var (
	storingWords = bag{}.withText("store set write save assign update change keep clear record mark increment advance")
	testingWords = bag{}.withText("check compare examine")
)

// anchors returns the steps that some words most likely describe. The words in others describe another step.
func (f *function) anchors(words []sentence.Word, others bag) []*outcome.Step {
	return f.anchorsFrom(1.2, words, others)
}

// anchorsFrom is anchors for steps that reach a score.
func (f *function) anchorsFrom(least float64, words []sentence.Word, others bag) []*outcome.Step {
	said, names := bagOf(words), namesIn(words)
	type scored struct {
		step  *outcome.Step
		score float64
	}
	var all []scored
	for i, s := range f.Steps {
		var n naming
		score := 0.0
		switch {
		case s.Deferred && !f.Semantics.Truthy || s.Foreign:
			continue
		case s.Kind == outcome.Call && !outcome.IsLogging(s.Name):
			n = namingOf(s.Name, s.Value)
			score = map[bool]float64{true: -0.5}[s.Inert]
			if next := f.Steps[min(i+1, len(f.Steps)-1)]; next.Kind == outcome.Test && next.Op == "" && only(next.Left) == s.Value && len(s.Value.Args) <= 1 && said.shared(testingWords) == 0 {
				score--
			}
		case s.Kind == outcome.Write:
			n = namingOf("", s.Place)
			n.around = n.around.withTerm(s.Value)
			score = map[bool]float64{true: 1, false: -0.5}[said.shared(storingWords) > 0]
		case s.Kind == outcome.Test && said.shared(testingWords) > 0:
			n = namingOf(s.LeftText, slices.Concat(termsOf(s.Left), termsOf(s.Right))...)
			n.around, score = n.around.withText(s.RightText), 1
		default:
			continue
		}
		n.around = n.around.withText(s.Site.Text())
		for _, name := range names {
			if n.isCalled(name) {
				score += 5
			} else if n.holds(name) || s.Value != nil && s.Value.Has(func(x *outcome.Term) bool {
				return x.Name() == ident.Last(name) || x.Op == outcome.String && x.Text == name
			}) {
				score += 3
			}
		}
		for _, word := range said {
			weight := map[bool]float64{true: 0.3, false: 1}[others.has(word)]
			if n.own.has(word) {
				score += 2 * weight
			} else if n.around.has(word) {
				score += 1.2 * weight
			}
		}
		all = append(all, scored{s, score - map[bool]float64{true: 0.6}[s.In != nil]})
	}
	var steps []*outcome.Step
	for _, one := range best(all, least, func(s scored) float64 { return s.score }) {
		steps = append(steps, one.step)
	}
	return steps
}

// precedes returns a pair of steps that one call takes in that order, or nil.
func (f *function) precedes(first, second []*outcome.Step) []*outcome.Step {
	for _, a := range first {
		for _, b := range second {
			if a.Order <= b.Order && f.Possible(f.And(a.When, b.When)) {
				return []*outcome.Step{a, b}
			}
		}
	}
	return nil
}

func (f *function) judgeOrder(j *judgement, e *sentence.Effect) {
	for _, later := range e.Before {
		first, second := f.stepsOf(e), f.stepsOf(later)
		isNamed := first != nil && second != nil
		if !isNamed && len(e.Before) == 1 && later.Verb == sentence.Does && e.Verb == sentence.Is {
			// The parts of a value need not be made in their order.
			j.cannotTell("the code does not show that order")
			continue
		}
		if first == nil {
			first = f.anchors(e.Words, bagOf(later.Words))
		}
		if second == nil {
			second = f.anchors(later.Words, bagOf(e.Words))
		}
		inOrder, reversed := f.precedes(first, second), f.precedes(second, first)
		switch {
		case inOrder == nil && reversed != nil && !e.Denied && !later.Denied && !hasKey(slices.Concat(e.Words, later.Words), ","):
			j.refutations = append(j.refutations, outOfOrder(e.Words, later.Words, reversed, isNamed))
		case !isNamed || inOrder == nil || reversed != nil || !f.Entails(f.when(second), f.when(first)):
			j.cannotTell("the code does not show that order")
		}
	}
}

func outOfOrder(first, second []sentence.Word, reversed []*outcome.Step, isSure bool) Refutation {
	return Refutation{
		Aspect: Order, Words: first, Claim: sentence.Spell(first) + " before " + sentence.Spell(second), Says: sentence.Spell(first) + " … before … " + sentence.Spell(second),
		Does: "it " + does(reversed[0]) + " before it " + does(reversed[1]), Evidence: Evidence{reversed[0].Site, "it " + does(reversed[0]) + " first"}, Sure: isSure && !reversed[0].Looped,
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

// otherSequence holds a list "in that order", or one with "first" and "last" in it, against the code.
func (f *function) otherSequence(s *sentence.Sentence) *Refutation {
	isOrdered := hasKey(s.Words, "order") && hasKey(s.Words, "that", "this") || hasKey(s.Words, "then", "finally") ||
		hasKey(s.Words, "first") && hasKey(s.Words, "second", "last") && !hasKey(s.Words, "byte", "bit", "bits", "bytes")
	if !isOrdered || slices.ContainsFunc(s.Words, func(w sentence.Word) bool {
		return hasKey([]sentence.Word{w}, "if", "when", "before", "after", "otherwise", ";")
	}) {
		return nil
	}
	var items [][]sentence.Word
	start := 0
	for i := 0; i <= len(s.Words); i++ {
		if i == len(s.Words) || hasKey(s.Words[i:i+1], ",", "and", "then") {
			if slices.ContainsFunc(s.Words[start:i], sentence.Word.IsContent) && !hasKey(s.Words[start:i], "order") {
				items = append(items, s.Words[start:i])
			}
			start = i + 1
		}
	}
	for i := 1; i < len(items); i++ {
		first, second := f.anchors(items[i-1], bagOf(items[i])), f.anchors(items[i], bagOf(items[i-1]))
		if reversed := f.precedes(second, first); reversed != nil && f.precedes(first, second) == nil {
			return new(outOfOrder(items[i-1], items[i], reversed, false))
		}
	}
	return nil
}
