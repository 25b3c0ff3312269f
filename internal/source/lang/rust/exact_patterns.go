package rust

import (
	"strconv"
	"strings"

	"needlint/internal/source/flow"
	"needlint/internal/source/syntax"
	"needlint/internal/support/ident"
)

// exactPattern returns the condition under which a value matches, which binds the
// pattern's names as it is tested. value may be evaluated any number of times.
func exactPattern(l *flow.Lowerer, pattern syntax.Node, value *flow.Node) *flow.Node {
	always := l.Make(flow.Keyword, pattern, "true")
	var tests []*flow.Node
	switch pattern.Kind() {
	case "", "_", "remaining_field_pattern", "mutable_specifier":
	case "identifier", "shorthand_field_identifier", "scoped_identifier":
		if pattern.First().Exists() || ident.Capitalised(pattern.Text()) {
			return l.Infix(pattern, "==", value, exactPath(l, pattern))
		}
		return l.Make(flow.Group, pattern, "", l.Make(flow.Bind, pattern, identifier(pattern), value), always)
	case "mut_pattern", "ref_pattern", "reference_pattern":
		return exactPattern(l, pattern.Last(), value)
	case "captured_pattern":
		tests = append(tests, exactPattern(l, pattern.First(), value), exactPattern(l, pattern.Last(), value))
	case "or_pattern":
		for _, choice := range elements(pattern) {
			tests = append(tests, exactPattern(l, choice, value))
		}
		return l.Make(flow.Logic, pattern, "or", tests...)
	case "range_pattern":
		operator := ">="
		for part := range pattern.Children() {
			if part.IsNamed() {
				tests = append(tests, l.Infix(pattern, operator, value, l.Lower(part)))
			} else if operator = "<="; part.Text() == ".." {
				operator = "<"
			}
		}
	case "tuple_struct_pattern", "struct_pattern", "tuple_pattern", "slice_pattern":
		tests = compound(l, pattern, value)
	default:
		return l.Infix(pattern, "==", value, l.Lower(pattern))
	}
	return l.Make(flow.Logic, pattern, "and", append(tests, always)...)
}

// compound returns the tests of a pattern that has patterns inside.
func compound(l *flow.Lowerer, pattern syntax.Node, value *flow.Node) (tests []*flow.Node) {
	inner, name := elements(pattern), pathOf(pattern.Field("type"))
	asking := func(method string) *flow.Node {
		return l.Make(flow.Call, pattern, "", l.Make(flow.Member, pattern, method, value))
	}
	switch {
	case len(inner) == 1 && (name == "Some" || name == "Ok" || name == "Err"):
		return []*flow.Node{asking("is_" + strings.ToLower(name)), exactPattern(l, inner[0], l.Make(flow.Operator, pattern, flow.Content, value))}
	case len(inner) == 1 && pattern.Kind() == "tuple_pattern" && !pattern.Child(",").Exists():
		return []*flow.Node{exactPattern(l, inner[0], value)}
	case pattern.Kind() == "slice_pattern" || name != "" && (pattern.Kind() == "tuple_struct_pattern" || strings.Contains(name, ".")):
		if name == "" {
			name = pattern.Compact()
		}
		tests = append(tests, l.Infix(pattern, "==", value, l.Make(flow.Name, pattern, name)))
	}
	for i, element := range inner {
		part := l.Make(flow.Index, element, "", value, l.Make(flow.Number, element, strconv.Itoa(i)))
		if element.Kind() == "field_pattern" {
			part, element = l.Make(flow.Member, element, element.Field("name").Text(), value), element.Last()
		} else if strings.Contains(pattern.Text()[:element.Span().Start-pattern.Span().Start], "..") {
			part = l.Make(flow.Operator, element, flow.Each, value)
		}
		if element.Kind() != "field_identifier" {
			tests = append(tests, exactPattern(l, element, part))
		}
	}
	return tests
}
