package drift

import (
	"slices"
	"strings"

	"needlint/code"
	"needlint/internal/source/outcome"
	"needlint/internal/support/memo"
	"needlint/internal/support/wordset"
)

// switchLine is an `#if` or a `#[cfg]` within a function.
type switchLine struct {
	site code.Site
	// terms holds its names and operators, however they are spelt.
	terms []string
	// guarded is the line after it.
	guarded code.Site
}

var (
	switchHead  = memo.Regexp(`^#\s*(if|elif|ifdef|ifndef)\b|^#\[cfg\(`)
	switchTerm  = memo.Regexp(`\w+|[!<>=]=?|&&|\|\|`)
	fieldLine   = memo.Regexp(`^(\w+)(?::[^:].*)?,$`)
	featureName = memo.Regexp(`feature\s*=\s*"[^"]*"`)
	// switchSyntax holds the words of a condition that name no build.
	switchSyntax = wordset.Of(`if elif ifdef ifndef defined cfg not any all target os env arch family have has use with config enable enabled`)
)

func switchesIn(functions []*code.Symbol) (all []switchLine) {
	for _, function := range functions {
		if function.Kind != code.Function || !strings.Contains(textOf(function), "#") || isAnnotated(function.File) {
			continue
		}
		lines := linesOf(sitesOf([]*code.Symbol{function}))
		for i, line := range lines {
			head := switchHead().FindString(whole(line))
			if head == "" || i+1 == len(lines) || line.Start < function.NameSpan.Start {
				continue
			}
			terms := onlyIn(switchTerm().FindAllString(whole(line)[len(head):], -1), []string{"defined"})
			if strings.HasSuffix(head, "ifndef") {
				terms = append(terms, "!")
			}
			slices.Sort(terms)
			all = append(all, switchLine{line, terms, lines[i+1]})
		}
	}
	return all
}

func (s switchLine) key() string { return strings.Join(s.terms, " ") }

// SwitchChanged reports whether the code has a new condition of an `#if`, which no digest holds.
func SwitchChanged(before, after Version) bool {
	return len(without(switchesIn(after.Scope.Members), switchesIn(before.Scope.Members), switchLine.key)) > 0
}

// compareSwitches finds code that other builds now have. The tables only know that some build has it,
// so it takes a sentence about one of the builds in the old condition, or about a field that some now lack.
func (d *Difference) compareSwitches(old, current []*code.Symbol) {
	was, now := switchesIn(old), switchesIn(current)
	gone := without(was, now, switchLine.key)
	for _, came := range without(now, was, switchLine.key) {
		c := Change{Site: came.site, weight: ifDetail, rank: conditionRank}
		at := slices.IndexFunc(gone, func(s switchLine) bool { return bareText(s.guarded) == bareText(came.guarded) })
		field := fieldLine().FindStringSubmatch(whole(came.guarded))
		switch {
		case at >= 0:
			c.Says = replaced([2]string{whole(gone[at].site), whole(came.site)})
			// A feature of a crate is named for what the code does, so a sentence that shares its name says nothing of builds.
			c.gone = slices.DeleteFunc(outcome.Words(featureName().ReplaceAllString(whole(gone[at].site), "feature")), func(word string) bool {
				return switchSyntax.Has(word) || word[0] <= '9' || slices.Contains(outcome.Words(old[0].Name), word)
			})
		case field != nil && d.was.has(field[1]):
			c.Says, c.gone = "now has "+quoted(whole(came.guarded))+" only under "+quoted(whole(came.site)), field[1:]
			if slices.Contains(came.terms, "feature") {
				c.gone = []string{"feature"}
			}
		default:
			continue
		}
		d.Changes = append(d.Changes, c)
	}
}
