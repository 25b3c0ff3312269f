package likeness

import (
	"math"
	"strings"

	"needlint/internal/judge/lexicon"
	"needlint/internal/judge/sentence"
	"needlint/internal/source/outcome"
	"needlint/internal/support/ident"
	"needlint/internal/support/memo"
)

// index says which sites have a key. A key is the root of a word, or a name or a literal with a mark before it.
type index struct {
	postings map[string][]posting
	roots    []string
	echoes   map[string]*echo
	// beyond holds the roots in the scope's text and in the callees that are no sites. It is set when first needed.
	beyond map[string]bool
}

type posting struct {
	site     *site
	strength float64
}

func exactKey(name string) string {
	if key, known := exactKeys.Get(name); known {
		return key
	}
	return exactKeys.Put(name, "`"+strings.ToLower(strings.Trim(name, "_")))
}

var exactKeys memo.Recent[string]

func numberKey(n float64) string { return "#" + outcome.Spell(math.Abs(n)) }

func literalKey(text string) string {
	if text = strings.ToLower(text); text == "true" || text == "false" {
		return "#" + text
	}
	return "#null"
}

func (x *index) post(s *site, key string, strength float64) {
	if x.postings == nil {
		x.postings, x.echoes = map[string][]posting{}, map[string]*echo{}
	}
	all := x.postings[key]
	if last := len(all) - 1; last >= 0 && all[last].site == s {
		all[last].strength = max(all[last].strength, strength)
		return
	} else if last < 0 && key[0] > '`' {
		x.roots = append(x.roots, key)
	}
	x.postings[key] = append(all, posting{s, strength})
}

func (x *index) postText(s *site, text string, strength float64) {
	for _, root := range lexicon.Roots(text) {
		x.post(s, root, strength)
	}
}

func (x *index) postName(s *site, name string, strength float64) {
	if name != "" {
		x.post(s, exactKey(name), strength)
		x.postText(s, name, strength)
	}
}

// echo is where the code has one word of a sentence.
type echo struct {
	// keys holds the keys that stand for it, with how surely each does.
	keys map[string]float64
	// own holds, for each site, how well that has the word, and around how well its tests and its branch do.
	own, around []float64
	// inBranch holds how well the tests that must find something for a site to be taken have it, and for a test its branch.
	inBranch []float64
	isHeard  bool
}

// How surely a key stands for a word.
const (
	asName        = 2
	asNumber      = 1.5
	asAbbreviated = 0.8
	asRelated     = 0.6
	asCommonValue = 0.7
	asPartOfName  = 0.4
)

// keysFor returns the keys with which the code may say a word.
func (x *index) keysFor(w sentence.Word) map[string]float64 {
	keys := map[string]float64{}
	addRoots := func(text string, weight float64) {
		for _, root := range lexicon.Roots(text) {
			for _, other := range lexicon.Related(root) {
				keys[other] = max(keys[other], weight*asRelated)
			}
			for _, other := range x.roots {
				if lexicon.Spells(other, root) {
					keys[other] = max(keys[other], weight*asAbbreviated)
				}
			}
			keys[root] = weight
		}
	}
	switch {
	case w.Kind == sentence.Number && math.Abs(w.Number) <= 1:
		keys[numberKey(w.Number)] = asCommonValue
	case w.Kind == sentence.Number:
		keys[numberKey(w.Number)] = asNumber
	case w.Key == "null" || w.Key == "true" || w.Key == "false":
		keys[literalKey(w.Key)] = asCommonValue
	case w.Kind == sentence.Name || w.Kind == sentence.Quoted:
		key := exactKey(w.Text)
		if w.Kind == sentence.Name {
			key = exactKey(ident.Last(w.Text))
		}
		if keys[key] = asName; x.postings[key] == nil {
			addRoots(w.Text, asPartOfName)
		}
	case w.IsContent():
		addRoots(w.Text, 1)
	}
	return keys
}

// The share of a word that reaches a site from its tests, from the tests further out and from its branch.
const (
	fromOuter  = 0.4
	fromBranch = 0.6
	// largestBranch is the number of sites beyond which a branch says nothing about its test.
	largestBranch = 12
)

// echoOf returns nil for a word that means nothing by itself.
func (a *Alignment) echoOf(w sentence.Word) *echo {
	if w.Kind == sentence.Sign || a.postings == nil {
		return nil
	}
	name := string(rune(w.Kind)) + w.Text
	if w.Kind == sentence.Plain {
		name = strings.Join(lexicon.Roots(w.Text), " ") + map[bool]string{false: w.Key}[w.IsContent()]
	}
	e, known := a.echoes[name]
	if known {
		return e
	}
	if keys := a.keysFor(w); len(keys) > 0 {
		both := make([]float64, 3*len(a.sites))
		e = &echo{keys: keys, own: both[:len(a.sites)], around: both[len(a.sites) : 2*len(a.sites)], inBranch: both[2*len(a.sites):]}
		a.sound(e)
	}
	a.echoes[name] = e
	return e
}

func (a *Alignment) sound(e *echo) {
	for key, weight := range e.keys {
		for _, p := range a.postings[key] {
			e.own[p.site.id], e.isHeard = max(e.own[p.site.id], weight*p.strength), true
		}
	}
	if !e.isHeard {
		return
	}
	// A word that many steps have tells them apart less well.
	count := 0.0
	for _, strength := range e.own {
		count += min(1, strength)
	}
	for i := range e.own {
		e.own[i] /= math.Sqrt(1 + 0.15*max(0, count-1))
	}
	inBranch := make([]float64, len(a.sites))
	for _, test := range a.sites {
		for _, s := range test.guarded[:min(len(test.guarded), largestBranch)] {
			inBranch[test.id] = max(inBranch[test.id], e.own[s.id])
		}
	}
	for _, s := range a.sites {
		best := inBranch[s.id]
		for _, test := range s.guards {
			best = max(best, e.own[test.id])
			for _, mate := range test.guarded[:min(len(test.guarded), largestBranch)] {
				if mate.Test == s.Test && mate != s {
					best = max(best, fromBranch*e.own[mate.id])
				}
			}
		}
		for _, test := range s.outer {
			best = max(best, fromOuter*e.own[test.id])
		}
		e.around[s.id] = best
		for _, test := range s.causes {
			e.inBranch[s.id], e.inBranch[test.id] = max(e.inBranch[s.id], e.own[test.id]), max(e.inBranch[test.id], e.own[s.id])
		}
	}
}

// in returns how well some keys have the word.
func (e *echo) in(keys []string) (best float64) {
	for _, key := range keys {
		best = max(best, e.keys[key])
	}
	return best
}

// isBeyond reports whether a word stands anywhere in the scope's text, or in a callee that was followed.
func (a *Alignment) isBeyond(keys map[string]float64) bool {
	if a.beyond == nil {
		const longestPart = 8000
		a.beyond = map[string]bool{}
		add := func(text string) {
			for name := range strings.FieldsFuncSeq(text, ident.Separates) {
				a.beyond[exactKey(name)] = true
				for _, root := range lexicon.Roots(name) {
					a.beyond[root] = true
				}
			}
		}
		for _, part := range a.Scope.Parts[:min(len(a.Scope.Parts), 20)] {
			add(part.File.Text[part.Start:min(part.End, part.Start+longestPart)])
		}
		for _, s := range a.Table.Steps {
			if s.Foreign && s.Site.File != nil {
				add(s.Site.Text())
			}
		}
	}
	for key := range keys {
		if a.beyond[key] {
			return true
		}
	}
	return false
}
