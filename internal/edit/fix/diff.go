package fix

import (
	"bytes"
	"fmt"
	"slices"
	"strings"

	linediff "github.com/go-git/go-git/v5/utils/diff"
	"github.com/sergi/go-diff/diffmatchpatch"

	"needlint/internal/repo/text"
	"needlint/internal/support/visible"
)

const contextLines = 3

var signs = map[diffmatchpatch.Operation]string{diffmatchpatch.DiffEqual: " ", diffmatchpatch.DiffDelete: "-", diffmatchpatch.DiffInsert: "+"}

// Diff returns the file's edits as a unified diff.
func (f File) Diff() string {
	var lines []string
	var changes []int
	for _, piece := range linediff.Do(diffText(f.Before), diffText(f.After)) {
		for line := range strings.Lines(piece.Text) {
			if piece.Type != diffmatchpatch.DiffEqual {
				changes = append(changes, len(lines))
			}
			lines = append(lines, signs[piece.Type]+line)
		}
	}
	var out strings.Builder
	// A tab ends a name that has spaces.
	name := f.Path + strings.Repeat("\t", min(strings.Count(f.Path, " "), 1))
	fmt.Fprintf(&out, "--- a/%s\n+++ b/%s\n", name, name)
	before, after, done := 0, 0, 0
	for len(changes) > 0 {
		last := 0
		for last+1 < len(changes) && changes[last+1]-changes[last] <= 2*contextLines+1 {
			last++
		}
		start := max(changes[0]-contextLines, 0)
		hunk := lines[start:min(changes[last]+1+contextLines, len(lines))]
		before, after = before+start-done, after+start-done
		removed, added := countWithout(hunk, '+'), countWithout(hunk, '-')
		fmt.Fprintf(&out, "@@ -%d,%d +%d,%d @@\n", before+min(removed, 1), removed, after+min(added, 1), added)
		writeHunk(&out, hunk)
		before, after, done, changes = before+removed, after+added, start+len(hunk), changes[last+1:]
	}
	return out.String()
}

func countWithout(lines []string, sign byte) int {
	return len(slices.DeleteFunc(slices.Clone(lines), func(line string) bool { return line[0] == sign }))
}

func writeHunk(out *strings.Builder, hunk []string) {
	for _, line := range hunk {
		spellings := []string{line}
		// As context it would have to be escaped, and the patch would no longer apply.
		if removed := "-" + line[1:]; visible.HasCommand(line) && !visible.HasCommand(removed) {
			spellings = []string{removed, "+" + line[1:]}
		}
		for _, spelling := range spellings {
			if out.WriteString(spelling); !strings.HasSuffix(line, "\n") {
				out.WriteString("\n\\ No newline at end of file\n")
			}
		}
	}
}

// diffText keeps a file's own bytes where `git apply` can use them.
func diffText(data []byte) string {
	if bytes.IndexByte(data, 0) < 0 {
		return string(data)
	}
	content, _, _ := text.Decode(data)
	return content
}
