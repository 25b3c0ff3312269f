package lint

import (
	"fmt"
	"slices"
	"strings"

	"needlint/checks"
	"needlint/internal/run/config"
	"needlint/internal/support/parallel"
)

// check runs the rules, and marks what the settings' `ignore` entries hide.
func (r *run) check(selection checks.Selection) []checks.Finding {
	findings := r.checker.Check(checks.Selection{Problems: selection.Problems, Records: selection.Records})
	r.inBatches(selection, func(batch checks.Selection) {
		if r.ledger != nil {
			found, symbols := r.checker.Recheck(batch, r.ledger)
			findings, r.symbols = append(findings, found...), r.symbols+symbols
			return
		}
		r.project.Code.Load(batch.Files)
		findings = append(findings, r.checker.Check(batch)...)
		for _, symbols := range parallel.Map(batch.Files, r.countSymbols) {
			r.symbols += symbols
		}
	})
	findings = checks.Distinct(findings)
	for i, f := range findings {
		if slices.ContainsFunc(r.project.Config.Ignore, func(entry config.Ignore) bool { return hides(entry, f) }) {
			findings[i].Suppressed = true
		}
	}
	return findings
}

// hides matches either side of a finding, since a diff run may show it on either.
func hides(entry config.Ignore, f checks.Finding) bool {
	return entry.Covers(f.Rule, f.Path) || f.Source != "" && entry.Covers(f.Rule, f.Source)
}

// unusedIgnores needs the findings of the whole project.
func (r *run) unusedIgnores(findings []checks.Finding) (unused []checks.Finding) {
	for _, entry := range r.project.Config.Ignore {
		if !slices.ContainsFunc(findings, func(f checks.Finding) bool { return hides(entry, f) }) {
			name := fmt.Sprintf("the `ignore` entry for `%s`", strings.Join(slices.Concat(entry.Rules, entry.Paths), ", "))
			place := checks.Location{Path: entry.Pos.Path, Line: entry.Pos.Line, Column: entry.Pos.Column}
			unused = append(unused, r.checker.Unused(place, name, "remove it", entry.Rules...)...)
		}
	}
	return unused
}
