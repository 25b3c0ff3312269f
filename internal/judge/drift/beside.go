package drift

import (
	"slices"
	"strconv"
	"strings"

	"needlint/code"
	"needlint/internal/source/flow"
	"needlint/internal/source/outcome"
)

// compareOrder finds the first two steps that one call may both take, and that have changed places.
func (p *tablePair) compareOrder(old, current []*effect) {
	type both struct {
		now *effect
		// was is its former place.
		was int
	}
	var kept []both
	for _, now := range current {
		if was := withValue(withHead(old, now.head), now.value); was != nil && (now.kind == call || now.kind == write) && len(was.steps) == 1 && len(now.steps) == 1 {
			kept = append(kept, both{now, slices.Index(old, was)})
		}
	}
	for i, first := range kept {
		for _, second := range kept[i+1:] {
			if first.was < second.was || !p.joint.Possible(p.joint.And(first.now.when, second.now.when)) {
				continue
			}
			c := Change{
				Says: "now has " + quoted(first.now.String()) + " before " + quoted(second.now.String()), Site: first.now.steps[0].Site,
				weight: ifOrdered, rank: otherRank, gone: first.now.words(), came: second.now.words(),
			}
			if first.now.kind == call && second.now.kind == call && max(weightOf(p.now, first.now), weightOf(p.now, second.now)) == always {
				c.weight = always
			}
			p.changes = append(p.changes, c)
			break
		}
	}
}

func (p *tablePair) compareHiddenTests() {
	only := func(r, other *reader) (tests []*outcome.Step) {
		made := map[string]bool{}
		for _, s := range other.table.Steps {
			if s.Kind == outcome.Test {
				made[other.formulaKey(s.Holds)] = true
			}
		}
		return slices.DeleteFunc(r.hiddenTests(), func(s *outcome.Step) bool { return made[r.formulaKey(s.Holds)] })
	}
	for _, s := range p.now.hiddenTests() {
		p.now.hidden = append(p.now.hidden, s.Site)
	}
	gone, came := only(p.was, p.now), only(p.now, p.was)
	for i := range max(len(gone), len(came)) {
		c, pair := Change{weight: ifDetail, rank: conditionRank}, [2]string{}
		repeated := false
		if i < len(gone) {
			pair[0], repeated = written(gone[i].Site), gone[i].Looped || gone[i].Deferred
		}
		if i < len(came) {
			pair[1], c.Site, repeated = written(came[i].Site), came[i].Site, repeated || came[i].Looped || came[i].Deferred
		}
		if oneLine(pair[0]) == oneLine(pair[1]) || i >= len(gone) && p.now.isMadeBy(p.was, came[i]) || i >= len(came) && p.was.isMadeBy(p.now, gone[i]) {
			continue
		}
		if repeated || pair[0] != "" && pair[1] != "" {
			c.weight = always
		}
		c.Says, c.gone, c.came = replaced(pair), tokensOnlyIn(pair[:1], pair[1:]), tokensOnlyIn(pair[1:], pair[:1])
		p.changes = append(p.changes, c)
	}
}

// isMadeBy reports whether the other version tests the same, wherever it does.
func (r *reader) isMadeBy(other *reader, test *outcome.Step) bool {
	return !slices.ContainsFunc(r.table.Atoms(test.Holds), func(a *outcome.Atom) bool { return !other.makes(r.testKey(a)) })
}

// compareWaits compares the cases of Go's `select`, which the scheduler decides between.
func (p *tablePair) compareWaits() {
	waits := func(r *reader) (cases []code.Site) {
		for _, s := range r.table.Steps {
			isKnown := func(site code.Site) bool { return site.File == s.Site.File && site.Span == s.Site.Span }
			if s.Kind == outcome.Test && s.Site.File.Language == "go" && s.Left[0].Term.Text == flow.Undecided && !slices.ContainsFunc(cases, isKnown) {
				cases = append(cases, s.Site)
			}
		}
		return cases
	}
	was, now := waits(p.was), waits(p.now)
	if gone := without(was, now, bareText); len(was) > len(now) {
		p.changes = append(p.changes, Change{Says: "no longer has " + quoted(written(gone[0])) + " as one case of several", rank: conditionRank, subject: tokens([]string{written(gone[0])})})
	} else if came := without(now, was, bareText); len(now) > len(was) {
		p.changes = append(p.changes, Change{Says: "now has " + quoted(written(came[0])) + " as one case of several", Site: came[0], rank: conditionRank, subject: tokens([]string{written(came[0])})})
	}
}

// compareCasts compares the widths to which values are cut. Most casts only quiet a compiler, so it takes a sentence about that.
func (p *tablePair) compareCasts() {
	was, now := vocabularyOf(p.was.table).casts, vocabularyOf(p.now.table).casts
	if gone, came := onlyIn(was, now), onlyIn(now, was); len(gone)+len(came) > 0 {
		c := Change{Says: strings.Replace(replaced([2]string{strings.Join(gone, ", "), strings.Join(came, ", ")}), "has", "casts to", 1), weight: ifDetail, rank: otherRank}
		for _, name := range gone {
			c.gone = append(c.gone, name, strconv.Itoa(p.was.table.Bits(name)), "truncate", "wrap")
		}
		p.changes = append(p.changes, c)
	}
}

func (p *tablePair) compareDefaults() {
	for _, was := range p.was.table.Inputs {
		for _, now := range p.now.table.Inputs {
			if was.Default == nil || now.Default == nil || p.was.value(was.Term).key != p.now.value(now.Term).key {
				continue
			}
			for _, e := range edits(p.was.value(was.Default), p.now.value(now.Default)) {
				c := e.change([2]string{was.Term.Text + " = " + was.Default.String(), now.Term.Text + " = " + now.Default.String()})
				c.Site, c.subject = now.Site, []string{now.Term.Text}
				p.changes = append(p.changes, c)
			}
		}
	}
}
