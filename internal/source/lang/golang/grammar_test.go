package golang

import (
	"strings"
	"testing"

	"needlint/internal/source/lang/spantest"
)

func TestAVariableInBracketsIsAnIndex(t *testing.T) {
	spantest.Alike(t, Language, "a.go", "package a\nfunc f(on map[int]F, kind int, e E) {\n%s\n}\n", [][2]string{
		{"on[e.kind](e, 1)", "(on[e.kind])(e, 1)"},
		{"parse[E](e)", "parse(e)"},
	})
	const text = "package a\nfunc f(on map[int]F, a, b int) { on[a](0) }\n"
	if spantest.Facts(t, Language, "a.go", text) == spantest.Facts(t, Language, "a.go", strings.Replace(text, "on[a]", "on[b]", 1)) {
		t.Error("another index changes no fact")
	}
}

func TestNewerSyntaxParses(t *testing.T) {
	spantest.Parses(t, Language, "a.go",
		"package a\nfunc (l List[T]) Map[U any](f func(T) U) {}\n",
		"package a\nconst ( low = iota; high )\n",
		"package a\nfunc f() {\nmake := g\nmake(1+2, 3)\n}\n",
	)
}
