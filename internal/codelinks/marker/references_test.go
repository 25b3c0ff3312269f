package marker

import (
	"strings"
	"testing"

	"needlint/internal/codelinks/comments"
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
		"R_1: the retry, HTTP":         "R_1:",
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
