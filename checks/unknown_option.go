package checks

import (
	"fmt"
	"slices"

	"needlint/internal/support/suggest"
	"needlint/need"
)

var _ = register(Rule{
	ID:       "unknown-option",
	Severity: Warning,
	Summary:  "a record has an option that nothing declares",
	Reason: `A misspelt option is a field or a link that nobody will find. The rule applies only where
the project's declarations can all be read; an option that the catalog names counts as
declared.`,
	Failing: `-- docs/conf.py --
extensions = ["sphinx_needs"]
needs_fields = {"owner": {"nullable": True}}
-- docs/index.rst --
.. req:: Quota
   :id: REQ_QUOTA
   :onwer: storage
`,
	Passing: `-- docs/conf.py --
extensions = ["sphinx_needs"]
needs_fields = {"owner": {"nullable": True}}
-- docs/index.rst --
.. req:: Quota
   :id: REQ_QUOTA
   :owner: storage
`,
	record:  checkUnknownOptions,
	problem: reportMistake,
})

func checkUnknownOptions(p *pass, n *need.Need) {
	if len(n.Project.Options) == 0 || n.Project.Suppresses("needs.directive") {
		return
	}
	declared := recordOptions(p, n.Project)
	check := func(name string, location Location) {
		help := fmt.Sprintf("declare `%s` among the project's fields or links, or remove it", name)
		if near := suggest.Nearest(name, declared.names); near != "" {
			help = fmt.Sprintf("did you mean `%s`?", near)
		}
		p.report(Finding{
			Message: fmt.Sprintf("%s has the option `%s`, which nothing declares", n.ID, name),
			Help:    help, Location: location, Need: n.ID, Claim: name,
		})
	}
	for _, f := range n.Fields {
		if !declared.has[f.Name] && f.Pos.Line > 0 {
			check(f.Name, at(f.Pos, f.Name))
		}
	}
	for _, link := range n.Links {
		if !declared.has[link.Type] && link.Pos.Line > 0 && n.Field(link.Type) == nil {
			check(link.Type, at(link.Pos, link.Target()))
		}
	}
}

// recordOptionSet is the options that a project or the catalog declares.
type recordOptionSet struct {
	names []string
	has   map[string]bool
}

type recordOptionsKey string

func recordOptions(p *pass, project *need.Project) recordOptionSet {
	return shared(p, recordOptionsKey(project.Dir), func() recordOptionSet {
		set := recordOptionSet{names: slices.Clone(project.Options), has: map[string]bool{}}
		for _, t := range p.Catalog.Types {
			set.names = append(set.names, slices.Concat(t.RequiredFields, t.OptionalFields, t.RequiredLinks, t.OptionalLinks)...)
		}
		slices.Sort(set.names)
		set.names = slices.Compact(set.names)
		for _, name := range set.names {
			set.has[name] = true
		}
		return set
	})
}
