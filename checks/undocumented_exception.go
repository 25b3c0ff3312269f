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
		if len(citing) == 0 {
			return
		}
		var seen []string
		for _, r := range p.Code.Raises(f) {
			if r.Origin != code.Project || r.Passed || slices.Contains(seen, r.Name) {
				continue
			}
			seen = append(seen, r.Name)
			names := []string{r.Target.Short()}
			// A lower-case last part is a factory method, not the error.
			if written := ident.Last(r.Name); written != strings.ToLower(written) {
				names = append(names, written)
			}
			if !slices.ContainsFunc(names, func(name string) bool { return isDocumented(p, citing, name) }) {
				reportUndocumented(p, citing[0], r)
			}
		}
	},
})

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
