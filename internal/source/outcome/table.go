// Package outcome works out what a function does for which inputs. It executes
// the exact flow forms of any language over terms in place of values, and joins
// the paths again after each branch, so its work grows with the code and not
// with the number of paths. Each step carries the condition under which it is
// taken, and the rows of the table are read off those.
package outcome

import (
	"fmt"
	"slices"

	"needlint/code"
	"needlint/internal/source/flow"
)

// Source is the program around a function.
type Source interface {
	// Semantics returns nil for a file that cannot be executed.
	Semantics(*code.File) *flow.Semantics
	// Definitions returns the bodies of a function, each with the symbol that has it.
	Definitions(*code.Symbol) []Definition
	// Constant returns the constant that a name means in a symbol, with its value if
	// that is known. For a variable, or for anything else of the project's, it returns no value and false.
	Constant(within *code.Symbol, name string) (s *code.Symbol, value *flow.Node, fixed bool)
	// Callee returns the function of the project that a call is sure to run, or nil.
	Callee(within *code.Symbol, call code.Span, name string) *code.Symbol
	// Kinds returns the names that describe an error of that name, its own among them.
	Kinds(within *code.Symbol, name string) []string
	Twins(*code.Symbol) []*code.Symbol
	Scope(...*code.Symbol) *code.Scope
	// IsNear reports whether two files are one, or share their private helpers.
	IsNear(file, other *code.File) bool
}

// Definition is one body of a function.
type Definition struct {
	Symbol *code.Symbol
	*flow.Function
}

// Kind is the sort of a Step.
type Kind uint8

// The kinds of step. The last three end the function, unless they are Deferred or Caught.
const (
	// Test compares Left with Right, or with no Op takes the truth of Left.
	Test Kind = iota
	Call
	// Bind gives a local a value, and Write any other place.
	Bind
	Write
	// Catch is the start of a handler.
	Catch
	Return
	Raise
	Exit
)

// Origin is where, and under which tests, something was decided.
type Origin struct {
	Site code.Site
	// Order grows as the function runs.
	Order int
	// Cause is the tests around it, with the exits passed since the innermost of
	// them, and Test that innermost one alone.
	Cause, Test Formula
	// From is the outermost call of project code that it came out of, or nil.
	From *Step
}

// Case is one of the values that an expression may have.
type Case struct {
	When Formula
	Term *Term
	Origin
	// survived is set when the case is what a branch did not overwrite.
	survived bool
	// decidedFor is When as it was stored, before any later test narrowed it.
	decidedFor Formula
}

// Value is cases that exclude each other.
type Value []Case

// Just returns the value that is always x.
func Just(x *Term) Value { return Value{{When: True, Term: x}} }

// Only returns the one term of a value, or nil.
func Only(v Value) *Term {
	if len(v) != 1 {
		return nil
	}
	return v[0].Term
}

// IsOrdering reports whether an operator compares by size.
func IsOrdering(op string) bool { return op != "" && (op[0] == '<' || op[0] == '>') }

// Step is something that the function does.
type Step struct {
	Kind Kind
	// When holds in exactly the calls that take the step.
	When Formula
	Origin
	// In is the call in whose callee the step stands, or nil.
	In *Step
	// Foreign is set within a callee that is no private helper.
	Foreign bool
	// Looped is set within a loop, and Deferred within a closure or what runs later.
	Looped, Deferred bool

	// Name is the local, the callee as written, or the errors of a handler.
	Name string
	// Place is what a Write stores to, and Old what that or a local held before.
	Place *Term
	Old   Value
	// Value is what is stored, returned or raised, or the term of a call. It is nil for a bare return.
	Value *Term

	// Left and Right are the sides of a Test, written as LeftText and RightText, and
	// Holds is when it is true. Left is also the result of a Call, and Holds when that fails.
	Left, Right         Value
	Op                  string
	LeftText, RightText string
	Holds               Formula
	// Open is set for a call whose code was not followed, and Inert for one that
	// can neither fail nor change what the function sees.
	Open, Inert bool

	// Error is set on an ending that fails, and Kinds holds the names that describe it.
	// Passed says that it is another function's, and may be any.
	Error  *Term
	Kinds  []string
	Passed bool
	// Caught is set on a Raise that a handler of the function stops.
	Caught bool
}

// Ends reports whether the step ends the function.
func (s *Step) Ends() bool { return s.Kind >= Return && !s.Deferred && !s.Caught }

// Fails reports whether the step ends the function with an error.
func (s *Step) Fails() bool { return s.Ends() && (s.Error != nil || s.Kind != Return) }

// Input is a parameter.
type Input struct {
	Term *Term
	Site code.Site
	// Default is nil where the signature gives none.
	Default *Term
}

// Table is the outcomes of one definition. Asking it adds to it, so it is not safe for concurrent use.
type Table struct {
	Definition
	Semantics *flow.Semantics
	Inputs    []Input
	// Steps holds the steps in the order in which a call would take them, and Endings those that end it.
	Steps, Endings []*Step
	// Doubt says why the steps may not be all that a call does, or is "".
	Doubt string
	// Shallow is set when calls of helpers were left open, to stay within the bounds.
	Shallow bool

	diagram
	atoms       []*Atom
	atomIndex   map[atomKey]int32
	support     map[Formula][]*Atom
	possible    map[Formula]bool
	terms       map[termKey]*Term
	numbers     map[float64]*Term
	ids, visits int
	retyped     int32
	built       bool
	// seen and queue are the room of Atoms.
	seen  []int32
	queue []Formula
	stamp int32
	// path is the room of a search, and is nil while one runs.
	path   []Literal
	source Source
}

// TooLarge is the Doubt of a table that has no steps, since a bound was met.
const TooLarge = "it has more cases than needlint follows"

// Of returns a table for each definition of a function, and none if one does not parse.
func Of(source Source, function *code.Symbol) (tables []*Table) {
	for _, d := range source.Definitions(function) {
		tables = append(tables, build(source, d))
	}
	return tables
}

// build follows fewer calls each time that a bound is met.
func build(source Source, d Definition) (t *Table) {
	defer func() {
		if fault := recover(); fault != nil {
			t = newTable(source, d)
			t.Doubt, t.built = Fault(fault), true
		}
	}()
	for depth := deepestCall; depth >= 0; {
		if t = newTable(source, d); depth > 0 {
			t.most = mostWithCalls
		}
		m := newMachine(t, depth)
		if Bounded(m.run) {
			t.built, t.most, t.Shallow = true, mostDecisions, depth < deepestCall
			t.Endings = slices.DeleteFunc(slices.Clone(t.Steps), func(s *Step) bool { return !s.Ends() })
			return t
		}
		t.Release()
		// With no call followed within another, a depth of 1 would meet the same bound.
		if depth = min(depth-1, 1); depth == 1 && !m.nested {
			depth = 0
		}
	}
	t = newTable(source, d)
	t.Doubt, t.built = TooLarge, true
	return t
}

// Fault words a panic as the reason why something was not checked. No input may end a run.
func Fault(fault any) string { return fmt.Sprint("needlint met a fault of its own: ", fault) }

func newTable(source Source, d Definition) *Table {
	return &Table{
		Definition: d, Semantics: source.Semantics(d.Symbol.File), Doubt: d.Doubt, diagram: newDiagram(), source: source,
		atomIndex: map[atomKey]int32{}, support: map[Formula][]*Atom{}, possible: map[Formula]bool{}, terms: map[termKey]*Term{},
		numbers: map[float64]*Term{},
	}
}

// Named returns the constant that a name means in the function, or nil.
func (t *Table) Named(name string) *Term {
	m := newMachine(t, 0)
	m.frame = &frame{symbol: t.Symbol, self: t.term(World, "", 0)}
	return m.constant(name, true)
}
