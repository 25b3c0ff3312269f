package report

import (
	"cmp"
	"fmt"
	"maps"
	"slices"
	"strconv"
	"strings"

	"needlint/checks"
)

const (
	// maxLookedIn is how many of the searched folders are named.
	maxLookedIn   = 20
	noRecordsHelp = "name the folders that hold the records under `docs` in .needlint.yaml"
)

// tally counts findings by severity.
type tally [checks.Error + 1]int

func tallyOf(findings []checks.Finding) (t tally) {
	for i := range findings {
		t[findings[i].Severity]++
	}
	return t
}

// String gives "2 errors, 1 note", or "no findings".
func (t tally) String() string {
	var parts []string
	for s := checks.Error; s > checks.Off; s-- {
		if t[s] > 0 {
			parts = append(parts, count(t[s], s.String()))
		}
	}
	return cmp.Or(strings.Join(parts, ", "), "no findings")
}

func count(n int, noun string) string {
	if n != 1 {
		noun += "s"
	}
	return strconv.Itoa(n) + " " + noun
}

// checked says what a run looked at.
func checked(r *Result) string {
	s := r.Summary
	text := fmt.Sprintf("Checked %s, %s and %s", count(s.Needs, "record"), count(s.Files, "file"), count(s.Symbols, "symbol"))
	if r.Compared != "" {
		text += ", comparing " + r.Compared
	}
	return text
}

// outcome says what a run found, and what it was told to leave out.
func outcome(r *Result) string {
	text := tallyOf(r.Findings).String()
	if hidden := silenced(r); hidden != "" {
		text += " (" + hidden + ")"
	}
	return text
}

// silenced gives "2 suppressed, 5 baselined", or "".
func silenced(r *Result) string {
	var hidden []string
	if n := r.Summary.Suppressed; n > 0 {
		hidden = append(hidden, fmt.Sprintf("%d suppressed", n))
	}
	if n := r.Summary.Baselined; n > 0 {
		hidden = append(hidden, fmt.Sprintf("%d baselined", n))
	}
	return strings.Join(hidden, ", ")
}

// noRecords is the warning for a run that found no record.
func noRecords(r *Result) string {
	var places []string
	for _, folder := range r.LookedIn[:min(len(r.LookedIn), maxLookedIn)] {
		if folder == "" || folder == "." {
			places = append(places, "the repository root")
		} else {
			places = append(places, "`"+folder+"`")
		}
	}
	if more := len(r.LookedIn) - len(places); more > 0 {
		places = append(places, fmt.Sprintf("and %d more", more))
	}
	const text = "no records were found, so no requirement was checked"
	if len(places) == 0 {
		return text + "; there was no folder of documents to look in"
	}
	return text + "; looked in " + strings.Join(places, ", ")
}

// foldNotes returns the findings to show one by one, and a sentence that counts
// the others, or "". A full run's advice would bury its errors.
func foldNotes(r *Result, options Options) (shown []checks.Finding, folded string) {
	if r.Compared != "" || options.Notes {
		return r.Findings, ""
	}
	perRule := map[string]int{}
	for _, f := range r.Findings {
		if f.Severity == checks.Note {
			perRule[f.Rule]++
		} else {
			shown = append(shown, f)
		}
	}
	if len(perRule) == 0 {
		return shown, ""
	}
	var parts []string
	for _, rule := range slices.Sorted(maps.Keys(perRule)) {
		parts = append(parts, fmt.Sprintf("%d %s", perRule[rule], rule))
	}
	return shown, strings.Join(parts, ", ") + "; `--notes` shows each one"
}

// severestFirst orders a copy of findings for a format that may have to stop early.
func severestFirst(findings []checks.Finding) []checks.Finding {
	ordered := make([]checks.Finding, 0, len(findings))
	for s := checks.Error; s > checks.Off; s-- {
		for i := range findings {
			if findings[i].Severity == s {
				ordered = append(ordered, findings[i])
			}
		}
	}
	return ordered
}

// place gives "path:line:column", without the parts that are 0.
func place(path string, line, column int) string {
	switch {
	case path == "" || line < 1:
		return path
	case column < 1:
		return fmt.Sprintf("%s:%d", path, line)
	}
	return fmt.Sprintf("%s:%d:%d", path, line, column)
}

// describe gives a related place as "path:line: message".
func describe(related checks.Related) string {
	where := place(related.Path, related.Line, 0)
	if where == "" || related.Message == "" {
		return where + related.Message
	}
	return where + ": " + related.Message
}
