//go:build unix

package benchmark

import (
	"bytes"
	"encoding/json"
	"fmt"
	"maps"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"needlint/benchmark/synthetic"
	"needlint/internal/repo/snapshot"
)

func realPython(b *testing.B) string {
	name := os.Getenv("NEEDLINT_PYTHON")
	if name == "" {
		b.Skip("NEEDLINT_PYTHON is not set")
	}
	return name
}

const recordsCatalog = `
req: {required_fields: [id, title, status], optional_fields: [tags], lifecycle: [open, implemented]}
task: {required_fields: [id, title, status, written_in], required_links: [satisfies], lifecycle: [open, implemented]}
impl: {required_fields: [id, title, status, written_in, written_as], required_links: [implements], lifecycle: [open, implemented]}
`

// recordsAlone returns a project's documents with one dead link. Sphinx reads no
// code, so the fields that cite code get names that mean nothing to needlint.
func recordsAlone(p *synthetic.Project) (*synthetic.Project, synthetic.Edit) {
	alone := &synthetic.Project{Records: p.Records + 1, Files: snapshot.Memory{
		".pharaoh/project/artefact-catalog.yaml": recordsCatalog,
		"docs/late/index.rst":                    "Late\n====\n\n.. req:: Late\n   :id: REQ_LATE\n   :status: open\n   :links: REQ_NOWHERE\n",
	}}
	rename := strings.NewReplacer("source_doc", "written_in", "source_symbol", "written_as")
	for path, text := range p.Files {
		if strings.HasPrefix(path, "docs/") {
			alone.Files[path] = rename.Replace(text)
		}
	}
	return alone, synthetic.Edit{Rule: "dead-link", Need: "REQ_LATE"}
}

func BenchmarkAgainstSphinx(b *testing.B) {
	python := realPython(b)
	alone, fault := recordsAlone(synthetic.Generate(*seed, *largest/5))
	r, out := commit(alone), b.TempDir()
	theirs := measure(b, r.dir, python, "-m", "sphinx", "-b", "needs", "-j", "auto", "-q", "docs", out)
	var written struct {
		Versions map[string]struct{ Needs map[string]struct{} }
	}
	check(json.Unmarshal(must(os.ReadFile(filepath.Join(out, "needs.json"))), &written))
	if count := len(written.Versions[""].Needs); count != r.Records || !bytes.Contains(theirs.stderr, []byte("REQ_NOWHERE")) {
		b.Fatalf("Sphinx wrote %d of %d records, and should have seen the dead link:\n%.2000s", count, r.Records, theirs.stderr)
	}
	var runs []usage
	for range 9 {
		u, found := r.lint(b, fault, "--no-cache")
		if len(found.Findings) != 1 {
			b.Fatalf("only the dead link is wrong:\n%.2000s", u.stdout)
		}
		runs = append(runs, u)
	}
	timesFaster.start("Reading and checking records with no cache", "`sphinx-build -b needs -j auto`")
	timesFaster.add(fmt.Sprintf("%d records", r.Records), median(runs), theirs)
}

func BenchmarkAgainstCodelinks(b *testing.B) {
	python := realPython(b)
	p := synthetic.Generate(*seed, *largest/10)
	// sphinx-codelinks does not read Java.
	maps.DeleteFunc(p.Files, func(path, _ string) bool { return strings.HasSuffix(path, ".java") })
	for _, style := range []string{"cpp", "go", "python", "rust", "ts"} {
		p.Files["src_trace.toml"] += fmt.Sprintf("codelinks.projects.%s.source_discover = { src_dir = \"services\", comment_type = %[1]q }\n", style)
	}
	markers, sources := 0, 0
	for path, text := range p.Files {
		if markers += strings.Count(text, "@need-ids:"); strings.HasPrefix(path, "services/") {
			sources++
		}
	}
	r, out := commit(p), b.TempDir()
	id := regexp.MustCompile(`"need_ids": ?\[\s*"TASK_`)
	ours, theirs := inTurns(3, func(int) usage {
		return measure(b, r.dir, needlint(), "markers", "--no-cache", "--format=json")
	}, func(int) usage {
		return measure(b, r.dir, python, "-m", "sphinx_codelinks.cmd", "analyse", "src_trace.toml", "--outdir", out)
	})
	outputs := [][]byte{ours.stdout, must(os.ReadFile(filepath.Join(out, "marked_content.json")))}
	if i := slices.IndexFunc(outputs, func(output []byte) bool { return len(id.FindAll(output, -1)) != markers }); i >= 0 {
		b.Fatalf("there are %d markers, not %d:\n%.2000s", markers, len(id.FindAll(outputs[i], -1)), outputs[i])
	}
	timesFaster.start("`markers --format json` with no cache", "`codelinks analyse`")
	timesFaster.add(fmt.Sprintf("%d markers in %d files", markers, sources), ours, theirs)
}
