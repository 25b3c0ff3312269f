package lint

import (
	"slices"

	"needlint/checks"
	"needlint/code"
	"needlint/granularity"
	"needlint/internal/report"
	"needlint/internal/run/project"
	"needlint/internal/source/lang/known"
	"needlint/internal/support/parallel"
	"needlint/need"
)

// tracer turns records into the linked form that reports show.
type tracer struct {
	graph   *need.Graph
	records map[*need.Need]*report.Record
}

func (r *run) tracer() tracer { return tracer{r.input.Graph, map[*need.Need]*report.Record{}} }

func (t tracer) record(n *need.Need) *report.Record {
	if record := t.records[n]; record != nil {
		return record
	}
	record := &report.Record{ID: n.ID, Type: n.Type, Title: n.Title, Status: n.Status, Path: n.Pos.Path, Line: n.Pos.Line, EndLine: n.EndLine}
	t.records[n] = record
	for _, link := range n.Links {
		if parent := t.graph.Find(n.Project, link.ID); parent != nil && !slices.Contains(record.Parents, t.record(parent)) {
			record.Parents = append(record.Parents, t.record(parent))
		}
	}
	return record
}

// Trace returns records with their code, tests and results.
func Trace(p *project.Project, needs []*need.Need) ([]*report.Record, error) {
	input, err := p.Input()
	if err != nil {
		return nil, err
	}
	r := &run{project: p, input: input, checker: checks.New(input)}
	t, records := r.tracer(), make([]*report.Record, len(needs))
	for i, n := range needs {
		records[i] = t.record(n)
	}
	r.inBatches(checks.Selection{Citing: needs}, func(batch checks.Selection) {
		for i, found := range parallel.Map(batch.Citing, r.checker.Evidence) {
			t.records[batch.Citing[i]].Evidence = found
		}
	})
	return records, nil
}

// audit returns every record with its code and claims, and the coverage of every source.
func (r *run) audit() report.Audit {
	var audit report.Audit
	t := r.tracer()
	selection := r.everything()
	for _, n := range r.input.Graph.Needs() {
		if !n.External {
			audit.Records = append(audit.Records, t.record(n))
		}
	}
	r.inBatches(selection, func(batch checks.Selection) {
		r.project.Code.Load(batch.Files)
		parallel.Map(batch.Citing, func(n *need.Need) bool {
			r.describe(n, t.records[n])
			return true
		})
		audit.Files = append(audit.Files, slices.DeleteFunc(parallel.Map(batch.Files, r.coverage), func(f report.FileCoverage) bool { return len(f.Symbols) == 0 })...)
	})
	return audit
}

func (r *run) describe(n *need.Need, record *report.Record) {
	record.Evidence = r.checker.Evidence(n)
	files, symbols := r.checker.Cited(n)
	for _, s := range symbols {
		for _, twin := range r.project.Code.Twins(s) {
			if !twin.Declared || len(r.project.Code.Twins(s)) == 1 {
				first, _ := twin.File.Position(twin.Spans[0].Start)
				last, _ := twin.File.Position(twin.Spans[len(twin.Spans)-1].End - 1)
				record.Code = append(record.Code, report.Excerpt{Path: twin.File.Path, Symbol: twin.Label(), Line: first, EndLine: max(first, last)})
			}
		}
	}
	for _, f := range files {
		if len(symbols) == 0 {
			record.Code = append(record.Code, report.Excerpt{Path: f.Path})
		}
	}
	record.Claims = r.checker.Verdicts(n)
}

func (r *run) coverage(path string) report.FileCoverage {
	coverage := report.FileCoverage{Path: path}
	for _, s := range r.project.Code.Defined(r.file(path)) {
		symbol := report.SymbolCoverage{Symbol: s.Label()}
		symbol.Line, _ = s.Site().Position()
		for _, axis := range granularity.Decide(r.project.Code.Scope(s), r.input.Granularity).Firing() {
			symbol.Axes = append(symbol.Axes, axis.Name)
		}
		for _, n := range r.checker.Records(s) {
			symbol.Records = append(symbol.Records, n.ID)
		}
		symbol.Markers = slices.DeleteFunc(r.checker.Markers(s), func(id string) bool { return len(r.input.Graph.WithID(id)) == 0 })
		coverage.Symbols = append(coverage.Symbols, symbol)
	}
	return coverage
}

// changes returns the symbols that the change touched, each with the records
// that speak for it: its own, else those on its file, and the marked ones.
func (d *diff) changes() (changes []report.Change) {
	after, before := d.tracer(), d.base.tracer()
	for _, path := range d.changed {
		if known.ByPath(path) == nil || !d.paths.Contain(path) || !d.base.covers(path) && !d.covers(path) {
			continue
		}
		for _, s := range d.file(path).Symbols {
			how := "edited"
			if d.base.symbol(path, s.Qualified()) == nil {
				how = "added"
			}
			if d.isShown(s) && slices.ContainsFunc(d.project.Code.Scope(s).Members, d.isEdited) {
				changes = append(changes, d.change(after, s, how))
			}
		}
		for _, old := range d.base.file(path).Symbols {
			if d.symbol(path, old.Qualified()) == nil && d.base.isShown(old) {
				changes = append(changes, d.base.change(before, old, "removed"))
			}
		}
	}
	// A record of the base is shown with the tests that it has now.
	for _, t := range []tracer{after, before} {
		for n, record := range t.records {
			if now := d.input.Graph.Find(n.Project, n.ID); now != nil {
				record.Evidence = d.checker.Evidence(now)
			}
		}
	}
	return changes
}

func (r *run) covers(path string) bool {
	return len(r.checkable([]string{path})) > 0 || len(r.checker.Referenced(r.file(path))) > 0
}

// isShown reports whether s is public, has a record or names one; a helper shows as its callers.
func (r *run) isShown(s *code.Symbol) bool {
	if len(r.checker.NamedBy(s)) > 0 {
		return true
	}
	if s.Kind == code.Function || s.Kind == code.Constant {
		if slices.Contains(r.project.Code.Public(s.File), s) {
			return true
		}
	}
	return slices.ContainsFunc(r.checker.Records(s), func(n *need.Need) bool {
		_, cited := r.checker.Cited(n)
		return slices.Contains(cited, s)
	})
}

func (r *run) change(t tracer, s *code.Symbol, how string) report.Change {
	change := report.Change{Path: s.File.Path, Symbol: s.Label(), How: how}
	change.Line, _ = s.Site().Position()
	records := r.checker.Records(s)
	if len(records) == 0 {
		records = slices.DeleteFunc(slices.Clone(r.checker.Citing(s.File.Path)), func(n *need.Need) bool { return n.Field("source_symbol") != nil })
	}
	for _, id := range r.checker.Markers(s) {
		records = append(records, r.input.Graph.WithID(id)...)
	}
	for _, n := range r.checker.NamedBy(s) {
		t.record(n).Named = true
	}
	for _, n := range records {
		if record := t.record(n); !slices.Contains(change.Records, record) {
			change.Records = append(change.Records, record)
		}
	}
	return change
}
