package checks

import (
	"fmt"
	"slices"

	"needlint/code"
	"needlint/need"
)

var unusedSuppressionRule = register(Rule{
	ID:       "unused-suppression",
	Severity: Note,
	Summary:  "a suppression or a baseline entry hides nothing",
	Reason: `A comment "needlint: ignore RULE -- reason" beside a record or a symbol hides that rule's findings
there. Once the finding is gone, the comment would only hide the next one. A comment with no reason or an
unknown rule hides nothing, and is reported as need-syntax.`,
	Failing: example("put", "Stores a CRC-32 checksum of ''data''.\n\n   .. needlint: ignore weasel-word -- the standard's own term", checksumSource),
	Passing: example("put", "Stores a robust checksum of ''data''.\n\n   .. needlint: ignore weasel-word -- the standard's own term", checksumSource),
	citing: func(p *pass, n *need.Need) {
		if all := recordSuppressions(n); len(all) > 0 {
			checkSuppressions(p, all, p.checker.findingsOn(n), Finding{Need: n.ID})
		}
	},
	file: func(p *pass, f *code.File) {
		all := sourceSuppressions(f)
		if len(all) == 0 {
			return
		}
		findings := p.checker.probe(func(p *pass) { p.visitFile(f) })
		for _, n := range p.checker.Citing(f.Path) {
			findings = append(findings, p.checker.findingsOn(n)...)
		}
		checkSuppressions(p, all, slices.DeleteFunc(findings, func(found Finding) bool { return found.Source != f.Path }), Finding{Source: f.Path})
	},
})

// probe runs every rule but this one, which would start itself again.
func (c *Checker) probe(visit func(*pass)) []Finding {
	return c.run(func(p *pass) {
		if p.rule.ID != "unused-suppression" {
			visit(p)
		}
	})
}

func (c *Checker) findingsOn(n *need.Need) []Finding {
	return c.probe(func(p *pass) {
		for _, problem := range c.in.Problems {
			if problem.Need == n.ID && p.rule.problem != nil {
				p.rule.problem(p, problem)
			}
		}
		p.visitRecord(n)
		p.visitCiting(n)
	})
}

func checkSuppressions(p *pass, all []suppression, findings []Finding, f Finding) {
	for _, s := range all {
		if f.Location, f.Symbol = s.Location, ""; s.symbol != nil {
			f.Symbol = s.symbol.Label()
		}
		if s.fault != "" {
			f.Message, f.Help = "the suppression "+s.fault, "write `needlint: ignore RULE -- reason`; `needlint explain` lists the rules"
			f.Claim = "suppression " + s.fault
			p.reportAs(ruleByID("need-syntax"), f)
			continue
		}
		for _, id := range s.rules {
			used := slices.ContainsFunc(findings, func(found Finding) bool { return found.Rule == id && s.hides(found) })
			if !used && p.checker.canBeUnused(id) {
				f.Message, f.Help, f.Claim = fmt.Sprintf("the suppression of `%s` hides nothing", id), "remove it", id
				p.report(f)
			}
		}
	}
}

// canBeUnused leaves out the rules that are off, and those that have findings only while something changes.
func (c *Checker) canBeUnused(id string) bool {
	severity, set := c.in.Severities[id]
	return (!set || severity != Off) && !slices.Contains([]string{"stale-record", "suspect-link", "unused-suppression"}, id)
}

// Unused returns the finding, unless the rule is off, for an entry of the
// settings or the baseline that hides nothing. ids holds the rules that it names.
func (c *Checker) Unused(location Location, entry, help string, ids ...string) []Finding {
	p := &pass{Input: &c.in, checker: c, rule: unusedSuppressionRule}
	if len(ids) == 0 || slices.ContainsFunc(ids, c.canBeUnused) {
		p.report(Finding{Message: entry + " hides nothing", Help: help, Location: location, Claim: entry})
	}
	return p.findings
}
