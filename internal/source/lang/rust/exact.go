package rust

import (
	"slices"
	"strings"

	"needlint/code"
	"needlint/internal/source/flow"
	"needlint/internal/source/lang"
	"needlint/internal/source/syntax"
	"needlint/internal/support/ident"
	"needlint/internal/support/memo"
)

// Exact lowers Rust for execution.
var Exact = &lang.Exact{
	Semantics: flow.Semantics{Null: "None", TailValue: true, Exits: dialect.Exits},
	Functions: excerpts.Functions,
	Value:     excerpts.Value,
}

var excerpts = lang.Excerpts{
	Parse:    parseTree,
	Frames:   func(*code.Symbol) []string { return []string{"%s", "enum A{%s}"} },
	Kinds:    []string{"function_item", "function_signature_item"},
	Function: exactFunction,
	Dialect: dialect.Extend(map[string]flow.Rule{
		"identifier": exactPath, "scoped_identifier": exactPath, "type_cast_expression": exactCast, "binary_expression": flow.Binary,
		"call_expression": exactCall, "struct_expression": exactStruct, "base_field_initializer": flow.Applying(flow.Spread),
		"macro_invocation": exactMacro, "array_expression": exactArray, "reference_expression": exactReference,
		"assignment_expression": flow.Storing, "compound_assignment_expr": flow.Storing, "unary_expression": flow.ExactUnary,
		"try_expression": flow.Applying(flow.PassOn), "closure_expression": exactClosure, "async_block": exactClosure,
		"block": exactBlock, "let_declaration": exactLet, "let_condition": exactLetCondition, "match_expression": exactMatch,
		"if_expression": exactIf, "return_expression": flow.As(flow.Return), "for_expression": exactFor,
		"while_expression": exactLoop, "loop_expression": exactLoop, "break_expression": exactJump, "continue_expression": exactJump,
		"use_declaration": flow.Skip, "function_item": exactNested, "impl_item": flow.Skip, "macro_definition": flow.Skip, "empty_statement": flow.Skip,
	}),
}

func exactFunction(l *flow.Lowerer, n syntax.Node) *flow.Function {
	f := &flow.Function{Results: []flow.Parameter{{Type: n.Field("return_type").Compact()}}}
	var steps []*flow.Node
	for p := range n.Field("parameters").Named() {
		pattern := p.Field("pattern")
		param := flow.Parameter{Name: pattern.Text(), Type: p.Field("type").Compact(), Span: p.Span()}
		switch {
		case p.Kind() == "self_parameter" || param.Name == "self":
			f.Receiver = "self"
			continue
		case p.Kind() != "parameter":
			continue
		case pattern.Kind() != "identifier":
			steps = append(steps, exactPattern(l, pattern, l.Make(flow.Name, pattern, param.Name)))
		}
		f.Params = append(f.Params, param)
	}
	f.Body = l.Make(flow.Block, n.Field("body"), "", append(steps, l.Lower(n.Field("body")))...)
	return f
}

func exactPath(l *flow.Lowerer, n syntax.Node) *flow.Node {
	if path := pathOf(n); path != "None" && path != "Option.None" {
		return l.Make(flow.Name, n, path)
	}
	return l.Make(flow.Keyword, n, "null")
}

func exactCast(l *flow.Lowerer, n syntax.Node) *flow.Node {
	cast := l.Make(flow.Operator, n, flow.Cast, l.Lower(n.Field("value")))
	cast.Type = n.Field("type").Compact()
	return cast
}

func exactReference(l *flow.Lowerer, n syntax.Node) *flow.Node {
	if n.Child("mutable_specifier").Exists() {
		return l.Make(flow.Operator, n, flow.AddressOf, l.Lower(n.Field("value")))
	}
	return l.Lower(n.Field("value"))
}

func exactArray(l *flow.Lowerer, n syntax.Node) *flow.Node {
	if length := n.Field("length"); length.Exists() {
		return l.Make(flow.New, n, "", l.Make(flow.Name, n, "array"), l.Lower(length), l.Lower(n.First()))
	}
	return l.Collect(flow.List, n)
}

func exactStruct(l *flow.Lowerer, n syntax.Node) *flow.Node {
	return l.Make(flow.New, n, "", l.Append([]*flow.Node{exactPath(l, n.Field("name"))}, n.Field("body"))...)
}

func exactCall(l *flow.Lowerer, n syntax.Node) *flow.Node {
	call := flow.Invocation(flow.Call, "function", "arguments")(l, n)
	if isForeign(n, call.Kids[0]) {
		call.Type = flow.Foreign
	}
	if callee := call.Kids[0]; callee.Op == flow.Member && callee.Text == "contains" && len(call.Kids) == 2 {
		switch all := callee.Kids[0]; {
		case all.Op == flow.List:
			return l.Infix(n, "in", call.Kids[1], all)
		case all.Op == flow.Operator && len(all.Kids) == 2 && strings.HasPrefix(all.Text, "_.."):
			hold, held := l.Hold(n.Field("arguments").First(), call.Kids[1])
			below := map[bool]string{true: "<=", false: "<"}[all.Text == "_..=_"]
			return l.Make(flow.Group, n, "", hold, l.Infix(n, "and", l.Infix(n, ">=", held, all.Kids[0]), l.Infix(n, below, held, all.Kids[1])))
		}
	}
	return call
}

// isForeign tells a function or a macro of C, such as `GetLastError` or `FAILED`, from a tuple struct, which has a capital too.
func isForeign(call syntax.Node, callee *flow.Node) bool {
	const longestAcronym = 4
	name := ident.Last(callee.Text)
	switch {
	case callee.Op != flow.Name || !ident.Capitalised(name) || ident.Capitalised(ident.Last(ident.Outer(callee.Text))):
		return false
	case name == strings.ToUpper(name):
		return len(name) > longestAcronym
	case name[1:] == strings.ToLower(name[1:]) || strings.HasSuffix(name, "Error") && !strings.Contains(name, "Last"):
		return false
	}
	for around := call.Parent(); around.Exists(); around = around.Parent() {
		if around.Kind() == "unsafe_block" || around.Kind() == "function_item" && strings.Contains(around.Child("function_modifiers").Text(), "unsafe") {
			return true
		}
	}
	return false
}

func exactClosure(l *flow.Lowerer, n syntax.Node) *flow.Node {
	var kids, steps []*flow.Node
	for p := range n.Field("parameters").Named() {
		if p.Kind() == "parameter" {
			p = p.Field("pattern")
		}
		if kids = append(kids, l.Make(flow.Bind, p, p.Text())); p.Kind() != "identifier" {
			steps = append(steps, exactPattern(l, p, l.Make(flow.Name, p, p.Text())))
		}
	}
	return l.Make(flow.Func, n, "", append(kids, l.Make(flow.Block, n, "", append(steps, l.Lower(n.Last()))...))...)
}

// exactNested reads a function within another as a closure.
func exactNested(l *flow.Lowerer, n syntax.Node) *flow.Node {
	return l.Make(flow.Bind, n, n.Field("name").Text(), exactClosure(l, n))
}

// exactBlock gives no value after a final semicolon, and lets the build decide what is under #[cfg].
func exactBlock(l *flow.Lowerer, n syntax.Node) *flow.Node {
	var kids []*flow.Node
	var attribute syntax.Node
	for child := range n.Named() {
		if child.Kind() == "attribute_item" {
			if strings.HasPrefix(child.First().Text(), "cfg(") {
				attribute = child
			}
			continue
		}
		switch kid := l.Lower(child); {
		case !attribute.Exists() || child.Kind() == "let_declaration":
			kids = append(kids, kid)
		case !isTestOnly(attribute.First().Compact()):
			kids = append(kids, l.Make(flow.If, child, "", l.Make(flow.Operator, attribute, flow.Undecided), kid))
		}
		attribute = syntax.Node{}
	}
	if strings.HasSuffix(n.Last().Text(), ";") {
		kids = append(kids, flow.Skip(l, n))
	}
	return l.Make(flow.Block, n, "", kids...)
}

func exactIf(l *flow.Lowerer, n syntax.Node) *flow.Node {
	return l.Make(flow.Block, n, "", lowerIf(l, n))
}

func exactLet(l *flow.Lowerer, n syntax.Node) *flow.Node {
	pattern := n.Field("pattern")
	if pattern.Kind() == "identifier" && !n.Field("alternative").Exists() {
		local := l.Make(flow.Bind, n, identifier(pattern))
		if local.Type = n.Field("type").Compact(); n.Field("value").Exists() {
			local.Kids = []*flow.Node{l.Lower(n.Field("value"))}
		}
		return local
	}
	test := exactLetCondition(l, n)
	if otherwise := n.Field("alternative"); otherwise.Exists() {
		return l.Make(flow.If, n, "", l.Make(flow.Not, n, "", test), l.Lower(otherwise))
	}
	return test
}

func exactLetCondition(l *flow.Lowerer, n syntax.Node) *flow.Node {
	hold, held := l.Hold(n.Field("value"), l.Lower(n.Field("value")))
	return l.Make(flow.Group, n, "", hold, exactPattern(l, n.Field("pattern"), held))
}

// exactMatch gives a chain of Ifs. The compiler has made sure that the last arm takes what is left.
func exactMatch(l *flow.Lowerer, n syntax.Node) *flow.Node {
	hold, held := l.Hold(n.Field("value"), l.Lower(n.Field("value")))
	var rest *flow.Node
	for _, arm := range slices.Backward(slices.Collect(n.Field("body").Named())) {
		if arm.Kind() != "match_arm" {
			continue
		}
		if rest == nil {
			rest = l.Make(flow.Operator, arm, flow.Unreachable)
		}
		rest = l.Make(flow.Block, arm, "", l.Make(flow.If, arm, "", guarded(l, arm.Field("pattern"), held), l.Lower(arm.Field("value")), rest))
	}
	if rest == nil {
		return hold
	}
	return l.Make(flow.Block, n, "", hold, rest)
}

// guarded returns the test of a pattern that may have an `if` after it.
func guarded(l *flow.Lowerer, head syntax.Node, value *flow.Node) *flow.Node {
	test := exactPattern(l, firstToken(head), value)
	if guard := head.Field("condition"); guard.Exists() {
		return l.Infix(head, "and", test, l.Lower(guard))
	}
	return test
}

func exactFor(l *flow.Lowerer, n syntax.Node) *flow.Node {
	loop := l.Over(n, n.Field("value"), n.Field("body"), func(item *flow.Node) *flow.Node {
		hold, held := l.Hold(n.Field("pattern"), item)
		return l.Make(flow.Group, n, "", hold, exactPattern(l, n.Field("pattern"), held))
	})
	loop.Kids[1].Text = n.Child("label").Text()
	return loop
}

func exactLoop(l *flow.Lowerer, n syntax.Node) *flow.Node {
	loop := flow.Looping("")(l, n)
	loop.Text = n.Child("label").Text()
	return loop
}

func exactJump(l *flow.Lowerer, n syntax.Node) *flow.Node {
	jump := l.Make(flow.Jump, n, strings.TrimSuffix(n.Kind(), "_expression"), l.Append(nil, n)...)
	jump.Type = n.Child("label").Text()
	return jump
}

// macroArguments lowers each argument of a macro that reads as an expression.
func macroArguments(l *flow.Lowerer, pieces []tokens) (args []*flow.Node) {
	const mostPieces = 32
	for _, piece := range pieces[:min(len(pieces), mostPieces)] {
		value := l.Make(flow.Operator, piece[0], "tokens")
		if text, start := piece.source(); len(piece) == 1 && piece[0].Kind() != "token_tree" {
			value = l.Lower(piece[0])
		} else if piece.mayBeRust() {
			if root := reparse("", text, ";", start); root.Exists() {
				value = l.Lower(root)
			}
		}
		args = append(args, value)
	}
	return args
}

var placeholder = memo.Regexp(`\{\{|\{([a-z_]\w*)?(:[^{}]*)?\}`)

// withCaptures reads the arguments `"{size}"` as `"{}", size`.
func withCaptures(args []*flow.Node) []*flow.Node {
	at := slices.IndexFunc(args, func(arg *flow.Node) bool { return arg.Op == flow.String })
	if at < 0 || slices.ContainsFunc(args, func(arg *flow.Node) bool { return arg.Op == flow.Assign }) {
		return args
	}
	pattern, next := args[at], at+1
	pattern.Text = placeholder().ReplaceAllStringFunc(pattern.Text, func(hole string) string {
		if hole == "{{" {
			return hole
		}
		name := placeholder().FindStringSubmatch(hole)[1]
		if name != "" {
			args = slices.Insert(args, min(next, len(args)), &flow.Node{Op: flow.Name, Text: name, Span: pattern.Span})
		}
		next++
		return "{" + hole[1+len(name):]
	})
	return args
}

func exactMacro(l *flow.Lowerer, n syntax.Node) *flow.Node {
	callee, all := exactPath(l, n.Field("macro")), inside(n.Child("token_tree"))
	short, pieces := ident.Last(callee.Text), all.split()
	if short == "matches" && len(pieces) == 2 {
		text, start := pieces[1].source()
		if head := reparse("match _x{", text, "=>0}", start).First().First().Field("body").First().Field("pattern"); head.Exists() {
			hold, held := l.Hold(pieces[0][0], macroArguments(l, pieces[:1])[0])
			return l.Make(flow.Block, n, "", hold, guarded(l, head, held))
		}
	}
	args := withCaptures(macroArguments(l, pieces))
	callee.Text += "!"
	call := l.Make(flow.Call, n, "", append([]*flow.Node{callee}, args...)...)
	failing := func(args []*flow.Node) *flow.Node {
		if len(args) != 1 || args[0].Op == flow.String {
			args = []*flow.Node{l.Make(flow.New, n, "", append([]*flow.Node{callee}, args...)...)}
		}
		return l.Make(flow.Return, n, "", l.Make(flow.Call, n, "", l.Make(flow.Name, n, "Err"), args[0]))
	}
	switch {
	case slices.Contains([]string{"panic", "unreachable", "todo", "unimplemented"}, short):
		return l.Make(flow.Exit, n, "", call)
	case short == "vec" && len(args) == 2 && n.Child("token_tree").Child(";").Exists():
		return l.Make(flow.New, n, "", l.Make(flow.Name, n, "array"), args[1], args[0])
	case short == "vec":
		return l.Make(flow.List, n, "", args...)
	case len(args) == 0:
	case len(args) == 1 && (short == "try" || short == "r#try"):
		return l.Make(flow.Operator, n, flow.PassOn, args[0])
	case short == "assert":
		return l.Make(flow.Assert, n, "", args...)
	case len(args) > 1 && (short == "assert_eq" || short == "assert_ne"):
		return l.Make(flow.Assert, n, "", l.Infix(n, map[string]string{"assert_eq": "==", "assert_ne": "!="}[short], args[0], args[1]))
	case short == "bail":
		return failing(args)
	case short == "ensure" && len(args) == 1:
		// With no error to give, it is a project's own macro, and may return anything.
		return l.Make(flow.If, n, "", l.Make(flow.Not, n, "", args[0]), l.Make(flow.Return, n, "", l.Make(flow.Call, n, "", callee)))
	case short == "ensure":
		return l.Make(flow.If, n, "", l.Make(flow.Not, n, "", args[0]), failing(args[1:]))
	}
	return call
}
