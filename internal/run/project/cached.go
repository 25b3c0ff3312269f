package project

import (
	"fmt"
	"slices"
	"strings"

	"needlint/internal/records/sphinx"
	"needlint/internal/records/sphinx/confpy"
	"needlint/internal/repo/cache"
	"needlint/internal/repo/snapshot"
	"needlint/internal/run/archive"
	"needlint/internal/trace/reference"
	"needlint/need"
)

func init() { cache.Allow[confpy.Unknown]() }

// cachedRecords is the records as the cache holds them.
type cachedRecords struct {
	Archive   archive.Stored
	Problems  []need.Problem
	LookedIn  []string
	Types     typeCounts
	Shapes    reference.Shapes
	Separable sphinx.Separable
	Inputs    inputs
	// Paths holds, sorted, each file that is an input or could become one by an
	// edit, and IDs what it held.
	Paths, IDs cache.List
}

// mostRechecked is how many sources may differ from those of a cache entry. Each
// is searched for records in every run, so at some point a new entry is cheaper.
const mostRechecked = 500

// recordsKeys returns a family that covers all that the records depend on, other than
// files. Its variant covers the usual documents, so that branches keep entries of their own.
func (p *Project) recordsKeys(options sphinx.Options) (family, variant cache.Key) {
	if p.options.Cache == nil {
		return "", ""
	}
	parts := []string{fmt.Sprintf("%q", []any{
		options.Docs, options.Mounts, options.Tags, options.Types, options.Fields, options.Links, p.Config.NeedsJSON, len(p.options.NeedsJSON),
		p.Config.Citations, p.Config.Code, p.Codelinks.Folders(), snapshot.Gaps(p.Snapshot), snapshot.Links(p.Snapshot), snapshot.Submodules(p.Snapshot),
	})}
	for _, file := range p.options.NeedsJSON {
		parts = append(parts, file.Name, file.Text)
	}
	family, parts = p.options.Cache.Key("records", parts...), nil
	for _, file := range p.Snapshot.Paths() {
		if strings.HasSuffix(file, ".rst") || strings.HasSuffix(file, ".md") {
			parts = append(parts, p.Snapshot.ID(file))
		}
	}
	return family, p.options.Cache.Variant(family, parts...)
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

// changedSince returns the paths that only one of the two lists has, or that have other ids.
func (e *cachedRecords) changedSince(paths, ids []string) (changed []string) {
	old, count := 0, e.Paths.Len()
	for i, path := range paths {
		for ; old < count && e.Paths.At(old) < path; old++ {
			changed = append(changed, e.Paths.At(old))
		}
		listed := old < count && e.Paths.At(old) == path
		if !listed || e.IDs.At(old) != ids[i] {
			changed = append(changed, path)
		}
		if listed {
			old++
		}
	}
	for ; old < count; old++ {
		changed = append(changed, e.Paths.At(old))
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
		return cachedRecords{stored, records.Problems, records.LookedIn, records.types, records.shapes, records.separable, records.inputs, cache.NewList(paths), cache.NewList(ids)}, err
	})
}
