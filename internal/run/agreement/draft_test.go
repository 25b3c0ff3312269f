package agreement

import (
	"encoding/json"
	"fmt"
	"maps"
	"math/rand/v2"
	"slices"
	"strings"

	"github.com/pelletier/go-toml/v2"

	"needlint/internal/repo/snapshot"
)

type (
	table = map[string]any
	list  = []any
)

// draft is a project before it is written out.
type draft struct {
	*rand.Rand
	// settings holds those of sphinx-needs, without "needs_", and conf the others.
	settings, conf table
	rules          list
	defs           table
	records        []*record
	// extra holds RST for the root document, and files any further files.
	extra string
	files snapshot.Memory
}

type record struct {
	kind, id, title, body string
	options               map[string]string
	// opening, if set, replaces the directive's first line in an RST document.
	opening string
}

func pick[T any](d *draft, among ...T) T { return among[d.IntN(len(among))] }

func (d *draft) any() *record { return pick(d, d.records...) }

func (d *draft) of(kind string) *record {
	return pick(d, slices.DeleteFunc(slices.Clone(d.records), func(r *record) bool { return r.kind != kind })...)
}

func (d *draft) in(keys ...string) table {
	at := d.settings
	for _, key := range keys {
		if at[key] == nil {
			at[key] = table{}
		}
		at = at[key].(table)
	}
	return at
}

func (d *draft) suppress(warning string) {
	old, _ := d.conf["suppress_warnings"].(list)
	d.conf["suppress_warnings"] = append(old, warning)
}

// newDraft returns a project that builds with no warning.
func newDraft(seed uint64) *draft {
	d := &draft{Rand: rand.New(rand.NewPCG(seed, 15)), settings: table{}, defs: table{}, files: snapshot.Memory{}}
	d.conf = table{"extensions": list{"sphinx_needs", "myst_parser"}}
	for _, kind := range []string{"feat", "req", "spec"} {
		maps.Copy(d.in("types", kind), table{"title": kind, "prefix": strings.ToUpper(kind) + "_"})
	}
	maps.Copy(d.in("fields"), table{
		"asil":   table{"schema": table{"type": "string", "enum": list{"QM", "A", "B"}}},
		"effort": table{"schema": table{"type": "integer", "minimum": 1, "maximum": 9}},
		"share":  table{"schema": table{"type": "number", "exclusiveMaximum": 1, "multipleOf": 0.25}},
		"ticket": table{"schema": table{"type": "string", "pattern": `^T-\d+$`, "maxLength": 6}},
		"due":    table{"schema": table{"type": "string", "format": "date"}},
		"signed": table{"schema": table{"type": "boolean"}},
		"boards": table{"schema": table{"type": "array", "items": table{"type": "string", "minLength": 2}, "maxItems": 2}},
		"owner":  table{"schema": table{"type": "string"}, "nullable": false},
		"status": table{"schema": table{"enum": list{"open", "done"}}},
	})
	maps.Copy(d.in("links"), table{"refines": table{"schema": table{"maxItems": 2}}, "mentions": table{"allow_dead_links": true}})
	values := map[string][]string{
		"asil": {"QM", "A", "B"}, "effort": {"1", "5", "9"}, "share": {"0.25", "0.75"}, "ticket": {"T-1", "T-2024"}, "due": {"2024-02-29"},
		"signed": {"true", "no"}, "boards": {"x1", "x1, x2"}, "status": {"open", "done"}, "tags": {"hot", "hot, wet"},
	}
	for level, kind := range []string{"feat", "req", "spec"} {
		for i := range 2 {
			r := &record{kind: kind, id: fmt.Sprintf("%s_%02d", strings.ToUpper(kind), i), title: "A " + kind, body: "It works.", options: map[string]string{"owner": "Ada"}}
			for _, name := range slices.Sorted(maps.Keys(values)) {
				if d.IntN(5) < 2 || name == "asil" && d.IntN(3) > 0 {
					r.options[name] = pick(d, values[name]...)
				}
			}
			if level > 0 {
				above := d.records[2*level-2 : 2*level]
				r.options["refines"] = pick(d, above[0].id, above[1].id, above[0].id+", "+above[1].id)
			}
			d.records = append(d.records, r)
		}
	}
	return d
}

func generate(seed uint64) (files snapshot.Memory, planted []string) {
	d := newDraft(seed)
	for range pick(d, 1, 1, 1, 2) {
		name := pick(d, slices.Sorted(maps.Keys(plants))...)
		if d.IntN(4) == 0 {
			name = "a rule"
		}
		if !slices.Contains(planted, name) {
			planted = append(planted, name)
			if warnings := plants[name](d); warnings != "" && d.IntN(4) == 0 {
				d.suppress(pick(d, strings.Fields(warnings)...))
			}
		}
	}
	return d.write(), planted
}

func (d *draft) write() snapshot.Memory {
	if d.rules != nil {
		if definitions := (table{"$defs": d.defs, "schemas": d.rules}); d.IntN(2) == 0 {
			d.settings["schema_definitions"] = definitions
		} else {
			d.settings["schema_definitions_from_json"], d.files["docs/schemas.json"] = "schemas.json", asJSON(definitions)
		}
	}
	if d.IntN(2) == 0 {
		text, _ := toml.Marshal(table{"needs": d.settings})
		d.conf["needs_from_toml"], d.files["docs/ubproject.toml"] = "ubproject.toml", string(text)
	} else {
		for key, value := range d.settings {
			d.conf["needs_"+key] = value
		}
	}
	for _, key := range slices.Sorted(maps.Keys(d.conf)) {
		d.files["docs/conf.py"] += key + strings.NewReplacer(" true", " True", " false", " False").Replace(" = "+asJSON(d.conf[key]))
	}
	d.files["docs/index.rst"] = "Top\n===\n\n.. toctree::\n\n   one\n   two\n\n" + d.extra
	d.files["docs/one.rst"], d.files["docs/two.md"] = "One\n===\n", "# Two\n"
	for _, r := range d.records {
		if r.id != "" {
			r.options["id"] = r.id
		}
		page, opening, indent, closing := "docs/one.rst", fmt.Sprintf(".. %s:: %s", r.kind, r.title), "   ", ""
		body := r.body
		if r.opening != "" {
			opening = r.opening
		} else if d.IntN(2) == 0 {
			page, opening, indent, closing = "docs/two.md", fmt.Sprintf("```{%s} %s", r.kind, r.title), "", "```\n"
			body = strings.NewReplacer(":need:", "{need}", ":np:", "{np}", ":need_incoming:", "{need_incoming}").Replace(body)
		}
		d.files[page] += "\n" + opening + "\n"
		for _, name := range slices.Sorted(maps.Keys(r.options)) {
			d.files[page] += fmt.Sprintf("%s:%s: %s\n", indent, name, r.options[name])
		}
		d.files[page] += "\n" + indent + body + "\n" + closing
	}
	return d.files
}

func asJSON(value any) string {
	var text strings.Builder
	encoder := json.NewEncoder(&text)
	encoder.SetIndent("", " ")
	encoder.SetEscapeHTML(false)
	if err := encoder.Encode(value); err != nil {
		panic(err)
	}
	return text.String()
}
