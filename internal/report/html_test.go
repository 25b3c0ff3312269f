package report

import (
	"reflect"
	"strings"
	"testing"

	"pgregory.net/rapid"
)

func TestPageEmbedsEachLineOnce(t *testing.T) {
	// The task cites the whole file, and a record the symbol.
	page := render(t, "html", sample(), Options{})
	if n := strings.Count(page, "bucket.pending[key] = data"); n != 1 {
		t.Errorf("the line is embedded %d times", n)
	}
}

func TestPageEmbedsOnlyWhatItShows(t *testing.T) {
	wanted := wantedLines{}
	for _, s := range []stretch{{7, 99}, {-1, 2}, {2, 2}, {3, 3}, {200, 300}} {
		wanted.add("a", s.first, s.last)
	}
	wanted.add("gone", 1, 1)
	wanted.add("long", 1, 2*maxPageLines)
	got := wanted.read(sources(map[string]string{
		"a":    "1\n2\n3\n4\n5\n6\n7\n" + strings.Repeat("x", 2*maxPageLine) + "\n",
		"long": strings.Repeat("x\n", 2*maxPageLines),
	}))
	want := map[string]pageSource{
		"a":    {8, []pageRun{{1, "1\n2\n3"}, {7, "7\n" + strings.Repeat("x", maxPageLine-1) + "…"}}},
		"long": {2 * maxPageLines, []pageRun{{1, strings.Repeat("x\n", maxPageLines-1) + "x"}}},
	}
	if !reflect.DeepEqual(got, want) {
		t.Errorf("got %.60v", got)
	}
}

func TestPageKeepsRecordsThatShareAnID(t *testing.T) {
	first, second := &Record{ID: "A", Line: 1}, &Record{ID: "A", Line: 9}
	child := &Record{ID: "B", Parents: []*Record{second, {ID: "IMPORTED"}}}
	got := pageRecords([]*Record{first, second, child}, wantedLines{})
	if len(got) != 4 || !reflect.DeepEqual(got[2].Parents, []int{1, 3}) {
		t.Errorf("got %+v", got)
	}
}

func TestPageGainsNoMarkup(t *testing.T) {
	want := strings.Count(render(t, "html", everywhere("plain"), Options{}), "<")
	rapid.Check(t, func(t *rapid.T) {
		if got := strings.Count(render(t, "html", everywhere(awkwardText().Draw(t, "text")), Options{}), "<"); got != want {
			t.Fatalf("%d angle brackets, want %d", got, want)
		}
	})
}
