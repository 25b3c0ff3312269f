// Package syntax parses source with tree-sitter and copies the tree into Go
// memory in one call, since each step through cgo costs as much as parsing.
package syntax

/*
#include <stdbool.h>
#include <stdint.h>

// The part of tree-sitter's stable C API that is needed here. go-tree-sitter
// links the implementation but does not expose its header.
typedef struct { uint32_t context[4]; const void *id; const void *tree; } TSNode;
typedef struct { const void *tree; const void *id; uint32_t context[3]; } TSTreeCursor;
TSTreeCursor ts_tree_cursor_new(TSNode);
void ts_tree_cursor_delete(TSTreeCursor *);
TSNode ts_tree_cursor_current_node(const TSTreeCursor *);
uint16_t ts_tree_cursor_current_field_id(const TSTreeCursor *);
bool ts_tree_cursor_goto_first_child(TSTreeCursor *);
bool ts_tree_cursor_goto_next_sibling(TSTreeCursor *);
bool ts_tree_cursor_goto_parent(TSTreeCursor *);
uint32_t ts_node_descendant_count(TSNode);
uint32_t ts_node_start_byte(TSNode);
uint32_t ts_node_end_byte(TSNode);
uint16_t ts_node_symbol(TSNode);
bool ts_node_is_missing(TSNode);

typedef struct {
	uint32_t start, end;
	int32_t parent, after;
	uint16_t symbol, field;
	bool missing;
} flat_node;

// flatten writes the nodes in preorder and returns their number, or -1 when
// they nest deeper than max_depth.
static int32_t flatten(TSNode root, flat_node *out, int32_t room, int max_depth) {
	TSTreeCursor cursor = ts_tree_cursor_new(root);
	int32_t count = 0, parent = -1;
	int depth = 0;
	while (count < room && depth <= max_depth) {
		TSNode node = ts_tree_cursor_current_node(&cursor);
		flat_node *flat = &out[count++];
		flat->start = ts_node_start_byte(node);
		flat->end = ts_node_end_byte(node);
		flat->symbol = ts_node_symbol(node);
		flat->field = ts_tree_cursor_current_field_id(&cursor);
		flat->missing = flat->start == flat->end && ts_node_is_missing(node);
		flat->parent = parent;
		flat->after = count;
		if (ts_tree_cursor_goto_first_child(&cursor)) {
			parent = count - 1;
			depth++;
			continue;
		}
		while (parent >= 0 && !ts_tree_cursor_goto_next_sibling(&cursor)) {
			ts_tree_cursor_goto_parent(&cursor);
			out[parent].after = count;
			parent = out[parent].parent;
			depth--;
		}
		if (parent < 0) {
			ts_tree_cursor_delete(&cursor);
			return count;
		}
	}
	ts_tree_cursor_delete(&cursor);
	return -1;
}
*/
import "C"

import (
	"context"
	"fmt"
	"strings"
	"sync"
	"time"
	"unsafe"

	sitter "github.com/smacker/go-tree-sitter"

	"needlint/code"
)

// Limits on one source file.
const (
	MaxSize      = 4 << 20
	MaxDepth     = 5000
	MaxParseTime = 10 * time.Second
)

// flatNode has the layout of flat_node. A node's descendants are the nodes
// between it and after.
type flatNode struct {
	start, end    uint32
	parent, after int32
	symbol, field uint16
	missing       bool
}

const errorSymbol = 0xffff

// Grammar is a tree-sitter language, loaded when it is first used.
type Grammar struct {
	load     func() *sitter.Language
	once     sync.Once
	language *sitter.Language
	kinds    []kind
	fields   []string
	parsers  sync.Pool
}

type kind struct {
	name           string
	named, comment bool
}

// NewGrammar returns the grammar that load gives.
func NewGrammar(load func() *sitter.Language) *Grammar { return &Grammar{load: load} }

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
	g.parsers.New = func() any {
		parser := sitter.NewParser()
		parser.SetLanguage(g.language)
		parser.SetOperationLimit(int(MaxParseTime.Microseconds()))
		return parser
	}
}

// Tree is a parsed text.
type Tree struct {
	grammar *Grammar
	text    string
	nodes   []flatNode
	// shift is added to every offset that a Node reports.
	shift int
	// Comments and Unparsed hold the comments and the error regions in source order.
	Comments, Unparsed []code.Span
}

// Parse returns the tree of text. Syntax errors become Unparsed regions; an
// error means that a limit was passed.
func (g *Grammar) Parse(text string) (*Tree, error) {
	if len(text) > MaxSize {
		return nil, fmt.Errorf("the source has %d bytes, over the limit of %d MiB", len(text), MaxSize>>20)
	}
	g.once.Do(g.prepare)
	parser := g.parsers.Get().(*sitter.Parser)
	parsed, err := parser.ParseCtx(context.Background(), nil, unsafe.Slice(unsafe.StringData(text), len(text)))
	if err != nil {
		parser.Close()
		return nil, fmt.Errorf("parsing takes longer than the limit of %s", MaxParseTime)
	}
	defer g.parsers.Put(parser)
	defer parsed.Close()

	// A sitter.Node starts with its TSNode.
	root := *(*C.TSNode)(unsafe.Pointer(parsed.RootNode()))
	nodes := make([]flatNode, C.ts_node_descendant_count(root)+1)
	count := C.flatten(root, (*C.flat_node)(unsafe.Pointer(&nodes[0])), C.int32_t(len(nodes)), MaxDepth)
	if count < 0 {
		return nil, fmt.Errorf("the code nests deeper than the limit of %d levels", MaxDepth)
	}
	tree := &Tree{grammar: g, text: text, nodes: nodes[:count]}
	tree.collect()
	return tree, nil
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

// Root returns the node that holds the whole text.
func (t *Tree) Root() Node { return Node{t, 0} }
