package checks

import (
	"fmt"
	"slices"
	"strings"

	"needlint/code"
	"needlint/internal/judge/names"
	"needlint/internal/support/ident"
	"needlint/need"
)

var _ = register(Rule{
	ID:       "undocumented-exception",
	Severity: Warning,
	Summary:  "a cited file raises a project exception that no record names",
	Reason: `An exception of the project's own is part of its contract. Any record's title or body may name it,
by its own name or the alias that the file uses. Library exceptions and errors that are only passed on
are let through.`,
	Failing: example("", "''put'' refuses what does not fit.", quotaSource),
	Passing: example("", "''put'' raises ''BucketFull'' for what does not fit.", quotaSource),
	file: func(p *pass, f *code.File) {
		citing := p.checker.Citing(f.Path)
		if len(citing) == 0 || p.spared != nil && !mayRaiseAnew(p, f, citing) {
			return
		}
		var seen []string
		for _, r := range p.Code.Raises(f) {
			if r.Origin != code.Project || r.Passed || slices.Contains(seen, r.Name) {
				continue
			}
			if seen = append(seen, r.Name); isUndocumented(p, citing, r) {
				reportUndocumented(p, citing[0], r)
			}
		}
	},
})

// mayRaiseAnew looks only at the symbols that a change does not spare, and at the code outside any.
func mayRaiseAnew(p *pass, f *code.File, citing []*need.Need) bool {
	return len(f.Top.Raises) > 0 || slices.ContainsFunc(f.Symbols, func(s *code.Symbol) bool {
		return !p.spared(f, s) && slices.ContainsFunc(p.Code.Scope(s).Raises, func(r code.Raise) bool {
			return r.Origin == code.Project && !r.Passed && isUndocumented(p, citing, r)
		})
	})
}

func isUndocumented(p *pass, citing []*need.Need, r code.Raise) bool {
	// A lower-case last part is a factory method, not the error.
	written := ident.Last(r.Name)
	return !isDocumented(p, citing, r.Target.Short()) && (written == strings.ToLower(written) || !isDocumented(p, citing, written))
}

func isDocumented(p *pass, citing []*need.Need, name string) bool {
	if slices.ContainsFunc(citing, func(n *need.Need) bool { return names.HasToken(n.Content, name) || names.HasToken(n.Title, name) }) {
		return true
	}
	for range p.Graph.Naming(name) {
		return true
	}
	return false
}

func reportUndocumented(p *pass, record *need.Need, r code.Raise) {
	f := Finding{Location: siteAt(r.Site), Source: r.File.Path, Claim: r.Target.Name}
	for _, s := range r.File.Symbols {
		if s.Kind == code.Function && slices.ContainsFunc(s.Spans, func(span code.Span) bool { return span.Contains(r.Start) }) {
			if own := p.checker.Records(s); len(own) > 0 {
				record = own[0]
			}
		}
	}
	f.Message = fmt.Sprintf("%s raises `%s`, which no record names", r.File.Path, r.Target.Name)
	f.Help = fmt.Sprintf("say in %s or another record when `%s` is raised", record.ID, r.Target.Short())
	f.Related = []Related{{at(record.Pos, ""), record.ID + " cites this file"}}
	p.report(f)
}
