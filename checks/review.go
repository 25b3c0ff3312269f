package checks

import (
	"maps"
	"slices"
	"strings"

	"needlint/code"
	"needlint/internal/judge/drift"
	"needlint/internal/judge/review"
	"needlint/need"
)

// Reviews is Review for every kind of record. One that code names has a review per symbol that does.
func (c *Checker) Reviews(n *need.Need) (reviews []string) {
	symbols := c.namingSymbols(n)
	if len(symbols) == 0 && len(c.namers(n)) == 0 {
		return slices.DeleteFunc([]string{c.Review(n)}, func(r string) bool { return r == "" })
	}
	r := c.reviewWithoutCode(n)
	// To the code and the tests that name it, the record is the parent.
	r.Parents[n.ID] = wordingDigest(n)
	for _, s := range symbols {
		r.Code = reviewedCode(&c.in, groundIn(&c.in, n, s))
		r.Code[reviewedSymbol] = s.File.Path + "::" + s.Qualified()
		reviews = append(reviews, r.String())
	}
	if len(reviews) == 0 {
		return []string{r.String()}
	}
	return reviews
}

// reviewedSymbol is the key under which a review says which naming symbol it is about.
const reviewedSymbol = "of"

// reviewsAbout returns those of a record's reviews that are about s, wherever that has moved.
func reviewsAbout(all []string, s *code.Symbol) []string {
	var here, elsewhere []string
	for _, fields := range all {
		r := review.Read(fields)
		path, name, _ := strings.Cut(r.Code[reviewedSymbol], "::")
		if delete(r.Code, reviewedSymbol); name == s.Qualified() && path == s.File.Path {
			here = append(here, r.String())
		} else if name == s.Qualified() {
			elsewhere = append(elsewhere, r.String())
		}
	}
	if here == nil && len(elsewhere) == 1 {
		return elsewhere
	}
	return here
}

// reviewedCode is what a review keeps of the code.
func reviewedCode(in *Input, g *grounding) map[string]string {
	digest := maps.Clone(drift.Of(g.scope).Digest())
	if outcomes := outcomesDigest(in, g); outcomes != "" {
		digest[reviewedOutcomes] = outcomes
	}
	return digest
}

// reviewedOutcomes is the key of the digest of the outcomes. A review may lack it.
const reviewedOutcomes = "outcomes"

func outcomesDigest(in *Input, g *grounding) string {
	return drift.Outcomes(drift.Version{Program: in.Code, Scope: g.scope}, g.need.Content)
}

func (c *Checker) reviewWithoutCode(n *need.Need) review.Review {
	r := review.Review{Record: recordDigest(n), Parents: map[string]string{}}
	for _, link := range requiredParents(&c.in, n) {
		r.Parents[link.ID] = wordingDigest(c.in.Graph.Find(n.Project, link.ID))
	}
	return r
}

// Review returns what Input.Reviews must hold for a record to count as read
// against today's code and parents, or "" when it has neither.
func (c *Checker) Review(n *need.Need) string {
	r := c.reviewWithoutCode(n)
	if g := ground(&c.in, n); len(g.symbols) > 0 && g.scope != nil {
		r.Code = reviewedCode(&c.in, g)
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
	if old := in.Before.Graph.Find(n.Project, n.ID); old == n || old != nil && (recordDigest(old) == recordDigest(n) || onlyRenamed(old, n)) {
		return old
	}
	return nil
}

const acceptHelp = "update the record, or, if it is still true, run `needlint accept %s`"

// reviewedExample adds to a project the review of an earlier state of it.
func reviewedExample(project string) string {
	return project + "-- " + review.Path + " --\nversion 1\n" + reviewedPut + "\n"
}
