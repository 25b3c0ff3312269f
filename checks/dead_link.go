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
	Summary:  "a link names no record, or no part of one",
	Reason: `A link to nothing looks like a trace and is none. Link types with allow_dead_links are let
through. So is a target that a build might get from a source that needlint cannot read;
an unverifiable note names that source.

Where no link types are declared, a diff also reports an option that named a record before
the change and names a deleted one after it.`,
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
			if len(recordTargets(p, n, link)) == 0 &&
				!slices.Contains(n.Project.DeadLinksAllowed, link.Type) && !n.Project.MayDefine(link.Target()) {
				reportDeadLink(p, n, link)
			}
		}
	},
})

type formerLinksKey string

// withFormerLinks returns n's links, and the ids of deleted records in those of
// its options that were links before the change. An undeclared option is a link
// only while its values resolve, so deleting its target would otherwise hide it.
func withFormerLinks(p *pass, n *need.Need) []need.Link {
	if p.Before == nil || p.Before.Graph == p.Graph || len(n.Project.Options) > 0 {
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

func reportDeadLink(p *pass, n *need.Need, link need.Link) {
	f := Finding{
		Message:  fmt.Sprintf("%s links to `%s` in `%s`, but no record has that id", n.ID, link.ID, link.Type),
		Help:     "correct the id, write that record, or remove the link",
		Location: recordAt(n, link.Pos, link.Target()),
		Need:     n.ID,
		Claim:    link.Type + " " + link.Target(),
	}
	pointAt := func(other *need.Need, message string) {
		f.Related = []Related{{recordValueAt(other, "id"), message}}
	}
	if owner := p.Graph.Find(n.Project, link.ID); owner != nil {
		f.Message = fmt.Sprintf("%s links to `%s` in `%s`, but %s has no part `%s`", n.ID, link.Target(), link.Type, owner.ID, link.Part)
		f.Help = fmt.Sprintf("link to `%s` as a whole, or add the part to it", owner.ID)
		if near := suggest.Nearest(link.Part, owner.Parts); near != "" {
			f.Help = fmt.Sprintf("did you mean `%s.%s`?", owner.ID, near)
		} else if len(owner.Parts) > 0 {
			f.Help = "name one of its parts: " + recordChoices(owner.Parts)
		}
		pointAt(owner, owner.ID+" is here")
	} else if dotted := p.Graph.Find(n.Project, link.Target()); dotted != nil {
		f.Message = fmt.Sprintf("%s links to `%s` in `%s`, which sphinx-needs reads as the part `%s` of `%s`",
			n.ID, link.Target(), link.Type, link.Part, link.ID)
		f.Help = "give that record an id without a dot"
		pointAt(dotted, "no link can reach this id")
	} else if _, leftOut := slices.BinarySearch(n.Project.LeftOut, link.ID); leftOut {
		f.Message = fmt.Sprintf("%s links to `%s` in `%s`, which is not in the variant `%s`", n.ID, link.ID, link.Type, strings.Join(n.Project.Variant, "`, `"))
		f.Help = "give both records the same variants, or remove the link"
	} else if foreign := p.Graph.WithID(link.ID); len(foreign) > 0 {
		f.Message = fmt.Sprintf("%s links to `%s` in `%s`, but only the project in `%s` has that id", n.ID, link.ID, link.Type, foreign[0].Project.Dir)
		f.Help = "bring that project's records in with `needs_external_needs` or `needimport`"
		pointAt(foreign[0], link.ID+" is here")
	} else if near := recordNearestID(p, n.Project, link.ID); near != "" && near != n.ID {
		f.Help = fmt.Sprintf("did you mean `%s`?", near)
		pointAt(p.Graph.Find(n.Project, near), "the nearest id is `"+near+"`")
	}
	p.report(f)
}
