package checks

import (
	"fmt"
	"slices"

	"needlint/catalog"
	"needlint/need"
)

var _ = register(Rule{
	ID:       "link-target-type",
	Severity: Error,
	Summary:  "a link leads to the wrong type, or none leads to the type that a chain demands",
	Reason: `The chain "spec -> req" in pharaoh.toml demands that each spec links to some req, through
any link option. A chain rests while its target type has no records.

Chains are also written from parent to child, as "req -> spec", in projects whose links run
from child to parent. Where more records are linked that way round, either direction meets
the chain.

A link type with target_types in the Sphinx project's settings may lead only to those types,
and to the types that inherit from them.`,
	Failing: `-- pharaoh.toml --
[pharaoh.traceability]
required_links = ["spec -> req"]
-- docs/index.rst --
.. req:: Quota
   :id: REQ_QUOTA

.. test:: A full bucket
   :id: TEST_FULL

.. spec:: Count the bytes
   :id: SPEC_COUNT
   :links: TEST_FULL
`,
	Passing: `-- pharaoh.toml --
[pharaoh.traceability]
required_links = ["spec -> req"]
-- docs/index.rst --
.. req:: Quota
   :id: REQ_QUOTA

.. spec:: Count the bytes
   :id: SPEC_COUNT
   :links: REQ_QUOTA
`,
	sways: func(p *pass, _ *need.Need, reworded bool) bool { return !reworded && len(p.Catalog.Chains) > 0 },
	record: func(p *pass, n *need.Need) {
		astray := checkTargetTypes(p, n)
		for _, chain := range p.Catalog.Chains {
			if chain.From == n.Type && !astray && !recordLinksTo(p, n, chain.To) {
				checkChain(p, n, chain)
			}
		}
	},
})

// checkTargetTypes reports each link that its target_types refuse, and returns whether there is one.
func checkTargetTypes(p *pass, n *need.Need) (astray bool) {
	byLink, own := n.Project.TargetTypes[n.Type]
	if !own {
		byLink = n.Project.TargetTypes[""]
	}
	for _, link := range n.Links {
		allowed := byLink[link.Type]
		if allowed == nil {
			continue
		}
		targets := recordTargets(p, n, link)
		if len(targets) == 0 || slices.ContainsFunc(targets, func(target *need.Need) bool { return slices.Contains(allowed, target.Type) }) {
			continue
		}
		astray = true
		p.report(Finding{
			Message: fmt.Sprintf("%s links to `%s` in `%s`, but its type `%s` is not among that link's `target_types`",
				n.ID, link.Target(), link.Type, targets[0].Type),
			Help:     "link to a record of type " + recordChoices(allowed) + ", or use another link type",
			Location: recordAt(n, link.Pos, link.Target()),
			Related:  []Related{{at(targets[0].Pos, ""), fmt.Sprintf("%s is of type `%s`", link.ID, targets[0].Type)}},
			Need:     n.ID,
			Claim:    link.Type + " " + link.Target(),
		})
	}
	return astray
}

func checkChain(p *pass, n *need.Need, chain catalog.Chain) {
	written := chain.From + " -> " + chain.To
	use := recordChainUseIn(p, n.Project, chain)
	if !use.active {
		if types := n.Project.Types; len(types) > 0 && !slices.Contains(types, chain.To) {
			p.unverifiable(Finding{
				Message: fmt.Sprintf("the chain `%s` is not checked, since `%s` is no need type", written, chain.To),
				Help:    "name " + recordChoices(types), Location: at(chain.Pos, written), Claim: written,
			})
		}
		return
	}
	if use.backwards && (n.Project.Open || recordLinkedFrom(p, n, chain.To)) || recordLinksInDoubt(p, n) {
		return
	}
	f := Finding{
		Message:  fmt.Sprintf("%s links to no record of type `%s`, as the chain `%s` demands", n.ID, chain.To, written),
		Help:     fmt.Sprintf("add a link to a record of type `%s`", chain.To),
		Location: at(n.Pos, ""),
		Related:  recordPolicyAt(chain.Pos, "the chain"),
		Need:     n.ID,
		Claim:    written,
	}
	if use.backwards {
		f.Message = fmt.Sprintf("no record of type `%s` is linked with %s, as the chain `%s` demands", chain.To, n.ID, written)
		f.Help = fmt.Sprintf("link a record of type `%s` to %s", chain.To, n.ID)
	} else if len(n.Links) > 0 {
		link := n.Links[0]
		target := recordTargets(p, n, link)[0]
		f.Location = recordAt(n, link.Pos, link.Target())
		f.Related = append(f.Related, Related{at(target.Pos, ""), fmt.Sprintf("%s is of type `%s`", target.ID, target.Type)})
	}
	p.report(f)
}

func recordLinksTo(p *pass, n *need.Need, needType string) bool {
	leadsThere := func(link need.Link) bool {
		return slices.ContainsFunc(recordTargets(p, n, link), func(target *need.Need) bool { return target.Type == needType })
	}
	return slices.ContainsFunc(n.Links, leadsThere) || n.Parent != "" && leadsThere(need.Link{ID: n.Parent})
}

func recordLinkedFrom(p *pass, n *need.Need, needType string) bool {
	return slices.ContainsFunc(p.Graph.Backlinks(n), func(b need.Backlink) bool { return b.From.Type == needType }) ||
		slices.ContainsFunc(p.Graph.Children(n), func(child *need.Need) bool { return child.Type == needType })
}

// recordLinksInDoubt reports whether the link that a chain demands may be one
// that is dead, dynamic, a computed default or reported as missing already.
func recordLinksInDoubt(p *pass, n *need.Need) bool {
	isLink := func(name string) bool { return slices.Contains(n.Project.LinkTypes, name) }
	missing := func(name string) bool { return !recordHas(p, n, name) }
	demands := p.Catalog.Types[n.Type]
	return n.Project.OpenDefaults && len(n.Links) == 0 ||
		slices.ContainsFunc(n.Links, func(link need.Link) bool { return len(recordTargets(p, n, link)) == 0 }) ||
		slices.ContainsFunc(n.Fields, func(f need.Field) bool { return f.Dynamic && isLink(f.Name) }) ||
		p.severity(requiredLinkRule) >= p.severity(p.rule) && slices.ContainsFunc(demands.RequiredLinks, missing) ||
		p.severity(requiredFieldRule) >= p.severity(p.rule) &&
			slices.ContainsFunc(demands.RequiredFields, func(name string) bool { return isLink(name) && missing(name) })
}

// recordChainUse is how a project stands to a chain.
type recordChainUse struct{ active, backwards bool }

type recordChainKey struct{ project, from, to string }

func recordChainUseIn(p *pass, project *need.Project, chain catalog.Chain) recordChainUse {
	return shared(p, recordChainKey{project.Dir, chain.From, chain.To}, func() (use recordChainUse) {
		lead := 0
		for _, n := range recordsOf(p, project) {
			use.active = use.active || n.Type == chain.To
			if n.Type == chain.From && recordLinksTo(p, n, chain.To) {
				lead++
			}
			if n.Type == chain.To && recordLinksTo(p, n, chain.From) {
				lead--
			}
		}
		use.backwards = lead < 0
		return use
	})
}
