package settings

import (
	"maps"
	"slices"
	"strings"
)

// targetTypes tells the rules where each link type may lead.
func (l *loader) targetTypes() {
	if l.Suppresses("needs.link_target_type") {
		return
	}
	// A type that cannot be read may inherit from any.
	if types := l.needs("types"); l.InferTypes && (l.partial || types.value != nil) {
		return
	}
	expanded := map[string][]string{}
	add := func(needType string, fields map[string]*Field) {
		allowed := map[string][]string{}
		for name, f := range fields {
			// Sphinx does not hold copies to the target types of `links`.
			if f.TargetTypes == nil || name == "links" && slices.ContainsFunc(slices.Collect(maps.Values(fields)), func(f *Field) bool { return f.Copy }) {
				continue
			}
			key := strings.Join(f.TargetTypes, "\x00")
			if _, known := expanded[key]; !known {
				expanded[key] = l.withHeirs(f.TargetTypes)
			}
			if expanded[key] != nil {
				allowed[name] = expanded[key]
			}
		}
		if len(allowed) > 0 || l.TargetTypes != nil {
			if l.TargetTypes == nil {
				l.TargetTypes = map[string]map[string][]string{}
			}
			l.TargetTypes[needType] = allowed
		}
	}
	add("", l.AnyType.Fields)
	for _, name := range slices.Sorted(maps.Keys(l.TypeOf)) {
		add(name, l.TypeOf[name].Fields)
	}
}

// withHeirs returns those of names that are types, and the types that inherit from them.
func (l *loader) withHeirs(names []string) (types []string) {
	named := map[string]bool{}
	for _, name := range names {
		named[name] = true
	}
	for name, t := range l.TypeOf {
		if named[name] || slices.ContainsFunc(t.Ancestors, func(ancestor string) bool { return named[ancestor] }) {
			types = append(types, name)
		}
	}
	slices.Sort(types)
	return types
}
