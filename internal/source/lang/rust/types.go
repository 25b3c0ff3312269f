package rust

import (
	"slices"
	"strings"

	"needlint/code"
	"needlint/internal/source/syntax"
	"needlint/internal/support/ident"
	"needlint/internal/support/wordset"
)

var (
	// wrappers holds the optional, promise, pointer and reference types.
	wrappers = wordset.Of(`Option Box Rc Arc Weak Pin Cow NonNull Poll Future BoxFuture LocalBoxFuture Cell RefCell Ref RefMut
		Mutex MutexGuard RwLock RwLockReadGuard RwLockWriteGuard Lazy LazyLock AsRef AsMut Borrow Into`)
	conversions = wordset.Of("AsRef AsMut Borrow Into")
)

func identifier(n syntax.Node) string { return strings.TrimPrefix(n.Text(), "r#") }

// pathOf returns a path as a dotted name without generic arguments, or "" for what is no path.
func pathOf(n syntax.Node) string {
	switch n.Kind() {
	case "identifier", "type_identifier", "primitive_type", "self", "super", "crate":
		return identifier(n)
	case "scoped_identifier", "scoped_type_identifier":
		return ident.Join(pathOf(n.Field("path")), identifier(n.Field("name")))
	case "generic_type", "generic_type_with_turbofish", "bracketed_type", "qualified_type":
		return pathOf(n.First())
	}
	return ""
}

// referent returns a type without its references, pointers, `dyn` and `impl`.
func referent(n syntax.Node) syntax.Node {
	for {
		switch n.Kind() {
		case "reference_type", "pointer_type":
			n = n.Field("type")
		case "dynamic_type", "abstract_type":
			n = n.Field("trait")
		case "bounded_type":
			if n.First().Kind() == "lifetime" {
				return n.Last()
			}
			n = n.First()
		case "tuple_type":
			if n.Child(",").Exists() {
				return n
			}
			n = n.First()
		default:
			return n
		}
	}
}

// typeArguments returns the types between a generic type's angle brackets.
func typeArguments(n syntax.Node) (arguments []syntax.Node) {
	for argument := range n.Field("type_arguments").Named() {
		if argument.Kind() == "type_binding" {
			argument = argument.Field("type")
		}
		if argument.Kind() != "lifetime" {
			arguments = append(arguments, argument)
		}
	}
	return arguments
}

func (s *source) typed(n syntax.Node) code.Param {
	return code.Param{Type: n.Compact(), Core: s.core(n, 0)}
}

func (s *source) core(n syntax.Node, depth int) (core []string) {
	const deepestType = 12
	n = referent(n)
	switch kind := n.Kind(); {
	case kind == "" || kind == "unit_type" || kind == "never_type" || n.Text() == "_" || depth > deepestType:
		return nil
	case kind == "tuple_type":
		for part := range n.Named() {
			core = append(core, s.core(part, depth+1)...)
		}
		return core
	}
	path, arguments := pathOf(n), typeArguments(n)
	short := ident.Last(path)
	switch {
	case path == "Self" && s.in.block.Kind() == "impl_item" && depth < deepestType:
		return s.core(s.in.block.Field("type"), deepestType)
	case path == "Self":
		return []string{s.in.owner}
	case ident.Outer(path) == "Self" && s.associated(short).Exists():
		return s.core(s.associated(short), max(depth+1, deepestType-3))
	case s.isResult(path, len(arguments)) && len(arguments) == 0:
		return s.core(s.aliases[path].Field("type"), max(depth+1, deepestType-3))
	case len(arguments) > 0 && (wrappers.Has(short) && !s.defined[path] || s.isResult(path, len(arguments))):
		return s.core(arguments[0], depth+1)
	case n.Kind() == "type_identifier" && s.conversion(path).Exists():
		return s.core(s.conversion(path), max(depth+1, deepestType-3))
	}
	return []string{s.spelled(n)}
}

// isResult reports whether a type is Result, an alias of it or named like one.
func (s *source) isResult(path string, arguments int) bool {
	if alias, found := s.aliases[path]; found {
		return strings.HasSuffix(pathOf(alias.Field("type")), "Result")
	}
	return ident.Last(path) == "Result" || arguments > 0 && strings.HasSuffix(path, "Result")
}

// associated returns the type that the enclosing impl gives a name.
func (s *source) associated(name string) syntax.Node {
	for member := range s.in.block.Field("body").Named() {
		if member.Kind() == "type_item" && member.Field("name").Text() == name {
			return member.Field("type")
		}
	}
	return syntax.Node{}
}

// conversion returns the bound in `P: AsRef<Path>`, which makes P stand for a Path.
func (s *source) conversion(parameter string) syntax.Node {
	for _, list := range [...]syntax.Node{s.generics.Field("type_parameters"), s.generics.Child("where_clause")} {
		for constrained := range list.Named() {
			for bound := range constrained.Field("bounds").Named() {
				if constrained.Field("left").Text() == parameter && conversions.Has(ident.Last(pathOf(bound))) {
					return bound
				}
			}
		}
	}
	return syntax.Node{}
}

// spelled returns a type with dots in its paths and no lifetimes, which never tell two types apart.
func (s *source) spelled(n syntax.Node) string {
	switch n.Kind() {
	case "generic_type":
		var parts []string
		for _, argument := range typeArguments(n) {
			parts = append(parts, s.spelled(argument))
		}
		if len(parts) > 0 {
			return pathOf(n) + "<" + strings.Join(parts, ",") + ">"
		}
	case "reference_type":
		return s.spelled(n.Field("type"))
	case "array_type":
		if !n.Field("length").Exists() {
			return "[" + s.spelled(n.Field("element")) + "]"
		}
	}
	if path := pathOf(n); path != "" {
		return s.selfless(path)
	}
	return n.Compact()
}

// selfless puts the enclosing type in place of Self.
func (s *source) selfless(path string) string {
	if rest, found := strings.CutPrefix(path, "Self"); found && s.in.owner != "" && (rest == "" || rest[0] == '.') {
		return s.in.owner + rest
	}
	return path
}

// splitOutsideBrackets splits a list at its own commas.
func splitOutsideBrackets(text string) (parts []string) {
	depth, start := 0, 0
	for i := range len(text) {
		switch c := text[i]; {
		case c == '<' || c == '(' || c == '[':
			depth++
		case c == '>' && (i == 0 || text[i-1] != '-') || c == ')' || c == ']':
			depth--
		case c == ',' && depth == 0:
			parts, start = append(parts, text[start:i]), i+1
		}
	}
	return slices.Clip(append(parts, text[start:]))
}
