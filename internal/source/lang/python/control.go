package python

import (
	"slices"

	"needlint/internal/source/flow"
	"needlint/internal/source/syntax"
)

func lowerIf(l *flow.Lowerer, n syntax.Node) *flow.Node {
	clauses := append([]syntax.Node{n}, slices.Collect(n.Fields("alternative"))...)
	var rest *flow.Node
	for _, clause := range slices.Backward(clauses) {
		if clause.Kind() == "else_clause" {
			rest = l.Lower(clause.Field("body"))
			continue
		}
		kids := []*flow.Node{l.Lower(clause.Field("condition")), l.Lower(clause.Field("consequence"))}
		if rest != nil {
			kids = append(kids, rest)
		}
		rest = l.Make(flow.If, clause, "", kids...)
		rest.Span.End = n.Span().End
	}
	return rest
}

func lowerConditional(l *flow.Lowerer, n syntax.Node) *flow.Node {
	// The grammar reads `x := a if c else b` as if `x := a` were in parentheses.
	walrus := n.First()
	if walrus.Kind() != "named_expression" {
		walrus = syntax.Node{}
	}
	var parts []*flow.Node
	for part := range n.Named() {
		if part == walrus {
			part = part.Field("value")
		}
		if part.Kind() != "line_continuation" {
			parts = append(parts, l.Lower(part))
		}
	}
	if len(parts) != 3 {
		return l.Make(flow.Group, n, "", parts...)
	}
	choice := l.Make(flow.If, n, "", parts[1], parts[0], parts[2])
	if walrus.Exists() {
		return bindAndRead(l, walrus, choice)
	}
	return choice
}

func lowerMatch(l *flow.Lowerer, n syntax.Node) *flow.Node {
	var subjects []*flow.Node
	for subject := range n.Fields("subject") {
		subjects = append(subjects, l.Lower(subject))
	}
	if len(subjects) != 1 {
		subjects = []*flow.Node{l.Make(flow.List, n, "", subjects...)}
	}
	kids := subjects
	for clause := range n.Field("body").Named() {
		var patterns []*flow.Node
		for pattern := range clause.Named() {
			if pattern.Kind() == "case_pattern" {
				patterns = append(patterns, alternatives(l, pattern)...)
			}
		}
		list := l.Make(flow.List, clause, "", patterns...)
		kids = append(kids, l.Make(flow.Arm, clause, "", list, l.Lower(clause.Field("guard")), l.Lower(clause.Field("consequence"))))
	}
	return l.Make(flow.Switch, n, "", kids...)
}

// alternatives returns what a pattern compares with: nothing when it matches anything.
func alternatives(l *flow.Lowerer, pattern syntax.Node) (values []*flow.Node) {
	sign := ""
	for part := range pattern.Children() {
		switch part.Kind() {
		case "-":
			sign = "-"
		case "union_pattern", "case_pattern", "as_pattern":
			values = append(values, alternatives(l, part)...)
		case "dotted_name":
			if part.First() != part.Last() {
				values = append(values, l.Make(flow.Name, part, part.Compact()))
			}
		case "class_pattern":
			values = append(values, l.Make(flow.Operator, part, "isinstance", l.Make(flow.Name, part, part.First().Compact())))
		case "list_pattern", "tuple_pattern", "dict_pattern":
			if part.Kind() == "tuple_pattern" && part.First().Exists() && !part.Child(",").Exists() {
				values = append(values, alternatives(l, part)...)
				continue
			}
			values = append(values, l.Make(flow.List, part, "", alternatives(l, part)...))
		case "identifier":
		default:
			if part.IsNamed() {
				value := l.Lower(part)
				value.Text, sign = sign+value.Text, ""
				values = append(values, value)
			}
		}
	}
	return values
}

func lowerFor(l *flow.Lowerer, n syntax.Node) *flow.Node {
	return withElse(l, n, l.Make(flow.Loop, n, "", iterate(l, n), l.Lower(n.Field("body"))))
}

func lowerWhile(l *flow.Lowerer, n syntax.Node) *flow.Node {
	return withElse(l, n, l.Make(flow.Loop, n, flow.Conditional, l.Lower(n.Field("condition")), l.Lower(n.Field("body"))))
}

// withElse adds a loop's else clause, as a loop of its own: it may or may not run.
func withElse(l *flow.Lowerer, n syntax.Node, loop *flow.Node) *flow.Node {
	otherwise := n.Field("alternative")
	if !otherwise.Exists() {
		return loop
	}
	return l.Make(flow.Group, n, "", loop, l.Make(flow.Loop, otherwise, "", l.Lower(otherwise)))
}

func lowerExcept(l *flow.Lowerer, n syntax.Node) *flow.Node {
	types, local := l.Make(flow.List, n, ""), ""
	if caught := n.First(); caught.Kind() != "block" {
		if caught.Kind() == "as_pattern" {
			caught, local = caught.First(), caught.Field("alias").Text()
		}
		if types = l.Lower(caught); types.Op != flow.List {
			types = l.Make(flow.List, caught, "", types)
		}
	}
	return l.Make(flow.Catch, n, local, types, l.Lower(n.Child("block")))
}
