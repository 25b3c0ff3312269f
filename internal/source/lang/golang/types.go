package golang

import (
	"slices"
	"strings"

	"needlint/code"
	"needlint/internal/source/syntax"
)

// pointee returns a type without its pointers and parentheses.
func pointee(n syntax.Node) syntax.Node {
	for n.Kind() == "pointer_type" || n.Kind() == "parenthesized_type" {
		n = n.First()
	}
	return n
}

// typeName returns the name of the type whose methods a value of type n has, or "".
func typeName(n syntax.Node) string {
	switch n = pointee(n); n.Kind() {
	case "type_identifier", "qualified_type":
		return n.Compact()
	case "generic_type":
		return typeName(n.Field("type"))
	}
	return ""
}

// spelled returns a type in a form that does not depend on its layout.
func spelled(n syntax.Node) string {
	text := n.Compact()
	if !strings.Contains(text, "{") {
		return text
	}
	text = strings.NewReplacer("\n", "", ";", "", " ", "").Replace(text)
	return strings.ReplaceAll(text, "interface{}", "any")
}

// parameters returns one entry per name in a list of parameters or results.
func parameters(list syntax.Node) (params []code.Param) {
	for n := range list.Named() {
		p := typed(n.Field("type"))
		if n.Kind() == "variadic_parameter_declaration" {
			p = code.Param{Type: "..." + p.Type, Core: []string{"[]" + p.Type}}
		}
		declared := names(n)
		if len(declared) == 0 {
			params = append(params, p)
		}
		for _, short := range declared {
			p.Name = short.Text()
			params = append(params, p)
		}
	}
	return params
}

func typed(n syntax.Node) code.Param {
	p := code.Param{Type: spelled(n)}
	if core := spelled(pointee(n)); core != "" && core != "context.Context" {
		p.Core = []string{core}
	}
	return p
}

func results(n syntax.Node) []code.Param {
	if n.Kind() == "parameter_list" || !n.Exists() {
		return parameters(n)
	}
	return []code.Param{typed(n)}
}

// isError reports whether a result's type says that it is an error.
func isError(result code.Param) bool {
	name := result.TypeName()
	return name == "error" || strings.HasSuffix(name, "Error") || strings.HasSuffix(name, "Errno")
}

// result joins a function's results. The `ok` after a value only makes that
// value optional.
func result(n syntax.Node) (joined code.Param) {
	all := results(n)
	var types []string
	for i, p := range all {
		types = append(types, p.Type)
		if !isError(p) && (p.Type != "bool" || i == 0) {
			joined.Core = append(joined.Core, p.Core...)
		}
	}
	// Param.TypeName is the last of Core, and it is the first result that has the methods.
	slices.Reverse(joined.Core)
	if joined.Type = strings.Join(types, ","); len(types) > 1 {
		joined.Type = "(" + joined.Type + ")"
	}
	return joined
}
