// Package setup says how a project ties its records to code, and works out what it
// needs: needlint's settings and, for two-level records, a catalog that fits the
// types and links in use and the declarations that sphinx-needs lacks.
package setup

import (
	"cmp"
	"fmt"
	"maps"
	"path"
	"slices"
	"strings"

	"needlint/internal/edit/scaffold"
	"needlint/internal/records/sphinx"
	"needlint/internal/records/sphinx/settings"
	"needlint/internal/run/config"
	"needlint/internal/run/project"
	"needlint/internal/support/parallel"
)

// catalogPath is where needlint looks for a catalog without being told.
const catalogPath = ".pharaoh/project/artefact-catalog.yaml"

// Plan is what init finds, writes and advises.
type Plan struct {
	// Found holds sentences about the project.
	Found []string
	Files []File
	Steps []Step
}

// File is a file to create, unless it exists.
type File struct{ Path, Text string }

// Step is something for the user to do, with the text to copy.
type Step struct{ Advice, Text string }

// survey is a project as init sees it.
type survey struct {
	*project.Project
	records *project.Records
	drafter *scaffold.Drafter
	// home is the documentation project with what it declares itself, and nothing from the catalog.
	home *sphinx.Project
	// sources counts the source files per top-level folder.
	sources        map[string]int
	module, symbol level
	named          references
}

// Options is what a plan depends on besides the project's files.
type Options struct {
	// OwnCatalog names a catalog that the command line gives, and OwnConfig such settings.
	OwnCatalog, OwnConfig string
	// Hooks is git's folder of hooks as the user would type it, or "" outside git.
	Hooks string
	// TwoLevel asks for a two-level catalog even where the code names its records.
	TwoLevel bool
	// HasHook is set when there is a pre-commit hook in it.
	HasHook bool
}

// Prepare looks at a project. It writes nothing.
func Prepare(p *project.Project, options Options) (*Plan, error) {
	s, err := newSurvey(p)
	if err != nil {
		return nil, err
	}
	plan := &Plan{Found: s.findings()}
	if s.tracesByReference() && !options.TwoLevel {
		plan.Found = append(plan.Found, "Levels:       none, since the code names its records; for a record per function, run `needlint init --two-level`")
		if options.OwnConfig == "" {
			plan.Files = []File{{config.FileName, s.referenceSettings()}}
		}
		plan.Steps = append([]Step{{"See each record's code and tests:", "needlint show trace\n"}}, s.checkingSteps(options)...)
		return plan, nil
	}
	plan.Found = append(plan.Found, s.levelFindings()...)
	if options.OwnConfig == "" {
		plan.Files = append(plan.Files, File{config.FileName, s.settings()})
	}
	if named := (config.Levels{Module: s.module.name, Symbol: s.symbol.name}); (options.OwnConfig != "" || p.Snapshot.Has(config.FileName)) &&
		(s.records.Catalog.ModuleType() != named.Module || s.records.Catalog.SymbolType() != named.Symbol) {
		plan.Steps = append(plan.Steps, Step{"Name the two levels in " + cmp.Or(options.OwnConfig, config.FileName) + ":", s.levelsSetting()})
	}
	catalog := cmp.Or(options.OwnCatalog, p.Config.Catalog, catalogPath)
	if options.OwnCatalog == "" {
		plan.Files = append(plan.Files, File{catalog, catalogHeader + s.catalogEntries()})
	}
	if (options.OwnCatalog != "" || p.Snapshot.Has(catalog)) && s.catalogEntries() != "" {
		plan.Steps = append(plan.Steps, Step{"Add these types to " + catalog + ":", s.catalogEntries()})
	}
	plan.Steps = slices.Concat(plan.Steps, s.sphinxSteps(), []Step{s.draftingStep()}, s.checkingSteps(options))
	return plan, nil
}

func newSurvey(p *project.Project) (*survey, error) {
	records, err := p.Records()
	if err != nil {
		return nil, err
	}
	s := &survey{Project: p, records: records, sources: map[string]int{}}
	if s.drafter, err = scaffold.New(p, nil); err != nil {
		return nil, err
	}
	if home := scaffold.Home(p, nil); home != nil && (home.ConfPath != "" || home.TOML != nil) {
		place := settings.Place{Dir: home.Dir, Conf: home.ConfPath}
		if home.TOML != nil {
			place.TOML = home.TOML.Files[0].Path
		}
		if s.home, err = settings.Load(p.Snapshot, place, settings.Hints{}); err != nil {
			return nil, err
		}
		s.home.Dir = home.Dir
	}
	sources := p.Code.Sources(".")
	for i, included := range parallel.Map(sources, p.Code.Included) {
		if top, _, _ := strings.Cut(sources[i], "/"); included {
			s.sources[top]++
		}
	}
	s.named = s.findReferences()
	s.chooseLevels()
	return s, nil
}

func (s *survey) findings() []string {
	types := map[string]int{}
	for _, n := range s.records.Graph.Needs() {
		if !n.External {
			types[n.Type]++
		}
	}
	documents, records, code := "no Sphinx project", "none", "none in a language that needlint reads"
	if s.home != nil {
		documents = "a Sphinx project in " + folderName(s.home.Dir)
	}
	if len(types) > 0 {
		records = tally(types, "%[2]d `%[1]s`")
	}
	if len(s.sources) > 0 {
		code = tally(s.sources, "%[1]s (%[2]d)")
	}
	found := []string{
		"Documents:    " + documents, "Records:      " + records, "Source files: " + code, "References:   " + s.named.String(),
	}
	if citations := s.citations(); citations != "" {
		found = append(found, "Citations:    "+citations)
	}
	return found
}

func (s *survey) levelFindings() []string {
	found := []string{fmt.Sprintf("Levels:       `%s` for a file, `%s` for a symbol", s.module.name, s.symbol.name)}
	for _, l := range []level{s.module, s.symbol} {
		if l.avoided != "" {
			found = append(found, fmt.Sprintf("              `%s` means something else here, and is left as it is", l.avoided))
		}
	}
	return found
}

func folderName(dir string) string {
	if dir == "." {
		return "the repository root"
	}
	return dir
}

// commonest returns the keys by falling count.
func commonest(counts map[string]int) []string {
	return slices.SortedFunc(maps.Keys(counts), func(a, b string) int { return cmp.Or(counts[b]-counts[a], strings.Compare(a, b)) })
}

func tally(counts map[string]int, format string) string {
	const most = 6
	var parts []string
	for _, name := range commonest(counts)[:min(len(counts), most)] {
		parts = append(parts, fmt.Sprintf(format, name, counts[name]))
	}
	if len(counts) > most {
		parts = append(parts, fmt.Sprintf("and %d more", len(counts)-most))
	}
	return strings.Join(parts, ", ")
}

func (s *survey) docsDir() string {
	if s.home != nil {
		return s.home.Dir
	}
	if len(s.Config.Docs) > 0 {
		return s.Config.Docs[0]
	}
	return "docs"
}

func (s *survey) levelsSetting() string {
	return fmt.Sprintf("levels: {module: %s, symbol: %s}\n", yamlWord(s.module.name), yamlWord(s.symbol.name))
}

// settings leaves the folders to be searched for, since a list would pass over a new one in silence.
func (s *survey) settings() string {
	include := "src"
	if len(s.sources) > 0 {
		include = commonest(s.sources)[0]
	}
	return "# Settings for needlint. Every key is optional.\n\n" +
		"# The need types of a record about a file, and of one about a function or class.\n" + s.levelsSetting() + `
# Documents and sources are searched for. To narrow that down:
# docs: [` + yamlWord(s.docsDir()) + `]
# code:
#   include: [` + yamlWord(include) + `]
#   exclude: ["**/generated/**"]

# A rule can be an error, a warning, a note or off. "needlint explain" lists them.
# rules:
#   missing-marker: off
`
}

func (s *survey) draftingStep() Step {
	source, page := ".", "code.rst"
	if len(s.sources) == 1 {
		source = commonest(s.sources)[0]
	}
	if scaffold.UsualFormat(s.Project) == scaffold.MyST {
		page = "code.md"
	}
	advice := "Draft records for a file or a folder, and write their prose:"
	if s.home != nil {
		advice = "Draft records for a file or a folder, list the page in a toctree, and write their prose:"
	}
	commands := fmt.Sprintf("needlint scaffold %s >> %s\n", shellWord(source), shellWord(path.Join(s.docsDir(), page)))
	if s.home == nil && s.Code.IsGone(s.docsDir()) {
		commands = "mkdir -p " + shellWord(s.docsDir()) + "\n" + commands
	}
	return Step{advice, commands}
}

func (s *survey) checkingSteps(options Options) []Step {
	steps := []Step{{"See the findings, and set aside those that can wait:", "needlint\nneedlint baseline\n"}}
	if options.Hooks == "" {
		return steps
	}
	hook := shellWord(path.Join(options.Hooks, "pre-commit"))
	switch {
	case s.Snapshot.Has(".pre-commit-config.yaml"):
		steps = append(steps, Step{"Check each commit. Add this under `repos` in .pre-commit-config.yaml:", preCommitEntry})
	case options.HasHook:
		steps = append(steps, Step{"Check each commit. Add this line to " + hook + ":", "needlint --staged || exit\n"})
	default:
		steps = append(steps, Step{"Check each commit:", `printf '#!/bin/sh\nexec needlint --staged\n' > ` + hook + "\nchmod +x " + hook + "\n"})
	}
	return append(steps, Step{"Check each pull request. On GitHub, with needlint's source as a submodule in tools/needlint, the steps are:", actionSteps})
}

const preCommitEntry = `- repo: local
  hooks:
    - id: needlint
      name: needlint
      entry: needlint --staged
      language: system
      pass_filenames: false
      always_run: true
      verbose: true
`

const actionSteps = `- uses: actions/checkout@v7
  with:
    submodules: true
- uses: ./tools/needlint
`

func isPlain(word, signs string) bool {
	return word != "" && !strings.ContainsFunc(word, func(r rune) bool {
		return (r|0x20 < 'a' || r|0x20 > 'z') && (r < '0' || r > '9') && !strings.ContainsRune(signs, r)
	})
}

func shellWord(word string) string {
	if isPlain(word, "_-./") {
		return word
	}
	return "'" + strings.ReplaceAll(word, "'", `'\''`) + "'"
}

func yamlWord(word string) string {
	if isPlain(word, "_-./") && word[0] != '-' && !strings.EqualFold(word, "null") {
		return word
	}
	return fmt.Sprintf("%q", word)
}
