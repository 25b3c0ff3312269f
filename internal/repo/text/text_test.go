package text

import (
	"errors"
	"io/fs"
	"strings"
	"testing"

	"needlint/internal/repo/snapshot"
)

func TestDecodeAndEncode(t *testing.T) {
	for _, c := range []struct {
		name, data, want string
		form             Form
	}{
		{"empty", "", "", Form{Encoding: "utf-8"}},
		{"plain", "größe\n", "größe\n", Form{Encoding: "utf-8", Newline: "\n"}},
		{"mark and CRLF", "\xef\xbb\xbfa\r\nb", "a\nb", Form{Encoding: "utf-8", BOM: true, Newline: "\r\n"}},
		{"lone CR", "a\rb\r", "a\nb\n", Form{Encoding: "utf-8", Newline: "\r"}},
		{"UTF-16", "\xff\xfea\x00\x3d\xd8\x00\xde", "a😀", Form{Encoding: "utf-16le", BOM: true}},
		{"UTF-16 unmarked", "\x00a\x00\xe4\x00\n", "aä\n", Form{Encoding: "utf-16be", Newline: "\n"}},
		{"UTF-32", "\xff\xfe\x00\x00a\x00\x00\x00", "a", Form{Encoding: "utf-32le", BOM: true}},
		{"UTF-32 unmarked", "\x00\x00\x00a\x00\x00\x00b", "ab", Form{Encoding: "utf-32be"}},
		{"declared", "#!/bin/x\r\n# coding: koi8_r\r\n\xc4\xc1", "#!/bin/x\n# coding: koi8_r\nда", Form{Encoding: "koi8-r", Newline: "\r\n"}},
		{"declared, two bytes", "# coding=sjis\n\x95\x5c", "# coding=sjis\n表", Form{Encoding: "shift_jis", Newline: "\n"}},
		{"prose is no declaration", "coding: koi8-r \xe4", "coding: koi8-r ä", Form{Encoding: "windows-1252", Guessed: true}},
		{"stale declaration", ".. coding: latin-1 ä", ".. coding: latin-1 ä", Form{Encoding: "utf-8"}},
		{"legacy", "\x93caf\xe9\x94", "“café”", Form{Encoding: "windows-1252", Guessed: true}},
	} {
		t.Run(c.name, func(t *testing.T) {
			got, form, err := Decode([]byte(c.data))
			if err != nil || got != c.want || form != c.form {
				t.Fatalf("got %q, %+v, %v; want %q, %+v", got, form, err, c.want, c.form)
			}
			if back, err := form.Encode(got); err != nil || string(back) != c.data {
				t.Errorf("encoded as %q, %v", back, err)
			}
		})
	}
}

func TestStrayByteLeavesUTF8Intact(t *testing.T) {
	got, form, err := Decode([]byte("größe # caf\xe9"))
	if err != nil || got != "größe # café" || !form.Guessed {
		t.Errorf("got %q, %+v, %v", got, form, err)
	}
}

func TestReadRefuses(t *testing.T) {
	huge := strings.Repeat(" ", MaxSize+1)
	files := snapshot.Memory{"a.png": "\x89PNG\r\n\x1a\n\x00\x00\x00\r", "big.rst": huge, "needs.json": huge, "a.py": "\n# coding: elvish\n\xe4"}
	for path, want := range map[string]string{"a.png": "binary", "big.rst": "limit of 16 MiB", "a.py": "line 2 declares the unknown encoding `elvish`"} {
		if _, err := Read(files, path); err == nil || !strings.Contains(err.Error(), want) || !strings.Contains(err.Error(), path) {
			t.Errorf("%s: got %v, want %q", path, err, want)
		}
	}
	if _, err := Read(files, "needs.json"); err != nil {
		t.Error(err)
	}
	if _, err := Read(files, "gone"); !errors.Is(err, fs.ErrNotExist) {
		t.Errorf("got %v", err)
	}
}

func TestReplace(t *testing.T) {
	for _, c := range []struct {
		data, want, fault string
		edits             []Edit
	}{
		{data: "ä1\r\nb2\nc3\rd4", want: "äX\r\nb2\nY\r\n3\rd4!", edits: []Edit{{4, 3, 0, "!"}, {1, 2, 1, "X"}, {3, 1, 1, "Y\n"}}},
		{data: "a\r\nb", want: "ab", edits: []Edit{{1, 2, 1, ""}}},
		{data: "\x81\xe4 x", want: "\x81\xe4 \xf6", edits: []Edit{{1, 4, 1, "ö"}}},
		{data: "öö\xe4x", want: "öö\xe4y", edits: []Edit{{1, 4, 1, "y"}}},
		{data: "\xff\xfe\x3d\xd8\x00\xdea\x00b\x00", want: "\xff\xfe\x3d\xd8\x00\xdez\x00b\x00", edits: []Edit{{1, 2, 1, "z"}}},
		{data: "# coding=sjis\n\x95\x5cab", want: "# coding=sjis\n\x95\x5czb", edits: []Edit{{2, 2, 1, "z"}}},
		{data: "\xe4", fault: "`表` cannot be written", edits: []Edit{{1, 1, 1, "表"}}},
		{data: "abc", fault: "overlaps", edits: []Edit{{1, 1, 2, ""}, {1, 2, 1, ""}}},
		{data: "a\nbcdef", fault: "no line 1, column 4", edits: []Edit{{1, 4, 1, ""}}},
		{data: "a", fault: "past the end", edits: []Edit{{1, 1, 2, ""}}},
	} {
		got, err := Replace([]byte(c.data), c.edits)
		if string(got) != c.want || (err == nil) != (c.fault == "") || err != nil && !strings.Contains(err.Error(), c.fault) {
			t.Errorf("%q: got %q, %v; want %q, %q", c.data, got, err, c.want, c.fault)
		}
	}
}

func FuzzEmptyEditChangesNothing(f *testing.F) {
	for _, seed := range []string{"a\r\nb", "\xff\xfea\x00b", "# coding: gbk\n\xb0\xa1", "\x00a\x00b", "ö\xe4"} {
		f.Add([]byte(seed), 1, 2)
	}
	f.Fuzz(func(t *testing.T, data []byte, line, column int) {
		if got, err := Replace(data, []Edit{{Line: line, Column: column}}); err == nil && string(got) != string(data) {
			t.Errorf("%q became %q", data, got)
		}
	})
}
