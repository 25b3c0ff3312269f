package checks

import (
	"iter"

	"needlint/internal/judge/ledger"
	"needlint/internal/source/program"
	"needlint/internal/support/trail"
	"needlint/need"
)

// watching returns a checker for one goroutine, which leaves a mark of all that it looks at on a trail.
func (c *Checker) watching(t *trail.Trail) *Checker {
	w := &Checker{in: c.in, twoLevel: c.twoLevel, tables: c.watchedTables, ahead: &anticipated{}, trail: t}
	w.in.Code, w.in.Graph = c.in.Code.(*program.Program).Watched(t), need.GraphOf(watchedRecords{c, t})
	w.citations = func() Citations { return watchedRecords{c, t} }
	return w
}

// watchedRecords is the records of a Checker as a need.Store and as Citations.
type watchedRecords struct {
	of    *Checker
	trail *trail.Trail
}

func (w watchedRecords) Projects() []*need.Project {
	w.trail.Note(ledger.Policy)
	return w.of.in.Graph.Projects()
}

func (w watchedRecords) Needs() []*need.Need {
	w.trail.Note(ledger.AnyRecord)
	return w.of.in.Graph.Needs()
}

func (w watchedRecords) Written() int {
	w.trail.Note(ledger.AnyRecord)
	return w.of.in.Graph.Written()
}

func (w watchedRecords) WithID(id string) []*need.Need {
	w.trail.Note(ledger.Record.Of(id))
	return w.of.in.Graph.WithID(id)
}

func (w watchedRecords) MayName(word string) iter.Seq[*need.Need] {
	w.trail.NoteWord(ledger.Prose, word)
	return func(yield func(*need.Need) bool) {
		for n := range w.of.in.Graph.Naming(word) {
			if w.trail.Note(ledger.Record.Of(n.ID)); !yield(n) {
				return
			}
		}
	}
}

func (w watchedRecords) Citing(path string) []*need.Need {
	w.trail.Note(ledger.Cited.Of(path))
	records := w.of.citations().Citing(path)
	for _, n := range records {
		w.trail.Note(ledger.Record.Of(n.ID))
	}
	return records
}

func (w watchedRecords) Named(name string) []string {
	w.trail.Note(ledger.Cited.Of(name))
	return w.of.citations().Named(name)
}
