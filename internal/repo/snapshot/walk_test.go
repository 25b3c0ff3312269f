package snapshot

import (
	"slices"
	"strings"
	"testing"
)

func TestWalkIgnoresWhatGitIgnores(t *testing.T) {
	files := Memory{}
	for _, folder := range []string{"", "src/", "src/gen/", "src/gen/deep/", "lib/src/", "Build/"} {
		for _, name := range []string{"a.py", "b.c", "keep", "#x", "x y", "src.c"} {
			files[folder+name] = "x"
		}
	}
	s := newRepository(t)
	s.write(files)
	for _, patterns := range []string{
		"*,!*/,!*.py", "*.c,!src", "*.c,!src/", "*.c,!/src/gen", "src/**,!src/keep", "src/*,!src/gen", "/*,!/src", "src/,!src/keep",
		"**/gen", "**/src/*.c", "src/**/a.py", "src/**/deep/", "**/gen/**/b.c", "**", "keep/", "/keep", "[!a].*", "[Bb]uild/",
		`\#x`, `x\ y`, "b.c  ", "?.py", "s**c", "*/a.py", "[", "gen/**/", "**/src/**,!**/*.py", "/", "!", "{keep}",
	} {
		for _, place := range []string{"", "src/"} {
			s.write(Memory{".gitignore": "", "src/.gitignore": ""})
			s.write(Memory{place + ".gitignore": strings.ReplaceAll(patterns, ",", "\n")})
			w := walker{root: s.dir}
			s.check(w.walk("", nil))
			got := (&listing{}).patched(w.found).paths
			want := strings.FieldsFunc(s.git("ls-files", "-z", "--others", "--exclude-standard"), func(r rune) bool { return r == 0 })
			if !slices.Equal(got, want) {
				t.Errorf("%q in %q: got %d files, git has %d", patterns, place, len(got), len(want))
			}
		}
	}
}
