package checks

import (
	"cmp"
	"slices"
	"strings"

	"needlint/internal/support/suggest"
	"needlint/need"
)

// recordIDs finds the id that was meant without measuring the distance to each.
// A slip leaves either the start or the end of an id intact, so the id sorts
// close to it when read forwards or when read backwards.
type recordIDs struct{ forwards, backwards []recordSortedID }

type recordSortedID struct{ key, id string }

// recordNeighbours is how many ids are tried on each side of a word, in each order.
const recordNeighbours = 24

type recordIDsKey string

func recordNearestID(p *pass, project *need.Project, word string) string {
	if p.Terse {
		return ""
	}
	return shared(p, recordIDsKey(project.Dir), func() recordIDs { return recordSortIDs(recordsOf(p, project)) }).nearest(word)
}

func recordSortIDs(needs []*need.Need) (ids recordIDs) {
	for _, n := range needs {
		forwards, backwards := recordSortKeys(n.ID)
		ids.forwards = append(ids.forwards, recordSortedID{forwards, n.ID})
		ids.backwards = append(ids.backwards, recordSortedID{backwards, n.ID})
	}
	for _, list := range [][]recordSortedID{ids.forwards, ids.backwards} {
		slices.SortFunc(list, func(a, b recordSortedID) int { return cmp.Or(cmp.Compare(a.key, b.key), cmp.Compare(a.id, b.id)) })
	}
	return ids
}

func recordSortKeys(id string) (forwards, backwards string) {
	forwards = strings.ToLower(id)
	reversed := []byte(forwards)
	slices.Reverse(reversed)
	return forwards, string(reversed)
}

func (ids recordIDs) nearest(word string) string {
	// No id that someone typed is this long, and distance is quadratic in length.
	const longest = 200
	if len(word) > longest {
		return ""
	}
	var candidates []string
	around := func(list []recordSortedID, key string) {
		i, _ := slices.BinarySearchFunc(list, key, func(e recordSortedID, key string) int { return cmp.Compare(e.key, key) })
		for _, e := range list[max(0, i-recordNeighbours):min(len(list), i+recordNeighbours)] {
			candidates = append(candidates, e.id)
		}
	}
	forwards, backwards := recordSortKeys(word)
	around(ids.forwards, forwards)
	around(ids.backwards, backwards)
	return suggest.Nearest(word, candidates)
}
