package sphinx

import (
	"bytes"
	"fmt"
	"maps"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"unicode/utf16"

	"needlint/internal/records/sphinx/needsjson"
	"needlint/internal/records/sphinx/settings"
	"needlint/internal/repo/snapshot"
	"needlint/need"
)

func TestMalformedSettings(t *testing.T) {
	for _, c := range []struct{ file, content, want string }{
		{"ubproject.toml", "[needs]\ntypes = [", "ubproject.toml:2: "},
		{"ubproject.toml", "[needs]\n\nid_length = 'long'", "ubproject.toml:3: `needs.id_length` holds `long`; make it a whole number"},
		{"ubproject.toml", "[[needs.types]]\ntitle = 'No name'", "ubproject.toml:1: `needs.types` holds `map[title:No name]`; make it a name, or a table with the key `directive`"},
		{"ubproject.toml", "\nextend = 'ubproject.toml'", "ubproject.toml:2: `extend` names `ubproject.toml`, which leads back"},
		{"ubproject.toml", "extend = '../base.toml'", "is outside the repository"},
		{"ubproject.toml", "extend = 'gone.toml'", "does not exist"},
		{"conf.py", "extensions = ['sphinx_needs'\n", "conf.py:1: `[` is never closed; correct"},
		{"conf.py", "\nneeds_extra_links = [3]", "conf.py:2: `needs_extra_links` holds `3`"},
	} {
		if _, err := Read(snapshot.Memory{c.file: c.content}, Options{}); err == nil || !strings.Contains(err.Error(), c.want) {
			t.Errorf("%q: %v, want %q", c.content, err, c.want)
		}
	}
	if _, err := Read(snapshot.Memory{}, Options{NeedsJSON: []File{{"n.json", []byte("\n[1,")}}}); err == nil || !strings.HasPrefix(err.Error(), "n.json:2: ") {
		t.Errorf("a broken needs.json gives %v", err)
	}
}

func TestEveryFormOfAFileReadsAlike(t *testing.T) {
	forms := map[string]func(string) string{
		"CRLF":             func(s string) string { return strings.ReplaceAll(s, "\n", "\r\n") },
		"byte-order mark":  func(s string) string { return "\ufeff" + s },
		"no final newline": func(s string) string { return strings.TrimSuffix(s, "\n") },
		"UTF-16": func(s string) string {
			var data []byte
			for _, unit := range utf16.Encode([]rune("\ufeff" + s)) {
				data = append(data, byte(unit), byte(unit>>8))
			}
			return string(data)
		},
	}
	for _, s := range scenarios(t, "sphinx") {
		want := describe(Read(s.files, Options{}))
		for name, form := range forms {
			files := snapshot.Memory{}
			for path, content := range s.files {
				files[path] = form(content)
			}
			if got := describe(Read(files, Options{})); got != want {
				t.Errorf("%s with %s:\n%s", s.name, name, got)
			}
		}
	}
}

func TestAnUnreadableDocumentHidesOnlyItsOwnIDs(t *testing.T) {
	for _, content := range []string{"\x00\x00\x00\x01 :id: R_LOST\n", ".. req:: A\n   :id: R_LOST\n\n" + strings.Repeat("- ", 200) + "x"} {
		result := read(t, snapshot.Memory{"bad.rst": content, "good.rst": ".. req:: A\n   :id: R_1"}, Options{})
		project := result.Projects[0]
		if len(result.Graph.Needs()) != 1 || len(result.Problems) != 1 || result.Problems[0].Pos.Path != "bad.rst" ||
			!project.MayDefine("R_LOST") || project.MayDefine("R_2") {
			t.Error(describe(result, nil))
		}
	}
}

func TestIncludeLimits(t *testing.T) {
	chain := func(length, width int) snapshot.Memory {
		files := snapshot.Memory{"index.rst": ".. include:: 0.inc\n\n.. req:: A\n   :id: R_1"}
		for i := range length {
			files[fmt.Sprint(i, ".inc")] = strings.Repeat(fmt.Sprintf(".. include:: %d.inc\n", i+1), width)
		}
		files[fmt.Sprint(length, ".inc")] = "Text"
		return files
	}
	for _, c := range []struct{ length, width, problems int }{{maxIncludeDepth - 1, 1, 0}, {maxIncludeDepth, 1, 1}, {30, 10, 1}} {
		result := read(t, chain(c.length, c.width), Options{})
		if len(result.Problems) != c.problems || len(result.Graph.Needs()) != 1 {
			t.Errorf("%v: %s", c, describe(result, nil))
		}
	}
	files := snapshot.Memory{
		"index.rst": strings.Repeat(".. include:: notes.inc\n", maxIncludes),
		"notes.inc": "id:\n\n" + strings.Repeat(".. note:: x\n", 200),
	}
	if _, err := Read(files, Options{}); err == nil || !strings.Contains(err.Error(), "expand to more than the limit") {
		t.Errorf("expansion gives %v", err)
	}
}

func TestDepends(t *testing.T) {
	result := read(t, snapshot.Memory{
		"docs/conf.py":     "extensions = ['sphinx_needs']\nneeds_from_toml = 'needs.toml'\nsource_suffix = '.txt'",
		"docs/index.txt":   ".. include:: ../part.inc\n\n.. needimport:: up.json\n\n.. automodule:: till",
		"src/main.go":      "",
		"src/till/card.py": "# :id: R_CARD",
		"src/till/cash.py": "",
	}, Options{})
	for file, want := range map[string]bool{
		"docs/new.txt": true, "docs/needs.toml": true, "part.inc": true, "docs/up.json": true, "new/conf.py": true, "new.rst": true,
		"src/till/card.py": true, "src/till/cash.py": false, "src/main.go": false, "src/other.py": false, "docs/logo.png": false,
	} {
		if result.Depends(file) != want {
			t.Errorf("Depends(%q) is not %v", file, want)
		}
	}
	other := snapshot.Memory{"src/till/cash.py": "# :id: R_CASH", "src/till/coin.py": "", "src/other.py": "# :id: R_OTHER"}
	for _, file := range other.Paths() {
		if want := file == "src/till/cash.py"; result.Gains(other, file) != want {
			t.Errorf("Gains(%q) is not %v", file, want)
		}
	}
}

// counting is a snapshot that counts the reads of some files.
type counting struct {
	snapshot.Memory
	reads map[string]*int
}

func (c counting) Read(path string) ([]byte, error) {
	if count := c.reads[path]; count != nil {
		*count++
	}
	return c.Memory.Read(path)
}

func TestMemoParsesOnlyWhatChanged(t *testing.T) {
	var same, edited int
	options := Options{Memo: &Memo{}}
	for _, id := range []string{"R_OLD", "R_NEW"} {
		files := counting{snapshot.Memory{"a.rst": ".. req:: A\n   :id: R_A", "b.rst": ".. req:: B\n   :id: " + id}, map[string]*int{"a.rst": &same, "b.rst": &edited}}
		if result, err := Read(files, options); err != nil || len(result.Graph.WithID(id)) != 1 {
			t.Fatal(describe(result, err))
		}
	}
	if same != 1 || edited != 2 {
		t.Errorf("read %d and %d times", same, edited)
	}
}

func TestTrace(t *testing.T) {
	at := func(line, column int) need.Pos { return need.Pos{Path: "src/a.c", Line: line, Column: column} }
	options := Options{Trace: func(trace Trace) Traced {
		if trace.Name != "core" || trace.Directory != "src" || trace.Project.Dir != "." {
			t.Errorf("asked for %+v", trace)
		}
		return Traced{
			Records: []SourceRecord{{Type: "impl", Title: "One line", Pos: at(1, 4), Options: []need.Field{
				{Name: "id", Text: "I_1"}, {Name: "links", Text: "R_1, I_2", Pos: at(1, 20), ValuePos: at(1, 20)},
			}}},
			Blocks: [][]need.Line{{{Text: ".. impl:: Block", Pos: at(5, 4)}, {Text: "   :id: I_2", Pos: at(6, 4)}}},
		}
	}}
	const trace = "   .. src-trace::\n      :project: core\n      :directory: src\n\n"
	result := read(t, snapshot.Memory{"a.rst": ".. req:: A\n   :id: R_1\n\n" + trace + trace}, options)
	want := `a.rst:1 req R_1 "A"
src/a.c:1 impl I_1 "One line" links>R_1 links>I_2 (in R_1)
src/a.c:5 impl I_2 "Block" (in R_1)
`
	if got := describe(result, nil); got != want {
		t.Fatalf("got\n%s", got)
	}
	needs := result.Graph.Needs()
	if !needs[1].InCode || needs[1].Links[1].Pos != at(1, 25) || needs[2].Field("id").ValuePos != at(6, 12) {
		t.Errorf("%+v\n%+v", needs[1], needs[2])
	}
}

func TestWrittenJSONReadsBack(t *testing.T) {
	for _, s := range scenarios(t, "sphinx") {
		graph := read(t, s.files, Options{}).Graph
		var written bytes.Buffer
		if err := needsjson.Write(&written, graph, graph.Needs()); err != nil {
			t.Fatal(err)
		}
		again := read(t, snapshot.Memory{}, Options{NeedsJSON: []File{{"n.json", written.Bytes()}}}).Graph
		for _, n := range graph.Needs() {
			n = graph.WithID(n.ID)[0]
			m := again.WithID(n.ID)
			if len(m) != 1 || m[0].Title != n.Title || m[0].Status != n.Status || m[0].ParentNeed() != n.ParentNeed() || len(m[0].Links) != len(n.Links) || len(m[0].Parts) != len(n.Parts) {
				t.Errorf("%s: %s comes back as %+v", s.name, n.ID, m)
			}
		}
	}
}

var linkLists = map[string]string{
	"A, B.p; C.x.y | D":         "A|B/p|C/x.y|D",
	`A[status in ["a", "b"]],B`: `A/?status in ["a", "b"]|B`,
	`A.p[[x[0] == "]"]]`:        `A/p?x[0] == "]"`,
	"A,\nB,,":                   "A|B",
	"A[]":                       "A",
	"A[x] y, B":                 "A!|B",
	"A[x, B":                    "A!",
}

func TestLinks(t *testing.T) {
	f := settings.NewLink("links")
	for text, want := range linkLists {
		var got []string
		for _, term := range splitTerms(nil, text, f) {
			link, err := parseLink(term.text, f)
			spelled := strings.TrimRight(link.ID+"/"+link.Part+"?"+link.Condition, "/?")
			if err != nil {
				spelled += "!"
			}
			got = append(got, spelled)
		}
		if strings.Join(got, "|") != want {
			t.Errorf("%q gives %q, want %q", text, got, want)
		}
	}
}

func FuzzLinks(f *testing.F) {
	for text := range linkLists {
		f.Add(text)
	}
	f.Add("[[copy('links')]], <<[a]:B, C>>, <{ var.x }>")
	field := settings.NewLink("links")
	field.Variants = true
	f.Fuzz(func(t *testing.T, text string) {
		for _, term := range splitTerms(nil, text, field) {
			if link, _ := parseLink(term.text, field); !strings.Contains(text, link.Target()) || !strings.Contains(text, link.Condition) {
				t.Errorf("%+v is not in the text", link)
			}
		}
	})
}

// FuzzRead replaces one file of a scenario, and expects the same result twice.
func FuzzRead(f *testing.F) {
	all := scenarios(f, "*")
	for i, s := range all {
		for j, path := range slices.Sorted(maps.Keys(s.files)) {
			f.Add(uint8(i), uint8(j), s.files[path])
		}
	}
	f.Fuzz(func(t *testing.T, i, j uint8, content string) {
		files := maps.Clone(all[int(i)%len(all)].files)
		files[files.Paths()[int(j)%len(files)]] = content
		options := Options{Memo: &Memo{}}
		if first, second := describe(Read(files, options)), describe(Read(files, options)); first != second {
			t.Errorf("first\n%s\nthen\n%s", first, second)
		}
	})
}

func TestSymlinks(t *testing.T) {
	root := writeFiles(t, snapshot.Memory{
		"outside.rst":          ".. req:: Outside\n   :id: R_OUT",
		"project/docs/a.rst":   ".. req:: A\n   :id: R_A\n\n.. include:: part.inc\n\n.. include:: escape.inc",
		"project/shared/p.txt": ".. req:: Part\n   :id: R_PART",
	})
	for link, target := range map[string]string{"b.rst": "a.rst", "part.inc": "../shared/p.txt", "escape.inc": "../../outside.rst"} {
		if err := os.Symlink(filepath.FromSlash(target), filepath.Join(root, "project", "docs", link)); err != nil {
			t.Skip(err)
		}
	}
	result, _, err := readFolder(t, filepath.Join(root, "project"))
	if err != nil {
		t.Fatal(err)
	}
	var ids []string
	for _, n := range result.Graph.Needs() {
		ids = append(ids, n.ID)
	}
	if !slices.Equal(ids, []string{"R_A", "R_PART"}) || len(result.Problems) != 1 || !result.Depends("shared/p.txt") {
		t.Error(describe(result, nil))
	}
}
