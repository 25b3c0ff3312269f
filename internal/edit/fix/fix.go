// Package fix rewrites the :source_doc: and :source_symbol: of records whose
// code has moved or has another name. It acts on evidence only: a like name is none.
package fix

import (
	"cmp"
	"fmt"
	"maps"
	"slices"

	"needlint/checks"
	"needlint/internal/repo/snapshot"
	"needlint/internal/repo/text"
	"needlint/internal/run/project"
	"needlint/need"
)

// Plan is what fix would do to a working tree.
type Plan struct {
	// Mended holds the citations that are rewritten, and Left the broken ones that are not.
	Mended, Left []Outcome
	Files        []File
}

// Outcome is what becomes of one broken citation.
type Outcome struct {
	Need string
	Pos  need.Pos
	// Old is the citation as written, and New what replaces it, if anything does.
	Old, New string
	// Why gives the evidence, or says what is lacking.
	Why string
}

// File is a file's bytes before and after its edits.
type File struct {
	Path          string
	Before, After []byte
}

// planner is the state of one call of Prepare.
type planner struct {
	Plan
	project *project.Project
	now     *side
	history *history
	// moves holds where git says that the missing files went, and followed where
	// the symbols that records cite in them went.
	moves    map[string]string
	followed map[string]map[string]bool
	sources  map[string]*source
	edits    map[string][]text.Edit
	planned  map[need.Pos]bool
}

// Prepare plans the edits for p, which is the working tree of repo. It writes nothing.
func Prepare(p *project.Project, repo *snapshot.Repository) (*Plan, error) {
	input, err := p.Input()
	if err != nil {
		return nil, err
	}
	f := &planner{
		project: p, now: &side{p.Code, checks.New(input)},
		followed: map[string]map[string]bool{}, sources: map[string]*source{}, edits: map[string][]text.Edit{}, planned: map[need.Pos]bool{},
	}
	f.history = newHistory(repo, f.now)
	records := brokenRecords(input)
	gone := map[string]bool{}
	for _, n := range records {
		for _, path := range checks.CitedPaths(n) {
			if f.isMissing(path) {
				gone[path] = true
			}
		}
	}
	if f.moves, err = repo.Moves(slices.Sorted(maps.Keys(gone))); err != nil {
		return nil, err
	}
	// Where a file's symbols went is evidence for the records that cite only the file.
	slices.SortStableFunc(records, func(a, b *need.Need) int {
		return min(len(entries(b, sourceSymbol)), 1) - min(len(entries(a, sourceSymbol)), 1)
	})
	for _, n := range records {
		f.mend(n)
	}
	if f.history.err != nil {
		return nil, f.history.err
	}
	f.Mended, f.Left = inOrder(f.Mended), inOrder(f.Left)
	return &f.Plan, f.applyEdits()
}

// brokenRecords asks the rules, so that fix mends just what they can report.
func brokenRecords(input checks.Input) []*need.Need {
	input.Severities = map[string]checks.Severity{}
	for _, rule := range checks.Rules() {
		input.Severities[rule.ID] = checks.Off
	}
	input.Severities["source-doc-resolves"], input.Severities["source-symbol-resolves"] = checks.Error, checks.Error
	broken := map[string]bool{}
	for _, finding := range checks.New(input).Check(checks.Selection{Citing: input.Graph.Needs()}) {
		broken[finding.Need] = true
	}
	return slices.DeleteFunc(slices.Clone(input.Graph.Needs()), func(n *need.Need) bool { return n.External || !broken[n.ID] })
}

func inOrder(outcomes []Outcome) []Outcome {
	slices.SortFunc(outcomes, func(a, b Outcome) int {
		return cmp.Or(cmp.Compare(a.Pos.Path, b.Pos.Path), a.Pos.Line-b.Pos.Line, a.Pos.Column-b.Pos.Column, cmp.Compare(a.Need, b.Need), cmp.Compare(a.Old, b.Old))
	})
	return slices.Compact(outcomes)
}

func (f *planner) applyEdits() error {
	for _, path := range slices.Sorted(maps.Keys(f.edits)) {
		before := f.sources[path].data
		after, err := text.Replace(before, f.edits[path])
		if err != nil {
			return fmt.Errorf("%s: %w; nothing was changed", path, err)
		}
		f.Files = append(f.Files, File{path, before, after})
	}
	return nil
}
