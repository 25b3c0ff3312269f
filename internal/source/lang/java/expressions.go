package java

import (
	"slices"
	"strings"

	"needlint/internal/source/flow"
	"needlint/internal/source/syntax"
)

var dialect = &flow.Dialect{
	BlockScoped: true,
	FixedTypes:  true,
	Exits:       []string{"System.exit"},
	Rules: map[string]flow.Rule{
		"identifier": flow.Identifier, "this": flow.Identifier, "super": flow.Identifier,
		"type_identifier": lowerType, "scoped_type_identifier": lowerType, "generic_type": lowerType, "scoped_identifier": lowerType,
		"decimal_integer_literal": flow.Numeral, "hex_integer_literal": flow.Numeral, "octal_integer_literal": flow.Numeral,
		"binary_integer_literal": flow.Numeral, "decimal_floating_point_literal": flow.Numeral, "hex_floating_point_literal": flow.Numeral,
		"true": flow.Leaf(flow.Keyword, "true"), "false": flow.Leaf(flow.Keyword, "false"), "null_literal": flow.Leaf(flow.Keyword, "null"),
		"string_literal": lowerString, "character_literal": flow.Quoted,
		"array_initializer": flow.As(flow.List), "array_creation_expression": flow.As(flow.List), "element_value_pair": lowerElementValue,
		"field_access": lowerField, "array_access": flow.Fields(flow.Index, "array", "index"),
		"method_invocation": lowerCall, "method_reference": lowerReference, "object_creation_expression": lowerNew,
		"explicit_constructor_invocation": lowerConstructorCall,
		"binary_expression":               lowerBinary, "unary_expression": flow.Unary, "update_expression": lowerUpdate,
		"assignment_expression": lowerAssignment, "cast_expression": lowerCast, "instanceof_expression": lowerInstanceOf,
		"ternary_expression": flow.Fields(flow.If, "condition", "consequence", "alternative"),
		"lambda_expression":  lowerLambda, "method_declaration": lowerLambda, "constructor_declaration": lowerLambda,
		"class_declaration": lowerLocalType, "record_declaration": lowerLocalType, "enum_declaration": lowerLocalType, "interface_declaration": flow.Skip,

		"block": flow.As(flow.Block), "constructor_body": flow.As(flow.Block), "labeled_statement": lowerLabelled,
		"local_variable_declaration": lowerVariables, "field_declaration": lowerVariables, "resource": lowerResource,
		"type_pattern": lowerPattern, "record_pattern_component": lowerPattern,
		"if_statement": flow.Conditioned("condition", "consequence", "alternative"), "switch_expression": lowerSwitch,
		"for_statement": lowerFor, "enhanced_for_statement": lowerForEach, "while_statement": lowerWhile, "do_statement": lowerWhile,
		"try_statement": flow.As(flow.Try), "try_with_resources_statement": flow.As(flow.Try), "catch_clause": lowerCatch,
		"assert_statement": flow.As(flow.Assert), "return_statement": lowerReturn, "throw_statement": lowerThrow,
		"break_statement": lowerJump, "continue_statement": lowerJump,
	},
}

func lowerType(l *flow.Lowerer, n syntax.Node) *flow.Node { return l.Make(flow.Name, n, typeName(n)) }

// lowerString takes the indentation out of a text block, as the compiler does.
func lowerString(l *flow.Lowerer, n syntax.Node) *flow.Node {
	literal := flow.Quoted(l, n)
	if strings.HasPrefix(n.Text(), `"""`) {
		lines := strings.Split(strings.TrimSuffix(n.Text(), `"""`), "\n")[1:]
		for i := range lines {
			lines[i] = strings.TrimSpace(lines[i])
		}
		literal.Text = flow.Unescape(strings.Join(lines, "\n"))
	}
	return literal
}

func lowerElementValue(l *flow.Lowerer, n syntax.Node) *flow.Node {
	return l.Make(flow.Argument, n, n.Field("key").Text(), l.Lower(n.Field("value")))
}

func lowerField(l *flow.Lowerer, n syntax.Node) *flow.Node {
	if n.Field("field").Kind() == "this" {
		return l.Lower(n.Field("object"))
	}
	return l.Make(flow.Member, n, n.Field("field").Text(), l.Lower(n.Field("object")))
}

// lowerBinary reads `a.compareTo(b) < 0` as `a < b`.
func lowerBinary(l *flow.Lowerer, n syntax.Node) *flow.Node {
	lowered := flow.Joining(l, n)
	if lowered.Op != flow.Compare {
		return lowered
	}
	if call, zero := lowered.Kids[0], lowered.Kids[1]; call.Op == flow.Call && len(call.Kids) == 2 && zero.Op == flow.Number && zero.Text == "0" {
		if callee := call.Kids[0]; callee.Op == flow.Member && callee.Text == "compareTo" {
			return l.Make(flow.Compare, n, lowered.Text, callee.Kids[0], call.Kids[1])
		}
	}
	return lowered
}

func lowerUpdate(l *flow.Lowerer, n syntax.Node) *flow.Node {
	operator := "--"
	if n.Child("++").Exists() {
		operator = "++"
	}
	return l.Make(flow.Operator, n, operator, l.Lower(n.First()))
}

func lowerAssignment(l *flow.Lowerer, n syntax.Node) *flow.Node {
	if n.Field("operator").Text() != "=" {
		return flow.Binary(l, n)
	}
	return l.Make(flow.Assign, n, "", l.Lower(n.Field("left")), l.Lower(n.Field("right")))
}

func lowerCast(l *flow.Lowerer, n syntax.Node) *flow.Node {
	return l.Make(flow.Operator, n, "cast", l.Lower(n.Field("type")), l.Lower(n.Field("value")))
}

// uncast returns a value without its casts.
func uncast(value *flow.Node) *flow.Node {
	for value.Op == flow.Operator && value.Text == "cast" {
		value = value.Kids[len(value.Kids)-1]
	}
	return value
}

func lowerInstanceOf(l *flow.Lowerer, n syntax.Node) *flow.Node {
	kids := []*flow.Node{l.Lower(n.Field("left")), l.Lower(n.Field("right"))}
	if name := n.Field("name"); name.Exists() {
		kids = append(kids, declare(l, n, name, n.Field("right")))
	} else if pattern := n.Field("pattern"); pattern.Exists() {
		kids = append(kids, l.Lower(pattern))
	}
	return l.Make(flow.Operator, n, "instanceof", kids...)
}

func lowerPattern(l *flow.Lowerer, n syntax.Node) *flow.Node {
	return l.Make(flow.Operator, n, "instanceof", l.Lower(n.First()), declare(l, n, n.Last(), n.First()))
}

// lowerLambda also reads the methods of anonymous and local classes.
func lowerLambda(l *flow.Lowerer, n syntax.Node) *flow.Node {
	var kids []*flow.Node
	params := slices.Collect(n.Field("parameters").Named())
	if n.Field("parameters").Kind() == "identifier" {
		params = append(params, n.Field("parameters"))
	}
	for _, p := range params {
		if p.Kind() == "identifier" {
			kids = append(kids, l.Make(flow.Bind, p, p.Text()))
		} else {
			kids = append(kids, declare(l, p, parameterName(p), p.Field("type")))
		}
	}
	body := l.Lower(n.Field("body"))
	if body.Op != flow.Block {
		body = returning(l, n.Field("body"), body)
	}
	return l.Make(flow.Func, n, "", append(kids, body)...)
}

func lowerLocalType(l *flow.Lowerer, n syntax.Node) *flow.Node {
	return l.Make(flow.Group, n, "", l.Make(flow.Bind, n, n.Field("name").Text()), lowerClassBody(l, n.Field("body")))
}

// lowerClassBody reads a class inside a method as part of that method. Its
// `this` hides that of the type around it.
func lowerClassBody(l *flow.Lowerer, body syntax.Node) *flow.Node {
	kids := []*flow.Node{l.Make(flow.Bind, body, "this"), l.Make(flow.Bind, body, "super")}
	return l.Make(flow.Func, body, "", append(kids, l.Collect(flow.Group, body))...)
}

func lowerNew(l *flow.Lowerer, n syntax.Node) *flow.Node {
	kids := l.Append([]*flow.Node{lowerType(l, n.Field("type"))}, n.Field("arguments"))
	if body := n.Child("class_body"); body.Exists() {
		kids = append(kids, lowerClassBody(l, body))
	}
	return l.Make(flow.New, n, "", kids...)
}
