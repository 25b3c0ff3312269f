package sphinx

import (
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/rogpeppe/go-internal/txtar"

	"needlint/internal/records/sphinx/needsjson"
	"needlint/internal/repo/snapshot"
	"needlint/need"
)

// scenario is a file of testdata: a repository, and in each section named "want"
// what reading it gives. Words after "want" are options, such as tag=pro.
type scenario struct {
	name  string
	files snapshot.Memory
	wants []txtar.File
}

func scenarios(t testing.TB, folder string) []scenario {
	paths, err := filepath.Glob(filepath.Join("testdata", folder, "*.txtar"))
	if err != nil || len(paths) == 0 {
		t.Fatalf("no scenarios in %s: %v", folder, err)
	}
	var all []scenario
	for _, path := range paths {
		data, err := os.ReadFile(path)
		if err != nil {
			t.Fatal(err)
		}
		s := scenario{name: strings.TrimSuffix(filepath.Base(path), ".txtar"), files: snapshot.Memory{}}
		for _, f := range txtar.Parse([]byte(strings.ReplaceAll(string(data), "\r\n", "\n"))).Files {
			if strings.Fields(f.Name)[0] == "want" {
				s.wants = append(s.wants, f)
			} else {
				s.files[f.Name] = string(f.Data)
			}
		}
		all = append(all, s)
	}
	return all
}

func (s scenario) options(header string) Options {
	var o Options
	lists := map[string]*[]string{"tag": &o.Tags, "docs": &o.Docs, "type": &o.Types, "field": &o.Fields, "link": &o.Links}
	for _, word := range strings.Fields(header)[1:] {
		if key, value, _ := strings.Cut(word, "="); key == "json" {
			o.NeedsJSON = append(o.NeedsJSON, File{value, []byte(s.files[value])})
		} else {
			*lists[key] = append(*lists[key], value)
		}
	}
	return o
}

// describe gives a line to each record and each problem.
func describe(result *Result, err error) string {
	if err != nil {
		return "error: " + err.Error() + "\n"
	}
	var b strings.Builder
	for _, p := range result.Projects {
		if p.Open || p.OpenPrefixes != nil {
			fmt.Fprintf(&b, "open %s %v\n", p.Dir, p.OpenPrefixes)
		}
	}
	for _, n := range result.Graph.Needs() {
		fmt.Fprintf(&b, "%s:%d %s %s %q", n.Pos.Path, n.Pos.Line, n.Type, n.ID, n.Title)
		for _, f := range n.Fields {
			if f.Dynamic {
				fmt.Fprintf(&b, " %s=?", f.Name)
			} else if _, isText := f.Value.(string); isText && f.Name != "id" {
				fmt.Fprintf(&b, " %s=%q", f.Name, f.Value)
			} else if f.Name != "id" {
				fmt.Fprintf(&b, " %s=%v", f.Name, f.Value)
			}
		}
		for _, link := range n.Links {
			fmt.Fprintf(&b, " %s>%s", link.Type, needsjson.Spell(link))
		}
		for _, extra := range [][2]string{{"in", n.Parent}, {"parts", strings.Join(n.Parts, ",")}, {"only", strings.Join(n.Only, ";")}} {
			if extra[1] != "" {
				fmt.Fprintf(&b, " (%s %s)", extra[0], extra[1])
			}
		}
		for _, quirk := range n.Quirks {
			fmt.Fprintf(&b, " (Sphinx has %s=%q)", quirk.Name, quirk.Text)
		}
		if n.External {
			b.WriteString(" (external)")
		}
		if n.Conditional {
			b.WriteString(" (conditional)")
		}
		b.WriteByte('\n')
	}
	for _, p := range result.Problems {
		kind := map[bool]string{true: "mistake", false: "note"}[p.Malformed]
		if p.Reference.ID != "" {
			kind = "dangling"
		}
		fmt.Fprintf(&b, "%s %s:%d:%d %s\n", kind, p.Pos.Path, p.Pos.Line, p.Pos.Column, p.Message)
	}
	return b.String()
}

func TestScenarios(t *testing.T) {
	for _, s := range scenarios(t, "*") {
		if len(s.wants) == 0 {
			t.Errorf("%s expects nothing", s.name)
		}
		for _, want := range s.wants {
			t.Run(s.name+"/"+want.Name, func(t *testing.T) {
				options := s.options(want.Name)
				options.Memo = &Memo{}
				// The second reading takes the trees that the first left, so it shows any harm done to them.
				for range 2 {
					if got := describe(Read(s.files, options)); got != string(want.Data) {
						t.Fatalf("got\n%s\nwant\n%s", got, want.Data)
					}
				}
			})
		}
	}
}

func read(t testing.TB, files snapshot.Memory, options Options) *Result {
	t.Helper()
	result, err := Read(files, options)
	if err != nil {
		t.Fatal(err)
	}
	return result
}

// standsAt reports whether the first line of text is in the file at pos.
func standsAt(files snapshot.Memory, pos need.Pos, text string) bool {
	lines := strings.Split(files[pos.Path], "\n")
	if pos.Line < 1 || pos.Line > len(lines) || pos.Column < 1 {
		return false
	}
	line := []rune(lines[pos.Line-1])
	first, _, _ := strings.Cut(text, "\n")
	return strings.HasPrefix(string(line[min(pos.Column-1, len(line)):]), first)
}

func TestEveryPositionIsExact(t *testing.T) {
	checked := 0
	for _, s := range scenarios(t, "*") {
		result, err := Read(s.files, Options{})
		if err != nil {
			continue
		}
		check := func(pos need.Pos, text string) {
			if checked++; !standsAt(s.files, pos, text) && !strings.HasSuffix(pos.Path, ".py") {
				t.Errorf("%s: %q is not at %v", s.name, text, pos)
			}
		}
		for _, n := range result.Graph.Needs() {
			for _, f := range n.Fields {
				if f.ValuePos.Line > 0 {
					check(f.ValuePos, f.Text)
				}
			}
			for _, passage := range n.Prose {
				for _, line := range passage.Lines {
					check(line.Pos, line.Text)
				}
			}
			for _, line := range n.Comments {
				check(line.Pos, line.Text)
			}
		}
	}
	if checked == 0 {
		t.Error("nothing was checked")
	}
}

func TestProseAndComments(t *testing.T) {
	for name, source := range map[string]string{
		"a.rst": `.. far away

Text.

.. above

.. impl:: Größe
	:id: IMPL_A
	:links: Ä_1,
	   B_2[status == "x"], C_3

	First é
	paragraph::

	    literal

	.. within

	- item

	.. note:: noted

	.. code-block:: python

	   code()

	.. for the child
	.. impl:: Child
	   :id: IMPL_B

	   The child's.

	.. rubric:: Heading`,
		"a.md": "% far away\n\nText.\n\n<!-- above -->\n\n````{impl} Größe\n---\nid: IMPL_A\nlinks: Ä_1,\n  B_2[status == \"x\"], C_3\n---\n" +
			"First é\nparagraph::\n\n    literal\n\n% within\n\n- item\n\n:::{note} noted\n:::\n\n```python\ncode()\n```\n\n" +
			"% for the child\n```{impl} Child\n:id: IMPL_B\nThe child's.\n```\n## Heading\n````",
	} {
		files := snapshot.Memory{name: source}
		needs := read(t, files, Options{}).Graph.Needs()
		var got []string
		for _, n := range needs {
			for _, passage := range n.Prose {
				for _, line := range passage.Lines {
					got = append(got, fmt.Sprint(passage.Kind, " ", line.Text, " ", standsAt(files, line.Pos, line.Text)))
				}
			}
			for _, line := range n.Comments {
				got = append(got, fmt.Sprint("# ", line.Text, " ", standsAt(files, line.Pos, line.Text)))
			}
			for _, link := range n.Links {
				got = append(got, fmt.Sprint("> ", link.ID, " ", standsAt(files, link.Pos, link.ID)))
			}
		}
		want := []string{
			"0 First é true", "0 paragraph:: true", "1 item true", "0 noted true", "2 Heading true", "# above true", "# within true",
			"> Ä_1 true", "> B_2 true", "> C_3 true", "0 The child's. true", "# for the child true",
		}
		if !slices.Equal(got, want) {
			t.Errorf("%s:\ngot  %q\nwant %q", name, got, want)
		}
		if needs[0].EndLine != strings.Count(source, "\n")+1 {
			t.Errorf("%s: the record ends on line %d", name, needs[0].EndLine)
		}
	}
}
