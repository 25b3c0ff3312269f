package checks

import (
	"slices"
	"strings"
	"sync"
	"unicode/utf8"

	"needlint/catalog"
	"needlint/code"
	"needlint/granularity"
	"needlint/internal/support/parallel"
	"needlint/internal/support/trail"
	tied "needlint/internal/trace/evidence"
	"needlint/need"
)

// Input is what the rules see.
type Input struct {
	Graph *need.Graph
	// Citations indexes the graph. When it is nil, the Checker builds that index.
	Citations Citations
	// Tracing is what ties records to code that they do not cite, and to tests.
	Tracing tied.Sources
	// Problems holds what the readers could not turn into records.
	Problems    []need.Problem
	Catalog     *catalog.Catalog
	Code        code.Program
	Granularity granularity.Settings
	// Severities overrides the default severity per rule id.
	Severities map[string]Severity
	// Reviews holds, per record id, what Checker.Review gave when the record was accepted.
	Reviews map[string][]string
	// Confirmed holds the need types whose every sentence must be confirmed.
	Confirmed []string
	// StaleOnAnyChange makes each change of behaviour a warning, whatever the sentences say.
	StaleOnAnyChange bool
	// Terse says that nobody reads the messages, so no search is made only to word one.
	Terse bool
	// Before is the project as it was before a change, and Moves maps the paths
	// that the change renamed to their new ones. Both are nil outside a diff.
	Before *Input
	Moves  func() map[string]string
	// OneStep says that the change is a single commit in the making, and no range or merge.
	OneStep bool
	// SameCode says that the change left each record with the code that it had.
	SameCode bool
}

// Checker runs the rules over one Input. It is safe for concurrent use.
type Checker struct {
	in        Input
	twoLevel  bool
	citations func() Citations
	// before checks the base of a change. It is nil outside a diff.
	before *Checker
	// trail is set in a checker that is watched, whose tables are the watchedTables of the one that it came from.
	trail *trail.Trail
	*tables
	watchedTables *tables
	ahead         *anticipated
}

// tables holds in shared what is derived from the records, and in perFile what is derived from sources too.
type tables struct{ shared, perFile sync.Map }

// New returns a Checker for in.
func New(in Input) *Checker {
	c := &Checker{in: in, twoLevel: in.Catalog.TwoLevel(), tables: &tables{}, watchedTables: &tables{}, ahead: &anticipated{}, citations: sync.OnceValue(func() Citations {
		if in.Citations != nil {
			return in.Citations
		}
		return indexCitations(in.Graph, in.Tracing.Citing)
	})}
	if in.Before != nil {
		c.before = New(*in.Before)
	}
	return c
}

// Release forgets what was derived from source files, so that they can be freed.
// Nothing else may use c meanwhile.
func (c *Checker) Release() {
	c.ahead.work.Wait()
	c.watchedTables.perFile.Clear()
	if c.perFile.Clear(); c.before != nil {
		c.before.Release()
	}
}

// Selection is what a run looks at.
type Selection struct {
	// Problems selects the Input's problems.
	Problems bool
	// Records are checked against the catalog and each other, and Citing against the code.
	Records, Citing []*need.Need
	// Files holds source files.
	Files []string
	// Spared reports whether a change is known to bring no finding on a symbol of one of the files,
	// or with no symbol on any part of it. The old findings may then be left out. It may be nil.
	Spared func(*code.File, *code.Symbol) bool
}

// Check runs the rules. The findings are sorted, one per fingerprint.
func (c *Checker) Check(selection Selection) []Finding {
	var findings []Finding
	if selection.Problems {
		findings = c.checkProblems()
	}
	findings = append(findings, slices.Concat(parallel.Map(selection.Records, c.checkRecord)...)...)
	// In one list, the files keep a core busy while the last record takes its time.
	var tasks []func() []Finding
	for _, n := range selection.Citing {
		tasks = append(tasks, func() []Finding { return c.checkCiting(n) })
	}
	for _, path := range selection.Files {
		tasks = append(tasks, func() []Finding { return c.checkFile(path, selection.Spared) })
	}
	findings = append(findings, slices.Concat(parallel.Map(tasks, func(task func() []Finding) []Finding { return task() })...)...)
	findings = Distinct(findings)
	for i := range findings {
		findings[i].Suppressed = c.isSuppressed(findings[i])
	}
	return findings
}

// Sways reports whether writing, changing or removing a record can alter the findings
// on Records other than those that have its id, link to it, are linked from it, or
// have a suppression or a link with a condition. reworded says that only its title
// and body changed.
func (c *Checker) Sways(n *need.Need, reworded bool) bool {
	p := &pass{Input: &c.in, checker: c}
	return slices.ContainsFunc(rules, func(r *Rule) bool { return r.sways != nil && r.sways(p, n, reworded) })
}

func (c *Checker) checkProblems() []Finding {
	return c.run(func(p *pass) {
		for _, problem := range c.in.Problems {
			if p.rule.problem != nil {
				p.rule.problem(p, problem)
			}
		}
	})
}

func (c *Checker) checkRecord(n *need.Need) []Finding {
	return c.withinProject(n, c.run(func(p *pass) { p.visitRecord(n) }))
}

// anticipated is the work that was started before it was asked for.
type anticipated struct {
	work     sync.WaitGroup
	findings map[*need.Need]func() []Finding
}

// Anticipate starts to check records against the code, which a later Check must select.
// It is for needlint's own use, and not for several goroutines at once.
func (c *Checker) Anticipate(records []*need.Need) {
	started := map[*need.Need]func() []Finding{}
	for _, n := range records {
		started[n] = sync.OnceValue(func() []Finding { return c.runCiting(n) })
	}
	c.ahead.findings = started
	c.ahead.work.Go(func() { parallel.Each(records, func(n *need.Need) { started[n]() }) })
}

func (c *Checker) checkCiting(n *need.Need) []Finding {
	if started := c.ahead.findings[n]; started != nil {
		return started()
	}
	return c.runCiting(n)
}

func (c *Checker) runCiting(n *need.Need) []Finding {
	return c.withinProject(n, c.run(func(p *pass) { p.visitCiting(n) }))
}

// withinProject keeps a record's findings apart from those of a record that has
// the same id in an earlier documentation project.
func (c *Checker) withinProject(n *need.Need, findings []Finding) []Finding {
	if len(findings) == 0 {
		return nil
	}
	same := c.in.Graph.WithID(n.ID)
	if first := slices.IndexFunc(same, func(m *need.Need) bool { return !m.External }); first < 0 || same[first].Project.Dir == n.Project.Dir {
		return findings
	}
	for i, f := range findings {
		if f.Need == n.ID {
			f.Claim += "\x00" + n.Project.Dir
			findings[i].Fingerprint = fingerprint(&f)
		}
	}
	return findings
}

func (c *Checker) checkFile(path string, spared func(*code.File, *code.Symbol) bool) []Finding {
	f, err := c.in.Code.File(path)
	if err != nil {
		p := &pass{Input: &c.in, checker: c}
		reportUnreadable(p, path, err)
		return p.findings
	}
	// Whether a suppression hides anything, and whether a file needs a record, is a matter of all its symbols.
	switch {
	case spared == nil || len(f.Directives) > 0:
		spared = nil
	case spared(f, nil):
		return nil
	case len(c.Citing(path)) == 0:
		spared = nil
	}
	return c.run(func(p *pass) {
		p.spared = spared
		p.visitFile(f)
	})
}

func (p *pass) visitRecord(n *need.Need) {
	if p.rule.record != nil && !n.External {
		p.rule.record(p, n)
	}
}

func (p *pass) visitCiting(n *need.Need) {
	if p.rule.citing != nil && !n.External {
		p.rule.citing(p, n)
	}
}

func (p *pass) visitFile(f *code.File) {
	if p.rule.file != nil {
		p.rule.file(p, f)
	}
}

// run offers one subject to each rule in turn.
func (c *Checker) run(visit func(*pass)) []Finding {
	p := &pass{Input: &c.in, checker: c}
	for _, p.rule = range rules {
		p.offer(visit)
	}
	return p.findings
}

func (p *pass) offer(visit func(*pass)) {
	if p.severity(p.rule) != Off {
		visit(p)
	} else if t := p.checker.trail; t != nil {
		t.Note(ruleSwitch.Of(p.rule.ID))
	}
}

// pass is the run of the rules over one record or file.
type pass struct {
	*Input
	checker  *Checker
	rule     *Rule
	findings []Finding

	// grounded and decided are facts about the subject that several rules share.
	grounded *grounding
	decided  []decided
	// undecided holds the public symbols whose scope was cut before it showed whether they need a record.
	undecided []*code.Symbol
	judged    *judged
	// spared is as in Selection.
	spared func(*code.File, *code.Symbol) bool
}

func (p *pass) severity(r *Rule) Severity {
	if s, ok := p.Severities[r.ID]; ok {
		return s
	}
	return r.Severity
}

// report adds a finding of the running rule. A Severity in f is a ceiling, for
// a case that is less sure than the rule's usual one.
func (p *pass) report(f Finding) { p.reportAs(p.rule, f) }

// unverifiable says that the running rule cannot tell either way. Findings with
// the same Need, Symbol and Claim are one cause, and are reported once.
func (p *pass) unverifiable(f Finding) { p.reportAs(unverifiableRule, f) }

func (p *pass) reportAs(r *Rule, f Finding) {
	if t := p.checker.trail; t != nil {
		t.Note(ruleSeverity.Of(r.ID))
		if p.rule != nil {
			t.Note(ruleSwitch.Of(p.rule.ID))
		}
	}
	severity := p.severity(r)
	if severity == Off {
		return
	}
	if f.Severity == Off || f.Severity > severity {
		f.Severity = severity
	}
	f.Rule = r.ID
	// As pieces of a source, these would keep all its text in memory.
	f.Symbol, f.Claim = strings.Clone(f.Symbol), strings.Clone(f.Claim)
	f.Fingerprint = fingerprint(&f)
	p.findings = append(p.findings, f)
}

// shared returns what build gives, computed once per Checker and key. Each use
// has a key type of its own.
func shared[T any](p *pass, key any, build func() T) T {
	return trail.Memo(p.checker.trail, &p.checker.shared, key, build)
}

// at locates text that starts at pos.
func at(pos need.Pos, text string) Location {
	return Location{Path: pos.Path, Line: pos.Line, Column: pos.Column, Length: utf8.RuneCountInString(text)}
}
