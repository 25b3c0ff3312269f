package sentence

import (
	"slices"

	"needlint/internal/support/wordset"
)

// condition reads a clause or a noun phrase. owner is what it is said of, as in "a request with no body", or nil.
func (r *reader) condition(n *node, owner *Phrase) *Condition {
	words := r.span(n)
	subject := r.phrase(n.one("subject"))
	if subject != nil && subject.Op == "pronoun" && r.subject != nil {
		subject = r.subject
	} else if subject != nil && owner == nil {
		r.subject = subject
	}
	owned := func(p *Phrase) *Phrase { return within(p, owner) }
	switch n.tag {
	case "and", "or":
		all := &Condition{Op: n.tag, Words: words}
		for _, part := range n.all("of") {
			all.Of = append(all.Of, r.condition(part, owner))
		}
		return all
	case "otherwise":
		return r.otherwise(words)
	case "absent":
		return r.distributed(subject, func(p *Phrase) *Condition { return &Condition{Op: Absent, Subject: owned(p), Words: words} })
	case "present":
		return not(&Condition{Op: Absent, Subject: owned(subject), Words: words})
	case "named-state":
		at := n.one("subject").from - 1
		return &Condition{Op: State, Subject: owned(subject), Value: &Phrase{Op: "state", Words: r.words[at : at+1]}, Words: words}
	case "bare":
		return &Condition{Op: Unknown, Subject: owned(subject), Words: words}
	case "test":
		if is := n.one("is"); subject == nil && is.one("subject") != nil {
			subject = r.phrase(is.one("subject"))
		} else if subject == nil {
			subject = first(owner, &Phrase{Op: "pronoun"})
			owner = nil
		}
		if subject.Op == "none" {
			break
		}
		return r.distributed(subject, func(p *Phrase) *Condition {
			either := &Condition{Op: "or", Words: words}
			for _, is := range n.all("is") {
				either.Of = append(either.Of, r.property(is, owned(p), words))
			}
			if len(either.Of) == 1 {
				either = either.Of[0]
			}
			if more := n.one("more"); more != nil {
				return &Condition{Op: "and", Of: []*Condition{either, r.property(more, owned(p), words)}, Words: words}
			}
			return either
		})
	}
	return &Condition{Op: Unknown, Words: words}
}

// within returns a part with its owner after it, as if "of" stood between them.
func within(part, owner *Phrase) *Phrase {
	if owner == nil || len(owner.Words) == 0 || len(part.Words) == 0 {
		return part
	}
	return &Phrase{Op: "thing", Words: slices.Concat(part.Words, []Word{{Key: "of", Text: "of", Token: part.Words[0].Token}}, owner.Words)}
}

// distributed says one thing of each subject in a list.
func (r *reader) distributed(subject *Phrase, test func(*Phrase) *Condition) *Condition {
	if subject.Op != "and" && subject.Op != "or" {
		return test(subject)
	}
	all := &Condition{Op: subject.Op, Words: subject.Words}
	for _, one := range subject.Of {
		all.Of = append(all.Of, r.distributed(one, test))
	}
	return all
}

var large = wordset.Of(`large big long many`)

var zero = &Phrase{Op: "number", Implied: true}

// property reads what is said of a subject. words is the whole clause.
func (r *reader) property(n *node, subject *Phrase, words []Word) *Condition {
	test := func(op string, value *Phrase) *Condition {
		return &Condition{Op: op, Subject: subject, Value: value, Words: words}
	}
	join := func(op string, of ...*Condition) *Condition { return &Condition{Op: op, Of: of, Words: words} }
	value := r.phrase(n.one("value"))
	switch n.tag {
	case "is":
		return r.property(n.one("is"), subject, words)
	case "not":
		return not(r.property(n.one("is"), subject, words))
	case "and", "or", "nor":
		all := join(n.tag)
		for _, part := range n.all("of") {
			all.Of = append(all.Of, r.property(part, subject, words))
		}
		if n.tag == "nor" {
			all.Op = "or"
			return not(all)
		}
		return all
	case "==", "!=", "in":
		return r.equality(n.tag, value, test)
	case "<", "<=", ">", ">=", Reaches, Fits:
		return test(n.tag, value)
	case "between":
		if low, high := r.phrase(n.one("low")), r.phrase(n.one("high")); low.Op == "number" && high.Op == "number" && low.Number > high.Number {
			break
		}
		return join("and", test(">=", r.phrase(n.one("low"))), test("<=", r.phrase(n.one("high"))))
	case "outside":
		return join("or", test("<", r.phrase(n.one("low"))), test(">", r.phrase(n.one("high"))))
	case "negative", "positive", "not-negative", "not-positive":
		return test(map[string]string{"negative": "<", "positive": ">", "not-negative": ">=", "not-positive": "<="}[n.tag], zero)
	case "excess":
		op := "<"
		if HasAny(r.span(n), large) {
			op = ">"
		}
		return test(op, &Phrase{Op: "thing", Words: r.span(n)[:1]})
	case "zero":
		return test("==", zero)
	case "nonzero":
		return not(test("==", zero))
	case Null, Absent, Empty, True, Fails:
		return test(n.tag, nil)
	case "present":
		return not(test(Absent, nil))
	case "false", "succeeds":
		return not(test(map[string]string{"false": True, "succeeds": Fails}[n.tag], nil))
	case State, Typed:
		return test(n.tag, &Phrase{Op: "state", Words: r.span(n)})
	case "lacks":
		return r.distributed(r.phrase(n.one("part")), func(p *Phrase) *Condition { return &Condition{Op: Absent, Subject: within(p, subject), Words: words} })
	case "with":
		if part := n.one("case"); part.tag == "bare" {
			c := not(&Condition{Op: Absent, Subject: within(r.phrase(part.one("subject")), subject), Words: words})
			c.Of[0].Narrowed = true
			return c
		}
		return r.condition(n.one("case"), subject)
	case "whose":
		return r.condition(n.one("test"), subject)
	}
	return test(Unknown, nil)
}

func (r *reader) equality(op string, value *Phrase, test func(string, *Phrase) *Condition) (c *Condition) {
	switch {
	case value.Op == "or" || value.Op == "and":
		c = &Condition{Op: "or", Words: value.Words}
		for _, one := range value.Of {
			c.Of = append(c.Of, r.equality("==", one, test))
		}
	case op == "in":
		c = test(In, value)
	case value.Op == "null" || value.Op == "true":
		c = test(value.Op, nil)
	case value.Op == "false":
		c = not(test(True, nil))
	default:
		c = test("==", value)
	}
	if op == "!=" {
		return not(c)
	}
	return c
}

var formulas = map[string]string{"min": "min", "max": "max", "sum": "+", "product": "*", "difference": "-", "ratio": "/"}

// phrase reads a noun phrase or a formula. It returns nil for no node.
func (r *reader) phrase(n *node) *Phrase {
	if n == nil {
		return nil
	}
	p := &Phrase{Op: n.tag, Words: r.span(n)}
	scaled := func(op string, by float64) {
		p.Op, p.Of = op, []*Phrase{r.phrase(n.one("first")), {Op: "number", Number: by, Implied: true, Words: p.Words[:1]}}
	}
	switch n.tag {
	case "and", "or", "any":
		for _, part := range n.all("of") {
			p.Of = append(p.Of, r.phrase(part))
		}
	case "number":
		p.Number = r.words[n.one("number").from].Number
		if unit := n.one("unit"); unit != nil {
			p.Unit = r.words[unit.from].Key
		}
	case "formula":
		return r.formula(n)
	case "min", "max", "sum", "product", "difference", "ratio":
		p.Op, p.Of = formulas[n.tag], []*Phrase{r.phrase(n.one("first")), r.phrase(n.one("next"))}
	case "twice":
		scaled("*", 2)
	case "half", "quarter":
		scaled("/", map[string]float64{"half": 2, "quarter": 4}[n.tag])
	case "negated":
		p.Of = []*Phrase{r.phrase(n.one("first"))}
	case "state":
		if last := p.Words[len(p.Words)-1].Key; len(p.Words) == 1 && (last == "null" || last == "true" || last == "false") {
			p.Op = last
		}
	case "name", "thing":
		named := slices.DeleteFunc(slices.Clone(p.Words), func(w Word) bool { return w.Kind != Name })
		if last := p.Words[len(p.Words)-1]; last.Kind == Number && len(p.Words) > 1 && len(p.Words) <= 3 && len(named) == 0 && n.tag == "thing" && p.Words[len(p.Words)-2].IsContent() {
			// "Port 0" is a number.
			p.Op, p.Number = "number", last.Number
		} else if n.tag == "name" || len(named) == 1 && (len(p.Words) == 1 || len(p.Words) == 2 && (p.Words[0].Key == "the" || indefinite.Has(p.Words[0].Key))) {
			p.Op, p.Name = "name", named[0].Text
		}
	}
	return p
}

// formula applies operators from left to right, but for a product, which binds first.
func (r *reader) formula(n *node) *Phrase {
	all := r.phrase(n.one("first"))
	operands := n.all("next")
	for i, operator := range n.all("operator") {
		next := r.phrase(operands[i])
		words := r.words[n.from:operands[i].to]
		binds := (operator.tag == "*" || operator.tag == "/" || operator.tag == "**") && i > 0 && (all.Op == "+" || all.Op == "-") && r.words[operator.from-1].Key != ","
		if binds {
			all.Of[1], all.Words = &Phrase{Op: operator.tag, Of: []*Phrase{all.Of[1], next}, Words: r.words[operands[i-1].from:operands[i].to]}, words
		} else {
			all = &Phrase{Op: operator.tag, Of: []*Phrase{all, next}, Words: words}
		}
	}
	return all
}
