package ecmascript

import (
	"slices"
	"strings"

	"needlint/code"
	"needlint/internal/source/flow"
	"needlint/internal/source/lang"
	"needlint/internal/source/syntax"
	"needlint/internal/support/ident"
)

// An Import that is Exported is an entry in the file's list of exports, and
// binds no name in the file. When its Module is "", Name is a name of the file.
// These entries follow the true imports.

func (m *module) addImport(at syntax.Node, local, source, name string) {
	m.isModule = true
	m.File.Imports = append(m.File.Imports, code.Import{Local: local, Module: source, Name: name, Span: at.Span()})
}

func (m *module) addExport(at syntax.Node, as, source, name string) {
	m.exports = append(m.exports, code.Import{Local: as, Module: source, Name: name, Exported: true, Span: at.Span()})
	if source == "" {
		head, _, _ := strings.Cut(name, ".")
		m.exported[head] = true
	}
}

func (m *module) importStatement(n syntax.Node) {
	if clause := n.Child("import_require_clause"); clause.Exists() {
		m.addImport(n, clause.First().Text(), flow.Unquote(clause.Field("source").Text()), "")
		return
	}
	source := flow.Unquote(n.Field("source").Text())
	if !n.Child("import_clause").Exists() {
		m.addImport(n, "", source, "")
	}
	m.isModule = true
	for part := range n.Child("import_clause").Named() {
		switch part.Kind() {
		case "identifier":
			m.addImport(n, part.Text(), source, defaultExport)
		case "namespace_import":
			m.addImport(n, part.First().Text(), source, "")
		default:
			for specifier := range part.Named() {
				m.addImport(n, keyName(specifier.Last()), source, keyName(specifier.Field("name")))
			}
		}
	}
}

func (m *module) exportStatement(n syntax.Node, in enclosing) {
	m.isModule = m.isModule || in.namespace == ""
	in.exported = true
	source := flow.Unquote(n.Field("source").Text())
	switch declaration := n.Field("declaration"); {
	case declaration.Exists():
		m.statement(declaration, n, in)
		if n.Child("default").Exists() {
			m.addExport(n, defaultExport, "", declaration.Field("name").Text())
		}
	case n.Child("default").Exists() || n.Child("=").Exists():
		m.exportWhole(unwrap(n.Last()), n, n.Child("=").Exists())
	case n.Child("namespace_export").Exists():
		m.addExport(n, keyName(n.Child("namespace_export").Last()), source, "")
	case n.Child("*").Exists():
		m.addExport(n, "*", source, "")
	default:
		for specifier := range n.Child("export_clause").Named() {
			m.addExport(n, keyName(specifier.Last()), source, keyName(specifier.Field("name")))
		}
	}
}

// exportWhole reads a default export or `module.exports`. The properties of the
// latter are exports in their own right.
func (m *module) exportWhole(value, whole syntax.Node, commonJS bool) {
	if value.Kind() == "object" && commonJS {
		m.exportProperties(value)
		return
	}
	d := lang.Definition{Name: defaultExport, NameSpan: whole.Child("default").Span(), Span: whole.Span()}
	if d.NameSpan == (code.Span{}) {
		d.NameSpan = code.Span{Start: d.Span.Start, End: d.Span.Start + max(1, strings.IndexAny(whole.Text(), " =\n"))}
	}
	inner, _ := wrappedFunction(value)
	if !inner.Exists() {
		inner = value
	}
	if name := inner.Field("name"); name.Exists() {
		d = named(name, whole)
	}
	// In `connect(select)(Panel)` and the like, the export is Panel in a wrapper.
	for inner.Kind() == "call_expression" && inner.Field("arguments").First().Exists() {
		inner = unwrap(inner.Field("arguments").First())
	}
	if value.Kind() == "call_expression" && inner.Kind() == "identifier" {
		m.addExport(whole, defaultExport, "", inner.Text())
		m.Top(m.Lower(value))
		return
	}
	m.exportValue(defaultExport, d, value)
}

func (m *module) exportProperties(object syntax.Node) {
	for property := range object.Named() {
		if key, value := keyAndValue(property); key.Exists() {
			m.exportValue(keyName(key), named(key, property), value)
		} else if source, name, ok := required(property.First()); ok && name == "" {
			m.addExport(property, "*", source, "")
		} else {
			m.exported[nameOf(property.First())] = true
			m.Top(m.Lower(property))
		}
	}
}

// exportValue exports value under the name as, and defines d unless value has a name already.
func (m *module) exportValue(as string, d lang.Definition, value syntax.Node) {
	if source, name, ok := required(value); ok {
		m.addExport(value, as, source, name)
	} else if name := nameOf(value); name != "" {
		m.addExport(value, as, "", name)
	} else if value.Kind() != "undefined" && value.Text() != "void 0" {
		m.addExport(value, as, "", d.Name)
		m.value(d, value, enclosing{})
	}
}

// required returns the module and the member that `require("m").member` or `import("m")` means.
func required(n syntax.Node) (source, name string, ok bool) {
	for n = unwrap(n); n.Kind() == "member_expression"; n = unwrap(n.Field("object")) {
		name = ident.Join(n.Field("property").Text(), name)
	}
	if n.Kind() != "call_expression" {
		return "", "", false
	}
	callee, argument := n.Field("function").Text(), n.Field("arguments").First()
	if callee != "require" && callee != "import" || argument.Kind() != "string" || name != "" && callee == "import" && n.Parent().Kind() != "await_expression" {
		return "", "", false
	}
	return flow.Unquote(argument.Text()), name, true
}

// requires notes a declarator that imports, and reports whether it is one.
func (m *module) requires(target, value syntax.Node) bool {
	source, name, ok := required(value)
	if ok {
		eachBinding(target, name, func(local syntax.Node, member string) { m.addImport(target.Parent(), local.Text(), source, member) })
	}
	return ok
}

// eachBinding visits the names in a pattern, each with the member of from that it takes.
func eachBinding(pattern syntax.Node, from string, visit func(local syntax.Node, member string)) {
	switch pattern.Kind() {
	case "identifier":
		visit(pattern, from)
	case "shorthand_property_identifier_pattern":
		visit(pattern, ident.Join(from, pattern.Text()))
	case "pair_pattern":
		eachBinding(pattern.Field("value"), ident.Join(from, keyName(pattern.Field("key"))), visit)
	case "assignment_pattern", "object_assignment_pattern":
		eachBinding(pattern.Field("left"), from, visit)
	case "array_pattern", "object_pattern", "rest_pattern":
		if pattern.Kind() == "array_pattern" {
			from = "?"
		}
		for part := range pattern.Named() {
			eachBinding(part, from, visit)
		}
	}
}

// assignments takes `a = b = value` apart.
func assignments(n syntax.Node) (targets []syntax.Node, value syntax.Node) {
	for value = unwrap(n); value.Kind() == "assignment_expression"; value = unwrap(value.Field("right")) {
		targets = append(targets, value.Field("left"))
	}
	return targets, value
}

var globalObjects = []string{"window", "globalThis", "global", "self"}

// exportName returns what follows `module.exports` or `exports` in a target.
func exportName(target string) (name string, ok bool) {
	rest, ok := strings.CutPrefix(strings.TrimPrefix(target, "module."), "exports")
	return strings.TrimPrefix(rest, "."), ok && (rest == "" || rest[0] == '.')
}

func isExport(target string) bool {
	_, ok := exportName(target)
	head, _, isMember := strings.Cut(target, ".")
	return ok || isMember && slices.Contains(globalObjects, head)
}

// expression reads a top-level expression, which may export or define something.
func (m *module) expression(n, whole syntax.Node, in enclosing) {
	switch n.Kind() {
	case "internal_module":
		m.namespace(n, whole, in)
	case "unary_expression":
		m.expression(unwrap(n.Last()), whole, in)
	case "assignment_expression":
		if !m.assignment(n, whole, in) {
			m.Top(m.Lower(n))
		}
	case "call_expression":
		if !m.wrapper(n, in) && !m.extension(n, in) {
			m.Top(m.Lower(n))
		}
	default:
		m.Top(m.Lower(n))
	}
}

// assignment reports whether n defines or exports something.
func (m *module) assignment(n, whole syntax.Node, in enclosing) bool {
	targets, value := assignments(n)
	first := ""
	for _, target := range targets {
		path := nameOf(target)
		d := named(target.Field("property"), whole)
		if d.Name = path; d.NameSpan == (code.Span{}) {
			d.NameSpan = target.Span()
		}
		name, exports := exportName(path)
		m.isModule = m.isModule || exports && !in.wrapped
		if !exports && isExport(path) {
			_, name, _ = strings.Cut(path, ".")
			exports = !strings.Contains(name, ".") && (isFunction(value) || value.Kind() == "identifier" || value.Kind() == "object" || value.Kind() == "class")
		}
		switch owner, isPrototype := strings.CutSuffix(path, ".prototype"); {
		case exports && name == "" && path != "exports":
			m.exportWhole(value, whole, true)
		case exports && name == "":
			continue
		case exports && first != "":
			m.addExport(n, name, "", first)
		case exports && !strings.Contains(name, "."):
			d.Name = name
			m.exportValue(name, d, value)
		case isPrototype && value.Kind() == "object":
			m.properties(value, in.inside(owner))
		case isPrototype && value.Kind() == "new_expression":
			m.inherit(owner, value.Field("constructor"), whole, in)
		case isPrototype && nameOf(value.Field("function")) == "Object.create":
			m.inherit(owner, value.Field("arguments").First(), whole, in)
		case path != "" && isFunction(value) && !strings.HasPrefix(path, "this.") && (exports || !isExport(path)):
			if exports {
				d.Name = name
			}
			d.Name = strings.Replace(d.Name, ".prototype.", ".", 1)
			d.Private = strings.Contains(d.Name, "._")
			m.value(d, value, in)
		default:
			continue
		}
		if first == "" {
			first = d.Name
		}
	}
	if first != "" && len(targets) > 1 && targets[len(targets)-1].Kind() == "identifier" && isExport(nameOf(targets[0])) {
		m.exported[targets[len(targets)-1].Text()] = true
	}
	return first != ""
}

func (m *module) inherit(class string, base, whole syntax.Node, in enclosing) {
	m.define(lang.Definition{
		Name: class, Kind: code.Type, Declared: true, NameSpan: whole.Span(), Span: whole.Span(),
		Bases: []string{strings.TrimSuffix(nameOf(base), ".prototype")},
	}, in)
}

// extension reads the calls that add to a class or to the exports.
func (m *module) extension(call syntax.Node, in enclosing) bool {
	target, source := nameOf(call.Field("arguments").First()), unwrap(call.Field("arguments").Last())
	class, isPrototype := strings.CutSuffix(target, ".prototype")
	name, exports := exportName(target)
	switch callee := nameOf(call.Field("function")); {
	case ident.Last(callee) == "inherits" || callee == "Object.setPrototypeOf" && isPrototype:
		m.inherit(class, source, call, in)
	case callee != "Object.assign" || source.Kind() != "object":
		return false
	case isPrototype:
		m.properties(source, in.inside(class))
	case exports && name == "":
		m.isModule = true
		m.exportProperties(source)
	default:
		return false
	}
	return true
}

// wrapper reads a function that is called at once, or that a UMD or AMD header
// calls, as the top level that it stands in for. What it returns is exported.
func (m *module) wrapper(call syntax.Node, in enclosing) bool {
	callee := unwrap(call.Field("function"))
	if method := callee.Field("property").Text(); method == "call" || method == "apply" {
		callee = unwrap(callee.Field("object"))
	}
	if !isFunction(callee) && callee.Text() != "define" {
		return false
	}
	if factory := unwrap(call.Field("arguments").Last()); isFunction(factory) {
		callee = factory
	}
	if callee.Field("body").Kind() != "statement_block" || callee.Child("async").Exists() {
		return false
	}
	in.wrapped = true
	for n := range callee.Field("body").Named() {
		if n.Kind() == "return_statement" && n.First().Exists() {
			m.exportWhole(unwrap(n.First()), n, true)
		} else {
			m.statement(n, n, in)
		}
	}
	return true
}
