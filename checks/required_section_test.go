package checks

import (
	"testing"
)

func TestRequiredSection(t *testing.T) {
	const missing, empty = "error[required-section] T has no section `Steps`", "the section `Steps` of T is empty"
	for body, want := range map[string][]string{
		"Steps:\n1. Fill it.":                  nil,
		"steps: fill it":                       nil,
		"**Steps**\n\nFill it.":                nil,
		"**Steps.** Fill it.":                  nil,
		"- **Steps:** fill it":                 nil,
		":Steps: fill it":                      nil,
		"Steps\n-----\n\n.. code::\n\n   fill": nil,
		"## 2. Steps\nFill it.":                nil,
		"Steps (manual):\nFill it.":            nil,
		".. rubric:: Steps\n\nFill it.":        nil,
		"```{rubric} Steps\n```\nFill it.":     nil,
		"Steps are left to the reader.":        {missing},
		"Stepson: fill it":                     {missing},
		".. test:: Inner\n\n   Steps: fill it": {missing},
		"Steps\n-----\n":                       {empty},
		"Steps:\n\nExpected: again":            {empty},
	} {
		t.Run(body, func(t *testing.T) {
			c := recordCatalogCase("test: {required_body_sections: [Steps, Expected]}")
			c.add("test", "T").Content = "Expected: it is full.\n\n" + body
			c.expect(t, want...)
		})
	}
}

func TestTemplatedSectionsAreANote(t *testing.T) {
	c := recordCatalogCase("test: {required_body_sections: [Steps, Expected]}")
	c.add("test", "T").Rendered = true
	c.expect(t, "note[unverifiable] a template makes the body of T")
}
