package report

import (
	"cmp"
	"fmt"
	"io"
	"maps"
	"slices"
	"strings"

	"needlint/checks"
	"needlint/internal/trace/evidence"
	"needlint/internal/trace/junit"
)

const (
	// maxMarkdownLists keeps the report, with its headings, below the 1 MiB that
	// GitHub allows a step's summary.
	maxMarkdownLists = 1_000_000
	// maxTraced and maxTraceDepth bound the records that are listed under one symbol.
	maxTraced     = 50
	maxTraceDepth = 8
)

func writeMarkdown(w io.Writer, r *Result, options Options) {
	fmt.Fprintf(w, "## needlint: %s\n\n%s.\n", outcome(r), markdownProse(checked(r)))
	if r.Summary.Needs == 0 {
		fmt.Fprintf(w, "\n> [!WARNING]\n> **Warning:** %s.\n>\n> Help: %s.\n", markdownProse(noRecords(r)), noRecordsHelp)
	}

	// The findings get at least half of the room, and all that the changes leave. The sentences get the rest.
	changes := ""
	if r.Changes != nil {
		changes = markdownChanges(r.Changes(), r.HasResults, maxMarkdownLists/2)
	}
	room := maxMarkdownLists - len(changes)
	findings, folded := foldNotes(r, options)
	if len(r.Findings) > 0 {
		fmt.Fprint(w, "\n### Findings\n")
	}
	if len(findings) > 0 {
		list, rest := listWithin(room, severestFirst(findings), markdownFinding)
		room -= len(list)
		fmt.Fprint(w, "\n", list)
		if len(rest) > 0 {
			fmt.Fprintf(w, "\nLeft out for lack of room: %s. `--format text` lists every finding.\n", tallyOf(rest))
		}
	}
	if folded != "" {
		fmt.Fprintf(w, "\nNotes: %s.\n", folded)
	}
	fmt.Fprint(w, changes)
	if r.Judged != nil {
		fmt.Fprint(w, markdownSentences(r.Judged(), room))
	}
}

// listWithin renders the first items, as many as fit in room bytes.
func listWithin[T any](room int, items []T, render func(T) string) (list string, rest []T) {
	var out strings.Builder
	for i, item := range items {
		text := render(item)
		if out.Len()+len(text) > room {
			return out.String(), items[i:]
		}
		out.WriteString(text)
	}
	return out.String(), nil
}

func markdownFinding(f checks.Finding) string {
	var out strings.Builder
	fmt.Fprintf(&out, "- **%s** %s", f.Severity, markdownCode(f.Rule))
	if f.Path != "" {
		fmt.Fprint(&out, " at ", markdownCode(place(f.Path, f.Line, 0)))
	}
	fmt.Fprintf(&out, ": %s\n", markdownProse(f.Message))
	for _, related := range f.Related {
		where := cmp.Or(markdownCode(place(related.Path, related.Line, 0)), "also")
		fmt.Fprintf(&out, "  - %s: %s\n", where, markdownProse(related.Message))
	}
	if f.Help != "" {
		fmt.Fprintf(&out, "  - help: %s\n", markdownProse(f.Help))
	}
	return out.String()
}

func markdownChanges(changes []Change, withResults bool, room int) string {
	if len(changes) == 0 {
		return "\nNo symbol was changed.\n"
	}
	var out strings.Builder
	section := func(heading, list string, leftOut int, noun string) {
		fmt.Fprintf(&out, "\n### %s\n\n%s", heading, list)
		if leftOut > 0 {
			fmt.Fprintf(&out, "\nLeft out for lack of room: %s.\n", count(leftOut, noun))
		}
	}
	if touched := requirementsTouched(changes); len(touched) > 0 {
		list, rest := listWithin(room/4, touched, func(r *Record) string { return "- " + markdownRecord(r) + "\n" + markdownTests(r, withResults) })
		section("Requirements touched", list, len(rest), "record")
	}
	// Symbols with records are what a reviewer looks for, so they are the last to be cut.
	changes = slices.Clone(changes)
	slices.SortStableFunc(changes, func(a, b Change) int { return min(len(b.Records), 1) - min(len(a.Records), 1) })
	list, rest := listWithin(room-out.Len(), changes, markdownChange)
	section("Changed symbols", list, len(rest), "changed symbol")
	return out.String()
}

// markdownTests lists a record's tests, the failed ones first.
func markdownTests(r *Record, withResults bool) string {
	const most = 10
	tests := slices.Clone(r.Evidence.Tests)
	slices.SortStableFunc(tests, func(a, b evidence.Test) int {
		return cmp.Compare(max(b.Result(), junit.Passed), max(a.Result(), junit.Passed))
	})
	var out strings.Builder
	for _, t := range tests[:min(len(tests), most)] {
		fmt.Fprint(&out, "  - test ", markdownCode(t.Label()))
		if t.Path != "" && t.Name != "" {
			fmt.Fprint(&out, " in ", markdownCode(place(t.Path, t.Line, 0)))
		}
		if withResults {
			fmt.Fprintf(&out, ": **%s**", t.Result())
		}
		out.WriteString("\n")
	}
	if len(tests) > most {
		fmt.Fprintf(&out, "  - and %s more\n", count(len(tests)-most, "test"))
	}
	if len(tests) == 0 && r.Named {
		return "  - no test\n"
	}
	return out.String()
}

// requirementsTouched returns the records that changed code names, those at the top of the changed symbols' chains of
// links, and all of a chain that has no top because it ends in a cycle.
func requirementsTouched(changes []Change) (tops []*Record) {
	var pending []*Record
	for _, change := range changes {
		pending = append(pending, change.Records...)
	}
	touched, children := map[string]*Record{}, map[string][]*Record{}
	for i := 0; i < len(pending); i++ {
		record := pending[i]
		if touched[record.ID] != nil {
			continue
		}
		touched[record.ID] = record
		pending = append(pending, record.Parents...)
		for _, parent := range record.Parents {
			children[parent.ID] = append(children[parent.ID], record)
		}
		if len(record.Parents) == 0 {
			tops = append(tops, record)
		}
	}
	pending = slices.Clone(tops)
	for i := 0; i < len(pending); i++ {
		if id := pending[i].ID; touched[id] != nil {
			delete(touched, id)
			pending = append(pending, children[id]...)
		}
	}
	tops = slices.AppendSeq(tops, maps.Values(touched))
	for _, change := range changes {
		for _, record := range change.Records {
			if record.Named {
				tops = append(tops, record)
			}
		}
	}
	slices.SortStableFunc(tops, func(a, b *Record) int { return cmp.Compare(a.ID, b.ID) })
	return slices.CompactFunc(tops, func(a, b *Record) bool { return a.ID == b.ID })
}

func markdownChange(change Change) string {
	var out strings.Builder
	fmt.Fprintf(&out, "- **%s** %s in %s", change.How, markdownCode(change.Symbol), markdownCode(place(change.Path, change.Line, 0)))
	if len(change.Records) == 0 {
		out.WriteString(": no record")
	}
	out.WriteString("\n")

	// Each record is listed once under a symbol, which also ends a cycle of links.
	seen := map[string]bool{}
	var trace func(records []*Record, depth int)
	trace = func(records []*Record, depth int) {
		indent := strings.Repeat("  ", depth)
		for _, record := range records {
			if seen[record.ID] {
				continue
			}
			if len(seen) == maxTraced || depth > maxTraceDepth {
				fmt.Fprintf(&out, "%s- and more records\n", indent)
				return
			}
			seen[record.ID] = true
			fmt.Fprintf(&out, "%s- %s\n", indent, markdownRecord(record))
			trace(record.Parents, depth+1)
		}
	}
	trace(change.Records, 1)
	return out.String()
}

func markdownRecord(r *Record) string {
	text := cmp.Or(markdownCode(r.ID), "no id")
	if r.Title != "" {
		text += ": " + markdownProse(r.Title)
	}
	details := slices.DeleteFunc([]string{r.Type, r.Status}, func(s string) bool { return s == "" })
	if len(details) > 0 {
		text += " (" + markdownProse(strings.Join(details, ", ")) + ")"
	}
	return text
}
