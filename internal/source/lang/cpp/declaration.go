package cpp

import (
	"slices"
	"strings"

	"needlint/code"
)

// declaration reads a function, a type or variables, and returns their length.
func (o *outline) declaration(ts tokens, in scope) int {
	h, end := readHead(ts, 0)
	if ts.text(end) == "using" && ts[0].text == "template" {
		return end
	}
	if flags := ts.inside(1); ts[0].text == "Q_DECLARE_FLAGS" && flags.at(0).kind == word {
		o.add(in, readName(flags, 0), code.Type, ts[:ts.after(1)])
		return ts.after(1)
	}
	h = h.unwrapped()
	if length := o.leadingCall(ts, h, in); length > 0 {
		return length
	}
	name := h.function(in.class)
	if keyword := h.typeKeyword(name); keyword >= 0 && (ts.text(end) == "{" || ts.text(end) == ":" && ts.at(end+1).kind != number) {
		return o.composite(ts, h, keyword, end, in)
	}
	switch {
	case len(h.parts) == 0:
		return end
	case end < len(ts) && ts[end].kind == word:
		o.macroCall(ts[:end], h)
		return end
	case name == 0 && !h.parts[0].isSpecial(in.class) && ts.text(end) != "{", name < 0 && len(h.parts) == 1 && ts.text(end) != "{" && h.parts[0].pointerName().name == "":
		o.macroCall(ts[:end], h)
		return end
	case name >= 0 && !h.has("typedef"):
		return o.function(ts, h, name, end, in)
	case len(h.parts) == 1 && h.parts[0].call != nil && ts.text(end) == "{":
		return o.function(ts, h, 0, end, in)
	}
	if nested, name := h.nestedFunction(); name >= 0 && !h.has("typedef") {
		return o.function(ts, nested, name, end, in)
	}
	return o.variables(ts, h, end, in)
}

// unwrapped takes a function's head out of a macro, as in UNUSED(static int f(void)).
func (h head) unwrapped() head {
	if len(h.parts) != 1 || !isMacroName(h.parts[0].name) {
		return h
	}
	wrapper := h.parts[0]
	inner, end := readHead(wrapper.call.inside(0), 0)
	if name := inner.function(""); name < 1 || end != len(wrapper.call)-2 ||
		inner.parts[0].name == "" || baseType(inner.parts[:name]).name == "" || hasWord(wrapper.name, assertWords) {
		return h
	}
	inner.wrapper, inner.attributes = wrapper, append(inner.attributes, wrapper.name)
	return inner
}

// leadingCall passes a macro call without a semicolon that is no part of the
// declaration after it, and returns its length.
func (o *outline) leadingCall(ts tokens, h head, in scope) int {
	if len(h.parts) < 2 || h.parts[0].call == nil || !h.parts[0].isName() || h.parts[0].isSpecial(in.class) || ts.text(1) != "(" || isTypeMacro(h.parts[0].name) {
		return 0
	}
	first, rest := h.parts[0], head{parts: h.parts[1:]}
	name := rest.function(in.class)
	if name < 0 {
		name, _ = rest.variable()
	}
	isType := name <= 0 || baseType(rest.parts[:name]).name == ""
	if len(h.parts) > mostParts || rest.typeKeyword(-1) == 0 || name >= 0 && rest.parts[name].isSpecial(in.class) {
		isType = false
	}
	if isType || hasWord(first.name, attributeWords) || strings.HasPrefix(first.name, "_") {
		return 0
	}
	o.macroCall(ts[:ts.after(1)], head{parts: h.parts[:1]})
	return ts.after(1)
}

// macroCall notes what stands in place of a declaration. A macro that is given
// a name may define anything with it.
func (o *outline) macroCall(ts tokens, h head) {
	if isDeductionGuide := h.has("->"); isDeductionGuide || hasWord(h.parts[0].name, assertWords) {
		return
	}
	for _, p := range h.parts {
		if annotations.Has(p.name) {
			continue
		}
		if slices.ContainsFunc(p.call, func(t token) bool { return t.kind == word }) || p.name == "" && p.text(0) != "(" {
			o.unparsed = append(o.unparsed, ts.span())
			return
		}
	}
}

// typeKeyword returns the index of the `class`, `struct`, `union` or `enum`
// that a head may define, given the index of its function name.
func (h head) typeKeyword(function int) int {
	keyword := slices.IndexFunc(h.parts, func(p part) bool {
		return p.name == "class" || p.name == "struct" || p.name == "union" || p.name == "enum"
	})
	if keyword < 0 || function > keyword+1 || slices.ContainsFunc(h.parts[keyword:], func(p part) bool { return p.name == "" }) {
		return -1
	}
	return keyword
}

// nestedFunction reads `void (*name(int))(int)` and `int (name)(int)`.
func (h head) nestedFunction() (head, int) {
	for i, p := range h.parts {
		if p.text(0) != "(" || i+1 == len(h.parts) {
			continue
		}
		inner, _ := readHead(p.inside(0), 0)
		if len(inner.parts) == 1 && inner.parts[0].call == nil && h.parts[i+1].text(0) == "(" {
			inner.parts[0].call = h.parts[i+1].tokens
		}
		if name := inner.function(""); name >= 0 {
			h.parts = slices.Concat(h.parts[:i], inner.parts)
			return h, i + name
		}
	}
	return h, -1
}

// isStatic also knows the macros that stand for `static`.
func (o *outline) isStatic(parts []part) bool {
	return slices.ContainsFunc(parts, func(p part) bool {
		m := o.byMacro[p.name]
		return p.name == "static" || isMacroName(p.name) && hasWord(p.name, staticWords) || m != nil && m.body.find(0, "static") < len(m.body)
	})
}

// variables reads the declarators that share the type in h, and returns where they end.
func (o *outline) variables(ts tokens, h head, end int, in scope) int {
	length := end
	for length < len(ts) && ts[length].text != ";" && (ts[length].text != "{" || ts.at(ts.after(length)).kind == punctuation) {
		length = ts.after(length)
	}
	if ts.text(length) == "{" {
		// What has a body and no semicolon is a function in a form that is not known.
		o.unparsed = append(o.unparsed, ts[:ts.after(length)].span())
		return ts.after(length)
	}
	whole := ts[:ts.after(length)]
	index, name := h.variable()
	if index < 0 || h.has("friend") {
		if keyword := h.typeKeyword(-1); keyword >= 0 && in.class != "" && !h.has("friend") && h.parts[len(h.parts)-1].isName() {
			o.add(in, h.parts[len(h.parts)-1], code.Type, whole).Declared = true
		}
		return len(whole)
	}
	shared := h.parts[:index]
	rest := ts[end:length].split()
	var value tokens
	if len(rest) > 0 {
		value, rest = rest[0], rest[1:]
	}
	o.variable(shared, name, value, whole, in)
	o.declarators(shared, rest, whole, in)
	return len(whole)
}

// declarators reads the further names of a declaration.
func (o *outline) declarators(shared []part, declarators []tokens, whole tokens, in scope) {
	for _, declarator := range declarators {
		h, end := readHead(declarator, 0)
		h.parts = slices.Insert(h.parts, 0, part{name: "int"})
		if index, name := h.variable(); index >= 0 {
			o.variable(shared, name, declarator[end:], whole, in)
		}
	}
}

func (o *outline) variable(typeParts []part, name part, value, whole tokens, in scope) {
	h := head{parts: typeParts}
	if h.has("typedef") || h.has("concept") {
		e := o.add(in, name, code.Type, whole)
		if target := typeName(typeParts); target != name.name && h.has("typedef") {
			e.form, e.Bases = alias, []string{target}
		}
		return
	}
	constant := h.has("const") || h.has("constexpr") || h.has("CONST") || h.has("CONSTP2VAR") || h.has("CONSTP2CONST")
	kind := code.Constant
	if in.class != "" && (!constant || !h.has("static")) {
		kind = code.Field
	}
	e := o.add(in, name, kind, whole)
	switch e.TypeName, e.mutable = typeName(typeParts), !constant; {
	case value.text(0) == "=":
		e.code = value[1:]
	case value.text(0) == "{":
		e.code = value
	case name.call != nil:
		e.code = name.call
	}
	e.Declared = h.has("extern") && e.code == nil
	if in.class == "" {
		e.internal = e.internal || o.isStatic(typeParts)
		e.Private = e.Private || !constant || !o.header && e.internal
	}
}
