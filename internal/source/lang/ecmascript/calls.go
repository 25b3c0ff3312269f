package ecmascript

import (
	"slices"
	"strings"

	"needlint/internal/source/flow"
	"needlint/internal/source/syntax"
	"needlint/internal/support/wordset"
)

var (
	// callbacks holds the usual names of functions whose first argument is an error.
	callbacks  = wordset.Of(`cb callback done next fn`)
	errorNames = wordset.Of(`err error er e ex reason`)
	// failedResults holds the functions that make the error side of a Result.
	failedResults = wordset.Of(`err Err errAsync`)
	assertions    = wordset.Of(`assert assert.ok invariant console.assert`)
)

func lowerCall(l *flow.Lowerer, n syntax.Node) *flow.Node {
	if source, _, ok := required(n); ok {
		// A module that is used on the spot gets a name that no other can have.
		local := "require(" + strings.ReplaceAll(source, ".", "_") + ")"
		moduleOf(l).addImport(n, local, source, "")
		return l.Make(flow.Name, n, local)
	}
	callee, arguments := l.Lower(n.Field("function")), n.Field("arguments")
	kids := append(make([]*flow.Node, 0, 8), callee)
	if arguments.Kind() == "template_string" {
		return l.Make(flow.Call, n, "", callee, l.Lower(arguments))
	}
	for argument := range arguments.Named() {
		if isHandler(callee, kids[1:]) {
			kids = append(kids, lowerHandler(l, unwrap(argument)))
		} else {
			kids = append(kids, l.Lower(argument))
		}
	}
	if callee.Op == flow.Name || callee.Op == flow.Member {
		if special := idiom(l, n, callee, kids[1:]); special != nil {
			return special
		}
	}
	return l.Make(flow.Call, n, "", kids...)
}

// isHandler reports whether the argument after those in before handles errors.
func isHandler(callee *flow.Node, before []*flow.Node) bool {
	switch callee.Text {
	case "catch", "catchError":
		return len(before) == 0
	case "then":
		return len(before) == 1
	case "on", "once", "addListener", "addEventListener":
		return len(before) == 1 && before[0].Op == flow.String && before[0].Text == "error"
	}
	return false
}

func lowerHandler(l *flow.Lowerer, n syntax.Node) *flow.Node {
	caught := n.Field("parameter")
	if first := n.Field("parameters").First(); first.Field("pattern").Exists() {
		caught = first.Field("pattern")
	} else if first.Exists() {
		caught = first
	}
	var body *flow.Node
	if isFunction(n) {
		body = moduleOf(l).body(n)
	} else if body = l.Lower(n); body.Path() != "" {
		body = l.Make(flow.Call, n, "", body)
	}
	return l.Make(flow.Func, n, "", catching(l, n, caught, body))
}

// idiom returns what a call means when that is more than a call, else nil.
func idiom(l *flow.Lowerer, n syntax.Node, callee *flow.Node, arguments []*flow.Node) *flow.Node {
	isMethod := callee.Op == flow.Member
	switch name := callee.Text; {
	case name == "super" && !isMethod:
		return l.Make(flow.Call, n, "", slices.Insert(arguments, 0, l.Make(flow.Member, n, constructor, callee))...)
	case name == "reject" && callee.Path() == "Promise.reject":
		return l.Make(flow.Throw, n, "", append(arguments, callee)...)
	case !isMethod && len(arguments) == 0 && slices.Contains(moduleOf(l).rejecters, name):
		return l.Make(flow.Fail, n, "")
	case len(arguments) == 0:
	case !isMethod && slices.Contains(moduleOf(l).rejecters, name), (name == "reject" || !isMethod && callbacks.Has(name)) && isError(arguments[0]):
		return l.Make(flow.Fail, n, "", append(arguments, callee)...)
	case name == "bind" && isMethod && len(arguments) == 1 && (arguments[0].Text == "this" || strings.HasPrefix(callee.Path(), arguments[0].Text+".") && callee.Kids[0].Op == flow.Member):
		return callee.Kids[0]
	case (name == "call" || name == "apply") && isMethod && arguments[0].Op == flow.Name && arguments[0].Text == "this":
		return l.Make(flow.Call, n, "", slices.Insert(arguments[1:], 0, callee.Kids[0])...)
	case name == "promisify" && arguments[0].Path() != "", name == "freeze" && callee.Path() == "Object.freeze":
		return arguments[0]
	case name == "includes" && isMethod && callee.Kids[0].Op == flow.List && len(arguments) == 1:
		return l.Make(flow.Compare, n, "in", arguments[0], callee.Kids[0])
	case name == "is" && callee.Path() == "Object.is" && len(arguments) == 2:
		return l.Make(flow.Compare, n, "==", arguments...)
	case (name == "ok" || name == "assert" || name == "invariant") && assertions.Has(callee.Path()):
		return l.Make(flow.Assert, n, "", arguments[0], l.Make(flow.Call, n, "", slices.Insert(arguments[1:], 0, callee)...))
	}
	return nil
}

// isError reports whether a value is an error by its name.
func isError(value *flow.Node) bool {
	if value.Op == flow.New || value.Op == flow.Call {
		name := strings.ToLower(value.Kids[0].Path())
		return value.Op == flow.New || strings.Contains(name, "error") || strings.Contains(name, "exception")
	}
	return (value.Op == flow.Name || value.Op == flow.Member) && (errorNames.Has(value.Text) || strings.HasSuffix(value.Text, "Err") || strings.HasSuffix(value.Text, "Error"))
}

// unwrapError sees through `Object.assign(error, details)` and `saved = error`.
func unwrapError(value *flow.Node) ([]*flow.Node, bool) {
	if value.Op == flow.Assign || value.Op == flow.Call && len(value.Kids) > 1 && value.Kids[0].Path() == "Object.assign" {
		return value.Kids[1:2], true
	}
	return nil, false
}

// lowerNew notes the name under which a promise's executor can reject it.
func lowerNew(l *flow.Lowerer, n syntax.Node) *flow.Node {
	m := moduleOf(l)
	outer := m.rejecters
	if params := n.Field("arguments").First().Field("parameters"); n.Field("constructor").Text() == "Promise" && params.First() != params.Last() {
		reject := params.Last()
		if reject.Field("pattern").Exists() {
			reject = reject.Field("pattern")
		}
		m.rejecters = append(m.rejecters, reject.Text())
	}
	kids := l.Append([]*flow.Node{l.Lower(n.Field("constructor"))}, n.Field("arguments"))
	m.rejecters = outer
	return l.Make(flow.New, n, "", kids...)
}
