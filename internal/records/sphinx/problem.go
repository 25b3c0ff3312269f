package sphinx

import (
	"cmp"
	"slices"

	"needlint/internal/records/sphinx/settings"
	"needlint/need"
)

// maxOpenPrefixes is how many prefixes a project keeps before it counts as wholly open.
const maxOpenPrefixes = 2000

// journal collects what could not be read.
type journal struct{ entries []settings.Gap }

// mistake notes something that is provably wrong. cause tells it from others in its file.
func (j *journal) mistake(pos need.Pos, length int, id, cause, message, help string) {
	j.entries = append(j.entries, settings.Gap{Problem: need.Problem{
		Malformed: true, Pos: pos, Length: length, Need: id, Cause: pos.Path + " " + cause, Message: message, Help: help,
	}})
}

// note says that only a build can know something. One cause is reported once.
func (j *journal) note(pos need.Pos, cause, message, help string) {
	j.entries = append(j.entries, settings.Gap{Problem: need.Problem{Pos: pos, Cause: cause, Message: message, Help: help}})
}

// open is a note that a build may have more link targets, which start with prefix.
func (j *journal) open(prefix string, pos need.Pos, cause, message string) {
	j.note(pos, cause, message, settings.SupplyRecords)
	j.mayDefine(prefix)
}

// unreported says what follows from records that cannot be read.
func unreported(prefix string) string {
	if prefix == "" {
		return "a link to an unknown id is not reported"
	}
	return "a link to an unknown id that starts with `" + prefix + "` is not reported"
}

// mayDefine adds to the last entry that it may hide link targets which start with prefix.
func (j *journal) mayDefine(prefix string) {
	last := j.entries[len(j.entries)-1]
	if last.Records {
		j.entries = append(j.entries, last)
	}
	entry := &j.entries[len(j.entries)-1]
	entry.Records, entry.Prefix = true, prefix
}

func (j *journal) hasMistakes() bool {
	return slices.ContainsFunc(j.entries, func(g settings.Gap) bool { return g.Malformed })
}

// supplies reports whether the user has given the records that a gap stands for.
func (p *project) supplies(g *settings.Gap) bool {
	return len(p.supplied) > 0 && g.Records && g.Help == settings.SupplyRecords
}

// markOpen tells the rules which missing link targets are not provably dead.
func (p *project) markOpen() {
	for i := range p.entries {
		if g := &p.entries[i]; g.Records && !p.supplies(g) {
			// The note on it counts the link targets that are missing.
			p.bind(byOutline)
			p.Open = p.Open || g.Prefix == ""
			p.OpenPrefixes = append(p.OpenPrefixes, g.Prefix)
		}
	}
	slices.Sort(p.OpenPrefixes)
	p.OpenPrefixes = slices.Compact(p.OpenPrefixes)
	p.Glimpsed = slices.DeleteFunc(slices.Clone(p.OpenPrefixes), func(prefix string) bool { return prefix == "" })
	if p.Open = p.Open || len(p.OpenPrefixes) > maxOpenPrefixes; p.Open {
		p.OpenPrefixes = nil
	}
}

func (p *project) report(excused map[string]unresolved) []need.Problem {
	problems := p.danglingProblems()
	for i := range p.entries {
		if g := &p.entries[i]; !p.supplies(g) && (!g.Quiet || excused[g.Cause].count > 0) {
			problems = append(problems, g.Problem)
		}
	}
	return problems
}

// distinct sorts problems, and keeps the first of each cause that is no mistake.
// A file that is included twice has its mistakes once.
func distinct(problems []need.Problem) []need.Problem {
	slices.SortStableFunc(problems, func(a, b need.Problem) int {
		return cmp.Or(cmp.Compare(a.Pos.Path, b.Pos.Path), cmp.Compare(a.Pos.Line, b.Pos.Line), cmp.Compare(a.Pos.Column, b.Pos.Column))
	})
	seen := map[need.Problem]bool{}
	return slices.DeleteFunc(problems, func(p need.Problem) bool {
		key := need.Problem{Cause: p.Cause}
		if p.Malformed || p.Reference.ID != "" {
			key.Pos = p.Pos
		}
		again := seen[key]
		seen[key] = true
		return again
	})
}
