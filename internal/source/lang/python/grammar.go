package python

import (
	"strings"

	"needlint/code"
	"needlint/internal/source/comments"
	"needlint/internal/source/syntax"
	"needlint/internal/support/ident"
)

// parseTree returns the tree that the facts of a file are read from.
func parseTree(_, text string) (*syntax.Tree, error) {
	tree, err := grammar.Parse(text)
	if err != nil {
		return nil, err
	}
	return tree.Mend(unknownSyntax).Mend(misreadings).Regroup(precedence), nil
}

var precedence = syntax.NewPrecedence("binary_operator boolean_operator",
	syntax.Level{Postfix: "as_pattern"},
	syntax.Level{Prefix: "named_expression lambda list_splat dictionary_splat"},
	syntax.Level{Right: "conditional_expression"},
	syntax.Level{Left: "or"},
	syntax.Level{Left: "and"},
	syntax.Level{Prefix: "not_operator"},
	syntax.Level{Left: "comparison_operator"},
	syntax.Level{Left: "|"},
	syntax.Level{Left: "^"},
	syntax.Level{Left: "&"},
	syntax.Level{Left: "<< >>"},
	syntax.Level{Left: "+ -"},
	syntax.Level{Left: "* / // % @"},
	syntax.Level{Prefix: "unary_operator"},
	syntax.Level{Right: "**"},
	syntax.Level{Prefix: "await"},
	syntax.Level{Postfix: "call attribute subscript"},
)

// misreadings finds what the grammar takes for a statement of another kind.
func misreadings(tree *syntax.Tree) (edits []syntax.Edit) {
	for n := range tree.Root().Descendants() {
		switch span := n.Span(); n.Kind() {
		case "except_clause":
			if n.Child(",").Exists() && n.Child(":").Exists() && !bindsInPython2(tree, n) {
				edits = append(edits, syntax.Insert(n.First().Span().Start, "("), syntax.Insert(n.Child(":").Span().Start, ")"))
			}
		case "type_alias_statement":
			// As in `type(self).count = 0`.
			if rest := strings.TrimLeft(n.Text()[len("type"):], " \t"); rest != "" && !ident.IsByte(rest[0]) && rest[0] != '\\' {
				edits = append(edits, syntax.AsName(code.Span{Start: span.Start, End: span.Start + len("type")}))
			}
		}
	}
	return edits
}

// bindsInPython2 tells `except Cold, e:` from `except Cold, Hot:`. The name of a
// variable is in lower case, and the file neither imports it nor defines it as a class.
func bindsInPython2(tree *syntax.Tree, clause syntax.Node) bool {
	var second syntax.Node
	for child := range clause.Named() {
		if child.Kind() != "block" {
			second = child
		}
	}
	if second.Kind() != "identifier" || second.Text() != strings.ToLower(second.Text()) {
		return false
	}
	for statement := range tree.Root().Named() {
		for name := range statement.Fields("name") {
			if name.Text() == second.Text() && statement.Kind() != "function_definition" || name.Field("alias").Text() == second.Text() {
				return false
			}
		}
	}
	return true
}

// unknownSyntax finds what the grammar lacks. Its recovery can put an error far from
// the cause, so the whole text is searched, for what it cannot read anywhere.
func unknownSyntax(tree *syntax.Tree) (edits []syntax.Edit) {
	if len(tree.Unparsed) == 0 {
		return nil
	}
	text := tree.Source()
	ts := syntax.Lex(comments.Python, text)
	indentation := ""
	for i, t := range ts {
		if t.StartsLine && t.Within < 0 && t.Partner >= i {
			indentation = text[strings.LastIndexByte(text[:t.Start], '\n')+1 : t.Start]
			edits = append(edits, statementEdits(ts, i)...)
		} else if t.StartsLine {
			edits = append(edits, indented(text, code.Span{Start: ts.At(i - 1).End, End: t.Start}, indentation)...)
		}
		switch {
		case t.Text == `"`:
			edits = append(edits, stringEdits(text, t.Span)...)
		case t.Text == "[" && ts.Is(i-2, "def", "class", "type") && ts.At(i-1).IsWord():
			for at := ts.Until(i+1, "="); ts.Is(at, "="); at = ts.Until(at+1, "=") {
				edits = append(edits, syntax.Hide(ts.Range(at, ts.Until(at, ","))))
			}
		case t.Text == "*" && ts.Is(i-1, "[", ",") && ts.Is(t.Within, "[") && ts.Is(i+1, "(", "[") && isSubscript(ts, t.Within):
			edits = append(edits, syntax.Insert(t.End, "x_ + "))
		}
	}
	return edits
}

// indented moves the lines that start in a gap out to their statement. The grammar
// ends a block at a line that is indented less, even within brackets.
func indented(text string, gap code.Span, indentation string) (edits []syntax.Edit) {
	for at := gap.Start; at < gap.End; at++ {
		if text[at] == '\n' && !strings.HasPrefix(text[at+1:], indentation) {
			edits = append(edits, syntax.Insert(at+1, indentation))
		}
	}
	return edits
}

func isSubscript(ts syntax.Tokens, open int) bool {
	return ts.Is(open-1, ")", "]") || ts.At(open-1).IsWord() && !ts.Is(open-1, "in", "return", "yield", "else", "or", "and", "case")
}

// stringEdits shows a template string as an f-string, and hides the escapes that bytes lack.
func stringEdits(text string, literal code.Span) (edits []syntax.Edit) {
	written := text[literal.Start:literal.End]
	prefix := strings.ToLower(written[:max(0, strings.IndexAny(written, `"'`))])
	if at := strings.IndexByte(prefix, 't'); at >= 0 {
		return []syntax.Edit{{Span: code.Span{Start: literal.Start + at, End: literal.Start + at + 1}, Shown: "f"}}
	}
	for at := 0; prefix == "b" && at+1 < len(written); at++ {
		if written[at] == '\\' {
			if at++; strings.IndexByte("NuU", written[at]) >= 0 {
				edits = append(edits, syntax.AsName(code.Span{Start: literal.Start + at - 1, End: literal.Start + at + 1}))
			}
		}
	}
	return edits
}

// statementEdits mends the line that starts at ts[first].
func statementEdits(ts syntax.Tokens, first int) []syntax.Edit {
	end := ts.After(first)
	for end < len(ts) && !ts[end].StartsLine && !ts.Is(end, ":", ";") {
		end = ts.After(end)
	}
	// Types or values that are listed without brackets start at from.
	from, commas, odd := first, 0, false
	for i := first; i < end; i = ts.After(i) {
		switch {
		case ts.Is(i, "=", "+=", "return", "yield", "except") || ts.Is(i, "in") && ts.Is(first, "for") || ts.Is(i, "*") && ts.Is(i-1, "except"):
			from, commas, odd = i+1, 0, false
		case ts.Is(i, ","):
			commas++
		case ts.Is(i, "*") && (i == from || ts.Is(i-1, ",")):
			odd = odd || !ts.At(i+1).IsWord()
		}
	}
	switch {
	case ts.Is(first, "lazy") && ts.Is(first+1, "import", "from") && !ts[first+1].StartsLine:
		return []syntax.Edit{{Span: ts.Range(first, first+2), Shown: ts[first+1].Text}}
	case odd && commas > 0, ts.Is(first, "except") && (commas > 1 || commas == 1 && (from > first+1 || ts.Is(end-1, ","))):
		span := ts.Range(from, end)
		return []syntax.Edit{syntax.Insert(span.Start, "("), syntax.Insert(span.End, ")")}
	}
	return nil
}
