package checks

import (
	"fmt"
	"slices"

	"needlint/catalog"
	"needlint/internal/support/suggest"
	"needlint/need"
)

var _ = register(Rule{
	ID:       "invalid-status",
	Severity: Error,
	Summary:  "a record's status is outside its lifecycle",
	Reason: `A status outside the project's statuses or the type's lifecycle drops the record from every
report that filters by status.

Some projects keep review states in workflows.yaml and mean something else by a status.
Where the project's own statuses share no state with the workflow, or fewer than one in ten
of ten or more records use one, there is a single note instead.`,
	Failing: `-- .pharaoh/project/artefact-catalog.yaml --
req:
  lifecycle: [draft, approved]
-- docs/index.rst --
.. req:: Quota
   :id: REQ_QUOTA
   :status: aproved
`,
	Passing: `-- .pharaoh/project/artefact-catalog.yaml --
req:
  lifecycle: [draft, approved]
-- docs/index.rst --
.. req:: Quota
   :id: REQ_QUOTA
   :status: approved
`,
	sways: func(p *pass, n *need.Need, reworded bool) bool {
		return !reworded && p.Catalog.Lifecycle(n.Type).Workflow
	},
	record: checkStatus,
})

func checkStatus(p *pass, n *need.Need) {
	if !recordHasFixedStatus(n) {
		return
	}
	lifecycle, declared := p.Catalog.Lifecycle(n.Type), n.Project.Statuses
	if n.Project.Suppresses("sn_schema_violation.field_fail") {
		declared = nil
	}
	if recordIsReviewLifecycle(p, n.Project, lifecycle) {
		p.unverifiable(Finding{
			Message: fmt.Sprintf("the records use other statuses than %s, so those are taken for review states and not checked",
				recordChoices(lifecycle.States)),
			Help:     "to have statuses checked, list those that the records use as the lifecycle, or in `needs_statuses`",
			Location: at(lifecycle.WorkflowPos, ""),
			Claim:    "review lifecycle",
		})
		lifecycle = catalog.Lifecycle{}
	}
	f := Finding{Location: recordValueAt(n, "status"), Need: n.ID, Claim: n.Status}
	valid := declared
	switch {
	case len(lifecycle.States) > 0 && !slices.Contains(lifecycle.States, n.Status):
		f.Message = fmt.Sprintf("%s has the status `%s`, which is not in the lifecycle of type `%s`", n.ID, n.Status, n.Type)
		f.Related, valid = recordPolicyAt(lifecycle.Pos, "the lifecycle"), lifecycle.States
	case len(declared) > 0 && !slices.Contains(declared, n.Status):
		f.Message = fmt.Sprintf("%s has the status `%s`, which the project does not declare", n.ID, n.Status)
	default:
		return
	}
	f.Help = "use " + recordChoices(valid)
	if near := suggest.Nearest(n.Status, valid); near != "" {
		f.Help = fmt.Sprintf("did you mean `%s`? The choice is %s", near, recordChoices(valid))
	}
	p.report(f)
}

func recordHasFixedStatus(n *need.Need) bool {
	written := n.Field("status")
	return n.Status != "" && (written == nil || !written.Dynamic)
}

type recordWorkflowKey string

// recordIsReviewLifecycle reports whether a lifecycle is about something other than :status:.
func recordIsReviewLifecycle(p *pass, project *need.Project, lifecycle catalog.Lifecycle) bool {
	if !lifecycle.Workflow {
		return false
	}
	if len(project.Statuses) > 0 {
		return !slices.ContainsFunc(lifecycle.States, func(state string) bool { return slices.Contains(project.Statuses, state) })
	}
	return shared(p, recordWorkflowKey(project.Dir), func() (habit recordHabit) {
		for _, n := range recordsOf(p, project) {
			if own := p.Catalog.Lifecycle(n.Type); own.Workflow && !n.External && recordHasFixedStatus(n) {
				habit.count(slices.Contains(own.States, n.Status))
			}
		}
		return habit
	}).rare()
}
