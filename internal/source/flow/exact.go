package flow

import (
	"maps"
	"strings"

	"needlint/code"
	"needlint/internal/source/syntax"
)

// A file's facts are read from a lowering that leaves out whatever must not count
// as a change, and review files hold digests of it. To be executed, a function is
// lowered exactly. That uses the same forms, with these differences:
//
//	Block   has the value of its last kid, and ends the scope of its Binds
//	Assign  applies the operator in Text, if any; a List as target takes the parts
//	Logic   may also be "??"
//	Switch  runs on from one arm into the next when Text is FallsThrough
//	Loop    is condition, step and body; Text is its label, and Type may be BodyFirst
//	Jump    is "break", "continue", "goto" or "fallthrough", with any label as Type
//	Try     is body, Catches, and Operators named Else and Finally
//	Func    is Binds of the parameters and a body, whose value is the result
//
// Fail, Error, Doom and Echo do not occur.
const (
	FallsThrough = "falls"
	BodyFirst    = "do"
	// OldValue is the Type of an Assign that gives what the target held, as i++ does.
	OldValue = "old"
	// Hoisted is the Type of a Bind that lasts to the end of the function.
	Hoisted = "var"
)

// The Operators that exact lowerings share. Each comment gives the kids.
const (
	// More reports whether a loop over Kids[0] has another turn, and Each is its item.
	More = "more"
	Each = "each"
	// Is tests whether Kids[0] has the type or variant that the Name Kids[1] gives.
	Is = "is"
	// Cast converts Kids[0] to the node's Type.
	Cast = "cast"
	// AddressOf and Deref take and follow a pointer.
	AddressOf = "&_"
	Deref     = "*_"
	// Slice is a part of Kids[0], within the bounds that follow.
	Slice = "slice"
	// Spread puts the items of Kids[0] among its siblings.
	Spread = "..."
	// PassOn is Rust's `?`.
	PassOn = "?"
	// Content is what Kids[0] holds in a Some, an Ok or an Err.
	Content = "content"
	// Unreachable is a point that the compiler has shown no run to come to.
	Unreachable = "unreachable"
	// Later runs Kids[0] at another time, as Go's `defer` and `go` do.
	Later = "later"
	// Place is a label for a goto, named by the node's Type.
	Place   = "place"
	Else    = "else"
	Finally = "finally"
	// Undecided is a condition that only the build or the scheduler decides.
	Undecided = "undecided"
)

// Function is a definition, lowered exactly.
type Function struct {
	// Receiver is the local name of the instance, or "".
	Receiver string
	Params   []Parameter
	// Results holds the declared results. Only Go has several, and names them.
	Results []Parameter
	Body    *Node
	// Macro is set when a return in the body ends the caller.
	Macro bool
	// Doubt says why the body may not show all that a call does, or is "".
	Doubt string
}

// Preprocessed is the Doubt of a function with an #if in it. Its branches stand one after the other.
const Preprocessed = "the preprocessor chooses among its lines"

// Parameter is a parameter or a result.
type Parameter struct {
	Name, Type string
	Span       code.Span
	// Default may be nil.
	Default *Node
	// Rest is set when it takes any number of arguments.
	Rest bool
}

// Semantics is what the same forms mean differently from one language to another.
type Semantics struct {
	// Null is how the language spells it.
	Null string
	// ZeroIsFalse makes null, false and 0 one value. Truthy lets any value be a
	// condition, with empty and zero ones false.
	ZeroIsFalse, Truthy bool
	// RealDivision is set when / does not round.
	RealDivision bool
	// ImplicitReceiver lets a method name its fields and siblings alone.
	ImplicitReceiver bool
	// References lets a callee change a local that is passed by name.
	References bool
	// AssignDeclares makes a local of any name that a function assigns to.
	AssignDeclares bool
	// Exceptions is set when any call may raise.
	Exceptions bool
	// AssertRaises is the error of a failed assertion, or "" when that ends the process.
	AssertRaises string
	// TailValue makes the value of a body its result.
	TailValue bool
	// Exits holds the functions that never return.
	Exits []string
}

// Extend returns a dialect with the rules of d, but for the given ones. A nil rule takes one away.
func (d *Dialect) Extend(rules map[string]Rule) *Dialect {
	all := maps.Clone(d.Rules)
	maps.Copy(all, rules)
	maps.DeleteFunc(all, func(_ string, rule Rule) bool { return rule == nil })
	return &Dialect{Rules: all}
}

// Applying is the rule for an Operator on a node's named children.
func Applying(operator string) Rule {
	return func(l *Lowerer, n syntax.Node) *Node { return l.Make(Operator, n, operator, l.Append(nil, n)...) }
}

// ExactBinary is Binary with `??` apart from `or`.
func ExactBinary(l *Lowerer, n syntax.Node) *Node {
	lowered := Binary(l, n)
	switch n.Field("operator").Text() {
	case "??":
		lowered.Text = "??"
	case "instanceof":
		lowered.Text = Is
	}
	return lowered
}

// ExactUnary is Unary with pointers kept.
func ExactUnary(l *Lowerer, n syntax.Node) *Node {
	switch n.Text()[:min(1, len(n.Text()))] {
	case "&":
		return l.Make(Operator, n, AddressOf, l.Lower(n.Last()))
	case "*":
		return l.Make(Operator, n, Deref, l.Lower(n.Last()))
	}
	return Unary(l, n)
}

// Storing is the rule for `left = right` and `left += right`.
func Storing(l *Lowerer, n syntax.Node) *Node {
	return l.Make(Assign, n, strings.TrimSuffix(n.Field("operator").Text(), "="), l.Lower(n.Field("left")), l.Lower(n.Field("right")))
}

// Stepping is the rule for ++ and --, on either side.
func Stepping(l *Lowerer, n syntax.Node) *Node {
	sign := "+"
	if n.Child("--").Exists() {
		sign = "-"
	}
	step := l.Make(Assign, n, sign, l.Lower(n.First()), l.Make(Number, n, "1"))
	if n.First().Span().Start == n.Span().Start {
		step.Type = OldValue
	}
	return step
}

// Jumping is the rule for a jump whose only named child, if any, is its label.
func Jumping(kind string) Rule {
	return func(l *Lowerer, n syntax.Node) *Node {
		jump := l.Make(Jump, n, kind)
		jump.Type = n.First().Text()
		return jump
	}
}

// Looping is the rule for a loop with the roles condition and body.
func Looping(kind string) Rule {
	return func(l *Lowerer, n syntax.Node) *Node {
		loop := l.Make(Loop, n, "", l.Lower(n.Field("condition")), Skip(l, n), l.Lower(n.Field("body")))
		loop.Type = kind
		return loop
	}
}

// Counting is the rule for a loop in the manner of C's `for`.
func Counting(start, step string) Rule {
	return func(l *Lowerer, n syntax.Node) *Node {
		all := func(role string) *Node {
			var kids []*Node
			for part := range n.Fields(role) {
				if part.IsNamed() {
					kids = append(kids, l.Lower(part))
				}
			}
			return l.Make(Group, n, "", kids...)
		}
		return l.Make(Block, n, "", all(start), l.Make(Loop, n, "", l.Lower(n.Field("condition")), all(step), l.Lower(n.Field("body"))))
	}
}

// Over returns a loop over items. take stores the value that it is given in the loop's variables.
func (l *Lowerer) Over(at, items, body syntax.Node, take func(item *Node) *Node) *Node {
	hold, held := l.Hold(items, l.Lower(items))
	turn := l.Make(Block, at, "", take(l.Make(Operator, items, Each, held)), l.Lower(body))
	return l.Make(Block, at, "", hold, l.Make(Loop, at, "", l.Make(Operator, items, More, held), Skip(l, at), turn))
}

// Hold returns a Bind that evaluates value once, and the name under which it is then had.
func (l *Lowerer) Hold(at syntax.Node, value *Node) (bind, name *Node) {
	l.held++
	hidden := "$" + strings.Repeat("'", l.held%64) + string(rune('a'+l.held/64))
	return l.Make(Bind, at, hidden, value), l.Make(Name, at, hidden)
}

// Labelling is the rule for a statement with a label before it.
func Labelling(l *Lowerer, n syntax.Node) *Node {
	place := l.Make(Operator, n.First(), Place)
	if place.Type = n.First().Text(); n.Last() == n.First() {
		return place
	}
	statement := l.Lower(n.Last())
	loop := statement
	for loop.Op == Block && len(loop.Kids) == 2 && loop.Span == loop.Kids[1].Span {
		loop = loop.Kids[1]
	}
	if loop.Op == Loop {
		loop.Text = place.Type
	}
	return l.Make(Group, n, "", place, statement)
}

// Cases returns a Switch with one arm for each label.
func (l *Lowerer) Cases(at syntax.Node, kind string, subject *Node, labels []Label) *Node {
	kids := []*Node{subject}
	for _, label := range labels {
		if label.Guard == nil {
			label.Guard = Skip(l, label.At)
		}
		kids = append(kids, l.Make(Arm, label.At, "", l.Make(List, label.At, "", label.Patterns...), label.Guard, l.Make(Group, label.At, "", label.Statements...)))
	}
	return l.Make(Switch, at, kind, kids...)
}

// Walk calls visit for n and for each node below it.
func (n *Node) Walk(visit func(*Node)) {
	visit(n)
	for _, kid := range n.Kids {
		kid.Walk(visit)
	}
}

// Foreign is the Type of a Call that runs a function, though its name is spelt as that of a type.
const Foreign = "foreign"
