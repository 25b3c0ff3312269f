package granularity

import (
	"strings"
	"testing"

	"needlint/code"
)

func TestDecide(t *testing.T) {
	site := code.Site{File: &code.File{Text: "if x"}, Span: code.Span{End: 4}}
	function := []*code.Symbol{{Kind: code.Function}}
	twoPaths := code.Behaviour{Branches: []code.Branch{{Site: site, Arms: 2}}}
	signature := func(result string, params ...string) []code.Signature {
		return []code.Signature{{Params: []code.Param{{Core: params}}, Result: code.Param{Core: strings.Fields(result)}}}
	}
	raising := func(r code.Raise) code.Behaviour { return code.Behaviour{Raises: []code.Raise{r}} }
	for name, c := range map[string]struct {
		scope    code.Scope
		settings Settings
		want     string
	}{
		"two paths":             {code.Scope{Symbols: function, Behaviour: twoPaths}, Settings{}, "branches: branches on `if x`"},
		"two paths of three":    {code.Scope{Symbols: function, Behaviour: twoPaths}, Settings{MinPaths: 3}, ""},
		"a constant":            {code.Scope{Symbols: []*code.Symbol{{Kind: code.Constant}}, Behaviour: twoPaths}, Settings{}, ""},
		"a project error":       {code.Scope{Symbols: function, Behaviour: raising(code.Raise{Name: "Full", Origin: code.Project})}, Settings{}, "project-exception: raises `Full`"},
		"one that is passed on": {code.Scope{Symbols: function, Behaviour: raising(code.Raise{Origin: code.Project, Passed: true})}, Settings{}, ""},
		"a library error":       {code.Scope{Symbols: function, Behaviour: raising(code.Raise{Origin: code.Library})}, Settings{}, ""},
		"a new type":            {code.Scope{Symbols: function, Signatures: signature("str", "int", "int")}, Settings{}, "type-transform: turns `int` into `str`"},
		"a given type":          {code.Scope{Symbols: function, Signatures: signature("str", "int", "str")}, Settings{}, ""},
		"no parameter type":     {code.Scope{Symbols: function, Signatures: signature("str")}, Settings{}, ""},
		"a boundary": {
			code.Scope{Symbols: function, Behaviour: code.Behaviour{Calls: []code.Call{{Name: "len"}, {Name: "open", Boundary: "filesystem"}}}},
			Settings{}, "boundary: calls `open` (filesystem)",
		},
	} {
		got := ""
		for _, axis := range Decide(&c.scope, c.settings).Firing() {
			for _, e := range axis.Evidence {
				got += axis.Name + ": " + e.Reason
			}
		}
		if got != c.want {
			t.Errorf("%s: got %q, want %q", name, got, c.want)
		}
	}
}
