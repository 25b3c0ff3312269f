package java

import (
	"needlint/internal/source/flow"
	"needlint/internal/source/syntax"
)

// declare binds a local of the type declared, with its value if it has one.
func declare(l *flow.Lowerer, at, name, declared syntax.Node, value ...*flow.Node) *flow.Node {
	local := l.Make(flow.Bind, at, name.Text(), value...)
	local.Type = typed("", declared, "").TypeName()
	return local
}

// variable binds the name and value of a declarator or a resource.
func variable(l *flow.Lowerer, n, declared syntax.Node) *flow.Node {
	value := n.Field("value")
	if !value.Exists() {
		return declare(l, n, n.Field("name"), declared)
	}
	if value.Kind() == "cast_expression" {
		declared = value.Field("type")
	}
	local := declare(l, n, n.Field("name"), declared, l.Lower(value))
	if source := streamSource(value); source != "" && (streams.Has(local.Type) || value.Kind() == "object_creation_expression") {
		local.Type = source
	}
	return local
}

func lowerVariables(l *flow.Lowerer, n syntax.Node) *flow.Node {
	var kids []*flow.Node
	for declarator := range n.Fields("declarator") {
		kids = append(kids, variable(l, declarator, n.Field("type")))
	}
	return l.Make(flow.Group, n, "", kids...)
}

func lowerResource(l *flow.Lowerer, n syntax.Node) *flow.Node {
	if !n.Field("name").Exists() {
		return l.Lower(n.First())
	}
	return variable(l, n, n.Field("type"))
}

func lowerLabelled(l *flow.Lowerer, n syntax.Node) *flow.Node { return l.Lower(n.Last()) }

func lowerSwitch(l *flow.Lowerer, n syntax.Node) *flow.Node {
	// The compiler demands that a switch with a value or with patterns covers everything.
	exhaustive := !isStatement(n)
	var labels []flow.Label
	for group := range n.Field("body").Named() {
		for child := range group.Named() {
			if child.Kind() == "switch_label" {
				exhaustive = exhaustive || child.Child("pattern").Exists()
				labels = append(labels, lowerLabel(l, child))
			} else if len(labels) > 0 {
				last := &labels[len(labels)-1]
				last.At, last.Statements = group, append(last.Statements, l.Lower(child))
			}
		}
	}
	lowered := l.Labelled(n, l.Lower(n.Field("condition")), labels)
	if exhaustive {
		lowered.Text = flow.Exhaustive
	}
	return lowered
}

func isStatement(n syntax.Node) bool {
	switch n.Parent().Kind() {
	case "block", "constructor_body", "switch_block_statement_group", "labeled_statement", "if_statement",
		"for_statement", "enhanced_for_statement", "while_statement", "expression_statement":
		return true
	}
	return false
}

func lowerLabel(l *flow.Lowerer, n syntax.Node) flow.Label {
	label := flow.Label{At: n}
	for part := range n.Named() {
		switch {
		case part.Text() == "default":
			return flow.Label{At: n}
		case part.Kind() == "guard":
			label.Guard = l.Lower(part)
		default:
			label.Patterns = append(label.Patterns, l.Lower(part))
		}
	}
	return label
}

func lowerFor(l *flow.Lowerer, n syntax.Node) *flow.Node {
	var start []*flow.Node
	for init := range n.Fields("init") {
		start = append(start, l.Lower(init))
	}
	turn := []*flow.Node{l.Lower(n.Field("condition"))}
	for update := range n.Fields("update") {
		turn = append(turn, l.Lower(update))
	}
	loop := l.Make(flow.Loop, n, flow.Conditional, append(turn, l.Lower(n.Field("body")))...)
	return l.Make(flow.Loop, n, "", append(start, loop)...)
}

func lowerForEach(l *flow.Lowerer, n syntax.Node) *flow.Node {
	items := l.Make(flow.Operator, n, "for", l.Lower(n.Field("value")))
	return l.Make(flow.Loop, n, "", declare(l, n, n.Field("name"), n.Field("type"), items), l.Lower(n.Field("body")))
}

func lowerWhile(l *flow.Lowerer, n syntax.Node) *flow.Node {
	return l.Make(flow.Loop, n, flow.Conditional, l.Lower(n.Field("condition")), l.Lower(n.Field("body")))
}

func lowerCatch(l *flow.Lowerer, n syntax.Node) *flow.Node {
	caught := n.Child("catch_formal_parameter")
	return l.Make(flow.Catch, n, caught.Field("name").Text(), l.Collect(flow.List, caught.Child("catch_type")), l.Lower(n.Field("body")))
}

func lowerReturn(l *flow.Lowerer, n syntax.Node) *flow.Node {
	if !n.First().Exists() {
		return l.Make(flow.Return, n, "")
	}
	return returning(l, n, l.Lower(n.First()))
}

func returning(l *flow.Lowerer, at syntax.Node, value *flow.Node) *flow.Node {
	if value.Op == flow.Throw || value.Op == flow.Fail {
		return value
	}
	return l.Make(flow.Return, at, "", value)
}

func lowerThrow(l *flow.Lowerer, n syntax.Node) *flow.Node {
	thrown := uncast(l.Lower(n.First()))
	// The methods of Throwable that are chained onto a new one give it back.
	for thrown.Op == flow.Call && (thrown.Kids[0].Text == "initCause" || thrown.Kids[0].Text == "fillInStackTrace") && thrown.Kids[0].Op == flow.Member {
		thrown = thrown.Kids[0].Kids[0]
	}
	return l.Make(flow.Throw, n, "", thrown)
}

func lowerJump(l *flow.Lowerer, n syntax.Node) *flow.Node {
	if n.Kind() == "break_statement" && !n.First().Exists() {
		return l.Make(flow.Jump, n, "break")
	}
	return l.Make(flow.Jump, n, n.Kind())
}
