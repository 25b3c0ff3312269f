package flow

import (
	"strings"

	"needlint/code"
	"needlint/internal/support/ident"
)

// test is what depends on the condition being walked.
type test struct {
	then, otherwise             code.Arm
	negated, compound, returned bool
}

func (t test) steers() bool { return t.then != code.Arm{} || t.otherwise != code.Arm{} }

func (w *walker) condition(n *Node, t test) {
	switch n.Op {
	case Compare, Not, Logic:
		w.shape(n)
		w.test(n, t)
	case Group:
		// What comes before the last kid only prepares it, as in `if x := f(); x > 0`.
		if last := len(n.Kids) - 1; last >= 0 {
			w.walkAll(n.Kids[:last])
			w.condition(n.Kids[last], t)
		}
	default:
		if t.steers() || t.negated {
			w.compare(n.Span, n, "==", &Node{Op: Keyword, Text: "true"}, t)
		}
		w.walk(n)
	}
}

// test walks a Compare, Not or Logic.
func (w *walker) test(n *Node, t test) {
	switch n.Op {
	case Not:
		t.negated = !t.negated
		w.condition(n.Kids[0], t)
	case Logic:
		operator := "or"
		if (n.Text == "and") != t.negated {
			operator = "and"
		}
		w.out.Operators = append(w.out.Operators, operator)
		t.compound = true
		for _, kid := range n.Kids {
			w.condition(kid, t)
		}
	default:
		switch left, op, right := n.Kids[0], n.Text, n.Kids[1]; {
		case op == "in" || op == "not in":
			w.membership(n, t)
		case w.constancy(left) > w.constancy(right):
			w.compare(n.Span, right, code.Mirror(op), left, t)
		default:
			w.compare(n.Span, left, op, right, t)
		}
		w.walkAll(n.Kids)
	}
}

func (w *walker) membership(n *Node, t test) {
	op := "=="
	if n.Text == "not in" {
		op = "!="
	}
	if n.Kids[1].Op != List {
		w.compare(n.Span, &Node{Op: Operator, Text: "in", Kids: n.Kids}, op, &Node{Op: Keyword, Text: "true"}, t)
		return
	}
	for _, member := range n.Kids[1].Kids {
		w.compare(n.Span, n.Kids[0], op, member, t)
	}
}

// constancy ranks how likely n is to be the constant side of a comparison.
func (w *walker) constancy(n *Node) int {
	path := n.Path()
	head, _, _ := strings.Cut(path, ".")
	switch last := ident.Last(path); {
	case n.isLiteral():
		return 4
	case path == "":
		return 0
	case last == strings.ToUpper(last):
		return 3
	case w.visible[head] == nil && 'A' <= last[0] && last[0] <= 'Z':
		return 2
	case w.visible[head] == nil:
		return 1
	}
	return 0
}

func (w *walker) compare(span code.Span, subject *Node, op string, value *Node, t test) {
	if t.negated {
		op = code.Negate(op)
	}
	c := code.Comparison{
		Site: w.site(span), Op: op, Value: value.Value(), Subject: w.describe(subject, false),
		Left: w.describe(subject, true), Right: w.describe(value, true),
		Then: t.then, Else: t.otherwise, Returned: t.returned, Compound: t.compound,
	}
	if c.Value.Kind == code.Named {
		if l := w.visible[c.Value.Text]; l != nil && !l.received && !l.varies && len(l.values) == 1 && l.values[0].isLiteral() {
			c.Constant = l.values[0].Value()
			// A loop's counter is tested before it is stepped.
			index := len(w.out.Comparisons)
			l.onChange = append(l.onChange, func() { w.out.Comparisons[index].Constant = code.Value{} })
		}
		if l := w.visible[value.Text]; value.Op == Name && l != nil {
			c.Value.Text = "?." + value.Text
		} else {
			c.Value.Text = w.typed(value)
		}
	}
	w.out.Comparisons = append(w.out.Comparisons, c)
}
