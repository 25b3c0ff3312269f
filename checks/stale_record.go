package checks

import (
	"fmt"
	"strings"

	"needlint/code"
	"needlint/internal/judge/drift"
	"needlint/internal/judge/verdict"
	"needlint/internal/support/parallel"
	"needlint/need"
)

const (
	reviewedPut       = "IMPL_PUT conditions=c497103c03 kept=2adba3949a named=5feceb66ff operators=a318c24216 paths=2 signature=76db99e796 steps=39a08de0e4 text=d538ea598b parent:TASK_STORE=40f873977a record=f420742463"
	reviewedPutSource = `
def put(bucket, item):
    if len(bucket) > 99:
        raise OverflowError()
    return bucket + [item] if item else bucket
`
)

var _ = register(Rule{
	ID:       "stale-record",
	Severity: Warning,
	Summary:  "a symbol's behaviour changed, and its record did not",
	Reason: `A diff run compares what the code does, case by case, with the base. It warns when a sentence is no
longer confirmed, when an unchecked one speaks of something that changed, or when an outcome came, went or changed and no
sentence covers it. A rewrite with the same outcomes is a note; formatting, comments and a move are nothing. Any run also
compares with the last "needlint accept" of the record, and "stale: any-change" warns of every change of a step. A
function that names a record counts as cited by it.`,
	Failing: reviewedExample(twoLevelExample(putRecord, reviewedPutSource)),
	Passing: reviewedExample(twoLevelExample(putRecord, "# Only a comment is new."+putSource)),
	citing: func(p *pass, n *need.Need) {
		if p.Before != nil && !p.SameCode || len(p.Reviews[n.ID]) > 0 {
			eachWatched(p, n, checkDrift)
		}
	},
})

// staleness is how far code has moved away from a record.
type staleness struct {
	degree drift.Degree
	// change is a predicate on the code.
	change string
	// concerns is empty where no outcomes were compared, or none of their changes bears on the record.
	concerns []drift.Concern
	// cause is as in Finding.
	cause string
	// sinceReview is set when only the review shows the change.
	sinceReview bool
}

func checkDrift(p *pass, g *grounding) {
	now, was := drift.Of(g.scope), scopeBefore(p, g)
	var s staleness
	if was != nil {
		s = driftInChange(p, g, was, now)
	}
	if reviewed, current := reviewOf(p.Input, g.need); len(reviewed.Code) > 0 {
		then := drift.Stored(reviewed.Code)
		degree, change := drift.Compare(then, now)
		if stored := reviewed.Code[reviewedOutcomes]; degree == drift.Changed && !p.StaleOnAnyChange && stored != "" && stored == outcomesDigest(p.Input, g) {
			degree, change = drift.Refactored, sameOutcomes
		}
		switch {
		case degree == drift.None && (s.degree != drift.Refactored || drift.SameText(then, now)):
			return
		case degree == drift.Refactored && s.degree > drift.Refactored && !drift.SameText(then, drift.Of(was)):
			s = staleness{degree: degree, change: change}
		case degree > drift.Refactored && s.degree <= drift.Refactored && current:
			if s.degree == drift.Refactored && drift.SameText(then, drift.Of(was)) {
				_, change = drift.Compare(drift.Of(was), now)
			}
			s = staleness{degree: degree, change: change, sinceReview: true}
		case degree == drift.Changed && s.degree == drift.None && p.Before == nil:
			f := g.finding(recordValueAt(g.need, sourceSymbol), "outdated review")
			f.Message = fmt.Sprintf("%s and %s both changed since the last review, so a full run cannot tell whether the record is stale", g.need.ID, g.subject())
			f.Help = fmt.Sprintf("read the record, then run `needlint accept %s`", g.need.ID)
			p.unverifiable(f)
		}
	}
	if s.degree != drift.None {
		p.report(s.finding(p, g, now.Key()))
	}
}

const sameOutcomes = "has other code for the same outcomes"

// scopeBefore returns a record's scope at the base of a diff, or nil when the change wrote the record.
func scopeBefore(p *pass, g *grounding) *code.Scope {
	old := unchangedBefore(p.Input, g.need)
	if old == nil {
		return nil
	}
	was := g.before(p.Before, old)
	if len(was.symbols) == 0 || len(was.unmatched) > 0 {
		return nil
	}
	return p.Before.Code.Scope(was.symbols...)
}

// driftInChange compares a scope with its state at the base of a diff.
func driftInChange(p *pass, g *grounding, was *code.Scope, now *drift.Behaviour) (s staleness) {
	before, after := drift.Version{Program: p.Before.Code, Scope: was}, drift.Version{Program: p.Code, Scope: g.scope}
	s.degree, s.change = drift.Compare(drift.Of(was), now)
	if s.degree == drift.None && !drift.CalleeChanged(before, after) && !drift.SwitchChanged(before, after) {
		return s
	}
	var d *drift.Difference
	var then []verdict.Verdict
	parallel.Both(func() { d = drift.Differ(before, after) }, func() {
		then = verdict.Judge(verdict.Subject{Program: p.Before.Code, Scope: was, Symbols: was.Symbols, Files: g.files}, g.prose)
	})
	if s.concerns = d.Concerns(then, p.verdictsOn(g)); len(d.Shared) > 0 {
		s.cause = strings.Join(d.Shared, ", ") + " changed"
	}
	switch {
	case len(s.concerns) > 0:
		if s.degree, s.change = drift.Changed, s.concerns[0].Says; d.Unread {
			s.degree = drift.Unknown
		}
	case s.degree <= drift.Refactored:
	case len(d.Changes) > 0:
		if s.change = d.Changes[0].Says; !p.StaleOnAnyChange {
			s.degree, s.change = drift.Refactored, s.change+", which no sentence speaks of"
		}
	case !p.StaleOnAnyChange:
		s.degree, s.change = drift.Refactored, sameOutcomes
	}
	return s
}

func (s staleness) finding(p *pass, g *grounding, key string) Finding {
	f := g.finding(recordValueAt(g.need, sourceSymbol), key)
	f.Message, f.Help = fmt.Sprintf("%s %s; %s was not changed", g.subject(), s.change, g.need.ID), fmt.Sprintf(acceptHelp, g.need.ID)
	switch {
	case s.degree == drift.Refactored:
		f.Severity, f.Claim, f.Help = Note, "refactored "+f.Claim, "the record is most likely still true"
	case s.sinceReview:
		f.Message += " since its review"
	case len(s.concerns) > 0:
		s.explain(&f, g)
	}
	if s.degree == drift.Unknown {
		f.Message += "; the code does not fully parse, so its outcomes were not compared"
	}
	if p.Before == nil {
		f.Related = g.homeEvidence()
	}
	return f
}

// explain leads with the sentence that the change bears on most, and lists the next changes beside it.
func (s staleness) explain(f *Finding, g *grounding) {
	const mostListed = 4
	first := s.concerns[0]
	if first.Sentence == nil {
		f.Message = fmt.Sprintf("%s %s, and no sentence of %s covers that", g.subject(), first.Says, g.need.ID)
	} else {
		lines, text := written(g.need, first.Sentence.Tokens)
		joint := "and"
		if first.Unconfirmed {
			joint = "which was confirmed until this change:"
		}
		f.Location, f.Message = lines[0], fmt.Sprintf("%s says \"%s\", %s %s %s", g.need.ID, strings.TrimSuffix(strings.ReplaceAll(text, "``", "`"), "."), joint, g.subject(), first.Says)
	}
	for i, c := range s.concerns[:min(len(s.concerns), mostListed)] {
		switch {
		case c.Site.File != nil && i == 0:
			f.Related = append(f.Related, evidence(c.Site, "the change is here"))
		case c.Site.File != nil:
			f.Related = append(f.Related, evidence(c.Site, "it also "+strings.TrimPrefix(c.Says, "now ")))
		case i > 0:
			f.Related = append(f.Related, evidence(g.home(), "it also "+strings.TrimPrefix(c.Says, "now ")))
		}
	}
	if f.cause = s.cause; f.cause == "" {
		f.cause = "the code " + first.Says
	}
}
