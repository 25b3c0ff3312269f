package likeness

import (
	"slices"
	"strconv"
	"strings"

	"needlint/code"
	"needlint/internal/judge/lexicon"
	"needlint/internal/source/outcome"
	"needlint/internal/support/ident"
	"needlint/internal/support/memo"
	"needlint/internal/support/wordset"
)

// item is something that both a sentence and the code can have, and that is the same or not.
type item struct {
	kind Kind
	// name is a name, a string, or "null", "true", "false" or "empty".
	name string
	// A Constant has a number too, if that is known.
	number    float64
	hasNumber bool
	option    *option
}

// fact is an item at a site.
type fact struct {
	item
	site *site
	// at is its place among the site's tokens, and written how the code spells it.
	at      int
	written string
	// isDerived is set on what the code works out, or has inside a text or in no step. It is never a rival.
	isDerived bool
	// isTruth is set on a number in a language where that may be true, false or null.
	isTruth bool
	// beside holds the keys of its neighbours, and operands those of an operator's sides, once they are asked for.
	beside, operands [2][]string
	// owner is the mention that fits it best among those that agree with it, and owned how well.
	owner *mention
	owned float64
}

var keywords = wordset.Of(`return if else new this self throw raise await const let var mut as in is not and or for while of typeof instanceof sizeof static_cast reinterpret_cast
	case default switch match void int char bool unsigned long short float double size_t u8 u16 u32 u64 usize uint8_t uint16_t uint32_t uint64_t byte string Ok Err Some Self std len auto final`)

// openers holds the keywords after which a sign is no operator of two operands.
var openers = wordset.Of(`return else throw raise await in is not and or if while case match mut const char void`)

var literals = map[string]string{
	"None": "null", "NULL": "null", "null": "null", "nil": "null", "nullptr": "null", "undefined": "null", "nullopt": "null", "NULL_PTR": "null",
	"true": "true", "True": "true", "TRUE": "true", "false": "false", "False": "false", "FALSE": "false",
}

func (a *Alignment) readFacts() {
	const mostFacts = 3000
	for _, s := range a.sites {
		if len(a.facts) > mostFacts {
			// What is not read must not count as absent.
			a.texts = nil
			return
		} else if s.isLog() {
			a.addChoices(s, 0, strings.Join(outcome.Words(s.Name), "_"))
			continue
		}
		first, constants := len(a.facts), constantsOf(s.Step)
		for at := range s.tokens {
			a.addToken(s, at, constants)
		}
		a.addDerived(s)
		for _, f := range a.facts[first:] {
			f.isDerived = f.isDerived || s.isLeftover
		}
		// What an ending gives may be written elsewhere.
		if x := s.Value; s.Ends() && x != nil && x.Op == outcome.Bool && !slices.ContainsFunc(s.tokens, func(t token) bool { return literals[t.text] == x.Text }) {
			a.facts = append(a.facts, &fact{item: item{kind: Literal, name: x.Text}, site: s, written: x.Text})
		}
	}
}

// constantsOf returns the constants of a step by their last names.
func constantsOf(s *outcome.Step) map[string]*outcome.Term {
	var found map[string]*outcome.Term
	add := func(x *outcome.Term) bool {
		if x.Op == outcome.Constant {
			if found == nil {
				found = map[string]*outcome.Term{}
			}
			found[x.Name()] = x
		}
		return x.Op != outcome.Constant
	}
	for _, x := range []*outcome.Term{s.Value, s.Error, s.Place, outcome.Only(s.Right), outcome.Only(s.Left)} {
		if x != nil {
			x.Walk(add)
		}
	}
	return found
}

func (a *Alignment) addToken(s *site, at int, constants map[string]*outcome.Term) {
	t := s.tokens[at]
	text := func(i int) string {
		if i < 0 || i >= len(s.tokens) || s.tokens[i].kind == stringToken {
			return "x"
		}
		return s.tokens[i].text
	}
	add := func(i item, written string) {
		a.facts = append(a.facts, &fact{item: i, site: s, at: at, written: written, isTruth: a.Table.Semantics.ZeroIsFalse})
	}
	derive := func(n float64) {
		add(item{kind: Number, number: n, hasNumber: true}, t.text)
		a.facts[len(a.facts)-1].isDerived = true
	}
	followsOperand := func(i int) bool {
		switch before := text(i - 1); {
		case i == 0:
			return false
		case s.tokens[i-1].kind != signToken:
			return !openers.Has(before)
		default:
			return before == ")" || before == "]" || before == "++" || before == "--" || before == "?" && a.Table.Semantics.TailValue
		}
	}
	switch x := constants[t.text]; {
	case t.kind == numberToken && text(at-1) == "-" && !followsOperand(at-1):
		add(item{kind: Number, number: -t.number, hasNumber: true}, "-"+t.text)
	case t.kind == numberToken:
		add(item{kind: Number, number: t.number, hasNumber: true}, t.text)
		if text(at-1) == "-" && text(at-2) == ")" {
			// It may follow a cast.
			derive(-t.number)
		}
	case t.kind == stringToken && t.text == "", t.text == "[" && text(at+1) == "]" && !followsOperand(at), t.text == "{" && text(at+1) == "}":
		add(item{kind: Literal, name: "empty"}, "an empty value")
	case t.kind == stringToken:
		if len(t.text) > 7 && !strings.Contains(t.text, " ") {
			derive(float64(len(t.text)))
		}
		all := numerals().FindAllString(t.text, 8)
		for _, digits := range all {
			n, _ := strconv.ParseFloat(code.Numeral(strings.Replace(digits, `\x`, "0x", 1)), 64)
			add(item{kind: Number, number: n, hasNumber: true}, `"`+t.text+`"`)
			a.facts[len(a.facts)-1].isDerived = strings.Contains(t.text, " ")
			if whole, fraction, found := strings.Cut(digits, "."); found && strings.Contains(t.text, "%"+whole) {
				a.facts[len(a.facts)-1].number, _ = strconv.ParseFloat(fraction, 64)
			}
		}
		if !strings.Contains(t.text, " ") && (len(all) != 1 || all[0] != t.text) {
			add(item{kind: Constant, name: strings.ReplaceAll(t.text, `\\`, `\`)}, `"`+t.text+`"`)
		}
	case t.kind == signToken:
		if followsOperand(at) && text(at+1) != ")" && text(at+1) != ">" || t.text == "++" || t.text == "--" {
			a.addChoices(s, at, t.text)
		}
		if t.text == "-" && text(at-1) == "(" && strings.EqualFold(text(at-2), "add") {
			a.addChoices(s, at, t.text)
		}
		if t.text == "++" || t.text == "--" {
			derive(1)
		}
		// Adding all but one of a divisor first rounds up.
		if isDivision := t.text == "/" || t.text == "//" || t.text == ">>" || t.text == "&" && (text(at+1) == "~" || text(at+1) == "!"); isDivision && at > 2 && text(at-1) == ")" && s.tokens[at-2].kind == numberToken {
			if n := int(s.tokens[at-2].number); text(at-3) == "-" && n == 1 || text(at-3) == "+" && n > 0 && (n+1)&n == 0 {
				a.addChoices(s, at, "ceil")
				a.facts[len(a.facts)-1].written = s.Site.Text()
			}
		}
	case literals[t.text] != "":
		add(item{kind: Literal, name: literals[t.text]}, t.text)
	case keywords.Has(t.text):
	case x != nil || isConstantName(t.text) && text(at+1) != "." && text(at+1) != "::" && (text(at+1) != "(" || s.Error != nil || text(at-1) == "new"):
		n, known := x.Value()
		add(item{kind: Constant, name: t.text, number: n, hasNumber: known}, t.text)
		if x.Is(outcome.String) {
			add(item{kind: Constant, name: x.Literal.Text}, t.text)
			a.facts[len(a.facts)-1].isDerived = true
		}
		a.addChoices(s, at, t.text)
	case text(at+1) == "(" || text(at+1) == "!":
		add(item{kind: Callee, name: t.text}, t.text)
		a.addChoices(s, at, t.text)
	default:
		if text(at+1) != "::" {
			add(item{kind: variable, name: t.text}, t.text)
		}
		a.addChoices(s, at, t.text)
	}
}

var numerals = memo.Regexp(`\\x[0-9a-fA-F]{2}|0[xX][0-9a-fA-F]+|[0-9]+(\.[0-9]+)?`)

// addDerived adds the numbers that a site's arithmetic comes to, and the sum of its addends.
func (a *Alignment) addDerived(s *site) {
	add := func(n float64) {
		a.facts = append(a.facts, &fact{item: item{kind: Number, number: n, hasNumber: true}, site: s, written: outcome.Spell(n), isDerived: true})
	}
	for _, x := range []*outcome.Term{s.Value, outcome.Only(s.Left), outcome.Only(s.Right)} {
		sum, addends := 0.0, 0
		if x == nil || !slices.ContainsFunc(s.tokens, func(t token) bool { return t.kind == signToken }) {
			continue
		}
		x.Walk(func(part *outcome.Term) bool {
			if n, known := part.Value(); known && part.Op != outcome.Number && part.Op != outcome.Constant {
				add(n)
			} else if part.Op == outcome.Operation && part.Text == "+" {
				for _, arg := range part.Args {
					if n, known := arg.Value(); known {
						sum, addends = sum+n, addends+1
					}
				}
			}
			return part.Op != outcome.Constant && (part == x || len(part.Names) == 0)
		})
		if addends > 1 {
			add(sum)
		}
	}
}

func (f *fact) isText() bool { return strings.HasPrefix(f.written, `"`) }

// isUnknown reports whether a fact is a constant that may be any number.
func (f *fact) isUnknown() bool {
	return f.kind == Constant && !f.hasNumber && !f.isDerived && !f.isText() && f.site.Error == nil && f.site.Kind != outcome.Catch && !f.site.isLeftover && !f.isType()
}

// isType reports whether a name stands where no number can: before a name, a brace or a bracket, or after `new`.
func (f *fact) isType() bool {
	all := f.site.tokens
	if f.at+1 < len(all) {
		if next := all[f.at+1]; next.kind == nameToken && !keywords.Has(next.text) || next.text == "{" && f.site.Kind != outcome.Test || next.text == "(" || next.text == "[" {
			return true
		}
	}
	return f.at > 0 && (all[f.at-1].text == "new" || all[f.at-1].text == "instanceof")
}

func isConstantName(name string) bool {
	return ident.Capitalised(name) && len(name) > 1 || len(name) > 3 && (name[0] == 'k' && ident.Capitalised(name[1:]) || strings.HasPrefix(name, "err") && ident.Capitalised(name[3:]))
}

func (a *Alignment) addChoices(s *site, at int, written string) {
	words := []string{written}
	if written != "" && ident.IsByte(written[0]) {
		words = outcome.Words(written)
	}
	if len(words) > 1 {
		// `round_up` and `next_power_of_two` round up.
		words = append(words, words[len(words)-2]+words[len(words)-1], map[bool]string{true: "ceil"}[slices.Contains(words, "next") && slices.Contains(words, "power")])
	}
	for _, word := range words {
		for _, o := range choices().byCode[word] {
			if isCall := at+1 < len(s.tokens) && s.tokens[at+1].text == "("; o.family == arithmetic && written != word && !isCall || o.family == extremes && (!isCall || len(words) > 4) {
				continue
			}
			a.facts = append(a.facts, &fact{item: item{kind: o.kind(), option: o}, site: s, at: at, written: written})
		}
	}
}

// neighbours returns the keys of the names and numbers on one side of a fact, as far as they are in its part of the statement.
func (f *fact) neighbours(direction int) []string {
	side := &f.beside[(direction+1)/2]
	if *side == nil {
		*side = f.walk(direction)
	}
	return *side
}

func (f *fact) walk(direction int) []string {
	const reach = 3
	keys := []string{}
	all, taken := f.site.tokens, 0
	for at := f.at + direction; at >= 0 && at < len(all) && taken < reach; at += direction {
		switch t := all[at]; {
		case t.kind == signToken && (t.text == "," || t.text == ";" || t.text == "&&" || t.text == "||"):
			return keys
		case t.kind == numberToken:
			keys, taken = append(keys, numberKey(t.number)), taken+1
		case t.kind != signToken && !keywords.Has(t.text):
			keys, taken = append(append(keys, exactKey(t.text)), lexicon.Roots(t.text)...), taken+1
		}
	}
	return keys
}

// isAt reports whether two facts are one token, read for two steps.
func (f *fact) isAt(other *fact) bool {
	return f == other || !f.isDerived && !other.isDerived && f.site.Site.File == other.site.Site.File && len(f.site.tokens) > 0 && len(other.site.tokens) > 0 && f.site.tokens[f.at].at == other.site.tokens[other.at].at && f.item == other.item
}

// isValueOfSite reports whether a fact is all that its step gives, stores or compares with.
func (f *fact) isValueOfSite() bool {
	x := f.site.Value
	if f.site.Kind == outcome.Test {
		x = outcome.Only(f.site.Right)
	}
	for x != nil && x.Op == outcome.Wrapped {
		x = x.Args[0]
	}
	n, known := x.Value()
	return x != nil && (known && f.hasNumber && n == f.number && x.Op != outcome.Operation || f.name != "" && (x.Name() == f.name || x.Literal != nil && literals[x.Literal.Text] == f.name)) ||
		f.site.Error != nil && f.site.Error.Name() == f.name
}
