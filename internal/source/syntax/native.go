package syntax

/*
#include <stdbool.h>
#include <stdint.h>

#include "arena.h"

// The part of tree-sitter's stable C API that is needed here. go-tree-sitter
// links the implementation but does not expose its header.
typedef struct { uint32_t context[4]; const void *id; const void *tree; } TSNode;
typedef struct { const void *tree; const void *id; uint32_t context[3]; } TSTreeCursor;
void ts_set_allocator(void *(*)(size_t), void *(*)(size_t, size_t), void *(*)(void *, size_t), void (*)(void *));
void *ts_parser_new(void);
void ts_parser_delete(void *);
bool ts_parser_set_language(void *, const void *);
void ts_parser_set_timeout_micros(void *, uint64_t);
void *ts_parser_parse_string(void *, const void *, const char *, uint32_t);
TSNode ts_tree_root_node(const void *);
TSTreeCursor ts_tree_cursor_new(TSNode);
void ts_tree_cursor_delete(TSTreeCursor *);
TSNode ts_tree_cursor_current_node(const TSTreeCursor *);
uint16_t ts_tree_cursor_current_field_id(const TSTreeCursor *);
bool ts_tree_cursor_goto_first_child(TSTreeCursor *);
bool ts_tree_cursor_goto_next_sibling(TSTreeCursor *);
bool ts_tree_cursor_goto_parent(TSTreeCursor *);
uint32_t ts_node_child_count(TSNode);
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
		if (ts_node_child_count(node) > 0 && ts_tree_cursor_goto_first_child(&cursor)) {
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

static void use_arenas(void) { ts_set_allocator(arena_malloc, arena_calloc, arena_realloc, arena_free); }

// flat_tree has no nodes when time ran out, and a count of -1 when flatten gave up.
typedef struct {
	flat_node *nodes;
	int32_t count;
} flat_tree;

// parse leaves the parser, the tree and the flat nodes in the arena.
static flat_tree parse(arena *a, const void *language, const char *text, uint32_t length, uint64_t micros, int max_depth) {
	active = a;
	void *parser = ts_parser_new();
	ts_parser_set_language(parser, language);
	ts_parser_set_timeout_micros(parser, micros);
	void *tree = ts_parser_parse_string(parser, NULL, text, length);
	flat_tree flat = {NULL, 0};
	if (tree) {
		TSNode root = ts_tree_root_node(tree);
		int32_t room = ts_node_descendant_count(root) + 1;
		flat.nodes = arena_malloc(room * sizeof(flat_node));
		flat.count = flatten(root, flat.nodes, room, max_depth);
	}
	// A grammar's scanner may hold memory from malloc.
	ts_parser_delete(parser);
	active = NULL;
	return flat;
}
*/
import "C"

import (
	"fmt"
	"sync"
	"unsafe"

	sitter "github.com/smacker/go-tree-sitter"
)

// flatNode has the layout of flat_node. A node's descendants are the nodes
// between it and after.
type flatNode struct {
	start, end    uint32
	parent, after int32
	symbol, field uint16
	missing       bool
}

// arenas holds the idle ones. There are as many as parses have run at once.
var arenas struct {
	sync.Mutex
	inUse bool
	idle  []*C.arena
}

func borrowArena() *C.arena {
	arenas.Lock()
	defer arenas.Unlock()
	if !arenas.inUse {
		C.use_arenas()
		arenas.inUse = true
	}
	if last := len(arenas.idle) - 1; last >= 0 {
		a := arenas.idle[last]
		arenas.idle = arenas.idle[:last]
		return a
	}
	return new(C.arena)
}

func returnArena(a *C.arena) {
	C.arena_clear(a)
	arenas.Lock()
	defer arenas.Unlock()
	arenas.idle = append(arenas.idle, a)
}

// parseFlat returns the nodes of a text in preorder, in room if they fit.
func parseFlat(language *sitter.Language, text string, room []flatNode) ([]flatNode, error) {
	a := borrowArena()
	defer returnArena(a)
	// A sitter.Language is a pointer to its TSLanguage.
	grammar, start := *(*unsafe.Pointer)(unsafe.Pointer(language)), (*C.char)(unsafe.Pointer(unsafe.StringData(text)))
	flat := C.parse(a, grammar, start, C.uint32_t(len(text)), C.uint64_t(MaxParseTime.Microseconds()), MaxDepth)
	switch {
	case flat.nodes == nil:
		return nil, fmt.Errorf("parsing takes longer than the limit of %s", MaxParseTime)
	case flat.count < 0:
		return nil, fmt.Errorf("the code nests deeper than the limit of %d levels", MaxDepth)
	}
	return append(room[:0], unsafe.Slice((*flatNode)(unsafe.Pointer(flat.nodes)), flat.count)...), nil
}
