package python

import (
	"slices"
	"strings"

	"needlint/code"
	"needlint/internal/source/flow"
	"needlint/internal/source/lang"
	"needlint/internal/source/syntax"
	"needlint/internal/support/ident"
	"needlint/internal/support/wordset"
)

// Exact lowers Python for execution.
var Exact = &lang.Exact{
	Semantics: flow.Semantics{
		Null: "None", Truthy: true, RealDivision: true, AssignDeclares: true, Exceptions: true, AssertRaises: "AssertionError", Exits: dialect.Exits,
	},
	Functions: excerpts.Functions,
	Value:     excerpts.Value,
}

var excerpts = lang.Excerpts{
	Parse: parseTree,
	State: func() any { return &module{} },
	Frames: func(s *code.Symbol) []string {
		if start := s.Spans[0].Start; start > 0 && s.File.Text[start-1] != '\n' {
			return []string{"if 1:\n%s", "%s"}
		}
		return []string{"%s", "if 1:\n%s"}
	},
	Kinds:    []string{"function_definition"},
	Function: exactFunction,
	Dialect: dialect.Extend(map[string]flow.Rule{
		"expression_statement": nil, "import_statement": flow.Skip, "import_from_statement": flow.Skip, "pass_statement": flow.Skip,
		"function_definition": exactNested, "class_definition": flow.Skip, "decorated_definition": exactDecorated,
		"global_statement": flow.Applying("global"), "nonlocal_statement": flow.Applying("global"),
		"assignment": exactAssignment, "augmented_assignment": flow.Storing, "pattern_list": flow.As(flow.List),
		"tuple_pattern": flow.As(flow.List), "list_pattern": flow.As(flow.List), "list_splat_pattern": flow.Applying(flow.Spread),
		"list_splat": flow.Applying(flow.Spread), "dictionary_splat": flow.Applying(flow.Spread), "pair": exactPair,
		"slice": flow.Applying(flow.Slice), "delete_statement": flow.Applying("delete"), "yield": flow.Applying("yield"),
		"list_comprehension": exactComprehension, "set_comprehension": exactComprehension,
		"dictionary_comprehension": exactComprehension, "generator_expression": exactComprehension,
		"for_statement": exactFor, "while_statement": exactWhile, "match_statement": exactMatch, "with_statement": exactWith,
		"else_clause": flow.Applying(flow.Else), "finally_clause": flow.Applying(flow.Finally),
	}),
}

// plainDecorators leave what a call does as the body has it.
var plainDecorators = wordset.Of(`staticmethod classmethod property setter getter deleter override final abstractmethod cached_property cache lru_cache`)

func exactFunction(l *flow.Lowerer, n syntax.Node) *flow.Function {
	f := &flow.Function{Body: l.Lower(n.Field("body")), Results: []flow.Parameter{{Type: n.Field("return_type").Compact()}}}
	for p := range n.Field("parameters").Named() {
		name := parameterName(p)
		switch {
		case name == "":
		case len(f.Params) == 0 && f.Receiver == "" && (name == "self" || name == "cls"):
			f.Receiver = name
		default:
			param := flow.Parameter{Name: name, Type: p.Field("type").Compact(), Span: p.Span(), Rest: strings.HasPrefix(p.Text(), "*")}
			if value := p.Field("value"); value.Exists() {
				param.Default = l.Lower(value)
			}
			f.Params = append(f.Params, param)
		}
	}
	for decorator := range n.Parent().Named() {
		if decorator.Kind() != "decorator" {
			break
		}
		if name, _, _ := strings.Cut(decorator.First().Text(), "("); !plainDecorators.Has(ident.Last(name)) {
			f.Doubt = "the decorator `" + name + "` may change what it does"
		}
	}
	if lang.Has(n, "yield") {
		f.Doubt = lang.Yields
	}
	return f
}

func exactNested(l *flow.Lowerer, n syntax.Node) *flow.Node {
	var kids []*flow.Node
	for p := range n.Field("parameters").Named() {
		kids = append(kids, l.Make(flow.Bind, p, parameterName(p)))
	}
	body := l.Make(flow.Block, n, "", l.Lower(n.Field("body")), flow.Skip(l, n))
	return l.Make(flow.Bind, n, n.Field("name").Text(), l.Make(flow.Func, n, "", append(kids, body)...))
}

func exactDecorated(l *flow.Lowerer, n syntax.Node) *flow.Node { return l.Lower(n.Field("definition")) }

func exactAssignment(l *flow.Lowerer, n syntax.Node) *flow.Node {
	if !n.Field("right").Exists() {
		return flow.Skip(l, n)
	}
	return flow.Storing(l, n)
}

func exactPair(l *flow.Lowerer, n syntax.Node) *flow.Node {
	key, value := l.Lower(n.Field("key")), l.Lower(n.Field("value"))
	if key.Op == flow.String {
		return l.Make(flow.Argument, n, key.Text, value)
	}
	return l.Make(flow.List, n, "", key, value)
}

func exactComprehension(l *flow.Lowerer, n syntax.Node) *flow.Node {
	var kids []*flow.Node
	for clause := range n.Named() {
		if clause.Kind() == "for_in_clause" {
			item := l.Make(flow.Operator, clause, flow.Each, l.Lower(clause.Field("right")))
			kids = append(kids, bind(l, clause, clause.Field("left"), item))
		} else if clause.Kind() == "if_clause" {
			kids = append(kids, l.Lower(clause))
		}
	}
	closure := l.Make(flow.Func, n, "", l.Make(flow.List, n, "", append(kids, l.Lower(n.Field("body")))...))
	return l.Make(flow.Operator, n, "comprehension", closure)
}

func exactFor(l *flow.Lowerer, n syntax.Node) *flow.Node {
	return thenElse(l, n, l.Over(n, n.Field("right"), n.Field("body"), func(item *flow.Node) *flow.Node {
		return l.Make(flow.Assign, n.Field("left"), "", l.Lower(n.Field("left")), item)
	}))
}

func exactWhile(l *flow.Lowerer, n syntax.Node) *flow.Node {
	return thenElse(l, n, flow.Looping("")(l, n))
}

// thenElse adds a loop's else clause, which may or may not run.
func thenElse(l *flow.Lowerer, n syntax.Node, loop *flow.Node) *flow.Node {
	otherwise := n.Field("alternative")
	if !otherwise.Exists() {
		return loop
	}
	ranOut := l.Make(flow.Keyword, otherwise, "true")
	if lang.Has(n.Field("body"), "break_statement") {
		ranOut = l.Make(flow.Operator, otherwise, flow.Undecided)
	}
	return l.Make(flow.Group, n, "", loop, l.Make(flow.If, otherwise, "", ranOut, l.Lower(otherwise.Field("body"))))
}

// exactWith lets `suppress` stop the errors that it names.
func exactWith(l *flow.Lowerer, n syntax.Node) *flow.Node {
	head, body := l.Lower(n.Child("with_clause")), l.Lower(n.Field("body"))
	if head.Op == flow.Call && head.Kids[0].Text == "suppress" {
		return l.Make(flow.Try, n, "", body, l.Make(flow.Catch, n, "", l.Make(flow.List, n, "", head.Kids[1:]...), flow.Skip(l, n)))
	}
	return l.Make(flow.Group, n, "", head, body)
}

// exactMatch decides the patterns that only compare, and leaves the others open.
func exactMatch(l *flow.Lowerer, n syntax.Node) *flow.Node {
	choice := lowerMatch(l, n)
	hold, held := l.Hold(n.Field("subject"), choice.Kids[0])
	clauses := slices.Collect(n.Field("body").Named())
	rest := flow.Skip(l, n)
	for i, arm := range slices.Backward(choice.Kids[1:]) {
		pattern := clauses[i].Child("case_pattern")
		var test *flow.Node
		switch {
		case lang.Has(pattern, "class_pattern", "list_pattern", "tuple_pattern", "dict_pattern", "as_pattern") || clauses[i].Child(",").Exists():
			test = l.Make(flow.Operator, pattern, "matches", held, arm.Kids[0])
		case len(arm.Kids[0].Kids) > 0:
			test = l.Make(flow.Compare, pattern, "in", held, arm.Kids[0])
		case pattern.Text() == "_":
			test = l.Make(flow.Keyword, pattern, "true")
		default:
			test = l.Make(flow.Group, pattern, "", l.Make(flow.Bind, pattern, pattern.Text(), held), l.Make(flow.Keyword, pattern, "true"))
		}
		if clauses[i].Field("guard").Exists() {
			test = l.Make(flow.Logic, pattern, "and", test, arm.Kids[1])
		}
		rest = l.Make(flow.If, clauses[i], "", test, arm.Kids[2], rest)
	}
	return l.Make(flow.Group, n, "", hold, rest)
}
