package lint

import (
	"slices"

	"needlint/internal/source/lang/known"
	"needlint/internal/support/parallel"
)

// mostReadAhead is how many changed sources are read ahead. Their code stays in memory.
const mostReadAhead = 32

// readAhead parses each side of the cited sources of a small change once, and side by side.
// Left to be asked for, one would be parsed for its facts, and then both in turn for their steps.
func (d *diff) readAhead() {
	sources := slices.DeleteFunc(slices.Clone(d.changed), func(file string) bool { return known.ByPath(file) == nil })
	if len(sources) > mostReadAhead {
		return
	}
	var tasks []func()
	for _, path := range sources {
		if len(d.checker.Citing(path)) == 0 || !d.project.Snapshot.Has(path) || !d.base.project.Snapshot.Has(path) {
			continue
		}
		for _, side := range []*run{d.run, d.base} {
			tasks = append(tasks, func() { side.project.Code.LoadCode(path) })
		}
	}
	parallel.Map(tasks, func(task func()) bool { task(); return true })
}
