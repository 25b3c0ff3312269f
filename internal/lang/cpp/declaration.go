package cpp

import (
	"slices"
	"strconv"
	"strings"

	"needlint/code"
)

// declaration reads a function, a type or variables, and returns their length.
func (o *outline) declaration(ts tokens, in scope) int {
	h, end := readHead(ts, 0)
	if ts.text(end) == "using" && ts[0].text == "template" {
		return end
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
	case name == 0 && !h.parts[0].isSpecial(in.class) && ts.text(end) != "{", name < 0 && len(h.parts) == 1 && ts.text(end) != "{":
		o.macroCall(ts[:end], h)
		return end
	case name >= 0 && !h.has("typedef"):
		return o.function(ts, h, name, end, in)
	case len(h.parts) == 1 && h.parts[0].call != nil:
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
	if name := inner.function(""); name < 1 || end != len(wrapper.call)-2 || inner.parts[0].name == "" || baseType(inner.parts[:name]).name == "" || hasWord(wrapper.name, assertWords) {
		return h
	}
	inner.wrapper, inner.attributes = wrapper, append(inner.attributes, wrapper.name)
	return inner
}

// leadingCall passes a macro call without a semicolon that is no part of the
// declaration after it, and returns its length.
func (o *outline) leadingCall(ts tokens, h head, in scope) int {
	if len(h.parts) < 2 || h.parts[0].call == nil || !h.parts[0].isName() || h.parts[0].isSpecial(in.class) || ts.text(1) != "(" {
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

func (o *outline) function(ts tokens, h head, index, end int, in scope) int {
	name, before := h.parts[index], h.parts[:index]
	var e entity
	end = e.readEnding(ts, h, index, end)
	if h.has("friend") {
		if e.code == nil {
			return end
		}
		in.class, in.closed = "", false
	}
	// A protected override is the way in for its base class, and no helper.
	if in.protected && (h.has("override") || h.has("final")) {
		in.closed = false
	}
	byMacro := index == 0 && isMacroName(name.name) && !name.isSpecial(in.class)
	if byMacro {
		h.attributes = append(h.attributes, name.name)
		if name = macroSubject(name); name.name == "" {
			o.unparsed = append(o.unparsed, ts[:end].span())
			return end
		}
	}
	f := o.add(in, name, code.Function, ts[:end])
	f.form, f.code, f.initialisers, f.Declared = e.form, e.code, e.initialisers, e.code == nil
	if in.class == "" && (o.isStatic(before) || o.isStatic([]part{h.wrapper})) {
		// Those who include a header can call its static functions.
		f.internal, f.Private = true, f.Private || !o.header
	}
	f.Decorators = h.attributes
	base := baseType(before)
	for i, p := range h.parts {
		if i != index && (p.isName() && (p.name != base.name || p.call != nil) && (i < index || isMacroName(p.name)) || p.name == "noreturn" || p.name == "_Noreturn") {
			f.Decorators = append(f.Decorators, p.name)
		}
	}
	if strings.Contains(f.Name, ".") {
		f.Receiver = "this"
	}
	if byMacro {
		f.Test = strings.Contains(h.parts[0].name, "TEST")
		f.Private = f.Private || f.Test
		return end
	}
	f.Params, f.defaults = parameters(name.call.inside(0))
	if f.form == oldStyle {
		for i, p := range f.Params {
			f.Params[i] = code.Param{Name: p.Type}
		}
		f.form = ordinary
	}
	if arrow := h.index("->"); arrow > index {
		before = slices.DeleteFunc(slices.Clone(h.parts[arrow+1:]), func(p part) bool { return p.name == "override" || p.name == "final" })
	}
	if !name.isSpecial(in.class) || name.text(name.last) == "operator" {
		f.Result = result(before, f.Params)
	}
	return end
}

// readEnding reads what follows a function's head, and returns where it ends.
func (e *entity) readEnding(ts tokens, h head, name, end int) int {
	start := end
	if last := h.parts[len(h.parts)-1]; last.name == "try" {
		for start > 0 && ts[start].text != "try" {
			start--
		}
	}
	switch ts.text(end) {
	case "=":
		if e.form = bodiless; ts.text(end+1) == "delete" {
			e.form = deleted
		}
		return ts.after(ts.find(end, ";"))
	case ":":
		list := end + 1
		for end < len(ts) && ts[end].text != ";" && (ts[end].text != "{" || ts[end-1].kind == word || ts[end-1].text == ">") {
			end = ts.after(end)
		}
		e.initialisers = ts[min(list, end):end]
	case ";", ",":
		if name+1 < len(h.parts) {
			if end = oldStyleBody(ts, h.parts[name].call, end); ts.text(end) == "{" {
				e.form = oldStyle
			}
		}
	}
	if ts.text(end) != "{" {
		return ts.after(end)
	}
	open := end
	for end = ts.after(end); ts.text(end) == "catch" && ts.text(end+1) == "("; {
		end = ts.after(ts.after(end + 1))
	}
	if e.code = ts[open:end]; ts.text(start) == "try" {
		e.code = slices.Concat(ts[start:start+1], e.code)
	}
	return end
}

// oldStyleBody finds the brace of `int f(a, b) int a; int b; {`, or returns end.
func oldStyleBody(ts, call tokens, end int) int {
	i := end
	for _, param := range call.inside(0).split() {
		if len(param) != 1 {
			break
		}
		if i = ts.find(i, ";") + 1; ts.text(i) == "{" {
			return i
		}
	}
	return end
}

// macroSubject names the function that a macro such as ISR(Timer) or
// TEST(Suite, Case) starts.
func macroSubject(call part) part {
	arguments := call.call.inside(0)
	if len(arguments) == 3 && arguments[1].text == "," && strings.Contains(call.name, "TEST") {
		return part{tokens: arguments, name: arguments[0].text + "." + arguments[2].text, last: 2}
	}
	for _, argument := range arguments.split() {
		if name := readName(argument, 0); len(argument) == 1 && name.isName() {
			return name
		}
	}
	return part{}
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
	constant := h.has("const") || h.has("constexpr") || h.has("CONST")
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

// composite reads a class, struct, union or enum with the names declared after it.
func (o *outline) composite(ts tokens, h head, keyword, end int, in scope) int {
	var name part
	for _, p := range h.parts[keyword+1:] {
		if p.isName() && p.call == nil && (name.name == "" || p.name != "final" && (isMacroName(name.name) || !isMacroName(p.name))) {
			name = p
		}
	}
	open := end
	for open < len(ts) && ts[open].text != "{" && ts[open].text != ";" {
		open = max(ts.after(open), ts.afterAngles(open))
	}
	if ts.text(open) != "{" {
		return open
	}
	closed := ts.after(open)
	length := closed
	for length < len(ts) && ts[length].text != ";" && !startsDeclaration(ts, length) && (ts[length].text != "{" || ts[length-1].text != ")") {
		length = ts.after(length)
	}
	if ts.text(length) != ";" {
		length = closed
	}
	whole, declarators := ts[:min(length+1, len(ts))], ts[closed:length].split()
	if name.name == "" && h.has("typedef") && len(declarators) > 0 {
		after, _ := readHead(declarators[0], 0)
		after.parts = slices.Insert(after.parts, 0, part{name: "int"})
		_, name = after.variable()
	}

	inner := in
	if name.name != "" {
		e := o.add(in, name, code.Type, whole)
		e.Decorators = h.attributes
		for _, base := range ts[min(end+1, open):open].split() {
			for slices.Contains([]string{"public", "protected", "private", "virtual"}, base.text(0)) {
				base = base[1:]
			}
			if base := readName(base, 0); base.isName() && h.parts[keyword].name != "enum" {
				e.Bases = append(e.Bases, base.name)
			}
		}
		inner = scope{namespace: e.Namespace, class: e.Name, hidden: e.Private, closed: h.parts[keyword].name == "class", depth: in.depth}
	}
	switch {
	case h.parts[keyword].name == "enum":
		o.enumerators(ts.inside(open), inner, name.name != "" && !h.has("class") && !h.has("struct"))
	case name.name != "" || in.class != "":
		o.declarations(ts.inside(open), inner)
	}
	o.declarators(append(slices.Clone(h.parts[:keyword]), name), declarators, whole, in)
	return length
}

func (o *outline) enumerators(list tokens, in scope, plain bool) {
	next, counting := int64(0), true
	for len(list) > 0 {
		item := list[:list.find(0, ",")]
		for item.text(1) == "(" {
			if enum := o.types[in.qualified()]; enum != nil {
				enum.form, enum.code = generatedEnum, item[:1]
			}
			o.unparsed = append(o.unparsed, item[:item.after(1)].span())
			list, item, counting = list[item.after(1):], item[item.after(1):], false
		}
		if list = list[min(len(item)+1, len(list)):]; item.at(0).kind != word {
			continue
		}
		e := o.add(in, readName(item[:1], 0), code.Constant, item)
		if plain {
			e.form = plainEnumerator
		}
		if equals := item.find(0, "="); equals < len(item) {
			e.code = item[equals+1:]
			value, err := strconv.ParseInt(code.Numeral(e.code.compact()), 10, 64)
			next, counting = value, err == nil
		} else if counting {
			e.code = tokens{{text: strconv.FormatInt(next, 10), kind: number, start: item[0].start, end: item[0].end}}
		}
		next++
	}
}
