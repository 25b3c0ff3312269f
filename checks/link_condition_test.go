package checks

import (
	"testing"
)

func TestLinkCondition(t *testing.T) {
	c := &recordCase{}
	c.add("req", "R", "status=draft", "score?")
	c.add("req", "V", "status=draft").Only = []string{"arm"}
	c.add("req", "V", "status=final").Only = []string{"not arm"}
	c.add("spec", "S", `links>R[status=="final"]`, `links>R[status="draft"]`, `links>R[score > 1]`,
		`links>R["S" in links_back]`, `links>V[status=="final"]`)
	c.expect(t,
		"42:12+18 error[link-condition]...its `status` is `draft`",
		"error[link-condition]...not valid...write `==`",
		"note[unverifiable]...only a build can know `score` of R")
}
