package codelinks

import (
	"bytes"
	"encoding/json"
	"fmt"
	"maps"
	"os"
	"os/exec"
	"path"
	"path/filepath"
	"reflect"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/rogpeppe/go-internal/txtar"

	"needlint/internal/repo/snapshot"
)

// TestAgainstCodelinks compares the export with that of the real `codelinks analyse`.
// NEEDLINT_PYTHON names an interpreter that has sphinx-codelinks, and
// NEEDLINT_CODELINKS_CONFIGS may list further TOML files, each in a git repository.
func TestAgainstCodelinks(t *testing.T) {
	python := codelinksPython(t)
	for _, fixture := range exportFixtures(t) {
		t.Run(filepath.Base(fixture), func(t *testing.T) {
			archive, err := txtar.ParseFile(fixture)
			if err != nil {
				t.Fatal(err)
			}
			config := filepath.Join(checkOut(t, archive), "ubproject.toml")
			for _, difference := range compareWithCodelinks(t, python, config) {
				t.Error(difference)
			}
		})
	}
	for _, config := range filepath.SplitList(os.Getenv("NEEDLINT_CODELINKS_CONFIGS")) {
		t.Run(config, func(t *testing.T) {
			for _, difference := range compareWithCodelinks(t, python, config) {
				// Our grammars are older, and recover from errors in other ways.
				if strings.HasPrefix(difference, "tagged_scope") {
					t.Log(difference)
				} else {
					t.Error(difference)
				}
			}
		})
	}
}

func codelinksPython(t testing.TB) string {
	python := os.Getenv("NEEDLINT_PYTHON")
	if python == "" || exec.Command(python, "-c", "import sphinx_codelinks").Run() != nil {
		t.Skip("set NEEDLINT_PYTHON to an interpreter that has sphinx-codelinks")
	}
	return python
}

func checkOut(t testing.TB, archive *txtar.Archive) string {
	dir := t.TempDir()
	if err := txtar.Write(archive, dir); err != nil {
		t.Fatal(err)
	}
	for _, command := range []string{
		"init -q", "remote add origin git@github.com:example/pump.git", "add -f .",
		"-c user.name=test -c user.email=test@example.com -c commit.gpgsign=false commit -qm fixture",
	} {
		if out, err := exec.Command("git", append([]string{"-C", dir}, strings.Fields(command)...)...).CombinedOutput(); err != nil {
			t.Fatalf("git %s: %v\n%s", command, err, out)
		}
	}
	return dir
}

// analysis holds each marker and each warning by its place.
type analysis struct {
	markers  map[string]map[string]any
	order    []string
	warnings map[string]bool
}

func newAnalysis(t *testing.T, content []byte, root string) *analysis {
	var projects map[string][]map[string]any
	if err := json.Unmarshal(content, &projects); err != nil {
		t.Fatal(err)
	}
	a := &analysis{markers: map[string]map[string]any{}, warnings: map[string]bool{}}
	for _, name := range slices.Sorted(maps.Keys(projects)) {
		for _, m := range projects[name] {
			m["filepath"] = relative(root, m["filepath"].(string))
			start := m["source_map"].(map[string]any)["start"].(map[string]any)
			key := fmt.Sprintf("%s %s:%v:%v %s", name, m["filepath"], start["row"].(float64)+1, start["column"], m["type"])
			a.markers[key], a.order = m, append(a.order, key)
		}
	}
	return a
}

func relative(root, file string) string {
	return strings.TrimPrefix(filepath.ToSlash(file), filepath.ToSlash(root)+"/")
}

func runCodelinks(t *testing.T, python, config, root string) *analysis {
	out := t.TempDir()
	command := exec.Command(python, "-m", "sphinx_codelinks.cmd", "analyse", config, "--outdir", out)
	command.Env = append(os.Environ(), "COLUMNS=2000")
	log, err := command.CombinedOutput()
	if err != nil {
		t.Fatalf("%v\n%s", err, log)
	}
	content, err := os.ReadFile(filepath.Join(out, "marked_content.json"))
	if err != nil {
		t.Fatal(err)
	}
	a := newAnalysis(t, content, root)
	for _, w := range regexp.MustCompile(`Analyse warning in (.*:\d+) - (\w+):`).FindAllStringSubmatch(string(log), -1) {
		a.warnings[relative(root, w[1])+" "+w[2]] = true
	}
	return a
}

func runNeedlint(t *testing.T, repository *snapshot.Repository, config string) *analysis {
	files, err := repository.WorkingTree()
	if err != nil {
		t.Fatal(err)
	}
	s := &Settings{snapshot: files, ignores: ignoreFiles{snapshot: files}}
	table, err := s.readTOML(config)
	if err == nil {
		err = s.addProjects(table.key("projects"), setting{}, path.Dir(config), "", false)
	}
	if err != nil {
		t.Fatal(err)
	}
	// The command, unlike the Sphinx extension, does not use the pattern.
	for _, p := range s.projects {
		p.urlPattern = ""
	}
	export := s.Export(ExportOptions{Origin: Origin{repository.Head(), repository.RemoteURL()}, Scopes: true})
	var content bytes.Buffer
	if err := export.WriteJSON(&content); err != nil {
		t.Fatal(err)
	}
	a := newAnalysis(t, content.Bytes(), repository.Root)
	for _, p := range export.projects {
		for _, found := range p.sources {
			for _, fault := range found.faults {
				if !isNearMiss(fault) {
					a.warnings[fmt.Sprintf("%s:%d %s", found.Path, found.pos(fault.At.Offset).Line, fault.Code)] = true
				}
			}
		}
	}
	return a
}

func compareWithCodelinks(t *testing.T, python, config string) (differences []string) {
	repository, err := snapshot.Open(filepath.Dir(config))
	if err != nil {
		t.Fatal(err)
	}
	defer func() { _ = repository.Close() }()
	want := runCodelinks(t, python, config, repository.Root)
	got := runNeedlint(t, repository, repository.Prefix+filepath.Base(config))
	if len(want.order)+len(want.warnings) == 0 {
		t.Error("codelinks finds nothing to compare")
	}
	found, equal, warned := 0, 0, 0
	for key, theirs := range want.markers {
		ours := got.markers[key]
		if ours == nil {
			differences = append(differences, "missing "+key)
			continue
		}
		if found++; reflect.DeepEqual(ours, theirs) {
			equal++
		}
		for field := range theirs {
			if !reflect.DeepEqual(ours[field], theirs[field]) {
				differences = append(differences, fmt.Sprintf("%s of %s:\n got %s\nwant %s", field, key, ends(ours[field]), ends(theirs[field])))
			}
		}
		if len(ours) != len(theirs) {
			differences = append(differences, "other keys in "+key)
		}
	}
	for key := range got.markers {
		if want.markers[key] == nil {
			differences = append(differences, "extra "+key)
		}
	}
	for warning := range want.warnings {
		if warned++; !got.warnings[warning] {
			differences, warned = append(differences, "missing warning "+warning), warned-1
		}
	}
	for warning := range got.warnings {
		if !want.warnings[warning] {
			differences = append(differences, "extra warning "+warning)
		}
	}
	if differences == nil && !slices.Equal(got.order, want.order) {
		differences = append(differences, "the order differs")
	}
	t.Logf("markers: codelinks %d, needlint %d, both %d, equal in every field %d; warnings: codelinks %d, needlint %d, both %d",
		len(want.markers), len(got.markers), found, equal, len(want.warnings), len(got.warnings), warned)
	slices.Sort(differences)
	return differences
}

func ends(value any) string {
	text := fmt.Sprint(value)
	if len(text) > 400 {
		text = text[:100] + " ... " + text[len(text)-100:]
	}
	return fmt.Sprintf("%q", text)
}
