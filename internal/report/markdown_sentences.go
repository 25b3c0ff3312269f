package report

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"needlint/checks"
)

// markdownSentences gives each sentence its verdict. Records with a contradiction come first, and are the last to be cut.
func markdownSentences(records []Judged, room int) string {
	counts := map[string]int{}
	var contradicted, others []Judged
	for _, record := range records {
		before := counts["contradicted"]
		for _, s := range record.Sentences {
			counts[s.Outcome]++
		}
		if counts["contradicted"] > before {
			contradicted = append(contradicted, record)
		} else if len(record.Sentences) > 0 {
			others = append(others, record)
		}
	}
	if len(counts) == 0 {
		return ""
	}
	list, rest := listWithin(room, slices.Concat(contradicted, others), markdownJudged)
	text := fmt.Sprintf("\n### Sentences\n\n%s.\n\n%s", tallyOfVerdicts(counts), list)
	if len(rest) > 0 {
		text += fmt.Sprintf("\nLeft out for lack of room: %s. `needlint show claims` lists every sentence.\n", count(len(rest), "record"))
	}
	return text
}

func markdownJudged(record Judged) string {
	var out strings.Builder
	fmt.Fprintf(&out, "- %s in %s\n", cmp.Or(markdownCode(record.ID), "no id"), markdownCode(place(record.Path, record.Line, 0)))
	for _, s := range record.Sentences {
		// RST's double backticks would show.
		fmt.Fprintf(&out, "  - **%s**: %s\n", s.Outcome, markdownProse(strings.ReplaceAll(s.Claim, "``", "`")))
		if s.Reason != "" {
			fmt.Fprintf(&out, "    - why: %s%s\n", markdownProse(s.Reason), markdownPlace(s.Evidence))
		}
	}
	return out.String()
}

func markdownPlace(at checks.Related) string {
	if at.Path == "" {
		return ""
	}
	return " at " + markdownCode(place(at.Path, at.Line, 0))
}
