package ledger

import (
	"fmt"
	"maps"
	"path"
	"slices"
	"strings"

	"needlint/internal/repo/cache"
	"needlint/internal/repo/snapshot"
	"needlint/internal/source/lang/known"
	"needlint/internal/source/program"
	"needlint/internal/support/parallel"
	"needlint/internal/support/trail"
)

// files holds, sorted, every source and each other file that was looked at, and the id of its content.
type files struct {
	Paths, IDs cache.List
	// Consulted holds, sorted, those that a language has read to resolve a name.
	Consulted cache.List
}

// Layout returns the part of a stamp that covers which files there are. Some may come and go.
func Layout(s snapshot.Snapshot) (parts []string) {
	folder := ""
	for _, file := range s.Paths() {
		if !program.MayComeAndGo(file) {
			parts = append(parts, file)
		} else if dir, _ := path.Split(file); dir != folder && !strings.HasPrefix(dir, ".needlint") {
			parts, folder = append(parts, dir), dir
		}
	}
	return append(parts, fmt.Sprintf("%q %q %q", snapshot.Gaps(s), snapshot.Links(s), snapshot.Submodules(s)))
}

func items(list cache.List) []string {
	all := make([]string, list.Len())
	for i := range all {
		all[i] = list.At(i)
	}
	return all
}

// Files says what the files are today.
func (l *Ledger) Files(s snapshot.Snapshot, code *program.Program) {
	last, consulted := l.last.Files, items(l.last.Files.Consulted)
	var edited []int
	for i, id := range parallel.Map(items(last.Paths), s.ID) {
		if id != last.IDs.At(i) || id == "" && s.Has(last.Paths.At(i)) {
			edited = append(edited, i)
		}
	}
	for _, marks := range parallel.Map(edited, func(i int) map[trail.Mark]bool {
		file := last.Paths.At(i)
		_, isConsulted := slices.BinarySearch(consulted, file)
		return marksOfEdit(code, file, last.IDs.At(i), isConsulted)
	}) {
		maps.Copy(l.changed, marks)
	}
}

func marksOfEdit(code *program.Program, file, formerID string, isConsulted bool) map[trail.Mark]bool {
	marks := map[trail.Mark]bool{program.Content.Of(file): true}
	if known.ByPath(file) == nil {
		for _, language := range known.All() {
			if isConsulted {
				marks[program.MeaningIn(language.Extensions[0])] = true
			}
		}
		return marks
	}
	trail.Words(program.Word, code.Text(file), marks)
	if isConsulted && !code.HasSurface(file, formerID) {
		marks[program.MeaningIn(file)] = true
	}
	return marks
}

// Save writes the ledger for later runs, after all has been checked that is going to be.
func (l *Ledger) Save(s snapshot.Snapshot, code *program.Program) {
	if len(l.changed)+len(l.fresh) == 0 {
		return
	}
	sorted := func(lists ...[]string) []string {
		all := slices.Concat(lists...)
		slices.SortFunc(all, strings.Compare)
		return slices.Compact(all)
	}
	seen, consulted := code.Seen()
	paths := sorted(code.Sources("."), seen, items(l.last.Files.Paths))
	l.next.Files = files{cache.NewList(paths), cache.NewList(parallel.Map(paths, s.ID)), cache.NewList(sorted(consulted, items(l.last.Files.Consulted)))}
	l.save()
}
