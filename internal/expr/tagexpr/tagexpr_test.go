package tagexpr

import (
	"strings"
	"testing"
)

func TestHolds(t *testing.T) {
	for _, c := range []struct {
		source, tags string
		want         bool
	}{
		{"a or b and c", "a", true},
		{"(a or b) and c", "a", false},
		{"not a and b", "b", true},
		{"not (a or b)", "b", false},
		{"html and a", "a", true},
		{"html and latex", "a", false},
		{"html", "latex", false},
		{"not html", "a", true},
	} {
		if e, err := Parse(c.source); err != nil || e.Holds(strings.Fields(c.tags)) != c.want {
			t.Errorf("%q under %q: %v, want %v", c.source, c.tags, err, c.want)
		}
	}
}

func TestMalformed(t *testing.T) {
	for _, source := range []string{"", "a b", "a and", "(a", "a)", "a-b", "or", strings.Repeat("not ", 999) + "a"} {
		if _, err := Parse(source); err == nil {
			t.Errorf("%.20q parses", source)
		}
	}
}
