package lint

import (
	"maps"
	"slices"

	"needlint/internal/run/project"
	"needlint/need"
)

func (r *run) records() *project.Records {
	// Input has reported any error.
	records, _ := r.project.Records()
	return records
}

func (d *diff) compareRecords() {
	d.edited, d.removed = map[string]bool{}, map[string]bool{}
	if d.recordsDiffer = d.input.Graph != d.base.input.Graph; !d.recordsDiffer {
		return
	}
	compareCounts := func(id string) {
		if before := len(d.base.input.Graph.WithID(id)); before > 0 && before != len(d.input.Graph.WithID(id)) {
			d.removed[id] = true
		}
	}
	for _, n := range d.records().Apart(d.base.records()) {
		if compareCounts(n.ID); d.isWritten(n) {
			d.edited[n.ID] = true
		}
	}
	for _, old := range d.base.records().Apart(d.records()) {
		compareCounts(old.ID)
	}
}

// sameRecord reports whether two records say the same, wherever they stand.
func sameRecord(a, b *need.Need) bool {
	return a == b || a.Title == b.Title && a.Content == b.Content && sameOptions(a, b) &&
		slices.EqualFunc(a.Comments, b.Comments, func(x, y need.Line) bool { return x.Text == y.Text })
}

func sameOptions(a, b *need.Need) bool {
	return a.Type == b.Type && a.External == b.External &&
		slices.EqualFunc(a.Fields, b.Fields, func(x, y need.Field) bool { return x.Name == y.Name && x.Text == y.Text }) &&
		slices.EqualFunc(a.Links, b.Links, func(x, y need.Link) bool { x.Pos = y.Pos; return x == y })
}

// recordsToCompare returns the records that may have a new finding from the rules that
// read no code. That is all of them, unless the change is known to lie in a few documents.
func (d *diff) recordsToCompare() []*need.Need {
	after, before := d.records(), d.base.records()
	if !after.IsNear(before) {
		return after.Graph.Needs()
	}
	// A record that only moved, or was put under a condition, counts too.
	own, linked := map[string]bool{}, map[string]bool{}
	for _, n := range slices.Concat(after.Apart(before), before.Apart(after)) {
		was, now := before.Graph.WithID(n.ID), after.Graph.WithID(n.ID)
		reworded := len(was) == 1 && len(now) == 1 && sameOptions(was[0], now[0]) && was[0].Status == now[0].Status &&
			was[0].Parent == now[0].Parent && slices.Equal(was[0].Parts, now[0].Parts)
		if d.checker.Sways(n, reworded) {
			return after.Graph.Needs()
		}
		own[n.ID] = true
		for _, link := range n.Links {
			linked[link.ID] = true
		}
	}
	records := after.Index().Doubtful()
	for _, id := range slices.Sorted(maps.Keys(own)) {
		records = append(append(records, after.Graph.WithID(id)...), after.Index().Linking(id)...)
	}
	for _, id := range slices.Sorted(maps.Keys(linked)) {
		records = append(records, after.Graph.WithID(id)...)
	}
	return records
}
