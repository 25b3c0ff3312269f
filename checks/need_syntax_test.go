package checks

import (
	"testing"

	"needlint/need"
)

func TestOptionsInTheBodyAreOneFinding(t *testing.T) {
	c := recordCatalogCase("req: {required_fields: [status, owner]}")
	c.add("req", "A").Content = ":status: open"
	c.problems = []need.Problem{
		{Malformed: true, Message: "options after a blank line", Pos: need.Pos{Path: "index.rst", Line: 13, Column: 4}, Length: 8, Cause: "a"},
		{Message: "a remote import", Pos: need.Pos{Path: "index.rst", Line: 50, Column: 1}, Cause: "b"},
	}
	c.expect(t, "[required-field] A has no `owner`", "13:4+8 error[need-syntax] options after", "note[unverifiable] a remote import")
}
