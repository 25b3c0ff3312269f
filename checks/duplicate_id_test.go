package checks

import (
	"testing"

	"needlint/need"
)

func TestDuplicateID(t *testing.T) {
	c := &recordCase{}
	c.add("req", "THRICE")
	c.add("req", "THRICE")
	c.add("req", "THRICE")
	c.add("req", "IMPORTED")
	imported := c.add("req", "IMPORTED")
	imported.External, imported.Imported = true, true
	c.add("req", "VARIANT").Only = []string{"arm"}
	c.add("req", "VARIANT").Only = []string{"not arm"}
	c.add("req", "APART")
	c.add("req", "APART").Project = &need.Project{Dir: "other"}
	c.add("req", "BUILT").External = true
	c.add("req", "BUILT")
	c.expect(t, "21:9+6 error[duplicate-id]", "31:9+6", "41:9+8")
}
