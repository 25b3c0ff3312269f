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

	"needlint/checks"
	"needlint/code"
	"needlint/granularity"
	"needlint/internal/judge/review"
	"needlint/internal/records/sphinx"
	"needlint/internal/repo/cache"
	"needlint/internal/repo/snapshot"
	"needlint/internal/repo/text"
	"needlint/internal/run/baseline"
	"needlint/internal/run/config"
	"needlint/internal/source/lang/known"
	"needlint/internal/source/program"
	"needlint/internal/trace/codelinks"
	"needlint/internal/trace/evidence"
	"needlint/internal/trace/junit"
	"needlint/internal/trace/reference"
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
	// Cache may be nil.
	Cache *cache.Cache
	// Alone promises that Other will not be called, so nothing is kept for it.
	Alone bool
}

// Project is one snapshot with its settings.
type Project struct {
	Snapshot   snapshot.Snapshot
	Config     *config.Config
	Code       *program.Program
	Codelinks  *codelinks.Settings
	References *reference.Index
	// Results holds the results of tests, or is nil. It must be set before Input or Other is called.
	Results *junit.Results
	// Records reads the documents when it is first called.
	Records func() (*Records, error)
	// Baseline reads the baseline when it is first called. Callers share the result.
	Baseline func() (*baseline.File, error)

	options Options
	// traced says that sphinx-codelinks names the source folders.
	traced bool
	// drifted holds the paths that changed since the first of a series of Next.
	drifted []string
	shared
	reviews func() (review.File, error)
}

// shared is the work that the two sides of a change do only once.
type shared struct {
	parsed    *program.Parsed
	words     *program.Words
	digests   *program.Digests
	mentions  *reference.Memory
	plain     *sync.Map
	documents *sphinx.Memo
	// entries holds the cache's entries of records that were loaded.
	entries *sync.Map
	// head is set on the side that Other opened, and is the side that opened it.
	head *Project
}

// Open reads the settings in s.
func Open(s snapshot.Snapshot, options Options) (*Project, error) {
	work := shared{parsed: &program.Parsed{}, words: &program.Words{Cache: options.Cache}, digests: &program.Digests{}, entries: &sync.Map{}}
	work.mentions, work.plain = &reference.Memory{Cache: options.Cache}, &sync.Map{}
	if !options.Alone {
		work.documents = &sphinx.Memo{}
	}
	return open(s, options, work)
}

func open(s snapshot.Snapshot, options Options, work shared) (*Project, error) {
	p := &Project{Snapshot: s, options: options, shared: work}
	var err error
	if p.Config, err = readConfig(s, options.Config); err != nil {
		return nil, err
	}
	if p.Codelinks, err = codelinks.Load(s, p.Config.Docs); err != nil {
		return nil, err
	}
	syntax := reference.Syntax{Markers: p.Config.References.Markers, Cues: p.Codelinks.Words(), Patterns: p.Config.References.Patterns}
	p.References = reference.NewIndex(s, syntax, p.ownsReferences, p.mentions)
	p.Codelinks.Owns, p.Codelinks.Plain = p.ownsReferences, p.plain
	p.traced = len(p.Codelinks.Folders()) > 0
	p.Code = program.New(s, program.Options{
		Included:       p.included,
		KeepHelpersOut: !p.Config.Granularity.FollowPrivate,
		Boundaries:     p.Config.Granularity.Boundaries,
		Mark:           p.mark,
		Shared:         p.parsed,
		Words:          p.words,
		Digests:        p.digests,
		Cache:          options.Cache,
	})
	p.References.Source = p.Code.Text
	p.Records, p.reviews = sync.OnceValues(p.readRecords), sync.OnceValues(p.readReviews)
	p.Baseline = sync.OnceValues(func() (*baseline.File, error) { return baseline.Read(s) })
	return p, nil
}

// Other opens a snapshot that differs from p's in the changed paths alone, and
// shares with it whatever those cannot affect.
func (p *Project) Other(s snapshot.Snapshot, changed []string) (*Project, error) {
	work := p.shared
	work.head = p
	other, err := open(s, p.options, work)
	// Of all settings, only those for markers bear on what is read from a source.
	if err == nil && (p.Codelinks.Configured() || other.Codelinks.Configured()) && slices.ContainsFunc(changed, p.IsSetting) {
		work.parsed = &program.Parsed{}
		other, err = open(s, p.options, work)
	}
	if err == nil {
		other.Results = p.Results
	}
	if err == nil && !p.changesRecords(s, changed) {
		other.Records = p.Records
	}
	if err == nil && !slices.Contains(changed, review.Path) {
		other.reviews = p.reviews
	}
	return other, err
}

// ReleaseDocuments frees what was kept for the other side, once both have their records.
func (p *Project) ReleaseDocuments() {
	if p.documents != nil {
		p.documents.Clear()
	}
}

// IsSetting reports whether a change to a file can change the verdict on any record or source.
func (p *Project) IsSetting(file string) bool {
	name := path.Base(file)
	return p.IsCodeSetting(file) || name == "ubproject.toml" || name == "conf.py" || p.Codelinks.Reads(file)
}

// IsCodeSetting is IsSetting without the settings of Sphinx and its extensions.
func (p *Project) IsCodeSetting(file string) bool {
	name := path.Base(file)
	if records, err := p.Records(); err != nil || records.Catalog.Reads(file) || file == config.FileName {
		return true
	}
	for _, language := range known.All() {
		if slices.Contains(language.Manifests, name) {
			return true
		}
	}
	return false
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
		return selected.Include.Match(file) && (slices.ContainsFunc(selected.Include, meant) || !p.Code.IsAuxiliary(file) && !p.Code.IsGenerated(file))
	case p.traced:
		// The folder is named on purpose, so only the way down from it is judged.
		rest, ok := p.Codelinks.Includes(file)
		return ok && p.Code.IsProductBelow(file, rest) && snapshot.OriginOf(p.Snapshot, file).Target == "" && !p.Code.IsGenerated(file)
	}
	return p.Code.IsOwn(file)
}

// Granularity returns the settings of the decision between record and marker.
func (p *Project) Granularity() granularity.Settings {
	return granularity.Settings{MinPaths: p.Config.Granularity.MinPaths}
}

// Input returns what the rules see of the project.
func (p *Project) Input() (checks.Input, error) {
	go p.reviews() //nolint:errcheck // The result is kept, and collected below.
	records, err := p.Records()
	if err != nil {
		return checks.Input{}, err
	}
	in := checks.Input{
		Graph: records.Graph, Problems: slices.Concat(records.Problems, p.idleSettings(records)), Catalog: records.Catalog, Code: p.Code,
		Granularity: p.Granularity(), Severities: map[string]checks.Severity{},
		Confirmed: p.Config.Confirmed, StaleOnAnyChange: p.Config.StaleOnAnyChange,
	}
	in.Tracing = evidence.Sources{Citing: p.Config.Citations, References: p.References, Results: p.Results}
	if !p.Config.References.NoGuessing {
		in.Tracing.Shapes = records.shapes
	}
	if records.archive != nil {
		in.Citations = records.archive
	}
	for rule, name := range p.Config.Rules {
		if in.Severities[rule], err = checks.ParseSeverity(name); err != nil {
			return in, err
		}
	}
	if p.head != nil {
		// The results are of the code after the change, so no failure is an old one.
		in.Severities["test-failed"] = checks.Off
	}
	in.Reviews, err = p.reviews()
	return in, err
}

func (p *Project) readReviews() (review.File, error) {
	content, err := text.Read(p.Snapshot, review.Path)
	if err != nil && !errors.Is(err, fs.ErrNotExist) {
		return nil, err
	}
	return review.Parse(content)
}
