package claim

import (
	"strings"

	"needlint/internal/support/ident"
)

// Raise is the claim that the code raises, throws or returns an error.
type Raise struct {
	// Token is the error's name.
	Token
	// Verb is "raises", "throws" or "returns".
	Verb string
	// Negated is set for "does not raise".
	Negated bool
	// Doubtful is set when the words alone do not show the name to be an error's.
	Doubtful bool
	// Actor is the name that the sentence gives as the one that raises, or "".
	Actor string
	// Loose is set for verbs such as "fails with" and "reports", which leave open how the error gets out.
	Loose bool
	// Relayed is set when the error is said to come from further down, or only to be possible.
	Relayed bool
	// Beside holds the clause's other names, one of which may be the error's source.
	Beside []string

	// hollow marks words that are shaped like a claim and make none.
	hollow bool
	// onlyAside is set when a clause between the subject and the verb is all that makes it so.
	onlyAside bool
}

// raiseVerb returns the verb's usual form, and whether anything but an error may follow it.
func (s *sentence) raiseVerb(i int) (verb string, general bool) {
	switch strings.TrimPrefix(s.key(i), "re-") {
	case "raise", "raises", "raised", "raising", "reraises":
		return "raises", false
	case "throw", "throws", "thrown", "throwing", "rethrows":
		return "throws", false
	case "return", "returns", "returned", "returning", "yields", "gives", "reports", "signals", "reported", "produces", "yield", "give", "produce", "report":
		return "returns", true
	case "fail", "fails", "failing", "reject", "rejects", "rejected", "refuses", "refused", "aborts", "results", "result", "causes", "cause",
		"triggers", "trigger", "leads", "lead":
		return "raises", true
	case "errors":
		if s.key(i+1) == "with" {
			return "raises", true
		}
	}
	return "", false
}

// readRaises returns the claim that each following list item completes, when
// the sentence only introduces a list of errors.
func (s *sentence) readRaises() (intro *Raise) {
	for i := range s.tokens {
		verb, general := s.raiseVerb(i)
		if verb == "" || general && determiners.Has(s.key(i-1)) && !strings.HasSuffix(s.key(i), "s") {
			continue
		}
		negated, subject := s.predicate(i)
		r := Raise{Verb: verb, Negated: negated, Doubtful: general, Loose: general, Relayed: s.isRelayed(i), Actor: s.actorAt(i)}
		r.hollow = s.isAside(subject) || s.isHedged(i) || s.isAftermath(subject) || s.isAdvice(i) && subject < s.segmentStart(i)+3 && subject >= s.segmentStart(i) || negated && s.isQualified(i)
		r.onlyAside = r.hollow && s.is(0, "a", "an") && !s.isHedged(i) && !s.isAftermath(subject) && !s.isAdvice(i) && len(s.namesBeside(i)) <= 1
		if key := s.key(i); strings.HasSuffix(key, "ed") || key == "thrown" {
			if subject == i-1 {
				continue
			}
			if s.key(i+1) != "with" || !general {
				s.passive(subject, i, r)
				continue
			}
		} else if s.token(subject).isName() {
			r.Actor = s.token(subject).Name()
		}
		start := i + 1
		if general && verb == "raises" {
			start = s.afterWith(i)
		}
		// "Throws an error." is whole, and introduces nothing.
		isWhole := errorNouns.Has(s.key(len(s.tokens)-1)) && !s.is(len(s.tokens)-2, "following", "these")
		if next := s.skip(start, errorFillers); next >= len(s.tokens) && !r.hollow && !isWhole {
			intro = &r
		}
		if !general && !r.hollow && !r.Negated && !r.Relayed && s.isUnnamedError(start) {
			r.Token = s.tokens[i]
			s.Failures = append(s.Failures, r)
		}
		s.errorList(start, r)
	}
	return intro
}

// isUnnamedError reports whether what follows a verb at i is "an error if" or just "if".
func (s *sentence) isUnnamedError(i int) bool {
	if s.is(i, "a", "an") && errorNouns.Has(s.key(i+1)) {
		i += 2
	}
	return s.is(i, "if", "when", "whenever", "unless", "on")
}

// afterWith skips the object in "rejects the order with X".
func (s *sentence) afterWith(verb int) int {
	const longestObject = 8
	if s.is(verb, "leads", "lead") && s.key(verb+1) == "to" {
		return verb + 2
	}
	for i := verb + 1; i <= verb+longestObject && !s.is(i, ",", ";") && !subordinators.Has(s.key(i)); i++ {
		if s.key(i) == "with" {
			return i + 1
		}
	}
	return verb + 1
}

var (
	errorFillers = words(`a an the either only new one of following these instance error errors exception exceptions type
		code sentinel wrapped wrapping wraps that custom own its plain descriptive in as : - no neither`)
	// After these, a raised thing is a signal or a quantity.
	notErrors = words(`flag flags event events signal signals alarm alarms interrupt bit level line pin by to counter`)
	followers = words(`when if whenever unless on for and or nor with otherwise in while once after before instead rather
		error exception carrying containing naming whose`)
)

// errorAt reads the error named at i, and returns the position after it.
func (s *sentence) errorAt(i int, r Raise) (int, bool) {
	t := s.token(i)
	// A C function returns its error constant negated.
	if t.Text == "-" && s.token(i+1).Kind == Word && t.Pos.Column+1 == s.token(i+1).Pos.Column {
		i++
		t = s.token(i)
		t.Literal, r.Doubtful = nil, false
	} else if t.Kind != Word || t.Literal != nil && t.Literal.tokens > 1 && !IsErrorName(t.Name()) {
		return i, false
	}
	if t.Text == "Err" && t.Called {
		t.Pos.Column += len("Err(")
		t.Text = t.Inside[:strings.IndexFunc(t.Inside+" ", func(r rune) bool { return !inWord(r) && r != ':' })]
		t.Length, r.Doubtful = len(t.Text), false
	}
	name := t.Name()
	capital := name != "" && isUpper(ident.Last(name + "x")[0])
	closed := s.token(i+1).Kind == Sign || followers.Has(s.key(i+1))
	switch {
	case s.taken[i] || strings.ContainsAny(name, "-'") || notErrors.Has(s.key(i+1)) && !IsErrorName(name):
		return i, false
	case IsErrorName(name):
		r.Doubtful = false
	case t.Literal == nil && (name == "Error" || name == "Exception" || keywords.Has(t.key) || acronyms.Has(name)):
		return i, false
	case t.isName() || t.isQualified() || capital && closed:
		r.Doubtful = r.Doubtful || !strings.Contains(t.Text, "::") && (!isTitleCase(ident.Last(name)) || !closed && t.Literal == nil)
		r.Doubtful = r.Doubtful && s.token(i-1).Text != "-" && (!capital || t.Literal == nil || !closed || !s.is(i-1, "error", "exception"))
		// One also raises the Priority.
		r.Doubtful = r.Doubtful || r.Verb == "raises" && !t.isName() && !t.isQualified() && s.is(i-1, "the", "its") && !errorNouns.Has(s.key(i+1))
	default:
		return i, false
	}
	r.Token = t
	next := i + 1
	for t.Literal != nil && s.token(next).Literal == t.Literal {
		next++
	}
	s.keep(i, r)
	return next, true
}

func (s *sentence) keep(i int, r Raise) {
	if !r.Doubtful {
		s.take(i)
	}
	if s.tokens[i].Others, s.tokens[i].Actor = r.hollow && !r.Negated && !r.onlyAside, r.Actor; r.hollow {
		return
	}
	r.Beside = s.namesBeside(i)
	s.Raises = append(s.Raises, r)
	if !r.Negated && !r.Doubtful {
		s.errors = append(s.errors, i)
	}
}

// errorList reads "A, B or C" and "A when this, and B when that" from i on.
func (s *sentence) errorList(i int, r Raise) {
	start := s.skip(i, errorFillers)
	for ; i < start; i++ {
		if s.is(i, "no", "neither") {
			r.Negated, r.hollow = true, r.hollow || s.isQualified(i)
		}
	}
	// One adjective may stand before a name that is plainly an error's.
	if s.token(i).Literal == nil && s.is(i-1, "a", "an") && IsErrorName(s.token(i+1).Name()) {
		i++
	}
	next, found := s.errorAt(i, r)
	for found {
		next = s.afterAside(s.skip(next, errorNouns))
		joined := next
		for s.is(joined, ",", "or", "and", "nor", "/") {
			joined++
		}
		if i = s.skip(joined, errorFillers); joined == next || s.isSubject(i) {
			break
		}
		next, found = s.errorAt(i, r)
	}
	for i = next; i < len(s.tokens) && !r.Negated; i++ {
		if verb, _ := s.raiseVerb(i); verb != "" || s.is(i, "catches", "handles", "converts", "ignores") {
			return
		}
		name := s.skip(i+1, errorFillers)
		if s.is(i, ",", "or", "and", ";") && s.is(name+1, "when", "if", "on", "for", "otherwise", "unless") && s.isErrorAt(name, r) {
			s.errorAt(name, r)
		}
	}
}

var errorNouns = words(`error errors exception exceptions`)

func (s *sentence) isErrorAt(i int, r Raise) bool {
	t := s.token(i)
	return t.Kind == Word && (IsErrorName(t.Name()) || !r.Doubtful && t.isName() && isTitleCase(ident.Last(t.Name())))
}

// isSubject reports whether the name at i starts a clause of its own, as in
// "raises A, and B is logged".
func (s *sentence) isSubject(i int) bool {
	next := s.key(i + 1)
	return auxiliaries.Has(next) && next != "only" && next != "instead" || strings.HasSuffix(next, "s") && !followers.Has(next) && !errorNouns.Has(next)
}

// passive reads the errors before "is raised".
func (s *sentence) passive(subject, verb int, r Raise) {
	first := -1
	for i := subject; i >= 0; i-- {
		t := s.token(i)
		if t.Kind == Word && (t.isName() || IsErrorName(t.Name())) && (first < 0 || s.isErrorAt(i, r)) {
			first = i
		} else if !s.is(i, "or", "and", "a", "an", "error", "exception", ",") || s.key(i) == "," && !s.isErrorAt(i-1, r) {
			break
		}
	}
	if first < 0 {
		return
	}
	before := first - 1
	if s.is(before, "a", "an", "the") {
		before--
	}
	r.Negated = r.Negated || s.is(before, "no", "neither")
	// A leading condition may have lost its comma; a direct one has not.
	r.hollow = subordinators.Has(s.key(before)) || r.Negated && s.isQualified(verb) || s.key(verb+1) == "by" || s.key(before) == "any" ||
		s.isHedged(verb) || s.isOutsiders(verb) || s.is(before, "from", "of", "by")
	for i := first; i <= subject; i++ {
		if t := s.token(i); t.isName() || IsErrorName(t.Name()) {
			s.errorAt(i, r)
		}
	}
}
