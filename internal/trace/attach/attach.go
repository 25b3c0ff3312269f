// Package attach finds the symbol that a comment speaks of.
package attach

import (
	"cmp"
	"slices"
	"sort"
	"strings"

	"needlint/code"
	"needlint/internal/source/comments"
	"needlint/internal/support/ident"
)

// maxPreamble is how many lines of attributes may part a comment from its symbol.
const maxPreamble = 100

// definition is one span of a symbol.
type definition struct {
	code.Span
	symbol *code.Symbol
	// outer is the index of the definition around this one, or -1.
	outer int
}

// Binder finds the symbol that a comment marks.
type Binder struct {
	text        string
	comments    []code.Span
	definitions []definition
	// codeAfter holds, per comment, where the code that it stands above begins.
	codeAfter []int
	// innerDocs says that `//!` documents what is around it.
	innerDocs bool
}

// New returns the Binder of a file, whose comments are spans.
func New(f *code.File, spans []code.Span) *Binder {
	b := &Binder{text: f.Text, comments: spans, innerDocs: comments.StyleOf(f.Path) == comments.Rust, codeAfter: make([]int, len(spans))}
	b.definitions = make([]definition, 0, len(f.Symbols))
	for _, s := range f.Symbols {
		for _, span := range s.Spans {
			b.definitions = append(b.definitions, definition{Span: span, symbol: s})
		}
	}
	slices.SortStableFunc(b.definitions, func(x, y definition) int {
		return cmp.Or(cmp.Compare(x.Start, y.Start), cmp.Compare(y.End, x.End))
	})
	for i := range b.definitions {
		b.definitions[i].outer = b.climb(i-1, b.definitions[i].Start)
	}
	for i := len(spans) - 1; i >= 0; i-- {
		next := len(b.text) - len(strings.TrimLeft(b.text[spans[i].End:], " \t\n\f"))
		if i+1 < len(spans) && spans[i+1].Start <= next && !comments.IsDocstring(b.text[spans[i+1].Start:]) {
			next = b.codeAfter[i+1]
		}
		b.codeAfter[i] = next
	}
	return b
}

// climb returns the innermost of definition i and those around it that holds offset.
func (b *Binder) climb(i, offset int) int {
	for i >= 0 && !b.definitions[i].Contains(offset) {
		i = b.definitions[i].outer
	}
	return i
}

// from returns the index of the first definition that starts at offset or later.
func (b *Binder) from(offset int) int {
	return sort.Search(len(b.definitions), func(i int) bool { return b.definitions[i].Start >= offset })
}

// Marked returns the qualified name of the symbol that comment c marks, or ""
// for the whole file.
func (b *Binder) Marked(c code.Span) string {
	around := b.climb(b.from(c.Start+1)-1, c.Start)
	found := around
	text := b.text[c.Start:c.End]
	lineStart := strings.LastIndexByte(b.text[:c.Start], '\n') + 1
	switch {
	case comments.IsDocstring(text), b.innerDocs && (strings.HasPrefix(text, "//!") || strings.HasPrefix(text, "/*!")):
	case strings.TrimSpace(b.text[lineStart:c.Start]) != "":
		if trailed := b.trailed(lineStart, c.Start); trailed >= 0 {
			found = trailed
		}
	default:
		below, between := b.below(c, around)
		if below >= 0 && between == "" {
			found = below
		} else if below >= 0 && opensMembers(between, b.definitions[below].symbol) {
			return b.definitions[below].symbol.Owner()
		}
	}
	return b.name(found)
}

// Around returns the qualified name of the symbol whose text holds offset, or "".
func (b *Binder) Around(offset int) string { return b.name(b.climb(b.from(offset+1)-1, offset)) }

func (b *Binder) name(found int) string {
	// What a function defines for itself is part of that function.
	for i := found; i >= 0; i = b.definitions[i].outer {
		if b.definitions[i].symbol.Kind == code.Function {
			found = i
		}
	}
	if found < 0 {
		return ""
	}
	return b.definitions[found].symbol.Qualified()
}

// trailed returns the definition that starts or ends between lineStart and a comment.
func (b *Binder) trailed(lineStart, comment int) int {
	if i := b.from(lineStart); i < len(b.definitions) && b.definitions[i].Start < comment {
		return i
	}
	last := lineStart + len(strings.TrimRight(b.text[lineStart:comment], " \t;,")) - 1
	return b.climb(b.from(last+1)-1, last)
}

// below returns the next definition after comment c, or -1, and the first line
// of other code that stands between the two.
func (b *Binder) below(c code.Span, around int) (next int, between string) {
	index := sort.Search(len(b.comments), func(i int) bool { return b.comments[i].End > c.Start })
	if next = b.from(c.End); index == len(b.comments) || next == len(b.definitions) {
		return -1, ""
	}
	start, codeStart := b.definitions[next].Start, b.codeAfter[index]
	if around >= 0 && start >= b.definitions[around].End {
		return -1, ""
	}
	// A language may leave keywords and attributes out of a definition's span.
	for lines := 0; codeStart < start; lines++ {
		line, _, more := strings.Cut(b.text[codeStart:start], "\n")
		switch {
		case !more:
			return next, ""
		case lines == maxPreamble:
			return -1, ""
		case !isPreamble(line):
			return next, line
		}
		codeStart += len(line) + 1
	}
	return next, ""
}

// opensMembers reports whether a line starts the Rust `impl` block that member is
// in. Such a block is no symbol, and stands for its type.
func opensMembers(line string, member *code.Symbol) bool {
	if owner := member.Owner(); owner != "" && strings.HasPrefix(strings.TrimPrefix(line, "unsafe "), "impl") {
		for range code.Tokens(line, ident.Last(owner)) {
			return true
		}
	}
	return false
}

// isPreamble reports whether a line may stand between a comment and its symbol.
func isPreamble(line string) bool {
	line = strings.TrimSpace(line)
	for _, start := range []string{"@", "#[", "[[", "template", "__attribute__", "//", "/*", "*"} {
		if strings.HasPrefix(line, start) {
			return true
		}
	}
	return line == ""
}
