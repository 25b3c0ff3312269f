package report

import (
	"errors"
	"regexp"
	"strings"
	"testing"

	"github.com/fatih/color"
	"pgregory.net/rapid"

	"needlint/checks"
)

func render(t rapid.TB, format string, r *Result, options Options) string {
	t.Helper()
	var out strings.Builder
	if err := Write(&out, format, r, options); err != nil {
		t.Fatal(err)
	}
	return out.String()
}

func expectText(t *testing.T, got, want string) {
	t.Helper()
	if got != want {
		t.Errorf("got:\n%s\nwant:\n%s", got, want)
	}
}

func expectParts(t *testing.T, got string, parts ...string) {
	t.Helper()
	for _, part := range parts {
		if !strings.Contains(got, part) {
			t.Errorf("%q is missing from:\n%.3000s", part, got)
		}
	}
}

func sources(files map[string]string) func(string) (string, bool) {
	return func(path string) (string, bool) {
		text, ok := files[path]
		return text, ok
	}
}

func oneError() *Result {
	return &Result{
		Summary: Summary{Needs: 12, Files: 1, Symbols: 31},
		Source: sources(map[string]string{
			"docs/store.rst": strings.Repeat("\n", 13) + "   ``load`` raises ``QuotaError`` when the bucket is full.\n",
		}),
		Findings: []checks.Finding{{
			Rule: "exception-raised", Severity: checks.Error, Need: "IMPL_LOAD", Symbol: "load", Fingerprint: "f00d",
			Message:  "IMPL_LOAD says `load` raises `QuotaError`, but it never does",
			Help:     "name `BucketFull` in the record, or restore the raise",
			Location: checks.Location{Path: "docs/store.rst", Line: 14, Column: 22, Length: 10},
			Related: []checks.Related{{
				Location: checks.Location{Path: "src/store.py", Line: 31, Column: 9}, Message: "`load` raises `BucketFull` here",
			}},
		}},
	}
}

func repeated(n int, severity checks.Severity, rule string) (findings []checks.Finding) {
	for i := range n {
		findings = append(findings, checks.Finding{
			Rule: rule, Severity: severity, Message: "a " + severity.String(), Location: checks.Location{Path: "a.py", Line: i + 1},
		})
	}
	return findings
}

func TestText(t *testing.T) {
	expectText(t, render(t, "text", oneError(), Options{}), strings.ReplaceAll(
		`error[exception-raised]: IMPL_LOAD says 'load' raises 'QuotaError', but it never does
  --> docs/store.rst:14:22
   |
14 |    ''load'' raises ''QuotaError'' when the bucket is full.
   |                      ^^^^^^^^^^
  --> src/store.py:31: 'load' raises 'BucketFull' here
  help: name 'BucketFull' in the record, or restore the raise

Checked 12 records, 1 file and 31 symbols: 1 error
`, "'", "`"))
}

func TestTextWithoutExcerpt(t *testing.T) {
	for want, location := range map[string]checks.Location{
		"":                         {},
		"  --> gone.rst\n":         {Path: "gone.rst"},
		"  --> gone.rst:3\n":       {Path: "gone.rst", Line: 3},
		"    --> short.rst:1234\n": {Path: "short.rst", Line: 1234},
	} {
		r := &Result{Summary: Summary{Needs: 1}, Source: sources(map[string]string{"short.rst": "x\n"})}
		r.Findings = []checks.Finding{{Rule: "r", Severity: checks.Warning, Message: "m", Location: location}}
		expectText(t, render(t, "text", r, Options{}), "warning[r]: m\n"+want+"\nChecked 1 record, 0 files and 0 symbols: 1 warning\n")
	}
}

func TestColorIsTheCallersChoice(t *testing.T) {
	defer func(before bool) { color.NoColor = before }(color.NoColor)
	t.Setenv("NO_COLOR", "1")
	color.NoColor = true
	colored := render(t, "text", oneError(), Options{Color: true})
	expectParts(t, colored, "\x1b[31;1merror[exception-raised]")

	t.Setenv("NO_COLOR", "")
	color.NoColor = false
	expectText(t, render(t, "text", oneError(), Options{}), regexp.MustCompile("\x1b\\[[0-9;]*m").ReplaceAllString(colored, ""))
}

func TestNotesFoldInAFullRunOnly(t *testing.T) {
	r := &Result{Summary: Summary{Needs: 2, Suppressed: 4, Baselined: 5}}
	r.Findings = append(repeated(1, checks.Note, "unverifiable"), repeated(2, checks.Note, "missing-marker")...)
	expectText(t, render(t, "text", r, Options{}), "notes: 2 missing-marker, 1 unverifiable; `--notes` shows each one\n"+
		"Checked 2 records, 0 files and 0 symbols: 3 notes (4 suppressed, 5 baselined)\n")
	expectParts(t, render(t, "text", r, Options{Notes: true}), "note[unverifiable]", "note[missing-marker]")
	r.Compared = "HEAD and the index"
	expectParts(t, render(t, "text", r, Options{}), "note[unverifiable]", "symbols, comparing HEAD and the index: 3 notes")
}

func TestUnderline(t *testing.T) {
	x := func(n int) string { return strings.Repeat("x", n) }
	for name, c := range map[string]struct {
		line           string
		column, length int
		text           string
		indent, cells  int
	}{
		"tabs":          {"\ta\tbc", 4, 2, "    a    bc", 9, 2},
		"wide":          {"日本 語x", 4, 2, "日本 語x", 5, 3},
		"combining":     {"e\u0301 cafe\u0301!", 4, 5, "e\u0301 cafe\u0301!", 2, 4},
		"escaped":       {"\x1b\u202e ab", 4, 2, `\x1b\u202e ab`, 11, 2},
		"command":       {"##[x] ab", 7, 2, `##\[x] ab`, 7, 2},
		"start only":    {"abc", 2, 0, "abc", 1, 1},
		"whole line":    {"  abc  ", 0, 0, "  abc", 2, 3},
		"span too long": {"abc", 2, 50, "abc", 1, 2},
		"past the end":  {"abc", 50, 2, "abc", 3, 1},
		"just fits":     {x(118) + "ab", 119, 2, x(118) + "ab", 118, 2},
		"long tail":     {"ab" + x(500), 1, 2, "ab" + x(118) + "...", 0, 2},
		"long both":     {x(5000) + "ab" + x(5000), 5001, 2, "..." + x(40) + "ab" + x(78) + "...", 43, 2},
		"long span":     {x(5000), 11, 4000, x(120) + "...", 10, 110},
	} {
		text, indent, cells := underline(c.line, c.column, c.length)
		if text != c.text || indent != c.indent || cells != c.cells {
			t.Errorf("%s: got %q, %d, %d; want %q, %d, %d", name, text, indent, cells, c.text, c.indent, c.cells)
		}
	}
}

func TestCaretsStandUnderTheSpan(t *testing.T) {
	filler := rapid.StringOfN(rapid.RuneFrom([]rune("a \t語\u0301\x1b#[")), 0, 300, -1)
	rapid.Check(t, func(t *rapid.T) {
		before := filler.Draw(t, "before")
		text, indent, cells := underline(before+"SPAN"+filler.Draw(t, "after"), len([]rune(before))+1, 4)
		shown, _, found := strings.Cut(text, "SPAN")
		want := len([]rune(shown)) + strings.Count(shown, "語") - strings.Count(shown, "\u0301")
		if !found || indent != want || cells != 4 {
			t.Fatalf("%q: %d cells at %d, want 4 at %d", text, cells, indent, want)
		}
	})
}

type fullDisk struct{}

var errFull = errors.New("no space left")

func (fullDisk) Write([]byte) (int, error) { return 0, errFull }

func TestWriteErrors(t *testing.T) {
	for _, format := range Formats {
		if err := Write(fullDisk{}, format, oneError(), Options{}); !errors.Is(err, errFull) {
			t.Errorf("%s: got %v", format, err)
		}
	}
	err := Write(fullDisk{}, "xml", oneError(), Options{})
	if err == nil || !strings.Contains(err.Error(), "`xml` is no format: use text, json,") {
		t.Errorf("got %v", err)
	}
}
