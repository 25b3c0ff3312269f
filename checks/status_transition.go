package checks

import (
	"fmt"
	"slices"
	"strings"

	"needlint/catalog"
	"needlint/need"
)

var _ = register(Rule{
	ID:       "status-transition",
	Severity: Warning,
	Summary:  "a change takes a status where the workflow does not lead",
	Reason: `A record that goes from draft to approved has passed its review by. Where the catalog or
workflows.yaml gives transitions, a staged change must take exactly one. A range of commits or a
merge may hold several steps, so there any chain of transitions will do.`,
	Failing: transitionExample("draft"),
	Passing: transitionExample("approved"),
	record:  checkTransition,
})

func transitionExample(status string) string {
	const record = ".. req:: Quota\n   :id: REQ_QUOTA\n   :status: "
	return `-- .pharaoh/project/workflows.yaml --
transitions:
  - {from: draft, to: reviewed}
  - {from: reviewed, to: approved}
-- before/docs/index.rst --
` + record + "reviewed\n-- docs/index.rst --\n" + record + status + "\n"
}

func checkTransition(p *pass, n *need.Need) {
	old := recordBefore(p, n.Project, n.ID)
	if old == nil || old.Status == n.Status || !recordHasFixedStatus(old) || !recordHasFixedStatus(n) ||
		len(p.Graph.WithID(n.ID)) > 1 && slices.ContainsFunc(p.Before.Graph.WithID(n.ID), func(m *need.Need) bool { return m.Status == n.Status }) {
		return
	}
	flow := p.Catalog.Transitions(n.Type)
	inFlow := func(status string) bool {
		return slices.ContainsFunc(flow, func(t catalog.Transition) bool { return t.From == status || t.To == status })
	}
	// A status outside of the workflow is invalid-status's to judge, and a change may be mending one.
	if !inFlow(old.Status) || !inFlow(n.Status) || recordIsReviewLifecycle(p, n.Project, p.Catalog.Lifecycle(n.Type)) {
		return
	}
	way := statusWay(flow, old.Status, n.Status)
	if len(way) == 2 || way != nil && !p.OneStep {
		return
	}
	f := Finding{
		Message:  fmt.Sprintf("%s goes from `%s` to `%s`, ", n.ID, old.Status, n.Status),
		Location: recordValueAt(n, "status"), Related: recordPolicyAt(flow[0].Pos, "the transitions"), Need: n.ID, Claim: old.Status + " " + n.Status,
	}
	switch {
	case way != nil:
		f.Message += "which skips `" + strings.Join(way[1:len(way)-1], "` and `") + "`"
	case statusWay(flow, n.Status, old.Status) != nil:
		f.Message += "which reverses the workflow"
	default:
		f.Message += "where no transition leads"
	}
	if f.Help = fmt.Sprintf("keep `%s`, or add the transition to the workflow", old.Status); nextStatuses(flow, old.Status) != nil {
		f.Help = fmt.Sprintf("after `%s` comes %s", old.Status, recordChoices(nextStatuses(flow, old.Status)))
	}
	p.report(f)
}

// nextStatuses takes a transition from "*" or "any" for one from every status.
func nextStatuses(flow []catalog.Transition, status string) (next []string) {
	for _, t := range flow {
		if (t.From == status || t.From == "*" || t.From == "any") && !slices.Contains(next, t.To) {
			next = append(next, t.To)
		}
	}
	return next
}

// statusWay returns the statuses on a shortest chain of transitions, its ends included, or nil.
func statusWay(flow []catalog.Transition, from, to string) []string {
	ways := map[string][]string{from: {from}}
	for queue := []string{from}; len(queue) > 0; queue = queue[1:] {
		for _, next := range nextStatuses(flow, queue[0]) {
			if ways[next] == nil {
				ways[next], queue = append(slices.Clip(ways[queue[0]]), next), append(queue, next)
			}
		}
	}
	return ways[to]
}
