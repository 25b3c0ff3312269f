package likeness

import (
	"cmp"
	"math"
	"slices"

	"needlint/internal/judge/lexicon"
	"needlint/internal/judge/sentence"
)

// A record mostly tells a function from its top to its bottom. So the other clauses say where one is likely to belong.
const (
	// jump is the chance that a clause goes anywhere, and back that it goes back a little.
	jump, back = 0.15, 0.25
	// onwards and backwards are how much of that chance is left after each further site.
	onwards, backwards = 0.75, 0.55
	// sharpness turns how well a clause fits a site into odds.
	sharpness = 1.6
)

// offset returns where the function's own text has a site, or the call that leads to it.
func (s *site) offset() int {
	step := s.Step
	for step.In != nil {
		step = step.In
	}
	return step.Site.Start
}

// spread moves the chances of the sites, which are in the order of the text, on by one clause.
func spread(chances []float64, ahead, behind, aheadShare float64) []float64 {
	next, sum := make([]float64, len(chances)), 0.0
	for _, chance := range chances {
		sum += chance
	}
	carried := 0.0
	for i, chance := range chances {
		carried = carried*ahead + chance/sum
		next[i] = jump/float64(len(chances)) + (1-jump)*aheadShare*(1-ahead)*carried
	}
	carried = 0
	for i, chance := range slices.Backward(chances) {
		carried = carried*behind + chance/sum
		next[i] += (1 - jump) * (1 - aheadShare) * (1 - behind) * carried
	}
	return next
}

// followCourse gives each clause the sites that the clauses around it lead one to expect, and each site the clauses that speak of it.
func (a *Alignment) followCourse() {
	var clauses []*clause
	for _, t := range a.texts {
		clauses = append(clauses, t.clauses...)
	}
	if len(clauses) == 0 || len(a.sites) == 0 {
		return
	}
	inOrder := slices.SortedStableFunc(slices.Values(a.sites), func(x, y *site) int { return cmp.Compare(x.offset(), y.offset()) })
	odds, ahead := make([][]float64, len(clauses)), make([][]float64, len(clauses))
	chances := make([]float64, len(inOrder))
	chances[0] = 1
	for i, c := range clauses {
		said := c.cues()
		ahead[i], odds[i] = spread(chances, onwards, backwards, 1-back), make([]float64, len(inOrder))
		for at, s := range inOrder {
			odds[i][at] = math.Exp(sharpness * min(6, said.direct(s)/2+said.affinity(s)/2-3*inHelper(s)))
			chances[at] = ahead[i][at] * odds[i][at]
		}
	}
	clear(chances)
	chances[len(chances)-1] = 1
	for i, c := range slices.Backward(clauses) {
		behind, sum, fitted := spread(chances, backwards, onwards, back), 0.0, 0.0
		c.expected, c.placed = make([]float64, len(inOrder)), make([]float64, len(inOrder))
		for at := range inOrder {
			sum, fitted = sum+ahead[i][at]*behind[at], fitted+ahead[i][at]*behind[at]*odds[i][at]
		}
		for at, s := range inOrder {
			c.expected[s.id] = math.Log(ahead[i][at] * behind[at] / sum * float64(len(inOrder)))
			c.placed[s.id] = ahead[i][at] * behind[at] * odds[i][at] / fitted
			s.told += c.placed[s.id]
			chances[at] = behind[at] * odds[i][at]
		}
	}
}

// noteFit notes how surely the words objected to are about the objection's step.
func (a *Alignment) noteFit(o *Objection, t *text) {
	s, at := a.bySite[o.Step], slices.IndexFunc(t.Words, func(w sentence.Word) bool { return within(w, o.Words[len(o.Words)-1:]) })
	if s == nil || at < 0 {
		return
	}
	c, said := t.clauseAt[at], t.cuesOf(0, len(t.Words), 1, nil)
	var names, echoed, words, found, placed, told float64
	for _, token := range s.tokens {
		if roots := lexicon.Roots(token.text); token.kind == nameToken && len(roots) > 0 && !keywords.Has(token.text) {
			names, echoed = names+1, echoed+min(1, said.among(append(slices.Clip(roots), exactKey(token.text))))
		}
	}
	for i := c.from; i < c.to; i++ {
		if e := t.echoes[i]; e != nil && !commonplaces.Has(t.key(i)) && t.Words[i].Kind != sentence.Number {
			words, found = words+1, found+min(1, max(e.own[s.id], e.around[s.id]))
		}
	}
	for _, other := range a.sites {
		if other == s || overlaps(other.Site, s.Site) || slices.Contains(s.guards, other) || slices.Contains(s.guarded, other) && len(s.guarded) < 4 {
			placed += c.placed[other.id]
		}
	}
	told = s.told
	for _, own := range t.clauses {
		told -= own.placed[s.id]
	}
	o.Measure("step-echoed", echoed/max(1, names), 1)
	o.Measure("clause-echoed", found/max(1, words), 1)
	o.Measure("clause-placed", placed, 1)
	o.Measure("step-told-by-others", told, 1)
	o.Measure("many-steps", math.Log(float64(len(a.sites))/20), 1.5)
}
