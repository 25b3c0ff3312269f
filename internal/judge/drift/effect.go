package drift

import (
	"slices"
	"strconv"
	"strings"

	"needlint/code"
	"needlint/internal/source/flow"
	"needlint/internal/source/outcome"
	"needlint/internal/support/ident"
	"needlint/internal/support/memo"
)

// kind is the sort of an effect, the weightiest first.
type kind uint8

const (
	failure kind = iota
	result
	write
	call
	// carry is a local that a loop changes from turn to turn.
	carry
	assertion
	logging
)

// effect is one column of an outcome table: something that a function does, and when.
type effect struct {
	kind kind
	// head says what is done, whatever the value.
	head  string
	value *value
	steps []*outcome.Step
	// when is a formula of the joint table. sure is when neither the build nor the scheduler can keep it from occurring.
	when, sure outcome.Formula
	// isOutput is set on logging that is all that the function does.
	isOutput bool
}

// effects lists what a table does, in the order of the code.
func (r *reader) effects(translate func(outcome.Formula) outcome.Formula, joint *outcome.Table) (all []*effect) {
	index, logs := map[string]*effect{}, r.loggingSites()
	for _, step := range r.table.Steps {
		e := r.effectOf(step)
		if e == nil || e.kind == call && isWithin(step.Site, logs) {
			continue
		}
		if step.Deferred && (r.other == nil || !isLocking(step.Name)) {
			e.head = "later " + e.head
		}
		key := e.head + e.value.key
		if index[key] == nil {
			index[key], all = e, append(all, e)
		}
		e = index[key]
		e.steps, e.when = append(e.steps, step), joint.Or(e.when, translate(step.When))
	}
	// To print is the outcome of a function that has no other.
	isPrinted := func(e *effect) bool {
		return e.kind == call && slices.ContainsFunc(all, func(o *effect) bool { return o.kind == logging && holds(o.steps[0].Value, e.steps[0].Value) }) && r.onlyGivesValue(e)
	}
	if r.other != nil && !slices.ContainsFunc(all, func(e *effect) bool {
		return e.kind <= call && (e.kind != result || e.value.term != nil) && !isPrinted(e)
	}) {
		for _, e := range all {
			e.isOutput = e.kind == logging
		}
	}
	return all
}

func (r *reader) effectOf(s *outcome.Step) *effect {
	of := func(k kind, head string, x *outcome.Term) *effect {
		return &effect{kind: k, head: head, value: r.value(x)}
	}
	switch {
	case s.Kind == outcome.Call && r.isLogging(s):
		return of(logging, "log", s.Value)
	case s.Kind == outcome.Call && r.other != nil && r.dropsParameter(s):
	case s.Kind == outcome.Call && s.Open && s.Value.Op == outcome.Result && r.acts(s):
		if v := r.value(s.Value); v.term == s.Value && v.form == made {
			return of(call, "call "+v.label, s.Value)
		}
	case s.Kind == outcome.Call && r.other != nil && s.Value.Op == outcome.Built && remembered(&r.guards, s, func() bool { return r.isGuard(s) }):
		return of(call, "call "+r.value(s.Value).label, s.Value)
	case s.Kind == outcome.Write:
		return of(write, "write "+r.value(s.Place).brief, s.Value)
	case s.Kind == outcome.Bind && r.other != nil && r.staticOf(s) >= 0:
		return of(write, "write static "+strconv.Itoa(r.staticOf(s)), s.Value)
	case s.Kind == outcome.Bind && s.Looped && slices.ContainsFunc(s.Old, func(c outcome.Case) bool { return c.Term.Op == outcome.Unknown && len(c.Term.Args) > 0 }):
		return of(carry, "carry", s.Value)
	case s.Kind < outcome.Return, s.Caught, s.Name == flow.Unreachable, s.Name == outcome.Repeats:
	case r.isAssertion(s):
		return of(assertion, "assert", nil)
	case s.Kind == outcome.Exit:
		return of(failure, "exit", s.Value)
	case r.other != nil && s.Error == nil && s.Value != nil && s.Value.Op == outcome.Null && s.Site.File.Language == "python":
		// A bare `return` gives None too.
		none := *r.value(s.Value)
		none.key = r.value(nil).key
		return &effect{kind: result, head: "return", value: &none}
	case s.Error == nil || s.Kind == outcome.Return && r.table.Semantics.ZeroIsFalse:
		return of(result, "return", s.Value)
	case s.Passed && r.other != nil && r.formerMessage(s) != nil:
		return of(failure, "fail text", r.formerMessage(s))
	case s.Passed:
		return &effect{kind: failure, head: "pass", value: &value{key: r.value(s.Error).brief}}
	default:
		return of(failure, "fail "+r.value(s.Error).label, s.Error)
	}
	return nil
}

var withCause = memo.Regexp(`Errorf\("([^"%]+ [^"%]+): %[vws]"`)

// formerMessage returns the text of an error that has gained its cause after it, or nil.
func (r *reader) formerMessage(s *outcome.Step) *outcome.Term {
	found := withCause().FindStringSubmatch(whole(s.Site))
	isAlone := func(part code.Site) bool { return strings.Contains(whole(part), `("`+found[1]+`")`) }
	if found == nil || !slices.ContainsFunc(r.other.scope.Parts, isAlone) || slices.ContainsFunc(r.scope.Parts, isAlone) || r.isFormer {
		return nil
	}
	text := &outcome.Term{Op: outcome.String, Text: found[1]}
	text.Literal = text
	return text
}

// staticOf says which of the table's static locals a step stores to, or is -1. Such a local outlives the call.
func (r *reader) staticOf(store *outcome.Step) int {
	if r.statics == nil {
		r.statics = []string{}
		for _, s := range r.table.Steps {
			if declaresStatic(s) {
				r.statics = append(r.statics, s.Name)
			}
		}
	}
	if declaresStatic(store) {
		return -1
	}
	return slices.Index(r.statics, store.Name)
}

func declaresStatic(s *outcome.Step) bool {
	return s.Kind == outcome.Bind && s.Value.Op == outcome.Operation && s.Value.Text == "static"
}

func (r *reader) loggingSites() (sites []code.Site) {
	for _, s := range r.table.Steps {
		if s.Kind == outcome.Call && r.isLogging(s) {
			sites = append(sites, s.Site)
		}
	}
	return sites
}

func isWithin(site code.Site, others []code.Site) bool {
	return slices.ContainsFunc(others, func(other code.Site) bool { return other.File == site.File && other.Contains(site.Start) })
}

// namer names the subjects of a table's tests. Two that read alike, as the results of two
// calls of one function do, are told apart by their order, unless no run has them both.
func (r *reader) namer() func(*outcome.Term) string {
	seen, names := map[string][]*outcome.Term{}, map[*outcome.Term]string{}
	return func(x *outcome.Term) string {
		key := r.value(x).brief
		if x.Fixed() {
			return key
		}
		for i := 0; names[x] == ""; i++ {
			name := key + strconv.Itoa(i)
			if !slices.ContainsFunc(seen[name], func(other *outcome.Term) bool { return r.table.Possible(r.table.And(r.computed(x), r.computed(other))) }) {
				names[x], seen[name] = name, append(seen[name], x)
			}
		}
		return names[x]
	}
}

// computed returns when the calls are made whose results a term holds.
func (r *reader) computed(x *outcome.Term) outcome.Formula {
	when, known := r.whenComputed[x]
	if known {
		return when
	}
	when = outcome.True
	for _, s := range r.table.Steps {
		if s.Kind == outcome.Call && s.Open && !s.Inert && isMadeOf(x, s.Value) {
			when = r.table.And(when, s.When)
		}
	}
	if r.whenComputed == nil {
		r.whenComputed = map[*outcome.Term]outcome.Formula{}
	}
	r.whenComputed[x] = when
	return when
}

func isMadeOf(x, part *outcome.Term) bool {
	return x == part || x.Op != outcome.Unknown && slices.ContainsFunc(x.Args, func(arg *outcome.Term) bool { return isMadeOf(arg, part) })
}

// testKey is the same for the same test in two tables.
func (r *reader) testKey(a *outcome.Atom) string {
	return r.value(a.Subject).brief + a.Op + r.value(a.Value).key
}

// hiddenTests returns the tests on which no effect depends in the table, since they
// only decide a value that it does not keep apart: that of a closure, a loop or an argument.
func (r *reader) hiddenTests() (tests []*outcome.Step) {
	shown := map[*outcome.Atom]bool{}
	for _, s := range r.table.Steps {
		if r.effectOf(s) != nil {
			for _, a := range r.table.Atoms(s.When) {
				shown[a] = true
			}
		}
	}
	logs := r.loggingSites()
	for _, s := range r.table.Steps {
		isHidden := func(a *outcome.Atom) bool {
			return !shown[a] && !slices.Contains(r.valued, a) && !r.value(a.Subject).isBuildSwitch() && a.Subject.Text != flow.More
		}
		if s.Kind == outcome.Test && slices.ContainsFunc(r.table.Atoms(s.Holds), isHidden) && !isWithin(s.Site, logs) {
			tests = append(tests, s)
		}
	}
	return tests
}

func (r *reader) formulaKey(f outcome.Formula) string {
	return r.table.Digest(f, func(a *outcome.Atom, low, high string) string {
		return Hash(r.testKey(a), r.value(a.Subject).key, low, high)
	})
}

// condition spells the tests around an effect's steps. With whole, the exits before them count too.
func (r *reader) condition(e *effect, whole bool) (spelt string) {
	const most = 3
	outcome.Bounded(func() {
		f := outcome.False
		for _, s := range e.steps {
			if whole {
				f = r.table.Or(f, s.When)
			} else {
				f = r.table.Or(f, s.Cause)
			}
		}
		ways := r.table.Spell(r.table.ForSome(f, func(a *outcome.Atom) bool { return a.Subject.Text == flow.More || a.Subject.Text == flow.Undecided }))
		if spelt = outcome.Spelling(ways[:min(len(ways), most)]); len(ways) > most {
			spelt += ", or …"
		}
	})
	return spelt
}

// words returns the names by which a sentence may speak of an effect.
func (e *effect) words() []string {
	s := e.steps[0]
	var all []string
	for in := s.In; in != nil; in = in.In {
		all = append(all, ident.Last(in.Name))
	}
	switch e.kind {
	case failure:
		return append(all, e.value.label)
	case result:
		return append(all, e.value.names()...)
	case write:
		if s.Kind == outcome.Bind {
			return append(all, s.Name)
		}
		return append(all, s.Place.Name())
	case call:
		return append(all, ident.Last(s.Name))
	case carry:
		return append(all, s.Name)
	case assertion:
		return []string{"assert panic abort"}
	}
	if levels := e.levels(); slices.Contains(levels, "debug") || slices.Contains(levels, "trace") {
		// A message for whoever debugs the code is not the warning that a sentence speaks of.
		return []string{"log print trace debug"}
	}
	return []string{loggingWords}
}

const loggingWords = "log print warn trace debug stderr stdout"

var levelNames = map[string]string{
	"trace": "trace", "tracef": "trace", "debug": "debug", "debugf": "debug", "dbg": "debug", "info": "info", "infof": "info",
	"warn": "warning", "warnf": "warning", "warning": "warning",
}

// levels returns the level of a message below that of an error, as its call or its first argument names it.
func (e *effect) levels() (all []string) {
	if e.kind != logging {
		return nil
	}
	names := e.steps[0].Name
	if args := e.steps[0].Value.Args; len(args) > 0 && args[0].Op == outcome.Constant {
		names += " " + args[0].Text
	}
	for _, word := range outcome.Words(names) {
		if level := levelNames[word]; level != "" {
			all = append(all, level)
		}
	}
	return all
}

// String gives the effect as the code has it, unless that only names a local which holds a fixed value.
func (e *effect) String() string {
	s := e.steps[0]
	text := written(s.Site)
	if s.Error != nil && s.Error.Name() != "" && strings.Contains(text, s.Error.Name()) {
		return text
	}
	if e.kind <= result && (e.value.form == fixed || s.Kind != outcome.Raise && !strings.HasPrefix(text, "return")) && !strings.ContainsAny(s.String(), "?…") || text == "" {
		return s.String()
	}
	return text
}
