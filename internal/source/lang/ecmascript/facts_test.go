package ecmascript

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"needlint/code"
)

func read(t testing.TB, path, text string) *code.File {
	t.Helper()
	file, err := TypeScript.Parse(path, text)
	if err != nil || len(file.Unparsed) > 0 {
		t.Fatalf("%s does not parse: %v\n%s", path, err, text)
	}
	return file
}

func facts(t *testing.T, text string) string {
	s := read(t, "a.tsx", text).Symbol("f")
	return fmt.Sprint(s.Shape, s.Literals, s.Operators, s.Uses, s.Signatures[0].Params, s.Signatures[0].Result)
}

func TestFormattingChangesNoFact(t *testing.T) {
	for _, pair := range [][2]string{
		{`const f = x => ({'a': 0XFF, b: b, c: 'it\'s'})`, "const f = (x,) => { return { a: 255, b, c: `it's`, }; };"},
		{`function f(a) { if (a && (b && c)) g("x" + "y") }`, "function f(a) {\n if ((a && b) && c) { /* why */ g('xy'); } }"},
		{`function f(a: {x: 'p', 'y': (B)}): | A | B {}`, `function f(a: { x: "p"; y: B; },): A | B {}`},
		{`const f = () => <p a='b'>one two <B/> three</p>`, "const f = () => (<p a=\"b\">\n one\n two{\" \"}\n <B />{\" \"}\n three\n</p>)"},
		{`function f(a) { switch (a) { case 1: g(); break } return new G }`, `function f(a) { switch (a) { case 1: { g(); break; } } return new G(); }`},
	} {
		if a, b := facts(t, pair[0]), facts(t, pair[1]); a != b {
			t.Errorf("%s\n%s\ngive\n%s\n%s", pair[0], pair[1], a, b)
		}
	}
}

func TestMeaningChangesFacts(t *testing.T) {
	const base = `function f(a: number) { return a > 1 && g({ k: "v" }, <p>hi</p>) }`
	for _, edit := range [][2]string{{"number", "string"}, {"1", "2"}, {"&&", "||"}, {"k:", "j:"}, {`"v"`, `"w"`}, {"hi", "ho"}, {"g(", "h("}} {
		if facts(t, base) == facts(t, strings.Replace(base, edit[0], edit[1], 1)) {
			t.Errorf("%s to %s changes no fact", edit[0], edit[1])
		}
	}
}

func TestSpansAndAliases(t *testing.T) {
	file := read(t, "a.ts", `/** Doc. */
@Service() export class A { /** Doc. */ @Get("/") m() {} }
function inner() {}
export { inner as outer };
function Old() {}
Old.prototype.run = function () {};`)
	for name, start := range map[string]string{"A": "@Service() export class", "A.m": `@Get("/") m`} {
		if span := file.Symbol(name).Spans[0]; !strings.HasPrefix(file.Text[span.Start:], start) {
			t.Errorf("%s spans %q", name, file.Text[span.Start:span.End])
		}
	}
	for name, alias := range map[string]string{"inner": "outer", "Old.run": "Old.prototype.run"} {
		if got := file.Symbol(name).Aliases; !slices.Equal(got, []string{alias}) {
			t.Errorf("%s has the aliases %q", name, got)
		}
	}
}

func BenchmarkRead(b *testing.B) {
	var text strings.Builder
	for i := range 200 {
		fmt.Fprintf(&text, `export class Store%d {
  constructor(private readonly client: Client) {}
  async load(id: string, { retries = 3 }: Options): Promise<Item[]> {
    const found = await this.client.get("/items/" + id, { retries });
    if (found.status === 404) throw new Missing(id);
    return found.items.filter((item) => item.size > 0);
  }
}
`, i)
	}
	b.Run("parse", func(b *testing.B) {
		for b.Loop() {
			_, _ = typeScriptGrammar.Parse(text.String())
		}
	})
	b.Run("facts", func(b *testing.B) {
		for b.Loop() {
			read(b, "a.ts", text.String())
		}
	})
}
