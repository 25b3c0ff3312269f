package rust

import (
	"slices"
	"strings"

	"needlint/code"
	"needlint/internal/source/lang"
	"needlint/internal/support/ident"
)

// overview is what the items of a file say about each other, by qualified name.
type overview struct {
	// product holds the items that are not only built for tests.
	product map[string]bool
	// private holds the types and traits, true for those that no other file sees.
	private map[string]bool
	// traits holds what each type implements.
	traits map[string][]string
	// exported holds the paths that a `pub use` hands on.
	exported map[string]bool
	// imported holds the names that a `use` binds.
	imported map[string]bool
}

func (s *source) survey() *overview {
	view := &overview{
		product: map[string]bool{}, private: map[string]bool{}, traits: map[string][]string{},
		exported: map[string]bool{}, imported: map[string]bool{},
	}
	for _, imported := range s.File.Imports {
		if view.imported[imported.Local] = true; imported.Exported {
			namespace := ident.Outer(imported.Local)
			path := strings.ReplaceAll(strings.TrimPrefix(imported.Module, "self::"), "::", ".")
			view.exported[ident.Join(namespace, ident.Join(strings.TrimPrefix(path, "crate."), imported.Name))] = true
		}
	}
	for _, i := range s.found {
		short := identifier(i.Field("name"))
		qualified := ident.Join(i.namespace, ident.Join(i.owner, short))
		view.product[qualified] = view.product[qualified] || !i.test && short != ""
		switch i.Kind() {
		case "impl_item":
			if i.trait != "" && !slices.Contains(view.traits[qualified], i.trait) {
				view.traits[qualified] = append(view.traits[qualified], i.trait)
			}
		case "struct_item", "enum_item", "union_item", "trait_item":
			s.defined[short] = true
			private, seen := view.private[qualified]
			view.private[qualified] = view.isPrivate(i) && (private || !seen)
			for _, attribute := range i.attributes {
				if text := attribute.Compact(); strings.HasPrefix(text, "derive(") && (strings.Contains(text, "Error") || strings.Contains(text, "Snafu")) {
					s.errorTypes[short] = true
				}
			}
		}
	}
	return view
}

func (v *overview) isPrivate(i item) bool {
	switch {
	case i.test || i.trait == "" && !i.isVisible():
		return true
	case i.owner == "":
		return v.isShutIn(i)
	}
	// A member is as visible as its type and its trait, wherever its impl stands.
	return v.isPrivateType(i.namespace, i.owner) || v.isPrivateType(i.namespace, i.trait)
}

func (v *overview) isPrivateType(namespace, name string) bool {
	for {
		if private, found := v.private[ident.Join(namespace, name)]; found || namespace == "" {
			return private
		}
		namespace = ident.Outer(namespace)
	}
}

// isShutIn reports whether an item is in a private inline module and not handed on from it.
func (v *overview) isShutIn(i item) bool {
	if len(i.closed) == 0 {
		return false
	}
	for path := ident.Join(i.namespace, identifier(i.Field("name"))); len(path) >= len(i.closed[len(i.closed)-1]); path = ident.Outer(path) {
		if v.exported[path] {
			return false
		}
	}
	return true
}

type testOnlyKey struct{ file *code.File }

// hidden reports whether a symbol's file is a module that is only built for tests.
func hidden(files lang.Files, s *code.Symbol) bool {
	return files.Memo(testOnlyKey{s.File}, func() any {
		for place, steps := placeOf(files, s.File), 0; place.parent.file != nil && steps < deepestModule; steps++ {
			if place.test {
				return true
			}
			place = placeOf(files, place.parent.file)
		}
		return false
	}).(bool)
}
