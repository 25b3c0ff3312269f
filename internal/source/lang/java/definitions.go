package java

import (
	"path"
	"slices"
	"strings"

	"needlint/code"
	"needlint/internal/source/flow"
	"needlint/internal/source/lang"
	"needlint/internal/source/syntax"
	"needlint/internal/support/ident"
)

// unit finds the definitions of one file.
type unit struct{ *lang.Builder }

// enclosing is the type around a definition; zero at the top level.
type enclosing struct {
	name    string
	private bool
	// open is set in an interface, whose members are public unless they say otherwise.
	open bool
	// declaration is the type's own syntax.
	declaration syntax.Node
}

// members reads a file or the body of a type, and returns its initialiser blocks.
func (u *unit) members(body syntax.Node, in enclosing) (initialisers []*flow.Node) {
	var methods []lang.Definition
	for n := range body.Named() {
		switch n.Kind() {
		case "package_declaration":
			u.File.Package = n.Last().Compact()
		case "import_declaration":
			u.importDeclaration(n)
		case "class_declaration", "interface_declaration", "enum_declaration", "record_declaration", "annotation_type_declaration":
			u.typeDeclaration(n, in)
		case "method_declaration", "constructor_declaration", "compact_constructor_declaration", "annotation_type_element_declaration":
			methods = append(methods, u.method(n, in))
		case "field_declaration", "constant_declaration", "local_variable_declaration":
			u.fields(n, in)
		case "enum_constant":
			u.enumConstant(n, in)
		case "enum_body_declarations", "ERROR":
			initialisers = append(initialisers, u.members(n, in)...)
		case "module_declaration":
		default:
			initialisers = append(initialisers, u.Lower(n))
		}
	}
	public := map[string]bool{}
	for _, d := range methods {
		public[d.Name] = public[d.Name] || !d.Private
	}
	for _, d := range methods {
		// A private overload is a helper, and what it converts is not the method's contract.
		if d.Private && public[d.Name] {
			d.Result.Core = nil
		}
		u.Define(d)
	}
	if in.name == "" {
		u.Top(u.Make(flow.Block, body, "", initialisers...))
		return nil
	}
	return initialisers
}

// importDeclaration gives each import the package or type that it takes a name from as its Module.
func (u *unit) importDeclaration(n syntax.Node) {
	imported := code.Import{Local: "*", Module: n.First().Compact(), Span: n.Span()}
	if !n.Child("asterisk").Exists() {
		imported.Module, imported.Name = n.First().Field("scope").Compact(), n.First().Field("name").Text()
		imported.Local = imported.Name
	}
	u.File.Imports = append(u.File.Imports, imported)
}

// start begins the definition that the declaration n makes of short.
func (u *unit) start(n, short syntax.Node, in enclosing) lang.Definition {
	d := lang.Definition{Name: ident.Join(in.name, short.Text()), Namespace: u.File.Package, NameSpan: short.Span(), Span: n.Span(), Receiver: "this"}
	modifiers := n.Child("modifiers")
	for annotation := range modifiers.Named() {
		d.Decorators = append(d.Decorators, annotation.Field("name").Compact())
		d.Preamble = append(d.Preamble, u.Lower(annotation))
	}
	public := modifiers.Child("public").Exists() || in.open && !modifiers.Child("private").Exists()
	switch {
	case modifiers.Child("protected").Exists():
		// An override is the way in for the base class; any other is a helper.
		public = slices.Contains(d.Decorators, "Override")
	case in.name == "":
		// Whatever its modifiers, the type that names the file is what the file offers.
		public = public || short.Text()+".java" == path.Base(u.File.Path) || short.Text() == "main"
	}
	d.Private = in.private || !public
	return d
}

func (u *unit) typeDeclaration(n syntax.Node, in enclosing) {
	d := u.start(n, n.Field("name"), in)
	d.Kind = code.Type
	if base := n.Field("superclass"); base.Exists() {
		d.Bases = append(d.Bases, typeName(base.First()))
	}
	for _, clause := range []syntax.Node{n.Field("interfaces"), n.Child("extends_interfaces")} {
		for base := range clause.First().Named() {
			d.Bases = append(d.Bases, typeName(base))
		}
	}
	inner := enclosing{name: d.Name, private: d.Private, declaration: n}
	inner.open = n.Kind() == "interface_declaration" || n.Kind() == "annotation_type_declaration"
	for component := range n.Field("parameters").Named() {
		field := u.start(component, parameterName(component), inner)
		field.Kind, field.Private, field.TypeName = code.Field, d.Private, parameter(component).TypeName()
		u.Define(field)
	}
	d.Preamble = append(d.Preamble, u.members(n.Field("body"), inner)...)
	u.Define(d)
}

func (u *unit) method(n syntax.Node, in enclosing) lang.Definition {
	d := u.start(n, n.Field("name"), in)
	list := n.Field("parameters")
	if n.Kind() == "compact_constructor_declaration" {
		list = in.declaration.Field("parameters")
	}
	for p := range list.Named() {
		if p.Kind() == "receiver_parameter" {
			continue
		}
		d.Params = append(d.Params, parameter(p))
		for annotation := range p.Child("modifiers").Named() {
			d.Preamble = append(d.Preamble, u.Lower(annotation))
		}
	}
	d.Result = typed("", n.Field("type"), n.Field("dimensions").Compact())
	if body := n.Field("body"); body.Exists() {
		d.Body = u.Lower(body)
		return d
	}
	d.Declared = true
	for thrown := range n.Child("throws").Named() {
		d.Throws = append(d.Throws, typeName(thrown))
	}
	return d
}

func (u *unit) fields(n syntax.Node, in enclosing) {
	modifiers := n.Child("modifiers")
	for declarator := range n.Fields("declarator") {
		d := u.start(n, declarator.Field("name"), in)
		d.Kind, d.TypeName = code.Field, typed("", n.Field("type"), "").TypeName()
		if in.open || modifiers.Child("static").Exists() && modifiers.Child("final").Exists() {
			d.Kind = code.Constant
		}
		value := declarator.Field("value")
		if value.Exists() {
			d.Body = u.Lower(value)
		} else if streams.Has(d.TypeName) {
			value = constructedIn(in.declaration, declarator.Field("name").Text())
		}
		if source := streamSource(value); source != "" && streams.Has(d.TypeName) {
			d.TypeName = source
		}
		u.Define(d)
	}
}

// constructedIn returns what a type's constructors first assign to a field.
func constructedIn(declaration syntax.Node, field string) syntax.Node {
	for member := range declaration.Field("body").Named() {
		if member.Kind() != "constructor_declaration" {
			continue
		}
		for n := range member.Descendants() {
			if n.Kind() == "assignment_expression" && strings.TrimPrefix(n.Field("left").Text(), "this.") == field {
				return n.Field("right")
			}
		}
	}
	return syntax.Node{}
}

// enumConstant also defines the methods that the constant has to itself, as
// definitions of the enum's method of that name.
func (u *unit) enumConstant(n syntax.Node, in enclosing) {
	d := u.start(n, n.Field("name"), in)
	d.Kind, d.Private, d.TypeName = code.Constant, in.private, in.name
	d.Body = u.Collect(flow.List, n.Field("arguments"))
	d.Preamble = append(d.Preamble, u.members(n.Field("body"), in)...)
	u.Define(d)
}
