package verdict

import (
	"math"
	"slices"
	"strings"

	"needlint/internal/judge/lexicon"
	"needlint/internal/judge/sentence"
	"needlint/internal/source/outcome"
)

// reading is one way to take a conjunction of a sentence's tests as tests of the code's values.
type reading struct {
	holds outcome.Formula
	tests []bound
	// unread holds the words that were not bound, or only in part. They may narrow the condition.
	unread []sentence.Word
	// narrowed is set when they most likely do.
	narrowed bool
	// partial is set when a whole test was not.
	partial bool
	// named is set when every subject and value was bound by its name.
	named bool
}

// bound is one test of a sentence, bound to the code.
type bound struct {
	condition *sentence.Condition
	side      *side
	holds     outcome.Formula
	// right is what an ordering or an equality compares with.
	right  outcome.Value
	denied bool
	// guessed is set when the words for what it compares with were not understood.
	guessed bool
	fit
}

// sideTerm returns the one value that a test is about, or nil.
func (b bound) sideTerm() *outcome.Term {
	if b.side == nil {
		return nil
	}
	return outcome.Only(b.side.value)
}

// literal is a test of a sentence, or its denial.
type literal struct {
	*sentence.Condition
	denied bool
}

const mostAlternatives = 24

// alternatives returns a condition as conjunctions of which one must hold.
func alternatives(c *sentence.Condition, denied bool) (all [][]literal) {
	switch {
	case c == nil:
		return [][]literal{nil}
	case c.Op == "not":
		return alternatives(c.Of[0], !denied)
	case c.Op != "and" && c.Op != "or":
		return [][]literal{{{c, denied}}}
	case (c.Op == "or") != denied:
		for _, part := range c.Of {
			all = append(all, alternatives(part, denied)...)
		}
		return all
	}
	all = [][]literal{nil}
	for _, part := range c.Of {
		var next [][]literal
		for _, way := range alternatives(part, denied) {
			for _, so := range all {
				next = append(next, slices.Concat(so, way))
			}
		}
		if all = next; len(all) > mostAlternatives {
			return [][]literal{{{&sentence.Condition{Op: sentence.Unknown, Words: c.Words}, false}}}
		}
	}
	return all
}

// readings returns each way to take a conjunction. cause is the tests that the code has for the sentence's effect.
func (f *function) readings(way []literal, cause []*outcome.Atom) []reading {
	const mostReadings = 12
	all := []reading{{holds: outcome.True, named: true}}
	for _, l := range way {
		if l.Op == sentence.Otherwise {
			for i := range all {
				f.exclude(&all[i], l)
			}
			continue
		}
		choices := f.bind(l.Condition, cause)
		if len(choices) == 0 || len(choices)*len(all) > mostReadings {
			for i := range all {
				all[i].unread, all[i].narrowed, all[i].partial = slices.Concat(all[i].unread, l.Words), true, true
			}
			continue
		}
		var next []reading
		for _, r := range all {
			for _, b := range choices {
				if b.denied = l.denied; b.denied {
					b.holds = f.Not(b.holds)
				}
				more := reading{f.And(r.holds, b.holds), append(slices.Clip(r.tests), b), r.unread, r.narrowed || b.narrowed, r.partial, r.named && b.named}
				if !b.whole {
					more.unread = slices.Concat(r.unread, l.Words)
				}
				next = append(next, more)
			}
		}
		all = next
	}
	return all
}

// exclude narrows a reading to what the conditions before an "otherwise" leave.
func (f *function) exclude(r *reading, l literal) {
	if len(l.Of) == 0 || l.denied {
		r.unread, r.narrowed = slices.Concat(r.unread, l.Words), true
		return
	}
	for _, earlier := range l.Of {
		for _, way := range alternatives(earlier, false) {
			all := f.readings(slices.DeleteFunc(way, func(l literal) bool { return l.Op == sentence.Otherwise }), nil)
			if len(all) > 1 || len(all[0].unread) > 0 || len(all[0].tests) == 0 {
				r.unread, r.narrowed = slices.Concat(r.unread, l.Words), true
			}
			for _, one := range all {
				if !one.narrowed && len(one.tests) > 0 && len(all) == 1 {
					r.holds, r.named = f.Without(r.holds, one.holds), r.named && one.named
				}
			}
		}
	}
}

// leastFit is the score from which words are taken to mean a test.
const leastFit = 2.6

// bind returns the likeliest meanings of a test, each once.
func (f *function) bind(c *sentence.Condition, cause []*outcome.Atom) (found []bound) {
	switch c.Op {
	case sentence.Fails:
		return f.bindFailure(c)
	case sentence.Unknown:
		return nil
	}
	c, subject := f.withConstant(c), mentionOf(c.Subject)
	if subject.isEmpty() && c.Op == "==" && c.Value.Op == "name" && f.named(c.Value.Name) != nil && !f.named(c.Value.Name).Fixed() {
		// "Works on `name`" states no case.
		return nil
	}
	var all []bound
	sides, isSpelt := f.spelt(c.Subject)
	for _, s := range sides {
		b := bound{condition: c, side: s, fit: subject.fit(&s.naming)}
		if isSpelt {
			b.fit = fit{score: byOwnName, named: true, whole: true}
		}
		if subject.isEmpty() {
			// "It" is whatever the rest fits.
			b.whole = len(f.Inputs) == 1 && outcome.Only(s.value) == f.Inputs[0].Term
			b.score = map[bool]float64{true: 1.5}[b.whole]
		}
		// What a callback gives is not the callback.
		if x := outcome.Only(s.value); x != nil && x.Op == outcome.Result && c.Subject != nil && x.Text == c.Subject.Name && f.named(x.Text) != nil && f.named(x.Text).Op == outcome.Parameter || !f.predicate(&b, c) {
			continue
		}
		if x := outcome.Only(s.value); c.Subject != nil && sentence.HasKey(c.Subject.Words, "plus", "minus", "times", "sum") && x != nil {
			b.score += map[bool]float64{true: 2, false: -8}[x.Op == outcome.Operation]
		}
		// A few words that a call has do not say what its result stands for.
		isGuessedCall := !b.whole && !b.named && c.Value == nil && outcome.Only(s.value) != nil && outcome.Only(s.value).Has(func(x *outcome.Term) bool { return x.Op == outcome.Result })
		// "Cleanup is disabled" is true of `disable_cleanup`.
		if !b.named && c.Op == sentence.True && s.around.without(subject.head).has("disabl") {
			continue
		}
		// "A required value is missing" is not said of `required`.
		if name := outcome.Only(s.value); !b.named && c.Op == sentence.Absent && name != nil && strings.HasSuffix(name.Name(), "ed") && len(s.own) == 1 {
			continue
		}
		b.narrowed = b.narrowed || isGuessedCall || c.Subject != nil && sentence.HasKey(c.Subject.Words, "non")
		switch {
		case s.test == nil && b.whole && !subject.isEmpty() && outcome.Only(s.value).Op == outcome.Parameter:
			b.score += 0.15
		case s.test == nil:
			b.score--
		case slices.ContainsFunc(f.Atoms(s.test.Holds), func(a *outcome.Atom) bool { return slices.Contains(cause, a) }):
			b.score += 1.5
		}
		if s.test != nil && (s.test.In != nil || s.test.Deferred) {
			b.score -= map[bool]float64{true: 0.9, false: 0.3}[s.test.Foreign]
		}
		b.whole, b.narrowed = b.whole && !c.Narrowed, b.narrowed || c.Narrowed || c.Op == sentence.State && !b.whole
		all = append(all, b)
	}
	for _, b := range best(all, leastFit, func(b bound) float64 { return b.score }) {
		if i := slices.IndexFunc(found, func(other bound) bool { return other.holds == b.holds }); i < 0 {
			found = append(found, b)
		} else if found[i].side.test == nil && b.side.test != nil && b.whole == found[i].whole && b.named == found[i].named {
			found[i] = b
		}
	}
	return found
}

// spelt returns the sides that a subject gives as code, as `flags & 4` does. For any other subject it returns all.
func (f *function) spelt(subject *sentence.Phrase) (sides []*side, isSpelt bool) {
	if subject == nil || len(subject.Words) == 0 || len(subject.Of) == 0 && (len(subject.Words) > 1 || !isCode(subject.Words[0])) {
		return f.sides, false
	}
	stated := f.termOf(subject)
	for _, s := range f.sides {
		if x := outcome.Only(s.value); x != nil && (x == stated || stated == nil && len(subject.Words) == 1 && isWritten(subject.Words[0], x, s.written)) {
			sides = append(sides, s)
		}
	}
	if sides == nil {
		return f.sides, false
	}
	return sides, true
}

// isWritten reports whether code in backticks is a term, as the code writes it or as the table does.
func isWritten(w sentence.Word, x *outcome.Term, written string) bool {
	return w.Token.Literal != nil && (bare(w.Token.Literal.Text) == bare(x.String()) || bare(w.Token.Literal.Text) == bare(written))
}

func bare(text string) string { return strings.Join(strings.Fields(text), "") }

// withConstant reads a word in capitals, as in "mode is FAST", as the constant of that name if there is one.
func (f *function) withConstant(c *sentence.Condition) *sentence.Condition {
	if c.Op != sentence.State && c.Op != "==" || len(c.Value.Words) != 1 || c.Value.Words[0].Kind != sentence.Plain {
		return c
	}
	word := c.Value.Words[0].Text
	if len(word) < 2 || word != strings.ToUpper(word) || f.named(word) == nil || f.named(word).Op != outcome.Constant {
		return c
	}
	equality := *c
	equality.Op, equality.Value = "==", &sentence.Phrase{Op: "name", Name: word, Words: c.Value.Words}
	return &equality
}

// predicate works out when a test holds of b's side, and whether it can be said of that side at all.
func (f *function) predicate(b *bound, c *sentence.Condition) bool {
	s, other := b.side, outcome.Only(b.side.other)
	isEquality := s.op == "==" || s.op == "!="
	isTruth := s.test != nil && s.op == "" || isEquality && (other.Is(outcome.Bool) || other.Is(outcome.Number) && other.Literal.Number == 0 && other.Op == outcome.Number)
	isNull := isEquality && other.Is(outcome.Null)
	term := outcome.Only(s.value)
	isLength := term != nil && term.Op == outcome.Length
	untested := s.test == nil && (b.named || b.whole)
	switch c.Op {
	case sentence.State, sentence.Typed:
		return f.state(b, c, isTruth)
	case sentence.Null:
		b.holds = f.Compare(s.value, "==", outcome.Just(f.Nothing()))
		b.score += map[bool]float64{true: 1}[isNull]
		return b.score > 1 && !isLength && (isNull || isTruth && (f.Semantics.Truthy || f.Semantics.ZeroIsFalse) || untested)
	case sentence.Absent, sentence.True:
		if b.holds = f.Truthy(s.value); isNull || untested && !f.Semantics.Truthy && term.Type != "bool" && term.Type != "boolean" && c.Op == sentence.Absent {
			b.holds = f.Compare(s.value, "!=", outcome.Just(f.Nothing()))
		} else if isLength || other.Is(outcome.String) {
			b.holds = f.Compare(s.value, "!=", outcome.Just(map[bool]*outcome.Term{true: f.Numeric(0), false: other}[isLength]))
		}
		if b.score += 0.5; c.Op == sentence.Absent {
			b.holds = f.Not(b.holds)
		}
		// A test such as `is_valid(x)` is not that of x's presence.
		isOwn := term == nil || term.Op != outcome.Result && term.Op != outcome.Operation || b.named || mentionOf(c.Subject).head.shared(s.own) > 0
		return b.score > 1 && isOwn && (isTruth || untested || c.Op == sentence.Absent && (isNull || isEquality && other.Is(outcome.String) && other.Literal.Text == ""))
	case sentence.Empty:
		switch {
		case isLength:
			b.holds, b.score = f.Compare(s.value, "==", outcome.Just(f.Numeric(0))), b.score+map[bool]float64{true: 1}[isTruth]
		case term != nil && (untested || other.Is(outcome.String) || s.op == "" && f.Semantics.AssignDeclares):
			b.holds = f.Compare(outcome.Just(f.LengthOf(term)), "==", outcome.Just(f.Numeric(0)))
			if s.test != nil && s.op == "" {
				b.holds = f.Not(f.Truthy(s.value))
			}
		case isTruth && (s.own.has("len") || s.own.has("count") || f.Semantics.Truthy):
			b.holds, b.whole = f.Not(f.Truthy(s.value)), false
		default:
			return false
		}
		return b.score > 1
	case sentence.In:
		if term == nil || term.Op != outcome.Operation || term.Text != "in" {
			return false
		}
		item, all := namingOf("", term.Args[0]), namingOf("", term.Args[1])
		first, second := mentionOf(c.Subject).fit(&item), mentionOf(c.Value).fit(&all)
		b.fit, b.holds = fit{score: first.score + second.score, named: first.named && second.named, whole: first.whole && second.whole}, f.Truthy(s.value)
		return second.score > 0
	}
	return (s.test == nil || s.op != outcome.Fails && !isNull && (s.op != "" || isTruth && c.Value.Op == "number" && c.Value.Number == 0)) && f.comparison(b, c)
}

// state binds an adjective or a verb: to a truth that has it in its name, or to a constant that has.
func (f *function) state(b *bound, c *sentence.Condition, isTruth bool) bool {
	s, said := b.side, bagOf(c.Value.Words)
	term, other := outcome.Only(s.value), outcome.Only(s.other)
	if c.Op == sentence.Typed {
		isType := term != nil && term.Op == outcome.Operation && (term.Text == "is" || term.Text == "typeof")
		if !isType {
			return false
		}
		of := namingOf("", term.Args[0])
		b.fit, b.holds = mentionOf(c.Subject).fit(&of), f.Truthy(s.value)
		if other != nil {
			b.holds = f.Compare(s.value, "==", s.other)
		}
		kind := bag{}.withTerm(other).withTerm(term.Args[len(term.Args)-1])
		last, spelling := c.Value.Words[len(c.Value.Words)-1], term.Args[len(term.Args)-1].Text
		if other.Is(outcome.String) {
			spelling = other.Literal.Text
		}
		isSame := last.Text == spelling || typeWords[last.Key] == spelling && spelling != ""
		if isSame {
			b.score++
		}
		b.whole, b.named = b.whole && (isSame || len(said) > 0 && said.shared(kind) == len(said) && len(kind) == len(said)), b.named && isSame
		return b.score > 0
	}
	names := s.own
	switch {
	case s.test == nil || len(said) == 0:
		return false
	case other != nil && other.Op == outcome.Constant && (s.op == "==" || s.op == "!="):
		names, b.holds = bag{}.withText(other.Name()), f.Compare(s.value, "==", s.other)
		if slices.Contains(outcome.Words(other.Name()), "not") || slices.Contains(outcome.Words(other.Name()), "no") {
			b.holds = f.Not(b.holds)
		}
	case isTruth && (term == nil || term.Op != outcome.Result || s.op == "" || !f.Semantics.ZeroIsFalse):
		b.holds = f.Truthy(s.value)
	default:
		return false
	}
	word := said[0]
	// "Connecting" is not "connected", though the two have one stem.
	if written := c.Value.Words[len(c.Value.Words)-1].Key; other != nil && other.Op == outcome.Constant && strings.HasSuffix(written, "ing") != strings.HasSuffix(strings.ToLower(other.Name()), "ing") && names.has(word) && len(names) == 1 {
		return false
	}
	if !names.has(word) && names.opposes(word) && !strings.HasSuffix(c.Value.Words[0].Key, "s") {
		b.holds = f.Not(b.holds)
		b.whole = false
	} else if !names.has(word) {
		return false
	}
	// "The port" is the instance, which its fields do not name.
	b.score, b.whole = max(b.score, 0)+2+float64(said.shared(names)), (b.whole || b.score == 0 && f.isInstance(c.Subject)) && said.shared(names) == len(said) && names.has(word)
	b.named = b.named && c.Value.Words[0].Kind == sentence.Name
	return true
}

// typeWords holds Python's names for the types that prose spells out.
var typeWords = map[string]string{"integer": "int", "string": "str", "boolean": "bool"}

func (f *function) isInstance(p *sentence.Phrase) bool {
	m := mentionOf(p)
	return len(m.names)+len(m.further)+len(m.tail) == 0 && len(m.head) > 0 && m.head.shared(bag{}.withText(f.Symbol.Owner())) == len(m.head)
}

// comparison binds a test against a value.
func (f *function) comparison(b *bound, c *sentence.Condition) bool {
	s, op, v := b.side, c.Op, c.Value
	other := outcome.Only(s.other)
	tested, isNumber := other.Value()
	subjectScore := b.score
	switch op {
	case sentence.Reaches:
		op = map[bool]string{true: "==", false: ">="}[s.op == "==" || s.op == "!="]
	case sentence.Fits:
		op = "<="
	}
	if s.test != nil && outcome.IsOrdering(op) != outcome.IsOrdering(s.op) {
		b.score -= 1.2
	}
	isSize := sentence.HasKey(c.Words, "longer", "shorter") || slices.Contains([]string{"byte", "bytes", "characters"}, v.Unit)
	if term := outcome.Only(s.value); term != nil && term.Op != outcome.Length && !s.own.has("len") && isSize && s.test == nil && !f.IsNumber(term) {
		b.side = &side{naming: s.naming, value: outcome.Just(f.LengthOf(term))}
	} else if isSize && s.own.has("len") {
		b.score, subjectScore = b.score+1.3, subjectScore+1
	}
	value, exact, named := f.evaluate(v), true, len(v.Of) == 0 || !hasPlainWords(v)
	switch {
	case v.Op == "number":
		if strings.HasPrefix(v.Unit, "bit") && tested <= 64 && math.Abs(tested-v.Number) > 1 && !s.around.has("bit") {
			return false
		}
		var n float64
		n, exact = f.scaled(v, c.Op == sentence.Fits, s, other)
		value = outcome.Just(f.Numeric(n))
		switch gap := math.Abs(n - tested); {
		case isNumber && gap == 0:
			b.score += map[bool]float64{true: 1, false: 3}[n == 0 || n == 1]
			b.score += map[bool]float64{true: 0.7}[n == 1 && outcome.IsOrdering(s.op) && outcome.IsOrdering(op)]
		case isNumber && gap <= 1 && outcome.IsOrdering(s.op):
			b.score += map[bool]float64{true: 0.7, false: 2.2}[n == 0 || tested == 0]
			fallthrough
		case isNumber && tested > 1 && outcome.IsOrdering(s.op) && outcome.IsOrdering(op):
			// A limit that the record gives nowhere is the likelier one to be misstated.
			b.score += map[bool]float64{true: 0.9}[!f.record.states(tested) && !f.record.names(other.Name()) && n <= 16*tested && tested <= 16*n]
		case s.test != nil && !isNumber && s.op != "":
			// The code's limit may come to that number in ways that are not seen.
			b.score--
			if other != nil && other.Fixed() || b.named && len(s.other) > 0 {
				value, exact, b.narrowed = s.other, false, true
			}
		}
	case v.Op == "string" && other != nil && other.Op == outcome.Number:
		return false
	case value != nil && s.test != nil && f.Compare(value, "==", s.other) == outcome.True:
		b.score += 4
	case v.Op == "name" && other.Is(outcome.String) && (value == nil || other.Literal.Text == v.Name):
		value = outcome.Just(f.Text(v.Name))
		b.score += map[bool]float64{true: 4}[other.Literal.Text == v.Name]
	case s.test != nil && mentionOf(v).fit(&s.otherNaming).score > 0 && (value == nil || v.Op == "name" && s.otherNaming.isCalled(v.Name)):
		words := mentionOf(v).fit(&s.otherNaming)
		value, exact, named = s.other, words.whole && len(v.Of) == 0, words.named
		b.score += min(4, words.score)
	case value == nil && outcome.IsOrdering(op) && outcome.IsOrdering(s.op) && v.Op != "name":
		value, exact, named = s.other, false, false
		// "Or equal to" is said with care, whatever it is said of.
		b.score, b.narrowed, b.guessed = b.score-0.5, true, !sentence.HasKey(c.Words, "equal", "strictly") || other.Is(outcome.Number)
	case value == nil:
		return false
	case v.Op == "name" && other != nil && other.Op == outcome.Constant && !f.record.names(other.Name()):
		b.score += min(2, float64(bag{}.withText(v.Name).shared(bag{}.withText(other.Name()))))
	}
	if subjectScore <= 0 && !exact && lexicon.Nanoseconds(v.Unit) > 0 {
		return false
	} else if subjectScore <= 0 && b.score > 0 {
		b.named, b.whole = false, false
		b.score -= map[bool]float64{true: 0.8}[len(mentionOf(c.Subject).names) > 0] + 0.2
	}
	b.holds, b.right = f.Compare(b.side.value, op, value), value
	b.whole, b.named = b.whole && exact, b.named && named && exact
	return b.holds > outcome.True || b.named
}

// unitOf returns the nanoseconds in the unit that the names around a number show it to have, or 0.
func unitOf(names []string, number *outcome.Term) float64 {
	if number != nil && number.Has(func(x *outcome.Term) bool {
		return x.Op == outcome.Constant && strings.HasPrefix(x.Text, "time.") && x.Literal != nil
	}) {
		return 1
	}
	if number != nil {
		names = append(slices.Clip(names), number.Name())
	}
	for _, name := range names {
		if words := outcome.Words(name); len(words) > 1 && lexicon.Nanoseconds(words[len(words)-1]) > 0 {
			return lexicon.Nanoseconds(words[len(words)-1])
		}
	}
	return 0
}

// inUnit returns a sentence's number as the code would write it. Where the code does not
// show its unit, the one is taken that comes nearest to its number, and exact is false.
func inUnit(v *sentence.Phrase, names []string, number *outcome.Term) (n float64, exact bool) {
	theirs, known := number.Value()
	scales := []float64{lexicon.Bytes(v.Unit), 1, map[bool]float64{true: 1e6, false: 1e3}[lexicon.Bytes(v.Unit) > 1<<10]}
	if own := lexicon.Nanoseconds(v.Unit); own > 0 && unitOf(names, number) > 0 {
		return v.Number * own / unitOf(names, number), true
	} else if own > 0 {
		scales = []float64{1, own / 1e9, own / 1e6, own / 1e3, own}
	} else if lexicon.Bytes(v.Unit) == 0 {
		return v.Number, true
	}
	n = v.Number * scales[0]
	for _, scale := range scales {
		if known && theirs > 0 && math.Abs(math.Log(v.Number*scale/theirs)) < math.Abs(math.Log(n/theirs)) {
			n = v.Number * scale
		}
	}
	return n, n == v.Number*scales[0] && lexicon.Bytes(v.Unit) > 0
}

// scaled is inUnit for a bound, which may also be given as a number of bits.
func (f *function) scaled(v *sentence.Phrase, fits bool, s *side, other *outcome.Term) (n float64, exact bool) {
	tested, _ := other.Value()
	if strings.HasPrefix(v.Unit, "bit") && v.Number <= 64 && (fits || tested > 64) {
		return math.Pow(2, v.Number) - 1, false
	}
	n, exact = inUnit(v, s.paths, other)
	return n, exact && !fits
}

// bindFailure binds "on success", and the failure of a call.
func (f *function) bindFailure(c *sentence.Condition) (found []bound) {
	if c.Subject == nil {
		fails := f.when(f.where(f.Endings, (*outcome.Step).Fails))
		if slices.ContainsFunc(f.Endings, f.mayFail) {
			return nil
		}
		return []bound{{condition: c, holds: fails, fit: fit{named: true, whole: true}}}
	}
	subject := mentionOf(c.Subject)
	for _, call := range f.Steps {
		if call.Kind != outcome.Call || len(subject.names) != 1 || call.Value.Name() != subject.names[0] && call.Name != subject.names[0] {
			continue
		}
		fails := call.Holds
		for _, a := range f.Tested() {
			if x := a.Subject; x.Op == outcome.Operation && x.Text == outcome.Fails && x.Args[0] == call.Value {
				fails = f.Holds(a)
			} else if a.Value.Is(outcome.Null) && a.Subject.Has(func(x *outcome.Term) bool { return x == call.Value }) && slices.Contains(x.Names, "err") {
				fails = f.Not(f.Holds(a))
			}
		}
		if fails != outcome.False {
			found = append(found, bound{condition: c, holds: f.And(fails, call.When), fit: fit{named: true, whole: len(subject.head)+len(subject.tail) == 0}})
		}
	}
	return found
}
