package cpp

import (
	"fmt"
	"slices"
	"testing"

	"needlint/code"
	"needlint/internal/source/lang/spantest"
)

const frame = "int f(int a, int b, Level level, Row *r) { %s }"

func TestCastsAreToldFromOperators(t *testing.T) {
	for _, path := range []string{"a.c", "a.cpp"} {
		spantest.Alike(t, C, path, frame, [][2]string{
			{"return 4 == (a) && b == 1;", "return 4 == a && b == 1;"},
			{"return 4 == (LIMIT) && b == 1;", "return 4 == LIMIT && b == 1;"},
			{"return a == (Level)-1;", "return a == (int)-1;"},
			{"return a > (Level)(b + 1);", "return a > (int)(b + 1);"},
			{"return (Adc_GroupType)*r + (size_t)&b;", "return (int)*r + (int)&b;"},
			{"return (a) - 1 + (MOST) * 2;", "return a - 1 + MOST * 2;"},
			{"(Hook)(a); return (hook)(a) + (Pair)(a, b);", "Hook(a); return hook(a) + Pair(a, b);"},
			{"switch (a) { case 1 ... 3: return 1; case 'a' ... 'b': return 2; }", "switch (a) { case 1: case 2: case 3: return 1; case 'a': case 'b': return 2; }"},
			{"send(CONTEXT_ a, g(b) COMMA_AT(1)); send((Level)MOST, b COMMA_HERE);", "send(CONTEXT_, a, g(b), COMMA_AT(1)); send(MOST, b, COMMA_HERE);"},
			{"if IS_OPEN(r) return 1;", "if (IS_OPEN(r)) return 1;"},
			{"again: int n = a; goto again; done: ", "again:; int n = a; goto again; done:;"},
			{"VAR(uint8, AUTOMATIC) n = 1; return n > a;", "uint8 n = 1; return n > a;"},
			{"static CONST(uint8, CAN_CONST) n = 1; return n;", "static const uint8 n = 1; return n;"},
			{"ENTER_FOR_CORE(a) P2VAR(Row, AUTOMATIC, DATA) p = (P2VAR(Row, AUTOMATIC, DATA))r; return p->n;", "ENTER_FOR_CORE(a); Row *p = (Row *)r; return p->n;"},
			{"P2FUNC(void, CODE, hook)(int) = g; hook(a);", "void (*hook)(int) = g; hook(a);"},
			{"if (VAR(a, b)) return CONST(a, b) * 2;", "if ((VAR)(a, b)) return (CONST)(a, b) * 2;"},
		})
	}
}

func TestMacrosAmongStatements(t *testing.T) {
	for _, path := range []string{"a.c", "a.cpp"} {
		spantest.Alike(t, C, path, frame, [][2]string{
			{`CHECK("no row", (r != NULL), return -1;); return a;`, `if (CHECK("no row", r != NULL)) { return -1; } else; return a;`},
			{"lock_or(r, goto out); g(); out: return a;", "if (lock_or(r)) { goto out; } else; g(); out: return a;"},
			{"if (a) CHECK(b, return 1); else g();", "if (a) { if (CHECK(b)) { return 1; } else; } else g();"},
			{"while (a) { CHECK(b, break) g(); }", "while (a) { if (CHECK(b)) { break; } else; g(); }"},
			{"g(); __COVERAGE_OFF__ VERIFY(r->n & 1); return a;", "g(); VERIFY(r->n & 1); return a;"},
			{"g(); PER_THREAD row_t *rows[2]; return a;", "g(); row_t *rows[2]; return a;"},
			{"return find(r, CRLF CRLF, a ONE_MORE(b) LAST(b));", "return find(r, CRLF, CRLF, a, ONE_MORE(b), LAST(b));"},
		})
	}
}

func TestMacrosThatAreAPartOfADeclaration(t *testing.T) {
	spantest.Parses(t, C, "a.c",
		"#define ROW(n) [n] = g(n)\n#define DUTY(n) .duty = n >> 1, .period = n\n#define ONE(n) { n }\n#define NEXT(n) &n,\n#define ALSO(n) , n\n",
		"#define HANDLER(name) void name(void)\n#define ROWS(name) const Row name[] =\n#define KEPT(type, name) type __attribute__((used)) name\n",
		"#define SAY(format, ...) printf(PREFIX format, __VA_ARGS__)\n",
	)
	if file, err := C.Parse("a.h", "#define EXPORT(name) .global name\n"); err != nil || len(file.Unparsed) == 0 {
		t.Errorf("the error is %v, and assembly passes for C", err)
	}
}

func TestComparisonsAreToldFromTemplates(t *testing.T) {
	spantest.Alike(t, PlusPlus, "a.cpp", frame, [][2]string{
		{"if (a < 10 || b > (4)) return 1;", "if ((a < 10) || (b > 4)) return 1;"},
		{"if (a<10||b>(4)) return 1;", "if ((a < 10) || (b > 4)) return 1;"},
		{"if (level && (a < 10 || b >= 4)) return 1;", "if (level && ((a < 10) || (b >= 4))) return 1;"},
		{"return r->n < kMost && r->n > -kMost;", "return (r->n < kMost) && (r->n > -kMost);"},
		{"return (a < 0 or b < 0 or a >= b) ? 0 : 1;", "return ((a < 0) or (b < 0) or (a >= b)) ? 0 : 1;"},
		{"return g(a < 1, b > (2));", "return g((a < 1), (b > 2));"},
		{"r->parse<0>(a);", "r->parse<int>(a);"},
		{"return pick<kFast || kSmall>(a);", "return pick<int>(a);"},
		{"return std::conditional_t<kA && kB, X, Y>(a);", "return std::conditional_t<X>(a);"},
	})
}

func TestStatementsAreToldFromDeclarations(t *testing.T) {
	spantest.Alike(t, PlusPlus, "a.cpp", frame, [][2]string{
		{"ready && start(a);", "(ready) && (start(a));"},
		{"Lock held(mutexOf(r));", "Lock held{mutexOf(r)};"},
		{"const Row &first(r->front()); return first.n;", "const Row &first = r->front(); return first.n;"},
		{"emit moved(a); Q_EMIT r->done();", "moved(a); r->done();"},
		{"foreach (const Row &row, r->all()) g(row);", "for (const Row &row : r->all()) g(row);"},
		{"forever { if (g()) break; }", "for (;;) { if (g()) break; }"},
		{"QT_TRY { g(); } QT_CATCH(const Full &e) { QT_RETHROW; }", "try { g(); } catch (const Full &e) { throw; }"},
		{"connect(r, SIGNAL(moved(const QList<int> &)));", "connect(r, SIGNAL(moved()));"},
		{"if FMT_CONSTEXPR (a > 1) LIKELY { return 1; }", "if (a > 1) { return 1; }"},
		{"auto g = [a] mutable { return a; };", "auto g = [a]() mutable { return a; };"},
	})
}

func TestExtensionsParse(t *testing.T) {
	spantest.Parses(t, C, "a.c",
		"int f(void) { TRACE(log(1);) return ({ __typeof__(*p) n = 1; n; }); }",
		`int f(void) { local char b[2]; g("v" TEXT(1) "."); return apply(+, 1, 2) + *va_arg(ap, char **); }`,
		"#define POINTER(type) const type *\n#define PAIR(a) {a, 0}\nISR(Tick);",
	)
	spantest.Parses(t, PlusPlus, "a.cpp",
		"int f() { if consteval { g(new Row *[2], Row{.n{1}}); } return a ? b : throw Full(); }",
		"void f() { g(static_cast<void (Box::*)(int)>(&Box::moved)); }",
		"class Box { Q_OBJECT Q_PROPERTY(int n READ n) Q_DISABLE_COPY(Box) Q_DECLARE_FLAGS(Sides, Side) int n(); }; Q_DECLARE_METATYPE(Box)",
	)
}

func TestEmptyBracketsAreNoCast(t *testing.T) {
	if file, err := C.Parse("a.c", "int f(int a) { return ()(a) + 1; }"); err != nil || len(file.Unparsed) == 0 {
		t.Errorf("the error is %v, and nothing is unparsed", err)
	}
}

func TestAutosarDeclarationsAreSymbols(t *testing.T) {
	file, err := C.Parse("a.c", `
		typedef struct { VAR(uint8, TYPEDEF) id; P2FUNC(void, CODE, notify)(uint8); } Job;
		CONST(uint8, CAN_CONST) Can_Most = 4;
		static P2VAR(Job, CAN_VAR, DATA) Can_Jobs[2];
		FUNC(void, CAN_CODE) Can_Init(VAR(uint8, AUTOMATIC) unit) {}`)
	if err != nil || len(file.Unparsed) > 0 {
		t.Fatal(err, file.Unparsed)
	}
	got := map[string]code.Kind{}
	for _, s := range file.Symbols {
		got[s.Name] = s.Kind
	}
	want := map[string]code.Kind{"Job": code.Type, "Job.id": code.Field, "Job.notify": code.Field, "Can_Most": code.Constant, "Can_Jobs": code.Constant, "Can_Init": code.Function}
	if fmt.Sprint(got) != fmt.Sprint(want) || file.Symbol("Can_Most").Value.Text != "4" {
		t.Errorf("got %v, want %v", got, want)
	}
}

func TestRivalBranchesAreAllRead(t *testing.T) {
	file, err := C.Parse("a.c", `int f(int n) {
		#if A
		#if B
			if (n > 1) {
		#else
			if (n > 2) {
		#endif
		#elif C
			if (n > 3) {
		#else
			if (n > 4) {
		#endif
				g();
			}
			return n == 5 ? 1 : 2;
		}
		int other(void) { return 0; }`)
	if err != nil || len(file.Unparsed) > 0 {
		t.Fatal(err, file.Unparsed)
	}
	f := file.Symbol("f")
	var values []string
	for _, c := range f.Comparisons {
		values = append(values, c.Value.Text)
	}
	if slices.Sort(values); fmt.Sprint(values) != "[1 2 3 4 5]" || len(f.Calls) != 1 || len(f.Spans) != 1 || len(file.Symbol("other").Signatures) != 1 {
		t.Errorf("f compares with %v, and has the calls %v and the spans %v", values, f.Calls, f.Spans)
	}
}
