package ecmascript

import (
	"strconv"
	"strings"

	"needlint/code"
	"needlint/internal/source/flow"
	"needlint/internal/source/lang"
	"needlint/internal/source/syntax"
)

func (m *module) decorate(d *lang.Definition, decorator syntax.Node) {
	lowered := m.Lower(decorator.First())
	d.Preamble = append(d.Preamble, lowered)
	d.Span.Start = min(d.Span.Start, decorator.Span().Start)
	for lowered.Op == flow.Call {
		lowered = lowered.Kids[0]
	}
	d.Decorators = append(d.Decorators, lowered.Path())
}

func (m *module) class(d lang.Definition, n syntax.Node, in enclosing) {
	d.Kind = code.Type
	for _, holder := range []syntax.Node{n.Parent(), n} {
		for decorator := range holder.Fields("decorator") {
			m.decorate(&d, decorator)
		}
	}
	for clause := range n.Child("class_heritage").Named() {
		if clause.Kind() == "implements_clause" {
			for base := range clause.Named() {
				d.Bases = append(d.Bases, typed("", base, "").TypeName())
			}
			continue
		}
		if clause.Kind() == "extends_clause" {
			clause = clause.Field("value")
		}
		base := m.Lower(clause)
		d.Preamble = append(d.Preamble, base)
		// A mixin call extends its last argument.
		for base.Op == flow.Call {
			base = base.Kids[len(base.Kids)-1]
		}
		d.Bases = append(d.Bases, base.Path())
	}
	members := in.inside(d.Name)
	members.hidden = in.hidden || d.Private
	var decorators []syntax.Node
	for member := range n.Field("body").Named() {
		switch member.Kind() {
		case "decorator":
			decorators = append(decorators, member)
		case "class_static_block":
			d.Preamble = append(d.Preamble, m.Lower(member))
		case "ERROR":
			for recovered := range member.Named() {
				m.member(recovered, nil, members)
			}
		default:
			m.member(member, decorators, members)
			decorators = nil
		}
	}
	m.define(d, in)
}

// isPrivateMember counts a leading underscore, which is all that older
// JavaScript has. A protected override is the way in for its base class.
func isPrivateMember(name string, n syntax.Node) bool {
	switch n.Child("accessibility_modifier").Text() {
	case "public":
		return false
	case "private":
		return true
	case "protected":
		return !n.Child("override_modifier").Exists()
	}
	return hasPrivateName(name)
}

func hasPrivateName(name string) bool {
	return strings.HasPrefix(name, "#") || strings.HasPrefix(name, "_")
}

func (m *module) member(n syntax.Node, decorators []syntax.Node, in enclosing) {
	key := n.Field("name")
	if n.Kind() == "field_definition" {
		key = n.Field("property")
	}
	d := named(key, n)
	if d.Name == "" {
		return
	}
	d.Private = isPrivateMember(d.Name, n)
	for decorator := range n.Fields("decorator") {
		decorators = append(decorators, decorator)
	}
	for _, decorator := range decorators {
		m.decorate(&d, decorator)
	}
	if isFunction(n) {
		m.defineFunction(d, n, in)
		m.parameterProperties(n, in)
		return
	}
	d.Kind, d.Receiver, d.TypeName = code.Field, "this", typed("", n.Field("type"), in.owner).TypeName()
	if n.Child("static").Exists() && (n.Child("readonly").Exists() || d.Name == strings.ToUpper(d.Name)) {
		d.Kind = code.Constant
	}
	m.value(d, unwrap(n.Field("value")), in)
}

// parameterProperties defines the fields of `constructor(private client: Client)`.
func (m *module) parameterProperties(function syntax.Node, in enclosing) {
	for p := range function.Field("parameters").Named() {
		if p.Child("accessibility_modifier").Exists() || p.Child("readonly").Exists() {
			d := named(p.Field("pattern"), p)
			d.Kind, d.Private, d.TypeName = code.Field, isPrivateMember(d.Name, p), typed("", p.Field("type"), in.owner).TypeName()
			if value := p.Field("value"); value.Exists() {
				d.Body = m.Lower(value)
			}
			m.define(d, in)
		}
	}
}

func (m *module) enum(n, whole syntax.Node, in enclosing) {
	d := named(n.Field("name"), whole)
	d.Kind = code.Type
	m.define(d, in)
	next, counting := 0, true
	for entry := range n.Field("body").Named() {
		member := named(entry, entry)
		if entry.Kind() == "enum_assignment" {
			member = named(entry.Field("name"), entry)
			member.Body = m.Lower(entry.Field("value"))
			value, err := strconv.Atoi(member.Body.Text)
			next, counting = value, err == nil && member.Body.Op == flow.Number
		} else if counting {
			member.Body = m.Make(flow.Number, entry, strconv.Itoa(next))
		}
		member.Kind = code.Constant
		m.define(member, in.inside(d.Name))
		next++
	}
}

// typeDeclaration defines an interface or a type alias, with its members.
func (m *module) typeDeclaration(n, whole syntax.Node, in enclosing) {
	d := named(n.Field("name"), whole)
	d.Kind = code.Type
	for base := range n.Child("extends_type_clause").Named() {
		d.Bases = append(d.Bases, typed("", base, "").TypeName())
	}
	var add func(part syntax.Node)
	add = func(part syntax.Node) {
		switch part.Kind() {
		case "intersection_type":
			add(part.First())
			add(part.Last())
		case "interface_body", "object_type":
			for member := range part.Named() {
				if member.Kind() != "index_signature" {
					m.member(member, nil, in.inside(d.Name))
				}
			}
		case "type_identifier", "nested_type_identifier", "generic_type":
			d.Bases = append(d.Bases, typed("", part, "").TypeName())
		}
	}
	add(n.Last())
	m.define(d, in)
}
