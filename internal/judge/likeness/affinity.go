package likeness

import (
	"slices"

	"needlint/internal/source/outcome"
	"needlint/internal/support/wordset"
)

// cutBetween returns the place at which the words between two mentions part most strongly, or -1.
func cutBetween(first, second *mention) int {
	at, strongest := -1, 0
	for i := first.to; i <= second.from; i++ {
		if cut := first.text.cutAt(i); cut > strongest && !conditionals.Has(first.text.key(i)) {
			at, strongest = i, cut
		}
	}
	return at
}

// gatherCues weighs the words around a mention. Those that belong to the next mention of its kind are not its own.
func (m *mention) gatherCues(earlier, later []*mention) {
	const inItsCase, inItsPart, elsewhere = 0.9, 0.6, 0.15
	t, c := m.text, m.clause()
	from, to := 0, len(t.Words)
	isPeer := func(other *mention) bool {
		return other.kind == m.kind && m.competes(other.item) && t.isCondition(other.from) == t.isCondition(m.from)
	}
	for _, other := range earlier {
		if isPeer(other) {
			from = max(from, cutBetween(other, m))
		}
	}
	for _, other := range slices.Backward(later) {
		if cut := cutBetween(m, other); isPeer(other) && cut >= 0 {
			to = min(to, cut)
		}
	}
	for at := range t.Words {
		weight := elsewhere
		switch there := t.clauseAt[at]; {
		case at >= m.from && at < m.to || t.echoes[at] == t.echoes[m.from]:
			continue
		case there == c:
			weight = 1
		case there == c.condition || there.condition == c:
			weight = inItsCase
		case at >= from && at < to:
			weight = inItsPart
		}
		m.cues = m.cues.with(cue{t.echoes[at], weight, t.isCondition(at)})
	}
	const beside = 5
	m.before, m.after = t.cuesOf(max(c.from, m.from-beside), m.from, 1, nil), t.cuesOf(m.to, min(c.to, m.to+beside), 1, nil)
}

// affinity says how well the words around a mention describe the place of a fact.
func (a *Alignment) affinity(m *mention, f *fact) float64 {
	score := m.cues.affinity(f.site) - inHelper(f.site)
	if m.kind == Operator {
		weaker, stronger := a.operandFit(m, f)
		score = 0.6*score + 0.6*stronger + 1.4*weaker - map[bool]float64{true: 0.5}[(f.site.Kind == outcome.Test) != m.text.isCondition(m.from)]
	} else if score > 0 {
		before, after := f.neighbours(-1), f.neighbours(1)
		score += 0.5 * max(m.before.among(before)+m.after.among(after), 0.7*(m.before.among(after)+m.after.among(before)))
	}
	if m.playsRole(f) {
		score += 0.5
	}
	return score + 0.75*a.agreement(m.clause(), f.site) + 0.2*m.clause().expected[f.site.id]
}

var endingWords = wordset.Of(`return returns returned give gives yields yield result throw throws thrown raise raises raised fails fail refused rejected reported report reports`)

// playsRole reports whether a fact stands in a step of the sort that its mention's clause speaks of.
func (m *mention) playsRole(f *fact) bool {
	switch c := m.clause(); {
	case m.text.isCondition(m.from):
		return f.site.Kind == outcome.Test
	case c.has(endingWords):
		return f.site.Ends()
	}
	return f.site.Kind != outcome.Test && !f.site.Ends()
}

// assignFacts gives each mention its fact.
func (a *Alignment) assignFacts() {
	for _, m := range a.mentions {
		var sites []*site
		for _, f := range a.facts {
			if (m.isValue() || m.kind == Callee) && m.agrees(f) && !slices.ContainsFunc(sites, func(s *site) bool { return overlaps(s.Site, f.site.Site) && s.When == f.site.When }) {
				sites = append(sites, f.site)
			}
		}
		if len(sites) == 1 && sites[0].Kind != outcome.Test && !m.text.isCondition(m.from) && !m.isDescribed && !m.clause().denies() {
			m.sole = sites[0]
		}
	}
	for _, m := range a.mentions {
		for _, f := range a.facts {
			if m.agrees(f) {
				if score := a.affinity(m, f); m.own == nil || score > m.owned {
					m.own, m.owned = f, score
				}
			}
		}
		for _, f := range a.facts {
			if m.own != nil && f.isAt(m.own) && (f.owner == nil || m.owned > f.owned) {
				f.owner, f.owned = m, m.owned
			}
		}
	}
}

// states reports whether the record has a number.
func (a *Alignment) states(n float64) bool {
	return slices.ContainsFunc(a.mentions, func(m *mention) bool {
		return m.hasNumber && (m.number == n || m.kind == Number && m.quantity.explains(n))
	})
}

// isStated reports whether the record has a fact's item anywhere.
func (a *Alignment) isStated(f *fact) bool {
	return slices.ContainsFunc(a.mentions, func(m *mention) bool { return m.agrees(f) })
}
