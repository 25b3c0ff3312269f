package baseline

import (
	"slices"

	"needlint/checks"
	"needlint/internal/support/parallel"
)

// Update says what may change in a baseline. Entries whose code has moved are always brought up to date.
type Update struct{ Add, Prune bool }

// Changes is what an Update did.
type Changes struct{ Added, Moved, Pruned []Entry }

// Apply brings the baseline in line with the findings of a full run.
func (b *File) Apply(u Update, findings []checks.Finding, p Project) (changes Changes) {
	hiding := b.Match(findings, p)
	used := map[string]bool{}
	var entries []Entry
	var added, moved []*checks.Finding
	for i, e := range hiding {
		switch f := &findings[i]; {
		case e == nil && u.Add && Holds(f):
			added = append(added, f)
		case e == nil:
		case e.Fingerprint == f.Fingerprint:
			// Leaving the line as it is keeps merges quiet.
			entries, used[e.Fingerprint] = append(entries, *e), true
		default:
			moved, used[e.Fingerprint] = append(moved, f), true
		}
	}
	for _, e := range b.Entries {
		switch {
		case used[e.Fingerprint]:
		case u.Prune:
			changes.Pruned = append(changes.Pruned, e)
		default:
			entries = append(entries, e)
		}
		used[e.Fingerprint] = true
	}
	changes.Added, changes.Moved = parallel.Map(added, p.Entry), parallel.Map(moved, p.Entry)
	b.Entries = slices.Concat(entries, changes.Added, changes.Moved)
	return changes
}
