package golang

import (
	"go/token"
	"strings"

	"needlint/code"
	"needlint/internal/source/comments"
	"needlint/internal/source/syntax"
)

// parseTree returns the tree that the facts of a file are read from.
func parseTree(_, text string) (*syntax.Tree, error) {
	tree, err := grammar.Parse(text)
	if err == nil && len(tree.Unparsed) > 0 {
		tree, err = grammar.Parse(oldSyntax(text, tree))
	}
	if err != nil {
		return nil, err
	}
	return tree.Mend(unknownSyntax).Mend(misreadings), nil
}

// misreadings finds `handlers[kind](event)`, whose index the grammar takes for a type.
// It is none if the same declaration uses that name as a value.
func misreadings(tree *syntax.Tree) (edits []syntax.Edit) {
	for declaration := range tree.Root().Named() {
		var values map[string]bool
		for n := range declaration.Descendants() {
			if n.Kind() != "type_arguments" || n.First() != n.Last() || !strings.HasPrefix(tree.Source()[n.Span().End:], "(") {
				continue
			}
			if values == nil {
				values = variables(declaration)
			}
			if first, _, _ := strings.Cut(n.First().Text(), "."); values[first] {
				edits = append(edits, syntax.Insert(n.First().Span().Start, "+"))
			}
		}
	}
	return edits
}

// variables returns the names that a declaration has as parameters or sets.
func variables(declaration syntax.Node) map[string]bool {
	names := map[string]bool{}
	for n := range declaration.Descendants() {
		if n.Kind() != "identifier" {
			continue
		}
		if owner := n.Parent(); owner.Kind() == "parameter_declaration" || owner.Kind() == "var_spec" && n.FieldName() == "name" ||
			owner.Kind() == "expression_list" && owner.FieldName() == "left" {
			names[n.Text()] = true
		}
	}
	return names
}

// unknownSyntax finds a method's type parameters, a list of constants that closes on the
// line of its last, and a call of a function of the project that is named `make`.
func unknownSyntax(tree *syntax.Tree) (edits []syntax.Edit) {
	if len(tree.Unparsed) == 0 {
		return nil
	}
	ts := syntax.Lex(comments.Go, tree.Source())
	ownMake := false
	for i, t := range ts {
		switch closer := ts.At(i + 1).Partner; {
		case t.Text == "func" && t.Within < 0 && t.StartsLine && ts.Is(i+1, "(") && ts.At(closer+1).IsWord() && ts.Is(closer+2, "["):
			edits = append(edits, syntax.Hide(ts.Range(closer+2, ts.After(closer+2))))
		case ts.Is(i, "const", "var", "type") && closer > i+2 && ts.Is(i+1, "(") && !ts[closer].StartsLine && !ts.Is(closer-1, ";"):
			edits = append(edits, syntax.Insert(ts[closer].Start, ";"))
		case t.Text == "make" && !ts.Is(i-1, "."):
			if ownMake = ownMake || ts.Is(i+1, ":=", "func") || ts.Is(i-1, "func"); ownMake {
				edits = append(edits, syntax.AsName(t.Span))
			}
		}
	}
	return edits
}

// newValue stands in for the built-in `new`, which the grammar only knows with a
// type as its argument. It has the same length.
const newValue = "n_w"

// oldSyntax rewrites in place what is newer than the grammar, on the lines that
// it could not read.
func oldSyntax(text string, tree *syntax.Tree) string {
	out := []byte(text)
	done := 0
	for _, region := range tree.Unparsed {
		if region.End <= done {
			continue
		}
		at := done + strings.LastIndexByte(text[done:max(done, region.Start)], '\n') + 1
		rest, _, _ := strings.Cut(text[region.End:], "\n")
		done = region.End + len(rest)
		for line := range strings.Lines(text[at:done]) {
			for found := range code.Tokens(line, "new") {
				if strings.HasPrefix(line[found:], "new(") {
					copy(out[at+found:], newValue)
				}
			}
			// An alias with type parameters reads well enough as a definition.
			if end := strings.Index(line, "] = "); end >= 0 && isGenericAlias(line[:end]) {
				out[at+end+len("] ")] = ' '
			}
			at += len(line)
		}
	}
	return string(out)
}

// isGenericAlias tells `type Set[T comparable` from the index in `set[key`.
func isGenericAlias(start string) bool {
	name, parameters, _ := strings.Cut(strings.TrimPrefix(strings.TrimSpace(start), "type "), "[")
	first, constraint, _ := strings.Cut(parameters, " ")
	return token.IsIdentifier(name) && token.IsIdentifier(strings.TrimSuffix(first, ",")) &&
		constraint != "" && !strings.ContainsAny(constraint[:1], "+-/%&|^<>")
}
