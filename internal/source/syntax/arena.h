// An arena gives tree-sitter its memory during one parse. It is quicker than
// malloc, and spares the walk through the whole tree that would free each node.

#include <stdint.h>
#include <stdlib.h>
#include <string.h>

enum {
	FIRST_CHUNK = 1 << 20,
	// Sizes go up by STEP as far as SMALL, and then double.
	STEP = 16,
	SMALL = 256,
	SIZE_CLASSES = SMALL / STEP + 64,
};

typedef struct chunk {
	struct chunk *older;
	size_t size, used;
	uint64_t data[];
} chunk;

// A piece is what one allocation takes from a chunk. Once freed, it waits for
// the next allocation of its size.
typedef struct piece {
	uint64_t size_class;
	struct piece *next_free;
} piece;

enum { HEADER = sizeof(uint64_t) };

typedef struct {
	chunk *newest;
	piece *freed[SIZE_CLASSES];
} arena;

// Where a thread has no arena, tree-sitter's memory comes from malloc as usual.
static __thread arena *active;

static size_t class_size(size_t size_class) {
	return size_class <= SMALL / STEP ? size_class * STEP : (size_t)SMALL << (size_class - SMALL / STEP);
}

static size_t class_of(size_t size) {
	size_t size_class = size <= SMALL ? (size + STEP - 1) / STEP : SMALL / STEP;
	while (class_size(size_class) < size) size_class++;
	return size_class;
}

// checked ends the process when memory runs out, as tree-sitter's own allocator does.
static void *checked(void *memory, size_t size) {
	if (!memory && size > 0) abort();
	return memory;
}

static piece *piece_of(void *memory) {
	for (chunk *c = active ? active->newest : NULL; c; c = c->older) {
		if ((uintptr_t)memory - (uintptr_t)c->data < c->used) return (piece *)((char *)memory - HEADER);
	}
	return NULL;
}

static void *arena_malloc(size_t size) {
	arena *a = active;
	if (!a) return checked(malloc(size), size);
	size_t size_class = class_of(HEADER + (size > 0 ? size : 1));
	piece *p = a->freed[size_class];
	if (p) {
		a->freed[size_class] = p->next_free;
		return (char *)p + HEADER;
	}
	size_t needed = class_size(size_class);
	chunk *c = a->newest;
	if (!c || c->size - c->used < needed) {
		size_t room = c ? 2 * c->size : FIRST_CHUNK;
		if (room < needed) room = needed;
		c = checked(malloc(sizeof(chunk) + room), room);
		*c = (chunk){a->newest, room, 0};
		a->newest = c;
	}
	p = (piece *)((char *)c->data + c->used);
	c->used += needed;
	p->size_class = size_class;
	return (char *)p + HEADER;
}

static void *arena_calloc(size_t count, size_t size) {
	return memset(arena_malloc(count * size), 0, count * size);
}

static void arena_free(void *memory) {
	piece *p = piece_of(memory);
	if (!p) {
		free(memory);
		return;
	}
	p->next_free = active->freed[p->size_class];
	active->freed[p->size_class] = p;
}

static void *arena_realloc(void *memory, size_t size) {
	if (!memory) return arena_malloc(size);
	piece *p = piece_of(memory);
	if (!p) return checked(realloc(memory, size), size);
	size_t room = class_size(p->size_class) - HEADER;
	if (size <= room) return memory;
	void *larger = memcpy(arena_malloc(size), memory, room);
	arena_free(memory);
	return larger;
}

// arena_clear takes back all memory. It keeps the largest chunk of a moderate size for the next parse.
static void arena_clear(arena *a) {
	chunk *kept = NULL;
	for (chunk *c = a->newest, *older; c; c = older) {
		older = c->older;
		if (kept || c->size > 16 * FIRST_CHUNK) {
			free(c);
		} else {
			kept = c;
			*kept = (chunk){NULL, c->size, 0};
		}
	}
	*a = (arena){.newest = kept};
}
