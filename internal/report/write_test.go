package report

import (
	"encoding/json"
	"io"
	"slices"
	"strings"
	"testing"
	"unicode"
	"unicode/utf8"

	"pgregory.net/rapid"

	"needlint/checks"
)

// awkwardText mixes what terminals, runners, Markdown and HTML give a meaning.
func awkwardText() *rapid.Generator[string] {
	pieces := rapid.SampledFrom([]string{
		"a", " ", "\n", "\r", "\t", "\x00", "\x1b[2J", "\x7f", "\u009b", "\u0085", "\u2028", "\u202e", "\u2066", "\xff", "語",
		"::error::x", "\n::warning::x", "##[group]x", "##vso[x]", "#", "[", "]", "(", ")", "%0A", "%", ",", ":", "\\", "!",
		"`", "``", "```", "*", "**", "_", "~~", "|", "<b>", "</script>", "<!--", "&amp;", "$", "[x](y)", "![x](y)", "- ", "> ",
		"https://example.com", "www.example.com", "a@example.com", "@team", "{{script}}",
	})
	return rapid.Custom(func(t *rapid.T) string { return strings.Join(rapid.SliceOfN(pieces, 1, 8).Draw(t, "pieces"), "") })
}

func TestEveryFormatIsInertInALog(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		r := everywhere(awkwardText().Draw(t, "text"))
		for _, format := range Formats {
			out := render(t, format, r, Options{})
			acts := func(c rune) bool {
				return c != '\n' && unicode.In(c, unicode.Cc, unicode.Bidi_Control, unicode.Zl, unicode.Zp)
			}
			if !utf8.ValidString(out) || strings.ContainsFunc(out, acts) || strings.Contains(out, "##[") || strings.Contains(out, "##vso[") {
				t.Fatalf("%s: %q", format, out)
			}
			commands := 0
			for line := range strings.Lines(out) {
				if strings.HasPrefix(strings.TrimSpace(line), "::") {
					commands++
				}
			}
			// The finding, and the warning that there are no records.
			if want := map[string]int{"github": 2}[format]; commands != want {
				t.Fatalf("%s has %d workflow commands, want %d:\n%.2000s", format, commands, want, out)
			}
		}
	})
}

func TestNoRecordsIsLoud(t *testing.T) {
	r := &Result{LookedIn: []string{".", "docs/spec"}}
	for _, format := range slices.DeleteFunc(slices.Clone(Formats), func(f string) bool { return f == "json" }) {
		expectParts(t, render(t, format, r, Options{}), "no records were found", "looked in the repository root, `docs/spec`")
		if strings.Contains(render(t, format, oneError(), Options{}), "no records were found") {
			t.Errorf("%s warns about a project that has records", format)
		}
	}
	expectParts(t, noRecords(&Result{LookedIn: slices.Repeat([]string{"d"}, maxLookedIn+3)}), "`d`, and 3 more")
}

func TestOutputRepeatsAndLeavesTheResultAlone(t *testing.T) {
	r := largeProject(3)
	r.Findings = append(repeated(2, checks.Note, "b"), repeated(2, checks.Error, "a")...)
	for _, format := range Formats {
		if first := render(t, format, r, Options{}); render(t, format, r, Options{}) != first {
			t.Errorf("%s differs between runs", format)
		}
		if r.Findings[0].Rule != "b" {
			t.Fatalf("%s reordered the findings", format)
		}
	}
}

func compact(t *testing.T, document string) string {
	t.Helper()
	data, err := json.Marshal(json.RawMessage(document))
	if err != nil {
		t.Fatal(err)
	}
	return string(data)
}

func TestJSON(t *testing.T) {
	r := oneError()
	r.Summary.Suppressed, r.Summary.Baselined = 2, 3
	r.Findings[0].Message, r.Findings[0].Help, r.Findings[0].Related[0].Message = "wrong", "mend", "here"
	r.Findings = append(r.Findings, checks.Finding{Rule: "unverifiable", Severity: checks.Note})
	expectText(t, compact(t, render(t, "json", r, Options{})), compact(t, `{"version": 1,
		"summary": {"needs": 12, "files": 1, "symbols": 31, "errors": 1, "warnings": 0, "notes": 1, "suppressed": 2, "baselined": 3},
		"findings": [
			{"rule": "exception-raised", "severity": "error", "message": "wrong", "help": "mend", "path": "docs/store.rst",
			 "line": 14, "column": 22, "end_column": 32, "need": "IMPL_LOAD", "symbol": "load", "fingerprint": "f00d",
			 "related": [{"path": "src/store.py", "line": 31, "message": "here"}]},
			{"rule": "unverifiable", "severity": "note", "message": "", "help": "", "path": "",
			 "line": 1, "column": 1, "end_column": 1, "need": "", "symbol": "", "fingerprint": "", "related": []}]}`))
	expectParts(t, render(t, "json", &Result{}, Options{}), `"findings": []`, `"needs": 0`)
}

func TestJSONKeepsTextExactly(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		text := strings.ToValidUTF8(awkwardText().Draw(t, "text"), "") + "\U000e0041"
		var decoded jsonReport
		if err := json.Unmarshal([]byte(render(t, "json", everywhere(text), Options{})), &decoded); err != nil {
			t.Fatal(err)
		}
		if f := decoded.Findings[0]; f.Message != text || f.Path != text {
			t.Fatalf("got %q and %q", f.Message, f.Path)
		}
	})
}

func TestGitLab(t *testing.T) {
	r := oneError()
	r.Findings[0].Message, r.Findings[0].Help, r.Findings[0].Related[0].Message = "wrong", "mend", "here"
	r.Findings = slices.Insert(r.Findings, 0, checks.Finding{Rule: "unverifiable", Severity: checks.Note, Message: "unknown", Fingerprint: "aa"})
	expectText(t, compact(t, render(t, "gitlab", r, Options{})), compact(t, `[
		{"description": "wrong; src/store.py:31: here; help: mend", "check_name": "exception-raised", "fingerprint": "f00d",
		 "severity": "major", "location": {"path": "docs/store.rst", "lines": {"begin": 14}}},
		{"description": "unknown", "check_name": "unverifiable", "fingerprint": "aa",
		 "severity": "info", "location": {"path": ".", "lines": {"begin": 1}}}]`))
	expectText(t, render(t, "gitlab", &Result{Summary: Summary{Needs: 1}}, Options{}), "[]\n")
}

func TestGitHub(t *testing.T) {
	r := oneError()
	f := &r.Findings[0]
	f.Path, f.Message, f.Help, f.Related[0].Message = "a,b::c%.rst", "100%0A\nwrong", "mend", "here"
	expectText(t, render(t, "github", r, Options{}),
		"::error file=a%2Cb%3A%3Ac%25.rst,line=14,col=22,endColumn=32,title=needlint%3A exception-raised::"+
			`100%250A\nwrong%0Asrc/store.py:31: here%0Ahelp: mend`+"\n"+
			"Checked 12 records, 1 file and 31 symbols: 1 error\n")

	f.Message = strings.Repeat("é", 5000)
	expectParts(t, render(t, "github", r, Options{}), "::"+strings.Repeat("é", maxAnnotationMessage-1)+"…\n")
}

func TestGitHubLimits(t *testing.T) {
	for _, c := range []struct {
		needs, errors, warnings, notes int
		leftOut                        string
	}{
		{1, 10, 10, 10, ""},
		{1, 12, 10, 10, "2 errors, 1 note"},
		{1, 10, 10, 11, "2 notes"},
		{0, 10, 10, 9, "1 warning"},
	} {
		r := &Result{Summary: Summary{Needs: c.needs}, Compared: "a and b"}
		r.Findings = slices.Concat(repeated(c.notes, checks.Note, "n"), repeated(c.warnings, checks.Warning, "w"), repeated(c.errors, checks.Error, "e"))
		out := render(t, "github", r, Options{})
		for _, level := range []string{"::error ", "::warning ", "::notice "} {
			if n := strings.Count(out, level); n != maxAnnotations {
				t.Errorf("%+v: %d of %s", c, n, level)
			}
		}
		_, after, _ := strings.Cut(out, "Left out: ")
		if leftOut, _, _ := strings.Cut(after, "."); leftOut != c.leftOut {
			t.Errorf("%+v: left out %q", c, leftOut)
		}
		if strings.LastIndex(out, "::error ") > strings.Index(out, "::warning file") {
			t.Errorf("%+v: a warning comes before an error", c)
		}
	}
}

func BenchmarkWrite(b *testing.B) {
	r := largeProject(5000)
	for _, record := range r.Audit().Records {
		for _, claim := range record.Claims {
			f := oneError().Findings[0]
			f.Location = claim.Location
			r.Findings = append(r.Findings, f)
		}
	}
	for _, format := range Formats {
		b.Run(format, func(b *testing.B) {
			for b.Loop() {
				if err := Write(io.Discard, format, r, Options{}); err != nil {
					b.Fatal(err)
				}
			}
		})
	}
}
