package report

import (
	"fmt"
	"io"
	"strings"

	"needlint/checks"
	"needlint/internal/support/visible"
)

// GitHub's limits: annotations of one level in one step, and a message's length.
const (
	maxAnnotations       = 10
	maxAnnotationMessage = 4096
)

var annotationLevels = [...]string{checks.Note: "notice", checks.Warning: "warning", checks.Error: "error"}

func writeGitHub(w io.Writer, r *Result, options Options) {
	findings, folded := foldNotes(r, options)
	found := tallyOf(findings)
	room := tally{checks.Note: maxAnnotations, checks.Warning: maxAnnotations, checks.Error: maxAnnotations}
	if r.Summary.Needs == 0 {
		room[checks.Warning]--
		annotate(w, checks.Warning, "title=needlint", noRecords(r), "help: "+noRecordsHelp)
	}
	for s := range found {
		if found[s] > room[s] {
			// The notice about what was left out needs a place too.
			room[checks.Note]--
			break
		}
	}

	var leftOut tally
	for _, f := range severestFirst(findings) {
		if room[f.Severity] == 0 {
			leftOut[f.Severity]++
			continue
		}
		room[f.Severity]--
		annotate(w, f.Severity, annotationProperties(&f), explanation(&f)...)
	}
	if leftOut != (tally{}) {
		annotate(w, checks.Note, "title=needlint", fmt.Sprintf(
			"Left out: %s. GitHub shows %d annotations of each level; `--format text` lists every finding.", leftOut, maxAnnotations))
	}
	if folded != "" {
		fmt.Fprintln(w, "notes:", folded)
	}
	fmt.Fprintf(w, "%s: %s\n", visible.Line(checked(r)), outcome(r))
}

// explanation gives a finding's message, related places and help, one to a line.
func explanation(f *checks.Finding) []string {
	lines := []string{f.Message}
	for _, related := range f.Related {
		lines = append(lines, describe(related))
	}
	if f.Help != "" {
		lines = append(lines, "help: "+f.Help)
	}
	return lines
}

func annotationProperties(f *checks.Finding) string {
	escape := strings.NewReplacer("%", "%25", ":", "%3A", ",", "%2C").Replace
	title := "title=" + escape("needlint: "+f.Rule)
	if f.Path == "" {
		return title
	}
	where := fmt.Sprintf("file=%s,line=%d", escape(visible.Line(f.Path)), max(f.Line, 1))
	if f.Column > 0 {
		where += fmt.Sprintf(",col=%d", f.Column)
		if f.Length > 0 {
			where += fmt.Sprintf(",endColumn=%d", f.Column+f.Length)
		}
	}
	return where + "," + title
}

func annotate(w io.Writer, severity checks.Severity, properties string, lines ...string) {
	inert := make([]string, len(lines))
	for i, line := range lines {
		inert[i] = visible.Line(line)
	}
	message := visible.Clip(strings.Join(inert, "\n"), maxAnnotationMessage)
	message = strings.NewReplacer("%", "%25", "\n", "%0A").Replace(message)
	fmt.Fprintf(w, "::%s %s::%s\n", annotationLevels[severity], properties, message)
}
