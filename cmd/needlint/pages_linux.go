//go:build !race && !asan && !msan

package main

// The heap is given in huge pages, where Linux waits to be asked for those. Faults on small
// pages otherwise take a sixth of a run. Advice lasts only for memory that is mapped already,
// and the runtime maps its heap bit by bit through the C library, so that call is wrapped.
// The sanitizers wrap it themselves.

/*
#cgo LDFLAGS: -Wl,--wrap=mmap
#include <sys/mman.h>

void *__real_mmap(void *, size_t, int, int, int, off_t);

void *__wrap_mmap(void *start, size_t size, int access, int flags, int file, off_t offset) {
	const size_t huge_page = 2 << 20, bookkeeping = 256 << 10;
	int fresh = (access & PROT_WRITE) && (flags & MAP_ANONYMOUS);
	// The runtime reads these pages before it writes them, which would cost two faults each.
	if (fresh && size == bookkeeping) {
		flags |= MAP_POPULATE;
	}
	void *mapped = __real_mmap(start, size, access, flags, file, offset);
	if (mapped != MAP_FAILED && fresh && size >= huge_page && (flags & MAP_FIXED)) {
		madvise(mapped, size, MADV_HUGEPAGE);
	}
	return mapped;
}
*/
import "C"
