package yamlfile

import (
	"fmt"
	"slices"
	"strings"
	"testing"
)

const anchors = `
usual: &usual [id, status]
first: &first {fields: *usual, owner: first}
second: &second {owner: second, extra: off}
both:
  <<: [*first, *second]
  fields: [*usual, title]
`

func TestAnchorsAndMergeKeys(t *testing.T) {
	f := Parse("a.yaml", anchors)
	both := f.Root().Get("both")
	got := append(both.Get("fields").Texts(), both.Get("owner").Text(), both.Get("extra").Text())
	if want := []string{"id", "status", "title", "first", "off"}; !slices.Equal(got, want) || f.Err() != nil {
		t.Errorf("got %v, %v", got, f.Err())
	}
}

func TestMistakesNameTheLineAndRemedy(t *testing.T) {
	multiplying := "a0: &a0 [x, x]\n"
	for i := 1; i < 60; i++ {
		multiplying += fmt.Sprintf("a%d: &a%d [*a%d, *a%d]\n", i, i, i-1, i-1)
	}
	for text, want := range map[string]string{
		"a:\n\tb: 1":             "a.yaml:2: not valid YAML...not tabs",
		"a: 1\nb: \"\\d+\"":      "a.yaml:2: ...single quotes",
		"a: 1\nb: [**/x]":        "a.yaml:2: ...quote a value",
		"a: 1\nb: *gone":         "a.yaml:2: ...define it earlier",
		"a: 1\nb: 2\na: 3":       "a.yaml:3: `a` is already set on line 1",
		"a: 1\n---\nb: 2":        "a.yaml:2: a second YAML document",
		"b: 1\na: &a {self: *a}": "a.yaml:2: ...its own anchor",
		multiplying:              "over 1000000 values",
	} {
		f := Parse("a.yaml", text)
		f.Root().Entries()
		for piece := range strings.SplitSeq(want, "...") {
			if f.Err() == nil || !strings.Contains(f.Err().Error(), piece) {
				t.Errorf("%.40q: got %v, want %q", text, f.Err(), want)
			}
		}
	}
}

func FuzzErrorsHaveAPlace(f *testing.F) {
	f.Add(anchors)
	f.Add("a: [b, {c: d}]\n? [e]\n: f\n---\n")
	f.Fuzz(func(t *testing.T, text string) {
		file := Parse("a.yaml", text)
		for _, e := range file.Root().Entries() {
			e.Value.Texts()
			e.Value.Get("x").Int(0)
		}
		if err := file.Err(); err != nil && (!strings.HasPrefix(err.Error(), "a.yaml:") || strings.HasPrefix(err.Error(), "a.yaml:0")) {
			t.Error(err)
		}
	})
}
