package project

import (
	"errors"
	"slices"
	"sync"

	"needlint/catalog"
	"needlint/internal/records/sphinx"
	"needlint/internal/repo/snapshot"
	"needlint/internal/repo/text"
	"needlint/internal/run/archive"
	"needlint/internal/run/config"
	"needlint/internal/support/progress"
	"needlint/internal/trace/reference"
	"needlint/need"
)

// Records is a project's records with the policy for them.
type Records struct {
	Graph    *need.Graph
	Problems []need.Problem
	// LookedIn holds the folders that were searched for documents.
	LookedIn []string
	Catalog  *catalog.Catalog
	// Projects holds the documentation projects' settings. The cache does not keep
	// them, so whoever needs them opens the project without one.
	Projects []*sphinx.Project

	inputs inputs
	types  typeCounts
	shapes reference.Shapes
	// When the records come from the cache, archive has those of origin, with
	// the reread documents in place of its own.
	origin  *entry
	archive *archive.Archive
	reread  []string
	// stored and separable are set when they do not.
	stored    func() (archive.Stored, error)
	separable sphinx.Separable
}

// Apart returns the records that r may not share with other.
func (r *Records) Apart(other *Records) (needs []*need.Need) {
	if !r.IsNear(other) {
		return r.Graph.Needs()
	}
	for _, path := range slices.Compact(slices.Sorted(slices.Values(slices.Concat(r.reread, other.reread)))) {
		needs = append(needs, r.archive.In(path)...)
	}
	return needs
}

// IsNear reports whether r and other are known to differ only in a few documents.
func (r *Records) IsNear(other *Records) bool { return r.origin != nil && r.origin == other.origin }

// Index finds records without decoding all. It is nil unless they come from the cache.
func (r *Records) Index() *archive.Archive { return r.archive }

// inputs says which files the records rest on.
type inputs struct {
	sphinx.Inputs
	// Traced says that sphinx-codelinks' sources were searched for records.
	Traced bool
}

func (p *Project) readRecords() (*Records, error) {
	where := catalog.Options{CatalogPath: p.Config.Catalog, ModuleType: p.Config.Levels.Module, SymbolType: p.Config.Levels.Symbol}
	where.MetamodelPath = sphinx.Metamodel(p.Snapshot)
	if file := p.options.Catalog; file != nil {
		// An empty text would mean "read the path".
		where.CatalogPath, where.CatalogText = file.Name, file.Text+"\n"
	}
	policy, err := catalog.Load(func(file string) (string, error) { return text.Read(p.Snapshot, file) }, where)
	if err != nil {
		return nil, err
	}
	options := sphinx.Options{Docs: p.Config.Docs, Mounts: p.Config.Mounts, Tags: p.Config.Tags, Memo: p.documents}
	if len(p.options.Tags) > 0 {
		options.Tags = p.options.Tags
	}
	options.Types, options.Fields, options.Links = policy.Names()

	family, key := p.recordsKeys(options)
	var samples []*need.Need
	records := p.loadRecords(family, key, options)
	if records != nil {
		samples = records.archive.Samples()
	} else {
		if records, err = p.readDocuments(options); err != nil {
			return nil, err
		}
		samples, records.stored = records.Graph.Needs(), sync.OnceValues(func() (archive.Stored, error) { return archive.Store(records.Graph, p.Config.Citations) })
		records.types, records.shapes = typeCounts{}, reference.Shapes{}
		records.count(samples, 1)
		p.saveRecords(key, *records)
	}
	records.Problems, records.Catalog = slices.Concat(records.Problems, p.Codelinks.Notes()), policy.For(samples)
	return records, nil
}

// Alone says that no other project is going to be read as the base of this one, which frees what that would share.
func (p *Project) Alone() {
	if records, err := p.Records(); err == nil {
		records.stored = nil
	}
}

func (p *Project) readDocuments(options sphinx.Options) (*Records, error) {
	for _, name := range p.Config.NeedsJSON {
		data, err := p.Snapshot.Read(name)
		if err != nil {
			return nil, errors.New(config.FileName + ": needs_json: " + err.Error() + "; commit that file, or pass it with --needs-json")
		}
		options.NeedsJSON = append(options.NeedsJSON, sphinx.File{Name: name, Data: data})
	}
	for _, file := range p.options.NeedsJSON {
		options.NeedsJSON = append(options.NeedsJSON, sphinx.File{Name: file.Name, Data: []byte(file.Text)})
	}
	progress.Step("reading the documents", 0, 0)
	p.Codelinks.Connect(&options)
	result, err := sphinx.Read(p.Snapshot, options)
	if err != nil {
		return nil, err
	}
	used, traced := p.Codelinks.Used()
	for _, file := range slices.Concat(used, p.Config.NeedsJSON) {
		result.Files[file] = true
	}
	return &Records{
		Graph: result.Graph, Problems: result.Problems, LookedIn: result.LookedIn, Projects: result.Projects, inputs: inputs{result.Inputs, traced},
		separable: result.Separable,
	}, nil
}

// changesRecords reports whether the files in which other differs can change the records or their policy.
func (p *Project) changesRecords(other snapshot.Snapshot, changed []string) bool {
	records, err := p.Records()
	return err != nil || slices.ContainsFunc(changed, func(file string) bool {
		return records.inputs.Depends(file) || p.IsSetting(file) || records.inputs.Gains(other, file) || p.Codelinks.Changes(other, file)
	})
}
