package cpp

import (
	"slices"
	"strings"
	"time"

	"needlint/code"
	"needlint/internal/source/lang"
	"needlint/internal/source/syntax"
	"needlint/internal/support/ident"
)

// Limits on what the outline of one file follows.
const (
	deepestNesting     = 64
	mostExpandedTokens = 200_000
)

// form is what sets an entity apart from the others of its kind.
type form int

const (
	ordinary form = iota
	alias
	macroDefinition
	// plainEnumerator is a member that is visible outside its enum too.
	plainEnumerator
	// generatedEnum has members that a macro writes.
	generatedEnum
	// bodiless is a function that is `= default` or `= 0`, and deleted one that is `= delete`.
	bodiless
	deleted
	// oldStyle is a function that declares its parameters after the parentheses.
	oldStyle
)

// entity is a definition or declaration whose code is still tokens.
type entity struct {
	lang.Definition
	form form
	// code is a body with its braces, a macro's replacement or an initialiser.
	code tokens
	// initialisers is a constructor's list.
	initialisers tokens
	// signature is nil but for a function that is written as one.
	signature *signature
	// outOfLine is set when the name is written with its class or namespace.
	outOfLine bool
	// internal is set when no other file can declare the entity.
	internal, mutable bool
	// rival is set for a further reading of a definition, with other branches of its conditionals.
	rival bool
	// maker is the macro whose expansion gave the entity.
	maker *macro
	// qualified is the name with its namespace.
	qualified string
}

// using is a using directive, whose name is "", a using declaration or a namespace alias.
type using struct {
	Scope, Name, Target string
}

// outline is what a file declares.
type outline struct {
	*source
	header     bool
	entities   []*entity
	usings     []using
	namespaces map[string]bool
	// implied holds the namespaces that may be part of a symbol's full name though
	// the file does not write them before it.
	implied []string

	types    map[string]*entity
	byMacro  map[string]*macro
	maker    *macro
	expanded int
	deadline time.Time
}

// scope is the namespace or class whose declarations are being read.
type scope struct {
	namespace, class string
	// hidden is set inside an unnamed namespace or a private class, and closed in
	// a private or protected section.
	hidden, closed bool
	protected      bool
	depth          int
}

func (s scope) qualified() string { return ident.Join(s.namespace, s.class) }

func readOutline(path, text string) *outline {
	o := outlineOf(scan(text), isHeader(path), time.Now().Add(syntax.MaxParseTime))
	o.addRivals(text)
	o.shareVisibility()
	for i := range o.macros {
		o.macro(&o.macros[i])
	}
	return o
}

func outlineOf(s *source, header bool, deadline time.Time) *outline {
	o := &outline{
		source: s, header: header, deadline: deadline,
		namespaces: map[string]bool{}, types: map[string]*entity{}, byMacro: map[string]*macro{},
	}
	for i := range o.macros {
		o.byMacro[o.macros[i].name.text] = &o.macros[i]
	}
	o.declarations(o.tokens, scope{})
	return o
}

func (o *outline) macro(m *macro) {
	e := &entity{form: macroDefinition, code: m.body}
	e.Name, e.Kind, e.NameSpan, e.Span = m.name.text, code.Constant, tokens{m.name}.span(), m.span
	e.qualified = e.Name
	e.Private = !o.header || len(m.body) == 0 || m.undone
	if m.takesValues || m.isStatement() {
		e.Kind = code.Function
		for _, name := range m.params {
			e.Params = append(e.Params, code.Param{Name: name})
		}
	}
	o.entities = append(o.entities, e)
}

// shareVisibility makes a definition as private as its declaration, and leaves
// out the deleted overloads of a function that has others.
func (o *outline) shareVisibility() {
	private := map[string]bool{}
	for _, e := range o.entities {
		if all, seen := private[e.qualified]; !e.outOfLine && e.form != deleted && (e.Declared || strings.Contains(e.Name, ".")) {
			private[e.qualified] = e.Private && (all || !seen)
		}
	}
	o.entities = slices.DeleteFunc(o.entities, func(e *entity) bool {
		all, seen := private[e.qualified]
		e.Private = e.Private || all
		return seen && e.form == deleted
	})
}

// add defines name, which may have qualifiers, in a scope.
func (o *outline) add(in scope, name part, kind code.Kind, whole tokens) *entity {
	e := &entity{maker: o.maker, outOfLine: strings.Contains(name.name, ".")}
	e.Namespace, e.Name = in.namespace, ident.Join(in.class, name.name)
	if e.outOfLine && in.class == "" {
		e.Namespace, e.Name = o.place(in.namespace, name.name)
	}
	e.qualified = ident.Join(e.Namespace, e.Name)
	e.Kind, e.Private, e.internal = kind, in.hidden || in.closed, in.hidden
	e.NameSpan, e.Span = name.tokens[name.last:].span(), whole.span()
	if name.text(name.last+1) == "<" && name.text(name.last) != "operator" {
		e.NameSpan = name.tokens[name.last : name.last+1].span()
	}
	if owner := o.types[ident.Outer(e.qualified)]; owner != nil && owner.Private {
		e.Private = true
	}
	if kind == code.Type {
		if earlier := o.types[e.qualified]; earlier != nil && e.outOfLine {
			e.Private = earlier.Private
		}
		o.types[e.qualified] = e
	}
	o.entities = append(o.entities, e)
	return e
}

// place divides `a::B::c` into a namespace and a name. What this file does not
// show to be either is a class when it is capitalised or comes last.
func (o *outline) place(namespace, name string) (string, string) {
	for inner := namespace; inner != ""; _, inner, _ = strings.Cut(inner, ".") {
		if rest, repeated := strings.CutPrefix(name, inner+"."); repeated && o.types[ident.Join(namespace, inner)] == nil && rest != ident.Last(inner) {
			name = rest
			break
		}
	}
	for {
		first, rest, found := strings.Cut(name, ".")
		isClass := o.types[ident.Join(namespace, first)] != nil
		if !found || isClass || !o.namespaces[first] && (isUpper(first[0]) || !strings.Contains(rest, ".")) || rest == first {
			return namespace, name
		}
		namespace, name = ident.Join(namespace, first), rest
	}
}

func (o *outline) isLate() bool { return time.Until(o.deadline) < 0 }

func (o *outline) declarations(ts tokens, in scope) {
	if in.depth++; in.depth > deepestNesting {
		o.unparsed = append(o.unparsed, ts.span())
		return
	}
	for i := 0; i < len(ts) && !o.isLate(); {
		i += max(1, o.next(ts[i:], &in))
	}
}

// next reads the declaration that ts starts with, and returns its length.
func (o *outline) next(ts tokens, in *scope) int {
	switch first := ts[0].text; {
	case first == ";" || first == "}" || first == ":" || first == ",":
		return 1
	case (first == "inline" || first == "export") && (ts.text(1) == "namespace" || ts.text(1) == "{"):
		if first == "export" {
			return 1
		}
		fallthrough
	case first == "{", first == "extern" && ts.at(1).kind == quoted && ts.text(2) == "{":
		// An inline namespace is left out of names, as its users leave it out.
		open := ts.find(0, "{")
		if first == "inline" {
			o.implied = append(o.implied, in.namespace, ts.text(2))
		}
		o.declarations(ts.inside(open), *in)
		return ts.after(open)
	case first == "namespace" && startsDeclaration(ts, 0):
		return o.namespace(ts, *in)
	case first == "using" && (ts.at(1).kind == word || ts.text(1) == "::"):
		return o.using(ts, *in)
	case first == "static_assert" || first == "_Static_assert", first == "template" && ts.text(1) != "<", first == "extern" && ts.text(1) == "template":
		return ts.find(0, ";")
	case in.class != "" && first != "extern" && startsDeclaration(ts, 0), in.class != "" && (first == "signals" || first == "Q_SIGNALS") && ts.text(1) == ":":
		in.closed, in.protected = first == "private" || first == "protected", first == "protected"
		return ts.find(0, ":")
	}
	if length := o.expansion(ts, *in); length > 0 {
		return length
	}
	return o.declaration(ts, *in)
}

// expansion reads the declarations that a macro of this file writes.
func (o *outline) expansion(ts tokens, in scope) int {
	m := o.byMacro[ts[0].text]
	if m == nil || !m.takesValues || ts.text(1) != "(" || m == o.maker || o.expanded > mostExpandedTokens {
		return 0
	}
	length := ts.after(1)
	last := m.body.text(len(m.body) - 1)
	complete := last == "}" || last == ";" || ts.text(length) == ";"
	if !complete && (last != ")" || ts.text(length) != "{") {
		return 0
	}
	expanded := m.expand(ts[:length])
	if expanded == nil && len(m.body) > 0 {
		o.expanded += mostExpandedTokens
		return 0
	}
	o.expanded += len(expanded) + len(m.body)
	if !complete {
		expanded, length = append(expanded, ts[length:ts.after(length)]...), ts.after(length)
	}
	outer := o.maker
	o.maker = m
	o.declarations(append(expanded, token{text: ";", start: ts[length-1].end, end: ts[length-1].end}), in)
	o.maker = outer
	return length
}

func (o *outline) namespace(ts tokens, in scope) int {
	h, end := readHead(ts, 1)
	name := ""
	for _, p := range h.parts {
		if p.isName() && p.call == nil && (name == "" || isMacroName(name)) {
			name = strings.TrimSuffix(p.name, ".inline")
		}
	}
	if ts.text(end) == "=" {
		length := ts.find(end, ";")
		o.usings = append(o.usings, using{in.namespace, name, readName(ts, end+1).name})
		return length
	}
	for short := range strings.SplitSeq(name, ".") {
		o.namespaces[short] = true
	}
	in.namespace, in.hidden = ident.Join(in.namespace, name), in.hidden || name == ""
	o.declarations(ts.inside(end), in)
	return ts.after(end)
}

func (o *outline) using(ts tokens, in scope) int {
	length := ts.find(0, ";")
	whole := ts[:min(length+1, len(ts))]
	h, end := readHead(whole, 1)
	if len(h.parts) == 0 {
		return length
	}
	switch target := h.parts[len(h.parts)-1].name; {
	case whole.text(end) == "=" && h.parts[0].isName():
		meaning, _ := readHead(whole, end+1)
		e := o.add(in, h.parts[0], code.Type, whole)
		e.form, e.Bases = alias, []string{typeName(meaning.parts)}
	case ts.text(1) == "namespace" || ts.text(1) == "enum":
		target = readName(whole, 2).name
		o.implied = append(o.implied, target)
		o.usings = append(o.usings, using{in.qualified(), "", target})
		for short := range strings.SplitSeq(target, ".") {
			o.namespaces[short] = ts.text(1) == "namespace"
		}
	case in.class == "" && target != "":
		o.usings = append(o.usings, using{in.namespace, ident.Last(target), target})
	}
	return length
}
