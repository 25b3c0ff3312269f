package python

import (
	"slices"
	"strings"

	"needlint/code"
	"needlint/internal/source/flow"
	"needlint/internal/source/lang"
	"needlint/internal/source/syntax"
)

// module finds the definitions of one file.
type module struct {
	*lang.Builder
	// all holds the names of __all__, and is nil when that is absent or computed.
	all map[string]bool
	// function is the function whose body is being lowered, and globals the names
	// that it declares global or nonlocal.
	function enclosing
	globals  []string
}

// enclosing is the class or function around a definition; zero at the top level.
type enclosing struct {
	name           string
	class, private bool
}

func (e enclosing) qualify(name string) string {
	if e.name == "" {
		return name
	}
	return e.name + "." + name
}

// readAll reads __all__, as long as it is made of literals.
func (m *module) readAll(root syntax.Node) {
	if !strings.Contains(m.File.Text, "__all__") {
		return
	}
	names, found := map[string]bool{}, false
	for n := range root.Descendants() {
		if n.Kind() != "identifier" || n.Text() != "__all__" {
			continue
		}
		value := n.Parent().Field("right")
		if n.FieldName() == "object" {
			value = n.Parent().Parent().Field("arguments")
		} else if n.FieldName() != "left" {
			continue
		}
		found = true
		for part := range value.Descendants() {
			if part.Kind() == "identifier" {
				return
			} else if part.Kind() == "string_content" {
				names[part.Text()] = true
			}
		}
		if value.Kind() == "identifier" {
			return
		}
	}
	if found {
		m.all = names
	}
}

func (m *module) isPrivate(name string, in enclosing) bool {
	if in.name == "" && m.all != nil {
		return !m.all[name]
	}
	special := strings.HasPrefix(name, "__") && strings.HasSuffix(name, "__") && in.class
	return in.private || in.name != "" && !in.class || strings.HasPrefix(name, "_") && !special
}

// statements reads the body of a module or class, conditional parts included.
func (m *module) statements(block syntax.Node, in enclosing) {
	for n := range block.Named() {
		switch n.Kind() {
		case "function_definition", "class_definition", "decorated_definition":
			m.definition(n, in)
		case "type_alias_statement":
			m.alias(n, in)
		case "if_statement", "elif_clause", "else_clause", "try_statement", "except_clause", "finally_clause",
			"with_statement", "block", "match_statement", "case_clause", "ERROR":
			m.statements(n, in)
		case "expression_statement":
			if n.First().Kind() != "assignment" || !m.variable(n.First(), n, in) {
				m.Top(m.Lower(n))
			}
		default:
			m.Top(m.Lower(n))
		}
	}
}

// definition defines a function or class, and returns the code in it.
func (m *module) definition(whole syntax.Node, in enclosing) *flow.Node {
	n := whole
	if whole.Kind() == "decorated_definition" {
		n = whole.Field("definition")
	}
	short := n.Field("name")
	d := lang.Definition{Name: in.qualify(short.Text()), Private: m.isPrivate(short.Text(), in), NameSpan: short.Span(), Span: whole.Span()}
	for decorator := range whole.Named() {
		if decorator.Kind() == "decorator" {
			lowered := m.Lower(decorator.First())
			d.Preamble = append(d.Preamble, lowered)
			d.Decorators = append(d.Decorators, headName(lowered))
		}
	}
	if n.Kind() == "class_definition" {
		m.class(n, d)
		return m.Make(flow.Group, n, "")
	}

	owner := ""
	if in.class {
		owner = in.name
	}
	m.parameters(n.Field("parameters"), &d, owner)
	d.Result = annotated("", n.Field("return_type"), owner)
	outer, outerGlobals := m.function, m.globals
	m.function, m.globals = enclosing{name: d.Name}, nil
	d.Body = m.Lower(n.Field("body"))
	m.function, m.globals = outer, outerGlobals
	m.Define(d)

	kids := slices.Clone(d.Preamble)
	for _, p := range d.Params {
		bind := m.Make(flow.Bind, n, p.Name)
		bind.Type = p.TypeName()
		kids = append(kids, bind)
	}
	return m.Make(flow.Func, whole, "", append(kids, d.Body)...)
}

func (m *module) class(n syntax.Node, d lang.Definition) {
	d.Kind = code.Type
	for base := range n.Field("superclasses").Named() {
		lowered := m.Lower(base)
		d.Preamble = append(d.Preamble, lowered)
		if name := headName(lowered); name != "" {
			d.Bases = append(d.Bases, name)
		}
	}
	m.Define(d)
	m.statements(n.Field("body"), enclosing{name: d.Name, class: true, private: d.Private})
}

// headName returns the name in `name`, `name(...)` or `name[...]`.
func headName(n *flow.Node) string {
	for n.Op == flow.Call || n.Op == flow.Index {
		n = n.Kids[0]
	}
	return n.Path()
}

func (m *module) parameters(list syntax.Node, d *lang.Definition, owner string) {
	hasReceiver := owner != "" && !slices.Contains(d.Decorators, "staticmethod")
	for n := range list.Named() {
		name := parameterName(n)
		if value := n.Field("value"); value.Exists() {
			d.Preamble = append(d.Preamble, m.Lower(value))
		}
		switch {
		case name == "":
		case hasReceiver && !strings.HasPrefix(n.Text(), "*"):
			d.Receiver = name
		default:
			d.Params = append(d.Params, annotated(name, n.Field("type"), owner))
		}
		hasReceiver = false
	}
}

func parameterName(n syntax.Node) string {
	for n.Exists() && n.Kind() != "identifier" {
		n = n.First()
	}
	return n.Text()
}

func (m *module) alias(n syntax.Node, in enclosing) {
	short := parameterName(n.First())
	start := n.First().Span().Start
	m.Define(lang.Definition{
		Name: in.qualify(short), Kind: code.Type, Private: m.isPrivate(short, in),
		NameSpan: code.Span{Start: start, End: start + len(short)}, Span: n.Span(),
		Bases: []string{annotated("", n.Last(), "").TypeName()},
	})
}

// variable defines the names that an assignment binds, and reports whether it binds any.
func (m *module) variable(assignment, statement syntax.Node, in enclosing) bool {
	var names []syntax.Node
	value, unpacks := assignment, false
	for ; value.Kind() == "assignment"; value = value.Field("right") {
		names = append(names, boundNames(value.Field("left"))...)
		unpacks = unpacks || value.Field("left").Kind() != "identifier"
	}
	if len(names) == 0 {
		return false
	}
	var body *flow.Node
	if value.Exists() {
		if body = m.Lower(value); unpacks {
			body = m.Make(flow.Operator, value, "unpack", body)
		}
	}
	annotation := assignment.Field("type")
	for _, n := range names {
		short := n.Text()
		d := lang.Definition{
			Name: in.qualify(short), Kind: code.Constant, NameSpan: n.Span(), Span: statement.Span(),
			TypeName: annotated("", annotation, in.name).TypeName(), Body: body,
		}
		constant := short == strings.ToUpper(short) || strings.Contains(annotation.Text(), "Final")
		if in.class && !constant {
			d.Kind = code.Field
		}
		d.Private = m.isPrivate(short, in) || !constant && !in.class && !m.all[short]
		m.Define(d)
	}
	return true
}

// boundNames returns the plain names in an assignment target.
func boundNames(target syntax.Node) (names []syntax.Node) {
	switch target.Kind() {
	case "identifier":
		return []syntax.Node{target}
	case "attribute", "subscript":
		return nil
	}
	for child := range target.Named() {
		names = append(names, boundNames(child)...)
	}
	return names
}

// imports notes an import statement, wherever it stands.
func (m *module) imports(n syntax.Node) {
	from := n.Field("module_name").Compact()
	add := func(local, module, member string) {
		m.File.Imports = append(m.File.Imports, code.Import{Local: local, Module: module, Name: member, Exported: true, Span: n.Span()})
	}
	if n.Child("wildcard_import").Exists() {
		add("*", from, "")
	}
	for imported := range n.Fields("name") {
		name, alias := imported.Compact(), imported.Field("alias").Text()
		if alias != "" {
			name = imported.Field("name").Compact()
		}
		switch top, _, _ := strings.Cut(name, "."); {
		case from != "" && alias != "":
			add(alias, from, name)
		case from != "":
			add(name, from, name)
		case alias != "":
			add(alias, name, "")
		default:
			add(top, top, "")
		}
	}
}
