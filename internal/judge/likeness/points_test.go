package likeness

import (
	"os"
	"path/filepath"
	"strings"
	"testing"
)

// A sign that was renamed or removed would silently count for nothing until the points are fitted again.
func TestEachSignWithPointsIsNoted(t *testing.T) {
	files, _ := filepath.Glob("../*/*.go")
	var source strings.Builder
	for _, name := range files {
		content, err := os.ReadFile(name)
		if err != nil {
			t.Fatal(err)
		}
		source.Write(content)
	}
	for _, kind := range []Kind{Number, Literal, Constant, Callee, Operator, Choice, Misapplied, Factor, Bound, Opposite, Ending, Stored, Entailed, Order} {
		if _, found := points()[kind][Base]; !found {
			t.Errorf("points.txt has no base for %s", kind)
		}
		for name := range points()[kind] {
			if name != Base && !strings.Contains(source.String(), `("`+name+`", `) {
				t.Errorf("no code notes %s of %s", name, kind)
			}
		}
	}
}
