package idiom

import (
	"embed"
	"fmt"
	"strings"
	"sync"

	"needlint/internal/repo/snapshot"
	"needlint/internal/source/flow"
	"needlint/internal/source/program"
)

//go:embed rules/*.txt
var ruleFiles embed.FS

// rule replaces an expression, a statement or a run of statements.
type rule struct {
	from []*flow.Node
	to   *flow.Node
}

// dialect says how the sides of a language's rules are made into a file that can be parsed.
type dialect struct {
	// sources names the files of rules.
	sources    []string
	path, head string
	// function is a format for the number and the body of a function, and giving one for the body that returns a value.
	function, giving string
}

var dialects = map[string]dialect{
	"c":      {[]string{"c"}, "rules.c", "", "int f%d(void) { %s }\n", "return %s;"},
	"cpp":    {[]string{"cpp", "c"}, "rules.cpp", "", "int f%d() { %s }\n", "return %s;"},
	"go":     {[]string{"go"}, "rules.go", "package rules\n", "func f%d() any { %s }\n", "return %s"},
	"python": {[]string{"python"}, "rules.py", "", "def f%d():\n %s\n", "return %s"},
	"rust":   {[]string{"rust"}, "rules.rs", "", "fn f%d() { %s }\n", "return %s"},
}

var loaded = func() map[string]func() ([]rule, error) {
	all := map[string]func() ([]rule, error){}
	for language, d := range dialects {
		all[language] = sync.OnceValues(d.load)
	}
	return all
}()

// rulesOf parses a language's rules when they are first needed. A test shows that they all do parse.
func rulesOf(language string) (rules []rule) {
	if load := loaded[language]; load != nil {
		rules, _ = load()
	}
	return rules
}

// sides returns the two sides of each rule, one after the other.
func (d dialect) sides() (all []string, err error) {
	for _, source := range d.sources {
		text, err := ruleFiles.ReadFile("rules/" + source + ".txt")
		if err != nil {
			return nil, err
		}
		for line := range strings.Lines(string(text)) {
			if line = strings.TrimSpace(line); line == "" || line[0] == '#' {
				continue
			}
			from, to, found := strings.Cut(line, " ==> ")
			if !found {
				return nil, fmt.Errorf("rules/%s.txt: `%s` has no ==>", source, line)
			}
			all = append(all, from, to)
		}
	}
	return all, nil
}

func isStatement(side string) bool {
	return strings.HasSuffix(side, ";") || strings.HasSuffix(side, " }")
}

func (d dialect) load() (rules []rule, err error) {
	sides, err := d.sides()
	if err != nil {
		return nil, err
	}
	text := []byte(d.head)
	for i, side := range sides {
		if !isStatement(sides[i-i%2]) {
			side = fmt.Sprintf(d.giving, side)
		}
		text = fmt.Appendf(text, d.function, i, strings.ReplaceAll(side, `\n`, "\n "))
	}
	p := program.New(snapshot.Memory{d.path: string(text)}, program.Options{})
	file, err := p.File(d.path)
	if err != nil {
		return nil, err
	} else if len(file.Unparsed) > 0 {
		return nil, fmt.Errorf("a rule does not parse at `%.60s`", file.Text[file.Unparsed[0].Start:])
	}
	lowered := func(i int) []*flow.Node {
		body := p.Definitions(file.Symbol(fmt.Sprint("f", i)))[0].Body
		if !isStatement(sides[i-i%2]) {
			return bare(body).Kids
		}
		for len(parts(body)) == 1 && parts(body)[0].Span.End-parts(body)[0].Span.Start > len(sides[i]) && isSequence(parts(body)[0]) {
			body = parts(body)[0]
		}
		return parts(body)
	}
	for i := 0; i < len(sides); i += 2 {
		r := rule{from: lowered(i), to: &flow.Node{Op: flow.Group, Kids: lowered(i + 1)}}
		if len(r.to.Kids) == 1 {
			r.to = r.to.Kids[0]
		}
		rules = append(rules, r)
	}
	return rules, nil
}
