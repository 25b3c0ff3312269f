package codelinks

import (
	"bytes"
	"encoding/json"
	"flag"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/rogpeppe/go-internal/txtar"

	"needlint/internal/repo/snapshot"
	"needlint/need"
)

var update = flag.Bool("update", false, "rewrite the comment of each fixture in testdata/export")

func exportFixtures(t testing.TB) []string {
	fixtures, _ := filepath.Glob("testdata/export/*.txtar")
	if len(fixtures) == 0 {
		t.Fatal("no fixtures")
	}
	return fixtures
}

func filesOf(archive *txtar.Archive) snapshot.Memory {
	files := snapshot.Memory{}
	for _, f := range archive.Files {
		files[f.Name] = string(f.Data)
	}
	return files
}

func load(t testing.TB, archive string) (*Settings, snapshot.Memory) {
	t.Helper()
	files := filesOf(txtar.Parse([]byte(archive)))
	s, err := Load(files, nil)
	if err != nil {
		t.Fatal(err)
	}
	return s, files
}

// TestExport holds each fixture to the summary that it starts with.
// TestAgainstCodelinks shows that the real tool finds the same.
func TestExport(t *testing.T) {
	for _, fixture := range exportFixtures(t) {
		archive, err := txtar.ParseFile(fixture)
		if err != nil {
			t.Fatal(err)
		}
		s, _ := load(t, string(txtar.Format(archive)))
		got := summarise(t, s.Export(ExportOptions{Scopes: true}))
		if *update {
			archive.Comment = []byte(got)
			if err := os.WriteFile(fixture, txtar.Format(archive), 0o644); err != nil {
				t.Fatal(err)
			}
		}
		if got != string(archive.Comment) {
			t.Errorf("%s: got\n%s", fixture, got)
		}
	}
}

func summarise(t *testing.T, export *Export) string {
	var content bytes.Buffer
	if err := export.WriteJSON(&content); err != nil {
		t.Fatal(err)
	}
	var out strings.Builder
	found := newAnalysis(t, content.Bytes(), "")
	for _, key := range found.order {
		m := found.markers[key]
		what := m["need"]
		if what == nil {
			what = m["need_ids"]
		}
		scope, _ := m["tagged_scope"].(string)
		first, _, _ := strings.Cut(scope, "\n")
		encoded, _ := json.Marshal(what)
		fmt.Fprintf(&out, "%s %s -> %q, %d bytes\n", key, encoded, first, len(scope))
	}
	for _, p := range export.Problems {
		fmt.Fprintf(&out, "%s:%d:%d %s\n", p.Pos.Path, p.Pos.Line, p.Pos.Column, p.Message)
	}
	return out.String()
}

func TestAddresses(t *testing.T) {
	const own = "https://git.example.com/{commit}/{path}?l={line}"
	for _, c := range []struct{ pattern, commit, remote, want string }{
		{own, "c0ffee", "git@github.com:o/r.git", "https://git.example.com/c0ffee/src/a%20b%2C.c?l=7"},
		{own, "", "", ""},
		{"", "c0ffee", "git@github.com:o/r.git", "https://github.com/o/r/blob/c0ffee/src/a%20b%2C.c#L7"},
		{"", "c0ffee", "ssh://git@gitlab.com:22/g/s/r", "https://gitlab.com/g/s/r/-/blob/c0ffee/src/a%20b%2C.c#L7"},
		{"", "c0ffee", "https://example.com/r.git", "https://example.com/r.git"},
		{"", "c0ffee", "", ""},
	} {
		if got := (Origin{c.commit, c.remote}).addresser(c.pattern)(need.Pos{Path: "src/a b,.c", Line: 7}); got != c.want {
			t.Errorf("%+v: got %s", c, got)
		}
	}
}

func TestExportWithoutSettings(t *testing.T) {
	s, _ := load(t, `
-- A.java --
class A { String s = """
  // @need-ids: TEXT_1
  """; /* @need-ids: REQ_1, REQ_2 */ }
-- b.py --
# @need-ids: REQ_1
# The @need-ids: marker, in a sentence.
# @No settings, NO_RECORD_1
`)
	export := s.Export(ExportOptions{Origin: Origin{"c0", "https://github.com/o/r"}})
	const want = `.. needextend:: REQ_1
   :remote_url: https://github.com/o/r/blob/c0/A.java#L3,https://github.com/o/r/blob/c0/b.py#L1

.. needextend:: REQ_2
   :remote_url: https://github.com/o/r/blob/c0/A.java#L3

`
	if got, unaddressed := export.Needextend(""); got != want || unaddressed != 0 {
		t.Errorf("%d without an address, and\n%s", unaddressed, got)
	}
	if entries := export.Entries(); len(entries) != 2 || !slices.Equal(entries[0].IDs, []string{"REQ_1", "REQ_2"}) {
		t.Errorf("entries: %+v", entries)
	}
	if got, unaddressed := s.Export(ExportOptions{}).Needextend(""); got != "" || unaddressed != 3 {
		t.Errorf("with no remote: %d without an address, and\n%s", unaddressed, got)
	}
}
