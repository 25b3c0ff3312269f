package likeness

import (
	"slices"
	"strings"

	"needlint/internal/judge/claim"
	"needlint/internal/judge/sentence"
	"needlint/internal/source/outcome"
	"needlint/internal/support/ident"
	"needlint/internal/support/wordset"
)

// isClaimed reports whether a sentence says that the function itself has what it mentions. Prose also names callers, alternatives and types.
func (a *Alignment) isClaimed(m *mention) bool {
	t := m.text
	w, before := t.Words[m.from], t.Words[m.clause().from:m.from]
	switch {
	case m.kind == variable, a.IsOthers(w), sentence.HasAny(t.Words[:m.from], hedges):
		return false
	case m.kind != Constant && m.kind != Callee, m.isDescribed:
		return true
	case w.Token.Literal != nil && w.Token.Literal.Aside, sentence.HasAny(before, settingAside):
		return false
	case m.kind == Constant:
		return !a.mayHave(m) && !slices.ContainsFunc(a.mentions, func(other *mention) bool {
			return other.text == t && other != m && other.kind != Literal && other.name != "" && !other.isDescribed && other.own == nil && other.kind != Constant
		})
	}
	isMeans := sentence.HasAny(before[max(0, len(before)-3):], instruments) && t.key(m.from-1) != "a" && t.key(m.from-1) != "an" && !sentence.HasKey(before, "called")
	isCalled := t.key(m.to) == "is" && t.key(m.to+1) == "called" && !t.isCondition(m.from)
	return (isMeans || isCalled) && !a.isBeyond(m.keys()) && !a.Reaches(m.name)
}

// mayHave reports whether the code may have a constant in a way that is no fact: in a comment, as a pattern, as its own type or as an error's ancestor.
func (a *Alignment) mayHave(m *mention) bool {
	_, _, found := a.Scope.Find(m.name)
	return found || strings.Contains(m.name, "<") || m.name == ident.Last(a.Table.Symbol.Owner()) || !claim.IsErrorName(m.name) && a.Reaches(m.name) ||
		slices.ContainsFunc(a.Table.Endings, func(s *outcome.Step) bool { return slices.Contains(s.Kinds, m.name) })
}

var settingAside = wordset.Of(`not never without unlike instead rather same prevents`)

// hedges make the rest of a sentence advice, or what may be.
var hedges = wordset.Of(`can may might could should like example such equivalent similar identical see note use used needs expects requires since`)

var instruments = wordset.Of(`with via through by using from to calling call calls of`)

func (a *Alignment) weighName(o *Objection, m *mention, rival *fact) {
	t := m.text
	o.Note("described", m.isDescribed)
	o.Note("described-error", m.roots != nil)
	o.Note("words-heard-elsewhere", len(m.roots) > 0)
	o.Note("rival-generic", len(a.distinctive(rival)) == 0 || rival.name == "Errorf" || rival.name == "New")
	o.Note("rival-is-the-value", rival.isValueOfSite())
	o.Note("rival-ends", rival.site.Ends())
	o.Note("rival-in-test", rival.site.Kind == outcome.Test)
	o.Note("said-of-an-ending", m.clause().has(endingWords) && !t.isCondition(m.from))
	if m.kind == Literal {
		o.Note("empty", m.name == "empty")
		return
	}
	o.Note("an-error", claim.IsErrorName(m.name))
	o.Note("a-means", instruments.Has(t.key(m.from-1)) || t.key(m.from-1) == "the" && instruments.Has(t.key(m.from-2)))
	o.Note("a-sort-of", t.key(m.from-1) == "a" || t.key(m.from-1) == "an")
	o.Note("in-backticks", t.Words[m.from].Token.Literal != nil)
}

// named returns what a name is in the code, or else by its spelling.
func (a *Alignment) named(w sentence.Word) item {
	name := ident.Last(w.Text)
	for _, f := range a.facts {
		if f.name != "" && f.kind != Literal && exactKey(f.name) == exactKey(name) && (f.name == name || w.Kind == sentence.Plain) {
			return f.item
		}
	}
	switch x := a.Table.Named(w.Text); {
	case x != nil && x.Op == outcome.Constant && !w.Token.Called && (x.Literal != nil || isConstantName(name) && a.Table.Semantics.Null != "nil"):
		n, known := x.Value()
		return item{kind: Constant, name: name, number: n, hasNumber: known}
	case isConstantName(name) && !w.Token.Called && (a.Table.Semantics.Null != "nil" || strings.HasPrefix(strings.ToLower(name), "err")):
		return item{kind: Constant, name: name}
	case slices.ContainsFunc(a.Table.Inputs, func(in outcome.Input) bool { return in.Term.Text == name }):
		return item{kind: variable, name: name}
	}
	return item{kind: Callee, name: name}
}
