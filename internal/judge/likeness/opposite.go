package likeness

import (
	"slices"

	"needlint/internal/judge/sentence"
	"needlint/internal/source/outcome"
	"needlint/internal/support/wordset"
)

// omissions say that something is not done, without a "not".
var omissions = wordset.Of(`skipped skips skip ignored ignores ignore dropped drops instead replaced no nothing until before after rather than`)

// opposite objects to a value or a callee that the code has only where the sentence's case does not hold.
func (a *Alignment) opposite(m *mention) *Objection {
	t, c := m.text, m.clause()
	if m.own == nil || !m.isValue() && m.kind != Callee || t.isCondition(m.from) || c.denies() || c.has(omissions) || a.IsOthers(t.Words[m.from]) {
		return nil
	}
	var stated Case
	if c.statement != nil && c.statement.Condition != nil {
		stated = a.Case(c.statement)
	}
	// In "does a, or b if c" the case is that of b alone.
	isApart := c.condition == nil && !slices.ContainsFunc(t.Words[c.from:c.to], func(w sentence.Word) bool { return c.statement != nil && isStated(c.statement.Condition, w) })
	if isApart || m.own.site.Kind == outcome.Test || slices.ContainsFunc(a.facts, func(f *fact) bool {
		return m.agrees(f) && f.site.Kind != outcome.Test && (a.caseFit(c, f.site)+a.senseFit(c, f.site) >= 0 || stated.Named && a.caseFit(c, f.site) >= 0)
	}) {
		return nil
	}
	own := m.own.site
	o := &Objection{Kind: Opposite, Words: t.Words[m.from:m.to], Clause: t.Words, Step: own.Step}
	o.ByNames = stated.Named && stated.Whole && t.Words[m.from].Kind == sentence.Name && len(t.clauses) <= 2 && !c.statement.Only
	o.Note("case-whole", stated.Whole)
	o.Note("case-named", stated.Named)
	o.Measure("by-grammar", -a.caseFit(c, own), 1)
	o.Measure("by-words", -a.senseFit(c, own), 1)
	o.Note("described", m.isDescribed)
	o.Note("in-loop", own.Looped)
	if rival, fits := a.rivalOf(m); rival != nil && rival.site.Kind == own.Kind && a.agreement(c, rival.site) > 0 {
		o.Note("rival-in-case", true)
		o.Note("rival-in-the-sentence", rival.owner != nil && rival.owner.text == t)
		o.Measure("margin", fits-m.owned, 3)
	}
	return o
}
