package rust

import (
	"strings"

	"needlint/code"
	"needlint/internal/source/flow"
	"needlint/internal/source/lang"
	"needlint/internal/source/syntax"
	"needlint/internal/support/ident"
	"needlint/internal/support/wordset"
)

var dialect = &flow.Dialect{
	BlockScoped: true,
	Exits:       []string{"std.process.exit", "process.exit", "exit", "std.process.abort", "process.abort", "abort"},
	Unwrap:      unwrap,
	Transparent: wordset.Of(`unwrap expect unwrap_or unwrap_or_else unwrap_or_default map_err inspect_err ok ok_or ok_or_else context
		with_context wrap_err clone cloned to_owned into as_ref as_mut as_deref as_deref_mut borrow borrow_mut lock get_unchecked_mut`),
	Rules: map[string]flow.Rule{
		"identifier": lowerPath, "scoped_identifier": lowerPath, "self": flow.Identifier,
		"integer_literal": lowerNumber, "float_literal": lowerNumber, "negative_literal": flow.Unary,
		"string_literal": lowerString, "raw_string_literal": flow.Quoted, "char_literal": flow.Quoted,
		"boolean_literal":  func(l *flow.Lowerer, n syntax.Node) *flow.Node { return l.Make(flow.Keyword, n, n.Text()) },
		"array_expression": flow.As(flow.List), "tuple_expression": flow.As(flow.List), "unit_expression": flow.As(flow.List),
		"field_expression": flow.Selector("value", "field"), "index_expression": lowerIndex,
		"generic_function": lowerField("function"), "type_cast_expression": lowerCast, "range_expression": lowerRange,
		"call_expression": lowerCall, "struct_expression": lowerStruct, "field_initializer": lowerInitializer,
		"shorthand_field_initializer": lowerInitializer, "macro_invocation": lowerMacro,
		"binary_expression": lowerBinary, "compound_assignment_expr": flow.Binary, "unary_expression": flow.Unary,
		"assignment_expression": flow.Fields(flow.Assign, "left", "right"),
		"try_expression":        lowerTry, "closure_expression": lowerClosure, "async_block": lowerClosure,

		"block": lowerBlock, "let_declaration": lowerLet, "if_expression": lowerIf, "match_expression": lowerMatch,
		"let_condition": lowerLetCondition, "let_chain": lowerLetChain, "return_expression": lowerReturn,
		"for_expression": lowerFor, "while_expression": lowerWhile, "loop_expression": flow.Fields(flow.Loop, "body"),
		"break_expression": lowerBreak, "continue_expression": flow.Leaf(flow.Jump, "continue"),

		"use_declaration": lowerUse, "function_item": lowerFunction, "const_item": lowerConstant, "static_item": lowerConstant,
		"impl_item": lowerField("body"), "attribute_item": flow.Skip, "inner_attribute_item": flow.Skip,
		"struct_item": flow.Skip, "enum_item": flow.Skip, "union_item": flow.Skip, "type_item": flow.Skip, "trait_item": flow.Skip,
		"mod_item": flow.Skip, "foreign_mod_item": flow.Skip, "extern_crate_declaration": flow.Skip, "label": flow.Skip,
		"macro_definition": lowerLocalMacro,
	},
}

func lowerField(role string) flow.Rule {
	return func(l *flow.Lowerer, n syntax.Node) *flow.Node { return l.Lower(n.Field(role)) }
}

// name lowers a path, whatever it names.
func (s *source) name(n syntax.Node) *flow.Node {
	path := s.selfless(pathOf(n))
	if path == "None" || path == "Option.None" {
		return s.Make(flow.Keyword, n, "null")
	}
	// $crate reads so once a macro's dollar signs are replaced.
	if rest, found := strings.CutPrefix(path, "_crate."); found {
		path = "crate." + rest
	} else if rest, found := strings.CutPrefix(path, "self."); found {
		path = thisModule + "." + rest
	}
	return s.Make(flow.Name, n, path)
}

func lowerPath(l *flow.Lowerer, n syntax.Node) *flow.Node {
	name := sourceOf(l).name(n)
	return sourceOf(l).built(n, name.Text, name)
}

func lowerNumber(l *flow.Lowerer, n syntax.Node) *flow.Node {
	// A leading zero does not make a number octal.
	text := n.Text()
	for len(text) > 1 && text[0] == '0' && '0' <= text[1] && text[1] <= '9' {
		text = text[1:]
	}
	return l.Make(flow.Number, n, code.Numeral(text))
}

// lowerString drops the indentation that a backslash at the end of a line skips.
func lowerString(l *flow.Lowerer, n syntax.Node) *flow.Node {
	if !strings.Contains(n.Text(), "\\\n") {
		return flow.Quoted(l, n)
	}
	lines := strings.Split(n.Text(), "\\\n")
	for i := range lines {
		lines[i] = strings.TrimLeft(lines[i], " \t\n")
	}
	return l.Make(flow.String, n, flow.Unquote(strings.Join(lines, "")))
}

func lowerIndex(l *flow.Lowerer, n syntax.Node) *flow.Node {
	return l.Make(flow.Index, n, "", l.Lower(n.First()), l.Lower(n.Last()))
}

func lowerCast(l *flow.Lowerer, n syntax.Node) *flow.Node {
	value := inspected(l.Lower(n.Field("value")))
	if value.Op == flow.Number {
		return value
	}
	return l.Make(flow.Operator, n, "as "+n.Field("type").Compact(), value)
}

// uncast makes `n as u64 > 9` a test of n.
func uncast(n *flow.Node) *flow.Node {
	for n.Op == flow.Operator && strings.HasPrefix(n.Text, "as ") {
		n = n.Kids[0]
	}
	return n
}

func lowerRange(l *flow.Lowerer, n syntax.Node) *flow.Node {
	operator := ""
	for part := range n.Children() {
		if part.IsNamed() {
			operator += "_"
		} else {
			operator += part.Text()
		}
	}
	return l.Make(flow.Operator, n, operator, l.Append(nil, n)...)
}

func lowerBinary(l *flow.Lowerer, n syntax.Node) *flow.Node {
	binary := flow.Binary(l, n)
	if binary.Op == flow.Compare {
		binary.Kids[0], binary.Kids[1] = inspected(uncast(binary.Kids[0])), inspected(uncast(binary.Kids[1]))
	}
	return binary
}

// holders holds the constructors that stand for their one argument.
var holders = wordset.Of(`Ok Some Result.Ok Option.Some Poll.Ready Box.new Box.pin Pin.new Pin.new_unchecked
	Rc.new Arc.new Cell.new RefCell.new Mutex.new RwLock.new`)

func lowerCall(l *flow.Lowerer, n syntax.Node) *flow.Node {
	s := sourceOf(l)
	callee := inspected(l.Lower(n.Field("function")))
	call := l.Make(flow.Call, n, "", l.Append(append(make([]*flow.Node, 0, 8), callee), n.Field("arguments"))...)
	args := call.Kids[1:]
	switch {
	case callee.Op == flow.Member:
		return s.method(n, call)
	case callee.Op != flow.Name:
		return call
	case len(args) == 1 && holders.Has(callee.Text):
		return args[0]
	case len(args) == 1 && ident.Last(callee.Text) == "Err":
		return l.Make(flow.Error, n, errResult, unbuilt(args[0]))
	}
	return s.built(n, callee.Text, call)
}

// method gives the methods that test a value or supply an error their meaning.
func (s *source) method(n syntax.Node, call *flow.Node) *flow.Node {
	callee, args := call.Kids[0], call.Kids[1:]
	receiver := callee.Kids[0]
	compare := func(operator string, value *flow.Node) *flow.Node {
		return s.Infix(n, operator, receiver, inspected(value))
	}
	switch name := callee.Text; {
	case len(args) == 0 && name == "is_none":
		return compare("==", s.Make(flow.Keyword, n, "null"))
	case len(args) == 0 && name == "is_some":
		return compare("!=", s.Make(flow.Keyword, n, "null"))
	case len(args) == 0 && (name == "as_str" || name == "as_slice"):
		return receiver
	case len(args) == 0 && receiver.Op == flow.String && (name == "to_string" || name == "to_owned" || name == "into"):
		return receiver
	case len(args) != 1:
	case name == "eq" || name == "eq_ignore_ascii_case":
		return compare("==", args[0])
	case name == "ne":
		return compare("!=", args[0])
	case name == "contains" && receiver.Op == flow.List:
		return s.Infix(n, "in", args[0], receiver)
	case name == "contains" && receiver.Op == flow.Operator && len(receiver.Kids) == 2 && strings.HasPrefix(receiver.Text, "_.."):
		below := map[bool]string{true: "<=", false: "<"}[receiver.Text == "_..=_"]
		return s.Infix(n, "and", s.Infix(n, ">=", args[0], receiver.Kids[0]), s.Infix(n, below, s.echo(args[0]), receiver.Kids[1]))
	case name == "ok_or" || name == "ok_or_else" || name == "map_err" || (name == "context" || name == "with_context") && isSelector(args[0]):
		supplied := s.Make(flow.Error, n, "", unbuilt(args[0]))
		supplied.Span = args[0].Span
		args[0] = supplied
	}
	return call
}

func (s *source) echo(value *flow.Node) *flow.Node {
	echo := s.Make(flow.Echo, syntax.Node{}, "", value)
	echo.Span = value.Span
	return echo
}

func lowerStruct(l *flow.Lowerer, n syntax.Node) *flow.Node {
	built := sourceOf(l).name(n.Field("name"))
	return sourceOf(l).built(n, built.Text, l.Make(flow.New, n, "", l.Append([]*flow.Node{built}, n.Field("body"))...))
}

// lowerInitializer reads `field: value`, and `field` as short for `field: field`.
func lowerInitializer(l *flow.Lowerer, n syntax.Node) *flow.Node {
	field := n.Field("field")
	if !field.Exists() {
		field = n.Last()
	}
	return l.Make(flow.Argument, n, field.Text(), l.Lower(n.Last()))
}

func lowerTry(l *flow.Lowerer, n syntax.Node) *flow.Node {
	operand := l.Lower(n.First())
	if operand.Op == flow.Error && operand.Text == errResult {
		return failing(operand)
	}
	return l.Make(flow.Error, n, flow.Passing, operand)
}

func lowerClosure(l *flow.Lowerer, n syntax.Node) *flow.Node {
	s := sourceOf(l)
	var kids []*flow.Node
	for p := range n.Field("parameters").Named() {
		kids = append(kids, s.declare(p)...)
	}
	body := n.Field("body")
	if !body.Exists() {
		body = n.Last()
	}
	return l.Make(flow.Func, n, "", append(kids, failing(l.Lower(body)))...)
}

// declare binds the names of a parameter, which may have no type.
func (s *source) declare(p syntax.Node) []*flow.Node {
	if p.Kind() != "parameter" {
		return s.match(p, nil).binds
	}
	binds := s.match(p.Field("pattern"), nil).binds
	if len(binds) == 1 && p.Field("pattern").Kind() == "identifier" {
		binds[0].Type = s.typed(p.Field("type")).TypeName()
	}
	return binds
}

func lowerUse(l *flow.Lowerer, n syntax.Node) *flow.Node {
	sourceOf(l).imports(item{Node: n, enclosing: sourceOf(l).in})
	return flow.Skip(l, n)
}

// lowerFunction reads a function inside another as a closure with a name.
func lowerFunction(l *flow.Lowerer, n syntax.Node) *flow.Node {
	var d lang.Definition
	if sourceOf(l).function(n, &d); d.Body == nil {
		return flow.Skip(l, n)
	}
	var kids []*flow.Node
	if d.Receiver != "" {
		d.Params = append(d.Params, code.Param{Name: d.Receiver})
	}
	for _, p := range d.Params {
		bind := l.Make(flow.Bind, n, p.Name)
		bind.Type = p.TypeName()
		kids = append(kids, bind)
	}
	return l.Make(flow.Group, n, "", l.Make(flow.Bind, n, identifier(n.Field("name"))), l.Make(flow.Func, n, "", append(kids, d.Body)...))
}

func lowerConstant(l *flow.Lowerer, n syntax.Node) *flow.Node {
	return l.Make(flow.Bind, n, identifier(n.Field("name")), l.Lower(n.Field("value")))
}

func lowerLocalMacro(l *flow.Lowerer, n syntax.Node) *flow.Node {
	return l.Make(flow.Func, n, "", sourceOf(l).macroRules(n))
}
