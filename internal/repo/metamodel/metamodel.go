// Package metamodel reads the metamodel.yaml of Eclipse S-CORE's docs-as-code, as
// its extension score_metamodel does.
package metamodel

import (
	"cmp"
	"slices"
	"strings"

	"needlint/internal/expr/pyregex"
	"needlint/internal/repo/yamlfile"
	"needlint/need"
)

// FileName is what the file is usually called.
const FileName = "metamodel.yaml"

// Model is one file.
type Model struct {
	Types map[string]*Type
	// Links holds the names of the link types.
	Links  []string
	Words  []Words
	Graphs []Graph
}

// Type is a need type.
type Type struct {
	Pos  need.Pos
	Tags []string
	// Parts is how many parts `__` divides an id into.
	Parts int
	// Options always has `id`.
	Options []Option
}

// Option is a field or link that a type has.
type Option struct {
	Name            string
	Link, Mandatory bool
	// Patterns holds what each value, or the id of each target, must start with. One of them is enough.
	Patterns []*pyregex.Regexp
	// Targets names the types that a link's Patterns are for.
	Targets []string
	Pos     need.Pos
}

// Words are those that one field must not have, in the types with one of Tags, or in all.
type Words struct {
	Field       string
	Words, Tags []string
	Pos         need.Pos
}

// Resembles reports whether a text has the key that makes a metamodel, with a table under it.
func Resembles(text string) bool {
	_, rest, found := strings.Cut("\n"+text, "\nneeds_types:")
	for line := range strings.Lines(rest) {
		if line = strings.TrimSpace(line); line != "" && line[0] != '#' {
			return line[0] != '-' && line[0] != '['
		}
	}
	return found
}

// Read reads a file's root. Mistakes become the file's error.
func Read(root yamlfile.Value) *Model {
	m := &Model{Types: map[string]*Type{}}
	base, entries := root.Get("needs_types_base_options"), root.Get("needs_types").Entries()
	shared := slices.Concat(fields(base.Get("mandatory_options"), true), fields(base.Get("optional_options"), false))
	for _, e := range entries {
		t := &Type{Pos: e.Key.Pos(), Tags: e.Value.Get("tags").Texts(), Parts: cmp.Or(e.Value.Get("parts").Int(1), 3)}
		t.Options = slices.Concat(fields(e.Value.Get("mandatory_options"), true), fields(e.Value.Get("optional_options"), false), shared)
		if t.Option("id") == nil {
			prefix := cmp.Or(e.Value.Get("prefix").Text(), e.Key.Text()+"__")
			t.Options = append(t.Options, Option{Name: "id", Mandatory: true, Patterns: compile(e.Key, "^"+prefix+"[0-9a-z_]+$"), Pos: t.Pos})
		}
		m.Types[e.Key.Text()] = t
	}
	for _, e := range entries {
		t := m.Types[e.Key.Text()]
		t.Options = slices.Concat(t.Options, m.links(e.Value.Get("mandatory_links"), true, entries), m.links(e.Value.Get("optional_links"), false, entries))
	}
	for _, e := range root.Get("needs_extra_links").Entries() {
		m.Links = append(m.Links, e.Key.Text())
	}
	for _, check := range root.Get("prohibited_words_checks").Entries() {
		for _, e := range check.Value.Entries() {
			if field := e.Key.Text(); field != "types" {
				m.Words = append(m.Words, Words{field, e.Value.Texts(), check.Value.Get("types").Texts(), e.Key.Pos()})
			}
		}
	}
	for _, e := range root.Get("graph_checks").Entries() {
		m.Graphs = append(m.Graphs, readGraph(e))
	}
	return m
}

// Option returns the type's option of that name, or nil.
func (t *Type) Option(name string) *Option {
	if at := slices.IndexFunc(t.Options, func(o Option) bool { return o.Name == name }); at >= 0 {
		return &t.Options[at]
	}
	return nil
}

// Allows reports whether a value fits. It lets through one on which the search gives up.
func (o *Option) Allows(value string) bool {
	return len(o.Patterns) == 0 || slices.ContainsFunc(o.Patterns, func(re *pyregex.Regexp) bool {
		matches, err := re.Match(value)
		return matches || err != nil
	})
}

func fields(patterns yamlfile.Value, mandatory bool) (options []Option) {
	for _, e := range patterns.Entries() {
		options = append(options, Option{Name: e.Key.Text(), Mandatory: mandatory, Patterns: compile(e.Value, e.Value.Text()), Pos: e.Key.Pos()})
	}
	return options
}

// links takes a target for a type, for ANY of them or, as older files have it, for a pattern.
func (m *Model) links(targets yamlfile.Value, mandatory bool, types []yamlfile.Entry) (options []Option) {
	for _, e := range targets.Entries() {
		o := Option{Name: e.Key.Text(), Link: true, Mandatory: mandatory, Pos: e.Key.Pos()}
		for _, name := range commaList(e.Value) {
			switch t := m.Types[name]; {
			case t != nil:
				o.Patterns, o.Targets = append(o.Patterns, t.Option("id").Patterns...), append(o.Targets, name)
			case name == "ANY":
				for _, each := range types {
					o.Patterns = append(o.Patterns, m.Types[each.Key.Text()].Option("id").Patterns...)
				}
			case strings.HasPrefix(name, "^"):
				o.Patterns = append(o.Patterns, compile(e.Value, name)...)
			default:
				e.Value.Fail("the link `%s` leads to `%s`, which is no type; name one under `needs_types`, or `ANY`", o.Name, name)
			}
		}
		options = append(options, o)
	}
	return options
}

func commaList(v yamlfile.Value) (names []string) {
	for _, text := range v.Texts() {
		for name := range strings.SplitSeq(text, ",") {
			if name = strings.TrimSpace(name); name != "" {
				names = append(names, name)
			}
		}
	}
	return names
}

func compile(at yamlfile.Value, pattern string) []*pyregex.Regexp {
	re, err := pyregex.Compile(pattern)
	if err != nil {
		at.Fail("%v", err)
		return nil
	}
	return []*pyregex.Regexp{re}
}
