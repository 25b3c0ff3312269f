package likeness

import (
	"slices"

	"needlint/internal/judge/sentence"
	"needlint/internal/source/outcome"
	"needlint/internal/support/ident"
	"needlint/internal/support/wordset"
)

// effect is what a statement says that the code gives or stores.
type effect struct {
	*sentence.Effect
	*Match
	statement *sentence.Statement
	clause    *clause
	// value holds the words of the value, which stand in the span, and circumstances the other words of the statement.
	value, circumstances cues
	span
	// isUsual is set when it speaks of the calls that no test singles out.
	isUsual bool
}

// readEffect returns nil for what is no plain claim, or was not understood.
func (a *Alignment) readEffect(t *text, s *sentence.Statement, stated *sentence.Effect) *effect {
	if stated.Denied || stated.Maybe || stated.Mentioned || len(stated.Words) == 0 {
		return nil
	}
	e := &effect{Effect: stated, Match: a.Match(stated), statement: s, span: span{t, len(t.Words), 0}}
	last := slices.IndexFunc(t.Words, func(w sentence.Word) bool { return within(w, e.Words[len(e.Words)-1:]) })
	if e.Match == nil || last < 0 {
		return nil
	}
	e.clause = t.clauseAt[last]
	for at, w := range t.Words {
		switch {
		case e.Value != nil && within(w, e.Value.Words):
			e.value, e.from, e.to = e.value.with(cue{echo: t.echoes[at], weight: 1}), min(e.from, at), at+1
		case within(w, s.Words) || t.clauseAt[at] == e.clause.condition:
			e.circumstances = e.circumstances.with(cue{t.echoes[at], 1, !within(w, e.Words) || t.isCondition(at)})
		}
	}
	e.isUsual = e.clause.isOtherwise || s.Condition == nil && e.clause.condition == nil || s.Condition != nil && (s.Condition.Op == sentence.Otherwise || sentence.HasKey(s.Condition.Words, "success"))
	return e
}

// placeOf returns the one of some steps that an effect's circumstances describe best.
func (a *Alignment) placeOf(e *effect, steps []*outcome.Step) (best *site, top float64) {
	top = -3
	for _, step := range steps {
		s := a.bySite[step]
		if s == nil {
			continue
		}
		score := e.circumstances.affinity(s) + a.agreement(e.clause, s) - inHelper(s) + 0.25*e.clause.expected[s.id]
		if e.isUsual && !s.Fails() && s.Test == outcome.True {
			score++
		}
		if score > top {
			best, top = s, score
		}
	}
	return best, top
}

// isExcused reports whether an effect may be true in a way that the steps do not show.
func (a *Alignment) isExcused(e *effect, rival *site) bool {
	isCallees := rival.Value != nil && rival.Value.Op == outcome.Result && !rival.Fails()
	switch {
	case a.Table.Shallow && len(e.Found) == 0, e.Fails && !rival.Fails() && a.mayFailUnseen():
		return true
	case e.Fails && a.Table.Semantics.Exceptions && isCallees, rival.Passed && len(e.Found) > 0:
		// A callee may raise it, and which of its errors is passed on is seldom shown by words.
		return true
	case e.Value == nil:
		return false
	case (e.Value.Op == "true" || e.Value.Op == "false") && rival.Ends() && rival.Value != nil && !rival.Value.Fixed() && rival.Error == nil && !e.isUsual:
		// "Returns true if it is open" is what `return open` does.
		return true
	case e.Value.Op == "null" && rival.Ends() && isCallees:
		// The callee may give it.
		return true
	case e.Value.Op == "null" && rival.Value != nil && a.Table.Entails(rival.When, a.Table.Compare(outcome.Just(rival.Value), "==", outcome.Just(a.Table.Nothing()))):
		return true
	case e.Fails && !rival.Fails() && len(e.Found) == 0 && slices.ContainsFunc(e.Value.Words, func(w sentence.Word) bool { return w.Kind == sentence.Name }):
		// The error may come from other code. The rules that look names up know of those ways.
		return true
	case rival.Value != nil && (rival.Value.Op == outcome.List || rival.Value.Op == outcome.Built && rival.Value.Text == "") &&
		slices.ContainsFunc(e.Value.Words, func(w sentence.Word) bool { return w.Kind == sentence.Name && ident.Capitalised(w.Text) }):
		// A value in braces does not name its type.
		return true
	case slices.ContainsFunc(e.Value.Words, func(w sentence.Word) bool {
		return w.Kind == sentence.Name && rival.From != nil && ident.Last(w.Text) == rival.From.Value.Name()
	}):
		// It is the result of the callee that the words name.
		return true
	case e.Value.Op == "name":
		return e.Fails && a.postings[exactKey(ident.Last(e.Value.Name))] == nil || a.IsBorneOut(e.Value.Words, rival.Step)
	}
	isNone := sentence.HasKey(e.Value.Words, "empty") && a.Table.Semantics.TailValue && rival.Value.Is(outcome.Null)
	return isNone || e.value.direct(rival) >= 1 || a.IsBorneOut(e.Value.Words, rival.Step)
}

// otherEffect objects to an ending or a stored value, where the step that its case describes best has another.
func (a *Alignment) otherEffect(e *effect) *Objection {
	if e == nil {
		return nil
	}
	rival, against := a.placeOf(e, e.Rivals)
	_, found := a.placeOf(e, e.Found)
	perhaps, maybe := a.placeOf(e, e.Perhaps)
	// What may be anything is still unlike words that it has none of.
	isVague := perhaps != nil && maybe > against && e.Value != nil && e.value.direct(perhaps) == 0 && perhaps.Value != nil && perhaps.Value.Op != outcome.Constant
	if isVague {
		rival, against = perhaps, maybe
		_, maybe = a.placeOf(e, slices.DeleteFunc(slices.Clone(e.Perhaps), func(step *outcome.Step) bool { return a.bySite[step] == nil || e.value.direct(a.bySite[step]) == 0 }))
	}
	// Where another step may have the effect, something must tie the case to the rival.
	isUntied := against <= 0 && !isVague && len(e.Found)+len(e.Perhaps) > 0
	if rival == nil || isUntied || against <= max(found, maybe)-0.3 || a.isExcused(e, rival) {
		return nil
	}
	o := &Objection{Kind: Stored, Words: e.Words, Clause: e.statement.Words, Step: rival.Step}
	if rival.Ends() {
		o.Kind = Ending
	}
	isUnstated := slices.ContainsFunc(a.facts, func(f *fact) bool { return f.site == rival && f.isValue() && f.isValueOfSite() && !a.isStated(f) })
	o.Measure("rival-fits", against, 4)
	o.Measure("rival-on-course", e.clause.expected[rival.id]/2, 1.5)
	o.Measure("margin-over-found", against-max(found, -1), 3)
	o.Measure("margin-over-perhaps", against-max(maybe, -1), 3)
	o.Measure("rival-in-case", a.agreement(e.clause, rival), 2)
	o.Measure("rival-with-mates", a.matesFit(e.clause, rival), 1)
	o.Measure("length", float64(len(e.Words))/6, 3)
	o.Note("never-found", len(e.Found) == 0)
	o.Note("not-even-perhaps", len(e.Found)+len(e.Perhaps) == 0)
	o.Note("usual-case", e.isUsual)
	o.Note("gives-nothing", !slices.ContainsFunc(a.Table.Endings, func(s *outcome.Step) bool { return s.Value != nil }))
	o.Note("anothers-step", rival.speaker != nil && rival.speaker.text != e.text)
	o.Note("fails", e.Fails)
	o.Note("fails-for-success", e.Fails && !rival.Fails())
	o.Note("rival-may-be-it", isVague)
	o.Note("rival-passed-on", rival.Passed)
	o.Note("rival-fixed", rival.Value != nil && rival.Value.Fixed())
	o.Note("rival-bare", rival.Value == nil && rival.Error == nil)
	o.Note("rival-a-call", rival.Value != nil && rival.Value.Op == outcome.Result)
	o.Note("rival-unstated", isUnstated)
	o.Note("narrowed", len(e.statement.Context) > 0)
	o.Note("elliptic", e.statement.Elliptic)
	o.Note("demand", e.statement.Demand)
	if o.Note("no-value", e.Value == nil); e.Value != nil {
		a.weighValue(o, e, rival, against, isUnstated)
	}
	return o
}

func (a *Alignment) weighValue(o *Objection, e *effect, rival *site, against float64, isUnstated bool) {
	isLiteral, isWords := slices.Contains([]string{"number", "null", "true", "false", "string"}, e.Value.Op), e.Value.Op == "thing"
	if i := slices.IndexFunc(a.mentions, func(m *mention) bool { return m.text == e.text && m.from >= e.from && m.from < e.to && m.isValue() }); i >= 0 {
		m := a.mentions[i]
		o.Note("value-absent", m.own == nil)
		o.Note("value-in-the-code", m.own != nil && !slices.Contains(e.Found, m.own.site.Step))
		o.Measure("value-fits-its-place", m.owned-against, 2)
	}
	o.Note("value-a-literal", isLiteral)
	o.Note("words-for-a-code", isWords && !e.Fails && e.value.direct(rival) == 0 && len(e.Found)+len(e.Perhaps) == 0 && sentence.HasKey(e.Value.Words, "number", "count", "length", "size", "position", "index", "previous", "new"))
	o.Note("literal-nowhere", isLiteral && !slices.ContainsFunc(a.mentions, func(m *mention) bool { return m.text == e.text && m.from >= e.from && m.from < e.to && m.own != nil }))
	o.Note("value-a-name", e.Value.Op == "name")
	o.Note("value-empty", sentence.HasKey(e.Value.Words, "empty"))
	o.Note("literal-for-input", isLiteral && rival.Value != nil && !rival.Value.Fixed() && rival.Value.Op != outcome.Result)
	o.Note("literal-for-unstated", isLiteral && isUnstated)
	o.Note("literal-never-given", isLiteral && len(e.Found) == 0 && !slices.ContainsFunc(e.Perhaps, func(s *outcome.Step) bool {
		return s.Value == nil || s.Value.Op == outcome.Result || s.Kind == outcome.Call
	}))
	o.Note("name-for-unstated", e.Value.Op == "name" && isUnstated)
	o.Note("words-for-literal", isWords && rival.Value != nil && rival.Value.Literal != nil)
	o.Note("words-for-unstated", isWords && isUnstated && !rival.Fails() && !e.Fails && e.value.direct(rival) == 0)
	o.Note("words-for-a-status", isWords && sentence.HasKey(e.Value.Words, "success", "failure", "error", "status", "whether", "nothing", "no"))
	o.Measure("rival-has-the-words", e.value.direct(rival), 2)
	unheard, _ := novelty(e.text, e.from, e.to)
	o.Measure("value-unheard", unheard, 3)
}

// IsBorneOut reports whether the code has a value that some words state, in a step that is taken whenever another is.
func (a *Alignment) IsBorneOut(words []sentence.Word, with *outcome.Step) bool {
	return slices.ContainsFunc(a.mentions, func(m *mention) bool {
		return m.isValue() && within(m.text.Words[m.from], words) && slices.ContainsFunc(a.facts, func(f *fact) bool {
			isBeside := f.site.Step != with && !f.site.Ends() && f.site.Kind != outcome.Test && f.site.Test == with.Test && with.Test != outcome.True
			return m.agrees(f) && (f.site.isLeftover && m.kind == Constant || isBeside && with.Ends()) || isBeside && f.isUnknown() && m.kind == Number && with.Value == nil
		})
	})
}

var failers = wordset.Of(`throw raise assert require ensure expect precondition abort die fatal argument`)

// mayFailUnseen reports whether the function calls code that was not followed and whose name says that it may fail.
func (a *Alignment) mayFailUnseen() bool {
	return slices.ContainsFunc(a.sites, func(s *site) bool {
		return s.Kind == outcome.Call && s.Open && slices.ContainsFunc(outcome.Words(s.Name), failers.Has)
	})
}
