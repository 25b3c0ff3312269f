package codelinks

import (
	"fmt"
	"maps"
	"strings"
	"testing"

	"needlint/code"
	"needlint/internal/records/sphinx"
)

const pumpSettings = `
-- docs/ubproject.toml --
[[needs.types]]
directive = "impl"
[codelinks.projects.pump]
source_discover.src_dir = "../src"
`

const pumpSources = `
-- src/a.c --
// @Fill, IMPL_A, impl, [REQ_1,  REQ_2]
// @param rate litres, each minute
// @need-ids: REQ_1
-- src/deep/b.c --
// @Drain, IMPL_B
-- src/table.inc --
// @Look up, IMPL_C
-- src/plain.c --
// @need-ids: REQ_2
`

func readGraph(t *testing.T, archive string) (*Settings, *sphinx.Result) {
	t.Helper()
	s, files := load(t, archive)
	var options sphinx.Options
	s.Connect(&options)
	result, err := sphinx.Read(files, options)
	if err != nil {
		t.Fatal(err)
	}
	return s, result
}

func describe(result *sphinx.Result) string {
	var parts []string
	for _, n := range result.Graph.Needs() {
		parts = append(parts, n.ID+"@"+n.Doc)
	}
	for _, p := range result.Problems {
		parts = append(parts, fmt.Sprintf("%s:%d %v %s", p.Pos.Path, p.Pos.Line, p.Malformed, p.Message))
	}
	return strings.Join(parts, " ")
}

func TestPlacement(t *testing.T) {
	const trace = ".. src-trace::\n   :project: pump\n"
	for _, c := range []struct{ settings, page, want string }{
		{"", trace, "IMPL_A@index IMPL_B@index"},
		{"", trace + "\n" + trace, "IMPL_A@index IMPL_B@index"},
		{"", trace + "   :directory: deep\n", "IMPL_B@index"},
		{"", trace + "   :file: table.inc\n", "IMPL_C@index"},
		{"", "No directive.\n", ""},
		{"analyse.get_oneline_needs = true", "No directive.\n", "IMPL_A@ IMPL_B@"},
		{"analyse.get_oneline_needs = true", trace + "   :file: ./a.c\n", "IMPL_A@index"},
		{"", trace + "   :file: gone.c\n", "docs/index.rst:1 false `src-trace` names `src/gone.c`"},
		{"", trace + "   :file: ../docs/index.rst\n", "docs/index.rst:1 true `../docs/index.rst` is outside `src`"},
		{"", trace + "   :file: a.c\n   :directory: deep\n", "docs/index.rst:1 true `src-trace` has both"},
		{"", ".. src-trace::\n   :project: pomp\n", "docs/index.rst:1 true `src-trace` names the project `pomp`"},
	} {
		_, result := readGraph(t, pumpSettings+c.settings+pumpSources+"-- docs/index.rst --\n"+c.page)
		if got := describe(result); got != c.want && (len(result.Problems) != 1 || c.want == "" || !strings.HasPrefix(got, c.want)) {
			t.Errorf("%s with\n%s got %s\nwant %s", c.settings, c.page, got, c.want)
		}
	}
}

func TestUnknownSettingsLeaveTheProjectOpen(t *testing.T) {
	_, result := readGraph(t, "-- conf.py --\nsrc_trace_projects = make()\n-- index.rst --\n.. src-trace::\n   :project: pump\n")
	if !result.Projects[0].MayDefine("IMPL_A") || len(result.Problems) != 1 || result.Problems[0].Malformed {
		t.Error(describe(result))
	}
}

func TestRecordsKeepTheirPlaces(t *testing.T) {
	s, result := readGraph(t, pumpSettings+`analyse = { get_multiline_needs = true, get_rst = true }
-- docs/index.rst --
.. src-trace::
   :project: pump
-- src/a.c --
// needlint: a remark
// @Füllen, IMPL_A, impl, [REQ_1,  REQ_2]
/**
 * @need impl: Drain
 * :id: IMPL_B
 * :status: open
 *
 * Calls drain().
 * @endneed
 *
 * @rst
 * .. impl:: Stop
 *    :id: IMPL_C
 *    :links: REQ_3, REQ_4
 *
 *    @Inside, IMPL_NONE
 * @endrst
 */
// @Broken, IMPL_D, impl, REQ_1
/* @rst
   .. impl:: Never closed */
// Blocks start with @rst, as in "@rst text".
`)
	var got []string
	for _, n := range result.Graph.Needs() {
		line := fmt.Sprintf("%s %q %d:%d-%d %v %s", n.ID, n.Title, n.Pos.Line, n.Pos.Column, n.EndLine, n.InCode, n.Status)
		for _, link := range n.Links {
			line += fmt.Sprintf("%s %d:%d;", link.ID, link.Pos.Line, link.Pos.Column)
		}
		for _, passage := range n.Prose {
			line += fmt.Sprint(passage.Lines)
		}
		got = append(got, line)
	}
	for _, p := range result.Problems {
		got = append(got, fmt.Sprintf("%v %d:%d+%d", p.Malformed, p.Pos.Line, p.Pos.Column, p.Length))
	}
	const want = `IMPL_A "Füllen" 2:5-2 true REQ_1 2:28;REQ_2 2:36;
IMPL_B "Drain" 4:4-9 true open[{Calls drain(). {src/a.c 8 4}}]
IMPL_C "Stop" 12:4-16 true REQ_3 14:15;REQ_4 14:22;[{@Inside, IMPL_NONE {src/a.c 16 7}}]
true 19:27+5
true 20:4+4`
	if strings.Join(got, "\n") != want {
		t.Errorf("got\n%s", strings.Join(got, "\n"))
	}
	if remarks := result.Graph.Needs()[0].Comments; len(remarks) != 1 || remarks[0].Text != "needlint: a remark" {
		t.Errorf("comments: %v", remarks)
	}
	content, _ := s.snapshot.Read("src/a.c")
	f := &code.File{Path: "src/a.c", Text: string(content)}
	if s.Mark(f); listMarkers(f) != "+IMPL_A= +IMPL_B= +IMPL_C=" {
		t.Errorf("markers: %s", listMarkers(f))
	}
}

func TestChanges(t *testing.T) {
	s, _ := readGraph(t, pumpSettings+pumpSources+"-- docs/index.rst --\n.. src-trace::\n   :project: pump\n   :file: table.inc\n")
	_, before := load(t, pumpSettings+pumpSources)
	for _, c := range []struct {
		file, content string
		want          bool
	}{
		{"src/plain.c", "// @need-ids: REQ_3\n// @param a one, or two", false},
		{"src/plain.c", "// @New, IMPL_N", true},
		{"src/new.c", "// @Broken, IMPL_N, impl, REQ_1", true},
		{"src/a.c", "", true},
		{"src/table.inc", "", true},
		{"src/new.py", "# @New, IMPL_N", false},
		{"lib/new.c", "// @New, IMPL_N", false},
		{".gitignore", "a.c", true},
		{"docs/ubproject.toml", "", true},
	} {
		after := maps.Clone(before)
		if after[c.file] = c.content; s.Changes(after, c.file) != c.want {
			t.Errorf("%+v", c)
		}
	}
}

func TestCrowdedLineIsRefused(t *testing.T) {
	_, result := readGraph(t, pumpSettings+"analyse.get_oneline_needs = true\n-- src/a.c --\n"+strings.Repeat("/* @Fill, IMPL_A */", maxPerLine+1))
	if got := describe(result); !strings.HasPrefix(got, "src/a.c:1 false") || !strings.Contains(got, "limit of 100 markers") {
		t.Error(got)
	}
}
