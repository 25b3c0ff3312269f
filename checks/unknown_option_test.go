package checks

import (
	"testing"
)

func TestUnknownOption(t *testing.T) {
	c := recordCatalogCase("req: {optional_fields: rationale}")
	c.add("req", "R", "onwer=kim", "rationale=why", "owner=kim", "zzz=1")
	c.expect(t)
	c.project.Options = []string{"id", "owner"}
	c.expect(t, "12:5+5 warning[unknown-option]...did you mean `owner`?", "`zzz`...declare `zzz`")
}
