package main

import (
	"encoding/json"
	"os"
	"regexp"
	"slices"
	"strings"
	"testing"
)

// TestGuideSentences runs the example and each sentence of the guide to writing records.
func TestGuideSentences(t *testing.T) {
	data, err := os.ReadFile("../../docs/writing-records.md")
	if err != nil {
		t.Fatal(err)
	}
	guide := strings.ReplaceAll(string(data), "\r\n", "\n")
	block := func(language string) string {
		_, rest, _ := strings.Cut(guide, "```"+language+"\n")
		content, _, _ := strings.Cut(rest, "```\n")
		return content
	}
	check := func(records string, want ...string) {
		t.Helper()
		dir := t.TempDir()
		appendTo(t, dir, "rates.py", block("python"))
		appendTo(t, dir, "docs/index.rst", records)
		var result struct {
			Findings []struct{ Rule, Symbol string }
		}
		if err := json.Unmarshal([]byte(outputOf(t, dir, "--format=json", "--fail-on=never")), &result); err != nil {
			t.Fatal(err)
		}
		var got []string
		for _, f := range result.Findings {
			got = append(got, f.Rule)
		}
		if !slices.Equal(got, want) {
			t.Errorf("findings %v, want %v, for%s", got, want, records[strings.LastIndex(records, "\n\n"):])
		}
	}
	records := block("rst")
	check(records)
	rows := regexp.MustCompile("(?m)^\\| ``` (.*) ``` \\| (?:none|`(.*?)`) \\|").FindAllStringSubmatch(guide, -1)
	if len(rows) == 0 || len(rows) != strings.Count(guide, "\n| ```") {
		t.Fatalf("only %d of the guide's sentences could be read", len(rows))
	}
	for _, row := range rows {
		check(records[:strings.LastIndex(records, "\n\n")]+"\n\n   "+row[1]+"\n", strings.Fields(row[2])...)
	}
}
