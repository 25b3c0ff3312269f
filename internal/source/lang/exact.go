package lang

import (
	"iter"
	"slices"
	"strings"

	"needlint/code"
	"needlint/internal/source/flow"
	"needlint/internal/source/syntax"
)

// Exact lowers single definitions of a language so that they can be executed.
type Exact struct {
	flow.Semantics
	// Functions returns each definition of a function that has a body. It returns
	// none when one of them does not parse. kept is the Syntax of the symbol's file, or nil.
	// It only saves time.
	Functions func(s *code.Symbol, kept Syntax) []*flow.Function
	// Value returns what a constant is defined as, or nil.
	Value func(s *code.Symbol, kept Syntax) *flow.Node
}

// Excerpts reads a definition from its own text, which costs less than its file does.
type Excerpts struct {
	Parse   func(path, text string) (*syntax.Tree, error)
	Dialect *flow.Dialect
	// State returns the Lowerer's State. It may be nil.
	State func() any
	// Frames returns the texts that may make a whole file of a definition when it
	// stands in place of their "%s", the likeliest first.
	Frames func(s *code.Symbol) []string
	// Kinds holds the kinds of node that define a function, and Function reads one.
	Kinds    []string
	Function func(l *flow.Lowerer, n syntax.Node) *flow.Function
}

// parse returns the root of a definition's tree, and what to add to its offsets.
func (e Excerpts) parse(s *code.Symbol, span code.Span) (root syntax.Node, shift int) {
	// Indentation may have a meaning.
	if line := strings.LastIndexByte(s.File.Text[:span.Start], '\n') + 1; strings.TrimSpace(s.File.Text[line:span.Start]) == "" {
		span.Start = line
	}
	for _, frame := range e.Frames(s) {
		before, after, _ := strings.Cut(frame, "%s")
		if tree, err := e.Parse(s.File.Path, before+s.File.Text[span.Start:span.End]+"\n"+after); err == nil && len(tree.Unparsed) == 0 {
			return tree.Root(), span.Start - len(before)
		}
	}
	return syntax.Node{}, 0
}

func (e Excerpts) lowerer() *flow.Lowerer {
	l := &flow.Lowerer{Dialect: e.Dialect, Lasting: true}
	if e.State != nil {
		l.State = e.State()
	}
	return l
}

// function returns the first node that defines a function.
func (e Excerpts) function(nodes iter.Seq[syntax.Node]) syntax.Node {
	for n := range nodes {
		if n.IsNamed() && slices.Contains(e.Kinds, n.Kind()) {
			return n
		}
	}
	return syntax.Node{}
}

// Functions implements Exact.Functions.
func (e Excerpts) Functions(s *code.Symbol, kept Syntax) (all []*flow.Function) {
	for _, span := range s.Spans {
		n, shift := syntax.Node{}, 0
		if tree, ok := kept.(*syntax.Tree); ok {
			n = e.function(tree.Within(s.File.Text, span))
		}
		if !n.Exists() {
			if n, shift = e.parse(s, span); !n.Exists() {
				return nil
			}
			n = e.function(n.Descendants())
		}
		if !n.Field("body").Exists() {
			continue
		}
		f := e.Function(e.lowerer(), n)
		for _, list := range [][]flow.Parameter{f.Params, f.Results} {
			for i, p := range list {
				list[i].Span = flow.Moved(p.Span, shift, span)
				p.Default.Move(shift, span)
			}
		}
		f.Body.Move(shift, span)
		all = append(all, f)
	}
	return all
}

// Value implements Exact.Value.
func (e Excerpts) Value(s *code.Symbol, _ Syntax) *flow.Node {
	root, shift := e.parse(s, s.Spans[0])
	for n := range root.Descendants() {
		if n.Span().Start+shift != s.NameSpan.Start || n.Span().End+shift != s.NameSpan.End || n.First().Exists() {
			continue
		}
		for _, role := range []string{"value", "right"} {
			if written := n.Parent().Field(role); written.Exists() && n == n.Parent().Field(n.FieldName()) {
				value := e.lowerer().Lower(written)
				value.Move(shift, s.Spans[0])
				return value
			}
		}
	}
	return nil
}

// Yields is the Doubt of a function that gives its results one at a time.
const Yields = "it is a generator"

// Has reports whether a node of one of the kinds stands below n.
func Has(n syntax.Node, kinds ...string) bool {
	for below := range n.Descendants() {
		if slices.Contains(kinds, below.Kind()) {
			return true
		}
	}
	return false
}
