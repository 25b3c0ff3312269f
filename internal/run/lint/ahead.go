package lint

import (
	"slices"

	"needlint/internal/run/project"
	"needlint/internal/source/lang/known"
	"needlint/internal/support/parallel"
	"needlint/need"
)

// A small change is a chain of short steps, each of which would leave all cores but one
// idle. So what is sure to be needed later is started early.

// mostReadAhead is how many changed sources are read ahead. Their code stays in memory.
const mostReadAhead = 32

func sourcesToReadAhead(p *project.Project, changed []string) []string {
	sources := slices.DeleteFunc(slices.Clone(changed), func(file string) bool { return known.ByPath(file) == nil || !p.Snapshot.Has(file) })
	if len(sources) > mostReadAhead {
		return nil
	}
	return sources
}

// readAhead reads the changed sources of one side with their code. Left to be asked for, one
// would be parsed for its facts, and then again for its steps.
func readAhead(p *project.Project, changed []string) {
	parallel.Each(sourcesToReadAhead(p, changed), p.Code.LoadCode)
}

// readBaseAhead also works out what the rules will ask of those sources, while the other side is parsed.
func (d *diff) readBaseAhead() {
	parallel.Each(sourcesToReadAhead(d.base.project, d.changed), func(path string) {
		d.base.project.Code.LoadCode(path)
		d.base.project.Code.CompanionPaths(d.base.file(path))
		d.base.checker.Referenced(d.base.file(path))
	})
}

// checkAhead starts on the records about the changed sources, while the change is followed further.
func (f *focus) checkAhead() {
	if f.inside == nil {
		return
	}
	var records []*need.Need
	for _, path := range sourcesToReadAhead(f.project, f.changed) {
		records = append(records, f.checker.MayCite(path)...)
	}
	if records = f.inside.withoutSpared(distinct(records)); len(records) <= filesPerBatch {
		f.project.Code.KeepSyntax()
		f.checker.Anticipate(records)
	}
}
