package likeness

import (
	"cmp"
	"math"
	"slices"
	"strconv"
	"strings"

	"needlint/code"
	"needlint/internal/judge/lexicon"
	"needlint/internal/judge/sentence"
	"needlint/internal/source/outcome"
)

// bound is a comparison of a sentence, with each test that it may mean, the likeliest first.
type bound struct {
	*sentence.Condition
	readings []boundReading
}

type boundReading struct {
	test *site
	// op is the test's operator as seen from the sentence's subject, and limit its other side.
	op    string
	limit *outcome.Term
	// subject and value say how well each side fits, and score the whole.
	subject, value, score float64
	// isSameLimit is set when the limit is the stated number or name. parts is set when the test parts the values where the sentence does.
	isSameLimit, parts bool
}

// orderings returns the comparisons by size in some conditions.
func orderings(of []*sentence.Condition) (all []*sentence.Condition) {
	for _, c := range of {
		if c != nil && (outcome.IsOrdering(c.Op) || c.Op == sentence.Reaches) && c.Value != nil {
			all = append(all, c)
		} else if c != nil && c.Op != sentence.Otherwise {
			all = append(all, orderings(c.Of)...)
		}
	}
	return all
}

// boundIn returns the first comparison of a clause, or nil.
func (a *Alignment) boundIn(c *clause) *bound {
	all := c.bounds(a)
	if len(all) == 0 {
		return nil
	}
	return all[0]
}

func (c *clause) bounds(a *Alignment) (all []*bound) {
	if c.isBounded {
		return c.bounded
	}
	stated := orderings(c.text.Bounds)
	for _, one := range stated {
		// "From a and b" is no range.
		isRange := !sentence.HasKey(one.Words, "from") || one.Value.Op == "number" || sentence.HasKey(one.Words, "up", "upwards", "onwards")
		// "A missing or shorter one" lists two cases.
		last := len(one.Words) - 1
		isList := last > 0 && one.Words[last-1].Key == "or" && one.Value.Op == "thing" && !sentence.HasKey(one.Value.Words, "many", "much", "that", "the", "its") && within(one.Value.Words[0], one.Words[:1])
		if isRange && !isList && within(one.Words[len(one.Words)-1], c.words()) {
			all = append(all, a.readBound(c, one))
		}
	}
	c.bounded, c.isBounded = all, true
	return all
}

func (a *Alignment) readBound(c *clause, stated *sentence.Condition) *bound {
	t, b := c.text, &bound{Condition: stated}
	var subject, value cues
	for at, w := range t.Words {
		switch {
		case within(w, stated.Value.Words):
			value = value.with(cue{echo: t.echoes[at], weight: 1})
		case stated.Subject != nil && within(w, stated.Subject.Words):
			subject = subject.with(cue{echo: t.echoes[at], weight: 1})
		}
	}
	if stated.Value.Op == "number" {
		// A unit says what is counted.
		subject, value = append(subject, slices.DeleteFunc(value, func(c cue) bool { return c.keys[numberKey(stated.Value.Number)] > 0 })...), nil
	}
	whole := t.cuesOf(0, len(t.Words), 1, nil)
	for _, test := range a.sites {
		for side := 0; side < 2 && test.Kind == outcome.Test && outcome.IsOrdering(test.Op); side++ {
			r := boundReading{test: test, op: test.Op, limit: outcome.Only(test.Right), subject: subject.among(test.sides[side]), value: value.among(test.sides[1-side])}
			if side == 1 {
				r.op, r.limit = code.Mirror(test.Op), outcome.Only(test.Left)
			}
			if own := outcome.Only([]outcome.Value{test.Left, test.Right}[side]); own != nil && own.Literal != nil {
				continue
			}
			if sentence.HasKey(stated.Words, "longer", "shorter") && slices.Contains(test.sides[side], "len") {
				r.subject += 0.7
			}
			if written := []string{test.LeftText, test.RightText}[side]; stated.Subject != nil && stated.Subject.Op == "name" && written == stated.Subject.Name {
				r.subject += 0.7
			}
			r.compare(stated)
			// A loop that stops at 100 has run 100 times, and the smaller of two equal values is either.
			isCount := (test.Looped || sentence.HasKey(c.words(), "times")) && r.op == "<" && stated.Op == "<=" && sentence.HasKey(stated.Words, "most", "up") && !c.isCondition
			r.parts = r.parts || (isCount || test.LeftText == "") && (r.isSameLimit || stated.Value.Op != "number")
			if isTaken := test.LeftText == "" && stated.Value.Op == "number"; isTaken {
				r.parts = r.parts || slices.ContainsFunc(test.tokens, func(t token) bool { return t.kind == numberToken && t.number == stated.Value.Number })
			}
			r.score = r.subject + r.value + 0.4*whole.affinity(test) - inHelper(test) + 0.2*c.expected[test.id]
			b.readings = append(b.readings, r)
		}
	}
	slices.SortStableFunc(b.readings, func(x, y boundReading) int {
		return cmp.Compare(y.score, x.score)
	})
	return b
}

// numberOf also reads a string of digits.
func numberOf(x *outcome.Term) (n float64, known bool) {
	if x.Is(outcome.String) {
		n, err := strconv.ParseFloat(x.Literal.Text, 64)
		return n, err == nil
	}
	return x.Value()
}

// cutsBelow reports whether an operator parts the values just below its limit, and not just above it.
func cutsBelow(op string) bool { return op == "<" || op == ">=" || op == sentence.Reaches }

func (r *boundReading) compare(stated *sentence.Condition) {
	r.parts = cutsBelow(r.op) == cutsBelow(stated.Op)
	limit, isNumber := numberOf(r.limit)
	switch v := stated.Value; {
	case v.Op == "number" && isNumber:
		cut := func(n float64, op string) float64 { return n + map[bool]float64{true: -0.5, false: 0.5}[cutsBelow(op)] }
		if r.isSameLimit = limit == v.Number || (lexicon.Nanoseconds(v.Unit) > 0 || lexicon.Bytes(v.Unit) > 0) && (quantity{number: v.Number, unit: v.Unit}).explains(limit); !r.isSameLimit {
			r.parts = cut(limit, r.op) == cut(v.Number, stated.Op)
		}
		if strings.HasPrefix(v.Unit, "b") && !r.isSameLimit && (quantity{number: v.Number, unit: v.Unit}).explains(limit+map[bool]float64{false: 1}[cutsBelow(r.op)]) || strings.HasPrefix(v.Unit, "byte") && limit+1 == math.Pow(2, 8*v.Number) {
			r.parts = true
		}
		if r.isSameLimit || r.parts {
			r.value = map[bool]float64{true: 1, false: 2}[limit <= 1]
		}
	case len(v.Of) == 2 && v.Of[1].Op == "number" && v.Of[1].Number == 1 && !slices.ContainsFunc(r.test.tokens, func(t token) bool { return t.text == v.Op }):
		// "Above n minus one" is `>= n`.
		r.parts = true
	case v.Op == "name":
		r.isSameLimit = r.value >= asName
	}
}

func (b *bound) sense(a *Alignment, c *clause) (s sense) {
	if len(b.readings) == 0 {
		return s
	}
	r := b.readings[0]
	s = sense{test: r.test, holds: r.test.Holds, score: r.score, margin: r.score}
	if len(b.readings) > 1 {
		s.margin -= b.readings[1].score
	}
	isDenied := sentence.HasKey(c.words(), "not", "no", "never", "cannot") != (c.opener == "unless")
	if (r.op[0] == '<') != (b.Op[0] == '<') != isDenied {
		s.holds = a.Table.Not(s.holds)
	}
	return s
}

// mayBe reports whether a test has enough of a comparison's words to be the one that is meant.
func (r boundReading) mayBe(stated *sentence.Condition) bool {
	switch {
	case stated.Value.Op == "name" && r.subject == 0 && r.limit != nil && r.limit.Op == outcome.Length && r.test.Looped:
		// "Up to the separator" is no bound on the separator's length.
		return false
	case stated.Value.Implied, r.value == 0 && sentence.HasKey(stated.Words, "to", "through") && !sentence.HasKey(stated.Words, "equal", "up"):
		return r.subject > 0
	case stated.Value.Op == "thing" && r.value == 0 && r.limit.Is(outcome.Number):
		return (r.op[0] == '<') == (stated.Op[0] == '<') && r.subject > 0
	}
	return r.subject+r.value > 0
}

// otherBound objects to a comparison where the test that it most likely means has the limit itself on the other side, or another limit.
func (a *Alignment) otherBound(c *clause) (worst *Objection) {
	for _, b := range c.bounds(a) {
		if len(b.readings) == 0 || b.readings[0].parts || !b.readings[0].mayBe(b.Condition) {
			continue
		}
		r, agreeing := b.readings[0], 0.0
		if i := slices.IndexFunc(b.readings, func(other boundReading) bool { return other.parts }); i >= 0 {
			agreeing = b.readings[i].score
		}
		limit, isNumber := numberOf(r.limit)
		isOther := b.Value.Op == "number" && !r.isSameLimit
		o := &Objection{Kind: Bound, Words: b.Words, Clause: c.text.Words, Step: r.test.Step, Bound: b.Condition}
		o.Measure("on-course", c.expected[r.test.id]/2, 1.5)
		o.Measure("subject-fits", r.subject, 2)
		o.Measure("margin", r.score-agreeing, 3)
		o.Note("sole-test-of-the-limit", r.value > 0 && !slices.ContainsFunc(b.readings, func(other boundReading) bool { return other.test.Site != r.test.Site && other.value >= r.value }))
		o.Note("strictly", sentence.HasKey(b.Words, "strictly"))
		o.Note("only", sentence.HasKey(c.text.Words, "only"))
		o.Note("direction-only", (r.op == "<" || r.op == ">") == (b.Op == "<" || b.Op == ">") && !isOther)
		o.Note("sole-ordering", !slices.ContainsFunc(b.readings, func(other boundReading) bool { return other.test.Site != r.test.Site && other.test.In == nil }))
		o.Note("none-agrees", !slices.ContainsFunc(b.readings, func(other boundReading) bool {
			return other.parts && other.subject+other.value > 0 && other.test != r.test
		}))
		o.Note("agrees-the-other-way", slices.ContainsFunc(b.readings, func(other boundReading) bool { return other.parts && other.test == r.test && other.score > r.score-0.5 }))
		o.Measure("value-fits", r.value, 2)
		o.Note("is-a-call", r.test.LeftText == "")
		o.Note("both-fit", r.subject > 0 && r.value > 0)
		o.Note("same-limit", r.isSameLimit)
		o.Note("same-direction", (r.op[0] == '<') == (b.Op[0] == '<'))
		o.Note("of-time", sentence.HasKey(b.Words, "older", "newer", "later", "earlier"))
		o.Note("negated", sentence.HasKey(c.words(), "no", "not"))
		o.Note("least-or-most", sentence.HasKey(b.Words, "least", "most"))
		o.Note("value-unfit", r.value == 0 && !isOther)
		o.Note("far-from-limit", isOther && isNumber && (limit <= 0 && b.Value.Number > 4 || limit > 0 && math.Abs(math.Log(limit/max(0.5, b.Value.Number))) > 2))
		o.Note("said-with-care-and-fits", sentence.HasKey(b.Words, "equal", "strictly", "or", "including") && r.subject > 0 && r.value > 0)
		o.Note("anothers-test", r.test.speaker != nil && r.test.speaker.text != c.text)
		_, best := likeliest(a.sites, func(s *site) float64 { return map[bool]float64{true: c.cues().direct(s)}[s.Kind == outcome.Test] })
		o.Measure("better-test", best-c.cues().direct(r.test), 2)
		o.Note("other-number", isOther && isNumber)
		o.Note("limit-unstated", isOther && isNumber && limit > 1 && !a.states(limit))
		o.Note("number-unknown", isOther && !isNumber)
		o.Note("number-elsewhere", isOther && a.postings[numberKey(b.Value.Number)] != nil)
		o.Note("said-with-care", sentence.HasKey(b.Words, "equal", "strictly", "or", "including"))
		o.Note("said-loosely", sentence.HasKey(b.Words, "up", "beyond", "past", "over", "under", "within") && !sentence.HasKey(b.Words, "or", "including"))
		o.Note("range", sentence.HasKey(b.Words, "between", "outside", "range", "through") || sentence.HasKey(b.Words, "to") && !sentence.HasKey(b.Words, "equal", "up"))
		o.Note("states-a-case", c.isCondition)
		o.Note("leads-to-failure", slices.ContainsFunc(r.test.guarded, func(s *site) bool { return s.Fails() }))
		o.Note("in-loop", r.test.Looped)
		o.Note("counts-in-a-loop", r.test.Looped && r.isSameLimit && b.Op == ">")
		o.Note("in-helper", r.test.In != nil)
		o.Note("clamps", r.test.LeftText == "" || slices.ContainsFunc(r.test.guarded, func(s *site) bool { return s.Kind != outcome.Test && s.Value != nil && s.Value == r.limit }))
		o.Note("has-arithmetic", slices.ContainsFunc(r.test.tokens, func(t token) bool { return t.kind == signToken && (t.text == "+" || t.text == "-") }))
		o.Note("formula", len(b.Value.Of) > 0)
		o.Note("equality-too", slices.ContainsFunc(a.sites, func(s *site) bool {
			return s.Kind == outcome.Test && !outcome.IsOrdering(s.Op) && outcome.Only(s.Left) == outcome.Only(r.test.Left) && (outcome.Only(s.Right) == outcome.Only(r.test.Right) || s.Op == "" && isNothing(r.limit))
		}))
		if worst == nil || o.Points() > worst.Points() {
			worst = o
		}
	}
	return worst
}
