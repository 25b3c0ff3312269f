package lint

import (
	"maps"
	"slices"
	"strings"

	"needlint/internal/source/lang/known"
	"needlint/internal/trace/reference"
	"needlint/need"
)

// mayBeDead reports whether a word of the references' index may give a dead-marker.
func (r *run) mayBeDead(word string) bool {
	isWritten := func(n *need.Need) bool { return !n.Supplied }
	if word == reference.Sure {
		return true
	}
	wasRecord := r.input.Before != nil && len(r.input.Before.Graph.WithID(word)) > 0
	return (wasRecord || r.input.Tracing.Shapes.HasFamily(word)) && !slices.ContainsFunc(r.input.Graph.WithID(word), isWritten)
}

func (r *run) mayHaveDeadReference(file string) bool {
	index := r.project.References
	return reference.Reads(file) && index.Owns(file) && slices.ContainsFunc(index.Words(file), r.mayBeDead)
}

// namedByChange returns the records that some files name, before or after the change.
func (f *focus) namedByChange(files []string) (records []*need.Need) {
	ids := map[string]bool{}
	isRead := func(file string) bool { return reference.Reads(file) && f.project.References.Owns(file) }
	f.eachParsed(files, func(file string) bool {
		return isRead(file) && (f.isChanged(file) || f.project.Code.Included(file) || len(f.project.References.Words(file)) > 0)
	}, func(file string) {
		for _, side := range []*run{f.run, f.base} {
			if known.ByPath(file) != nil || len(side.project.References.Words(file)) > 0 {
				for _, id := range side.checker.Referenced(side.file(file)) {
					ids[id] = true
				}
			}
		}
	})
	for _, id := range slices.Sorted(maps.Keys(ids)) {
		records = append(records, f.input.Graph.WithID(id)...)
	}
	return records
}

// withLinked adds the records that some records link to, directly or not, which may have their evidence from those.
func (d *diff) withLinked(records []*need.Need) []*need.Need {
	seen := map[*need.Need]bool{}
	for i := 0; i < len(records); i++ {
		for _, link := range records[i].Links {
			if parent := d.input.Graph.Find(records[i].Project, link.ID); parent != nil && !seen[parent] {
				seen[parent], records = true, append(records, parent)
			}
		}
	}
	return records
}

// followReferences adds the files in which the change may have made a word a dead reference.
func (f *focus) followReferences() {
	index, families := f.project.References, map[string]bool{}
	add := func(files []string) {
		for _, file := range files {
			f.addFile(file)
		}
	}
	open := len(openness(f.input.Graph)) > 0
	for _, ids := range []map[string]bool{f.edited, f.removed} {
		for id := range ids {
			before, after := f.base.input.Graph.WithID(id), f.input.Graph.WithID(id)
			if len(before) == 1 && len(after) == 1 && sameOptions(before[0], after[0]) {
				continue
			}
			// What a reference covers depends on its record's type and citations.
			if len(before) > 0 && (f.removed[id] || f.input.Catalog.TwoLevel() || slices.ContainsFunc(after, func(n *need.Need) bool { return n.External })) {
				add(index.Naming(id))
			}
			// Which words are guessed to be ids depends on the other ids and, where some are unknown, on the links.
			if f.removed[id] || len(before) == 0 && (open || !f.base.input.Tracing.Shapes.Has(id)) {
				families[reference.Family(id)] = true
			}
			for _, old := range before {
				for _, link := range old.Links {
					if open && len(f.base.input.Graph.WithID(link.ID)) == 0 {
						families[reference.Family(link.ID)] = true
					}
				}
			}
		}
	}
	for family := range families {
		add(index.InFamily(family, f.mayBeDead))
	}
	f.followLostNames()
}

// followLostNames adds the files whose comments have a word that was a name of the code until this change.
func (f *focus) followLostNames() {
	for _, file := range f.changed {
		if known.ByPath(file) == nil {
			continue
		}
		before := f.base.file(file).Text
		if f.inside != nil {
			before = strings.Join(f.inside.texts, "\n")
		}
		for _, word := range f.input.Tracing.Shapes.Fitting(before) {
			if f.mayBeDead(word) && f.base.project.References.IsName(file, word) && !f.project.References.IsName(file, word) {
				for _, other := range f.project.References.Naming(word) {
					f.files[other], f.lostNames[other] = true, true
				}
			}
		}
	}
}
