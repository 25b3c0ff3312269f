package checks

import (
	"fmt"
	"maps"
	"slices"
	"strings"

	"needlint/internal/repo/metamodel"
	"needlint/internal/support/suggest"
	"needlint/need"
)

var _ = register(Rule{
	ID:       "metamodel",
	Severity: Error,
	Summary:  "a record breaks S-CORE's metamodel",
	Reason: `Where the catalog is a metamodel.yaml, a record must pass what score_metamodel checks: the patterns
of its options and id, the types that its links lead to, the prohibited words and the graph checks.
A mandatory option or link that is missing is reported by required-field or required-link.`,
	Failing: metamodelExample("ASIL_D"),
	Passing: metamodelExample("ASIL_B"),
	problem: func(p *pass, problem need.Problem) {
		if reportMistake(p, problem); !problem.Malformed && problem.Rule == p.rule.ID && p.Catalog.Metamodel == nil {
			p.unverifiable(problemFinding(problem))
		}
	},
	record: func(p *pass, n *need.Need) {
		model := p.Catalog.Metamodel
		if model == nil {
			return
		}
		t := model.Types[n.Type]
		if t == nil {
			checkModelType(p, n, model)
			return
		}
		checkModelOptions(p, n, t)
		checkExtraOptions(p, n, t)
		checkModelID(p, n, t)
		checkValidity(p, n)
		for _, words := range model.Words {
			if len(words.Tags) == 0 || slices.ContainsFunc(words.Tags, func(tag string) bool { return slices.Contains(t.Tags, tag) }) {
				checkProhibitedWords(p, n, words)
			}
		}
		for i := range model.Graphs {
			checkGraph(p, n, &model.Graphs[i])
		}
	},
})

func metamodelExample(safety string) string {
	return `-- .needlint.yaml --
catalog: metamodel.yaml
-- metamodel.yaml --
needs_types:
  feat_req:
    title: Feature requirement
    mandatory_options:
      safety: ^(QM|ASIL_B)$
-- docs/index.rst --
.. feat_req:: Quota
   :id: feat_req__store__quota
   :safety: ` + safety + "\n"
}

// modelValue returns a field as score_metamodel sees it, and whether it is known without a build.
func modelValue(n *need.Need, name string) (value any, known bool) {
	f := n.Field(name)
	switch {
	case f != nil && f.Dynamic:
		return nil, false
	case name == "id":
		return n.ID, true
	case name == "type":
		return n.Type, true
	case name == "title":
		return n.Title, true
	case name == "content":
		return n.Content, !n.Rendered
	case f != nil:
		return f.Value, true
	case name == "status" || name == "tags" || slices.Contains(n.Project.LinkTypes, name):
		return nil, !n.Project.OpenDefaults
	}
	return "", !n.Project.OpenDefaults
}

func checkModelType(p *pass, n *need.Need, model *metamodel.Model) {
	// Any other project may have types of its own.
	if n.InCode || !n.Project.DocsAsCode && (len(n.Project.Types) > 0 || !strings.Contains(n.ID, "__")) {
		return
	}
	types := slices.Sorted(maps.Keys(model.Types))
	f := Finding{
		Message: fmt.Sprintf("%s is of type `%s`, which the metamodel does not have", n.ID, n.Type), Help: "use " + recordChoices(types),
		Location: at(n.Pos, ".. "+n.Type+"::"), Need: n.ID, Claim: "type",
	}
	if near := suggest.Nearest(n.Type, types); near != "" {
		f.Help = fmt.Sprintf("did you mean `%s`?", near)
	}
	p.report(f)
}

func checkModelOptions(p *pass, n *need.Need, t *metamodel.Type) {
	for i := range t.Options {
		o := &t.Options[i]
		report := func(value, message, help string) {
			p.report(Finding{
				Message: message, Help: help, Location: recordItemAt(n, o.Name, value), Need: n.ID, Claim: o.Name + " " + value,
				Related: recordPolicyAt(o.Pos, fmt.Sprintf("`%s` of type `%s`", o.Name, n.Type)),
			})
		}
		for _, link := range n.Links {
			if o.Link && link.Type == o.Name && !o.Allows(link.Target()) {
				wanted := "a type of the metamodel"
				if o.Targets != nil {
					wanted = "type " + recordChoices(o.Targets)
				}
				report(link.Target(), fmt.Sprintf("%s links to `%s` in `%s`, which is no id of %s", n.ID, link.Target(), o.Name, wanted), "link to a record of "+wanted)
			}
		}
		value, known := modelValue(n, o.Name)
		if o.Link || !known || recordIsEmpty(value) {
			continue
		}
		items, isList := value.([]any)
		if !isList {
			items = []any{value}
		}
		for _, item := range items {
			switch text := fmt.Sprint(item); {
			case o.Name == "version" && o.Mandatory && text == "0":
				report(text, n.ID+" has the version 0, which counts as none", "count from 1")
			case !o.Allows(text):
				report(text, fmt.Sprintf("%s has `%s` in `%s`, which does not match `%s`", n.ID, recordOneLine(text), o.Name, o.Patterns[0]), "give a value that matches")
			}
		}
	}
}

// ownOptions are those of sphinx-needs, which any type may have.
var ownOptions = strings.Fields("id status tags collapse hide layout style template pre_template post_template constraints jinja_content delete title_from_content")

func checkExtraOptions(p *pass, n *need.Need, t *metamodel.Type) {
	check := func(name string, location Location) {
		undeclared := len(n.Project.Options) > 0 && !recordOptions(p, n.Project).has[name]
		if t.Option(name) != nil || slices.Contains(ownOptions, name) || undeclared && p.severity(ruleByID("unknown-option")) != Off {
			return
		}
		var names []string
		for _, o := range t.Options {
			names = append(names, o.Name)
		}
		help := "remove it, or use " + recordChoices(names)
		if near := suggest.Nearest(name, names); near != "" {
			help = fmt.Sprintf("did you mean `%s`?", near)
		}
		p.report(Finding{
			Message: fmt.Sprintf("%s has the option `%s`, which the metamodel does not give to type `%s`", n.ID, name, n.Type), Help: help,
			Location: location, Related: recordPolicyAt(t.Pos, fmt.Sprintf("the type `%s`", n.Type)), Need: n.ID, Claim: "extra " + name,
		})
	}
	for _, f := range n.Fields {
		if !recordIsEmpty(f.Value) {
			check(f.Name, recordAt(n, f.Pos, f.Name))
		}
	}
	for _, link := range n.Links {
		check(link.Type, recordAt(n, link.Pos, link.Target()))
	}
}

func checkProhibitedWords(p *pass, n *need.Need, prohibited metamodel.Words) {
	const punctuation = "!\"#$%&'()*+,-./:;<=>?@[\\]^_`{|}~"
	value, known := modelValue(n, prohibited.Field)
	text, _ := value.(string)
	for written := range strings.FieldsSeq(text) {
		word := strings.Trim(written, punctuation)
		if !known || !slices.Contains(prohibited.Words, strings.ToLower(word)) {
			continue
		}
		p.report(Finding{
			Message: fmt.Sprintf("%s has \"%s\" in its %s, which the metamodel prohibits", n.ID, word, prohibited.Field), Help: "say it without that word",
			Location: modelWordAt(n, prohibited.Field, written, word), Related: recordPolicyAt(prohibited.Pos, "the prohibited words"),
			Need: n.ID, Claim: "word " + prohibited.Field + " " + strings.ToLower(word),
		})
	}
}

// modelWordAt locates a word, which stands between spaces as written.
func modelWordAt(n *need.Need, field, written, word string) Location {
	for _, passage := range n.Prose {
		for _, line := range passage.Lines {
			if start := strings.Index(" "+line.Text+" ", " "+written+" "); field == "content" && start >= 0 {
				line.Pos.Column += len([]rune(line.Text[:start+strings.Index(written, word)]))
				return at(line.Pos, word)
			}
		}
	}
	return recordValueAt(n, field)
}

func checkGraph(p *pass, n *need.Need, g *metamodel.Graph) {
	holds := func(c *metamodel.Condition, of *need.Need) (bool, bool) {
		return c.Holds(func(name string) (any, bool) { return modelValue(of, name) })
	}
	if !g.Selects(n.Type) {
		return
	}
	if selected, _ := holds(&g.When, n); !selected {
		return
	}
	for _, demand := range g.Demands {
		for _, link := range n.Links {
			targets := recordTargets(p, n, link)
			mayPass := func(target *need.Need) bool {
				passes, known := holds(&demand.Condition, target)
				return passes || !known
			}
			if link.Type != demand.Link || len(targets) == 0 || slices.ContainsFunc(targets, mayPass) {
				continue
			}
			p.report(Finding{
				Message: fmt.Sprintf("%s links to `%s` in `%s`, which does not meet `%s`: %s", n.ID, link.ID, link.Type, demand.String(), recordOneLine(g.Explanation)),
				Help:    "link to a record that does, or correct one of the two", Location: recordAt(n, link.Pos, link.Target()),
				Related: append(recordPolicyAt(g.Pos, fmt.Sprintf("the graph check `%s`", g.Name)), Related{recordValueAt(targets[0], demand.Field), link.ID + " is here"}),
				Need:    n.ID, Claim: "graph " + g.Name + " " + link.Type + " " + link.ID,
			})
		}
	}
}
