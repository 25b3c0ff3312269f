package syntax

import (
	"iter"
	"strings"

	"needlint/code"
	"needlint/internal/support/ident"
)

// Node is a node of a Tree. The zero Node stands for "absent": it has no kind,
// text or children, so lookups can be chained without checks. Comments are
// never among a node's children.
type Node struct {
	tree  *Tree
	index int32
}

// Exists reports whether n is a node.
func (n Node) Exists() bool { return n.tree != nil }

func (n Node) flat() *flatNode { return &n.tree.nodes[n.index] }
func (n Node) kind() *kind     { return &n.tree.grammar.kinds[n.flat().symbol] }

// Kind returns the grammar's name for the node: "ERROR" for an unparsed region,
// and the token itself for a keyword or punctuation.
func (n Node) Kind() string {
	if !n.Exists() {
		return ""
	}
	return n.kind().name
}

// IsNamed tells a grammar rule from a keyword or punctuation.
func (n Node) IsNamed() bool { return n.Exists() && n.kind().named }

// FieldName returns the role that n has in its parent, or "".
func (n Node) FieldName() string {
	if !n.Exists() {
		return ""
	}
	return n.tree.grammar.fields[n.flat().field]
}

// Span returns the bytes that n covers.
func (n Node) Span() code.Span {
	if !n.Exists() {
		return code.Span{}
	}
	return code.Span{Start: n.tree.shift + int(n.flat().start), End: n.tree.shift + int(n.flat().end)}
}

// Text returns the source of n.
func (n Node) Text() string {
	if !n.Exists() {
		return ""
	}
	return n.tree.text[n.flat().start:n.flat().end]
}

// Compact returns the tokens of n with no comments, no comma before a closing
// bracket, and a space only between two words. Formatting does not change it.
func (n Node) Compact() string {
	if !n.Exists() || n.flat().after == n.index+1 {
		return n.Text()
	}
	var out []byte
	var add func(Node)
	add = func(n Node) {
		if n.flat().after > n.index+1 && !strings.Contains(n.Kind(), "string") {
			for child := range n.Children() {
				add(child)
			}
			return
		}
		token := n.Text()
		if last := len(out) - 1; last >= 0 && token != "" {
			if out[last] == ',' && strings.ContainsAny(token[:1], ")]}>") {
				out = out[:last]
			} else if ident.IsByte(out[last]) && ident.IsByte(token[0]) {
				out = append(out, ' ')
			}
		}
		out = append(out, token...)
	}
	add(n)
	return string(out)
}

// Parent returns the node around n.
func (n Node) Parent() Node {
	if !n.Exists() || n.flat().parent < 0 {
		return Node{}
	}
	return Node{n.tree, n.flat().parent}
}

// Children yields the children of n, keywords and punctuation included.
func (n Node) Children() iter.Seq[Node] {
	return func(yield func(Node) bool) {
		if !n.Exists() {
			return
		}
		for i, end := n.index+1, n.flat().after; i < end; i = n.tree.nodes[i].after {
			if child := (Node{n.tree, i}); !child.kind().comment && !yield(child) {
				return
			}
		}
	}
}

// Named yields the children of n that are grammar rules.
func (n Node) Named() iter.Seq[Node] {
	return func(yield func(Node) bool) {
		for child := range n.Children() {
			if child.kind().named && !yield(child) {
				return
			}
		}
	}
}

// Fields yields the children that have the given role.
func (n Node) Fields(name string) iter.Seq[Node] {
	return func(yield func(Node) bool) {
		for child := range n.Children() {
			if child.FieldName() == name && !yield(child) {
				return
			}
		}
	}
}

// Descendants yields every node below n, in preorder.
func (n Node) Descendants() iter.Seq[Node] {
	return func(yield func(Node) bool) {
		if !n.Exists() {
			return
		}
		for i := n.index + 1; i < n.flat().after; i++ {
			if !yield(Node{n.tree, i}) {
				return
			}
		}
	}
}

// Field returns the first child that has the given role.
func (n Node) Field(name string) Node {
	for child := range n.Fields(name) {
		return child
	}
	return Node{}
}

// Child returns the first child of the given kind, which may be a keyword.
func (n Node) Child(kind string) Node {
	for child := range n.Children() {
		if child.Kind() == kind {
			return child
		}
	}
	return Node{}
}

// First returns the first named child.
func (n Node) First() Node {
	for child := range n.Named() {
		return child
	}
	return Node{}
}

// Last returns the last named child.
func (n Node) Last() (last Node) {
	for child := range n.Named() {
		last = child
	}
	return last
}

// String returns the subtree with its kinds and roles, for tests and debugging.
func (n Node) String() string {
	if !n.IsNamed() {
		return "'" + n.Text() + "'"
	}
	var out strings.Builder
	out.WriteString("(" + n.Kind())
	if n.flat().after == n.index+1 {
		out.WriteString(" " + n.Text())
	}
	for child := range n.Children() {
		out.WriteString(" ")
		if child.FieldName() != "" {
			out.WriteString(child.FieldName() + ":")
		}
		out.WriteString(child.String())
	}
	return out.String() + ")"
}
