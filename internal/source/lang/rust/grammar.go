package rust

import (
	"strings"

	"needlint/code"
	"needlint/internal/source/comments"
	"needlint/internal/source/syntax"
	"needlint/internal/support/wordset"
)

// parseTree returns the tree that the facts of a file are read from.
func parseTree(_, text string) (*syntax.Tree, error) {
	tree, err := grammar.Parse(text)
	if err == nil && len(tree.Unparsed) > 0 {
		if older := oldSyntax(text); older != text {
			tree, err = grammar.Parse(older)
		}
	}
	if err != nil {
		return nil, err
	}
	return mended(tree), nil
}

func mended(tree *syntax.Tree) *syntax.Tree { return tree.Mend(unknownSyntax).Mend(misreadings) }

// misreadings finds `a..-b`, `a..*b`, `a..(b)` and `break (a)`, which the grammar takes
// for an open range or a bare `break` with an operator after it.
func misreadings(tree *syntax.Tree) (edits []syntax.Edit) {
	for n := range tree.Root().Descendants() {
		kind := n.Kind()
		if kind != ".." && kind != "break_expression" {
			continue
		}
		if !startsOperand(strings.TrimLeft(tree.Source()[n.Span().End:], " \t\n")) {
			continue
		}
		switch whole := n.Parent(); {
		case kind == "break_expression":
			edits = append(edits, syntax.Insert(n.Span().End, " !"))
		case whole.Kind() == "range_expression" && whole.Span().End == n.Span().End:
			edits = append(edits, syntax.Edit{Span: n.Span(), Shown: "..="})
		}
	}
	return edits
}

func startsOperand(rest string) bool { return rest != "" && strings.ContainsAny(rest[:1], "-*&([") }

// unknownSyntax finds what the grammar lacks, where it has failed.
func unknownSyntax(tree *syntax.Tree) (edits []syntax.Edit) {
	regions := tree.Widened()
	if len(regions) == 0 {
		return nil
	}
	ts := syntax.Lex(comments.Rust, tree.Source())
	for i, t := range ts {
		for len(regions) > 0 && regions[0].End <= t.Start {
			regions = regions[1:]
		}
		if len(regions) > 0 && regions[0].Start < t.End {
			edits = append(edits, editsAt(ts, i)...)
		}
	}
	return edits
}

var primitives = wordset.Of(`bool char str u8 u16 u32 u64 u128 usize i8 i16 i32 i64 i128 isize f32 f64`)

func editsAt(ts syntax.Tokens, i int) []syntax.Edit {
	hide := func(from, to int) []syntax.Edit { return []syntax.Edit{syntax.Hide(ts.Range(from, to))} }
	insert := func(at int, shown string) []syntax.Edit { return []syntax.Edit{syntax.Insert(at, shown)} }
	t := ts[i]
	switch {
	case t.Text == "#" && ts.Is(i+1, "[") && isStrayAttribute(ts, i):
		return hide(i, ts.After(i+1))
	case ts.Is(i, "..=", "..") && ts.Is(i-1, "{", "}", ",", "(", "|", "@", "]") && (ts.At(i+1).IsWord() || ts.Is(i+1, "-", `"`)) && isPattern(ts, i):
		return insert(t.Start, "0")
	case t.Text == "const" && ts.Is(i-1, "<", ",") && ts.Is(i+2, ":") && ts.Is(i+4, "="):
		return hide(i+4, ts.Until(i+4, ",", ">"))
	case t.Text == "where":
		return whereClause(ts, i)
	case t.Text == ":" && ts.Is(i+1, ",", ">") && ts.Is(i-2, "<", ","), t.Text == "+" && ts.Is(i+1, ",", ">", ")", "{", ";", "where") && !ts.Is(i-1, ")"):
		// A list of bounds may be empty, or end in a plus.
		return insert(t.End, " X")
	case t.Text == "~":
		// It marks a bound as constant, or is a token of some macro.
		if ts.Is(i+1, "const") {
			return hide(i, i+2)
		}
		return []syntax.Edit{{Span: t.Span, Shown: "%"}}
	case t.Text == "[" && ts.Is(i+1, "const") && t.Partner == i+2:
		return hide(i, i+3)
	case t.Text == "const" && (ts.Is(i-1, "impl", ":", "+", ">") && ts.At(i+1).IsWord() && !ts.Is(i+1, "fn") && !ts.Is(i+2, ":") || ts.Is(i+1, "trait", "impl")),
		t.Text == "async" && ts.Is(i+1, "Fn", "FnMut", "FnOnce"), t.Text == "auto" && ts.Is(i+1, "trait"),
		t.Text == "default" && ts.Is(i+1, "impl", "type") || t.Text == "default" && ts.Is(i+1, "const") && ts.Is(i+3, ":"):
		return hide(i, i+1)
	case t.Text == "dyn" && ts.Is(i+1, "'") && ts.Is(i+3, "+"):
		return hide(i+1, i+4)
	case t.Text == "for" && ts.Is(i+1, "<") && ts.Is(ts.Until(i, ">")+1, "|", "move"):
		return hide(i, ts.Until(i, ">")+1)
	case ts.Is(i+1, "!") && (t.Text == "try" || primitives.Has(t.Text)),
		ts.Is(i+1, ":") && ts.Is(i-1, "{", ",") && '0' <= t.Text[0] && t.Text[0] <= '9':
		return []syntax.Edit{syntax.AsName(t.Span)}
	case ts.Is(i, "expr_2021", "pat_param") && ts.Is(i-1, ":"):
		return []syntax.Edit{{Span: t.Span, Shown: "tt"}}
	case t.Text == "_" && ts.Is(i-1, "(", "[", ",") && ts.Is(ts.At(t.Within).Partner+1, "=") && ts.Is(t.Within-1, ";", "{", "}"):
		return []syntax.Edit{syntax.AsName(t.Span)}
	}
	return nil
}

// isPattern tells `..5 =>` from the `..base` of a struct and from a range that is a value.
func isPattern(ts syntax.Tokens, i int) bool {
	const deepestPattern = 8
	for range deepestPattern {
		if end := ts.Until(i, "=>", "=", ",", ";"); ts.Is(end, "=>", "=") {
			return true
		}
		if i = ts.At(i).Within; i < 0 {
			break
		}
	}
	return false
}

// isStrayAttribute reports whether the attribute at i is on something other than an item,
// a statement, an arm or a member of a type. Nothing is made of such an attribute.
func isStrayAttribute(ts syntax.Tokens, i int) bool {
	const longestRun = 32
	first, next := i, i
	for n := 0; n < longestRun && ts.Is(first-1, "]") && ts.Is(ts[first-1].Partner-1, "#"); n++ {
		first = ts[first-1].Partner - 1
	}
	for n := 0; n < longestRun && ts.Is(next, "#"); n++ {
		next = ts.After(next + 1)
	}
	within := ts[i].Within
	if declaresMembers(ts, within) || declaresMembers(ts, ts.At(within).Within) || ts.Is(within-1, "!") && ts.Is(next, "pub", "enum", "struct", "fn", "static", "const") {
		return false
	}
	for ts.Is(next, "ref", "mut") {
		next++
	}
	return ts.Is(within, "(") || ts.Is(first-1, "=", "|", "where") || ts.Is(next, "..") || ts.At(next).IsWord() && ts.Is(next+1, ",", ":", "}")
}

// declaresMembers reports whether a bracket opens the body of a struct, an enum or a union.
func declaresMembers(ts syntax.Tokens, open int) bool {
	const longestHead = 200
	for i := open - 1; i >= max(0, open-longestHead) && ts[i].Within == ts[open].Within && !ts.Is(i, ";", "}"); i = min(i, ts[i].Partner) - 1 {
		if ts.Is(i, "struct", "enum") || ts.Is(i, "union") && ts.At(i+1).IsWord() {
			return true
		}
	}
	return false
}

// whereClause mends a clause that is empty, has an empty bound, bounds `()` or an
// array, or stands before the value of an associated type.
func whereClause(ts syntax.Tokens, where int) (edits []syntax.Edit) {
	end := ts.Until(where+1, "{", ";")
	if end == where+1 {
		return []syntax.Edit{syntax.Hide(ts[where].Span)}
	}
	angles := 0
	for i := where + 1; i < min(end, len(ts)); i = ts.After(i) {
		switch after := ts.After(i); {
		case ts.Is(i, "<"):
			angles++
		case ts.Is(i, ">"):
			angles--
		case ts.Is(i, "=") && angles == 0:
			return []syntax.Edit{syntax.Hide(ts.Range(where, i))}
		case ts.Is(i, ":") && (ts.Is(after, ",") || after == end):
			edits = append(edits, syntax.Insert(ts[i].End, " X"))
		case ts.Is(i, "(", "[") && ts.Is(i-1, "where", ",") && ts.Is(after, ":"):
			edits = append(edits, syntax.AsName(ts.Range(i, after)))
		}
	}
	return edits
}

// oldSyntax blanks the words that are newer than the grammar and say nothing
// about behaviour.
func oldSyntax(text string) string {
	out := []byte(text)
	for _, newer := range [][2]string{
		{"unsafe extern", "unsafe"}, {"safe fn", "safe"}, {"safe static", "safe"}, {"unsafe static", "unsafe"},
		{"&raw const", "&raw const"}, {"&raw mut", "&raw mut"}, {"async |", "async"}, {"async move |", "async"},
	} {
		for at := range code.Tokens(text, newer[0]) {
			copy(out[at:], strings.Repeat(" ", len(newer[1])))
		}
	}
	for at := range code.Tokens(text, "+ use<") {
		if bound, _, closed := strings.Cut(text[at:min(len(text), at+200)], ">"); closed && !strings.Contains(bound, "\n") {
			copy(out[at:], strings.Repeat(" ", len(bound)+1))
		}
	}
	for at := range code.Tokens(text, "#[unsafe(") {
		copy(out[at:], "#[un_afe(")
	}
	return string(out)
}
