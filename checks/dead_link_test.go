package checks

import (
	"fmt"
	"strings"
	"testing"

	"needlint/need"
)

func TestDeadLink(t *testing.T) {
	c := &recordCase{}
	c.project.DeadLinksAllowed, c.project.OpenPrefixes = []string{"mentions"}, []string{"EXT_"}
	c.add("req", "REQ_QUOTA").Parts = []string{"limit"}
	c.add("req", "ELSEWHERE").Project = &need.Project{Dir: "other"}
	c.add("req", "V.1")
	c.add("spec", "S", "links>REQ_QOUTA", "links>REQ_QUOTA.limt", "links>ELSEWHERE", "links>V.1", "links>NOTHING[False]",
		"links>REQ_QUOTA.limit", "mentions>GONE", "links>EXT_1")
	c.expect(t,
		"42:12+9 error[dead-link]...did you mean `REQ_QUOTA`?",
		"has no part `limt`...`REQ_QUOTA.limit`?",
		"only the project in `other`",
		"an id without a dot",
		"[dead-link]...`NOTHING`...remove the link")
	c.project.Open = true
	c.expect(t, "has no part `limt`")
}

func recordManyIDs(count int) *recordCase {
	c := &recordCase{}
	for i := range count {
		c.add("req", fmt.Sprintf("REQ_%s_%05d", []string{"BRAKE", "DOOR", "LIGHT", "WIPER"}[i%4], i))
	}
	return c
}

func TestNearestIDAmongMany(t *testing.T) {
	ids := recordSortIDs(recordManyIDs(5000).needs)
	for _, slip := range []string{"RQE_BRAKE_01232", "REQ_BRKE_01232", "REQ_BRAKE-01232", "req_brake_01232", "REQ_BRAKE_01232X"} {
		if got := ids.nearest(slip); got != "REQ_BRAKE_01232" {
			t.Errorf("%s: got %q", slip, got)
		}
	}
}

// BenchmarkDeadLinks gives one record in five a dead link. Ten times the records should take about ten times as long.
func BenchmarkDeadLinks(b *testing.B) {
	for _, count := range []int{5_000, 50_000} {
		c := recordManyIDs(count)
		for i, n := range c.needs[:count/5] {
			n.Links = []need.Link{{Type: "links", ID: strings.Replace(c.needs[i+1].ID, "_", "-", 1)}}
		}
		b.Run(fmt.Sprint(count), func(b *testing.B) {
			for b.Loop() {
				if got := len(c.check(b)); got != count/5 {
					b.Fatal(got)
				}
			}
		})
	}
}
