package syntax

import "strings"

// Binding says how strongly an operator holds the operands on its left and on its right.
// An operand goes to the operator after it only if that holds it more strongly than the
// one before. Zero says that there is no operand on that side.
type Binding struct{ Left, Right int }

// Precedence is how a language groups its operators. Its grammar may group them otherwise.
type Precedence struct {
	// bindings holds kinds of node, and the marks of the kinds that are byOperator.
	bindings map[string]Binding
	table    Table[Binding]
}

// Level is some operators that bind equally, with blanks between their names. A name
// is a kind of node, or a mark in the field "operator" of a binary expression.
type Level struct {
	// Left and Right group to that side, and Prefix and Postfix have one operand.
	Left, Right, Prefix, Postfix string
}

var byOperator = Binding{-1, -1}

// NewPrecedence takes the kinds of binary expression, and the levels from the weakest up.
func NewPrecedence(binary string, levels ...Level) *Precedence {
	p := &Precedence{bindings: map[string]Binding{}}
	add := func(names string, b Binding) {
		for name := range strings.FieldsSeq(names) {
			old := p.bindings[name]
			p.bindings[name] = Binding{old.Left + b.Left, old.Right + b.Right}
		}
	}
	add(binary, byOperator)
	for i, level := range levels {
		strength := 2 * (i + 1)
		add(level.Left, Binding{strength, strength})
		add(level.Right, Binding{strength, strength - 1})
		add(level.Prefix, Binding{Right: strength})
		add(level.Postfix, Binding{Left: strength})
	}
	return p
}

// operation is a node with the operands at its ends, which are absent where it has none.
type operation struct {
	Binding
	node, left, right Node
}

func (p *Precedence) operation(n Node) operation {
	o := operation{node: n, Binding: p.table.Of(n, p.bindings)}
	if o.Binding == byOperator {
		o.Binding = p.bindings[n.Field("operator").Kind()]
	}
	if o.Binding == (Binding{}) || n.flat().after == n.index+1 {
		return operation{node: n}
	}
	first := Node{n.tree, n.index + 1}
	last := first
	for last.flat().after < n.flat().after {
		last.index = last.flat().after
	}
	isOperand := func(end Node) bool { return first != last && end.IsNamed() && !end.kind().comment }
	if o.Left > 0 && isOperand(first) {
		o.left = first
	}
	if o.Right > 0 && isOperand(last) {
		o.right = last
	}
	return o
}

// isSound reports whether each operator of an expression has the operands that it should.
// It marks the operands as seen.
func (p *Precedence) isSound(o operation, seen []bool) bool {
	sound := true
	if o.left.Exists() {
		inner := p.operation(o.left)
		seen[o.left.index] = true
		sound = p.isSound(inner, seen) && (!inner.right.Exists() || inner.Right >= o.Left)
	}
	if o.right.Exists() {
		inner := p.operation(o.right)
		seen[o.right.index] = true
		sound = p.isSound(inner, seen) && sound && (!inner.left.Exists() || inner.Left > o.Right)
	}
	return sound
}

// Regroup gives each operator in t the operands that it has in the language.
func (t *Tree) Regroup(p *Precedence) *Tree {
	seen := make([]bool, len(t.nodes))
	for i := range t.nodes {
		n := Node{t, int32(i)}
		if seen[i] || p.table.Of(n, p.bindings) == (Binding{}) {
			continue
		}
		if o := p.operation(n); !p.isSound(o, seen) {
			r := regrouping{base: n.index}
			r.flatten(p, o)
			if root := r.parse(0); len(r.pending) == 0 {
				r.write(root, n.flat().parent, n.flat().field)
				copy(t.nodes[i:], r.out)
				clear(seen[i:n.flat().after])
				p.isSound(p.operation(n), seen)
			}
		}
	}
	return t
}

// regrouping builds one expression anew from the same nodes.
type regrouping struct {
	// pending holds the operators and plain operands in source order.
	pending []operation
	// out is to stand at the index base.
	out  []flatNode
	base int32
}

// grouped is an operation with its new operands.
type grouped struct {
	operation
	newLeft, newRight *grouped
}

func (r *regrouping) flatten(p *Precedence, o operation) {
	if o.left.Exists() {
		r.flatten(p, p.operation(o.left))
	}
	r.pending = append(r.pending, o)
	if o.right.Exists() {
		r.flatten(p, p.operation(o.right))
	}
}

// parse reads the operand of an operator that holds it so strongly.
func (r *regrouping) parse(held int) (g *grouped) {
	for g == nil || len(r.pending) > 0 && r.pending[0].Left > held {
		g = &grouped{operation: r.pending[0], newLeft: g}
		if r.pending = r.pending[1:]; g.right.Exists() {
			g.newRight = r.parse(g.Right)
		}
	}
	return g
}

func (r *regrouping) write(g *grouped, parent int32, field uint16) {
	own, n := len(r.out), *g.node.flat()
	index, from, to := r.base+int32(own), g.node.index+1, n.after
	n.parent, n.field = parent, field
	r.out = append(r.out, n)
	if g.newLeft != nil {
		r.write(g.newLeft, index, g.left.flat().field)
		n.start, from = r.out[own+1].start, g.left.flat().after
	}
	if g.newRight != nil {
		to = g.right.index
	}
	moved := r.base + int32(len(r.out)) - from
	for _, inner := range g.node.tree.nodes[from:to] {
		if inner.after += moved; inner.parent == g.node.index {
			inner.parent = index
		} else {
			inner.parent += moved
		}
		r.out = append(r.out, inner)
	}
	if right := len(r.out); g.newRight != nil {
		r.write(g.newRight, index, g.right.flat().field)
		n.end = r.out[right].end
	}
	n.after = r.base + int32(len(r.out))
	r.out[own] = n
}
