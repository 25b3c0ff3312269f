package schema

import (
	"fmt"
	"maps"
	"reflect"
	"slices"
	"strings"

	"needlint/internal/support/memo"
	"needlint/internal/support/suggest"
)

// keywords holds, per type of field, those that sphinx-needs takes besides `type`.
var keywords = map[string][]string{
	"string":  {"const", "enum", "format", "maxLength", "minLength", "pattern"},
	"integer": {"const", "enum", "exclusiveMaximum", "exclusiveMinimum", "maximum", "minimum", "multipleOf"},
	"number":  {"const", "enum", "exclusiveMaximum", "exclusiveMinimum", "maximum", "minimum", "multipleOf"},
	"boolean": {"const"},
	"array":   {"contains", "items", "maxContains", "maxItems", "minContains", "minItems", "uniqueItems"},
}

var formats = []string{"date", "date-time", "duration", "email", "time", "uri", "uuid"}

// backtracking finds look-around, back-references, comments, conditions and atomic groups, which sphinx-needs' engine lacks.
var backtracking = memo.Regexp(`(?:^|[^\\])(?:\\\\)*(?:\(\?(?:<?[=!]|[>R#(]|P=)|\\[1-9])`)

// Kind is the type of a field, and that of an array's items.
type Kind struct {
	Type, Item string
	Link       bool
}

// Valid returns why a field's schema cannot be applied at all, or nil.
func Valid(schema map[string]any) error {
	_, err := compile(schema)
	return err
}

// Accepted returns why sphinx-needs refuses a schema for a field of some kind, or nil.
func Accepted(schema map[string]any, of Kind) error {
	if given, ok := schema["type"]; ok && given != of.Type {
		return fmt.Errorf("its type is `%v`, and not `%s`", given, of.Type)
	}
	allowed := keywords[of.Type]
	if allowed == nil {
		return fmt.Errorf("`%s` is none of the types %s", of.Type, choices(slices.Sorted(maps.Keys(keywords))))
	}
	for _, key := range keys(schema) {
		value := schema[key]
		switch {
		case key == "type":
		case !slices.Contains(allowed, key), of.Link && slices.Contains([]string{"const", "enum", "format", "uniqueItems"}, key):
			return unknownKey(key, allowed, "a value of type `"+of.Type+"`")
		case key == "items" || key == "contains":
			if table(value) == nil || of.Item == "array" {
				return fmt.Errorf("`%s` must be the schema of a single value", key)
			}
			if err := Accepted(table(value), Kind{Type: of.Item, Link: of.Link}); err != nil {
				return fmt.Errorf("in `%s`, %w", key, err)
			}
		case key == "const" && !isOfType(value, of.Type), key == "enum" && slices.ContainsFunc(list(value), func(item any) bool { return !isOfType(item, of.Type) }):
			return fmt.Errorf("`%s` holds a value that is not of type `%s`", key, of.Type)
		case key == "format" && !slices.Contains(formats, fmt.Sprint(value)):
			return fmt.Errorf("the format `%v` is not %s", value, choices(formats))
		case key == "pattern" && backtracking().MatchString(fmt.Sprint(value)):
			return fmt.Errorf("the pattern `%v` uses look-around, a reference or another construct that sphinx-needs lacks", value)
		case of.Link && strings.HasSuffix(key, "Contains") && schema["contains"] == nil:
			return fmt.Errorf("`%s` stands without `contains`", key)
		}
	}
	return nil
}

func unknownKey(key string, allowed []string, of string) error {
	if near := suggest.Nearest(key, allowed); near != "" {
		return fmt.Errorf("`%s` is no keyword for %s (did you mean `%s`?)", key, of, near)
	}
	return fmt.Errorf("`%s` is no keyword for %s", key, of)
}

// Inherit returns a schema with each keyword of parent that it does not give itself.
func Inherit(parent, child map[string]any) map[string]any {
	merged := map[string]any{}
	maps.Copy(merged, parent)
	maps.Copy(merged, child)
	if table(parent["items"]) != nil && table(child["items"]) != nil {
		merged["items"] = Inherit(table(parent["items"]), table(child["items"]))
	}
	return merged
}

// Widens returns the first keyword by which child lets through what parent does not, or "".
func Widens(parent, child map[string]any) string {
	among := func(value, values any) bool {
		return slices.ContainsFunc(list(values), func(other any) bool { return fmt.Sprint(other) == fmt.Sprint(value) })
	}
	if value, ok := child["const"]; ok && parent["enum"] != nil && !among(value, parent["enum"]) {
		return "const"
	}
	for _, key := range keys(child) {
		old, value := parent[key], child[key]
		was, _ := number(old)
		now, _ := number(value)
		wider := false
		switch lower := strings.ToLower(key); {
		case old == nil:
		case key == "items":
			wider = Widens(table(old), table(value)) != ""
		case key == "enum":
			wider = slices.ContainsFunc(list(value), func(item any) bool { return !among(item, old) })
		case key == "multipleOf":
			wider = was != 0 && fmt.Sprintf("%.6f", now/was) != fmt.Sprintf("%.0f.000000", now/was)
		case key == "uniqueItems":
			wider = old == true && value == false
		case strings.Contains(lower, "min"):
			wider = now < was
		case strings.Contains(lower, "max"):
			wider = now > was
		default:
			wider = !reflect.DeepEqual(old, value)
		}
		if wider {
			return key
		}
	}
	return ""
}
