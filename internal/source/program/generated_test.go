package program

import (
	"strings"
	"testing"

	"needlint/internal/repo/snapshot"
)

func TestBeingGeneratedDoesNotDependOnWhatIsParsedAlready(t *testing.T) {
	files := snapshot.Memory{
		"minified.js": strings.Repeat("var a=1;", 2000), "marked.py": "# @generated\nA = 1\n",
		"quoted.py": "A = '@generated'\n", "plain.py": "A = 1\n",
	}
	for file, want := range map[string]bool{"minified.js": true, "marked.py": true, "quoted.py": false, "plain.py": false} {
		fresh, parsed := New(files, Options{}), New(files, Options{})
		parsed.Load([]string{file})
		if fresh.IsGenerated(file) != want || parsed.IsGenerated(file) != want {
			t.Errorf("%s is not always %v", file, want)
		}
		if file == "plain.py" && fresh.options.Shared.Count() > 0 {
			t.Errorf("%s was parsed", file)
		}
	}
}
