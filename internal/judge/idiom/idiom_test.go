package idiom

import (
	"testing"

	"needlint/internal/repo/snapshot"
	"needlint/internal/source/flow"
	"needlint/internal/source/program"
)

func TestRulesParse(t *testing.T) {
	for language, load := range loaded {
		rules, err := load()
		if err != nil || len(rules) == 0 {
			t.Errorf("%s has %d rules: %v", language, len(rules), err)
		}
		sides, _ := dialects[language].sides()
		for i, r := range rules {
			if len(r.from) == 0 || len(r.from) == 1 && equal(r.from[0], r.to) {
				t.Errorf("%s: the rule for `%s` changes nothing", language, sides[2*i])
			}
		}
	}
}

func TestAnIdiomIsNotTheProjectsOwnFunction(t *testing.T) {
	p := program.New(snapshot.Memory{"a.c": "void f(char *b) { bzero(b, 4); }"}, program.Options{})
	file, err := p.File("a.c")
	if err != nil {
		t.Fatal(err)
	}
	body := p.Definitions(file.Symbol("f"))[0].Body
	for _, isOwn := range []bool{true, false} {
		if kept := Rewrite("c", body, func(*flow.Node) bool { return isOwn }) == body; kept != isOwn {
			t.Errorf("with isOwn %t, that the call is kept is %t", isOwn, kept)
		}
	}
}
