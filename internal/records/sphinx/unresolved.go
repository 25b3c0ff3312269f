package sphinx

import (
	"fmt"
	"maps"
	"slices"
	"sort"
	"strings"

	"needlint/need"
)

// namedTargets is how many unresolved targets a note names.
const namedTargets = 5

// unresolved is the link targets that one cause keeps from being reported as dead.
type unresolved struct {
	count int
	first []string
}

// countUnresolved adds to byCause what the project's open sources excuse.
func (p *project) countUnresolved(byCause map[string]unresolved) {
	if !p.Open && p.OpenPrefixes == nil {
		return
	}
	targets := p.unresolvedTargets()
	prefixes := map[string][]string{}
	for i := range p.entries {
		if g := &p.entries[i]; g.Records && !g.Malformed && !p.supplies(g) {
			prefixes[g.Cause] = append(prefixes[g.Cause], g.Prefix)
		}
	}
	for cause, list := range prefixes {
		slices.Sort(list)
		u, rest := byCause[cause], targets
		for _, prefix := range list {
			start, _ := slices.BinarySearch(rest, prefix)
			rest = rest[start:]
			count := sort.Search(len(rest), func(i int) bool { return !strings.HasPrefix(rest[i], prefix) })
			u.count, u.first = u.count+count, append(u.first, rest[:min(count, namedTargets-len(u.first))]...)
			rest = rest[count:]
		}
		byCause[cause] = u
	}
}

// unresolvedTargets returns, sorted, the targets that would be dead links in a closed project.
func (p *project) unresolvedTargets() []string {
	known, missing := make(map[string]bool, len(p.needs)), map[string]bool{}
	for _, n := range p.needs {
		known[n.ID] = true
		for _, part := range n.Parts {
			known[n.ID+"."+part] = true
		}
	}
	for _, n := range p.needs {
		for _, link := range n.Links {
			if target := link.Target(); !n.External && !known[target] && !slices.Contains(p.DeadLinksAllowed, link.Type) {
				missing[target] = true
			}
		}
	}
	for _, r := range p.dangling {
		if !known[r.Target()] {
			missing[r.Target()] = true
		}
	}
	return slices.Sorted(maps.Keys(missing))
}

// nameUnresolved completes the notes, whose causes stay as they are.
func nameUnresolved(problems []need.Problem, byCause map[string]unresolved) {
	for i := range problems {
		u := byCause[problems[i].Cause]
		if u.count == 0 || problems[i].Malformed {
			continue
		}
		counted := fmt.Sprintf("%d link targets are", u.count)
		if u.count == 1 {
			counted = "1 link target is"
		}
		problems[i].Message += fmt.Sprintf("; %s unknown: `%s`", counted, strings.Join(u.first, "`, `"))
		if more := u.count - len(u.first); more > 0 {
			problems[i].Message += fmt.Sprintf(" and %d more", more)
		}
	}
}
