package verdict

import (
	"cmp"
	"slices"
	"strings"

	"needlint/internal/judge/sentence"
	"needlint/internal/source/outcome"
	"needlint/internal/support/ident"
)

// evaluate returns the value of a phrase that is made of literals and of names, or nil.
func (f *function) evaluate(p *sentence.Phrase) outcome.Value {
	if x := f.termOf(p); x != nil {
		return outcome.Just(x)
	}
	return nil
}

func (f *function) termOf(p *sentence.Phrase) *outcome.Term {
	switch p.Op {
	case "number":
		return f.Numeric(p.Number)
	case "string":
		return f.Text(p.Words[0].Text)
	case "null":
		return f.Nothing()
	case "true", "false":
		return f.Truth(p.Op == "true")
	case "name":
		return f.named(p.Name)
	case "thing":
		if m := mentionOf(p); len(m.names) == 1 && len(m.further)+len(m.tail) == 0 && slices.Equal(m.head, bag{"len"}) && f.named(m.names[0]) != nil {
			return f.LengthOf(f.named(m.names[0]))
		}
		return nil
	case "and", "or", "any", "min", "max":
		return nil
	}
	var operands []*outcome.Term
	for _, part := range p.Of {
		if operands = append(operands, cmp.Or(f.termOf(part), f.described(part))); operands[len(operands)-1] == nil {
			return nil
		}
	}
	if len(operands) == 0 {
		return nil
	}
	return f.Apply(strings.Replace(p.Op, "negated", "-", 1), operands...)
}

// described returns the one parameter whose name some plain words spell, or nil.
func (f *function) described(p *sentence.Phrase) (found *outcome.Term) {
	for _, input := range f.Inputs {
		if p.Op != "thing" || !mentionOf(p).fit(f.namingOf(input.Term)).whole {
			continue
		} else if found != nil {
			return nil
		}
		found = input.Term
	}
	return found
}

func hasPlainWords(p *sentence.Phrase) bool {
	return p.Op == "thing" && len(namesIn(p.Words)) == 0 || slices.ContainsFunc(p.Of, hasPlainWords)
}

// named returns the parameter, constant, local or field of a name, if that is one value.
func (f *function) named(name string) *outcome.Term {
	found, known := f.byName[name]
	if !known {
		found = f.lookUp(name)
		f.byName[name] = found
	}
	return found
}

func (f *function) lookUp(name string) (found *outcome.Term) {
	for _, input := range f.Inputs {
		if input.Term.Text == name {
			return input.Term
		}
	}
	for _, x := range f.parts() {
		if x.Op != outcome.Member && x.Op != outcome.Constant || x.Name() != ident.Last(name) {
			continue
		}
		if path := pathIn(x.String()); strings.HasSuffix("."+path, "."+name) || strings.HasSuffix("."+name, "."+path) {
			return x
		}
	}
	for _, s := range f.stores {
		if found == nil && len(s.steps) == 1 && s.steps[0].Kind == outcome.Bind && s.steps[0].Name == name {
			found = s.steps[0].Value
		}
	}
	if found == nil {
		found = f.Named(name)
	}
	return found
}

// match says whether a value is the one that a sentence states.
type match uint8

const (
	// differs is sure by names and literals, and unlike rests on plain words.
	differs match = iota
	unlike
	perhaps
	// alike rests on plain words or on a guessed unit, and same is sure.
	alike
	same
)

func sure(equal bool) match {
	if equal {
		return same
	}
	return differs
}

// agrees holds a stated value against a term. names are those of the place that has the term.
func (f *function) agrees(p *sentence.Phrase, x *outcome.Term, names []string) match {
	for x != nil && x.Op == outcome.Wrapped {
		if p.Op == "name" && p.Name == x.Text {
			return alike
		}
		if x.Text == "Some" && p.Op == "null" {
			return differs
		}
		x = x.Args[0]
	}
	switch {
	case p.Op == "or":
		best := differs
		for _, one := range p.Of {
			best = max(best, f.agrees(one, x, names))
		}
		return min(best, alike)
	case x == nil && f.Semantics.Truthy:
		x = f.Nothing()
	case x == nil:
		return map[bool]match{true: perhaps, false: unlike}[p.Op == "null" || p.Op == "thing" || p.Op == "pronoun"]
	}
	if len(p.Words) == 1 && isCode(p.Words[0]) {
		return map[bool]match{true: same, false: perhaps}[isWritten(p.Words[0], x, "")]
	}
	switch p.Op {
	case "number", "string", "null", "true", "false", "cleared":
		return f.agreesWithLiteral(p, x, names)
	case "name":
		return f.agreesWithName(p.Name, x)
	case "state":
		return f.agreesWithState(p, x, names)
	case "thing":
		if f.termOf(p) == x {
			return same
		}
		return f.agreesWithWords(p, x)
	}
	stated := f.termOf(p)
	if stated == nil {
		return perhaps
	}
	gap, isKnown := outcome.Difference(stated, x)
	first, _, _ := outcome.Linear(stated)
	second, _, _ := outcome.Linear(x)
	switch {
	case stated == x || isKnown && gap == 0:
		return same
	case isKnown || first != nil && first == second:
		return map[bool]match{true: unlike, false: differs}[hasPlainWords(p)]
	}
	return perhaps
}

// isObject reports whether a term is surely no number, truth or null.
func isObject(x *outcome.Term) bool {
	return x.Op == outcome.Built || x.Op == outcome.List || x.Op == outcome.Receiver || x.Op == outcome.Closure
}

func (f *function) agreesWithLiteral(p *sentence.Phrase, x *outcome.Term, names []string) match {
	literal := x.Literal
	switch {
	case literal == nil && isObject(x):
		if p.Op == "null" && !f.Semantics.References || p.Op == "true" && x.Op == outcome.Receiver {
			return unlike
		}
		return perhaps
	case literal == nil && x.Op == outcome.Constant && p.Op == "null" && !f.Semantics.ZeroIsFalse:
		return unlike
	case literal == nil || literal.Op == outcome.Number && literal.Number > 1 && (p.Op == "true" || p.Op == "false") && sentence.HasKey(p.Words, "on", "off", "enabled", "disabled"):
		return perhaps
	case p.Op == "number" && literal.Op == outcome.Number:
		n, exact := inUnit(p, names, x)
		if n != literal.Number {
			return map[bool]match{true: differs, false: unlike}[exact]
		}
		return map[bool]match{true: same, false: alike}[exact]
	case p.Op == "string" && literal.Op == outcome.String:
		return sure(literal.Text == p.Words[0].Text)
	case p.Op == "string" || literal.Op == outcome.String && literal.Text != "" && p.Op == "number":
		return perhaps
	}
	isSet := f.Truthy(outcome.Just(literal)) == outcome.True
	stated := p.Op == "true" || p.Op == "number" && p.Number != 0
	switch {
	case p.Op == "cleared":
		return map[bool]match{true: unlike, false: same}[isSet]
	case p.Op == literal.Text || p.Op == "null" && literal.Op == outcome.Null:
		return same
	case isSet != stated && p.Op == "true" && !sentence.HasKey(p.Words, "true") && literal.Op != outcome.Bool:
		// "Is set" may only say that it is written.
		return perhaps
	case isSet != stated:
		return differs
	case f.Semantics.ZeroIsFalse && (p.Op != "number" || p.Number <= 1):
		return map[bool]match{true: same, false: alike}[!isSet || literal.Number == 1 || literal.Op == outcome.Bool]
	case len(p.Words) == 1 && (p.Words[0].Key == "null" && literal.Op != outcome.Null || (p.Words[0].Key == "false" || p.Op == "number") && literal.Op == outcome.Null):
		// These languages tell null from false, from zero and from the empty string.
		return unlike
	}
	return perhaps
}

func (f *function) agreesWithName(name string, x *outcome.Term) match {
	last := ident.Last(name)
	n := *f.namingOf(x)
	stated := f.named(name)
	switch {
	case n.isCalled(name) && x.Op != outcome.Length && (x.Op != outcome.Operation || slices.Contains(x.Names, name)), x == stated, x.Op == outcome.Receiver && (name == "self" || name == "this" || name == f.Receiver):
		return same
	case x.Is(outcome.String) && x.Literal.Text == name:
		return same
	case stated != nil && stated.Literal != nil && x.Literal != nil:
		if stated.Literal != x.Literal {
			return differs
		} else if x.Op == outcome.Constant && !x.Has(func(part *outcome.Term) bool { return part == stated }) && !stated.Has(func(part *outcome.Term) bool { return part == x }) {
			return unlike
		}
		return same
	case stated != nil && !stated.Fixed() && x.Op == outcome.Operation:
		if gap, known := outcome.Difference(stated, x); known && gap != 0 {
			return unlike
		}
	}
	isType := stated != nil && stated.Op == outcome.Constant && stated.Literal == nil && last != strings.ToUpper(last) && !strings.Contains(name, ".")
	switch {
	case x.Has(func(part *outcome.Term) bool {
		return part.Name() == last || slices.Contains(strings.Split(part.Text, "."), last)
	}):
		return map[bool]match{true: alike, false: perhaps}[x.Op == outcome.Built || x.Op == outcome.Constant]
	case x.Fixed() && stated != nil && stated.Fixed() && !isType, x.Op == outcome.Constant && x.Literal == nil && ident.Capitalised(last) && !isType:
		return differs
	case x.Is(outcome.String) && stated == nil:
		return unlike
	case x.Op == outcome.Constant && ident.Capitalised(last), x.Is(outcome.Null) || x.Is(outcome.Bool):
		return unlike
	case stated != nil && stated.Op == outcome.Parameter && (x.Op == outcome.Parameter || x.Op == outcome.Number):
		return differs
	case stated != nil && stated.Op == outcome.Parameter && x.Has(func(part *outcome.Term) bool { return part.Op == outcome.Parameter }) && x.Op == outcome.Result && !x.Method,
		stated != nil && !stated.Fixed() && x.Op == outcome.Number:
		return unlike
	case stated != nil && stated.Op == outcome.Member && (x.Op == outcome.Member || x.Op == outcome.Parameter) && !n.holds(name):
		return unlike
	}
	return perhaps
}

// agreesWithState holds "not running" and the like against what a place is given.
func (f *function) agreesWithState(p *sentence.Phrase, x *outcome.Term, names []string) match {
	said, denied := bagOf(p.Words), sentence.HasKey(p.Words, "not")
	polarity := func(of bag) (agree, known bool) {
		if len(said) == 0 {
			return false, false
		}
		return of.has(said[0]) != denied, of.has(said[0]) || of.opposes(said[0])
	}
	switch {
	case sentence.HasKey(p.Words, "on", "enabled", "set", "active", "true", "off", "disabled", "clear", "cleared", "unset", "false") && x.Is(outcome.Bool):
		stated := sentence.HasKey(p.Words, "on", "enabled", "set", "active", "true") != denied
		return map[bool]match{true: alike, false: unlike}[stated == (x.Literal.Text == "true")]
	case x.Is(outcome.Bool):
		if agree, known := polarity(bag{}.withText(strings.Join(names, " "))); known {
			isDenial := slices.Contains(outcome.Words(strings.Join(names, " ")), "not")
			return map[bool]match{true: alike, false: unlike}[agree != isDenial == (x.Literal.Text == "true")]
		}
	case x.Op == outcome.Constant:
		if agree, known := polarity(bag{}.withText(x.Name())); known {
			return map[bool]match{true: alike, false: unlike}[agree != slices.Contains(outcome.Words(x.Name()), "not")]
		} else if !denied {
			return f.agreesWithWords(p, x)
		}
	}
	return perhaps
}

// vague holds the words with which a phrase may well describe null, false or zero.
var vague = bag{}.withText("error success nothing empty whether zero default result value status absent indicator sentinel marker same negative positive boolean flag code")

// agreesWithWords holds a noun phrase against a term.
func (f *function) agreesWithWords(p *sentence.Phrase, x *outcome.Term) match {
	said := bagOf(p.Words)
	switch isEmpty := sentence.HasKey(p.Words, "empty"); {
	case x.Op == outcome.Constant || x.Op == outcome.Built && f.Semantics.TailValue && strings.Contains(x.Text, "."):
		return f.describes(said, bag{}.withText(x.Name()))
	case x.Is(outcome.Null) && isEmpty && f.Semantics.Null != "nil":
		return unlike
	case x.Is(outcome.Null) || x.Is(outcome.Bool):
		if said.shared(vague) == 0 && !sentence.HasKey(p.Words, "no", "null", "true", "false", "not") && len(said) > 0 || x.Is(outcome.Null) && isEmpty && !sentence.HasKey(p.Words, "slice", "list", "map", "result") && said.shared(bag{"byt", "payload"}) == 0 {
			return unlike
		}
	case x.Op == outcome.Number && sentence.HasKey(p.Words, "previous", "old"), x.Op == outcome.Result && sentence.HasKey(p.Words, "same", "itself") && bag{}.withText(x.Name()+" ").shared(bag{"copy", "deepcopy", "clon"}) > 0:
		return unlike
	case x.Op == outcome.Receiver:
		own := bag{}.withText(f.Symbol.Owner() + " itself instance object chaining builder reference same updated")
		if said.shared(own) == 0 && !sentence.HasKey(p.Words, "itself", "this") || sentence.HasKey(p.Words, "previous", "old") {
			return unlike
		}
	case x.Op == outcome.Operation && x.Text == "-" && len(x.Args) == 1:
		return f.agreesWithWords(p, x.Args[0])
	}
	n := *f.namingOf(x)
	if mentionOf(p).fit(&n).whole && (x.Op == outcome.Parameter || x.Op == outcome.Member) {
		return same
	}
	return perhaps
}

// describes says whether some words mean the constant or the error that has the words own, and not one of its rivals in the function.
func (f *function) describes(said, own bag) match {
	said = said.without(generic)
	shared, rival := said.shared(own), 0
	for _, other := range f.constants() {
		rival = max(rival, said.shared(other))
	}
	switch {
	case len(said) == 0:
		return perhaps
	case shared < rival && said.without(own).shared(bag{"bad"}) < len(said.without(own)):
		return unlike
	case shared > 0 && shared == rival:
		return alike
	}
	return perhaps
}

// generic holds the words that say only that something is an error or a code.
var generic = bag{}.withText("error status code result plain generic state value")

// constants returns the words of each constant and error that the function gives or stores.
func (f *function) constants() (all []bag) {
	if f.codes != nil {
		return f.codes
	}
	defer func() { f.codes = all }()
	for _, s := range f.Steps {
		for _, x := range []*outcome.Term{s.Value, s.Error} {
			if x != nil && s.Kind != outcome.Call && !s.Foreign && (x.Op == outcome.Constant || x == s.Error && !s.Passed) {
				all = append(all, bag{}.withText(x.Name()))
			}
		}
	}
	return all
}
