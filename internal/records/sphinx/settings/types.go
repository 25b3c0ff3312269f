package settings

import (
	"cmp"
	"fmt"
	"maps"
	"slices"
	"strings"

	"needlint/internal/records/schema"
	"needlint/internal/records/sphinx/confpy"
)

// stockTypes are those that sphinx-needs has until a project declares its own.
var stockTypes = []string{"req", "spec", "impl", "test", "need"}

func stockPrefix(name string) string { return strings.ToUpper(name[:1]) + "_" }

// isBare reports whether a type's entry gives neither a title nor a prefix, and so only narrows a stock type.
func isBare(e entry) bool {
	return confpy.Known(e.value) && e.key("title").value == nil && e.key("prefix").value == nil
}

// withStockTypes returns the declared types and, if none of them is more than a narrowing, the other stock types.
func withStockTypes(declared []entry) []entry {
	if len(declared) == 0 || slices.ContainsFunc(declared, func(e entry) bool { return !isBare(e) || !slices.Contains(stockTypes, e.name) }) {
		return declared
	}
	for _, name := range stockTypes {
		if !slices.ContainsFunc(declared, func(e entry) bool { return e.name == name }) {
			declared = append(declared, entry{name: name})
		}
	}
	return declared
}

func newType(prefix string, fields map[string]*Field) *Type {
	t := &Type{Prefix: prefix, Fields: fields}
	for _, name := range slices.Sorted(maps.Keys(fields)) {
		f := fields[name]
		if f.Default != nil || f.Predicates != nil || f.Derived {
			t.Supplied = append(t.Supplied, f)
		}
		if f.Required && !f.Derived {
			t.Required = append(t.Required, f)
		}
	}
	return t
}

// maxInheritance is how many types a chain of `inherits` is followed through.
const maxInheritance = 20

func (l *loader) types(declared []entry, hints Hints) {
	l.TypeOf = map[string]*Type{}
	byName := map[string]entry{}
	for _, e := range declared {
		byName[e.name] = e
	}
	for _, e := range declared {
		line := l.lineage(e, byName)
		fields := maps.Clone(l.AnyType.Fields)
		for _, ancestor := range slices.Backward(line) {
			l.ownOptions(fields, ancestor)
		}
		prefix := l.text(e.key("prefix"))
		if isBare(e) && slices.Contains(stockTypes, e.name) {
			prefix = stockPrefix(e.name)
		} else if confpy.Known(e.value) && (e.key("title").value == nil || e.key("prefix").value == nil) {
			l.ignored(e.setting, e.name, "needs.config", fmt.Sprintf("sphinx-needs ignores the type `%s`, which lacks a `title` or a `prefix`", e.name), "give it both")
		}
		l.TypeOf[e.name] = newType(prefix, fields)
		for _, ancestor := range line[1:] {
			l.TypeOf[e.name].Ancestors = append(l.TypeOf[e.name].Ancestors, ancestor.name)
		}
	}
	assume := func(name, prefix string) *Type {
		if l.TypeOf[name] == nil {
			l.TypeOf[name] = &Type{Prefix: prefix, Assumed: true, Fields: l.AnyType.Fields, Supplied: l.AnyType.Supplied, Required: l.AnyType.Required}
		}
		return l.TypeOf[name]
	}
	if l.needs("types").value == nil || l.sphinxLacksTypes() {
		for _, name := range stockTypes {
			assume(name, stockPrefix(name)).Default = true
		}
	}
	for name, prefix := range l.addedTypes {
		assume(name, prefix).Default = true
	}
	for _, name := range hints.Types {
		assume(name, strings.ToUpper(name)+"_")
	}
}

// lineage returns a type and those that it inherits from, the nearest first.
func (l *loader) lineage(e entry, byName map[string]entry) []entry {
	line := []entry{e}
	for len(line) < maxInheritance {
		heir := line[len(line)-1]
		name := l.text(heir.key("inherits"))
		parent, declared := byName[name]
		switch {
		case name == "":
			return line
		case !declared && !l.InferTypes:
			l.ignored(heir.setting, "inherits", "needs.type_inherits",
				fmt.Sprintf("the type `%s` inherits from `%s`, which is no type", heir.name, name), "name a declared type")
			return line
		case !declared:
			return line
		case name == e.name:
			l.ignored(e.setting, "inherits", "needs.type_inherits", fmt.Sprintf("the type `%s` inherits from itself", e.name), "break the cycle")
			return line[:1]
		}
		line = append(line, parent)
	}
	return line
}

// ownOptions applies what one type declares for itself.
func (l *loader) ownOptions(fields map[string]*Field, typ entry) {
	for _, key := range []string{"fields", "links"} {
		table := typ.key(key)
		table.pos = typ.at(typ.name)
		for _, name := range l.keys(table) {
			base, s := fields[name], table.key(name)
			switch {
			case base == nil && key == "links":
				base = NewLink(name)
			case base == nil:
				base, l.Unset[name] = &Field{Name: name, Type: "string", Item: "string", Functions: true}, nil
			default:
				if wider := widening(base, s); wider != "" && l.sphinxReads(s) {
					l.ignored(s, name, "needs.type_widening",
						fmt.Sprintf("sphinx-needs ignores what the type `%s` says of `%s`, since its `%s` allows what the field does not", typ.name, name, wider),
						"a type may only narrow a field: change the field's own declaration")
					continue
				}
			}
			fields[name] = l.refine(*base, s, true)
		}
	}
	for _, pair := range l.derivedOn {
		if pair[0] == typ.name {
			derived := *fields[pair[1]]
			derived.Derived, fields[pair[1]] = true, &derived
		}
	}
}

// widening returns the key by which a type's declaration allows more than the field that it narrows, or "".
func widening(base *Field, s setting) string {
	if !confpy.Known(s.value) {
		return ""
	}
	nullable := ""
	if base.Required && s.key("nullable").value == true {
		nullable = "nullable"
	}
	return cmp.Or(nullable, schema.Widens(base.Schema.Value, asTable(s.key("schema").value)))
}
