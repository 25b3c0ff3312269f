package cpp

import (
	"slices"
	"strings"

	"needlint/code"
	"needlint/internal/support/ident"
)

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
	o.localUsings(f)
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
	f.signature = &signature{parameters: name.call.inside(0), hasResult: !name.isSpecial(in.class) || name.text(name.last) == "operator", result: before}
	if f.form == oldStyle {
		f.form, f.signature.namesOnly = ordinary, true
	}
	if arrow := h.index("->"); arrow > index {
		f.signature.result = slices.DeleteFunc(slices.Clone(h.parts[arrow+1:]), func(p part) bool { return p.name == "override" || p.name == "final" })
	}
	return end
}

// signature is the types in a function's head. They are read only with its body,
// since a summary has no use for them.
type signature struct {
	parameters tokens
	result     []part
	// namesOnly is set when the types of the parameters come after the parentheses.
	hasResult, namesOnly bool
}

// readSignature sets a function's parameters and result, and returns its default arguments.
func (e *entity) readSignature() (defaults []tokens) {
	e.Params, defaults = parameters(e.signature.parameters)
	if short, last := ident.Last(e.Name), len(e.Params)-1; (short == "operator++" || short == "operator--") && last >= 0 && e.Params[last].Type == "int" {
		// That parameter only marks the postfix form.
		e.Params[last].Core = nil
	}
	if e.signature.namesOnly {
		for i, p := range e.Params {
			e.Params[i] = code.Param{Name: p.Type}
		}
	}
	if e.signature.hasResult {
		e.Result = result(e.signature.result, e.Params)
	}
	return defaults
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

// localUsings lets the namespaces and names that a body brings in count for the
// whole namespace around the function.
func (o *outline) localUsings(f *entity) {
	for i := range f.code {
		if f.code[i].text != "using" && f.code[i].text != "namespace" {
			continue
		}
		statement, in := f.code[i:], scope{namespace: f.Namespace}
		if isAlias := statement.text(2) == "="; statement[0].text == "using" && !isAlias {
			o.using(statement, in)
		} else if statement[0].text == "namespace" && isAlias {
			o.namespace(statement, in)
		}
	}
}
