package verdict

import (
	"math"
	"slices"

	"needlint/internal/judge/claim"
	"needlint/internal/judge/sentence"
	"needlint/internal/source/outcome"
	"needlint/internal/support/ident"
)

// filler holds the words of a condition that the code need not have.
var filler = bag{}.withText("error bad value other same way case any input give caller result")

func wordsOfWay(way []literal) (said bag) {
	for _, l := range way {
		words := l.Words
		if l.Subject != nil && len(l.Subject.Words) > 0 {
			words = l.Subject.Words
			if l.Value != nil {
				words = slices.Concat(words, l.Value.Words)
			} else if l.Op == sentence.Unknown {
				words = slices.Concat(words, l.Words)
			}
		}
		for _, word := range bagOf(words) {
			said = said.with(word)
		}
	}
	return said
}

// judgeByLikeness holds a case whose test was not understood against the words around each
// failure: its tests, its message and its comments. That can refute, and never confirms.
func (f *function) judgeByLikeness(j *judgement, s *sentence.Statement, e *sentence.Effect, o *occurrence, ways, unbound [][]literal) {
	claimed := f.where(o.found(), func(step *outcome.Step) bool { return step.Ends() && step.Test != outcome.True })
	for _, way := range unbound {
		said := wordsOfWay(way).without(filler)
		if len(said) == 0 || len(said) == 1 && len(s.Context) > 0 || s.Demand || s.Elliptic && hasKey(way[0].Words, "that") || slices.ContainsFunc(way[0].Words, isCode) || slices.ContainsFunc(way, func(l literal) bool { return l.Op == sentence.Otherwise }) {
			continue
		}
		r := Refutation{Aspect: Condition, Words: way[0].Words, Claim: "when " + sentence.Spell(way[0].Words), Says: sentence.Spell(s.Words)}
		if len(claimed) > 0 && !slices.ContainsFunc(way, func(l literal) bool {
			return l.Op == sentence.Unknown && slices.ContainsFunc(l.Words, func(w sentence.Word) bool { return w.Key == "," })
		}) && (e.Value == nil || e.Value.Op != "thing" || f.namesError(e.Value)) && (o.fails || len(ways) > len(unbound)) && (f.hasNoPlace(said, o, len(ways) > len(unbound) && len(ways) < 3+len(s.Condition.Of)) || f.lacksBound(way)) {
			r.Does, r.Evidence = "it does not test for \""+sentence.Spell(way[0].Words)+"\"", Evidence{claimed[0].Site, "it " + does(claimed[0]) + " here"}
			if when := f.spelling(f.cause(claimed)); when != "" {
				r.Truth = "it " + does(claimed[0]) + " when " + when
			}
		} else {
			continue
		}
		j.refutations = append(j.refutations, r)
		return
	}
}

// hasNoPlace reports whether no test that leads to an effect is left for a case: the
// record's other cases state them, or they have none of its words.
func (f *function) hasNoPlace(said bag, o *occurrence, isOneOfSeveral bool) bool {
	var stated []*outcome.Term
	for _, c := range f.claims {
		for _, a := range f.Atoms(c.holds) {
			stated = append(stated, a.Subject)
		}
	}
	var open, own bag
	for _, step := range o.all() {
		isOpen := step.Ends() && slices.ContainsFunc(f.Atoms(step.Test), func(a *outcome.Atom) bool { return !slices.Contains(stated, a.Subject) })
		if isOpen && slices.Contains(o.found(), step) {
			own = append(own, "")
		}
		if isOpen || step.Test == outcome.True {
			open = append(open, f.wordsAt(step)...)
		}
	}
	novel := said.without(f.vocabulary())
	if isOneOfSeveral {
		return len(own) == 0 && said.shared(open)*2 <= len(said) && (len(novel) > 0 || len(said) > 1) || len(novel) > 1 && said.shared(open) == 0
	}
	return len(own) == 0 && said.shared(open) == 0 && len(novel) > 0
}

// lacksBound reports whether a case compares with a number at which the code divides no value.
func (f *function) lacksBound(way []literal) bool {
	return slices.ContainsFunc(way, func(l literal) bool {
		if !isOrdering(l.Op) || l.Value.Op != "number" || l.Value.Unit != "" && l.Value.Unit != "bytes" {
			return false
		}
		return !slices.ContainsFunc(f.Tested(), func(a *outcome.Atom) bool {
			isOpaque := a.Subject.Has(func(x *outcome.Term) bool {
				return x.Op == outcome.Constant && x.Literal == nil || x.Op == outcome.Result && !x.Method && a.Op != "<" && a.Op != "<="
			})
			return isOpaque && a.Subject.Op != outcome.Parameter && (a.Op != "" || a.Subject.Op == outcome.Result) ||
				slices.ContainsFunc(f.cuts(a), func(cut float64) bool { return math.Abs(cut-l.Value.Number) < 1 && (a.Op != "" || l.Value.Number != 0) })
		})
	})
}

// judgeDeed refutes a verb that is not understood, when the steps that its words describe cannot be taken under its condition.
func (f *function) judgeDeed(j *judgement, s *sentence.Statement, e *sentence.Effect) {
	words := e.Words
	if len(s.Effects) == 1 && len(namesIn(words)) == 0 && len(namesIn(s.Context)) == 1 {
		words = slices.Concat(words, s.Context)
	}
	if s.Condition == nil || e.Denied || e.Maybe || hasKey(words, "not", "no", "without", "skipped", "skips", "ignored", "ignores", "dropped", "left", "leaves", "kept", "keeps", "stays", "until", "or", "replaced", "instead") {
		return
	}
	own := slices.DeleteFunc(slices.Clone(words), func(w sentence.Word) bool {
		return slices.ContainsFunc(s.Condition.Words, func(other sentence.Word) bool { return other.Token.Pos == w.Token.Pos }) && len(s.Condition.Words) < len(e.Words)
	})
	steps := f.anchorsFrom(2, own, nil)
	if names := namesIn(own); len(steps) == 0 && len(names) == 1 {
		steps = f.where(f.Steps, func(step *outcome.Step) bool {
			return step.Kind != outcome.Test && step.Value != nil && step.Value.Op == outcome.Constant && step.Value.Name() == names[0]
		})
	}
	if slices.ContainsFunc(own, func(w sentence.Word) bool { return w.Kind == sentence.Number }) {
		return
	}
	ways := alternatives(s.Condition, false)
	if len(steps) == 0 && e.Value == nil && e.Target == nil || len(steps) == 0 && len(e.Words) <= 3 && e.Target == nil {
		// Whatever the deed is, it takes some step.
		steps = f.acts()
	}
	if len(steps) == 0 || len(ways) != 1 {
		return
	}
	var r *Refutation
	for _, read := range f.readings(ways[0], f.causes(steps)) {
		q := f.ask(s, e, read, &occurrence{likely: steps})
		way, found := f.Witness(read.holds, outcome.Whole)
		isVague := slices.ContainsFunc(read.tests, func(b bound) bool { return b.condition.Op == sentence.State && b.denied && !b.named })
		if !found || read.narrowed || isVague || f.Possible(f.And(read.holds, f.when(steps))) || !slices.ContainsFunc(f.causes(steps), q.isOwn) {
			return
		}
		r = q.explain(read.holds, way)
	}
	j.refutations = append(j.refutations, *r)
}

// acts returns the steps at which a function does or gives anything.
func (f *function) acts() []*outcome.Step {
	return f.where(f.Steps, func(s *outcome.Step) bool {
		return s.Kind == outcome.Write || s.Kind == outcome.Call || s.Ends() && (s.Value != nil && !s.Value.Is(outcome.Null) || s.Fails() || s.Test != outcome.True)
	})
}

// vocabulary returns the words of the function's text, and of all the values in it.
func (f *function) vocabulary() bag {
	if f.allWords == nil {
		for _, part := range f.record.Scope.Parts {
			f.allWords = f.allWords.withText(part.File.Text[part.Start:min(part.End, part.Start+8000)])
		}
		for _, x := range f.parts() {
			f.allWords = f.allWords.withText(x.Text)
		}
	}
	return f.allWords
}

// isCode reports whether a word is code in backticks that is more than a name.
func isCode(w sentence.Word) bool {
	return w.Token.Literal != nil && w.Token.Kind != claim.Quoted && (w.Kind == sentence.Quoted || w.Kind == sentence.Name && pathIn(w.Text) == "")
}

var instruments = []string{"with", "via", "through", "by", "using", "from", "to", "calling", "of"}

// otherCallee refutes a function that a sentence gives as the means of something, where the code does not call it and calls one that the record does not name.
func (f *function) otherCallee(s *sentence.Sentence) *Refutation {
	for i, w := range s.Words {
		if w.Kind != sentence.Name || f.isOthers(w) || !hasKey(s.Words[max(0, i-3):i], instruments...) || hasKey(s.Words[:i], "not", "never", "unlike", "instead", "called", "rather", "same") || hasKey(s.Words[max(0, i-1):i], "a", "an") {
			continue
		}
		name := ident.Last(w.Text)
		if f.record.has(name) || f.hasName(name) || f.record.reaches(name) {
			continue
		}
		own := bag{}.withText(w.Text)
		var rival *outcome.Step
		top := 0
		for _, step := range f.Steps {
			if step.Kind == outcome.Call && step.In == nil && !outcome.IsLogging(step.Name) && !f.record.names(ident.Last(step.Name)) {
				if score := 2*own.shared(bag{}.withText(step.Name)) + bagOf(s.Words).shared(bag{}.withText(step.Name)); score > top {
					rival, top = step, score
				}
			}
		}
		// What a thing comes from may be a module.
		if rival != nil && (w.Token.Called || !hasKey(s.Words[max(0, i-2):i], "from", "of") || own.shared(bag{}.withText(rival.Name)) > 0) {
			return &Refutation{
				Aspect: Call, Words: []sentence.Word{w}, Claim: "calls " + w.Text, Says: sentence.Spell(s.Words), Does: "it never uses `" + w.Text + "`, and " + does(rival),
				Evidence: Evidence{rival.Site, "it " + does(rival) + " here"},
			}
		}
	}
	return nil
}

// hasName reports whether a name occurs in any step, those of followed callees included.
func (f *function) hasName(name string) bool {
	return slices.ContainsFunc(f.parts(), func(x *outcome.Term) bool { return x.Name() == name || slices.Contains(x.Names, name) })
}
