package java

import (
	"testing"

	"needlint/internal/source/syntax"
)

func kindsIn(t *testing.T, text string) map[string]string {
	t.Helper()
	tree, err := parseTree("A.java", text)
	if err != nil || len(tree.Unparsed) > 0 {
		t.Fatalf("%s: error %v, unparsed %v", text, err, tree.Unparsed)
	}
	return firstOfEachKind(tree.Root())
}

func firstOfEachKind(root syntax.Node) map[string]string {
	texts := map[string]string{}
	for n := range root.Descendants() {
		if texts[n.Kind()] == "" {
			texts[n.Kind()] = n.Text()
		}
	}
	return texts
}

func TestOddCodeIsReadAsJavacDoes(t *testing.T) {
	for _, c := range []struct{ member, kind, want string }{
		{"int f() { return ~(a) + !v[1] % ~4 + (a); }", "cast_expression", ""},
		{"int f() { return (int) -a; }", "cast_expression", "(int) -a"},
		{"A(int n) { if (n < 0) throw new E(); super(n); }", "method_invocation", "super(n)"},
		{"boolean f() { return s instanceof Shape.Ring(Shape.Dot(var x), int r); }", "record_pattern", "Shape.Ring(Shape.Dot(var x), int r)"},
		{"int f() { return switch (s) { case final Ring r -> 1; default -> 2; }; }", "type_pattern", "Ring r"},
		{"void f(String @Nullable ... names) {}", "spread_parameter", "String @Nullable ... names"},
	} {
		if got := kindsIn(t, "import module java.base; class A { "+c.member+" }")[c.kind]; got != c.want {
			t.Errorf("%s: the first %s is %q, not %q", c.member, c.kind, got, c.want)
		}
	}
}
