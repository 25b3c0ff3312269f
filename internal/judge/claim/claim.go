// Package claim splits a record's prose into sentences, and finds the names of
// code and of errors in them. It knows English and inline markup, and nothing
// about the code itself.
package claim

import (
	"slices"
	"strings"

	"needlint/internal/support/wordset"
	"needlint/need"
)

// Prose is the claims of one record.
type Prose struct {
	Sentences []Sentence
	Raises    []Raise
	// Failures holds each "throws" and "raises" that names no error.
	Failures   []Raise
	Names      []Name
	Frameworks []Framework
	Literals   []*Literal
}

// Sentence is a sentence, a list item or a heading.
type Sentence struct {
	Tokens []Token
	// Item is set in a list item.
	Item bool
}

// Read returns the claims in a record's body.
func Read(passages []need.Passage) *Prose {
	p := &Prose{}
	var intro *Raise
	for _, passage := range passages {
		perPlatform := false
		for i, tokens := range split(scan(passage)) {
			s := &sentence{Prose: p, tokens: tokens, taken: make([]bool, len(tokens)), item: passage.Kind == need.Item, afterPlatform: perPlatform}
			perPlatform = perPlatform || s.key(0) == "on" && platforms.Has(s.key(1))
			if passage.Kind != need.Paragraph && i == 0 && intro != nil {
				s.errorList(0, *intro)
			}
			if next := s.readRaises(); passage.Kind != need.Item || next != nil {
				intro = next
			}
			s.readFrameworks()
			s.readNames()
			s.readLiterals()
			p.Sentences = append(p.Sentences, Sentence{tokens, passage.Kind == need.Item})
		}
	}
	return p
}

var abbreviations = words(`e.g i.e etc vs cf resp approx incl max min no`)

// longestSentence cuts text that has no full stops, since reading a sentence
// takes quadratic time.
const longestSentence = 400

func split(tokens []Token) (sentences [][]Token) {
	start := 0
	for i, t := range tokens {
		ends := t.key == "." || t.key == "!" || t.key == "?" || t.key == "。"
		if ends && isRangeDot(tokens, i) || ends && i > 0 && abbreviations.Has(tokens[i-1].key) && i+1 < len(tokens) && !isTitleCase(tokens[i+1].Text) {
			ends = false
		}
		if ends || i-start >= longestSentence {
			if i > start {
				sentences = append(sentences, tokens[start:i])
			}
			if start = i; ends {
				start++
			}
		}
	}
	if start < len(tokens) {
		sentences = append(sentences, tokens[start:])
	}
	return sentences
}

// isRangeDot reports whether the token at i is one of the dots in 0..300.
func isRangeDot(tokens []Token, i int) bool {
	isRange := func(at int) bool {
		return at >= 0 && at+3 < len(tokens) && tokens[at].Kind == Number && tokens[at+1].key == "." && tokens[at+2].key == "." && tokens[at+3].Kind == Number
	}
	return isRange(i-1) || isRange(i-2)
}

// sentence is one sentence being read.
type sentence struct {
	*Prose
	tokens []Token
	// taken marks the tokens that a claim has accounted for.
	taken []bool
	// errors holds the positions of the errors that the sentence says are raised.
	errors []int
	item   bool
	// afterPlatform is set when an earlier sentence of the passage opened with "On Windows" or the like.
	afterPlatform bool
}

func (s *sentence) token(i int) Token {
	if i < 0 || i >= len(s.tokens) {
		return Token{Kind: Sign}
	}
	return s.tokens[i]
}

func (s *sentence) key(i int) string {
	if i < 0 || i >= len(s.tokens) {
		return ""
	}
	return s.tokens[i].key
}

func (s *sentence) is(i int, keys ...string) bool { return slices.Contains(keys, s.key(i)) }

func (s *sentence) take(i int) {
	s.taken[i] = true
	if literal := s.tokens[i].Literal; literal != nil {
		literal.Claimed = true
	}
}

// skip returns the first position from i whose word is not in set.
func (s *sentence) skip(i int, set *wordset.Set) int {
	for set.Has(s.key(i)) {
		i++
	}
	return i
}

// afterAside returns the position after the parenthesis that opens at i, or i.
func (s *sentence) afterAside(i int) int {
	for j := i; s.key(i) == "(" && j < len(s.tokens); j++ {
		if s.key(j) == ")" {
			return j + 1
		}
	}
	return i
}

var (
	subordinators = words(`if when whenever unless once until while where whether because since provided after before that which who`)
	auxiliaries   = words(`shall will must should may might can could would does do is are be been being gets get to
		also always only then just simply still instead immediately directly ever explicitly first finally longer`)
	negations = words(`not never no neither nor without cannot can't doesn't don't won't shan't mustn't shouldn't isn't aren't
		avoids avoid`)
	outsiders = words(`caller callers subclass subclasses user users client clients callback callbacks implementations
		implementers overrides others you`)
)

// predicate describes the verb at i: whether it is negated, and where its subject ends.
func (s *sentence) predicate(i int) (negated bool, subject int) {
	for i--; auxiliaries.Has(s.key(i)) || negations.Has(s.key(i)); i-- {
		negated = negated || negations.Has(s.key(i)) && s.key(i+1) != "only"
	}
	// In "never raises or returns", one negation covers both verbs.
	if verb, _ := s.raiseVerb(i - 1); s.key(i) == "or" && (verb != "" || s.nameVerb(i-1) != "") {
		if shared, subject := s.predicate(i - 1); shared {
			return true, subject
		}
	}
	return negated || s.is(i, "of", "than") && s.is(i-1, "instead", "rather"), i
}

// isAside reports whether the verb whose subject ends at i tells of something
// other than this code: of its callers, or of a circumstance, as in "if parse
// raises X".
func (s *sentence) isAside(subject int) bool {
	if outsiders.Has(s.key(subject)) && s.is(subject+1, "shall", "must", "should", "may", "can", "to") ||
		s.is(subject, "caller", "callers", "subclasses", "you") || s.isOutsiders(subject+1) {
		return true
	}
	for i := subject; i >= 0; i-- {
		switch key := s.key(i); {
		case key == "," || key == ";" || key == ":" || key == "then" || key == "otherwise" || key == "but":
			return false
		case i == subject && (key == "and" || key == "or"):
			return false
		case subordinators.Has(key) || key == "should" && i == 0:
			// "If the list is empty it raises X" has lost its comma.
			return subject-i < 3 || !s.is(subject, "it", "function", "method") || s.is(subject-1, "and", "or")
		}
	}
	return false
}

var qualifiers = words(`if when whenever unless for on in with while until once after before during except otherwise case
	itself directly there then instead rather again twice`)

// isQualified reports whether the clause around i holds only in some cases.
func (s *sentence) isQualified(i int) bool {
	for _, step := range []int{-1, 1} {
		for j := i; j >= 0 && j < len(s.tokens) && s.key(j) != ";"; j += step {
			if qualifiers.Has(s.key(j)) {
				return true
			}
		}
	}
	return false
}

var (
	relations = words(`unlike like see than after before until by from as cf e.g example formerly previously replaces
		counterpart inverse opposite equivalent similar mirrors mirror matches compare instead undoes reverses complements complement
		companion alternative variant version analogue analogous pairs paired together conjunction combination combined compatible
		consistent favour favor place supersedes superseded resembles mimics emulates corresponds shorthand vs versus prefer
		identical contrast compared comparison opposed addition`)
	relationFillers = words(`the a an also to of in for with image call calls calling or and ,`)
)

// isRelated reports whether the name at i is one that this code is only set in
// relation to, as in "called by main()" or "unlike load()".
func (s *sentence) isRelated(i int) bool { return s.relation(i) != "" }

// relation returns the word that does so, or "".
func (s *sentence) relation(i int) string {
	for i--; relationFillers.Has(s.key(i)) || s.token(i).isName() || s.key(i) == "."; i-- {
		if s.key(i) == "," && !s.token(i-1).isName() || s.is(i, "calls") && !s.is(i+1, "to", "of") {
			return ""
		}
	}
	if !relations.Has(s.key(i)) || s.key(i) == "by" && s.key(i+1) == "calling" {
		return ""
	}
	return s.key(i)
}

// isDenied reports whether a negation governs the token at i.
func (s *sentence) isDenied(i int) bool {
	const reach = 5
	for j := i - 1; j >= max(0, i-reach) && !s.is(j, ",", ";", "but", "and") && !subordinators.Has(s.key(j)); j-- {
		if negations.Has(s.key(j)) || s.is(j, "instead", "rather") {
			return true
		}
	}
	return false
}

// isSpared reports whether the name at i is said to be left as it is, which code does by not naming it.
func (s *sentence) isSpared(i int) bool {
	for i++; s.token(i).Literal != nil || s.is(i, ",", "and", "or", "is", "are", "shall", "be", "left", "stay", "stays", "remain", "remains"); {
		i++
	}
	return s.is(i, "unchanged", "untouched", "unmodified", "intact") || s.key(i) == "alone" && slices.ContainsFunc(s.tokens[:i], func(t Token) bool { return t.key == "left" || strings.HasPrefix(t.key, "leav") })
}

var comparing = words(`is are == != < <= > >= exceeds equals than above below least most`)

// isCompared reports whether the token at i is an operand of a comparison in a condition. That is
// the code's own business, whatever the clause is about.
func (s *sentence) isCompared(i int) bool {
	const reach = 5
	isOperand := func(t Token) bool { return t.Kind == Number || t.Kind == Quoted || t.Literal != nil }
	conditional := slices.ContainsFunc(s.tokens[:i], func(t Token) bool { return t.key == "if" || t.key == "when" || t.key == "unless" })
	for j := max(0, i-reach); conditional && j < min(len(s.tokens), i+reach); j++ {
		if comparing.Has(s.key(j)) && (j == i+1 && isOperand(s.token(j+1)) || j == i-1 && (isOperand(s.token(j-1)) || !s.is(j, "is", "are")) || j == i+1 && comparing.Has(s.key(j+2))) {
			return !s.isOutsiders(len(s.tokens))
		}
	}
	return false
}

func (s *sentence) readLiterals() {
	for i, t := range s.tokens {
		if t.Literal != nil && s.token(i-1).Literal != t.Literal {
			relation := s.relation(i)
			s.tokens[i].Others = t.Others || (s.isAdvice(i) || s.isOutsiders(i) || s.isHedged(i)) && !s.isCompared(i)
			t.Literal.Nearby = slices.Contains([]string{"before", "after", "until", "by", "from", "as", "than", "matches"}, relation)
			t.Literal.Context, t.Literal.Elsewhere = s.isContext(i) && !s.isCompared(i), s.isElsewhere(i) && !s.isCompared(i)
			// A value in a condition is held against the code's tests, and need not be spelt there.
			t.Literal.Aside = t.Literal.Aside || t.Kind == Quoted && s.isCompared(i) || s.isDenied(i) || s.isSpared(i) || s.isExample(i) || relation != "" && !t.Literal.Nearby
			s.Literals = append(s.Literals, t.Literal)
		}
	}
}

// isExample reports whether the token at i follows "such as", "for example" or "e.g.".
func (s *sentence) isExample(i int) bool {
	return slices.ContainsFunc(s.tokens[:i], func(t Token) bool { return t.key == "e.g" || t.key == "example" }) ||
		s.key(s.governor(i)) == "as" && s.key(s.governor(i)-1) == "such"
}

// Key returns a plain word in lower case, a sign as it is, and "" for code.
func (t Token) Key() string { return t.key }

// Name returns the token as a dotted name.
func (t Token) Name() string { return strings.TrimSuffix(Dotted(t.Text), "'s") }
