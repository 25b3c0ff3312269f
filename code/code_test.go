package code

import (
	"slices"
	"strings"
	"testing"
)

func TestNumeral(t *testing.T) {
	for literal, want := range map[string]string{
		"7": "7", "1_000": "1000", "1'000": "1000", "0xFFu8": "255", "0b101": "5", "0o17": "15", "017": "15", "10UL": "10",
		"1.0": "1", "1.50f": "1.5", "1e3": "1000", ".5": "0.5", "-0x10": "-16", "1E-3": "0.001", "10n": "10",
	} {
		if got := Numeral(literal); got != want {
			t.Errorf("Numeral(%q) = %q, want %q", literal, got, want)
		}
	}
}

func TestTokensAreWhole(t *testing.T) {
	if got := slices.Collect(Tokens("load reload load_x äload x.load", "load")); !slices.Equal(got, []int{0, 28}) {
		t.Errorf("offsets %v", got)
	}
}

func TestPositionCountsCharacters(t *testing.T) {
	f := &File{Text: "a\nßx"}
	if line, column := f.Position(4); line != 2 || column != 2 {
		t.Errorf("at %d:%d", line, column)
	}
}

func TestLabelIsTheShortestNameThatIsUnique(t *testing.T) {
	f := &File{Symbols: []*Symbol{{Namespace: "a", Name: "one"}, {Namespace: "a", Name: "two"}, {Namespace: "b", Name: "two"}, {Namespace: "a", Name: "top"}, {Name: "top"}}}
	var labels []string
	for _, s := range f.Symbols {
		s.File = f
		labels = append(labels, s.Label())
	}
	if got := strings.Join(labels, " "); got != "one a.two b.two a.top top" {
		t.Errorf("labels: %s", got)
	}
}

func TestMatch(t *testing.T) {
	f := &File{Symbols: []*Symbol{{Name: "size"}, {Name: "Shelf.size"}, {Name: "Shelf.put"}, {Name: "Bin.put"}, {Namespace: "depot", Name: "admit"}}}
	for name, want := range map[string]string{
		"size": "size", "Shelf::size": "Shelf.size", "put": "Shelf.put Bin.put", "admit": "depot.admit", "::depot::admit": "depot.admit", "ut": "",
	} {
		var got []string
		for _, s := range f.Match(name) {
			got = append(got, s.Qualified())
		}
		if strings.Join(got, " ") != want {
			t.Errorf("Match(%q) = %v, want %s", name, got, want)
		}
	}
}
