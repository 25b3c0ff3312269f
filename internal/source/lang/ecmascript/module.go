package ecmascript

import (
	"maps"
	"slices"
	"strings"

	"needlint/code"
	"needlint/internal/source/flow"
	"needlint/internal/source/lang"
	"needlint/internal/source/syntax"
	"needlint/internal/support/ident"
)

const (
	constructor = "constructor"
	// defaultExport also stands for the whole of `module.exports`, and names a
	// default export that has no name of its own.
	defaultExport = "default"
)

// module finds the definitions of one file.
type module struct {
	*lang.Builder
	// found waits for the end of the file, since an export may follow its definition.
	found   []found
	exports []code.Import
	// exported holds the top-level names that other files can reach.
	exported map[string]bool
	// isModule is set by any import or export. A plain script shares all its names.
	isModule bool
	// prototypes holds the functions that are used as classes.
	prototypes map[string]bool
	// symbols holds the constants that are a Symbol() of this file's own.
	symbols map[string]bool
	// lowered holds the functions that are symbols by where they start, so that
	// the code around one does not lower it again.
	lowered map[int]*flow.Node
	// function is the named function whose body is being lowered, and rejecters
	// the names that reject a promise there.
	function  string
	rejecters []string
}

type found struct {
	lang.Definition
	in enclosing
}

// enclosing is what surrounds a definition; zero at the top level.
type enclosing struct {
	namespace string
	// owner is the class, object or function, and root the top-level name that
	// must be exported for the definition to be public.
	owner, root string
	// exported is set under `export`, and ambient under `declare`.
	exported, ambient bool
	// wrapped is set inside a function that only keeps a script's names to itself.
	wrapped bool
	hidden  bool
}

// inside returns what surrounds the members of the definition name.
func (e enclosing) inside(name string) enclosing {
	if e.root == "" {
		e.root, _, _ = strings.Cut(name, ".")
	}
	e.owner = ident.Join(e.owner, name)
	return e
}

func newModule(b *lang.Builder) *module {
	m := &module{Builder: b, exported: map[string]bool{}, prototypes: map[string]bool{}, symbols: map[string]bool{}}
	m.lowered = map[int]*flow.Node{}
	m.State, m.ImplicitFields = m, true
	for rest, found := b.File.Text, true; found; {
		var before string
		if before, rest, found = strings.Cut(rest, ".prototype"); found {
			m.prototypes[before[strings.LastIndexAny(before, " \t\n(,;={")+1:]] = true
		}
	}
	return m
}

func moduleOf(l *flow.Lowerer) *module { return l.State.(*module) }

// define notes a definition whose Name is not yet qualified.
func (m *module) define(d lang.Definition, in enclosing) {
	if d.Name == "" {
		return
	}
	in = in.inside(d.Name)
	d.Name, d.Namespace = in.owner, in.namespace
	if in.exported && in.namespace == "" {
		m.exported[in.root] = true
	}
	m.found = append(m.found, found{d, in})
}

func (m *module) finish() {
	reached := m.reached()
	constants := map[[2]string]bool{}
	for _, f := range m.found {
		if f.Kind == code.Constant {
			constants[[2]string{f.Namespace, f.Name}] = true
		}
	}
	for _, f := range m.found {
		// A type and a constant of one name describe one thing.
		if f.Kind == code.Type && constants[[2]string{f.Namespace, f.Name}] {
			f.Kind, f.Declared = code.Constant, true
		}
		shared := !m.isModule && !f.in.wrapped && !strings.HasPrefix(f.in.root, "_")
		public := shared || m.exported[f.in.root] || reached[f.in.root] && f.Kind != code.Constant
		if key, computed := strings.CutPrefix(ident.Last(f.Name), "["); computed {
			// No other file can name a member whose key it cannot get.
			key = strings.TrimSuffix(key, "]")
			public = public && (!m.symbols[key] || reached[key])
		}
		f.Private = f.Private || f.in.hidden || !public
		m.Define(f.Definition)
	}
	file := m.Finish()
	file.Imports = append(file.Imports, m.exports...)
	m.addAliases(file)
}

func (m *module) addAliases(file *code.File) {
	for _, entry := range m.exports {
		if entry.Module == "" && entry.Local != entry.Name {
			if s := file.Symbol(entry.Name); s != nil {
				s.Aliases = append(s.Aliases, entry.Local)
			}
		}
	}
	for _, s := range file.Symbols {
		if owner := s.Owner(); owner != "" && m.prototypes[owner] {
			s.Aliases = append(s.Aliases, owner+".prototype."+s.Short())
		}
	}
}

// reached returns the names that an export is an alias or an instance of, or holds.
func (m *module) reached() map[string]bool {
	leadsTo := map[string][]string{}
	for _, f := range m.found {
		if value := f.Body; f.Kind == code.Constant && value != nil && !f.in.hidden {
			if value.Op == flow.New {
				value = value.Kids[0]
			}
			if value.Op == flow.Name {
				leadsTo[f.in.root] = append(leadsTo[f.in.root], value.Text)
			}
		}
	}
	reached := map[string]bool{}
	for queue := slices.Collect(maps.Keys(m.exported)); len(queue) > 0; queue = queue[1:] {
		if name := queue[0]; !reached[name] {
			reached[name], queue = true, append(queue, leadsTo[name]...)
		}
	}
	return reached
}

// statements reads the top level of a file or namespace, conditional parts included.
func (m *module) statements(block syntax.Node, in enclosing) {
	for n := range block.Named() {
		member := in
		// A namespace shows only what it exports.
		member.hidden = in.hidden || in.namespace != "" && !in.ambient && n.Kind() != "export_statement"
		m.statement(n, n, member)
	}
}

// statement reads n, which is all or the declaring part of the statement whole.
func (m *module) statement(n, whole syntax.Node, in enclosing) {
	switch n.Kind() {
	case "import_statement":
		m.importStatement(n)
	case "export_statement":
		m.exportStatement(n, in)
	case "ambient_declaration":
		in.ambient = true
		m.statement(n.First(), whole, in)
	case "function_declaration", "generator_function_declaration", "function_signature", "class_declaration", "abstract_class_declaration":
		m.value(named(n.Field("name"), whole), n, in)
	case "lexical_declaration", "variable_declaration":
		m.variables(n, whole, in)
	case "enum_declaration":
		m.enum(n, whole, in)
	case "interface_declaration", "type_alias_declaration":
		m.typeDeclaration(n, whole, in)
	case "internal_module", "module":
		m.namespace(n, whole, in)
	case "import_alias":
		d := named(n.First(), whole)
		d.Kind, d.Body = code.Constant, m.Make(flow.Name, n, n.Last().Compact())
		m.define(d, in)
	case "expression_statement":
		m.expression(unwrap(n.First()), whole, in)
	case "if_statement", "else_clause", "try_statement", "catch_clause", "finally_clause", "statement_block", "ERROR":
		m.conditional(n, in)
	default:
		m.Top(m.Lower(n))
	}
}

// conditional finds the definitions and exports in a compound statement.
func (m *module) conditional(n syntax.Node, in enclosing) {
	if n.Kind() == "ERROR" || n.Parent().Kind() == "ambient_declaration" || definesSomething(n) {
		m.statements(n, in)
		return
	}
	m.Top(m.Lower(n))
}

func definesSomething(n syntax.Node) bool {
	for child := range n.Named() {
		switch child.Kind() {
		case "function_declaration", "class_declaration", "export_statement":
			return true
		case "expression_statement":
			if targets, value := assignments(unwrap(child.First())); len(targets) > 0 && (isFunction(value) || isExport(nameOf(targets[0]))) {
				return true
			}
		case "if_statement", "else_clause", "try_statement", "catch_clause", "finally_clause", "statement_block":
			if definesSomething(child) {
				return true
			}
		}
	}
	return false
}

func (m *module) namespace(n, whole syntax.Node, in enclosing) {
	d := named(n.Field("name"), whole)
	d.Kind = code.Type
	if n.Field("name").Kind() == "nested_identifier" {
		d.Name = n.Field("name").Compact()
	}
	inner := in.inside(d.Name)
	if dot := strings.LastIndexByte(d.Name, '.'); dot >= 0 {
		if in.exported && in.namespace == "" {
			m.exported[inner.root] = true
		}
		in.namespace, in.root, d.Name = ident.Join(in.namespace, d.Name[:dot]), inner.root, d.Name[dot+1:]
	}
	m.define(d, in)
	inner.namespace, inner.owner, inner.exported = ident.Join(in.namespace, d.Name), "", false
	m.statements(n.Field("body"), inner)
}

// named starts the definition that name introduces.
func named(name, whole syntax.Node) lang.Definition {
	return lang.Definition{Name: keyName(name), NameSpan: name.Span(), Span: whole.Span()}
}

// keyName returns a name or a property key in a form that holds no dot:
// `[Symbol.iterator]` is "[iterator]".
func keyName(key syntax.Node) string {
	switch key.Kind() {
	case "string":
		return strings.ReplaceAll(flow.Unquote(key.Text()), ".", "_")
	case "computed_property_name":
		if inner := key.First(); inner.Kind() == "string" {
			return keyName(inner)
		} else if name := nameOf(inner); name != "" {
			return "[" + ident.Last(name) + "]"
		}
		return ""
	}
	return key.Text()
}

// nameOf returns a name or a chain of members on one, else "".
func nameOf(n syntax.Node) string {
	switch n = unwrap(n); n.Kind() {
	case "identifier", "this", "shorthand_property_identifier":
		return n.Text()
	case "member_expression", "subscript_expression":
		key := n.Field("property").Text()
		if index := n.Field("index"); index.Kind() == "string" {
			key = keyName(index)
		}
		if object := nameOf(n.Field("object")); object != "" && key != "" {
			return object + "." + key
		}
	}
	return ""
}

// unwrap removes what leaves an expression's value as it is.
func unwrap(n syntax.Node) syntax.Node {
	for {
		switch n.Kind() {
		case "parenthesized_expression", "as_expression", "satisfies_expression", "non_null_expression", "await_expression", "instantiation_expression":
			n = n.First()
		case "type_assertion":
			n = n.Last()
		case "call_expression":
			if n.Field("function").Text() != "Object.freeze" {
				return n
			}
			n = n.Field("arguments").First()
		default:
			return n
		}
	}
}
