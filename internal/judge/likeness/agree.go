package likeness

import (
	"math"
	"strings"

	"needlint/internal/judge/lexicon"
	"needlint/internal/source/outcome"
)

// agrees reports whether a fact is what a mention states.
func (m *mention) agrees(f *fact) bool {
	switch {
	case m.option != nil || f.option != nil:
		return m.option == f.option
	case m.roots != nil:
		isInMessage := f.site.Fails() && m.roots.direct(f.site) > 0 && !isStandardError(m.text.Words[m.from:m.to])
		return f.kind == Constant && f.site.Kind != outcome.Test && (m.roots.among(lexicon.Roots(f.name)) > 0 && (!f.isText() || isInMessage) || isInMessage)
	case m.kind == Number:
		return m.isNumber(f) || m.number == 0 && m.isZero(f) || m.isVersion(f)
	case m.kind == Literal && f.kind == Number && m.name == "true":
		return f.isTruth && f.number == 1
	case m.kind == Literal && f.kind == Number:
		return f.number == 0 && (f.isTruth || m.name == "empty" && f.site.Kind == outcome.Test)
	case m.kind == Constant && f.kind == Number:
		return m.hasNumber && m.number == f.number && m.number > 1
	case (m.kind == Literal) != (f.kind == Literal):
		return false
	}
	return f.name == m.name || f.isText() && m.isInText(f.name)
}

// isNumber lets a sign go, since "minus 5" may be `+ -5`. But -1 is a code of its own.
func (m *mention) isNumber(f *fact) bool {
	isOtherCode := math.Abs(m.number) == 1 && f.number == -m.number && m.text.key(m.from-1) != "minus"
	return f.hasNumber && m.quantity.explains(f.number) && !isOtherCode
}

// isZero reports whether a fact is one of the ways in which code has zero without the digit.
func (m *mention) isZero(f *fact) bool {
	switch f.kind {
	case Callee:
		return strings.HasSuffix(strings.ToLower(f.name), "empty")
	case Literal:
		return f.written == "NULL"
	}
	return f.hasNumber && f.number == 1 && outcome.IsOrdering(f.site.Op) && m.text.isCondition(m.from)
}

// isVersion reports whether the code has a number such as 10.4 as two numbers in a row.
func (m *mention) isVersion(f *fact) bool {
	return f.kind == Number && m.number != math.Trunc(m.number) && f.at+2 < len(f.site.tokens) && m.text.Words[m.from].Text == f.written+"."+f.site.tokens[f.at+2].text
}

// isInText reports whether a name is a string in any case, or a part of it that is no chance: a sign or two, or a long word.
func (m *mention) isInText(text string) bool {
	switch {
	case text == "":
		return false
	case len(m.name) <= 2:
		return strings.EqualFold(text, m.name) || strings.Contains(text, m.name) || strings.Contains(m.name, text)
	}
	return strings.EqualFold(text, m.name) || len(m.name) > 5 && strings.Contains(text, m.name)
}
