package checks

import (
	"fmt"
	"slices"
	"strings"

	"needlint/catalog"
	"needlint/need"
)

var _ = register(Rule{
	ID:       "suspect-link",
	Severity: Warning,
	Summary:  "a record's wording changed, and the records, code or tests that answer to it did not",
	Reason: `A record answers to the parent that the catalog or a link chain makes it name. When that parent's
title or body changes, someone must read the child again. The same holds for the functions and tests that name a record.
Wrapping lines anew is no change. A diff run compares with the base, and any run compares with the last
"needlint accept" of the record.`,
	Failing: reviewedExample(strings.Replace(twoLevelExample(putRecord, putSource), "The store", "The encrypted store", 1)),
	Passing: reviewedExample(twoLevelExample(putRecord, putSource)),
	record: func(p *pass, n *need.Need) {
		if len(p.Reviews[n.ID]) == 0 && (p.Before == nil || p.Before.Graph == p.Graph) {
			return
		}
		for _, link := range requiredParents(p.Input, n) {
			checkParent(p, n, link)
		}
		checkNamers(p, n)
	},
})

// checkNamers lists the code and the tests that name a reworded record, and were not edited with it.
func checkNamers(p *pass, n *need.Need) {
	reviewed, _ := reviewOf(p.Input, n)
	wording, since := reviewed.Parents[n.ID], " since its review"
	if p.Before != nil {
		old := p.Before.Graph.Find(n.Project, n.ID)
		if old != nil && (old.Title != n.Title || old.Content != n.Content) && wordingDigest(old) != wordingDigest(n) && !onlyRenamed(old, n) && wording != wordingDigest(n) {
			wording, since = wordingDigest(old), ""
		}
	}
	if wording == "" || wording == wordingDigest(n) || !isNameable(p.Input, n) {
		return
	}
	f := Finding{Location: recordValueAt(n, "id"), Need: n.ID, Claim: n.ID + " " + wordingDigest(n)}
	var names []string
	for _, namer := range p.checker.namers(n) {
		if since == "" && p.checker.isEdited(namer) {
			continue
		}
		kind := map[bool]string{false: "`%s` names it", true: "the test `%s` names it"}[namer.isTest]
		names, f.Related = append(names, namer.label), append(f.Related, Related{siteAt(namer.Site), fmt.Sprintf(kind, namer.label)})
	}
	if len(names) == 0 {
		return
	}
	const most = 5
	list := "`" + strings.Join(names[:min(len(names), most)], "`, `") + "`"
	if len(names) > most {
		list += fmt.Sprintf(" and %d more", len(names)-most)
	}
	f.Message = fmt.Sprintf("%s was reworded%s; what names it may no longer meet it: %s", n.ID, since, list)
	f.Help = fmt.Sprintf("bring the code and the tests up to date, or, if they still meet it, run `needlint accept %s`", n.ID)
	p.report(f)
}

// requiredParents returns the links that the policy demands of a record and that resolve.
func requiredParents(in *Input, n *need.Need) (links []need.Link) {
	demands := in.Catalog.Types[n.Type]
	for _, link := range n.Links {
		parent := in.Graph.Find(n.Project, link.ID)
		if parent != nil && (slices.Contains(demands.RequiredLinks, link.Type) || slices.Contains(demands.RequiredFields, link.Type) ||
			slices.ContainsFunc(in.Catalog.Chains, func(c catalog.Chain) bool { return c.From == n.Type && c.To == parent.Type })) {
			links = append(links, link)
		}
	}
	return links
}

func checkParent(p *pass, n *need.Need, link need.Link) {
	parent := p.Graph.Find(n.Project, link.ID)
	if !slices.ContainsFunc(p.Graph.WithID(link.ID), func(other *need.Need) bool {
		return other != parent && other.Project == n.Project && other.Coexists(parent)
	}) {
		compareParent(p, n, link, parent)
	}
}

// compareParent is not for an id that is used twice, of which nobody knows which is meant.
func compareParent(p *pass, n *need.Need, link need.Link, parent *need.Need) {
	what := ""
	if p.Before != nil {
		old := p.Before.Graph.Find(n.Project, link.ID)
		if old != nil && (old.Title != parent.Title || old.Content != parent.Content) && wordingDigest(old) != wordingDigest(parent) &&
			!onlyRenamed(old, parent) && unchangedBefore(p.Input, n) != nil {
			if what = "body"; old.Title != parent.Title {
				what = fmt.Sprintf("title (was \"%s\")", old.Title)
			}
		}
	}
	if reviewed, current := reviewOf(p.Input, n); reviewed.Parents[link.ID] != "" {
		if reviewed.Parents[link.ID] == wordingDigest(parent) {
			return
		} else if what == "" && current {
			what = "wording since the last review"
		}
	}
	if what == "" {
		return
	}
	p.report(Finding{
		Message:  fmt.Sprintf("%s has a new %s; %s, which links to it in `%s`, was not changed", parent.ID, what, n.ID, link.Type),
		Help:     fmt.Sprintf(acceptHelp, n.ID),
		Location: recordAt(n, link.Pos, link.Target()),
		Related:  []Related{{at(parent.Pos, ""), parent.ID + " is here"}},
		Need:     n.ID,
		Claim:    parent.ID + " " + wordingDigest(parent),
	})
}
