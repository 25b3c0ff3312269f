package schema

import (
	"cmp"
	"fmt"
	"slices"
	"strconv"
	"strings"
	"sync"

	"needlint/internal/support/memo"
	"needlint/need"
)

// Violation is one way in which a record fails a schema.
type Violation struct {
	// Fault follows the record's id in a sentence. Help says what is allowed.
	Fault, Help string
	// Option is the field or link concerned, or "", and Value the value or target at fault, or "".
	Option, Value string
	// Keyword is the keyword that failed.
	Keyword string
	// Target is the linked record that is the cause, or nil.
	Target *need.Need
	// Rule names the entry of needs_schema_definitions, or is "". Severity and Message are that entry's.
	Rule, Severity, Message string
	// Declared is where the schema is.
	Declared need.Pos

	// warning is the subtype under which Sphinx logs it.
	warning string
}

// Validator applies one project's schemas. It is safe for concurrent use.
type Validator struct {
	project *need.Project
	graph   *need.Graph
	rules   []rule
	// fields holds the compiled schema of each *need.Option, and outcomes that of each step and linked record.
	fields, outcomes sync.Map
}

type rule struct {
	name, severity, message string
	pos                     need.Pos
	selection               *whole
	validate                *step
}

// New returns the Validator of a project whose records are in graph.
func New(project *need.Project, graph *need.Graph) *Validator {
	v := &Validator{project: project, graph: graph}
	for _, entry := range project.Schemas.Rules {
		text := func(key string) string { value, _ := entry.Value[key].(string); return value }
		v.rules = append(v.rules, rule{
			name: cmp.Or(text("id"), fmt.Sprintf("[%v]", entry.Value["idx"])), severity: cmp.Or(text("severity"), "violation"), message: text("message"),
			pos: entry.Pos, selection: v.newWhole(table(entry.Value["select"]), forSelect), validate: v.newStep(table(entry.Value["validate"]), 0),
		})
	}
	return v
}

// Check returns how a record fails the schemas, but for what the project suppresses and what only a build can tell.
func (v *Validator) Check(n *need.Need) (found []Violation) {
	options := v.options(n)
	for i := range options {
		found = append(found, v.checkOption(n, &options[i])...)
	}
	for _, r := range v.rules {
		if unmet, unsure := v.apply(r.selection, n); unsure || len(unmet) > 0 {
			continue
		}
		for _, violation := range v.walk(r.validate, n).violations {
			// Sphinx logs what it finds in a linked record as a violation, whatever the rule says.
			logged := r.severity
			if violation.warning == linkedFails {
				logged = "violation"
			}
			if !v.project.Suppresses("sn_schema_" + logged + "." + violation.warning) {
				violation.Rule, violation.Severity, violation.Message, violation.Declared = r.name, r.severity, r.message, r.pos
				found = append(found, violation)
			}
		}
	}
	return found
}

func (v *Validator) checkOption(n *need.Need, o *need.Option) []Violation {
	if o.Schema.Value == nil {
		return nil
	}
	warning := "sn_schema_violation.field_fail"
	if o.Link {
		warning = "sn_schema_violation.link_fail"
	}
	value, known := v.value(n, o.Name, forField)
	if !known || value == nil || v.project.Suppresses(warning) {
		return nil
	}
	schema, err := memo.Result(&v.fields, o, func() (*compiled, error) {
		return compile(map[string]any{"properties": map[string]any{o.Name: o.Schema.Value}})
	})
	if err != nil {
		return nil
	}
	found := violations(schema, map[string]any{o.Name: value})
	for i := range found {
		found[i].Severity, found[i].Declared = "violation", o.Schema.Pos
	}
	return found
}

func violations(schema *compiled, instance map[string]any) (found []Violation) {
	for _, failed := range schema.failures(instance) {
		if name, _ := failed.want.(string); failed.keyword == "required" {
			found = append(found, Violation{Fault: "has no `" + name + "`", Help: "add `:" + name + ":` with a value", Option: name, Keyword: "required"})
			continue
		}
		violation, value := Violation{Keyword: failed.keyword}, any(nil)
		if at := failed.place; len(at) > 0 {
			if violation.Option, value = at[0], instance[at[0]]; len(at) > 1 {
				index, _ := strconv.Atoi(at[1])
				value = list(value)[index]
			}
			if list(value) == nil {
				violation.Value = fmt.Sprint(value)
			}
		}
		violation.Fault, violation.Help = describe(failed, violation.Option, value)
		// A value that is not of its declared type has been reported as malformed.
		if (failed.keyword != "type" || !isOfType(value, "string")) && (len(found) == 0 || found[len(found)-1] != violation) {
			found = append(found, violation)
		}
	}
	// JSON Schema takes a property that fails within `allOf` for one that nothing lists.
	all := slices.Clone(found)
	return slices.DeleteFunc(found, func(unlisted Violation) bool {
		return unlisted.Keyword == "" && slices.ContainsFunc(all, func(other Violation) bool { return other.Keyword != "" })
	})
}

// whole is a schema of whole records.
type whole struct {
	compiled *compiled
	view     view
	// names holds what it asks about; closed says that it minds any other option too.
	names  []string
	closed bool
	// unseen holds the core fields that it demands, but that Sphinx does not show it.
	unseen []string
	// verdicts holds the violations per spelled instance. Most records are alike in what a schema asks.
	verdicts sync.Map
}

func (v *Validator) newWhole(schema map[string]any, as view) *whole {
	sound, err := compile(schema)
	if len(schema) == 0 || err != nil {
		return nil
	}
	w := &whole{compiled: sound, view: as, names: slices.Compact(slices.Sorted(slices.Values(mentions(schema))))}
	spelled := fmt.Sprint(schema)
	w.closed = strings.Contains(spelled, "unevaluatedProperties:") || strings.Contains(spelled, "additionalProperties:")
	listed := keys(table(schema["properties"]))
	for _, part := range list(schema["allOf"]) {
		listed = append(listed, keys(table(table(part)["properties"]))...)
	}
	for _, name := range w.names {
		if as == forLocal && v.project.Schemas.Sphinx && isCore(name) && !slices.Contains(listed, name) {
			w.unseen = append(w.unseen, name)
		}
	}
	return w
}

// apply returns a record's sure violations of a schema, which may be nil, and whether there may be others.
func (v *Validator) apply(w *whole, n *need.Need) (found []Violation, unsure bool) {
	if w == nil {
		return nil, false
	}
	names := slices.Clip(w.names)
	for _, o := range v.options(n) {
		if w.closed && (w.view != forLocal || !isCore(o.Name)) {
			names = append(names, o.Name)
		}
	}
	instance := make(map[string]any, len(names))
	var unknown []string
	var spelled []byte
	for _, name := range names {
		if value, known := v.value(n, name, w.view); !known {
			unknown = append(unknown, name)
		} else if value != nil && !slices.Contains(w.unseen, name) {
			instance[name], spelled = value, fmt.Appendf(spelled, "%s %#v\n", name, value)
		}
	}
	found = slices.Clone(memo.Value(&w.verdicts, string(spelled), func() []Violation { return violations(w.compiled, instance) }))
	for i := range found {
		if name := found[i].Option; slices.Contains(w.unseen, name) {
			found[i].Fault = "has no `" + name + "` that the rule can see"
			found[i].Help = "list `" + name + "` under the rule's `properties`; sphinx-needs shows a rule none of its own fields otherwise"
		}
	}
	return slices.DeleteFunc(found, func(f Violation) bool {
		return slices.Contains(unknown, f.Option) || f.Option == "" && unknown != nil
	}), unknown != nil
}
