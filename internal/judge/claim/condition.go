package claim

import (
	"strings"

	"needlint/code"
)

// Condition is the claim that something happens when a field has some value.
type Condition struct {
	// Field is what is tested, and Operand the words for the value.
	Field, Operand Token
	// Op is one of ==, !=, <, <=, > and >=, with "unless" worked in.
	Op    string
	Value code.Value
	// Measured is set when the claim is about the field's length or size.
	Measured bool
	// OfType is set when the claim is about the field's type, as `typeof` gives it.
	OfType bool
	// Unit is set when the number has a unit, which the code may not share.
	Unit bool
	// Loose is set when the value is a plain word, which may just describe it.
	Loose bool
	// Partial is set when the condition is one of several that must all hold.
	Partial bool
	// Implied is set when the words leave the field or the test to be inferred: "if it exceeds 9", "must be below 9".
	Implied bool
	Effect  Effect
	// Mentions holds the code names in the words for the effect.
	Mentions []string
}

// Effect is what a sentence says happens under a condition, as far as that can
// be looked for in code.
type Effect struct {
	// Error is the error that is raised; Fails is set for any error.
	Error string
	Fails bool
	// Result is the value that is returned, and Call the function that is called.
	Result code.Value
	Call   string
	// Default is the name that the code falls back to.
	Default string
	// Absent is set when the sentence says that something does not happen, and
	// Idle when it says that nothing does.
	Absent, Idle bool
}

// Formal reports whether the claim is written as code is, not as passing prose.
func (c Condition) Formal() bool {
	return !c.Loose && !c.Implied && (c.Field.Literal != nil || IsCodeLike(c.Field.Text) || c.Value.Kind == code.String)
}

var (
	conditionOpeners = words(`when if whenever unless while once where provided`)
	fieldNouns       = words(`field flag parameter argument value attribute option property setting variable member key`)
	articles         = words(`the a an`)
	measures         = words(`length size number count len`)
	linkingVerbs     = words(`is are was becomes be gets has been goes falls drops rises would does do strictly exactly already still either`)
)

// comparisons holds the ways to say each operator, longer ones first.
var comparisons = []struct{ words, op string }{
	{"==", "=="}, {"===", "=="}, {"=", "=="}, {"!=", "!="}, {"!==", "!="}, {"≠", "!="},
	{"<=", "<="}, {"≤", "<="}, {">=", ">="}, {"≥", ">="}, {"<", "<"}, {">", ">"},
	{"at least", ">="}, {"at most", "<="}, {"at or above", ">="}, {"at or below", "<="},
	{"greater than", ">"}, {"more than", ">"}, {"larger than", ">"}, {"higher than", ">"}, {"bigger than", ">"}, {"longer than", ">"},
	{"less than", "<"}, {"fewer than", "<"}, {"smaller than", "<"}, {"lower than", "<"}, {"shorter than", "<"},
	{"exceeds", ">"}, {"exceed", ">"}, {"above", ">"}, {"over", ">"}, {"below", "<"}, {"under", "<"},
	{"equal to", "=="}, {"equals", "=="}, {"equal", "=="}, {"set to", "=="},
	{"differs from", "!="}, {"different from", "!="}, {"other than", "!="}, {"anything other than", "!="}, {"anything but", "!="},
}

func (s *sentence) phrase(i int, phrase string) (end int, found bool) {
	for word := range strings.SplitSeq(phrase, " ") {
		if s.key(i) != word {
			return i, false
		}
		i++
	}
	return i, true
}

// operator reads "is not", "exceeds" or ">=" at i.
func (s *sentence) operator(i int) (op string, end int) {
	negated := false
	for ; ; i++ {
		word := s.key(i)
		if t := s.token(i); t.Literal != nil && t.Literal == s.token(i-1).Literal && t.Kind == Word {
			word = t.Text
		}
		if word == "not" || word == "no" || word == "neither" || strings.HasSuffix(word, "n't") {
			negated = !negated
		} else if !linkingVerbs.Has(word) {
			break
		}
		if strings.HasPrefix(word, "is") || word == "are" || word == "was" || word == "becomes" {
			op = "=="
		}
	}
	for _, c := range comparisons {
		if next, found := s.phrase(i, c.words); found {
			op, i = c.op, next
			break
		}
	}
	if next, found := s.phrase(i, "or equal to"); found && len(op) == 1 {
		op, i = op+"=", next
	}
	if negated {
		op = code.Negate(op)
	}
	return op, i
}

var numberWords = map[string]string{
	"zero": "0", "one": "1", "two": "2", "three": "3", "four": "4", "five": "5", "six": "6", "seven": "7", "eight": "8", "nine": "9", "ten": "10",
}

// value reads a literal or a name at i.
func (s *sentence) value(i int) (v code.Value, loose bool) {
	t := s.token(i)
	switch word := strings.ToLower(t.Text); {
	case t.Kind == Quoted:
		return code.Value{Kind: code.String, Text: t.Text}, false
	case t.Kind == Number && strings.HasSuffix(word, "xx"):
		return v, false
	case t.Kind == Number:
		digits := t.Text
		if !strings.HasPrefix(word, "0x") {
			digits = strings.TrimRightFunc(digits, func(r rune) bool { return r > '9' })
		}
		return code.Value{Kind: code.Number, Text: code.Numeral(digits)}, false
	case t.Kind != Word:
		return v, false
	case word == "true" || word == "false":
		return code.Value{Kind: code.Keyword, Text: word}, false
	case keywords.Has(word):
		return code.Value{Kind: code.Keyword, Text: "null"}, false
	case numberWords[t.key] != "" && s.key(i+1) != "of":
		return code.Value{Kind: code.Number, Text: numberWords[t.key]}, false
	}
	return code.Value{Kind: code.Named, Text: t.Name()}, t.Literal == nil && !IsCodeLike(t.Text) && !t.isQualified() && !t.isShouted()
}

var (
	givenWords   = words(`set given provided supplied present enabled specified`)
	missingWords = words(`unset missing omitted absent`)
)

// state reads "empty", "given" and "missing". They stay loose, since code has
// many ways to test them.
func (s *sentence) state(c *Condition, i int) {
	switch word := s.key(i); {
	case IsOrdering(c.Op):
	case word == "empty":
		c.Value, c.Measured = code.Value{Kind: code.Number, Text: "0"}, true
	case givenWords.Has(word):
		c.Value, c.Op = code.Value{Kind: code.Keyword, Text: "null"}, code.Negate(c.Op)
	case missingWords.Has(word):
		c.Value = code.Value{Kind: code.Keyword, Text: "null"}
	}
}

// IsOrdering reports whether a comparison operator tells more from less.
func IsOrdering(op string) bool { return op != "==" && op != "!=" }

func (s *sentence) readConditions() {
	previousEnd := 0
	for opener := 0; opener < len(s.tokens); opener++ {
		if s.is(opener, "must", "shall") && s.token(opener-1).isName() {
			s.readLimit(opener)
		}
		if !conditionOpeners.Has(s.key(opener)) || s.key(opener-1) == "even" {
			continue
		}
		first, end := len(s.Conditions), opener+1
		partial := false
		for i := end; i < len(s.tokens) && !s.endsCondition(i); i++ {
			partial = partial || s.is(i, "and", "but") && !s.startsEffect(i+1)
			if next := s.comparison(i); next > i {
				end, i = next, next-1
			}
		}
		effect, mentions := s.effectOf(opener, previousEnd, end)
		inverted := s.key(opener) == "unless" || s.key(opener-1) == "except"
		for i := first; i < len(s.Conditions); i++ {
			c := &s.Conditions[i]
			c.Mentions = mentions
			// Unless a or b holds, both fail.
			if c.Effect, c.Partial = effect, c.Partial || partial || inverted && len(s.Conditions) > first+1; inverted {
				c.Op = code.Negate(c.Op)
			}
		}
		previousEnd = end
	}
}

// readLimit reads "n must be at most 9", whose "must" is at i. What happens past the limit is left open.
func (s *sentence) readLimit(i int) {
	op, at := s.operator(i + 1)
	if value, _ := s.value(at); op != "" && IsOrdering(op) && value.Kind == code.Number {
		s.operands(Condition{Field: s.token(i - 1), Op: op, Implied: true, Effect: Effect{Absent: true}, Measured: s.is(at-2, "longer", "shorter")}, at, i)
	}
}

// antecedent returns the field that "it" or a missing subject at i stands for:
// the last one tested, or else the sentence's only name so far.
func (s *sentence) antecedent(i int) (field Token, found bool) {
	if last := len(s.Conditions) - 1; last >= 0 && s.key(i) == "or" && s.Conditions[last].Operand.Pos == s.token(i-1).Pos {
		return s.Conditions[last].Field, true
	}
	for j, t := range s.tokens[:i] {
		if t.isName() && !s.taken[j] && !isUpper(t.Text[0]) {
			if found && t.Text != field.Text {
				return field, false
			}
			field, found = t, true
		}
	}
	return field, found && s.key(i) != "or"
}

// endsCondition reports whether the clause of a condition is over at i.
func (s *sentence) endsCondition(i int) bool {
	return s.is(i, ";", ":", "then", "otherwise", "else") || conditionOpeners.Has(s.key(i)) || s.key(i) == "," && !s.is(i+1, "or") ||
		s.is(i, "and", "or") && s.startsEffect(i+1)
}

func (s *sentence) startsEffect(i int) bool {
	i = s.skip(i, auxiliaries)
	verb, _ := s.raiseVerb(i)
	return verb != "" || s.nameVerb(i) != "" || s.is(i+1, "when", "if", "otherwise") || s.key(i) == "otherwise"
}

// comparison reads "field is value" at i, and returns where it ends, or i.
func (s *sentence) comparison(i int) int {
	c := Condition{Field: s.token(i)}
	if s.is(i, "it", "its", "or") {
		if c.Field, c.Implied = s.antecedent(i); !c.Implied {
			return i
		}
	}
	if c.Field.Kind != Word || s.is(i, "that", "there", "this", "which") || linkingVerbs.Has(s.key(i)) {
		return i
	}
	verb := i + 1
	if measures.Has(s.key(verb)) || fieldNouns.Has(s.key(verb)) {
		c.Measured = measures.Has(s.key(verb))
		if verb++; c.Measured && c.Field.Literal == nil && !IsCodeLike(c.Field.Text) {
			return i
		}
	}
	op, at := s.operator(verb)
	if op == "" {
		return i
	}
	for j := i - 1; j >= i-3; j-- {
		c.Measured = c.Measured || measures.Has(s.key(j)) && s.key(j+1) == "of"
	}
	start := s.chainStart(i)
	if start < i && measures.Has(c.Field.Text) {
		c.Field, c.Measured = s.token(i-2), true
	} else if c.Field.Called && measures.Has(c.Field.Text) {
		c.Field.Text, c.Measured = c.Field.Inside, true
	}
	if c.OfType = s.token(start-1).Text == "typeof"; c.Field.Called && c.Field.Text == "typeof" {
		c.Field.Text, c.OfType = c.Field.Inside, true
	}
	c.Measured = c.Measured || s.is(at-2, "longer", "shorter")
	// In `size + n > 9` and "the sum of a and b", the last name is not the whole subject.
	if before := s.token(start - 1); before.Literal != nil && before.Literal == c.Field.Literal && before.Kind == Sign ||
		s.is(i-1, "plus", "minus", "times", "+", "-", "/", "by") || s.key(i-1) == "of" && !c.Measured {
		return i
	}
	// "It" may well be the result or the state, so only a limit is taken for the field's.
	if c.Implied && !IsOrdering(op) {
		return i
	}
	if c.Op = op; s.is(i-1, "no", "nor", "not") || s.is(i-2, "no", "nor") && s.token(i-1).Kind == Word {
		c.Op = code.Negate(op)
	}
	return s.operands(c, s.skip(at, articles), i)
}

// chainStart returns where a chain of calls such as a.b().c() starts, whose last link is at i.
func (s *sentence) chainStart(i int) int {
	for literal := s.token(i).Literal; literal != nil && s.token(i-1).Text == "." && s.token(i-2).Called && s.token(i-2).Literal == literal; {
		i -= 2
	}
	return i
}

// operands reads the value at i, and those that "or" adds to it.
func (s *sentence) operands(c Condition, i, field int) int {
	end := field
	for {
		c.Operand = s.token(i)
		c.Value, c.Loose = s.value(i)
		op, next := c.Op, i+1
		s.state(&c, i)
		if sign, after := s.sign(i); sign != "" && (op == "==" || op == "!=") {
			c.Value, c.Loose, next = code.Value{Kind: code.Number, Text: "0"}, false, after
			if c.Op = sign; op == "!=" {
				c.Op = code.Negate(sign)
			}
		}
		if c.Value.Kind == code.NoValue || end > field && (c.Loose || s.startsEffect(i)) || s.continuesExpression(next) {
			return end
		}
		if c.Value.Kind == code.Number && !c.Loose {
			next = s.afterNumber(&c, next)
		}
		if c.Operand.Literal != nil && c.Value.Kind != code.Named {
			c.Operand.Literal.Claimed = true
		}
		s.Conditions = append(s.Conditions, c)
		end, c.Op = next, op
		for i = next; s.is(i, ",", "or", "nor"); {
			i++
		}
		if chained, _ := s.operator(i + 1); i == next || chained != "" || op != "==" && op != "!=" || !s.listsOn(next) {
			return end
		}
	}
}

// listsOn reports whether the commas from i on lead to an "or".
func (s *sentence) listsOn(i int) bool {
	for s.key(i) == "," && !s.is(i+1, "or", "nor") {
		i += 2
	}
	return s.is(i, "or", "nor", ",")
}

func (s *sentence) continuesExpression(i int) bool {
	t := s.token(i)
	return t.Kind == Sign && strings.ContainsAny(t.Text, "+-*/^<") && t.Literal != nil || s.is(i, "times", "plus", "minus", "+")
}

// sign reads "negative", "zero or positive" and the like, as an operator against zero.
func (s *sentence) sign(i int) (op string, end int) {
	for _, c := range []struct{ words, op string }{
		{"negative or zero", "<="}, {"zero or negative", "<="}, {"positive or zero", ">="}, {"zero or positive", ">="},
		{"negative", "<"}, {"positive", ">"}, {"non-negative", ">="}, {"non-positive", "<="}, {"non-zero", "!="}, {"nonzero", "!="},
	} {
		if end, found := s.phrase(i, c.words); found {
			return c.op, end
		}
	}
	return "", i
}

// afterNumber reads a unit and "or more" after a number.
func (s *sentence) afterNumber(c *Condition, i int) int {
	c.Unit = c.Operand.Kind == Number && c.Operand.Text[len(c.Operand.Text)-1] > '9'
	if t := s.token(i); t.key == "%" || t.Kind == Word && t.Literal == nil && !followers.Has(t.key) && !s.is(i, "it", "the", "then", "but") && !s.startsEffect(i) {
		c.Unit = true
		c.Measured = c.Measured || s.is(i, "characters", "bytes", "items", "elements", "entries")
		i++
	}
	if s.key(i) == "or" && c.Op == "==" {
		if s.is(i+1, "more", "greater", "higher", "above", "larger", "longer") {
			c.Op = ">="
			return i + 2
		} else if s.is(i+1, "less", "fewer", "lower", "below", "smaller", "negative") {
			c.Op = "<="
			return i + 2
		}
	}
	return i
}
