package ecmascript

import (
	"testing"

	"needlint/internal/source/lang/spantest"
)

func TestOddCodeIsReadAsTypeScriptDoes(t *testing.T) {
	spantest.Alike(t, TypeScript, "a.ts", "async function f(a, b) { %s }", [][2]string{
		{"if (a || !b!(a)) g()", "if (a || !(b!(a))) g()"},
		{"if (a > 0 && b[0]!.size === 3) g()", "if (a > 0 && (b[0]!.size === 3)) g()"},
		{"return a - b!.now() * 2", "return a - ((b!).now() * 2)"},
		{"return a + g<T>(b)", "return a + (g<T>(b))"},
		{"if (!g<T>(b)) h()", "if (!(g<T>(b))) h()"},
		{"if (a < g<T>(b)) h()", "if (a < (g<T>(b))) h()"},
		{"return a || b as T", "return a || (b as T)"},
		{"const c = a as K.L.M; return c", "const c = a as M; return c"},
		{"for (await using c of b) g(c)", "for (const c of b) g(c)"},
	})
}

func TestNewerSyntaxParses(t *testing.T) {
	spantest.Parses(t, TypeScript, "a.ts",
		"interface Pipe<in out T, out U, in V = never> {}",
		"const map: {\n  (a: A): B.C<D>\n  <T>(a: T): E\n} = g",
		"interface Row {\n  id: string\n  in: boolean\n  abstract: string\n}",
		`import source wasm from "a"; import defer * as b from "b"; export type * as c from "c"; export { d } from "d" with { type: "json" }`,
	)
}
