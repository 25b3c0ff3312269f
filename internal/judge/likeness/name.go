package likeness

import (
	"slices"
	"strings"

	"needlint/internal/judge/claim"
	"needlint/internal/judge/lexicon"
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
	case m.kind == variable, m.kind == Constant && !m.isDescribed && (a.isAncestor(m) || a.namesOtherCode(m)):
		return false
	case m.kind == Number && t.mentions[0].from == 0 && t.mentions[0].kind == Callee && t.mentions[0].own == nil:
		// Other code is the sentence's subject.
		return false
	case m.isRaised():
		return true
	case a.IsOthers(w), sentence.HasAny(before, hedges):
		return false
	case m.kind != Constant && m.kind != Callee, m.isDescribed:
		return true
	case sentence.HasAny(before, needs) && !sentence.HasKey(t.Words, "shall"), w.Token.Literal != nil && w.Token.Literal.Aside,
		sentence.HasAny(before[max(0, len(before)-4):], settingAside), strings.ContainsAny(m.name, "[{"):
		return false
	case m.kind == Constant:
		return !a.mayHave(m)
	}
	return m.isMeans() && m.clause().opener != "when" && !m.clause().denies() && !a.isBeyond(m.keys()) && !a.namesOtherCode(m)
}

// isAncestor reports whether a name is a class from which one of the function's errors derives.
func (a *Alignment) isAncestor(m *mention) bool {
	return slices.ContainsFunc(a.Table.Endings, func(s *outcome.Step) bool { return slices.Contains(s.Kinds, m.name) })
}

// namesOtherCode reports whether a mention's sentence has another name that the function lacks, and so may be about that.
func (a *Alignment) namesOtherCode(m *mention) bool {
	return slices.ContainsFunc(m.text.mentions, func(other *mention) bool { return other != m && other.kind == Callee && other.own == nil })
}

// tellsOfADeed reports whether a means belongs to the clause's own verb, and not to a thing, as it does in "a vault made with `open`".
func (m *mention) tellsOfADeed() bool {
	t, before := m.text, m.text.Words[m.clause().from:m.from]
	switch word := t.key(m.from - 1); {
	case word == "of":
		return t.key(m.from-2) == "that" || t.key(m.from-2) == "result"
	case word == "to":
		return slices.Contains([]string{"call", "delegated", "delegates", "handed", "passed", "left"}, t.key(m.from-2))
	case !instruments.Has(word) && (word != "the" || !instruments.Has(t.key(m.from-2))):
		return t.key(m.to+1) == "called"
	}
	isAttached := len(before) > 2 && (strings.HasSuffix(t.key(m.from-2), "ed") || t.key(m.from-2) == "made") && t.Words[m.from-3].IsContent() && !strings.HasSuffix(t.key(m.from-3), "ly")
	// In "Reading it with `take` fails", the deed is the caller's.
	return !isAttached && (m.clause().from > 0 || !strings.HasSuffix(t.key(0), "ing"))
}

var raisings = wordset.Of(`throw throws raise raises return returns give gives cause causes gets yield yields`)

// isRaised reports whether a name is what the sentence's own verb throws or gives, as in "a key that is not there throws X".
func (m *mention) isRaised() bool {
	t, at := m.text, m.from-1
	if key := t.key(at); key == "a" || key == "an" {
		at--
	}
	if t.key(at) == "with" && slices.Contains([]string{"fail", "fails", "refused", "rejected"}, t.key(at-1)) {
		at--
	} else if !raisings.Has(t.key(at)) {
		return false
	}
	isForeign := sentence.HasKey(t.Words[max(0, at-1):at], "that", "which", "not", "never", "to") || sentence.HasKey(t.Words[max(0, at-2):at], "may", "can", "could", "might") || t.Words[m.from].Token.Actor != "" && at < 3 ||
		at > 1 && t.Words[at-2].Kind == sentence.Name && sentence.HasKey(t.Words[at-1:at], "constructor", "method", "function")
	return m.kind == Constant && at > 0 && !isForeign && !conditionals.Has(m.clause().opener) && !sentence.HasKey(t.Words[:at], "callers", "later", "afterwards", "further", "subsequent", "next")
}

// isMeans reports whether a name is what something is done with, or what is called.
func (m *mention) isMeans() bool {
	t, before := m.text, m.text.Words[m.clause().from:m.from]
	isMeans := sentence.HasAny(before[max(0, len(before)-3):], instruments) && t.key(m.from-1) != "a" && t.key(m.from-1) != "an" && !sentence.HasKey(before, "called")
	return isMeans || t.key(m.to) == "is" && t.key(m.to+1) == "called" && !t.isCondition(m.from)
}

// mayHave reports whether the code may have a constant in a way that is no fact: in a comment, as a pattern or as its own type.
func (a *Alignment) mayHave(m *mention) bool {
	_, _, found := a.Scope.Find(m.name)
	return found || strings.Contains(m.name, "<") || m.name == ident.Last(a.Table.Symbol.Owner()) || !claim.IsErrorName(m.name) && a.Reaches(m.name)
}

var settingAside = wordset.Of(`not never without unlike instead rather same prevents`)

// hedges make the rest of a sentence advice, or what may be.
var hedges = wordset.Of(`can may might could should like example such equivalent similar identical see note since`)

// needs make the names after them what the reader or the caller has to use.
var needs = wordset.Of(`use used needs expects requires`)

var instruments = wordset.Of(`with via through by using from to calling call calls of`)

// isGeneric reports whether a name says only that something is an error.
func (a *Alignment) isGeneric(f *fact) bool {
	return len(a.distinctive(f)) == 0 || f.name == "Errorf" || f.name == "New"
}

func (a *Alignment) weighName(o *Objection, m *mention, rival *fact) {
	t := m.text
	o.Note("described", m.isDescribed)
	o.Note("described-error", m.roots != nil)
	o.Note("words-heard-elsewhere", len(m.roots) > 0)
	o.Note("rival-generic", a.isGeneric(rival))
	o.Note("rival-is-the-value", rival.isValueOfSite())
	o.Note("rival-ends", rival.site.Ends())
	o.Note("rival-in-test", rival.site.Kind == outcome.Test)
	o.Note("said-of-an-ending", m.clause().has(endingWords) && !t.isCondition(m.from))
	if m.kind == Literal {
		o.Note("empty", m.name == "empty")
		return
	}
	if m.own == nil && !m.isDescribed {
		_, _, found := a.Scope.Find(m.name)
		o.Note("in-the-text", found)
		o.Note("may-have", a.mayHave(m))
		o.Note("reached", a.Reaches(m.name))
		o.Note("is-the-function", m.name == a.Table.Symbol.Short())
	}
	o.Note("raised", m.isRaised())
	o.Note("a-standard-error", m.roots != nil && isStandardError(t.Words[m.from:m.to]))
	o.Note("rival-a-standard-error", standardErrors.Has(strings.ToLower(strings.TrimSuffix(strings.TrimSuffix(rival.name, "Error"), "Exception"))))
	o.Note("by-means", m.isMeans())
	o.Note("rival-has-the-words", m.cues.among(lexicon.Roots(rival.name)) > 0)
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
	case claim.IsErrorName(name) && ident.Capitalised(name), isConstantName(name) && !w.Token.Called && (a.Table.Semantics.Null != "nil" || strings.HasPrefix(strings.ToLower(name), "err")):
		return item{kind: Constant, name: name}
	case slices.ContainsFunc(a.Table.Inputs, func(in outcome.Input) bool { return in.Term.Text == name }):
		return item{kind: variable, name: name}
	}
	return item{kind: Callee, name: name}
}
