package myst

import (
	"strings"
	"testing"

	"needlint/internal/records/markup"
	"needlint/internal/records/markup/markuptest"
)

var parse markuptest.Parser = func(text string) *markup.Document {
	return Parse(markup.Source{Path: "a.md", Text: text}, markup.Settings{})
}

var structures = []markuptest.Structure{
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

func TestStructure(t *testing.T) { parse.CheckStructures(t, structures) }

func TestLimits(t *testing.T) {
	parse.CheckRefusals(t, map[string]string{
		strings.Repeat("> ", markup.MaxDepth) + "x":                          "nest deeper",
		"```{req} A\n" + markuptest.Options(":"):                             "more options",
		strings.Repeat("```{req} A\n", 50) + strings.Repeat("text\n", 1<<16): "times its own size",
	})
}

func FuzzParse(f *testing.F) { parse.Fuzz(f, structures) }
