package verdict

import (
	"slices"
	"strings"

	"needlint/internal/judge/claim"
	"needlint/internal/judge/sentence"
	"needlint/internal/source/outcome"
	"needlint/internal/support/ident"
)

// occurrence is the steps at which an effect takes place.
type occurrence struct {
	// sure have the effect, likely do by their words, and perhaps may.
	sure, likely, perhaps []*outcome.Step
	// rivals are of the same sort, but have another value.
	rivals []*outcome.Step
	// named is set when the effect's target was bound by name and each rival differs for sure.
	named bool
	// whole is set when each of the effect's words was understood, and fails when it is a failure.
	whole, fails bool
	// isVague is set when the words may as well mean a call.
	isVague bool
}

func (o *occurrence) add(s *outcome.Step, m match) {
	switch m {
	case same:
		o.sure = append(o.sure, s)
	case alike:
		o.likely = append(o.likely, s)
	case perhaps:
		o.perhaps = append(o.perhaps, s)
	default:
		o.rivals, o.named = append(o.rivals, s), o.named && m == differs
	}
}

func (o *occurrence) found() []*outcome.Step { return slices.Concat(o.sure, o.likely) }
func (o *occurrence) all() []*outcome.Step   { return slices.Concat(o.sure, o.likely, o.perhaps) }

// occurrence returns where the code has an effect, or nil when the effect is not understood.
func (f *function) occurrence(e *sentence.Effect) *occurrence {
	o, known := f.occurrences[e]
	if !known {
		if o = f.findOccurrence(e); o != nil && e.Value != nil && (e.Value.Op == "thing" || e.Value.Op == "state") {
			// The table has true and false where the code has a comparison, which plain words may describe.
			o.perhaps = append(o.perhaps, f.where(o.rivals, isComparison)...)
			o.rivals = slices.DeleteFunc(o.rivals, isComparison)
		}
		f.occurrences[e] = o
	}
	return o
}

func isComparison(s *outcome.Step) bool {
	return s.Value != nil && s.Value.Op == outcome.Bool && !strings.Contains(strings.ToLower(s.Site.Text()), s.Value.Text)
}

func (f *function) findOccurrence(e *sentence.Effect) *occurrence {
	switch e.Verb {
	case sentence.Returns, sentence.Raises, sentence.Fail, sentence.Exits, sentence.Succeeds, sentence.Nothing:
		return f.ending(e)
	case sentence.Calls:
		return f.calling(e)
	case sentence.Logs:
		o := &occurrence{whole: e.Value == nil && e.Target == nil}
		for _, s := range f.Steps {
			if s.Kind == outcome.Call && outcome.IsLogging(s.Name) {
				o.add(s, same)
			} else if s.Kind == outcome.Call && !s.Inert {
				o.add(s, perhaps)
			}
		}
		return o
	case sentence.Sets, sentence.Is, sentence.Adds, sentence.Subtracts, sentence.Changes:
		return f.storing(e)
	}
	return nil
}

// isSuccess reports whether a result says that all went well.
func isSuccess(x *outcome.Term) bool {
	if x == nil {
		return false
	}
	words := outcome.Words(x.Name())
	return x.Is(outcome.Bool) && x.Literal.Text == "true" || x.Op == outcome.Constant && !slices.Contains(words, "not") &&
		(slices.ContainsFunc(words, func(word string) bool { return word == "ok" || word == "success" || word == "accepted" }) || slices.Contains(words, "no") && slices.Contains(words, "error"))
}

// mayFail reports whether an ending that has no error may still be how the function says no.
func (f *function) mayFail(s *outcome.Step) bool {
	x := s.Value
	if s.Fails() || isSuccess(x) || x == nil {
		return false
	}
	n, _ := x.Value()
	return x.Op == outcome.List && len(x.Args) > 1 && x.Args[len(x.Args)-1] == f.Truth(false) || x.Is(outcome.Null) || x.Is(outcome.Bool) || n < 0 || f.Semantics.ZeroIsFalse && (x.Op == outcome.Constant || x.Op == outcome.Result || x.Op == outcome.Unknown) ||
		x.Op == outcome.Constant && (claim.IsErrorName(x.Text) || bag{}.withText(x.Name()).shared(bag{"bad", "err", "refus", "reject"}) > 0)
}

// isLast reports whether no ending comes after this one.
func (f *function) isLast(s *outcome.Step) bool {
	return !slices.ContainsFunc(f.Endings, func(other *outcome.Step) bool { return other.Order > s.Order && !other.Fails() && other.Site != s.Site })
}

func (f *function) ending(e *sentence.Effect) *occurrence {
	v := e.Value
	o := &occurrence{named: true, whole: true, fails: e.Verb == sentence.Raises || e.Verb == sentence.Fail || e.Verb == sentence.Exits}
	if v != nil && v.Op == "thing" {
		said := bagOf(v.Words)
		if sentence.HasKey(v.Words, "exception") && f.Semantics.Exceptions {
			e = &sentence.Effect{Verb: sentence.Raises, Loose: true}
		}
		if o.fails = o.fails || said.has("err"); said.has("err") && len(said.without(generic)) == 0 {
			v = nil
		} else if slices.Equal(said.without(generic), bag{"ok"}) && !sentence.HasKey(v.Words, "ok") {
			e, v = &sentence.Effect{Verb: sentence.Succeeds}, nil
		}
	}
	if name := standardError(v); name != "" && f.Semantics.Truthy {
		v, o.named, o.whole = &sentence.Phrase{Op: "name", Name: name, Words: v.Words}, false, false
	}
	for _, s := range f.Steps {
		switch {
		case s.Ends() && s.Name != "":
			o.add(s, perhaps)
		case s.Ends() && v == nil:
			o.add(s, f.endsAs(e.Verb, o.fails, s))
		case s.Ends():
			m := f.endsWith(e, v, s)
			o.add(s, m)
			o.fails = o.fails || m >= alike && s.Fails()
		case s.Kind == outcome.Test || s.Caught || s.Kind == outcome.Catch || e.Verb == sentence.Succeeds || e.Verb == sentence.Nothing:
		case e.Loose && v != nil && s.Kind == outcome.Call && s.In == nil && slices.Contains(namesIn(v.Words), ident.Last(s.Name)) && s.Value.Op == outcome.Result:
			// "Leads to `close`" may be a call.
			o.add(s, perhaps)
			o.isVague = true
		case f.handsOver(e, v, o.fails, s):
			o.add(s, perhaps)
		}
	}
	return o
}

var standardErrors = map[string]string{
	"value": "ValueError", "type": "TypeError", "runtime": "RuntimeError", "overflow": "OverflowError", "key": "KeyError", "index": "IndexError", "range": "RangeError",
}

// standardError returns the class of Python or JavaScript that words such as "a value error" spell, or "".
func standardError(v *sentence.Phrase) string {
	if v == nil || v.Op != "thing" || len(v.Words) != 3 || v.Words[2].Key != "error" {
		return ""
	}
	return standardErrors[v.Words[1].Key]
}

// endsAs says whether an ending is of the sort that a verb without a value states.
func (f *function) endsAs(verb sentence.Verb, fails bool, s *outcome.Step) match {
	switch {
	case verb == sentence.Exits:
		return map[bool]match{true: same, false: map[bool]match{true: perhaps, false: unlike}[s.Kind == outcome.Raise]}[s.Kind == outcome.Exit]
	case fails && s.Fails():
		if (verb == sentence.Returns) != (s.Kind == outcome.Return) && verb != sentence.Fail {
			return map[bool]match{true: unlike, false: alike}[s.Kind == outcome.Exit]
		}
		return same
	case fails && verb == sentence.Raises && f.Semantics.Exceptions:
		return differs
	case fails && (f.mayFail(s) || (s.Value == nil || f.Semantics.ZeroIsFalse && !isSuccess(s.Value)) && !f.isLast(s) && !slices.ContainsFunc(f.Endings, (*outcome.Step).Fails)):
		return perhaps
	case fails:
		return map[bool]match{true: differs, false: unlike}[slices.ContainsFunc(f.Endings, (*outcome.Step).Fails)]
	case s.Fails() && (verb != sentence.Returns || s.Kind != outcome.Return):
		return map[bool]match{true: perhaps, false: differs}[s.Passed || verb == sentence.Nothing && s.Kind == outcome.Return]
	case verb == sentence.Succeeds && s.Value != nil && s.Value.Is(outcome.Bool) && s.Value.Literal.Text == "false":
		return unlike
	case verb == sentence.Succeeds && f.mayFail(s):
		return perhaps
	case verb == sentence.Nothing:
		acts := slices.ContainsFunc(f.Steps, func(act *outcome.Step) bool {
			return (act.Kind == outcome.Write || act.Kind == outcome.Call && act.Open && !act.Inert) && f.Possible(f.And(act.When, s.When))
		})
		if acts && f.isLast(s) && slices.ContainsFunc(f.Steps, func(act *outcome.Step) bool {
			return (act.Kind == outcome.Write || act.Kind == outcome.Call && act.Open && !act.Inert) && act.Cause != outcome.True && f.Entails(s.When, act.When)
		}) {
			return unlike
		}
		return map[bool]match{true: perhaps, false: same}[acts]
	}
	return same
}

// endsWith says whether an ending has a stated value or error.
func (f *function) endsWith(e *sentence.Effect, v *sentence.Phrase, s *outcome.Step) match {
	if v.Op == "and" || v.Op == "or" {
		all := f.endsWith(e, v.Of[0], s)
		for _, one := range v.Of[1:] {
			if m := f.endsWith(e, one, s); v.Op == "or" {
				all = max(all, m)
			} else if one.Op != "thing" || s.Value != nil && s.Value.Op == outcome.List {
				all = min(all, m)
			} else {
				all = min(all, alike)
			}
		}
		return all
	}
	m := differs
	if s.Error != nil {
		if m = f.isError(v, s); v.Op == "thing" && m < alike && !f.namesError(v) && !e.Loose && e.Verb == sentence.Returns && !f.Semantics.ZeroIsFalse {
			m = differs
		}
		if thrown := s.Kind == outcome.Raise; m == same && (e.Verb == sentence.Raises && !thrown && f.Semantics.Exceptions || e.Verb == sentence.Returns && thrown && !e.Loose) {
			return alike
		}
	}
	switch {
	case s.Kind != outcome.Return || s.Error != nil && s.Value == nil:
		return m
	case e.Verb == sentence.Returns && v.Op == "name" && s.Error == nil && s.Value != nil && f.agrees(v, s.Value, nil) == same:
		return same
	case e.Verb == sentence.Raises && f.Semantics.Exceptions, f.namesError(v) && !f.Semantics.ZeroIsFalse && (s.Error != nil || s.Value == nil || f.hasErrorResult()):
		return m
	case s.From != nil && v.Op != "number" && slices.Contains(namesIn(v.Words), s.From.Value.Name()):
		return alike
	case s.Value != nil && s.Value.Op == outcome.List && len(s.Value.Args) > 0 && f.Semantics.Null != "null":
		for _, part := range s.Value.Args {
			m = max(m, min(f.agrees(v, part, nil), alike))
		}
		return m
	case e.Loose && v.Op == "thing" && s.Error == nil && (s.Value == nil || s.Value.Is(outcome.Null) && s.Test == outcome.True) && !f.namesError(v):
		return perhaps
	case v.Op == "null" && f.Semantics.Truthy && f.Semantics.Null == "null" && !strings.Contains(s.Site.Text(), v.Words[len(v.Words)-1].Text):
		// JavaScript's null and undefined are one value in the table.
		return max(m, min(f.agrees(v, s.Value, nil), alike))
	case e.Verb != sentence.Returns && s.Error == nil && v.Op != "name" && !f.mayFail(s):
		return unlike
	}
	return max(m, f.agrees(v, s.Value, nil))
}

// hasErrorResult reports whether the function returns its errors apart from its values.
func (f *function) hasErrorResult() bool {
	return f.Semantics.Null == "nil" || slices.ContainsFunc(f.Endings, func(s *outcome.Step) bool { return s.Kind == outcome.Return && s.Error != nil })
}

// namesError reports whether a phrase is an error by its name or its words.
func (f *function) namesError(v *sentence.Phrase) bool {
	if v.Op == "name" {
		return claim.IsErrorName(v.Name) || slices.ContainsFunc(f.Endings, func(s *outcome.Step) bool { return slices.Contains(s.Kinds, ident.Last(v.Name)) })
	}
	return v.Op == "thing" && (sentence.HasKey(v.Words, "error", "exception", "failure") || slices.ContainsFunc(namesIn(v.Words), func(name string) bool { return name == "Err" || claim.IsErrorName(name) }))
}

func (f *function) isError(v *sentence.Phrase, s *outcome.Step) match {
	switch {
	case v.Op == "name" && slices.Contains(s.Kinds, ident.Last(v.Name)):
		// A type's other members are not the member that the sentence names.
		if owner := ident.Last(ident.Outer(v.Name)); owner != "" && s.Error.Op == outcome.Constant && !slices.Contains(s.Kinds, owner) {
			return perhaps
		}
		return same
	case s.Passed && (v.Op == "name" || v.Op == "thing"):
		return perhaps
	case v.Op == "name" && ident.Outer(v.Name) != "" && ident.Outer(v.Name) == ident.Outer(s.Error.Text) && s.Error.Op != outcome.Result:
		return differs
	case v.Op == "name" && s.Error.Has(func(x *outcome.Term) bool { return x.Name() == ident.Last(v.Name) }),
		v.Op == "name" && s.From != nil && s.From.Value.Has(func(x *outcome.Term) bool { return x.Name() == ident.Last(v.Name) }):
		return alike
	case v.Op == "name" && s.Error.Op == outcome.Result && !strings.HasPrefix(s.Error.Text, "errors.") && !strings.HasPrefix(s.Error.Text, "fmt."):
		return perhaps
	case v.Op != "thing":
		return differs
	case s.Error.Op == outcome.Constant || s.Error.Op == outcome.Built:
		said := bagOf(v.Words)
		m := f.describes(said, bag{}.withText(s.Error.Name()))
		if rest := said.without(generic); m == perhaps && said.has("err") && len(rest) > 0 && len(namesIn(v.Words)) == 0 && !sentence.HasKey(v.Words, "same", "that", "its", "this") &&
			rest.shared(f.wordsAt(s).withText(strings.Join(s.Kinds, " "))) == 0 && sentence.HasKey(v.Words, "exception") {
			return unlike
		}
		return m
	}
	return perhaps
}

// handsOver reports whether a step that is no ending may be how a stated value or error gets out.
func (f *function) handsOver(e *sentence.Effect, v *sentence.Phrase, fails bool, s *outcome.Step) bool {
	isPlain := e.Verb == sentence.Returns && !e.Loose && !fails && !s.Deferred || e.Verb == sentence.Raises && !s.Deferred && f.Semantics.Exceptions && !f.Semantics.Truthy
	switch {
	case s.Kind == outcome.Raise || s.Kind == outcome.Exit:
		return fails
	case s.Kind == outcome.Bind && (s.In != nil || !e.Loose || fails), s.Kind == outcome.Call && s.Value.Op == outcome.Built && slices.ContainsFunc(f.Endings, func(end *outcome.Step) bool { return end.Error == s.Value }):
		return false
	case isPlain || s.Value == nil || s.Kind == outcome.Call && outcome.IsLogging(s.Name) && v != nil:
		return false
	case v == nil || v.Op == "thing" && fails:
		return fails && bag{}.withText(s.Name).withTerm(s.Value).withTerm(s.Place).shared(bag{"err", "reject", "bad"}) > 0
	case s.Kind == outcome.Call:
		return slices.ContainsFunc(s.Value.Args, func(arg *outcome.Term) bool { return f.agrees(v, arg, nil) >= alike || v.Op == "thing" })
	}
	return f.agrees(v, s.Value, nil) >= map[bool]match{true: perhaps, false: alike}[v.Op == "thing"]
}

func (f *function) calling(e *sentence.Effect) *occurrence {
	m := mentionOf(e.Target)
	if len(m.names) != 1 {
		return nil
	}
	name := m.names[0]
	o := &occurrence{named: true, whole: len(m.head)+len(m.tail)+len(m.further) == 0}
	for _, s := range f.Steps {
		n := naming{paths: []string{s.Name}}
		if s.Kind != outcome.Call {
			continue
		}
		switch {
		case (n.isCalled(name) || ident.Last(s.Name) == ident.Last(name)) && e.Value == nil && !s.Deferred && ident.Last(s.Name) == ident.Last(name):
			o.add(s, same)
		case n.isCalled(name) || ident.Last(s.Name) == ident.Last(name):
			o.add(s, alike)
		case s.Value.Has(func(x *outcome.Term) bool {
			return x.Name() == ident.Last(name) && x != s.Value && x.Op != outcome.Result
		}):
			o.add(s, perhaps)
		}
	}
	if len(o.all()) == 0 && (f.record.has(ident.Last(name)) || f.record.reaches(ident.Last(name))) {
		return nil
	}
	return o
}

// storesOf returns the places that a phrase most likely means.
func (f *function) storesOf(target *sentence.Phrase, inputs bool) (found []*store, how fit) {
	type scored struct {
		*store
		fit
	}
	m := mentionOf(target)
	var all []scored
	for _, s := range f.stores {
		one := scored{s, m.fit(&s.naming)}
		if len(s.steps) == 0 && !inputs || len(m.names) > 0 && !one.named {
			continue
		}
		if len(s.steps) > 0 && s.steps[0].In != nil && (s.steps[0].Foreign || s.steps[0].Kind == outcome.Bind) {
			one.score -= 0.6
		}
		// The last word says what sort of thing is meant.
		isOwn := len(s.steps) == 0 || s.steps[0].In == nil || s.steps[0].Kind == outcome.Write || len(s.steps) == 1
		if one.named || len(m.head) > 0 && isOwn && (s.own.has(m.head[len(m.head)-1]) || m.head.shared(s.own) > 1 || len(s.own.without(m.head)) == 0) {
			all = append(all, one)
		}
	}
	how = fit{named: true, whole: true}
	for _, one := range best(all, 1.5, func(s scored) float64 { return s.score }) {
		found, how = append(found, one.store), fit{score: one.score, named: how.named && one.named, whole: how.whole && one.whole}
	}
	return found, how
}

func (f *function) storing(e *sentence.Effect) *occurrence {
	stores, how := f.storesOf(e.Target, false)
	if len(stores) == 0 && e.Value != nil && e.Value.Op == "state" {
		// "The port is marked as closed" speaks of a field named after the state.
		for _, s := range f.stores {
			if said := bagOf(e.Value.Words); len(s.steps) > 0 && s.steps[0].Kind == outcome.Write && len(said) > 0 && (s.own.has(said[0]) || s.own.opposes(said[0])) {
				stores, how = append(stores, s), fit{}
			}
		}
	}
	if len(stores) == 0 && e.Target.Op == "name" && e.Verb == sentence.Sets && e.Value != nil && e.Value.Op == "name" && slices.ContainsFunc(f.Inputs, func(in outcome.Input) bool { return in.Term.Text == e.Target.Name }) {
		return nil
	} else if len(stores) == 0 {
		return f.unwritten(e)
	}
	o := &occurrence{named: how.named, whole: how.whole && (how.named || len(stores) == 1)}
	isPlace := slices.ContainsFunc(stores, func(s *store) bool { return s.steps[0].Kind == outcome.Write })
	for _, place := range stores {
		for _, s := range place.steps {
			m := same
			switch {
			case e.Verb == sentence.Adds || e.Verb == sentence.Subtracts:
				if m = f.changesBy(e, s, place.paths); s.Deferred && s.Kind == outcome.Bind {
					m = perhaps
				} else if s.Kind == outcome.Bind && len(s.Old) == 0 {
					continue
				}
			case e.Value != nil:
				m = f.agrees(e.Value, s.Value, place.paths)
			}
			if s.Kind == outcome.Bind && (isPlace || e.Verb == sentence.Changes && place.input == nil) && m >= perhaps {
				m = map[bool]match{true: alike, false: perhaps}[m >= alike && e.Verb != sentence.Changes]
			} else if s.Deferred || s.Looped {
				m = min(m, alike)
			}
			o.add(s, m)
		}
	}
	// One word such as "the count" does not say which of several counts is meant.
	if len(o.all())+len(o.rivals) == 0 || !how.named && !how.whole && len(o.found()) == 0 && len(mentionOf(e.Target).head.without(measures)) == 0 {
		return nil
	}
	// A call may change what it is given.
	for _, s := range f.Steps {
		if s.Kind == outcome.Call && s.Open && !s.Inert && e.Verb != sentence.Is && (f.receives(s, stores) || bag{}.withText(ident.Last(s.Name)).shared(bagOf(e.Target.Words)) > 0) {
			o.add(s, perhaps)
		}
	}
	return o
}

// receives reports whether a call gets one of some places, as its receiver or by its address.
func (f *function) receives(call *outcome.Step, stores []*store) bool {
	return slices.ContainsFunc(stores, func(s *store) bool {
		return slices.ContainsFunc(call.Value.Args, func(arg *outcome.Term) bool {
			n := f.namingOf(arg)
			return (arg.Op == outcome.Address || call.Value.Method && arg == call.Value.Args[0]) && slices.ContainsFunc(s.paths, n.isCalled)
		})
	})
}

// unwritten returns the occurrence of a write to a field that the function reads and never writes, or nil.
func (f *function) unwritten(e *sentence.Effect) *occurrence {
	if e.Target.Op != "name" || e.Verb == sentence.Is {
		return nil
	}
	x := f.named(e.Target.Name)
	handed := slices.ContainsFunc(f.Steps, func(s *outcome.Step) bool {
		return s.Kind == outcome.Call && s.Open && !s.Inert && (len(s.Value.Args) == 0 || !s.Value.Method || s.Value.Has(func(part *outcome.Term) bool { return part == x || part.Op == outcome.Receiver }))
	})
	owner := f.named(ident.Outer(e.Target.Name))
	isUntouched := x == nil && owner != nil && owner.Op == outcome.Parameter && !slices.ContainsFunc(f.Steps, func(s *outcome.Step) bool { return s.Open && s.Value.Op != outcome.Built })
	if !isUntouched && (x == nil || x.Op != outcome.Member || handed) {
		return nil
	}
	return &occurrence{whole: true, named: isUntouched}
}

// changesBy says whether a write adds or subtracts what an effect states.
func (f *function) changesBy(e *sentence.Effect, s *outcome.Step, names []string) match {
	sign := map[bool]float64{true: 1, false: -1}[e.Verb == sentence.Adds]
	for _, old := range s.Old {
		step, isFixed := outcome.Difference(s.Value, old.Term)
		x := s.Value
		switch {
		case isFixed && !x.Fixed() && step*sign < 0:
			return differs
		case isFixed && x.Op == outcome.Operation && e.Value == nil:
			return map[bool]match{true: same, false: alike}[step*sign == 1]
		case isFixed && x.Op == outcome.Operation:
			return f.agrees(e.Value, f.Numeric(step*sign), names)
		case x.Op == outcome.Operation && len(x.Args) == 2 && x.Args[0] == old.Term && (x.Text == "+" || x.Text == "-"):
			if (x.Text == "+") != (sign > 0) {
				return unlike
			} else if e.Value == nil {
				return alike
			}
			return f.agrees(e.Value, x.Args[1], names)
		}
	}
	if s.Value.Op == outcome.Number && s.Value.Number == 0 {
		return unlike
	}
	return perhaps
}
