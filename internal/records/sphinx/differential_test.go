package sphinx

import (
	"bytes"
	"fmt"
	"maps"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"needlint/internal/records/sphinx/needsjson"
	"needlint/internal/repo/snapshot"
	"needlint/need"
)

// python returns the interpreter that has Sphinx, sphinx-needs and myst-parser.
func python(t testing.TB) string {
	interpreter := os.Getenv("NEEDLINT_PYTHON")
	if interpreter == "" {
		t.Skip("NEEDLINT_PYTHON does not name a Python that has sphinx-needs and myst-parser")
	}
	return interpreter
}

// build runs Sphinx, and returns the records of its needs.json and its log.
func build(t testing.TB, source, out string) (*needsjson.File, string, error) {
	log := []byte{}
	built := filepath.Join(out, "needs.json")
	if _, err := os.Stat(built); err != nil {
		command := exec.Command(python(t), "-B", "-m", "sphinx", "-q", "-b", "needs", "-D", "needs_builder_filter=", source, out)
		if log, err = command.CombinedOutput(); err != nil {
			return nil, "", fmt.Errorf("%w\n%s", err, log)
		}
	}
	data, err := os.ReadFile(built)
	if err != nil {
		return nil, "", err
	}
	file, err := needsjson.Read(built, string(data), "")
	return file, string(log), err
}

func writeFiles(t testing.TB, files snapshot.Memory) string {
	root := t.TempDir()
	for name, content := range files {
		file := filepath.Join(root, name)
		if err := os.MkdirAll(filepath.Dir(file), 0o755); err != nil {
			t.Fatal(err)
		}
		if err := os.WriteFile(file, []byte(content), 0o644); err != nil {
			t.Fatal(err)
		}
	}
	return root
}

// tally counts the records that either side has.
type tally struct {
	// same includes inPart, the records with a value that only a build can know.
	same, inPart int
	// refused counts those that Sphinx drops and needlint reports as malformed.
	refused                 int
	unknowable, differences []string
	// rewritten says that Sphinx counts the lines of what a template made, not of the files.
	rewritten bool
}

func (c *tally) compare(result *Result, project *Project, built *needsjson.File) {
	c.rewritten = project.Jinja
	ours := map[string]*need.Need{}
	for _, n := range slices.Backward(result.Graph.Needs()) {
		if n.Project == &project.Project {
			ours[n.ID] = n
		}
	}
	for _, theirs := range built.Records {
		id := theirs.Text("id")
		n := ours[id]
		delete(ours, id)
		switch {
		case n == nil && project.MayDefine(id), n != nil && n.External && n.InCode:
			c.unknowable = append(c.unknowable, fmt.Sprintf("%s (%v)", id, theirs["docname"]))
		case n == nil:
			c.differences = append(c.differences, fmt.Sprintf("%s: only Sphinx has it (%v:%v)", id, theirs["docname"], theirs["lineno"]))
		default:
			c.compareRecord(n, theirs, built.Links)
		}
	}
	for _, id := range slices.Sorted(maps.Keys(ours)) {
		if n := ours[id]; n.Conditional || n.External && n.InCode {
			c.unknowable = append(c.unknowable, id)
		} else if slices.ContainsFunc(result.Problems, func(p need.Problem) bool { return p.Malformed && p.Need == id }) {
			c.refused++
		} else {
			c.differences = append(c.differences, fmt.Sprintf("%s: only needlint has it (%s:%d)", id, n.Pos.Path, n.Pos.Line))
		}
	}
}

func (c *tally) compareRecord(n *need.Need, theirs needsjson.Record, isLink map[string]bool) {
	ours := map[string]any{"type": n.Type, "title": n.Title, "content": n.Content}
	skipped := map[string]bool{}
	for _, f := range slices.Concat(n.Fields, n.Quirks) {
		ours[f.Name], skipped[f.Name] = f.Value, f.Dynamic
	}
	for _, link := range n.Links {
		targets, _ := ours[link.Type].([]any)
		ours[link.Type] = append(targets, needsjson.Spell(link))
	}
	ours["parent_needs"], ours["parts"] = n.ParentNeed(), strings.Join(slices.Sorted(slices.Values(n.Parts)), ", ")
	parts, _ := theirs["parts"].(map[string]any)
	theirs["parts"] = strings.Join(slices.Sorted(maps.Keys(parts)), ", ")
	if n.Rendered || n.External && theirs["template"] != nil {
		skipped["content"], skipped["parts"] = true, true
	}
	keys := []string{"type", "title", "content", "parts", "parent_needs"}
	if !n.External {
		keys, ours["docname"] = append(keys, "docname"), n.Doc
		// For a part of an included file, Sphinx counts lines from where the part starts.
		if line, _ := theirs["lineno"].(int64); !n.InCode && !c.rewritten && (strings.Contains(n.Pos.Path, n.Doc+".") || int(line) >= n.Pos.Line) {
			keys, ours["lineno"] = append(keys, "lineno"), n.Pos.Line
		}
	}
	for key := range theirs {
		if !describesBuild(key) {
			keys = append(keys, key)
		}
	}
	slices.Sort(keys)
	var wrong []string
	for _, key := range keys {
		if a, b := canonical(ours[key], isLink[key]), canonical(theirs[key], isLink[key]); a != b && !skipped[key] {
			wrong = append(wrong, fmt.Sprintf("%s is %q, and in Sphinx %q", key, a, b))
		}
	}
	if wrong != nil {
		c.differences = append(c.differences, fmt.Sprintf("%s (%s:%d): %s", n.ID, n.Pos.Path, n.Pos.Line, strings.Join(wrong, "; ")))
		return
	}
	if c.same++; slices.Contains(slices.Collect(maps.Values(skipped)), true) {
		c.inPart++
	}
}

// canonical spells a value so that unset equals empty. Sphinx sorts links and drops repeats.
func canonical(value any, isLink bool) string {
	list, isList := value.([]any)
	if !isList || !isLink {
		return spell(value)
	}
	targets := make([]string, len(list))
	for i := range list {
		targets[i] = spell(list[i])
	}
	slices.Sort(targets)
	return strings.Join(slices.Compact(targets), ", ")
}

func TestAgreesWithSphinx(t *testing.T) {
	python(t)
	for _, s := range scenarios(t, "sphinx") {
		t.Run(s.name, func(t *testing.T) {
			t.Parallel()
			root, result := writeFiles(t, s.files), read(t, s.files, Options{})
			var c tally
			for _, project := range result.Projects {
				built, _, err := build(t, filepath.Join(root, project.Dir), t.TempDir())
				if err != nil {
					t.Fatal(err)
				}
				c.compare(result, project, built)
			}
			if c.same == 0 || c.refused > 0 || c.unknowable != nil || c.differences != nil {
				t.Errorf("%+v", c)
			}
			t.Logf("%d records agree", c.same)
		})
	}
}

func TestSphinxImportsWhatWeWrite(t *testing.T) {
	python(t)
	all := scenarios(t, "sphinx")
	s := all[slices.IndexFunc(all, func(s scenario) bool { return s.name == "options" })]
	graph := read(t, s.files, Options{}).Graph
	var written bytes.Buffer
	if err := needsjson.Write(&written, graph, graph.Needs()); err != nil {
		t.Fatal(err)
	}
	files := maps.Clone(s.files)
	files["index.rst"], files["written.json"] = "Title\n=====\n\n.. needimport:: written.json\n", written.String()
	built, log, err := build(t, writeFiles(t, files), t.TempDir())
	if err != nil || strings.Contains(log, "import") {
		t.Fatal(err, log)
	}
	if len(built.Records) != len(graph.Needs()) {
		t.Fatalf("Sphinx imported %d of %d records", len(built.Records), len(graph.Needs()))
	}
	var c tally
	for _, record := range built.Records {
		n := *graph.WithID(record.Text("id"))[0]
		n.External = true
		c.compareRecord(&n, record, built.Links)
	}
	if c.differences != nil {
		t.Error(strings.Join(c.differences, "\n"))
	}
}

// TestOutsideProjects compares the projects whose source folders NEEDLINT_PROJECTS
// lists. Their conf.py is run. NEEDLINT_BUILDS may name a folder to keep the builds in.
func TestOutsideProjects(t *testing.T) {
	dirs := filepath.SplitList(os.Getenv("NEEDLINT_PROJECTS"))
	if len(dirs) == 0 {
		t.Skip("NEEDLINT_PROJECTS lists no folders")
	}
	var c tally
	projects := 0
	for _, dir := range dirs {
		out := t.TempDir()
		if kept := os.Getenv("NEEDLINT_BUILDS"); kept != "" {
			out = filepath.Join(kept, strings.NewReplacer("/", "_", `\`, "_", ":", "_").Replace(dir))
		}
		built, _, err := build(t, dir, out)
		if err != nil {
			t.Logf("%s: left out, since Sphinx cannot build it", dir)
			continue
		}
		result, project, err := readFolder(t, dir)
		if err != nil {
			t.Error(err)
			continue
		}
		before := len(c.differences)
		c.compare(result, project, built)
		if projects++; len(c.differences) > before {
			t.Logf("%s:\n%s", dir, strings.Join(c.differences[before:], "\n"))
		}
	}
	t.Logf("%d of %d projects: %d records agree (%d in all that needs no build), %d are refused by both, %d differ, %d are unknowable",
		projects, len(dirs), c.same, c.inPart, c.refused, len(c.differences), len(c.unknowable))
	t.Log("unknowable:", strings.Join(c.unknowable, ", "))
	if c.same == 0 || len(c.differences)*200 > c.same+c.refused+len(c.differences) {
		t.Error("over 0.5% of the knowable records differ")
	}
}

func readFolder(t testing.TB, dir string) (*Result, *Project, error) {
	repository, err := snapshot.Open(dir)
	if err != nil {
		t.Fatal(err)
	}
	defer func() { _ = repository.Close() }()
	files, err := repository.WorkingTree()
	if err != nil {
		t.Fatal(err)
	}
	folder := filepath.ToSlash(filepath.Clean(repository.Prefix))
	result, err := Read(files, Options{Docs: []string{folder}})
	if err != nil {
		return nil, nil, err
	}
	at := slices.IndexFunc(result.Projects, func(p *Project) bool { return p.Dir == folder })
	if at < 0 {
		t.Fatalf("no project found in %s", dir)
	}
	return result, result.Projects[at], nil
}
