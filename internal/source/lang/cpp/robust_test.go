package cpp

import (
	"math/rand/v2"
	"path/filepath"
	"strings"
	"testing"

	"github.com/rogpeppe/go-internal/txtar"

	"needlint/code"
	"needlint/internal/source/lang/spantest"
)

func fixtureFiles(tb testing.TB) (files []txtar.File) {
	fixtures, _ := filepath.Glob("testdata/*.txtar")
	for _, fixture := range fixtures {
		archive, err := txtar.ParseFile(fixture)
		if err != nil {
			tb.Fatal(err)
		}
		files = append(files, archive.Files...)
	}
	return files
}

// checkSpans fails when a fact points outside the text, which a report would trip over.
func checkSpans(t *testing.T, path, text string) {
	t.Helper()
	defer func() {
		if fault := recover(); fault != nil {
			t.Logf("on %q", text)
			panic(fault)
		}
	}()
	file, err := PlusPlus.Parse(path, text)
	if err != nil {
		return
	}
	spantest.Inside(t, file, text)
}

func TestMangledSource(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	for _, f := range fixtureFiles(t) {
		for range 40 {
			text := string(f.Data)
			cut := random.IntN(len(text))
			checkSpans(t, f.Name, text[:cut])
			checkSpans(t, f.Name, text[:cut]+text[min(len(text), cut+random.IntN(60)):])
		}
	}
}

func FuzzRead(f *testing.F) {
	for _, file := range fixtureFiles(f) {
		for line := range strings.Lines(string(file.Data)) {
			if !strings.Contains(line, " expect ") {
				f.Add(line)
			}
		}
	}
	f.Fuzz(func(t *testing.T, text string) { checkSpans(t, "a.h", text) })
}

func TestUnparsedCoversWhatIsLost(t *testing.T) {
	for name, c := range map[string]struct{ text, lost string }{
		"a macro from elsewhere":  {"DEFINE_GETTER(speed)\nint kept() { return 1; }", "speed"},
		"a broken body":           {"int broken() { if (1 +* ]] throw Full(); }\nint kept() { return 1; }", "]]"},
		"a rival that is no code": {"int kept();\n#if A\nnamespace a {\n#else\nnamespace lost {\n#endif\n}", "lost"},
		"an open brace":           {"int kept() { return 1; }\nint open() { if (1) {\nint lost() {}", "lost"},
		"a generated enumerator":  {"enum code { CODES(X) };\nint kept() { return 1; }", "CODES"},
	} {
		file, err := PlusPlus.Parse("a.cpp", c.text)
		if err != nil || file.Symbol("kept") == nil {
			t.Fatalf("%s: `kept` is gone: %v", name, err)
		}
		covered := false
		for _, region := range file.Unparsed {
			covered = covered || region.Contains(strings.Index(c.text, c.lost))
		}
		if !covered {
			t.Errorf("%s: `%s` is outside %v", name, c.lost, file.Unparsed)
		}
	}
}

func TestOddButSoundBodiesParse(t *testing.T) {
	for _, body := range []string{
		"return this->operator[](0) + p.operator bool();",
		"switch (n) { case 1: f(); [[fallthrough]]; default: g(); }",
		"return (object.*method)(1) >> 2;",
		"std::vector<std::vector<int>> v{typename T::Size{}};",
		`__asm__ __volatile__("yield" : : : "memory");`,
		"mode = va_arg(list, unsigned int); p = va_arg(list, char *);",
		"struct state FAR *s; LOCK(m) use(s); SCOPE(a) { use(s); }",
		`log("a" PRIu64 "b", "c"sv, R"x(")x", 1'000);`,
	} {
		file, err := PlusPlus.Parse("a.cpp", "void f() {"+body+"}")
		if err != nil || len(file.Unparsed) > 0 {
			t.Errorf("%s: error %v, unparsed %v", body, err, file.Unparsed)
		}
	}
}

func TestHeaderLanguage(t *testing.T) {
	for text, want := range map[string]string{
		"int new(int class);":       "c",
		`extern "C" { int f(); }`:   "c",
		"class Door;":               "cpp",
		"std::string name(int id);": "cpp",
	} {
		if file, _ := PlusPlus.Parse("a.h", text); file.Language != want {
			t.Errorf("%s: got %s, want %s", text, file.Language, want)
		}
	}
}

func TestFormattingChangesNoFact(t *testing.T) {
	facts := func(text string) (code.Behaviour, []code.Param) {
		file, _ := PlusPlus.Parse("a.cpp", text)
		return file.Symbols[0].Behaviour, file.Symbols[0].Signatures[0].Params
	}
	one, oneParams := facts(`int f(const std::vector<int>&v,char*p){if(v.size()>16)log("ab",{1,2});switch(*p){case 1:g();break;}return 1;}`)
	other, otherParams := facts(`int
		f( const std::vector< int > & v, /* text */ char * p )
		{
			if ((v.size() > 0x10U)) { log("a"
			                              "b", {1, 2,}); }
			switch (*p) { case 1: { g(); } break; }
			return (1);
		}`)
	if one.Shape != other.Shape || len(one.Literals) != len(other.Literals) || one.Paths() != other.Paths() {
		t.Errorf("behaviours differ:\n%+v\n%+v", one, other)
	}
	for i := range oneParams {
		if oneParams[i].Type != otherParams[i].Type {
			t.Errorf("%s differs from %s", oneParams[i].Type, otherParams[i].Type)
		}
	}
}

// BenchmarkRead sets the whole reading beside the grammar's parse of the same files.
func BenchmarkRead(b *testing.B) {
	files := fixtureFiles(b)
	b.Run("grammar", func(b *testing.B) {
		for b.Loop() {
			for _, f := range files {
				_, _ = plusPlusGrammar.Parse(string(f.Data))
			}
		}
	})
	b.Run("facts", func(b *testing.B) {
		for b.Loop() {
			for _, f := range files {
				_, _ = PlusPlus.Parse(f.Name, string(f.Data))
			}
		}
	})
}
