package agreement

import (
	"encoding/json"
	"flag"
	"fmt"
	"maps"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"gopkg.in/yaml.v3"

	"needlint/checks"
	"needlint/internal/repo/snapshot"
	"needlint/internal/run/lint"
	"needlint/internal/run/project"
)

var (
	cases   = flag.Int("cases", 60, "how many projects to generate")
	seed    = flag.Int("seed", 1, "the seed of the first")
	builder = flag.String("builder", "dummy", "Sphinx's builder; dummy resolves all that html does, and writes nothing")
)

type build struct {
	Fails bool
	Log   string
}

// startSphinx returns a function that builds the folder docs of some files.
// variable is that of the environment which names the Python.
func startSphinx(t *testing.T, variable string) func(snapshot.Memory) build {
	python := os.Getenv(variable)
	if python == "" {
		t.Skip(variable + " does not name a Python that has sphinx-needs and myst-parser")
	}
	server := exec.Command(python, "-B", "testdata/build.py", *builder)
	// Sphinx leaves a log of each crash among the temporary files.
	server.Stderr, server.Env = os.Stderr, append(os.Environ(), "TMPDIR="+t.TempDir())
	requests, _ := server.StdinPipe()
	answers, _ := server.StdoutPipe()
	if err := server.Start(); err != nil {
		t.Fatal(err)
	}
	t.Cleanup(func() { _, _ = requests.Close(), server.Wait() })
	root, decoder := filepath.Join(t.TempDir(), "case"), json.NewDecoder(answers)
	return func(files snapshot.Memory) (b build) {
		for name, content := range files {
			file := filepath.Join(root, name)
			if err := os.MkdirAll(filepath.Dir(file), 0o755); err != nil {
				t.Fatal(err)
			}
			if err := os.WriteFile(file, []byte(content), 0o644); err != nil {
				t.Fatal(err)
			}
		}
		fmt.Fprintln(requests, filepath.Join(root, "docs"))
		if err := decoder.Decode(&b); err != nil {
			t.Fatal(err)
		}
		if err := os.RemoveAll(root); err != nil {
			t.Fatal(err)
		}
		return b
	}
}

// objections returns what needlint holds against a project: each error and warning, and the notes that a schema asks for.
func objections(files snapshot.Memory, options project.Options) ([]checks.Finding, error) {
	p, err := project.Open(files, options)
	if err != nil {
		return nil, err
	}
	result, err := lint.Full(p, nil)
	if err != nil {
		return nil, err
	}
	return slices.DeleteFunc(result.Findings, func(f checks.Finding) bool { return f.Severity == checks.Note && f.Rule != "schema" }), nil
}

func describe(files snapshot.Memory, b build, findings []checks.Finding, err error) string {
	var text strings.Builder
	if _, cause, crashed := strings.Cut(b.Log, "\nTraceback\n"); crashed {
		b.Log, _, _ = strings.Cut(cause, "The full traceback")
	}
	fmt.Fprintf(&text, "Sphinx (fails: %v): %.1500s\nneedlint (error: %v):\n", b.Fails, b.Log, err)
	for _, f := range findings {
		fmt.Fprintf(&text, "  %s[%s] %s\n", f.Severity, f.Rule, f.Message)
	}
	if testing.Verbose() {
		for _, name := range slices.Sorted(maps.Keys(files)) {
			fmt.Fprintf(&text, "-- %s --\n%s", name, files[name])
		}
	}
	return text.String()
}

// TestGeneratedProjects demands that needlint objects exactly when `sphinx-build -W` fails.
func TestGeneratedProjects(t *testing.T) {
	sphinx, failing, differing := startSphinx(t, "NEEDLINT_PYTHON"), 0, 0
	for i := *seed; i < *seed+*cases; i++ {
		files, planted := generate(uint64(i))
		b := sphinx(files)
		findings, err := objections(files, project.Options{})
		if b.Fails {
			failing++
		}
		if b.Fails == (err != nil || len(findings) > 0) {
			continue
		}
		differing++
		// The one difference by design: Sphinx says nothing of text that is nearly a directive.
		if len(findings) == 1 && findings[0].Rule == "need-syntax" && strings.Contains(findings[0].Message, "reads it as") {
			t.Logf("seed %d: only needlint reports that %s", i, findings[0].Message)
		} else {
			t.Errorf("seed %d, with %q:\n%s", i, planted, describe(files, b, findings, err))
		}
	}
	t.Logf("%d of %d agree; Sphinx fails on %d", *cases-differing, *cases, failing)
	if *cases >= 50 && (failing < *cases/4 || failing > *cases*3/4) {
		t.Errorf("Sphinx fails on %d of %d, so one of the verdicts is hardly tried", failing, *cases)
	}
}

var violatingNeed = regexp.MustCompile(`Need '([^']+)' has (?:schema|configuration)`)

// TestSphinxNeedsSchemaFixtures holds needlint against the schema tests in a checkout of
// sphinx-needs. Where the build gets that far, the records at fault must be the same too.
func TestSphinxNeedsSchemaFixtures(t *testing.T) {
	checkout := os.Getenv("NEEDLINT_SPHINX_NEEDS")
	if checkout == "" {
		t.Skip("NEEDLINT_SPHINX_NEEDS does not name a checkout of sphinx-needs")
	}
	sphinx, total, failing := startSphinx(t, "NEEDLINT_PYTHON"), 0, 0
	fixtures, _ := filepath.Glob(filepath.Join(checkout, "tests/schema/fixtures/*.yml"))
	for _, fixture := range fixtures {
		var all map[string]map[string]any
		if data, err := os.ReadFile(fixture); err != nil || yaml.Unmarshal(data, &all) != nil {
			t.Fatalf("%s cannot be read", fixture)
		}
		for _, name := range slices.Sorted(maps.Keys(all)) {
			files := snapshot.Memory{}
			for key, file := range map[string]string{"conf": "conf.py", "ubproject": "ubproject.toml", "rst": "index.rst", "schemas": "schemas.json"} {
				if text, isText := all[name][key].(string); isText {
					files["docs/"+file] = text
				} else if all[name][key] != nil {
					files["docs/"+file] = asJSON(all[name][key])
				}
			}
			b := sphinx(files)
			findings, err := objections(files, project.Options{})
			theirs, ours := map[string]bool{}, map[string]bool{}
			for _, match := range violatingNeed.FindAllStringSubmatch(b.Log, -1) {
				theirs[match[1]] = true
			}
			for _, f := range findings {
				if f.Rule == "schema" || f.Rule == "invalid-status" || theirs[f.Need] {
					ours[f.Need] = true
				}
			}
			if total++; b.Fails {
				failing++
			}
			if b.Fails != (err != nil || len(findings) > 0) || !maps.Equal(theirs, ours) {
				t.Errorf("%s %s:\n%s", filepath.Base(fixture), name, describe(files, b, findings, err))
			}
		}
	}
	if t.Logf("%d cases; Sphinx fails on %d", total, failing); total == 0 {
		t.Errorf("%s has no schema fixtures", checkout)
	}
}
