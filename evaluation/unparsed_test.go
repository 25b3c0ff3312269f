package evaluation

import (
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"needlint/code"
	"needlint/internal/repo/snapshot"
	"needlint/internal/source/program"
)

// checkoutsVariable names the folder that holds a clone of each project in unparsed.txt.
const checkoutsVariable = "NEEDLINT_CHECKOUTS"

// readability counts how much of a project's own code needlint reads.
type readability struct {
	// symbols counts the public functions and constants that files define, and unparsed
	// those with an unparsed region in their own text or in a helper's.
	symbols, unparsed int
	// The same for functions alone, since a header of register names can outweigh them.
	functions, unparsedFunctions int
	// gaps counts the unparsed regions that touch no symbol, and the files that cannot
	// be read at all. A gap may hide symbols that neither count has.
	gaps int
}

func (r readability) isEnough() bool { return r.symbols > 0 && 100*r.unparsed <= r.symbols }

func unparsedShare(part, whole int) string {
	return fmt.Sprintf("%d of %d (%.2f%%)", part, whole, 100*float64(part)/float64(max(1, whole)))
}

func measureReadability(s snapshot.Snapshot) (r readability) {
	p := program.New(s, program.Options{})
	sources := slices.DeleteFunc(p.Sources("."), func(path string) bool { return !p.Included(path) })
	for _, path := range sources {
		file, err := p.File(path)
		if err != nil {
			r.gaps++
			continue
		}
		for _, symbol := range p.Defined(file) {
			unparsed := min(1, len(p.BriefScope(symbol).Unparsed))
			r.symbols, r.unparsed = r.symbols+1, r.unparsed+unparsed
			if symbol.Kind == code.Function {
				r.functions, r.unparsedFunctions = r.functions+1, r.unparsedFunctions+unparsed
			}
		}
		for _, region := range file.Unparsed {
			if !slices.ContainsFunc(file.Symbols, func(s *code.Symbol) bool { return slices.ContainsFunc(s.Spans, region.Overlaps) }) {
				r.gaps++
			}
		}
	}
	return r
}

func TestUnparsedShare(t *testing.T) {
	folder := os.Getenv(checkoutsVariable)
	if folder == "" {
		t.Skipf("needs %s: a folder with a clone of each project in unparsed.txt", checkoutsVariable)
	}
	list, err := os.ReadFile("unparsed.txt")
	if err != nil {
		t.Fatal(err)
	}
	for line := range strings.Lines(string(list)) {
		fields := strings.Fields(line)
		if len(fields) == 0 || fields[0] == "#" {
			continue
		}
		if len(fields) < 4 {
			t.Fatalf("unparsed.txt: %q lacks its set, repository, commit or description", line)
		}
		set, repository, commit, about := fields[0], fields[1], fields[2], strings.Join(fields[3:], " ")
		t.Run(set+"/"+filepath.Base(repository), func(t *testing.T) {
			repo, err := snapshot.Open(filepath.Join(folder, filepath.Base(repository)))
			if err != nil {
				t.Fatalf("%v; clone %s into %s", err, repository, folder)
			}
			defer func() { _ = repo.Close() }()
			at, err := repo.Diff(commit + ".." + commit)
			if err != nil {
				t.Fatal(err)
			}
			r := measureReadability(at.Head)
			fmt.Printf("| %s | %s | %s | %s | %s | %d |\n",
				filepath.Base(repository), about, set, unparsedShare(r.unparsed, r.symbols), unparsedShare(r.unparsedFunctions, r.functions), r.gaps)
			if !r.isEnough() {
				t.Errorf("%d of %d symbols are unparsed, which is over 1%%", r.unparsed, r.symbols)
			}
		})
	}
}

func TestUnparsedSymbolsAndGapsAreCounted(t *testing.T) {
	got := measureReadability(snapshot.Memory{
		"kiln.c":      "static int heat(void) { return 1 +; }\nint fire(void) { return heat(); }\nint cool(void) { return 0; }\nconst int most = 9;\nDEFINE_PROBE(door);\n",
		"kiln_test.c": "int broken(void) { return 1 +; }\n",
	})
	if want := (readability{symbols: 3, unparsed: 1, functions: 2, unparsedFunctions: 1, gaps: 1}); got != want || got.isEnough() {
		t.Errorf("got %+v, want %+v, which is not enough", got, want)
	}
}
