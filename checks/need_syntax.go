package checks

import "needlint/need"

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
	problem: func(p *pass, problem need.Problem) {
		if problem.Malformed {
			p.report(problemFinding(problem))
		}
	},
})
