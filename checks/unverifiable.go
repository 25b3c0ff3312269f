package checks

import "needlint/need"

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
		if !problem.Malformed {
			p.report(problemFinding(problem))
		}
	},
})

func problemFinding(problem need.Problem) Finding {
	location := at(problem.Pos, "")
	location.Length = problem.Length
	return Finding{Message: problem.Message, Help: problem.Help, Location: location, Need: problem.Need, Claim: problem.Cause}
}
