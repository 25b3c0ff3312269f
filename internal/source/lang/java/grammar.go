package java

import (
	"strings"

	"needlint/internal/source/comments"
	"needlint/internal/source/syntax"
)

// parseTree returns the tree that the facts of a file are read from.
func parseTree(_, text string) (*syntax.Tree, error) {
	tree, err := grammar.Parse(text)
	if err != nil {
		return nil, err
	}
	return tree.Mend(unknownSyntax).Mend(misreadings), nil
}

// misreadings finds `(a) - b` taken for a cast. Only a primitive type can be cast to before a sign.
func misreadings(tree *syntax.Tree) (edits []syntax.Edit) {
	for n := range tree.Root().Descendants() {
		if n.Kind() != "cast_expression" {
			continue
		}
		target, value := n.Field("type"), n.Field("value").Text()
		if strings.HasSuffix(target.Kind(), "type_identifier") && (strings.HasPrefix(value, "-") || strings.HasPrefix(value, "+")) {
			edits = append(edits, syntax.Insert(target.Span().Start, "+"))
		}
	}
	return edits
}

// unknownSyntax finds what the grammar lacks, in a text that it has failed on.
func unknownSyntax(tree *syntax.Tree) (edits []syntax.Edit) {
	if len(tree.Unparsed) == 0 {
		return nil
	}
	ts := syntax.Lex(comments.Java, tree.Source())
	for i, t := range ts {
		switch {
		case t.Text == "module" && ts.Is(i-1, "import") && ts.At(i+1).IsWord(), t.Text == "final" && ts.Is(i-1, "case"):
			edits = append(edits, syntax.Hide(t.Span))
		case ts.Is(i, "super", "this") && ts.Is(i+1, "(") && ts.Is(i-1, ";", "}"):
			// A constructor may check its arguments before it calls another.
			edits = append(edits, syntax.AsName(t.Span))
		case t.Text == "@" && ts.Is(afterName(ts, i+1), "..."):
			edits = append(edits, syntax.Hide(ts.Range(i, afterName(ts, i+1))))
		case ts.Is(i, "case", "instanceof"):
			edits = append(edits, recordPatterns(ts, i+1, ts.After(afterName(ts, i+1)))...)
		}
	}
	return edits
}

// afterName returns the index past the dotted name at i.
func afterName(ts syntax.Tokens, i int) int {
	for ts.Is(i+1, ".") && ts.At(i+2).IsWord() {
		i += 2
	}
	return i + 1
}

// recordPatterns shows each `Shape.Circle(` among some tokens with a plain name.
func recordPatterns(ts syntax.Tokens, from, to int) (edits []syntax.Edit) {
	for i := from; i < min(to, len(ts)); i = afterName(ts, i) {
		if end := afterName(ts, i); ts[i].IsWord() && end > i+1 && ts.Is(end, "(") {
			edits = append(edits, syntax.AsName(ts.Range(i, end)))
		}
	}
	return edits
}
