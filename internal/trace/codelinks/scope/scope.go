// Package scope finds the code that sphinx-codelinks exports with a marker as
// its `tagged_scope`: the next definition beside the comment, however far away,
// else the one around it. Only the export needs this; rules use a marker's symbol.
package scope

import (
	"sort"
	"strings"

	"needlint/code"
	"needlint/internal/source/comments"
)

// Scope is a definition or a piece of data. The zero Scope is none.
type Scope struct {
	// Kind is the name that tree-sitter's grammar has for it.
	Kind string
	code.Span
}

// node is a part of a file's outline.
type node struct {
	span code.Span
	// above is the scope of a comment before the node, and inside that of one within it.
	above, inside Scope
	kids          []*node
}

// definition returns a node that is the scope of the comments before and in it.
func definition(kind string, span code.Span, kids []*node) *node {
	scope := Scope{kind, span}
	return &node{span: span, above: scope, inside: scope, kids: kids}
}

// maxDepth is how deep an outline goes.
const maxDepth = 500

// Find returns the scope of each of the marked comments, which are in source order.
func Find(style comments.Style, text string, marked []code.Span) []Scope {
	f := finder{text: text, data: style == comments.YAML || style == comments.JSONC}
	var outline []*node
	switch style {
	case comments.CSharp:
		outline = sharpOutline(comments.Blank(style, text))
	case comments.Bash:
		outline = shellOutline(comments.Blank(style, text))
	case comments.JSONC:
		outline = jsonOutline(comments.Blank(style, text))
	case comments.YAML:
		outline = yamlOutline(comments.Blank(style, text), comments.Find(style, text))
	default:
		outline = parsedOutline(style, text, marked)
	}
	f.resolve(outline, Scope{}, marked)
	return f.found
}

type finder struct {
	text string
	// data says that a comment belongs to the value before it on its line.
	data  bool
	found []Scope
}

func (f *finder) resolve(siblings []*node, around Scope, marked []code.Span) {
	at, next := 0, 0
	for len(marked) > 0 {
		comment := marked[0]
		for at < len(siblings) && siblings[at].span.End <= comment.Start {
			at++
		}
		if at < len(siblings) && siblings[at].span.Start <= comment.Start {
			holder, inner := siblings[at], around
			if holder.inside.Kind != "" {
				inner = holder.inside
			}
			count := countBefore(marked, holder.span.End)
			f.resolve(holder.kids, inner, marked[:count])
			marked = marked[count:]
			continue
		}
		for next = max(next, at); next < len(siblings) && siblings[next].above.Kind == ""; {
			next++
		}
		scope := around
		switch {
		case f.data && at > 0 && !strings.Contains(f.text[siblings[at-1].span.End:comment.Start], "\n"):
			scope = Scope{"value", siblings[at-1].span}
			if kind := siblings[at-1].above; kind.Span == scope.Span {
				scope = kind
			}
		case next < len(siblings) && !comments.IsDocstring(f.text[comment.Start:comment.End]):
			scope = siblings[next].above
		}
		f.found, marked = append(f.found, scope), marked[1:]
	}
}

// countBefore returns how many of spans start before offset.
func countBefore(spans []code.Span, offset int) int {
	return sort.Search(len(spans), func(i int) bool { return spans[i].Start >= offset })
}

// skipSpace returns the offset of the first code at or after i.
func skipSpace(text string, i int) int {
	return len(text) - len(strings.TrimLeft(text[i:], " \t\n"))
}
