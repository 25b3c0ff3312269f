package likeness

import (
	"slices"
	"strings"

	"needlint/internal/judge/lexicon"
	"needlint/internal/judge/sentence"
	"needlint/internal/source/outcome"
	"needlint/internal/support/wordset"
)

// precedence returns how tightly an operator binds, or 0 for a sign that is part of an operand.
func precedence(sign string) int {
	switch sign {
	case ".", "->", "::", "!", "~", "#":
		return 0
	case "*", "/", "//", "%", "**":
		return 5
	case "+", "-":
		return 4
	case "<<", ">>", ">>>":
		return 3
	case "&", "|", "^":
		return 2
	}
	return 1
}

// operand returns the keys of what stands on one side of an operator, as far as it binds more tightly.
func (a *Alignment) operand(f *fact, direction int) (keys []string) {
	const reach = 14
	all, depth, own := f.site.tokens, 0, precedence(f.written)
	switch isCall := all[f.at].kind == nameToken; {
	case isCall && direction < 0:
		return slices.Clip(f.neighbours(direction))
	case isCall:
		// All the arguments of a call such as `add` are its second operand.
		own = 1
	case (f.written == "++" || f.written == "--") && direction > 0:
		keys = append(keys, numberKey(1))
	}
	for at := f.at + direction; at >= 0 && at < len(all) && (at-f.at)*direction < reach; at += direction {
		switch t := all[at]; {
		case t.kind == numberToken:
			keys = append(keys, numberKey(t.number))
		case t.kind != signToken:
			keys = append(append(keys, exactKey(t.text)), lexicon.Roots(t.text)...)
			keys = append(keys, a.keysBehind(t.text, f.site)...)
		case t.text == "(" || t.text == "[":
			depth += direction
		case t.text == ")" || t.text == "]":
			depth -= direction
		case depth == 0 && precedence(t.text) > 0 && (precedence(t.text) < own || precedence(t.text) == 1 || precedence(t.text) == own && direction > 0):
			return keys
		}
		if depth < 0 {
			break
		}
	}
	return keys
}

// keysBehind returns the keys of the value that a local or a constant has at a site.
func (a *Alignment) keysBehind(name string, at *site) (keys []string) {
	var value *outcome.Term
	for _, s := range a.sites {
		if s.Kind == outcome.Bind && s.Name == name && s.In == at.In && s.Order < at.Order && !overlaps(s.Site, at.Site) && s.Value != nil && !isNothing(s.Value) {
			value = s.Value
		}
	}
	if value == nil {
		value = constantsOf(at.Step)[name]
	}
	keysOf(value, func(key string) { keys = append(keys, key) })
	return keys
}

// operandFits says how well the words on each side of a stated operator fit the operands of one in the code, as they stand and crossed.
func (a *Alignment) operandFits(m *mention, f *fact) (straight, crossed [2]float64) {
	if f.operands[0] == nil {
		f.operands = [2][]string{append(a.operand(f, -1), ""), a.operand(f, 1)}
	}
	fit := func(said cues, side int) float64 { return min(2, said.among(f.operands[side])) }
	return [2]float64{fit(m.before, 0), fit(m.after, 1)}, [2]float64{fit(m.before, 1), fit(m.after, 0)}
}

// operandFit returns the fit of the weaker and of the stronger operand, whichever way round they fit best.
func (a *Alignment) operandFit(m *mention, f *fact) (weaker, stronger float64) {
	fits, crossed := a.operandFits(m, f)
	if worth := func(x [2]float64) float64 { return x[0] + x[1] + min(x[0], x[1]) }; worth(crossed) > worth(fits) {
		fits = crossed
	}
	return min(fits[0], fits[1]), max(fits[0], fits[1])
}

// factors holds the numbers that some words for an operator imply.
var factors = map[string]float64{
	"twice": 2, "doubled": 2, "doubles": 2, "half": 2, "halved": 2, "halves": 2, "quarter": 4, "triples": 3, "tripled": 3, "quadrupled": 4, "quadruples": 4,
}

// gatherOperands takes the words up to the next operator on each side.
func (m *mention) gatherOperands(others []*mention) {
	const reach = 7
	t, c := m.text, m.clause()
	from, to := max(c.from, m.from-reach), min(c.to, m.to+reach)
	if from == m.from-1 && t.key(from) == "," && c.previous != nil || from == m.from && c.previous != nil {
		from = max(c.previous.from, m.from-reach)
	}
	for _, other := range others {
		if other.kind == Operator && other.from > m.from {
			to = min(to, other.from)
		}
	}
	m.before, m.after = t.cuesOf(from, m.from, 1, nil), t.cuesOf(m.to, max(to, m.to), 1, nil)
	if m.factor = factors[t.key(m.from)]; m.factor != 0 {
		m.before = t.cuesOf(m.to, max(to, m.to), 1, m.before)
		m.after = cues{{echo: &echo{keys: map[string]float64{numberKey(m.factor): 1}}, weight: 1}}
		return
	}
	for at := m.to; at < min(len(t.Words), m.to+2); at++ {
		if w := t.Words[at]; w.Kind == sentence.Number && !t.isFigurative(at) && (at == m.to || t.key(m.to) == "by") {
			m.factor = w.Number
		}
	}
	if m.from > 0 && t.Words[m.from-1].Kind == sentence.Number && t.Words[m.from].Kind == sentence.Sign {
		// The code may have what two numbers come to.
		m.factor = 0
	}
	if t.key(m.from) == "times" && m.from > 0 && t.Words[m.from-1].Kind == sentence.Number && t.key(m.from-2) != "ln" && m.factor == 0 && len(m.after) > 0 {
		m.factor = t.Words[m.from-1].Number
	}
}

func (a *Alignment) weighOperator(o *Objection, m *mention, rival *fact) {
	weaker, _ := a.operandFit(m, rival)
	o.Measure("weaker-operand-fits", weaker, 2)
	pair := m.option.code[0] + rival.option.code[0]
	o.Note("kin", m.option.isKin(rival.option))
	o.Note("inverse", slices.Contains([]string{"+-", "-+", "*/", "/*", "<<>>", ">><<", "&|", "|&", "/<<", "*>>"}, pair))
	o.Note("rival-a-call", rival.site.tokens != nil && rival.site.tokens[rival.at].kind == nameToken)
	o.Note("in-a-formula", slices.ContainsFunc(m.text.Formulas, func(p *sentence.Phrase) bool { return within(m.text.Words[m.from], p.Words) }))
	o.Note("everyday-word", everyday.Has(m.text.key(m.from)))
	o.Note("rival-in-the-sentence", slices.ContainsFunc(a.mentions, func(other *mention) bool { return other.text == m.text && other.option == rival.option }))
}

// everyday holds the words for operators that mostly mean something else.
var everyday = wordset.Of(`add adds added adding grows advances advanced times half`)

// isFactor is false where "half" or "twice" is one of two parts or a count of times, and scales nothing.
func (t *text) isFactor(at int) bool {
	if key := t.key(at); key == "halves" || key == "triples" || key == "doubles" {
		// "The two halves of it" are things.
		return t.key(at+1) != "of" && t.key(at+1) != "are"
	} else if key != "half" && key != "twice" {
		return true
	}
	before, next := t.key(at-1), t.key(at+1)
	hasOperand := at+1 < len(t.Words) && (t.Words[at+1].Kind == sentence.Name || definite.Has(next) || slices.Contains([]string{"of", "that", "as", "a"}, next))
	followsVerb := beforeValue.Has(before) || strings.HasSuffix(before, "s")
	isPart := at > 0 && (t.Words[at-1].IsContent() || before == "each" || before == "the" || before == "first")
	return hasOperand && (followsVerb || !isPart)
}

// isSign reports whether "minus" or "plus" is a sign, and no operator.
func (t *text) isSign(at int) bool {
	if t.key(at) != "minus" && t.key(at) != "plus" {
		return false
	}
	before := t.key(at - 1)
	hasOperand := at > 0 && (t.Words[at-1].Kind != sentence.Plain || t.Words[at-1].IsContent() || before == "it" || before == "that")
	return !hasOperand || endingWords.Has(before) || t.key(at+1) == "sign"
}
