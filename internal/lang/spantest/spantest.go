// Package spantest checks where a file's facts point. It is apart from langtest,
// so that a language's tests of its own internals can import it.
package spantest

import (
	"slices"
	"testing"

	"needlint/code"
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
