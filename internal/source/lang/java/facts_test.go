package java

import (
	"fmt"
	"strings"
	"testing"
)

func facts(t *testing.T, method string) string {
	t.Helper()
	file, err := Language.Parse("A.java", "class A { "+method+" }")
	if err != nil || len(file.Unparsed) > 0 {
		t.Fatalf("%s does not parse: %v", method, err)
	}
	s := file.Symbol("A.f")
	return fmt.Sprint(s.Shape, s.Literals, s.Operators, s.Uses, s.Signatures[0].Params, s.Signatures[0].Result)
}

func TestFormattingChangesNoFact(t *testing.T) {
	for _, pair := range [][2]string{
		{`void f(Map<A,B> m) { if (a && (b && c)) g(m + "xy", 0x10, 1_000L); }`, `void f(final Map<A, B> m) { if (a && b && c) { g(m + "x" /* why */ + "y", 16, 1000); } }`},
		{`void f(int a[]) { g(x -> x, new int[] {1,}); }`, `void f(int[] a) { g((x) -> { return x; }, new int[] { 1 }); }`},
		{"String f() { return \"\"\"\n  a\n  b\"\"\"; }", "String f() { return \"\"\"\n      a\n      b\"\"\"; }"},
		{`void f(int a) { switch (a) { case 1: case 2: g(); break; } }`, `void f(int a) { switch (a) { case 1, 2 -> g(); } }`},
	} {
		if a, b := facts(t, pair[0]), facts(t, pair[1]); a != b {
			t.Errorf("%s\n%s\ngive\n%s\n%s", pair[0], pair[1], a, b)
		}
	}
}

func TestMeaningChangesFacts(t *testing.T) {
	const base = `@Retry(times = 3) int f(long a) { i++; return a > 1 && g("v") ? (int) a : 0; }`
	for _, edit := range [][2]string{{"3", "4"}, {"long", "short"}, {"++", "--"}, {">", ">="}, {"&&", "||"}, {`"v"`, `"w"`}, {"g(", "h("}} {
		if facts(t, base) == facts(t, strings.Replace(base, edit[0], edit[1], 1)) {
			t.Errorf("%s to %s changes no fact", edit[0], edit[1])
		}
	}
}

func BenchmarkRead(b *testing.B) {
	var text strings.Builder
	for i := range 200 {
		fmt.Fprintf(&text, `class Store%d {
  private final Client client;
  /** Loads the items that are not empty. */
  @Override public List<Item> load(String id, int retries) throws Missing {
    Response found = client.get("/items/" + id, retries);
    if (found.status() == 404) throw new Missing(id);
    return found.items().stream().filter(item -> item.size() > 0).toList();
  }
}
`, i)
	}
	b.Run("parse", func(b *testing.B) {
		for b.Loop() {
			_, _ = grammar.Parse(text.String())
		}
	})
	b.Run("facts", func(b *testing.B) {
		for b.Loop() {
			_, _ = Language.Parse("A.java", text.String())
		}
	})
}
