package outcome

import (
	"slices"
	"strings"

	"needlint/code"
	"needlint/internal/source/flow"
	"needlint/internal/support/ident"
)

// Fails is the Operation that is true when its operand is an error or raises one.
const Fails = "fails"

// give returns from the running function. value is nil for a bare return.
func (m *machine) give(n *flow.Node, value Value) {
	f := m.frame
	if m.dead() {
		return
	}
	if results := f.function.Results; value == nil && len(results) > 0 && results[0].Name != "" {
		var parts []Value
		for _, result := range results {
			parts = append(parts, m.read(m.namedResult(result.Name)))
		}
		value = m.tuple(parts)
	}
	if value == nil {
		value = Just(nil)
	}
	at := m.here(n)
	value = slices.Clone(value)
	for i, c := range value {
		value[i] = m.decided(c, at)
	}
	pending := f.finally
	for i := len(pending) - 1; i >= 0; i-- {
		f.finally = pending[:i]
		m.eval(pending[i])
	}
	if f.finally = pending; f.returns != nil {
		*f.returns = append(*f.returns, departure{state: m.leave(), value: value})
		return
	}
	for _, c := range value {
		if c.When = m.And(c.When, m.guard); m.Possible(c.When) {
			m.end(c)
		}
	}
	m.leave()
}

func (m *machine) namedResult(name string) *Term {
	if place := m.local(name); place != nil {
		return place
	}
	return m.fresh(local, name)
}

// end adds the ending of one returned value, or two where that may or may not be an error.
func (m *machine) end(c Case) {
	step := Step{Kind: Return, When: c.When, Origin: c.Origin, Value: c.Term}
	failure, fails := m.failure(m.Function, c)
	if c.Term != nil && fails != True {
		good := step
		good.When, good.Value = m.Without(c.When, fails), m.withoutError(m.Function, c.Term)
		if m.Possible(good.When) {
			m.step(nil, good)
		}
	} else if c.Term == nil {
		m.step(nil, step)
	}
	if step.When = m.And(c.When, fails); m.Possible(step.When) {
		if !m.Entails(c.When, fails) {
			step.Cause, step.Test = m.And(step.Cause, fails), fails
		}
		if step.Value = nil; c.Term.Op == List {
			step.Value = m.withoutError(m.Function, c.Term)
		} else if m.Semantics.ZeroIsFalse {
			step.Value = c.Term
		}
		m.step(nil, m.failing(step, failure))
	}
}

// errorLast reports whether a function's last result is its error.
func errorLast(f *flow.Function) bool {
	return len(f.Results) > 0 && f.Results[len(f.Results)-1].Type == "error"
}

// failure returns the error that a function's result may be, and when it is.
func (m *machine) failure(f *flow.Function, c Case) (*Term, Formula) {
	x := c.Term
	switch {
	case x == nil:
	case x.Op == Wrapped:
		return x.Args[0], truth(x.Text == "Err")
	case errorLast(f):
		if len(f.Results) > 1 {
			x = m.part(x, len(f.Results)-1)
		}
		return x, m.Not(m.compare(x, "==", m.Nothing()))
	case m.Semantics.TailValue && len(f.Results) > 0 && strings.Contains(strings.SplitN(f.Results[0].Type, "<", 2)[0], "Result"):
		return x, m.fails(x)
	case m.Semantics.ZeroIsFalse && (x.Fixed() || x.Op == Built || x.Op == Result || x.Op == Member && x.Args[0].Op == World):
		// Which codes are errors is the facts' to say.
		return x, truth(slices.ContainsFunc(m.scope.Raises, func(r code.Raise) bool {
			if r.Name != "" {
				return r.Returned && ident.Last(r.Name) == x.Name()
			}
			n, _ := x.Value()
			return n < 0 && r.File == c.Site.File && r.Overlaps(c.Site.Span)
		}))
	}
	return x, False
}

func (m *machine) withoutError(f *flow.Function, x *Term) *Term {
	switch count := len(f.Results); {
	case !errorLast(f):
		return unwrapped(x)
	case count == 1:
		return nil
	case count == 2:
		return m.part(x, 0)
	case x.Op == List && len(x.Args) == count:
		return m.fresh(List, "", x.Args[:count-1]...)
	}
	return x
}

// fails returns when a result is an error, in a language that has no exceptions for that.
func (m *machine) fails(x *Term) Formula {
	if x.Op == Wrapped || x.Literal != nil {
		return truth(x.Text == "Err")
	}
	return m.atom(m.term(Operation, Fails, 0, x), "", nil, nil)
}

var errorMakers = []string{"errors.New", "fmt.Errorf", "errors.Errorf", "xerrors.Errorf", "xerrors.New", "status.Errorf", "status.Error"}

func makesError(x *Term) bool { return x.Op == Result && slices.Contains(errorMakers, x.Text) }

// failing completes an ending with its error.
func (m *machine) failing(step Step, failure *Term) Step {
	step.Error, step.Kinds = failure, m.kinds(failure)
	step.Passed = len(step.Kinds) == 0 && !makesError(failure) && failure.Literal == nil ||
		failure.Op == Result && slices.ContainsFunc(failure.Args, func(arg *Term) bool { return arg.Op == Operation && arg.Text == "part" })
	return step
}

// kinds returns the names of an error, and of those that it wraps.
func (m *machine) kinds(failure *Term) (kinds []string) {
	failure.Walk(func(x *Term) bool {
		name := x.Name()
		switch {
		case x.Op == Constant, x.Op == Built, x.Op == Member && ident.Capitalised(name), x.Op == Result && ident.Capitalised(name) && !makesError(x) && !x.Method && x == failure && m.Semantics.Exceptions:
			if x == failure || x.Literal == nil || m.Semantics.ZeroIsFalse {
				kinds = append(append(kinds, strings.Split(x.Text, ".")...), m.source.Kinds(m.frame.symbol, x.Text)...)
			}
			return x.Op == Built && !m.Semantics.Exceptions
		case x.Op == Result:
			// A constructor function of an error type, as in `Error::new(kind)`.
			if owner := ident.Last(ident.Outer(x.Text)); ident.Capitalised(owner) && strings.Contains(owner, "Err") {
				kinds = append(kinds, owner, name)
			}
			return makesError(x) && slices.ContainsFunc(x.Args, func(arg *Term) bool { return arg.Op == String && strings.Contains(arg.Text, "%w") }) || !makesError(x) && len(kinds) > 0 ||
				x.Method && x.Args[0].Op == Built
		}
		return x.Op == Address || x.Op == Labelled || x.Op == Operation && x.Text == "-"
	})
	return kinds
}

// throw raises a value.
func (m *machine) throw(n *flow.Node, value Value) {
	if m.dead() {
		return
	}
	at, outer := m.here(n), m.state
	for _, c := range value {
		m.state = outer
		if c = m.decided(c, at); len(value) > 1 {
			m.state = m.under(c.When)
		}
		if !m.dead() {
			m.raise(departure{m.state, Value{c}, m.step(n, m.failing(Step{Kind: Raise, When: c.When, Origin: c.Origin}, c.Term))})
		}
	}
	m.state = &state{}
}

// raise hands an error to the innermost `try`. Outside any, its step ends the function.
func (m *machine) raise(d departure) {
	if d.step.Caught = m.thrown != nil; d.step.Caught {
		*m.thrown = append(*m.thrown, d)
	}
}

// mayRaise lets code that is not followed raise an error, where a handler could tell.
func (m *machine) mayRaise(n *flow.Node, by *Term) Formula {
	if m.handlers == 0 || !m.Semantics.Exceptions || m.dead() {
		return False
	}
	failure := m.term(Operation, Fails, 0, by)
	fails, outer := m.atom(failure, "", nil, nil), m.state
	m.state = m.under(fails)
	c := Case{When: m.guard, Term: failure, Origin: m.here(n)}
	m.raise(departure{m.state, Value{c}, &Step{Kind: Raise, Origin: c.Origin, Error: failure, Passed: true}})
	m.state = outer
	m.guard = m.Without(m.guard, fails)
	return fails
}

// catchAll holds the errors whose handlers stop any that a function would raise.
var catchAll = []string{"Exception", "BaseException", "Throwable"}

func (m *machine) attempt(n *flow.Node) {
	outer, f := *m.state, m.frame
	var catches []*flow.Node
	var otherwise, finally *flow.Node
	for _, kid := range n.Kids[1:] {
		switch {
		case kid.Op == flow.Catch:
			catches = append(catches, kid)
		case kid.Text == flow.Else && len(kid.Kids) > 0:
			otherwise = kid.Kids[0]
		case kid.Text == flow.Finally && len(kid.Kids) > 0:
			finally, f.finally = kid.Kids[0], append(f.finally, kid.Kids[0])
		}
	}
	var inBody, after []departure
	thrown := m.thrown
	m.thrown, m.handlers = &inBody, m.handlers+min(1, len(catches))
	if len(catches) > 0 && !has(n.Kids[0], func(n *flow.Node) bool { return n.Op == flow.Call || n.Op == flow.New }) {
		m.mayRaise(n.Kids[0], m.fresh(Unknown, ""))
	}
	m.eval(n.Kids[0])
	if m.thrown, m.handlers = &after, m.handlers-min(1, len(catches)); otherwise != nil {
		m.eval(otherwise)
	}
	arrived := []*state{m.leave()}
	for _, catch := range catches {
		inBody = m.handle(catch, inBody)
		arrived = append(arrived, m.leave())
	}
	if m.thrown = thrown; finally != nil {
		f.finally = f.finally[:len(f.finally)-1]
	}
	for _, d := range append(inBody, after...) {
		if m.state = d.state; finally != nil {
			m.eval(finally)
		}
		if !m.dead() {
			again := *d.step
			d.step.Kind, again.When = Catch, m.guard
			m.raise(departure{m.state, d.value, m.step(n, again)})
		}
	}
	if m.rejoin(outer, arrived...); finally != nil {
		m.eval(finally)
	}
}

// handle runs a handler on the errors that it stops, and returns the others.
func (m *machine) handle(catch *flow.Node, thrown []departure) (others []departure) {
	var names []string
	for _, caught := range catch.Kids[0].Kids {
		names = append(names, ident.Last(caught.Path()))
	}
	entered, errors := &state{}, []Value(nil)
	for _, d := range thrown {
		stops := truth(len(names) == 0 || slices.ContainsFunc(names, func(name string) bool { return slices.Contains(catchAll, name) || slices.Contains(d.step.Kinds, name) }))
		if stops == False && d.step.Passed {
			stops = m.atom(m.term(Operation, flow.Is, 0, d.step.Error, m.term(Constant, strings.Join(names, " "), 0)), "", nil, nil)
		}
		m.state = d.state
		if rest := m.under(m.Not(stops)); !rest.dead() {
			others = append(others, departure{rest, d.value, d.step})
		}
		if here := m.under(stops); !here.dead() {
			errors, entered = append(errors, Value{{When: here.guard, Term: d.value[0].Term}}), m.merge(entered, here)
		}
	}
	if m.state = entered; m.dead() {
		return others
	}
	m.test = m.Given(m.enclosing, m.Or(m.enclosing, m.Not(m.test)))
	m.step(catch.Kids[0], Step{Kind: Catch, Name: strings.Join(names, " ")})
	f, handled := m.frame, m.frame.handled
	m.within(func() {
		if f.handled = m.either(nil, errors...); catch.Text != "" {
			m.cells.set(m.declare(catch.Text, ""), f.handled)
		}
		m.eval(catch.Kids[1])
	})
	f.handled = handled
	return others
}

func has(n *flow.Node, test func(*flow.Node) bool) bool {
	return test(n) || slices.ContainsFunc(n.Kids, func(kid *flow.Node) bool { return has(kid, test) })
}

// exit ends the process.
func (m *machine) exit(n *flow.Node, with *Term) {
	m.step(n, Step{Kind: Exit, Value: with})
	m.leave()
}

func (m *machine) assert(n *flow.Node) {
	outer, holds := *m.state, m.condition(n.Kids[0])
	if m.dead() {
		return
	}
	passed := m.under(holds)
	if m.state = m.under(m.Not(holds)); m.Semantics.AssertRaises != "" {
		m.throw(n, Just(m.fresh(Built, m.Semantics.AssertRaises)))
	} else {
		m.exit(n, m.fresh(Built, "assert"))
	}
	m.rejoin(outer, passed)
}
