package likeness

import (
	"slices"

	"needlint/internal/judge/lexicon"
	"needlint/internal/judge/sentence"
	"needlint/internal/source/outcome"
)

// half is one of two like parts of a sentence, as in "A gives x, and B gives y".
type half struct {
	span
	// inCase says, for each site, whether it can be taken in the half's case.
	inCase []float64
}

// halves returns the words on each side of a cut, as far as the next cut that is as strong.
func (a *Alignment) halves(c *clause) (first, second half) {
	t := c.text
	isBoundary := func(other *clause) bool {
		return other.cut >= c.cut && !conditionals.Has(other.opener) && (other.previous == nil || !other.previous.isCondition || other.previous.previous != nil && other.previous.cut < atComma || other.opener != "")
	}
	first.span, second.span = span{t, 0, c.from}, span{t, c.from, len(t.Words)}
	for _, other := range t.clauses {
		if other.from < c.from && isBoundary(other) {
			first.from = other.from
		} else if other.from > c.from && isBoundary(other) {
			second.to = min(second.to, other.from)
		}
	}
	first.inCase, second.inCase = a.caseOfHalf(first.span), a.caseOfHalf(second.span)
	if said := second.words(); sentence.HasAny(said, otherwises) || sentence.HasKey(said, "other", "others") || !slices.ContainsFunc(second.inCase, func(fit float64) bool { return fit != 0 }) && sentence.HasKey(said, "not", "none", "without") {
		for i, fit := range first.inCase {
			second.inCase[i] = -fit
		}
	}
	return first, second
}

func (a *Alignment) caseOfHalf(h span) []float64 {
	t, fits := h.text, make([]float64, len(a.sites))
	add := func(holds outcome.Formula, weight float64) {
		for _, s := range a.sites {
			if s.Kind != outcome.Test {
				fits[s.id] = max(-1, min(1, fits[s.id]+weight*a.fit(holds, s)))
			}
		}
	}
	for _, c := range t.clauses {
		if c.from >= h.from && c.to <= h.to && c.sense.test != nil && conditionals.Has(c.opener) {
			add(c.sense.holds, min(1, c.sense.margin))
		}
	}
	for _, s := range t.Statements {
		if s.Condition != nil && len(s.Condition.Words) > 0 && within(s.Condition.Words[0], h.words()) && within(s.Condition.Words[len(s.Condition.Words)-1], h.words()) {
			add(a.Case(s).Holds, 1)
		}
	}
	return fits
}

// piece is some words of a half that may belong in the other.
type piece struct {
	span
	// own holds how well each site has them, and rest how well it has the half's other words.
	own, rest []float64
}

// pieces returns each word of a half that the code has and the other half lacks, and each run of such words.
func (a *Alignment) pieces(h, other half) (all []piece) {
	t := h.text
	isOwn := func(at int) bool {
		return at >= h.from && at < h.to && t.echoes[at] != nil && t.echoes[at].isHeard && !slices.Contains(t.echoes[other.from:other.to], t.echoes[at]) && !commonplaces.Has(t.key(at))
	}
	add := func(from, to int) {
		p := piece{span{t, from, to}, make([]float64, len(a.sites)), slices.Clone(h.inCase)}
		for at := h.from; at < h.to; at++ {
			e := t.echoes[at]
			if e == nil || !e.isHeard || slices.Index(t.echoes[h.from:h.to], e)+h.from < at {
				continue
			}
			for id := range a.sites {
				switch {
				case at >= from && at < to:
					p.own[id] += e.own[id]
				case isOwn(at):
					p.rest[id] += min(1.2, max(e.own[id], e.inBranch[id]))
				default:
					p.rest[id] += 0.2 * min(1, e.own[id])
				}
			}
		}
		all = append(all, p)
	}
	for at := h.from; at < h.to; at++ {
		if !isOwn(at) || t.clauseAt[at].sense.test != nil && conditionals.Has(t.clauseAt[at].opener) && slices.ContainsFunc(h.inCase, func(fit float64) bool { return fit != 0 }) {
			continue
		}
		add(at, at+1)
		if end := at + 1; !isOwn(at-1) && isOwn(end) {
			for isOwn(end) {
				end++
			}
			add(at, end)
		}
	}
	return all
}

// joined returns the site that best has a piece in the place of another, and how well the rest fits it.
func (a *Alignment) joined(p, place, without piece) (best *site, fit float64) {
	top := -3.0
	for _, s := range a.sites {
		if score := place.rest[s.id] + 0.3*min(2, p.own[s.id]) - inHelper(s); p.own[s.id] > 0.3 && p.own[s.id] > without.own[s.id] && score > top {
			best, top, fit = s, score, place.rest[s.id]
		}
	}
	return best, fit
}

// crossed objects to two pieces of a sentence that each fit the words around the other better than their own.
func (a *Alignment) crossed(t *text) (worst *Objection) {
	top := 0.0
	for _, c := range t.clauses[1:] {
		if conditionals.Has(c.opener) && (c.opener != "while" || c.cut < atTurn) && t.key(c.from+1) != "and" && t.key(c.from) != "and" && c.cut < atSemicolon || c.opener == "" && c.cut < atSemicolon {
			continue
		}
		first, second := a.halves(c)
		later := a.pieces(second, first)
		for _, x := range a.pieces(first, second) {
			for _, y := range later {
				if o, score := a.exchange(c, first, second, x, y, top); o != nil {
					worst, top = o, score
				}
			}
		}
	}
	return worst
}

// exchange objects to two pieces if they gain more than top from changing places. c opens the second half.
func (a *Alignment) exchange(c *clause, first, second half, x, y piece, top float64) (o *Objection, score float64) {
	t, parallel := c.text, parallelism(x.span, y.span)
	if parallel < 0 {
		return nil, 0
	}
	xHome, xStays := a.joined(x, x, y)
	yHome, yStays := a.joined(y, y, x)
	if xHome == nil || yHome == nil {
		return nil, 0
	}
	xThere, xMoves := a.joined(x, y, y)
	yThere, yMoves := a.joined(y, x, x)
	weaker, stronger := min(yMoves-xStays, xMoves-yStays), max(yMoves-xStays, xMoves-yStays)
	alike := alikeness(xThere, yThere)
	score = 2*weaker + stronger + 1.5*parallel + alike + map[bool]float64{true: 1}[xThere.Kind == yThere.Kind]
	if weaker < 0 || stronger <= 0.4 || score <= top {
		return nil, 0
	}
	o = &Objection{Kind: Crossed, Words: x.words(), Clause: t.Words, Step: yThere.Step, Other: xThere.Step, Has: sentence.Spell(y.words())}
	o.Measure("weaker-gain", weaker, 2)
	o.Measure("stronger-gain", stronger, 3)
	o.Note("both-gain", weaker > 0.3)
	o.Measure("parallel", parallel, 3)
	o.Measure("fits-as-written", max(xStays, yStays), 2)
	o.Measure("both-fit-crossed", min(xMoves, yMoves), 2)
	o.Measure("pieces-fit", min(x.own[xThere.id], y.own[yThere.id]), 2)
	o.Measure("by-case", first.inCase[yThere.id]+second.inCase[xThere.id]-first.inCase[xHome.id]-second.inCase[yHome.id], 4)
	o.Note("like-steps", xThere.Kind == yThere.Kind)
	o.Note("in-tests", xThere.Kind == outcome.Test || yThere.Kind == outcome.Test)
	o.Note("exclusive-steps", !a.Table.Possible(a.Table.And(xThere.When, yThere.When)))
	o.Note("in-helper", xThere.In != nil || yThere.In != nil)
	o.Note("one-statement", overlaps(xThere.Site, yThere.Site))
	o.Note("by-names", t.Words[x.from].Kind != sentence.Plain && t.Words[y.from].Kind != sentence.Plain)
	o.Note("denial", sentence.HasAny(slices.Concat(first.words(), second.words()), denials))
	o.Note("and", c.opener == "and" || c.opener == "while" || c.opener == "whereas")
	o.Measure("shared-words", sharedWords(first.span, second.span), 1)
	o.Note("both-alike-and-gain", weaker > 0.3 && alike > 0.4)
	o.Note("written-unheard", max(xStays, yStays) < 0.5)
	o.Note("both-values", t.Words[x.from].Kind == sentence.Number && t.Words[y.from].Kind == sentence.Number)
	o.Measure("length", float64(second.to-first.from)/12, 3)
	o.Measure("like-steps-text", alike, 1)
	return o, score
}

// sharedWords returns the share of the second half's words that the first has too.
func sharedWords(first, second span) float64 {
	shared := 0.0
	for _, w := range second.words() {
		if w.Key != "" && sentence.HasKey(first.words(), w.Key) {
			shared++
		}
	}
	return shared / float64(second.to-second.from)
}

// alikeness returns the share of their tokens that two sites have in common.
func alikeness(x, y *site) float64 {
	shared := 0.0
	for _, t := range x.tokens {
		if slices.ContainsFunc(y.tokens, func(other token) bool { return other.text == t.text }) {
			shared++
		}
	}
	return shared / float64(max(1, len(x.tokens), len(y.tokens)))
}

// parallelism says how much two pieces look like two of one sort.
func parallelism(x, y span) (sum float64) {
	t := x.text
	v, w := t.Words[x.from], t.Words[y.from]
	isLiteral := func(w sentence.Word) bool { return w.Key == "true" || w.Key == "false" || w.Key == "null" }
	for _, holds := range []bool{
		v.Kind == w.Kind && v.Kind != sentence.Plain || isLiteral(v) && isLiteral(w),
		t.key(x.from-1) != "" && t.key(x.from-1) == t.key(y.from-1),
		t.key(x.to) != "" && t.key(x.to) == t.key(y.to),
		v.Kind == sentence.Name && w.Kind == sentence.Name && slices.ContainsFunc(lexicon.Roots(v.Text), func(root string) bool { return slices.Contains(lexicon.Roots(w.Text), root) }) ||
			v.Kind == sentence.Plain && w.Kind == sentence.Plain && lexicon.Contrasts(lexicon.Root(v.Key), lexicon.Root(w.Key)),
	} {
		if holds {
			sum++
		}
	}
	if v.Kind != w.Kind {
		sum--
	}
	return sum
}
