package checks

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"needlint/need"
)

var _ = register(Rule{
	ID:       "duplicate-id",
	Severity: Error,
	Summary:  "two records have one id",
	Reason: `sphinx-needs keeps the first record of an id and drops the others, so links lead to whichever
it reads first. Records in different documentation projects, or in variants that exclude
each other, may share an id.`,
	Failing: `-- docs/index.rst --
.. req:: Quota
   :id: REQ_QUOTA

.. req:: Retry
   :id: REQ_QUOTA
`,
	Passing: `-- docs/index.rst --
.. req:: Quota
   :id: REQ_QUOTA

.. req:: Retry
   :id: REQ_RETRY
`,
	record:  checkDuplicateID,
	problem: reportMistake,
})

// recordRepeat is a record whose id an earlier one has.
type recordRepeat struct {
	first *need.Need
	// ordinal counts the repeats of the id, so that a third record is a new finding.
	ordinal int
}

type recordRepeatsKey struct{ project, id string }

func checkDuplicateID(p *pass, n *need.Need) {
	same := p.Graph.WithID(n.ID)
	if len(same) < 2 || n.Project.Suppresses("needs.create_need") {
		return
	}
	repeat, found := shared(p, recordRepeatsKey{n.Project.Dir, n.ID}, func() map[*need.Need]recordRepeat {
		return recordRepeats(same, n.Project)
	})[n]
	if !found {
		return
	}
	f := Finding{
		Message:  fmt.Sprintf("the id `%s` is used twice", n.ID),
		Help:     "give one of the records another id",
		Location: recordValueAt(n, "id"),
		Related:  []Related{{recordValueAt(repeat.first, "id"), fmt.Sprintf("the other `%s`", n.ID)}},
		Need:     n.ID,
		Claim:    n.Project.Dir + " " + strconv.Itoa(repeat.ordinal),
	}
	if repeat.first.Pos == n.Pos {
		f.Message, f.Help, f.Related = f.Message+", since this text is included twice", "include it only once", nil
		if isOwnPage := func(m *need.Need) bool { return strings.Contains(m.Pos.Path, m.Doc+".") }; n.Doc != repeat.first.Doc && (isOwnPage(n) || isOwnPage(repeat.first)) {
			f.Message = fmt.Sprintf("the id `%s` is used twice, since this file is both a document and included", n.ID)
			f.Help = "list the file in `exclude_patterns`, or give it an ending such as `.inc`"
		}
	}
	p.report(f)
}

func recordRepeats(same []*need.Need, project *need.Project) map[*need.Need]recordRepeat {
	// An imported record is not linted, so the project's own one is the repeat
	// wherever it stands. Any other needs.json may be a build of this very project.
	var earlier []*need.Need
	for _, n := range same {
		if n.Imported && n.Project.Dir == project.Dir && len(earlier) < recordMaxVariants {
			earlier = append(earlier, n)
		}
	}
	repeats := map[*need.Need]recordRepeat{}
	for _, n := range same {
		if n.External || n.Project.Dir != project.Dir {
			continue
		}
		if i := slices.IndexFunc(earlier, n.Coexists); i >= 0 {
			repeats[n] = recordRepeat{earlier[i], len(repeats)}
		}
		if len(earlier) < recordMaxVariants {
			earlier = append(earlier, n)
		}
	}
	return repeats
}
