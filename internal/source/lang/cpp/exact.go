package cpp

import (
	"slices"
	"strconv"
	"strings"
	"sync"

	"needlint/code"
	"needlint/internal/source/flow"
	"needlint/internal/source/lang"
	"needlint/internal/source/syntax"
	"needlint/internal/support/ident"
	"needlint/internal/support/memo"
)

var exitCalls = []string{"abort", "exit", "_exit", "_Exit", "std.abort", "std.exit", "std.terminate", "longjmp", "__builtin_unreachable", "__builtin_trap"}

// ExactC and ExactPlusPlus lower C and C++ for execution.
var (
	ExactC = &lang.Exact{
		Semantics: flow.Semantics{Null: "NULL", ZeroIsFalse: true, Exits: exitCalls},
		Functions: exactFunctions, Value: exactValue,
	}
	ExactPlusPlus = &lang.Exact{
		Semantics: flow.Semantics{Null: "nullptr", ZeroIsFalse: true, ImplicitReceiver: true, References: true, Exceptions: true, Exits: exitCalls},
		Functions: exactFunctions, Value: exactValue,
	}
)

var exactDialect = dialect.Extend(map[string]flow.Rule{
	"binary_expression": exactBinary, "unary_expression": flow.Unary, "pointer_expression": flow.ExactUnary,
	"update_expression": flow.Stepping, "assignment_expression": flow.Storing, "cast_expression": exactCast, "sizeof_expression": exactSizeof,
	"call_expression": exactCall, "char_literal": exactCharacter, "delete_expression": flow.Applying("delete"), "alias_declaration": flow.Skip,
	"compound_statement": flow.As(flow.Block), "expression_statement": nil, "declaration": exactDeclaration,
	"if_statement": exactIf, "switch_statement": exactSwitch, "labeled_statement": flow.Labelling,
	"while_statement": flow.Looping(""), "do_statement": flow.Looping(flow.BodyFirst),
	"for_statement": flow.Counting("initializer", "update"), "for_range_loop": exactRange, "goto_statement": flow.Jumping("goto"),
})

// parsed is the Syntax of a file.
type parsed struct {
	*outline
	// trees holds what the grammar made of each fragment, before any mending.
	trees map[string]*syntax.Tree
	roles func() map[string]role
}

func (p *parsed) Recycle() { p.recycle() }

// outlined is a file's definitions by their start, kept for as long as the file is.
type outlined struct {
	once     sync.Once
	entities map[string][]*entity
	// follows holds the member of an enum that stands before each other one.
	follows map[*entity]*entity
	roles   func() map[string]role
}

var outlines memo.Weak[code.File, outlined]

// exactReader returns a reader for a symbol, with the definitions of its file.
func exactReader(s *code.Symbol, kept lang.Syntax) (*reader, *outlined) {
	first, _ := kept.(*parsed)
	if first == nil {
		first = &parsed{}
	}
	o := outlines.Of(s.File)
	o.once.Do(func() {
		read := first.outline
		if o.roles = first.roles; read == nil {
			read, o.roles = readOutline(s.File.Path, s.File.Text), rolesIn(s.File.Text)
		}
		o.entities, o.follows = make(map[string][]*entity, len(read.entities)), map[*entity]*entity{}
		for i, e := range read.entities {
			if o.entities[e.qualified] = append(o.entities[e.qualified], e); i > 0 && e.Kind == code.Constant {
				o.follows[e] = read.entities[i-1]
			}
		}
	})
	r := &reader{roles: o.roles, plusPlus: s.File.Language == "cpp", lowerRoot: flow.As(flow.Block), earlier: first.trees}
	r.Builder = lang.NewBuilder(s.File.Language, s.File.Path, s.File.Text, &syntax.Tree{}, exactDialect)
	r.State, r.Lasting = r, true
	return r, o
}

var alternatives = memo.Regexp(`(?m)^\s*#\s*(if|el)`)

func exactFunctions(s *code.Symbol, kept lang.Syntax) (all []*flow.Function) {
	r, o := exactReader(s, kept)
	defer r.dropTree()
	for _, e := range o.entities[s.Qualified()] {
		if e.Kind != code.Function || len(e.code) == 0 {
			continue
		}
		f := &flow.Function{Receiver: "this", Macro: e.form == macroDefinition}
		own := *e
		if e.signature != nil {
			defaults := own.readSignature()
			for i, p := range own.Params {
				param := flow.Parameter{Name: p.Name, Type: p.Type, Span: e.NameSpan}
				if at := i - len(own.Params) + len(defaults); at >= 0 {
					param.Default = r.expression(defaults[at], false)
				}
				f.Params = append(f.Params, param)
			}
			f.Results = []flow.Parameter{{Type: own.Result.Type}}
		} else {
			for _, p := range e.Params {
				f.Params = append(f.Params, flow.Parameter{Name: p.Name, Span: e.NameSpan})
			}
		}
		if f.Macro {
			f.Body = r.replacement(paste(e.code))
			if f.Macro = len(f.Body.Kids) != 1 || f.Body.Kids[0].Op != flow.Return || e.code[0].text == "return"; !f.Macro {
				f.Receiver = ""
			}
		} else {
			body := r.statements(e.code)
			f.Body = &flow.Node{Op: flow.Block, Span: body.Span, Kids: append(r.memberValues(e.initialisers), body)}
		}
		if alternatives().MatchString(s.File.Text[e.Span.Start:e.Span.End]) {
			f.Doubt = flow.Preprocessed
		}
		f.Body.Walk(func(n *flow.Node) {
			if n.Op == flow.Call && slices.ContainsFunc(n.Kids, func(kid *flow.Node) bool { return kid.Op == flow.Block }) {
				f.Doubt = "a macro is given statements"
			}
		})
		all = append(all, f)
	}
	if r.err != nil || len(r.File.Unparsed) > 0 {
		return nil
	}
	return all
}

// memberValues reads a constructor's list as assignments.
func (r *reader) memberValues(list tokens) []*flow.Node {
	steps := r.initialisers(list)
	for i, step := range steps {
		if step.Op != flow.New || step.Kids[0].Text != constructorName {
			continue
		}
		member, value := step.Kids[0].Kids[0], step
		if step.Kids[0] = (&flow.Node{Op: flow.Name, Text: member.Text, Span: member.Span}); len(step.Kids) == 2 {
			value = step.Kids[1]
		}
		steps[i] = &flow.Node{Op: flow.Assign, Span: step.Span, Kids: []*flow.Node{member, value}}
	}
	return steps
}

// exactValue also counts the members of an enum.
func exactValue(s *code.Symbol, kept lang.Syntax) *flow.Node {
	r, o := exactReader(s, kept)
	defer r.dropTree()
	found := o.entities[s.Qualified()]
	if len(found) != 1 || found[0].mutable {
		return nil
	}
	if e := found[0]; len(e.code) > 0 {
		return r.expression(paste(e.code), false)
	}
	if owner := s.File.Symbol(s.Owner()); owner == nil || !strings.Contains(s.File.Text[owner.Spans[0].Start:s.NameSpan.Start], "enum") ||
		strings.Contains(s.File.Text[owner.Spans[0].Start:s.NameSpan.Start], "#if") {
		return nil
	}
	count, e := 0, found[0]
	for len(e.code) == 0 && o.follows[e] != nil && o.follows[e].Kind == code.Constant && ident.Outer(o.follows[e].qualified) == s.Owner() {
		count, e = count+1, o.follows[e]
	}
	offset := &flow.Node{Op: flow.Number, Text: strconv.Itoa(count), Span: s.NameSpan}
	if len(e.code) == 0 {
		return offset
	}
	return &flow.Node{Op: flow.Operator, Text: "+", Span: s.NameSpan, Kids: []*flow.Node{r.expression(e.code, false), offset}}
}

// exactBinary reads `strcmp(a, b) == 0` as `a == b`, and a stream's shift as a call.
func exactBinary(l *flow.Lowerer, n syntax.Node) *flow.Node {
	lowered := l.Infix(n, strings.Replace(n.Field("operator").Text(), "not_eq", "!=", 1), l.Lower(n.Field("left")), l.Lower(n.Field("right")))
	if lowered.Op == flow.Compare && isZero(lowered.Kids[0]) {
		if left, right, rest := compared(lowered.Kids[1]); left != nil && len(rest) < 2 {
			return l.Infix(n, code.Mirror(lowered.Text), left, right)
		}
	}
	if left, right, rest := compared(lowered.Kids[0]); lowered.Op == flow.Compare && left != nil && len(rest) < 2 && isZero(lowered.Kids[1]) {
		return l.Infix(n, lowered.Text, left, right)
	}
	if lowered.Text != "<<" || n.Parent().Kind() != "expression_statement" {
		return lowered
	}
	var items []*flow.Node
	for lowered.Op == flow.Operator && lowered.Text == "<<" {
		items, lowered = append(items, lowered.Kids[1]), lowered.Kids[0]
	}
	slices.Reverse(items)
	if lowered.Op == flow.Call {
		lowered = lowered.Kids[0]
	}
	return l.Make(flow.Call, n, "", append([]*flow.Node{l.Make(flow.Member, n, "operator<<", lowered)}, items...)...)
}

func exactCast(l *flow.Lowerer, n syntax.Node) *flow.Node {
	cast := l.Make(flow.Operator, n, flow.Cast, l.Lower(n.Field("value")))
	cast.Type = n.Field("type").Compact()
	return cast
}

func exactSizeof(l *flow.Lowerer, n syntax.Node) *flow.Node {
	size := l.Make(flow.Operator, n, "sizeof")
	size.Type = strings.Trim(n.Last().Compact(), "()")
	return size
}

func exactCharacter(l *flow.Lowerer, n syntax.Node) *flow.Node {
	if n.Text() == `'\0'` {
		return l.Make(flow.Number, n, "0")
	}
	return flow.Quoted(l, n)
}

func exactCall(l *flow.Lowerer, n syntax.Node) *flow.Node {
	call := lowerCall(l, n)
	switch name := n.Field("function").Text(); {
	case strings.HasPrefix(name, "static_cast"):
		call = l.Make(flow.Operator, n, flow.Cast, call)
		call.Type = n.Field("function").Field("arguments").First().Compact()
	case name == "assert" && call.Op == flow.Call && len(call.Kids) == 2:
		return l.Make(flow.Assert, n, "", call.Kids[1])
	}
	return call
}

// exactDeclaration keeps the declared type, which may bound a value. A static local has a value from an earlier call.
func exactDeclaration(l *flow.Lowerer, n syntax.Node) *flow.Node {
	all := lowerDeclaration(l, n)
	locals := all.Kids
	if all.Op == flow.Bind {
		locals = []*flow.Node{all}
	}
	declarators := slices.Collect(n.Fields("declarator"))
	for i, local := range locals {
		if local.Op != flow.Bind || len(declarators) != len(locals) {
			continue
		}
		declarator := declarators[i]
		if declarator.Kind() == "init_declarator" {
			declarator = declarator.Field("declarator")
		}
		switch local.Type = n.Field("type").Compact(); declarator.Kind() {
		case "array_declarator":
			size := l.Lower(declarator.Field("size"))
			local.Type, local.Kids = "", []*flow.Node{l.Make(flow.New, n, "", append([]*flow.Node{l.Make(flow.Name, n, "array"), size}, local.Kids...)...)}
		case "pointer_declarator":
			local.Type += "*"
		case "reference_declarator":
			local.Type += "&"
		}
		if n.Child("storage_class_specifier").Text() == "static" && !strings.Contains(n.Text(), "const") {
			local.Kids = []*flow.Node{l.Make(flow.Operator, n, "static", local.Kids...)}
		}
	}
	return all
}

func exactIf(l *flow.Lowerer, n syntax.Node) *flow.Node {
	return l.Make(flow.Block, n, "", flow.Conditioned("condition", "consequence", "alternative")(l, n))
}

func exactSwitch(l *flow.Lowerer, n syntax.Node) *flow.Node {
	var labels []flow.Label
	for clause := range n.Field("body").Named() {
		if clause.Kind() != "case_statement" {
			if last := len(labels) - 1; last >= 0 {
				labels[last].Statements = append(labels[last].Statements, l.Lower(clause))
			} else if clause.Kind() != "declaration" {
				// A macro may write cases.
				labels = append(labels, flow.Label{At: clause, Patterns: []*flow.Node{l.Lower(clause)}})
			}
			continue
		}
		labels = append(labels, l.Clause(clause))
	}
	return l.Cases(n, flow.FallsThrough, l.Lower(n.Field("condition")), labels)
}

func exactRange(l *flow.Lowerer, n syntax.Node) *flow.Node {
	return l.Over(n, n.Field("right"), n.Field("body"), func(item *flow.Node) *flow.Node { return bind(l, n, n.Field("declarator"), "", item) })
}
