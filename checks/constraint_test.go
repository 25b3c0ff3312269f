package checks

import (
	"testing"

	"needlint/need"
)

func TestConstraints(t *testing.T) {
	c := &recordCase{}
	c.project.Constraints = []need.Constraint{
		{Name: "done", Expressions: []string{`status == "closed"`}, Message: "Close it first."},
		{Name: "styled", Expressions: []string{"False"}, Silent: true},
		{Name: "broken", Expressions: []string{"status ="}, Pos: need.Pos{Path: "conf.py", Line: 3, Column: 1}},
	}
	c.add("req", "OPEN", "status=open", "constraints=done, styled, broken")
	c.add("req", "CLOSED", "status=closed", "constraints=done; broken; computed")
	c.add("req", "FREE", "status=open")
	c.expect(t,
		"3:1+0 error[constraint] the expression `status =` of `broken` is not valid",
		"12:13+4 error[constraint] OPEN fails the constraint `done`...Close it first.",
		"note[unverifiable] the constraint `computed`")
}

func TestNeedsWarnings(t *testing.T) {
	c := &recordCase{}
	c.project.Warnings = []need.Constraint{{Name: "untested", Expressions: []string{`type == "req" and not links_back`}}}
	c.add("req", "TESTED")
	c.add("req", "UNTESTED")
	c.add("test", "T", "links>TESTED")
	c.expect(t, "error[constraint] UNTESTED matches the warning `untested`")
	c.project.Open = true
	c.expect(t, "note[unverifiable]...records that only a build can know")
}
