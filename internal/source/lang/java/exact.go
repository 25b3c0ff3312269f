package java

import (
	"slices"

	"needlint/code"
	"needlint/internal/source/flow"
	"needlint/internal/source/lang"
	"needlint/internal/source/syntax"
)

// Exact lowers Java for execution.
var Exact = &lang.Exact{
	Semantics: flow.Semantics{Null: "null", ImplicitReceiver: true, Exceptions: true, AssertRaises: "AssertionError", Exits: dialect.Exits},
	Functions: excerpts.Functions,
	Value:     excerpts.Value,
}

var excerpts = lang.Excerpts{
	Parse:    parseTree,
	Frames:   func(*code.Symbol) []string { return []string{"class A{%s}", "class A{int %s;}"} },
	Kinds:    []string{"method_declaration", "constructor_declaration", "compact_constructor_declaration"},
	Function: exactFunction,
	Dialect: dialect.Extend(map[string]flow.Rule{
		"method_invocation": exactCall, "unary_expression": flow.Unary, "update_expression": flow.Stepping,
		"assignment_expression": flow.Storing, "cast_expression": exactCast, "instanceof_expression": exactInstanceOf,
		"array_creation_expression": exactArray, "local_variable_declaration": exactVariables,
		"labeled_statement": flow.Labelling, "switch_expression": exactSwitch, "yield_statement": exactYield,
		"for_statement": flow.Counting("init", "update"), "enhanced_for_statement": exactForEach,
		"while_statement": flow.Looping(""), "do_statement": flow.Looping(flow.BodyFirst),
		"try_with_resources_statement": exactResources, "finally_clause": flow.Applying(flow.Finally),
		"break_statement": flow.Jumping("break"), "continue_statement": flow.Jumping("continue"),
	}),
}

func exactFunction(l *flow.Lowerer, n syntax.Node) *flow.Function {
	f := &flow.Function{Receiver: "this", Body: l.Lower(n.Field("body")), Results: []flow.Parameter{{Type: n.Field("type").Compact()}}}
	for p := range n.Field("parameters").Named() {
		f.Params = append(f.Params, flow.Parameter{
			Name: parameterName(p).Text(), Type: p.Field("type").Compact() + p.Field("dimensions").Compact(), Span: p.Span(), Rest: p.Kind() == "spread_parameter",
		})
	}
	return f
}

func exactCall(l *flow.Lowerer, n syntax.Node) *flow.Node {
	method := n.Field("name")
	callee := l.Make(flow.Name, method, method.Text())
	callee.Unshadowed = true
	if object := n.Field("object"); object.Exists() {
		callee = l.Make(flow.Member, n, method.Text(), l.Lower(object))
	}
	call := l.Make(flow.Call, n, "", l.Append([]*flow.Node{callee}, n.Field("arguments"))...)
	switch name, args := callee.Text, call.Kids[1:]; {
	case len(args) == 0:
	case preconditions[name] != "":
		hold, held := l.Hold(n.Field("arguments").First(), args[0])
		broken := l.Make(flow.Not, n, "", held)
		if preconditions[name] == "NullPointerException" {
			broken = l.Make(flow.Compare, n, "==", held, l.Make(flow.Keyword, n, "null"))
		}
		thrown := l.Make(flow.New, n, "", append([]*flow.Node{l.Make(flow.Name, n, preconditions[name])}, args[1:]...)...)
		return l.Make(flow.Block, n, "", hold, l.Make(flow.If, n, "", broken, l.Make(flow.Throw, n, "", thrown)), held)
	case slices.Contains([]string{"equals", "isNull", "nonNull", "contains"}, name):
		if special := idiom(l, n, callee, args); special != nil {
			return special
		}
	}
	return call
}

func exactCast(l *flow.Lowerer, n syntax.Node) *flow.Node {
	cast := l.Make(flow.Operator, n, flow.Cast, l.Lower(n.Field("value")))
	cast.Type = n.Field("type").Compact()
	return cast
}

func exactInstanceOf(l *flow.Lowerer, n syntax.Node) *flow.Node {
	hold, held := l.Hold(n.Field("left"), l.Lower(n.Field("left")))
	kids := []*flow.Node{hold}
	if name := n.Field("name"); name.Exists() {
		kids = append(kids, l.Make(flow.Bind, name, name.Text(), held))
	}
	return l.Make(flow.Group, n, "", append(kids, l.Make(flow.Operator, n, flow.Is, held, lowerType(l, n.Field("right"))))...)
}

func exactArray(l *flow.Lowerer, n syntax.Node) *flow.Node {
	if value := n.Field("value"); value.Exists() {
		return l.Lower(value)
	}
	return l.Make(flow.New, n, "", l.Make(flow.Name, n.Field("type"), "array"), l.Lower(n.Child("dimensions_expr")))
}

func exactVariables(l *flow.Lowerer, n syntax.Node) *flow.Node {
	all := lowerVariables(l, n)
	for _, local := range all.Kids {
		local.Type = n.Field("type").Compact()
	}
	return all
}

func exactSwitch(l *flow.Lowerer, n syntax.Node) *flow.Node {
	kind := flow.FallsThrough
	var labels []flow.Label
	for group := range n.Field("body").Named() {
		if group.Kind() == "switch_rule" {
			kind = ""
		}
		for child := range group.Named() {
			if child.Kind() == "switch_label" {
				labels = append(labels, lowerLabel(l, child))
			} else if last := len(labels) - 1; last >= 0 {
				labels[last].Statements = append(labels[last].Statements, l.Lower(child))
			}
		}
	}
	return l.Cases(n, kind, l.Lower(n.Field("condition")), labels)
}

func exactYield(l *flow.Lowerer, n syntax.Node) *flow.Node {
	return l.Make(flow.Jump, n, "break", l.Lower(n.First()))
}

func exactForEach(l *flow.Lowerer, n syntax.Node) *flow.Node {
	return l.Over(n, n.Field("value"), n.Field("body"), func(item *flow.Node) *flow.Node {
		return l.Make(flow.Bind, n.Field("name"), n.Field("name").Text(), item)
	})
}

func exactResources(l *flow.Lowerer, n syntax.Node) *flow.Node {
	kids := l.Append(nil, n)
	if len(kids) < 2 {
		return l.Make(flow.Block, n, "", kids...)
	}
	kids[1] = l.Make(flow.Block, n, "", kids[0], kids[1])
	return l.Make(flow.Try, n, "", kids[1:]...)
}
