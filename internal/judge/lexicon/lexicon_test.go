package lexicon

import (
	"slices"
	"testing"
)

func TestWordsMeetNames(t *testing.T) {
	for _, c := range []struct {
		prose, name string
		want        bool
	}{
		{"closing", "closed", true}, {"length", "payloadSize", true}, {"configuration", "cfg", true}, {"sensors", "sens_id", true},
		{"locked", "unlocked", false}, {"opened", "closed", false}, {"pump", "valve", false},
	} {
		if got := slices.ContainsFunc(Roots(c.name), func(root string) bool { return Spells(root, Root(c.prose)) }); got != c.want {
			t.Errorf("%q in %q: got %v", c.prose, c.name, got)
		}
	}
}

func TestRelatedWordsMayRunOneWay(t *testing.T) {
	if !slices.Contains(Related(Root("freed")), Root("destroy")) || !slices.Contains(Related(Root("released")), Root("unlock")) || slices.Contains(Related(Root("unlock")), Root("released")) {
		t.Errorf("got %v, %v and %v", Related(Root("freed")), Related(Root("released")), Related(Root("unlock")))
	}
}

func TestUnits(t *testing.T) {
	for word, want := range map[string]float64{"s": 1e9, "ms": 1e6, "µs": 1e3, "us": 1e3, "minutes": 60e9, "bytes": 0} {
		if got := Nanoseconds(word); got != want {
			t.Errorf("%s: got %v, want %v", word, got, want)
		}
	}
}
