package golang

import (
	"go/token"
	"slices"
	"strconv"
	"strings"

	"needlint/code"
	"needlint/internal/source/flow"
	"needlint/internal/source/lang"
	"needlint/internal/source/syntax"
)

// source finds the definitions of one file.
type source struct {
	*lang.Builder
	function
	// locals holds the names that the current declaration has bound so far.
	locals map[string]bool
}

func sourceOf(l *flow.Lowerer) *source { return l.State.(*source) }

// declaration defines what n declares, and reports whether it is a declaration.
func (s *source) declaration(n syntax.Node) bool {
	clear(s.locals)
	switch n.Kind() {
	case "package_clause":
		s.File.Package = n.First().Text()
	case "import_declaration":
		s.imports(n)
	case "function_declaration", "method_declaration":
		s.defineFunction(n, definition(receiverType(n), n.Field("name"), n))
	case "type_declaration":
		for spec := range n.Named() {
			s.defineType(spec, whole(n, spec))
		}
	case "const_declaration", "var_declaration":
		s.defineValues(n)
	case "ERROR":
		for inner := range n.Named() {
			s.declaration(inner)
		}
		return false
	default:
		return false
	}
	return true
}

func (s *source) imports(declaration syntax.Node) {
	for spec := range declaration.Descendants() {
		if spec.Kind() != "import_spec" {
			continue
		}
		imported := code.Import{Local: spec.Field("name").Text(), Module: flow.Unquote(spec.Field("path").Text()), Span: spec.Span()}
		switch imported.Local {
		case "":
			imported.Local = assumedName(imported.Module)
		case ".":
			imported.Local = "*"
		case "_":
			imported.Local = ""
		}
		s.File.Imports = append(s.File.Imports, imported)
	}
}

// whole returns the declaration when spec is all of it, and spec when it is one of a group.
func whole(declaration, spec syntax.Node) syntax.Node {
	if spec.Parent().Child("(").Exists() {
		return spec
	}
	return declaration
}

func definition(owner string, short, whole syntax.Node) lang.Definition {
	d := lang.Definition{Name: short.Text(), Private: !token.IsExported(short.Text()), NameSpan: short.Span(), Span: whole.Span()}
	if d.Name == "_" {
		d.Name = ""
	}
	if owner != "" {
		d.Name = owner + "." + d.Name
	}
	return d
}

func receiverType(method syntax.Node) string {
	return typeName(method.Field("receiver").First().Field("type"))
}

// defineFunction completes d from a declaration, a literal or an interface's method.
func (s *source) defineFunction(n syntax.Node, d lang.Definition) {
	if d.Receiver = n.Field("receiver").First().Field("name").Text(); d.Receiver != "" {
		s.locals[d.Receiver] = true
	}
	d.Params = parameters(n.Field("parameters"))
	d.Result = result(n.Field("result"))
	for _, p := range d.Params {
		s.locals[p.Name] = true
	}
	// A function without a body is written in assembly: it is defined all the same.
	if d.Declared = n.Kind() == "method_elem"; n.Field("body").Exists() {
		d.Body = s.body(n)
	}
	s.Define(d)
}

func (s *source) defineType(spec, whole syntax.Node) {
	d := definition("", spec.Field("name"), whole)
	d.Kind = code.Type
	underlying := spec.Field("type")
	if base := typeName(underlying); base != "" {
		d.Bases = append(d.Bases, base)
	}
	for member := range underlying.Child("field_declaration_list").Named() {
		d.Bases = append(d.Bases, s.defineFields(d.Name, member)...)
	}
	for member := range underlying.Named() {
		if member.Kind() == "method_elem" {
			s.defineFunction(member, definition(d.Name, member.Field("name"), member))
		} else if base := typeName(member.First()); member.Kind() == "type_elem" && base != "" {
			d.Bases = append(d.Bases, base)
		}
	}
	s.Define(d)
}

// defineFields defines one line of a struct, and returns the type that it embeds.
func (s *source) defineFields(owner string, n syntax.Node) (embedded []string) {
	declared := n.Field("type")
	fields := names(n)
	if len(fields) == 0 && typeName(declared) != "" {
		short := declared
		for short.Kind() == "generic_type" || short.Kind() == "qualified_type" {
			if short.Kind() == "generic_type" {
				short = short.First()
			} else {
				short = short.Last()
			}
		}
		fields, embedded = []syntax.Node{short}, []string{typeName(declared)}
	}
	for _, short := range fields {
		d := definition(owner, short, n)
		d.Kind, d.TypeName = code.Field, typeName(declared)
		s.Define(d)
	}
	return embedded
}

// names returns the names that a spec, field or parameter declares.
func names(n syntax.Node) (found []syntax.Node) {
	for short := range n.Fields("name") {
		if short.IsNamed() {
			found = append(found, short)
		}
	}
	return found
}

func specs(declaration syntax.Node) []syntax.Node {
	if list := declaration.Child("var_spec_list"); list.Exists() {
		declaration = list
	}
	return slices.Collect(declaration.Named())
}

func (s *source) defineValues(declaration syntax.Node) {
	var model syntax.Node
	for position, spec := range specs(declaration) {
		// A constant without a value repeats the one before it.
		if spec.Kind() == "var_spec" || spec.Field("value").Exists() {
			model = spec
		}
		values := slices.Collect(model.Field("value").Named())
		for i, short := range names(spec) {
			var value syntax.Node
			if i < len(values) {
				value = values[i]
			}
			d := definition("", short, whole(declaration, spec))
			if value.Kind() == "func_literal" {
				s.defineFunction(value, d)
				continue
			}
			d.Kind, d.TypeName = code.Constant, typeName(model.Field("type"))
			if d.TypeName == "error" {
				d.TypeName = ""
			}
			if value.Exists() {
				d.Body = s.Lower(value)
			}
			if number, ok := enumerated(value, position); ok {
				d.Body = s.Make(flow.Number, short, strconv.FormatInt(number, 10))
			} else if d.Body != nil && strings.Contains(value.Text(), "iota") {
				d.Body = s.Make(flow.Operator, short, "iota", d.Body, s.Make(flow.Number, short, strconv.Itoa(position)))
			}
			s.Define(d)
		}
	}
}

// enumerated works out a constant made of iota and small numbers.
func enumerated(n syntax.Node, position int) (number int64, ok bool) {
	if !strings.Contains(n.Text(), "iota") {
		return 0, false
	}
	return evaluate(n, int64(position))
}

func evaluate(n syntax.Node, position int64) (number int64, ok bool) {
	const operandBits = 31
	switch n.Kind() {
	case "iota":
		return position, true
	case "int_literal":
		number, err := strconv.ParseInt(n.Text(), 0, operandBits)
		return number, err == nil
	case "parenthesized_expression":
		return evaluate(n.First(), position)
	case "binary_expression":
		left, leftOK := evaluate(n.Field("left"), position)
		right, rightOK := evaluate(n.Field("right"), position)
		ok = leftOK && rightOK && max(left, right, -left, -right) < 1<<operandBits
		switch n.Field("operator").Text() {
		case "+":
			return left + right, ok
		case "-":
			return left - right, ok
		case "*":
			return left * right, ok
		case "<<":
			return left << max(right, 0), ok && 0 <= right && right <= operandBits
		}
	}
	return 0, false
}
