package checks

import (
	"fmt"
	"slices"
	"strings"

	"needlint/need"
)

// upwardLinks lead from a record to what justifies it. A cycle may mix them, but no others:
// a catalog may well demand both `verified_by` of a requirement and `verifies` of its test.
var upwardLinks = strings.Fields("satisfies implements verifies fulfils fulfills realizes realises refines derives derived_from derives_from " +
	"specifies tests validates covers mitigates parent")

// maxCycleSearch is how many records are searched for a way back.
const maxCycleSearch = 200

func isRequiredLink(p *pass, n *need.Need, link need.Link) bool {
	demands := p.Catalog.Types[n.Type]
	return slices.Contains(demands.RequiredLinks, link.Type) || slices.Contains(demands.RequiredFields, link.Type)
}

// wayBack returns the ids on the shortest way along required links from a link of n back to n, or nil.
func wayBack(p *pass, n *need.Need, first need.Link) []string {
	if !isRequiredLink(p, n, first) {
		return nil
	}
	if first.ID == n.ID {
		return []string{n.ID, n.ID}
	}
	type step struct {
		*need.Need
		from int
	}
	steps := append(make([]step, 0, 8), step{n, -1})
	visit := func(link need.Link, from int) {
		for _, target := range recordTargets(p, n, link) {
			if len(steps) < maxCycleSearch && !slices.ContainsFunc(steps, func(s step) bool { return s.Need == target }) && !target.External && n.Coexists(target) {
				steps = append(steps, step{target, from})
			}
		}
	}
	visit(first, 0)
	for i := 1; i < len(steps); i++ {
		for _, link := range steps[i].Links {
			sameWay := link.Type == first.Type || slices.Contains(upwardLinks, link.Type) && slices.Contains(upwardLinks, first.Type)
			if !sameWay || !isRequiredLink(p, steps[i].Need, link) {
				continue
			}
			if link.ID != n.ID {
				visit(link, i)
				continue
			}
			way := []string{n.ID}
			for at := i; at >= 0; at = steps[at].from {
				way = append(way, steps[at].ID)
			}
			slices.Reverse(way)
			return way
		}
	}
	return nil
}

func checkCycles(p *pass, n *need.Need) {
	for _, link := range n.Links {
		if way := wayBack(p, n, link); way != nil {
			f := Finding{
				Message:  fmt.Sprintf("the required link `%s` of %s leads back to it: %s", link.Type, n.ID, strings.Join(way, " > ")),
				Help:     "link to the record that this one comes from",
				Location: recordAt(n, link.Pos, link.Target()), Need: n.ID, Claim: "cycle " + link.Type + " " + link.ID,
			}
			if link.ID == n.ID {
				f.Message = fmt.Sprintf("the required link `%s` of %s names that record itself", link.Type, n.ID)
			}
			p.report(f)
		}
	}
}

// closesCycle reports whether a record is on a cycle, which the others on it then report too.
func closesCycle(p *pass, n *need.Need, reworded bool) bool {
	return !reworded && slices.ContainsFunc(n.Links, func(link need.Link) bool { return len(wayBack(p, n, link)) > 2 })
}
