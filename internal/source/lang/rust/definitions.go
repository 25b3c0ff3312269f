package rust

import (
	"cmp"
	"slices"
	"strconv"
	"strings"

	"needlint/code"
	"needlint/internal/source/flow"
	"needlint/internal/source/lang"
	"needlint/internal/source/syntax"
	"needlint/internal/support/ident"
)

// define turns the items into definitions.
func (s *source) define() {
	view := s.survey()
	for _, call := range s.generated {
		s.defineNamed(call, view)
	}
	for _, i := range s.found {
		if i.Kind() == "impl_item" {
			continue
		}
		d := s.definition(i)
		if i.test && view.product[ident.Join(i.namespace, d.Name)] {
			continue
		}
		d.Private = view.isPrivate(i)
		s.in = i.enclosing
		switch i.Kind() {
		case "function_item", "function_signature_item":
			s.function(i.Node, &d)
		case "macro_definition":
			d.Private = i.test || !slices.Contains(d.Decorators, "macro_export")
			d.Body = s.macroRules(i.Node)
		case "const_item", "static_item":
			d.Kind, d.TypeName = code.Constant, s.typed(i.Field("type")).TypeName()
			if d.Declared = !i.Field("value").Exists(); !d.Declared {
				d.Body = s.Lower(i.Field("value"))
			}
		default:
			d.Kind, d.Bases = code.Type, slices.Concat(s.bases(i), view.traits[ident.Join(i.namespace, d.Name)])
			s.members(i, d)
		}
		s.Define(d)
		s.defineInner(i, d)
	}
	// What a type implements is a part of it, so the head of each impl joins its text.
	for _, i := range s.found {
		if _, isHere := view.private[ident.Join(i.namespace, i.owner)]; isHere && i.Kind() == "impl_item" && i.trait != "" && !i.test {
			head := code.Span{Start: i.Span().Start, End: max(i.Span().Start, i.Field("type").Span().End)}
			s.Define(lang.Definition{Name: i.owner, Namespace: i.namespace, Kind: code.Type, Private: true, Declared: true, NameSpan: head, Span: head})
		}
	}
}

// defineInner defines the functions that stand in the block of a function or a constant, so that a record can cite them.
func (s *source) defineInner(outer item, of lang.Definition) {
	if of.Name == "" || of.Body == nil {
		return
	}
	block := outer.Field("body")
	if of.Kind == code.Constant {
		block = outer.Field("value")
	}
	if block.Kind() != "block" || !strings.Contains(block.Text(), "fn ") {
		return
	}
	in := outer.enclosing
	in.owner = of.Name
	s.defineWithin(block, in)
}

// defineWithin defines the functions at any depth of some code, and the methods of its impls, but not what those hold in turn.
func (s *source) defineWithin(n syntax.Node, in enclosing) {
	for _, i := range withAttributes(n, in) {
		switch inner := i.enclosing; {
		case i.Kind() == "function_item":
			d := s.definition(i)
			d.Private, d.Inner = true, true
			s.function(i.Node, &d)
			s.Define(d)
		case i.Kind() == "impl_item":
			inner.owner = ident.Join(in.owner, ident.Last(pathOf(referent(i.Field("type")))))
			s.defineWithin(i.Field("body"), inner)
		case i.Kind() != "mod_item" && i.Kind() != "trait_item" && strings.Contains(i.Text(), "fn "):
			s.defineWithin(i.Node, inner)
		}
	}
}

func (s *source) definition(i item) lang.Definition {
	short := i.Field("name")
	d := lang.Definition{Name: ident.Join(i.owner, identifier(short)), Namespace: i.namespace, Test: i.test, NameSpan: short.Span(), Span: i.span()}
	if short.Text() == "_" {
		d.Name = ""
	}
	for _, attribute := range i.attributes {
		d.Decorators = append(d.Decorators, pathOf(attribute.First()))
		if attribute.First().Text() == "derive" {
			for derived := range strings.SplitSeq(strings.Trim(attribute.Field("arguments").Compact(), "()"), ",") {
				d.Decorators = append(d.Decorators, strings.ReplaceAll(derived, "::", "."))
			}
		}
	}
	return d
}

func (s *source) bases(i item) (bases []string) {
	if aliased := s.typed(i.Field("type")).TypeName(); aliased != "" {
		bases = append(bases, aliased)
	}
	for bound := range i.Field("bounds").Named() {
		if name := pathOf(bound); name != "" {
			bases = append(bases, name)
		}
	}
	return bases
}

// members defines the fields of a struct or the variants of an enum.
func (s *source) members(owner item, of lang.Definition) {
	if owner.Kind() == "trait_item" {
		return
	}
	in := owner.enclosing
	in.owner = of.Name
	s.in = in
	position := 0
	for _, member := range withAttributes(owner.Field("body"), in) {
		d := s.definition(member)
		d.Kind, d.Private = code.Field, of.Private || !member.isVisible()
		switch {
		case member.Kind() == "enum_variant":
			d.Kind, d.Private = code.Constant, of.Private
			if value := member.Field("value"); value.Exists() {
				d.Body = s.Lower(value)
			}
			for inside := range member.Field("body").Descendants() {
				if inside.Kind() == "attribute" {
					d.Decorators = append(d.Decorators, pathOf(inside.First()))
				}
			}
		case member.FieldName() == "type":
			d.Name, d.NameSpan, d.TypeName = ident.Join(of.Name, strconv.Itoa(position)), member.Span(), s.typed(member.Node).TypeName()
			position++
		case member.Kind() == "field_declaration":
			d.TypeName = cmp.Or(s.typed(member.Field("type")).TypeName(), "?")
		default:
			continue
		}
		s.Define(d)
	}
}

// function completes d with the signature and body of a function.
func (s *source) function(n syntax.Node, d *lang.Definition) {
	outer := s.generics
	s.generics = n
	defer func() { s.generics = outer }()
	var binds []*flow.Node
	for p := range n.Field("parameters").Named() {
		pattern := p.Field("pattern")
		switch {
		case p.Kind() == "self_parameter" || pattern.Kind() == "self":
			d.Receiver = "self"
		case p.Kind() == "parameter":
			param := s.typed(p.Field("type"))
			if param.Name = identifier(pattern); pattern.Kind() != "identifier" {
				param.Name = "_"
				binds = append(binds, s.match(pattern, nil).binds...)
			}
			d.Params = append(d.Params, param)
		}
	}
	d.Result = s.typed(n.Field("return_type"))
	if d.Declared = !n.Field("body").Exists(); d.Declared {
		return
	}
	d.Body = s.Lower(n.Field("body"))
	if d.Result.Type != "" && d.Result.Type != "()" {
		d.Body = s.returning(d.Body)
	}
	d.Body = s.Make(flow.Block, n.Field("body"), "", append(binds, d.Body)...)
}
