package python

import (
	"fmt"
	"testing"
)

func TestFormattingChangesNoFact(t *testing.T) {
	facts := func(body string) string {
		file, err := Language.Parse("a.py", "def f(a, b):\n    "+body+"\n")
		if err != nil || len(file.Unparsed) > 0 {
			t.Fatalf("%s does not parse: %v", body, err)
		}
		s := file.Symbols[0]
		return fmt.Sprint(s.Shape, s.Literals, s.Operators, len(s.Comparisons))
	}
	for plain, formatted := range map[string]string{
		`return f"{a} and 'b'"`:                "return (\n f'{a} and'\n \" \\'b\\'\"\n)",
		"return a, 0XFF":                       "return (\n a,  # why\n 0xff,\n)",
		"return (x := a if b else 1)":          "return (x := (a if b else 1))",
		"match a:\n     case 1 | 2: pass":      "match a:\n     case (1 | 2): pass",
		"with a as x, b as y: pass":            "with (\n a as x,\n b as y,\n): pass",
		"for x, y in a: assert x, 'no'":        "for (x, y) in a: assert (x), ('no')",
		"return a if b else \\\n a + \\\n b.c": "return (a if b else a + b.c)",
	} {
		if got, want := facts(formatted), facts(plain); got != want {
			t.Errorf("%s\n got: %s\nwant: %s", formatted, got, want)
		}
	}
}
