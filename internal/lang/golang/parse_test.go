package golang

import (
	"fmt"
	"path"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/rogpeppe/go-internal/txtar"
)

// facts returns all of a file's first function that stale-record compares.
func facts(t *testing.T, text string) string {
	t.Helper()
	file, err := Language.Parse("a.go", text)
	if err != nil || len(file.Unparsed) > 0 {
		t.Fatalf("error %v, unparsed %v", err, file.Unparsed)
	}
	s := file.Symbols[0]
	all := fmt.Sprint(s.Shape, s.Literals, s.Operators, s.Paths(), s.Signatures[0].Params, s.Signatures[0].Result)
	for _, c := range s.Comparisons {
		all += fmt.Sprint(c.Left, c.Op, c.Right)
	}
	return all
}

func TestOnlyMeaningChangesFacts(t *testing.T) {
	const dense = `package a; func F(a, b int, s struct{ x int; y int }) error { if a > 16 { g("ab", []int{1, 2}); b++ }; return nil }`
	const loose = `package a
		func F(
			a int, // first
			b int,
			s struct {
				x int
				y int
			},
		) (error) {
			if (a > 0x10) {
				g("a"+
					"b", []int{1, 2,},
				)
				b++
			}
			return (nil)
		}`
	if one, other := facts(t, dense), facts(t, loose); one != other {
		t.Errorf("formatting changes the facts:\n%s\n%s", one, other)
	}
	for _, edit := range [][2]string{{"a > 16", "a >= 16"}, {"b++", "b--"}, {`g(`, `defer g(`}, {"b int", "b uint"}, {"nil", "ErrFull"}} {
		if facts(t, strings.Replace(dense, edit[0], edit[1], 1)) == facts(t, dense) {
			t.Errorf("%s for %s changes no fact", edit[1], edit[0])
		}
	}
}

func fixtureSources(tb testing.TB) (sources []string) {
	fixtures, _ := filepath.Glob("testdata/*.txtar")
	for _, fixture := range fixtures {
		archive, err := txtar.ParseFile(fixture)
		if err != nil {
			tb.Fatal(err)
		}
		for _, f := range archive.Files {
			if path.Ext(f.Name) == ".go" {
				sources = append(sources, string(f.Data))
			}
		}
	}
	return sources
}

// FuzzParse checks that whatever a report may quote lies inside the file.
func FuzzParse(f *testing.F) {
	for _, text := range fixtureSources(f) {
		f.Add(text)
	}
	f.Fuzz(func(t *testing.T, text string) {
		file, err := Language.Parse("a.go", text)
		if err != nil {
			t.Skip(err)
		}
		spans := slices.Clone(file.Unparsed)
		for _, s := range file.Symbols {
			spans = append(append(spans, s.NameSpan), s.Spans...)
			for _, site := range s.Outcomes {
				spans = append(spans, site.Span)
			}
			for _, site := range s.Raises {
				spans = append(spans, site.Span)
			}
			for _, site := range s.Calls {
				spans = append(spans, site.Span)
			}
			for _, site := range s.Branches {
				spans = append(spans, site.Span)
			}
			for _, site := range s.Comparisons {
				spans = append(spans, site.Span)
			}
		}
		for _, span := range spans {
			if span.Start < 0 || span.End < span.Start || span.End > len(text) {
				t.Fatalf("%v lies outside %d bytes", span, len(text))
			}
		}
	})
}

// BenchmarkParse sets the whole reading beside the grammar's parse of the same files.
func BenchmarkParse(b *testing.B) {
	sources := fixtureSources(b)
	b.Run("grammar", func(b *testing.B) {
		for b.Loop() {
			for _, text := range sources {
				_, _ = grammar.Parse(text)
			}
		}
	})
	b.Run("facts", func(b *testing.B) {
		for b.Loop() {
			for _, text := range sources {
				_, _ = Language.Parse("a.go", text)
			}
		}
	})
}
