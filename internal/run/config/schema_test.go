package config

import (
	"encoding/json"
	"maps"
	"os"
	"slices"
	"testing"

	"github.com/santhosh-tekuri/jsonschema/v6"
	"gopkg.in/yaml.v3"

	"needlint/checks"
)

const schemaPath = "../../../schema/needlint.schema.json"

// schemaAt returns the part of the schema that keys lead to.
func schemaAt(t *testing.T, keys ...string) (part any) {
	t.Helper()
	data, err := os.ReadFile(schemaPath)
	if err == nil {
		err = json.Unmarshal(data, &part)
	}
	if err != nil {
		t.Fatal(err)
	}
	for _, key := range keys {
		part = part.(map[string]any)[key]
	}
	return part
}

func TestSchemaHasTheLoadersKeys(t *testing.T) {
	for _, c := range []struct{ keys, place []string }{
		{topKeys, nil},
		{codeKeys, []string{"properties", "code"}},
		{levelKeys, []string{"properties", "levels"}},
		{granularityKeys, []string{"properties", "granularity"}},
		{boundaryKeys, []string{"properties", "granularity", "properties", "boundaries"}},
		{referenceKeys, []string{"properties", "references"}},
		{citationKeys, []string{"properties", "citations"}},
		{ignoreKeys, []string{"$defs", "ignore"}},
	} {
		got := slices.Sorted(maps.Keys(schemaAt(t, append(c.place, "properties")...).(map[string]any)))
		if want := slices.Sorted(slices.Values(c.keys)); !slices.Equal(got, want) {
			t.Errorf("%v: the schema has %v and the loader %v", c.place, got, want)
		}
	}
}

func TestSchemaHasEveryRule(t *testing.T) {
	listed := schemaAt(t, "$defs", "rule", "enum").([]any)
	for _, rule := range checks.Rules() {
		if !slices.Contains(listed, any(rule.ID)) {
			t.Errorf("add %s to %s", rule.ID, schemaPath)
		}
	}
}

func TestSchemaAndLoaderGiveOneVerdict(t *testing.T) {
	schema, err := jsonschema.NewCompiler().Compile(schemaPath)
	if err != nil {
		t.Fatal(err)
	}
	for _, text := range slices.Concat(slices.Collect(maps.Keys(mistakes)), []string{complete, scalars, "", "code:\nrules:\nignore:"}) {
		var document any
		if err := yaml.Unmarshal([]byte(text), &document); err != nil {
			t.Fatal(err)
		}
		_, loaderErr := Parse(FileName, text, ruleIDs)
		if schemaErr := schema.Validate(document); (schemaErr == nil) != (loaderErr == nil) {
			t.Errorf("%q:\nschema: %v\nloader: %v", text, schemaErr, loaderErr)
		}
	}
}
