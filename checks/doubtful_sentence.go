package checks

import (
	"fmt"
	"slices"
)

var _ = register(Rule{
	ID:       "doubtful-sentence",
	Severity: Note,
	Summary:  "a part of a sentence seems to differ from the code, on evidence too weak for a warning",
	Reason: `Where a sentence is in plain words, needlint weighs the signs for and against each objection to it. One that falls
a little short is this note, and the sentence stays unchecked. Many of these sentences are true. Make it a warning
before an audit, when a miss costs more than a look.`,
	Failing: example("fill", "It closes the ''tank'' and then it is opened.", fillSource),
	Passing: example("fill", "It opens the ''tank'' and then it is closed.", fillSource),
	citing: onProse(func(p *pass, g *grounding) {
		for _, v := range p.verdictsOn(g) {
			r := v.Suspicion
			if r == nil || g.bodiless || slices.ContainsFunc(p.nameFindings(g), func(other Finding) bool { return covers(r.Words, other.Location) }) {
				continue
			}
			f := g.finding(wordsAt(r.Words), r.Claim)
			f.Message = fmt.Sprintf("%s says \"%s\", which may be false: %s", g.need.ID, r.Says, r.Does)
			f.Help, f.Related = "read the code, and reword the sentence with its names to get a verdict", []Related{evidence(r.Evidence.Site, r.Evidence.Message)}
			p.report(f)
		}
	}),
})
