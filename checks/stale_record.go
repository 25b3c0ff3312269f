package checks

import (
	"fmt"

	"needlint/internal/judge/drift"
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
	Reason: `A change to the scope's signature, paths, conditions, literals, operators, raises, calls or steps
may have made the record false in a way that no other rule can see. Renamed locals, a named value and an
extracted helper are a note; formatting, comments and a move are nothing. A diff run compares with the base, and any
run compares with the last "needlint accept" of the record. A function that names a record counts as cited by it.`,
	Failing: reviewedExample(twoLevelExample(putRecord, reviewedPutSource)),
	Passing: reviewedExample(twoLevelExample(putRecord, "# Only a comment is new."+putSource)),
	citing: func(p *pass, n *need.Need) {
		if p.Before != nil || len(p.Reviews[n.ID]) > 0 {
			eachWatched(p, n, checkDrift)
		}
	},
})

func checkDrift(p *pass, g *grounding) {
	now := drift.Of(g.scope)
	degree, change := driftInChange(p, g, now)
	since := ""
	if reviewed, current := reviewOf(p.Input, g.need); len(reviewed.Code) > 0 {
		then := drift.Stored(reviewed.Code)
		sinceReview, words := drift.Compare(then, now)
		switch {
		case sinceReview == drift.None && (degree != drift.Refactored || drift.SameText(then, now)):
			return
		case sinceReview == drift.Refactored && degree > drift.Refactored:
			degree, change = sinceReview, words
		case sinceReview > degree && sinceReview > drift.Refactored && current:
			degree, change, since = sinceReview, words, " since its review"
		case sinceReview == drift.Changed && degree == drift.None && p.Before == nil:
			f := g.finding(recordValueAt(g.need, sourceSymbol), "outdated review")
			f.Message = fmt.Sprintf("%s and %s both changed since the last review, so a full run cannot tell whether the record is stale", g.need.ID, g.subject())
			f.Help = fmt.Sprintf("read the record, then run `needlint accept %s`", g.need.ID)
			p.unverifiable(f)
		}
	}
	if degree == drift.None {
		return
	}

	f := g.finding(recordValueAt(g.need, sourceSymbol), now.Key())
	f.Message = fmt.Sprintf("%s %s; %s was not changed%s", g.subject(), change, g.need.ID, since)
	f.Help, f.Related = fmt.Sprintf(acceptHelp, g.need.ID), nil
	if p.Before == nil {
		f.Related = g.homeEvidence()
	}
	switch degree {
	case drift.Changed:
		p.report(f)
	case drift.Refactored:
		f.Severity, f.Claim = Note, "refactored "+f.Claim
		f.Help = "its facts are the same, so the record is most likely still true"
		p.report(f)
	case drift.Unknown:
		f.Message = fmt.Sprintf("%s changed and %s did not; the code does not fully parse, so what changed is unknown", g.subject(), g.need.ID)
		p.unverifiable(f)
	}
}

// driftInChange compares a scope with its state at the base of a diff.
func driftInChange(p *pass, g *grounding, now *drift.Behaviour) (drift.Degree, string) {
	old := unchangedBefore(p.Input, g.need)
	if old == nil {
		return drift.None, ""
	}
	was := g.before(p.Before, old)
	if len(was.symbols) == 0 || len(was.unmatched) > 0 {
		return drift.None, ""
	}
	return drift.Compare(drift.Of(p.Before.Code.Scope(was.symbols...)), now)
}
