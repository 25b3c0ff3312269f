package wording

import (
	"cmp"
	"slices"
	"strings"

	"needlint/code"
	"needlint/internal/source/outcome"
)

// ending words how a step ends the function, or returns "". acts is set when the sentence has other effects.
func (w *writer) ending(s *outcome.Step, acts bool) string {
	switch x := s.Value; {
	// What a helper asserts is no promise to a caller.
	case !s.Ends() || s.Foreign || s.Looped || s.Kind == outcome.Exit && s.In != nil:
		return ""
	case s.Kind == outcome.Exit && x != nil && x.Op == outcome.Built && x.Text == "assert" && !w.Semantics.TailValue:
		return "fail an assertion"
	case s.Kind == outcome.Exit:
		if text := source(s.Site); strings.Contains(text, "debug_assert") || strings.Contains(strings.ToLower(text), "exit") || strings.Contains(text, "Fatal") {
			return ""
		}
		return map[bool]string{true: "abort", false: "panic"}[w.Semantics.ZeroIsFalse || w.Semantics.Exceptions]
	case s.Kind == outcome.Raise:
		return map[bool]string{true: "raise ", false: "throw "}[w.Semantics.AssignDeclares] + cmp.Or(w.errorName(s), "an error")
	case s.Error != nil && s.Error != x && w.errorName(s) != "":
		return "return the error " + w.errorName(s)
	case s.Error != nil && s.Error != x:
		return "return an error"
	case w.givesNothing(s):
		return w.bareReturn(s, acts)
	}
	return joined("return ", w.given(s, s.Value))
}

// passedOn words what becomes of a callee's errors.
func (w *writer) passedOn(endings []*outcome.Step) string {
	name := w.errorName(endings[0])
	if slices.ContainsFunc(endings, func(s *outcome.Step) bool { return w.errorName(s) != name }) || name == "" {
		return "fail"
	}
	return "fail with " + name
}

// given words what a step returns or stores, or returns "".
func (w *writer) given(s *outcome.Step, x *outcome.Term) string {
	// After a write, the name of its place no longer means the value that the call began with.
	isStale := slices.ContainsFunc(w.Steps, func(write *outcome.Step) bool {
		return write.Kind == outcome.Write && write.Order < s.Order && x.Has(func(part *outcome.Term) bool { return part == write.Place }) && w.Possible(w.And(write.When, s.When))
	})
	// An object that was stored goes by that name. One that was filled in, or awaited, is no longer what the call gave.
	filled := false
	for _, write := range w.Steps {
		filled = filled || write.Kind == outcome.Call && write.Order < s.Order && !write.Inert && write.Value.Method && write.Value.Args[0] == x
		if write.Kind == outcome.Write && write.Order < s.Order && (x.Op == outcome.Built || x.Op == outcome.Result) {
			if write.Value == x && isOutside(write.Place) {
				return w.value(write.Place, "")
			}
			filled = filled || write.Place.Has(func(part *outcome.Term) bool { return part == x })
		}
	}
	switch {
	case isStale || x.Op == outcome.Built && slices.Contains([]string{"Self", "make", "new"}, x.Text):
		return ""
	case x.Op == outcome.Result && (filled || s.Kind == outcome.Write && strings.Contains(source(s.Site), "await")):
		return ""
	case x.Op == outcome.Built && w.Semantics.TailValue && strings.Contains(x.Text, "."):
		return joined("a ", quoted(w.path(x.Text)))
	case x.Op == outcome.Built:
		return joined("a new ", quoted(w.path(x.Text)))
	}
	return w.value(x, source(s.Site))
}

// givesNothing reports whether a step returns with neither a value nor an error.
func (w *writer) givesNothing(s *outcome.Step) bool {
	x := s.Value
	return s.Kind == outcome.Return && s.Error == nil && (x == nil || x.Op == outcome.List && len(x.Args) == 0 && w.Semantics.TailValue)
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
		return joined("call ", quoted(w.path(s.Name)))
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
	// A C++ initialiser such as `queue(size)` builds its member from the value, unless that is a literal or of the member's type.
	isBuiltFrom := w.Semantics.References && !strings.ContainsAny(source(s.Site), "=+-") && (x.Op == outcome.Built || x.Literal == nil && (x.Type == "" || x.Type != s.Place.Type))
	if place == "" || isBuiltFrom {
		return ""
	}
	if x.Op == outcome.Operation && len(x.Args) == 2 && x.Args[0] == s.Place && (x.Text == "+" || x.Text == "-") {
		return joined(map[string]string{"+": "increase ", "-": "decrease "}[x.Text]+place+" by ", w.given(s, x.Args[1]))
	} else if value := w.given(s, x); value != place {
		return joined("set "+place+" to ", value)
	}
	return ""
}

// isNotable reports whether a call leaves the program, or runs code of the project for its effect and not for its result.
func (w *writer) isNotable(call *outcome.Step) bool {
	i := slices.IndexFunc(w.scope.Calls, func(c code.Call) bool { return c.File == call.Site.File && c.Span == call.Site.Span })
	if i < 0 || w.scope.Calls[i].Boundary == "" && w.scope.Calls[i].Target == nil || call.Name == strings.ToUpper(call.Name) {
		return false
	}
	before := strings.TrimRight(call.Site.File.Text[:call.Site.Start], " \t\r")
	after := strings.TrimLeft(call.Site.File.Text[call.Site.End:], " \t\r?")
	isStatement := (strings.HasSuffix(before, "\n") || strings.HasSuffix(before, "await")) && (strings.HasPrefix(after, ";") || strings.HasPrefix(after, "\n") && !w.Semantics.TailValue)
	isUsed := slices.ContainsFunc(w.Steps, func(s *outcome.Step) bool {
		return s != call && s.Value != nil && s.Value.Has(func(x *outcome.Term) bool { return x == call.Value })
	})
	return isStatement && !isUsed
}

// joined returns a + b, or "" when either is.
func joined(a, b string) string {
	if a == "" || b == "" {
		return ""
	}
	return a + b
}
