package checks

import (
	"fmt"
	"slices"

	tied "needlint/internal/trace/evidence"
	"needlint/internal/trace/junit"
	"needlint/need"
)

const evidenceCatalog = `-- .pharaoh/project/artefact-catalog.yaml --
req:
  required_evidence: [test]
`

var _ = register(Rule{
	ID:       "missing-evidence",
	Severity: Error,
	Summary:  "a record lacks the code, the test or the passed test that its type demands",
	Reason: `A catalog's required_evidence lists "code", "test" or "passed_test". Code and tests count when they name the
record, when it cites them, and when a record about them links to it. Only --junit shows that a test passed: without
it, one note says so, and "passed_test" asks just for a test.`,
	Failing: evidenceCatalog + boilExample,
	Passing: evidenceCatalog + boilExample + boilTest,
	record: func(p *pass, n *need.Need) {
		demands := p.Catalog.Types[n.Type]
		if len(demands.RequiredEvidence) == 0 {
			return
		}
		found := p.checker.Evidence(n)
		lacks := func(claim, message, help string) {
			p.report(Finding{
				Message: n.ID + message, Help: help, Location: recordValueAt(n, "id"), Need: n.ID, Claim: claim,
				Related: recordPolicyAt(demands.Pos, fmt.Sprintf("the catalog demands that of `%s`", n.Type)),
			})
		}
		if slices.Contains(demands.RequiredEvidence, "code") && len(found.Code) == 0 {
			lacks("code", " has no code", "name its id in a comment on the code that meets it")
		}
		mustPass := slices.Contains(demands.RequiredEvidence, "passed_test")
		switch {
		case !mustPass && !slices.Contains(demands.RequiredEvidence, "test"):
		case len(found.Tests) == 0:
			lacks("test", " has no test", "name its id in a comment, a decorator or a property of the test that verifies it")
		case !mustPass:
		case p.Tracing.Results == nil:
			p.unverifiable(Finding{
				Message: fmt.Sprintf("each `%s` must have a passed test, but no results were given", n.Type), Help: "pass the runner's report with --junit",
				Location: at(demands.Pos, ""), Claim: "no results " + n.Type,
			})
		case !slices.ContainsFunc(found.Tests, func(t tied.Test) bool { return t.Result() == junit.Passed }):
			first := found.Tests[0]
			lacks("passed test", fmt.Sprintf(" has no passed test: the result of `%s` is %s", first.Label(), first.Result()), "run its tests, and pass each report with --junit")
		}
	},
	// Evidence comes up along any chain of links.
	sways: func(p *pass, _ *need.Need, _ bool) bool { return p.checker.DemandsEvidence() },
})

// DemandsEvidence reports whether some record's findings depend on which code and tests name it.
func (c *Checker) DemandsEvidence() bool {
	for _, demands := range c.in.Catalog.Types {
		if len(demands.RequiredEvidence) > 0 {
			return true
		}
	}
	return false
}
