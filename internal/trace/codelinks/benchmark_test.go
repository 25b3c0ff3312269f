package codelinks

import (
	"fmt"
	"math"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"github.com/rogpeppe/go-internal/txtar"
)

// BenchmarkAgainstCodelinks times `needlint markers --format json` and `codelinks
// analyse` as whole processes, each at its best of the runs. It needs
// NEEDLINT_PYTHON, and also takes the trees of NEEDLINT_CODELINKS_CONFIGS.
func BenchmarkAgainstCodelinks(b *testing.B) {
	python := codelinksPython(b)
	needlint := filepath.Join(b.TempDir(), "needlint.exe")
	if out, err := exec.Command("go", "build", "-o", needlint, "needlint/cmd/needlint").CombinedOutput(); err != nil {
		b.Fatalf("%v\n%s", err, out)
	}
	compare := func(b *testing.B, config string) {
		commands := [][]string{
			{needlint, "-C", filepath.Dir(config), "markers", "--no-cache", "--format", "json"},
			{python, "-m", "sphinx_codelinks.cmd", "analyse", config, "--outdir", b.TempDir()},
		}
		best := []float64{math.Inf(1), math.Inf(1)}
		for b.Loop() {
			for i, command := range commands {
				start := time.Now()
				if err := exec.Command(command[0], command[1:]...).Run(); err != nil {
					b.Fatal(command, err)
				}
				best[i] = min(best[i], time.Since(start).Seconds())
			}
		}
		b.ReportMetric(0, "ns/op")
		b.ReportMetric(best[0], "s-needlint")
		b.ReportMetric(best[1], "s-codelinks")
		b.ReportMetric(best[1]/best[0], "times-faster")
	}
	for _, every := range []int{10, 1} {
		b.Run(fmt.Sprintf("markers in one file of %d", every), func(b *testing.B) {
			compare(b, filepath.Join(checkOut(b, generatedTree(2000, every)), sharedFile))
		})
	}
	for _, config := range filepath.SplitList(os.Getenv("NEEDLINT_CODELINKS_CONFIGS")) {
		b.Run(config, func(b *testing.B) { compare(b, config) })
	}
}

// generatedTree makes files of 20 functions in four languages. In every so many
// files, each fourth function has a marker.
func generatedTree(files, every int) *txtar.Archive {
	const braced = "    total = total + measure(rate, \"a step\", limit[3]);\n"
	languages := []struct{ style, ending, comment, head, step, tail string }{
		{"cpp", "cpp", "//", "int step%d(int rate) {\n", braced, "}\n"},
		{"rust", "rs", "//", "pub fn step%d(rate: u32) {\n", braced, "}\n"},
		{"ts", "ts", "//", "export function step%d(rate: number) {\n", braced, "}\n"},
		{"python", "py", "#", "def step%d(rate):\n", strings.Replace(braced, ";", "", 1), ""},
	}
	settings := txtar.File{Name: sharedFile}
	for _, l := range languages {
		settings.Data = fmt.Appendf(settings.Data, "codelinks.projects.%s.source_discover = { src_dir = \"src\", comment_type = %[1]q }\n", l.style)
	}
	tree := &txtar.Archive{Files: []txtar.File{settings}}
	for file := range files {
		l := languages[file%len(languages)]
		var text []byte
		for function := range 20 {
			text = fmt.Appendf(text, "\n%s Measures one step.\n%[1]s @param rate in litres\n", l.comment)
			switch marked := file/len(languages)%every == 0; {
			case marked && function%8 == 0:
				text = fmt.Appendf(text, "%s @Measure a step, IMPL_%d_%d, impl, [REQ_1]\n", l.comment, file, function)
			case marked && function%4 == 0:
				text = fmt.Appendf(text, "%s @need-ids: REQ_%d\n", l.comment, function)
			}
			text = append(fmt.Appendf(text, l.head, function), strings.Repeat(l.step, 8)+l.tail...)
		}
		tree.Files = append(tree.Files, txtar.File{Name: fmt.Sprintf("src/part%d/file%d.%s", file/50, file, l.ending), Data: text})
	}
	return tree
}
