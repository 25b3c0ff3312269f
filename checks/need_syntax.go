package checks

import (
	"cmp"

	"needlint/code"
	"needlint/need"
)

var needSyntaxRule = register(Rule{
	ID:       "need-syntax",
	Severity: Error,
	Summary:  "a record or marker is malformed",
	Reason: `Sphinx drops some near misses in silence. With one colon, a directive is a comment; after
a blank line, its options are body text. The page still builds, but the record or its
links are gone from every table and every check.`,
	Failing: `-- docs/index.rst --
.. req:: Quota
   :id: REQ_QUOTA

.. req: Retry
   :id: REQ_RETRY
`,
	Passing: `-- docs/index.rst --
.. req:: Quota
   :id: REQ_QUOTA

.. req:: Retry
   :id: REQ_RETRY
`,
	problem: reportMistake,
	file: func(p *pass, f *code.File) {
		for _, miss := range f.NearMisses {
			site := code.Site{File: f, Span: miss.Span}
			finding := Finding{Message: miss.Message, Help: miss.Help, Location: siteAt(site), Source: f.Path, Claim: site.Text()}
			if s := f.Symbol(miss.Symbol); s != nil {
				finding.Symbol = s.Label()
			}
			p.report(finding)
		}
	},
})

// reportMistake reports what a reader found wrong, if it is the running rule's to report.
func reportMistake(p *pass, problem need.Problem) {
	if problem.Malformed && cmp.Or(problem.Rule, "need-syntax") == p.rule.ID {
		f := problemFinding(problem)
		if problem.Mild {
			f.Severity = Warning
		}
		p.report(f)
	}
}
