package verdict

import (
	"slices"
	"strings"

	"needlint/internal/judge/sentence"
	"needlint/internal/source/outcome"
	"needlint/internal/support/ident"
	"needlint/internal/support/wordset"
)

var (
	storingWords = bag{}.withText("store set write save assign update change keep clear record mark increment advance")
	endingWords  = bag{}.withText("return raise throw reject refuse")
	successions  = wordset.Of(`before after beforehand afterwards precede precedes behind`)
	testingWords = bag{}.withText("check compare examine")
)

// anchors returns the steps that some words most likely describe. The words in others describe another step.
func (f *function) anchors(words []sentence.Word, others bag) []*outcome.Step {
	return f.anchorsFrom(1.2, words, others)
}

// anchorsFrom is anchors for steps that reach a score.
func (f *function) anchorsFrom(least float64, words []sentence.Word, others bag) (steps []*outcome.Step) {
	for _, one := range best(f.scoredSteps(words, others), least, func(s scored) float64 { return s.score }) {
		steps = append(steps, one.step)
	}
	return steps
}

// mayPrecede reports whether the steps are in order under a reading of the words that is nearly as likely as the best.
func (f *function) mayPrecede(first, second []sentence.Word) bool {
	const nearly = 0.75
	near := func(words, others []sentence.Word) (steps []*outcome.Step) {
		all, top := f.scoredSteps(words, bagOf(others)), 0.0
		for _, one := range all {
			top = max(top, one.score)
		}
		for _, one := range all {
			if one.score >= nearly*top {
				steps = append(steps, one.step)
			}
		}
		return steps
	}
	// A clause that restates the function's name sums it up, and is no step.
	if own := (bag{}).withText(f.Symbol.Short()); len(own) > 1 && own.shared(bagOf(first)) == len(own) && f.record.opensWith(first) {
		return true
	}
	earlier, later := near(first, second), near(second, first)
	return slices.ContainsFunc(earlier, func(a *outcome.Step) bool {
		return f.precedes([]*outcome.Step{a}, slices.DeleteFunc(slices.Clone(later), func(b *outcome.Step) bool { return a == b })) != nil
	})
}

func (r *record) opensWith(words []sentence.Word) bool {
	return len(words) > 0 && len(r.sentences[0].Words) > 0 && r.sentences[0].Words[0].Token.Pos == words[0].Token.Pos
}

type scored struct {
	step  *outcome.Step
	score float64
}

// scoredSteps says how well some words describe each step.
func (f *function) scoredSteps(words []sentence.Word, others bag) (all []scored) {
	said, names := bagOf(words), namesIn(words)
	for i, s := range f.Steps {
		var n naming
		score := 0.0
		switch {
		case s.Deferred && !f.Semantics.Truthy || s.Foreign:
			continue
		case s.Kind == outcome.Call && !outcome.IsLogging(s.Name) && s.Name != "array" && !strings.HasPrefix(s.Name, "Vec.") && ident.Last(s.Name) != "bind":
			n = namingOf(s.Name, s.Value)
			score = map[bool]float64{true: -0.5}[s.Inert] - map[bool]float64{true: 1}[s.Value.Op == outcome.Built] - map[bool]float64{true: 1}[strings.HasSuffix(s.Name, "len")]
			if next := f.Steps[min(i+1, len(f.Steps)-1)]; next.Kind == outcome.Test && next.Op == "" && only(next.Left) == s.Value && len(s.Value.Args) <= 1 && said.shared(testingWords) == 0 {
				score--
			}
		case s.Kind == outcome.Write:
			n = namingOf("", s.Place)
			n.around = n.around.withTerm(s.Value)
			score = map[bool]float64{true: 1, false: -0.5}[said.shared(storingWords) > 0]
		case s.Ends() && s.Test != outcome.True && s.Fails() && said.shared(endingWords) > 0:
			n = namingOf("", s.Error)
			score = 0.5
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
	return all
}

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
		case inOrder == nil && reversed != nil && !e.Denied && !later.Denied && !hasKey(slices.Concat(e.Words, later.Words), ",") && (isNamed || !f.mayPrecede(e.Words, later.Words) && !f.isAmount(e) && !f.isAmount(later)):
			j.refutations = append(j.refutations, outOfOrder(e.Words, later.Words, reversed, isNamed))
		case !isNamed || inOrder == nil || reversed != nil || !f.Entails(f.when(second), f.when(first)):
			j.cannotTell("the code does not show that order")
		}
	}
}

// isAmount reports whether what stands beside "after" is a length of time, and no deed.
func (f *function) isAmount(e *sentence.Effect) bool {
	if len(e.Words) != 1 || e.Words[0].Kind != sentence.Name {
		return false
	}
	x := f.named(e.Words[0].Text)
	return x != nil && x.Op != outcome.Result && !slices.ContainsFunc(f.Steps, func(s *outcome.Step) bool { return s.Kind == outcome.Call && ident.Last(s.Name) == x.Name() })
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

// otherSuccession holds "A before B" against the code where the clauses were not understood. "That" stands for the sentence before.
func (f *function) otherSuccession(s *sentence.Sentence) *Refutation {
	at := slices.IndexFunc(s.Words, func(w sentence.Word) bool { return successions.Has(w.Key) })
	isAlone := at >= 0 && (s.Words[at].Key == "beforehand" || s.Words[at].Key == "afterwards")
	if at < 0 || hasKey(s.Words, "not", "never", "no") {
		return nil
	}
	isEdge := func(w sentence.Word) bool { return hasKey([]sentence.Word{w}, ",", ";", ":", "if", "when") }
	start, end := at, at+1
	for start > 0 && !isEdge(s.Words[start-1]) {
		start--
	}
	for end < len(s.Words) && !isEdge(s.Words[end]) {
		end++
	}
	own, other := s.Words[start:at], s.Words[at+1:end]
	if start == at && end < len(s.Words) {
		own = s.Words[end+1:]
	}
	if i := slices.Index(f.record.sentences, s); i > 0 && (isAlone || hasKey(other[:min(1, len(other))], "that", "this")) {
		if isAlone || len(bagOf(other)) > 1 {
			own, other = slices.Concat(own, other), nil
		}
		if other = f.record.sentences[i-1].Words; hasKey(other, "if", "when", "otherwise") {
			return nil
		}
	} else if slices.ContainsFunc(s.Statements, func(statement *sentence.Statement) bool {
		return slices.ContainsFunc(statement.Effects, func(e *sentence.Effect) bool { return len(e.Before) > 0 })
	}) {
		return nil
	}
	if len(own) == 0 || len(other) == 0 {
		return nil
	}
	if s.Words[at].Key[0] == 'a' || s.Words[at].Key == "behind" {
		own, other = other, own
	}
	first, second := f.anchorsFrom(2, own, bagOf(other)), f.anchorsFrom(2, other, bagOf(own))
	if reversed := f.precedes(second, first); reversed != nil && f.precedes(first, second) == nil && !f.mayPrecede(own, other) {
		return new(outOfOrder(own, other, reversed, false)).at(s.Words[at : at+1])
	}
	return nil
}

func (r *Refutation) at(words []sentence.Word) *Refutation {
	r.Words = words
	return r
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
		if reversed := f.precedes(second, first); reversed != nil && f.precedes(first, second) == nil && !f.mayPrecede(items[i-1], items[i]) {
			return new(outOfOrder(items[i-1], items[i], reversed, false))
		}
	}
	return nil
}
