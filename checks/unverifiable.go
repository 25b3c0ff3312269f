package checks

import (
	"fmt"

	"needlint/code"
	"needlint/internal/judge/names"
	"needlint/need"
)

var unverifiableRule = register(Rule{
	ID:       "unverifiable",
	Severity: Note,
	Summary:  "something could not be checked",
	Reason: `needlint never guesses in either direction. What it cannot know without running
Sphinx or the code, such as a dynamic value, a remote import or a region that does not
parse, is one note per cause, so that a pass is never mistaken for a proof.`,
	Failing: `-- docs/index.rst --
.. req:: Quota
   :id: REQ_QUOTA
   :source_doc: store.py

   Raises QuotaError when the bucket is full.
-- store.py --
def put(bucket, make_error):
    if bucket.full:
        raise make_error()
`,
	Passing: `-- docs/index.rst --
.. req:: Quota
   :id: REQ_QUOTA
   :source_doc: store.py

   Raises QuotaError when the bucket is full.
-- store.py --
class QuotaError(Exception): ...

def put(bucket):
    if bucket.full:
        raise QuotaError()
`,
	problem: func(p *pass, problem need.Problem) {
		if !problem.Malformed && problem.Reference.ID == "" && problem.Rule == "" {
			p.report(problemFinding(problem))
		}
	},
	citing: func(p *pass, n *need.Need) {
		if g := p.grounding(n); g.scope != nil && g.scope.Cut {
			f := g.finding(recordValueAt(n, sourceSymbol), names.UnparsedReason(g.scope))
			f.Message, f.Help = fmt.Sprintf("%s was checked only in part, since %s", n.ID, f.Claim), "check the record by reading the code"
			f.Related = []Related{evidence(g.scope.Unparsed[len(g.scope.Unparsed)-1], "this one and those after it were left out")}
			p.report(f)
		}
	},
	file: func(p *pass, f *code.File) {
		if p.decisions(f); len(p.undecided) > 0 {
			p.report(Finding{
				Message:  fmt.Sprintf("functions of %s have more helpers than needlint follows, so they were not checked for records", f.Path),
				Help:     "split the file",
				Location: siteAt(p.undecided[0].Site()), Source: f.Path, Claim: "cut",
			})
		}
		if len(f.Unparsed) > 0 && p.checker.twoLevel && p.Code.Included(f.Path) {
			p.report(Finding{
				Message:  fmt.Sprintf("a part of %s does not parse, so the symbols there were not checked for records", f.Path),
				Help:     "if the code is valid, its syntax is newer than needlint's grammar or hidden by a macro",
				Location: siteAt(code.Site{File: f, Span: f.Unparsed[0]}), Source: f.Path, Claim: "unparsed",
			})
		}
	},
})

// reportUnreadable says that a source file was left out. The records that cite it say so themselves.
func reportUnreadable(p *pass, path string, err error) {
	if !isMissing(err) && p.Code.Included(path) && len(p.checker.Citing(path)) == 0 {
		p.unverifiable(Finding{
			Message: fmt.Sprintf("a source file was not checked: %v", err), Help: "make the file readable, or list it under `code.exclude`",
			Location: Location{Path: path, Line: 1, Column: 1}, Source: path, Claim: "unreadable",
		})
	}
}

func problemFinding(problem need.Problem) Finding {
	location := at(problem.Pos, "")
	location.Length = problem.Length
	return Finding{Message: problem.Message, Help: problem.Help, Location: location, Need: problem.Need, Claim: problem.Cause}
}
