package lint

import (
	"slices"
	"strings"
	"time"
	"unicode/utf8"

	linediff "github.com/go-git/go-git/v5/utils/diff"
	"github.com/sergi/go-diff/diffmatchpatch"

	"needlint/checks"
	"needlint/code"
	"needlint/internal/repo/text"
	"needlint/need"
)

// moveToChange makes the side that changed a finding's primary location, since
// a pull request shows findings on changed lines only.
func (d *diff) moveToChange(f *checks.Finding) {
	if (d.edited[f.Need] || f.Need == "") && d.isChanged(f.Path) && f.Rule != "duplicate-id" || d.isChangedLine(f.Location) {
		return
	}
	home := checks.Related{Location: f.Location, Message: "the code is here"}
	if f.Need != "" {
		home.Message = f.Need + " says so here"
	} else if f.Rule == "dead-link" {
		home.Message = "the role is here"
	}
	if i := slices.IndexFunc(f.Related, func(r checks.Related) bool { return d.isChangedLine(r.Location) }); i >= 0 {
		f.Location = f.Related[i].Location
		f.Related = append([]checks.Related{home}, slices.Delete(slices.Clone(f.Related), i, i+1)...)
	} else if cause, found := d.cause(*f); found {
		f.Location = cause
		f.Related = append([]checks.Related{home}, f.Related...)
	}
}

// cause returns the changed line behind a finding that points at none: in the
// record's scope, or where something that it needs was removed.
func (d *diff) cause(f checks.Finding) (checks.Location, bool) {
	for _, n := range d.input.Graph.WithID(f.Need) {
		if _, symbols := d.checker.Cited(n); f.Source != "" && len(symbols) > 0 {
			for _, part := range d.project.Code.Scope(symbols...).Parts {
				first, _ := part.Position()
				last, _ := part.File.Position(part.End)
				if place, found := d.nearestChange(part.File.Path, first, first, last+1); found {
					return place, true
				}
			}
		}
	}
	if place, found := d.lostRaise(f); found {
		return place, true
	}
	if f.Need != "" && f.Source != "" {
		line := 1
		if old := d.base.file(f.Source).Match(f.Symbol); len(old) > 0 {
			line, _ = old[0].Site().Position()
		}
		return d.nearestChange(f.Source, line, 1, maxLine)
	}
	if gone := d.lostRecord(f); gone != nil {
		return d.nearestChange(gone.Pos.Path, gone.Pos.Line, 1, maxLine)
	}
	return checks.Location{}, false
}

// lostRaise returns where a function that the record's symbol calls has stopped
// raising the error that the finding is about.
func (d *diff) lostRaise(f checks.Finding) (checks.Location, bool) {
	old := d.base.file(f.Source).Match(f.Symbol)
	if f.Rule != "exception-raised" || len(old) != 1 {
		return checks.Location{}, false
	}
	name := f.Claim[strings.LastIndexAny(f.Claim, " .")+1:]
	for _, raise := range d.base.project.Code.Beyond(d.base.project.Code.Scope(old[0])) {
		if line, _ := raise.Position(); slices.Contains(raise.Kinds, name) && d.isChanged(raise.File.Path) {
			return d.nearestChange(raise.File.Path, line, 1, maxLine)
		}
	}
	return checks.Location{}, false
}

const maxLine = 1 << 30

// lostRecord returns the record at the base whose removal or edit brought the finding.
func (d *diff) lostRecord(f checks.Finding) *need.Need {
	var candidates []*need.Need
	for word := range strings.FieldsSeq(f.Claim) {
		id, _, _ := strings.Cut(word, ".")
		candidates = append(candidates, d.base.input.Graph.WithID(id)...)
	}
	if old := d.base.file(f.Source).Match(f.Symbol); f.Source != "" && len(old) == 1 {
		candidates = append(candidates, d.base.checker.Records(old[0])...)
	}
	for _, n := range candidates {
		if d.removed[n.ID] || d.edited[n.ID] {
			return n
		}
	}
	return nil
}

// nearestChange returns the changed line from first to last that is closest to line.
func (d *diff) nearestChange(path string, line, first, last int) (best checks.Location, found bool) {
	distance := func(other int) int { return max(other-line, line-other) }
	for _, changed := range d.changedLines(path) {
		if first <= changed && changed <= last && (!found || distance(changed) < distance(best.Line)) {
			best, found = checks.Location{Path: path, Line: changed, Column: 1}, true
		}
	}
	if !found {
		return best, false
	}
	content, _ := text.Read(d.project.Snapshot, path)
	if lines := strings.SplitN(content, "\n", best.Line+1); best.Line <= len(lines) {
		written := strings.TrimLeft(lines[best.Line-1], " \t")
		best.Column, best.Length = len(lines[best.Line-1])-len(written)+1, utf8.RuneCountInString(written)
	}
	return best, found
}

func (d *diff) isChangedLine(l checks.Location) bool {
	_, found := slices.BinarySearch(d.changedLines(l.Path), l.Line)
	return found
}

// changedLines returns the lines that the change wrote, and for a deletion the line beside it.
func (d *diff) changedLines(path string) []int {
	lines, known := d.lines[path]
	if known || !d.isChanged(path) || !d.project.Snapshot.Has(path) {
		return lines
	}
	before, after := d.base.project.Code.Text(path), d.project.Code.Text(path)
	last, _ := (&code.File{Text: after}).Position(len(after) - 1)
	line := 1
	for _, piece := range linediff.DoWithTimeout(before, after, 5*time.Second) {
		count := strings.Count(strings.TrimSuffix(piece.Text, "\n"), "\n") + 1
		switch piece.Type {
		case diffmatchpatch.DiffDelete:
			lines = append(lines, min(line, last))
			continue
		case diffmatchpatch.DiffInsert:
			for i := range count {
				lines = append(lines, line+i)
			}
		}
		line += count
	}
	d.lines[path] = slices.Compact(lines)
	return d.lines[path]
}
