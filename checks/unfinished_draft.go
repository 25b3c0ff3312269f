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
	Summary:  "a module record that scaffold drafted has no prose yet",
	Reason: `A draft has every option that a tool can fill in, so it would pass for a finished record. It is
known by the comment that "needlint scaffold" puts above it. A symbol record without prose is
reported by ungrounded-prose.`,
	Failing: fmt.Sprintf(draftExample, ""),
	Passing: fmt.Sprintf(draftExample, "\n   Keeps what it is given.\n"),
	record: func(p *pass, n *need.Need) {
		if len(n.Prose) > 0 || p.Catalog.Level(n) != catalog.ModuleLevel ||
			!slices.ContainsFunc(n.Comments, func(l need.Line) bool { return strings.HasPrefix(strings.TrimSpace(l.Text), "Draft by needlint.") }) {
			return
		}
		p.report(Finding{
			Message: n.ID + " is still a draft: it has no prose", Help: "say in its body what the file is for, and delete the comment above it",
			Location: at(n.Pos, ""), Need: n.ID,
		})
	},
})
