// Package spantest checks a file's facts and where they point. It is apart from langtest,
// so that a language's tests of its own internals can import it.
package spantest

import (
	"fmt"
	"slices"
	"testing"

	"needlint/code"
	"needlint/internal/source/lang"
)

// Inside fails when a fact of file points outside its text, which a report would trip over.
func Inside(t *testing.T, file *code.File, text string) {
	t.Helper()
	for _, span := range quotable(file) {
		if span.Start < 0 || span.End < span.Start || span.End > len(text) {
			t.Fatalf("span %v is outside %q", span, text)
		}
	}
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

// Facts returns all of a file's first function that stale-record compares.
func Facts(t *testing.T, language *lang.Language, path, text string) string {
	t.Helper()
	file, err := language.Parse(path, text)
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
