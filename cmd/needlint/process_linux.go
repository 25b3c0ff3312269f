package main

import (
	"runtime"
	"syscall"
)

// preferHugePages makes the next size bytes of the heap use huge pages, where
// Linux gives those only on request. A short run otherwise spends a tenth of its
// time on page faults. Pages that are never touched cost nothing.
func preferHugePages(size int) {
	const hugePages = 14 // MADV_HUGEPAGE
	_ = syscall.Madvise(make([]byte, size), hugePages)
	// This hands the range back for the program's own allocations.
	runtime.GC()
}
