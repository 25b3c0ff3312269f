package wording

import (
	"cmp"
	"slices"
	"strings"

	"needlint/code"
	"needlint/internal/source/flow"
	"needlint/internal/source/outcome"
)

// A reader can hold this many tests that must all hold, and this many in all.
const (
	mostTogether = 3
	mostTests    = 6
)

// leads returns the ways to say when a step is taken. "" says that it always is.
func (w *writer) leads(s *outcome.Step) (plain []string, chained string) {
	if w.Entails(outcome.True, s.When) {
		return []string{""}, ""
	}
	// unfailed leaves out the earlier failures on other grounds, and reached every earlier ending.
	unfailed, reached, succeeds := outcome.True, outcome.True, outcome.False
	for _, e := range w.Endings {
		if !e.Fails() {
			succeeds = w.Or(succeeds, e.When)
		}
		if e.Order >= s.Order || e == s {
			continue
		}
		isInside := s.Test != outcome.True && w.Entails(e.When, s.Test)
		if !isInside {
			reached = w.Without(reached, e.When)
		}
		if e.Fails() && !isInside && !w.shareSubject(e.Test, s.Test) && (s.Test != outcome.True || !s.Fails()) {
			unfailed = w.Without(unfailed, e.When)
		}
	}
	if !s.Fails() && w.Possible(succeeds) && w.Entails(succeeds, s.When) {
		plain = append(plain, onSuccess)
	}
	for _, known := range []outcome.Formula{unfailed, outcome.True} {
		if text := w.condition(s, known); text != "" && !slices.Contains(plain, text) {
			plain = append(plain, text)
		}
	}
	return plain, w.condition(s, reached)
}

func (w *writer) shareSubject(f, g outcome.Formula) bool {
	return slices.ContainsFunc(w.Atoms(f), func(a *outcome.Atom) bool {
		return slices.ContainsFunc(w.Atoms(g), func(b *outcome.Atom) bool { return a.Subject == b.Subject })
	})
}

// condition words the tests that lead to a step among the known calls, or returns "".
func (w *writer) condition(s *outcome.Step, known outcome.Formula) string {
	var ways [][]string
	own, count := w.Atoms(s.Test), 0
	for rest := w.And(s.When, known); w.Possible(rest); {
		way, _ := w.Witness(rest, outcome.Real)
		// The branch's own tests are the last to be dropped.
		for _, isOwn := range []bool{false, true} {
			for i := 0; i < len(way); i++ {
				if shorter := slices.Delete(slices.Clone(way), i, i+1); slices.Contains(own, way[i].Atom) == isOwn && w.Entails(w.And(w.All(shorter), known), s.When) {
					way, i = shorter, i-1
				}
			}
		}
		if count += len(way); len(way) == 0 || len(way) > mostTogether || count > mostTests {
			return ""
		}
		var tests []string
		for _, l := range way {
			tests = append(tests, w.test(l))
		}
		if slices.Contains(tests, "") || hasNamesakes(way) {
			return ""
		}
		ways, rest = append(ways, tests), w.Without(rest, w.All(way))
	}
	return anyOf(ways)
}

// hasNamesakes reports whether two tests are of what one place holds at different times, which no name tells
// apart, or of two layers of one result, as the pattern `Some(Err(e))` has.
func hasNamesakes(way []outcome.Literal) bool {
	return slices.ContainsFunc(way, func(a outcome.Literal) bool {
		return slices.ContainsFunc(way, func(b outcome.Literal) bool {
			return a.Subject != b.Subject && a.Subject.String() == b.Subject.String() ||
				a.Subject.Op == outcome.Operation && a.Subject.Text == outcome.Fails && a.Subject.Args[0] == b.Subject
		})
	})
}

// anyOf joins alternatives. Each gets an "if" of its own where an "and" would leave the grouping open.
func anyOf(ways [][]string) string {
	var all []string
	isMixed := false
	for _, way := range ways {
		all, isMixed = append(all, series(way, "and")), isMixed || len(way) > 1
	}
	switch {
	case len(ways) == 0 || isMixed && len(ways) > 2:
		return ""
	case isMixed:
		return "if " + strings.Join(all, ", or if ")
	}
	return "if " + series(all, "or")
}

var comparisons = map[string]string{"<": "less than ", "<=": "at most ", ">": "greater than ", ">=": "at least ", "==": "", "!=": "not "}

var typeNames = map[string]string{"int": "an integer", "str": "a string", "string": "a string", "number": "a number", "boolean": "a boolean", "function": "a function"}

// test words one test, or returns "".
func (w *writer) test(l outcome.Literal) string {
	left, op, right, written := w.asWritten(l)
	if right == nil {
		return w.truth(left, op == "")
	}
	if left.Op == outcome.Operation && left.Text == "part" && right.Is(outcome.Null) && slices.Contains(left.Names, "err") {
		return w.failure(left.Args[0], op == "!=")
	} else if left.Op == outcome.Result && right.Is(outcome.Null) && slices.Contains(left.Names, "err") {
		return w.failure(left, op == "!=")
	}
	if left.Op == outcome.Operation && left.Text == "typeof" && right.Op == outcome.String {
		return joined(w.value(left.Args[0], ""), joined(is(op == "=="), typeNames[right.Text]))
	}
	subject, value := w.value(left, ""), w.value(right, written)
	isZero := right.Op == outcome.Number && right.Number == 0
	switch {
	case subject == "" || value == "":
		return ""
	case right.Is(outcome.Null) && w.meansBothNulls(l) && op == "==":
		return subject + " is `null` or `undefined`"
	case right.Is(outcome.Null) && w.meansBothNulls(l):
		return subject + " is neither `null` nor `undefined`"
	case left.Op == outcome.Length && (isZero && op != "<" && op != ">="):
		return w.value(left.Args[0], "") + is(op == "==" || op == "<=") + "empty"
	case !right.Fixed() && op == "==":
		return subject + " equals " + value
	case !right.Fixed() && op == "!=":
		return subject + " differs from " + value
	case left.Op == outcome.Result && op == "==":
		return subject + " returns " + value
	case left.Op == outcome.Result && op == "!=":
		return subject + " does not return " + value
	case left.Op == outcome.Result:
		return subject + " returns " + comparisons[op] + value
	case isZero && op == "<":
		return subject + " is negative"
	}
	return subject + " is " + comparisons[op] + value
}

// meansBothNulls reports whether a JavaScript test is of null and of undefined, which are one value in the table.
func (w *writer) meansBothNulls(l outcome.Literal) bool {
	if !w.Semantics.Truthy || w.Semantics.AssignDeclares {
		return false
	}
	var strict []string
	for _, s := range w.Steps {
		if s.Kind != outcome.Test || !slices.Contains(w.Atoms(s.Holds), l.Atom) {
			continue
		} else if text := source(s.Site); !strings.Contains(text, "===") && !strings.Contains(text, "!==") {
			return true
		}
		strict = append(strict, s.LeftText, s.RightText)
	}
	return len(strict) == 0 || slices.Contains(strict, "null") && slices.Contains(strict, "undefined")
}

// asWritten returns a test with its sides as the code has them, where the table has moved a term across.
func (w *writer) asWritten(l outcome.Literal) (left *outcome.Term, op string, right *outcome.Term, rightText string) {
	holds := w.All([]outcome.Literal{l})
	for _, s := range w.Steps {
		if _, compares := comparisons[s.Op]; s.Kind != outcome.Test || !compares || len(s.Left) != 1 || len(s.Right) != 1 || s.Holds != holds && s.Holds != w.Not(holds) {
			continue
		}
		if left, op, right = s.Left[0].Term, s.Op, s.Right[0].Term; s.Holds != holds {
			op = code.Negate(op)
		}
		switch {
		case right.Is(outcome.Bool) && !w.Semantics.Truthy:
			return left, map[bool]string{false: "not"}[(op == "==") == (right.Literal.Text == "true")], nil, ""
		case left.Fixed():
			return right, code.Mirror(op), left, s.LeftText
		}
		return left, op, right, s.RightText
	}
	left, op, right = l.Parts()
	return left, op, right, ""
}

func is(holds bool) string {
	if holds {
		return " is "
	}
	return " is not "
}

func (w *writer) failure(call *outcome.Term, fails bool) string {
	if call.Op != outcome.Result || w.value(call, "") == "" {
		return ""
	} else if fails {
		return w.value(call, "") + " fails"
	}
	return w.value(call, "") + " succeeds"
}

// truth words a value that the code takes as a condition.
func (w *writer) truth(x *outcome.Term, holds bool) string {
	if x.Op == outcome.Operation && x.Text == outcome.Fails {
		return w.failure(x.Args[0], holds)
	}
	if x.Op == outcome.Operation && len(x.Args) == 2 && (x.Text == flow.Is || x.Text == "in") {
		first, second := w.value(x.Args[0], ""), w.value(x.Args[1], "")
		switch {
		case first == "" || second == "":
			return ""
		case x.Text == "in":
			return first + is(holds) + "in " + second
		}
		return first + is(holds) + cmp.Or(typeNames[x.Args[1].Text], article(second)+second)
	}
	subject, word := w.value(x, ""), map[bool]string{true: "true", false: "false"}[holds]
	switch isC := w.Semantics.ZeroIsFalse; {
	case subject == "":
		return ""
	case isC && (strings.HasSuffix(x.Type, "*") || strings.Contains(x.Type, "_ptr") || x.Op != outcome.Result && x.Name() != "" && w.writes(x.Name()+"->")):
		return subject + is(!holds) + "null"
	case isC && (x.Op == outcome.Operation || !w.Semantics.Exceptions && !strings.Contains(strings.ToLower(x.Type), "bool") && !w.comparedWithTruth(x)):
		return subject + is(!holds) + "0"
	case w.Semantics.Truthy && !strings.HasPrefix(x.Type, "bool"):
		return subject + " is " + map[bool]string{true: "truthy", false: "falsy"}[holds]
	case x.Op == outcome.Result && !isC && !w.Semantics.Truthy:
		return subject + " returns " + word
	}
	return subject + " is " + word
}

func (w *writer) comparedWithTruth(x *outcome.Term) bool {
	return slices.ContainsFunc(w.Steps, func(s *outcome.Step) bool {
		return s.Kind == outcome.Test && len(s.Left) == 1 && s.Left[0].Term == x && len(s.Right) == 1 && s.Right[0].Term.Is(outcome.Bool)
	})
}

func article(quoted string) string {
	if strings.ContainsAny(quoted[1:2], "aeioAEIO") {
		return "an "
	}
	return "a "
}
