package cpp

import (
	"slices"
	"strings"

	"needlint/code"
	"needlint/internal/source/flow"
	"needlint/internal/source/syntax"
	"needlint/internal/support/ident"
	"needlint/internal/support/wordset"
)

var dialect = &flow.Dialect{
	BlockScoped: true,
	Unwrap:      unwrapError,
	Transparent: wordset.Of(`get value`),
	Rules: map[string]flow.Rule{
		"identifier": lowerName, "type_identifier": lowerName, "field_identifier": lowerName, "namespace_identifier": lowerName,
		"qualified_identifier": lowerName, "template_function": lowerName, "template_type": lowerName, "primitive_type": lowerName,
		"this": flow.Identifier, "number_literal": flow.Numeral, "user_defined_literal": lowerSuffixed,
		"true": flow.Leaf(flow.Keyword, "true"), "false": flow.Leaf(flow.Keyword, "false"), "null": flow.Leaf(flow.Keyword, "null"),
		"string_literal": flow.Quoted, "char_literal": flow.Quoted, "raw_string_literal": lowerRawString, "concatenated_string": lowerStrings,
		"initializer_list": flow.As(flow.List), "initializer_pair": lowerDesignated,
		"field_expression": lowerField, "subscript_expression": lowerSubscript,
		"call_expression": lowerCall, "new_expression": lowerNew, "compound_literal_expression": lowerNew,
		"cast_expression":   func(l *flow.Lowerer, n syntax.Node) *flow.Node { return l.Lower(n.Field("value")) },
		"binary_expression": lowerBinary, "unary_expression": lowerUnary, "pointer_expression": flow.Unary,
		"update_expression": lowerUpdate, "assignment_expression": lowerAssignment, "sizeof_expression": lowerSizeof,
		"conditional_expression": flow.Fields(flow.If, "condition", "consequence", "alternative"),
		"lambda_expression":      lowerLambda, "function_definition": lowerLambda,
		"attribute_declaration": flow.Skip, "static_assert_declaration": flow.Skip, "type_definition": flow.Skip,
		"alias_declaration": lowerAlias, "namespace_alias_definition": flow.Skip, "using_declaration": flow.Skip,
		"gnu_asm_expression": flow.Skip,

		"compound_statement": lowerBlock, "expression_statement": lowerStatement, "declaration": lowerDeclaration,
		"if_statement": lowerIf, "switch_statement": lowerSwitch, "labeled_statement": lowerArm,
		"while_statement": lowerWhile, "do_statement": lowerDo, "for_statement": lowerFor, "for_range_loop": lowerRange,
		"try_statement": flow.As(flow.Try), "catch_clause": lowerCatch, "throw_statement": flow.As(flow.Throw),
		"return_statement": flow.As(flow.Return), "co_return_statement": flow.As(flow.Return), "goto_statement": lowerGoto,
		"break_statement": flow.Leaf(flow.Jump, "break"), "continue_statement": flow.Leaf(flow.Jump, "continue"),
	},
}

// tokensOf reads a name or a type again, for the code that declarations share.
func tokensOf(n syntax.Node) tokens { return tokensInto(nil, n) }

// tokensInto is tokensOf in the memory of an earlier result.
func tokensInto(room tokens, n syntax.Node) tokens {
	ts := room[:0]
	s := scanner{text: n.Text()}
	for s.skipSpace(false); s.at < len(s.text); s.skipSpace(false) {
		ts = append(withRoom(ts, 1), s.next())
	}
	ts.pair()
	return ts
}

// typeOf returns the class whose members a value of the written type has, or "".
func typeOf(n syntax.Node) string {
	if kind := n.Kind(); kind == "primitive_type" || kind == "placeholder_type_specifier" || kind == "" {
		return ""
	}
	h, _ := readHead(tokensOf(n), 0)
	return typeName(h.parts)
}

func nameOrKeyword(name string) (flow.Op, string) {
	switch name {
	case "NULL", "nullptr", "NULL_PTR", "std.nullopt", "nullopt":
		return flow.Keyword, "null"
	case "true", "false", "TRUE", "FALSE":
		return flow.Keyword, strings.ToLower(name)
	}
	return flow.Name, name
}

// lowerName writes `::open` as ".open", which no member can be mistaken for.
func lowerName(l *flow.Lowerer, n syntax.Node) *flow.Node {
	name := n.Text()
	if n.First().Exists() {
		if name = readName(tokensOf(n), 0).name; strings.HasPrefix(n.Text(), "::") && !strings.Contains(name, ".") {
			name = "." + name
		}
	}
	if name == "" {
		return flow.Skip(l, n)
	}
	op, text := nameOrKeyword(spelled(name))
	return l.Make(op, n, text)
}

func lowerSuffixed(l *flow.Lowerer, n syntax.Node) *flow.Node {
	literal := l.Lower(n.First())
	if literal.Op == flow.Number {
		return l.Make(flow.Operator, n, n.Last().Text(), literal)
	}
	return literal
}

func lowerRawString(l *flow.Lowerer, n syntax.Node) *flow.Node {
	return l.Make(flow.String, n, n.Child("raw_string_content").Text())
}

// lowerStrings joins adjacent literals, which formatters split freely.
func lowerStrings(l *flow.Lowerer, n syntax.Node) *flow.Node {
	var text strings.Builder
	var macros []*flow.Node
	for piece := range n.Named() {
		if lowered := l.Lower(piece); lowered.Op == flow.String {
			text.WriteString(lowered.Text)
		} else {
			macros = append(macros, lowered)
		}
	}
	literal := l.Make(flow.String, n, text.String())
	if macros == nil {
		return literal
	}
	return l.Make(flow.List, n, "", append(macros, literal)...)
}

func lowerDesignated(l *flow.Lowerer, n syntax.Node) *flow.Node {
	return l.Make(flow.Argument, n, strings.TrimPrefix(n.Field("designator").Compact(), "."), l.Lower(n.Field("value")))
}

func lowerField(l *flow.Lowerer, n syntax.Node) *flow.Node {
	field := n.Field("field")
	name := field.Text()
	if field.First().Exists() {
		name = ident.Last(readName(tokensOf(field), strings.Count(field.Kind(), "dependent")).name)
	}
	return l.Make(flow.Member, n, spelled(name), l.Lower(n.Field("argument")))
}

func lowerSubscript(l *flow.Lowerer, n syntax.Node) *flow.Node {
	return l.Make(flow.Index, n, "", l.Lower(n.Field("argument")), l.Lower(n.Last()))
}

func lowerNew(l *flow.Lowerer, n syntax.Node) *flow.Node {
	kids := l.Append(l.Append([]*flow.Node{l.Lower(n.Field("type"))}, n.Field("arguments")), n.Field("value"))
	return l.Make(flow.New, n, "", kids...)
}

func lowerUpdate(l *flow.Lowerer, n syntax.Node) *flow.Node {
	return l.Make(flow.Operator, n, n.Field("operator").Text(), l.Lower(n.Field("argument")))
}

func lowerSizeof(l *flow.Lowerer, n syntax.Node) *flow.Node {
	return l.Make(flow.Operator, n, "sizeof", l.Lower(n.Last()))
}

func lowerAssignment(l *flow.Lowerer, n syntax.Node) *flow.Node {
	target, value := l.Lower(n.Field("left")), l.Lower(n.Field("right"))
	if operator := n.Field("operator").Text(); operator != "=" {
		return l.Make(flow.Operator, n, strings.TrimSuffix(operator, "="), target, value)
	}
	return l.Make(flow.Assign, n, "", target, value)
}

// stored splits `x = f()` into that step and the x that is then tested.
func stored(l *flow.Lowerer, at syntax.Node, n *flow.Node) (step, value *flow.Node) {
	if n.Op == flow.Bind {
		return n, l.Make(flow.Name, at, n.Text)
	}
	if n.Op == flow.Assign && n.Kids[0].Path() != "" {
		return n, l.Make(flow.Name, at, n.Kids[0].Path())
	}
	return nil, n
}

func lowerUnary(l *flow.Lowerer, n syntax.Node) *flow.Node {
	lowered := flow.Unary(l, n)
	if lowered.Op == flow.Not {
		lowered.Kids[0] = truth(l, n, lowered.Kids[0])
	}
	return lowered
}

var stringComparers = wordset.Of(`strcmp strncmp strcasecmp strncasecmp stricmp _stricmp wcscmp wcsncmp memcmp`)

// compared returns the two sides of strcmp(a, b) or a.compare(b).
func compared(n *flow.Node) (left, right *flow.Node, rest []*flow.Node) {
	switch {
	case n.Op != flow.Call:
	case len(n.Kids) > 2 && n.Kids[0].Op == flow.Name && stringComparers.Has(ident.Last(n.Kids[0].Text)):
		return n.Kids[1], n.Kids[2], append([]*flow.Node{n.Kids[0]}, n.Kids[3:]...)
	case len(n.Kids) == 2 && n.Kids[0].Op == flow.Member && n.Kids[0].Text == "compare":
		return n.Kids[0].Kids[0], n.Kids[1], nil
	}
	return nil, nil, nil
}

// after returns a test with the steps that come before it.
func after(l *flow.Lowerer, at syntax.Node, steps []*flow.Node, test *flow.Node) *flow.Node {
	if len(steps) == 0 {
		return test
	}
	return l.Make(flow.Group, at, "", append(steps, test)...)
}

// truth returns what it means for a value to hold as a condition.
func truth(l *flow.Lowerer, at syntax.Node, n *flow.Node) *flow.Node {
	if left, right, rest := compared(n); left != nil {
		return after(l, at, rest, l.Infix(at, "!=", left, right))
	}
	if step, value := stored(l, at, n); step != nil {
		return after(l, at, []*flow.Node{step}, value)
	}
	return n
}

func isZero(n *flow.Node) bool { return n.Op == flow.Number && n.Text == "0" }

func lowerBinary(l *flow.Lowerer, n syntax.Node) *flow.Node {
	lowered := l.Infix(n, strings.Replace(n.Field("operator").Text(), "not_eq", "!=", 1), l.Lower(n.Field("left")), l.Lower(n.Field("right")))
	switch lowered.Op {
	case flow.Logic:
		lowered.Kids[0], lowered.Kids[1] = truth(l, n, lowered.Kids[0]), truth(l, n, lowered.Kids[1])
	case flow.Compare:
		if lowered.Kids[0].Op == flow.Number {
			lowered.Text, lowered.Kids[0], lowered.Kids[1] = code.Mirror(lowered.Text), lowered.Kids[1], lowered.Kids[0]
		}
		if left, right, rest := compared(lowered.Kids[0]); left != nil && isZero(lowered.Kids[1]) {
			return after(l, n, rest, l.Infix(n, lowered.Text, left, right))
		}
		if step, value := stored(l, n, lowered.Kids[0]); step != nil {
			lowered.Kids[0] = value
			return after(l, n, []*flow.Node{step}, lowered)
		}
	}
	return lowered
}

var (
	// transparent functions give their first argument.
	transparent = wordset.Of(`static_cast const_cast reinterpret_cast std.move std.forward std.ref std.cref
		likely unlikely LIKELY UNLIKELY __builtin_expect`)
	makers          = wordset.Of(`make_unique make_shared`)
	standardStreams = wordset.Of(`stdin stdout stderr STDIN_FILENO STDOUT_FILENO STDERR_FILENO`)
)

func lowerCall(l *flow.Lowerer, n syntax.Node) *flow.Node {
	function := n.Field("function")
	callee := l.Lower(function)
	kids := l.Append(append(make([]*flow.Node, 0, 8), callee), n.Field("arguments"))
	switch name := callee.Text; {
	case callee.Op == flow.Call && len(callee.Kids) == 2 && callee.Kids[1].Op == flow.Name && isMacroName(callee.Kids[0].Text):
		// CHECKED(open)(path) calls open.
		kids[0] = callee.Kids[1]
		return after(l, n, callee.Kids[:1], l.Make(flow.Call, n, "", kids...))
	case callee.Op != flow.Name:
	case len(kids) > 1 && (transparent.Has(name) && (name != "std.move" || len(kids) == 2) || strings.HasSuffix(name, "LIKELY")):
		return kids[1]
	case name == "dynamic_cast":
		return l.Make(flow.Operator, n, name, kids[1:]...)
	case makers.Has(ident.Last(name)):
		if p := readName(tokensOf(function), 0); p.text(p.last+1) == "<" {
			kids[0] = l.Make(flow.Name, function, readName(p.tokens, p.last+2).name)
			return l.Make(flow.New, n, "", kids...)
		}
	case ident.Last(name) == "getline" && len(kids) > 2 && kids[1].Path() != "" && readerOf(l).plusPlus:
		kids[1] = l.Make(flow.Member, n, "getline", kids[1])
		return l.Make(flow.Call, n, "", kids[1:]...)
	case streamFunctions.Has(ident.Last(name)) && slices.ContainsFunc(kids[1:], func(kid *flow.Node) bool { return standardStreams.Has(kid.Path()) }):
		callee.Text = console + "." + ident.Last(name)
	}
	return l.Make(flow.Call, n, "", kids...)
}

func readerOf(l *flow.Lowerer) *reader { return l.State.(*reader) }

func lowerLambda(l *flow.Lowerer, n syntax.Node) *flow.Node {
	kids := l.Append(nil, n.Field("captures"))
	for p := range n.Field("declarator").Field("parameters").Named() {
		kids = append(kids, bind(l, p, p.Field("declarator"), typeOf(p.Field("type"))))
	}
	return l.Make(flow.Func, n, "", append(kids, l.Lower(n.Field("body")))...)
}
