package main

import (
	"bytes"
	"os"
	"runtime"
	"runtime/debug"
	"syscall"
)

// useHugePages has the first bytes of the heap given in huge pages, where Linux waits to be asked for those.
// Faults on small pages otherwise take a sixth of a run. Advice lasts only for memory that the runtime
// has mapped, so that much is allocated, left untouched and collected.
func useHugePages(size int) {
	if mode, _ := os.ReadFile("/sys/kernel/mm/transparent_hugepage/enabled"); !bytes.Contains(mode, []byte("[madvise]")) {
		return
	}
	defer debug.SetGCPercent(debug.SetGCPercent(-1))
	if syscall.Madvise(make([]byte, size), syscall.MADV_HUGEPAGE) == nil {
		runtime.GC()
	}
}
