package filter

import (
	"errors"
	"fmt"
	"math/rand/v2"
	"slices"
	"testing"

	"needlint/need"
)

func manyNeeds(count int) []*need.Need {
	project := &need.Project{Dir: "."}
	needs := make([]*need.Need, count)
	for i := range needs {
		needs[i] = &need.Need{
			ID: fmt.Sprint("N", i), Type: fmt.Sprint("t", i%5), Status: []string{"", "s1", "s2"}[i%3], Doc: fmt.Sprint("d", i/10), Project: project,
			Fields: []need.Field{{Name: "tags", Value: []any{fmt.Sprint("g", i/4), "all"}}},
		}
	}
	return needs
}

// checkSelect holds the index to a test of every record.
func checkSelect(t *testing.T, index *Index, e *Expr, env Env) {
	t.Helper()
	want := slices.DeleteFunc(slices.Clone(index.needs), func(n *need.Need) bool {
		ev := evaluator{env: env, index: index, selecting: true}
		passes, _ := ev.match(e, n)
		return !passes
	})
	if got, _ := index.Select(e, env); !slices.Equal(got, want) {
		t.Fatalf("%s: the index selects %d records and a scan %d", e, len(got), len(want))
	}
}

func TestIndexAgreesWithAScanWhileRecordsChange(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	needs := manyNeeds(40)
	index := NewIndex(needs)
	term := func() string {
		forms := []string{`id == "N%d"`, `"t%d" == type`, `status in ["s%d", None]`, `"g%d" in tags`, `not type == "t%d"`,
			`status != "s%d"`, `status in "s%d"`, `"%d" in id`, `(c.this_doc() or id == "N%d")`, `(status is None and %d)`}
		return fmt.Sprintf(forms[random.IntN(len(forms))], random.IntN(5))
	}
	for range 2000 {
		joins := []string{" and ", " or "}
		e, err := Compile(term() + joins[random.IntN(2)] + term() + joins[random.IntN(2)] + term())
		if err != nil {
			t.Fatal(err)
		}
		checkSelect(t, index, e, Env{Doc: "d1"})
		n := needs[random.IntN(len(needs))]
		n.Status, n.Fields[0].Value = fmt.Sprint("s", random.IntN(5)), []any{fmt.Sprint("g", random.IntN(5))}
		index.Update(n)
	}
}

func TestLookupsTestOnlyTheirCandidates(t *testing.T) {
	index := NewIndex(manyNeeds(300))
	for source, want := range map[string]int{
		`id == "N7"`: 1, `type == "t1"`: 60, `status == "s1"`: 100, `"g2" in tags and title`: 4, `c.this_doc()`: 10,
		`"all" in tags and id in ["N1", "N2"]`: 2, `id == "N1" or "g9" in tags`: 5, `id == "N1" or title`: 300,
	} {
		e, _ := Compile(source)
		if got := len(index.candidates(e.root, Env{Doc: "d3"})); got != want {
			t.Errorf("%s: %d candidates, want %d", source, got, want)
		}
	}
}

func TestSelectNamesTheUndecided(t *testing.T) {
	needs := manyNeeds(3)
	needs[0].Fields = append(needs[0].Fields, need.Field{Name: "status", Dynamic: true})
	e, _ := Compile(`status == "s1"`)
	got, err := NewIndex(needs).Select(e, Env{})
	if !slices.Equal(got, needs[1:2]) || !errors.Is(err, ErrUnknowable) || !slices.Equal(Undecided(err), needs[:1]) {
		t.Errorf("got %v, %v", got, err)
	}
}

func TestRenderedContentIsUnknowable(t *testing.T) {
	n := manyNeeds(1)[0]
	n.Rendered = true
	e, _ := Compile(`"shall" in content`)
	if _, err := e.Match(n, Env{}); !errors.Is(err, ErrUnknowable) {
		t.Errorf("got %v", err)
	}
}

func TestAnUndeclaredFieldIsNoneWhereSomeRecordHasIt(t *testing.T) {
	needs := manyNeeds(3)
	needs[2].Fields = append(needs[2].Fields, need.Field{Name: "owner", Value: "kim"})
	e, _ := Compile(`owner is None`)
	if got, err := NewIndex(needs).Select(e, Env{}); !slices.Equal(got, needs[:2]) || err != nil {
		t.Errorf("got %v, %v", got, err)
	}
}

// BenchmarkSelect times one filter over 50,000 records, by index and by scan.
// The indexed run has 10,000 different filters and includes building the index.
func BenchmarkSelect(b *testing.B) {
	needs := manyNeeds(50_000)
	forms := []string{`id == "N%d"`, `"g%d" in tags and status == "s1"`, `type == "t1" and id in ["N%d", "N1"]`}
	run := func(b *testing.B, count int, wrap string) {
		for b.Loop() {
			index := NewIndex(needs)
			for i := range count {
				e, _ := Compile(fmt.Sprintf(wrap, fmt.Sprintf(forms[i%len(forms)], i)))
				if _, err := index.Select(e, Env{}); err != nil {
					b.Fatal(err)
				}
			}
		}
		b.ReportMetric(float64(b.Elapsed().Nanoseconds())/float64(b.N*count), "ns/filter")
	}
	b.Run("indexed", func(b *testing.B) { run(b, 10_000, "%s") })
	b.Run("scanned", func(b *testing.B) { run(b, 30, "bool(%s)") })
}
