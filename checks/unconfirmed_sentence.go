package checks

import (
	"fmt"
	"slices"

	"needlint/internal/judge/names"
	"needlint/internal/judge/verdict"
	"needlint/need"
)

const confirmedSettings = "-- .needlint.yaml --\nconfirmed: [spec]\n"

var _ = register(Rule{
	ID:       "unconfirmed-sentence",
	Severity: Error,
	Summary:  "a record of a type that must be proved has a sentence that is not",
	Reason: `The setting "confirmed" names the types whose every sentence must follow from the code. The finding says
which words were not understood, or in which cases the sentence holds. Other records may have unchecked sentences, which
"needlint show claims" lists.`,
	Failing: confirmedSettings + example("fill", "Returns 0 when ''litres'' makes no sense.", fillSource),
	Passing: confirmedSettings + example("fill", "Returns 0 when ''litres'' is negative.", fillSource),
	citing: func(p *pass, n *need.Need) {
		g := p.grounding(n)
		if g.scope == nil {
			return
		}
		if !slices.Contains(p.Confirmed, n.Type) {
			noteUnread(p, g)
			return
		}
		for i, v := range p.sentenceVerdicts(g) {
			if v.Outcome == verdict.Unchecked && !p.verdictsOn(g)[i].Sentence.Introduces {
				f := g.finding(v.Location, v.Claim)
				f.Message = fmt.Sprintf("%s has a sentence that is not confirmed, since %s", n.ID, v.Reason)
				f.Help, f.Related = "reword it with the code's names, as `needlint show outcomes` has them", g.homeEvidence()
				p.report(f)
			}
		}
	},
})

// noteUnread says so when it is the code, and not the wording, that keeps conditions from being checked.
func noteUnread(p *pass, g *grounding) {
	for _, v := range p.verdictsOn(g) {
		if !v.Unread {
			continue
		}
		site := g.home()
		if len(g.scope.Unparsed) > 0 {
			site, v.Reason = g.scope.Unparsed[0], names.UnparsedReason(g.scope)
		}
		_, text := written(g.need, v.Sentence.Tokens)
		p.cannotTell(g.finding(tokenAt(v.Sentence.Tokens[0]), text), site, v.Reason)
	}
}
