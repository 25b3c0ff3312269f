package golang

import (
	"slices"
	"strings"

	"needlint/internal/source/flow"
	"needlint/internal/source/syntax"
)

var dialect = &flow.Dialect{
	BlockScoped: true,
	Unwrap:      unwrap,
	Rules: map[string]flow.Rule{
		"identifier": flow.Identifier, "type_identifier": flow.Identifier, "field_identifier": flow.Skip,
		"qualified_type": lowerType, "generic_type": lowerType, "iota": flow.Skip,
		"struct_type": flow.Skip, "interface_type": flow.Skip, "function_type": flow.Skip,
		"int_literal": flow.Numeral, "float_literal": flow.Numeral, "imaginary_literal": flow.Numeral,
		"interpreted_string_literal": flow.Quoted, "raw_string_literal": flow.Quoted, "rune_literal": flow.Quoted,
		"true": flow.Leaf(flow.Keyword, "true"), "false": flow.Leaf(flow.Keyword, "false"), "nil": flow.Leaf(flow.Keyword, "null"),
		"selector_expression": flow.Selector("operand", "field"), "index_expression": flow.Fields(flow.Index, "operand", "index"),
		"slice_expression": lowerSlice, "type_assertion_expression": lowerAssertion,
		"call_expression": lowerCall, "type_conversion_expression": lowerConversion,
		"composite_literal": lowerComposite, "literal_value": flow.As(flow.List), "keyed_element": lowerKeyed,
		"binary_expression": lowerBinary, "unary_expression": flow.Unary, "func_literal": lowerClosure,

		"block": lowerBlock, "short_var_declaration": lowerAssignment, "assignment_statement": lowerAssignment,
		"receive_statement": lowerAssignment, "range_clause": lowerAssignment,
		"var_spec": lowerSpec, "const_spec": lowerSpec, "type_spec": lowerLocalType, "type_alias": lowerLocalType,
		"inc_statement": operator("++"), "dec_statement": operator("--"), "send_statement": operator("<-"),
		"go_statement": operator("go"), "defer_statement": operator("defer"),

		"if_statement": lowerIf, "for_statement": lowerFor, "return_statement": lowerReturn,
		"expression_switch_statement": lowerSwitch, "type_switch_statement": lowerSwitch, "select_statement": lowerSwitch,
		"break_statement": flow.Leaf(flow.Jump, "break"), "continue_statement": flow.Leaf(flow.Jump, "continue"),
		"goto_statement": flow.Leaf(flow.Jump, "goto"), "fallthrough_statement": operator("fallthrough"),
	},
}

func operator(text string) flow.Rule {
	return func(l *flow.Lowerer, n syntax.Node) *flow.Node {
		return l.Make(flow.Operator, n, text, l.Append(nil, n)...)
	}
}

func lowerType(l *flow.Lowerer, n syntax.Node) *flow.Node { return l.Make(flow.Name, n, typeName(n)) }

func lowerSlice(l *flow.Lowerer, n syntax.Node) *flow.Node {
	text := "[:]"
	if n.Field("start").Exists() {
		text = "[_:]"
	}
	return l.Make(flow.Operator, n, text, l.Append(nil, n)...)
}

func lowerAssertion(l *flow.Lowerer, n syntax.Node) *flow.Node {
	assertion := l.Make(flow.Operator, n, ".()", l.Lower(n.Field("operand")), l.Lower(n.Field("type")))
	assertion.Type = typeName(n.Field("type"))
	return assertion
}

// lowerBinary joins string literals, which people split to fit a line.
func lowerBinary(l *flow.Lowerer, n syntax.Node) *flow.Node {
	joined := flow.Binary(l, n)
	if joined.Text == "+" && joined.Kids[0].Op == flow.String && joined.Kids[1].Op == flow.String {
		return l.Make(flow.String, n, joined.Kids[0].Text+joined.Kids[1].Text)
	}
	return joined
}

func lowerCall(l *flow.Lowerer, n syntax.Node) *flow.Node {
	callee := l.Lower(n.Field("function"))
	// Indexing a function with a type gives that function.
	if callee.Op == flow.Index && callee.Kids[0].Op == flow.Name && !sourceOf(l).locals[callee.Kids[0].Text] {
		callee = callee.Kids[0]
	}
	call := l.Make(flow.Call, n, "", l.Append(append(make([]*flow.Node, 0, 8), callee), n.Field("arguments"))...)
	args := call.Kids[1:]
	if callee.Op == flow.Name && callee.Text == newValue {
		callee.Text = "new"
	}
	switch builtin := callee.Op == flow.Name; {
	case builtin && callee.Text == "new" && len(args) == 1 && args[0].Op == flow.Name && !sourceOf(l).locals[args[0].Text]:
		return l.Make(flow.New, n, "", args[0])
	case builtin && callee.Text == "panic" && len(args) == 1 && isErrorValue(args[0]):
		return l.Make(flow.Group, n, "", callee, l.Make(flow.Throw, n, "", args[0]))
	case exits(callee):
		return l.Make(flow.Exit, n, "", call)
	case len(args) == 2 && callee.Path() == "errors.Is":
		return l.Make(flow.Group, n, "", l.Make(flow.Call, n, "", callee), l.Infix(n, "==", args[0], args[1]))
	}
	return call
}

// exits reports whether a callee never returns. Every logger calls that Fatal or Panic.
func exits(callee *flow.Node) bool {
	switch callee.Text {
	case "panic":
		return callee.Op == flow.Name
	case "Fatal", "Fatalf", "Fatalln", "Fatalw", "Panic", "Panicf", "Panicln", "Panicw":
		return callee.Op == flow.Member
	case "Exit", "Exitf", "Goexit":
		return slices.Contains([]string{"os", "syscall", "runtime", "glog", "klog"}, strings.TrimSuffix(callee.Path(), "."+callee.Text))
	}
	return false
}

// lowerConversion also reads `f[T](x)`, which the grammar cannot tell from one.
func lowerConversion(l *flow.Lowerer, n syntax.Node) *flow.Node {
	if target := n.Field("type"); typeName(target) != "" {
		return l.Make(flow.Call, n, "", lowerType(l, target), l.Lower(n.Field("operand")))
	}
	return l.Make(flow.Operator, n, spelled(n.Field("type"))+"()", l.Lower(n.Field("operand")))
}

func lowerComposite(l *flow.Lowerer, n syntax.Node) *flow.Node {
	op, built := flow.New, n.Field("type")
	if typeName(built) == "" {
		op = flow.List
	}
	return l.Make(op, n, "", l.Append([]*flow.Node{l.Lower(built)}, n.Field("body"))...)
}

// lowerKeyed takes a plain name for a field's, unless the literal is a map or an array.
func lowerKeyed(l *flow.Lowerer, n syntax.Node) *flow.Node {
	key, built := n.First().First(), n.Parent().Parent().Field("type")
	if key.Kind() == "identifier" && (typeName(built) != "" || !built.Exists()) {
		return l.Make(flow.Argument, n, key.Text(), l.Lower(n.Last()))
	}
	return l.Collect(flow.List, n)
}

func lowerClosure(l *flow.Lowerer, n syntax.Node) *flow.Node {
	s := sourceOf(l)
	var kids []*flow.Node
	for _, p := range parameters(n.Field("parameters")) {
		kids = append(kids, s.declare(n, p.Name, p.TypeName()))
	}
	return l.Make(flow.Func, n, "", append(kids, s.body(n))...)
}

func (s *source) declare(at syntax.Node, name, typeName string, value ...*flow.Node) *flow.Node {
	s.locals[name] = true
	bind := s.Make(flow.Bind, at, name, value...)
	if bind.Type = typeName; typeName == "" && len(value) > 0 && value[0].Op == flow.Operator {
		bind.Type = value[0].Type
	}
	return bind
}

func lowerLocalType(l *flow.Lowerer, n syntax.Node) *flow.Node {
	return sourceOf(l).declare(n, n.Field("name").Text(), "")
}

func lowerSpec(l *flow.Lowerer, n syntax.Node) *flow.Node {
	return sourceOf(l).assign(n, names(n), l.Append(nil, n.Field("value")), true)
}

func lowerAssignment(l *flow.Lowerer, n syntax.Node) *flow.Node {
	var values []*flow.Node
	for value := range n.Field("right").Named() {
		if n.Field("right").Kind() == "expression_list" {
			values = append(values, l.Lower(value))
		}
	}
	switch sign := n.Field("operator").Text(); {
	case n.Kind() == "range_clause":
		values = []*flow.Node{l.Make(flow.Operator, n, "range", l.Lower(n.Field("right")))}
	case n.Kind() == "receive_statement":
		values = []*flow.Node{l.Lower(n.Field("right"))}
	case sign != "" && sign != "=":
		return l.Make(flow.Operator, n, sign, append([]*flow.Node{l.Lower(n.Field("left"))}, values...)...)
	}
	return sourceOf(l).assign(n, slices.Collect(n.Field("left").Named()), values, n.Child(":=").Exists())
}

// assign pairs targets with values. The first target takes a call's first result.
func (s *source) assign(at syntax.Node, targets []syntax.Node, values []*flow.Node, declares bool) *flow.Node {
	kids := make([]*flow.Node, 0, 4)
	for i, target := range targets {
		value := values[min(i, len(values)):min(i+1, len(values))]
		s.assigned(target.Compact(), len(value) == 1 && len(values) == len(targets) && s.isFailure(value[0]))
		switch {
		case target.Text() == "_":
			kids = append(kids, value...)
		case declares:
			kids = append(kids, s.declare(at, target.Text(), typeName(at.Field("type")), value...))
		case len(value) == 0:
			kids = append(kids, s.Make(flow.Assign, at, "", s.Lower(target), flow.Skip(s.Lowerer, at)))
		default:
			kids = append(kids, s.Make(flow.Assign, at, "", s.Lower(target), value[0]))
		}
	}
	return s.Make(flow.Group, at, "", append(kids, values[min(len(targets), len(values)):]...)...)
}
