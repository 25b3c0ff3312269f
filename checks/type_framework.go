package checks

import (
	"fmt"
	"slices"
	"strings"

	"needlint/code"
	"needlint/internal/judge/claim"
	"needlint/internal/support/ident"
)

const rowSource = `
from dataclasses import dataclass

@dataclass
class Row:
    size: int
`

var _ = register(Rule{
	ID:       "type-framework",
	Severity: Error,
	Summary:  "prose calls a class a Pydantic model, dataclass, attrs class or TypedDict, and it is another kind",
	Reason: `These kinds differ in what they validate, so naming the wrong one promises checks that do not
happen. The kind is read from the class's decorators and bases, through imports and project base classes.`,
	Failing: example("Row", "''Row'' is a Pydantic model.", rowSource),
	Passing: example("Row", "''Row'' is a dataclass.", rowSource),
	looksUp: true,
	citing: onProse(func(p *pass, g *grounding) {
		for _, framework := range g.prose.Frameworks {
			checkFramework(p, g, framework)
		}
	}),
})

// frameworks holds, per kind, how the qualified names of its decorators and bases start.
var frameworks = []struct {
	kind     string
	prefixes []string
}{
	{claim.Pydantic, []string{"pydantic.", "pydantic_settings.", "sqlmodel."}},
	{claim.Dataclass, []string{"dataclasses.", "pydantic.dataclasses."}},
	{claim.Attrs, []string{"attr.", "attrs."}},
	{claim.TypedDict, []string{"typing.TypedDict", "typing_extensions.TypedDict"}},
}

func frameworksOf(library string) (kinds []string) {
	for _, f := range frameworks {
		if slices.ContainsFunc(f.prefixes, func(prefix string) bool { return strings.HasPrefix(library, prefix) }) {
			kinds = append(kinds, f.kind)
		}
	}
	return kinds
}

// classKinds returns the kinds of a class, and whether an unknown base or decorator may add one.
func classKinds(program code.Program, class *code.Symbol) (kinds []string, open bool) {
	for queue, i := []*code.Symbol{class}, 0; i < len(queue); i++ {
		for _, name := range slices.Concat(queue[i].Decorators, queue[i].Bases) {
			target, library := program.Resolve(queue[i], name)
			module, _, qualified := strings.Cut(library, ".")
			switch found := frameworksOf(library); {
			case target != nil && target.Kind == code.Type:
				if !slices.Contains(queue, target) {
					queue = append(queue, target)
				}
			case found != nil:
				kinds = append(kinds, found...)
			case library == "" || qualified && !slices.Contains([]string{"typing", "abc", "enum", "functools", "collections"}, module):
				open = true
			}
		}
	}
	return kinds, open
}

// claimedClasses returns the classes that the claim may be about, and whether it is surely about one of them.
func claimedClasses(p *pass, g *grounding, framework claim.Framework) (classes []*code.Symbol, sure bool) {
	add := func(s *code.Symbol) {
		if s != nil && s.Kind == code.Type && !slices.Contains(classes, s) {
			classes = append(classes, s)
		}
	}
	for _, member := range g.scope.Members {
		if framework.Class != "" {
			named, _ := p.Code.Resolve(member, framework.Class)
			if add(named); len(classes) > 0 {
				return classes, true
			}
		}
	}
	for _, member := range g.scope.Members {
		add(member)
		add(member.File.Symbol(member.Owner()))
		names := append([]string{member.TypeName}, member.Uses...)
		for _, signature := range member.Signatures {
			for _, param := range append([]code.Param{signature.Result}, signature.Params...) {
				names = append(names, strings.FieldsFunc(param.Type, func(r rune) bool { return r != '.' && ident.Separates(r) })...)
			}
		}
		for _, name := range names {
			used, _ := p.Code.Resolve(member, name)
			add(used)
		}
	}
	return classes, len(classes) == 1 && (len(g.symbols) == 0 || g.symbols[0] == classes[0])
}

func checkFramework(p *pass, g *grounding, framework claim.Framework) {
	f := g.finding(tokenAt(framework.Token), strings.TrimSpace(framework.Class+" is a "+framework.Kind))
	classes, sure := claimedClasses(p, g, framework)
	var other *code.Symbol
	actual := "plain class"
	for _, class := range classes {
		kinds, open := classKinds(p.Code, class)
		switch {
		case slices.Contains(kinds, framework.Kind):
			return
		case len(kinds) > 0:
			other, actual = class, kinds[0]
		case sure && !open:
			other = class
		}
	}
	usesIt := slices.ContainsFunc(g.scope.Uses, func(name string) bool { return slices.Contains(frameworksOf(name), framework.Kind) })
	switch {
	case usesIt && (other == nil || framework.Class == ""):
	case other == nil || len(g.scope.Unparsed) > 0:
		p.cannotTell(f, g.home(), "the code does not show the kind of that class")
	default:
		f.Message = fmt.Sprintf("%s says %s, but `%s` is %s", g.need.ID, withArticle(framework.Kind), other.Name, withArticle(actual))
		f.Help = fmt.Sprintf("call it %s in the record, or change the class", withArticle(actual))
		f.Related = []Related{evidence(other.Site(), "`"+other.Name+"` is defined here")}
		p.contradict(f)
	}
}

func withArticle(kind string) string {
	if kind == claim.Attrs {
		return "an " + kind
	}
	return "a " + kind
}
