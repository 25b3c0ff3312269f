package main

import (
	"bytes"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/japanese"
	"golang.org/x/text/encoding/unicode"
)

// cleanFiles has a finding that rests on each file, with non-ASCII text before it.
var cleanFiles = map[string]string{
	".needlint.yaml": "# Größe\ncatalog: catalog.yaml\nneeds_json: outside.json\nrules: {dead-marker: warning}\n",
	"catalog.yaml":   "# Größe\nspec: &base\n  required_fields: owner\n  optional_fields: [source_symbol]\nreq:\n  <<: *base\n",
	"outside.json":   `{"needs": {"EXT_1": {"id": "EXT_1", "type": "req", "title": "Größe"}}}` + "\n",
	"docs/ubproject.toml": "# Größe\n[needs]\nid_regex = '^(?!TMP)(?P<kind>[A-Z]+)_'\n" +
		"types = [{directive = 'spec', title = 'S', prefix = 'S_'}, {directive = 'req', title = 'R', prefix = 'R_'}]\n",
	"docs/index.rst": ".. spec:: Größe\n   :id: TMP_1\n   :links: EXT_1\n   :source_doc: .\\src\\fan.py\n   :source_symbol: spin\n\n" +
		"   Für “größere” Lüfter: raises ``Hot`` when ``mode`` is “eco”.\n",
	"docs/more.md": "```{req} Größe\n:id: REQ_1\n:owner: Lüfter\n:links: REQ_2\n```\n",
	"src/fan.py":   "class Hot(Exception): ...\n\ndef spin(mode):\n\tif mode == 'größer':  # Lüfter @need-ids: REQ_3\n\t\traise Hot()\n",
}

func checkFiles(t *testing.T, name string, content []byte) (code int, stdout, stderr string) {
	t.Helper()
	root := t.TempDir()
	for file, text := range cleanFiles {
		data := []byte(text)
		if file == name {
			data = content
		}
		if err := os.MkdirAll(filepath.Dir(filepath.Join(root, file)), 0o777); err != nil {
			t.Fatal(err)
		}
		if err := os.WriteFile(filepath.Join(root, file), data, 0o666); err != nil {
			t.Fatal(err)
		}
	}
	var out, errs bytes.Buffer
	return run([]string{"-C", root, "--format", "json"}, &out, &errs), out.String(), errs.String()
}

func encode(t *testing.T, e encoding.Encoding, text string) []byte {
	t.Helper()
	data, err := e.NewEncoder().Bytes([]byte(text))
	if err != nil {
		t.Fatal(err)
	}
	return data
}

func TestOrdinaryFilesGiveTheCleanResult(t *testing.T) {
	_, want, _ := checkFiles(t, "", nil)
	for _, rule := range []string{"id-format", "required-field", "trigger-condition", "dead-link", "dead-marker"} {
		if !strings.Contains(want, `"rule": "`+rule) {
			t.Fatalf("the clean files give no %s:\n%s", rule, want)
		}
	}
	for name, text := range cleanFiles {
		crlf := strings.ReplaceAll(text, "\n", "\r\n")
		for form, content := range map[string][]byte{
			"a byte-order mark": encode(t, unicode.UTF8BOM, text),
			"CRLF":              []byte(crlf),
			"no final newline":  []byte(strings.TrimSuffix(text, "\n")),
			"UTF-16LE":          encode(t, unicode.UTF16(unicode.LittleEndian, unicode.UseBOM), crlf),
			"bare UTF-16BE":     encode(t, unicode.UTF16(unicode.BigEndian, unicode.IgnoreBOM), text),
			"Windows-1252":      encode(t, charmap.Windows1252, crlf),
		} {
			if _, got, stderr := checkFiles(t, name, content); got != want {
				t.Errorf("%s with %s gives\n%s%s\nwant\n%s", name, form, stderr, got, want)
			}
		}
	}
}

func TestAGuessedEncodingIsNamedAsACause(t *testing.T) {
	// The second byte of this character is a backslash.
	code, _, stderr := checkFiles(t, "docs/ubproject.toml", encode(t, japanese.ShiftJIS, "[project]\nname = \"表示\"\n"))
	if code != exitCannotRun || !strings.Contains(stderr, "docs/ubproject.toml is not UTF-8") {
		t.Errorf("exit code %d: %s", code, stderr)
	}
	if _, _, stderr := checkFiles(t, "docs/index.rst", encode(t, charmap.Windows1252, cleanFiles["docs/index.rst"])); !strings.Contains(stderr, "read as windows-1252") {
		t.Errorf("stderr: %q", stderr)
	}
}
