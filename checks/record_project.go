package checks

import (
	"slices"

	"needlint/need"
)

type recordProjectsKey struct{}

// recordsOf returns the records of a project, external ones included, in reading order.
func recordsOf(p *pass, project *need.Project) []*need.Need {
	return shared(p, recordProjectsKey{}, func() map[string][]*need.Need {
		byProject := map[string][]*need.Need{}
		for _, n := range p.Graph.Needs() {
			byProject[n.Project.Dir] = append(byProject[n.Project.Dir], n)
		}
		return byProject
	})[project.Dir]
}

// recordTargets returns the records that a link of n leads to: none for a dead
// link, and several where variants share an id.
func recordTargets(p *pass, n *need.Need, link need.Link) []*need.Need {
	return recordTargetsIn(p, n.Project, link)
}

func recordTargetsIn(p *pass, project *need.Project, link need.Link) []*need.Need {
	same := p.Graph.WithID(link.ID)
	same = same[:min(len(same), recordMaxVariants)]
	misses := func(target *need.Need) bool {
		return target.Project.Dir != project.Dir || link.Part != "" && !slices.Contains(target.Parts, link.Part)
	}
	if !slices.ContainsFunc(same, misses) {
		return same
	}
	if same = slices.DeleteFunc(slices.Clone(same), misses); len(same) == 0 {
		if target := p.Graph.Find(project, link.ID); target != nil && !misses(target) {
			return []*need.Need{target}
		}
	}
	return same
}

// recordMaxVariants bounds how many records of one id are weighed against each other.
const recordMaxVariants = 256

// recordHabit tells whether a project keeps a convention at all, from how many
// of the records that it could apply to keep it.
type recordHabit struct{ kept, of int }

// recordHabitSample is the fewest records that show a habit.
const recordHabitSample = 10

func (h *recordHabit) count(kept bool) {
	if h.of++; kept {
		h.kept++
	}
}

// rare and usual mean fewer than one record in ten, and at least nine.
func (h recordHabit) rare() bool  { return h.of >= recordHabitSample && h.kept*10 < h.of }
func (h recordHabit) usual() bool { return h.of >= recordHabitSample && h.kept*10 >= h.of*9 }
