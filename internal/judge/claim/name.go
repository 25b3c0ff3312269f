package claim

import "strings"

// Name is the claim that the code calls, uses, wraps or extends something.
type Name struct {
	Token
	// Verb is "calls", "uses", "wraps" or "extends", and "names" without a verb.
	Verb    string
	Negated bool
	// Doubtful is set for a word that may be a product's name as well as code.
	Doubtful bool
	// Context is set where prose mentions other code, as a subordinate clause or advice does.
	Context bool
	// Actor is the name that the sentence gives as the one that calls, or "".
	Actor string
}

func (s *sentence) nameVerb(i int) string {
	switch s.key(i) {
	case "call", "calls", "calling", "invoke", "invokes", "invoking", "instantiates":
		return "calls"
	case "delegates", "delegate", "delegating":
		if s.key(i+1) == "to" {
			return "calls"
		}
	case "use", "uses", "using":
		return "uses"
	case "wrap", "wraps", "wrapping":
		return "wraps"
	case "extend", "extends", "subclasses", "inherits", "derives":
		return "extends"
	}
	return ""
}

var (
	nameFillers = words(`a an the its own both either to from private public internal helper helpers function functions method
		methods class standard library only`)
	// What these call, they call after the code has made them and ended.
	laterActors = words(`wrapper future iterator guard closure`)
	codeNouns   = words(`function functions method methods helper class routine constructor macro decorator`)
)

func (s *sentence) readNames() {
	for i := range s.tokens {
		// After a determiner, "call" and "use" are nouns.
		if verb := s.nameVerb(i); verb != "" && !s.is(i-1, "a", "the", "each", "every", "any", "later", "subsequent", "for") && !s.isRelated(i) {
			negated, subject := s.predicate(i)
			advice := i == 0 && s.is(i, "use", "call") && s.isQualified(i) || s.is(subject, "before", "after")
			name := Name{Verb: verb, Negated: negated, Context: s.isElsewhere(i) || s.isOccasion(i) || s.isExample(i) || laterActors.Has(s.key(subject)), Actor: s.actorAt(i)}
			advice = advice || name.Context && (negated || s.isQualified(i))
			s.nameList(i+1, name, advice || s.isAside(subject) || negated && (verb != "calls" || s.isQualified(i)))
		}
	}
	for i, t := range s.tokens {
		described := codeNouns.Has(s.key(i+1)) && s.key(i-1) == "the" && s.key(i+1) != "class" || codeNouns.Has(s.key(i-1)) && s.key(i-2) == "the"
		if s.taken[i] || !t.isName() || !t.Called && !described || s.isValue(i) {
			continue
		}
		if s.isRelated(i) || s.isDenied(i) || s.isExample(i) || s.isCircumstance(i) || s.is(i-1, "def", "fn", "func") {
			s.setAside(i)
			continue
		}
		s.take(i)
		s.tokens[i].Others = s.tokens[i].Others || s.key(i+1) == "should"
		s.Names = append(s.Names, Name{Token: t, Verb: "names", Context: s.isContext(i) && (t.Called || t.Literal != nil || s.governor(i) >= s.segmentStart(i))})
	}
}

// isOccasion reports whether the verb at i names an act of the code's users, as
// in "calling close() twice is harmless" and "safe to call reset()".
func (s *sentence) isOccasion(i int) bool {
	return strings.HasSuffix(s.key(i), "ing") && (i == s.segmentStart(i) || s.is(i-1, "when", "while", "to", "as", "for", "of", "from", "either", "requires") ||
		s.key(i-1) == "by" && s.is(i-2, "configured", "enabled", "disabled") ||
		s.key(i-1) == "by" && origins.Has(s.key(i-2)) && s.key(i-3) == "are" || s.is(i+2, "is", "will", "would", "may", "can")) ||
		s.key(i-1) == "to" && !s.is(i-2, "tries", "attempts", "proceeds", "on") || s.is(i, "call", "calls") && s.is(i+1, "to", "of")
}

// isValue reports whether a call shape only shows a value, as Some(x) and len(x)
// do, or a manual page, as poll_all(2) does.
func (s *sentence) isValue(i int) bool {
	t := s.tokens[i]
	return len(t.Inside) == 1 && strings.ContainsAny(t.Inside, "1237") && t.Literal == nil || t.Called && t.Inside != "" && !IsCodeLike(t.Text) && !strings.Contains(t.Text, ".")
}

// isCircumstance reports whether the name at i stands in a clause about what
// happened elsewhere, as in "if open() was not called" or "callers must close()".
func (s *sentence) isCircumstance(i int) bool {
	for j := i + 1; j < i+5; j++ {
		if s.is(j, "was", "has", "had", "been", "must") {
			return true
		}
	}
	for j := i - 1; j >= 0 && !s.is(j, ";"); j-- {
		if outsiders.Has(s.key(j)) && auxiliaries.Has(s.key(j+1)) || s.is(j, "later", "subsequent", "so") {
			return true
		}
	}
	return false
}

func (s *sentence) setAside(i int) {
	if s.taken[i] = true; s.tokens[i].Literal != nil {
		s.tokens[i].Literal.Aside = true
	}
}

func (s *sentence) nameList(i int, name Name, hollow bool) {
	for first := true; ; first = false {
		i = s.skip(i, nameFillers)
		t := s.token(i)
		if !t.isName() && !t.isQualified() || s.taken[i] || IsProse(t.Text) && !t.Called && name.Verb != "calls" || acronyms.Has(t.Text) {
			return
		}
		if !first && s.isSubject(i) {
			return
		}
		if s.tokens[i].Others, s.tokens[i].Actor = hollow && !name.Negated || name.Context, name.Actor; hollow {
			s.setAside(i)
		} else {
			s.take(i)
			name.Token = t
			name.Doubtful = t.Literal == nil && !t.Called && name.Verb == "uses" && !codeNouns.Has(s.key(i+1)) &&
				(!isPlainlyCode(t.Text) || s.token(i+1).isShouted() || acronyms.Has(s.token(i+1).Text))
			s.Names = append(s.Names, name)
		}
		next := s.afterAside(s.skip(i+1, codeNouns))
		for i = next; s.is(i, ",", "or", "and", "nor", "then"); {
			i++
		}
		if i == next {
			return
		}
	}
}

// isPlainlyCode tells row_count and RowParser from a brand such as FlexPay.
func isPlainlyCode(word string) bool {
	if strings.Contains(word, "_") || strings.Contains(word, "::") || isLower(word[0]) {
		return true
	}
	for _, ending := range []string{"er", "or", "Client", "Config", "Cache", "Store", "Service", "Factory", "Pool", "Queue", "Session", "Context", "Registry"} {
		if strings.HasSuffix(word, ending) {
			return true
		}
	}
	return false
}
