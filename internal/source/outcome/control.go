package outcome

import (
	"slices"

	"needlint/internal/source/flow"
)

// target is a loop or a switch, with the paths that jump out of it or on to its next turn.
type target struct {
	label     string
	isLoop    bool
	breaks    []departure
	continues []*state
	// falls is the path that a Go `fallthrough` takes into the next arm.
	falls *state
}

// sequence runs statements, and returns the value of the last.
func (m *machine) sequence(kids []*flow.Node) (value Value) {
	for _, kid := range kids {
		if value = nil; !m.dead() {
			value = m.eval(kid)
		} else if len(m.frame.gotos) > 0 && kid.Op != flow.Func && has(kid, m.isAwaited) {
			switch kid.Op {
			case flow.Block, flow.Group:
				value = m.sequence(kid.Kids)
			case flow.Operator:
				m.arrive(kid)
			default:
				m.doubt("a `goto` leads into a branch")
			}
		}
	}
	return value
}

func (m *machine) isAwaited(n *flow.Node) bool {
	return n.Op == flow.Operator && n.Text == flow.Place && m.frame.gotos[n.Type] != nil
}

// arrive joins the paths that jumped to a label.
func (m *machine) arrive(label *flow.Node) {
	f := m.frame
	f.passed = append(f.passed, label.Type)
	if jumped := f.gotos[label.Type]; jumped != nil {
		delete(f.gotos, label.Type)
		if alone := m.dead(); alone {
			m.state = jumped
		} else {
			m.rejoin(*m.state, m.state, jumped)
		}
	}
}

func (m *machine) jump(n *flow.Node) {
	f := m.frame
	if n.Text == "goto" {
		switch {
		case slices.Contains(f.passed, n.Type):
			m.doubt("a `goto` leads backwards")
		case f.gotos == nil:
			f.gotos = map[string]*state{n.Type: m.state}
		default:
			f.gotos[n.Type] = m.merge(m.state, f.gotos[n.Type])
		}
		m.leave()
		return
	}
	value := m.sequence(n.Kids)
	for _, t := range slices.Backward(f.targets) {
		switch {
		case n.Type != "" && n.Type != t.label, n.Text == "continue" && !t.isLoop:
			continue
		case n.Text == "continue":
			t.continues = append(t.continues, m.leave())
		case n.Text == "fallthrough":
			t.falls = m.leave()
		default:
			t.breaks = append(t.breaks, m.depart(n, value))
		}
		return
	}
	m.doubt("a jump has a target that needlint does not follow")
	m.leave()
}

// depart ends the current paths with a value.
func (m *machine) depart(n *flow.Node, value Value) departure {
	if m.dead() {
		return departure{}
	}
	value = slices.Clone(value)
	for i, c := range value {
		value[i] = m.decided(c, m.here(tail(n)))
	}
	return departure{state: m.leave(), value: value}
}

// gather goes on with the paths of all departures, and returns their value.
func (m *machine) gather(outer state, all ...departure) Value {
	var states []*state
	var values []Value
	whole := true
	for _, d := range all {
		if !d.dead() {
			states, values, whole = append(states, d.state), append(values, d.value), whole && d.value != nil
		}
	}
	if m.rejoin(outer, states...); !whole {
		return nil
	}
	return m.either(nil, values...)
}

// branch runs one piece of code where a test holds, and another where it does not.
func (m *machine) branch(n *flow.Node, test Formula, then, otherwise func() Value) Value {
	if m.dead() {
		return nil
	}
	outer, sides := *m.state, []*state{m.under(test), m.under(m.Not(test))}
	var ends []departure
	for i, run := range []func() Value{then, otherwise} {
		if m.state = sides[i]; !m.dead() {
			at := n
			if n.Op == flow.If && i+1 < len(n.Kids) {
				at = n.Kids[i+1]
			}
			value := run()
			ends = append(ends, m.depart(at, value))
		}
	}
	return m.gather(outer, ends...)
}

func (m *machine) choice(n *flow.Node) Value {
	return m.branch(n, m.condition(n.Kids[0]), func() Value { return m.eval(n.Kids[1]) }, func() Value { return m.sequence(n.Kids[2:]) })
}

func (m *machine) enter(label string, isLoop bool) (t *target, leave func()) {
	f, t := m.frame, &target{label: label, isLoop: isLoop}
	f.targets = append(f.targets, t)
	return t, func() { f.targets = f.targets[:len(f.targets)-1] }
}

func (m *machine) cases(n *flow.Node) Value {
	var subject Value
	if !isEmpty(n.Kids[0]) {
		subject = m.value(n.Kids[0])
	}
	arms, missed := n.Kids[1:], True
	tests := make([]Formula, len(arms))
	for i, arm := range arms {
		for _, pattern := range arm.Kids[0].Kids {
			if subject == nil || pattern.Op == flow.Operator && pattern.Text == "instanceof" {
				tests[i] = m.Or(tests[i], m.condition(pattern))
			} else {
				tests[i] = m.Or(tests[i], m.compared(pattern, n.Kids[0], subject, "==", pattern, m.label(pattern)))
			}
		}
		if !isEmpty(arm.Kids[1]) {
			tests[i] = m.And(tests[i], m.condition(arm.Kids[1]))
		}
		// Labels of one subject exclude each other, which the solver knows.
		if own := tests[i]; m.Possible(m.Without(own, missed)) {
			tests[i] = m.And(own, missed)
		}
		missed = m.Without(missed, tests[i])
	}
	if m.dead() {
		return nil
	}
	t, leave := m.enter("", false)
	defer leave()
	outer, start, running, taken := *m.state, m.state, &state{}, False
	for i, arm := range arms {
		if len(arm.Kids[0].Kids) == 0 {
			tests[i], missed = missed, False
		}
		m.state = start
		m.state, taken = m.merge(m.under(m.Without(tests[i], taken)), running), m.Or(taken, tests[i])
		if !m.dead() && running.dead() {
			m.test, m.enclosing = tests[i], m.And(outer.enclosing, tests[i])
			m.cause = m.enclosing
		}
		value := m.sequence(arm.Kids[2].Kids)
		if running, t.falls = t.falls, nil; n.Text == flow.FallsThrough {
			running = m.leave()
		} else {
			t.breaks = append(t.breaks, m.depart(arm.Kids[2], value))
		}
	}
	m.state = start
	return m.gather(outer, append(t.breaks, departure{state: running}, departure{state: m.under(missed)})...)
}

// label returns the value of a case. Java writes the member of an enum without its type.
func (m *machine) label(pattern *flow.Node) Value {
	value := m.value(pattern)
	if pattern.Op == flow.Name && len(value) == 1 && !value[0].Term.Fixed() && (m.Semantics.ZeroIsFalse || m.Semantics.ImplicitReceiver) {
		return Just(m.term(Constant, pattern.Text, 0))
	}
	return value
}

func isEmpty(n *flow.Node) bool { return n.Op == flow.Group && len(n.Kids) == 0 }

// loop runs one turn that stands for any turn: whatever the loop may change is
// unknown at its start, and again after the loop.
func (m *machine) loop(n *flow.Node) Value {
	test, step, body := n.Kids[0], n.Kids[1], n.Kids[2]
	t, leave := m.enter(n.Text, true)
	defer leave()
	outer := *m.state
	if once := n.Type == flow.BodyFirst && (test.Text == "0" || test.Text == "false"); once {
		m.eval(body)
		m.rejoin(outer, append(t.continues, m.state)...)
		return m.gather(outer, append(t.breaks, departure{state: m.state})...)
	}
	changed := m.unsettle(n)
	looped := m.looped
	m.looped = true
	runs := True
	if n.Type != flow.BodyFirst && !isEmpty(test) {
		runs = m.condition(test)
	}
	if m.dead() {
		m.looped = looped
		return nil
	}
	skipped := m.under(m.Not(runs))
	m.state = m.under(runs)
	m.eval(body)
	m.rejoin(outer, append(t.continues, m.state)...)
	if m.sequence([]*flow.Node{step}); n.Type == flow.BodyFirst && !m.dead() {
		runs = m.condition(test)
	}
	m.looped = looped
	var made []*Term
	for _, a := range m.Atoms(runs) {
		made = append(made, a.Subject)
	}
	for _, place := range changed {
		if !m.dead() {
			m.forget(place, append(made, m.blur(place, m.cells.get(place)))...)
		}
	}
	if runs == True && !m.dead() {
		// The loop goes on, to end in one of the ways that this turn has shown.
		m.step(n, Step{Kind: Return, Name: Repeats})
		m.leave()
	}
	return m.gather(outer, append(t.breaks, departure{state: m.state}, departure{state: skipped})...)
}

// Repeats is the Name of the ending of an endless loop's turn.
const Repeats = "repeats"

// unsettle forgets what code may change that runs any number of times, and returns the locals among that.
func (m *machine) unsettle(code *flow.Node) (locals []*Term) {
	// An object's members are read through it, so the objects are found before any is touched.
	var places, objects []*Term
	var stores func(target *flow.Node)
	stores = func(target *flow.Node) {
		switch {
		case target.Op == flow.List:
			for _, part := range target.Kids {
				stores(part)
			}
		case target.Op == flow.Name || target.Op == flow.Member && m.isKnownPath(target.Kids[0]):
			if target.Op == flow.Member || m.local(target.Text) != nil || !m.Semantics.AssignDeclares {
				places = append(places, m.place(target))
			}
		case len(target.Kids) > 0 && target.Op != flow.Bind:
			objects = append(objects, m.holders(target.Kids[0])...)
		}
	}
	code.Walk(func(n *flow.Node) {
		m.spend(1)
		switch {
		case n.Op == flow.Assign, n.Op == flow.Operator && n.Text == flow.AddressOf:
			stores(n.Kids[0])
		case n.Op == flow.Bind && m.Semantics.AssignDeclares && m.local(n.Text) != nil:
			places = append(places, m.local(n.Text))
		case n.Op == flow.Call && !isInert(n.Kids[0].Path()+"."+n.Kids[0].Text):
			if callee := n.Kids[0]; callee.Op == flow.Member {
				objects = append(objects, m.holders(callee.Kids[0])...)
			} else {
				objects = append(objects, m.surroundings())
			}
			for _, argument := range n.Kids[1:] {
				if objects = append(objects, m.holders(argument)...); m.Semantics.References && argument.Op == flow.Name && m.isSettled(argument.Text) {
					stores(argument)
				}
			}
		}
	})
	for _, object := range objects {
		m.touch(object, nil)
	}
	for i, place := range places {
		if slices.Index(places, place) == i {
			m.forget(place)
			locals = append(locals, place)
		}
	}
	return locals
}

// isKnownPath reports whether n is a chain of members on something that exists already.
func (m *machine) isKnownPath(n *flow.Node) bool {
	for n.Op == flow.Member {
		n = n.Kids[0]
	}
	return n.Op == flow.Name
}

// holders returns the objects that an expression starts from.
func (m *machine) holders(n *flow.Node) (objects []*Term) {
	for !m.isKnownPath(n) && (n.Op == flow.Member || n.Op == flow.Index || n.Op == flow.Operator) && len(n.Kids) > 0 {
		n = n.Kids[0]
	}
	if m.isKnownPath(n) {
		for _, c := range m.value(n) {
			objects = append(objects, c.Term)
		}
	}
	return objects
}

// closure takes the steps of a function that may run at any time, or never.
func (m *machine) closure(n *flow.Node) Value {
	m.unsettle(n)
	outer, deferred, thrown, handlers := m.state, m.deferred, m.thrown, m.handlers
	m.state, m.deferred, m.thrown, m.handlers = m.under(True), true, nil, 0
	var results []*Term
	cases := m.apply(n)
	for _, c := range cases {
		if c.Term != nil {
			results = append(results, c.Term)
		}
	}
	m.state, m.deferred, m.thrown, m.handlers = outer, deferred, thrown, handlers
	closure := m.fresh(Closure, "", results...)
	closure.Cases = cases
	return Just(closure)
}

// apply runs a closure here and now.
func (m *machine) apply(n *flow.Node, arguments ...Value) Value {
	outer, caller, last := *m.state, m.frame, len(n.Kids)-1
	inner := *caller
	inner.function, inner.returns, inner.targets, inner.gotos, inner.finally = &flow.Function{}, new([]departure), nil, nil, nil
	inner.scopes = append(slices.Clone(caller.scopes), map[string]*Term{})
	m.frame = &inner
	for i, kid := range n.Kids[:last] {
		if m.eval(kid); kid.Op == flow.Bind && i < len(arguments) {
			m.cells.set(m.local(kid.Text), arguments[i])
		}
	}
	value := m.eval(n.Kids[last])
	m.give(n.Kids[last], value)
	m.frame = caller
	return m.gather(outer, *inner.returns...)
}
