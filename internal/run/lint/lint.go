// Package lint runs the rules over a whole project or over a change, and
// decides which findings are reported.
package lint

import (
	"slices"
	"strings"
	"sync"

	"needlint/checks"
	"needlint/internal/judge/ledger"
	"needlint/internal/repo/text"
	"needlint/internal/report"
	"needlint/internal/run/project"
	"needlint/internal/support/parallel"
	"needlint/need"
)

// Paths narrows what is reported to some files and folders. Empty means all.
type Paths []string

// Contain reports whether file is one of the paths or inside one.
func (paths Paths) Contain(file string) bool {
	return len(paths) == 0 || slices.ContainsFunc(paths, func(path string) bool {
		return path == "." || file == path || strings.HasPrefix(file, path+"/")
	})
}

// run is one check of one project.
type run struct {
	project *project.Project
	input   checks.Input
	checker *checks.Checker
	paths   Paths
	// ledger is nil unless the findings of the last full run are used.
	ledger *ledger.Ledger
	// baselined counts the findings that the baseline hid.
	baselined int
	// other is the other side of a change, or nil.
	other *run
	// ahead is the work on either side that nobody has asked for yet.
	ahead sync.WaitGroup
	// symbols counts the public symbols of the files that were checked, and done
	// the files that were dealt with since the last release.
	symbols, done int
}

// Full checks the whole project.
func Full(p *project.Project, paths Paths) (*report.Result, error) {
	input, err := p.Input()
	if err != nil {
		return nil, err
	}
	r := &run{project: p, input: input, checker: checks.New(input), paths: paths}
	p.Code.KeepSyntax()
	if r.ledger = p.Ledger(); r.ledger != nil {
		r.checker.Describe(r.ledger)
	}
	selection := r.everything()
	findings := r.check(selection)
	if r.ledger != nil {
		if r.ledger.IsEmpty() {
			p.Code.Sketch()
		}
		r.ledger.Save(p.Snapshot, p.Code)
	}
	if len(paths) == 0 {
		findings = append(findings, r.unusedIgnores(findings)...)
	}
	if findings, err = r.withoutBaselined(findings, len(paths) == 0); err != nil {
		return nil, err
	}
	return r.result(findings, selection), nil
}

// recall lets a run that is going to check everything, and to save nothing, use what the last full run found.
func (r *run) recall() {
	if l := r.project.Ledger(); l != nil && !l.IsEmpty() {
		r.ledger = l
		r.checker.Describe(l)
	}
}

// everything selects all that can have a finding within the run's paths.
func (r *run) everything() checks.Selection {
	selection := checks.Selection{Problems: true, Records: r.input.Graph.Needs()}
	var cited []string
	for _, n := range selection.Records {
		paths := r.checker.CitedFiles(n)
		if !n.External && (r.paths.Contain(n.Pos.Path) || slices.ContainsFunc(paths, r.paths.Contain) || slices.ContainsFunc(r.project.References.Naming(n.ID), r.paths.Contain)) {
			selection.Citing, cited = append(selection.Citing, n), append(cited, paths...)
		}
	}
	doubtful := r.project.References.Having(r.mayBeDead)
	sources := slices.DeleteFunc(slices.Concat(r.project.Code.Sources("."), r.project.OtherMarked(), doubtful), func(file string) bool { return !r.paths.Contain(file) })
	selection.Files = r.checkableBy(append(sources, cited...), func(file string) bool {
		_, found := slices.BinarySearch(doubtful, file)
		return found
	})
	return selection
}

// checkable returns, sorted, those of files that the rules look at: the ones
// that records cite or are meant to cover, those whose markers name records, and those with a reference that may be dead.
func (r *run) checkable(files []string) []string { return r.checkableBy(files, r.mayHaveDeadReference) }

func (r *run) checkableBy(files []string, isDoubtful func(file string) bool) []string {
	slices.Sort(files)
	files = slices.Compact(files)
	return slices.Concat(parallel.Map(files, func(file string) []string {
		if r.project.Snapshot.Has(file) && (len(r.checker.Citing(file)) > 0 || r.project.Code.Included(file) || r.project.HasReferences(file) || isDoubtful(file)) {
			return []string{file}
		}
		return nil
	})...)
}

func (r *run) result(findings []checks.Finding, selection checks.Selection) *report.Result {
	result := &report.Result{LookedIn: r.records().LookedIn, Audit: r.audit, HasResults: r.project.Results != nil}
	result.Judged = func() []report.Judged { return r.judged(selection.Citing) }
	result.Source = func(path string) (string, bool) {
		content, err := text.Read(r.project.Snapshot, path)
		return content, err == nil
	}
	for _, f := range findings {
		switch {
		case !r.isWanted(f):
		case f.Suppressed:
			result.Summary.Suppressed++
		default:
			result.Findings = append(result.Findings, f)
		}
	}
	checks.Sort(result.Findings)
	result.Findings = checks.Gather(result.Findings)

	result.Summary.Needs, result.Summary.Symbols = r.input.Graph.Written(), r.symbols
	result.Summary.Files, result.Summary.Baselined = len(selection.Files), r.baselined
	return result
}

// isWanted reports whether either side of a finding is within the run's paths.
func (r *run) isWanted(f checks.Finding) bool {
	return r.paths.Contain(f.Path) || f.Source != "" && r.paths.Contain(f.Source) ||
		slices.ContainsFunc(r.recordsOf(f), func(n *need.Need) bool { return r.paths.Contain(n.Pos.Path) })
}

// recordsOf returns the records that have a finding's id, less those that it
// shows to be in other documentation projects.
func (r *run) recordsOf(f checks.Finding) []*need.Need {
	same := r.input.Graph.WithID(f.Need)
	own := slices.IndexFunc(same, func(n *need.Need) bool { return n.Pos.Path == f.Path })
	if own < 0 || len(same) == 1 {
		return same
	}
	return slices.DeleteFunc(slices.Clone(same), func(n *need.Need) bool { return n.Project.Dir != same[own].Project.Dir })
}

func (r *run) countSymbols(path string) int {
	if f, err := r.project.Code.File(path); err == nil {
		return len(r.project.Code.Defined(f))
	}
	return 0
}
