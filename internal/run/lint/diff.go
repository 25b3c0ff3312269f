package lint

import (
	"slices"
	"strings"
	"sync"

	"needlint/checks"
	"needlint/code"
	"needlint/internal/repo/snapshot"
	"needlint/internal/report"
	"needlint/internal/run/project"
	"needlint/internal/support/parallel"
	"needlint/need"
)

// diff is a run over a change. The embedded run is the side after it.
type diff struct {
	*run
	base    *run
	changed []string
	// joins is set when base is one of several parents. An edit may then be another parent's.
	joins bool
	// recordsDiffer is set when the sides were read separately; edited and removed
	// then hold the ids that the change wrote and took away.
	recordsDiffer   bool
	edited, removed map[string]bool
	// lines and renamedFrom are filled on demand.
	lines       map[string][]int
	renamedFrom map[string]string
}

// Diff checks a change. It reports the findings that are new, and those whose
// record or symbol the change edited. A change with several parents answers only
// for the findings that none of them has. p is the project in c.Head.
func Diff(p *project.Project, c *snapshot.Comparison, paths Paths) (*report.Result, error) {
	if c.Base == nil {
		return Full(p, paths)
	}
	go p.Baseline() //nolint:errcheck // The result is kept, and collected below.
	var input checks.Input
	var d *diff
	var err error
	parallel.Both(func() { readAhead(p, c.Changed) }, func() {
		if input, err = p.Input(); err == nil {
			d = newDiff(p, input, c, paths, len(c.Others) > 0)
			d.readBaseAhead()
		}
	})
	if err != nil {
		return nil, err
	}
	defer d.ahead.Wait()
	selection := d.focus()
	findings, bases := d.brought(selection), c.BaseLabel
	for _, other := range c.Others {
		if bases += ", " + other.BaseLabel; len(findings) > 0 {
			findings = newDiff(p, input, other, paths, true).alsoBrings(findings)
		}
	}
	if findings, err = d.withoutBaselined(findings, false); err != nil {
		return nil, err
	}
	for i := range findings {
		d.moveToChange(&findings[i])
	}
	result := d.result(findings, selection)
	result.Compared, result.Changes = bases+" and "+c.HeadLabel, d.changes
	return result, nil
}

func newDiff(p *project.Project, input checks.Input, c *snapshot.Comparison, paths Paths, joins bool) *diff {
	d := &diff{changed: c.Changed, joins: joins, base: baseRun(p, c), lines: map[string][]int{}}
	p.ReleaseDocuments()
	input.Before, input.Moves = &d.base.input, sync.OnceValue(c.Renames)
	input.OneStep = c.NextCommit && !joins
	d.run = &run{project: p, input: input, paths: paths}
	d.other, d.base.other = d.base, d.run
	d.compareRecords()
	d.input.SameCode = d.keepsCode()
	d.checker = checks.New(d.input)
	return d
}

// brought returns the selection's findings that the change answers for.
func (d *diff) brought(selection checks.Selection) []checks.Finding {
	return d.withoutMoved(d.withoutOld(d.check(selection)))
}

// alsoBrings keeps those findings that are new against this base too.
func (d *diff) alsoBrings(findings []checks.Finding) []checks.Finding {
	identity := func(f checks.Finding) string {
		if f.Rule == "stale-record" {
			// What it says of the change differs from base to base.
			return f.Rule + " " + f.Need
		}
		return f.Fingerprint
	}
	brought := map[string]bool{}
	for _, f := range d.brought(d.focus()) {
		brought[identity(f)] = true
	}
	return slices.DeleteFunc(findings, func(f checks.Finding) bool { return !brought[identity(f)] })
}

// baseRun opens the side before the change. When its settings cannot be read,
// which the change may well be mending, nothing counts as old.
func baseRun(head *project.Project, c *snapshot.Comparison) *run {
	base, err := head.Other(c.Base, c.Changed)
	if err == nil {
		_, err = base.Input()
	}
	if err != nil {
		base, _ = project.Open(snapshot.Memory{}, project.Options{})
	}
	input, _ := base.Input()
	input.Terse = true
	return &run{project: base, input: input, checker: checks.New(input)}
}

func (d *diff) isChanged(path string) bool {
	_, found := slices.BinarySearch(d.changed, path)
	return found
}

// problemsDiffer covers the notes on settings too, which any added or removed file can change.
func (d *diff) problemsDiffer() bool {
	return d.recordsDiffer || !slices.Equal(d.input.Problems, d.base.input.Problems)
}

// withoutOld drops the findings that the base has too, unless the change touched
// their subject. Only those subjects are checked at the base.
func (d *diff) withoutOld(findings []checks.Finding) []checks.Finding {
	before, general := checks.Selection{Problems: d.problemsDiffer()}, false
	subjects := map[[2]string]bool{}
	before.Spared = func(f *code.File, s *code.Symbol) bool {
		return s != nil && !subjects[[2]string{f.Path, ""}] && !subjects[[2]string{f.Path, s.Label()}]
	}
	for _, f := range findings {
		switch {
		case d.touches(f):
		case f.Need != "":
			before.Records = append(before.Records, d.base.input.Graph.WithID(f.Need)...)
			if f.Source != "" || f.Symbol != "" || f.Rule == "unverifiable" || f.Rule == "unused-suppression" {
				before.Citing = append(before.Citing, d.base.input.Graph.WithID(f.Need)...)
			}
		case f.Source != "":
			before.Files = append(before.Files, f.Source)
			subjects[[2]string{f.Source, f.Symbol}] = true
		default:
			general = true
		}
	}
	before.Records, before.Citing, before.Files = distinct(before.Records), distinct(before.Citing), d.base.checkable(before.Files)
	if general {
		// A finding about the project as a whole may come from any record.
		before.Records = d.base.input.Graph.Needs()
	}
	old := map[string]bool{}
	hidden := map[string]bool{}
	for _, f := range d.base.check(before) {
		old[f.Fingerprint], hidden[f.Fingerprint] = true, f.Suppressed
	}
	// A finding whose suppression the change removed is new.
	return slices.DeleteFunc(findings, func(f checks.Finding) bool {
		return old[f.Fingerprint] && (f.Suppressed || !hidden[f.Fingerprint]) && !d.touches(f)
	})
}

// touches reports whether the change edited a finding's record or symbol.
func (d *diff) touches(f checks.Finding) bool {
	if d.joins {
		return false
	}
	if d.edited[f.Need] && slices.ContainsFunc(d.recordsOf(f), d.isWritten) {
		return true
	}
	if f.Symbol == "" || f.Source == "" || d.input.SameCode {
		return false
	}
	file, err := d.project.Code.File(f.Source)
	if err != nil {
		return false
	}
	for name := range strings.SplitSeq(f.Symbol, ", ") {
		for _, s := range file.Match(name) {
			if slices.ContainsFunc(d.project.Code.Twins(s), d.isEdited) {
				return true
			}
		}
	}
	return false
}

// isWritten reports whether the change wrote a record.
func (d *diff) isWritten(n *need.Need) bool {
	return !slices.ContainsFunc(d.base.input.Graph.WithID(n.ID), func(old *need.Need) bool { return sameRecord(old, n) })
}

func (d *diff) isEdited(s *code.Symbol) bool {
	if !d.isChanged(s.File.Path) {
		return false
	}
	old := d.base.symbol(d.formerPath(s.File.Path), s.Qualified())
	return old == nil || !sameText(old, s)
}

// file returns a file's facts, or an empty file when there are none.
func (r *run) file(path string) *code.File {
	if f, err := r.project.Code.File(path); err == nil {
		return f
	}
	return &code.File{Path: path}
}

func (r *run) symbol(path, qualified string) *code.Symbol { return r.file(path).Symbol(qualified) }
