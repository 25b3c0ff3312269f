package checks

import (
	"testing"
)

func TestRequiredField(t *testing.T) {
	c := recordCatalogCase("req: {required_fields: [id, title, owner], required_metadata_fields: [owner]}")
	c.add("req", "MISSING")
	c.add("req", "EMPTY", "owner= ")
	c.add("req", "SLIP", "onwer=kim")
	c.add("req", "GENERATED", "owner=kim").Fields[0].Name = "other"
	c.add("req", "UNTITLED", "owner=kim").Title = ""
	c.add("req", "FALSE", "owner=false").Fields[1].Value = false
	c.add("req", "DYNAMIC", "owner?")
	c.add("req", "LINK", "owner>EMPTY")
	c.add("req", "OUTSIDE").External = true
	c.add("spec", "OTHER")
	c.expect(t,
		"10:1+0 error[required-field] MISSING has no `owner`...add `:owner: VALUE`",
		"22:5+5 error[required-field] EMPTY has an empty `owner`",
		"32:5+5 error[required-field]...did you mean `owner` by `onwer`?",
		"GENERATED has no `id`",
		"UNTITLED has no `title`")
}

func TestComputedDefaultsMayFillWhatIsNotWritten(t *testing.T) {
	c := recordCatalogCase("req: {required_fields: [title, owner], required_links: satisfies}")
	c.project.OpenDefaults = true
	c.add("req", "UNSET")
	c.add("req", "EMPTY", "owner=")
	c.add("req", "UNTITLED").Title = ""
	c.expect(t, "EMPTY has an empty `owner`", "UNTITLED has no `title`")
}
