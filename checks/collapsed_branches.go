package checks

import (
	"fmt"
	"slices"
	"strings"

	"needlint/code"
	"needlint/internal/judge/claim"
	"needlint/internal/support/ident"
)

const gradeSource = `
def grade(size):
    if size > 100:
        return "large"
    if size > 10:
        return "medium"
    return "small"
`

var _ = register(Rule{
	ID:       "collapsed-branches",
	Severity: Warning,
	Summary:  "one plain sentence describes a function with three or more outcomes",
	Reason: `Each return and raise is a behaviour that someone must be able to test. A single sentence with no
condition and no alternative covers one of them at most. Passing on an error from elsewhere is no outcome.`,
	Failing: example("grade", "Returns a label for ''size''.", gradeSource),
	Passing: example("grade", `Returns "large" when ''size'' exceeds 100, "medium" when it exceeds 10, and otherwise "small".`, gradeSource),
	citing: onProse(func(p *pass, g *grounding) {
		const most = 2
		if len(g.prose.Sentences) != 1 || slices.ContainsFunc(g.prose.Sentences[0].Tokens, marksAlternative) {
			return
		}
		function := describedFunction(g)
		if function == nil {
			return
		}
		outcomes := ownOutcomes(p.Code.Scope(function))
		if len(outcomes) <= most {
			return
		}
		f := g.finding(tokenAt(g.prose.Sentences[0].Tokens[0]), "")
		f.Message = fmt.Sprintf("%s has one plain sentence for `%s`, which has %d outcomes", g.need.ID, function.Label(), len(outcomes))
		f.Help = "say when each outcome happens"
		for _, outcome := range outcomes[:min(len(outcomes), 5)] {
			f.Related = append(f.Related, evidence(outcome, "`"+outcome.Text()+"`"))
		}
		p.report(f)
	}),
})

var alternativeMarks = strings.Fields(`when whenever if unless otherwise else or depending except while until once provided fallback falling : ;`)

func marksAlternative(t claim.Token) bool { return slices.Contains(alternativeMarks, t.Key()) }

// describedFunction returns the cited function, or the one function of the cited files that the sentence names.
func describedFunction(g *grounding) *code.Symbol {
	named := g.symbols
	if len(named) == 0 {
		for _, t := range g.prose.Sentences[0].Tokens {
			for _, s := range g.scope.Members {
				if s.Kind == code.Function && s.Short() == ident.Last(t.Name()) && !slices.Contains(named, s) {
					named = append(named, s)
				}
			}
		}
	}
	if len(named) != 1 || named[0].Kind != code.Function {
		return nil
	}
	return named[0]
}

// ownOutcomes leaves out the outcomes that only pass an error on, and repeats.
func ownOutcomes(scope *code.Scope) (outcomes []code.Site) {
	for _, outcome := range scope.Outcomes {
		raises, makes := false, false
		for _, r := range scope.Raises {
			if r.File == outcome.File && r.Span == outcome.Span {
				raises, makes = true, makes || !r.Passed
			}
		}
		repeats := !raises && slices.ContainsFunc(outcomes, func(o code.Site) bool { return o.Text() == outcome.Text() })
		if (makes || !raises) && !repeats {
			outcomes = append(outcomes, outcome)
		}
	}
	return outcomes
}
