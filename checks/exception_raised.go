package checks

import (
	"fmt"
	"slices"
	"strings"

	"needlint/code"
	"needlint/internal/judge/claim"
	"needlint/internal/judge/verdict"
	"needlint/internal/support/ident"
	"needlint/need"
)

const quotaSource = `
class BucketFull(Exception): ...

def put(bucket):
    if bucket.full:
        raise BucketFull()
`

var _ = register(Rule{
	ID:       "exception-raised",
	Severity: Error,
	Summary:  "prose says that the code raises an error, and it never does",
	Reason: `"Raises X", "throws X" and "returns error X" are true when the scope raises X or a subtype of
it, or when a project function that it calls does. When X is a library's and a library call might
raise it, the finding is only a warning, and none when the sentence names that call or says that
the error passes through. "Does not raise X", with no condition, claims the reverse. An error that the
scope itself catches is not raised. One that may come from a decorator, a property, an operator or an
override is a note, as is any claim about a function that is only declared.`,
	Failing: example("put", "''put'' raises ''QuotaError'' when the bucket is full.", quotaSource),
	Passing: example("put", "''put'' raises ''BucketFull'' when the bucket is full.", quotaSource),
	looksUp: true,
	citing: func(p *pass, n *need.Need) {
		onProse(checkErrorNames)(p, n)
		refuting(verdict.Error, "name the code's error in the record, or restore it")(p, n)
	},
})

func checkErrorNames(p *pass, g *grounding) {
	for _, r := range g.prose.Raises {
		if r.Negated {
			checkNotRaised(p, g, r)
		} else {
			checkRaised(p, g, r)
		}
	}
	for _, r := range g.prose.Failures {
		checkFails(p, g, r)
	}
}

func findRaise(raises []code.Raise, name string) (code.Raise, bool) {
	i := slices.IndexFunc(raises, func(r code.Raise) bool { return slices.Contains(r.Kinds, ident.Last(name)) })
	if i < 0 {
		return code.Raise{}, false
	}
	return raises[i], true
}

// checkFails holds "throws if ..." against code that has no way to. An operator
// still might, so this is a warning.
func checkFails(p *pass, g *grounding, r claim.Raise) {
	f := g.finding(tokenAt(r.Token), r.Verb+" an error")
	switch {
	case len(g.scope.Raises) > 0:
	case hasOutsideCall(g) || len(g.scope.Unparsed) > 0 || slices.Contains(g.scope.Operators, "assert") || isAboutOther(p, g, r):
	default:
		f.Message = fmt.Sprintf("%s says %s %s an error, but it %s none and calls nothing that could", g.need.ID, g.subject(), r.Verb, r.Verb)
		f.Severity, f.Related = Warning, g.homeEvidence()
		f.Help = "remove the claim from the record, or restore the " + strings.TrimSuffix(r.Verb, "s")
		p.contradict(f)
	}
}

func checkNotRaised(p *pass, g *grounding, r claim.Raise) {
	f := g.finding(tokenAt(r.Token), "never "+r.Verb+" "+r.Name())
	raise, raised := findRaise(withoutNamesakes(p, g, g.scope.Raises, r.Name()), r.Name())
	_, beyond := findRaise(p.Code.Beyond(g.scope), r.Name())
	switch {
	case r.Doubtful && !raised:
	case raised && !stops(g.scope.Catches, raise.Kinds) && !mayBeHandled(g, raise) && !isAboutOther(p, g, r):
		f.Message = fmt.Sprintf("%s says %s never %s `%s`, but it does", g.need.ID, g.subject(), r.Verb, r.Text)
		f.Help = "say in the record when that happens, or remove it from the code"
		f.Related = []Related{evidence(raise.Site, fmt.Sprintf("%s %s `%s` here", g.subject(), r.Verb, raise.Name))}
		p.contradict(f)
	case len(g.scope.Unparsed) > 0:
		p.cannotTell(f, g.scope.Unparsed[0], unparsedReason(g.scope))
	case raised || beyond:
	default:
	}
}

// isAboutOther reports whether the sentence names something outside the scope as the one that raises.
func isAboutOther(p *pass, g *grounding, r claim.Raise) bool {
	if len(g.symbols) == 0 {
		return r.Actor != "" && r.Negated
	}
	return isOtherActor(p, g, r.Actor)
}

// isOtherActor reports whether a sentence's subject is a function or type other than the cited one.
func isOtherActor(p *pass, g *grounding, name string) bool {
	actor := ident.Last(name)
	if name == "" || len(g.symbols) == 0 ||
		slices.ContainsFunc(g.scope.Members, func(s *code.Symbol) bool { return slices.Contains(strings.Split(s.Name, "."), actor) }) {
		return false
	}
	return slices.ContainsFunc(g.files[0].Match(name), func(s *code.Symbol) bool { return s.Kind <= code.Type }) ||
		slices.ContainsFunc(g.scope.Calls, func(c code.Call) bool { return ident.Last(c.Name) == actor }) ||
		!g.has(actor) && g.referent(p.Code, name) != nil
}

func checkRaised(p *pass, g *grounding, r claim.Raise) {
	name := r.Name()
	f := g.finding(tokenAt(r.Token), r.Verb+" "+name)
	own := withoutNamesakes(p, g, g.scope.Raises, name)
	if _, ok := findRaise(own, name); ok && (r.Loose || stoppedBy(g, own, name) == nil) {
		return
	}
	if r.Doubtful && isPlainResult(p, g, r) {
		return
	}
	if _, ok := findRaise(p.Code.Beyond(g.scope), name); ok {
		return
	}
	if !meansError(p, g, r) {
		return
	}
	defined := errorDefinitions(p, g, name)
	mention, found := g.find(ident.Last(name))
	if len(own) < len(g.scope.Raises) || isOnlyFormatted(g, ident.Last(name)) {
		found = absent
	}
	caught := slices.ContainsFunc(g.scope.Catches, func(c string) bool { return ident.Last(c) == ident.Last(name) })
	dynamic := slices.IndexFunc(g.scope.Raises, func(r code.Raise) bool { return r.Name == "" && (!r.Passed || raisesParameter(g, r)) })
	switch {
	case found == present && r.Verb == "returns" && isReturned(g, mention):
	case found == present && len(defined) == 0 && !caught && len(g.scope.Unparsed) == 0 && hasOutsideCall(g), isAboutOther(p, g, r):
		// A library's error that the code declares, as in a `throws` clause.
	case found == present && isInThrowsClause(mention) && hasOutsideCall(g):
		p.cannotTell(f, mention, "the code declares that error, and may have it from a call")
	case found == present && r.Loose && !caught && isHandedOn(g, mention):
	case (r.Relayed || namesItsSource(g, r)) && mayComeFromOutside(p, g, name):
	case claim.IsErrno(name) && g.has("errno") && len(unnamedRaises(g)) == 0:
		p.cannotTell(f, g.home(), "the code passes on the system's error numbers")
	case len(g.scope.Unparsed) > 0 && (found >= hidden || g.scope.Unparsed[0].File.Language != ""):
		p.cannotTell(f, g.scope.Unparsed[0], unparsedReason(g.scope))
	case returnsAnyOfType(g, name), mayReturnFromCall(g, r):
		p.cannotTell(f, g.home(), "the code hands on another's result, which may be that error")
	case dynamic >= 0:
		p.cannotTell(f, g.scope.Raises[dynamic].Site, "the code does not show which error it raises")
	default:
		if _, ok := raisedByNamesake(p, g, name); ok {
			return
		}
		if raise, ok := raisedUnseen(p, g, name); ok {
			p.cannotTell(f, raise.Site, "the error is raised by code that may run without a plain call")
			return
		}
		reportNotRaised(p, g, r, f, len(defined) > 0)
	}
}

// isErrorSymbol reports whether s is an error type, or a member of an enum of errors.
func isErrorSymbol(s *code.Symbol) bool {
	return slices.ContainsFunc(s.Bases, isErrorBase) || s.Kind != code.Function && s.Owner() != "" && claim.IsErrorName(s.Name) ||
		s.Kind == code.Constant && ident.Last(s.Owner()) == "Error"
}

// isHandedOn reports whether a mention of an error may be the code giving it to a
// callback, a promise or errno. Testing for it or declaring it is not.
func isHandedOn(g *grounding, mention code.Site) bool {
	declared := slices.ContainsFunc(g.scope.Signatures, func(s code.Signature) bool { return hasToken(s.Result.Type, mention.Text()) })
	return !declared && !slices.ContainsFunc(g.scope.Comparisons, func(c code.Comparison) bool { return c.File == mention.File && c.Contains(mention.Start) })
}

func isErrorBase(base string) bool {
	base = strings.ToLower(base)
	return strings.Contains(base, "error") || strings.Contains(base, "exception")
}

// isReturned reports whether a mention is part of a result or of the result's type.
func isReturned(g *grounding, mention code.Site) bool {
	word := mention.Text()
	return slices.ContainsFunc(g.scope.Outcomes, func(o code.Site) bool { return hasToken(o.File.Text[o.Start:o.End], word) }) ||
		slices.ContainsFunc(g.scope.Signatures, func(s code.Signature) bool { return hasToken(s.Result.Type, word) })
}

func hasToken(text, word string) bool {
	for range code.Tokens(text, word) {
		return true
	}
	return false
}

// raisedByNamesake looks for a method that raises the error and has the name of
// one that the scope calls on a value whose exact type the code does not show.
func raisedByNamesake(p *pass, g *grounding, name string) (code.Raise, bool) {
	var called []string
	for _, c := range g.scope.Calls {
		if c.Origin == code.Unknown || c.Target != nil && c.Target.Owner() != "" && !slices.Contains(g.scope.Members, c.Target) {
			called = append(called, ident.Last(c.Name))
		}
	}
	if len(called) == 0 {
		return code.Raise{}, false
	}
	return raisedByAny(p, name, func(s *code.Symbol) bool { return slices.Contains(called, s.Short()) })
}

// raisedByAny looks for the error among the raises of the project's functions that fit.
func raisedByAny(p *pass, name string, fits func(*code.Symbol) bool) (code.Raise, bool) {
	for path := range p.Code.Mentioning(ident.Last(name)) {
		f, err := p.Code.File(path)
		if err != nil {
			continue
		}
		for _, s := range f.Symbols {
			if s.Kind != code.Function || !fits(s) {
				continue
			}
			scope := p.Code.Scope(s)
			if raise, ok := findRaise(slices.Concat(scope.Raises, p.Code.Beyond(scope)), name); ok {
				return raise, true
			}
		}
	}
	return code.Raise{}, false
}

// unnamedRaises returns the errors that the scope makes and the record does not name, each once.
func unnamedRaises(g *grounding) (unnamed []code.Raise) {
	for _, raise := range g.scope.Raises {
		named := func(other claim.Raise) bool { return slices.Contains(raise.Kinds, ident.Last(other.Name())) }
		again := func(other code.Raise) bool { return other.Name == raise.Name }
		if raise.Name != "" && !raise.Passed && !slices.ContainsFunc(g.prose.Raises, named) && !slices.ContainsFunc(unnamed, again) {
			unnamed = append(unnamed, raise)
		}
	}
	return unnamed
}

func reportNotRaised(p *pass, g *grounding, r claim.Raise, f Finding, inProject bool) {
	unnamed := unnamedRaises(g)
	f.Message = fmt.Sprintf("%s says %s %s `%s`, but it never does", g.need.ID, g.subject(), r.Verb, r.Text)
	f.Help, f.Related = "remove the claim from the record, or restore the "+strings.TrimSuffix(r.Verb, "s"), g.homeEvidence()
	if len(unnamed) > 0 {
		f.Related = nil
		var names []string
		for _, raise := range unnamed[:min(len(unnamed), 3)] {
			names = append(names, raise.Name)
			f.Related = append(f.Related, evidence(raise.Site, fmt.Sprintf("%s %s `%s` here", g.subject(), r.Verb, raise.Name)))
		}
		f.Help = fmt.Sprintf("name %s in the record, or restore the %s", recordChoices(names), strings.TrimSuffix(r.Verb, "s"))
	}
	if len(g.scope.Unparsed) > 0 || relaysErrno(g, r.Name()) || !inProject && libraryMayRaise(p, g, r.Name(), unnamed) {
		f.Severity = Warning
		f.Message = fmt.Sprintf("%s says %s %s `%s`, but it never does so itself; only a library might", g.need.ID, g.subject(), r.Verb, r.Text)
	} else if shield := stoppedBy(g, g.scope.Raises, r.Name()); shield != nil {
		f.Message = fmt.Sprintf("%s says %s %s `%s`, but it catches that error itself", g.need.ID, g.subject(), r.Verb, r.Text)
		f.Help = "say in the record what the caller gets, or let the error through"
		f.Related = []Related{evidence(code.Site{File: shield.File, Span: shield.Handler}, "it is caught here")}
		if mayLetThrough(g, shield) {
			f.Severity = Warning
		}
	} else if mention, found := g.find(ident.Last(r.Name())); found == present && isInThrowsClause(mention) {
		f.Severity = Warning
		f.Message = fmt.Sprintf("%s says %s %s `%s`, but it only declares that it may", g.need.ID, g.subject(), r.Verb, r.Text)
	}
	p.contradict(f)
}
