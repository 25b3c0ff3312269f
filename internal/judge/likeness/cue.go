package likeness

import (
	"slices"

	"needlint/internal/source/outcome"
)

// cue is a word of a sentence with its weight in one comparison.
type cue struct {
	*echo
	weight      float64
	isCondition bool
}

// cues is the words around something that a sentence states, each once.
type cues []cue

func (all cues) with(c cue) cues {
	if c.echo == nil || !c.isHeard {
		return all
	}
	if i := slices.IndexFunc(all, func(other cue) bool { return other.echo == c.echo }); i >= 0 {
		all[i].weight = max(all[i].weight, c.weight)
		return all
	}
	return append(all, c)
}

// affinity says how well the words describe a site: those of a condition its tests, and the others itself.
func (all cues) affinity(s *site) (sum float64) {
	const misplaced = 0.6
	for _, c := range all {
		if own, around := c.own[s.id], c.around[s.id]; c.isCondition == (s.Kind == outcome.Test) {
			sum += c.weight * max(own, misplaced*around)
		} else {
			sum += c.weight * max(0.8*own, around)
		}
	}
	return sum
}

// direct says how well the site itself has the words.
func (all cues) direct(s *site) (sum float64) {
	for _, c := range all {
		sum += c.weight * c.own[s.id]
	}
	return sum
}

// among says how well some keys have the words.
func (all cues) among(keys []string) (sum float64) {
	for _, c := range all {
		sum += c.weight * c.in(keys)
	}
	return sum
}

// likeliest returns the site with the best score above zero, or nil.
func likeliest(sites []*site, score func(*site) float64) (best *site, top float64) {
	for _, s := range sites {
		if here := score(s); here > top {
			best, top = s, here
		}
	}
	return best, top
}
