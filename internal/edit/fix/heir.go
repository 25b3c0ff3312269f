package fix

import (
	"cmp"
	"fmt"
	"slices"

	"needlint/code"
	"needlint/internal/support/ident"
)

const (
	// lead is how far the best candidate's score must be ahead of any other's.
	lead = 0.15
	// doubtful is the score from which a candidate keeps a symbol from counting as deleted.
	doubtful = 0.55
	// mostCandidates is how many symbols of a change are weighed whatever their name and file.
	mostCandidates = 500
)

// fit is the evidence that a change made next out of an old symbol, and edited it as well.
type fit struct {
	next *code.Symbol
	// body and name are how much the two have in common, from 0 to 1.
	body, name float64
	// inFile is set when next is defined in old's file, and atHome when it has old's place
	// in its type or file. called is set when old's callers now name it.
	inFile, atHome, called bool
	// slight is set when old's body is too short or too plain to say much.
	slight bool
}

func (f fit) score() float64 {
	score := f.body + 0.3*f.name
	if f.called {
		score += 0.25
	}
	if f.atHome || f.inFile {
		score += 0.2
	}
	return score
}

// convinces reports whether the evidence is enough, were there no other candidate.
// The less of the body is left, the more must speak for it.
func (f fit) convinces() bool {
	sameName, likeName := f.name == 1, f.name >= 0.5
	switch {
	case !f.atHome:
		return !f.slight && (f.body >= 0.8 || f.body >= 0.5 && (sameName || likeName && (f.called || f.inFile)))
	case sameName:
		return true
	case likeName && f.called:
		return f.body >= 0.3
	case f.slight:
		return f.called && f.body >= 0.6
	}
	return f.body >= 0.7 || likeName && f.body >= 0.5 || f.called && f.body >= 0.4
}

func (s *step) fit(old, next *code.Symbol) fit {
	callers := s.callers()[old.Short()]
	turned := 0
	for _, gained := range callers {
		if gained[next.Short()] {
			turned++
		}
	}
	file := s.before.definition(old).File.Path
	return fit{
		next: next, inFile: s.after.definition(next).File.Path == cmp.Or(s.renames()[file], file),
		body:   s.before.spreadAround(old).overlap(s.before.traits(old), s.after.traits(next)),
		name:   nameOverlap(old.Short(), next.Short()),
		atHome: !s.isStranger(old, next, s.successor), called: 2*turned > len(callers),
		slight: !isTelling(s.before, old) || isBrief(s.before.definition(old)),
	}
}

// findCallers returns, for each name that the change took out of some functions, the names that each of those gained.
func (s *step) findCallers() map[string][]map[string]bool {
	names := func(symbol *code.Symbol) map[string]bool {
		set := map[string]bool{}
		for _, text := range lexemes(symbol) {
			set[text] = true
		}
		return set
	}
	callers := map[string][]map[string]bool{}
	for _, path := range s.sources() {
		before, beforeErr := s.before.File(path)
		after, afterErr := s.after.File(cmp.Or(s.renames()[path], path))
		if beforeErr != nil || afterErr != nil {
			continue
		}
		for _, was := range before.Symbols {
			is := after.Symbol(was.Qualified())
			if is == nil || was.Kind != code.Function {
				continue
			}
			had, has := names(was), names(is)
			for name := range had {
				if !has[name] {
					callers[name] = append(callers[name], has)
				}
				delete(has, name)
			}
		}
	}
	return callers
}

// heir returns the one new symbol that clearly is old, though its body changed. Else
// it returns lost, with the candidates if there are any.
func (s *step) heir(old *code.Symbol, lost trail) trail {
	gone, come := s.turnover()
	var fits []fit
	for _, next := range s.plausible(old, s.within(come.all, old)) {
		fits = append(fits, s.fit(old, next))
	}
	slices.SortStableFunc(fits, func(a, b fit) int { return cmp.Compare(b.score(), a.score()) })
	fits = slices.DeleteFunc(fits, func(f fit) bool { return f.score() < doubtful-lead && f.name < 1 || s.isTaken(f.next) })
	if len(fits) == 0 || fits[0].score() < doubtful && !slices.ContainsFunc(fits, func(f fit) bool { return f.name == 1 }) {
		return lost
	}
	best := fits[0]
	near := func(other fit) bool { return other.score() > best.score()-lead }
	contested := len(fits) > 1 && near(fits[1]) || slices.ContainsFunc(s.within(gone.all, best.next), func(rival *code.Symbol) bool {
		return rival.Kind == old.Kind && rival != old && rival.Test == old.Test && !slices.Contains(s.before.Twins(rival), old) &&
			near(s.fit(rival, best.next)) && s.unchanged(rival).now == nil
	})
	if best.convinces() && !contested {
		why := fmt.Sprintf("`%s` has %.0f%% of the code of `%s`", best.next.Label(), 100*best.body, old.Label())
		if best.called {
			why += " and its callers"
		}
		// The code may have gone into a helper, behind a function that keeps the old name.
		front := best.next.File.Symbol(ident.Join(ident.Outer(best.next.Qualified()), old.Short()))
		if front != nil && front != best.next && front.Kind == code.Function && slices.Contains(lexemes(s.after.definition(front)), best.next.Short()) {
			return trail{now: front, why: fmt.Sprintf("%s in %s, and `%s` calls it", why, s.label, front.Label()), edited: true}
		}
		return trail{now: best.next, why: why + " in " + s.label, edited: !sameBody(s.before, old, s.after, best.next)}
	}
	if lost.deleted {
		var candidates []*code.Symbol
		for _, f := range fits {
			if near(f) {
				candidates = append(candidates, f.next)
			}
		}
		lack := "too little speaks for that"
		if best.convinces() {
			lack = "another symbol fits as well"
		} else if best.slight {
			lack = "its body is too plain to tell"
		}
		return trail{why: "it is gone in " + s.label + " and may be " + choices(candidates) + ", but " + lack}
	}
	return lost
}

// within narrows the symbols of a large change to those with the name or the file of one on its other side.
func (s *step) within(symbols []*code.Symbol, other *code.Symbol) []*code.Symbol {
	if len(symbols) <= mostCandidates {
		return symbols
	}
	renames := s.renames()
	return slices.DeleteFunc(slices.Clone(symbols), func(symbol *code.Symbol) bool {
		here, there := symbol.File.Path, other.File.Path
		return here != there && renames[here] != there && renames[there] != here && symbol.Short() != other.Short()
	})
}

// isTaken reports whether a new symbol is, beyond doubt, what became of some old one.
func (s *step) isTaken(next *code.Symbol) bool {
	gone, _ := s.turnover()
	return slices.ContainsFunc(slices.Concat(gone.byName[next.Name], gone.alike(s.before, s.after, next)), func(old *code.Symbol) bool {
		found := s.unchanged(old).now
		return found != nil && slices.Contains(s.after.Twins(found), next)
	})
}
