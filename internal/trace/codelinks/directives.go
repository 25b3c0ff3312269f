package codelinks

import (
	"strings"

	"needlint/code"
	"needlint/internal/records/markup"
	"needlint/internal/trace/attach"
)

// MarkDirectives fills f.Directives from the comment lines that start with
// "needlint:", and binds each to a symbol as a marker in its place would be.
func MarkDirectives(f *code.File) {
	if !strings.Contains(f.Text, markup.SuppressionPrefix) {
		return
	}
	binder := attach.New(f, f.Comments)
	for _, comment := range f.Comments {
		offset := comment.Start
		for line := range strings.Lines(f.Text[comment.Start:comment.End]) {
			if content := strings.TrimLeft(line, " \t/*#!\"'"); strings.HasPrefix(content, markup.SuppressionPrefix) {
				start := offset + len(line) - len(content)
				content = strings.TrimRight(strings.TrimSuffix(strings.TrimSpace(content), "*/"), " \"'")
				f.Directives = append(f.Directives, code.Directive{Span: code.Span{Start: start, End: start + len(content)}, Symbol: binder.Marked(comment)})
			}
			offset += len(line)
		}
	}
}
