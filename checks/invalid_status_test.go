package checks

import (
	"fmt"
	"testing"
)

func TestInvalidStatus(t *testing.T) {
	c := recordCatalogCase("req: {lifecycle: [draft, approved]}")
	c.project.Statuses = []string{"draft", "approved", "open"}
	c.add("req", "BOTH", "status=aproved")
	c.add("spec", "UNDECLARED", "status=shut")
	c.add("req", "GOOD", "status=draft")
	c.add("req", "DYNAMIC", "status?[[copy()]]")
	c.add("req", "NONE")
	c.expect(t, "12:13+7 error[invalid-status]...lifecycle...did you mean `approved`?", "`shut`...use `draft`, `approved` or `open`")
}

func TestReviewStatesAreNotStatuses(t *testing.T) {
	build := func(open, draft int) *recordCase {
		c := recordCatalogCase("req: {lifecycle: [draft, approved]}")
		c.policy["workflows.yaml"] = "lifecycle_states: [draft, reviewed, approved]"
		c.add("unlisted", "U", "status=draft")
		for i := range open {
			c.add("req", fmt.Sprint("O", i), "status=open")
		}
		for i := range draft {
			c.add("req", fmt.Sprint("D", i), "status=draft")
		}
		return c
	}
	const note, fault = "note[unverifiable]...review states", "error[invalid-status] O0"
	build(30, 1).expect(t, note)
	build(1, 20).expect(t, fault)
	build(1, 0).expect(t, fault)
	declared := build(1, 0)
	declared.project.Statuses = []string{"open", "closed"}
	declared.needs[0].Status = "closed"
	declared.expect(t, note)
}
