package rust

import (
	"slices"
	"strings"

	"needlint/code"
	"needlint/internal/source/flow"
	"needlint/internal/source/lang"
	"needlint/internal/source/syntax"
	"needlint/internal/support/ident"
)

// source finds the definitions of one file.
type source struct {
	*lang.Builder
	// found holds the items in source order. They are defined once all are known,
	// since an impl may come before its type.
	found []item
	// generated holds the macro calls among the items that could not be read.
	generated []item
	// unread holds the macro calls that may define anything.
	unread []code.Span
	// in is the module and impl around the code being lowered.
	in enclosing
	// generics is the function whose type parameters are in scope.
	generics syntax.Node
	// aliases holds the type aliases by name.
	aliases map[string]syntax.Node
	// defined holds the names of the structs and enums.
	defined map[string]bool
	// errorTypes holds the types that the file shows to be errors.
	errorTypes map[string]bool
	// failingMacros holds the file's macros that end by returning an error.
	failingMacros map[string]bool
	// macroDepth counts the macro calls around the code being lowered.
	macroDepth int
}

func sourceOf(l *flow.Lowerer) *source { return l.State.(*source) }

// enclosing is the module and the impl or trait around an item.
type enclosing struct {
	namespace string
	// closed holds the inline modules around the item that are not public.
	closed []string
	test   bool
	// owner is the type or trait, and trait the trait that an impl is for.
	owner, trait string
	// block is the impl or trait itself.
	block syntax.Node
}

// item is a definition with the attributes before it.
type item struct {
	syntax.Node
	enclosing
	attributes []syntax.Node
}

func (i item) span() code.Span {
	span := i.Span()
	if len(i.attributes) > 0 {
		span.Start = i.attributes[0].Parent().Span().Start
	}
	return span
}

// withAttributes returns the children of a list, each with its attributes.
func withAttributes(list syntax.Node, in enclosing) (items []item) {
	var attributes []syntax.Node
	for n := range list.Named() {
		switch n.Kind() {
		case "attribute_item":
			attributes = append(attributes, n.First())
		case "inner_attribute_item":
			in.test = in.test || isTestOnly(n.First().Compact())
		default:
			i := item{n, in, attributes}
			i.test = i.test || slices.ContainsFunc(attributes, func(a syntax.Node) bool { return isTestOnly(a.Compact()) })
			items, attributes = append(items, i), nil
		}
	}
	return items
}

// isTestOnly reports whether an attribute keeps its item out of the product.
func isTestOnly(attribute string) bool {
	path, arguments, _ := strings.Cut(attribute, "(")
	if path == "cfg" {
		return needsTest(strings.TrimSuffix(arguments, ")"))
	}
	path = path[strings.LastIndexByte(path, ':')+1:]
	return path == "test" || path == "bench" || path == "rstest" || path == "test_case" || strings.HasSuffix(path, "_test")
}

// needsTest reports whether a cfg predicate holds only under test.
func needsTest(predicate string) bool {
	head, inner, _ := strings.Cut(predicate, "(")
	if head != "all" && head != "any" {
		return head == "test" || head == "doctest"
	}
	parts := splitOutsideBrackets(strings.TrimSuffix(inner, ")"))
	if head == "all" {
		return slices.ContainsFunc(parts, needsTest)
	}
	return !slices.ContainsFunc(parts, func(part string) bool { return !needsTest(part) })
}

// isVisible reports whether an item's own modifier lets another file see it.
func (i item) isVisible() bool {
	switch modifier := i.Child("visibility_modifier").Compact(); modifier {
	case "", "pub(self)":
		return false
	case "pub(super)":
		return i.namespace == ""
	}
	return true
}

// items collects the contents of a module, impl or trait.
func (s *source) items(list syntax.Node, in enclosing) {
	for _, i := range withAttributes(list, in) {
		inner := i.enclosing
		switch i.Kind() {
		case "use_declaration", "extern_crate_declaration":
			s.imports(i)
		case "mod_item":
			s.module(i)
		case "impl_item":
			s.implementation(i)
		case "trait_item":
			s.found = append(s.found, i)
			inner.owner, inner.block = identifier(i.Field("name")), i.Node
			inner.trait = inner.owner
			s.items(i.Field("body"), inner)
		case "foreign_mod_item":
			s.items(i.Field("body"), inner)
		case "ERROR":
			s.items(i.Node, inner)
		case "macro_invocation":
			s.itemMacro(i.Node, inner)
		case "expression_statement":
			s.itemMacro(i.First(), inner)
		case "type_item":
			if in.owner == "" {
				s.aliases[identifier(i.Field("name"))] = i.Node
			}
			fallthrough
		default:
			if i.Field("name").Exists() {
				s.found = append(s.found, i)
			}
		}
	}
}

func (s *source) module(i item) {
	short := identifier(i.Field("name"))
	declared := code.Import{Local: ident.Join(i.namespace, short), Module: inlineModule, Exported: i.isVisible(), Span: i.span()}
	inner := i.enclosing
	if inner.namespace = declared.Local; !i.isVisible() {
		inner.closed = append(slices.Clip(inner.closed), inner.namespace)
	}
	if !i.Field("body").Exists() {
		if declared.Module = fileModule; i.test {
			declared.Module = testModule
		}
		for _, attribute := range i.attributes {
			if attribute.First().Text() == "path" {
				declared.Name = flow.Unquote(attribute.Field("value").Text())
			}
		}
	}
	s.File.Imports = append(s.File.Imports, declared)
	s.items(i.Field("body"), inner)
}

func (s *source) implementation(i item) {
	inner := i.enclosing
	target := pathOf(referent(i.Field("type")))
	inner.block, inner.trait, inner.owner = i.Node, pathOf(i.Field("trait")), ident.Last(target)
	if inner.owner == "" {
		inner.owner = ident.Last(inner.trait)
	} else if module, found := strings.CutSuffix(target, "."+inner.owner); found {
		// The methods' `self` has this type, by its short name.
		s.addImport(i, inner.owner, module, inner.owner, false)
	}
	if ident.Last(inner.trait) == "Error" {
		s.errorTypes[inner.owner] = true
	}
	s.found = append(s.found, item{Node: i.Node, enclosing: inner})
	s.items(i.Field("body"), inner)
}

// imports notes a `use` or an `extern crate`.
func (s *source) imports(i item) {
	if i.Kind() == "use_declaration" {
		s.useTree(i, i.Field("argument"), "")
	} else if alias := i.Field("alias"); alias.Exists() {
		crate := i.Field("name").Text()
		if crate == "self" {
			crate = "crate"
		}
		s.addImport(i, alias.Text(), crate, "", i.isVisible())
	}
}

func (s *source) useTree(i item, tree syntax.Node, prefix string) {
	switch tree.Kind() {
	case "use_list":
		for branch := range tree.Named() {
			s.useTree(i, branch, prefix)
		}
	case "scoped_use_list":
		s.useTree(i, tree.Field("list"), ident.Join(prefix, pathOf(tree.Field("path"))))
	case "use_wildcard":
		s.addImport(i, "*", ident.Join(prefix, pathOf(tree.First())), "", i.isVisible())
	default:
		alias := identifier(tree.Field("alias"))
		if alias != "" {
			tree = tree.Field("path")
		}
		module := strings.TrimSuffix(ident.Join(prefix, pathOf(tree)), ".self")
		if alias == "" {
			alias = ident.Last(module)
		}
		member := ""
		if dot := strings.LastIndexByte(module, '.'); dot >= 0 {
			module, member = module[:dot], module[dot+1:]
		}
		s.addImport(i, alias, module, member, i.isVisible())
	}
}

// addImport binds a name in an item's module. An inline module's name goes before it.
func (s *source) addImport(i item, local, module, member string, exported bool) {
	s.File.Imports = append(s.File.Imports, code.Import{
		Local: ident.Join(i.namespace, local), Module: strings.ReplaceAll(module, ".", "::"), Name: member, Exported: exported, Span: i.Span(),
	})
}
