package steps

import (
	"path/filepath"
	"testing"

	"github.com/rogpeppe/go-internal/txtar"

	"needlint/internal/repo/snapshot"
	"needlint/internal/source/lang/known"
	"needlint/internal/source/program"
)

func forms(t *testing.T, path, text string) map[string]*Form {
	t.Helper()
	p := program.New(snapshot.Memory{path: text}, program.Options{})
	file, err := p.File(path)
	if err != nil {
		t.Fatal(err)
	}
	all := map[string]*Form{}
	for _, s := range file.Symbols {
		all[s.Qualified()] = Of(p.Scope(s))
	}
	return all
}

// The languages' own fixtures hold the oddest code that there is to hand.
func TestFixturesKeepTheirFormWhenMovedAndSurviveACut(t *testing.T) {
	fixtures, _ := filepath.Glob("../../source/lang/*/testdata/*.txtar")
	if len(fixtures) == 0 {
		t.Fatal("no fixtures")
	}
	for _, fixture := range fixtures {
		archive, err := txtar.ParseFile(fixture)
		if err != nil {
			t.Fatal(err)
		}
		for _, f := range archive.Files {
			if known.ByPath(f.Name) == nil {
				continue
			}
			text := string(f.Data)
			whole := forms(t, f.Name, text)
			for name, moved := range forms(t, f.Name, "\n\n"+text) {
				if moved.Exact != whole[name].Exact || moved.Plain != whole[name].Plain {
					t.Errorf("%s: %s: %s has another form two lines down", fixture, f.Name, name)
				}
			}
			for name, cut := range forms(t, f.Name, text[:len(text)*2/3]) {
				if whole[name] != nil {
					Differ(whole[name], cut)
				}
			}
		}
	}
}

func TestFormOutlivesTheParsingOfOtherFiles(t *testing.T) {
	p := program.New(snapshot.Memory{"a.py": "def f(a):\n    return a + 1\n"}, program.Options{})
	file, err := p.File("a.py")
	if err != nil {
		t.Fatal(err)
	}
	scope := p.Scope(file.Symbols...)
	first := Of(scope)
	forms(t, "b.py", "def g():\n    h(1, 2, 3)\n")
	if Of(scope).Exact != first.Exact {
		t.Error("the form has changed")
	}
}
