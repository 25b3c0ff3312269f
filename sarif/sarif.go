// Package sarif writes findings as a SARIF 2.1.0 log that GitHub code scanning accepts.
package sarif

import (
	"cmp"
	"encoding/json"
	"fmt"
	"io"
	"slices"

	gosarif "github.com/owenrumney/go-sarif/v2/sarif"

	"needlint/checks"
	"needlint/internal/support/visible"
)

const (
	// maxResults is how many results of a run GitHub keeps.
	maxResults = 5000
	// maxResultBytes bounds the results before compression. With the rules added, a
	// log is then below GitHub's 10 MB, gzipped, whatever the results hold.
	maxResultBytes = 9_500_000
)

// Run is one run of needlint.
type Run struct {
	// Version is needlint's version.
	Version  string
	Findings []checks.Finding
	// Warnings holds messages about the run as a whole.
	Warnings []string
}

// Write writes run to w, with the most severe findings first. Those that would
// take the log past GitHub's limits are left out, and a notification counts them.
func Write(w io.Writer, run Run) error {
	log, err := gosarif.New(gosarif.Version210)
	if err != nil {
		return err
	}
	driver := gosarif.NewDriver("needlint")
	if run.Version != "" {
		driver.WithVersion(run.Version)
	}
	ruleIndex := map[string]int{}
	for i, rule := range checks.Rules() {
		ruleIndex[rule.ID] = i
		driver.Rules = append(driver.Rules, descriptor(rule))
	}

	findings := slices.Clone(run.Findings)
	slices.SortStableFunc(findings, func(a, b checks.Finding) int { return cmp.Compare(b.Severity, a.Severity) })
	results, err := resultsWithinLimits(findings, ruleIndex)
	if err != nil {
		return err
	}
	warnings := run.Warnings
	if len(results) < len(findings) {
		warnings = append(slices.Clone(warnings), leftOut(findings[len(results):]))
	}
	invocation := gosarif.NewInvocation().WithExecutionSuccess(true)
	for _, warning := range warnings {
		invocation.ToolExecutionNotifications = append(invocation.ToolExecutionNotifications,
			&gosarif.Notification{Level: "warning", Message: gosarif.NewTextMessage(plain(warning))})
	}
	log.AddRun(&gosarif.Run{
		Tool:        gosarif.Tool{Driver: driver},
		Invocations: []*gosarif.Invocation{invocation},
		Results:     results,
		ColumnKind:  "unicodeCodePoints",
	})

	data, err := encode(log)
	if err != nil {
		return err
	}
	_, err = w.Write(append(data, '\n'))
	return err
}

func encode(value any) ([]byte, error) {
	data, err := json.Marshal(value)
	return visible.JSON(data), err
}

// resultsWithinLimits converts as many of the first findings as fit.
func resultsWithinLimits(findings []checks.Finding, ruleIndex map[string]int) ([]*gosarif.Result, error) {
	results, size := []*gosarif.Result{}, 0
	for i := range min(len(findings), maxResults) {
		next := result(&findings[i])
		if index, ok := ruleIndex[findings[i].Rule]; ok {
			next.WithRuleIndex(index)
		}
		data, err := encode(next)
		if err != nil {
			return nil, err
		}
		if size += len(data) + len(","); size > maxResultBytes {
			break
		}
		results = append(results, next)
	}
	return results, nil
}

func leftOut(findings []checks.Finding) string {
	counts := map[checks.Severity]int{}
	for i := range findings {
		counts[findings[i].Severity]++
	}
	return fmt.Sprintf("Findings left out to stay within GitHub's limits: %d (errors: %d, warnings: %d, notes: %d). `--format json` lists every finding.",
		len(findings), counts[checks.Error], counts[checks.Warning], counts[checks.Note])
}
