package golang

import (
	"slices"
	"strings"

	"needlint/code"
	"needlint/internal/source/flow"
	"needlint/internal/source/syntax"
)

// withRecovery returns the block that was lowered from n, with its handlers of panics marked.
func withRecovery(block *flow.Node, n syntax.Node) *flow.Node {
	if strings.Contains(n.Text(), "recover()") {
		block.Kids = withHandlers(block.Kids)
	}
	return block
}

// withHandlers makes a catch block of each statement that tests what recover gave.
func withHandlers(statements []*flow.Node) []*flow.Node {
	recovered := map[string]bool{"recover": true}
	for i, n := range statements {
		tests := testsOf(n)
		switch {
		case n.Op == flow.Group && len(n.Kids) > 0 && mentions(n, recovered):
			if first := n.Kids[0]; first.Op == flow.Bind {
				recovered[first.Text] = true
			} else if first.Op == flow.Assign {
				recovered[first.Kids[0].Path()] = true
			}
		case !slices.ContainsFunc(tests, func(test *flow.Node) bool { return mentions(test, recovered) }):
		case n.Op == flow.If && leaves(n.Kids[1]) && len(setErrors(n.Kids[0], true)) == 0:
			// What follows `if r == nil { return }` runs only after a panic.
			return append(statements[:i], handler(slices.Clone(statements[i:])...))
		default:
			statements[i] = handler(n)
		}
	}
	return statements
}

// testsOf returns what an if or a switch chooses by.
func testsOf(n *flow.Node) (tests []*flow.Node) {
	switch {
	case n.Op == flow.If:
		return n.Kids[:1]
	case n.Op == flow.Switch:
		for _, arm := range n.Kids[1:] {
			tests = append(tests, arm.Kids[0])
		}
		return append(tests, n.Kids[0])
	case n.Op == flow.Block && len(n.Kids) == 2 && n.Kids[1].Op == flow.Switch:
		return append(testsOf(n.Kids[1]), n.Kids[0])
	}
	return nil
}

func mentions(n *flow.Node, names map[string]bool) bool {
	return n.Op == flow.Name && names[n.Text] ||
		n.Op != flow.Func && slices.ContainsFunc(n.Kids, func(kid *flow.Node) bool { return mentions(kid, names) })
}

// handler catches panics alone: a returned error passes it by.
func handler(statements ...*flow.Node) *flow.Node {
	span := code.Span{Start: statements[0].Span.Start, End: statements[len(statements)-1].Span.End}
	node := func(op flow.Op, kids ...*flow.Node) *flow.Node { return &flow.Node{Op: op, Span: span, Kids: kids} }
	panics := &flow.Node{Op: flow.Name, Text: "panic", Span: span}
	return node(flow.Try, node(flow.Block), node(flow.Catch, node(flow.List, panics), node(flow.Block, statements...)))
}
