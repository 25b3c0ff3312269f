package rust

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
	file, err := Language.Parse("a.rs", text)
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
	const dense = `fn f(a: Vec<u8>) -> R { g(|x| x + 1, S { a })?; match a { 16 => log!("ab", a[0] as u8), _ => Err(E) } }`
	const loose = `fn f(
			a: Vec<
				u8,
			>, // first
		) -> R {
			g(|x| { (x + 1) }, S { a: a, },)?;
			return match a {
				| 0x10 => { log!("a\
					b", a[0] as u8,) }
				_ => { return Err(E); }
			};
		}`
	if one, other := facts(t, dense), facts(t, loose); one != other {
		t.Errorf("formatting changes the facts:\n%s\n%s", one, other)
	}
	for _, edit := range [][2]string{{"16", "17"}, {")?", ")"}, {"a[0]", "a[1]"}, {"Err(E)", "Ok(E)"}, {"<u8>", "<i8>"}, {"as u8", "as i8"}} {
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
			if path.Ext(f.Name) == ".rs" {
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
		file, err := Language.Parse("a.rs", text)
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
				_, _ = Language.Parse("a.rs", text)
			}
		}
	})
}
