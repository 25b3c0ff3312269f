package settings

import (
	"fmt"
	"maps"
	"path"
	"slices"
	"strings"

	"needlint/internal/records/schema"
	"needlint/internal/records/sphinx/confpy"
	"needlint/internal/records/sphinx/needsjson"
	"needlint/internal/repo/text"
	"needlint/need"
)

// declareSchema gives f the `schema` of its declaration, over the one that it inherits.
func (l *loader) declareSchema(f *Field, s setting, inherits bool) {
	given, pos := s.key("schema"), s.at(f.Name)
	if given.value == nil {
		return
	}
	if !confpy.Known(given.value) {
		l.gap(pos, "schema "+f.Name, fmt.Sprintf("the schema of `%s` is computed, so its values are not checked", f.Name), "write it as a literal")
		return
	}
	merged := schema.Inherit(f.Schema.Value, asTable(given.value))
	err := schema.Valid(merged)
	if l.sphinxReads(s) {
		switch {
		case asTable(given.value) == nil:
			err = fmt.Errorf("it is no table")
		case !inherits && !f.Link && merged["type"] == nil:
			err = fmt.Errorf("it has no `type`")
		case !inherits && !f.Link && f.Type == "array" && dig(merged, "items", "type") == nil:
			err = fmt.Errorf("it has no `items` with a `type`")
		case err == nil:
			err = schema.Accepted(merged, schema.Kind{Type: f.Type, Item: f.Item, Link: f.Link})
		}
	}
	if err != nil {
		l.refused(pos, "schema "+f.Name, fmt.Sprintf("the schema of `%s` is not valid: %v", f.Name, err), "correct the schema")
		return
	}
	f.Schema = need.Schema{Value: merged, Pos: pos}
}

// legacyEnum makes a schema of needs_statuses or needs_tags.
func (l *loader) legacyEnum(key string) (enum map[string]any, pos need.Pos) {
	s := l.needs(key)
	entries, known := l.entries(s, "name")
	if !known || len(entries) == 0 {
		return nil, pos
	}
	var names []any
	for _, e := range entries {
		names = append(names, e.name)
	}
	return map[string]any{"enum": names}, s.pos
}

// schemas tells the rules what the schemas of fields, links and whole records demand.
func (l *loader) schemas() {
	if !l.flag(l.needs("schema_validation_enabled"), true) {
		l.Suppressed = append(l.Suppressed, "sn_schema_violation", "sn_schema_warning", "sn_schema_info")
	}
	review := &schema.Review{Kinds: map[string]schema.Kind{}, Complete: l.Complete && l.Options != nil}
	demands := false
	optionsOf := func(t *Type) (options []need.Option) {
		for _, name := range slices.Sorted(maps.Keys(t.Fields)) {
			if f := t.Fields[name]; !schema.IsDirective(name) {
				review.Kinds[name] = schema.Kind{Type: f.Type, Item: f.Item, Link: f.Link}
				o := need.Option{Name: name, Link: f.Link}
				if schema.Demands(f.Schema.Value) {
					o.Schema, demands = f.Schema, true
				}
				options = append(options, o)
			}
		}
		return options
	}
	options := map[string][]need.Option{"": optionsOf(l.AnyType)}
	for _, name := range slices.Sorted(maps.Keys(l.TypeOf)) {
		if t := l.TypeOf[name]; !maps.Equal(t.Fields, l.AnyType.Fields) {
			options[name] = optionsOf(t)
		}
	}
	l.definitions(review)
	if demands || l.Schemas.Rules != nil {
		l.Schemas.Options = options
	}
}

// definitionsSetting returns needs_schema_definitions, read from its file if it has one.
func (l *loader) definitionsSetting() setting {
	inline, named := l.needs("schema_definitions"), l.needs("schema_definitions_from_json")
	if named.value == nil && l.ConfPath == "" {
		named = l.TOML.setting("needs", "schema", "definitions_from_json")
	}
	name := l.text(named)
	if name == "" {
		return inline
	}
	if len(asTable(inline.value)) > 0 {
		l.refused(named.pos, named.name, fmt.Sprintf("`%s` and `%s` are both set", inline.name, named.name), "keep one of them")
	}
	file, inside := Resolve(path.Dir(named.pos.Path), name)
	if !inside || !l.snapshot.Has(file) {
		l.gap(named.pos, named.name, fmt.Sprintf("the schemas in `%s` are not in the repository, so they are not checked", name), "commit the file")
		return setting{}
	}
	source, err := text.Read(l.snapshot, file)
	var value map[string]any
	if err == nil {
		value, err = needsjson.Object(file, source)
	}
	if err != nil {
		cause, _, _ := strings.Cut(err.Error(), "; ")
		l.refused(named.pos, named.name, "the schemas cannot be read: "+cause, "correct the file")
		return setting{}
	}
	return setting{named.name, value, need.Pos{Path: file, Line: 1, Column: 1}, source}
}

func (l *loader) definitions(review *schema.Review) {
	s := l.definitionsSetting()
	rules := s.key("schemas")
	review.Sphinx = l.sphinxReads(l.needs("schema_definitions")) || l.sphinxReads(l.needs("schema_definitions_from_json"))
	if _, isList := rules.value.([]any); confpy.Known(s.value) && (s.value != nil && asTable(s.value) == nil || rules.value != nil && !isList) {
		l.refused(s.pos, s.name, fmt.Sprintf("`%s` is no table with a list `schemas`", s.name), "write `{\"schemas\": [...]}`")
		return
	}
	l.keys(s)
	resolver, line := &schema.Resolver{Defs: asTable(s.key("$defs").value)}, s.at("schemas").Line
	if _, err := resolver.Resolve(resolver.Defs); err != nil && confpy.Known(s.value) {
		l.refused(s.at("$defs"), "$defs", fmt.Sprintf("the schemas are not valid: %v", err), "correct the reference")
		return
	}
	for i, item := range l.items(rules) {
		// Each rule has one `validate`, and its id is nearer to its start.
		pos := need.Pos{Path: s.pos.Path, Line: locate(s.source, line, "validate"), Column: 1}
		line = pos.Line + 1
		name := fmt.Sprintf("[%d]", i)
		if id, ok := dig(item.value, "id").(string); ok {
			if name = id; strings.Count(s.source, `"`+id+`"`) == 1 {
				before, _, _ := strings.Cut(s.source, `"`+id+`"`)
				pos.Line = 1 + strings.Count(before, "\n")
			}
		}
		rule, err := resolver.Resolve(item.value)
		if !confpy.Known(item.value) || !confpy.Known(rule) || err != nil && !confpy.Known(s.value) {
			l.computed(s)
			continue
		}
		if err == nil {
			err = review.Rule(asTable(rule))
		}
		if err != nil {
			l.refused(pos, "rule "+name, fmt.Sprintf("the schema `%s` is not valid: %v", name, err), "correct the schema")
			continue
		}
		asTable(rule)["idx"] = int64(i)
		l.Schemas.Rules = append(l.Schemas.Rules, need.Schema{Value: asTable(rule), Pos: pos})
	}
	l.Schemas.Sphinx, l.Schemas.Unsure = review.Sphinx, slices.Compact(slices.Sorted(slices.Values(review.Unsure)))
	if l.Schemas.Unsure != nil {
		l.gap(s.pos, "schema names", fmt.Sprintf("only a build knows `%s`, so what the schemas say of that is not checked", strings.Join(l.Schemas.Unsure, "`, `")),
			"declare each field and link in the project's settings")
	}
}
