package ecmascript

import (
	"strings"

	"needlint/internal/source/flow"
	"needlint/internal/source/syntax"
)

// lowerBlock binds the block's functions first, as they may be called before they stand.
func lowerBlock(l *flow.Lowerer, n syntax.Node) *flow.Node {
	kids := make([]*flow.Node, 0, 8)
	for statement := range n.Named() {
		switch statement.Kind() {
		case "function_declaration", "generator_function_declaration", "class_declaration":
			kids = append(kids, bindFunction(l, statement.Field("name")))
		}
	}
	return l.Make(flow.Block, n, "", l.Append(kids, n)...)
}

// bindFunction binds the name of an inner function. One that makes errors leads
// to its symbol, which shows which errors they are.
func bindFunction(l *flow.Lowerer, name syntax.Node) *flow.Node {
	local := l.Make(flow.Bind, name, name.Text())
	if outer := moduleOf(l).function; outer != "" && strings.HasSuffix(local.Text, "Error") {
		local.Type = outer + "." + local.Text
	}
	return local
}

func lowerDeclarator(l *flow.Lowerer, n syntax.Node) *flow.Node {
	target, value := n.Field("name"), n.Field("value")
	var bound *flow.Node
	switch {
	case moduleOf(l).requires(target, value):
		return flow.Skip(l, n)
	case !value.Exists():
		bound = l.Make(flow.Bind, n, target.Text())
	case isFunction(value) && target.Kind() == "identifier":
		// The name comes first, for a function that calls itself.
		return l.Make(flow.Group, n, "", bindFunction(l, target), lowerNamed(l, target, n, value))
	default:
		bound = bind(l, n, target, l.Lower(value))
	}
	annotation := n.Field("type")
	if value.Kind() == "as_expression" && !annotation.Exists() && value.Last() != value.First() {
		annotation = value.Last()
	}
	if value.Kind() != "new_expression" {
		bound.Type = typed("", annotation, "").TypeName()
	}
	return bound
}

func lowerSwitch(l *flow.Lowerer, n syntax.Node) *flow.Node {
	subject := l.Lower(n.Field("value"))
	// The cases of `switch (true)` are conditions.
	if subject.Op == flow.Keyword && subject.Text == "true" {
		subject = flow.Skip(l, n)
	}
	var labels []flow.Label
	for clause := range n.Field("body").Named() {
		labels = append(labels, l.Clause(clause))
	}
	return l.Labelled(n, subject, labels)
}

func lowerFor(l *flow.Lowerer, n syntax.Node) *flow.Node {
	loop := l.Make(flow.Loop, n, flow.Conditional, l.Lower(n.Field("condition")), l.Lower(n.Field("increment")), l.Lower(n.Field("body")))
	return l.Make(flow.Loop, n, "", l.Lower(n.Field("initializer")), loop)
}

func lowerForIn(l *flow.Lowerer, n syntax.Node) *flow.Node {
	items := l.Make(flow.Operator, n, "for "+n.Field("operator").Text(), l.Lower(n.Field("right")))
	return l.Make(flow.Loop, n, "", bind(l, n, n.Field("left"), items), l.Lower(n.Field("body")))
}

func lowerWhile(l *flow.Lowerer, n syntax.Node) *flow.Node {
	return l.Make(flow.Loop, n, flow.Conditional, l.Lower(n.Field("condition")), l.Lower(n.Field("body")))
}

func lowerCatch(l *flow.Lowerer, n syntax.Node) *flow.Node {
	return catching(l, n, n.Field("parameter"), l.Lower(n.Field("body")))
}

// catching returns a handler of any error, which the pattern caught receives.
func catching(l *flow.Lowerer, at, caught syntax.Node, body *flow.Node) *flow.Node {
	name := ""
	if caught.Kind() == "identifier" {
		name = caught.Text()
	} else if caught.Exists() {
		body = l.Make(flow.Block, at, "", bind(l, at, caught, flow.Skip(l, at)), body)
	}
	return l.Make(flow.Catch, at, name, l.Make(flow.List, at, ""), body)
}

func lowerReturn(l *flow.Lowerer, n syntax.Node) *flow.Node {
	if !n.First().Exists() {
		return l.Make(flow.Return, n, "")
	}
	return returning(l, n, l.Lower(n.First()))
}

func returning(l *flow.Lowerer, at syntax.Node, value *flow.Node) *flow.Node {
	switch {
	case value.Op == flow.Throw || value.Op == flow.Fail:
		return value
	case value.Op == flow.Call && len(value.Kids) == 2 && value.Kids[0].Op == flow.Name && failedResults.Has(value.Kids[0].Text):
		return l.Make(flow.Fail, at, "", value.Kids[1], value.Kids[0])
	}
	return l.Make(flow.Return, at, "", value)
}

func lowerJump(l *flow.Lowerer, n syntax.Node) *flow.Node {
	if n.Kind() == "break_statement" && !n.First().Exists() {
		return l.Make(flow.Jump, n, "break")
	}
	return l.Make(flow.Jump, n, n.Kind())
}
