package cpp

import (
	"slices"
	"strings"

	"needlint/code"
	"needlint/internal/support/ident"
	"needlint/internal/support/wordset"
)

var (
	// wrappers are the templates that only hold, point to or promise their first argument.
	wrappers = wordset.Of(`optional Optional expected Expected Result result StatusOr ErrorOr outcome Outcome
		future shared_future Future promise Promise task Task awaitable
		unique_ptr shared_ptr weak_ptr auto_ptr scoped_ptr intrusive_ptr observer_ptr not_null NotNull owner reference_wrapper`)
	silentTypes = wordset.Of(`void auto decltype typeof __typeof__ VOID PVOID LPVOID any monostate expected_blank blank Blank nullptr_t`)
)

// baseType returns the one part that says which type parts spell. Of several
// names, the others are macros that stand for attributes.
func baseType(parts []part) (base part) {
	var builtin []string
	bestRank := 0
	for _, p := range parts {
		if p.text(0) == "*" || p.text(0) == "&" {
			break
		}
		rank := 0
		switch {
		case builtinTypes.Has(p.name):
			builtin = append(builtin, p.name)
		case p.name == "" || p.isKeyword():
		case !isMacroName(p.name):
			rank = 4
		case p.call == nil && !hasWord(p.name, attributeWords):
			rank = 3
		case p.call != nil && p.call.at(1).kind == word:
			rank = 2
		case p.call == nil:
			rank = 1
		}
		if rank > 0 && rank >= bestRank {
			base, bestRank = p, rank
		}
	}
	if builtin != nil {
		// `unsigned` and `unsigned int` are one type.
		if len(builtin) > 1 {
			builtin = slices.DeleteFunc(builtin, func(keyword string) bool { return keyword == "int" })
		}
		return part{name: strings.Join(builtin, " ")}
	}
	return base
}

// coreTypes returns what is left of a type without its wrappers.
func coreTypes(parts []part, depth int) []string {
	base := baseType(parts)
	inner := func(ts tokens) []string {
		h, _ := readHead(ts, 0)
		return coreTypes(h.parts, depth+1)
	}
	if base.name == "" || silentTypes.Has(ident.Last(base.name)) || depth > deepestNesting {
		return nil
	}
	if base.call != nil {
		// A macro such as FUNC(uint8, CODE) or API(int) has the type first.
		arguments := base.call.inside(0)
		return inner(arguments[:arguments.find(0, ",")])
	}
	if base.text(base.last+1) != "<" {
		return []string{base.name}
	}
	arguments := base.tokens[base.last+2 : max(base.last+2, len(base.tokens)-1)]
	switch items, short := arguments.split(), ident.Last(base.name); {
	case len(items) > 0 && wrappers.Has(short):
		return inner(items[0])
	case short == "enable_if_t" && len(items) > 1:
		return inner(items[1])
	case short == "enable_if_t" || len(items) == 0 && wrappers.Has(short):
		return nil
	case short == "variant":
		var cores []string
		for _, item := range items {
			cores = append(cores, inner(item)...)
		}
		return cores
	}
	// Qualifiers are left out, since one signature may write a type both ways.
	var plain tokens
	for i, t := range arguments {
		if t.text != "::" && arguments.text(i+1) != "::" && !qualifiers.Has(t.text) {
			plain = append(plain, t)
		}
	}
	return []string{base.name + "<" + plain.compact() + ">"}
}

// typed returns the parameter or result that parts spell the type of.
func typed(name string, parts []part) code.Param {
	written := make(tokens, 0, 16)
	base := baseType(parts)
	for _, p := range parts {
		if isAttribute := p.isName() && p.name != base.name; !specifiers.Has(p.name) && !isAttribute && p.at(0).kind != quoted {
			written = append(append(written, p.tokens...), p.call...)
		}
	}
	return code.Param{Name: name, Type: written.compact(), Core: coreTypes(parts, 0)}
}

// typeName returns the class whose members a value of the type has, or "".
func typeName(parts []part) string {
	name := code.Param{Core: coreTypes(parts, 0)}.TypeName()
	if first, _, _ := strings.Cut(name, " "); builtinTypes.Has(first) {
		return ""
	}
	return name
}

// parameters reads a parameter list and its default values.
func parameters(list tokens) (params []code.Param, defaults []tokens) {
	if len(list) == 1 && list[0].text == "void" {
		return nil, nil
	}
	items := list.split()
	params = slices.Grow(params, len(items))
	var room []part
	for _, item := range items {
		h, end := readHeadInto(room, item, 0)
		room = h.parts
		if item.text(end) == "=" {
			defaults = append(defaults, item[end+1:])
		}
		index, name := h.variable()
		if index >= 0 {
			isCallback := h.parts[index].name == ""
			if h.parts = slices.Delete(h.parts, index, index+1); isCallback {
				p := typed(name.name, h.parts)
				p.Core = []string{"(" + p.Type + ")"}
				params = append(params, p)
				continue
			}
		}
		if item.text(0) != "this" {
			params = append(params, typed(name.name, h.parts))
		}
	}
	return params, defaults
}

// result reads a function's result type, and spells it as a parameter does
// that has the same type with other qualifiers.
func result(parts []part, params []code.Param) code.Param {
	r := typed("", parts)
	r.Core = slices.DeleteFunc(r.Core, isStatusType)
	for i, made := range r.Core {
		for _, p := range params {
			if j := slices.IndexFunc(p.Core, func(given string) bool { return isSameType(given, made) }); j >= 0 {
				r.Core[i] = p.Core[j]
			}
		}
	}
	return r
}

func isSameType(x, y string) bool {
	x, xArguments, _ := strings.Cut(x, "<")
	y, yArguments, _ := strings.Cut(y, "<")
	return (x == y || strings.HasSuffix(x, "."+y) || strings.HasSuffix(y, "."+x)) &&
		(xArguments == yArguments || xArguments == "" || yArguments == "")
}
