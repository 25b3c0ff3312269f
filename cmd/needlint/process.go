package main

import (
	"io"
	"os"
	"runtime"
	"runtime/debug"
	"runtime/metrics"
	"time"

	"github.com/fatih/color"
	"github.com/mattn/go-isatty"

	"needlint/internal/support/parallel"
	"needlint/internal/support/progress"
	"needlint/internal/support/visible"
)

// runProcess is run with what only a whole process has: its scheduler, its heap and its terminal.
func runProcess() int {
	parallel.SpareProcessor()
	if os.Getenv("GOGC") == "" {
		paceCollector(0)
	}
	if fd := os.Stderr.Fd(); !isatty.IsTerminal(fd) && !isatty.IsCygwinTerminal(fd) || os.Getenv("TERM") == "dumb" {
		return runGuarded(color.Output, color.Error)
	}
	line := progress.Start(color.Error, time.Now(), time.Tick(200*time.Millisecond))
	defer line.Stop()
	return runGuarded(line.Until(color.Output), line.Beside(color.Error))
}

// runGuarded keeps a project's text from becoming a workflow command, whatever prints it.
func runGuarded(stdout, stderr io.Writer) int {
	return run(os.Args[1:], visible.Guard(stdout), visible.Guard(stderr))
}

// The heap may grow by mostHeadroom between collections, and by less as it nears usualLimit.
const mostHeadroom, usualLimit = 232 << 20, 380 << 20

// Only a heap of which more than crowded is in use gets a higher limit. Much of what a collection finds in use was garbage by its end.
const crowded = 280 << 20

// overhead is what the runtime may take beyond the heap.
const overhead = 50 << 20

// paceCollector replaces the default, by which the heap doubles between
// collections. That collects often while nearly all is still in use, and wastes
// much memory once the heap is large.
func paceCollector(live int64) {
	const leastPercent = 40
	// The runtime scales its smallest goal, of 4 MB, by the percentage too.
	const smallest = 4 << 20
	live = max(smallest, live)
	debug.SetGCPercent(max(leastPercent, int(100*min(mostHeadroom, usualLimit-live)/live)))
	// Large blocks leave gaps in the heap, which only a limit has handed back in time.
	if live > smallest && os.Getenv("GOMEMLIMIT") == "" {
		debug.SetMemoryLimit(max(usualLimit, live+min(live/3, live-crowded)) + overhead)
	}
	// This runs after the next collection.
	runtime.AddCleanup(new(*int), func(struct{}) {
		sample := []metrics.Sample{{Name: "/gc/heap/live:bytes"}}
		metrics.Read(sample)
		paceCollector(int64(sample[0].Value.Uint64()))
	}, struct{}{})
}
