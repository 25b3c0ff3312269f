package outcome

import (
	"slices"
	"strings"

	"needlint/internal/source/flow"
	"needlint/internal/support/ident"
)

// named returns the value of a name or a member.
func (m *machine) named(n *flow.Node) Value {
	path := n.Path()
	head, rest, _ := strings.Cut(path, ".")
	own := m.isSelf(head) && !strings.Contains(rest, ".") && rest != "" && m.frame.symbol.Owner() != ""
	if own {
		path = ident.Last(m.frame.symbol.Owner()) + "." + rest
	}
	if path != "" && (own || !m.isSelf(head) && m.local(head) == nil) {
		if constant := m.constant(path, !own); constant != nil {
			return Just(constant)
		}
	}
	switch {
	case n.Op == flow.Name && m.isSelf(n.Text):
		return Just(m.frame.self)
	case n.Op == flow.Name:
		return m.read(m.place(n))
	}
	return m.each(m.value(n.Kids[0]), func(x *Term) Value {
		x = m.target(x)
		if n.Text == "length" && (m.Semantics.Truthy || m.Semantics.ImplicitReceiver && !m.Semantics.References) && !m.Semantics.AssignDeclares && x.Op != Receiver {
			return Just(m.length(x, m.versions.get(x)))
		}
		if index := strings.Trim(n.Text, "0123456789"); index == "" && len(n.Text) == 1 && x.Op == List {
			return Just(m.part(x, int(n.Text[0]-'0')))
		}
		return m.read(m.member(x, n.Text))
	})
}

func (m *machine) isSelf(name string) bool {
	return m.frame.function != nil && name != "" && name == m.frame.function.Receiver && m.local(name) == nil
}

// target returns the object whose members are reached through a value.
func (m *machine) target(x *Term) *Term {
	if x = unwrapped(x); x.Op == Address {
		return m.single(m.read(x.Args[0]))
	}
	if x.Op == Member && x.Text == "*" && x.Args[0].Op == Receiver {
		return x.Args[0]
	}
	return x
}

func (m *machine) member(of *Term, name string) *Term {
	return m.term(Member, name, m.versions.get(of), of)
}

func (m *machine) item(of, key *Term) *Term {
	if key.Is(String) {
		return m.member(of, key.Literal.Text)
	}
	return m.term(Item, "", m.versions.get(of), of, key)
}

func (m *machine) readItem(of, key *Term) Value {
	table := of
	if of.Op == Constant && len(of.Args) == 1 {
		table = of.Args[0]
	}
	if i, known := key.Value(); known && table.Op == List && (table != of || m.Semantics.TailValue && m.versions.get(of) == 0) && i >= 0 && int(i) < len(table.Args) {
		if entry := table.Args[int(i)]; entry.Op != Labelled && entry.Op != List {
			return Just(entry)
		}
	}
	return m.read(m.item(m.target(of), key))
}

// surroundings returns what owns the variables that the running function names alone.
func (m *machine) surroundings() *Term {
	if m.Semantics.ImplicitReceiver && m.frame.symbol.Owner() != "" {
		return m.frame.self
	}
	return m.term(World, "", 0)
}

// place returns where an expression is stored.
func (m *machine) place(n *flow.Node) *Term {
	switch {
	case n.Op == flow.Bind:
		return m.declare(n.Text, n.Type)
	case n.Op == flow.Name:
		if place := m.local(n.Text); place != nil {
			return place
		}
		return m.member(m.surroundings(), strings.TrimPrefix(n.Text, "."))
	case n.Op == flow.Member:
		return m.member(m.target(m.single(m.value(n.Kids[0]))), n.Text)
	case n.Op == flow.Index:
		return m.item(m.target(m.single(m.value(n.Kids[0]))), m.single(m.value(n.Kids[1])))
	case n.Op == flow.Operator && n.Text == flow.Deref:
		pointer := m.single(m.value(n.Kids[0]))
		if pointer.Op == Address {
			return pointer.Args[0]
		}
		return m.member(pointer, "*")
	}
	return m.member(m.single(m.value(n)), "*")
}

func (m *machine) follow(pointer *Term) Value {
	switch {
	case pointer.Op == Address:
		return m.read(pointer.Args[0])
	case pointer.Op == Receiver || pointer.Op == Built || m.Semantics.TailValue && m.cells.get(m.member(pointer, "*")) == nil:
		return Just(pointer)
	}
	return m.read(m.member(pointer, "*"))
}

func (m *machine) address(n *flow.Node) Value {
	if of := n.Kids[0]; of.Op != flow.Name && of.Op != flow.Member && of.Op != flow.Index {
		return m.value(of)
	}
	place := m.place(n.Kids[0])
	if m.dead() {
		return nil
	}
	if held := m.cells.get(place); place.Op == local && len(held) == 1 && held[0].Term.Op == Built && !m.Semantics.ZeroIsFalse {
		return held
	}
	return Just(m.term(Address, "", 0, place))
}

func (m *machine) bind(n *flow.Node) Value {
	if len(n.Kids) == 0 {
		m.cells.drop(m.declare(n.Text, n.Type))
		return nil
	}
	value := m.value(n.Kids[0])
	place := m.local(n.Text)
	if place == nil || !m.Semantics.AssignDeclares && n.Type != flow.Hoisted {
		place = m.declare(n.Text, n.Type)
	}
	if m.store(n, place, value); m.Semantics.ZeroIsFalse {
		// A declaration may be a condition.
		return value
	}
	return nil
}

func (m *machine) assign(n *flow.Node) Value {
	target, value := n.Kids[0], m.value(n.Kids[1])
	if m.dead() {
		return nil
	}
	if n.Text == "" {
		m.storeIn(n, target, value)
		return value
	}
	place := m.place(target)
	if m.dead() {
		return nil
	}
	old := m.read(place)
	value = m.combine(old, value, func(x, y *Term) Value { return Just(m.Apply(n.Text, x, y)) })
	if m.store(n, place, value); n.Type == flow.OldValue {
		return old
	}
	return value
}

func (m *machine) storeIn(n, target *flow.Node, value Value) {
	switch {
	case m.dead(), target.Text == "_" && len(target.Kids) == 0 && !m.Semantics.ZeroIsFalse:
	case target.Op == flow.List:
		for i, part := range target.Kids {
			m.storeIn(n, part, m.inPlace(value, func(x *Term) *Term { return m.part(x, i) }))
		}
	case target.Op == flow.Bind && n.Kids[0].Op == flow.List && m.frame.scopes[len(m.frame.scopes)-1][target.Text] != nil:
		// Go's := reuses the names that the block has already.
		m.store(n, m.local(target.Text), value)
	case target.Op == flow.Name && m.Semantics.AssignDeclares && m.local(target.Text) == nil && !slices.Contains(m.frame.globals, target.Text):
		m.store(n, m.declare(target.Text, ""), value)
	default:
		if place := m.place(target); !m.dead() {
			m.store(n, place, value)
		}
	}
}

// isSettled reports whether a name is a local that holds only constants or nothing yet, as one does that a callee is to fill.
func (m *machine) isSettled(name string) bool {
	place := m.local(name)
	return place != nil && !strings.Contains(place.Type, "const") && !slices.ContainsFunc(m.cells.get(place), func(c Case) bool { return !c.Term.Fixed() })
}

// deepestConstant bounds constants that are defined by others, perhaps in a cycle.
const deepestConstant = 12

// constant returns the constant of a name, or nil. With guess, a name that is not
// the project's is taken for one if it is spelt as one.
func (m *machine) constant(name string, guess bool) *Term {
	s, definition, fixed := m.source.Constant(m.frame.symbol, name)
	if s == nil {
		last := ident.Last(name)
		spelt := len(last) > 1 && last == strings.ToUpper(last) && ident.Capitalised(last) ||
			ident.Capitalised(last) && (!m.Semantics.ZeroIsFalse || strings.Contains(name, "."))
		value := m.standard(name)
		if value == nil && (!guess || !spelt) {
			return nil
		}
		constant := m.term(Constant, name, 0)
		constant.Literal = value
		return constant
	}
	if !fixed {
		return nil
	}
	key := termKey{op: Constant, version: s.NameSpan.Start + 1, text: s.File.Path}
	if constant := m.terms[key]; constant != nil {
		return constant
	}
	constant := m.fresh(Constant, strings.TrimPrefix(name, "."))
	m.terms[key] = constant
	depth := 0
	for f := m.frame; f != nil; f = f.caller {
		depth++
	}
	if definition != nil && depth < deepestCall+deepestConstant {
		outer := m.frame
		m.frame = &frame{symbol: s, function: &flow.Function{}, self: m.term(World, "", 0), caller: outer, scopes: []map[string]*Term{{}}, returns: new([]departure)}
		value := m.quietly(definition)
		m.frame = outer
		if !value.Has(func(x *Term) bool { return x == constant }) {
			constant.Args, constant.Literal, constant.size = []*Term{value}, value.Literal, 1+value.size
		}
	}
	return constant
}
