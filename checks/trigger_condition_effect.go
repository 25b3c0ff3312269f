package checks

import (
	"fmt"
	"slices"
	"strings"

	"needlint/code"
	"needlint/internal/judge/claim"
	"needlint/internal/support/ident"
)

// contradicts reports whether the claimed effect is not on the side of the test
// where the claimed condition holds.
func contradicts(g *grounding, c claim.Condition, test fieldTest, holds, fails code.Arm, negated bool) bool {
	switch effect := c.Effect; {
	case test.derived || c.Partial && !test.Compound:
		return false
	case effect.Absent:
		return effect.Idle && negated && test.Via == "" && isIdle(fails, test) && !isIdle(holds, test)
	case test.Returned:
		return test.Via == "" && effect.Result.Kind == code.Keyword && effect.Result.Text == fmt.Sprint(negated)
	case test.Then == code.Arm{} && test.Else == code.Arm{}:
		return false
	case holdsEffect(g, effect, holds, test):
		// The error is sure in the opposite case, and in the claimed one it depends on something else.
		return negated && effect.Fails && !c.Loose && !c.Partial && !test.Compound &&
			fails.Fails && !holds.Fails && holdsEffect(g, effect, fails, test)
	case holdsEffect(g, effect, fails, test):
		if effect.Default != "" && holds != (code.Arm{}) && !test.Compound {
			return !happensOutside(g, effect, fails, test)
		}
		// A name, or anything under a loose reading, counts only where it is the one place with the effect.
		if (c.Loose || effect.Default != "" || effect.Result.Kind == code.Named || test.Value.Text == "true" && c.Value.Text != "true" && c.Value.Text != "false") &&
			(!negated || test.Compound || happensOutside(g, effect, fails, test)) {
			return false
		}
		// A call on the right side may well have the same effect.
		return negated || holds.Leaves && !test.Compound && !happensOutside(g, effect, fails, test) && !slices.ContainsFunc(g.scope.Calls, func(call code.Call) bool {
			return call.File == test.File && holds.Contains(call.Start) && !call.Handling
		})
	}
	// A negated test with no other side does its work in the opposite case.
	return negated && holds == code.Arm{} && c.Effect == claim.Effect{} && !test.Compound &&
		c.Value.Kind != code.Keyword && test.Value.Kind != code.Keyword && c.Formal()
}

// mentionsOtherArm reports whether the words for an effect that cannot be looked
// for name something that only the wrong side of the test has, and nothing that
// only the right side has.
func mentionsOtherArm(g *grounding, c claim.Condition, test fieldTest, holds, fails code.Arm, negated bool) bool {
	if c.Effect != (claim.Effect{}) || test.derived || c.Partial || c.Loose || !negated && (test.Compound || holds.Leaves && !fails.Leaves) {
		return false
	}
	onlyIn := func(arm code.Arm) bool {
		return slices.ContainsFunc(c.Mentions, func(name string) bool {
			mention := claim.Effect{Default: name}
			return holdsEffect(g, mention, arm, test) && !happensOutside(g, mention, arm, test)
		})
	}
	return onlyIn(fails) && !onlyIn(holds)
}

// isIdle reports whether an arm just leaves, with no call, error or result.
func isIdle(arm code.Arm, test fieldTest) bool {
	return arm.Leaves && strings.Trim(test.File.Text[arm.Start:min(arm.End, len(test.File.Text))], "{}; \t\n") == "return"
}

// happensOutside reports whether the scope also has the effect before or after an arm.
func happensOutside(g *grounding, effect claim.Effect, arm code.Arm, test fieldTest) bool {
	return slices.ContainsFunc(g.scope.Parts, func(part code.Site) bool {
		before, after := code.Arm{Span: part.Span}, code.Arm{}
		if part.File == test.File && part.Contains(arm.Start) {
			before.End, after.Span = arm.Start, code.Span{Start: arm.End, End: max(arm.End, part.End)}
		} else if effect.Default != "" {
			// That is where the default is defined.
			return false
		}
		there := test
		there.File = part.File
		return holdsEffect(g, effect, before, there) || holdsEffect(g, effect, after, there)
	})
}

// holdsEffect reports whether an arm of a test has the effect.
func holdsEffect(g *grounding, effect claim.Effect, arm code.Arm, test fieldTest) bool {
	text := test.File.Text[min(arm.Start, len(test.File.Text)):min(arm.End, len(test.File.Text))]
	within := func(s code.Site) bool {
		return s.File == test.File && arm.Contains(s.Start) || s.Via != "" && s.Via != test.Via && hasToken(text, s.Via)
	}
	switch {
	case effect.Error != "":
		return slices.ContainsFunc(g.scope.Raises, func(r code.Raise) bool { return slices.Contains(r.Kinds, effect.Error) && within(r.Site) })
	case effect.Fails:
		return arm.Fails || !arm.Leaves && slices.ContainsFunc(g.scope.Raises, func(r code.Raise) bool { return within(r.Site) })
	case effect.Call != "":
		return slices.ContainsFunc(g.scope.Calls, func(c code.Call) bool { return ident.Last(c.Name) == effect.Call && within(c.Site) })
	case effect.Default != "":
		return hasToken(text, effect.Default)
	case effect.Result.Kind == code.NoValue || test.Via != "":
		return false
	}
	spellings := []string{effect.Result.Text}
	switch {
	case effect.Result.Kind == code.Named:
		spellings = []string{ident.Last(effect.Result.Text)}
	case arm.Fails && !strings.HasPrefix(effect.Result.Text, "-"):
		// What is returned beside an error is no result.
		return false
	case effect.Result.Text == "null":
		spellings = []string{"null", "nil", "none", "nullptr", "undefined", "nullopt", "empty"}
	}
	return slices.ContainsFunc(g.scope.Outcomes, func(o code.Site) bool {
		start, end := max(o.Start, arm.Start), min(o.End, arm.End)
		return o.File == test.File && start < end && slices.ContainsFunc(spellings, func(word string) bool {
			return hasValueToken(strings.ToLower(o.File.Text[start:end]), strings.ToLower(word))
		})
	})
}

// hasValueToken does not take the 1 in -1 for a 1.
func hasValueToken(text, word string) bool {
	for at := range code.Tokens(text, word) {
		if at == 0 || text[at-1] != '-' {
			return true
		}
	}
	return false
}

// ownerOfEffect returns the test of another value under which alone the claimed error or
// result stands, when the arm of the claimed value plainly ends in something else.
func ownerOfEffect(g *grounding, c claim.Condition, want []code.Value, own fieldTest, tests []fieldTest) *code.Comparison {
	plain := func(test fieldTest) bool {
		return test.Op == "==" && !test.derived && !test.Compound && test.Via == "" && test.File == own.File
	}
	if c.Op != "==" || c.Loose || c.Partial || !plain(own) || !own.Then.Leaves || holdsEffect(g, c.Effect, own.Then, own) || !endsPlainly(g, c.Effect, own) {
		return nil
	}
	for _, test := range tests {
		if plain(test) && test.Subject == own.Subject && relate(c, want, test) == different && test.Then != own.Then &&
			holdsEffect(g, c.Effect, test.Then, test) && !happensOutside(g, c.Effect, test.Then, test) {
			return &test.Comparison
		}
	}
	return nil
}

// endsPlainly reports whether nothing in a test's own arm could hide the effect: no call, and no computed error or result.
func endsPlainly(g *grounding, effect claim.Effect, test fieldTest) bool {
	within := func(s code.Site) bool { return s.File == test.File && test.Then.Contains(s.Start) }
	if slices.ContainsFunc(g.scope.Calls, func(c code.Call) bool { return within(c.Site) && c.Name != "Ok" && !isInRaise(g, c.Site) }) ||
		slices.ContainsFunc(g.scope.Raises, func(r code.Raise) bool { return within(r.Site) && (r.Name == "" || r.Passed) }) {
		return false
	}
	if effect.Error != "" {
		return true
	}
	result := strings.Trim(strings.TrimPrefix(strings.Trim(test.File.Text[test.Then.Start:min(test.Then.End, len(test.File.Text))], "{}; \t\n"), "return"), ` "'`)
	return effect.Result.Kind != code.NoValue && slices.Contains(g.scope.Literals, code.Value{Kind: effect.Result.Kind, Text: result})
}
