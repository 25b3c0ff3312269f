package lint

import (
	"fmt"
	"maps"
	"strings"

	"needlint/checks"
	"needlint/internal/run/baseline"
	"needlint/internal/run/project"
)

// UpdateBaseline applies an update to b with the findings of a full run. It also counts
// those that only `needlint accept` can answer.
func UpdateBaseline(p *project.Project, b *baseline.File, update baseline.Update) (changes baseline.Changes, drifting int, err error) {
	input, err := p.Input()
	if err != nil {
		return changes, 0, err
	}
	r := &run{project: p, input: input, checker: checks.New(input)}
	findings := r.check(r.everything())
	for _, f := range findings {
		if !f.Suppressed && !baseline.Holds(&f) && f.Rule != "unused-suppression" {
			drifting++
		}
	}
	return b.Apply(update, findings, r.forBaseline()), drifting, nil
}

func (r *run) forBaseline() baseline.Project {
	return baseline.Project{Code: r.project.Code, Moves: func(paths []string) map[string]string {
		moves := map[string]string{}
		maps.Copy(moves, r.project.Moves(paths))
		if r.input.Moves != nil {
			maps.Copy(moves, r.input.Moves())
		}
		return moves
	}}
}

// withoutBaselined drops and counts the findings that the baseline hides. When
// findings is all that the project has, it adds a note for each entry that hides none.
func (r *run) withoutBaselined(findings []checks.Finding, all bool) ([]checks.Finding, error) {
	b, err := r.project.Baseline()
	if err != nil || len(b.Entries) == 0 {
		return findings, err
	}
	var kept []checks.Finding
	used := map[string]bool{}
	for i, e := range b.Match(findings, r.forBaseline()) {
		if e == nil {
			kept = append(kept, findings[i])
		} else if used[e.Fingerprint] = true; r.isWanted(findings[i]) {
			r.baselined++
		}
	}
	if !all || r.project.IsOneVariant() {
		return kept, nil
	}
	for _, e := range b.Entries {
		if !used[e.Fingerprint] {
			used[e.Fingerprint] = true
			entry := fmt.Sprintf("the baseline entry %s (`%s` in %s)", e.Fingerprint, e.Rule, strings.TrimSpace(e.Place+" "+e.Symbol))
			kept = append(kept, r.checker.Unused(checks.Location{Path: baseline.Path, Line: e.Line, Column: 1}, entry, "run `needlint baseline --prune`")...)
		}
	}
	return kept, nil
}
