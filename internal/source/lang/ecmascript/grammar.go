package ecmascript

import (
	"path"
	"strings"

	"github.com/smacker/go-tree-sitter/javascript"
	"github.com/smacker/go-tree-sitter/typescript/tsx"
	"github.com/smacker/go-tree-sitter/typescript/typescript"

	"needlint/code"
	"needlint/internal/source/comments"
	"needlint/internal/source/syntax"
	"needlint/internal/support/ident"
)

var (
	javaScriptGrammar = syntax.NewGrammar(javascript.GetLanguage)
	typeScriptGrammar = syntax.NewGrammar(typescript.GetLanguage)
	tsxGrammar        = syntax.NewGrammar(tsx.GetLanguage)
)

// parseTree returns the tree that the facts of a file are read from. A text with syntax
// errors gets a second try: as TypeScript, which also reads most Flow annotations, and
// without what the grammar does not know.
func parseTree(file, text string) (*syntax.Tree, error) {
	first, second, style := javaScriptGrammar, tsxGrammar, comments.TSX
	switch path.Ext(file) {
	case ".tsx":
		first = tsxGrammar
	case ".ts", ".mts", ".cts":
		first, second, style = typeScriptGrammar, typeScriptGrammar, comments.TypeScript
	}
	tree, err := first.Parse(text)
	if err != nil {
		return nil, err
	}
	mend := func(tree *syntax.Tree) *syntax.Tree {
		return tree.Mend(func(tree *syntax.Tree) []syntax.Edit { return unknownSyntax(style, tree) })
	}
	if tree = mend(tree); len(tree.Unparsed) > 0 && first != second {
		if other, err := second.Parse(text); err == nil {
			if other = mend(other); other.UnparsedBytes() < tree.UnparsedBytes() {
				tree = other
			}
		}
	}
	tree = tree.Mend(func(tree *syntax.Tree) []syntax.Edit { return misreadings(tree, first != javaScriptGrammar) })
	return tree.Regroup(precedence), nil
}

// precedence mends the grammar of TypeScript, which applies `!` and a call with type
// arguments to all that stands before them: `a + b!`, `await f<T>(x)`.
var precedence = syntax.NewPrecedence("binary_expression",
	syntax.Level{Prefix: "assignment_expression augmented_assignment_expression arrow_function yield_expression"},
	syntax.Level{Right: "ternary_expression"},
	syntax.Level{Left: "|| ??"},
	syntax.Level{Left: "&&"},
	syntax.Level{Left: "|"},
	syntax.Level{Left: "^"},
	syntax.Level{Left: "&"},
	syntax.Level{Left: "== != === !=="},
	syntax.Level{Left: "< <= > >= in instanceof", Postfix: "as_expression satisfies_expression"},
	syntax.Level{Left: "<< >> >>>"},
	syntax.Level{Left: "+ -"},
	syntax.Level{Left: "* / %"},
	syntax.Level{Right: "**"},
	syntax.Level{Prefix: "unary_expression await_expression type_assertion update_expression"},
	syntax.Level{Postfix: "update_expression call_expression member_expression subscript_expression non_null_expression instantiation_expression"},
)

// misreadings finds `x as A.B.C`, whose last part the grammar takes for a member of
// the value, and `a < f<T>(x)`, whose call it takes for two more comparisons.
func misreadings(tree *syntax.Tree, typed bool) (edits []syntax.Edit) {
	for n := range tree.Root().Descendants() {
		switch n.Kind() {
		case "as_expression", "satisfies_expression":
			if dot := n.Parent().Child("."); dot.Exists() && n.Parent().Kind() == "member_expression" {
				edits = append(edits, syntax.Edit{Span: dot.Span(), Shown: "_"})
			}
		case ">":
			left, right := n.Parent().Field("left"), n.Parent().Field("right")
			if open := left.Field("operator"); typed && open.Kind() == "<" && left.Field("right").Kind() == "identifier" && strings.HasPrefix(right.Text(), "(") {
				edits = append(edits, syntax.Hide(code.Span{Start: open.Span().Start, End: n.Span().End}))
			}
		}
	}
	return edits
}

// unknownSyntax finds what the grammar lacks, in a text that it has failed on.
func unknownSyntax(style comments.Style, tree *syntax.Tree) (edits []syntax.Edit) {
	if len(tree.Unparsed) == 0 {
		return nil
	}
	ts := syntax.Lex(style, tree.Source())
	hide := func(from, to int) { edits = append(edits, syntax.Hide(ts.Range(from, to))) }
	for i, t := range ts {
		next := ts.At(i + 1)
		switch {
		case ts.Is(i-1, "."):
		case t.Text == "type" && ts.Is(i-1, "export") && next.Text == "*",
			t.Text == "defer" && ts.Is(i-1, "import") && next.Text == "*",
			t.Text == "source" && ts.Is(i-1, "import") && ts.Is(i+2, "from") && ts.Is(i+3, `"`),
			ts.Is(i, "in", "out") && next.IsWord() && (ts.Is(i-1, "<", ",") || ts.Is(i-1, "in") && ts.Is(i-2, "<", ",")) && !ts.Is(i+1, "in", "as", "instanceof", "extends"):
			hide(i, i+1)
		case t.Text == "import" && next.Text == "(" && ts.Is(next.Partner+1, ".") && ident.Capitalised(ts.At(next.Partner+2).Text):
			hide(i, next.Partner+2)
		case ts.Is(i, "with", "assert") && next.Text == "{" && ts.Is(i-1, `"`) && ts.Is(i-2, "from"):
			hide(i, ts.After(i+1))
		case t.Text == "using" && next.IsWord() && !next.StartsLine && ts.Is(i+2, "=", "of", ":"):
			if ts.Is(i-1, "await") {
				t.Start = ts[i-1].Start
			}
			edits = append(edits, syntax.Edit{Span: t.Span, Shown: "const"})
		case ts.Is(i, "abstract", "accessor") && ts.Is(i+1, ":", "?", "(", "=", ";", ","),
			t.Text == "using" && !next.IsWord(),
			ts.Is(i, "in", "instanceof") && t.StartsLine && ts.Is(i+1, ":", "?"):
			edits = append(edits, syntax.AsName(t.Span))
		case t.Text == "<" && t.StartsLine && style == comments.TypeScript && startsSignature(ts, i):
			edits = append(edits, syntax.Insert(ts[i-1].End, ";"))
		}
	}
	return edits
}

// startsSignature recognises the `<T>(a: T)` of an overload on the line after a type, which
// the grammar takes for that type's arguments.
func startsSignature(ts syntax.Tokens, i int) bool {
	return ts.Is(ts[i].Within, "{") && ts.At(i+1).IsWord() && (ts.Is(i-1, ">", "]", ")", "}", `"`) || ts.At(i-1).IsWord() && !ts.Is(i-1, "return", "async"))
}
