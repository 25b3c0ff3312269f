package cpp

import (
	"slices"
	"strings"

	"needlint/code"
	"needlint/internal/source/syntax"
)

// misreadings finds where the grammar has guessed wrongly what a name is: a type or
// a value, a template or the left side of a comparison.
func (r *reader) misreadings(f *fragment, tree *syntax.Tree) (edits []syntax.Edit) {
	// A sign before a name leaves the grammar no choice but to take it for a value.
	asValue := func(n syntax.Node) { edits = append(edits, syntax.Insert(n.Span().Start, "+")) }
	doubtAngles := len(tree.Unparsed) > 0
	var lessThans []int
	for n := range tree.Root().Descendants() {
		switch n.Kind() {
		case "cast_expression":
			name, value := n.Field("type").Text(), n.Field("value").Text()
			if isOneName(name) && value != "" && (strings.HasPrefix(value, "&&") || strings.ContainsAny(value[:1], "-+*&(") && r.roleOf(name) == aValue) {
				asValue(n.Field("type"))
			}
		case "parenthesized_expression":
			if r.isCast(n, strings.TrimLeft(tree.Source()[n.Span().End:], " ")) {
				edits = append(edits, syntax.Insert(n.First().Span().Start, "const "))
			}
		case "declaration":
			declarator := n.Field("declarator")
			if declarator.Kind() == "reference_declarator" && n.First() == n.Field("type") && !n.Field("value").Exists() && isOneName(n.First().Text()) {
				// A reference needs a value, so this is `ready && start();`.
				asValue(n)
			} else if parameters := declarator.Field("parameters"); r.plusPlus && hasCall(parameters) && declarator.Field("declarator").Kind() == "identifier" {
				asValue(parameters.First())
			}
		case "template_argument_list":
			doubtAngles = doubtAngles || strings.ContainsAny(n.Text(), "&|?,") || strings.HasPrefix(tree.Source()[n.Span().End:], "=") ||
				strings.Contains(n.Text(), " and ") || strings.Contains(n.Text(), " or ")
		case "<":
			if comparison := n.Parent(); comparison.Kind() == "binary_expression" && strings.Contains(tree.Source()[n.Span().End:comparison.Parent().Span().End], "> (") {
				lessThans = append(lessThans, n.Span().Start)
			}
		}
	}
	if r.plusPlus && (doubtAngles || lessThans != nil) {
		edits = append(edits, r.angles(f, tree, doubtAngles, lessThans)...)
	}
	return edits
}

func isOneName(text string) bool {
	return text != "" && !isDigit(text[0]) && !builtinTypes.Has(text) && !strings.ContainsAny(text, " ()*")
}

// isCast reports whether n, which the grammar took for a value in brackets, is the type of a cast.
func (r *reader) isCast(n syntax.Node, rest string) bool {
	name := n.First()
	operator, _, _ := strings.Cut(rest, " ")
	if name.Kind() != "identifier" || name.Text() == "" || len(operator) != 1 || !strings.ContainsAny(operator, "-+*&(") || n.FieldName() == "condition" || n.Parent().Kind() == "sizeof_expression" {
		return false
	}
	if operator != "(" {
		return r.roleOf(name.Text()) == aType
	}
	call := n.Parent()
	arguments := call.Field("arguments")
	if !arguments.First().Exists() || arguments.Child(",").Exists() || call.Parent().Kind() == "expression_statement" && call.Parent().Parent().Parent().Kind() != "parenthesized_expression" {
		return false
	}
	role := r.roleOf(name.Text())
	return role == aType || role == 0 && isUpper(name.Text()[0])
}

// hasCall recognises the parameters of `Lock held(mutexOf(door));`, which are arguments.
func hasCall(parameters syntax.Node) bool {
	calls := false
	for p := range parameters.Named() {
		declarator := p.Field("declarator")
		if p.First() != p.Field("type") || p.First().Kind() == "primitive_type" || declarator.Kind() == "identifier" || strings.HasPrefix(declarator.Text(), "( *") {
			return false
		}
		calls = calls || strings.HasPrefix(declarator.Text(), "(")
	}
	return calls
}

// angles settles each `<` of a fragment that may open template arguments. lessThans
// holds the offsets of those that the grammar took for comparisons though a `> (` follows.
func (r *reader) angles(f *fragment, tree *syntax.Tree, doubtTemplates bool, lessThans []int) (edits []syntax.Edit) {
	f.tokens = tokensInto(f.tokens, tree.Root())
	ts := f.tokens
	base := int32(tree.Root().Span().Start)
	for i := range ts {
		ts[i].start, ts[i].end = ts[i].start+base, ts[i].end+base
		ts[i].glued = i > 0 && f.from[ts[i].start][0] == f.from[ts[i-1].start][1]
	}
	for i, t := range ts {
		if t.text != "<" || ts.at(i-1).kind != word {
			continue
		}
		_, isLessThan := slices.BinarySearch(lessThans, int(t.start))
		if r.compares(ts, i) {
			if doubtTemplates {
				edits = append(edits, syntax.Edit{Span: ts[i : i+1].span(), Shown: "<="})
			}
		} else if end := ts.afterAngles(i); isLessThan && end > i && ts.text(end) == "(" && (t.glued || ts[:end].find(i, ",") == end) {
			edits = append(edits, syntax.Hide(code.Span{Start: int(t.start), End: int(ts[end-1].end)}))
		}
	}
	return edits
}

// compares reports whether the `<` at i is known to be a comparison, and could be taken for something else.
func (r *reader) compares(ts tokens, i int) bool {
	const mostTokens = 300
	name, before := ts[i-1].text, ts.text(i-2)
	if name == "template" || before == "template" || strings.HasSuffix(name, "_cast") || isTrait(name) {
		return false
	}
	depth, joined, listed := 1, false, false
	for j := i + 1; j < min(len(ts), i+mostTokens); j = ts.after(j) {
		switch next := ts.text(j + 1); ts[j].text {
		case ";", ")", "]", "}":
			// A later `<` has taken the `>`, if there is one. The grammar need not agree.
			return joined
		case "||", "or", "and", "?":
			joined = true
		case "&&":
			joined = joined || next != ">" && next != "," && next != "..."
		case ",":
			listed = true
		case "<":
			if ts[j-1].kind == word {
				depth++
			}
		case ">=":
			if next != "=" && (depth == 1 || joined) && (joined || listed) {
				return true
			}
		case ">":
			if depth--; depth > 0 {
				continue
			}
			isValue := before != "." && before != "->" && before != "::" && (joined || listed) && r.roleOf(name) == aValue
			if !startsOperand(ts, j+1) || !joined && !isValue {
				return false
			}
			// What is left is told apart by its blanks alone: `pick<kA || kB>(x)`.
			return isValue || !ts[i].glued || !ts[j].glued || ts.at(j+1).kind != word && next != "(" || r.hasVariable(ts[i+1:j])
		}
	}
	return false
}

// hasVariable reports whether some tokens name something that cannot be a template's argument.
func (r *reader) hasVariable(ts tokens) bool {
	for i, t := range ts {
		if t.text == "." || t.text == "->" || t.kind == word && isLower(t.text[0]) && ts.text(i-1) != "::" && t.text == strings.ToLower(t.text) && r.roleOf(t.text) == aValue {
			return true
		}
	}
	return false
}

// isTrait recognises the templates whose arguments are often conditions.
func isTrait(name string) bool {
	return strings.HasSuffix(name, "_v") || strings.HasPrefix(name, "enable_if") || strings.HasPrefix(name, "conditional") || strings.HasSuffix(name, "_constant")
}

// startsOperand reports whether the right side of a `>` may start at i.
func startsOperand(ts tokens, i int) bool {
	switch t := ts.at(i); t.text {
	case "(":
		return len(ts.inside(i)) > 0 && ts.inside(i).find(0, ",") == len(ts.inside(i))
	case ">":
		// The two are a shift, or close two lists.
		return ts.text(i+1) != "::" && startsOperand(ts[:min(len(ts), i+1+int(ts.at(i+1).width)+1)], i+1)
	case "-", "+", "*", "&", "!", "~", "++", "--":
		return true
	default:
		return t.kind != punctuation
	}
}
