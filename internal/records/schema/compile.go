// Package schema holds records against the schemas of sphinx-needs: those of
// single fields and links, and the rules of needs_schema_definitions.
package schema

import (
	"errors"
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/santhosh-tekuri/jsonschema/v6"

	"needlint/internal/expr/pyregex"
)

// compile fails on what is no JSON Schema. It loads nothing that a schema refers to.
func compile(value map[string]any) (*jsonschema.Schema, error) {
	const location = "mem:schema"
	compiler := jsonschema.NewCompiler()
	compiler.DefaultDraft(jsonschema.Draft2020)
	compiler.AssertFormat()
	compiler.UseLoader(jsonschema.SchemeURLLoader{})
	compiler.UseRegexpEngine(func(source string) (jsonschema.Regexp, error) {
		re, err := pyregex.Compile(source)
		return pattern{re}, err
	})
	if err := compiler.AddResource(location, value); err != nil {
		return nil, err
	}
	compiled, err := compiler.Compile(location)
	if invalid, ok := errors.AsType[*jsonschema.SchemaValidationError](err); ok {
		if cause, ok := errors.AsType[*jsonschema.ValidationError](invalid.Err); ok {
			first := leaves(cause)[0]
			return nil, fmt.Errorf("`%s` is not valid JSON Schema", strings.Join(first.InstanceLocation, "."))
		}
	}
	return compiled, err
}

type pattern struct{ *pyregex.Regexp }

// MatchString lets through a text on which the search gives up.
func (p pattern) MatchString(text string) bool {
	found, err := p.Search(text)
	return found || err != nil
}

// leaves returns the failures of single keywords, in an order that does not depend on the library's maps.
func leaves(err *jsonschema.ValidationError) (found []*jsonschema.ValidationError) {
	if len(err.Causes) == 0 || isWhole(err.ErrorKind) {
		return []*jsonschema.ValidationError{err}
	}
	for _, cause := range err.Causes {
		found = append(found, leaves(cause)...)
	}
	slices.SortStableFunc(found, func(a, b *jsonschema.ValidationError) int {
		return slices.Compare(a.InstanceLocation, b.InstanceLocation)
	})
	return found
}

func table(value any) map[string]any {
	entries, _ := value.(map[string]any)
	return entries
}

func list(value any) []any {
	items, _ := value.([]any)
	return items
}

func keys(entries map[string]any) []string { return slices.Sorted(maps.Keys(entries)) }

// number returns a JSON number, and whether the value is one.
func number(value any) (float64, bool) {
	switch v := value.(type) {
	case int64:
		return float64(v), true
	case float64:
		return v, true
	}
	return 0, false
}

// Demands reports whether a field's schema asks for more than a type.
func Demands(schema map[string]any) bool {
	for key, value := range schema {
		if key == "items" && Demands(table(value)) || key != "items" && key != "type" {
			return true
		}
	}
	return false
}

// mentions returns the fields and links that a schema of whole records names.
func mentions(schema map[string]any) (names []string) {
	names = keys(table(schema["properties"]))
	for _, name := range list(schema["required"]) {
		names = append(names, fmt.Sprint(name))
	}
	for _, key := range []string{"allOf", "anyOf", "oneOf", "not", "if", "then", "else"} {
		for _, inner := range append(slices.Clip(list(schema[key])), schema[key]) {
			if table(inner) != nil {
				names = append(names, mentions(table(inner))...)
			}
		}
	}
	return names
}
