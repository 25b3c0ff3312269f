package syntax

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/smacker/go-tree-sitter/golang"
	"github.com/smacker/go-tree-sitter/java"
	"github.com/smacker/go-tree-sitter/rust"
	"pgregory.net/rapid"

	"needlint/internal/source/comments"
)

// layout lists the nodes other than comments and line breaks, with their places.
func layout(n Node) (nodes []string) {
	for child := range n.Children() {
		if child.Kind() != "\n" {
			nodes = append(append(nodes, fmt.Sprint(child.Kind(), child.FieldName(), child.Span())), layout(child)...)
		}
	}
	return nodes
}

func commentTexts(tree *Tree) (texts []string) {
	for _, span := range tree.Comments {
		texts = append(texts, fmt.Sprint(span.Start, strings.TrimSuffix(tree.text[span.Start:span.End], "\n")))
	}
	return texts
}

// A comment may stand at each `·`.
var commented = []struct {
	whole *Grammar
	style comments.Style
	text  string
	kinds []string
}{
	{
		NewGrammar(rust.GetLanguage), comments.Rust,
		`·fn·seal<'a>(·lid:·&'a str·)·{·mark("// a", r#"" /* b"#, '"')·;·let·c·=·'/'·;·}·struct·Tin·;·`,
		[]string{"/* a /* b */ c */", "// it's\n", "/// one\n/// two\n", "/** \" */"},
	},
	{
		NewGrammar(java.GetLanguage), comments.Java,
		"·class·Tin·{·int·seal(·)·{·return·mark(\"/*\", '\"', \"\"\"\nsee // a\"\"\")·;·}·}·",
		[]string{"/* a /* b */", "// it's\n", "/**\n * ß\n */"},
	},
	{
		NewGrammar(golang.GetLanguage), comments.Go,
		"·package·tin\n·func·seal(·lid string)·{·mark(·`//\n/*`,·'\"')·\n·}\n·",
		[]string{"/* a /* b */", "/* ` */"},
	},
}

func TestAbridgingChangesNoNodeAndNoComment(t *testing.T) {
	for _, c := range commented {
		abridging := c.whole.Abridging(c.style)
		t.Run(string(c.style), rapid.MakeCheck(func(t *rapid.T) {
			text := c.text
			for strings.Contains(text, "·") {
				gap := strings.Join(rapid.SliceOfN(rapid.SampledFrom(append(c.kinds, " ")), 1, 3).Draw(t, "gap"), "")
				text = strings.Replace(text, "·", gap, 1)
			}
			want, _ := c.whole.Parse(text)
			got, _ := abridging.Parse(text)
			if len(got.Unparsed) > 0 || !slices.Equal(layout(got.Root()), layout(want.Root())) {
				t.Fatalf("%s\ngives %v\nand not %v", text, layout(got.Root()), layout(want.Root()))
			}
			if !slices.Equal(commentTexts(got), commentTexts(want)) {
				t.Fatalf("%s\nhas the comments %q, not %q", text, commentTexts(want), commentTexts(got))
			}
		}))
	}
}

func TestAbridgingHidesNoCodeInAnUnclosedComment(t *testing.T) {
	for _, c := range commented {
		code := strings.ReplaceAll(c.text, "·", " ")
		tree, err := c.whole.Abridging(c.style).Parse(code + "/* never closed\nlost")
		if err != nil || len(tree.Unparsed) == 0 {
			t.Errorf("%s: nothing is unparsed: %v", c.style, err)
		}
	}
}
