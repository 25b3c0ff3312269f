package myst

import (
	"strings"
	"testing"

	"needlint/internal/markup"
	"needlint/internal/markup/markuptest"
)

func parse(text string) *markup.Document {
	return Parse(markup.Source{Path: "a.md", Text: text}, markup.Settings{})
}

var structures = []struct{ text, want string }{
	{"```{req} A\n:id: X\n```", "req(A id=X)"},
	{"```{req} Never closed\n:id: X", "req(Never closed id=X)"},
	{"::::{req} A\n---\nid: 'it''s'\nwhy: >\n  a\n  b\n---\n:::{spec} B\n:::\n::::", "req(A id=it's why=a b\n){spec(B)}"},
	{"~~~ {req} A\n:id: \"X\" # why\n:empty:\n~~~", "req(A id=X empty=)"},
	{"````md\n```{req} A\n```\n````", ""},
	{"Text\n\n    ```{req} A\n    ```", ""},
	{"1. Item\n\n   ```{req} A\n   ```\n2. ```{req} B\n   ```", "req(A) req(B)"},
	{"> ```{req} A\n> :id: X\n> ```", "req(A id=X)"},
	{"<!--\n```{req} A\n```\n-->\n<pre>\n```{req} B\n```\n</pre>", ""},
	{"---\nx: |\n  ```{req} A\n---\n# Top\nSub\n---", "title(Top) title(Sub)"},
	{"```{eval-rst}\n.. req:: A\n   :id: X\n```", "req(A id=X)"},
	{":::name\n```{req} A\n```\n:::", "req(A)"},
	{"``` {req} a `b`\n", ""},
	{"```{req}A\n:id: X\n```", "slip:req(A id=X)"},
	{"```{list2need}\n:types: req\n* (A) T. Text\n```", "list2need(types=req){(T id=A)}"},
}

func TestStructure(t *testing.T) {
	for _, c := range structures {
		if got := markuptest.Outline(parse(c.text).Nodes); got != c.want {
			t.Errorf("%q\ngot  %q\nwant %q", c.text, got, c.want)
		}
	}
}

func TestLimits(t *testing.T) {
	for text, want := range map[string]string{
		strings.Repeat("> ", markup.MaxDepth) + "x":                          "nest deeper",
		"```{req} A\n" + markuptest.Options(":"):                             "more options",
		strings.Repeat("```{req} A\n", 50) + strings.Repeat("text\n", 1<<16): "times its own size",
	} {
		if refused := parse(text).Refused; refused == nil || !strings.Contains(refused.Message, want) {
			t.Errorf("%.40q: refused for %v, want %q", text, refused, want)
		}
	}
}

func FuzzParse(f *testing.F) {
	for _, c := range structures {
		f.Add(c.text)
	}
	f.Fuzz(func(t *testing.T, text string) { markuptest.CheckPositions(t, text, parse(text)) })
}
