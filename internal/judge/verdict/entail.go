package verdict

import (
	"slices"

	"needlint/internal/judge/sentence"
	"needlint/internal/source/outcome"
	"needlint/internal/support/ident"
)

// question is one effect under one reading of its condition.
type question struct {
	*function
	statement *sentence.Statement
	effect    *sentence.Effect
	reading
	*occurrence
	subjects []*outcome.Term
}

func (f *function) ask(s *sentence.Statement, e *sentence.Effect, r reading, o *occurrence) *question {
	q := &question{function: f, statement: s, effect: e, reading: r, occurrence: o}
	// A case in which no call ends cannot arise, as with a value that no arm of a complete match has.
	if ends := f.when(f.where(f.Endings, func(s *outcome.Step) bool { return s.Name == "" })); len(r.tests) > 0 && r.tests[0].side == nil && f.Possible(f.And(r.holds, ends)) {
		q.holds = f.And(r.holds, ends)
	}
	for _, b := range r.tests {
		if x := b.sideTerm(); x != nil && outcome.IsOrdering(b.condition.Op) && !s.Only && !s.Exactly {
			// What is said to be larger or smaller is not null.
			if i := slices.IndexFunc(f.Tested(), func(a *outcome.Atom) bool { return a.Subject == x && a.Value.Is(outcome.Null) }); i >= 0 {
				q.holds = f.Without(q.holds, f.Holds(f.Tested()[i]))
			}
		}
		if b.side != nil && len(b.side.value) > 1 {
			q.holds = f.And(q.holds, f.whereDefined(b.side.value))
		}
		// What only chooses among the cases of a value is no subject.
		var choosers []*outcome.Atom
		for i := 0; b.side != nil && i < len(b.side.value); i++ {
			if c := b.side.value[i]; !c.Term.Fixed() {
				choosers = append(choosers, f.Atoms(c.When)...)
			}
		}
		for _, a := range f.Atoms(b.holds) {
			if !slices.Contains(choosers, a) {
				q.subjects = append(q.subjects, a.Subject)
			}
		}
	}
	if len(r.tests) == 0 {
		for _, a := range f.Atoms(r.holds) {
			q.subjects = append(q.subjects, a.Subject)
		}
	}
	q.splitBySubject()
	return q
}

// whereDefined returns the calls in which a local has a value. A test of it says nothing of the others.
func (f *function) whereDefined(v outcome.Value) outcome.Formula {
	all := outcome.False
	for _, c := range v {
		all = f.Or(all, c.When)
	}
	return all
}

// splitBySubject settles the steps that give one of the subjects where the effect has a number: they have it for just that value.
func (q *question) splitBySubject() {
	v := q.effect.Value
	if v == nil || v.Op != "number" || v.Unit != "" || q.effect.Verb != sentence.Returns && q.effect.Verb != sentence.Sets || len(q.tests) == 0 {
		return
	}
	o := *q.occurrence
	o.sure, o.rivals, o.perhaps = slices.Clone(o.sure), slices.Clone(o.rivals), nil
	for _, s := range q.perhaps {
		if s.Kind != outcome.Return && s.Kind != outcome.Write || s.Looped || s.Deferred || s.Value == nil || s.Value.Op != outcome.Parameter || !slices.Contains(q.subjects, s.Value) {
			o.perhaps = append(o.perhaps, s)
			continue
		}
		equal := q.Compare(outcome.Just(s.Value), "==", outcome.Just(q.Numeric(v.Number)))
		same, other := *s, *s
		if same.When, other.When = q.And(s.When, equal), q.Without(s.When, equal); q.Possible(q.And(same.When, q.holds)) {
			o.sure = append(o.sure, &same)
		}
		o.rivals = append(o.rivals, &other)
	}
	q.occurrence = &o
}

// isOwn reports whether an atom tests one of the sentence's subjects.
func (q *question) isOwn(a *outcome.Atom) bool { return slices.Contains(q.subjects, a.Subject) }

// isEntangled reports whether an atom may be a test of a subject in another form.
func (q *question) isEntangled(a *outcome.Atom) bool {
	if q.isOwn(a) || a.Subject.Op == outcome.Operation && (a.Subject.Text == "is" || a.Subject.Text == "typeof" && (a.Value == nil || a.Value.Text != "undefined")) && a.Subject.Args[0].Op != outcome.Operation {
		return false
	}
	// A method that was not followed may give the field that it is named after.
	if x := a.Subject; x.Op == outcome.Result && x.Method && slices.ContainsFunc(q.subjects, func(subject *outcome.Term) bool {
		return subject.Op == outcome.Member && subject.Args[0] == x.Args[0] && bag{}.withText(subject.Text).shared(bag{}.withText(x.Name())) > 0
	}) {
		return true
	}
	isPresence := a.Bare || a.Value.Is(outcome.Null) || a.Shown.Is(outcome.Null)
	return q.isMadeOfSubject(a.Subject) && (!isPresence || a.Subject.Op != outcome.Parameter)
}

func (q *question) isMadeOfSubject(term *outcome.Term) bool {
	return slices.ContainsFunc(q.subjects, func(subject *outcome.Term) bool {
		return term.Op != outcome.Member && term.Op != outcome.Length && term.Has(func(x *outcome.Term) bool { return x.Op == outcome.Unknown && len(x.Args) == 0 && x.Text == "" }) ||
			!isPartOf(term, subject) && term.Has(func(x *outcome.Term) bool {
				return x == subject || x.Op == outcome.Member && x.String() == subject.String() || x.Op == outcome.Length && subject.Op == outcome.Length && x.String() == subject.String()
			}) ||
			term.Has(func(x *outcome.Term) bool {
				isOpaque := x.Op == outcome.Result || x.Op == outcome.Unknown || x.Op == outcome.Operation && len(x.Text) > 2
				return isOpaque && slices.ContainsFunc(x.Args, func(arg *outcome.Term) bool {
					return !arg.Fixed() && arg.Op != outcome.Receiver && subject.Has(func(y *outcome.Term) bool { return y == arg })
				})
			}) ||
			term.Op != outcome.Parameter && subject.Op == outcome.Operation && subject.Has(func(x *outcome.Term) bool { return x == term }) ||
			term.Op == outcome.Parameter && subject.Op != outcome.Member && subject.Op != outcome.Length && subject.Has(func(x *outcome.Term) bool { return x == term })
	})
}

// isPartOf reports whether a term is a member or the length of another, which says nothing about that one's own value.
func isPartOf(term, whole *outcome.Term) bool {
	for term.Op == outcome.Member || term.Op == outcome.Item {
		if term = term.Args[0]; term == whole {
			return true
		}
	}
	return false
}

func (q *question) bears(a *outcome.Atom) bool { return q.isOwn(a) || q.isEntangled(a) }

func (q *question) dependsOnSubject(f outcome.Formula) bool {
	return slices.ContainsFunc(q.Atoms(f), q.bears)
}

// reach returns the values of the subjects with which some call takes one of the steps.
func (q *question) reach(when outcome.Formula) outcome.Formula {
	return q.ForSome(when, func(a *outcome.Atom) bool { return !q.isOwn(a) })
}

// support returns the steps that may bear the sentence out. A failure for another reason does not.
func (q *question) support() []*outcome.Step {
	isGuard := len(q.tests) > 0 && !q.partial && (q.fails || len(q.found()) > 0 && !slices.ContainsFunc(q.found(), func(s *outcome.Step) bool { return !s.Ends() || q.isLast(s) }))
	isAdded := isGuard && !slices.ContainsFunc(q.Tested(), q.isOwn) && slices.ContainsFunc(q.claims, func(c claimed) bool {
		return c.statement == q.statement && slices.ContainsFunc(q.Atoms(c.holds), func(a *outcome.Atom) bool { return slices.Contains(q.causes(q.found()), a) })
	})
	return q.where(q.all(), func(s *outcome.Step) bool {
		isCaused := !isGuard || q.dependsOnSubject(s.Cause) || s.Test == outcome.True || s.Kind == outcome.Call && q.isMadeOfSubject(s.Value)
		if isAdded {
			// The code tests the sentence's other cases in so many words, and this one not at all.
			isCaused = slices.Contains(q.found(), s) && q.dependsOnSubject(s.Test)
		}
		return isCaused && q.Possible(q.And(s.When, q.holds))
	})
}

// setAside returns the calls that the sentence does not speak of: those that leave
// before the effect on a test of other inputs, and those that another sentence claims.
func (q *question) setAside() outcome.Formula {
	aside := outcome.False
	if q.statement.Always {
		return aside
	}
	first := 1 << 30
	for _, s := range q.sure {
		if q.Possible(q.And(s.When, q.holds)) {
			first = min(first, s.Order)
		}
	}
	// A condition that has no bearing on the effect is as good as none.
	isIdle := len(q.tests) == 0 || !slices.ContainsFunc(q.Atoms(q.when(q.sure)), q.isOwn)
	for _, s := range q.Endings {
		isEarly := s.Order < first && s.Test != outcome.True && !slices.Contains(q.sure, s)
		switch {
		case !isEarly || !s.Fails() && isIdle:
		case q.holds == outcome.True || len(q.tests) == 0:
			aside = q.Or(aside, s.When)
		case !q.isWitnessed(q.Without(s.When, q.holds)):
		case slices.ContainsFunc(q.Atoms(s.Test), q.isEntangled):
			aside = q.Or(aside, q.And(s.When, q.ForAll(s.Test, q.bears)))
		default:
			// It is not the subjects' values that force this ending, since other calls with them have the effect.
			aside = q.Or(aside, q.And(s.When, q.Or(q.ForAll(s.Test, q.bears), q.reach(q.when(q.sure)))))
		}
	}
	for _, other := range q.claims {
		if other.statement != q.statement && other.isWhole && !q.Entails(q.holds, other.holds) {
			aside = q.Or(aside, q.And(other.holds, other.when))
		}
	}
	return aside
}

// isWitnessed reports whether some call with whole numbers meets a formula.
func (f *function) isWitnessed(of outcome.Formula) bool {
	_, found := f.Witness(of, outcome.Whole)
	return found
}

// claimed is a case in which a sentence of the record says how the function ends, and it does.
type claimed struct {
	statement   *sentence.Statement
	holds, when outcome.Formula
	isWhole     bool
}

// lasting returns the calls in which the effect surely takes place, and is not undone.
func (q *question) lasting() outcome.Formula {
	all := outcome.False
	for _, s := range q.sure {
		when := s.When
		for _, later := range slices.Concat(q.rivals, q.likely, q.perhaps) {
			if later.Order > s.Order && (later.Kind == outcome.Write || later.Kind == outcome.Bind) && later.Kind == s.Kind {
				when = q.Without(when, later.When)
			}
		}
		all = q.Or(all, when)
	}
	return all
}

// exception returns the calls that meet the condition and are not shown to have the effect. It is False for a confirmed sentence.
func (q *question) exception() (unproved outcome.Formula, shown bool) {
	if q.effect.Denied {
		unproved = q.And(q.holds, q.when(q.all()))
		return unproved, !q.mayHappenUnseen()
	}
	unproved = outcome.False
	if q.statement.Only || q.statement.Exactly {
		unproved = q.Without(q.when(q.all()), q.holds)
	}
	if !q.statement.Only {
		unproved = q.Or(unproved, q.Without(q.Without(q.holds, q.lasting()), q.setAside()))
	}
	return unproved, q.Possible(q.And(q.holds, q.lasting()))
}

// mayHappenUnseen reports whether a call that was not followed may do what the effect denies.
func (q *question) mayHappenUnseen() bool {
	return q.effect.Verb != sentence.Returns && slices.ContainsFunc(q.Steps, func(s *outcome.Step) bool {
		return s.Kind == outcome.Call && s.Open && !outcome.IsLogging(s.Name) && q.Possible(q.And(s.When, q.holds))
	}) || q.fails && q.Semantics.Exceptions && q.effect.Value == nil
}

// isUnsure reports whether too little of an effect's target is bound to hold its absence against the sentence.
func (q *question) isUnsure() bool {
	v := q.effect.Value
	// The table's numbers do not wrap round.
	if c := q.statement.Condition; c != nil && !outcome.IsOrdering(c.Op) && sentence.HasKey(c.Words, "overflow", "underflow", "wraparound") {
		return true
	}
	if q.effect.Denied && q.effect.Verb == sentence.Returns && (v == nil || v.Op == "null" && v.Words[0].Key == "nothing") || q.statement.Elliptic && (len(q.found()) == 0 || v != nil && v.Op == "thing") && !q.reading.named ||
		v != nil && v.Op == "cleared" && !q.occurrence.whole && !q.occurrence.named {
		return true
	}
	return q.effect.Denied && q.effect.Verb == sentence.Changes && !q.occurrence.whole || q.isVague && slices.ContainsFunc(q.Steps, func(s *outcome.Step) bool { return slices.Contains(q.perhaps, s) && q.Possible(q.And(s.When, q.holds)) })
}

// counterexample returns the calls that show the sentence to be false, or False.
func (q *question) counterexample() outcome.Formula {
	isNarrowed := q.narrowed || len(q.statement.Context) > 0
	switch {
	case !q.Possible(q.holds), q.isUnsure(), !q.fails && len(q.Endings) == 1 && q.Endings[0].Kind != outcome.Return:
		return outcome.False
	case q.effect.Verb == sentence.Returns && (q.effect.Actor != nil || sentence.HasKey(q.effect.Words, "status", "verdict")) && !slices.ContainsFunc(q.Endings, func(s *outcome.Step) bool { return s.Value != nil && !s.Value.Is(outcome.Null) }):
		return outcome.False
	case q.effect.Denied:
		return q.whereItHappens(isNarrowed)
	case q.statement.Only:
		if q.narrowed {
			return outcome.False
		}
		without := q.where(q.found(), func(s *outcome.Step) bool { return !slices.ContainsFunc(q.Atoms(s.When), q.isEntangled) })
		return q.Without(q.when(without), q.holds)
	}
	support := q.support()
	if len(support) == 0 {
		if q.isLeftToCallee() || !q.hasRival() {
			return outcome.False
		}
		return q.Without(q.holds, q.when(q.all()))
	}
	if unstated := q.unstated(); len(q.found()) == 0 && len(unstated) > 0 {
		q.occurrence = &occurrence{rivals: unstated, fails: q.fails}
		return q.And(q.holds, q.when(unstated))
	}
	if isNarrowed || len(q.tests) == 0 {
		return outcome.False
	}
	missed := q.Without(q.holds, q.reach(q.when(support)))
	for _, other := range q.claims {
		if other.statement != q.statement && slices.ContainsFunc(q.Atoms(other.holds), q.isOwn) {
			missed = q.Without(missed, q.reach(q.And(other.holds, other.when)))
		}
	}
	isPartly := !q.reading.named && q.Possible(q.Without(q.holds, missed))
	if isPartly && !slices.ContainsFunc(q.tests, func(b bound) bool { return b.right != nil }) {
		// Plain words for a state may mean just the part that the code has.
		return outcome.False
	}
	if !q.fails || isPartly {
		// Prose seldom repeats that a value must be valid to begin with.
		missed = q.And(missed, q.reach(q.when(q.where(q.Endings, func(s *outcome.Step) bool {
			return !s.Fails() && !q.cutsOffRange(s, support) && (!q.mayFail(s) || q.isLast(s) || q.reading.named) || q.reading.named && q.singlesOut(s)
		}))))
	}
	return q.Without(missed, q.when(q.all()))
}

// cutsOffRange reports whether an exit takes the far end off a range that the code goes on to test just as the sentence does.
func (q *question) cutsOffRange(exit *outcome.Step, support []*outcome.Step) bool {
	atoms := q.Atoms(exit.Test)
	return len(atoms) == 1 && q.isOwn(atoms[0]) && outcome.IsOrdering(atoms[0].Op) && q.Entails(exit.Test, q.holds) && !q.Entails(q.holds, exit.Test) &&
		slices.ContainsFunc(support, func(s *outcome.Step) bool {
			return s.Order > exit.Order && s.Test != outcome.True && q.Entails(q.holds, q.reach(s.Test))
		})
}

// singlesOut reports whether a step is taken for one number of a subject, other than zero, which is no check of validity.
func (q *question) singlesOut(s *outcome.Step) bool {
	return slices.ContainsFunc(q.Atoms(s.Test), func(a *outcome.Atom) bool {
		n, isNumber := a.Value.Value()
		return q.isOwn(a) && a.Op == "==" && isNumber && n > 0 && q.Entails(s.Test, q.Holds(a))
	})
}

// unstated returns the rivals that have a constant which the record gives nowhere, when the effect has a constant too.
func (q *question) unstated() []*outcome.Step {
	v := q.effect.Value
	if v == nil || v.Op != "number" && v.Op != "true" && v.Op != "false" && v.Op != "null" && (v.Op != "name" || !ident.Capitalised(ident.Last(v.Name))) {
		return nil
	}
	return q.where(q.rivals, func(s *outcome.Step) bool {
		x := s.Value
		if s.Error != nil {
			x = s.Error
		}
		if x == nil || s.Foreign || s.Passed || !q.Possible(q.And(s.When, q.holds)) {
			return false
		}
		n, isNumber := x.Value()
		switch v.Op {
		case "name":
			return q.isLikeliest(s) && (x.Op == outcome.Constant || x.Op == outcome.Built && x == s.Error) && !isSuccess(x) && !q.record.names(x.Name()) && (x == s.Error) == q.namesError(v) && q.record.describe(x.Name()) == 0
		case "number":
			return isNumber && s.Error == nil && !q.record.statesAt(n, q.statement) && !q.record.names(x.Name())
		}
		return s.Kind != outcome.Return && x.Is(outcome.Bool) && len(q.rivals) == 1
	})
}

// isLikeliest reports whether a rival stands where the statement's condition, or else its words, say that the effect does.
func (q *question) isLikeliest(s *outcome.Step) bool {
	return slices.ContainsFunc(q.Atoms(s.Test), q.isOwn) || !q.record.has(ident.Last(q.effect.Value.Name)) && bagOf(q.statement.Words).without(generic).shared(q.wordsAt(s)) > 0
}

// hasRival reports whether the code does something in place of the effect that makes its absence plain.
func (q *question) hasRival() bool {
	switch q.effect.Verb {
	case sentence.Is:
		if sentence.HasKey(q.effect.Words, "leave", "leaves", "left", "keep", "keeps", "kept", "stay", "stays", "remain", "remains") && (q.narrowed || len(q.tests) == 0) {
			return false
		}
		return slices.ContainsFunc(q.rivals, func(s *outcome.Step) bool { return q.Possible(q.And(s.When, q.holds)) })
	case sentence.Logs:
		return false
	}
	return true
}

// isLeftToCallee reports whether code that was not followed may raise the error.
func (q *question) isLeftToCallee() bool {
	if !q.fails || !q.Semantics.Exceptions && q.effect.Verb != sentence.Exits || len(q.found()) > 0 {
		return false
	}
	return slices.ContainsFunc(q.Steps, func(s *outcome.Step) bool {
		return s.Kind == outcome.Call && s.Open && !outcome.IsLogging(s.Name) && s.Value.Op == outcome.Result && q.Possible(q.And(s.When, q.holds)) &&
			(len(q.tests) == 0 && !s.Inert || !q.decides() && q.isMadeOfSubject(s.Value))
	}) && len(q.unstated()) == 0 || len(q.tests) == 0 && q.Semantics.Truthy && len(q.unstated()) == 0
}

// decides reports whether the code itself tests the condition, and then ends.
func (q *question) decides() bool {
	return slices.ContainsFunc(q.Endings, func(s *outcome.Step) bool {
		return slices.ContainsFunc(q.Atoms(s.Test), q.isOwn) && q.Entails(q.holds, q.reach(s.Test))
	})
}

// whereItHappens returns the calls in which what the sentence denies takes place.
func (q *question) whereItHappens(isNarrowed bool) outcome.Formula {
	happens := q.when(q.where(q.found(), func(s *outcome.Step) bool { return s.Kind != outcome.Bind }))
	if isNarrowed || q.statement.Only || len(q.tests) == 0 && q.effect.Verb == sentence.Changes && !q.statement.Always {
		// Only what happens in every call is sure to happen in the case that is meant.
		happens = q.ForAll(q.Or(happens, q.setAside()), func(*outcome.Atom) bool { return true })
		return q.And(happens, q.when(q.found()))
	}
	if slices.ContainsFunc(q.Atoms(happens), q.isEntangled) {
		return outcome.False
	}
	for _, other := range q.claims {
		happens = q.Without(happens, q.And(other.holds, map[bool]outcome.Formula{true: other.when}[other.statement != q.statement && len(q.tests) > 0]))
	}
	return q.And(q.holds, happens)
}

// otherGuard refutes a failure or a message that the code has for just the opposite of the condition, and nowhere for the condition itself.
func (q *question) otherGuard() *Refutation {
	if !q.fails && q.effect.Verb != sentence.Logs || len(q.tests) != 1 || q.partial || q.tests[0].side == nil || q.tests[0].side.test == nil || q.tests[0].guessed || q.tests[0].condition.Op == sentence.State {
		return nil
	}
	var opposite *outcome.Step
	for _, s := range q.all() {
		switch {
		case !slices.ContainsFunc(q.Atoms(s.Test), q.bears):
		case q.Possible(q.And(s.Test, q.holds)) && !q.Entails(q.Not(q.holds), s.Test):
			return nil
		case s.Test == q.Not(q.holds) && slices.Contains(q.found(), s):
			opposite = s
		}
	}
	if opposite == nil || slices.ContainsFunc(q.claims, func(c claimed) bool { return c.holds == opposite.Test }) {
		return nil
	}
	r := &Refutation{
		Aspect: Condition, Says: sentence.Spell(q.statement.Words), Does: "it " + does(opposite) + " in the opposite case",
		Evidence: Evidence{opposite.Site, "it " + does(opposite) + " here"},
	}
	q.blame(r, q.tests[0])
	return r
}

// otherWayRound refutes a sentence whose effect the code has only where the condition fails, and
// where it holds has a value that is not known, and so could be the stated one by chance alone.
func (q *question) otherWayRound() *Refutation {
	found := q.found()
	if len(found) == 0 || len(q.tests) == 0 || q.narrowed || len(q.statement.Context) > 0 || q.effect.Value == nil || q.effect.Value.Op == "thing" || q.Possible(q.And(q.holds, q.when(found))) {
		return nil
	}
	isDecided := func(s *outcome.Step) bool {
		return slices.ContainsFunc(q.Atoms(s.Cause), q.isOwn) && !q.Possible(q.And(q.holds, q.reach(s.When)))
	}
	isStated := slices.ContainsFunc(q.claims, func(c claimed) bool { return q.Possible(q.And(q.And(c.holds, c.when), q.when(found))) })
	if isStated || slices.ContainsFunc(found, func(s *outcome.Step) bool { return !isDecided(s) }) {
		return nil
	}
	others := q.where(q.perhaps, func(s *outcome.Step) bool { return q.Possible(q.And(s.When, q.holds)) })
	isComplement := !q.Possible(q.Without(q.Not(q.holds), q.reach(q.when(found))))
	for _, s := range others {
		if !s.Ends() && s.Kind != found[0].Kind || !isComplement && (s.Passed || s.Value != nil && s.Value.Op != outcome.Item && q.isMadeOfSubject(s.Value) || s.Value != nil && slices.Contains(q.subjects, s.Value)) {
			return nil
		}
	}
	against, named := q.And(q.holds, q.when(others)), q.occurrence.named
	for _, s := range others {
		// A parameter that is handed back is the stated value in one case at most.
		if stated := found[0].Value; s.Value != nil && s.Value.Op == outcome.Parameter && stated.Is(outcome.Number) {
			against = q.Without(against, q.And(s.When, q.Compare(outcome.Just(s.Value), "==", outcome.Just(stated))))
		} else {
			named = false
		}
	}
	way, possible := q.Witness(against, outcome.Whole)
	if !possible {
		return nil
	}
	q.occurrence = &occurrence{sure: q.sure, likely: q.likely, rivals: others, fails: q.fails, named: named, whole: q.occurrence.whole}
	return q.explain(against, way)
}
