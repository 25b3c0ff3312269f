package sphinx

import (
	"path"
	"slices"
	"strings"
	"sync"

	"needlint/internal/repo/snapshot"
	"needlint/internal/repo/text"
)

// Inputs says which files a Result rests on. It is plain data, so it can be stored with the records.
type Inputs struct {
	// Files holds those that were asked for by name, found or not.
	Files map[string]bool
	// Suffixes holds the endings of documents.
	Suffixes []string
	// Searched holds the sources whose comments were searched for records.
	Searched []Sources
}

// Sources selects the files that have one of some endings, within one of some
// Python packages if there are any.
type Sources struct{ Endings, Packages []string }

func (s Sources) contain(file string) bool {
	ending := path.Ext(file)
	if !slices.Contains(s.Endings, ending) {
		return false
	}
	for name := range strings.SplitSeq(strings.TrimSuffix(file, ending), "/") {
		if len(s.Packages) == 0 || slices.Contains(s.Packages, name) {
			return true
		}
	}
	return false
}

// Depends reports whether adding, changing or removing a file could change the
// result, whatever it then holds. Ask Gains about any other file.
func (in *Inputs) Depends(file string) bool {
	return in.Files[file] || isSettings(file) || slices.ContainsFunc(in.Suffixes, func(suffix string) bool { return strings.HasSuffix(file, suffix) })
}

// Searches reports whether a file's comments would be searched for records.
func (in *Inputs) Searches(file string) bool {
	return slices.ContainsFunc(in.Searched, func(s Sources) bool { return s.contain(file) })
}

// Gains reports whether a source, as it is in another snapshot, may add a record to the result.
func (in *Inputs) Gains(other snapshot.Snapshot, file string) bool {
	return in.Searches(file) && withRecords(other, file) != ""
}

// withRecords returns a source's text if its comments may hold a record, and otherwise "".
func withRecords(s snapshot.Snapshot, file string) string {
	if source, err := text.Read(s, file); err == nil && strings.Contains(source, ":id:") {
		return source
	}
	return ""
}

// watched is a snapshot that remembers which files were asked for, found or not.
type watched struct {
	snapshot.Snapshot
	asked sync.Map
}

func (w *watched) watch(file string) {
	w.asked.Store(file, true)
	if target := snapshot.OriginOf(w.Snapshot, file).Target; target != "" {
		w.asked.Store(target, true)
	}
}

func (w *watched) all() map[string]bool {
	files := map[string]bool{}
	for file := range w.asked.Range {
		files[file.(string)] = true
	}
	return files
}

func (w *watched) Has(file string) bool {
	w.watch(file)
	return w.Snapshot.Has(file)
}

func (w *watched) Read(file string) ([]byte, error) {
	w.watch(file)
	return w.Snapshot.Read(file)
}

// ReadAtMost keeps the snapshot's way to refuse a large file unread.
func (w *watched) ReadAtMost(file string, limit int64) ([]byte, error) {
	w.watch(file)
	return snapshot.ReadAtMost(w.Snapshot, file, limit)
}
