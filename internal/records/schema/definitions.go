package schema

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strings"
)

// maxValues bounds what a few `$ref`s can multiply into.
const maxValues = 200_000

// Resolver replaces each `$ref` with the entry of `$defs` that it names.
type Resolver struct {
	Defs   map[string]any
	values int
}

// Resolve returns a copy of value without references.
func (r *Resolver) Resolve(value any) (any, error) { return r.resolve(value, nil) }

func (r *Resolver) resolve(value any, through []string) (resolved any, err error) {
	if r.values++; r.values > maxValues {
		return nil, fmt.Errorf("the references expand to over %d values", maxValues)
	}
	switch v := value.(type) {
	case []any:
		items := make([]any, len(v))
		for i := 0; i < len(v) && err == nil; i++ {
			items[i], err = r.resolve(v[i], through)
		}
		return items, err
	case map[string]any:
		if ref, refers := v["$ref"]; refers {
			name, local := strings.CutPrefix(fmt.Sprint(ref), "#/$defs/")
			switch {
			case len(v) > 1:
				return nil, fmt.Errorf("`$ref` to `%v` has other keys beside it", ref)
			case !local || r.Defs[name] == nil:
				return nil, fmt.Errorf("`%v` names no entry of `#/$defs/`", ref)
			case slices.Contains(through, name):
				return nil, fmt.Errorf("`%v` leads back to itself", ref)
			}
			return r.resolve(r.Defs[name], append(slices.Clip(through), name))
		}
		entries := make(map[string]any, len(v))
		for _, key := range keys(v) {
			if entries[key], err = r.resolve(v[key], through); err != nil {
				return nil, err
			}
		}
		return entries, nil
	}
	return value, nil
}

// Review finds what is wrong with the rules of one project.
type Review struct {
	// Kinds holds the declared fields and links. Complete says that there are no others.
	Kinds    map[string]Kind
	Complete bool
	// Sphinx says that sphinx-needs reads the rules, which takes less of JSON Schema than ubc does.
	Sphinx bool
	// Unsure gathers the names whose values only a build can know.
	Unsure []string
}

// Rule returns why an entry of `schemas` cannot be applied, or nil.
func (r *Review) Rule(rule map[string]any) error {
	if rule == nil || table(rule["validate"]) == nil {
		return errors.New("it has no table `validate`")
	}
	if err := r.only(rule, "a rule", "id", "idx", "message", "select", "severity", "validate"); err != nil {
		return err
	}
	if severity, given := rule["severity"]; given && severity != "violation" && severity != "warning" && severity != "info" {
		return fmt.Errorf("its severity `%v` is not `violation`, `warning` or `info`", severity)
	}
	if selection, given := rule["select"]; given {
		if err := r.whole(selection); err != nil {
			return fmt.Errorf("in `select`, %w", err)
		}
	}
	return r.validate(table(rule["validate"]))
}

func (r *Review) only(entries map[string]any, of string, allowed ...string) error {
	for _, key := range keys(entries) {
		if r.Sphinx && !slices.Contains(allowed, key) {
			return unknownKey(key, allowed, of)
		}
	}
	return nil
}

func (r *Review) validate(node map[string]any) error {
	if err := r.only(node, "`validate`", "local", "network", "network_back"); err != nil {
		return err
	}
	if local, given := node["local"]; given {
		if err := r.whole(local); err != nil {
			return fmt.Errorf("in `local`, %w", err)
		}
	}
	for _, direction := range []string{"network", "network_back"} {
		if node[direction] != nil && table(node[direction]) == nil {
			return fmt.Errorf("`%s` is no table", direction)
		}
		for _, name := range keys(table(node[direction])) {
			if err := r.hop(name, table(table(node[direction])[name])); err != nil {
				return fmt.Errorf("in `%s.%s`, %w", direction, name, err)
			}
		}
	}
	return nil
}

func (r *Review) hop(name string, hop map[string]any) error {
	switch kind, declared := r.Kinds[name]; {
	case hop == nil:
		return errors.New("there is no table")
	case declared && !kind.Link, !declared && r.Complete:
		return fmt.Errorf("`%s` is no link type", name)
	case !declared:
		r.Unsure = append(r.Unsure, name)
	}
	for _, key := range keys(hop) {
		_, isCount := hop[key].(int64)
		switch {
		case strings.HasSuffix(key, "Contains") && !isCount:
			return fmt.Errorf("`%s` is no whole number", key)
		case key == "type" && hop[key] != "array":
			return errors.New("the type is not `array`")
		case key != "items" && key != "contains":
		case table(hop[key]) == nil:
			return fmt.Errorf("`%s` is no table", key)
		default:
			if err := r.validate(table(hop[key])); err != nil {
				return err
			}
		}
	}
	return r.only(hop, "a link", "contains", "items", "maxContains", "minContains", "type")
}

// whole reviews a schema of whole records.
func (r *Review) whole(value any) error {
	schema := table(value)
	if schema == nil {
		return errors.New("there is no table")
	}
	for _, name := range mentions(schema) {
		if _, declared := r.Kinds[name]; slices.Contains(buildFields, name) || !declared && !r.Complete && r.Sphinx && recordFields[name].Type == "" {
			r.Unsure = append(r.Unsure, name)
		}
	}
	return cmp.Or(r.accepted(schema), Valid(schema))
}

func (r *Review) accepted(schema map[string]any) error {
	if !r.Sphinx {
		return nil
	}
	if kind, given := schema["type"]; given && kind != "object" {
		return fmt.Errorf("the type of a record is `object`, and not `%v`", kind)
	}
	properties := table(schema["properties"])
	for _, name := range keys(properties) {
		kind := cmp.Or(r.Kinds[name], recordFields[name])
		// sphinx-needs tells the schema of a list from that of a link, which may say less, by its `items`.
		kind.Link = kind.Type == "array" && table(properties[name])["items"] == nil
		if kind.Type == "" && r.Complete && !slices.Contains(buildFields, name) {
			return fmt.Errorf("`%s` is no field or link", name)
		} else if err := Accepted(table(properties[name]), kind); err != nil && kind.Type != "" {
			if kind.Link && Accepted(table(properties[name]), Kind{Type: kind.Type, Item: kind.Item}) == nil {
				return fmt.Errorf("for `%s`, sphinx-needs takes this only with `items` beside it", name)
			}
			return fmt.Errorf("for `%s`, %w", name, err)
		}
	}
	for _, part := range list(schema["allOf"]) {
		if err := r.accepted(table(part)); err != nil {
			return err
		}
	}
	return r.only(schema, "a record", "allOf", "properties", "required", "type", "unevaluatedProperties")
}
