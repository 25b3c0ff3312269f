package confpy

import (
	"fmt"
	"strings"
	"testing"
)

// In what is wanted, {} is Unknown.
var values = []struct{ source, want string }{
	{`x = "a" 'b' r"\d" "\n\u00e9\d"`, "ab\\d\né\\d"},
	{"x = '''a\n'b'''", "a\n'b"},
	{"x = [1, -2.5, 0x10, True, None, (), ('a',), ('b')]", "[1 -2.5 16 true <nil> [] [a] b]"},
	{"x: list[str] = [\n  'a',  # ]\n]", "[a]"},
	{"a = ['a']; x = y = [*a, 'b'] + a", "[a b a]"},
	{"x = dict(a=1, **{'b': 2}) | {'c': 3}", "map[a:1 b:2 c:3]"},
	{"x = {}\nx['a'] = 1\nx.update(b=2)", "map[a:1 b:2]"},
	{"x = ['a']\nx += ['b']\nx.insert(0, 'c')\nif y:\n    x.append('d')\nif z: x.extend(['e'])", "[a b c d e]"},
	{"x = ['a', f(), f'{b}', f'c{{}}']", "[a {} {} c{}]"},
	{"x = f'{d['k']}'", "{}"},
	{"x = [i for i in y]", "{}"},
	{"x = 'a' if y else 'b'", "{}"},
	{"x = {'f': lambda a, b: a, 'g': 1}", "map[f:{} g:1]"},
	{"x = 1\nif y:\n    x = 2", "{}"},
	{"x = ['a']\nfor i in y:\n    x.append(i)", "[a {}]"},
	{"x = load() + ['a']", "[a {}]"},
	{"x = 1\ndef f():\n    x = 2\nclass C:\n    x = 3", "1"},
	{"x = 1\ndef f():\n    global x", "{}"},
	{"x = 1\nfrom settings import x", "{}"},
	{"x = 1\nx, y = 2, 3", "{}"},
	{"x = [{'a': 1}]\nx[0]['a'] = 2", "[map[a:1] {}]"},
}

func TestValues(t *testing.T) {
	for _, c := range values {
		f, err := Parse(c.source)
		if err != nil {
			t.Errorf("%q: %v", c.source, err)
		} else if got := fmt.Sprint(f.Values["x"]); got != c.want {
			t.Errorf("%q gives %q, want %q", c.source, got, c.want)
		}
	}
}

func TestHandlersThatChangeSettings(t *testing.T) {
	f, _ := Parse("needs_types = ['a']\nneeds_links = {}\ndef setup(app):\n    print(app.config.needs_links)\n    app.config.needs_types.append(t)")
	if Known(f.Values["needs_types"]) || !Known(f.Values["needs_links"]) {
		t.Error(f.Values)
	}
}

func TestWildcard(t *testing.T) {
	for source, want := range map[string]bool{
		"from base import *": true, "exec(open('base.py').read())": true, "company.configure(globals())": true,
		"globals().update(x)": true, "x = globals().get('tags')": false, "def f():\n    return g(**locals())": false,
	} {
		if f, _ := Parse(source); (f.Wildcard > 0) != want {
			t.Errorf("%q: want %v", source, want)
		}
	}
}

func TestSyntaxErrors(t *testing.T) {
	for source, want := range map[string]string{
		"a = 1\nx = [1,\n2":      "line 2: `[` is never closed",
		"x = (1]":                "line 1: `]` closes no bracket",
		"\nx = 'a\n'":            "line 2: a string is not closed",
		strings.Repeat("(", 999): "deeper than the limit",
	} {
		if _, err := Parse(source); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%.20q: %v, want %q", source, err, want)
		}
	}
}

func TestDoublingValuesStaySmall(t *testing.T) {
	for _, step := range []string{"x = [x, x]\n", "x = x + x\n"} {
		f, err := Parse("x = ['a']\n" + strings.Repeat(step, 100))
		if err != nil || Known(f.Values["x"]) {
			t.Errorf("%q: %v", step, err)
		}
	}
}

func FuzzParse(f *testing.F) {
	for _, c := range values {
		f.Add(c.source)
	}
	f.Fuzz(func(t *testing.T, source string) {
		file, err := Parse(source)
		if err != nil {
			return
		}
		for name := range file.Values {
			if line := file.Lines[name]; line < 1 || line > strings.Count(source, "\n")+1 {
				t.Errorf("%s is on line %d", name, line)
			}
		}
	})
}
