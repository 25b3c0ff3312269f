package checks

import (
	"fmt"
	"slices"
	"strings"

	"needlint/code"
	"needlint/internal/judge/claim"
	"needlint/internal/judge/names"
	"needlint/internal/support/ident"
	"needlint/need"
)

var _ = register(Rule{
	ID:       "backtick-symbol",
	Severity: Warning,
	Summary:  "a literal in backticks is not in the code",
	Reason: `Backticks say that the code has this very word. It must be a whole token of the scope; one that
only a comment in or above it has is a note. Where the sentence speaks of other code ("safe inside
Pool.run"), it is enough that the project defines the name, and what looks like a library's is a note. TOML headers, paths, phrases, words under four characters, common
acronyms, record ids and what the sentence negates are skipped, and code-grounding-filters.yaml
adds a project's own spellings.`,
	Failing: example("put", "Stores a checksum of ''payload''.", checksumSource),
	Passing: example("put", "Stores a checksum of ''data''.", checksumSource),
	looksUp: true,
	citing: onProse(func(p *pass, g *grounding) {
		for _, literal := range g.prose.Literals {
			if !literal.Claimed && !literal.Aside && isCheckable(p, literal.Text) && (!claim.IsVocabulary(literal.Text) || g.names.Has(literal.Text)) &&
				!isAnotherRules(g, literal) && (!isRecordWord(g.need, literal.Text) || g.names.Has(literal.Text)) {
				checkLiteral(p, g, literal)
			}
		}
	}),
})

// isAnotherRules reports whether a literal that the scope lacks turns out to be a
// claimed error, or a tested field that the code reads through its accessor.
func isAnotherRules(g *grounding, literal *claim.Literal) bool {
	if g.names.Has(claim.Dotted(literal.Text)) {
		return false
	}
	viaAccessor := func(c code.Call) bool {
		return strings.EqualFold(ident.Last(c.Name), "is"+literal.Text) || strings.EqualFold(ident.Last(c.Name), "get"+literal.Text)
	}
	return slices.ContainsFunc(g.prose.Raises, func(r claim.Raise) bool { return r.Literal == literal && !r.Negated && g.names.MeansError(r) }) ||
		slices.ContainsFunc(g.scope.Calls, viaAccessor)
}

// isRecordWord reports whether a literal speaks of records: it is a status, a type, a tag or the name of an option.
func isRecordWord(n *need.Need, text string) bool {
	text = strings.Trim(text, ":")
	if tags := n.Field("tags"); text == n.Status || text == n.Type || tags != nil && names.HasToken(tags.Text, text) || n.Field(text) != nil {
		return true
	}
	return slices.Contains(n.Project.Statuses, text) || slices.ContainsFunc(n.Links, func(link need.Link) bool { return link.Type == text })
}

func isCheckable(p *pass, text string) bool {
	header := strings.HasPrefix(text, "[") && strings.HasSuffix(text, "]")
	return !header && !strings.ContainsAny(text, " /\\") && !claim.IsProse(strings.Trim(text, `"'`)) && len(p.Graph.WithID(text)) == 0 &&
		strings.ContainsFunc(text, func(r rune) bool { return !ident.Separates(r) })
}

func checkLiteral(p *pass, g *grounding, literal *claim.Literal) {
	text := literal.Text
	f := g.finding(Location{literal.Pos.Path, literal.Pos.Line, literal.Pos.Column, literal.Length}, "has "+text)
	name, _, _ := strings.Cut(claim.Dotted(text), "(")
	site, found := g.names.FindLiteral(text)
	if found != names.Present {
		if raise, ok := names.FindRaise(p.Code.Beyond(g.scope), name); ok {
			site, found = raise.Site, names.Present
		} else if filtersResolve(p, g, text) {
			site, found = g.home(), names.Present
		} else if g.names.IsMentionOnly(literal, name) {
			return
		} else if documented, ok := g.names.FindInDocs(ident.Last(name)); ok && found == names.Absent && (literal.Context || !claim.IsErrorName(name)) {
			site, found = documented, names.InCommentOnly
		}
	}
	switch found {
	case names.Present:
	case names.Hidden:
		p.cannotTell(f, site, names.UnparsedReason(g.scope))
	case names.InCommentOnly:
		f.Severity, f.Claim = Note, "has, outside comments, "+text
		f.Message = fmt.Sprintf("%s names `%s`, which %s has only in a comment", g.need.ID, text, g.subject())
		f.Help, f.Related = "name what the code itself has", []Related{evidence(site, "the comment is here")}
		p.report(f)
	default:
		f.Message = fmt.Sprintf("%s names `%s`, which %s does not have", g.need.ID, text, g.subject())
		f.Related, f.Help = g.whereabouts(p.Input, strings.Trim(claim.Dotted(text), `"'`))
		if path := defaultValueIn(p, text); path != "" {
			f.Help = fmt.Sprintf("`%s` is a default value in `%s`: name the field through which the code reads it, or cite that file", text, path)
		}
		if g.names.IsForeign(literal, name) {
			f.Severity = Note
		}
		p.contradict(f)
	}
}

// filtersResolve reports whether one of the project's filters finds the token
// in another spelling. Imports stand outside any symbol, so they are added.
func filtersResolve(p *pass, g *grounding, token string) bool {
	if len(p.Catalog.Filters) == 0 {
		return false
	}
	var source strings.Builder
	for _, part := range g.scope.Parts {
		source.WriteString(part.File.Text[part.Start:part.End] + "\n")
	}
	for _, imported := range g.files[0].Imports {
		if _, _, used := g.scope.Find(imported.Local); used {
			source.WriteString(g.files[0].Text[imported.Span.Start:imported.Span.End] + "\n")
		}
	}
	for _, filter := range p.Catalog.Filters {
		resolves, err := filter.Resolves(token, source.String())
		if err != nil {
			f := g.finding(at(g.need.Pos, ""), "filter "+filter.Name)
			f.Message, f.Help = fmt.Sprintf("`%s` was not checked: the filter `%s` failed: %v", token, filter.Name, err), "simplify the filter's expression"
			p.unverifiable(f)
		}
		if resolves || err != nil {
			return true
		}
	}
	return false
}

// defaultValueIn returns the file in which a filter finds the token as a default value, or "".
func defaultValueIn(p *pass, token string) string {
	if p.Terse {
		return ""
	}
	for _, filter := range p.Catalog.Filters {
		for path := range p.Code.Mentioning(token) {
			if !filter.SeeksDefaultIn(path) {
				continue
			}
			if f, err := p.Code.File(path); err == nil {
				if holds, _ := filter.HoldsDefault(token, path, f.Text); holds {
					return path
				}
			}
		}
	}
	return ""
}
