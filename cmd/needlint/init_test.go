package main

import (
	"bytes"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"
)

const (
	adoptedSource = `
class Full(Exception): ...

class HTTPStore:
    def put_(self, *items, **options):
        if options.get("{{ x }} *a ` + "`b" + `"):
            raise Full()
        return open(items[0]) if items else None

    def size(self):
        return 1
`
	rstIndex    = "Index\n=====\n\n.. toctree::\n\n   code\n"
	requirement = "\n.. req:: Keep\n   :id: REQ_KEEP\n"
	reqType     = `{"directive": "req", "title": "Requirement", "prefix": "REQ_"}`
	fromTOML    = "extensions = [\"sphinx_needs\"]\nneeds_from_toml = \"ubproject.toml\"\n"
)

// TestInitAndScaffoldSuitSphinx does what init prints, and scaffolds. Set
// NEEDLINT_PYTHON to a Python with sphinx-needs and myst-parser to build the result too.
func TestInitAndScaffoldSuitSphinx(t *testing.T) {
	for name, docs := range map[string]map[string]string{
		"no Sphinx project": {"index.rst": rstIndex},
		"no sphinx-needs":   {"conf.py": "extensions = (\"sphinx.ext.todo\",)\n", "index.rst": rstIndex},
		"default types":     {"conf.py": "extensions = [\"sphinx_needs\"]\n", "index.rst": rstIndex + requirement + "\n.. impl:: Other\n   :id: IMPL_OTHER\n"},
		"own types in conf.py": {"index.rst": rstIndex + requirement, "conf.py": "extensions = [\"sphinx_needs\"]\nneeds_types = [" + reqType + "]\n" +
			"needs_links = {\"realizes\": {}}\nneeds_fields = {\"status\": {\"schema\": {\"enum\": [\"valid\", \"draft\"]}}}\n"},
		"older settings": {"index.rst": rstIndex + requirement, "conf.py": "extensions = [\"sphinx_needs\"]\nsuppress_warnings = [\"needs.deprecated\"]\n" +
			"needs_extra_options = [\"owner\"]\nneeds_extra_links = [{\"option\": \"tests\", \"incoming\": \"a\", \"outgoing\": \"b\"}]\n"},
		"TOML": {"conf.py": fromTOML, "index.rst": rstIndex + "\n.. req:: Keep\n   :id: req__keep\n",
			"ubproject.toml": "[needs]\nid_regex = \"^[a-z]+__[a-z_]+$\"\n[[needs.types]]\ndirective = \"req\"\ntitle = \"Requirement\"\nprefix = \"req__\"\n"},
		"MyST": {"conf.py": "extensions = [\"myst_parser\"]\n", "index.md": "# Index\n\n```{toctree}\ncode\n```\n"},
	} {
		t.Run(name, func(t *testing.T) {
			dir := t.TempDir()
			appendTo(t, dir, "src/store_.py", adoptedSource)
			appendTo(t, dir, "src/größe.go", "package size\n\nfunc Of(items []string) int { return len(items) }\n")
			for file, content := range docs {
				appendTo(t, dir, "docs/"+file, content)
			}
			step := regexp.MustCompile(`(?m)^\d\. .*(docs/conf\.py|docs/ubproject\.toml).*\n\n((?:    .*\n|\n)+)`)
			for _, found := range step.FindAllStringSubmatch(outputOf(t, dir, "init"), -1) {
				appendTo(t, dir, found[1], strings.ReplaceAll("\n"+found[2], "\n    ", "\n"))
			}
			if again := step.FindString(outputOf(t, dir, "init")); again != "" {
				t.Errorf("init still asks for\n%s", again)
			}
			page := "docs/code.rst"
			if docs["index.md"] != "" {
				page = "docs/code.md"
			}
			appendTo(t, dir, page, outputOf(t, dir, "scaffold", "src"))
			for _, found := range regexp.MustCompile(`"rule": ?"([a-z-]+)"`).FindAllStringSubmatch(outputOf(t, dir, "--format=json", "--fail-on=never"), -1) {
				if !slices.Contains(strings.Fields("unfinished-draft ungrounded-prose required-link missing-marker undocumented-exception"), found[1]) {
					t.Errorf("the drafts have a finding of %s:\n%s", found[1], outputOf(t, dir, "--notes", "--fail-on=never"))
				}
			}

			t.Run("build", func(t *testing.T) {
				python := os.Getenv("NEEDLINT_PYTHON")
				if python == "" || exec.Command(python, "-c", "import sphinx_needs, myst_parser").Run() != nil {
					t.Skip("NEEDLINT_PYTHON names no Python with sphinx-needs and myst-parser")
				}
				built := t.TempDir()
				build := exec.Command(python, "-m", "sphinx", "-q", "-W", "-b", "html", filepath.Join(dir, "docs"), built)
				if out, err := build.CombinedOutput(); err != nil {
					t.Fatalf("%v\n%s", err, out)
				}
				if html, _ := os.ReadFile(filepath.Join(built, "code.html")); !bytes.Contains(html, []byte("source_symbol")) {
					t.Error("the built page has no symbol record")
				}
			})
		})
	}
}

func appendTo(t *testing.T, dir, name, content string) {
	t.Helper()
	path := filepath.Join(dir, name)
	old, _ := os.ReadFile(path)
	if err := os.MkdirAll(filepath.Dir(path), 0o777); err != nil {
		t.Fatal(err)
	}
	if err := os.WriteFile(path, append(old, content...), 0o666); err != nil {
		t.Fatal(err)
	}
}

func outputOf(t *testing.T, dir string, args ...string) string {
	t.Helper()
	var stdout, stderr bytes.Buffer
	if code := run(append(args, "-C", dir), &stdout, &stderr); code != 0 {
		t.Fatalf("needlint %v: exit code %d\n%s%s", args, code, &stdout, &stderr)
	}
	return stdout.String()
}
