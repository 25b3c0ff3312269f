package outcome

import (
	"slices"
	"strconv"
	"strings"

	"needlint/internal/source/flow"
	"needlint/internal/support/ident"
)

// value is eval for a place that needs a value.
func (m *machine) value(n *flow.Node) Value {
	value := m.eval(n)
	if len(value) == 0 {
		return Just(m.fresh(Unknown, ""))
	}
	for i, c := range value {
		if c.Term == nil {
			value = slices.Clone(value)
			value[i].Term = m.Nothing()
		}
	}
	return value
}

// eval runs a statement or an expression. It returns nil for what has no value.
func (m *machine) eval(n *flow.Node) (value Value) {
	if m.spend(1); m.dead() {
		return nil
	}
	switch n.Op {
	case flow.Group:
		return m.sequence(n.Kids)
	case flow.Block:
		m.within(func() { value = m.sequence(n.Kids) })
		return value
	case flow.Number, flow.String, flow.Keyword:
		return Just(m.literal(n))
	case flow.Name, flow.Member:
		return m.named(n)
	case flow.Index:
		return m.combine(m.value(n.Kids[0]), m.value(n.Kids[1]), func(x, key *Term) Value { return m.readItem(x, key) })
	case flow.List:
		return m.list(n)
	case flow.Argument:
		return m.labelled(n)
	case flow.Call, flow.New:
		return m.call(n)
	case flow.Compare, flow.Not:
		return m.boolean(m.condition(n))
	case flow.Logic:
		return m.logic(n)
	case flow.Operator:
		return m.operator(n)
	case flow.Func:
		return m.closure(n)
	case flow.Bind:
		return m.bind(n)
	case flow.Assign:
		return m.assign(n)
	case flow.If:
		return m.choice(n)
	case flow.Switch:
		m.within(func() { value = m.cases(n) })
		return value
	case flow.Loop:
		return m.loop(n)
	}
	m.statement(n)
	return nil
}

func (m *machine) statement(n *flow.Node) {
	switch {
	case n.Op == flow.Try && len(n.Kids) > 0:
		m.attempt(n)
	case n.Op == flow.Assert && len(n.Kids) > 0:
		m.assert(n)
	case n.Op == flow.Jump:
		m.jump(n)
	case n.Op == flow.Return && len(n.Kids) == 0:
		m.give(n, nil)
	case n.Op == flow.Return:
		m.give(n, m.value(n.Kids[0]))
	case n.Op == flow.Exit:
		m.exit(n, m.single(m.value(n.Kids[0])))
	case n.Op == flow.Throw && len(n.Kids) > 0:
		m.throw(n, m.value(n.Kids[0]))
	case n.Op == flow.Throw && m.frame.handled != nil:
		m.throw(n, m.frame.handled)
	case n.Op == flow.Throw:
		m.throw(n, Just(m.fresh(Unknown, "")))
	default:
		m.sequence(n.Kids)
	}
}

func (m *machine) literal(n *flow.Node) *Term {
	switch {
	case n.Op == flow.String:
		return m.Text(n.Text)
	case n.Text == "null":
		return m.Nothing()
	case n.Op == flow.Keyword:
		return m.Truth(n.Text == "true")
	}
	if number, err := strconv.ParseFloat(n.Text, 64); err == nil {
		return m.Numeric(number)
	}
	return m.term(Constant, n.Text, 0)
}

// each returns what a function makes of each case of a value.
func (m *machine) each(v Value, f func(*Term) Value) Value {
	return m.combine(v, Just(nil), func(x, _ *Term) Value { return f(x) })
}

// mostPairs bounds the cases that one operator makes.
const mostPairs = 24

// combine returns what a function makes of each pair of cases.
func (m *machine) combine(a, b Value, f func(x, y *Term) Value) (all Value) {
	if m.dead() {
		return nil
	}
	if len(a) > 1 && len(b) > 1 && len(a)*len(b) > mostPairs {
		a, b = Just(m.single(a)), Just(m.single(b))
	}
	if len(a) == 1 && len(b) == 1 && a[0].When == True && b[0].When == True {
		if all = f(a[0].Term, b[0].Term); len(all) <= mostCases {
			return all
		}
		return Just(m.blur(nil, all))
	}
	for _, x := range a {
		for _, y := range b {
			both := m.And(x.When, y.When)
			if len(a)*len(b) > 1 && !m.Possible(m.And(both, m.guard)) {
				continue
			}
			origin := x
			if len(b) > 1 && (len(a) == 1 || y.Order > x.Order) {
				origin = y
			}
			for _, c := range f(x.Term, y.Term) {
				if len(a)*len(b) > 1 && c.Test <= True {
					c.Origin, c.survived, c.decidedFor = origin.Origin, origin.survived, origin.decidedFor
				}
				c.When = m.And(c.When, both)
				if all == nil {
					all = make(Value, 0, len(a)*len(b))
				}
				all = append(all, c)
			}
		}
	}
	if len(all) > mostCases {
		return Just(m.blur(nil, all))
	}
	return all
}

// boolean returns a condition as a value.
func (m *machine) boolean(f Formula) Value {
	if f <= True {
		return Just(m.Truth(f == True))
	}
	not := m.Not(f)
	return Value{{When: f, Term: m.Truth(true), Origin: Origin{Cause: f, Test: f}}, {When: not, Term: m.Truth(false), Origin: Origin{Cause: not, Test: not}}}
}

// condition returns when an expression is true.
func (m *machine) condition(n *flow.Node) Formula {
	switch last := len(n.Kids) - 1; {
	case m.dead():
		return False
	case n.Op == flow.Not:
		return m.Not(m.condition(n.Kids[0]))
	case n.Op == flow.Logic && n.Text != "??":
		return m.junction(n)
	case n.Op == flow.Group && last >= 0:
		m.sequence(n.Kids[:last])
		return m.condition(n.Kids[last])
	case n.Op == flow.Compare && strings.HasSuffix(n.Text, "in"):
		if n.Text == "in" {
			return m.membership(n)
		}
		return m.Not(m.membership(n))
	case n.Op == flow.Compare:
		left := m.value(n.Kids[0])
		return m.compared(n, n.Kids[0], left, n.Text, n.Kids[1], m.value(n.Kids[1]))
	}
	value := m.value(n)
	holds := m.Truthy(value)
	// A call such as `is_empty()` has been read as a comparison already.
	if last := len(m.Steps) - 1; n.Op != flow.Keyword && n.Op != flow.Number && !m.dead() && (last < 0 || m.Steps[last].Kind != Test || m.Steps[last].Site.Span != n.Span) {
		m.step(n, Step{Kind: Test, Left: value, LeftText: m.text(n), Holds: holds})
	}
	return holds
}

func (m *machine) compared(n, leftNode *flow.Node, left Value, op string, rightNode *flow.Node, right Value) Formula {
	if m.dead() {
		return False
	}
	holds := m.Compare(left, op, right)
	m.step(n, Step{Kind: Test, Left: left, Op: op, Right: right, LeftText: m.text(leftNode), RightText: m.text(rightNode), Holds: holds})
	return holds
}

// junction evaluates each operand of `and` or `or` only where the earlier ones leave the result open.
func (m *machine) junction(n *flow.Node) Formula {
	isAnd := n.Text == "and"
	all := m.condition(n.Kids[0])
	for _, kid := range n.Kids[1:] {
		open, next := all, truth(isAnd)
		if !isAnd {
			open = m.Not(all)
		}
		m.where(kid, open, func() { next = m.condition(kid) })
		if isAnd {
			all = m.And(all, next)
		} else {
			all = m.Or(all, next)
		}
	}
	return all
}

// where runs code on the paths on which a test holds. Code that only reads needs no state of its own.
func (m *machine) where(n *flow.Node, test Formula, run func()) {
	if m.dead() {
		return
	}
	if has(n, func(n *flow.Node) bool {
		return n.Op == flow.Call || n.Op == flow.Assign || n.Op >= flow.If || n.Op == flow.Operator && n.Text == flow.PassOn
	}) {
		m.branch(n, test, func() Value { run(); return nil }, func() Value { return nil })
		return
	}
	guard := m.guard
	if m.guard = m.And(guard, test); !m.dead() {
		run()
	}
	m.guard = guard
}

func (m *machine) membership(n *flow.Node) Formula {
	item, all := m.value(n.Kids[0]), m.single(m.value(n.Kids[1]))
	members, written := all, n.Kids[1].Op == flow.List
	if all.Op == Constant && len(all.Args) == 1 {
		members, written = all.Args[0], true
	}
	switch bounds := members.Args; {
	case m.dead():
		return False
	case written && members.Op == List && !slices.ContainsFunc(members.Args, func(x *Term) bool { return x.Op == Labelled || x.Op == List || x.Text == flow.Spread }):
		holds := False
		for _, member := range members.Args {
			holds = m.Or(holds, m.compared(n, n.Kids[0], item, "==", n.Kids[1], Just(member)))
		}
		return holds
	case members.Op == Result && members.Text == "range" && (len(bounds) == 1 || len(bounds) == 2):
		bounds = append([]*Term{m.Numeric(0)}, bounds...)[len(bounds)-1:]
		return m.And(m.compared(n, n.Kids[0], item, ">=", n.Kids[1], Just(bounds[0])), m.compared(n, n.Kids[0], item, "<", n.Kids[1], Just(bounds[1])))
	}
	value := m.each(item, func(x *Term) Value { return Just(m.term(Operation, "in", m.versions.get(all), x, all)) })
	return m.step(n, Step{Kind: Test, Left: value, LeftText: strings.Replace(m.text(n), "not in", "in", 1), Holds: m.Truthy(value)}).Holds
}

// logic returns the value of `a or b`, which in some languages is one of the two.
func (m *machine) logic(n *flow.Node) Value {
	if len(n.Kids) != 2 || !m.Semantics.Truthy {
		return m.boolean(m.condition(n))
	}
	left := m.value(n.Kids[0])
	keeps := m.Truthy(left)
	if n.Text == "??" {
		keeps = m.compared(n, n.Kids[0], left, "!=", n.Kids[1], Just(m.Nothing()))
	} else if kind := n.Kids[0].Op; kind != flow.Compare && kind != flow.Not && kind != flow.Logic {
		m.step(n, Step{Kind: Test, Left: left, LeftText: m.text(n.Kids[0]), Holds: keeps})
	}
	if n.Text == "and" {
		keeps = m.Not(keeps)
	}
	return m.branch(n, keeps, func() Value { return m.still(left) }, func() Value { return m.value(n.Kids[1]) })
}

// still returns the cases of a value that the current paths can have.
func (m *machine) still(v Value) Value {
	return slices.DeleteFunc(slices.Clone(v), func(c Case) bool { return !m.Possible(m.And(c.When, m.guard)) })
}

func (m *machine) list(n *flow.Node) Value {
	parts := make([]Value, len(n.Kids))
	for i, kid := range n.Kids {
		parts[i] = m.value(kid)
	}
	if len(parts) == 1 {
		return Just(m.fresh(List, "", m.single(parts[0])))
	}
	return m.tuple(parts)
}

// tuple keeps the cases of a few parts apart, as a function's several results need.
func (m *machine) tuple(parts []Value) Value {
	const mostParts = 4
	if len(parts) == 1 {
		return parts[0]
	}
	if len(parts) > mostParts {
		terms := make([]*Term, len(parts))
		for i, part := range parts {
			terms[i] = m.single(part)
		}
		return Just(m.fresh(List, "", terms...))
	}
	all := Just(m.fresh(List, ""))
	for _, part := range parts {
		all = m.combine(all, part, func(list, x *Term) Value { return Just(m.fresh(List, "", append(slices.Clone(list.Args), x)...)) })
	}
	return all
}

// labelled reads a field of a literal, or a keyword argument, as a step that names its value.
func (m *machine) labelled(n *flow.Node) Value {
	value := m.value(n.Kids[0])
	if m.dead() {
		return nil
	}
	m.store(n, m.fresh(local, n.Text), value)
	return Just(m.fresh(Labelled, n.Text, m.single(value)))
}

// part returns one of the results of a call, or one item of a tuple.
func (t *Table) part(x *Term, i int) *Term {
	if x.Op == List && i < len(x.Args) && !slices.ContainsFunc(x.Args, func(arg *Term) bool { return arg.Text == flow.Spread }) {
		return x.Args[i]
	}
	return t.term(Operation, "part", i, x)
}

func (m *machine) operator(n *flow.Node) Value {
	switch n.Text {
	case flow.Place:
		m.arrive(n)
		return nil
	case flow.Unreachable:
		m.step(n, Step{Kind: Return, Name: flow.Unreachable})
		m.leave()
		return nil
	case "global":
		for _, name := range n.Kids {
			m.frame.globals = append(m.frame.globals, name.Text)
		}
		return nil
	case flow.Later:
		return m.closure(&flow.Node{Op: flow.Func, Span: n.Span, Kids: n.Kids})
	case flow.AddressOf:
		return m.address(n)
	case flow.Deref:
		return m.each(m.value(n.Kids[0]), func(x *Term) Value { return m.follow(x) })
	case flow.PassOn:
		return m.passOn(n, m.value(n.Kids[0]))
	case flow.Content:
		return m.each(m.value(n.Kids[0]), func(x *Term) Value { return Just(content(x)) })
	case flow.Cast:
		return m.each(m.value(n.Kids[0]), func(x *Term) Value { return Just(m.convert(x, n.Type)) })
	case "sizeof":
		size := m.term(Constant, "sizeof("+n.Type+")", 0)
		if typeName := n.Type; m.Bits(typeName) > 0 {
			size.Literal = m.Numeric(float64(m.Bits(typeName) / 8))
		} else if place := m.local(typeName); place != nil && m.Bits(place.Type) > 0 {
			size.Literal = m.Numeric(float64(m.Bits(place.Type) / 8))
		}
		return Just(size)
	case flow.Is:
		kind := m.term(Constant, strings.TrimLeft(m.text(n.Kids[1]), "*"), 0)
		return m.each(m.value(n.Kids[0]), func(x *Term) Value { return Just(m.term(Operation, flow.Is, 0, x, kind)) })
	}
	operands := make([]Value, len(n.Kids))
	for i, kid := range n.Kids {
		operands[i] = m.value(kid)
		if isRead := i == 1 && n.Text == ">>" && m.Semantics.References && kid.Op == flow.Name && m.local(kid.Text) != nil; isRead && !m.dead() && m.isStream(operands[0]) {
			m.forget(m.local(kid.Text), m.single(operands[0]))
		}
	}
	if isSign := n.Text != "" && !ident.IsByte(n.Text[0]) && n.Text != "<-" || n.Text == "typeof"; isSign && len(operands) == 1 {
		return m.each(operands[0], func(x *Term) Value { return Just(m.Apply(n.Text, x)) })
	} else if isSign && len(operands) == 2 {
		return m.combine(operands[0], operands[1], func(x, y *Term) Value { return Just(m.Apply(n.Text, x, y)) })
	}
	terms := make([]*Term, len(operands))
	for i, operand := range operands {
		terms[i] = m.single(operand)
	}
	result := m.fresh(Operation, n.Text, terms...)
	if scale := durationSuffixes[n.Text]; scale > 0 && len(terms) == 1 {
		result = m.duration(terms[0], scale)
	} else if n.Text == "delete" && len(terms) > 0 && !m.dead() {
		m.step(n, Step{Kind: Call, Name: "delete", Value: m.fresh(Result, "delete", terms...), Open: true, Inert: true})
		if len(terms[0].Args) > 0 {
			m.touch(terms[0].Args[0], nil)
		}
	}
	return Just(result)
}

func content(x *Term) *Term {
	if x.Op == Wrapped {
		return x.Args[0]
	}
	return x
}

// passOn returns an error from the function, and otherwise goes on with the value.
func (m *machine) passOn(n *flow.Node, value Value) Value {
	optional := len(m.frame.function.Results) > 0 && strings.HasPrefix(m.frame.function.Results[0].Type, "Option")
	fails := m.failsOf(value)
	if optional {
		fails = m.Compare(value, "==", Just(m.Nothing()))
	}
	return m.branch(n, fails, func() Value {
		m.give(n, m.inPlace(m.still(value), func(x *Term) *Term {
			if optional {
				return m.Nothing()
			}
			return m.term(Wrapped, "Err", 0, content(x))
		}))
		return nil
	}, func() Value { return m.inPlace(m.still(value), content) })
}

func (m *machine) failsOf(value Value) Formula {
	fails := False
	for _, c := range value {
		fails = m.Or(fails, m.And(c.When, m.fails(c.Term)))
	}
	return fails
}

// inPlace changes the terms of a value, which keep their origins.
func (m *machine) inPlace(v Value, change func(*Term) *Term) Value {
	v = slices.Clone(v)
	for i := range v {
		v[i].Term = change(v[i].Term)
	}
	return v
}
