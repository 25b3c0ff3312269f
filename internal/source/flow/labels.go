package flow

import "needlint/internal/source/syntax"

// Label is one `case` or `default` of a switch in the manner of C.
type Label struct {
	At syntax.Node
	// Patterns is empty for the default.
	Patterns []*Node
	// Guard may be nil.
	Guard      *Node
	Statements []*Node
}

// Labelled returns the Switch that labels make. A label without statements
// shares the arm of the next, and a `break` that closes an arm is dropped.
func (l *Lowerer) Labelled(at syntax.Node, subject *Node, labels []Label) *Node {
	kids := []*Node{subject}
	var patterns []*Node
	var first syntax.Node
	isDefault := false
	for i, label := range labels {
		if !first.Exists() {
			first = label.At
		}
		patterns, isDefault = append(patterns, label.Patterns...), isDefault || len(label.Patterns) == 0
		if len(label.Statements) == 0 && i < len(labels)-1 {
			continue
		}
		body := l.Make(Block, label.At, "", label.Statements...)
		dropClosingBreak(body)
		if isDefault && len(patterns) > 0 {
			// Cases beside the default choose nothing, but the code still names them.
			body, patterns = l.Make(Block, label.At, "", append(patterns, body)...), nil
		}
		if label.Guard == nil {
			label.Guard = Skip(l, label.At)
		}
		kids = append(kids, l.Make(Arm, first, "", l.Make(List, first, "", patterns...), label.Guard, body))
		patterns, first, isDefault = nil, syntax.Node{}, false
	}
	return l.Make(Switch, at, "", kids...)
}

func dropClosingBreak(block *Node) {
	last := len(block.Kids) - 1
	switch {
	case last < 0:
	case block.Kids[last].Op == Jump && block.Kids[last].Text == "break":
		block.Kids = block.Kids[:last]
	case block.Kids[last].Op == Block:
		dropClosingBreak(block.Kids[last])
	}
}

// Joining is Binary for a language in which + joins strings. Neither the way a
// literal is split nor the grouping of a chain of && or || changes the result.
func Joining(l *Lowerer, n syntax.Node) *Node {
	joined := Binary(l, n)
	left, right := joined.Kids[0], joined.Kids[1]
	switch {
	case joined.Op == Logic:
		return leanLeft(joined)
	case joined.Text != "+" || right.Op != String:
	case left.Op == String:
		return l.Make(String, n, left.Text+right.Text)
	case left.Op == Operator && left.Text == "+" && len(left.Kids) == 2 && left.Kids[1].Op == String:
		return l.Make(Operator, n, "+", left.Kids[0], l.Make(String, n, left.Kids[1].Text+right.Text))
	}
	return joined
}

// leanLeft turns `a and (b and c)` into `(a and b) and c`.
func leanLeft(n *Node) *Node {
	right := n.Kids[1]
	if right.Op != Logic || right.Text != n.Text {
		return n
	}
	n.Kids[1] = right.Kids[0]
	right.Kids[0], right.Span = leanLeft(n), n.Span
	return right
}

// Clause lowers a `case` whose patterns are its "value" fields, and whose other children are its statements.
func (l *Lowerer) Clause(n syntax.Node) Label {
	label := Label{At: n}
	for child := range n.Named() {
		if child.FieldName() == "value" {
			label.Patterns = append(label.Patterns, l.Lower(child))
		} else {
			label.Statements = append(label.Statements, l.Lower(child))
		}
	}
	return label
}
