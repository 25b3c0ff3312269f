package python

import (
	"slices"
	"strings"

	"needlint/internal/source/flow"
	"needlint/internal/source/syntax"
)

var dialect = &flow.Dialect{
	Exits: []string{"sys.exit", "exit", "quit", "os._exit", "os.abort", "assert_never", "typing.assert_never", "parser.error"},
	Rules: map[string]flow.Rule{
		"identifier": flow.Identifier, "integer": flow.Numeral, "float": flow.Numeral,
		"true": flow.Leaf(flow.Keyword, "true"), "false": flow.Leaf(flow.Keyword, "false"), "none": flow.Leaf(flow.Keyword, "null"),
		"string": lowerString, "concatenated_string": lowerString,
		"list": flow.As(flow.List), "tuple": flow.As(flow.List), "set": flow.As(flow.List), "expression_list": flow.As(flow.List),
		"dictionary": flow.As(flow.List),
		"attribute":  flow.Selector("object", "attribute"), "subscript": lowerSubscript,
		"call": lowerCall, "keyword_argument": lowerKeywordArgument,
		"binary_operator": flow.Binary, "boolean_operator": flow.Binary, "augmented_assignment": flow.Binary,
		"unary_operator": flow.Unary, "not_operator": flow.Unary, "comparison_operator": lowerComparison,
		"lambda":             lowerLambda,
		"list_comprehension": lowerComprehension, "set_comprehension": lowerComprehension,
		"dictionary_comprehension": lowerComprehension, "generator_expression": lowerComprehension,

		"block": flow.As(flow.Block), "expression_statement": lowerStatement,
		"assignment": lowerAssignment, "named_expression": lowerWalrus, "with_item": lowerWithItem,
		"global_statement": lowerGlobal, "nonlocal_statement": lowerGlobal,
		"import_statement": lowerImport, "import_from_statement": lowerImport, "future_import_statement": flow.Skip,
		"function_definition": lowerDefinition, "class_definition": lowerDefinition, "decorated_definition": lowerDefinition,

		"if_statement": lowerIf, "conditional_expression": lowerConditional, "match_statement": lowerMatch,
		"for_statement": lowerFor, "while_statement": lowerWhile,
		"try_statement": flow.As(flow.Try), "except_clause": lowerExcept, "except_group_clause": lowerExcept,
		"assert_statement": flow.As(flow.Assert), "return_statement": flow.As(flow.Return), "raise_statement": lowerRaise,
		"break_statement": flow.Leaf(flow.Jump, "break"), "continue_statement": flow.Leaf(flow.Jump, "continue"),
	},
}

func moduleOf(l *flow.Lowerer) *module { return l.State.(*module) }

// lowerString joins adjacent literals, which formatters split and merge freely.
func lowerString(l *flow.Lowerer, n syntax.Node) *flow.Node {
	var text strings.Builder
	var values []*flow.Node
	add := func(literal syntax.Node) {
		for part := range literal.Named() {
			switch part.Kind() {
			case "string_content":
				text.WriteString(flow.Unescape(part.Text()))
			case "interpolation":
				text.WriteString("{" + part.Field("type_conversion").Text() + part.Field("format_specifier").Text() + "}")
				values = append(values, l.Lower(part.Field("expression")))
			}
		}
	}
	if n.Kind() == "string" {
		add(n)
	} else {
		for literal := range n.Named() {
			add(literal)
		}
	}
	literal := l.Make(flow.String, n, text.String())
	if len(values) == 0 {
		return literal
	}
	return l.Make(flow.List, n, "", append(values, literal)...)
}

// lowerStatement takes any string that stands alone for a docstring.
func lowerStatement(l *flow.Lowerer, n syntax.Node) *flow.Node {
	if kind := n.First().Kind(); kind == "string" || kind == "concatenated_string" {
		file := moduleOf(l).File
		file.Comments = append(file.Comments, n.First().Span())
		return flow.Skip(l, n)
	}
	if n.First() == n.Last() {
		return l.Lower(n.First())
	}
	return l.Collect(flow.Group, n)
}

func lowerSubscript(l *flow.Lowerer, n syntax.Node) *flow.Node {
	var keys []*flow.Node
	for key := range n.Fields("subscript") {
		keys = append(keys, l.Lower(key))
	}
	if len(keys) != 1 {
		keys = []*flow.Node{l.Make(flow.List, n, "", keys...)}
	}
	return l.Make(flow.Index, n, "", l.Lower(n.Field("value")), keys[0])
}

func lowerCall(l *flow.Lowerer, n syntax.Node) *flow.Node {
	kids := append(make([]*flow.Node, 0, 8), l.Lower(n.Field("function")))
	if arguments := n.Field("arguments"); arguments.Kind() == "generator_expression" {
		kids = append(kids, l.Lower(arguments))
	} else {
		kids = l.Append(kids, arguments)
	}
	switch callee := kids[0]; {
	case callee.Op == flow.Name && callee.Text == "super":
		// The lookup of "super" starts at the bases of the enclosing class.
		return callee
	case callee.Op == flow.Member && callee.Text == "with_traceback":
		return callee.Kids[0]
	}
	return l.Make(flow.Call, n, "", kids...)
}

func lowerKeywordArgument(l *flow.Lowerer, n syntax.Node) *flow.Node {
	return l.Make(flow.Argument, n, n.Field("name").Text(), l.Lower(n.Field("value")))
}

// lowerComparison reads a < b < c as a < b and b < c.
func lowerComparison(l *flow.Lowerer, n syntax.Node) *flow.Node {
	var result, left *flow.Node
	operator := ""
	for child := range n.Children() {
		if child.FieldName() == "operators" {
			operator = child.Kind()
			continue
		}
		if !child.IsNamed() || child.Kind() == "line_continuation" {
			continue
		}
		right := l.Lower(child)
		if left != nil && result != nil {
			result = l.Infix(n, "and", result, l.Infix(n, operator, left, right))
		} else if left != nil {
			result = l.Infix(n, operator, left, right)
		}
		// A shared operand is walked twice, which nested chains would make exponential.
		if left = right; result != nil && strings.ContainsAny(child.Text(), "<>=") {
			left = flow.Skip(l, child)
		}
	}
	if result == nil {
		return flow.Skip(l, n)
	}
	return result
}

func lowerLambda(l *flow.Lowerer, n syntax.Node) *flow.Node {
	var kids []*flow.Node
	for p := range n.Field("parameters").Named() {
		kids = append(kids, l.Lower(p.Field("value")), l.Make(flow.Bind, p, parameterName(p)))
	}
	return l.Make(flow.Func, n, "", append(kids, l.Lower(n.Field("body")))...)
}

func lowerComprehension(l *flow.Lowerer, n syntax.Node) *flow.Node {
	var kids []*flow.Node
	for clause := range n.Named() {
		switch clause.Kind() {
		case "for_in_clause":
			kids = append(kids, iterate(l, clause))
		case "if_clause":
			kids = append(kids, l.Lower(clause))
		}
	}
	return l.Make(flow.Func, n, "", append(kids, l.Lower(n.Field("body")))...)
}

// iterate binds the targets of a `for`.
func iterate(l *flow.Lowerer, n syntax.Node) *flow.Node {
	return bind(l, n, n.Field("left"), l.Make(flow.Operator, n, "for", l.Lower(n.Field("right"))))
}

// bind stores value in any kind of target.
func bind(l *flow.Lowerer, at, target syntax.Node, value *flow.Node) *flow.Node {
	switch kind := target.Kind(); {
	case kind == "identifier" && !slices.Contains(moduleOf(l).globals, target.Text()):
		return l.Make(flow.Bind, at, target.Text(), value)
	case kind == "identifier" || kind == "attribute" || kind == "subscript":
		return l.Make(flow.Assign, at, "", l.Lower(target), value)
	case target.First() == target.Last() && !target.Child(",").Exists() && target.Exists():
		return bind(l, at, target.First(), value)
	}
	kids := []*flow.Node{l.Make(flow.Operator, at, "unpack", value)}
	for part := range target.Named() {
		kids = append(kids, bind(l, at, part, flow.Skip(l, at)))
	}
	return l.Make(flow.Group, at, "", kids...)
}

func lowerAssignment(l *flow.Lowerer, n syntax.Node) *flow.Node {
	bound := bind(l, n, n.Field("left"), l.Lower(n.Field("right")))
	if annotation := n.Field("type"); annotation.Exists() {
		bound.Type = annotated("", annotation, "").TypeName()
	}
	return bound
}

func lowerWalrus(l *flow.Lowerer, n syntax.Node) *flow.Node {
	return bindAndRead(l, n, l.Lower(n.Field("value")))
}

func bindAndRead(l *flow.Lowerer, walrus syntax.Node, value *flow.Node) *flow.Node {
	name := walrus.Field("name")
	return l.Make(flow.Group, walrus, "", bind(l, walrus, name, value), l.Lower(name))
}

func lowerWithItem(l *flow.Lowerer, n syntax.Node) *flow.Node {
	value := n.Field("value")
	if value.Kind() == "parenthesized_expression" {
		value = value.First()
	}
	if value.Kind() != "as_pattern" {
		return l.Lower(value)
	}
	return bind(l, n, value.Field("alias").First(), l.Lower(value.First()))
}

func lowerGlobal(l *flow.Lowerer, n syntax.Node) *flow.Node {
	for name := range n.Named() {
		moduleOf(l).globals = append(moduleOf(l).globals, name.Text())
	}
	return flow.Skip(l, n)
}

func lowerImport(l *flow.Lowerer, n syntax.Node) *flow.Node {
	moduleOf(l).imports(n)
	return flow.Skip(l, n)
}

// lowerDefinition reads a definition inside a function: part of that function's
// behaviour, and a private symbol of its own that a record may cite.
func lowerDefinition(l *flow.Lowerer, n syntax.Node) *flow.Node {
	m := moduleOf(l)
	name := n.Field("name").Text() + n.Field("definition").Field("name").Text()
	return l.Make(flow.Group, n, "", l.Make(flow.Bind, n, name), m.definition(n, m.function))
}

func lowerRaise(l *flow.Lowerer, n syntax.Node) *flow.Node {
	if !n.First().Exists() {
		return l.Make(flow.Throw, n, "")
	}
	return l.Make(flow.Throw, n, "", l.Lower(n.First()))
}
