package checks

import (
	"testing"
)

func TestRequiredLinkIsOneFinding(t *testing.T) {
	c := recordCatalogCase("spec: {required_fields: [satisfies], required_links: [satisfies]}")
	c.policy["pharaoh.toml"] = `pharaoh.traceability.required_links = ["spec -> req"]`
	c.project.LinkTypes = []string{"satisfies"}
	c.add("req", "R")
	c.add("spec", "MISSING")
	c.add("spec", "DEAD", "satisfies>NOWHERE")
	c.add("spec", "DYNAMIC", "satisfies?")
	c.add("spec", "GOOD", "satisfies>R")
	c.expect(t, "20:1+0 error[required-link] MISSING has no `satisfies`", "[dead-link] DEAD")
}

func TestRequiredBackLink(t *testing.T) {
	c := recordCatalogCase("req: {required_links: tests_back}")
	c.project.LinkTypes = []string{"tests"}
	c.add("req", "TESTED")
	c.add("req", "UNTESTED")
	c.add("test", "T", "tests>TESTED")
	c.expect(t, "add `:tests: UNTESTED` to another record")
	c.project.Open = true
	c.expect(t)
}
