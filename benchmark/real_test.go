//go:build unix

package benchmark

import (
	"fmt"
	"io/fs"
	"math/rand/v2"
	"os"
	"os/exec"
	"path"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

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

// droppedCalls returns seeded edits, each of which takes a line that is only a call from a cited file.
func droppedCalls(r *repository, records string, count int) (edits []synthetic.Edit) {
	call := regexp.MustCompile(`(?m)[;{})]\n([\t ]+[\w.:>-]+\(.*\);?\n)`)
	random := rand.New(rand.NewPCG(*seed, 0))
	paths := r.Files.Paths()
	for _, i := range random.Perm(len(paths)) {
		text := r.Files[paths[i]]
		if calls := call.FindAllStringSubmatchIndex(text, -1); calls != nil && len(edits) < count && strings.Contains(records, paths[i]+"\n   :source_symbol:") {
			at := calls[random.IntN(len(calls))]
			edits = append(edits, synthetic.Edit{Path: paths[i], Text: text[:at[2]] + text[at[3]:]})
		}
	}
	return edits
}

func BenchmarkStagedInRealCode(b *testing.B) {
	const editsEach = 21
	startTable("`--staged` with a warm cache on real code", "case", "records", "median", "slowest", "`git status`", "full run",
		"median against `git status`", "full run against the median")
	eachRealProject(func(name string, r *repository) {
		const top = ".. req:: Top\n   :id: REQ_TOP\n\n"
		r.stage("docs/index.rst", top)
		records := top + string(measure(b, r.dir, needlint(), "scaffold", ".", "--parent=REQ_TOP").stdout)
		r.Records = strings.Count(records, "\n   :id: ")
		r.stage("docs/index.rst", records)
		r.git("commit", "--quiet", "--message=records")
		// The first run fills the cache.
		r.lint(b, synthetic.Edit{}, "--staged")

		var ours, theirs []usage
		stale := 0
		for _, edit := range droppedCalls(r, records, editsEach) {
			r.stage(edit.Path, edit.Text)
			u, found := r.lint(b, edit, "--staged")
			if slices.ContainsFunc(found.Findings, func(f finding) bool { return f.Rule == "stale-record" }) {
				stale++
			}
			ours, theirs = append(ours, u), append(theirs, measure(b, r.dir, "git", "--no-optional-locks", "status"))
			r.stage(edit.Path, r.Files[edit.Path])
		}
		if len(ours) < editsEach || stale < editsEach/4 {
			b.Fatalf("%s: %d of %d edits made a record stale", name, stale, len(ours))
		}
		full, _ := r.lint(b, synthetic.Edit{}, "--no-cache")
		usual, status := median(ours), median(theirs)
		addRow(name, fmt.Sprint(r.Records), usual.duration(), ours[len(ours)-1].duration(), status.duration(), full.duration(),
			times(ratio(usual, status)), times(ratio(full, usual)))
	})
}
