package checks

import (
	"fmt"
	"slices"
	"strings"

	"needlint/code"
	"needlint/internal/claim"
)

var _ = register(Rule{
	ID:       "ungrounded-prose",
	Severity: Warning,
	Summary:  "a record that cites code names nothing from it",
	Reason: `A body with no name, error or condition from the code stays true whatever the code becomes, so
its pass proves nothing. A module-level record is a narrative, and is exempt.`,
	Failing: example("put", "The component shall keep what it is given.", checksumSource),
	Passing: example("put", "Appends the checksum of ''data'' to ''bucket''.", checksumSource),
	citing: onProse(func(p *pass, g *grounding) {
		// A one-line record in a comment has no room for a body.
		if namesCode(p, g) || g.need.InCode && len(g.need.Prose) == 0 {
			return
		}
		f := g.finding(at(g.need.Pos, ""), "")
		if len(g.prose.Sentences) > 0 {
			f.Location = tokenAt(g.prose.Sentences[0].Tokens[0])
		}
		f.Message = fmt.Sprintf("%s names nothing from %s, so nothing in it can be checked", g.need.ID, g.subject())
		f.Help, f.Related = "name the parameters, errors and calls that matter, in backticks", g.homeEvidence()
		p.report(f)
	}),
})

// namesCode reports whether the prose has anything that another rule checks or
// that the scope has. A wrong name is that other rule's to report.
func namesCode(p *pass, g *grounding) bool {
	prose := g.prose
	if len(prose.Names)+len(prose.Frameworks) > 0 || len(g.symbols) > 0 && len(prose.Failures) > 0 || slices.ContainsFunc(prose.Raises, func(r claim.Raise) bool { return !r.Doubtful }) ||
		slices.ContainsFunc(prose.Conditions, func(c claim.Condition) bool {
			return c.Formal() || (!c.Loose || len(g.symbols) > 0) && len(comparisonsOf(g, c)) > 0
		}) ||
		slices.ContainsFunc(prose.Literals, func(l *claim.Literal) bool { return !l.Aside && isCheckable(p, l.Text) }) {
		return true
	}
	for _, s := range prose.Sentences {
		for i, t := range s.Tokens {
			if t.Kind == claim.Number && len(t.Text) > 1 && slices.Contains(g.scope.Literals, code.Value{Kind: code.Number, Text: code.Numeral(t.Text)}) {
				return true
			}
			if t.Kind != claim.Word && t.Kind != claim.Quoted {
				continue
			}
			// A capital in mid-sentence marks a type or a constant.
			proper := i > 0 && len(g.symbols) > 0 && len(t.Text) > 2 && t.Text != strings.ToLower(t.Text)
			if proper || t.Literal != nil || t.Kind == claim.Quoted || claim.IsCodeLike(t.Text) || strings.Contains(t.Text, ".") {
				if _, found := g.find(t.Name()); found >= hidden {
					return true
				}
			} else if slices.ContainsFunc(g.scope.Members, func(s *code.Symbol) bool { return s.Kind <= code.Type && s.Short() == t.Text }) {
				return true
			}
		}
	}
	return false
}
