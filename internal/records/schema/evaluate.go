package schema

import (
	"fmt"
	"maps"
	"math/big"
	"slices"
	"strconv"
	"unicode/utf8"
)

// failure is one keyword that a value does not meet.
type failure struct {
	// place leads from the instance to the value.
	place []string
	// keyword is "" where the schema is false.
	keyword string
	// want is the keyword's argument, or the part of it that is not met, and got what was counted.
	want any
	got  int
}

// evaluation is what came of holding one value against one schema.
type evaluation struct {
	*compiled
	place    []string
	failures []failure
	// seen holds the properties, or the indices, that some keyword has dealt with.
	seen map[string]bool
}

// failures returns the keywords that an instance does not meet, in the order of their places.
func (c *compiled) failures(instance any) []failure {
	found := c.evaluate(c.root, instance, nil).failures
	slices.SortStableFunc(found, func(a, b failure) int { return slices.Compare(a.place, b.place) })
	return found
}

func (c *compiled) evaluate(given, value any, place []string) *evaluation {
	e, schema := &evaluation{compiled: c, place: place, seen: map[string]bool{}}, table(given)
	if given == false {
		e.fail("", nil, 0)
	}
	if len(schema) == 0 {
		return e
	}
	// Of a value that is altogether another, no more is said.
	if e.identity(schema, value); len(e.failures) > 0 {
		return e
	}
	switch v := value.(type) {
	case map[string]any:
		e.object(schema, v)
	case []any:
		e.array(schema, v)
	case string:
		e.size(schema, "Length", utf8.RuneCountInString(v))
		if source, has := schema["pattern"].(string); has && !c.matches(source, v) {
			e.fail("pattern", source, 0)
		}
	case int64, float64:
		e.number(schema, v)
	}
	e.combine(schema, value)
	if rest, has := schema["unevaluatedProperties"]; has {
		for _, name := range keys(table(value)) {
			e.unseen(rest, name, table(value)[name])
		}
	}
	if rest, has := schema["unevaluatedItems"]; has {
		for i, item := range list(value) {
			e.unseen(rest, strconv.Itoa(i), item)
		}
	}
	return e
}

func (e *evaluation) fail(keyword string, want any, got int) {
	e.failures = append(e.failures, failure{e.place, keyword, want, got})
}

// part holds a property or an item against a schema.
func (e *evaluation) part(schema any, name string, value any) {
	e.seen[name] = true
	e.failures = append(e.failures, e.evaluate(schema, value, append(slices.Clip(e.place), name)).failures...)
}

func (e *evaluation) unseen(schema any, name string, value any) {
	if !e.seen[name] {
		e.part(schema, name, value)
	}
}

// try holds the value itself against a further schema, whose keywords count as seen only if all are met.
func (e *evaluation) try(schema, value any) []failure {
	inner := e.evaluate(schema, value, e.place)
	if len(inner.failures) == 0 {
		maps.Copy(e.seen, inner.seen)
	}
	return inner.failures
}

func (e *evaluation) demand(schema, value any) {
	e.failures = append(e.failures, e.try(schema, value)...)
}

func (e *evaluation) fits(schema, value any) bool {
	return len(e.evaluate(schema, value, nil).failures) == 0
}

func (e *evaluation) identity(schema map[string]any, value any) {
	constant, isConstant := schema["const"]
	format, _ := schema["format"].(string)
	text, isText := value.(string)
	switch types := schema["type"]; {
	case types != nil && !slices.ContainsFunc(append([]any{types}, list(types)...), func(name any) bool { return isOfType(value, name) }):
		e.fail("type", types, 0)
	case isConstant && !equal(constant, value):
		e.fail("const", constant, 0)
	case schema["enum"] != nil && !slices.ContainsFunc(list(schema["enum"]), func(allowed any) bool { return equal(allowed, value) }):
		e.fail("enum", schema["enum"], 0)
	case isText && !hasFormat(text, format):
		e.fail("format", format, 0)
	}
}

// size applies a pair such as minItems and maxItems.
func (e *evaluation) size(schema map[string]any, of string, got int) {
	if least, has := number(schema["min"+of]); has && float64(got) < least {
		e.fail("min"+of, least, got)
	}
	if most, has := number(schema["max"+of]); has && float64(got) > most {
		e.fail("max"+of, most, got)
	}
}

func (e *evaluation) object(schema, value map[string]any) {
	missing := func(keyword string, names any) {
		for _, name := range list(names) {
			if _, has := value[name.(string)]; !has {
				e.fail(keyword, name, 0)
			}
		}
	}
	e.size(schema, "Properties", len(value))
	missing("required", schema["required"])
	patterns, surplus := table(schema["patternProperties"]), false
	for _, name := range keys(value) {
		inner, listed := table(schema["properties"])[name]
		if listed {
			e.part(inner, name, value[name])
		}
		for _, source := range keys(patterns) {
			if e.matches(source, name) {
				listed = true
				e.part(patterns[source], name, value[name])
			}
		}
		if rest, has := schema["additionalProperties"]; !listed && rest == false {
			e.seen[name], surplus = true, true
		} else if !listed && has {
			e.part(rest, name, value[name])
		}
		if !e.fits(schema["propertyNames"], name) {
			e.fail("propertyNames", name, 0)
		}
		e.demand(table(schema["dependentSchemas"])[name], value)
		missing("dependentRequired."+name, table(schema["dependentRequired"])[name])
	}
	if surplus {
		e.fail("additionalProperties", nil, 0)
	}
}

func (e *evaluation) array(schema map[string]any, items []any) {
	e.size(schema, "Items", len(items))
	for i := 1; schema["uniqueItems"] == true && i < len(items); i++ {
		if slices.ContainsFunc(items[:i], func(earlier any) bool { return equal(earlier, items[i]) }) {
			e.fail("uniqueItems", items[i], 0)
			break
		}
	}
	wanted, searches := schema["contains"]
	first, count := list(schema["prefixItems"]), 0
	for i, item := range items {
		name := strconv.Itoa(i)
		if i < len(first) {
			e.part(first[i], name, item)
		} else if rest, has := schema["items"]; has {
			e.part(rest, name, item)
		}
		if searches && e.fits(wanted, item) {
			e.seen[name], count = true, count+1
		}
	}
	if searches && schema["minContains"] == nil && count == 0 {
		e.fail("contains", nil, 0)
	} else if searches {
		e.size(schema, "Contains", count)
	}
}

func (e *evaluation) number(schema map[string]any, value any) {
	for _, bound := range []struct {
		keyword string
		refused []int
	}{{"minimum", []int{-1}}, {"maximum", []int{1}}, {"exclusiveMinimum", []int{-1, 0}}, {"exclusiveMaximum", []int{0, 1}}} {
		if limit := schema[bound.keyword]; limit != nil && slices.Contains(bound.refused, exact(value).Cmp(exact(limit))) {
			e.fail(bound.keyword, limit, 0)
		}
	}
	if step := schema["multipleOf"]; step != nil && !new(big.Rat).Quo(exact(value), exact(step)).IsInt() {
		e.fail("multipleOf", step, 0)
	}
}

// exact returns a number as it was written, so that 0.3 is a multiple of 0.1.
func exact(value any) *big.Rat {
	if x, ok := new(big.Rat).SetString(fmt.Sprint(value)); ok {
		return x
	}
	return new(big.Rat)
}

func (e *evaluation) combine(schema map[string]any, value any) {
	if refused, has := schema["not"]; has && e.fits(refused, value) {
		e.fail("not", nil, 0)
	}
	for _, inner := range list(schema["allOf"]) {
		e.demand(inner, value)
	}
	for _, keyword := range []string{"anyOf", "oneOf"} {
		met := 0
		for _, inner := range list(schema[keyword]) {
			if len(e.try(inner, value)) == 0 {
				met++
			}
		}
		if schema[keyword] != nil && (met == 0 || met > 1 && keyword == "oneOf") {
			e.fail(keyword, nil, met)
		}
	}
	if condition, has := schema["if"]; has && len(e.try(condition, value)) == 0 {
		e.demand(schema["then"], value)
	} else if has {
		e.demand(schema["else"], value)
	}
}

// equal compares as JSON does, to which 1 and 1.0 are the same.
func equal(a, b any) bool {
	switch v := a.(type) {
	case []any:
		other, same := b.([]any)
		return same && slices.EqualFunc(v, other, equal)
	case map[string]any:
		other, same := b.(map[string]any)
		return same && maps.EqualFunc(v, other, equal)
	case int64, float64:
		return isOfType(b, "number") && exact(a).Cmp(exact(b)) == 0
	case nil, string, bool:
		return a == b
	}
	return false
}

func isOfType(value, name any) bool {
	switch v := value.(type) {
	case nil:
		return name == "null"
	case string:
		return name == "string"
	case bool:
		return name == "boolean"
	case []any:
		return name == "array"
	case map[string]any:
		return name == "object"
	case int64:
		return name == "number" || name == "integer"
	case float64:
		return name == "number" || name == "integer" && v == float64(int64(v))
	}
	return false
}
