package report

import (
	"cmp"
	"io"
	"strings"

	"needlint/checks"
	"needlint/internal/support/visible"
)

// projectPath stands in where GitLab demands a path and a finding has none.
const projectPath = "."

var gitLabSeverities = [...]string{checks.Note: "info", checks.Warning: "minor", checks.Error: "major"}

// gitLabIssue is one entry of a Code Quality report.
type gitLabIssue struct {
	Description string `json:"description"`
	CheckName   string `json:"check_name"`
	Fingerprint string `json:"fingerprint"`
	Severity    string `json:"severity"`
	Location    struct {
		Path  string `json:"path"`
		Lines struct {
			Begin int `json:"begin"`
		} `json:"lines"`
	} `json:"location"`
}

func writeGitLab(w io.Writer, r *Result) error {
	findings := severestFirst(r.Findings)
	if r.Summary.Needs == 0 {
		// The format has no summary, and an empty list would read as a pass.
		const name = "no-records"
		findings = append(findings, checks.Finding{
			Rule: name, Fingerprint: "needlint-" + name, Severity: checks.Warning, Message: noRecords(r), Help: noRecordsHelp,
		})
	}
	issues := make([]gitLabIssue, len(findings))
	for i, f := range findings {
		issues[i] = gitLabIssue{
			Description: visible.Line(strings.Join(explanation(&f), "; ")),
			CheckName:   f.Rule,
			Fingerprint: f.Fingerprint,
			Severity:    gitLabSeverities[f.Severity],
		}
		issues[i].Location.Path = cmp.Or(f.Path, projectPath)
		issues[i].Location.Lines.Begin = max(f.Line, 1)
	}
	return EncodeJSON(w, issues)
}
