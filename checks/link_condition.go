package checks

import (
	"cmp"
	"fmt"

	"needlint/need"
)

var _ = register(Rule{
	ID:       "link-condition",
	Severity: Error,
	Summary:  "the condition of a link is false for its target",
	Reason: `A link written as ID[condition] holds only while its target passes that filter, such as a
version that was reviewed. When the target changes, the link must be looked at again. A
condition that is no valid filter is reported too.`,
	Failing: `-- docs/index.rst --
.. req:: Quota
   :id: REQ_QUOTA
   :status: draft

.. spec:: Count the bytes
   :id: SPEC_COUNT
   :links: REQ_QUOTA[status == "approved"]
`,
	Passing: `-- docs/index.rst --
.. req:: Quota
   :id: REQ_QUOTA
   :status: approved

.. spec:: Count the bytes
   :id: SPEC_COUNT
   :links: REQ_QUOTA[status == "approved"]
`,
	record: func(p *pass, n *need.Need) {
		for _, link := range n.Links {
			if link.Condition != "" {
				checkLinkCondition(p, n, link)
			}
		}
	},
})

func checkLinkCondition(p *pass, n *need.Need, link need.Link) {
	targets := recordTargets(p, n, link)
	if len(targets) == 0 {
		return
	}
	// Where variants share the id, the link may be meant for any of them.
	var doubt, wrong error
	for _, target := range targets {
		switch passes, err := recordPasses(p, link.Condition, target); {
		case passes:
			return
		case recordUnknowable(err):
			doubt = err
		default:
			wrong = cmp.Or(wrong, err)
		}
	}
	condition := recordOneLine(link.Condition)
	facts, where := recordEvidence(p, link.Condition, targets[0])
	f := Finding{
		Message:  fmt.Sprintf("%s links to `%s` on the condition `%s`, which is false%s", n.ID, link.Target(), condition, facts),
		Help:     fmt.Sprintf("check that %s still fits %s, then update the condition", n.ID, link.ID),
		Location: recordAt(n, link.Pos, link.Target()+"["+link.Condition+"]"),
		Related:  []Related{{where, "the target, " + link.ID}},
		Need:     n.ID,
		Claim:    link.Type + " " + link.Target() + " " + condition,
	}
	switch {
	case doubt != nil:
		f.Message = fmt.Sprintf("the condition `%s` on the link from %s to `%s` cannot be checked: %v", condition, n.ID, link.Target(), doubt)
		f.Help = "a Sphinx build checks it; needlint can if it reads only declared fields with written values"
		p.unverifiable(f)
		return
	case wrong == nil && n.Project.Suppresses("needs.link_condition_failed"), wrong != nil && n.Project.Suppresses("needs.link_condition_invalid"):
		return
	case wrong != nil:
		f.Message = fmt.Sprintf("the condition `%s` on the link from %s to `%s` is not valid: %v", condition, n.ID, link.Target(), wrong)
		f.Help = "write a filter on the target's fields, such as `status == \"approved\"`"
	}
	p.report(f)
}
