package checks

import (
	"fmt"
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"

	"needlint/internal/support/suggest"
	"needlint/need"
)

var _ = register(Rule{
	ID:       "dead-link",
	Severity: Error,
	Summary:  "a link or a `need` role names no record, or no part of one",
	Reason: `A link to nothing looks like a trace and is none. Link types with allow_dead_links are let
through. So is a target that a build might get from a source that needlint cannot read;
an unverifiable note names that source.

A diff knows more. It reports each link and role to a record that the change removed, whatever
else may supply records, and also in an option that was a link only by its values. It warns of a
new target that is a slip away from one of the project's own ids.`,
	Failing: `-- docs/index.rst --
.. req:: Quota
   :id: REQ_QUOTA

.. spec:: Count the bytes
   :id: SPEC_COUNT
   :links: REQ_QOUTA
`,
	Passing: `-- docs/index.rst --
.. req:: Quota
   :id: REQ_QUOTA

.. spec:: Count the bytes
   :id: SPEC_COUNT
   :links: REQ_QUOTA
`,
	record: func(p *pass, n *need.Need) {
		for _, link := range withFormerLinks(p, n) {
			if why := judgeTarget(p, n.Project, link); why.severity != Off && !slices.Contains(n.Project.DeadLinksAllowed, link.Type) {
				f := Finding{Location: recordAt(n, link.Pos, link.Target()), Need: n.ID, Claim: link.Type + " " + link.Target()}
				reportDeadLink(p, n.Project, link, why, f, func(target string) string {
					return fmt.Sprintf("%s links to `%s` in `%s`", n.ID, target, link.Type)
				})
			}
		}
	},
	problem: checkRole,
})

func checkRole(p *pass, problem need.Problem) {
	role := problem.Reference
	if role.ID == "" {
		return
	}
	project := &need.Project{Dir: problem.Project, Open: true}
	if at := slices.IndexFunc(p.Graph.Projects(), func(other *need.Project) bool { return other.Dir == problem.Project }); at >= 0 {
		project = p.Graph.Projects()[at]
	}
	// The sister roles stop the build, whatever is suppressed.
	if why := judgeTarget(p, project, role); why.severity != Off && (role.Type != "need" || !project.Suppresses("needs.link_ref")) {
		reportDeadLink(p, project, role, why, problemFinding(problem), func(target string) string {
			if role.Type == "needextend" {
				return fmt.Sprintf("needextend names `%s`", target)
			}
			return fmt.Sprintf("the role `%s` names `%s`", role.Type, target)
		})
	}
}

type formerLinksKey string

// withFormerLinks returns n's links, and the ids of deleted records in those of
// its options that were links before the change. An undeclared option is a link
// only while its values resolve, so deleting its target would otherwise hide it.
func withFormerLinks(p *pass, n *need.Need) []need.Link {
	if p.Before == nil || p.Before.Graph == p.Graph {
		return n.Links
	}
	former := shared(p, formerLinksKey(n.Project.Dir), func() (names []string) {
		for _, old := range p.Before.Graph.Projects() {
			if old.Dir == n.Project.Dir {
				names = slices.DeleteFunc(slices.Clone(old.LinkTypes), func(name string) bool { return slices.Contains(n.Project.LinkTypes, name) })
			}
		}
		return names
	})
	links := slices.Clip(n.Links)
	for _, f := range n.Fields {
		if !slices.Contains(former, f.Name) {
			continue
		}
		// Only the place of the first line is known, so words on later ones point at its start.
		rest, _, _ := strings.Cut(f.Text, "\n")
		column := f.ValuePos.Column
		for word := range strings.FieldsFuncSeq(f.Text, func(c rune) bool { return strings.ContainsRune(",;|[", c) || unicode.IsSpace(c) }) {
			link := need.Link{Type: f.Name, Pos: f.ValuePos}
			gap, after, found := strings.Cut(rest, word)
			if rest = after; found && column > 0 {
				link.Pos.Column = column + utf8.RuneCountInString(gap)
				column = link.Pos.Column + utf8.RuneCountInString(word)
			}
			if link.ID, link.Part, _ = strings.Cut(word, "."); p.Before.Graph.Find(n.Project, link.ID) != nil {
				links = append(links, link)
			}
		}
	}
	return links
}

// reportDeadLink words a finding. naming says who names a target, and how.
func reportDeadLink(p *pass, project *need.Project, link need.Link, why deadness, f Finding, naming func(target string) string) {
	f.Severity, f.Message, f.Help = why.severity, naming(link.ID)+", but no record has that id", "correct the id, write that record, or remove the link"
	pointAt := func(other *need.Need, message string) {
		f.Related = []Related{{recordValueAt(other, "id"), message}}
	}
	owner, foreign := p.Graph.Find(project, link.ID), p.Graph.WithID(link.ID)
	_, leftOut := slices.BinarySearch(project.LeftOut, link.ID)
	switch dotted := p.Graph.Find(project, link.Target()); {
	case owner != nil && why.removed != nil:
		f.Message = fmt.Sprintf("%s, which this change removes; only the older `%s` still has it", naming(link.ID), owner.Pos.Path)
	case owner != nil:
		f.Message = fmt.Sprintf("%s, but %s has no part `%s`", naming(link.Target()), owner.ID, link.Part)
		f.Help = fmt.Sprintf("link to `%s` as a whole, or add the part to it", owner.ID)
		if near := suggest.Nearest(link.Part, owner.Parts); near != "" {
			f.Help = fmt.Sprintf("did you mean `%s.%s`?", owner.ID, near)
		} else if len(owner.Parts) > 0 {
			f.Help = "name one of its parts: " + recordChoices(owner.Parts)
		}
		pointAt(owner, owner.ID+" is here")
	case dotted != nil:
		f.Message = fmt.Sprintf("%s, which sphinx-needs reads as the part `%s` of `%s`", naming(link.Target()), link.Part, link.ID)
		f.Help = "give that record an id without a dot"
		pointAt(dotted, "no link can reach this id")
	case leftOut:
		f.Message = fmt.Sprintf("%s, which is not in the variant `%s`", naming(link.ID), strings.Join(project.Variant, "`, `"))
		f.Help = "give both records the same variants, or remove the link"
	case len(foreign) > 0:
		f.Message = fmt.Sprintf("%s, but only the project in `%s` has that id", naming(link.ID), foreign[0].Project.Dir)
		f.Help = "bring that project's records in with `needs_external_needs` or `needimport`; if the build mounts its folder, list that under `mounts` in .needlint.yaml"
		pointAt(foreign[0], link.ID+" is here")
	default:
		if why.near != "" {
			f.Message = fmt.Sprintf("%s, which no record here has, and which is nearly `%s`", naming(link.ID), why.near)
		} else if why.removed != nil && project.MayDefine(link.Target()) {
			f.Message = naming(link.ID) + ", which this change removes"
		}
		if near := recordNearestID(p, project, link.ID); near != "" && near != f.Need {
			f.Help = fmt.Sprintf("did you mean `%s`?", near)
			pointAt(p.Graph.Find(project, near), "the nearest id is `"+near+"`")
		}
	}
	p.report(f)
}
