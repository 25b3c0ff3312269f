package codelinks

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"needlint/internal/repo/snapshot"
)

func TestSettingsAreFound(t *testing.T) {
	const conf = "extensions = ['sphinx_codelinks']\n"
	table := func(dir string) string { return "[codelinks.projects.p.source_discover]\nsrc_dir = '" + dir + "'\n" }
	for name, c := range map[string]struct {
		files snapshot.Memory
		want  string
	}{
		"none":          {snapshot.Memory{"docs/conf.py": conf}, ""},
		"beside conf":   {snapshot.Memory{"docs/conf.py": conf, "docs/ubproject.toml": table("../a")}, "a"},
		"alone":         {snapshot.Memory{"ubproject.toml": table("a")}, "a"},
		"own file":      {snapshot.Memory{"tools/src_trace.toml": table(`..\a`)}, "a"},
		"test data":     {snapshot.Memory{"tests/x/src_trace.toml": table("../../a")}, ""},
		"extended":      {snapshot.Memory{"ubproject.toml": "extend = 'base.toml'", "base.toml": table("a")}, "a"},
		"several":       {snapshot.Memory{"ubproject.toml": table("b") + "[codelinks.projects.q.source_discover]\nsrc_dir = 'a'"}, "a b"},
		"older, nested": {snapshot.Memory{"src_trace.toml": "[src_trace.projects.p.source_discover]\nsrc_dir = 'a'"}, "a"},
		"older, flat":   {snapshot.Memory{"src_trace.toml": "[src_trace.projects.p]\nsrc_dir = 'b'\ngitignore = false"}, "b"},
		"named": {snapshot.Memory{
			"docs/conf.py": conf + "src_trace_config_from_toml = 'set/links.toml'", "docs/set/links.toml": table("../../a"),
			"docs/src_trace.toml": table("../b"),
		}, "a"},
		"named by pathlib": {snapshot.Memory{
			"docs/conf.py": conf + "src_trace_config_from_toml = str(HERE / 'src_trace.toml')", "docs/src_trace.toml": table("../b"),
		}, "b"},
		"literal": {snapshot.Memory{"docs/conf.py": conf + "src_trace_projects = {'p': {'source_discover': {'src_dir': '../b'}}}"}, "b"},
		"TOML wins": {snapshot.Memory{
			"docs/conf.py": conf + "src_trace_projects = {'p': {'source_discover': {'src_dir': '../b'}}}", "docs/ubproject.toml": table("../a"),
		}, "a"},
	} {
		c.files["a/a.c"], c.files["b/b.c"] = "", ""
		s, err := Load(c.files, nil)
		if err != nil {
			t.Errorf("%s: %v", name, err)
		} else if got := strings.Join(s.Folders(), " "); got != c.want || s.Notes() != nil {
			t.Errorf("%s: folders %q, want %q; notes %v", name, got, c.want, s.Notes())
		}
	}
}

func TestBadSettings(t *testing.T) {
	const before = "[codelinks.projects.fine.source_discover]\ncomment_type = 'go'\n[codelinks.projects.p]\n"
	const style = "analyse.oneline_comment_style."
	for setting, want := range map[string]string{
		"source_discover.comment_type = 'c'":                                       "holds `c`; make it one of `bash`, `cpp`",
		"source_discover.gitignore = 'yes'":                                        "holds `yes`; make it true or false",
		"source_discover.exlude = []":                                              "did you mean `exclude`?",
		"source_discover.include = ['a[']":                                         "holds `a[`, which is no valid pattern",
		"source_discover = 3":                                                      "make it a table",
		"analyse.need_id_refs.markers = ['']":                                      "is empty",
		"analyse.need_id_refs.markers = ['@']":                                     "uses `@` for two markers",
		style + "field_split_char = '::'":                                          "make it one character",
		style + "needs_fields = [{name = 'title'}]":                                "lacks the field `type`",
		style + "needs_fields = [{type = 'str'}]":                                  "without a `name`",
		style + "needs_fields = [{name = 'id'}, {name = 'id'}]":                    "`id` twice",
		style + "needs_fields = [{name = 'id', type = 'int'}]":                     "the type `int`",
		style + "needs_fields = [{name = 'a', default = ''}, {name = 'b'}]":        "has `b`, with no default",
		"analyse = {get_multiline_needs = true, multiline_needs.markups.md = 'x'}": "is `rst`; make it one of `md`",
		"analyse = ": "correct the TOML",
	} {
		_, err := Load(snapshot.Memory{"ubproject.toml": before + setting + "\n"}, nil)
		if got := fmt.Sprint(err); !strings.HasPrefix(got, "ubproject.toml:4: ") || !strings.Contains(got, want) {
			t.Errorf("%s: got %v, want line 4 and %s", setting, err, want)
		}
	}
	_, err := Load(snapshot.Memory{"conf.py": "# sphinx\nsrc_trace_projects = {\n  'p': {\n    'analyse': [],\n  },\n}\n"}, nil)
	if want := "conf.py:4: `src_trace_projects.p.analyse` holds `[]`; make it a table"; fmt.Sprint(err) != want {
		t.Errorf("got %v", err)
	}
}

func TestUnknowableSettings(t *testing.T) {
	for assignment, want := range map[string]string{
		"src_trace_projects = make()":                                        "is computed",
		"src_trace_projects = {'p': {'source_discover': {'src_dir': ROOT}}}": "is computed",
		"src_trace_projects = {'p': {'src_dir': '../elsewhere'}}":            "outside the repository",
		"src_trace_projects = {'p': {'src_dir': '/etc'}}":                    "outside the repository",
		"src_trace_projects = {'p': {'src_dir': 'generated'}}":               "holds no file",
		"src_trace_config_from_toml = '../links.toml'":                       "names no file",
	} {
		s, _ := load(t, "-- conf.py --\n# sphinx\n"+assignment)
		if notes := s.Notes(); len(notes) != 1 || !strings.Contains(notes[0].Message, want) || notes[0].Pos.Line != 2 || s.Folders() != nil {
			t.Errorf("%s: notes %+v, folders %v", assignment, notes, s.Folders())
		}
	}
}

func TestIncludes(t *testing.T) {
	s, files := load(t, `
-- ubproject.toml --
codelinks.projects.p.source_discover = { src_dir = "src", exclude = "vendor/" }
-- src/a.c --
-- src/b.py --
-- src/vendor/c.c --
-- srcs/d.c --
`)
	got := slices.DeleteFunc(slices.Clone(files.Paths()), func(file string) bool {
		rest, ok := s.Includes(file)
		return !ok || "src/"+rest != file
	})
	if !slices.Equal(got, []string{"src/a.c", "src/b.py"}) {
		t.Errorf("got %v", got)
	}
}
