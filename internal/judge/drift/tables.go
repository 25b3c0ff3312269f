package drift

import (
	"slices"
	"strings"

	"needlint/internal/source/flow"
	"needlint/internal/source/outcome"
	"needlint/internal/support/ident"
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
	old, current := p.adopt(was), p.adopt(now)
	all := slices.Concat(current, old)
	for _, e := range all {
		// An effect counts when any build has it.
		e.when, e.sure = p.joint.ForSome(e.when, isUndecided), p.joint.ForAll(e.when, isUndecided)
		if e.kind == assertion && !p.isTestedByBoth(e, slices.Contains(old, e)) {
			p.cared = p.joint.Without(p.cared, e.when)
		}
	}
	p.assumeErrorCodes()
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
	p.compareWaits()
	p.compareCasts()
	p.compareDefaults()
	// A new case moves the conditions of all that follows it, which would bury it.
	for _, c := range slices.Clone(p.changes) {
		if c.weight == always && (c.rank < valueRank || c.isDirect) && len(c.gone)+len(c.came) > 0 {
			p.changes = slices.DeleteFunc(p.changes, func(o Change) bool {
				return o.follows && (!o.isDirect || c.rank < valueRank) && len(onlyIn(o.gone, c.gone))+len(onlyIn(o.came, c.came)) == 0 &&
					(len(o.gone)+len(o.came) > 0 || o.rank == otherRank || c.isDirect)
			})
		}
	}
	return p.changes
}

// adopt returns the effects of a table. The calls that have no ending in it, as when a local is left unset, are not compared.
func (p *tablePair) adopt(r *reader) []*effect {
	translate, ends := p.joint.Adopt(r.table, r.namer()), outcome.False
	for _, s := range r.table.Endings {
		ends = p.joint.Or(ends, translate(s.When))
	}
	if r.table.Semantics.ZeroIsFalse && r.table.Doubt == "" && r == p.now {
		p.cared = p.joint.And(p.cared, p.joint.ForSome(ends, isUndecided))
	}
	return r.effects(translate, p.joint.Table)
}

func isUndecided(a *outcome.Atom) bool { return a.Subject.Text == flow.Undecided }

// assumeErrorCodes takes a function of C's library that is tested for -1 to give no other negative number.
func (p *tablePair) assumeErrorCodes() {
	minusOne := outcome.Just(p.joint.Numeric(-1))
	for _, a := range slices.Clone(p.joint.Tested()) {
		if x := a.Subject; p.joint.Semantics.ZeroIsFalse && x.Op == outcome.Result && a.Op == "==" && a.Value == minusOne[0].Term && !x.Method && p.now.nearby(x.Name()) == nil {
			p.cared = p.joint.Without(p.cared, p.joint.Compare(outcome.Just(x), "<", minusOne))
		}
	}
}

// isTestedByBoth reports whether the other version has a case of its own for what an assertion rules out.
func (p *tablePair) isTestedByBoth(e *effect, isOld bool) bool {
	if isOld {
		return !isUnderOwnTest(p.was, p.now, e)
	}
	return !isUnderOwnTest(p.now, p.was, e)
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
				p.conditionChanged(was, now, !p.givesWay(was, now, old, current) || !p.givesWay(now, was, current, old))
			} else {
				p.compareManner(was, now)
			}
		}
	}
	// A value took another's place where their cases meet. Those with the very same cases come first.
	for _, exactly := range []bool{true, false} {
		for _, was := range old {
			if paired[was] && (exactly || was.kind != write && was.kind != failure) || paired[was] && !slices.ContainsFunc(current, func(now *effect) bool { return !paired[now] }) {
				continue
			}
			for _, now := range byLikeness(current, was) {
				if exactly && (paired[was] || paired[now] || was.when != now.when) || !exactly && (paired[was] && paired[now] || was.kind != write && was.kind != failure && (paired[was] || paired[now])) ||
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

// givesWay reports whether, wherever an effect has no twin in the other version, that has one with another value in its place.
func (p *tablePair) givesWay(e, twin *effect, own, others []*effect) bool {
	rest := p.beyond(e, twin)
	for _, other := range others {
		rest = p.joint.Without(rest, p.beyond(other, withValue(own, other.value)))
	}
	_, found := p.joint.Witness(rest, outcome.Whole)
	return !found
}

// byLikeness sorts effects by how many names they share with one.
func byLikeness(all []*effect, one *effect) []*effect {
	names, apart := one.value.names(), map[*effect]int{}
	for _, e := range all {
		own := e.value.names()
		apart[e] = len(onlyIn(own, names)) + len(onlyIn(names, own))
	}
	return slices.SortedStableFunc(slices.Values(all), func(a, b *effect) int { return apart[a] - apart[b] })
}

// compareManner compares an effect that both versions have in the same cases: whether it repeats, and whether it is sure to occur.
func (p *tablePair) compareManner(was, now *effect) {
	change := func(says string) Change {
		return Change{Says: "now has " + quoted(now.String()) + says, Site: now.steps[0].Site, weight: weightOf(p.now, now), rank: conditionRank, subject: now.words()}
	}
	var c Change
	repeats := func(e *effect) bool {
		return slices.ContainsFunc(e.steps, func(s *outcome.Step) bool { return s.Looped })
	}
	switch isSure := now.sure != outcome.False; {
	case now.kind != call && now.kind != write && now.kind != logging:
		return
	case repeats(was) != repeats(now):
		c = change(map[bool]string{true: " in a loop (was once)", false: " once (was in a loop)"}[repeats(now)])
	case now.kind == call && was.steps[0].Deferred != now.steps[0].Deferred:
		c = change(map[bool]string{true: " at the end (was in its place)", false: " in its place (was at the end)"}[now.steps[0].Deferred])
		c.weight, c.gone = ifDetail, []string{"release", "unlock"}
	case isSure == (was.sure != outcome.False) || now.steps[0].Site.File.Language == "go":
		return
	default:
		c = change(map[bool]string{true: " in every build (was in some)", false: " in some builds only (was in all)"}[isSure])
		c.weight = max(c.weight, ifSubject)
	}
	p.changes = append(p.changes, c)
}

func (p *tablePair) cameOrWent(r *reader, e *effect, verb string) {
	c := Change{Says: verb + quoted(e.String()), weight: weightOf(r, e), rank: int(e.kind), subject: e.words()}
	c.isEnding = e.kind == failure && e.head != "pass" || e.kind == result && e.value.form == fixed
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
	if e.kind == carry {
		c.weight = ifSubject
	} else if r.onlyGivesValue(e) {
		// What uses the result has changed too, and is weighed there.
		if c.weight, c.gone, c.came = ifDetail, nil, nil; r == p.was && !isPlumbing(e.value.label) {
			c.gone = []string{e.value.label}
		}
	}
	if r.isUpkeep(e) && r == p.now {
		c.weight, c.subject = ifListed, r.writtenFields()
	} else if r.isUpkeep(e) {
		c.weight, c.gone = ifDetail, slices.DeleteFunc(outcome.Words(e.steps[0].Place.Name()), p.now.hasWordsOf)
	}
	if e.kind == logging && r == p.now && r.isForUser(e) {
		c.weight = always
	} else if e.kind == logging && r == p.now && ident.Outer(e.steps[0].Name) != "warnings" {
		// One more message leaves true what is said of the others.
		c.subject = []string{"silent quiet"}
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
	own := map[*outcome.Atom]bool{}
	for _, step := range e.steps {
		for _, a := range r.table.Atoms(step.When) {
			own[a] = !other.makes(r.testKey(a))
		}
	}
	isOwn := func(a *outcome.Atom) bool { return own[a] }
	for _, s := range slices.Backward(r.table.Steps) {
		isSpeltAlike := func(o *outcome.Step) bool { return o.Kind == outcome.Test && bareText(o.Site) == bareText(s.Site) }
		if s.Kind == outcome.Test && slices.ContainsFunc(r.table.Atoms(s.Holds), isOwn) && !slices.ContainsFunc(other.table.Steps, isSpeltAlike) {
			return written(s.Site)
		}
	}
	return ""
}

// isUnderOwnTest reports whether the innermost test around an effect is one that the other version lacks.
func isUnderOwnTest(r, other *reader, e *effect) bool {
	return slices.ContainsFunc(e.steps, func(s *outcome.Step) bool {
		return slices.ContainsFunc(r.table.Atoms(s.Test), func(a *outcome.Atom) bool { return !other.makes(r.testKey(a)) })
	})
}

func (r *reader) makes(test string) bool {
	if r.tests == nil {
		r.tests = map[string]bool{}
		for _, a := range r.table.Tested() {
			r.tests[r.testKey(a)] = true
		}
	}
	return r.tests[test]
}

// conditionChanged notes that an effect occurs in other cases. Unless at all is set, it does still occur in each, with another value.
func (p *tablePair) conditionChanged(was, now *effect, atAll bool) {
	c := Change{Site: now.steps[0].Site, weight: max(weightOf(p.was, was), weightOf(p.now, now)), rank: conditionRank, subject: now.words(), follows: true}
	if c.isDirect = isUnderOwnTest(p.was, p.now, was) || isUnderOwnTest(p.now, p.was, now); now.kind < assertion {
		c.gone, c.came = p.onlyTestedBy(p.was, p.now, was), p.onlyTestedBy(p.now, p.was, now)
	}
	if !atAll && now.kind >= call {
		c.weight = max(c.weight, ifSubject)
	}
	if p.was.onlyGivesValue(was) && p.now.onlyGivesValue(now) && len(now.value.parts) <= 1 {
		// It only looks at an object.
		c.weight, c.gone, c.came = ifOrdered, c.subject, c.subject
	}
	before, after := p.was.condition(was, false), p.now.condition(now, false)
	if before == after {
		// An earlier exit changed, which says more than its consequence here.
		before, after, c.rank = p.was.condition(was, true), p.now.condition(now, true), otherRank
	}
	quotedBefore, quotedAfter := contrast(before, after)
	tests := [2]string{ownTest(p.was, p.now, was), ownTest(p.now, p.was, now)}
	switch c.Says = "now has " + quoted(now.String()); {
	case (before == after || isVague(quotedBefore+quotedAfter)) && tests[0] != tests[1]:
		c.Says = strings.Replace(replaced(tests), "has", "tests", 1) + " on the way to " + quoted(now.String())
	case before == after || isVague(quotedBefore+quotedAfter):
		c.Says, c.bearsOn = c.Says+" after other steps", quoted(now.String())
	case before == "":
		c.Says += " only when " + quotedAfter
	case after == "":
		c.Says += " in every case (was when " + quotedBefore + ")"
	default:
		c.Says += " when " + quotedAfter + " (was when " + quotedBefore + ")"
	}
	p.changes = append(p.changes, c)
}
