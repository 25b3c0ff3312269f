package ecmascript

import (
	"strings"

	"needlint/internal/source/flow"
	"needlint/internal/source/syntax"
	"needlint/internal/support/ident"
)

var dialect = &flow.Dialect{
	BlockScoped: true,
	FixedTypes:  true,
	Unwrap:      unwrapError,
	Exits:       []string{"process.exit", "process.abort", "Deno.exit", "assertNever", "assertUnreachable", "unreachable", "assert.fail", "ctx.throw"},
	Rules: map[string]flow.Rule{
		"identifier": flow.Identifier, "this": flow.Identifier, "super": flow.Identifier, "shorthand_property_identifier": flow.Identifier,
		"number": flow.Numeral, "string": flow.Quoted, "template_string": lowerTemplate, "regex": lowerRegex,
		"true": flow.Leaf(flow.Keyword, "true"), "false": flow.Leaf(flow.Keyword, "false"),
		"null": flow.Leaf(flow.Keyword, "null"), "undefined": flow.Leaf(flow.Keyword, "null"),
		"array": flow.As(flow.List), "object": flow.As(flow.List), "pair": lowerPair,
		"member_expression": flow.Selector("object", "property"), "subscript_expression": lowerSubscript,
		"call_expression": lowerCall, "new_expression": lowerNew,
		"binary_expression": flow.Joining, "augmented_assignment_expression": flow.Binary,
		"unary_expression": lowerUnary, "update_expression": lowerUpdate, "assignment_expression": lowerAssignment,
		"ternary_expression": flow.Fields(flow.If, "condition", "consequence", "alternative"),
		"as_expression":      lowerUnwrapped, "satisfies_expression": lowerUnwrapped, "type_assertion": lowerUnwrapped,
		"instantiation_expression": lowerUnwrapped,
		"type_annotation":          flow.Skip, "type_arguments": flow.Skip, "type_parameters": flow.Skip, "implements_clause": flow.Skip,
		"type_alias_declaration": flow.Skip, "interface_declaration": flow.Skip, "function_signature": flow.Skip,

		"arrow_function": lowerFunction, "function_expression": lowerFunction, "generator_function": lowerFunction,
		"method_definition": lowerMethod, "function_declaration": lowerDeclaration, "generator_function_declaration": lowerDeclaration,
		"class": lowerClass, "class_declaration": lowerClass, "abstract_class_declaration": lowerClass,

		"jsx_element": lowerElement, "jsx_opening_element": lowerTag, "jsx_self_closing_element": lowerTag, "jsx_attribute": lowerAttribute,

		"statement_block": lowerBlock, "variable_declarator": lowerDeclarator,
		"if_statement": flow.Conditioned("condition", "consequence", "alternative"), "switch_statement": lowerSwitch,
		"for_statement": lowerFor, "for_in_statement": lowerForIn, "while_statement": lowerWhile, "do_statement": lowerWhile,
		"try_statement": flow.As(flow.Try), "catch_clause": lowerCatch,
		"return_statement": lowerReturn, "throw_statement": flow.As(flow.Throw),
		"break_statement": lowerJump, "continue_statement": lowerJump,
	},
}

func lowerUnwrapped(l *flow.Lowerer, n syntax.Node) *flow.Node { return l.Lower(unwrap(n)) }

func lowerSubscript(l *flow.Lowerer, n syntax.Node) *flow.Node {
	object, index := l.Lower(n.Field("object")), l.Lower(n.Field("index"))
	if index.Op == flow.Name && moduleOf(l).symbols[index.Text] {
		return l.Make(flow.Member, n, "["+index.Text+"]", object)
	}
	return l.Make(flow.Index, n, "", object, index)
}

func lowerRegex(l *flow.Lowerer, n syntax.Node) *flow.Node {
	return l.Make(flow.List, n, "", l.Make(flow.String, n, n.Field("pattern").Text()))
}

func lowerTemplate(l *flow.Lowerer, n syntax.Node) *flow.Node {
	var text strings.Builder
	var values []*flow.Node
	for part := range n.Named() {
		if part.Kind() == "template_substitution" {
			text.WriteString("{}")
			values = append(values, l.Lower(part))
		} else {
			text.WriteString(flow.Unescape(part.Text()))
		}
	}
	literal := l.Make(flow.String, n, text.String())
	if len(values) == 0 {
		return literal
	}
	return l.Make(flow.List, n, "", append(values, literal)...)
}

func lowerPair(l *flow.Lowerer, n syntax.Node) *flow.Node {
	key, value := n.Field("key"), l.Lower(n.Field("value"))
	if key.Kind() == "computed_property_name" {
		return l.Make(flow.Group, n, "", l.Lower(key), value)
	}
	if value.Op == flow.Name && value.Text == keyName(key) {
		return value
	}
	return l.Make(flow.Argument, n, keyName(key), value)
}

func lowerUnary(l *flow.Lowerer, n syntax.Node) *flow.Node {
	lowered := flow.Unary(l, n)
	if lowered.Op == flow.Operator && lowered.Text == "void" {
		if lowered.Kids[0].Op == flow.Number {
			return l.Make(flow.Keyword, n, "null")
		}
		return lowered.Kids[0]
	}
	return lowered
}

func lowerUpdate(l *flow.Lowerer, n syntax.Node) *flow.Node {
	return l.Make(flow.Operator, n, n.Field("operator").Text(), l.Lower(n.Field("argument")))
}

func lowerAssignment(l *flow.Lowerer, n syntax.Node) *flow.Node {
	target, value := n.Field("left"), l.Lower(n.Field("right"))
	if target.Kind() == "identifier" || target.Kind() == "object_pattern" {
		// A module may be loaded late, or only where it exists.
		moduleOf(l).requires(target, n.Field("right"))
	}
	if n.Child("using").Exists() || strings.HasSuffix(target.Kind(), "_pattern") {
		return bind(l, n, target, value)
	}
	return l.Make(flow.Assign, n, "", l.Lower(target), value)
}

// bind stores value in the names of a pattern.
func bind(l *flow.Lowerer, at, pattern syntax.Node, value *flow.Node) *flow.Node {
	var kids []*flow.Node
	switch pattern.Kind() {
	case "identifier":
		return l.Make(flow.Bind, at, pattern.Text(), value)
	case "shorthand_property_identifier_pattern":
		return l.Make(flow.Bind, at, pattern.Text(), l.Make(flow.Member, pattern, pattern.Text(), value))
	case "pair_pattern":
		return bind(l, at, pattern.Field("value"), l.Make(flow.Member, pattern, keyName(pattern.Field("key")), value))
	case "assignment_pattern", "object_assignment_pattern":
		kids = append(kids, l.Lower(pattern.Field("right")), bind(l, at, pattern.Field("left"), value))
	case "array_pattern", "object_pattern", "rest_pattern":
		// Each part walks its value again, so only a plain name may be shared.
		if value.Path() == "" || pattern.Kind() == "array_pattern" {
			kids, value = append(kids, value), flow.Skip(l, at)
		}
		for part := range pattern.Named() {
			kids = append(kids, bind(l, at, part, value))
		}
	default:
		return l.Make(flow.Assign, at, "", l.Lower(pattern), value)
	}
	return l.Make(flow.Group, at, "", kids...)
}

func lowerFunction(l *flow.Lowerer, n syntax.Node) *flow.Node {
	m := moduleOf(l)
	if closure := m.lowered[n.Span().Start]; closure != nil {
		return closure
	}
	params, defaults := m.parameters(n, "")
	return m.closure(n, params, append(defaults, m.body(n)))
}

// lowerNamed reads a function that has a name inside another: part of that
// function's behaviour, and a private symbol of its own that a record may cite.
func lowerNamed(l *flow.Lowerer, name, whole, function syntax.Node) *flow.Node {
	// Each level reads all below it again.
	const deepestNesting = 3
	m := moduleOf(l)
	if m.function == "" || strings.Count(m.function, ".") >= deepestNesting || keyName(name) == "" {
		return lowerFunction(l, function)
	}
	return m.defineFunction(named(name, whole), function, enclosing{owner: m.function, hidden: true})
}

func lowerDeclaration(l *flow.Lowerer, n syntax.Node) *flow.Node {
	return lowerNamed(l, n.Field("name"), n, n)
}

func lowerMethod(l *flow.Lowerer, n syntax.Node) *flow.Node {
	return l.Make(flow.Argument, n, keyName(n.Field("name")), lowerNamed(l, n.Field("name"), n, n))
}

// lowerClass reads a class inside a function, whose methods have a `this` of their own.
func lowerClass(l *flow.Lowerer, n syntax.Node) *flow.Node {
	heritage := l.Lower(n.Child("class_heritage"))
	return l.Make(flow.Func, n, "", heritage, l.Make(flow.Bind, n, "this"), l.Collect(flow.Group, n.Field("body")))
}

// lowerElement makes one literal of an element's text, since formatters move
// its spaces and line breaks and write some of them as {" "}.
func lowerElement(l *flow.Lowerer, n syntax.Node) *flow.Node {
	var words []string
	var kids []*flow.Node
	for child := range n.Named() {
		switch inner := child.First(); {
		case child.Kind() == "jsx_text" || child.Kind() == "html_character_reference":
			words = append(words, strings.Fields(child.Text())...)
		case child.Kind() == "jsx_expression" && inner.Kind() == "string":
			words = append(words, strings.Fields(flow.Unquote(inner.Text()))...)
		case child.Kind() != "jsx_closing_element":
			kids = append(kids, l.Lower(child))
		}
	}
	if len(words) > 0 {
		kids = append(kids, l.Make(flow.String, n, strings.Join(words, " ")))
	}
	return l.Make(flow.List, n, "", kids...)
}

// lowerTag reads the use of a component as a call of it.
func lowerTag(l *flow.Lowerer, n syntax.Node) *flow.Node {
	name := n.Field("name")
	kids := []*flow.Node{l.Lower(name)}
	for attribute := range n.Fields("attribute") {
		kids = append(kids, l.Lower(attribute))
	}
	if ident.Capitalised(name.Text()) || name.Kind() == "member_expression" {
		return l.Make(flow.Call, n, "", kids...)
	}
	return l.Make(flow.List, n, name.Text(), kids[1:]...)
}

func lowerAttribute(l *flow.Lowerer, n syntax.Node) *flow.Node {
	return l.Make(flow.Argument, n, n.First().Text(), l.Lower(n.Last()))
}
