package fix

import (
	"bytes"
	"fmt"
	"slices"
	"strings"

	"needlint/internal/repo/text"
)

const contextLines = 3

// Diff returns the file's edits as a unified diff. Edits stay within their
// lines, so the two sides line up.
func (f File) Diff() string {
	before, after := diffLines(f.Before), diffLines(f.After)
	var out strings.Builder
	// A tab ends a name that has spaces.
	name := f.Path + strings.Repeat("\t", min(strings.Count(f.Path, " "), 1))
	fmt.Fprintf(&out, "--- a/%s\n+++ b/%s\n", name, name)
	write := func(sign string, lines []string) {
		for _, line := range lines {
			if out.WriteString(sign + line); !strings.HasSuffix(line, "\n") {
				out.WriteString("\n\\ No newline at end of file\n")
			}
		}
	}
	// run returns the end of the lines from i on that all differ, or are all the same.
	run := func(i int, differ bool) int {
		for i < len(before) && (before[i] != after[i]) == differ {
			i++
		}
		return i
	}
	for first := run(0, false); first < len(before); {
		last := run(first, true)
		for next := run(last, false); next < len(before) && next-last <= 2*contextLines; next = run(last, false) {
			last = run(next, true)
		}
		start, end := max(first-contextLines, 0), min(last+contextLines, len(before))
		fmt.Fprintf(&out, "@@ -%d,%d +%[1]d,%[2]d @@\n", start+1, end-start)
		for i := start; i < end; {
			same := min(run(i, false), end)
			changed := min(run(same, true), end)
			write(" ", before[i:same])
			write("-", before[same:changed])
			write("+", after[same:changed])
			i = changed
		}
		first = run(last, false)
	}
	return out.String()
}

// diffLines keeps a file's own bytes where `git apply` can use them.
func diffLines(data []byte) []string {
	content := string(data)
	if bytes.IndexByte(data, 0) >= 0 {
		content, _, _ = text.Decode(data)
	}
	return slices.Collect(strings.Lines(content))
}
