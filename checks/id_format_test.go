package checks

import (
	"fmt"
	"testing"
)

func TestIDFormat(t *testing.T) {
	c := &recordCase{policy: map[string]string{"id-conventions.yaml": `id_regex_by_type: {req: 'REQ_\d+'}`}}
	c.project.IDPattern = `(?!OLD)[A-Z]{3}`
	c.add("req", "REQ_1")
	c.add("req", "REQ_1x")
	c.add("req", "req_2")
	c.add("spec", "SPEC, matched from its start only")
	c.add("spec", "OLD_1")
	c.expect(t, "21:9+6 error[id-format]...`REQ_\\d+`", "`req_2`", "`OLD_1`...needs_id_regex")
	c.policy, c.project.IDPattern = nil, "("
	c.expect(t, "note[unverifiable] ids cannot be checked")
}

func TestAPatternThatManyIDsBreakIsSuspect(t *testing.T) {
	c := &recordCase{policy: map[string]string{"id-conventions.yaml": `id_regex: 'R\d'`}}
	for i := range 12 {
		c.add("req", fmt.Sprint("R", i))
	}
	c.expect(t, "`R10`...which 2 of 12 ids break", "`R11`")
}

func TestIDSchemeCountsOnlyWhereItIsKept(t *testing.T) {
	c := &recordCase{policy: map[string]string{"pharaoh.toml": `pharaoh.id_scheme.pattern = "{TYPE}-{NUMBER}"`}}
	c.add("req", "BRAKES")
	c.expect(t)
	for i := range 10 {
		c.add("req", fmt.Sprint("REQ-", i))
	}
	c.expect(t, "warning[id-format] the id `BRAKES` does not match `{TYPE}-{NUMBER}`")
}
