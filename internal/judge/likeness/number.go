package likeness

import (
	"math"
	"slices"
	"strings"

	"needlint/internal/judge/lexicon"
	"needlint/internal/judge/sentence"
	"needlint/internal/source/outcome"
)

// isExample reports whether a number may be one value of a range that the code has, as in "when it is 50".
func (m *mention) isExample() bool {
	t := m.text
	return t.key(m.from-1) == "is" && t.isCondition(m.from) && t.key(m.to) != "or" && t.key(m.to) != "and" && len(m.clause().bounded) == 0
}

// isBoundOfCode reports whether a number is a bound that the code has in another form, as `< 10` has "at most 9" and `< n` "at most n minus 1".
func (a *Alignment) isBoundOfCode(m *mention) bool {
	return m.kind == Number && slices.ContainsFunc(m.clause().bounds(a), func(b *bound) bool {
		if len(b.Value.Of) == 2 && m.number == 1 && within(m.text.Words[m.from], b.Value.Words) {
			return true
		}
		return b.Value.Op == "number" && within(m.text.Words[m.from], b.Value.Words) && slices.ContainsFunc(b.readings, func(r boundReading) bool {
			return r.parts && r.limit.Is(outcome.Number) && (r.score > b.readings[0].score-1 || m.number > 4)
		})
	})
}

func (a *Alignment) weighNumber(o *Objection, m *mention, rival *fact) {
	t, w, n := m.text, m.text.Words[m.from], math.Abs(m.number)
	var all []float64
	fits, isWorkedOut := a.affinity(m, rival), a.postings[numberKey(n)] != nil || a.isWorkedOut(m.quantity)
	isNextToLimit, hasUnknown := false, false
	for _, f := range a.facts {
		if f.hasNumber && !slices.Contains(all, math.Abs(f.number)) && f.number != 0 {
			all = append(all, math.Abs(f.number))
		}
		isNextToLimit = isNextToLimit || f.hasNumber && math.Abs(f.number-n) == 1 && f.site.Kind == outcome.Test && (outcome.IsOrdering(f.site.Op) || len(m.clause().bounds(a)) > 0)
		hasUnknown = hasUnknown || f.isUnknown() && a.affinity(m, f) >= fits-0.5
	}
	isDerived := slices.ContainsFunc(all, func(x float64) bool {
		return x > 1 && slices.ContainsFunc(all, func(y float64) bool {
			return y > 1 && x != y && (x+y == n || x-y == n || x*y == n || math.Pow(x, y) == n) || x < 64 && (math.Pow(2, x) == n || math.Pow(2, x) == n+1) && n > 8
		})
	})
	isCounted := m.from+1 < len(t.Words) && t.Words[m.from+1].IsContent()
	o.Note("one", n == 1)
	o.Note("in-letters", w.Key != "")
	o.Note("counts-things", isCounted && m.quantity.unit == "")
	o.Note("bits", strings.HasPrefix(m.quantity.unit, "bit"))
	o.Note("time", lexicon.Nanoseconds(m.quantity.unit) > 0)
	o.Note("a-width", strings.HasPrefix(m.quantity.unit, "bit") && int(n)%8 == 0 || strings.HasPrefix(m.quantity.unit, "byte") && (n == 1 || n == 2 || n == 4 || n == 8))
	o.Note("in-a-range", m.quantity.slack != 0)
	o.Note("both-hexadecimal", strings.HasPrefix(w.Text, "0x") && strings.HasPrefix(rival.written, "0x"))
	spare := -1.0
	for _, f := range a.facts {
		if f.isUnknown() && !a.isStated(f) {
			spare = max(spare, a.affinity(m, f)-fits)
		}
	}
	o.Measure("unknown-constant-fits", spare+1, 2)
	o.Note("unknown-constant-fits-best", spare >= 0)
	o.Note("rival-tested-alike", rival.site.Kind == outcome.Test && (t.isCondition(m.from) || len(m.clause().bounds(a)) > 0 || t.key(m.from-1) == "exactly") && !rival.site.Looped)
	o.Note("rival-in-loop", rival.site.Looped)
	o.Note("rival-a-default", sentence.HasKey(t.Words, "default", "defaults") && (rival.site.Kind == outcome.Bind || rival.site.Kind == outcome.Write))
	o.Note("rival-small", math.Abs(rival.number) <= 1)
	o.Note("last-of-a-list", slices.ContainsFunc(t.mentions, func(other *mention) bool {
		return other != m && other.kind == Number && other.own != nil && other.own.site != rival.site && other.own.site.Kind == rival.site.Kind && other.clause() != m.clause()
	}))
	o.Note("beside-a-found-number", slices.ContainsFunc(t.mentions, func(other *mention) bool {
		return other != m && other.kind == Number && other.own != nil && overlaps(other.own.site.Site, rival.site.Site)
	}))
	o.Note("many-calls-unfollowed", a.Table.Shallow)
	o.Note("rival-a-code", rival.kind == Constant && rival.hasNumber && rival.isValueOfSite() && !outcome.IsOrdering(rival.site.Op) && math.Abs(rival.number) < 8)
	o.Note("rival-an-index", rival.at > 0 && rival.site.tokens[rival.at-1].text == "[")
	o.Note("compound", m.from+1 < len(t.Words) && t.Words[m.from+1].Token.Pos == w.Token.Pos)
	o.Note("in-a-bound", len(m.clause().bounds(a)) > 0)
	o.Note("rival-is-the-value", rival.isValueOfSite())
	o.Note("next-to-a-limit", isNextToLimit)
	o.Note("follows-from-two", isDerived)
	o.Note("unknown-constant", hasUnknown)
	o.Note("worked-out", isWorkedOut)
	o.Note("large-and-nowhere", n > 4 && !hasUnknown && !isDerived && !isNextToLimit && !isWorkedOut && !a.isBeyond(m.keys()))
	o.Note("like-number-unstated", rival.hasNumber && math.Abs(rival.number) > 1 && !a.isStated(rival))
}

// isWorkedOut reports whether a step of any callee, or any constant's definition, has or comes to a quantity.
func (a *Alignment) isWorkedOut(q quantity) bool {
	has := func(x *outcome.Term) bool {
		return x != nil && x.Has(func(part *outcome.Term) bool {
			n, known := part.Value()
			return known && q.explains(n) || (part.Op == outcome.List || part.Op == outcome.Built) && float64(len(part.Args)) == q.number
		})
	}
	return slices.ContainsFunc(a.Table.Steps, func(s *outcome.Step) bool { return has(s.Value) || has(outcome.Only(s.Right)) })
}
