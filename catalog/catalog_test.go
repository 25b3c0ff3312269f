package catalog

import (
	"io/fs"
	"reflect"
	"slices"
	"strings"
	"testing"

	"needlint/need"
)

// files maps a path, or a name in .pharaoh/project, to its text.
type files map[string]string

func (f files) read(path string) (string, error) {
	if text, ok := f[strings.TrimPrefix(path, projectDir+"/")]; ok {
		return text, nil
	}
	return "", fs.ErrNotExist
}

func (f files) load(t *testing.T, options Options) *Catalog {
	t.Helper()
	c, err := Load(f.read, options)
	if err != nil {
		t.Fatal(err)
	}
	return c
}

func record(needType string, fields ...string) *need.Need {
	n := &need.Need{Type: needType}
	for _, name := range fields {
		n.Fields = append(n.Fields, need.Field{Name: name, Value: "x", Text: "x"})
	}
	return n
}

func TestCatalogFile(t *testing.T) {
	c := files{catalogFile: `standards: [iso26262]
.usual: &usual
  required_fields: id, status
  lifecycle: draft
spec:
  <<: *usual
  required_metadata_fields: [status, tags]
  required_links: satisfies
  required_body_sections: ["Why, and for whom"]
  child_of: [req]
  lifecycle_ref: workflows.yaml#spec
note:
`}.load(t, Options{})
	want := Type{
		RequiredFields: []string{"id", "status", "tags"}, RequiredLinks: []string{"satisfies"}, Lifecycle: []string{"draft"},
		RequiredSections: []string{"Why, and for whom"}, Pos: need.Pos{Path: projectDir + "/" + catalogFile, Line: 5, Column: 1},
	}
	if !reflect.DeepEqual(c.Types["spec"], want) {
		t.Errorf("got %+v", c.Types["spec"])
	}
	if types, _, links := c.Names(); !slices.Equal(types, []string{"note", "spec"}) || !slices.Equal(links, want.RequiredLinks) {
		t.Errorf("got %v and %v", types, links)
	}
}

func TestMistakesNameTheirPlace(t *testing.T) {
	for _, c := range []struct{ file, text, want string }{
		{catalogFile, "req:\n  requird_fields: [id]", ":2: unknown key `requird_fields`; did you mean `required_fields`?"},
		{catalogFile, "req:\nrequired_fields: [id]", ":2: `required_fields` belongs to a need type"},
		{catalogFile, "req: [id]", ":1: `req` must hold keys"},
		{catalogFile, "spec: {lifecycle: a}\nreq: [id]", ":2: `req` must hold keys"},
		{catalogFile, "req:\n  required_fields: {id: yes}", ":2: `req.required_fields` must hold"},
		{idFile, "separator: _\nid_regex: '(a'", ":2: regular expression `(a`"},
		{filterFile, "filters:\n- strategy: kebab\n  token_regex: x", ":2: unknown strategy `kebab`"},
		{filterFile, "filters:\n- strategy: prefix_glob_expansion", ":2: this filter has no `token_regex`"},
		{checklistFile, "---\ntailoring:\n  weasel_extra: {a: b}\n---", ":3: "},
		{pharaohFile, "[pharaoh.traceability]\nrequired_links = [\n  'spec, req',\n]", ":3: `spec, req` is no link chain"},
		{pharaohFile, "\n[pharaoh", ":2: "},
	} {
		if _, err := Load(files{c.file: c.text}.read, Options{}); err == nil || !strings.Contains(err.Error(), c.file+c.want) {
			t.Errorf("%q: got %v, want %q", c.text, err, c.want)
		}
	}
	if _, err := Load(files{}.read, Options{CatalogPath: "gone.yaml"}); err == nil {
		t.Error("a named catalog may be missing")
	}
}

func TestFilesBesideANamedCatalog(t *testing.T) {
	c := files{"policy/types.yaml": "req:", "policy/workflows.yaml": "lifecycle_states: [near]", workflowFile: "lifecycle_states: [far]"}.
		load(t, Options{CatalogPath: "policy/types.yaml"})
	if got := c.Lifecycle("req").States; !slices.Equal(got, []string{"near"}) {
		t.Errorf("got %v", got)
	}
	for path, want := range map[string]bool{"policy/types.yaml": true, "policy/" + idFile: true, pharaohFile: true, "policy/notes.md": false} {
		if c.Reads(path) != want {
			t.Errorf("Reads(%s) is not %v", path, want)
		}
	}
}

func TestDefaultNeedsASymbolRecordAndNoFile(t *testing.T) {
	symbol := []*need.Need{record("impl", sourceSymbol)}
	bare := files{}.load(t, Options{})
	if bare.For([]*need.Need{record("impl", sourceDoc)}).TwoLevel() || (files{catalogFile: ""}).load(t, Options{}).For(symbol).TwoLevel() {
		t.Error("the default applies without cause")
	}
	if c := bare.For(symbol); !c.TwoLevel() || !slices.Equal(c.Types["task"].RequiredLinks, []string{"satisfies"}) || bare.TwoLevel() {
		t.Errorf("got %+v", c.Types)
	}
	renamed := files{}.load(t, Options{ModuleType: "story", SymbolType: "unit"}).For(symbol)
	if types, _, _ := renamed.Names(); !slices.Equal(types, []string{"story", "unit"}) {
		t.Errorf("got %v", types)
	}
}

func TestLevels(t *testing.T) {
	const both, apart = "unit: {optional_fields: source_symbol}", "unit: {optional_fields: source_symbol}\nnarrative:"
	for _, c := range []struct {
		catalog, moduleType string
		record              *need.Need
		want                Level
	}{
		{"", "", record("task"), NotGrounded},
		{"", "", record("task", sourceDoc), ModuleLevel},
		{"", "", record("req", sourceDoc), FileLevel},
		{"", "", record("req", sourceDoc, sourceSymbol), SymbolLevel},
		{"", "story", record("story", sourceDoc), ModuleLevel},
		{"", "story", record("task", sourceDoc), FileLevel},
		{both, "", record("unit", sourceDoc), ModuleLevel},
		{both, "", record("unit", sourceDoc, sourceSymbol), SymbolLevel},
		{apart, "", record("unit", sourceDoc), FileLevel},
	} {
		if got := (files{catalogFile: c.catalog}).load(t, Options{ModuleType: c.moduleType}).Level(c.record); got != c.want {
			t.Errorf("%+v: got %v", c, got)
		}
	}
	if c := (files{catalogFile: apart}).load(t, Options{}); c.ModuleType() != "narrative" || c.SymbolType() != "unit" {
		t.Errorf("got %s and %s", c.ModuleType(), c.SymbolType())
	}
}

func TestLifecycles(t *testing.T) {
	c := files{
		catalogFile:  "req: {lifecycle: [new]}\nspec: {lifecycle: [own]}\nperson:",
		workflowFile: "lifecycle_states: {new: Just written, done: Reviewed}\ntransitions: []\ntest: {states: [red, green]}",
	}.load(t, Options{})
	for needType, want := range map[string]Lifecycle{
		"req": {States: []string{"new"}, Workflow: true}, "spec": {States: []string{"own"}}, "person": {},
		"test": {States: []string{"red", "green"}, Workflow: true}, "unlisted": {States: []string{"new", "done"}, Workflow: true},
	} {
		if got := c.Lifecycle(needType); !slices.Equal(got.States, want.States) || got.Workflow != want.Workflow {
			t.Errorf("%s: got %+v", needType, got)
		}
	}
}

func TestIDConventions(t *testing.T) {
	c := files{pharaohFile: `pharaoh.id_scheme.pattern = "{TYPE}"`, idFile: `
prefixes: {req: R_, spec: a specification}
separator: _
id_regex: general
id_regex_by_type: {req: own}
id_regex_exceptions: {iso: exception}
`}.load(t, Options{})
	for _, want := range [][3]string{{"req", "iso_1", "own"}, {"iso", "X", "exception"}, {"spec", "iso_1", "exception"}, {"spec", "isolate", "general"}} {
		if got := c.IDPattern(&need.Need{Type: want[0], ID: want[1]}); got.Text != want[2] {
			t.Errorf("%v: got %s", want, got.Text)
		}
	}
	if got := []string{c.IDPrefix("req"), c.IDPrefix("spec"), c.IDPrefix("test")}; !slices.Equal(got, []string{"R_", "spec_", ""}) {
		t.Errorf("got %q", got)
	}
}

func TestChainsAndWeaselWords(t *testing.T) {
	c := files{
		pharaohFile:   "# 'test -> spec -> req'\n[pharaoh.traceability]\nrequired_links = [\n  'test -> spec -> req',\n]",
		checklistFile: "---\ntailoring:\n  weasel_extra: [smart, seamless]\n---\n# Checklist",
	}.load(t, Options{})
	pos := need.Pos{Path: pharaohFile, Line: 4, Column: 4}
	if !slices.Equal(c.Chains, []Chain{{"test", "spec", pos}, {"spec", "req", pos}}) || !slices.Equal(c.Weasel, []string{"smart", "seamless"}) {
		t.Errorf("got %v and %v", c.Chains, c.Weasel)
	}
}

func TestTransitionsInEachSpelling(t *testing.T) {
	for _, text := range []string{
		"transitions: [{from: a, to: [b, c]}]",
		"transitions: [a -> b, a -> c, [odd], {note: x}]",
		"transitions: {a: [b, c]}",
		"transitions: {a -> b: {requires: [x]}, a -> c: null}",
		"transitions: [x -> y]\nreq: {states: [a, b, c], transitions: [a -> b, a -> c]}",
	} {
		c, err := Load(func(path string) (string, error) {
			if path == ".pharaoh/project/workflows.yaml" {
				return text, nil
			}
			return "", fs.ErrNotExist
		}, Options{})
		if err != nil {
			t.Fatal(err)
		}
		got := ""
		for _, step := range c.Transitions("req") {
			got += step.From + step.To + " "
		}
		if got != "ab ac " {
			t.Errorf("%s gives %q", text, got)
		}
	}
}
