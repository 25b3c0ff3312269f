package known

import (
	"path"
	"path/filepath"
	"slices"
	"testing"

	"github.com/rogpeppe/go-internal/txtar"

	"needlint/code"
)

// FuzzParse checks, in every language, that whatever a report may quote lies inside the file.
func FuzzParse(f *testing.F) {
	fixtures, _ := filepath.Glob("../*/testdata/*.txtar")
	for _, fixture := range fixtures {
		archive, err := txtar.ParseFile(fixture)
		if err != nil {
			f.Fatal(err)
		}
		for _, file := range archive.Files {
			if ByPath(file.Name) != nil {
				f.Add(path.Ext(file.Name), string(file.Data))
			}
		}
	}
	f.Fuzz(func(t *testing.T, ending, text string) {
		language := ByPath("a" + ending)
		if language == nil {
			t.Skip("no language has that ending")
		}
		file, err := language.Parse("a"+ending, text)
		if err != nil {
			t.Skip(err)
		}
		for _, span := range quotable(file) {
			if span.Start < 0 || span.End < span.Start || span.End > len(text) {
				t.Fatalf("%v lies outside %d bytes", span, len(text))
			}
		}
	})
}

func quotable(file *code.File) []code.Span {
	spans := slices.Concat(file.Unparsed, file.Comments)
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
	return spans
}
