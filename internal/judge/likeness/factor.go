package likeness

import (
	"math"
	"slices"

	"needlint/internal/judge/sentence"
	"needlint/internal/source/outcome"
)

// applies reports whether an operator of the code does what a stated one does with its number.
func (a *Alignment) applies(m *mention, f *fact) bool {
	if f.kind != Operator || f.option != m.option && !m.option.isKin(f.option) {
		return false
	}
	a.operandFits(m, f)
	by := m.factor
	switch op := f.option.code[0]; {
	case f.option == m.option || op == "+" || op == "|":
	case op == "<<" || op == ">>":
		by = math.Log2(by)
	case op == "&":
		by--
	case op == "%":
		by++
	default:
		by = math.Pow(2, by)
	}
	return slices.Contains(f.operands[0], numberKey(by)) || slices.Contains(f.operands[1], numberKey(by))
}

// otherFactor objects to "twice x" or "x plus 1", where the code applies that factor or offset nowhere.
func (a *Alignment) otherFactor(m *mention) *Objection {
	// "Above n minus one" may be `>= n`.
	if m.kind != Operator || m.factor == 0 || !a.isClaimed(m) || m.factor == 1 && slices.ContainsFunc(m.clause().bounds(a), func(b *bound) bool { return within(m.text.Words[m.from], b.Value.Words) }) {
		return nil
	}
	var rival *fact
	applied, top := -1.0, 0.0
	for _, f := range a.facts {
		if f.kind != Operator {
			continue
		} else if score := a.affinity(m, f); a.applies(m, f) {
			applied = max(applied, score)
		} else if (f.option == m.option || m.option.isKin(f.option)) && score > top {
			rival, top = f, score
		}
	}
	place, fits := likeliest(a.sites, func(s *site) float64 {
		if s.isLeftover {
			return 0
		}
		return m.before.direct(s) + 0.5*m.cues.affinity(s) - inHelper(s)
	})
	if rival != nil && top >= fits-1 {
		place = rival.site
	}
	if place == nil || applied >= min(1, fits) || slices.ContainsFunc(a.facts, func(f *fact) bool {
		return f.hasNumber && (f.isDerived && f.number == m.factor && m.factor > 1 && !f.isText() || f.number*m.factor == 1 && m.factor > 1)
	}) {
		return nil
	}
	t := m.text
	hasUnit := m.to+1 < len(t.Words) && t.Words[m.to].Kind == sentence.Number && t.Words[m.to+1].IsContent()
	isSign := slices.Contains([]string{"plus", "minus", "+", "-"}, t.key(m.from))
	if isStore := place.Kind == outcome.Write || place.Kind == outcome.Bind; m.factor == 1 && rival == nil && !isSign && (hasUnit || !isStore) {
		// "Advances by one step" and "adds one entry" need no arithmetic.
		return nil
	}
	o := &Objection{Kind: Factor, Words: t.Words[m.from:min(len(t.Words), m.to+1)], Clause: t.Words, Step: place.Step}
	o.Measure("place-fits", fits, 4)
	o.Note("applied-elsewhere", applied > -1)
	o.Note("everyday-word", everyday.Has(t.key(m.from)))
	o.Note("states-a-case", t.isCondition(m.from))
	o.Note("has-a-unit", hasUnit)
	o.Note("after-a-number", m.from > 0 && t.Words[m.from-1].Kind == sentence.Number)
	o.Note("in-a-formula", slices.ContainsFunc(t.Formulas, func(p *sentence.Phrase) bool { return within(t.Words[m.from], p.Words) }))
	if rival != nil && rival.site == place {
		o.Note("another-number-there", slices.ContainsFunc(rival.operands[1], func(key string) bool { return key != "" && key[0] == '#' }))
	}
	o.Note("unknown-constant", slices.ContainsFunc(a.facts, func(f *fact) bool { return f.site == place && f.isUnknown() }))
	return o
}
