package checks

import (
	"slices"
	"strings"

	"needlint/internal/judge/drift"
	"needlint/internal/judge/review"
	"needlint/need"
)

// Review returns what Input.Reviews must hold for a record to count as read
// against today's code and parents, or "" when it has neither.
func (c *Checker) Review(n *need.Need) string {
	r := review.Review{Record: recordDigest(n), Parents: map[string]string{}}
	if g := ground(&c.in, n); len(g.symbols) > 0 && g.scope != nil {
		r.Code = drift.Of(g.scope).Digest()
	}
	for _, link := range requiredParents(&c.in, n) {
		r.Parents[link.ID] = wordingDigest(c.in.Graph.Find(n.Project, link.ID))
	}
	if len(r.Code)+len(r.Parents) == 0 {
		return ""
	}
	return r.String()
}

// wordingDigest covers a record's title and body, however they are wrapped. The
// records nested in it are left out: they are children, not what it says.
func wordingDigest(n *need.Need) string {
	words := strings.Fields(n.Title)
	if !strings.Contains(n.Content, ":id:") {
		return drift.Hash(append(words, strings.Fields(n.Content)...)...)
	}
	for _, passage := range n.Prose {
		for _, line := range passage.Lines {
			words = append(words, strings.Fields(line.Text)...)
		}
	}
	return drift.Hash(words...)
}

// recordDigest covers what a person changes when they bring a record up to date.
// Its citations are left out, since `needlint fix` rewrites those unread.
func recordDigest(n *need.Need) string {
	var options []string
	for _, f := range n.Fields {
		if f.Name != sourceDoc && f.Name != sourceSymbol && f.Pos.Line > 0 {
			options = append(options, f.Name+" "+recordOneLine(f.Text))
		}
	}
	for _, link := range n.Links {
		options = append(options, link.Type+" "+link.Target())
	}
	slices.Sort(options)
	return drift.Hash(append(options, wordingDigest(n))...)
}

// reviewOf returns the stored review of a record, and whether the record still reads as it did then.
func reviewOf(in *Input, n *need.Need) (r review.Review, current bool) {
	for _, fields := range in.Reviews[n.ID] {
		if r = review.Read(fields); r.Record == recordDigest(n) {
			return r, true
		}
	}
	return r, false
}

// unchangedBefore returns a record as it was before the change, unless the change wrote it.
func unchangedBefore(in *Input, n *need.Need) *need.Need {
	if in.Before == nil {
		return nil
	}
	if old := in.Before.Graph.Find(n.Project, n.ID); old == n || old != nil && recordDigest(old) == recordDigest(n) {
		return old
	}
	return nil
}

const acceptHelp = "update the record, or, if it is still true, run `needlint accept %s`"

// reviewedExample adds to a project the review of an earlier state of it.
func reviewedExample(project string) string {
	return project + "-- " + review.Path + " --\nversion 1\n" + reviewedPut + "\n"
}
