package flow

import (
	"strings"
	"sync"

	"needlint/code"
	"needlint/internal/source/syntax"
	"needlint/internal/support/wordset"
)

// Rule lowers one kind of syntax node. It never returns nil.
type Rule func(l *Lowerer, n syntax.Node) *Node

// Dialect is what differs between languages inside a function body.
type Dialect struct {
	// Rules holds a rule per node kind. Any other kind is a Group of its named
	// children, or its only named child.
	Rules map[string]Rule
	// BlockScoped is set when a local name ends with its block, not its function.
	BlockScoped bool
	// FixedTypes is set when a local's declared type says more than the function
	// whose result is later assigned to it.
	FixedTypes bool
	// Exits holds the functions that never return, as people write them.
	Exits []string
	// Unwrap returns the errors inside an expression that only wraps or converts
	// them, and false for any other expression. It may be nil.
	Unwrap func(*Node) ([]*Node, bool)
	// Transparent returns the methods whose result has the methods of the value
	// that they are called on, as `unwrap` and `clone`. It may be nil.
	Transparent *wordset.Set

	byKind syntax.Table[Rule]
}

// Lowerer lowers the syntax of one file.
type Lowerer struct {
	*Dialect
	// State is for the language's own rules.
	State any
	// Lasting is set when the nodes are few, and are never recycled.
	Lasting bool
	// held counts the hidden locals of an exact lowering.
	held int
	// nodes and kids are what is left of the last of slabs.
	nodes []Node
	kids  []*Node
	slabs []*slab
}

// slab is room for nodes, which live only as long as one file's analysis.
type slab struct {
	nodes [128]Node
	kids  [160]*Node
}

var spareSlabs = sync.Pool{New: func() any { return new(slab) }}

// Recycle gives the memory of all nodes to the next file. None may be used again.
func (l *Lowerer) Recycle() {
	for _, s := range l.slabs {
		spareSlabs.Put(s)
	}
	l.nodes, l.kids, l.slabs = nil, nil, nil
}

// Make returns a node that covers the syntax node at.
func (l *Lowerer) Make(op Op, at syntax.Node, text string, kids ...*Node) *Node {
	const few = 8
	switch {
	case l.Lasting && len(l.nodes) == 0:
		l.nodes = make([]Node, few)
	case !l.Lasting && (len(l.nodes) == 0 || len(l.kids) < len(kids)):
		s := spareSlabs.Get().(*slab)
		l.nodes, l.kids, l.slabs = s.nodes[:], s.kids[:], append(l.slabs, s)
	}
	if len(l.kids) < len(kids) {
		l.kids = make([]*Node, max(len(kids), 2*few))
	}
	n := &l.nodes[0]
	count := copy(l.kids, kids)
	*n = Node{Op: op, Text: text, Span: at.Span(), Kids: l.kids[:count:count]}
	l.nodes, l.kids = l.nodes[1:], l.kids[count:]
	return n
}

// Lower lowers n. An absent node is an empty Group.
func (l *Lowerer) Lower(n syntax.Node) *Node {
	if rule := l.byKind.Of(n, l.Rules); rule != nil {
		return rule(l, n)
	}
	group := l.Collect(Group, n)
	if len(group.Kids) == 1 {
		return group.Kids[0]
	}
	return group
}

// Collect returns a node whose kids are n's named children.
func (l *Lowerer) Collect(op Op, n syntax.Node) *Node {
	var room [8]*Node
	return l.Make(op, n, "", l.Append(room[:0], n)...)
}

// Append lowers n's named children onto kids, leaving out those that lower to nothing.
func (l *Lowerer) Append(kids []*Node, n syntax.Node) []*Node {
	for child := range n.Named() {
		if kid := l.Lower(child); !kid.isEmpty() {
			kids = append(kids, kid)
		}
	}
	return kids
}

// As is the rule for a node whose named children are its kids.
func As(op Op) Rule { return func(l *Lowerer, n syntax.Node) *Node { return l.Collect(op, n) } }

// Fields is the rule for a node whose kids are the children with the given roles.
func Fields(op Op, roles ...string) Rule {
	return func(l *Lowerer, n syntax.Node) *Node {
		kids := make([]*Node, 0, 4)
		for _, role := range roles {
			kids = append(kids, l.Lower(n.Field(role)))
		}
		return l.Make(op, n, "", kids...)
	}
}

// Leaf is the rule for a node that always means the same.
func Leaf(op Op, text string) Rule {
	return func(l *Lowerer, n syntax.Node) *Node { return l.Make(op, n, text) }
}

// Skip is the rule for a node that says nothing about behaviour.
func Skip(l *Lowerer, n syntax.Node) *Node { return l.Make(Group, n, "") }

// Identifier is the rule for a name.
func Identifier(l *Lowerer, n syntax.Node) *Node { return l.Make(Name, n, n.Text()) }

// Numeral is the rule for a number.
func Numeral(l *Lowerer, n syntax.Node) *Node { return l.Make(Number, n, code.Numeral(n.Text())) }

// Quoted is the rule for a string or character without interpolation.
func Quoted(l *Lowerer, n syntax.Node) *Node { return l.Make(String, n, Unquote(n.Text())) }

// Selector is the rule for object.member.
func Selector(object, member string) Rule {
	return func(l *Lowerer, n syntax.Node) *Node {
		return l.Make(Member, n, n.Field(member).Text(), l.Lower(n.Field(object)))
	}
}

// Invocation is the rule for a Call or New.
func Invocation(op Op, callee, arguments string) Rule {
	return func(l *Lowerer, n syntax.Node) *Node {
		kids := append(make([]*Node, 0, 8), l.Lower(n.Field(callee)))
		return l.Make(op, n, "", l.Append(kids, n.Field(arguments))...)
	}
}

// Conditioned is the rule for an If whose else may be absent.
func Conditioned(condition, then, otherwise string) Rule {
	with, without := Fields(If, condition, then, otherwise), Fields(If, condition, then)
	return func(l *Lowerer, n syntax.Node) *Node {
		if n.Field(otherwise).Exists() {
			return with(l, n)
		}
		return without(l, n)
	}
}

// Binary is the rule for a node with the roles left, operator and right.
func Binary(l *Lowerer, n syntax.Node) *Node {
	return l.Infix(n, n.Field("operator").Text(), l.Lower(n.Field("left")), l.Lower(n.Field("right")))
}

// Infix returns the Compare, Logic or Operator that an operator token means.
func (l *Lowerer) Infix(at syntax.Node, operator string, left, right *Node) *Node {
	op := Compare
	switch operator {
	case "<", "<=", ">", ">=", "in", "not in":
	case "==", "===", "is":
		operator = "=="
	case "!=", "!==", "<>", "is not":
		operator = "!="
	case "&&", "and":
		op, operator = Logic, "and"
	case "||", "or", "??":
		op, operator = Logic, "or"
	default:
		op = Operator
	}
	return l.Make(op, at, operator, left, right)
}

// Unary is the rule for an operator token followed by its operand. Taking an
// address and following a pointer give the operand itself.
func Unary(l *Lowerer, n syntax.Node) *Node {
	operand := l.Lower(n.Last())
	operator := ""
	for token := range n.Children() {
		operator = token.Text()
		break
	}
	switch {
	case operator == "!" || operator == "not":
		return l.Make(Not, n, "", operand)
	case operator == "&" || operator == "*":
		return operand
	case operator == "-" && operand.Op == Number:
		return l.Make(Number, n, "-"+operand.Text)
	}
	return l.Make(Operator, n, operator, operand)
}

// Unquote returns what stands between a literal's quotes, in a form that does
// not depend on the kind of quote. Other escapes stay as written.
func Unquote(literal string) string {
	open := strings.IndexAny(literal, "\"'`")
	if open < 0 {
		return literal
	}
	quote := literal[open : open+1]
	if triple := strings.Repeat(quote, 3); strings.HasPrefix(literal[open:], triple) && len(literal) >= open+6 {
		quote = triple
	}
	text := literal[open+len(quote):]
	if end := strings.LastIndex(text, quote); end >= 0 {
		text = text[:end]
	}
	return Unescape(text)
}

// Unescape removes the escapes that only a choice of quotes or a line break needs.
func Unescape(text string) string {
	if !strings.Contains(text, `\`) {
		return text
	}
	var out strings.Builder
	for i := 0; i < len(text); i++ {
		if text[i] == '\\' && i+1 < len(text) {
			i++
			if text[i] == '\n' {
				continue
			}
			if strings.IndexByte("\"'`", text[i]) < 0 {
				out.WriteByte('\\')
			}
		}
		out.WriteByte(text[i])
	}
	return out.String()
}
