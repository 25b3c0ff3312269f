package drift

import (
	"slices"

	"needlint/code"
	"needlint/internal/source/outcome"
	"needlint/internal/support/ident"
)

// callIndex finds the calls of a side, whose list only grows.
type callIndex struct {
	count int
	// written and targeted hold their positions by the last name that they have in the code, and by that of their target.
	written, targeted map[string][]int
	places            map[code.Site]bool
}

func (s *side) indexed() *callIndex {
	x := &s.index
	if x.places == nil {
		*x = callIndex{0, map[string][]int{}, map[string][]int{}, map[code.Site]bool{}}
	}
	for ; x.count < len(s.reached.Calls); x.count++ {
		c := &s.reached.Calls[x.count]
		name := ident.Last(c.Name)
		if x.written[name], x.places[placeOf(c)] = append(x.written[name], x.count), true; c.Target != nil {
			x.targeted[c.Target.Short()] = append(x.targeted[c.Target.Short()], x.count)
		}
	}
	return x
}

func placeOf(c *code.Call) code.Site { return code.Site{File: c.File, Span: c.Span} }

// callsOf counts the calls of a function, under the name that either version has for it.
func (s *side) callsOf(name string) int {
	x, alias := s.indexed(), s.other.alias(name)
	found := append(append(make([]int, 0, 32), x.written[name]...), x.targeted[name]...)
	if alias != name && s.alias(alias) == alias {
		found = append(found, x.written[alias]...)
	}
	for own, other := range s.aliases {
		if other == alias {
			found = append(found, x.written[own]...)
		}
	}
	slices.Sort(found)
	return len(slices.Compact(found))
}

// targetsNamed returns, once each, the targets of calls that have a short name.
func (s *side) targetsNamed(name string) (targets []*code.Symbol) {
	for _, at := range s.indexed().targeted[name] {
		if t := s.reached.Calls[at].Target; !slices.Contains(targets, t) {
			targets = append(targets, t)
		}
	}
	return targets
}

// answers holds what a reader has worked out, since it is asked the same for effect after effect.
type answers struct {
	tests  map[string]bool
	guards map[*outcome.Step]bool
}

// remembered returns what work gives, computed once per key.
func remembered[K comparable, V any](known *map[K]V, key K, work func() V) V {
	v, found := (*known)[key]
	if !found {
		if v = work(); *known == nil {
			*known = map[K]V{}
		}
		(*known)[key] = v
	}
	return v
}
