package lint

import (
	"slices"
	"sort"

	"needlint/checks"
	"needlint/internal/support/parallel"
	"needlint/internal/support/progress"
	"needlint/need"
)

// filesPerBatch is enough to keep all cores busy.
var filesPerBatch = 256

// mostHeldBytes is how much source may be in memory before it is released. Its
// facts and scopes take some thirty times as much.
var mostHeldBytes = 768 << 10

// batches splits the part of a selection that is about code. A record goes with
// the first file that it cites or is named in, so that the file is parsed once for both.
func (r *run) batches(selection checks.Selection) []checks.Selection {
	files := selection.Files
	if len(files) <= filesPerBatch && len(selection.Citing) <= filesPerBatch {
		return []checks.Selection{{Citing: selection.Citing, Files: files, Spared: selection.Spared}}
	}
	cited := parallel.Map(selection.Citing, func(n *need.Need) string {
		if cited := r.checker.CitedFiles(n); len(cited) > 0 {
			return cited[0]
		}
		return append(r.project.References.Naming(n.ID), "")[0]
	})
	paths := slices.Compact(slices.Sorted(slices.Values(slices.Concat(files, cited))))
	all := make([]checks.Selection, (len(paths)+filesPerBatch-1)/filesPerBatch)
	batchOf := func(path string) *checks.Selection { return &all[sort.SearchStrings(paths, path)/filesPerBatch] }
	for _, file := range files {
		batch := batchOf(file)
		batch.Files, batch.Spared = append(batch.Files, file), selection.Spared
	}
	for i, n := range selection.Citing {
		batch := batchOf(cited[i])
		batch.Citing = append(batch.Citing, n)
	}
	return all
}

// inBatches hands the records and files of a selection that are checked against
// code to visit, which must keep no facts of the code.
func (r *run) inBatches(selection checks.Selection, visit func(checks.Selection)) {
	r.project.Code.KeepSyntax()
	all := r.batches(selection)
	for i, batch := range all {
		progress.Step("checking", i, len(all))
		if i > 0 {
			r.makeRoom(filesPerBatch)
		}
		visit(batch)
	}
}

// makeRoom is told how many more files are done with, and releases all files
// once they take much memory. It waits while most of them are there only for
// the sake of others, as those would be parsed again and again.
func (r *run) makeRoom(done int) {
	r.done += done
	if files, bytes := r.project.Code.Held(); bytes < mostHeldBytes || files > 2*r.done {
		return
	}
	r.done = 0
	sides := slices.DeleteFunc([]*run{r, r.other}, func(side *run) bool { return side == nil })
	// A checker may still be at work on the files of both.
	for _, side := range sides {
		side.ahead.Wait()
		side.checker.Release()
	}
	for _, side := range sides {
		side.project.Code.Release()
	}
}
