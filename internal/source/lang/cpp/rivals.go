package cpp

import (
	"slices"
	"sort"

	"needlint/code"
)

// addRivals reads the branches of conditionals that the first scan had to leave out. A
// function or constant that holds one is defined once more, as if it were written twice
// under the #if. What is then still left out is unparsed.
func (o *outline) addRivals(text string) {
	const mostRivals = 6
	unread := o.left
	slices.SortFunc(unread, func(x, y code.Span) int { return x.Start - y.Start })
	for round := 0; len(unread) > 0 && round < mostRivals && !o.isLate(); round++ {
		var wanted []int
		for _, branch := range unread {
			wanted = append(wanted, branch.Start)
		}
		other := outlineOf(scanKeeping(text, wanted), o.header, o.deadline)
		added := map[*entity]bool{}
		unread = slices.DeleteFunc(unread, func(branch code.Span) bool {
			first := sort.Search(len(other.tokens), func(i int) bool { return int(other.tokens[i].start) >= branch.Start })
			if int(other.tokens.at(first).start) != branch.Start || o.isLate() {
				return false
			}
			holders := other.holding(branch, o)
			if len(holders) == 0 {
				o.unparsed = append(o.unparsed, branch)
			}
			for _, e := range holders {
				if !added[e] {
					added[e], e.rival = true, true
					o.entities = append(o.entities, e)
				}
			}
			return true
		})
	}
	o.unparsed = append(o.unparsed, unread...)
}

// holding returns the functions and values that a branch is part of. Where the outline
// is in doubt, as after a brace without a partner, each must be one that first has too.
func (o *outline) holding(branch code.Span, first *outline) (found []*entity) {
	inDoubt := slices.ContainsFunc(o.unparsed, branch.Overlaps)
	for _, e := range o.entities {
		if e.Kind == code.Type || !e.Span.Overlaps(branch) {
			continue
		}
		if inDoubt && !slices.ContainsFunc(first.entities, func(known *entity) bool { return known.Span == e.Span }) {
			return nil
		}
		found = append(found, e)
	}
	return found
}

// dropRepeats keeps one of each fact that two readings of the same text have given.
func dropRepeats(s *code.Symbol) {
	type named struct {
		code.Span
		name string
	}
	s.Spans = distinct(s.Spans, func(span code.Span) code.Span { return span })
	s.Branches = distinct(s.Branches, func(b code.Branch) code.Span { return b.Span })
	s.Raises = distinct(s.Raises, func(r code.Raise) named { return named{r.Span, r.Name} })
	s.Calls = distinct(s.Calls, func(c code.Call) named { return named{c.Span, c.Name} })
	s.Comparisons = distinct(s.Comparisons, func(c code.Comparison) named { return named{c.Span, c.Left + c.Op + c.Right} })
}

func distinct[T any, K comparable](list []T, key func(T) K) []T {
	seen := make(map[K]bool, len(list))
	return slices.DeleteFunc(list, func(item T) bool {
		repeated := seen[key(item)]
		seen[key(item)] = true
		return repeated
	})
}
