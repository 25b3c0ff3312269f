//go:build unix

package benchmark

import (
	"context"
	"fmt"
	"io/fs"
	"os"
	"os/exec"
	"path"
	"path/filepath"
	"slices"
	"strings"
	"sync"
	"testing"

	sitter "github.com/smacker/go-tree-sitter"
	"github.com/smacker/go-tree-sitter/c"
	"github.com/smacker/go-tree-sitter/cpp"
	"github.com/smacker/go-tree-sitter/golang"
	"github.com/smacker/go-tree-sitter/java"
	"github.com/smacker/go-tree-sitter/javascript"
	"github.com/smacker/go-tree-sitter/python"
	"github.com/smacker/go-tree-sitter/rust"
	"github.com/smacker/go-tree-sitter/typescript/typescript"

	"needlint/internal/parallel"
	"needlint/internal/program"
	"needlint/internal/snapshot"
	"needlint/internal/synthetic"
)

var grammars = map[string]func() *sitter.Language{
	".c": c.GetLanguage, ".h": cpp.GetLanguage, ".cc": cpp.GetLanguage, ".cpp": cpp.GetLanguage, ".hpp": cpp.GetLanguage,
	".cxx": cpp.GetLanguage, ".hh": cpp.GetLanguage, ".inl": cpp.GetLanguage, ".ipp": cpp.GetLanguage,
	".go": golang.GetLanguage, ".java": java.GetLanguage, ".js": javascript.GetLanguage, ".py": python.GetLanguage,
	".rs": rust.GetLanguage, ".ts": typescript.GetLanguage,
}

// filesIn returns the regular files below a folder, as paths from it.
func filesIn(dir string) (files []string) {
	check(fs.WalkDir(os.DirFS(dir), ".", func(file string, entry fs.DirEntry, err error) error {
		if err == nil && entry.Name() == ".git" && entry.IsDir() {
			return fs.SkipDir
		} else if err == nil && entry.Type().IsRegular() {
			files = append(files, file)
		}
		return err
	}))
	return files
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

// realCode copies the sources that `decide` is about, so that both sides parse the same files.
func realCode(root string, folders ...string) (p *synthetic.Project, size int) {
	p = &synthetic.Project{Files: snapshot.Memory{}}
	for _, folder := range folders {
		for _, file := range filesIn(filepath.Join(root, folder)) {
			file = path.Join(folder, file)
			isSource := grammars[path.Ext(file)] != nil && program.IsProduct(file) && !strings.ContainsAny(file, "\n\"")
			if isSource || slices.Contains([]string{"go.mod", "Cargo.toml", "package.json", "tsconfig.json"}, path.Base(file)) {
				p.Files[file] = string(must(os.ReadFile(filepath.Join(root, file))))
			}
			if isSource {
				p.Sources, size = p.Sources+1, size+len(p.Files[file])
			}
		}
	}
	return p, size
}

func output(command ...string) string {
	return strings.TrimSpace(string(must(exec.Command(command[0], command[1:]...).Output())))
}

func BenchmarkDecide(b *testing.B) {
	startComparison("`decide` on real code", "tree-sitter alone", "times as long")
	compare := func(name, root string, folders ...string) {
		p, size := realCode(root, folders...)
		r := commit(p)
		ours, theirs := inTurns(9, func(int) usage {
			return measure(b, r.dir, needlint(), "decide", "--no-cache")
		}, func(int) usage {
			return measure(b, r.dir, must(os.Executable()), parserRole)
		})
		decided := map[string]bool{}
		for line := range strings.Lines(string(ours.stdout)) {
			if file, _, _ := strings.Cut(line, ":"); p.Files.Has(file) {
				decided[file] = true
			}
		}
		if files := len(decided); files < p.Sources/4 || string(theirs.stdout) != fmt.Sprint(p.Sources) {
			b.Fatalf("of %d files, %d have decisions and %s were parsed", p.Sources, files, theirs.stdout)
		}
		addComparison(fmt.Sprintf("%s: %d files, %.1f MB", name, p.Sources, float64(size)/1e6), ours, theirs, atMost(2, 1.3))
	}
	compare("Go's `net`, `go` and `encoding`", filepath.Join(output("go", "env", "GOROOT"), "src"), "net", "go", "encoding")
	if interpreter := os.Getenv("NEEDLINT_PYTHON"); interpreter != "" {
		compare("Sphinx and docutils", output(interpreter, "-c", "import sphinx; print(sphinx.__path__[0] + '/..')"), "sphinx", "docutils")
	}
	for _, folder := range filepath.SplitList(os.Getenv("NEEDLINT_SOURCES")) {
		compare(filepath.Base(folder), folder, ".")
	}
}
