package marker

import (
	"strings"
	"testing"

	"needlint/internal/source/comments"
)

func readReferences(comment string) ([]Marker, []Fault) {
	s := &Syntax{References: []string{"@need-ids:"}, ReadReferences: true}
	return s.Parse(comments.CPP, comment, comments.Find(comments.CPP, comment))
}

func TestRemarksAreNoIDs(t *testing.T) {
	for list, want := range map[string]string{
		"R_1  # noqa: E704":            "R_1",
		"R_1, R_2 // NOLINT":           "R_1 R_2",
		"R_1 (see the design)":         "R_1",
		"R_1 R_2 - see R_3":            "R_1 R_2",
		"R_1 see R_3":                  "R_1",
		"R_1, see the design":          "R_1",
		"R_1 TODO: more":               "R_1",
		"R_1 and R_2":                  "R_1 R_2",
		"R_1, plain, R_2":              "R_1 plain R_2",
		"plain, words (for now)":       "plain words",
		"R_1: the retry, HTTP":         "R_1",
		"[R_1, R_2]":                   "[R_1 R_2]",
		"is how you cite R_1 and more": "",
	} {
		markers, _ := readReferences("// @need-ids: " + list)
		var got []string
		for _, id := range markers[0].Cited {
			got = append(got, id.Text)
		}
		if strings.Join(got, " ") != want {
			t.Errorf("%s: cites %q, want %q", list, got, want)
		}
	}
}

func TestNearMisses(t *testing.T) {
	for want, lines := range map[string][]string{
		"near-miss": {
			"@need-ids R_1", "@need_ids: R_1, R_2", "@need-id: R_1", "@needs-ids: SAFE", "@Need-IDs: R_1 (for now)",
			"@needids : R_1", "@ need ids= R_1", "need-ids: R_1",
		},
		"no-ids": {"@need-ids:", "@need-ids: ,", "@need-ids:  // later"},
		"": {
			"@need-ids: R_1", "@need-ids markers name records", "@need-ids API markers", "@need-ids", "Write @need-ids R_1",
			"The marker is @need-ids:", "`@need-ids:`", "need_id: R_1", "@need-identity: R_1", "@need-ids R_1 is a slip",
		},
	} {
		for _, line := range lines {
			got := ""
			_, faults := readReferences("/* " + line + " */")
			for _, f := range faults {
				got += f.Code
			}
			if got != want {
				t.Errorf("%s: got %q, want %q", line, got, want)
			}
		}
	}
}
