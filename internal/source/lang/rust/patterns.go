package rust

import (
	"strconv"
	"strings"

	"needlint/internal/source/flow"
	"needlint/internal/source/syntax"
	"needlint/internal/support/ident"
)

// matched is what a pattern does with a value.
type matched struct {
	// tests holds conditions of which one must hold; none when anything matches.
	tests []*flow.Node
	binds []*flow.Node
}

// condition joins the tests of a pattern.
func (s *source) condition(at syntax.Node, m matched) *flow.Node {
	switch len(m.tests) {
	case 0:
		return flow.Skip(s.Lowerer, at)
	case 1:
		return m.tests[0]
	}
	return s.Make(flow.Logic, at, "or", m.tests...)
}

// match takes a pattern apart. The subject is evaluated elsewhere, and is nil when unknown.
func (s *source) match(pattern syntax.Node, subject *flow.Node) (m matched) {
	value := flow.Skip(s.Lowerer, pattern)
	if subject != nil {
		value = s.echo(subject)
	}
	is := func(operator string, constant *flow.Node) []*flow.Node {
		return []*flow.Node{s.Infix(pattern, operator, value, constant)}
	}
	switch pattern.Kind() {
	case "", "_", "remaining_field_pattern", "mutable_specifier":
	case "identifier", "shorthand_field_identifier", "scoped_identifier", "generic_type":
		if pattern.First().Exists() || ident.Capitalised(pattern.Text()) {
			m.tests = is("==", s.name(pattern))
		} else if m.binds = []*flow.Node{s.Make(flow.Bind, pattern, identifier(pattern), value)}; subject == nil {
			m.binds[0].Kids = nil
		}
	case "mut_pattern", "ref_pattern", "reference_pattern":
		return s.match(pattern.Last(), subject)
	case "captured_pattern":
		m = s.match(pattern.Last(), subject)
		m.binds = append(m.binds, s.match(pattern.First(), subject).binds...)
	case "or_pattern":
		for choice := range pattern.Named() {
			one := s.match(choice, subject)
			m.tests, m.binds = append(m.tests, one.tests...), one.binds
		}
	case "range_pattern":
		m.tests = s.within(pattern, value)
	case "tuple_struct_pattern", "struct_pattern":
		return s.variant(pattern, subject, is)
	case "tuple_pattern":
		return s.parts(pattern, subject, nil)
	case "slice_pattern":
		return s.parts(pattern, nil, is("==", s.Make(flow.Operator, pattern, "["+strconv.Itoa(len(elements(pattern)))+"]")))
	default:
		m.tests = is("==", inspected(s.Lower(pattern)))
	}
	return m
}

// variant reads `Name(..)` and `Name { .. }`. Some, Ok and Err stand for what they hold.
func (s *source) variant(pattern syntax.Node, subject *flow.Node, is func(string, *flow.Node) []*flow.Node) matched {
	name := s.name(pattern.Field("type"))
	inner := elements(pattern)
	if pattern.Kind() == "struct_pattern" && !strings.Contains(name.Text, ".") {
		// A struct's own name tests nothing, and looks like an imported variant.
		name = s.Make(flow.Operator, pattern, "{}", name)
	}
	if len(inner) != 1 || name.Text != "Some" && name.Text != "Ok" && name.Text != "Err" {
		return s.parts(pattern, subject, is("==", name))
	}
	m := s.match(inner[0], subject)
	if name.Text == "Err" {
		for _, bind := range m.binds {
			bind.Kids = nil
		}
	}
	if len(m.tests) == 0 && name.Text == "Some" {
		m.tests = is("!=", s.Make(flow.Keyword, pattern, "null"))
	} else if len(m.tests) == 0 {
		m.tests = is("==", s.Make(flow.Operator, pattern, name.Text))
	}
	return m
}

// elements returns the patterns between the brackets of another.
func elements(pattern syntax.Node) (found []syntax.Node) {
	for child := range pattern.Children() {
		if child.FieldName() != "type" && (child.IsNamed() || child.Kind() == "_") {
			found = append(found, child)
		}
	}
	return found
}

// parts matches each element with its part of the subject, after the tests in all.
func (s *source) parts(pattern syntax.Node, subject *flow.Node, all []*flow.Node) (m matched) {
	inner := elements(pattern)
	if pattern.Kind() == "tuple_pattern" && len(inner) == 1 && !pattern.Child(",").Exists() {
		return s.match(inner[0], subject)
	}
	for i, element := range inner {
		field := strconv.Itoa(i)
		if element.Kind() == "field_pattern" {
			field, element = element.Field("name").Text(), element.Last()
		}
		if element.Kind() == "field_identifier" {
			continue
		}
		var part *flow.Node
		switch {
		case subject == nil:
		case subject.Op == flow.List && len(subject.Kids) == len(inner):
			part = subject.Kids[i]
		default:
			part = s.Make(flow.Member, element, field, s.echo(subject))
		}
		one := s.match(element, part)
		if m.binds = append(m.binds, one.binds...); len(one.tests) > 0 {
			all = append(all, s.condition(element, one))
		}
	}
	if m.tests = all; len(all) > 1 {
		m.tests = []*flow.Node{s.Make(flow.Logic, pattern, "and", all...)}
	}
	return m
}

// within reads a range as a test of each bound that it has.
func (s *source) within(pattern syntax.Node, value *flow.Node) []*flow.Node {
	var bounds []*flow.Node
	operator := ">="
	for part := range pattern.Children() {
		switch text := part.Text(); {
		case part.IsNamed():
			bounds = append(bounds, s.Infix(pattern, operator, value, s.Lower(part)))
		case text == "..":
			operator = "<"
		case strings.HasPrefix(text, ".."):
			operator = "<="
		}
	}
	if len(bounds) > 1 {
		return []*flow.Node{s.Make(flow.Logic, pattern, "and", bounds...)}
	}
	return bounds
}
