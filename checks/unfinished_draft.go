package checks

import (
	"fmt"
	"slices"
	"strings"

	"needlint/catalog"
	"needlint/need"
)

const draftExample = `-- docs/index.rst --
.. Draft by needlint. Say what this file is for.
.. task:: store.py
   :id: TASK_STORE
   :source_doc: store.py
%s-- store.py --
def put(): ...
`

var _ = register(Rule{
	ID:       "unfinished-draft",
	Severity: Warning,
	Summary:  "a record that scaffold drafted has no prose yet, or prose that nobody has read",
	Reason: `A draft has every option that a tool can fill in, so it would pass for a finished record. It is
known by the comment that "needlint scaffold" puts above it. A symbol record without prose is
reported by ungrounded-prose. The sentences of "scaffold --prose" say what the code does, bugs included,
and not what it should do, so such a record is a draft until a person deletes its comment.`,
	Failing: fmt.Sprintf(draftExample, ""),
	Passing: fmt.Sprintf(draftExample, "\n   Keeps what it is given.\n"),
	record: func(p *pass, n *need.Need) {
		i := slices.IndexFunc(n.Comments, func(l need.Line) bool { return strings.HasPrefix(strings.TrimSpace(l.Text), "Draft by needlint.") })
		switch {
		case i < 0:
		case strings.Contains(n.Comments[i].Text, "Draft by needlint. The sentences"):
			p.report(Finding{
				Message: n.ID + " is still a draft: its sentences were written from the code", Help: "check that they say what the code should do, and delete the comment above the record",
				Location: at(n.Pos, ""), Need: n.ID,
			})
		case len(n.Prose) == 0 && p.Catalog.Level(n) == catalog.ModuleLevel:
			p.report(Finding{
				Message: n.ID + " is still a draft: it has no prose", Help: "say in its body what the file is for, and delete the comment above it",
				Location: at(n.Pos, ""), Need: n.ID,
			})
		}
	},
})
