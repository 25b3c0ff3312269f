package evaluation

import (
	"fmt"
	"io"
	"maps"
	"slices"
	"text/tabwriter"

	"needlint/checks"
)

// The thresholds, in percent. No error is allowed on anything true.
const (
	mostWarned    = 2
	leastReported = 95
)

// tally counts outcomes by the worst that was said about each.
type tally struct{ cases, errors, warnings, alone int }

func (t tally) reported() int { return t.errors + t.warnings }

func count(outcomes []outcome, language string, kinds ...string) (t tally) {
	for _, o := range outcomes {
		if language != "" && o.language != language || !slices.Contains(kinds, o.kind) {
			continue
		}
		t.cases++
		if slices.ContainsFunc(o.findings, func(f checks.Finding) bool { return f.Severity == checks.Error }) {
			t.errors++
		} else if len(o.findings) > 0 {
			t.warnings++
		}
		if len(o.alone) > 0 {
			t.alone++
		}
	}
	return t
}

func missedThresholds(outcomes []outcome) (missed []string) {
	records, harmless, falsifying := count(outcomes, "", trueRecord), count(outcomes, "", harmlessKinds...), count(outcomes, "", falsifyingKinds...)
	if records.errors > 0 {
		missed = append(missed, fmt.Sprintf("%d true records have an error", records.errors))
	}
	if harmless.errors > 0 {
		missed = append(missed, fmt.Sprintf("%d harmless changes give an error", harmless.errors))
	}
	if records.warnings*100 > records.cases*mostWarned {
		missed = append(missed, fmt.Sprintf("%d of %d true records have a warning, over %d%%", records.warnings, records.cases, mostWarned))
	}
	if falsifying.reported()*100 < falsifying.cases*leastReported {
		missed = append(missed, fmt.Sprintf("%d of %d falsifying changes are reported, under %d%%", falsifying.reported(), falsifying.cases, leastReported))
	}
	return missed
}

// printTable writes a row per kind, and their sum, with a column per language.
func printTable(out io.Writer, title string, outcomes []outcome, kinds []string, cell func(tally) string) {
	present := map[string]bool{}
	for _, o := range outcomes {
		present[o.language] = true
	}
	languages := slices.Sorted(maps.Keys(present))
	fmt.Fprintf(out, "\n%s\n", title)
	table := tabwriter.NewWriter(out, 0, 0, 2, ' ', 0)
	for _, language := range languages {
		fmt.Fprint(table, "\t", language)
	}
	fmt.Fprintln(table, "\tall")
	row := func(label string, kinds ...string) {
		fmt.Fprint(table, label)
		for _, language := range append(languages, "") {
			fmt.Fprint(table, "\t", cell(count(outcomes, language, kinds...)))
		}
		fmt.Fprintln(table)
	}
	for _, kind := range kinds {
		row(kind, kind)
	}
	if len(kinds) > 1 {
		row("all", kinds...)
	}
	_ = table.Flush()
}

func printSizes(out io.Writer, outcomes []outcome) {
	printTable(out, "Cases", outcomes, slices.Concat([]string{trueRecord}, falsifyingKinds, harmlessKinds), func(t tally) string { return fmt.Sprint(t.cases) })
}

func printFigures(out io.Writer, outcomes []outcome) {
	falseAlarms := func(t tally) string { return fmt.Sprintf("%d+%d/%d", t.errors, t.warnings, t.cases) }
	printTable(out, "True records: errors + warnings / records", outcomes, []string{trueRecord}, falseAlarms)
	printTable(out, "Harmless changes: errors + warnings / changes", outcomes, harmlessKinds, falseAlarms)
	printTable(out, "Falsifying changes reported by a diff run", outcomes, falsifyingKinds, func(t tally) string { return fmt.Sprintf("%d/%d", t.reported(), t.cases) })
	printTable(out, "Falsifying changes reported by a full run, with no history", outcomes, falsifyingKinds, func(t tally) string { return fmt.Sprintf("%d/%d", t.alone, t.cases) })
}

// printFaults lists each false alarm and each miss.
func printFaults(out io.Writer, outcomes []outcome) {
	for _, o := range outcomes {
		subject := fmt.Sprintf("%s: %s: %s", o.where, o.symbol, o.kind)
		switch {
		case !slices.Contains(falsifyingKinds, o.kind):
			for _, f := range o.findings {
				fmt.Fprintf(out, "%s: false %s[%s]: %s\n", subject, f.Severity, f.Rule, f.Message)
			}
		case len(o.findings) == 0:
			fmt.Fprintf(out, "%s: missed\n", subject)
		case len(o.alone) == 0 && o.kind != "add-boundary":
			fmt.Fprintf(out, "%s: missed with no history\n", subject)
		}
	}
}
