// Package sphinx finds the documentation projects of a repository and reads
// their records as sphinx-needs would, without running anything.
//
// Each document is parsed to a tree and walked for records, in parallel. Then,
// per project, options become fields and links, and imports, needextend and
// `copy` are applied.
package sphinx

import (
	"fmt"
	"maps"
	"path"
	"slices"
	"sync"
	"sync/atomic"

	"needlint/internal/records/sphinx/needsjson"
	"needlint/internal/records/sphinx/settings"
	"needlint/internal/repo/snapshot"
	"needlint/internal/repo/text"
	"needlint/need"
)

// Options is what needlint's own settings and flags say about documents.
type Options struct {
	// Docs holds the folders to read. Empty means wherever documents are found.
	Docs []string
	// Mounts holds, per project's folder, globs of further folders whose documents belong to it.
	Mounts map[string][]string
	// Tags selects one variant. Empty means all variants.
	Tags []string
	// Types, Fields and Links count as declared in every project.
	Types, Fields, Links []string
	// NeedsJSON holds further link targets for every project. They are taken to
	// be all the records that cannot be read statically.
	NeedsJSON []File
	// Trace supplies the records of a `src-trace` directive. It is called for one
	// directive at a time. Without it, those records are unknowable.
	Trace func(Trace) Traced
	// Untraced supplies a project's records from sources that none of its
	// directives names. It is called once per project, after its documents are read.
	Untraced func(*Project) Traced
	// Memo, if set, keeps parsed documents for later calls.
	Memo *Memo
}

// File is a file's name, for messages, and its bytes.
type File struct {
	Name string
	Data []byte
}

// Project is a documentation project with its settings: the need.Project that
// its records point to, the names of its conf.py and its merged TOML.
type Project = settings.Project

// Result is the records of a repository.
type Result struct {
	Graph    *need.Graph
	Problems []need.Problem
	Projects []*Project
	// LookedIn holds the folders that were searched for documents.
	LookedIn []string
	// Documents counts the documents that were read.
	Documents int
	Inputs
	Separable Separable
}

// reading is the state of one call of Read.
type reading struct {
	Options
	// snapshot is for documents, which Depends knows by suffix, and files for all else.
	snapshot snapshot.Snapshot
	files    *watched
	supplied []suppliedFile

	// included holds each file that a document includes, as a func() (string, error).
	included  sync.Map
	expansion atomic.Int64
	tracing   sync.Mutex
	separable Separable
}

const (
	// maxExpansion bounds, in bytes, what a little text can multiply into through
	// includes, imports and needextend.
	maxExpansion = 512 << 20
	// nodeCost is what a directive or a record counts as, and changeCost a change to one.
	nodeCost, changeCost = 400, 16
)

// spend accounts for expansion, and reports whether it is still within the limit.
func (r *reading) spend(size int) bool { return r.expansion.Add(int64(size)) <= maxExpansion }

type suppliedFile struct {
	name string
	*needsjson.File
}

// Read reads every record. An error means that settings are malformed, and names
// the file, the line and the remedy. What is wrong in a document is a Problem.
func Read(s snapshot.Snapshot, options Options) (*Result, error) {
	r := &reading{Options: options, snapshot: s, files: &watched{Snapshot: s}}
	r.separable = Separable{Outlines: map[string]string{}, Inferred: map[string][]string{}, Extended: map[string]bool{}}
	for _, file := range options.NeedsJSON {
		source, _, err := text.Decode(file.Data)
		if err != nil {
			return nil, fmt.Errorf("%s: %w", file.Name, err)
		}
		parsed, err := needsjson.Read(file.Name, source, "")
		if err != nil {
			return nil, err
		}
		r.supplied = append(r.supplied, suppliedFile{file.Name, parsed})
	}
	found, err := r.discover()
	if err != nil {
		return nil, err
	}
	result := &Result{LookedIn: found.lookedIn, Problems: found.problems}
	result.Suffixes = []string{".rst", ".md"}
	for _, p := range found.projects {
		if slices.ContainsFunc(found.projects, func(other *project) bool { return p.encloses(other) || other.encloses(p) }) {
			p.bind(byOutline)
		}
		p.assemble()
		if !r.spend(0) {
			return nil, fmt.Errorf("%s: includes, imports and needextend expand to more than the limit of %d MB; bring in each large file once, and narrow the filters", p.Dir, maxExpansion>>20)
		}
	}
	var needs []*need.Need
	excused := map[string]unresolved{}
	for _, p := range found.projects {
		result.Suffixes = slices.AppendSeq(result.Suffixes, maps.Keys(p.Suffixes))
		result.Searched = append(result.Searched, p.searched...)
		result.Documents += len(p.documents)
		if p.implicit && !slices.ContainsFunc(p.needs, isWritten) && !p.hasMistakes() && len(found.projects) > 1 {
			continue
		}
		p.borrowFromNested(found.projects)
		p.countUnresolved(excused)
		needs = append(needs, p.needs...)
		result.Projects = append(result.Projects, p.Project)
		result.Problems = append(result.Problems, p.report(excused)...)
	}
	result.Graph, result.Problems = need.NewGraph(needs), distinct(result.Problems)
	nameUnresolved(result.Problems, excused)
	result.Files, result.Suffixes = r.files.all(), slices.Compact(slices.Sorted(slices.Values(result.Suffixes)))
	result.Separable = r.separable
	result.Separable.dropEntangled(result)
	return result, nil
}

func isWritten(n *need.Need) bool { return !n.External }

func isSettings(file string) bool {
	base := path.Base(file)
	return base == "conf.py" || base == "ubproject.toml"
}
