package checks

import (
	"fmt"
	"slices"
	"strings"

	"needlint/internal/records/filter"
	"needlint/need"
)

var _ = register(Rule{
	ID:       "constraint",
	Severity: Error,
	Summary:  "a record fails one of the project's own filter expressions",
	Reason: `A record must pass each check of the needs_constraints that it names in :constraints:, and
must match none of the filters in needs_warnings. A constraint whose failure neither warns
nor breaks the build is let through. An expression that is not valid is reported once,
where it is declared.`,
	Failing: `-- docs/conf.py --
extensions = ["sphinx_needs"]
needs_warnings = {"closed_untested": "status == 'closed' and not links_back"}
-- docs/index.rst --
.. req:: Quota
   :id: REQ_QUOTA
   :status: closed
`,
	Passing: `-- docs/conf.py --
extensions = ["sphinx_needs"]
needs_warnings = {"closed_untested": "status == 'closed' and not links_back"}
-- docs/index.rst --
.. req:: Quota
   :id: REQ_QUOTA
   :status: closed

.. test:: A full bucket
   :id: TEST_FULL
   :links: REQ_QUOTA
`,
	// What a name in a filter means depends on whether any record has such an option.
	sways: func(p *pass, n *need.Need, reworded bool) bool {
		return slices.ContainsFunc(slices.Concat(n.Project.Constraints, n.Project.Warnings), func(c need.Constraint) bool {
			return !reworded || slices.ContainsFunc(c.Expressions, func(source string) bool {
				expr, err := recordFilter(p, source)
				return err == nil && expr.ReadsOthers()
			})
		})
	},
	record: func(p *pass, n *need.Need) {
		if named := n.Field("constraints"); named != nil && !named.Dynamic {
			for _, name := range filter.List(named) {
				checkConstraint(p, n, fmt.Sprint(name))
			}
		}
		for _, warning := range n.Project.Warnings {
			for _, source := range warning.Expressions {
				checkWarning(p, n, warning, source)
			}
		}
	},
})

func checkConstraint(p *pass, n *need.Need, name string) {
	i := slices.IndexFunc(n.Project.Constraints, func(c need.Constraint) bool { return c.Name == name })
	if i < 0 {
		p.unverifiable(Finding{
			Message:  fmt.Sprintf("the constraint `%s` is not among the `needs_constraints` that can be read", name),
			Help:     "correct the name, or declare the constraint with literal values",
			Location: recordValueAt(n, "constraints"), Claim: "constraint " + name,
		})
		return
	}
	constraint := n.Project.Constraints[i]
	if constraint.Silent {
		return
	}
	for _, source := range constraint.Expressions {
		if passes, err := recordPasses(p, source, n); err != nil {
			reportBadConstraint(p, constraint, source, err)
		} else if !passes {
			reportConstraint(p, n, constraint, source, "fails the constraint")
		}
	}
}

// recordSelection is what one filter of needs_warnings matches.
type recordSelection struct {
	matched map[*need.Need]bool
	// unseen is why a match proves nothing, and err why some records were not decided.
	unseen, err error
}

type (
	recordWarningKey      struct{ project, source string }
	recordWarningIndexKey string
)

func checkWarning(p *pass, n *need.Need, warning need.Constraint, source string) {
	if warning.Silent {
		return
	}
	selection := shared(p, recordWarningKey{n.Project.Dir, source}, func() recordSelection {
		expr, err := recordFilter(p, source)
		if err != nil {
			return recordSelection{err: err}
		}
		index := shared(p, recordWarningIndexKey(n.Project.Dir), func() *filter.Index {
			own := slices.Clone(recordsOf(p, n.Project))
			return filter.NewIndex(slices.DeleteFunc(own, func(n *need.Need) bool { return n.External && !n.Imported }))
		})
		selected, err := index.Select(expr, filter.Env{Graph: p.Graph, Cautious: true})
		matched := make(map[*need.Need]bool, len(selected))
		for _, n := range selected {
			matched[n] = true
		}
		return recordSelection{matched, recordUnseen(expr, n.Project), err}
	})
	if selection.err != nil {
		reportBadConstraint(p, warning, source, selection.err)
	}
	switch {
	case !selection.matched[n]:
	case selection.unseen != nil:
		reportBadConstraint(p, warning, source, selection.unseen)
	default:
		reportConstraint(p, n, warning, source, "matches the warning")
	}
}

func reportConstraint(p *pass, n *need.Need, c need.Constraint, source, verb string) {
	facts, location := recordEvidence(p, source, n)
	help := "correct the record, or the expression if it asks too much"
	// A message with Jinja in it is a template, which only a build can fill in.
	if c.Message != "" && !strings.Contains(c.Message, "{{") && !strings.Contains(c.Message, "{%") {
		help = recordOneLine(c.Message)
	}
	p.report(Finding{
		Message:  fmt.Sprintf("%s %s `%s` (`%s`)%s", n.ID, verb, c.Name, recordOneLine(source), facts),
		Help:     help,
		Location: location,
		Related:  recordPolicyAt(c.Pos, fmt.Sprintf("`%s` is declared here", c.Name)),
		Need:     n.ID,
		Claim:    c.Name + " " + recordOneLine(source),
	})
}

// reportBadConstraint names no record, so that all records share one finding.
func reportBadConstraint(p *pass, c need.Constraint, source string, err error) {
	f := Finding{Location: at(c.Pos, ""), Claim: c.Name + " " + recordOneLine(source)}
	if recordUnknowable(err) {
		f.Message = fmt.Sprintf("`%s` (`%s`) cannot be checked on every record: %v", c.Name, recordOneLine(source), err)
		f.Help = "a Sphinx build checks it; needlint can if it reads only declared fields with written values"
		p.unverifiable(f)
		return
	}
	f.Message = fmt.Sprintf("the expression `%s` of `%s` is not valid: %v", recordOneLine(source), c.Name, err)
	f.Help = "correct the expression, so that it has a value for every record"
	p.report(f)
}
