package schema

import (
	"fmt"
	"math/rand/v2"
	"testing"

	"github.com/santhosh-tekuri/jsonschema/v6"
)

func byLibrary(schema map[string]any) (*jsonschema.Schema, error) {
	compiler := jsonschema.NewCompiler()
	compiler.DefaultDraft(jsonschema.Draft2020)
	compiler.AssertFormat()
	if err := compiler.AddResource("mem:schema", schema); err != nil {
		return nil, err
	}
	return compiler.Compile("mem:schema")
}

type maker struct{ *rand.Rand }

func (m maker) of(choices ...any) any { return choices[m.IntN(len(choices))] }

func (m maker) list(each func() any) any {
	items := []any{}
	for range m.IntN(4) {
		items = append(items, each())
	}
	return items
}

func (m maker) table(each func() any) any {
	entries := map[string]any{}
	for range m.IntN(4) {
		entries[m.name().(string)] = each()
	}
	return entries
}

func (m maker) name() any { return m.of("a", "b", "ab", "é") }

func (m maker) number() any { return m.of(int64(0), int64(1), int64(2), int64(-3), 0.1, 0.3, 2.0) }

func (m maker) value(depth int) any {
	inner := func() any { return m.value(depth - 1) }
	if depth > 0 && m.IntN(3) > 0 {
		return m.of(m.list(inner), m.table(inner))
	}
	return m.of(m.name(), m.name(), m.number(), m.number(), true, nil)
}

func (m maker) schema(depth int) map[string]any {
	inner := func() any {
		if depth == 0 || m.IntN(6) == 0 {
			return m.IntN(3) > 0
		}
		return m.schema(depth - 1)
	}
	kind := func() any { return m.of("array", "boolean", "integer", "null", "number", "object", "string") }
	groups := []struct {
		keywords []any
		value    func() any
	}{
		{[]any{"items", "contains", "additionalProperties", "propertyNames", "unevaluatedItems", "unevaluatedProperties"}, inner},
		{[]any{"if", "if", "then", "else", "not"}, inner},
		{[]any{"allOf", "anyOf", "oneOf", "prefixItems"}, func() any { return append(m.list(inner).([]any), inner()) }},
		{[]any{"properties", "properties", "patternProperties", "dependentSchemas"}, func() any { return m.table(inner) }},
		{[]any{"minimum", "maximum", "exclusiveMinimum", "exclusiveMaximum", "multipleOf"}, m.number},
		{[]any{"minLength", "maxLength", "minItems", "maxItems", "minContains", "maxContains", "minProperties", "maxProperties"}, func() any { return int64(m.IntN(3)) }},
		{[]any{"type"}, func() any { return m.of(kind(), kind(), []any{kind(), kind()}) }},
		{[]any{"required", "enum"}, func() any { return m.list(m.name) }},
		{[]any{"dependentRequired"}, func() any { return m.table(func() any { return []any{m.name()} }) }},
		{[]any{"pattern", "const"}, func() any { return m.of("a", "^a$", "b$") }},
		{[]any{"uniqueItems"}, func() any { return true }},
	}
	schema := map[string]any{}
	for range 1 + m.IntN(4) {
		group := groups[m.IntN(len(groups))]
		value := group.value()
		if m.IntN(40) == 0 {
			value = m.of(m.value(1), "(")
		}
		schema[m.of(group.keywords...).(string)] = value
	}
	return schema
}

func TestSchemasMeanWhatTheyDoToALibrary(t *testing.T) {
	m, counts := maker{rand.New(rand.NewPCG(1, 2))}, map[string]int{}
	for range 4000 {
		schema := m.schema(2)
		ours, err := compile(schema)
		theirs, theirErr := byLibrary(schema)
		if (err == nil) != (theirErr == nil) {
			t.Fatalf("%#v: got the error %v, and the library %v", schema, err, theirErr)
		}
		counts[fmt.Sprint("sound ", err == nil)]++
		for i := 0; err == nil && i < 30; i++ {
			value := m.value(2)
			failures, theirErr := ours.failures(value), theirs.Validate(value)
			if (len(failures) == 0) != (theirErr == nil) {
				t.Fatalf("%#v against %#v: got %v, and the library %v", value, schema, failures, theirErr)
			}
			counts[fmt.Sprint("fits ", theirErr == nil)]++
		}
	}
	for _, outcome := range []string{"sound true", "sound false", "fits true", "fits false"} {
		if counts[outcome] < 500 {
			t.Errorf("only %d cases of %q", counts[outcome], outcome)
		}
	}
}

func TestFormatsMeanWhatTheyDoToALibrary(t *testing.T) {
	texts := []string{
		"", "word", "two words", "2024-02-29", "2023-02-29", "2024-2-9", "12:30:00Z", "12:30:00.5+01:00", "12:30:00", "24:00:00Z", "23:59:60Z",
		"2024-02-29T12:30:00Z", "2024-02-29t12:30:00z", "2024-02-29 12:30:00Z", "P1Y2M3DT4H5M6S", "P2W", "PT5M", "P", "PT", "P1H", "P1W2D",
		"a.b@example.org", "a..b@example.org", "A <a@example.org>", "a@", "a@-x.org", "https://example.org/a?b#c", "/a/b", "/a~2", "0/a", "1#", "%zz",
		"123e4567-e89b-12d3-a456-426614174000", "123e4567e89b12d3a456426614174000", "192.0.2.1", "192.0.2.256", "2001:db8::1", "example.org", "a_b.org", "(",
	}
	for _, format := range append([]string{"hostname", "ipv4", "ipv6", "json-pointer", "relative-json-pointer", "uri-reference", "regex", "unknown"}, formats...) {
		theirs, err := byLibrary(map[string]any{"format": format})
		if err != nil {
			t.Fatal(err)
		}
		for _, text := range texts {
			if want := theirs.Validate(text) == nil; hasFormat(text, format) != want {
				t.Errorf("%q as %s: want %t", text, format, want)
			}
		}
	}
}
