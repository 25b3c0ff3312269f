package project

import (
	"maps"
	"slices"

	"needlint/internal/records/sphinx"
	"needlint/internal/repo/cache"
	"needlint/internal/run/archive"
	"needlint/internal/support/memo"
	"needlint/internal/trace/reference"
	"needlint/need"
)

// entry is cachedRecords in use. The two sides of a change share it, and so their records.
type entry struct {
	cachedRecords
	family, key cache.Key
	archive     *archive.Archive
}

func (p *Project) loadEntry(family, key cache.Key) *entry {
	return memo.Value(p.entries, key, func() *entry {
		e := &entry{family: family, key: key}
		if !p.options.Cache.Load(key, &e.cachedRecords) {
			return nil
		}
		e.archive = archive.Open(e.Archive)
		return e
	})
}

// loadRecords returns nil unless the cache has what reading the documents would
// give, or all of it but a few documents.
func (p *Project) loadRecords(family, key cache.Key, options sphinx.Options) *Records {
	if p.options.Cache == nil {
		return nil
	}
	keys := []cache.Key{key, p.options.Cache.Latest(family)}
	var after *Records
	if p.head != nil {
		// From one entry, the two sides are known to share nearly all records.
		if after, _ = p.head.Records(); after != nil && after.origin != nil && after.origin.family == family {
			keys = slices.Insert(keys, 0, after.origin.key)
		}
	}
	for i, key := range keys {
		if e := p.loadEntry(family, key); e != nil && !slices.Contains(keys[:i], key) {
			if documents, fits := p.editedSince(e, options); fits {
				return e.records(documents, after)
			}
		}
	}
	return nil
}

// Each run reads the documents that differ from an entry's, so at some point a new entry is cheaper.
const mostRereadDocuments, mostRereadRecords = 64, 1000

// editedSince returns the records of the documents that differ from an entry's, and
// reports whether the entry is right about all else.
func (p *Project) editedSince(e *entry, options sphinx.Options) (documents map[string][]*need.Need, fits bool) {
	in := &e.Inputs
	changed := e.changedSince(p.listInputs(in))
	if len(changed) > mostRechecked {
		return nil, false
	}
	var edited []string
	records := 0
	for _, file := range changed {
		_, separable := e.Separable.Outlines[file]
		switch {
		case separable && p.Snapshot.Has(file) && !in.Files[file] && !p.mayBecomeInput(in, file):
			edited, records = append(edited, file), records+len(e.archive.In(file))
		case p.isInput(in, file) || in.Gains(p.Snapshot, file) || in.Traced && p.Codelinks.Defines(file):
			return nil, false
		}
	}
	if len(edited) == 0 || len(edited) > mostRereadDocuments || records > mostRereadRecords {
		return nil, len(edited) == 0
	}
	documents = sphinx.Reread(p.Snapshot, options, e.Separable, edited)
	return documents, documents != nil
}

// records returns the entry's records with those of some documents replaced. after
// is the other side of a change, if that was read first.
func (e *entry) records(documents map[string][]*need.Need, after *Records) *Records {
	r := &Records{Problems: e.Problems, LookedIn: e.LookedIn, types: typeCounts{}, shapes: reference.Shapes{}, inputs: e.Inputs, origin: e}
	maps.Copy(r.types, e.Types)
	maps.Copy(r.shapes, e.Shapes)
	stored := e.archive
	adopts := after != nil && after.stored != nil
	if adopts {
		// All records are about to be compared with the head's, and nearly all are the same.
		if other, err := after.stored(); err == nil {
			stored = archive.Open(e.Archive)
			stored.Adopt(after.Graph, other)
		}
	}
	for path, needs := range documents {
		r.count(stored.In(path), -1)
		r.count(needs, 1)
		r.reread = append(r.reread, path)
	}
	r.archive = stored.Patched(documents)
	if r.Graph = need.GraphOf(r.archive); adopts {
		r.Graph = need.NewGraph(r.archive.Needs())
	}
	return r
}
