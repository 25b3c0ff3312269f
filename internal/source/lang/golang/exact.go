package golang

import (
	"needlint/code"
	"needlint/internal/source/flow"
	"needlint/internal/source/lang"
	"needlint/internal/source/syntax"
)

// Exact lowers Go for execution.
var Exact = &lang.Exact{Semantics: flow.Semantics{Null: "nil"}, Functions: excerpts.Functions, Value: excerpts.Value}

var excerpts = lang.Excerpts{
	Parse: parseTree,
	Frames: func(s *code.Symbol) []string {
		if s.Kind == code.Function {
			return []string{"package a\n%s", "package a\ntype A interface{%s}"}
		}
		return []string{"package a\nconst(%s)", "package a\n%s"}
	},
	Kinds:    []string{"function_declaration", "method_declaration"},
	Function: exactFunction,
	Dialect: dialect.Extend(map[string]flow.Rule{
		"iota": flow.Applying("iota"), "call_expression": exactCall, "unary_expression": flow.ExactUnary, "func_literal": exactClosure,
		"slice_expression": flow.Applying(flow.Slice), "variadic_argument": flow.Applying(flow.Spread), "composite_literal": exactComposite,
		"slice_type": exactType, "array_type": exactType, "map_type": exactType, "channel_type": exactType, "pointer_type": exactType,
		"block": flow.As(flow.Block), "short_var_declaration": exactAssignment, "assignment_statement": exactAssignment,
		"receive_statement": exactAssignment, "var_spec": exactSpec, "const_spec": exactSpec, "type_spec": flow.Skip, "type_alias": flow.Skip,
		"inc_statement": flow.Stepping, "dec_statement": flow.Stepping, "send_statement": exactSend,
		"go_statement": flow.Applying(flow.Later), "defer_statement": flow.Applying(flow.Later), "labeled_statement": flow.Labelling,
		"if_statement": exactIf, "for_statement": exactFor, "return_statement": exactReturn,
		"expression_switch_statement": exactSwitch, "type_switch_statement": exactSwitch, "select_statement": exactSwitch,
		"break_statement": flow.Jumping("break"), "continue_statement": flow.Jumping("continue"), "goto_statement": flow.Jumping("goto"),
		"fallthrough_statement": flow.Jumping("fallthrough"),
	}),
}

func exactParameters(list syntax.Node) (params []flow.Parameter) {
	if list.Exists() && list.Kind() != "parameter_list" {
		return []flow.Parameter{{Type: list.Compact()}}
	}
	for p := range list.Named() {
		param := flow.Parameter{Type: p.Field("type").Compact(), Span: p.Span(), Rest: p.Kind() == "variadic_parameter_declaration"}
		for name := range p.Fields("name") {
			if param.Name = name.Text(); name.IsNamed() {
				params = append(params, param)
			}
		}
		if param.Name == "" {
			params = append(params, param)
		}
	}
	return params
}

func exactFunction(l *flow.Lowerer, n syntax.Node) *flow.Function {
	f := &flow.Function{
		Receiver: n.Field("receiver").First().Field("name").Text(), Params: exactParameters(n.Field("parameters")), Results: exactParameters(n.Field("result")),
	}
	var kids []*flow.Node
	for _, result := range f.Results {
		if result.Name != "" {
			kids = append(kids, l.Make(flow.Bind, n.Field("result"), result.Name, zero(l, n.Field("result"), result.Type)...))
		}
	}
	f.Body = l.Make(flow.Block, n.Field("body"), "", append(kids, l.Lower(n.Field("body")))...)
	for below := range n.Descendants() {
		if below.Kind() == "call_expression" && below.Field("function").Text() == "recover" {
			f.Doubt = "it recovers from panics"
		}
	}
	return f
}

// zero returns the value that a variable of a type starts with, where the type's name shows it.
func zero(l *flow.Lowerer, at syntax.Node, typeName string) []*flow.Node {
	switch typeName {
	case "int", "int8", "int16", "int32", "int64", "uint", "uint8", "uint16", "uint32", "uint64", "byte", "float32", "float64", "time.Duration":
		return []*flow.Node{l.Make(flow.Number, at, "0")}
	case "string":
		return []*flow.Node{l.Make(flow.String, at, "")}
	case "bool":
		return []*flow.Node{l.Make(flow.Keyword, at, "false")}
	}
	if typeName == "error" || len(typeName) > 2 && (typeName[0] == '*' || typeName[:2] == "[]") {
		return []*flow.Node{l.Make(flow.Keyword, at, "null")}
	}
	return nil
}

func exactType(l *flow.Lowerer, n syntax.Node) *flow.Node { return l.Make(flow.Name, n, n.Compact()) }

func exactComposite(l *flow.Lowerer, n syntax.Node) *flow.Node {
	if built := n.Field("type"); typeName(built) != "" {
		return l.Make(flow.New, n, "", l.Append([]*flow.Node{lowerType(l, built)}, n.Field("body"))...)
	}
	return l.Make(flow.List, n, "", l.Append(nil, n.Field("body"))...)
}

func exactCall(l *flow.Lowerer, n syntax.Node) *flow.Node {
	call := flow.Invocation(flow.Call, "function", "arguments")(l, n)
	switch callee, args := call.Kids[0], call.Kids[1:]; {
	case exits(callee):
		return l.Make(flow.Exit, n, "", call)
	case len(args) == 2 && callee.Path() == "errors.Is":
		return l.Infix(n, "==", args[0], args[1])
	case callee.Path() == "make" || callee.Path() == "new":
		call.Op = flow.New
	}
	return call
}

func exactSend(l *flow.Lowerer, n syntax.Node) *flow.Node {
	return l.Make(flow.Call, n, "", l.Make(flow.Member, n, "send", l.Lower(n.Field("channel"))), l.Lower(n.Field("value")))
}

func exactClosure(l *flow.Lowerer, n syntax.Node) *flow.Node {
	var kids []*flow.Node
	for _, p := range append(exactParameters(n.Field("parameters")), exactParameters(n.Field("result"))...) {
		kids = append(kids, l.Make(flow.Bind, n, p.Name))
	}
	return l.Make(flow.Func, n, "", append(kids, l.Make(flow.Block, n, "", l.Lower(n.Field("body")), flow.Skip(l, n)))...)
}

// listed lowers one expression, or several as a List.
func listed(l *flow.Lowerer, n syntax.Node) *flow.Node {
	if n.Kind() == "expression_list" && n.First() != n.Last() {
		return l.Collect(flow.List, n)
	}
	return l.Lower(n)
}

func exactAssignment(l *flow.Lowerer, n syntax.Node) *flow.Node {
	if !n.Field("left").Exists() {
		return l.Lower(n.Field("right"))
	}
	return store(l, n, listed(l, n.Field("right")))
}

// store puts value in the left side of n. A Bind without a value as a target declares its name.
func store(l *flow.Lowerer, n syntax.Node, value *flow.Node) *flow.Node {
	target := listed(l, n.Field("left"))
	if n.Child(":=").Exists() {
		target.Walk(func(name *flow.Node) {
			if name.Op == flow.Name {
				name.Op = flow.Bind
			}
		})
	}
	sign := n.Field("operator").Text()
	return l.Make(flow.Assign, n, sign[:max(0, len(sign)-1)], target, value)
}

func exactSpec(l *flow.Lowerer, n syntax.Node) *flow.Node {
	var kids []*flow.Node
	for _, name := range names(n) {
		local := l.Make(flow.Bind, n, name.Text())
		if local.Type = n.Field("type").Compact(); !n.Field("value").Exists() {
			local.Kids = zero(l, n, local.Type)
		}
		kids = append(kids, local)
	}
	switch value := n.Field("value"); {
	case !value.Exists():
		return l.Make(flow.Group, n, "", kids...)
	case len(kids) == 1:
		return l.Make(flow.Assign, n, "", kids[0], listed(l, value))
	default:
		return l.Make(flow.Assign, n, "", l.Make(flow.List, n, "", kids...), listed(l, value))
	}
}

func exactReturn(l *flow.Lowerer, n syntax.Node) *flow.Node {
	if !n.First().Exists() {
		return l.Make(flow.Return, n, "")
	}
	return l.Make(flow.Return, n, "", listed(l, n.First()))
}

func exactIf(l *flow.Lowerer, n syntax.Node) *flow.Node {
	return l.Make(flow.Block, n, "", l.Lower(n.Field("initializer")), flow.Conditioned("condition", "consequence", "alternative")(l, n))
}

func exactFor(l *flow.Lowerer, n syntax.Node) *flow.Node {
	head, body := n.First(), n.Field("body")
	switch head.Kind() {
	case "block":
		return l.Make(flow.Loop, n, "", flow.Skip(l, n), flow.Skip(l, n), l.Lower(body))
	case "range_clause":
		return l.Over(n, head.Field("right"), body, func(item *flow.Node) *flow.Node { return store(l, head, item) })
	case "for_clause":
		return l.Make(flow.Block, n, "", l.Lower(head.Field("initializer")),
			l.Make(flow.Loop, n, "", l.Lower(head.Field("condition")), l.Lower(head.Field("update")), l.Lower(body)))
	}
	return l.Make(flow.Loop, n, "", l.Lower(head), flow.Skip(l, n), l.Lower(body))
}

// exactSwitch reads an expression switch, a type switch or a select.
func exactSwitch(l *flow.Lowerer, n syntax.Node) *flow.Node {
	steps, subject := []*flow.Node{l.Lower(n.Field("initializer"))}, l.Lower(n.Field("value"))
	var held *flow.Node
	if n.Kind() == "type_switch_statement" {
		steps = append(steps, nil)
		steps[1], held = l.Hold(n.Field("value"), subject)
		if subject = flow.Skip(l, n); n.Field("alias").Exists() {
			steps = append(steps, l.Make(flow.Bind, n.Field("alias"), n.Field("alias").Text(), held))
		}
	}
	var labels []flow.Label
	for clause := range n.Named() {
		if !clause.Child(":").Exists() || clause.FieldName() != "" {
			continue
		}
		label := flow.Label{At: clause, Patterns: l.Append(nil, clause.Field("value"))}
		for written := range clause.Fields("type") {
			if written.IsNamed() {
				label.Patterns = append(label.Patterns, l.Make(flow.Operator, written, flow.Is, held, exactType(l, written)))
			}
		}
		if ready := clause.Field("communication"); ready.Exists() {
			label.Patterns, label.Statements = []*flow.Node{l.Make(flow.Operator, ready, flow.Undecided)}, []*flow.Node{l.Lower(ready)}
		}
		for statement := range clause.Named() {
			if statement.FieldName() == "" {
				label.Statements = append(label.Statements, l.Lower(statement))
			}
		}
		labels = append(labels, label)
	}
	if last := len(labels) - 1; n.Kind() == "select_statement" && last >= 0 && !n.Child("default_case").Exists() {
		// A select waits until one of its cases is ready.
		labels[last].Patterns = nil
	}
	return l.Make(flow.Block, n, "", append(steps, l.Cases(n, "", subject, labels))...)
}
