package reference

import (
	"fmt"
	"slices"
	"strings"
	"testing"
)

var contextNames = []string{"aside", "bare", "label", "announced", "certain", "declared"}

var scanned = []struct{ file, text, want string }{
	{"a.c", "// req-Id: REQ_1, REQ_2 and REQ_3 hold REQ_4", "REQ_1 announced, REQ_2 announced, REQ_3 announced, REQ_4 bare"},
	{"a.c", "/* \\req REQ_1: Stops REQ_2 */ int REQ_3;", "REQ_1 announced, REQ_2 bare"},
	{"a.c", "/*\n * - REQ_1: A title\n */", "REQ_1 label"},
	{"a.c", "// REQ_1/REQ_2, docs/REQ_3, https://host.invalid/?id=REQ_4", "REQ_1 bare, REQ_2 bare, REQ_3 aside, REQ_4 aside"},
	{"a.c", "// 水がREQ_1を満たす, ANF_TÜR_2", "REQ_1 bare, ANF_TÜR_2 bare"},
	{"a.c", `puts("REQ_1"); [[verifies("REQ_2")]] void f();`, "REQ_2 announced"},
	{"a.py", "# @covers boil, REQ_1 AC-1", "boil declared, REQ_1 declared, AC-1 announced"},
	{"a.py", "# @covers the case of REQ_1", "the announced, REQ_1 bare"},
	{"a.py", "# Write `@covers REQ_1` here.", "REQ_1 aside"},
	{"a.py", "'''See :need:`why <quiet>` and {need}`REQ_1.a`.'''", "quiet certain, REQ_1.a certain"},
	{"a.py", "@mock.patch('REQ_1')\n@trace(ids=('REQ_2',))\ndef f(): g('REQ_3')", "REQ_2 announced"},
	{"a.py", "pytestmark = pytest.mark.req('REQ_1')", "REQ_1 announced"},
	{"a.ts", `it("REQ_1 holds", () => { expect("REQ_2") })`, "REQ_1 bare"},
	{"a.cs", "[Trait(\"Requirement\", \"REQ_1\")]\nvoid F() { x[\"REQ_2\"] = 1; }", "REQ_1 announced"},
	{"a.kt", "val REQ_1 = 2 // REQ_2", "REQ_1 aside, REQ_2 bare"},
	{"a.txt", "REQ_1 went.\n# req-Id: REQ_2", "REQ_2 announced"},
}

func TestScan(t *testing.T) {
	syntax := Syntax{Markers: []string{"@covers"}}
	for _, c := range scanned {
		var got []string
		for _, m := range syntax.Scan(c.file, c.text) {
			got = append(got, m.Word+" "+contextNames[m.Context])
		}
		if strings.Join(got, ", ") != c.want {
			t.Errorf("%s: %q\n got %s\nwant %s", c.file, c.text, strings.Join(got, ", "), c.want)
		}
	}
}

func TestReadings(t *testing.T) {
	for word, want := range map[string]string{
		"REQ_1.a": "[REQ_1.a REQ_1]", "REQ_1-based": "[REQ_1-based REQ_1]", "SW_A-1": "[SW_A-1]", "req~a-b": "[req~a-b]", "REQ-1.2": "[REQ-1.2]",
	} {
		if got := fmt.Sprint(Readings(word)); got != want {
			t.Errorf("got %s, want %s", got, want)
		}
	}
}

func TestFits(t *testing.T) {
	for _, c := range []struct{ ids, fit, others string }{
		{"REQ_001", "REQ_002 REQ_77", "REQ_TIMEOUT REQ_MAX_SIZE SPEC_001 REQ-002 req_002"},
		{"R_001 AC-100", "R_002 AC-101", "R_OK R_2 AC-1"},
		{"REQ_CFG_1 API_FUNC_INIT", "REQ_WEB_2 REQ_9 API_FUNC_STOP", "API_KEY REQ_web_2 REQ_CFG"},
		{"comp_req__pump__fill req~pump-fill test_fill", "comp_req__fan__spin req~fan-spin", "feat_req__pump__fill test_drain"},
		{"ISO_1 SYS12", "SYS13", "ISO_26262 SYSTEM"},
	} {
		shapes := Shapes{}
		for id := range strings.FieldsSeq(c.ids) {
			shapes.Count(id, 1)
		}
		for word := range strings.FieldsSeq(c.fit + " " + c.others) {
			if want := slices.Contains(strings.Fields(c.fit), word); shapes.Fits(word) != want {
				t.Errorf("beside %s, %s fits: %v", c.ids, word, !want)
			}
		}
	}
}

func FuzzMentionsLieInTheirText(f *testing.F) {
	for _, c := range scanned {
		f.Add(c.text)
	}
	syntax, shapes := Syntax{Markers: []string{"@covers"}}, Shapes{}
	shapes.Count("REQ_1", 1)
	f.Fuzz(func(t *testing.T, text string) {
		for _, file := range []string{"a.c", "a.py", "a.ts", "a.rs", "a.cs", "a.toml"} {
			for _, m := range syntax.Scan(file, text) {
				if text[m.Span.Start:m.Span.End] != m.Word {
					t.Errorf("%s: %+v", file, m)
				}
				for _, id := range Readings(m.Word) {
					if shapes.Fits(id) && !strings.HasPrefix(Stem(id), "REQ_") || IsPlaceholder(id) && id == "REQ_1" {
						t.Errorf("%s is misjudged", id)
					}
				}
			}
			for _, test := range TitledTests(file, text) {
				if !strings.Contains(text[test.Span.Start:test.Span.End], test.Title) {
					t.Errorf("%s: %+v", file, test)
				}
			}
		}
	})
}
