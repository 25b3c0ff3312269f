package checks

import (
	"fmt"

	"needlint/code"
	"needlint/need"
)

// Verdict is a claim in a record's prose with what the code says to it.
type Verdict struct {
	// Location is the words in the record.
	Location
	// Claim restates them, such as "raises QuotaError".
	Claim string
	// Outcome is "confirmed", "contradicted" or "unchecked".
	Outcome string
	// Evidence is the code behind the outcome. Its Path may be "".
	Evidence Related
}

// Verdicts returns the verdict on each claim of a record, in the order of the rules.
func (c *Checker) Verdicts(n *need.Need) []Verdict {
	p := &pass{Input: &c.in, checker: c, auditing: true}
	for _, p.rule = range rules {
		if p.rule.judges {
			p.rule.citing(p, n)
		}
	}
	return p.verdicts
}

// confirm notes that the code bears a claim out.
func (p *pass) confirm(f Finding, site code.Site) {
	if p.auditing {
		p.verdicts = append(p.verdicts, Verdict{f.Location, f.Claim, "confirmed", evidence(site, site.Text())})
	}
}

// contradict reports a claim that the code does not bear out.
func (p *pass) contradict(f Finding) {
	if p.grounded != nil && p.grounded.bodiless {
		p.cannotTell(f, p.grounded.home(), "")
		return
	}
	p.judge(f, "contradicted")
	p.report(f)
}

// cannotTell reports a claim that could not be checked, and why. Claims of one
// record with the same reason give one note.
func (p *pass) cannotTell(f Finding, site code.Site, reason string) {
	if g := p.grounded; g != nil && g.bodiless {
		site, reason = g.home(), g.subject()+" is only declared, and has no body"
	}
	f.Related = []Related{evidence(site, reason)}
	p.judge(f, "unchecked")
	f.Message = fmt.Sprintf("%s: the claim \"%s\" was not checked, since %s", f.Need, f.Claim, reason)
	f.Help, f.Claim, f.Severity = "check the claim by reading the code", reason, Off
	p.unverifiable(f)
}

func (p *pass) judge(f Finding, outcome string) {
	if !p.auditing {
		return
	}
	v := Verdict{Location: f.Location, Claim: f.Claim, Outcome: outcome}
	if len(f.Related) > 0 {
		v.Evidence = f.Related[0]
	}
	p.verdicts = append(p.verdicts, v)
}

// unparsedReason says why the first unparsed part of a scope is not understood.
func unparsedReason(scope *code.Scope) string {
	if scope.Unparsed[0].File.Language == "" {
		return "needlint does not read the language of " + scope.Unparsed[0].File.Path
	}
	return "a part of the code does not parse"
}
