// Package syntax parses source with tree-sitter and copies the tree into Go
// memory in one call, since each step through cgo costs as much as parsing.
package syntax

import (
	"fmt"
	"iter"
	"slices"
	"sort"
	"strings"
	"sync"
	"time"

	sitter "github.com/smacker/go-tree-sitter"

	"needlint/code"
	"needlint/internal/source/comments"
)

// Limits on one source file.
const (
	MaxSize      = 4 << 20
	MaxDepth     = 5000
	MaxParseTime = 10 * time.Second
)

const errorSymbol = 0xffff

// Grammar is a tree-sitter language, loaded when it is first used.
type Grammar struct {
	load func() *sitter.Language
	// style is set when comments are found without the grammar.
	style    comments.Style
	once     sync.Once
	language *sitter.Language
	kinds    []kind
	fields   []string
}

type kind struct {
	name           string
	named, comment bool
}

// NewGrammar returns the grammar that load gives.
func NewGrammar(load func() *sitter.Language) *Grammar { return &Grammar{load: load} }

// Abridging returns a grammar that is not shown the comments of a style, which is
// quicker. Its trees list them, but have no nodes for them.
func (g *Grammar) Abridging(style comments.Style) *Grammar {
	return &Grammar{load: g.load, style: style}
}

func (g *Grammar) prepare() {
	g.language = g.load()
	for symbol := range sitter.Symbol(g.language.SymbolCount()) {
		name, named := g.language.SymbolName(symbol), g.language.SymbolType(symbol) == sitter.SymbolTypeRegular
		g.kinds = append(g.kinds, kind{name, named, named && strings.HasSuffix(name, "comment")})
	}
	g.kinds = append(g.kinds, kind{name: "ERROR", named: true})
	g.fields = []string{""}
	for name := g.language.FieldName(1); name != ""; name = g.language.FieldName(len(g.fields)) {
		g.fields = append(g.fields, name)
	}
}

// Tree is a parsed text.
type Tree struct {
	grammar *Grammar
	text    string
	nodes   []flatNode
	// shift is added to every offset that a Node reports.
	shift int
	// edits holds what the grammar was shown in place of parts of text.
	edits []Edit
	// Comments and Unparsed hold the comments and the error regions in source order.
	Comments, Unparsed []code.Span
}

// Parse returns the tree of text. Syntax errors become Unparsed regions; an
// error means that a limit was passed.
func (g *Grammar) Parse(text string) (*Tree, error) {
	if g.style == "" || len(text) > MaxSize {
		return g.parse(Abridge(text, nil, nil), nil)
	}
	return g.parse(withoutComments(g.style, text))
}

// ParseAbridged is Parse for an abridged text. The nodes have their spans in the whole one.
func (g *Grammar) ParseAbridged(a Abridged) (*Tree, error) { return g.parse(a, nil) }

func (g *Grammar) parse(shown Abridged, hidden []code.Span) (tree *Tree, err error) {
	if len(shown.Text) > MaxSize {
		return nil, fmt.Errorf("the source has %d bytes, over the limit of %d MiB", len(shown.Text), MaxSize>>20)
	}
	g.once.Do(g.prepare)
	tree = &Tree{grammar: g, text: shown.whole, Comments: hidden}
	if tree.nodes, err = parseFlat(g.language, shown.Text, *spareNodes.Get().(*[]flatNode)); err != nil {
		return nil, err
	}
	shown.restore(tree.nodes)
	tree.collect()
	return tree, nil
}

var spareNodes = sync.Pool{New: func() any { return new([]flatNode) }}

// Recycle gives the tree's memory to a later parse. None of its nodes may be used again.
func (t *Tree) Recycle() {
	if nodes := t.nodes; nodes != nil {
		t.nodes = nil
		spareNodes.Put(&nodes)
	}
}

// Clone returns a tree that outlives the recycling of t, and takes no more room than it needs.
func (t *Tree) Clone() *Tree {
	clone := *t
	clone.nodes, clone.Unparsed = slices.Clone(t.nodes), slices.Clone(t.Unparsed)
	return &clone
}

// Borrow returns a copy of t that is to be recycled soon.
func (t *Tree) Borrow() *Tree {
	clone := *t
	clone.nodes = (*spareNodes.Get().(*[]flatNode))[:0]
	clone.nodes, clone.Unparsed = append(clone.nodes, t.nodes...), slices.Clone(t.Unparsed)
	return &clone
}

// Within yields, in preorder, the nodes that lie in a span of a text. It yields none unless that
// is the text that was parsed, with no error anywhere and nothing mended in the span.
func (t *Tree) Within(text string, span code.Span) iter.Seq[Node] {
	return func(yield func(Node) bool) {
		if len(t.Unparsed) > 0 || t.text != text || slices.ContainsFunc(t.edits, func(e Edit) bool { return e.Start <= span.End && span.Start <= e.End }) {
			return
		}
		first := sort.Search(len(t.nodes), func(i int) bool { return int(t.nodes[i].start) >= span.Start })
		for i := first; i < len(t.nodes) && int(t.nodes[i].start) < span.End; i++ {
			if int(t.nodes[i].end) <= span.End && !yield(Node{t, int32(i)}) {
				return
			}
		}
	}
}

// ParseAt returns the tree of a text that stands at offset in a file, as the
// arguments of a macro do. Its nodes have their spans in that file.
func (g *Grammar) ParseAt(text string, offset int) (*Tree, error) {
	tree, err := g.Parse(text)
	if err == nil {
		tree.shift = offset
	}
	return tree, err
}

func (t *Tree) collect() {
	commentEnd, errorEnd := 0, 0
	for i := range t.nodes {
		flat := &t.nodes[i]
		span := code.Span{Start: int(flat.start), End: int(flat.end)}
		broken := flat.symbol == errorSymbol
		if broken {
			flat.symbol = uint16(len(t.grammar.kinds) - 1)
		}
		switch {
		case t.grammar.kinds[flat.symbol].comment && span.Start >= commentEnd:
			t.Comments = append(t.Comments, span)
			commentEnd = span.End
		case (broken || flat.missing) && span.Start >= errorEnd:
			errorEnd = span.End
			if span.Start == span.End {
				span.Start = max(0, span.Start-1)
			}
			t.Unparsed = append(t.Unparsed, span)
		}
	}
}

// Source returns the text that was parsed.
func (t *Tree) Source() string { return t.text }

// Root returns the node that holds the whole text.
func (t *Tree) Root() Node { return Node{t, 0} }
