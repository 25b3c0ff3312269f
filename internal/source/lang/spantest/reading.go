package spantest

import (
	"fmt"
	"testing"

	"needlint/internal/source/lang"
)

// Alike fails unless both texts of each pair give the same facts when they are put into
// frame, a file with one function and one %s. The first is what a grammar misreads or
// rejects, and the second says the same in a way that leaves it no choice.
func Alike(t *testing.T, language *lang.Language, path, frame string, pairs [][2]string) {
	t.Helper()
	for _, pair := range pairs {
		t.Run(pair[0], func(t *testing.T) {
			got, want := Facts(t, language, path, fmt.Sprintf(frame, pair[0])), Facts(t, language, path, fmt.Sprintf(frame, pair[1]))
			if got != want {
				t.Errorf("the facts are\n%s\nand those of %s are\n%s", got, pair[1], want)
			}
		})
	}
}

// Parses fails unless all of each text is read, with facts that point into it.
func Parses(t *testing.T, language *lang.Language, path string, texts ...string) {
	t.Helper()
	for _, text := range texts {
		file, err := language.Parse(path, text)
		if err != nil {
			t.Fatal(err)
		}
		Inside(t, file, text)
		for _, region := range file.Unparsed {
			t.Errorf("`%s` is unparsed in %s", text[region.Start:region.End], text)
		}
	}
}
