//go:build unix

package benchmark

import (
	"context"
	"fmt"
	"os"
	"path"
	"slices"
	"strings"
	"sync"
	"testing"
	"time"

	sitter "github.com/smacker/go-tree-sitter"
	"github.com/smacker/go-tree-sitter/c"
	"github.com/smacker/go-tree-sitter/cpp"
	"github.com/smacker/go-tree-sitter/golang"
	"github.com/smacker/go-tree-sitter/java"
	"github.com/smacker/go-tree-sitter/javascript"
	"github.com/smacker/go-tree-sitter/python"
	"github.com/smacker/go-tree-sitter/rust"
	"github.com/smacker/go-tree-sitter/typescript/typescript"

	"needlint/internal/support/parallel"
)

var grammars = map[string]func() *sitter.Language{
	".c": c.GetLanguage, ".h": cpp.GetLanguage, ".cc": cpp.GetLanguage, ".cpp": cpp.GetLanguage, ".hpp": cpp.GetLanguage,
	".cxx": cpp.GetLanguage, ".hh": cpp.GetLanguage, ".inl": cpp.GetLanguage, ".ipp": cpp.GetLanguage,
	".go": golang.GetLanguage, ".java": java.GetLanguage, ".js": javascript.GetLanguage, ".py": python.GetLanguage,
	".rs": rust.GetLanguage, ".ts": typescript.GetLanguage,
}

// parseAll reads and parses each source in the current folder on all cores, and
// does nothing with the trees. It prints their number.
func parseAll() {
	parsers := sync.Pool{New: func() any { return sitter.NewParser() }}
	sources := slices.DeleteFunc(filesIn("."), func(file string) bool { return grammars[path.Ext(file)] == nil })
	fmt.Print(len(parallel.Map(sources, func(file string) bool {
		parser := parsers.Get().(*sitter.Parser)
		defer parsers.Put(parser)
		parser.SetLanguage(grammars[path.Ext(file)]())
		must(parser.ParseCtx(context.Background(), nil, must(os.ReadFile(file)))).Close()
		return true
	})))
}

func BenchmarkDecide(b *testing.B) {
	timesAsLong.start("`decide` on real code", "tree-sitter alone")
	eachRealProject(func(name string, r *repository) {
		decide := func(int) usage { return measure(b, r.dir, needlint(), "decide", "--no-cache") }
		// The shorter a process is, the more its time scatters.
		const leastRounds, leastTime = 9, 10 * time.Second
		ours, theirs := inTurns(max(leastRounds, int(leastTime/decide(0).Time)), decide, func(int) usage {
			return measure(b, r.dir, must(os.Executable()), parserRole)
		})
		decided := map[string]bool{}
		for line := range strings.Lines(string(ours.stdout)) {
			if file, _, _ := strings.Cut(line, ":"); r.Files.Has(file) {
				decided[file] = true
			}
		}
		if files := len(decided); files < r.Sources/4 || string(theirs.stdout) != fmt.Sprint(r.Sources) {
			b.Fatalf("of %d files, %d have decisions and %s were parsed", r.Sources, files, theirs.stdout)
		}
		timesAsLong.add(name, ours, theirs)
	})
}
