package checks

import (
	"testing"
)

func recordChainCase(chain string) *recordCase {
	return &recordCase{policy: map[string]string{"pharaoh.toml": `pharaoh.traceability.required_links = "` + chain + `"`}}
}

func TestChain(t *testing.T) {
	c := recordChainCase("spec -> req")
	c.add("spec", "BARE")
	c.add("spec", "WRONG", "links>BARE")
	c.expect(t)
	c.project.Types = []string{"spec", "requirement"}
	c.expect(t, "note[unverifiable]...`req` is no need type")
	c.add("req", "R", "links>BARE")
	c.add("spec", "GOOD", "links>BARE", "refines>R")
	c.add("spec", "NESTED").Parent = "R"
	c.expect(t, "10:1+0 error[link-target-type] BARE links to no record of type `req`", "22:12+4 error[link-target-type] WRONG")
}

func TestChainFromParentToChild(t *testing.T) {
	c := recordChainCase("req -> spec")
	c.add("req", "COVERED")
	c.add("req", "BARE")
	c.add("spec", "S", "satisfies>COVERED")
	c.expect(t, "no record of type `spec` is linked with BARE")
}
