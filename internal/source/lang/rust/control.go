package rust

import (
	"slices"

	"needlint/internal/source/flow"
	"needlint/internal/source/syntax"
)

// lowerBlock reads a block that holds one expression as that expression, since
// formatters add and remove such braces.
func lowerBlock(l *flow.Lowerer, n syntax.Node) *flow.Node {
	kids := make([]*flow.Node, 0, 8)
	skip := false
	for child := range n.Named() {
		if child.Kind() == "attribute_item" {
			skip = skip || isTestOnly(child.First().Compact())
			continue
		}
		if kid := l.Lower(child); !skip && !isEmpty(kid) {
			kids = append(kids, kid)
		}
		skip = false
	}
	if len(kids) > 0 {
		kids[len(kids)-1] = failing(kids[len(kids)-1])
	}
	if len(kids) == 1 && kids[0].Op != flow.Bind && kids[0].Op != flow.Group {
		return kids[0]
	}
	return l.Make(flow.Block, n, "", kids...)
}

func isEmpty(n *flow.Node) bool { return n.Op == flow.Group && len(n.Kids) == 0 }

// returning makes the value of n the function's result.
func (s *source) returning(n *flow.Node) *flow.Node {
	switch n = failing(n); n.Op {
	case flow.Block:
		if last := len(n.Kids) - 1; last >= 0 {
			n.Kids[last] = s.returning(n.Kids[last])
		}
	case flow.If:
		for i := 1; i < len(n.Kids); i++ {
			n.Kids[i] = s.returning(n.Kids[i])
		}
	case flow.Switch:
		for _, arm := range n.Kids[1:] {
			arm.Kids[2] = s.returning(arm.Kids[2])
		}
	case flow.Return, flow.Fail, flow.Exit, flow.Jump, flow.Loop, flow.Bind, flow.Assert:
	default:
		result := s.Make(flow.Return, syntax.Node{}, "", n)
		result.Span = n.Span
		return result
	}
	return n
}

func lowerReturn(l *flow.Lowerer, n syntax.Node) *flow.Node {
	if !n.First().Exists() {
		return l.Make(flow.Return, n, "")
	}
	result := sourceOf(l).returning(l.Lower(n.First()))
	if result.Op == flow.Return || result.Op == flow.Fail {
		result.Span = n.Span()
	}
	return result
}

func lowerBreak(l *flow.Lowerer, n syntax.Node) *flow.Node {
	values := l.Append(nil, n)
	if len(values) == 1 && failing(values[0]).Op == flow.Fail {
		return values[0]
	}
	return l.Make(flow.Jump, n, "break", values...)
}

func lowerLet(l *flow.Lowerer, n syntax.Node) *flow.Node {
	s := sourceOf(l)
	pattern, value := n.Field("pattern"), l.Lower(n.Field("value"))
	if pattern.Kind() == "identifier" && !n.Field("alternative").Exists() {
		bind := l.Make(flow.Bind, n, identifier(pattern), value)
		if bind.Type = s.typed(n.Field("type")).TypeName(); isEmpty(value) {
			bind.Kids = nil
		}
		return bind
	}
	m := s.match(pattern, value)
	if otherwise := n.Field("alternative"); otherwise.Exists() {
		missed := l.Make(flow.Group, n, "", value, l.Make(flow.Not, n, "", s.condition(pattern, m)))
		value = l.Make(flow.If, n, "", missed, l.Lower(otherwise))
	}
	return l.Make(flow.Group, n, "", append([]*flow.Node{value}, m.binds...)...)
}

func lowerLetCondition(l *flow.Lowerer, n syntax.Node) *flow.Node {
	s := sourceOf(l)
	value := l.Lower(n.Field("value"))
	m := s.match(n.Field("pattern"), value)
	return l.Make(flow.Group, n, "", slices.Concat([]*flow.Node{value}, m.binds, []*flow.Node{s.condition(n, m)})...)
}

func lowerLetChain(l *flow.Lowerer, n syntax.Node) *flow.Node {
	return l.Make(flow.Logic, n, "and", l.Append(nil, n)...)
}

var lowerIf = flow.Conditioned("condition", "consequence", "alternative")

func lowerMatch(l *flow.Lowerer, n syntax.Node) *flow.Node {
	s := sourceOf(l)
	subject := l.Lower(n.Field("value"))
	kids := []*flow.Node{subject}
	for arm := range n.Field("body").Named() {
		if arm.Kind() != "match_arm" {
			continue
		}
		head := arm.Field("pattern")
		m := s.match(firstToken(head), subject)
		guard, body := flow.Skip(l, head), failing(l.Lower(arm.Field("value")))
		if condition := head.Field("condition"); condition.Exists() {
			guard = l.Make(flow.Group, condition, "", append(m.binds, l.Lower(condition))...)
		} else if len(m.binds) > 0 {
			body = l.Make(flow.Block, arm.Field("value"), "", append(m.binds, body)...)
		}
		kids = append(kids, l.Make(flow.Arm, arm, "", l.Make(flow.List, head, "", m.tests...), guard, body))
	}
	return l.Make(flow.Switch, n, flow.Exhaustive, kids...)
}

// firstToken returns the first child, even when that is the unnamed `_`.
func firstToken(n syntax.Node) syntax.Node {
	for child := range n.Children() {
		return child
	}
	return syntax.Node{}
}

func lowerFor(l *flow.Lowerer, n syntax.Node) *flow.Node {
	kids := append([]*flow.Node{l.Lower(n.Field("value"))}, sourceOf(l).match(n.Field("pattern"), nil).binds...)
	return l.Make(flow.Loop, n, "", append(kids, l.Lower(n.Field("body")))...)
}

func lowerWhile(l *flow.Lowerer, n syntax.Node) *flow.Node {
	return l.Make(flow.Loop, n, flow.Conditional, l.Lower(n.Field("condition")), l.Lower(n.Field("body")))
}
