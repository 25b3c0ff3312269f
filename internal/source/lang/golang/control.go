package golang

import (
	"slices"

	"needlint/internal/source/flow"
	"needlint/internal/source/syntax"
)

func lowerBlock(l *flow.Lowerer, n syntax.Node) *flow.Node {
	return withRecovery(l.Collect(flow.Block, n), n)
}

// under lowers code that may not run, knowing that the given errors are set in it.
func (s *source) under(set []string, lower func() *flow.Node) *flow.Node {
	before := s.failing
	s.know(set)
	body := lower()
	if !leaves(body) {
		before = slices.DeleteFunc(slices.Clone(before), func(name string) bool { return !slices.Contains(s.failing, name) })
	}
	s.failing = before
	return body
}

// leaves reports whether code plainly ends by going elsewhere.
func leaves(n *flow.Node) bool {
	for (n.Op == flow.Block || n.Op == flow.Group) && len(n.Kids) > 0 {
		n = n.Kids[len(n.Kids)-1]
	}
	return n.Op == flow.Return || n.Op == flow.Fail || n.Op == flow.Jump || n.Op == flow.Exit || n.Op == flow.Throw
}

func lowerIf(l *flow.Lowerer, n syntax.Node) *flow.Node {
	s := sourceOf(l)
	setup, condition := l.Lower(n.Field("initializer")), l.Lower(n.Field("condition"))
	ifTrue, ifFalse := setErrors(condition, true), setErrors(condition, false)
	kids := []*flow.Node{
		l.Make(flow.Group, n, "", setup, condition),
		s.under(ifTrue, func() *flow.Node { return l.Lower(n.Field("consequence")) }),
	}
	if otherwise := n.Field("alternative"); otherwise.Exists() {
		kids = append(kids, s.under(ifFalse, func() *flow.Node { return l.Lower(otherwise) }))
	}
	if leaves(kids[1]) && !n.Field("initializer").Child(":=").Exists() {
		s.know(ifFalse)
	}
	return l.Make(flow.If, n, "", kids...)
}

func lowerFor(l *flow.Lowerer, n syntax.Node) *flow.Node {
	body := func() *flow.Node { return l.Lower(n.Field("body")) }
	s, head := sourceOf(l), n.First()
	switch head.Kind() {
	case "block":
		return l.Make(flow.Loop, n, "", s.under(nil, body))
	case "range_clause":
		return l.Make(flow.Loop, n, "", l.Lower(head), s.under(nil, body))
	case "for_clause":
		condition := l.Make(flow.Group, head, "", l.Lower(head.Field("initializer")), l.Lower(head.Field("condition")))
		return l.Make(flow.Loop, n, flow.Conditional, condition, l.Lower(head.Field("update")), s.under(nil, body))
	}
	return l.Make(flow.Loop, n, flow.Conditional, l.Lower(head), s.under(nil, body))
}

// lowerSwitch reads an expression switch, a type switch or a select.
func lowerSwitch(l *flow.Lowerer, n syntax.Node) *flow.Node {
	s := sourceOf(l)
	setup, subject := l.Lower(n.Field("initializer")), l.Lower(n.Field("value"))
	hasSubject, alias := n.Field("value").Exists(), n.Field("alias").First()
	kids := []*flow.Node{subject}
	var carried []*flow.Node
	// missed holds the errors that are set when no earlier arm was taken.
	var missed []string
	for clause := range n.Named() {
		if !clause.Child(":").Exists() || clause.FieldName() != "" {
			continue
		}
		own := patterns(l, clause)
		set := slices.Clone(missed)
		for i, pattern := range own {
			if hasSubject {
				pattern = l.Infix(clause, "==", subject, pattern)
			}
			if missed = append(missed, setErrors(pattern, false)...); i == 0 {
				set = append(set, setErrors(pattern, true)...)
			}
		}
		missed = missed[max(0, len(missed)-mostFailing):]
		body := s.under(set, func() *flow.Node { return s.clause(clause, alias, subject) })
		carried = append(carried, own...)
		if len(body.Kids) == 1 && body.Kids[0].Text == "fallthrough" && len(own) > 0 {
			continue
		}
		if len(own) == 0 {
			carried = nil
		}
		kids = append(kids, l.Make(flow.Arm, clause, "", l.Make(flow.List, clause, "", carried...), flow.Skip(l, clause), body))
		carried = nil
	}
	choice := l.Make(flow.Switch, n, "", kids...)
	if n.Kind() == "select_statement" {
		choice.Text = flow.Exhaustive
	}
	if !n.Field("initializer").Exists() {
		return choice
	}
	return l.Make(flow.Block, n, "", setup, choice)
}

func patterns(l *flow.Lowerer, clause syntax.Node) []*flow.Node {
	found := l.Append(nil, clause.Field("value"))
	for listed := range clause.Fields("type") {
		if listed.Text() == "nil" {
			found = append(found, l.Make(flow.Keyword, listed, "null"))
		} else if listed.IsNamed() {
			found = append(found, l.Make(flow.Operator, listed, ".(type)", l.Lower(listed)))
		}
	}
	return found
}

// clause lowers the body of one arm, in which alias is the subject of a type switch.
func (s *source) clause(clause, alias syntax.Node, subject *flow.Node) *flow.Node {
	var statements []*flow.Node
	if alias.Exists() {
		only := ""
		if !clause.Child(",").Exists() {
			only = typeName(clause.Field("type"))
		}
		statements = append(statements, s.declare(alias, alias.Text(), only))
		s.assigned(alias.Text(), clause.Field("type").Exists() && only != "nil" || s.isFailure(subject))
	}
	if communication := clause.Field("communication"); communication.Exists() {
		statements = append(statements, s.Lower(communication))
		if done := communication.Field("right").Field("operand").Field("function"); done.Field("field").Text() == "Done" {
			s.know([]string{done.Field("operand").Compact() + ".Err()"})
		}
	}
	for n := range clause.Named() {
		// A plain break at the end only closes the arm.
		if n.FieldName() == "" && (n.Text() != "break" || n != clause.Last()) {
			statements = append(statements, s.Lower(n))
		}
	}
	return s.Make(flow.Block, clause, "", statements...)
}
