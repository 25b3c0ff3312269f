package names

import (
	"regexp"
	"slices"

	"needlint/code"
	"needlint/internal/judge/claim"
	"needlint/internal/support/ident"
)

// Answer is what the code says to a claim about an error.
type Answer int

// The answers. All after Open speak against the claim.
const (
	// Stands is a claim that is borne out, or that is not about this code's errors.
	Stands Answer = iota
	// Open is one that the code neither shows nor rules out.
	Open
	Never
	OnlyByLibrary
	OnlyDeclared
	Caught
	// Raised answers a denial.
	Raised
)

// Ruling is an Answer with its grounds.
type Ruling struct {
	Answer Answer
	// Site and Reason say why it is Open. Site is also the handler by which it is Caught.
	Site   code.Site
	Reason string
	// Instead holds the code's errors that the record does not name, or the one that is Raised.
	Instead []code.Raise
	// Sure is set when there is no way left for the claim to be true.
	Sure bool
}

func open(site code.Site, reason string) Ruling {
	return Ruling{Answer: Open, Site: site, Reason: reason}
}

// CannotFail reports whether "throws if ...", which names no error, is said of code that
// raises none and calls nothing that could. An operator still might.
func (cited *Cited) CannotFail(r claim.Raise) bool {
	return len(cited.Scope.Raises)+len(cited.Scope.Unparsed) == 0 && !cited.hasOutsideCall() && !slices.Contains(cited.Scope.Operators, "assert") && !cited.isAboutOther(r)
}

// NeverRaises rules on the denial of an error.
func (cited *Cited) NeverRaises(r claim.Raise) Ruling {
	switch raise, raised := FindRaise(cited.withoutNamesakes(cited.Scope.Raises, r.Name()), r.Name()); {
	case r.Doubtful && !raised:
	case raised && !stops(cited.Scope.Catches, raise.Kinds) && !cited.mayBeHandled(raise) && !cited.isAboutOther(r):
		return Ruling{Answer: Raised, Instead: []code.Raise{raise}, Sure: true}
	case len(cited.Scope.Unparsed) > 0:
		return open(cited.Scope.Unparsed[0], UnparsedReason(cited.Scope))
	}
	return Ruling{}
}

// Raises rules on the claim that the code raises or returns an error.
func (cited *Cited) Raises(r claim.Raise) Ruling {
	name := r.Name()
	own := cited.withoutNamesakes(cited.Scope.Raises, name)
	if _, ok := FindRaise(own, name); ok && (r.Loose || cited.stoppedBy(own, name) == nil) || r.Doubtful && cited.isPlainResult(r) {
		return Ruling{}
	}
	if _, ok := FindRaise(cited.Program.Beyond(cited.Scope), name); ok || !cited.MeansError(r) {
		return Ruling{}
	}
	mention, found := cited.Find(ident.Last(name))
	if len(own) < len(cited.Scope.Raises) || cited.isOnlyFormatted(ident.Last(name)) {
		found = Absent
	}
	caught := slices.ContainsFunc(cited.Scope.Catches, func(c string) bool { return ident.Last(c) == ident.Last(name) })
	dynamic := slices.IndexFunc(cited.Scope.Raises, func(r code.Raise) bool { return r.Name == "" && (!r.Passed || cited.raisesParameter(r)) })
	switch {
	case found == Present && (r.Verb == "returns" && cited.isReturned(mention) || cited.isCodeOfRaise(ident.Last(name))):
	case cited.isAboutOther(r), found == Present && !caught && len(cited.Scope.Unparsed) == 0 && cited.hasOutsideCall() && !cited.isProjectError(name):
		// A library's error that the code declares, as in a `throws` clause.
	case found == Present && isInThrowsClause(mention) && cited.hasOutsideCall():
		return open(mention, "the code declares that error, and may have it from a call")
	case found == Present && r.Loose && !caught && cited.isHandedOn(mention):
	case (r.Relayed || cited.namesItsSource(r)) && cited.mayComeFromOutside(name):
	case claim.IsErrno(name) && cited.Has("errno") && len(cited.unnamedRaises()) == 0:
		return open(cited.Home(), "the code passes on the system's error numbers")
	case len(cited.Scope.Unparsed) > 0 && (found >= Hidden || cited.Scope.Unparsed[0].File.Language != ""):
		return open(cited.Scope.Unparsed[0], UnparsedReason(cited.Scope))
	case cited.returnsAnyOfType(name), cited.mayReturnFromCall(r):
		return open(cited.Home(), "the code hands on another's result, which may be that error")
	case dynamic >= 0:
		return open(cited.Scope.Raises[dynamic].Site, "the code does not show which error it raises")
	default:
		return cited.notShown(name)
	}
	return Ruling{}
}

// isProjectError reports whether the project defines an error. It may parse many files, and so is asked last.
func (cited *Cited) isProjectError(name string) bool { return len(cited.errorDefinitions(name)) > 0 }

// notShown rules on an error that neither the scope nor its callees let out.
func (cited *Cited) notShown(name string) Ruling {
	if _, ok := cited.raisedByNamesake(name); ok {
		return Ruling{}
	}
	if raise, ok := cited.raisedUnseen(name); ok {
		return open(raise.Site, "the error is raised by code that may run without a plain call")
	}
	instead := cited.unnamedRaises()
	if len(cited.Scope.Unparsed) > 0 || cited.relaysErrno(name) || cited.libraryMayRaise(name, instead) && !cited.isProjectError(name) {
		return Ruling{Answer: OnlyByLibrary, Instead: instead}
	}
	if shield := cited.stoppedBy(cited.Scope.Raises, name); shield != nil {
		return Ruling{Answer: Caught, Site: code.Site{File: shield.File, Span: shield.Handler}, Sure: !cited.mayLetThrough(shield)}
	}
	if mention, found := cited.Find(ident.Last(name)); found == Present && isInThrowsClause(mention) {
		return Ruling{Answer: OnlyDeclared, Instead: instead}
	}
	return Ruling{Answer: Never, Instead: instead, Sure: true}
}

// isCodeOfRaise reports whether a name is a whole argument of an error that gets out, as in
// `throw new ClientError(ERRORS.BadCommand)`. An error that is built there is only its cause.
func (cited *Cited) isCodeOfRaise(name string) bool {
	argument := regexp.MustCompile(`[(,]\s*(\w+\s*[=:]\s*)?(\w+(\.|::))*` + regexp.QuoteMeta(name) + `\s*[,)]`)
	return !cited.IsOnlyInStrings(name) && slices.ContainsFunc(cited.Scope.Raises, func(r code.Raise) bool {
		return !r.Passed && r.Name != "" && cited.shieldOver(r.Site, r.Kinds, map[*code.Symbol]bool{}) == nil && argument.MatchString(r.File.Text[r.Start:r.End])
	})
}

// FindRaise returns the first raise of an error or of a subtype of it.
func FindRaise(raises []code.Raise, name string) (code.Raise, bool) {
	i := slices.IndexFunc(raises, func(r code.Raise) bool { return slices.Contains(r.Kinds, ident.Last(name)) })
	if i < 0 {
		return code.Raise{}, false
	}
	return raises[i], true
}

// isAboutOther reports whether the sentence names something outside the scope as the one that raises.
func (cited *Cited) isAboutOther(r claim.Raise) bool {
	if len(cited.Symbols) == 0 {
		return r.Actor != "" && r.Negated
	}
	return cited.IsOtherActor(r.Actor)
}

// isHandedOn reports whether a mention of an error may be the code giving it to a
// callback, a promise or errno. Testing for it or declaring it is not.
func (cited *Cited) isHandedOn(mention code.Site) bool {
	declared := slices.ContainsFunc(cited.Scope.Signatures, func(s code.Signature) bool { return HasToken(s.Result.Type, mention.Text()) })
	return !declared && !slices.ContainsFunc(cited.Scope.Comparisons, func(c code.Comparison) bool { return c.File == mention.File && c.Contains(mention.Start) })
}

// isReturned reports whether a mention is part of a result or of the result's type.
func (cited *Cited) isReturned(mention code.Site) bool {
	word := mention.Text()
	return slices.ContainsFunc(cited.Scope.Outcomes, func(o code.Site) bool { return HasToken(o.File.Text[o.Start:o.End], word) }) ||
		slices.ContainsFunc(cited.Scope.Signatures, func(s code.Signature) bool { return HasToken(s.Result.Type, word) })
}

// raisedByNamesake looks for a method that raises the error and has the name of
// one that the scope calls on a value whose exact type the code does not show.
func (cited *Cited) raisedByNamesake(name string) (code.Raise, bool) {
	var called []string
	for _, c := range cited.Scope.Calls {
		if c.Origin == code.Unknown || c.Target != nil && c.Target.Owner() != "" && !slices.Contains(cited.Scope.Members, c.Target) {
			called = append(called, ident.Last(c.Name))
		}
	}
	if len(called) == 0 {
		return code.Raise{}, false
	}
	return cited.raisedByAny(name, func(s *code.Symbol) bool { return slices.Contains(called, s.Short()) })
}

// raisedByAny looks for the error among the raises of the project's functions that fit.
func (cited *Cited) raisedByAny(name string, fits func(*code.Symbol) bool) (code.Raise, bool) {
	for path := range cited.Program.Mentioning(ident.Last(name)) {
		f, err := cited.Program.File(path)
		if err != nil {
			continue
		}
		for _, s := range f.Symbols {
			if s.Kind != code.Function || !fits(s) {
				continue
			}
			scope := cited.Program.Scope(s)
			if raise, ok := FindRaise(slices.Concat(scope.Raises, cited.Program.Beyond(scope)), name); ok {
				return raise, true
			}
		}
	}
	return code.Raise{}, false
}

// unnamedRaises returns the errors that the scope makes and the record does not name, each once.
func (cited *Cited) unnamedRaises() (unnamed []code.Raise) {
	for _, raise := range cited.Scope.Raises {
		named := func(other claim.Raise) bool { return slices.Contains(raise.Kinds, ident.Last(other.Name())) }
		again := func(other code.Raise) bool { return other.Name == raise.Name }
		if raise.Name != "" && !raise.Passed && !slices.ContainsFunc(cited.Prose.Raises, named) && !slices.ContainsFunc(unnamed, again) {
			unnamed = append(unnamed, raise)
		}
	}
	return unnamed
}
