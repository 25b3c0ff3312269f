package likeness

import (
	"math"
	"slices"
	"strings"

	"needlint/internal/judge/claim"
	"needlint/internal/judge/lexicon"
	"needlint/internal/judge/sentence"
	"needlint/internal/source/outcome"
	"needlint/internal/support/ident"
)

// resemblance says how easily a fact is misstated as a mention, from 0 to about 2.
func (m *mention) resemblance(f *fact) float64 {
	switch {
	case m.option != nil:
		return 1
	case m.kind == Number && f.hasNumber:
		return 0.5 + 1.5/(1+math.Abs(math.Log((math.Abs(m.number)+1)/(math.Abs(f.number)+1))))
	case m.kind != f.kind:
		return 0
	case m.kind == Literal:
		return map[bool]float64{true: 1.5, false: 0.8}[(m.name == "true" || m.name == "false") == (f.name == "true" || f.name == "false")]
	}
	mine, theirs := lexicon.Roots(m.name), lexicon.Roots(f.name)
	shared := 0.0
	for _, root := range mine {
		if slices.Contains(theirs, root) {
			shared++
		}
	}
	isAlike := claim.IsErrorName(m.name) && (claim.IsErrorName(f.name) || f.site.Error != nil)
	return 0.3 + 2*shared/float64(max(1, len(mine), len(theirs))) + map[bool]float64{true: 0.5}[isAlike]
}

// mayMean reports whether a fact is close enough in kind to be misstated as a mention.
func (m *mention) mayMean(f *fact) bool {
	isWhole := f.site.Kind != outcome.Test && f.site.Kind != outcome.Call && f.isValue() && f.isValueOfSite()
	switch {
	case m.kind == Number && strings.HasPrefix(f.written, "0x") && sentence.HasKey(m.text.Words[m.to:min(m.to+2, len(m.text.Words))], "digits", "characters", "times"):
		// A count is not written as a mask.
		return false
	case f.isDerived, m.kind == Number && f.kind == Number && f.number == 0 && m.number > 1 && lexicon.Nanoseconds(m.quantity.unit) > 0:
		return false
	case m.roots != nil || claim.IsErrorName(m.name) || m.isRaised() && f.site.Fails():
		return f.kind == Constant && !f.isText() && (f.site.Fails() && slices.Contains(f.site.Kinds, f.name) || claim.IsErrorName(f.name) || isWhole)
	case m.kind == Callee:
		return !strings.ContainsFunc(m.name, ident.Separates) && f.kind == Callee && f.site.In == nil
	case m.kind == Number && m.isExample() && (outcome.IsOrdering(f.site.Op) || f.number == 0), m.kind != Number && m.isValue() && (f.site.Kind == outcome.Raise || m.text.isCondition(m.from) && f.isText()):
		return false
	case m.kind == Number:
		return f.hasNumber || isWhole && f.kind == Literal
	case m.kind == Constant && m.text.Words[m.from].Kind == sentence.Quoted:
		return f.kind == Constant && f.isText() || isWhole
	case m.kind == Constant || m.kind == Literal:
		return f.kind == m.kind || isWhole || m.hasNumber && f.hasNumber
	}
	return m.competes(f.item)
}

// rivalOf returns the fact that a mention is most likely written in error for, with its affinity.
func (a *Alignment) rivalOf(m *mention) (rival *fact, fits float64) {
	top := 0.0
	for _, f := range a.facts {
		if !m.mayMean(f) || m.agrees(f) {
			continue
		}
		here := a.affinity(m, f)
		score := here + m.resemblance(f)
		if f.owner != nil {
			// What another mention fits better is that one's.
			score -= 0.5 + max(0, min(2, f.owned-here+0.5))
		}
		if rival == nil || score > top {
			rival, top, fits = f, score, here
		}
	}
	return rival, fits
}

// isLinked reports whether anything but its kind ties a mention to a rival.
func (a *Alignment) isLinked(m *mention, rival *fact, fits float64) bool {
	if m.kind != Constant {
		return fits > 0 && m.kind != Callee || m.kind == Callee && (m.tellsOfADeed() || fits > 0 && (m.resemblance(rival) > 0.3 || m.cues.among(lexicon.Roots(rival.name)) > 0))
	}
	if m.roots == nil && claim.IsErrorName(m.name) && a.isGeneric(rival) && slices.ContainsFunc(a.Table.Endings, func(s *outcome.Step) bool { return s.Passed }) {
		// The error may be one that is passed on.
		return false
	}
	isEnding := (m.clause().has(endingWords) || m.roots != nil || m.isRaised()) && (rival.site.Ends() || claim.IsErrorName(rival.name))
	return isEnding || fits >= 1 && (m.resemblance(rival) > 0.3 || rival.isValueOfSite() || rival.isText() && m.text.Words[m.from].Kind == sentence.Quoted)
}

// substitute objects to a mention where the place that its words describe has another item of its kind.
func (a *Alignment) substitute(m *mention) *Objection {
	if m.own != nil && m.option == nil || !a.isClaimed(m) {
		return nil
	}
	rival, fits := a.rivalOf(m)
	if rival == nil || !a.isLinked(m, rival, fits) || m.own != nil && fits <= m.owned-0.3 || a.isBoundOfCode(m) {
		return nil
	}
	t, c := m.text, m.clause()
	o := &Objection{Kind: m.kind, Words: t.Words[m.from:m.to], Clause: t.Words, Step: rival.site.Step, Has: rival.written}
	if rival.kind != Number && rival.name != "empty" {
		o.Has = "`" + o.Has + "`"
	}
	if rival.kind == Constant && rival.hasNumber && m.kind == Number {
		o.Has += " (" + outcome.Spell(rival.number) + ")"
	}
	isUnstated := !a.isStated(rival)
	o.Measure("rival-fits", fits, 4)
	o.Measure("rival-on-course", c.expected[rival.site.id]/2, 1.5)
	_, best := likeliest(a.sites, m.cues.affinity)
	o.Measure("better-place", best-m.cues.affinity(rival.site), 2)
	o.Note("no-word-fits", m.cues.affinity(rival.site) < 0.5)
	o.Measure("resembles", m.resemblance(rival), 2)
	o.Note("rival-unstated", isUnstated)
	o.Measure("rival-with-mates", a.matesFit(c, rival.site), 1)
	o.Note("rival-in-role", m.playsRole(rival))
	o.Note("rival-in-helper", rival.site.In != nil)
	o.Measure("rival-in-case", a.agreement(c, rival.site), 2)
	o.Measure("rival-beside", m.before.among(rival.neighbours(-1))+m.after.among(rival.neighbours(1)), 2)
	o.Note("states-a-case", t.isCondition(m.from))
	if m.own == nil {
		absent := 0.0
		for _, other := range a.mentions {
			if other != m && other.own == nil && other.kind == m.kind {
				absent++
			}
		}
		o.Measure("others-absent", absent, 2)
		o.Note("in-scope", a.isBeyond(m.keys()))
	} else {
		o.Kind = Misapplied
		o.Note("stated-twice", slices.ContainsFunc(a.mentions, func(other *mention) bool { return other != m && other.own != nil && other.own.isAt(m.own) }))
		o.Measure("own-fits", m.cues.affinity(m.own.site), 3)
		o.Measure("margin", fits-m.owned, 3)
		o.Measure("own-on-course", c.expected[m.own.site.id]/2, 1.5)
		o.Measure("own-in-case", a.agreement(c, m.own.site), 2)
		o.Note("own-in-helper", m.own.site.In != nil)
		o.Note("own-is-anothers", m.own.owner != m && m.own.owner.item == m.item)
		o.Note("own-beside-rival", overlaps(m.own.site.Site, rival.site.Site))
		o.Note("own-in-rivals-branch", m.own.site.When == rival.site.When)
	}
	if rival.owner != nil {
		o.Note("rival-owned", true)
		o.Measure("owner-fits-better", rival.owned-fits, 2)
	}
	unheard, _ := novelty(t, c.from, c.to)
	o.Measure("unheard", unheard, 4)
	switch m.kind {
	case Number:
		a.weighNumber(o, m, rival)
	case Operator:
		a.weighOperator(o, m, rival)
	case Choice:
		a.weighChoice(o, m, rival)
	default:
		a.weighName(o, m, rival)
	}
	return o
}

func (m *mention) keys() map[string]float64 {
	keys := map[string]float64{exactKey(m.name): 1}
	if m.kind == Number {
		keys[exactKey(outcome.Spell(math.Abs(m.number)))], keys[exactKey(m.text.Words[m.from].Text)] = 1, 1
	} else if m.option != nil {
		for _, word := range m.option.code {
			keys[lexicon.Root(word)] = 1
		}
	}
	return keys
}
