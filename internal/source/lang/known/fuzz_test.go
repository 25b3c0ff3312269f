package known

import (
	"path"
	"path/filepath"
	"testing"

	"github.com/rogpeppe/go-internal/txtar"

	"needlint/internal/source/lang/spantest"
)

// FuzzParse checks, in every language, that whatever a report may quote lies inside the file.
func FuzzParse(f *testing.F) {
	fixtures, _ := filepath.Glob("../*/testdata/*.txtar")
	for _, fixture := range fixtures {
		archive, err := txtar.ParseFile(fixture)
		if err != nil {
			f.Fatal(err)
		}
		for _, file := range archive.Files {
			if ByPath(file.Name) != nil {
				f.Add(path.Ext(file.Name), string(file.Data))
			}
		}
	}
	f.Fuzz(func(t *testing.T, ending, text string) {
		language := ByPath("a" + ending)
		if language == nil {
			t.Skip("no language has that ending")
		}
		file, err := language.Parse("a"+ending, text)
		if err != nil {
			t.Skip(err)
		}
		spantest.Inside(t, file, text)
	})
}
