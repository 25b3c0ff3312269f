package project

import (
	"fmt"
	"slices"
	"strings"

	"needlint/internal/archive"
	"needlint/internal/cache"
	"needlint/internal/snapshot"
	"needlint/internal/sphinx"
	"needlint/internal/sphinx/confpy"
	"needlint/need"
)

func init() { cache.Allow[confpy.Unknown]() }

// cachedRecords is the records as the cache holds them.
type cachedRecords struct {
	Archive  archive.Stored
	Problems []need.Problem
	LookedIn []string
	Types    []string
	Inputs   inputs
	// Paths holds, sorted, each file that is an input or could become one by an
	// edit, and IDs what it held.
	Paths, IDs cache.List
}

// mostRechecked is how many sources may differ from those of a cache entry. Each
// is searched for records in every run, so at some point a new entry is cheaper.
const mostRechecked = 500

// recordsKey covers all that the records depend on, other than files. It covers
// the usual documents too, so that branches keep entries of their own.
func (p *Project) recordsKey(options sphinx.Options) cache.Key {
	if p.options.Cache == nil {
		return ""
	}
	parts := []string{fmt.Sprintf("%q", []any{
		options.Docs, options.Tags, options.Types, options.Fields, options.Links, p.Config.NeedsJSON, len(p.options.NeedsJSON),
		p.Codelinks.Folders(), snapshot.Gaps(p.Snapshot), snapshot.Links(p.Snapshot), snapshot.Submodules(p.Snapshot),
	})}
	for _, file := range p.options.NeedsJSON {
		parts = append(parts, file.Name, file.Text)
	}
	for _, file := range p.Snapshot.Paths() {
		if strings.HasSuffix(file, ".rst") || strings.HasSuffix(file, ".md") {
			parts = append(parts, p.Snapshot.ID(file))
		}
	}
	return p.options.Cache.Key("records", parts...)
}

// isInput reports whether any change to a file may change the records, and
// mayBecomeInput whether one that writes a record into it does.
func (p *Project) isInput(in *inputs, file string) bool {
	return in.Depends(file) || p.Codelinks.Reads(file)
}

func (p *Project) mayBecomeInput(in *inputs, file string) bool {
	return in.Searches(file) || in.Traced && p.Codelinks.Concerns(file)
}

// listInputs returns the files that cachedRecords.Paths is to hold.
func (p *Project) listInputs(in *inputs) (paths, ids []string) {
	for _, file := range p.Snapshot.Paths() {
		if p.isInput(in, file) || p.mayBecomeInput(in, file) {
			paths, ids = append(paths, file), append(ids, p.Snapshot.ID(file))
		}
	}
	// A path through a symlink to a folder above itself is a file, but is not listed.
	for file := range in.Files {
		if at, listed := slices.BinarySearch(paths, file); !listed && p.Snapshot.Has(file) {
			paths, ids = slices.Insert(paths, at, file), slices.Insert(ids, at, p.Snapshot.ID(file))
		}
	}
	return paths, ids
}

// loadRecords returns nil unless the cache has what reading the documents would
// give. samples is enough of the records to choose the catalog by.
func (p *Project) loadRecords(key cache.Key) (records *Records, samples []*need.Need) {
	var entry cachedRecords
	if !p.options.Cache.Load(key, &entry) {
		return nil, nil
	}
	in := &entry.Inputs
	changed := entry.changedSince(p.listInputs(in))
	if len(changed) > mostRechecked || slices.ContainsFunc(changed, func(file string) bool {
		return p.isInput(in, file) || in.Gains(p.Snapshot, file) || in.Traced && p.Codelinks.Defines(file)
	}) {
		return nil, nil
	}
	stored := archive.Open(entry.Archive)
	records = &Records{Graph: need.GraphOf(stored), Problems: entry.Problems, LookedIn: entry.LookedIn, types: entry.Types, inputs: *in, citations: stored}
	if p.head != nil {
		// All records are about to be compared with the head's, and nearly all are the same.
		if after, _ := p.head.Records(); after != nil && after.stored != nil {
			if other, err := after.stored(); err == nil {
				stored.Adopt(after.Graph, other)
			}
		}
		records.Graph = need.NewGraph(stored.Needs())
	}
	return records, stored.Samples()
}

// changedSince returns the paths that only one of the two lists has, or that have other ids.
func (entry *cachedRecords) changedSince(paths, ids []string) (changed []string) {
	old, count := 0, entry.Paths.Len()
	for i, path := range paths {
		for ; old < count && entry.Paths.At(old) < path; old++ {
			changed = append(changed, entry.Paths.At(old))
		}
		listed := old < count && entry.Paths.At(old) == path
		if !listed || entry.IDs.At(old) != ids[i] {
			changed = append(changed, path)
		}
		if listed {
			old++
		}
	}
	for ; old < count; old++ {
		changed = append(changed, entry.Paths.At(old))
	}
	return changed
}

// saveRecords leaves out the base of a change: the next run has another.
func (p *Project) saveRecords(key cache.Key, records Records) {
	if p.head != nil {
		return
	}
	p.options.Cache.Save(key, func() (any, error) {
		stored, err := records.stored()
		paths, ids := p.listInputs(&records.inputs)
		return cachedRecords{stored, records.Problems, records.LookedIn, records.types, records.inputs, cache.NewList(paths), cache.NewList(ids)}, err
	})
}
