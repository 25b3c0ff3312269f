// Package project reads one snapshot as a project: its settings, its catalog,
// its records and its code.
package project

import (
	"errors"
	"io/fs"
	"path"
	"slices"
	"strings"
	"sync"

	"needlint/catalog"
	"needlint/checks"
	"needlint/code"
	"needlint/granularity"
	"needlint/internal/codelinks"
	"needlint/internal/config"
	"needlint/internal/lang/known"
	"needlint/internal/program"
	"needlint/internal/review"
	"needlint/internal/snapshot"
	"needlint/internal/sphinx"
	"needlint/internal/text"
)

// File is a file that the command line names, which may be outside the repository.
type File struct{ Name, Text string }

// Options is what the command line says about a project.
type Options struct {
	// Config and Catalog replace the project's own files, unless they are nil.
	Config, Catalog *File
	NeedsJSON       []File
	Tags            []string
	// Moves says where files that are gone are now. It may be nil.
	Moves func(paths []string) (map[string]string, error)
}

// Project is one snapshot with its settings.
type Project struct {
	Snapshot  snapshot.Snapshot
	Config    *config.Config
	Code      *program.Program
	Codelinks *codelinks.Settings
	// Records reads the documents when it is first called.
	Records func() (*Records, error)

	options Options
	// traced says that sphinx-codelinks names the source folders.
	traced    bool
	parsed    *program.Parsed
	documents *sphinx.Memo
}

// Records is a project's records with the policy for them.
type Records struct {
	*sphinx.Result
	Catalog *catalog.Catalog
}

// Open reads the settings in s.
func Open(s snapshot.Snapshot, options Options) (*Project, error) {
	return open(s, options, &program.Parsed{}, &sphinx.Memo{})
}

func open(s snapshot.Snapshot, options Options, parsed *program.Parsed, documents *sphinx.Memo) (*Project, error) {
	p := &Project{Snapshot: s, options: options, parsed: parsed, documents: documents}
	var err error
	if p.Config, err = readConfig(s, options.Config); err != nil {
		return nil, err
	}
	if p.Codelinks, err = codelinks.Load(s, p.Config.Docs); err != nil {
		return nil, err
	}
	p.traced = len(p.Codelinks.Folders()) > 0
	p.Code = program.New(s, program.Options{
		Included:       p.included,
		KeepHelpersOut: !p.Config.Granularity.FollowPrivate,
		Boundaries:     p.Config.Granularity.Boundaries,
		Mark:           p.mark,
		Shared:         parsed,
	})
	p.Records = sync.OnceValues(p.readRecords)
	return p, nil
}

// Other opens a snapshot that differs from p's in the changed paths alone, and
// shares with it whatever those cannot affect.
func (p *Project) Other(s snapshot.Snapshot, changed []string) (*Project, error) {
	parsed := p.parsed
	if slices.ContainsFunc(changed, p.IsSetting) {
		parsed = &program.Parsed{}
	}
	other, err := open(s, p.options, parsed, p.documents)
	if err == nil && !p.changesRecords(s, changed) {
		other.Records = p.Records
	}
	return other, err
}

// IsSetting reports whether a change to a file can change the verdict on any record or source.
func (p *Project) IsSetting(file string) bool {
	name := path.Base(file)
	if records, err := p.Records(); err != nil || records.Catalog.Reads(file) || file == config.FileName {
		return true
	}
	for _, language := range known.All() {
		if slices.Contains(language.Manifests, name) {
			return true
		}
	}
	return name == "ubproject.toml" || name == "conf.py" || p.Codelinks.Reads(file)
}

// changesRecords reports whether the files in which other differs can change the records or their policy.
func (p *Project) changesRecords(other snapshot.Snapshot, changed []string) bool {
	records, err := p.Records()
	return err != nil || slices.ContainsFunc(changed, func(file string) bool {
		return records.Depends(file) || p.IsSetting(file) || slices.Contains(p.Config.NeedsJSON, file) || p.Codelinks.Changes(other, file)
	})
}

// SourcesParsed counts the parses of p and of the projects that share them.
func (p *Project) SourcesParsed() int { return p.parsed.Count() }

func readConfig(s snapshot.Snapshot, file *File) (*config.Config, error) {
	if file == nil {
		content, err := text.Read(s, config.FileName)
		if errors.Is(err, fs.ErrNotExist) {
			return config.Default(), nil
		} else if err != nil {
			return nil, err
		}
		file = &File{config.FileName, content}
	}
	var ids []string
	for _, rule := range checks.Rules() {
		ids = append(ids, rule.ID)
	}
	return config.Parse(file.Name, file.Text, ids)
}

func (p *Project) mark(f *code.File) {
	p.Codelinks.Mark(f)
	codelinks.MarkDirectives(f)
}

func (p *Project) included(file string) bool {
	switch selected := p.Config.Code; {
	case selected.Exclude.Match(file):
		return false
	case len(selected.Include) > 0:
		// `src/**` does not mean the tests and generated files that lie among the sources.
		meant := func(glob string) bool {
			return config.Globs{glob}.Match(file) && (glob == file || strings.Contains(strings.ToLower(glob), "test"))
		}
		return selected.Include.Match(file) && (slices.ContainsFunc(selected.Include, meant) || !program.IsAuxiliary(file) && !p.Code.IsGenerated(file))
	case p.traced:
		// The folder is named on purpose, so only the way down from it is judged.
		rest, ok := p.Codelinks.Includes(file)
		return ok && program.IsProduct(rest) && snapshot.OriginOf(p.Snapshot, file).Target == "" && !p.Code.IsGenerated(file)
	}
	return p.Code.IsOwn(file)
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
	p.Codelinks.Connect(&options)
	result, err := sphinx.Read(p.Snapshot, options)
	if err != nil {
		return nil, err
	}
	result.Problems = append(result.Problems, p.Codelinks.Notes()...)
	return &Records{Result: result, Catalog: policy.For(result.Graph.Needs())}, nil
}

// Granularity returns the settings of the decision between record and marker.
func (p *Project) Granularity() granularity.Settings {
	return granularity.Settings{MinPaths: p.Config.Granularity.MinPaths}
}

// Input returns what the rules see of the project.
func (p *Project) Input() (checks.Input, error) {
	records, err := p.Records()
	if err != nil {
		return checks.Input{}, err
	}
	in := checks.Input{
		Graph: records.Graph, Problems: records.Problems, Catalog: records.Catalog, Code: p.Code,
		Granularity: p.Granularity(), Severities: map[string]checks.Severity{},
	}
	for rule, name := range p.Config.Rules {
		if in.Severities[rule], err = checks.ParseSeverity(name); err != nil {
			return in, err
		}
	}
	reviews, err := text.Read(p.Snapshot, review.Path)
	if err != nil && !errors.Is(err, fs.ErrNotExist) {
		return in, err
	}
	in.Reviews, err = review.Parse(reviews)
	return in, err
}
