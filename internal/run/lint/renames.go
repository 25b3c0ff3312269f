package lint

import (
	"slices"

	"needlint/checks"
)

// formerPath returns the path that a file had before the change.
func (d *diff) formerPath(file string) string {
	if !d.isChanged(file) || d.base.project.Snapshot.Has(file) {
		return file
	}
	if d.renamedFrom == nil {
		d.renamedFrom = map[string]string{}
		for before, after := range d.input.Moves() {
			// Of several files that became one, any will do, but always the same.
			d.renamedFrom[after] = max(before, d.renamedFrom[after])
		}
	}
	if before, renamed := d.renamedFrom[file]; renamed {
		return before
	}
	return file
}

// withoutMoved drops the findings that a renamed file only brought along. They
// have no record, so the file's path is part of their fingerprints.
func (d *diff) withoutMoved(findings []checks.Finding) []checks.Finding {
	moved := func(f checks.Finding) bool {
		return f.Need == "" && f.Source != "" && d.formerPath(f.Source) != f.Source
	}
	var former []string
	for _, f := range findings {
		if moved(f) {
			former = append(former, d.formerPath(f.Source))
		}
	}
	old := map[[4]string]bool{}
	for _, f := range d.base.check(checks.Selection{Files: d.base.checkable(former)}) {
		old[[4]string{f.Source, f.Rule, f.Symbol, f.Claim}] = !f.Suppressed
	}
	return slices.DeleteFunc(findings, func(f checks.Finding) bool {
		return moved(f) && old[[4]string{d.formerPath(f.Source), f.Rule, f.Symbol, f.Claim}] && !d.touches(f)
	})
}
