package known

import (
	"io/fs"
	"os"
	"path/filepath"
	"reflect"
	"testing"

	"github.com/rogpeppe/go-internal/txtar"

	"needlint/code"
	"needlint/internal/source/lang"
)

// isAlike takes a lowering that fails for none, as a run does.
func isAlike[T any](lower func(*code.Symbol, lang.Syntax) T, s *code.Symbol, kept lang.Syntax, other *code.Symbol) bool {
	try := func(s *code.Symbol, kept lang.Syntax) (lowered T) {
		defer func() { _ = recover() }()
		return lower(s, kept)
	}
	return reflect.DeepEqual(try(s, kept), try(other, nil))
}

// A run that parses a file lowers its functions from that tree, and one that has the facts from the
// cache parses each function alone. NEEDLINT_SOURCES may name further folders to try that on.
func TestKeptSyntaxChangesNoLowering(t *testing.T) {
	compared := 0
	try := func(path, text string) {
		b, err := ByPath(path).Build(path, text)
		if err != nil {
			return
		}
		// C++ notes the outline with the file, so each way needs a file of its own.
		alone, _ := ByPath(path).Parse(path, text)
		for i, s := range b.File.Symbols {
			exact, other := Exact(b.File), alone.Symbols[i]
			same := true
			if s.Kind == code.Function && !s.Declared {
				same = isAlike(exact.Functions, s, b.Syntax, other)
			} else if s.Kind != code.Function && s.Kind != code.Type && len(s.Spans) == 1 {
				same = isAlike(exact.Value, s, b.Syntax, other)
			}
			if compared++; !same {
				t.Errorf("%s: `%s` is lowered otherwise from its own text:\n%.200s", path, s.Qualified(), text[s.Spans[0].Start:s.Spans[0].End])
			}
		}
	}
	fixtures, _ := filepath.Glob("../*/testdata/*.txtar")
	for _, fixture := range append(fixtures, "testdata/excerpts.txtar") {
		archive, err := txtar.ParseFile(fixture)
		if err != nil {
			t.Fatal(err)
		}
		for _, file := range archive.Files {
			if ByPath(file.Name) != nil {
				try(file.Name, string(file.Data))
			}
		}
	}
	for _, folder := range filepath.SplitList(os.Getenv("NEEDLINT_SOURCES")) {
		_ = filepath.WalkDir(folder, func(path string, _ fs.DirEntry, _ error) error {
			if ByPath(path) != nil {
				text, _ := os.ReadFile(path)
				try(path, string(text))
			}
			return nil
		})
	}
	t.Log(compared, "symbols")
	if compared < 500 {
		t.Errorf("only %d symbols were compared", compared)
	}
}
