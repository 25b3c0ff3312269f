package likeness

import (
	"slices"

	"needlint/internal/judge/sentence"
	"needlint/internal/source/outcome"
	"needlint/internal/support/wordset"
)

// text is a sentence cut into clauses. The cuts need no grammar, so any sentence has them.
type text struct {
	*sentence.Sentence
	echoes   []*echo
	clauses  []*clause
	mentions []*mention
	// clauseAt holds the clause of each word.
	clauseAt []*clause
	previous *text
}

// clause is the words between two cuts.
type clause struct {
	text     *text
	from, to int
	// opener is the conjunction that it starts with, or "". cut says how strongly it is set off from the clause before it.
	opener string
	cut    int
	// isCondition is set when it states a case, and condition is the case that it stands under, or nil.
	isCondition bool
	condition   *clause
	// isOtherwise is set when it stands under the denial of that case.
	isOtherwise bool
	// part counts the turns of the sentence before it.
	part       int
	previous   *clause
	agreements map[*site]float64
	statement  *sentence.Statement
	sense      sense
	// bounded holds its comparisons, once isBounded.
	bounded   []*bound
	isBounded bool
	// expected holds, by site, the logarithm of how much likelier than another the other clauses make it, and placed its chance with this one's words too.
	expected, placed []float64
}

var (
	conditionals = wordset.Of(`if when whenever unless while provided where until whether`)
	conjunctions = wordset.Of(`and or but nor then before after once whereas so because except otherwise else followed preceded which`)
	caseOpeners  = wordset.Of(`for with without on given`)
	// comparatives go on after an "or" or an "and", as in "at or above".
	comparatives = wordset.Of(`equal more less above below over under greater larger smaller longer shorter higher lower later earlier fewer beyond exceeds exceed including negative positive not up`)
)

// The strengths of a cut.
const (
	atConjunction = iota + 1
	atComma
	atTurn
	atSemicolon
)

func (c *clause) words() []sentence.Word { return c.text.Words[c.from:c.to] }

func (c *clause) has(set *wordset.Set) bool { return sentence.HasAny(c.words(), set) }

// key returns the plain word at a place, or "".
func (t *text) key(at int) string {
	if at < 0 || at >= len(t.Words) {
		return ""
	}
	return t.Words[at].Key
}

func (a *Alignment) readText(s *sentence.Sentence) *text {
	t := &text{Sentence: s}
	if len(a.texts) > 0 {
		t.previous = a.texts[len(a.texts)-1]
	}
	var c *clause
	for at, w := range s.Words {
		cut := t.cutAt(at)
		if c == nil || cut > 0 && slices.ContainsFunc(t.echoes[c.from:], func(e *echo) bool { return e != nil }) || cut >= atComma && c.opener != "" {
			c = &clause{text: t, from: at, previous: c}
			t.clauses = append(t.clauses, c)
		}
		if c.to, c.cut = at+1, max(c.cut, cut); cut > 0 && w.Kind == sentence.Plain && !conditionals.Has(c.opener) {
			c.opener = w.Key
		}
		t.echoes, t.clauseAt = append(t.echoes, a.echoOf(w)), append(t.clauseAt, c)
	}
	for _, c := range t.clauses {
		if c.classify(); c.previous != nil {
			c.part = c.previous.part + map[bool]int{true: 1}[c.cut >= atTurn]
		}
	}
	for i, c := range t.clauses {
		c.govern(t.clauses[i+1:])
	}
	return t
}

func (t *text) cutAt(at int) int {
	switch key := t.key(at); {
	case key == ";" || key == ":":
		return atSemicolon
	case key == "whereas" || key == "otherwise" && t.key(at+1) != "" || t.key(at-1) == "," && (key == "and" || key == "while" || key == "but"):
		return atTurn
	case key == ",":
		return atComma
	case (key == "or" || key == "and") && (comparatives.Has(t.key(at+1)) && (t.key(at+2) != "than" || t.key(at-1) == "as" || t.key(at-1) == "to") && (t.key(at+1) != "not" || t.key(at-1) == "whether") && (t.key(at+1) != "negative" || t.key(at-1) == "zero") || t.key(at-2) == "between"), key == "otherwise":
		return 0
	case conditionals.Has(key) || conjunctions.Has(key):
		return atConjunction
	}
	return 0
}

// within reports whether a word is one of some words.
func within(w sentence.Word, words []sentence.Word) bool {
	return slices.ContainsFunc(words, func(other sentence.Word) bool { return other.Token.Pos == w.Token.Pos })
}

func (c *clause) classify() {
	last := c.text.Words[c.to-1]
	for _, s := range c.text.Statements {
		if within(last, s.Words) && (c.statement == nil || len(s.Words) < len(c.statement.Words)) {
			c.statement = s
		}
	}
	isContinued := c.previous != nil && c.previous.isCondition && (c.opener == "or" || c.opener == "and" && c.cut == atConjunction || c.opener == "nor")
	c.isCondition = conditionals.Has(c.opener) && (c.opener != "while" || c.from == 0 || c.cut == atConjunction) || isContinued ||
		c.from == 0 && caseOpeners.Has(c.text.key(0)) && c.text.key(c.to) == "," || c.statement != nil && isStated(c.statement.Condition, last) && isStated(c.statement.Condition, c.text.Words[(c.from+c.to)/2])
}

// isStated reports whether a word is part of a test of a condition.
func isStated(c *sentence.Condition, w sentence.Word) bool {
	switch {
	case c == nil || c.Op == sentence.Otherwise:
		return false
	case len(c.Of) == 0:
		return within(w, c.Words)
	}
	return slices.ContainsFunc(c.Of, func(part *sentence.Condition) bool { return isStated(part, w) })
}

var otherwises = wordset.Of(`otherwise else`)

// govern finds the case that a clause stands under: the one just after it, or else the last before it.
func (c *clause) govern(later []*clause) {
	if c.isCondition {
		return
	}
	if len(later) > 0 && later[0].isCondition && later[0].cut <= atComma && (later[0].cut == atConjunction || later[0].opener == "unless") {
		c.condition = later[0]
		return
	}
	for at := c; at != nil; at = at.previous {
		if at.isCondition {
			if isLeading := at.previous == nil || at.previous.condition != at; isLeading || c.isOtherwise {
				c.condition = at
			}
			return
		}
		if c.isOtherwise = c.isOtherwise || at.has(otherwises); at.cut == atSemicolon && !c.isOtherwise {
			return
		}
	}
}

// cuesOf returns the words from one place to another, with one weight.
func (t *text) cuesOf(from, to int, weight float64, all cues) cues {
	for at := from; at < to; at++ {
		all = all.with(cue{t.echoes[at], weight, t.isCondition(at)})
	}
	return all
}

func (t *text) isCondition(at int) bool {
	c := t.clauseAt[at]
	return c.isCondition || c.statement != nil && isStated(c.statement.Condition, t.Words[at])
}

func (c *clause) cues() cues { return c.text.cuesOf(c.from, c.to, 1, nil) }

// inCase returns the words of a clause with those of its case.
func (c *clause) inCase() cues {
	if c.condition == nil {
		return c.cues()
	}
	return c.text.cuesOf(c.condition.from, c.condition.to, 0.8, c.cues())
}

// speak notes the sites that a clause speaks of.
func (a *Alignment) speak(c *clause) {
	if c.denies() {
		return
	}
	all := c.inCase()
	for _, isTest := range []bool{true, false} {
		score := func(s *site) float64 {
			if (s.Kind == outcome.Test) != isTest {
				return 0
			}
			return all.direct(s)/2 + all.affinity(s)/2
		}
		_, top := likeliest(a.sites, score)
		for _, s := range a.sites {
			if here := score(s); here > s.spoken && here >= 0.8*top {
				s.spoken, s.speaker = here, c
			}
		}
	}
}

// novelty counts the words from one place to another that no site has, and all those that say something.
func novelty(t *text, from, to int) (unheard, all float64) {
	for at := from; at < to; at++ {
		if e := t.echoes[at]; e != nil && !commonplaces.Has(t.key(at)) {
			if all++; !e.isHeard {
				unheard++
			}
		}
	}
	return unheard, all
}

// commonplaces holds the words that prose needs and code does not.
var commonplaces = wordset.Of(`function method call caller case same way give gives yields yield returns return returned result results error errors value values
	refused rejected refuses rejects reject refuse throws throw thrown raises raise raised fails fail causes cause well too checked checking check checks reported report reports
	accepted input one more less least most cannot leads ends happens needs makes gets get new set`)

// denials say that something is not done, or is left as it is.
var denials = wordset.Of(`not never without left leave leaves leaving kept keep keeps stay stays remain remains unchanged untouched`)

// denies reports whether a clause may say that something is not done.
func (c *clause) denies() bool { return !c.isCondition && c.has(denials) }
