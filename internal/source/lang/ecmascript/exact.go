package ecmascript

import (
	"strconv"
	"strings"

	"needlint/code"
	"needlint/internal/source/flow"
	"needlint/internal/source/lang"
	"needlint/internal/source/syntax"
)

// Exact lowers JavaScript and TypeScript for execution.
var Exact = &lang.Exact{
	Semantics: flow.Semantics{Null: "null", Truthy: true, RealDivision: true, Exceptions: true, AssertRaises: "AssertionError", Exits: dialect.Exits},
	Functions: excerpts.Functions,
	Value:     excerpts.Value,
}

var excerpts = lang.Excerpts{
	Parse: parseTree,
	Frames: func(s *code.Symbol) []string {
		// In a class, what follows the colon would be taken for a type.
		if s.Kind == code.Function && s.Owner() != "" && strings.HasPrefix(strings.TrimLeft(s.File.Text[s.NameSpan.End:], " \t\"'"), ":") {
			return []string{"({%s})", "class A{%s}", "%s", "const %s"}
		}
		if text := s.File.Text[s.Spans[0].Start:s.Spans[0].End]; s.Owner() != "" && !strings.HasPrefix(text, "function") && !strings.HasPrefix(text, ownerName(s)+".") {
			return []string{"class A{%s}", "({%s})", "%s", "enum A{%s}"}
		}
		return []string{"%s", "const %s", "({%s})"}
	},
	Kinds: []string{
		"function_declaration", "generator_function_declaration", "method_definition", "arrow_function", "function_expression", "generator_function",
	},
	Function: exactFunction,
	Dialect: dialect.Extend(map[string]flow.Rule{
		"subscript_expression": flow.Fields(flow.Index, "object", "index"), "pair": exactPair, "object": exactObject,
		"call_expression": exactCall, "new_expression": flow.Invocation(flow.New, "constructor", "arguments"),
		"binary_expression": flow.ExactBinary, "update_expression": flow.Stepping,
		"assignment_expression": exactAssignment, "augmented_assignment_expression": exactAugmented,
		"spread_element": flow.Applying(flow.Spread), "yield_expression": flow.Applying("yield"),
		"arrow_function": exactClosure, "function_expression": exactClosure, "generator_function": exactClosure, "method_definition": exactClosure,
		"function_declaration": exactNested, "generator_function_declaration": exactNested,
		"class": flow.Skip, "class_declaration": flow.Skip, "abstract_class_declaration": flow.Skip,
		"statement_block": flow.As(flow.Block), "variable_declarator": exactDeclarator, "switch_statement": exactSwitch,
		"for_statement": flow.Counting("initializer", "increment"), "for_in_statement": exactForIn, "labeled_statement": flow.Labelling,
		"while_statement": flow.Looping(""), "do_statement": flow.Looping(flow.BodyFirst),
		"catch_clause": exactCatch, "finally_clause": flow.Applying(flow.Finally), "return_statement": flow.As(flow.Return),
		"break_statement": flow.Jumping("break"), "continue_statement": flow.Jumping("continue"),
	}),
}

func ownerName(s *code.Symbol) string {
	name, _, _ := strings.Cut(s.Name, ".")
	return name
}

func exactFunction(l *flow.Lowerer, n syntax.Node) *flow.Function {
	f := &flow.Function{Receiver: "this", Results: []flow.Parameter{{Type: n.Field("return_type").First().Compact()}}}
	var unpacking []*flow.Node
	f.Params, unpacking = exactParameters(l, n)
	body := l.Lower(n.Field("body"))
	if n.Field("body").Kind() != "statement_block" {
		body = l.Make(flow.Return, n.Field("body"), "", body)
	}
	f.Body = l.Make(flow.Block, n.Field("body"), "", append(unpacking, body)...)
	if n.Child("*").Exists() {
		f.Doubt = lang.Yields
	} else if isAfterDecorator(n) || n.Child("decorator").Exists() {
		f.Doubt = "a decorator may change what it does"
	}
	return f
}

// exactParameters returns a function's parameters, and the code that takes apart those written as patterns.
// isAfterDecorator finds the decorators that TypeScript's grammar puts beside a method.
func isAfterDecorator(n syntax.Node) (decorated bool) {
	for sibling := range n.Parent().Named() {
		if sibling == n || n.Kind() != "method_definition" {
			break
		}
		decorated = sibling.Kind() == "decorator"
	}
	return decorated
}

func exactParameters(l *flow.Lowerer, n syntax.Node) (params []flow.Parameter, unpacking []*flow.Node) {
	if only := n.Field("parameter"); only.Exists() {
		return []flow.Parameter{{Name: only.Text(), Span: only.Span()}}, nil
	}
	for p := range n.Field("parameters").Named() {
		pattern, value := p, p.Field("value")
		if p.Field("pattern").Exists() {
			pattern = p.Field("pattern")
		} else if p.Kind() == "assignment_pattern" {
			pattern, value = p.Field("left"), p.Field("right")
		}
		param := flow.Parameter{Name: strings.TrimPrefix(pattern.Text(), "..."), Type: p.Field("type").First().Compact(), Span: p.Span(), Rest: pattern.Kind() == "rest_pattern"}
		if value.Exists() {
			param.Default = l.Lower(value)
		}
		if kind := pattern.Kind(); kind == "object_pattern" || kind == "array_pattern" {
			param.Name = "options" + strings.Repeat("_", len(unpacking))
			unpacking = append(unpacking, unpack(l, pattern, l.Make(flow.Name, pattern, param.Name), true))
		}
		if param.Name != "this" {
			params = append(params, param)
		}
	}
	return params, unpacking
}

// unpack stores value in the names of a pattern, which declares makes new locals.
func unpack(l *flow.Lowerer, pattern syntax.Node, value *flow.Node, declares bool) *flow.Node {
	switch pattern.Kind() {
	case "identifier", "shorthand_property_identifier_pattern":
		if declares {
			return l.Make(flow.Bind, pattern, pattern.Text(), value)
		}
		return l.Make(flow.Assign, pattern, "", l.Make(flow.Name, pattern, pattern.Text()), value)
	case "pair_pattern":
		return unpack(l, pattern.Field("value"), value, declares)
	case "rest_pattern":
		return unpack(l, pattern.First(), l.Make(flow.Operator, pattern, flow.Spread, value), declares)
	case "assignment_pattern", "object_assignment_pattern":
		return unpack(l, pattern.Field("left"), l.Make(flow.Logic, pattern, "??", value, l.Lower(pattern.Field("right"))), declares)
	case "object_pattern", "array_pattern":
		hold, held := l.Hold(pattern, value)
		kids := []*flow.Node{hold}
		for part := range pattern.Named() {
			piece := l.Make(flow.Index, part, "", held, l.Make(flow.Number, part, strconv.Itoa(len(kids)-1)))
			if key := part.First(); part.Kind() == "rest_pattern" {
				piece = held
			} else if pattern.Kind() == "object_pattern" && key.Exists() {
				piece = l.Make(flow.Member, key, keyName(key), held)
				if key.Kind() == "shorthand_property_identifier_pattern" {
					piece.Text = key.Text()
				}
			} else if pattern.Kind() == "object_pattern" {
				piece = l.Make(flow.Member, part, part.Text(), held)
			}
			kids = append(kids, unpack(l, part, piece, declares))
		}
		return l.Make(flow.Group, pattern, "", kids...)
	}
	return l.Make(flow.Assign, pattern, "", l.Lower(pattern), value)
}

func exactClosure(l *flow.Lowerer, n syntax.Node) *flow.Node {
	params, steps := exactParameters(l, n)
	var kids []*flow.Node
	for _, p := range params {
		kids = append(kids, l.Make(flow.Bind, n, p.Name))
	}
	if steps = append(steps, l.Lower(n.Field("body"))); n.Field("body").Kind() == "statement_block" {
		steps = append(steps, flow.Skip(l, n))
	}
	return l.Make(flow.Func, n, "", append(kids, l.Make(flow.Block, n, "", steps...))...)
}

func exactNested(l *flow.Lowerer, n syntax.Node) *flow.Node {
	return l.Make(flow.Bind, n, n.Field("name").Text(), exactClosure(l, n))
}

func exactPair(l *flow.Lowerer, n syntax.Node) *flow.Node {
	return l.Make(flow.Argument, n, keyName(n.Field("key")), l.Lower(n.Field("value")))
}

func exactObject(l *flow.Lowerer, n syntax.Node) *flow.Node {
	var kids []*flow.Node
	for part := range n.Named() {
		if kid := l.Lower(part); kid.Op == flow.Name {
			kids = append(kids, l.Make(flow.Argument, part, kid.Text, kid))
		} else {
			kids = append(kids, kid)
		}
	}
	return l.Make(flow.List, n, "", kids...)
}

// unlessNull returns use(value), or null when value is, as `?.` does.
func unlessNull(l *flow.Lowerer, at syntax.Node, value *flow.Node, use func(held *flow.Node) *flow.Node) *flow.Node {
	hold, held := l.Hold(at, value)
	null := l.Make(flow.Keyword, at, "null")
	return l.Make(flow.Block, at, "", hold, l.Make(flow.If, at, "", l.Make(flow.Compare, at, "==", held, null), null, use(held)))
}

func exactCall(l *flow.Lowerer, n syntax.Node) *flow.Node {
	call := flow.Invocation(flow.Call, "function", "arguments")(l, n)
	callee, args := call.Kids[0], call.Kids[1:]
	switch path := callee.Path(); {
	case callee.Op == flow.Member && lang.Has(n.Field("function"), "optional_chain"):
		return unlessNull(l, n.Field("function").Field("object"), callee.Kids[0], func(held *flow.Node) *flow.Node {
			callee.Kids[0] = held
			return call
		})
	case path != "" && (n.Child("optional_chain").Exists() || n.Child("?.").Exists()):
		return unlessNull(l, n.Field("function"), callee, func(*flow.Node) *flow.Node { return call })
	case len(args) == 0:
	case path == "Promise.reject" && n.Parent().Kind() == "return_statement":
		return l.Make(flow.Throw, n, "", args[0])
	case assertions.Has(path):
		return l.Make(flow.Assert, n, "", args[0])
	case callee.Op == flow.Member && callee.Text == "includes" && callee.Kids[0].Op == flow.List && len(args) == 1:
		return l.Make(flow.Compare, n, "in", args[0], callee.Kids[0])
	case callee.Op == flow.Member && callee.Text == "call" && callee.Kids[0].Path() != "":
		return l.Make(flow.Call, n, "", append([]*flow.Node{callee.Kids[0]}, args[1:]...)...)
	}
	return call
}

func exactAssignment(l *flow.Lowerer, n syntax.Node) *flow.Node {
	stored := unpack(l, n.Field("left"), l.Lower(n.Field("right")), false)
	stored.Span = n.Span()
	return stored
}

func exactAugmented(l *flow.Lowerer, n syntax.Node) *flow.Node {
	stored := flow.Storing(l, n)
	if logic := map[string]string{"||": "or", "&&": "and", "??": "??"}[stored.Text]; logic != "" {
		stored.Text, stored.Kids[1] = "", l.Make(flow.Logic, n, logic, stored.Kids[0], stored.Kids[1])
	}
	return stored
}

func exactDeclarator(l *flow.Lowerer, n syntax.Node) *flow.Node {
	value := l.Make(flow.Keyword, n, "null")
	if n.Field("value").Exists() {
		value = l.Lower(n.Field("value"))
	}
	bound := unpack(l, n.Field("name"), value, true)
	if bound.Span = n.Span(); n.Parent().Kind() == "variable_declaration" {
		bound.Type = flow.Hoisted
	}
	return bound
}

func exactSwitch(l *flow.Lowerer, n syntax.Node) *flow.Node {
	var labels []flow.Label
	for clause := range n.Field("body").Named() {
		labels = append(labels, l.Clause(clause))
	}
	return l.Cases(n, flow.FallsThrough, l.Lower(n.Field("value")), labels)
}

func exactForIn(l *flow.Lowerer, n syntax.Node) *flow.Node {
	return l.Over(n, n.Field("right"), n.Field("body"), func(item *flow.Node) *flow.Node { return unpack(l, n.Field("left"), item, true) })
}

func exactCatch(l *flow.Lowerer, n syntax.Node) *flow.Node {
	return l.Make(flow.Catch, n, n.Field("parameter").Text(), l.Make(flow.List, n, ""), l.Lower(n.Field("body")))
}
