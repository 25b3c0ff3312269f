package drift

import (
	"slices"
	"strings"
	"testing"

	"needlint/internal/repo/snapshot"
	"needlint/internal/source/program"
)

// trial is a change to a body, written as `kept «old¦new» kept`, and what it must give.
type trial struct {
	body   string
	degree Degree
	// says is a part of the message, if that matters.
	says string
}

func warns(body, says string) trial { return trial{body, Changed, says} }
func note(body string) trial        { return trial{body: body, degree: Refactored} }
func silent(body string) trial      { return trial{body: body, degree: None} }

func sides(text string) (before, after string) {
	for {
		kept, rest, found := strings.Cut(text, "«")
		if !found {
			return before + kept, after + kept
		}
		was, rest, _ := strings.Cut(rest, "¦")
		now, rest, _ := strings.Cut(rest, "»")
		before, after, text = before+kept+was, after+kept+now, rest
	}
}

// version is the function f of one file.
type version struct {
	Version
	*Behaviour
}

// sameRows holds the changes of a step that the tables do not show. Most are of a type alone.
var sameRows = []string{
	"g(«*¦**»a)", "return «1¦1.0»", `return «¦r»"\n"`, "return «[a, b]¦(a, b)»", "return a «is¦==» b", "«async ¦»with a:\n  g()",
	"!def f(a, «¦*, »b): return a", "!def f(a, «*, b¦b, *», c): return a", "return a «===¦==» b;", "return a«?¦».b;", "return «null¦undefined»;",
	"return /a/«¦i».test(a);", "return «1¦1n»;", "!export function f(a«¦?»: number) { return a; }", "return («char¦long») a;",
	"«int¦char» x = g(a); return x;", `return g(«'x'¦"x"»);`, "!struct S { int f() «const¦» { return 1; } };", "return static_cast<«int¦char»>(a);",
	"g(«std::move(a)¦a»); return 0;", "{ Lock l(m); g(); «h(); }¦} h();» return 0;", "return «1¦1L» << a;", "return «b.equals(c)¦b == c» ? 1 : 0;",
	"«Some(a)¦a»", `g(«¦b»"1")`, `let x = g(); let y = h(); format!("{«x¦y»}")`, `let x = g(); format!("{{«x¦y»}}")`,
}

func behaviourOf(t *testing.T, path, text string) version {
	t.Helper()
	p := program.New(snapshot.Memory{path: text}, program.Options{})
	file, err := p.File(path)
	if err != nil || len(file.Unparsed) > 0 {
		t.Fatalf("%s does not parse: %v", text, err)
	}
	for _, name := range []string{"f", "F", "renamed"} {
		if cited := file.Match(name); len(cited) > 0 {
			return version{Version{p, p.Scope(cited...)}, Of(p.Scope(cited...))}
		}
	}
	t.Fatalf("%s has no f", text)
	return version{}
}

// check puts each body in place of the @ in frame. One that starts with ! is a whole file.
func check(t *testing.T, path, frame string, trials ...trial) {
	t.Helper()
	for _, e := range trials {
		text, whole := strings.CutPrefix(e.body, "!")
		if !whole {
			text = strings.Replace(frame, "@", e.body, 1)
		}
		was, now := sides(text)
		before, after := behaviourOf(t, path, was), behaviourOf(t, path, now)
		if degree, says := Compare(before.Behaviour, after.Behaviour); degree != e.degree || !strings.Contains(says, e.says) {
			t.Errorf("%s\ngives %d %q, want %d %q", e.body, degree, says, e.degree, e.says)
		}
		// The tables may take a change for a detail, but must see it.
		if e.degree == Changed && len(Differ(before.Version, after.Version).Changes) == 0 && !slices.Contains(sameRows, e.body) {
			t.Errorf("%s\nchanges no outcome", e.body)
		}
		if concerns := concernsOf(t, before.Version, after.Version, ""); e.degree != Changed && len(concerns) > 0 {
			t.Errorf("%s\nis harmless, and gives %q", e.body, concerns[0].Says)
		}
		if degree, says := Compare(Stored(before.Digest()), after.Behaviour); (degree == Changed) != (e.degree == Changed) {
			t.Errorf("%s\ngives %d %q against its review, want %d", e.body, degree, says, e.degree)
		}
	}
}

func TestPython(t *testing.T) {
	check(t, "a.py", "import os\nasync def f(a, b):\n @\n",
		warns("if a:\n  log(b)\n « ¦»send(b)", "no longer has `send(b)` under `if a`"),
		warns("if a:\n  return «True¦False»\n return «False¦True»", "now has `return False` (was `return True`) under `if a`"),
		warns("if a:\n  raise «Full¦Gone»\n if b:\n  raise «Gone¦Full»", "`raise Gone` (was `raise Full`) under `if a`"),
		warns("«lock(a)¦send(b)»\n «send(b)¦lock(a)»", "now has `send(b)` before `lock(a)`"),
		warns("try:\n  g()\n except «KeyError¦OSError»:\n  pass", "now catches `OSError` and no longer catches `KeyError`"),
		warns("«g()¦try:\n  g()\n except Full:\n  pass»", "now catches `Full`"),
		warns("try:\n  g()\n except Full:\n  pass\n «else¦finally»:\n  h()", ""),
		warns("return a.«net¦gross»", "`return a.gross` (was `return a.net`)"),
		warns("return «a - b¦b - a»", ""), warns("return «(a + b)¦a + b» * 2", ""), warns("«return ¦»g(a)", ""),
		warns("return a[«1:¦:1»]", ""), warns("return a[«::¦»2]", ""), warns("g(«*¦**»a)", ""),
		warns("return «await ¦»g(a)", ""), warns("«yield¦yield from» a", ""),
		warns("return «1¦1.0»", ""), warns(`return «¦b»"1"`, ""), warns(`return «¦r»"\n"`, ""), warns("return «[a, b]¦(a, b)»", ""),
		warns("return a «is¦==» b", ""), warns("g(«¦*»a)", ""), warns("«del ¦»a.x", ""), warns("«async ¦»with a:\n  g()", ""),
		warns("for x in a:\n  «break¦continue»", ""), warns("x = g(a)\n y = g(b)\n return «x¦y» * 2", ""),
		warns("«x = g(a)\n ¦»h()\n return «x¦g(a)»", ""), warns("«x = g(a)\n ¦»return b and «x¦g(a)»", ""),
		warns("!«¦async »def f(a): return a", "`async def f(a): return a`"), warns("!def f(a, «¦*, »b): return a", ""),
		warns("!def f(a, «*, b¦b, *», c): return a", ""), warns("!def f(a, b«=1, c=2¦=2, c=1»): return a", ""),
		warns("!«¦LIMIT = 8\n»def f(a): return a > «9¦LIMIT»", ""),
		warns("!def f(a): return «a.net¦_get(a)»\n«¦def _get(x): return x.gross»", "uses `gross` (was `net`)"),
		note("«x¦y» = g(a)\n return h(«x¦y», x=«x¦y»)"), note("return [«x¦y».id for «x¦y» in a]"), note("return «a < b¦b > a»"),
		note("return «a.x == g(b)¦g(b) == a.x»"), note("«¦x = await g(a)\n »return «await g(a)¦x»"), note("«¦n = 9\n »g()\n return a * «9¦n»"),
		note("!«¦LIMIT = 9\n»def f(a): return a > «9¦LIMIT» or g(«9¦LIMIT»)"),
		note("!def f(a): return «a.net * 2¦_get(a)»\n«¦def _get(x): return x.net * 2»"),
		note("!«import os¦from os import getenv»\ndef f(a): return «os.¦»getenv(a)"),
		silent(`return «'a' "b"¦("ab")»`), silent("«¦'''Doc.'''\n »return g(«a¦\n a,  # why\n»)"), silent("x«¦: int» = «0XFF¦0xff»\n return «x, a¦(x, a)»"),
		note("!def «f¦renamed»(a): return «f¦renamed»(a - 1)"),
	)
}

var scriptEdits = []trial{
	warns("return «await ¦»g(a);", "`return g(a)` (was `return await g(a)`)"), warns("return a «??¦||» b;", ""), warns("return a «===¦==» b;", ""),
	warns("return a«?¦».b;", ""), warns("return «a++¦++a»;", ""), warns("return «null¦undefined»;", ""), warns("g(«¦...»a);", ""),
	warns("return /a/«¦i».test(a);", ""), warns("return «1¦1n»;", ""), warns("return {«a¦...a»};", ""), warns("return {«a¦b»};", ""),
	warns("switch (a) { case 1: g(); «break;¦» case 2: h(); }", ""), warns("«while (a) g();¦do g(); while (a);»", ""),
	warns("for (const x «of¦in» a) g(x);", ""), warns("if (a) «{ g(); h(); }¦{ g(); } h();»", ""), warns("!export «¦async »function f(a) { return a; }", ""),
	note("const «x¦y» = g(a); return {«x¦x: y», b};"), note("const {«x¦x: y»} = a; return «x + x¦y + y»;"), note("return «a === 1¦1 === a»;"),
	note("«¦const x = a.size; »return g(«a.size¦x»);"), note("!«¦const limit = 9;» export function f(a) { return a > «9¦limit»; }"),
	note("const cb = b.x(); if (a) { const «error¦made» = g(); cb(«error¦made»); return; } h();"),
	warns("if (a) «return ¦»cb(error); h();", ""), note("g((«error¦made», cb) => cb(«error¦made»));"),
	note("{ const «x¦y» = g(); h(«x, x¦y, y»); } { const x = g(); h(x, x); }"),
	silent("if (a) «return 'x'¦{ return \"x\"; }»"), silent("return a.map(«x¦(x)» => x + «1.0¦1»);"), silent("«let¦const» x = {«'k'¦k»: 1«¦,»}; return x;"),
}

func TestJavaScript(t *testing.T) {
	check(t, "a.js", "export async function f(a, b) { @ }", scriptEdits...)
}

func TestTypeScript(t *testing.T) {
	check(t, "a.ts", "export async function f(a: any, b: any) { @ }", append(scriptEdits,
		warns("!export function f(a«¦?»: number) { return a; }", ""),
		silent("const x«¦: Map<string, A | B>» = g(a«¦ as Size»); return x«¦!»;"),
	)...)
}

var cEdits = []trial{
	warns("switch (a) { case 1: g(); «break;¦» case 2: h(); } return 0;", ""), warns("return «a++¦++a»;", ""), warns("return a / «2¦2.0»;", ""),
	warns("return («char¦long») a;", ""), warns("«int¦char» x = g(a); return x;", ""), warns("«¦static »int x = 0; return x++;", ""),
	warns("return «a - b¦b - a»;", ""), warns("a «+=¦+» b; return a;", ""), warns("return g(«&¦»a);", ""), warns("return g(«'x'¦\"x\"»);", ""),
	warns("while (a) { «break¦continue»; } return 0;", ""), warns("return g(«FAST¦SLOW»);", "`return g(SLOW)` (was `return g(FAST)`)"),
	note("int «x¦y» = g(a); return «x * x¦y * y»;"), note("return «a > b¦b < a»;"), note("«¦int x = g(a); »return «g(a)¦x» + 1;"),
	note("!«¦#define LIMIT 9\n»int f(int a) { return a > «9¦LIMIT»; }"),
	silent("if (a) «g();¦{ g(); }» return «0¦(0)»;"), silent("«const int¦int const» x = g(«\"a\" \"b\"¦\"ab\"»); return x;"),
	silent("!#define f(a) [[deprecated(\"x«¦\" \\\n \"»y\")]] g(a)\n"),
	silent("!int f(«const T *¦T const*» a) { return 1; }"),
}

func TestC(t *testing.T) { check(t, "a.c", "int f(int a, int b) { @ }", cEdits...) }

func TestPlusPlus(t *testing.T) {
	check(t, "a.cpp", "int f(int a, int b) { @ }", append(cEdits,
		warns("!int f(int a) «noexcept¦» { return a; }", ""), warns("!struct S { int f() «const¦» { return 1; } };", ""),
		warns("!int f(«const T*¦T* const» a) { return 1; }", ""), warns("return static_cast<«int¦char»>(a);", ""),
		warns("g(«std::move(a)¦a»); return 0;", ""), warns("{ Lock l(m); g(); «h(); }¦} h();» return 0;", ""),
		warns("try { g(); } catch (const «Full¦Gone»& e) {} return 0;", "now catches `Gone`"),
		silent("!int f(«const std::vector<const T*>&¦std::vector<T const*> const&» a) { return 1; }"),
	)...)
}

func TestJava(t *testing.T) {
	check(t, "A.java", "public class A { int n; public int f(int a, Item b) { @ } }",
		warns("return «a++¦++a»;", ""), warns("return a / «2¦2.0»;", ""), warns("return «1¦1L» << a;", ""), warns("return b.«net¦gross»;", ""),
		warns("return «b.equals(c)¦b == c» ? 1 : 0;", ""), warns("switch (a) { case 1: g(); «break;¦» case 2: h(); } return 0;", ""),
		warns("«synchronized (b) ¦»{ g(); } return 0;", ""), warns("return («int¦byte») a;", ""),
		warns("try { g(); } catch («Full¦Gone» e) {} return 0;", "no longer catches `Full`"),
		warns("!public class A { public «synchronized ¦»void f() { g(); } }", ""),
		note("int «x¦y» = g(a); return «x * x¦y * y»;"), note("return «a >= b.n¦b.n <= a» ? 1 : 0;"), note("return «¦this.»n;"),
		note("«¦Item x = g(a); »return «g(a)¦x».size();"),
		note("!public class A { «¦private static final int LIMIT = 9;» public int f(int a) { return a * «9¦LIMIT»; } }"),
		silent("«¦final »int x = g(«\"a\" + \"b\"¦\"ab\"»); if (a > 0) «g();¦{ g(); }» return x;"),
	)
}

func TestGo(t *testing.T) {
	check(t, "a.go", "package a\nfunc F(a, b T) (T, error) {\n@\n}\n",
		warns("return «a - b¦b - a», nil", ""), warns("return a[«1:¦:1»], nil", ""), warns("return a / «2¦2.0», nil", ""), warns("return «&¦»a, nil", ""),
		warns("for range a { «break¦continue» }\nreturn a, nil", ""), warns("«defer ¦»g()\nreturn a, nil", ""), warns("return T{«X¦Y»: a}, nil", ""),
		warns("x := a\nif b { x «=¦:=» g(); h(x) }\nreturn x, nil", ""), warns("«x, y¦y, x» := g()\nreturn x - y, nil", ""),
		warns("!package a\nconst (\nA = iota\n«¦B\n»C\n)\nfunc F() int { return C }", "has `2` (was `1`)"),
		note("«x¦y», «err¦failure» := g(a)\nif «err¦failure» != nil { return b, «err¦failure» }\nreturn «x¦y», nil"),
		note("return «a != nil¦nil != a», nil"), note("«¦x := g(a)\n»return «g(a)¦x», nil"),
		note("!package a\n«¦const limit = 9\n»func F(a int) bool { return a > «9¦limit» }"),
		silent("return g(«a, \"x\"¦\na, // why\n`x`,\n»), nil"),
	)
}

func TestRust(t *testing.T) {
	check(t, "a.rs", "pub async fn f(a: T, b: T) -> T { @ }",
		warns("g(a)«.await¦»", ""), warns("g(a)«?¦»; b", ""), warns("Mode::«Fast¦Slow»", ""), warns("«Some(a)¦a»", ""), warns("a / «2¦2.0»", ""),
		warns("a[«1..¦..1»]", ""), warns("g(«¦b»\"1\")", ""), warns("for x in a { «break¦continue»; } b", ""),
		warns("match (a, b) { «(1, _)¦(_, 1)» => g(), _ => h() }", ""), warns("let x = g(); let y = h(); format!(\"{«x¦y»}\")", ""),
		warns("!pub «¦async »fn f() { g() }", ""), warns("let x = g(); format!(\"{{«x¦y»}}\")", ""),
		note("let «x¦y» = a; format!(\"{«x¦y»} {«x¦y»:?}\")"), note("«a < b¦b > a»"), note("«¦let x = g(a); »h(«g(a)¦x»)"),
		note("match a { P { «x¦x: y» } => «x¦y», _ => b }"), note("let «x¦y» = g(); P { «x¦x: y» }"),
		note("!«¦const LIMIT: u8 = 9;» pub fn f(a: u8) -> bool { a > «9¦LIMIT» }"),
		silent("g(a)?«¦\n».h()"),
		silent("match a { 1 => «g(),¦{ g() }» _ => a.map(|x| «x + 1¦{ x + 1 }») }"),
	)
}
