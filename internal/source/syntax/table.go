package syntax

import "sync/atomic"

// Table finds what a map holds for a node's kind, without hashing its name.
// The zero value is ready for use, and is safe for concurrent use.
type Table[T any] struct{ first atomic.Pointer[column[T]] }

// column holds the values for one grammar, by the numbers of its kinds.
type column[T any] struct {
	grammar *Grammar
	values  []T
	next    *column[T]
}

// Of returns the value for a named node. byKind must be the same in each call.
func (t *Table[T]) Of(n Node, byKind map[string]T) (value T) {
	if !n.Exists() {
		return value
	}
	first := t.first.Load()
	for c := first; c != nil; c = c.next {
		if c.grammar == n.tree.grammar {
			return c.values[n.flat().symbol]
		}
	}
	added := &column[T]{n.tree.grammar, make([]T, len(n.tree.grammar.kinds)), first}
	for i, k := range added.grammar.kinds {
		if k.named {
			added.values[i] = byKind[k.name]
		}
	}
	t.first.CompareAndSwap(first, added)
	return added.values[n.flat().symbol]
}
