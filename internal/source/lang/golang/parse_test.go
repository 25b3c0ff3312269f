package golang

import (
	"strings"
	"testing"

	"needlint/internal/source/lang/spantest"
)

// facts returns all of a file's first function that stale-record compares.
func facts(t *testing.T, text string) string { return spantest.Facts(t, Language, "a.go", text) }

func TestOnlyMeaningChangesFacts(t *testing.T) {
	const dense = `package a; func F(a, b int, s struct{ x int; y int }) error { if a > 16 { g("ab", []int{1, 2}); b++ }; return nil }`
	const loose = `package a
		func F(
			a int, // first
			b int,
			s struct {
				x int
				y int
			},
		) (error) {
			if (a > 0x10) {
				g("a"+
					"b", []int{1, 2,},
				)
				b++
			}
			return (nil)
		}`
	if one, other := facts(t, dense), facts(t, loose); one != other {
		t.Errorf("formatting changes the facts:\n%s\n%s", one, other)
	}
	for _, edit := range [][2]string{{"a > 16", "a >= 16"}, {"b++", "b--"}, {`g(`, `defer g(`}, {"b int", "b uint"}, {"nil", "ErrFull"}} {
		if facts(t, strings.Replace(dense, edit[0], edit[1], 1)) == facts(t, dense) {
			t.Errorf("%s for %s changes no fact", edit[1], edit[0])
		}
	}
}
