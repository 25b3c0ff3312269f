package syntax

import (
	"context"
	"strings"
	"sync"
	"testing"

	sitter "github.com/smacker/go-tree-sitter"
	"github.com/smacker/go-tree-sitter/python"
)

func preorder(n *sitter.Node, nodes []flatNode) []flatNode {
	nodes = append(nodes, flatNode{start: n.StartByte(), end: n.EndByte(), symbol: uint16(n.Symbol())})
	cursor := sitter.NewTreeCursor(n)
	defer cursor.Close()
	for more := cursor.GoToFirstChild(); more; more = cursor.GoToNextSibling() {
		nodes = preorder(cursor.CurrentNode(), nodes)
	}
	return nodes
}

// The texts need from a part of one chunk to several, and the broken one frees much of what it takes.
func TestArenasGiveTheTreesThatMallocDoes(t *testing.T) {
	const function = "def f(a, b):\n    if a > 1:\n        return [f'{a}' for a in b]\n"
	var parses sync.WaitGroup
	for _, text := range []string{"", function, strings.Repeat(function, 2500), strings.Repeat("if (a ] def 'x' :\n  ", 300)} {
		parses.Go(func() {
			root, err := sitter.ParseCtx(context.Background(), []byte(text), python.GetLanguage())
			if err != nil {
				t.Error(err)
				return
			}
			want := preorder(root, nil)
			for range 2 {
				got, err := parseFlat(python.GetLanguage(), text, nil)
				if err != nil || len(got) != len(want) {
					t.Errorf("%d nodes, not %d: %v", len(got), len(want), err)
					return
				}
				for i, n := range got {
					if (flatNode{start: n.start, end: n.end, symbol: n.symbol}) != want[i] {
						t.Errorf("node %d is %+v, not %+v", i, n, want[i])
						return
					}
				}
			}
		})
	}
	parses.Wait()
}
