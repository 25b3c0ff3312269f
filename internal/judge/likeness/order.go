package likeness

import (
	"cmp"
	"slices"
	"strings"

	"needlint/internal/judge/sentence"
	"needlint/internal/source/outcome"
	"needlint/internal/support/wordset"
)

// span is some words of a sentence.
type span struct {
	text     *text
	from, to int
}

func (s span) words() []sentence.Word { return s.text.Words[s.from:s.to] }
func (c *clause) span() span          { return span{c.text, c.from, c.to} }

var checking = wordset.Of(`check checks checked checking verify verifies verified verifying validated validates validating assert asserts asserting asserted examined consulted compared tested`)

// hasVerb reports whether some words tell of a deed, and do not only name a thing or a place.
func (s span) hasVerb() bool {
	return sentence.HasKey(s.words(), "is", "are", "has", "have", "it", "been") || s.to > s.from && strings.HasSuffix(s.text.key(s.from), "ing")
}

// isDoneBy reports whether a site calls or stores to what some words name, or tests where they say that it does.
func (s span) isDoneBy(step *site) bool {
	return step.target(s.text.cuesOf(s.from, s.to, 1, nil)) >= asAbbreviated && step.Kind != outcome.Bind || step.Kind == outcome.Test && sentence.HasAny(s.words(), checking)
}

// succession returns two deeds that a clause puts in order, and the word that does.
func (c *clause) succession() (first, second span, word string) {
	t := c.text
	var before span
	for p := c.previous; p != nil && before.text == nil; p = p.previous {
		if !p.isCondition && len(p.cues()) > 0 {
			before = p.span()
		}
	}
	earlier := before
	if earlier.text == nil && t.previous != nil {
		earlier = span{t.previous, 0, len(t.previous.Words)}
	}
	for at := c.from; at < c.to; at++ {
		own, rest := span{t, c.from, at}, span{t, at + 1, c.to}
		if len(t.cuesOf(c.from, at, 1, nil)) == 0 {
			own = before
		}
		if own.text == nil || c.cut == atSemicolon && own == before {
			// "Before A, B".
			own = span{t, c.to, t.clauseAt[min(c.to, len(t.Words)-1)].to}
		}
		if key := t.key(at + 1); (key == "that" || key == "this") && rest.to-rest.from <= 2 && t.previous != nil {
			rest = span{t.previous, 0, len(t.previous.Words)}
		}
		switch word = t.key(at); {
		case t.key(at-1) == "or" || t.key(at-1) == "strictly" || at > 1 && t.Words[at-2].Kind == sentence.Number && t.Words[at-1].IsContent():
			// It compares times or places.
		case word == "after" && (t.key(at+1) == "which" || t.key(at+1) == "that") && at <= c.from+2 && earlier.text != nil:
			return earlier, span{t, at + 2, t.clauseAt[min(at+2, len(t.Words)-1)].to}, "then"
		case word == "before" || word == "followed" || word == "precede" || word == "precedes" || word == "ahead" || word == "front" && t.key(at-1) == "in":
			return own, rest, word
		case word == "after" || word == "preceded" || word == "behind" || word == "follows" && t.key(at-1) != "that":
			return rest, own, word
		case (word == "then" && at == c.from+map[bool]int{true: 1}[t.key(c.from) == "," || t.key(c.from) == "and"]+map[bool]int{true: 1}[t.key(c.from) == "," && t.key(c.from+1) == "and"] && (c.previous == nil || !c.previous.isCondition) || word == "afterwards" || word == "finally") && earlier.text != nil:
			return earlier, c.span(), word
		case word == "beforehand" && earlier.text != nil:
			return c.span(), earlier, word
		case (word == "second" || word == "last") && at == c.to-1 && before.text != nil && sentence.HasKey(before.words(), "first"):
			return before, c.span(), "second"
		}
	}
	return span{}, span{}, ""
}

// exclusive returns the words of a span, with less weight for those that another has too.
func (s span) exclusive(other span) (all cues) {
	for at := s.from; at < s.to; at++ {
		weight := map[bool]float64{true: 0.3, false: 1}[slices.Contains(other.text.echoes[other.from:other.to], s.text.echoes[at])]
		all = all.with(cue{echo: s.text.echoes[at], weight: weight})
	}
	return all
}

type scored struct {
	*site
	score float64
}

// anchors returns the few sites that a deed's words describe best.
func (a *Alignment) anchors(deed, other span) (all []scored) {
	const most = 6
	// What a deed takes "from `f`" was got at any time before.
	for at := deed.from + 2; at+1 < deed.to; at++ {
		if deed.text.key(at) == "from" && deed.text.Words[at+1].Kind == sentence.Name && sentence.HasKey(deed.text.Words[deed.from:at], "with", "using") {
			deed.to = at
		}
	}
	said, isCheck := deed.exclusive(other), sentence.HasAny(deed.words(), checking)
	for _, s := range a.sites {
		score := said.direct(s)
		if s.Kind == outcome.Call {
			// The callee says what is done, and the arguments only to what.
			score += 0.5 * said.among(keysOfSide(s.Name[max(0, len(s.Name)-len(s.Value.Name())):], nil))
		}
		if s.Kind == outcome.Write {
			score += 0.3 * s.target(said)
		}
		if s.Kind == outcome.Test && isCheck && score > 0 {
			score += 0.5
		}
		if (score > 0 && !s.isLog() && s.In == nil || score > 1) && !s.isLeftover {
			all = append(all, scored{s, score - 2*inHelper(s) - map[bool]float64{false: 0.25}[s.acts()]})
		}
	}
	slices.SortStableFunc(all, func(x, y scored) int { return cmp.Compare(y.score, x.score) })
	return all[:min(len(all), most)]
}

// covered returns the share of a deed's words that a site has.
func covered(deed span, s *site) float64 {
	heard, all := 0.0, 0.0
	for at := deed.from; at < deed.to; at++ {
		if e := deed.text.echoes[at]; e != nil && deed.text.key(at) != "method" && deed.text.key(at) != "function" && deed.text.key(at) != "call" {
			if all++; e.own[s.id] > 0 {
				heard++
			}
		}
	}
	return heard / max(1, all)
}

// standsOut returns how much better an anchor fits than the next in another statement.
func standsOut(all []scored, one scored) float64 {
	for _, other := range all {
		if !overlaps(other.Site, one.Site) && other.In != one.Step {
			return one.score - other.score
		}
	}
	return one.score
}

// precedes reports whether one call takes two sites in that order.
func (a *Alignment) precedes(first, second *site) bool {
	return (first.Order < second.Order && first.Deferred == second.Deferred || second.Deferred && !first.Deferred) &&
		(a.Table.Possible(a.Table.And(first.When, second.When)) || first.Ends())
}

// otherOrder objects to an order where the steps fit the words better the other way round.
func (a *Alignment) otherOrder(c *clause) *Objection {
	first, second, word := c.succession()
	if word == "" || first.text == nil || second.text == nil {
		return nil
	}
	earlier, later := a.anchors(first, second), a.anchors(second, first)
	var inOrder, together, reversed float64
	var x, y scored
	for _, one := range earlier {
		for _, other := range later {
			switch sum := one.score + other.score; {
			case one.site == other.site || one.In == other.Step || other.In == one.Step:
				together = max(together, sum)
			case a.precedes(one.site, other.site):
				inOrder = max(inOrder, sum)
			case sum > reversed && a.precedes(other.site, one.site):
				reversed, x, y = sum, one, other
			}
		}
	}
	if reversed <= inOrder {
		return nil
	}
	o := &Objection{Kind: Order, Words: c.words(), Clause: c.text.Words, Step: y.Step, Other: x.Step}
	o.Measure("margin", reversed-inOrder, 2)
	o.Measure("margin-over-one-step", reversed-together, 1.5)
	o.Measure("weaker-fits", min(x.score, y.score), 2.5)
	o.Measure("stronger-fits", max(x.score, y.score), 4)
	o.Measure("weaker-covered", min(covered(first, x.site), covered(second, y.site)), 1)
	o.Measure("weaker-stands-out", min(standsOut(earlier, x), standsOut(later, y)), 1)
	o.Note("no-other-reading", inOrder == 0)
	o.Note("both-likeliest", x.site == earlier[0].site && y.site == later[0].site)
	o.Note("both-act", x.acts() && y.acts())
	o.Note("a-local", x.Kind == outcome.Bind || y.Kind == outcome.Bind)
	o.Note("an-ending", x.Ends() || y.Ends())
	o.Note("one-statement", overlaps(x.Site, y.Site))
	o.Note("in-loop", x.Looped && y.Looped)
	o.Note("said-then", word == "then" || word == "finally" || word == "afterwards")
	o.Note("of-layout", !slices.Contains([]string{"before", "beforehand", "after", "then", "finally", "afterwards"}, word))
	if word == "before" || word == "after" {
		other := map[bool]span{true: second, false: first}[word == "before"]
		o.Note("of-a-deed", other.hasVerb())
		o.Note("of-a-place", !other.hasVerb() && (sentence.HasKey(other.words(), "first", "last", "index", "one", "each", "other") || other.to-other.from == 1))
		o.Note("only-after", word == "after" && other.text.key(other.from-2) == "only")
	}
	o.Note("both-verbs-heard", first.isDoneBy(x.site) && second.isDoneBy(y.site))
	o.Note("a-verb-heard", first.isDoneBy(x.site) || second.isDoneBy(y.site))
	o.Note("a-test", x.Kind == outcome.Test || y.Kind == outcome.Test)
	o.Note("opens-the-sentence", c.from == 0)
	o.Note("in-a-case", c.isCondition || c.previous != nil && c.previous.isCondition && c.cut == atConjunction)
	o.Note("denial", sentence.HasKey(slices.Concat(first.words(), second.words()), "not", "never", "no", "without"))
	unheard, all := novelty(second.text, second.from, second.to)
	more, count := novelty(first.text, first.from, first.to)
	o.Measure("unheard", max(unheard/max(1, all), more/max(1, count)), 1)
	o.Measure("length", max(all, count)/4, 2)
	return o
}
