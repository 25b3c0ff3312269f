// Package checks is the rule engine. Each rule is one file, named after its id,
// that holds its severity, its explanation, its examples and its logic. Rules
// see records and facts only.
package checks

import (
	"cmp"
	"slices"

	"needlint/code"
	"needlint/need"
)

// Rule is one check with its documentation.
type Rule struct {
	ID string
	// Severity is the default, and the most that the rule reports.
	Severity Severity
	// Summary is one line that says what the rule reports.
	Summary string
	// Reason says, in Markdown, why that matters and what is let through.
	Reason string
	// Failing and Passing are small projects in txtar form: a line
	// "-- path --" starts each file.
	Failing, Passing string

	// record checks one record that is not external, without reading any code.
	record func(*pass, *need.Need)
	// sways reports whether a change to a record can alter what record finds on
	// others than those that have its id, link to it or are linked from it.
	// reworded says that only its title and body changed. It is nil where none can.
	sways func(p *pass, n *need.Need, reworded bool) bool
	// citing checks one such record against the code that it cites.
	citing func(*pass, *need.Need)
	// looksUp is set when citing looks the names of a sentence up in the code, which can refute the sentence.
	looksUp bool
	// file checks one source file.
	file func(*pass, *code.File)
	// problem reports what a reader could not turn into records.
	problem func(*pass, need.Problem)
}

var rules []*Rule

func register(r Rule) *Rule {
	rules = append(rules, &r)
	slices.SortFunc(rules, func(a, b *Rule) int { return cmp.Compare(a.ID, b.ID) })
	return &r
}

func ruleByID(id string) *Rule {
	return rules[slices.IndexFunc(rules, func(r *Rule) bool { return r.ID == id })]
}

// Rules returns every rule, sorted by id.
func Rules() []Rule {
	all := make([]Rule, len(rules))
	for i, r := range rules {
		all[i] = *r
	}
	return all
}
