package outcome

import (
	"slices"
	"strings"

	"needlint/code"
	"needlint/internal/source/flow"
	"needlint/internal/support/ident"
)

// invocation is a call with its operands evaluated.
type invocation struct {
	node *flow.Node
	// path is the callee as written, and name its last part.
	path, name string
	// receiver is nil for a plain function.
	receiver  Value
	arguments []Value
}

func (m *machine) call(n *flow.Node) Value {
	callee := n.Kids[0]
	c := invocation{node: n, path: callee.Path(), name: ident.Last(callee.Text)}
	switch head, _, _ := strings.Cut(c.path, "."); {
	case callee.Op == flow.Func:
		return m.apply(callee)
	case callee.Op == flow.Member:
		if c.receiver = m.value(callee.Kids[0]); c.path == "" || strings.HasPrefix(head, "$") {
			c.path = m.single(c.receiver).operand() + "." + c.name
		}
	case callee.Op != flow.Name:
		c.receiver, c.path = m.value(callee), strings.Join(strings.Fields(m.text(callee)), " ")
	}
	if value, done := m.combinator(c); done {
		return value
	}
	for _, argument := range n.Kids[1:] {
		c.arguments = append(c.arguments, m.value(argument))
	}
	if m.dead() {
		return nil
	}
	if value := m.intrinsic(c); value != nil || m.dead() {
		return value
	}
	result := m.result(c)
	if slices.Contains(m.Semantics.Exits, c.path) {
		m.exit(n, result)
		return nil
	}
	step := m.step(n, Step{Kind: Call, Name: c.path, Value: result, Open: true, Inert: isInert(c.path)})
	if d := m.toFollow(c); d.Function != nil {
		step.Open, step.Inert = false, false
		step.Left = m.followCall(c, step, d)
		return step.Left
	}
	if step.Left = Just(result); step.Inert {
		return step.Left
	}
	step.Holds = m.mayRaise(n, result)
	m.disturb(c, result)
	return step.Left
}

// result returns the term of a call that is not followed.
func (m *machine) result(c invocation) *Term {
	var terms []*Term
	version := 0
	if c.receiver != nil {
		terms = append(terms, m.target(m.single(c.receiver)))
		version = m.versions.get(terms[0])
	} else {
		version = m.versions.get(m.surroundings())
	}
	for i, argument := range c.arguments {
		if terms = append(terms, m.single(argument)); len(argument) > 1 && terms[len(terms)-1].Text == "" && terms[len(terms)-1].Op == Unknown {
			terms[len(terms)-1].Text = c.node.Kids[i+1].Path()
		}
		version = max(version, m.versions.get(terms[len(terms)-1]))
	}
	builds := ident.Capitalised(c.name) && (m.Semantics.TailValue && c.node.Type != flow.Foreign || m.Semantics.AssignDeclares && c.name != strings.ToUpper(c.name) ||
		m.Semantics.Exceptions && (strings.HasSuffix(c.name, "Error") || strings.HasSuffix(c.name, "Exception")))
	if c.node.Op == flow.New || builds || isStandardError(c.path) {
		return m.fresh(Built, c.path, terms[len(terms)-len(c.arguments):]...)
	}
	var result *Term
	if isQuery(c.name, len(c.arguments)) {
		result = m.term(Result, c.path, version, terms...)
	} else {
		result = m.fresh(Result, c.path, terms...)
	}
	result.Method = c.receiver != nil
	return result
}

// isStandardError knows the exceptions of C++'s library, whose names are spelt as functions are.
func isStandardError(path string) bool {
	name, isStandard := strings.CutPrefix(path, "std.")
	return isStandard && (strings.HasSuffix(name, "_error") || strings.HasPrefix(name, "bad_") || name == "out_of_range" || name == "invalid_argument" || name == "exception")
}

// disturb forgets what a call may change.
func (m *machine) disturb(c invocation, by *Term) {
	if m.dead() {
		return
	}
	for _, operand := range append([]Value{c.receiver}, c.arguments...) {
		for _, each := range operand {
			m.touch(each.Term, by)
		}
	}
	if c.receiver == nil && by.Op == Result {
		m.touch(m.surroundings(), by)
	}
	for _, argument := range c.node.Kids[1:] {
		// A macro that is not executed may assign to what it is given.
		isMacro := m.Semantics.ZeroIsFalse && c.receiver == nil && c.name == strings.ToUpper(c.name)
		if (m.Semantics.References || isMacro) && by.Op == Result && argument.Op == flow.Name && m.isSettled(argument.Text) {
			m.forget(m.local(argument.Text), by)
		}
	}
}

// longestForeign is the size in bytes up to which a function that is no helper is followed.
const longestForeign = 4000

// toFollow returns the definition that a call runs, where that is to be executed too.
func (m *machine) toFollow(c invocation) (none Definition) {
	if m.depth == 0 || m.quiet || c.node.Op == flow.New || len(m.Steps) > stepsToFollow || IsLogging(c.path) {
		return none
	}
	callee := m.source.Callee(m.frame.symbol, c.node.Span, c.name)
	if callee == nil {
		return none
	}
	if !slices.ContainsFunc(m.source.Twins(callee), func(twin *code.Symbol) bool { return !twin.Declared && m.mayFollow(twin) }) {
		return none
	}
	var d Definition
	fitting := 0
	for _, each := range m.source.Definitions(callee) {
		if accepts(each.Function, len(c.arguments)) {
			d, fitting = each, fitting+1
		}
	}
	if fitting != 1 || d.Doubt != "" {
		return none
	}
	for f := m.frame; f != nil; f = f.caller {
		if f.function == d.Function {
			return none
		}
	}
	spreads := slices.ContainsFunc(c.node.Kids[1:], func(n *flow.Node) bool { return n.Op == flow.Operator && n.Text == flow.Spread })
	isWorth := d.Body.Span.End-d.Body.Span.Start <= longestForeign && m.isWorthFollowing(d.Symbol, d.Macro)
	if spreads || !isWorth && !slices.Contains(m.scope.Members, d.Symbol) || isPlaceholder(d) {
		return none
	}
	return d
}

// mayFollow is false only if toFollow would refuse each definition of a symbol. It needs none of them lowered.
func (m *machine) mayFollow(s *code.Symbol) bool {
	return slices.Contains(m.scope.Members, s) || m.isWorthFollowing(s, m.Semantics.ZeroIsFalse && slices.ContainsFunc(s.Spans, func(span code.Span) bool { return s.File.Text[span.Start] == '#' }))
}

// isWorthFollowing says which functions outside the scope are executed. Of those in
// other files it is only the ones that have errors, and only from the scope itself. What such a
// function calls in turn is executed only where that has errors too, and is in the same file.
func (m *machine) isWorthFollowing(s *code.Symbol, isMacro bool) bool {
	if len(m.Steps) > stepsToFollow/2 {
		return false
	}
	matters := len(s.Raises) > 0 || isMacro
	if m.frame.foreign {
		return matters && s.File == m.frame.symbol.File && m.source.IsNear(m.Symbol.File, s.File)
	}
	return matters || m.source.IsNear(m.Symbol.File, s.File)
}

// isPlaceholder reports whether a method does nothing or only fails, as one does that subclasses are to replace.
func isPlaceholder(d Definition) bool {
	if d.Symbol.Owner() == "" {
		return false
	}
	last := tail(d.Body)
	empty := !has(d.Body, func(n *flow.Node) bool { return n.Op != flow.Block && n.Op != flow.Group && n.Op != flow.String })
	return empty || last.Op == flow.Throw && len(last.Kids) > 0 && has(last, func(n *flow.Node) bool {
		return slices.ContainsFunc([]string{"NotImplemented", "Unimplemented", "UnsupportedOperation", "Abstract"}, func(mark string) bool { return strings.Contains(n.Text, mark) })
	})
}

func accepts(f *flow.Function, arguments int) bool {
	least, most := 0, len(f.Params)
	for _, p := range f.Params {
		if p.Rest {
			most = arguments
		} else if p.Default == nil {
			least++
		}
	}
	return arguments <= most && (arguments >= least || f.Receiver == "this" && !f.Macro && arguments > 0 && len(f.Params) > arguments && f.Params[arguments].Type == "")
}

// followCall executes a callee in the caller's state.
func (m *machine) followCall(c invocation, step *Step, d Definition) Value {
	caller, outer := m.frame, *m.state
	inner := &frame{
		symbol: d.Symbol, function: d.Function, self: caller.self, call: step, caller: caller, scopes: []map[string]*Term{{}},
		foreign: caller.foreign || !slices.Contains(m.scope.Members, d.Symbol), returns: new([]departure),
	}
	if c.receiver != nil && d.Receiver != "" && !strings.HasPrefix(c.path, "super.") {
		inner.self = m.target(m.single(c.receiver))
	}
	places := m.references(c, d)
	if d.Macro {
		inner.scopes = append(slices.Clone(caller.scopes), map[string]*Term{})
		inner.function, inner.returns, inner.targets, inner.finally = caller.function, caller.returns, caller.targets, caller.finally
		if inner.gotos = caller.gotos; inner.gotos == nil {
			caller.gotos = map[string]*state{}
			inner.gotos = caller.gotos
		}
	}
	m.frame = inner
	m.pass(c, d, places)
	m.depth, m.nested = m.depth-1, m.nested || caller.call != nil
	defer func() { m.depth, m.frame = m.depth+1, caller }()
	if d.Macro {
		m.eval(d.Body)
		return nil
	}
	before := m.guard
	m.body(d.Function)
	value := m.gather(outer, *inner.returns...)
	step.Holds = m.Without(before, m.guard)
	for i, c := range value {
		if value[i].From = step; c.Term != nil {
			_, fails := m.failure(d.Function, c)
			step.Holds = m.Or(step.Holds, m.And(c.When, fails))
		}
	}
	for _, place := range inner.scopes[0] {
		if !slices.Contains(places, place) {
			m.cells.drop(place)
		}
	}
	return value
}

// references returns, per parameter, the caller's local that it is another name for, or nil.
func (m *machine) references(c invocation, d Definition) []*Term {
	places := make([]*Term, len(d.Params))
	for i, p := range d.Params {
		byName := d.Macro || strings.HasSuffix(p.Type, "&") && !strings.Contains(p.Type, "const")
		if i < len(c.arguments) && byName && c.node.Kids[i+1].Op == flow.Name {
			places[i] = m.local(c.node.Kids[i+1].Text)
		}
	}
	return places
}

// pass gives a callee's parameters their values.
func (m *machine) pass(c invocation, d Definition, references []*Term) {
	for i, p := range d.Params {
		var value Value
		named := slices.IndexFunc(c.arguments, func(v Value) bool { return v[0].Term.Op == Labelled && v[0].Term.Text == p.Name })
		switch {
		case references[i] != nil:
			m.frame.scopes[len(m.frame.scopes)-1][p.Name] = references[i]
			continue
		case p.Rest:
			value = Just(m.fresh(Unknown, p.Name, m.result(c).Args...))
		case named >= 0:
			value = Just(c.arguments[named][0].Term.Args[0])
		case i < len(c.arguments) && c.arguments[i][0].Term.Op != Labelled:
			value = c.arguments[i]
		case p.Default != nil:
			value = Just(m.quietly(p.Default))
		default:
			value = Just(m.Nothing())
		}
		m.store(&flow.Node{Span: p.Span}, m.declare(p.Name, p.Type), value)
	}
}
