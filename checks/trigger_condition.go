package checks

import (
	"fmt"
	"slices"
	"strings"

	"needlint/code"
	"needlint/internal/claim"
)

const modeSource = `
def put(item, mode):
    if mode != "strict":
        return item
    raise ValueError(item)
`

var _ = register(Rule{
	ID:       "trigger-condition",
	Severity: Error,
	Summary:  "prose gives a condition, and the code tests another value or the opposite way",
	Reason: `"When mode is "strict"" and "if size exceeds 100" are held against the scope's comparisons of
that field. Swapped sides, a negated guard that leaves early, a match arm, a named constant and
"> 9" for ">= 10" are the same test. Where the sentence says what is raised, returned or called,
that must be on the right side of the test.`,
	Failing: example("put", `Raises ''ValueError'' when ''mode == "exact"''.`, modeSource),
	Passing: example("put", `Raises ''ValueError'' when ''mode == "strict"''.`, modeSource),
	judges:  true,
	citing: onProse(func(p *pass, g *grounding) {
		for _, c := range g.prose.Conditions {
			checkCondition(p, g, c)
		}
	}),
})

func checkCondition(p *pass, g *grounding, c claim.Condition) {
	f := g.finding(tokenAt(c.Operand), fmt.Sprintf("when %s %s %s", c.Field.Name(), c.Op, c.Value))
	want := claimedValues(p, g, c)
	var against, otherValue, doubt *code.Comparison
	var ops []string
	for _, test := range comparisonsOf(g, c) {
		switch relate(c, want, test) {
		case same:
			if !contradicts(g, c, test, test.Then, test.Else, false) {
				p.confirm(f, test.Site)
				return
			}
			against = &test.Comparison
		case opposite:
			if !contradicts(g, c, test, test.Else, test.Then, true) {
				p.confirm(f, test.Site)
				return
			}
			against = &test.Comparison
		case otherOperator:
			otherValue, ops = &test.Comparison, append(ops, test.Op)
		case different:
			if otherValue == nil || holdsEffect(g, c.Effect, test.Then, test) {
				otherValue = &test.Comparison
			}
		case incomparable:
			doubt = &test.Comparison
		}
	}
	// Several tests of one value make up the others: not below and not equal is above.
	if slices.Sort(ops); len(slices.Compact(ops)) > 1 {
		doubt, against = otherValue, nil
	}
	if against == nil && doubt == nil && !c.Loose && !holdsElsewhere(g, c) {
		against = otherValue
	}
	switch {
	case against != nil && len(g.scope.Unparsed) == 0:
		f.Message = fmt.Sprintf("%s says `%s %s %s`, but %s tests `%s`", g.need.ID, c.Field.Text, c.Op, c.Value, g.subject(), against.Text())
		if against != otherValue {
			f.Message = fmt.Sprintf("%s says `%s %s %s`, but %s does that in the opposite case", g.need.ID, c.Field.Text, c.Op, c.Value, g.subject())
		}
		f.Help = "state the code's condition in the record, or restore the condition"
		test := "the test is `" + against.Text() + "`"
		if against.Constant.Kind != code.NoValue {
			test = fmt.Sprintf("here `%s` is %s", claim.Last(against.Value.Text), against.Constant)
		}
		f.Related = []Related{evidence(against.Site, test)}
		p.contradict(f)
	case !c.Formal():
	case len(g.scope.Unparsed) > 0:
		p.cannotTell(f, g.scope.Unparsed[0], unparsedReason(g.scope))
	case doubt != nil:
		p.cannotTell(f, doubt.Site, "the code tests `"+c.Field.Text+"` in another form")
	default:
		p.cannotTell(f, g.home(), "the code does not compare `"+c.Field.Text+"` with that value itself")
	}
}

// holdsElsewhere reports whether the claimed value is in the scope outside any
// comparison, as a key of a table or one of the declared choices is.
func holdsElsewhere(g *grounding, c claim.Condition) bool {
	switch c.Value.Kind {
	case code.String:
		return slices.Contains(g.scope.Literals, c.Value) || slices.ContainsFunc(g.scope.Signatures, func(s code.Signature) bool {
			return slices.ContainsFunc(s.Params, func(p code.Param) bool { return hasToken(p.Type, c.Value.Text) })
		})
	case code.Named:
		_, found := g.find(c.Value.Text)
		return found == present
	}
	return false
}

// contradicts reports whether the claimed effect is not on the side of the test
// where the claimed condition holds.
func contradicts(g *grounding, c claim.Condition, test fieldTest, holds, fails code.Arm, negated bool) bool {
	switch effect := c.Effect; {
	case test.derived || effect.Absent || c.Partial && !test.Compound:
		return false
	case test.Returned:
		return test.Via == "" && effect.Result.Kind == code.Keyword && effect.Result.Text == fmt.Sprint(negated)
	case test.Then == code.Arm{} && test.Else == code.Arm{}:
		return false
	case holdsEffect(g, effect, holds, test):
		return false
	case holdsEffect(g, effect, fails, test):
		// A call on the right side may well have the same effect.
		return negated || holds.Leaves && !test.Compound && !slices.ContainsFunc(g.scope.Calls, func(call code.Call) bool {
			return call.File == test.File && holds.Contains(call.Start) && !call.Handling
		})
	}
	// A negated test with no other side does its work in the opposite case.
	return negated && holds == code.Arm{} && c.Effect == claim.Effect{} && !test.Compound && c.Value.Kind != code.Keyword && c.Formal()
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
		return slices.ContainsFunc(g.scope.Calls, func(c code.Call) bool { return claim.Last(c.Name) == effect.Call && within(c.Site) })
	case effect.Result.Kind == code.NoValue || arm.Fails || test.Via != "":
		return false
	}
	spellings := []string{effect.Result.Text}
	if effect.Result.Text == "null" {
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
