package report

import (
	"bufio"
	"fmt"
	"io"

	"needlint/checks"
	"needlint/internal/support/visible"
)

// Judged is a record with the verdict on each of its sentences.
type Judged struct {
	ID, Path  string
	Line      int
	Sentences []checks.Verdict
}

type jsonJudged struct {
	ID        string         `json:"id"`
	Path      string         `json:"path"`
	Line      int            `json:"line"`
	Sentences []jsonSentence `json:"sentences"`
}

type jsonSentence struct {
	Text     string        `json:"text"`
	Path     string        `json:"path"`
	Line     int           `json:"line"`
	Column   int           `json:"column"`
	Verdict  string        `json:"verdict"`
	Reason   string        `json:"reason,omitempty"`
	Evidence []jsonRelated `json:"evidence"`
}

// WriteClaims lists verdicts as "text" or as "json".
func WriteClaims(w io.Writer, format string, records []Judged) error {
	if format == "json" {
		return writeClaimsJSON(w, records)
	}
	out, counts := bufio.NewWriter(w), map[string]int{}
	for _, record := range records {
		fmt.Fprintln(out, visible.Line(fmt.Sprintf("%s:%d: %s", record.Path, record.Line, record.ID)))
		for _, s := range record.Sentences {
			counts[s.Outcome]++
			fmt.Fprintf(out, "  %-12s  %s\n", s.Outcome, visible.Line(s.Claim))
			if s.Reason != "" {
				fmt.Fprintf(out, "  %12s  %s\n", "", visible.Line(s.Reason))
			}
			for _, place := range s.Places {
				fmt.Fprintf(out, "  %12s  --> %s:%d\n", "", visible.Line(place.Path), place.Line)
			}
		}
		fmt.Fprintln(out)
	}
	fmt.Fprintln(out, tallyOfVerdicts(counts))
	return out.Flush()
}

func tallyOfVerdicts(counts map[string]int) string {
	return fmt.Sprintf("%d confirmed, %d contradicted, %d unchecked", counts["confirmed"], counts["contradicted"], counts["unchecked"])
}

func writeClaimsJSON(w io.Writer, records []Judged) error {
	all := []jsonJudged{}
	for _, record := range records {
		one := jsonJudged{ID: record.ID, Path: record.Path, Line: record.Line}
		for _, s := range record.Sentences {
			sentence := jsonSentence{Text: s.Claim, Path: s.Path, Line: s.Line, Column: s.Column, Verdict: s.Outcome, Reason: s.Reason, Evidence: []jsonRelated{}}
			for _, place := range s.Places {
				sentence.Evidence = append(sentence.Evidence, jsonRelated{place.Path, place.Line, place.Message})
			}
			one.Sentences = append(one.Sentences, sentence)
		}
		all = append(all, one)
	}
	return EncodeJSON(w, struct {
		Version int          `json:"version"`
		Records []jsonJudged `json:"records"`
	}{1, all})
}
