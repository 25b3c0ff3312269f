package drift

import (
	"slices"
	"strings"

	"needlint/internal/source/flow"
	"needlint/internal/source/outcome"
)

// The ranks of changes, after those of the effects that came or went, which rank by their kind.
const (
	valueRank = int(logging) + 1 + iota
	conditionRank
	otherRank
)

// tablePair compares the tables of one function.
type tablePair struct {
	was, now *reader
	joint    *outcome.Joint
	// cared is the calls in which no assertion of either version fails.
	cared   outcome.Formula
	changes []Change
}

// compareTables returns nothing for two tables with the same rows. It may meet a bound.
func compareTables(was, now *reader) []Change {
	p := &tablePair{was: was, now: now, joint: outcome.NewJoint(now.table), cared: outcome.True}
	old := was.effects(p.joint.Adopt(was.table, was.namer()), p.joint.Table)
	current := now.effects(p.joint.Adopt(now.table, now.namer()), p.joint.Table)
	all := slices.Concat(current, old)
	for _, e := range all {
		// An effect counts when any build has it.
		if e.when = p.joint.ForSome(e.when, func(a *outcome.Atom) bool { return a.Subject.Text == flow.Undecided }); e.kind == assertion && !p.isTestedByBoth(e, slices.Contains(old, e)) {
			p.cared = p.joint.Without(p.cared, e.when)
		}
	}
	if !p.joint.Possible(p.cared) {
		p.cared = outcome.True
	}
	done := map[string]bool{}
	for _, e := range all {
		if !done[e.head] {
			done[e.head] = true
			p.compareHead(withHead(old, e.head), withHead(current, e.head))
		}
	}
	p.compareOrder(old, current)
	p.compareHiddenTests()
	p.compareDefaults()
	// A new case moves the conditions of all that follows it, which would bury it.
	for _, c := range slices.Clone(p.changes) {
		if c.weight == always && c.rank < valueRank && len(c.gone)+len(c.came) > 0 {
			p.changes = slices.DeleteFunc(p.changes, func(o Change) bool {
				return o.follows && o.weight == always && (len(o.gone)+len(o.came) > 0 || o.rank == otherRank) && len(onlyIn(o.gone, c.gone))+len(onlyIn(o.came, c.came)) == 0
			})
		}
	}
	return p.changes
}

// isTestedByBoth reports whether the other version has a case of its own for what an assertion rules out.
func (p *tablePair) isTestedByBoth(e *effect, isOld bool) bool {
	r, other := p.now, p.was
	if isOld {
		r, other = other, r
	}
	return !slices.ContainsFunc(e.steps, func(s *outcome.Step) bool {
		return slices.ContainsFunc(r.table.Atoms(s.Test), func(a *outcome.Atom) bool { return !other.makes(r.testKey(a)) })
	})
}

func withHead(all []*effect, head string) []*effect {
	return slices.DeleteFunc(slices.Clone(all), func(e *effect) bool { return e.head != head })
}

func withValue(all []*effect, v *value) *effect {
	if at := slices.IndexFunc(all, func(e *effect) bool { return e.value.key == v.key }); at >= 0 {
		return all[at]
	}
	return nil
}

// beyond returns the calls in which an effect occurs and none of others does.
func (p *tablePair) beyond(e *effect, others ...*effect) outcome.Formula {
	f := e.when
	for _, other := range others {
		if other != nil {
			f = p.joint.Without(f, other.when)
		}
	}
	if e.kind != assertion {
		f = p.joint.And(f, p.cared)
	}
	if _, found := p.joint.Witness(f, outcome.Whole); !found {
		return outcome.False
	}
	return f
}

// compareHead compares the effects that differ at most in their values.
func (p *tablePair) compareHead(old, current []*effect) {
	paired := map[*effect]bool{}
	for _, was := range old {
		if now := withValue(current, was.value); now != nil {
			if paired[was], paired[now] = true, true; p.beyond(was, now) != outcome.False || p.beyond(now, was) != outcome.False {
				p.conditionChanged(was, now, p.beyond(was, current...) != outcome.False || p.beyond(now, old...) != outcome.False)
			}
		}
	}
	// A value took another's place where their cases meet. Those with the very same cases come first.
	for _, exactly := range []bool{true, false} {
		for _, was := range old {
			for _, now := range current {
				if exactly && (paired[was] || paired[now] || was.when != now.when) || !exactly && (paired[was] && paired[now] || was.kind == result && (paired[was] || paired[now])) ||
					!p.joint.Possible(p.joint.And(p.beyond(was, withValue(current, was.value)), p.beyond(now, withValue(old, now.value)))) {
					continue
				}
				p.valueChanged(was, now)
				if paired[was], paired[now] = true, true; p.beyond(was, current...) != outcome.False || p.beyond(now, old...) != outcome.False {
					p.conditionChanged(was, now, true)
				}
			}
		}
	}
	for _, e := range current {
		if !paired[e] && p.beyond(e) != outcome.False {
			p.cameOrWent(p.now, e, "now has ")
		}
	}
	for _, e := range old {
		if !paired[e] && p.beyond(e) != outcome.False {
			p.cameOrWent(p.was, e, "no longer has ")
		}
	}
}

// weightOf says how much it matters whether, and when, an effect occurs.
func weightOf(r *reader, e *effect) weight {
	if e.kind >= assertion || e.kind == call && r.onlyGivesValue(e) {
		return ifSubject
	}
	return always
}

// onlyGivesValue reports whether a call is made for its result, and so shows in the effects that use that.
func (r *reader) onlyGivesValue(e *effect) bool {
	return r.boundary(e) == "" && !slices.ContainsFunc(e.steps, func(call *outcome.Step) bool {
		return !slices.ContainsFunc(r.table.Steps, func(s *outcome.Step) bool {
			uses := func(x *outcome.Term) bool { return x != nil && holds(x, call.Value) }
			return s != call && s.Kind != outcome.Bind && s.Kind != outcome.Test && (uses(s.Value) || uses(s.Place))
		})
	})
}

// boundary says which boundary a call crosses, or is "".
func (r *reader) boundary(e *effect) string {
	for _, c := range r.scope.Calls {
		if site := e.steps[0].Site; e.kind == call && c.Boundary != "" && c.File == site.File && c.End == site.End {
			return c.Boundary
		}
	}
	return ""
}

// holds reports whether a term is made of a part. An unknown value is not: a call may only have disturbed it.
func holds(x, part *outcome.Term) bool {
	return x == part || (x.Op != outcome.Unknown || x.Text == "") && slices.ContainsFunc(x.Args, func(arg *outcome.Term) bool { return holds(arg, part) })
}

func (p *tablePair) cameOrWent(r *reader, e *effect, verb string) {
	c := Change{Says: verb + quoted(e.String()), weight: weightOf(r, e), rank: int(e.kind), subject: e.words()}
	if when := r.condition(e, false); when != "" {
		c.Says += " when " + quoted(when)
	}
	if crossed := r.boundary(e); crossed != "" {
		c.Says, c.rank = c.Says+", which "+crossing([]string{crossed}), 0
	}
	if r == p.now {
		c.Site, c.came = e.steps[0].Site, p.onlyTestedBy(p.now, p.was, e)
	} else {
		c.gone = p.onlyTestedBy(p.was, p.now, e)
	}
	if e.kind >= assertion {
		c.gone, c.came = nil, nil
	}
	p.changes = append(p.changes, c)
}

// onlyTestedBy returns the names in the tests that lead to an effect and that the other version lacks.
func (p *tablePair) onlyTestedBy(r, other *reader, e *effect) (names []string) {
	for _, s := range e.steps {
		for _, a := range r.table.Atoms(s.Cause) {
			if !other.makes(r.testKey(a)) {
				names = slices.Concat(names, r.value(a.Subject).names(), r.value(a.Shown).names())
			}
		}
	}
	return names
}

// ownTest returns, as written, a test on which an effect depends and that the other version lacks, or "".
func ownTest(r, other *reader, e *effect) string {
	for _, s := range slices.Backward(r.table.Steps) {
		isOwn := func(a *outcome.Atom) bool {
			return !other.makes(r.testKey(a)) && slices.ContainsFunc(e.steps, func(step *outcome.Step) bool { return slices.Contains(r.table.Atoms(step.When), a) })
		}
		if s.Kind == outcome.Test && slices.ContainsFunc(r.table.Atoms(s.Holds), isOwn) {
			return written(s.Site)
		}
	}
	return ""
}

func (r *reader) makes(test string) bool {
	return slices.ContainsFunc(r.table.Tested(), func(a *outcome.Atom) bool { return r.testKey(a) == test })
}

// conditionChanged notes that an effect occurs in other cases. Unless at all is set, it does still occur in each, with another value.
func (p *tablePair) conditionChanged(was, now *effect, atAll bool) {
	c := Change{Site: now.steps[0].Site, weight: max(weightOf(p.was, was), weightOf(p.now, now)), rank: conditionRank, subject: now.words(), follows: true}
	if now.kind < assertion {
		c.gone, c.came = p.onlyTestedBy(p.was, p.now, was), p.onlyTestedBy(p.now, p.was, now)
	}
	if !atAll && now.kind >= call {
		c.weight = max(c.weight, ifSubject)
	}
	before, after := p.was.condition(was, false), p.now.condition(now, false)
	if before == after {
		// An earlier exit changed, which says more than its consequence here.
		before, after, c.rank = p.was.condition(was, true), p.now.condition(now, true), otherRank
	}
	quotedBefore, quotedAfter := contrast(before, after)
	tests := [2]string{ownTest(p.was, p.now, was), ownTest(p.now, p.was, now)}
	switch c.Says = "now has " + quoted(now.String()); {
	case strings.Contains(quotedBefore+quotedAfter, "…") && tests[0] != tests[1]:
		c.Says = strings.Replace(replaced(tests), "has", "tests", 1) + " on the way to " + quoted(now.String())
	case before == after:
		c.Says += " after other steps"
	case before == "":
		c.Says += " only when " + quotedAfter
	case after == "":
		c.Says += " in every case (was when " + quotedBefore + ")"
	default:
		c.Says += " when " + quotedAfter + " (was when " + quotedBefore + ")"
	}
	p.changes = append(p.changes, c)
}

func (p *tablePair) valueChanged(was, now *effect) {
	if now.head == "pass" {
		p.changes = append(p.changes, Change{Says: replaced([2]string{was.String(), now.String()}), Site: now.steps[0].Site, rank: valueRank})
		return
	}
	if now.kind == result && (isUnit(was.value) && now.value.form == made || isUnit(now.value) && was.value.form == made) && p.now.table.Semantics.TailValue {
		// `g()` as a tail says the same as `g()?; Ok(())`.
		return
	}
	for _, e := range edits(was.value, now.value, nil) {
		c := e.change([2]string{was.String(), now.String()}, [2]string{was.steps[0].String(), now.steps[0].String()})
		c.Site, c.subject = now.steps[0].Site, now.words()
		// A name that only changed its place in the value is no news.
		if c.weight == ifDetail {
			c.gone, c.came = onlyIn(c.gone, now.value.names()), onlyIn(c.came, was.value.names())
		}
		if e.within != nil && e.within.term.Op == outcome.Result {
			c.subject = []string{e.within.label}
		}
		isWording := e.was != nil && e.now != nil && (e.was.form == message || e.now.form == message)
		switch {
		case now.kind == logging, now.kind == failure && (isWording || e.was == nil || e.now == nil),
			isWording && (now.kind == call || e.within != nil || e.was.translated != e.now.translated):
			c.weight = ifQuoted
		case now.kind == failure && now.value.form == made && c.weight == always && e.was.form != fixed:
			c.weight = ifDetail
		}
		p.changes = append(p.changes, c)
	}
}

func isUnit(v *value) bool { return v.term != nil && v.term.Op == outcome.List && len(v.parts) == 0 }

// change words an edit, by the first of some pairs of texts around it that shows it.
func (e edit) change(around ...[2]string) Change {
	c, own := Change{rank: valueRank}, [2]string{}
	var gone, came []string
	if e.was != nil && e.was.term != nil {
		gone, own[0] = e.was.names(), e.was.term.String()
	}
	if e.now != nil && e.now.term != nil {
		came, own[1] = e.now.names(), e.now.term.String()
	}
	c.gone, c.came = onlyIn(gone, came), onlyIn(came, gone)
	c.Says = replaced(append(around, own)...)
	switch {
	case e.within == nil:
	case e.was == nil || e.now == nil:
		if e.within.label != "list" || e.within.term.Op != outcome.List {
			c.weight = ifDetail
		}
	case e.was.form != fixed || e.now.form != fixed || e.was.term.Is(outcome.String):
		c.weight = ifSubject
	}
	return c
}

// compareOrder finds the first two steps that one call may both take, and that have changed places.
func (p *tablePair) compareOrder(old, current []*effect) {
	type both struct{ was, now *effect }
	var kept []both
	for _, now := range current {
		if was := withValue(withHead(old, now.head), now.value); was != nil && (now.kind == call || now.kind == write) && len(was.steps) == 1 && len(now.steps) == 1 {
			kept = append(kept, both{was, now})
		}
	}
	for i, first := range kept {
		for _, second := range kept[i+1:] {
			if slices.Index(old, first.was) < slices.Index(old, second.was) || !p.joint.Possible(p.joint.And(first.now.when, second.now.when)) {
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
		if oneLine(pair[0]) == oneLine(pair[1]) {
			continue
		}
		if repeated || pair[0] != "" && pair[1] != "" {
			c.weight = always
		}
		c.Says, c.gone, c.came = replaced(pair), tokensOnlyIn(pair[:1], pair[1:]), tokensOnlyIn(pair[1:], pair[:1])
		p.changes = append(p.changes, c)
	}
}

func (p *tablePair) compareDefaults() {
	for _, was := range p.was.table.Inputs {
		for _, now := range p.now.table.Inputs {
			if was.Default == nil || now.Default == nil || p.was.value(was.Term).key != p.now.value(now.Term).key {
				continue
			}
			for _, e := range edits(p.was.value(was.Default), p.now.value(now.Default), nil) {
				c := e.change([2]string{was.Term.Text + " = " + was.Default.String(), now.Term.Text + " = " + now.Default.String()})
				c.Site, c.subject = now.Site, []string{now.Term.Text}
				p.changes = append(p.changes, c)
			}
		}
	}
}
