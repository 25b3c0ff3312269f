package outcome

import (
	"slices"
	"strings"

	"needlint/code"
	"needlint/internal/source/flow"
	"needlint/internal/support/ident"
)

// The bounds on building one table.
const (
	deepestCall = 5
	mostWork    = 60_000
	// stepsToFollow is the number of steps after which no further call is followed.
	stepsToFollow = 500
	mostSteps     = 1500
)

// machine executes one function.
type machine struct {
	*Table
	*state
	frame *frame
	scope *code.Scope
	// depth is how many more calls may be followed within each other.
	depth, work, order int
	looped, deferred   bool
	// nested is set once a call has been followed from within another.
	nested bool
	// quiet is set while a constant is worked out, which takes no step of the function.
	quiet bool
	// thrown collects the errors for the innermost `try`, and is nil outside one.
	// handlers counts the enclosing ones that have a handler.
	thrown   *[]departure
	handlers int
}

// frame is one running function or closure.
type frame struct {
	symbol   *code.Symbol
	function *flow.Function
	self     *Term
	// call is the step that led here, and caller its frame.
	call    *Step
	caller  *frame
	foreign bool
	// scopes holds the locals by name, the innermost block last.
	scopes  []map[string]*Term
	globals []string
	// returns collects what an inner function gives. It is nil in the outermost one.
	returns *[]departure
	targets []*target
	gotos   map[string]*state
	passed  []string
	// finally holds the code that a return must run first, and handled the error of the innermost handler.
	finally []*flow.Node
	handled Value
}

// departure is paths that leave a piece of code with a value.
type departure struct {
	*state
	value Value
	// step is the Raise that began it, if any.
	step *Step
}

func newMachine(t *Table, depth int) *machine {
	return &machine{Table: t, depth: depth, state: &state{guard: True, enclosing: True, cause: True, test: True}}
}

func (m *machine) spend(work int) {
	if m.work += work; m.work > mostWork {
		panic(pastBound{})
	}
}

func (m *machine) tick() int {
	m.order++
	return m.order
}

func (m *machine) doubt(reason string) {
	if m.Doubt == "" && !m.quiet {
		m.Doubt = reason
	}
}

func (m *machine) run() {
	f := m.Function
	m.scope = m.source.Scope(m.Symbol)
	m.frame = &frame{symbol: m.Symbol, function: f, self: m.term(Receiver, f.Receiver, 0), scopes: []map[string]*Term{{}}}
	for _, p := range f.Params {
		input := Input{Term: m.fresh(Parameter, p.Name), Site: code.Site{File: m.Symbol.File, Span: p.Span}}
		if input.Term.Type = p.Type; p.Default != nil {
			input.Default = m.quietly(p.Default)
		}
		m.Inputs = append(m.Inputs, input)
		m.cells.set(m.declare(p.Name, p.Type), Just(input.Term))
	}
	m.body(f)
}

// body runs a function to its end, which returns too.
func (m *machine) body(f *flow.Function) {
	value := m.eval(f.Body)
	end := &flow.Node{Span: code.Span{Start: max(f.Body.Span.Start, f.Body.Span.End-1), End: f.Body.Span.End}}
	if !m.Semantics.TailValue || len(f.Results) == 0 || f.Results[0].Type == "" {
		value = nil
	} else {
		end = tail(f.Body)
	}
	m.give(end, value)
}

func tail(n *flow.Node) *flow.Node {
	for n.Op == flow.Block && len(n.Kids) > 0 {
		n = n.Kids[len(n.Kids)-1]
	}
	return n
}

func (m *machine) quietly(n *flow.Node) *Term {
	outer, quiet := m.state, m.quiet
	m.state, m.quiet = newMachine(m.Table, 0).state, true
	value := m.single(m.value(n))
	m.state, m.quiet = outer, quiet
	return value
}

func (m *machine) site(n *flow.Node) code.Site {
	site := code.Site{File: m.frame.symbol.File, Span: n.Span}
	if outer := m.outermost(); outer != nil {
		site.Via = ident.Last(outer.Name)
	}
	return site
}

func (m *machine) outermost() *Step {
	call := m.frame.call
	for call != nil && call.In != nil {
		call = call.In
	}
	return call
}

func (m *machine) text(n *flow.Node) string {
	const longest = 200
	return m.frame.symbol.File.Text[n.Span.Start:min(n.Span.End, n.Span.Start+longest)]
}

// here returns the origin of what the code decides at n.
func (m *machine) here(n *flow.Node) Origin {
	return Origin{Site: m.site(n), Order: m.tick(), Cause: m.cause, Test: m.test, From: m.outermost()}
}

// step adds a step at n, unless no path leads there.
func (m *machine) step(n *flow.Node, s Step) *Step {
	if s.When == False {
		s.When, s.Origin = m.guard, m.here(n)
	}
	s.In, s.Foreign, s.Looped, s.Deferred = m.frame.call, m.frame.foreign, m.looped, m.deferred
	if !m.quiet && s.When != False {
		if m.Steps = append(m.Steps, &s); len(m.Steps) > mostSteps {
			panic(pastBound{})
		}
	}
	return &s
}

func (m *machine) declare(name, typeName string) *Term {
	scopes := m.frame.scopes
	place := m.fresh(local, name)
	place.Type = typeName
	if at := len(scopes) - 1; typeName == flow.Hoisted || m.Semantics.AssignDeclares && m.frame.returns == nil {
		place.Type, scopes[0][name] = "", place
	} else {
		if scopes[at] == nil {
			scopes[at] = map[string]*Term{}
		}
		scopes[at][name] = place
	}
	return place
}

func (m *machine) local(name string) *Term {
	for _, scope := range slices.Backward(m.frame.scopes) {
		if place := scope[name]; place != nil {
			return place
		}
	}
	return nil
}

// within runs code whose locals end with it.
func (m *machine) within(run func()) {
	f := m.frame
	if m.Semantics.AssignDeclares {
		run()
		return
	}
	f.scopes = append(f.scopes, nil)
	run()
	for _, place := range f.scopes[len(f.scopes)-1] {
		m.cells.drop(place)
	}
	f.scopes = f.scopes[:len(f.scopes)-1]
}

// store gives a place a value.
func (m *machine) store(n *flow.Node, place *Term, value Value) {
	if m.dead() {
		return
	}
	hidden := strings.HasPrefix(place.Text, "$") && place.Op == local
	step := Step{Kind: Write, Place: place}
	if place.Op == local {
		step = Step{Kind: Bind, Name: place.Text, Old: m.cells.get(place)}
	} else if step.Old = m.read(place); place.Op == Item {
		m.touch(place.Args[0], nil)
		place = m.item(place.Args[0], place.Args[1])
	}
	stored, at := make(Value, 0, len(value)), m.here(n)
	for _, c := range value {
		if hidden {
			stored = append(stored, c)
			continue
		}
		if c.Term = m.narrowed(c.Term, place); place.Op == local && !c.Term.Fixed() && c.Term.Op != Parameter && !slices.Contains(c.Term.Names, place.Text) {
			c.Term.Names = append(c.Term.Names, place.Text)
		}
		own := c
		if c = m.decided(c, at); c.When == False {
			continue
		}
		step.When, step.Value, step.Origin = c.When, c.Term, at
		if step.From = c.From; own.Test > True {
			step.Cause, step.Test = m.And(at.Cause, own.Cause), own.Test
		}
		m.step(n, step)
		stored = append(stored, c)
	}
	m.cells.set(place, stored)
}

// narrowed returns a value as a local of a declared type holds it.
func (m *machine) narrowed(x, place *Term) *Term {
	if place.Op != local || place.Type == "" {
		return x
	}
	if x.Type == "" && (x.Op == Result || x.Op == Unknown) {
		m.setType(x, place.Type)
	}
	if x.Op == Operation || x.Op == Parameter {
		return m.convert(x, place.Type)
	}
	return x
}
