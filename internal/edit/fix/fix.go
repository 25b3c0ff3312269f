// Package fix rewrites the records whose code has moved or has another name, and can
// remove those whose code is gone. It acts on evidence only: a like name alone is none.
package fix

import (
	"cmp"
	"fmt"
	"maps"
	"path"
	"slices"
	"strings"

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
	// Reworded holds the names that are rewritten in titles and prose, and Removed the records that go.
	Reworded, Removed []Outcome
	// Remarks holds what a person should look at.
	Remarks []Outcome
	// Removable counts the records that Options.RemoveDeleted would try to remove.
	Removable int
	Files     []File
}

// Options says how far fix goes.
type Options struct {
	// RemoveDeleted removes the records whose code was deleted.
	RemoveDeleted bool
	// Only, unless it is nil, holds the records whose citations are mended.
	Only []*need.Need
	// Unsaved holds the files that an editor has in another state than the disk.
	Unsaved []string
	// Open reads another snapshot with the project's own options.
	Open func(snapshot.Snapshot) (*project.Project, error)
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
	options Options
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
	// mended holds the citations that records get, and own the renamings of what they cite.
	mended    map[*need.Need]*need.Need
	own       map[*need.Need][]renaming
	renamings []renaming
	// doomed holds the records of deleted code, and cut the lines that go with them.
	doomed map[*need.Need]bool
	cut    []extent
}

// Prepare plans the edits for p, which is the working tree of repo. It writes nothing.
func Prepare(p *project.Project, repo *snapshot.Repository, options Options) (*Plan, error) {
	input, err := p.Input()
	if err != nil {
		return nil, err
	}
	f := &planner{
		options: options, project: p, now: newSide(p.Code, checks.New(input)),
		mended: map[*need.Need]*need.Need{}, own: map[*need.Need][]renaming{}, doomed: map[*need.Need]bool{},
		followed: map[string]map[string]bool{}, sources: map[string]*source{}, edits: map[string][]text.Edit{}, planned: map[need.Pos]bool{},
	}
	f.history = newHistory(repo, f.now)
	f.history.unsaved = options.Unsaved
	records := brokenRecords(input, options.Only)
	gone := map[string]bool{}
	for _, n := range records {
		for _, written := range checks.CitedPaths(n) {
			for _, base := range append(p.Config.Citations.Bases(n, written), ".") {
				if whole := path.Join(base, written); f.isMissing(written) && f.isMissing(whole) && !strings.HasPrefix(whole, "../") {
					gone[whole] = true
				}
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
	if options.RemoveDeleted {
		f.remove(input.Graph)
	} else {
		f.Removable, f.doomed = len(f.doomed), nil
	}
	f.renameInProse(input.Graph)
	for _, outcomes := range []*[]Outcome{&f.Mended, &f.Left, &f.Reworded, &f.Removed, &f.Remarks} {
		*outcomes = inOrder(*outcomes)
	}
	if err := f.applyEdits(); err != nil {
		return nil, err
	}
	return &f.Plan, f.carryReviews(input)
}

// brokenRecords asks the rules, so that fix mends just what they can report.
func brokenRecords(input checks.Input, among []*need.Need) []*need.Need {
	if among == nil {
		among = input.Graph.Needs()
	}
	input.Severities = map[string]checks.Severity{}
	for _, rule := range checks.Rules() {
		input.Severities[rule.ID] = checks.Off
	}
	input.Severities["source-doc-resolves"], input.Severities["source-symbol-resolves"] = checks.Error, checks.Error
	broken := map[string]bool{}
	for _, finding := range checks.New(input).Check(checks.Selection{Citing: among}) {
		broken[finding.Need] = true
	}
	return slices.DeleteFunc(slices.Clone(among), func(n *need.Need) bool { return n.External || !broken[n.ID] })
}

func inOrder(outcomes []Outcome) []Outcome {
	slices.SortFunc(outcomes, func(a, b Outcome) int {
		return cmp.Or(cmp.Compare(a.Pos.Path, b.Pos.Path), a.Pos.Line-b.Pos.Line, a.Pos.Column-b.Pos.Column, cmp.Compare(a.Need, b.Need), cmp.Compare(a.Old, b.Old))
	})
	return slices.Compact(outcomes)
}

// plan adds an edit once: a file that is included twice gives its records twice.
func (f *planner) plan(at need.Pos, edit text.Edit) {
	if !f.planned[at] {
		f.planned[at], f.edits[at.Path] = true, append(f.edits[at.Path], edit)
	}
}

func (f *planner) applyEdits() error {
	shortened := map[string]bool{}
	for _, e := range f.cut {
		shortened[e.path] = true
	}
	for path := range shortened {
		f.edits[path] = append(slices.DeleteFunc(f.edits[path], func(e text.Edit) bool { return f.isCut(path, e.Line) }), f.cuts(path)...)
	}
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
