package checks

import (
	"fmt"
	"maps"
	"slices"

	"needlint/granularity"
	"needlint/internal/judge/ledger"
	"needlint/internal/records/markup"
	"needlint/internal/repo/cache"
	"needlint/internal/source/program"
	"needlint/internal/support/parallel"
	"needlint/internal/support/trail"
	"needlint/need"
)

// ruleSwitch is whether a rule is off, and ruleSeverity what the settings say of it.
const ruleSwitch, ruleSeverity trail.Kind = "switch", "severity"

// policyRules are those of a record's rules that read the catalog's demands, the granularity, the
// reviews or the base of a change. The findings of the others cost far more, and are kept apart
// so that they outlast most changes of the settings.
var policyRules = []string{"source-doc-resolves", "source-symbol-resolves", "stale-record", "trivial-impl", "unused-suppression"}

// Describe tells a ledger today's records and rules. It is for needlint's own use.
func (c *Checker) Describe(l *ledger.Ledger) {
	l.Records(c.in.Graph.Needs(), func(n *need.Need) (names []string) {
		for _, key := range c.in.Tracing.Citing.Keys(n) {
			names = append(append(names, key), NamesOf(key)...)
		}
		return names
	})
	l.Setting(ledger.Shapes, fmt.Sprintf("%q", slices.Sorted(maps.Keys(c.in.Tracing.Shapes))))
	p := &pass{Input: &c.in}
	for _, r := range rules {
		_, isSet := c.in.Severities[r.ID]
		l.Setting(ruleSwitch.Of(r.ID), fmt.Sprint(p.severity(r) == Off))
		l.Setting(ruleSeverity.Of(r.ID), fmt.Sprint(p.severity(r), isSet))
	}
}

// share is what some rules say about a record or a file. Its fields are exported for the cache.
type share struct {
	Findings []Finding
	// Symbols counts the public symbols of a file.
	Symbols int
}

// Recheck is Check for the Citing and the Files of a selection. It takes from a ledger the findings that
// still stand, and adds the others to it. It also counts the public symbols. It is for needlint's own use.
func (c *Checker) Recheck(selection Selection, l *ledger.Ledger) (findings []Finding, symbols int) {
	var shares []share
	var open []string
	for _, path := range selection.Files {
		if s, stands := c.recall(l, fileSubject(path), true); stands {
			shares = append(shares, s)
		} else {
			open = append(open, path)
		}
	}
	c.in.Code.(*program.Program).Load(open)
	shares = slices.Concat(shares,
		parallel.Map(selection.Citing, func(n *need.Need) share { return c.recheckCiting(l, n) }),
		parallel.Map(open, func(path string) share { return c.recheckFile(l, path) }),
	)
	for _, s := range shares {
		findings, symbols = append(findings, s.Findings...), symbols+s.Symbols
	}
	return Distinct(findings), symbols
}

// recall returns a share as a full run found it. In a change, that is of no use for rules that compare with the base.
func (c *Checker) recall(l *ledger.Ledger, subject ledger.Subject, compares bool) (s share, stands bool) {
	result, stands := l.Recall(subject)
	if stands = stands && (!compares || c.in.Before == nil || c.in.SameCode); stands {
		cache.Decode(result, &s)
	}
	// With a review, a full run says what a change does not.
	return s, stands && (c.in.Before == nil || !compares || !slices.ContainsFunc(s.Findings, func(f Finding) bool { return f.Need != "" && len(c.in.Reviews[f.Need]) > 0 }))
}

// keep finishes the findings of a share, which the ledger gets if they were watched.
func (c *Checker) keep(l *ledger.Ledger, subject ledger.Subject, s share) share {
	for i, f := range s.Findings {
		s.Findings[i].Suppressed = c.isSuppressed(f)
	}
	if c.trail != nil {
		if result, err := cache.Encode(s); err == nil {
			l.Keep(subject, c.trail, result)
		}
	}
	return s
}

// watchedIfSaved returns the checker for work on one subject. Only what a full run finds is saved.
func (c *Checker) watchedIfSaved(marks ...trail.Mark) *Checker {
	if c.in.Before != nil || c.in.Terse {
		return c
	}
	t := &trail.Trail{}
	t.Note(marks...)
	return c.watching(t)
}

func fileSubject(path string) ledger.Subject { return ledger.NewSubject("file "+path, "") }

func (c *Checker) recheckFile(l *ledger.Ledger, path string) (s share) {
	w := c.watchedIfSaved(ledger.Policy, ledger.Shapes)
	if f, err := w.in.Code.File(path); err == nil {
		// Whether a suppression hides anything depends on all rules.
		if s.Symbols = len(w.in.Code.Defined(f)); len(f.Directives) > 0 {
			w = c
		}
	}
	s.Findings = w.checkFile(path, nil)
	return w.keep(l, fileSubject(path), s)
}

// subjects names the two shares of a record, with what they rest on and no trail shows.
func (c *Checker) subjects(n *need.Need) (prose, policy ledger.Subject) {
	in := &c.in
	var naming []string
	if in.Tracing.References != nil && isNameable(in, n) {
		naming = in.Tracing.References.Naming(n.ID)
	}
	name := fmt.Sprintln(n.ID, n.Pos.Path, n.Pos.Line, n.Doc, n.Project.Dir)
	facts := fmt.Sprintf("%q %q %q %q %q %d %d %t %t", naming, in.Catalog.ModuleType(), in.Catalog.SymbolType(), in.Catalog.Weasel, n.Project.Statuses,
		in.Catalog.Level(n), levelOf(in, n), c.twoLevel, slices.Contains(in.Confirmed, n.Type))
	return ledger.NewSubject("prose "+name, facts), ledger.NewSubject("policy "+name, fmt.Sprintln(facts, in.Reviews[n.ID]))
}

func (c *Checker) recheckCiting(l *ledger.Ledger, n *need.Need) share {
	ofProse, ofPolicy := c.subjects(n)
	prose, proseStands := c.recall(l, ofProse, false)
	policy, policyStands := c.recall(l, ofPolicy, true)
	if proseStands && policyStands {
		return share{Findings: append(prose.Findings, policy.Findings...)}
	}
	w := c.watchedIfSaved(ledger.Record.Of(n.ID))
	if n.InCode {
		w.trail.Note(program.Selection)
	}
	p := &pass{checker: w}
	visit := func(in Input, isPolicy bool) share {
		p.Input, p.findings = &in, nil
		for _, p.rule = range rules {
			if p.rule.citing != nil && slices.Contains(policyRules, p.rule.ID) == isPolicy {
				p.offer(func(p *pass) { p.visitCiting(n) })
			}
		}
		return share{Findings: p.checker.withinProject(n, p.findings)}
	}
	if !proseStands {
		if len(c.in.Catalog.Filters) > 0 {
			w.trail.Note(ledger.Policy)
		}
		// A rule that reads these and is not among policyRules then fails the test of cached against uncached runs.
		in := w.in
		in.Granularity, in.Reviews, in.Before, in.Moves, in.Problems = granularity.Settings{}, nil, nil, nil, nil
		prose = w.keep(l, ofProse, visit(in, false))
	}
	if !policyStands {
		if w.trail.Note(ledger.Policy); markup.MaySuppress(n) {
			w, p = c, &pass{checker: c}
		}
		policy = w.keep(l, ofPolicy, visit(w.in, true))
	}
	return share{Findings: append(prose.Findings, policy.Findings...)}
}
