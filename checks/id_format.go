package checks

import (
	"fmt"
	"slices"

	"needlint/catalog"
	"needlint/internal/expr/pyregex"
	"needlint/internal/records/sphinx/settings"
	"needlint/need"
)

var _ = register(Rule{
	ID:       "id-format",
	Severity: Error,
	Summary:  "an id does not match the project's pattern",
	Reason: `Scripts and filters rely on the shape of ids. An id must match needs_id_regex from its
start, as in sphinx-needs, whose default applies where conf.py surely sets none, and the pattern in id-conventions.yaml as a whole.

The id scheme in pharaoh.toml is a template for new ids. It gives a warning only where no
pattern applies and at least nine in ten of ten or more ids follow it.`,
	Failing: `-- .pharaoh/project/id-conventions.yaml --
id_regex: 'REQ_\d{3}'
-- docs/index.rst --
.. req:: Quota
   :id: REQ_17
`,
	Passing: `-- .pharaoh/project/id-conventions.yaml --
id_regex: 'REQ_\d{3}'
-- docs/index.rst --
.. req:: Quota
   :id: REQ_017
`,
	sways: func(p *pass, n *need.Need, reworded bool) bool { return !reworded && p.Catalog.IDPattern(n) != nil },
	record: func(p *pass, n *need.Need) {
		if written := n.Field("id"); written != nil && written.Dynamic {
			return
		}
		if !checkIDConvention(p, n) {
			checkIDRegex(p, n)
		}
	},
})

func recordIDFinding(n *need.Need, pattern string) Finding {
	f := Finding{
		Message:  fmt.Sprintf("the id `%s` does not match `%s`", n.ID, pattern),
		Help:     "rename the record, and the links to it",
		Location: recordValueAt(n, "id"),
		Need:     n.ID,
	}
	if n.Field("id") == nil && !n.InCode {
		f.Message, f.Help = fmt.Sprintf("the generated id `%s` does not match `%s`", n.ID, pattern), "give the record an `:id:` that does"
	}
	return f
}

func recordIDsUnchecked(p *pass, pos need.Pos, pattern string, err error) {
	p.unverifiable(Finding{
		Message: fmt.Sprintf("ids cannot be checked: %v", err), Help: "correct or simplify the pattern",
		Location: at(pos, ""), Claim: pattern,
	})
}

// checkIDConvention reports whether it found an error, or left one to another rule.
func checkIDConvention(p *pass, n *need.Need) bool {
	if slices.Contains(p.Catalog.Types[n.Type].RequiredFields, "id") && !recordHas(p, n, "id") && p.severity(requiredFieldRule) != Off {
		return true
	}
	pattern := p.Catalog.IDPattern(n)
	if pattern == nil {
		return false
	}
	matches, err := pattern.Matches(n.ID)
	if err != nil {
		recordIDsUnchecked(p, pattern.Pos, pattern.Text, err)
	}
	if matches || err != nil {
		return false
	}
	f := recordIDFinding(n, pattern.Text)
	f.Related = recordPolicyAt(pattern.Pos, fmt.Sprintf("the pattern for type `%s`", n.Type))
	switch habit := recordIDHabit(p, n.Project, pattern); {
	case pattern.Scheme && !habit.usual():
		return false
	case pattern.Scheme:
		f.Severity, f.Claim = Warning, "scheme"
	case habit.of >= recordHabitSample && !habit.usual():
		f.Help += fmt.Sprintf("; or widen the pattern, which %d of %d ids break", habit.of-habit.kept, habit.of)
	}
	p.report(f)
	return !pattern.Scheme
}

type (
	recordIDHabitKey string
	recordIDRegexKey string
)

// recordIDHabit counts how many of the ids that a pattern applies to match it.
func recordIDHabit(p *pass, project *need.Project, pattern *catalog.IDPattern) recordHabit {
	return shared(p, recordIDHabitKey(project.Dir), func() map[*catalog.IDPattern]recordHabit {
		habits := map[*catalog.IDPattern]recordHabit{}
		for _, n := range recordsOf(p, project) {
			if own := p.Catalog.IDPattern(n); own != nil && !n.External {
				matches, _ := own.Matches(n.ID)
				habit := habits[own]
				habit.count(matches)
				habits[own] = habit
			}
		}
		return habits
	})[pattern]
}

func checkIDRegex(p *pass, n *need.Need) {
	pattern := n.Project.IDPattern
	// Where Sphinx drops such a record in silence, only a link to it shows the loss.
	if pattern == "" || n.Project.Suppresses("needs.create_need") && len(p.Graph.Backlinks(n)) == 0 {
		return
	}
	match := shared(p, recordIDRegexKey(pattern), func() func(string) (bool, error) {
		re, err := pyregex.Compile(pattern)
		if err != nil {
			return func(string) (bool, error) { return false, err }
		}
		return re.Match
	})
	switch matches, err := match(n.ID); {
	case err != nil:
		// The setting has no known place, and one place for all records makes this one note.
		own := recordsOf(p, n.Project)
		first := own[slices.IndexFunc(own, func(n *need.Need) bool { return !n.External })]
		recordIDsUnchecked(p, first.Pos, pattern, err)
	case !matches:
		f := recordIDFinding(n, pattern)
		if f.Help += ", or change `needs_id_regex`"; pattern == settings.StockIDPattern {
			f.Message += ", sphinx-needs' default pattern, so Sphinx drops the record"
		}
		p.report(f)
	}
}
