package checks

import (
	"slices"
	"strings"
	"unicode"

	"needlint/internal/support/suggest"
	"needlint/need"
)

// deadness is why a target is reported. The zero value is a target that is alive, or may be.
type deadness struct {
	severity Severity
	// removed is the record that had the id before the change.
	removed *need.Need
	// near is the id that a target nearly is, where that is all that speaks against it.
	near string
}

// judgeTarget says how sure it is that a link or a role of a project leads nowhere.
func judgeTarget(p *pass, project *need.Project, link need.Link) deadness {
	targets := recordTargetsIn(p, project, link)
	if slices.ContainsFunc(targets, func(n *need.Need) bool { return !n.Supplied }) {
		return deadness{}
	}
	owner, old := p.Graph.Find(project, link.ID), recordBefore(p, project, link.ID)
	_, glimpsed := slices.BinarySearch(project.Glimpsed, link.ID)
	switch {
	case owner != nil && !owner.External:
		// Whatever else a build adds, it adds no part to a record that is written out.
		if project.MayDefine(link.Target()) && (owner.Rendered || !project.Open) {
			return deadness{}
		}
		return deadness{severity: Error}
	case glimpsed:
		return deadness{}
	case old != nil && project.MayDefine(link.Target()) && (!old.Project.MayDefine(link.Target()) || len(p.Graph.WithID(link.ID)) > len(targets)):
		// The change may have moved the record to where a build still finds it.
		return deadness{severity: Warning, removed: old}
	case old != nil:
		return deadness{severity: Error, removed: old}
	case len(targets) > 0:
		return deadness{}
	case !project.MayDefine(link.Target()):
		return deadness{severity: Error}
	}
	if near := slipOfTheHand(p, project, link.ID); near != "" {
		return deadness{severity: Warning, near: near}
	}
	return deadness{}
}

// recordBefore returns the record that a project's documents had under an id before the change, or nil.
func recordBefore(p *pass, project *need.Project, id string) *need.Need {
	if p.Before == nil {
		return nil
	}
	if old := p.Before.Graph.Find(project, id); old != nil && !old.External {
		return old
	}
	return nil
}

// slipOfTheHand returns the project's own id that an unknown one nearly is, if the change brought that one in.
func slipOfTheHand(p *pass, project *need.Project, id string) string {
	if p.Before == nil || p.Before.Graph == p.Graph || len(p.Graph.WithID(id)) > 0 || unknownBefore(p)[withoutDigits(id)] {
		return ""
	}
	// One slip for a short id, and two for a long one.
	const long = 16
	near := recordNearestID(p, project, id)
	if near == "" || p.Graph.Find(project, near).External || !suggest.Within(id, near, min(2, 1+len(id)/long)) {
		return ""
	}
	return near
}

type unknownBeforeKey struct{}

// unknownBefore returns the ids that were named and not defined before the change. They
// are held without digits, since one from a numbered series shows that the series is elsewhere.
func unknownBefore(p *pass) map[string]bool {
	return shared(p, unknownBeforeKey{}, func() map[string]bool {
		unknown := map[string]bool{}
		for _, n := range p.Before.Graph.Needs() {
			for _, link := range n.Links {
				if p.Before.Graph.Find(n.Project, link.ID) == nil {
					unknown[withoutDigits(link.ID)] = true
				}
			}
		}
		for _, problem := range p.Before.Problems {
			unknown[withoutDigits(problem.Reference.ID)] = true
		}
		return unknown
	})
}

func withoutDigits(id string) string {
	return strings.Join(strings.FieldsFunc(id+"\x00", unicode.IsDigit), "#")
}
