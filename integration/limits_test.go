package integration

import (
	"fmt"
	"runtime"
	"strings"
	"testing"
)

// TestLimits runs each input under a cap of 1 GB on data and a minute of
// processor time. The caps catch runaway cost; they do not measure speed.
func TestLimits(t *testing.T) {
	if runtime.GOOS != "linux" {
		t.Skip("the caps are Linux's")
	}
	var nested, aliases strings.Builder
	for depth := range 300 {
		fmt.Fprintf(&nested, "%s.. note::\n\n", strings.Repeat(" ", depth))
	}
	aliases.WriteString("x-0: &a0 [id, id, id, id, id, id, id, id, id]\n")
	for i := 1; i < 12; i++ {
		fmt.Fprintf(&aliases, "x-%d: &a%[1]d [%s]\n", i, strings.Repeat(fmt.Sprintf("*a%d, ", i-1), 9))
	}
	includes := map[string]string{"docs/more.rst": ".. include:: 0.inc\n"}
	for i := range 60 {
		includes[fmt.Sprintf("docs/%d.inc", i)] = fmt.Sprintf(".. include:: %d.inc\n\n.. include:: %[1]d.inc\n", i+1)
	}
	const record = ".. req:: One\n   :id: AAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAA_1\n"

	for name, c := range map[string]struct {
		files  map[string]string
		status int
		says   string
	}{
		"a large document": {map[string]string{"docs/more.rst": record + strings.Repeat("word\n", 4<<20)}, 1, "16 MiB"},
		"a large source":   {map[string]string{"more.py": strings.Repeat("x = [1]\n", 1<<20)}, 1, "over the limit of 4 MiB"},
		"nested code":      {map[string]string{"more.py": "x = " + strings.Repeat("(", 200_000) + strings.Repeat(")", 200_000)}, 1, "limit of 5000 levels"},
		"nested comparisons": {
			map[string]string{"more.py": "def _f(a): return " + strings.Repeat("(a < g(", 40) + "1" + strings.Repeat(") < b)", 40)}, 1, "Checked",
		},
		"code that defeats the parser": {map[string]string{"more.py": strings.Repeat(strings.Repeat("(<a b={", 20)+"\n", 10_000)}, 1, "more.py"},
		"nested blocks":                {map[string]string{"docs/more.rst": record + "\n" + nested.String()}, 1, "100"},
		"includes":                     {includes, 1, "include"},
		"YAML aliases":                 {map[string]string{".pharaoh/project/artefact-catalog.yaml": aliases.String()}, 2, "artefact-catalog.yaml:"},
		"a runaway pattern": {
			map[string]string{"docs/more.rst": record, ".pharaoh/project/id-conventions.yaml": `id_regex: '(?=A)(A+)+\1B'`}, 1, "took too long",
		},
	} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			project := newProject(t).withNeedlintOnPath()
			project.describe("store", "ValueError", "Calls ``nothing_here``.")
			for file, content := range c.files {
				project.write(file, content)
			}
			output := project.run("sh", "-c", "ulimit -d 1000000 && ulimit -t 60 && exec needlint --notes").expect(c.status, c.says)
			if c.status == 1 && !strings.Contains(output, "nothing_here") {
				t.Errorf("the rest of the project was not checked:\n%s", output)
			}
		})
	}
}
