package wording

import (
	"slices"
	"strings"

	"needlint/code"
	"needlint/internal/source/outcome"
)

// ending words how a step ends the function, or returns "". acts is set when the sentence has other effects.
func (w *writer) ending(s *outcome.Step, acts bool) string {
	switch x := s.Value; {
	case !s.Ends() || s.Foreign || s.Looped:
		return ""
	case s.Kind == outcome.Exit:
		return map[bool]string{true: "abort", false: "panic"}[w.Semantics.ZeroIsFalse || w.Semantics.Exceptions]
	case s.Kind == outcome.Raise:
		return joined(map[bool]string{true: "raise ", false: "throw "}[w.Semantics.AssignDeclares], w.errorName(s))
	case s.Error != nil && s.Error != x && w.errorName(s) != "":
		return "return the error " + w.errorName(s)
	case s.Error != nil && s.Error != x:
		return "return an error"
	case x == nil || x.Op == outcome.List && len(x.Args) == 0 && w.Semantics.TailValue:
		return w.bareReturn(s, acts)
	case x.Op == outcome.Built:
		return joined(map[bool]string{true: "return ", false: "return a new "}[w.Semantics.TailValue && strings.Contains(x.Text, ".")], quoted(w.path(x.Text)))
	}
	return joined("return ", w.value(s.Value, s.Site.Text()))
}

func (w *writer) bareReturn(s *outcome.Step, acts bool) string {
	switch hasErrors := slices.ContainsFunc(w.endings, func(e *outcome.Step) bool { return e.Kind == outcome.Return && e.Error != nil }); {
	case acts || !strings.HasPrefix(s.Site.Text(), "return") && !hasErrors:
		return ""
	case hasErrors && !slices.ContainsFunc(w.endings, func(e *outcome.Step) bool { return e != s && !e.Fails() }):
		// That it succeeds unless it fails says nothing.
		return ""
	case hasErrors:
		return "succeed"
	case slices.ContainsFunc(w.Steps, func(act *outcome.Step) bool {
		return (act.Kind == outcome.Write || act.Kind == outcome.Call && !act.Inert) && w.Possible(w.And(act.When, s.When))
	}):
		return ""
	}
	return "do nothing"
}

// errorName returns the name of a step's own error, or "".
func (w *writer) errorName(s *outcome.Step) string {
	switch x := s.Error; {
	case s.Passed || len(s.Kinds) == 0:
	case x.Op == outcome.Built, x.Op == outcome.Result && w.Semantics.Exceptions:
		return quoted(w.path(x.Text))
	case x.Op == outcome.Constant, x.Op == outcome.Member:
		return w.value(x, "")
	}
	return ""
}

// sideEffect words a write or a call that a caller could notice, or returns "".
func (w *writer) sideEffect(s *outcome.Step) string {
	switch {
	case s.Foreign || s.Looped || s.Deferred:
	case s.Kind == outcome.Write && isOutside(s.Place):
		return w.write(s)
	case s.Kind == outcome.Call && s.In == nil && !s.Inert && s.Value.Op == outcome.Result && !outcome.IsLogging(s.Name) && w.isNotable(s):
		return joined("call ", quoted(joined(w.path(s.Name), "()")))
	}
	return ""
}

// isOutside reports whether a place outlives the call.
func isOutside(place *outcome.Term) bool {
	if place.Op != outcome.Member {
		return false
	}
	owner := place.Args[0]
	return owner.Op == outcome.Parameter || owner.Op == outcome.Receiver || owner.Op == outcome.World || isOutside(owner)
}

func (w *writer) write(s *outcome.Step) string {
	place, x := w.value(s.Place, ""), s.Value
	if place == "" {
		return ""
	}
	if x.Op == outcome.Operation && len(x.Args) == 2 && x.Args[0] == s.Place && (x.Text == "+" || x.Text == "-") {
		return joined(map[string]string{"+": "increase ", "-": "decrease "}[x.Text]+place+" by ", w.value(x.Args[1], s.Site.Text()))
	} else if x.Op == outcome.Built {
		return joined("set "+place+map[bool]string{true: " to ", false: " to a new "}[w.Semantics.TailValue && strings.Contains(x.Text, ".")], quoted(w.path(x.Text)))
	}
	return joined("set "+place+" to ", w.value(x, s.Site.Text()))
}

// isNotable reports whether a call leaves the program, or runs code of the project for its effect and not for its result.
func (w *writer) isNotable(call *outcome.Step) bool {
	i := slices.IndexFunc(w.scope.Calls, func(c code.Call) bool { return c.File == call.Site.File && c.Span == call.Site.Span })
	if i < 0 || w.scope.Calls[i].Boundary == "" && w.scope.Calls[i].Target == nil {
		return false
	}
	before := strings.TrimRight(call.Site.File.Text[:call.Site.Start], " \t\r")
	after := strings.TrimLeft(call.Site.File.Text[call.Site.End:], " \t\r?")
	isStatement := (strings.HasSuffix(before, "\n") || strings.HasSuffix(before, "await")) && (strings.HasPrefix(after, ";") || strings.HasPrefix(after, "\n") && !w.Semantics.TailValue)
	isUsed := slices.ContainsFunc(w.Steps, func(s *outcome.Step) bool { return s != call && s.Value != nil && s.Value.Has(func(x *outcome.Term) bool { return x == call.Value }) })
	return isStatement && !isUsed
}

// joined returns a + b, or "" when either is.
func joined(a, b string) string {
	if a == "" || b == "" {
		return ""
	}
	return a + b
}
