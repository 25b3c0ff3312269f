//go:build unix

package benchmark

import (
	"fmt"
	"io/fs"
	"os"
	"os/exec"
	"path"
	"path/filepath"
	"slices"
	"strings"

	"needlint/benchmark/synthetic"
	"needlint/internal/repo/snapshot"
	"needlint/internal/source/program"
)

// eachRealProject visits the real code that is at hand, each as a repository of its own.
func eachRealProject(visit func(name string, r *repository)) {
	take := func(name, root string, folders ...string) {
		p, size := realCode(root, folders...)
		visit(fmt.Sprintf("%s: %d files, %.1f MB", name, p.Sources, float64(size)/1e6), commit(p))
	}
	take("Go's `net`, `go` and `encoding`", filepath.Join(output("go", "env", "GOROOT"), "src"), "net", "go", "encoding")
	if interpreter := os.Getenv("NEEDLINT_PYTHON"); interpreter != "" {
		take("Sphinx and docutils", output(interpreter, "-c", "import sphinx; print(sphinx.__path__[0] + '/..')"), "sphinx", "docutils")
	}
	for _, folder := range filepath.SplitList(os.Getenv("NEEDLINT_SOURCES")) {
		take(filepath.Base(folder), folder, ".")
	}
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
