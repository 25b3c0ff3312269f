// Package flow reads behaviour from function bodies. A language lowers its
// syntax tree to the few node forms below, mostly by a table, and everything
// that is read from those (paths, raises, calls, comparisons) is written once.
package flow

import "needlint/code"

// Op is the form of a Node. Each comment gives the node's Text and Kids.
type Op uint8

// The forms.
const (
	// Group has kids and no meaning of its own.
	Group Op = iota
	// Block is a sequence of statements.
	Block

	// Name has a dotted name as its Text.
	Name
	// Member is Kids[0].Text.
	Member
	// Index is Kids[0][Kids[1]].
	Index
	// String, Number and Keyword have a code.Value's text as their Text.
	String
	Number
	Keyword
	// List is a tuple, list or set of its kids.
	List
	// Call calls Kids[0] with the other kids; New builds a value of type Kids[0].
	Call
	New
	// Argument passes Kids[0] under the keyword or field name Text.
	Argument
	// Compare has two kids, and as Text ==, !=, <, <=, >, >=, "in" or "not in".
	Compare
	// Not negates Kids[0].
	Not
	// Logic joins its kids by Text, "and" or "or".
	Logic
	// Operator applies any other operator, Text, to its kids.
	Operator
	// Func is a closure or nested function. Its kids bind its parameters, and
	// its last kid is the body.
	Func
	// Echo stands for the value of Kids[0], which is evaluated elsewhere, as the
	// subject of a match is for its patterns.
	Echo

	// Bind introduces the local name Text. It has the declared Type, if any, and
	// the value Kids[0], if any.
	Bind
	// Assign stores Kids[1] in Kids[0].
	Assign

	// If is a statement or expression: condition, then and, optionally, else.
	If
	// Switch has its subject, an empty Group for none, and then Arms. Text is
	// Exhaustive when no value can miss every arm.
	Switch
	// Arm has a List of patterns (empty for the default arm; conditions when the
	// switch has no subject; a Compare or Logic is always a condition), a guard or an empty Group, and a body. The body
	// does not end in the `break` that only closes the arm.
	Arm
	// Loop has its body last. When Text is Conditional, Kids[0] is its condition.
	Loop
	// Try has its body, any Catches, and then what runs afterwards.
	Try
	// Catch has a List of the types it stops (empty for all) and a body. Text is
	// the local name of the error, if any.
	Catch
	// Assert checks Kids[0].
	Assert

	// Return ends the function successfully with its kids.
	Return
	// Jump is break, continue or goto.
	Jump
	// Throw raises Kids[0], or with no kids the error being handled.
	Throw
	// Fail returns the error Kids[0], or with no kids an error from elsewhere.
	// Further kids are the other results.
	Fail
	// Error makes the error Kids[0] where it may or may not end the function,
	// as `ok_or(Full)` and `reject(new Full())` do. With the Text Perhaps, Kids[0]
	// is a result that may be no error at all. With Passing, it is a value whose
	// error, if it holds one, is passed on, as by `?`. With Handed, it is a named
	// error that goes to a callback or a field, and not to the caller.
	Error
	// Exit panics, aborts or ends the process, after evaluating its kids.
	Exit
	// Doom marks a point from which the function can only fail, though it
	// returns elsewhere, as `goto fail` does. It is no outcome of its own.
	Doom
)

// Values of Node.Text.
const (
	Exhaustive  = "exhaustive"
	Conditional = "conditional"
	Perhaps     = "perhaps"
	Passing     = "passing"
	Handed      = "handed"
)

// Node is a statement or expression. Kids never holds nil.
type Node struct {
	Op   Op
	Text string
	// Type is the dotted name of a Bind's declared type.
	Type string
	// Unshadowed marks a Name that no local can hide, as in a language whose
	// methods and variables have separate names.
	Unshadowed bool
	// moved is set by Move, since a node may have several parents.
	moved bool
	// Number is for whoever stores the nodes, to tell those that it has met.
	Number int32
	Span   code.Span
	Kids   []*Node

	ends ending
}

// Moved returns a span at another offset, and cut to what lies within whole.
func Moved(span code.Span, shift int, whole code.Span) code.Span {
	start := min(max(span.Start+shift, whole.Start), whole.End)
	return code.Span{Start: start, End: min(max(span.End+shift, start), whole.End)}
}

// Move gives n, which may be nil, and the nodes below it their Moved spans, once.
func (n *Node) Move(shift int, whole code.Span) {
	if n == nil || n.moved {
		return
	}
	n.moved, n.Span = true, Moved(n.Span, shift, whole)
	for _, kid := range n.Kids {
		kid.Move(shift, whole)
	}
}

// Path returns a Name or a chain of Members on one as a dotted name, else "".
func (n *Node) Path() string {
	switch n.Op {
	case Name:
		return n.Text
	case Member:
		if object := n.Kids[0].Path(); object != "" {
			return object + "." + n.Text
		}
	}
	return ""
}

// Value returns the literal or the name that n is.
func (n *Node) Value() code.Value {
	switch n.Op {
	case String:
		return code.Value{Kind: code.String, Text: n.Text}
	case Number:
		return code.Value{Kind: code.Number, Text: n.Text}
	case Keyword:
		return code.Value{Kind: code.Keyword, Text: n.Text}
	}
	if path := n.Path(); path != "" {
		return code.Value{Kind: code.Named, Text: path}
	}
	return code.Value{}
}

func (n *Node) isLiteral() bool { return n.Op == String || n.Op == Number || n.Op == Keyword }
func (n *Node) isEmpty() bool   { return n.Op == Group && len(n.Kids) == 0 }
