package rst

import (
	"strings"
	"testing"

	"needlint/internal/records/markup"
	"needlint/internal/records/markup/markuptest"
)

var parse markuptest.Parser = func(text string) *markup.Document {
	return Parse(markup.Source{Path: "a.rst", Text: text}, markup.Settings{})
}

var structures = []markuptest.Structure{
	{".. req:: A\n   :id: X\n\n   Body\n\n   .. spec:: B", "req(A id=X){spec(B)}"},
	{".. req:: :id: X", "req(id=X)"},
	{".. req::\n\t:ID: X\n\t:links: A,\n\t  B", "req(id=X links=A,\nB)"},
	{"Text::\n\n   .. req:: A\n\n.. req:: B", "req(B)"},
	{"Text::\n\n.. req:: quoted literal\n\n.. req:: B", "req(B)"},
	{"Text\\::\n\n   .. req:: A", "req(A)"},
	{">>> 1\n.. req:: A\n\n.. req:: B", "req(B)"},
	{".. code:: rst\n\n   .. req:: A\n\n.. |x| req:: B\n.. _req:: C", ""},
	{".. comment\n\n   .. req:: A", ""},
	{"..\n\n   .. req:: A", "req(A)"},
	{"1. .. req:: A\n2. .. req:: B", "req(A) req(B)"},
	{"• .. req:: Ä\n     :id: X", "req(Ä id=X)"},
	{".. note:: .. req:: A", "note(){req(A)}"},
	{".. note::\n   .. req:: A\n      :id: X\n\n   .. req:: B", "note(){req(A id=X) req(B)}"},
	{".. note::\n   :class: c\n\n   .. req:: A", "note(class=c){req(A)}"},
	{".. req:: A\n   :need:`X` in a title", "req(A\n:need:`X` in a title)"},
	{"Top\n===\n.. req:: A", "title(Top) req(A)"},
	{"== ==\na  b\n== ==\n\n.. req:: A", "req(A)"},
	{"== ==\nä  .. req:: A\n      :id: X\nb  c\n== ==", "req(A id=X)"},
	{".. csv-table::\n\n   a, \".. req:: \"\"A\"\"\n      :id: X\"", "csv-table(){req(\"A\" id=X)}"},
	{"+-------------+\n| .. req:: 日本 |\n+-------------+", "req(日本)"},
	{".. req: A\n   :id: X", "slip:req(A id=X)"},
	{".. req: a comment", ""},
	{".. list2need::\n\n   * (A) T. c ((k=\"v\"))\n     * U", "list2need(){(T id=A k=v) (U =U)}"},
	{".. list-needs::\n\n   :req a=1 b='2 3' c: T\n\n      :spec: U", "list-needs(){req(T a=1 b=2 3 c=) spec(U)}"},
}

func TestStructure(t *testing.T) { parse.CheckStructures(t, structures) }

func TestLimits(t *testing.T) {
	parse.CheckRefusals(t, map[string]string{
		strings.Repeat("- ", markup.MaxDepth) + "x": "nest deeper",
		".. req:: A\n" + markuptest.Options("   :"): "more options",
		strings.Repeat("\n", markup.MaxLines+1):     "more lines",
	})
	if refused := parse(strings.Repeat("- ", markup.MaxDepth-1) + "x").Refused; refused != nil {
		t.Errorf("refused within the limit: %v", refused)
	}
}

func FuzzParse(f *testing.F) { parse.Fuzz(f, structures) }

func FuzzLists(f *testing.F) {
	f.Add("* (A) Title. Text ((a=\"b\", c='d'))\n  more\n  * Child\nflush text", "::")
	f.Add("*( )", "0")
	f.Add(":0 =\v:", "0")
	f.Add(":req id=A x=\"a: b\" flag: Title\n\n   Text\n\n   :spec title=T: Text", ":a: b")
	f.Fuzz(func(t *testing.T, content, option string) {
		for _, head := range []string{".. list2need::\n   :delimiter: ", ".. list-needs::\n   :defaults: "} {
			text := head + option + "\n\n   " + strings.ReplaceAll(content, "\n", "\n   ")
			markuptest.CheckPositions(t, text, parse(text))
		}
	})
}
