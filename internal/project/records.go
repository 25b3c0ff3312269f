package project

import (
	"errors"
	"slices"
	"sync"

	"needlint/catalog"
	"needlint/checks"
	"needlint/internal/archive"
	"needlint/internal/config"
	"needlint/internal/progress"
	"needlint/internal/snapshot"
	"needlint/internal/sphinx"
	"needlint/internal/text"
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
	// types holds, sorted, the types of the project's own records.
	types []string
	// citations is set when the records come from the cache, and stored when they do not.
	citations checks.Citations
	stored    func() (archive.Stored, error)
}

// inputs says which files the records rest on.
type inputs struct {
	sphinx.Inputs
	// Traced says that sphinx-codelinks' sources were searched for records.
	Traced bool
}

func (p *Project) readRecords() (*Records, error) {
	where := catalog.Options{CatalogPath: p.Config.Catalog, ModuleType: p.Config.Levels.Module, SymbolType: p.Config.Levels.Symbol}
	if file := p.options.Catalog; file != nil {
		// An empty text would mean "read the path".
		where.CatalogPath, where.CatalogText = file.Name, file.Text+"\n"
	}
	policy, err := catalog.Load(func(file string) (string, error) { return text.Read(p.Snapshot, file) }, where)
	if err != nil {
		return nil, err
	}
	options := sphinx.Options{Docs: p.Config.Docs, Tags: p.Config.Tags, Memo: p.documents}
	if len(p.options.Tags) > 0 {
		options.Tags = p.options.Tags
	}
	options.Types, options.Fields, options.Links = policy.Names()

	key := p.recordsKey(options)
	records, samples := p.loadRecords(key)
	if records == nil {
		if records, err = p.readDocuments(options); err != nil {
			return nil, err
		}
		samples, records.stored = records.Graph.Needs(), sync.OnceValues(func() (archive.Stored, error) { return archive.Store(records.Graph) })
		records.types = typesOf(samples)
		p.saveRecords(key, *records)
	}
	records.Problems, records.Catalog = slices.Concat(records.Problems, p.Codelinks.Notes()), policy.For(samples)
	return records, nil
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
	return &Records{Graph: result.Graph, Problems: result.Problems, LookedIn: result.LookedIn, Projects: result.Projects, inputs: inputs{result.Inputs, traced}}, nil
}

// changesRecords reports whether the files in which other differs can change the records or their policy.
func (p *Project) changesRecords(other snapshot.Snapshot, changed []string) bool {
	records, err := p.Records()
	return err != nil || slices.ContainsFunc(changed, func(file string) bool {
		return records.inputs.Depends(file) || p.IsSetting(file) || records.inputs.Gains(other, file) || p.Codelinks.Changes(other, file)
	})
}
