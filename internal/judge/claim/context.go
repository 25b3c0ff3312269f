package claim

import "strings"

// Records also tell how their code fits among other code: who calls it, what to
// use instead, what happens afterwards. This file tells those parts of a
// sentence from the ones that say what the code itself does.

var (
	// After these, a name is the means by which the code acts.
	instruments = words(`via through using`)
	// After these, a name is a place or an occasion.
	settings = words(`for inside within outside of at on during between under against alongside around per across`)
	// At the start of a clause these address the reader.
	imperatives = words(`use call invoke prefer pass set open try run enable combine pair remember ensure consider check consult`)
	hedges      = words(`ultimately eventually indirectly transitively underneath hood later subsequently elsewhere
		previously formerly earlier`)
	// With these, a name at the start of a clause is what the code uses, not an actor.
	passives    = words(`is are gets shall must defaults`)
	determiners = words(`the a an its their this that any some both`)
)

// segmentStart returns where the independent clause around i starts.
func (s *sentence) segmentStart(i int) int {
	for ; i > 0; i-- {
		if s.is(i-1, ";", "—", "–", "so", "whereas") || s.key(i-2) == "," && s.is(i-1, "and", "but") {
			break
		}
	}
	return i
}

// opensRecord reports whether i is in the record's first clause, which is about the cited code.
func (s *sentence) opensRecord(i int) bool { return len(s.Sentences) == 0 && s.segmentStart(i) == 0 }

// isAdvice reports whether i is in a clause that tells the reader what to do.
func (s *sentence) isAdvice(i int) bool {
	start := s.segmentStart(i)
	for j := start; j <= i && !s.is(j, "shall", "will", "must"); j++ {
		// "To persist, call flush()" and "for large files use stream()".
		opens := j == start || s.is(j-1, "(", ":", "-") || s.key(j-2) == "i.e" || s.key(j-1) == "," && !s.opensRecord(j) || s.is(start, "to", "for") && !s.is(j-1, "to", "shall", "will", "must", "and")
		if opens && imperatives.Has(s.key(j)) && (!s.opensRecord(j) || j > start) && (!s.item || j > 0) {
			return true
		}
	}
	return false
}

// subjectOf returns the position of what the independent clause around i starts
// with, or -1 when a pronoun has since turned to the cited code.
func (s *sentence) subjectOf(i int) int {
	start := s.skip(s.segmentStart(i), determiners)
	for j := start + 1; j < i; j++ {
		if s.key(j) == "it" && !s.is(j+1, "and", "or", "with", "to", ",") || s.key(j) == "this" && codeNouns.Has(s.key(j+1)) {
			return -1
		}
	}
	return start
}

// isOutsiders reports whether i is in a clause whose subject is the code's callers or subclasses.
func (s *sentence) isOutsiders(i int) bool {
	subject := s.subjectOf(i)
	if s.is(subject, "concrete", "derived", "most", "other") {
		subject++
	}
	if subject < i && s.is(subject, "callback", "callbacks", "handler", "handlers", "user", "users") && s.is(subject+1, "may", "can", "should") {
		return true
	}
	return subject < i && s.is(subject, "caller", "callers", "subclasses", "implementations", "implementers", "overrides", "applications", "you") &&
		!s.is(subject+1, "get", "gets", "see", "sees", "receive", "receives") && !s.token(subject+1).isName()
}

// isHedged reports whether the clause around i says that something happens further down, or at another time.
func (s *sentence) isHedged(i int) bool {
	for j := s.segmentStart(i); j < len(s.tokens) && (j <= i || !s.is(j, ";", ",")); j++ {
		if hedges.Has(s.key(j)) || s.is(j, "next", "following") && s.is(j+1, "call", "calls") || j < i && s.is(j, "subsequent", "further", "future") ||
			s.key(j) == "used" && s.key(j+1) == "to" && j+2 == i && !auxiliaries.Has(s.key(j-1)) {
			return true
		}
	}
	return false
}

var selves = words(`it function method call constructor routine and or otherwise else but ,`)

// isAftermath reports whether the verb whose subject ends at i tells what other
// operations do after this one, as in "once closed, any write fails".
func (s *sentence) isAftermath(subject int) bool {
	start := s.segmentStart(subject)
	later := s.is(start, "afterwards", "thereafter", "once") || s.key(start) == "from" && s.key(start+2) == "on" ||
		s.key(start) == "after" && s.is(start+1, "this", "that", "it")
	return later && subject > start && !selves.Has(s.key(subject))
}

// actorAt returns the name that is the subject of the clause around i, or "".
func (s *sentence) actorAt(i int) string {
	_, subject := s.predicate(i)
	if codeNouns.Has(s.key(subject)) && s.token(subject-1).isName() {
		return s.token(subject - 1).Name()
	}
	subject = s.subjectOf(i)
	if t := s.token(subject); subject < i && (t.isName() || t.isQualified()) && s.isVerbAfter(subject) && !passives.Has(s.key(subject+1)) {
		return t.Name()
	}
	return ""
}

// isVerbAfter reports whether the name at i may be a subject, and no error or
// value that heads a list item, as in "Full when there is no room".
func (s *sentence) isVerbAfter(i int) bool {
	if IsErrorName(s.token(i).Name()) {
		return false
	}
	for s.is(i+1, ",", "and", "or") && (s.token(i+2).isName() || s.is(i+2, "and", "or")) {
		i++
		if s.token(i + 1).isName() {
			i++
		}
	}
	return s.token(i+1).Kind == Word && !followers.Has(s.key(i+1))
}

// governor returns the position of the word that a name, or the list that it is in, hangs on.
func (s *sentence) governor(i int) int {
	for i--; i >= 0; i-- {
		joins := s.is(i, ",", "or", "and", "/") && (s.token(i-1).isName() || s.key(i-1) == ",")
		if !joins && !determiners.Has(s.key(i)) && s.token(i).Literal == nil && !s.token(i).isName() {
			break
		}
	}
	return i
}

// isElsewhere reports whether the whole clause around i is about something other than what the code does.
func (s *sentence) isElsewhere(i int) bool {
	return s.isAdvice(i) || s.isOutsiders(i) || s.isHedged(i) || s.isPossibility(i) || s.isPerPlatform(i)
}

var platforms = words(`windows unix linux macos darwin posix bsd freebsd android ios qnx`)

// isPerPlatform reports whether the clause around i holds on one system, whose code is often in a file of its own.
func (s *sentence) isPerPlatform(i int) bool {
	if s.afterPlatform {
		return true
	}
	for j := s.segmentStart(i); j < len(s.tokens) && s.key(j) != ";"; j++ {
		if s.key(j) == "on" && platforms.Has(s.key(j+1)) {
			return true
		}
	}
	return false
}

// isContext reports whether the name at i stands where prose mentions other code.
func (s *sentence) isContext(i int) bool {
	governor := s.governor(i)
	switch {
	case s.isElsewhere(i) || s.isProvenance(governor) || s.key(governor-2) == "for" && s.key(governor-1) == "use":
		return true
	case IsErrorName(s.token(i).Name()) && (s.isRelayed(i) || s.is(i+1, "from", "raised", "thrown")):
		return true
	case IsErrorName(s.token(i).Name()) && s.actorAt(i) == "" && !s.isSubordinate(i):
		return false
	case instruments.Has(s.key(governor)) && s.actorAt(i) == "":
		return false
	case s.acts(i) && !conditionOpeners.Has(s.key(governor)) && governor >= 0:
		return true
	case s.key(governor) == "," && !s.opensRecord(i) && s.isVerbAfter(i) && strings.HasSuffix(s.key(i+1), "s") && !passives.Has(s.key(i+1)):
		return true
	case settings.Has(s.key(governor)):
		return !s.is(governor-1, "result", "results", "output", "value", "instance", "list", "based", "relies", "depends")
	case conditionOpeners.Has(s.key(governor)):
		// What a condition is about is what the code looks at, unless it is an event.
		return s.token(i).Called && s.is(i-1, "a", "an") || s.is(i+1, "was", "were", "has", "have", "had", "runs") || s.is(i+2, "called", "dropped", "running", "used")
	case governor < s.segmentStart(i):
		return !s.opensRecord(i) && s.isVerbAfter(i) && (!passives.Has(s.key(i+1)) || !s.is(i+2, "called", "used", "invoked", "returned"))
	}
	subject := s.subjectOf(i)
	return s.isSubordinate(i) || !s.opensRecord(i) && (s.actorAt(i) != "" || strings.HasSuffix(s.key(subject), "ing") && s.key(subject) != "using")
}

// acts reports whether the name at i is said to raise, return or call something.
func (s *sentence) acts(i int) bool {
	for i++; s.is(i, "that", "to", "will", "then", "longer") || codeNouns.Has(s.key(i)) || negations.Has(s.key(i)); {
		i++
	}
	verb, _ := s.raiseVerb(i)
	return (verb != "" || s.nameVerb(i) != "") && !strings.HasSuffix(s.key(i), "ing") && !strings.HasSuffix(s.key(i), "ed")
}

// isPossibility reports whether i is in a clause about what can be done, as in "it can be freed with release()".
func (s *sentence) isPossibility(i int) bool {
	for j := s.segmentStart(i); j < i; j++ {
		if s.key(j) == "except" && s.key(j+1) == "by" || s.is(j, "can", "cannot", "may", "could", "must", "should", "to") && s.key(s.skip(j+1, adverbs)) == "be" && (!s.opensRecord(i) || s.is(j, "can", "to")) ||
			s.key(j) == "possible" && s.is(j+1, "to", ",") || s.is(j, "allows", "lets", "useful", "intended", "meant") {
			return true
		}
	}
	return false
}

var (
	adverbs = words(`then also only not always first still`)
	origins = words(`created obtained returned allocated opened registered added started acquired installed configured set initialised
		initialized scheduled enabled produced made stored saved written queued given`)
)

// isProvenance reports whether the word at i tells where a thing came from, as in "a handle opened with attach()".
func (s *sentence) isProvenance(i int) bool {
	return s.is(i, "with", "via", "through", "using", "in") && origins.Has(s.key(i-1)) && !s.is(i-2, "is", "are", "be", "then", "gets") ||
		s.key(i) == "to" && s.is(i-1, "call", "calls")
}

// isSubordinate reports whether i is in parentheses or in a dependent clause.
func (s *sentence) isSubordinate(i int) bool {
	for j := i - 1; j >= 0 && s.key(j) != ")"; j-- {
		if s.key(j) == "(" {
			return true
		}
	}
	for j := i - 1; j >= 0 && !s.is(j, ",", ";", ":", ")", "then"); j-- {
		if s.key(j) == "it" && !subordinators.Has(s.key(j-1)) {
			return false
		}
		if subordinators.Has(s.key(j)) || s.is(j, "although", "though") || s.key(j) == "as" && s.key(j-1) == "such" {
			return true
		}
	}
	return false
}

var relays = words(`propagate propagates propagated propagating bubble bubbles bubbled underlying forwarded unchanged unwrapped
	surfaces surface escapes escape uncaught may might can could`)

// isRelayed reports whether the clause around i says that an error only passes through.
func (s *sentence) isRelayed(i int) bool {
	for j := s.segmentStart(i); j < len(s.tokens) && s.key(j) != ";"; j++ {
		if relays.Has(s.key(j)) || s.is(j, "passed", "passes") && s.is(j+1, "on", "through", "up") || s.key(j) == "as" && s.is(j+1, "is", "they", "it") {
			return true
		}
	}
	return false
}

// namesBeside returns the other names in the independent clause around i.
func (s *sentence) namesBeside(i int) (names []string) {
	for j := s.segmentStart(i); j < len(s.tokens) && s.key(j) != ";"; j++ {
		if t := s.tokens[j]; j != i && (t.isName() || t.isQualified()) {
			names = append(names, t.Name())
		}
	}
	return names
}

var conditionOpeners = words(`when if whenever unless while once where provided`)
