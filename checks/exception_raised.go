package checks

import (
	"fmt"
	"strings"

	"needlint/internal/judge/claim"
	"needlint/internal/judge/names"
	"needlint/internal/judge/verdict"
	"needlint/need"
)

const quotaSource = `
class BucketFull(Exception): ...

def put(bucket):
    if bucket.full:
        raise BucketFull()
`

var _ = register(Rule{
	ID:       "exception-raised",
	Severity: Error,
	Summary:  "prose says that the code raises an error, and it never does",
	Reason: `"Raises X", "throws X" and "returns error X" are true when the scope raises X or a subtype of
it, or when a project function that it calls does. When X is a library's and a library call might
raise it, the finding is only a warning, and none when the sentence names that call or says that
the error passes through. "Does not raise X", with no condition, claims the reverse. An error that the
scope itself catches is not raised. One that may come from a decorator, a property, an operator or an
override is a note, as is any claim about a function that is only declared.`,
	Failing: example("put", "''put'' raises ''QuotaError'' when the bucket is full.", quotaSource),
	Passing: example("put", "''put'' raises ''BucketFull'' when the bucket is full.", quotaSource),
	looksUp: true,
	citing: func(p *pass, n *need.Need) {
		onProse(checkErrorNames)(p, n)
		refuting(verdict.Error, "name the code's error in the record, or restore it")(p, n)
	},
})

func checkErrorNames(p *pass, g *grounding) {
	for _, r := range g.prose.Raises {
		if r.Negated {
			reportRuling(p, g, r, "never "+r.Verb+" "+r.Name(), g.names.NeverRaises(r))
		} else {
			reportRuling(p, g, r, r.Verb+" "+r.Name(), g.names.Raises(r))
		}
	}
	for _, r := range g.prose.Failures {
		if g.names.CannotFail(r) {
			f := g.finding(tokenAt(r.Token), r.Verb+" an error")
			f.Message = fmt.Sprintf("%s says %s %s an error, but it %s none and calls nothing that could", g.need.ID, g.subject(), r.Verb, r.Verb)
			f.Severity, f.Related = Warning, g.homeEvidence()
			f.Help = "remove the claim from the record, or restore the " + strings.TrimSuffix(r.Verb, "s")
			p.contradict(f)
		}
	}
}

// instead words each answer that speaks against a claim.
var instead = map[names.Answer]string{
	names.Never:         "never does",
	names.OnlyByLibrary: "never does so itself; only a library might",
	names.OnlyDeclared:  "only declares that it may",
	names.Caught:        "catches that error itself",
	names.Raised:        "does",
}

func reportRuling(p *pass, g *grounding, r claim.Raise, claimed string, ruling names.Ruling) {
	f := g.finding(tokenAt(r.Token), claimed)
	if ruling.Answer == names.Open {
		p.cannotTell(f, ruling.Site, ruling.Reason)
	}
	if ruling.Answer <= names.Open {
		return
	}
	var choices []string
	for _, raise := range ruling.Instead[:min(len(ruling.Instead), 3)] {
		choices = append(choices, raise.Name)
		f.Related = append(f.Related, evidence(raise.Site, fmt.Sprintf("%s %s `%s` here", g.subject(), r.Verb, raise.Name)))
	}
	verb, restore := r.Verb, "restore the "+strings.TrimSuffix(r.Verb, "s")
	switch {
	case ruling.Answer == names.Raised:
		verb, f.Help = "never "+verb, "say in the record when that happens, or remove it from the code"
	case ruling.Answer == names.Caught:
		f.Help, f.Related = "say in the record what the caller gets, or let the error through", []Related{evidence(ruling.Site, "it is caught here")}
	case len(choices) > 0:
		f.Help = "name " + recordChoices(choices) + " in the record, or " + restore
	default:
		f.Help, f.Related = "remove the claim from the record, or "+restore, g.homeEvidence()
	}
	f.Message = fmt.Sprintf("%s says %s %s `%s`, but it %s", g.need.ID, g.subject(), verb, r.Text, instead[ruling.Answer])
	if !ruling.Sure {
		f.Severity = Warning
	}
	p.contradict(f)
}
