// Package schema holds records against the schemas of sphinx-needs: those of
// single fields and links, and the rules of needs_schema_definitions.
package schema

import (
	"fmt"
	"maps"
	"math"
	"slices"
	"strconv"
	"strings"

	"needlint/internal/expr/pyregex"
)

// compiled is a valid JSON Schema 2020-12 that has no references. The libraries that can say which
// keyword failed prepare their meta-schemas as the program starts, which a hook cannot afford.
type compiled struct {
	root     map[string]any
	patterns map[string]*pyregex.Regexp
}

// compile fails on what is no JSON Schema.
func compile(value map[string]any) (*compiled, error) {
	c := &compiled{value, map[string]*pyregex.Regexp{}}
	if place, sound := c.schema(value); !sound {
		return nil, fmt.Errorf("`%s` is not valid JSON Schema", strings.Join(place, "."))
	}
	return c, nil
}

// matches lets through a text on which the search gives up.
func (c *compiled) matches(source, text string) bool {
	found, err := c.patterns[source].Search(text)
	return found || err != nil
}

// schema returns the way to the first value that a schema may not have there.
func (c *compiled) schema(value any) (place []string, sound bool) {
	if table(value) == nil {
		return nil, isOfType(value, "boolean") || isOfType(value, "object")
	}
	for _, keyword := range keys(table(value)) {
		if place, sound = c.keyword(keyword, table(value)[keyword]); !sound {
			return append([]string{keyword}, place...), false
		}
	}
	return nil, true
}

func (c *compiled) keyword(keyword string, value any) (place []string, sound bool) {
	switch keyword {
	case "items", "contains", "additionalProperties", "propertyNames", "unevaluatedItems", "unevaluatedProperties", "if", "then", "else", "not", "contentSchema":
		return c.schema(value)
	case "allOf", "anyOf", "oneOf", "prefixItems":
		for i, inner := range list(value) {
			if place, sound = c.schema(inner); !sound {
				return append([]string{strconv.Itoa(i)}, place...), false
			}
		}
		return nil, len(list(value)) > 0
	case "properties", "patternProperties", "dependentSchemas", "dependentRequired", "$defs", "definitions":
		for _, name := range keys(table(value)) {
			if keyword == "dependentRequired" {
				sound = isSetOfNames(table(value)[name])
			} else {
				place, sound = c.schema(table(value)[name])
			}
			if !sound || keyword == "patternProperties" && !c.addPattern(name) {
				return append([]string{name}, place...), false
			}
		}
		return nil, isOfType(value, "object")
	case "pattern":
		source, isText := value.(string)
		return nil, isText && c.addPattern(source)
	}
	return nil, takes(keyword, value)
}

func (c *compiled) addPattern(source string) bool {
	re, err := pyregex.Compile(source)
	c.patterns[source] = re
	return err == nil
}

// takes reports whether a keyword that holds no schema may have a value.
func takes(keyword string, value any) bool {
	x, isNumber := number(value)
	switch isNumber = isNumber && !math.IsInf(x, 0) && !math.IsNaN(x); keyword {
	case "type":
		isType := func(name any) bool {
			return slices.Contains([]any{"array", "boolean", "integer", "null", "number", "object", "string"}, name)
		}
		return isType(value) || isSetOfNames(value) && len(list(value)) > 0 && !slices.ContainsFunc(list(value), func(name any) bool { return !isType(name) })
	case "required":
		return isSetOfNames(value)
	case "enum", "examples":
		return isOfType(value, "array")
	case "minimum", "maximum", "exclusiveMinimum", "exclusiveMaximum":
		return isNumber
	case "multipleOf":
		return isNumber && x > 0
	case "minLength", "maxLength", "minItems", "maxItems", "minContains", "maxContains", "minProperties", "maxProperties":
		return isOfType(value, "integer") && x >= 0
	case "uniqueItems", "deprecated", "readOnly", "writeOnly":
		return isOfType(value, "boolean")
	case "format", "title", "description", "$comment", "$schema", "$id", "$anchor", "contentEncoding", "contentMediaType":
		return isOfType(value, "string")
	}
	// A Resolver has replaced each reference that names something.
	return keyword != "$ref" && keyword != "$dynamicRef"
}

func isSetOfNames(value any) bool {
	names := map[string]bool{}
	for _, item := range list(value) {
		if name, isText := item.(string); isText {
			names[name] = true
		}
	}
	return isOfType(value, "array") && len(names) == len(list(value))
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
