package golang

import (
	"fmt"
	"strings"
	"testing"
)

// facts returns all of a file's first function that stale-record compares.
func facts(t *testing.T, text string) string {
	t.Helper()
	file, err := Language.Parse("a.go", text)
	if err != nil || len(file.Unparsed) > 0 {
		t.Fatalf("error %v, unparsed %v", err, file.Unparsed)
	}
	s := file.Symbols[0]
	all := fmt.Sprint(s.Shape, s.Literals, s.Operators, s.Paths(), s.Signatures[0].Params, s.Signatures[0].Result)
	for _, c := range s.Comparisons {
		all += fmt.Sprint(c.Left, c.Op, c.Right)
	}
	return all
}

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
