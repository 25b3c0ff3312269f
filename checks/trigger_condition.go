package checks

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"needlint/code"
	"needlint/internal/judge/claim"
	"needlint/internal/support/ident"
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
that must be on the right side of the test, and not under another value alone. It is a warning where the field is only "it", or where
nothing but the sentence's other names shows which side is meant.`,
	Failing: example("put", `Raises ''ValueError'' when ''mode == "exact"''.`, modeSource),
	Passing: example("put", `Raises ''ValueError'' when ''mode == "strict"''.`, modeSource),
	judges:  true,
	citing: onProse(func(p *pass, g *grounding) {
		for _, c := range g.prose.Conditions {
			checkCondition(p, g, c)
		}
	}),
})

// weighing is what the scope's tests of a field say to a claim about it.
type weighing struct {
	// confirming bears the claim out, and inverted has its effect on the wrong side.
	confirming, inverted *code.Comparison
	// otherValue may be the claimed test with another value or operator, doubt may
	// be it in another form, and beside is about some other case.
	otherValue, doubt, beside *code.Comparison
	// misplaced alone has the effect, while the claimed value's own arm ends otherwise.
	misplaced *code.Comparison
	// pinned is set when the claimed effect stands under otherValue alone, and
	// hinted when only the names in the sentence show the inversion.
	pinned, hinted bool
}

func weigh(g *grounding, c claim.Condition, want []code.Value) (w weighing) {
	var ops []string
	tests := comparisonsOf(g, c)
	for _, test := range tests {
		switch relation := relate(c, want, test); relation {
		case same, opposite:
			holds, fails := test.Then, test.Else
			if relation == opposite {
				holds, fails = fails, holds
			}
			switch {
			case contradicts(g, c, test, holds, fails, relation == opposite):
				w.inverted, w.hinted = &test.Comparison, false
			case mentionsOtherArm(g, c, test, holds, fails, relation == opposite):
				w.inverted, w.hinted = &test.Comparison, true
			default:
				if owner := ownerOfEffect(g, c, want, test, tests); owner != nil && relation == same {
					w.misplaced = owner
					continue
				}
				return weighing{confirming: &test.Comparison}
			}
		case otherOperator:
			w.otherValue, ops = &test.Comparison, append(ops, test.Op)
		case different:
			switch arm := armLike(c, test); {
			case (test.Op == c.Op || arm.Fails) && holdsEffect(g, c.Effect, arm, test):
				w.otherValue, w.pinned = &test.Comparison, !happensOutside(g, c.Effect, arm, test)
			case mayBeClaimed(g, c, test):
				w.otherValue = cmp.Or(w.otherValue, &test.Comparison)
			default:
				w.beside = &test.Comparison
			}
		case incomparable:
			w.doubt = &test.Comparison
		case unrelated:
			// The claimed string may well pass a test such as startswith.
			if test.derived && c.Op == "==" && c.Value.Kind == code.String && holdsEffect(g, c.Effect, armLike(c, test), test) {
				w.doubt = &test.Comparison
			}
		}
	}
	// Several tests of one value make up the others: not below and not equal is above.
	if slices.Sort(ops); len(slices.Compact(ops)) > 1 {
		return weighing{doubt: w.otherValue}
	}
	return w
}

func checkCondition(p *pass, g *grounding, c claim.Condition) {
	f := g.finding(tokenAt(c.Operand), fmt.Sprintf("when %s %s %s", c.Field.Name(), c.Op, c.Value))
	w := weigh(g, c, claimedValues(p, g, c))
	against := cmp.Or(w.inverted, w.misplaced)
	if against == nil && !c.Loose && w.doubt == nil && (w.pinned && isConstant(c.Value) || !holdsElsewhere(g, c)) {
		against = w.otherValue
	}
	switch doubt := cmp.Or(w.doubt, w.beside); {
	case w.confirming != nil:
		p.confirm(f, w.confirming.Site)
	case against != nil && len(g.scope.Unparsed) == 0:
		f.Message = fmt.Sprintf("%s says `%s %s %s`, but %s tests `%s`", g.need.ID, c.Field.Text, c.Op, c.Value, g.subject(), against.Text())
		if w.inverted != nil {
			f.Message = fmt.Sprintf("%s says `%s %s %s`, but %s does that in the opposite case", g.need.ID, c.Field.Text, c.Op, c.Value, g.subject())
		}
		if w.inverted == nil && w.misplaced != nil {
			f.Message = fmt.Sprintf("%s says `%s %s %s`, but %s does that for `%s`", g.need.ID, c.Field.Text, c.Op, c.Value, g.subject(), against.Text())
		}
		f.Help = "state the code's condition in the record, or restore the condition"
		test := "the test is `" + against.Text() + "`"
		if against.Constant.Kind != code.NoValue {
			test = fmt.Sprintf("here `%s` is %s", ident.Last(against.Value.Text), against.Constant)
		}
		f.Related = []Related{evidence(against.Site, test)}
		// Prose has its own names for the variable on the other side, and "it" may be something else.
		if w.hinted || c.Implied || w.inverted == nil && w.misplaced == nil && (!isConstant(c.Value) || mayTakeDefault(p, g, c, against)) {
			f.Severity = Warning
		}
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

// mayTakeDefault reports whether the claimed value is another member of the tested enum,
// which a default arm serves, and the sentence does not say enough to tell.
func mayTakeDefault(p *pass, g *grounding, c claim.Condition, test *code.Comparison) bool {
	return c.Value.Kind == code.Named && c.Op == "==" && test.Op == "==" && c.Effect.Result.Kind == code.NoValue && !c.Effect.Fails && c.Effect.Call == "" &&
		test.Else != (code.Arm{}) && !test.Else.Fails && len(definitions(p.Code, g.files, c.Value.Text)) > 0
}

func isConstant(v code.Value) bool {
	return v.Kind != code.Named || ident.Last(v.Text) != strings.ToLower(ident.Last(v.Text))
}

// armLike returns the arm of a test that goes the way that the claim does.
func armLike(c claim.Condition, test fieldTest) code.Arm {
	if c.Op[0] == test.Op[0] {
		return test.Then
	}
	return test.Else
}

// mayBeClaimed reports whether a test of another value may be the one that the
// claim means. An upper limit is not claimed by a lower one, and an error that
// is raised further down does not depend on a test up here.
func mayBeClaimed(g *grounding, c claim.Condition, test fieldTest) bool {
	if _, here := findRaise(g.scope.Raises, c.Effect.Error); c.Effect.Error != "" && !here {
		return false
	}
	if c.Op == "==" {
		// One of the values that the code does not single out takes the other arm.
		others := test.Else
		if test.Op == "!=" {
			others = test.Then
		}
		untold := c.Effect == claim.Effect{} && test.Op == "!=" && !others.Leaves && others != code.Arm{}
		// Zero is singled out so often that it is no stand-in for another number.
		untold = untold || c.Effect == claim.Effect{} && test.Op == "==" && test.Value.Text == "0" && c.Value.Text != "1"
		answered := test.Returned && c.Effect.Result.Text == fmt.Sprint(test.Op == "!=")
		return !untold && !answered && !holdsEffect(g, c.Effect, others, test)
	}
	return !claim.IsOrdering(c.Op) || c.Op[0] == test.Op[0] || c.Op == code.Negate(test.Op) && (!test.Then.Fails || c.Effect.Absent || !c.Effect.Fails)
}

// holdsElsewhere reports whether the claimed value is in the scope outside any
// comparison, as a key of a table or one of the declared choices is.
func holdsElsewhere(g *grounding, c claim.Condition) bool {
	switch c.Value.Kind {
	case code.String:
		return slices.Contains(g.scope.Literals, c.Value) || slices.ContainsFunc(g.scope.Signatures, func(s code.Signature) bool {
			return slices.ContainsFunc(s.Params, func(p code.Param) bool { return hasToken(p.Type, c.Value.Text) })
		})
	case code.Number:
		// As in min(size, 100). Zero and one are everywhere.
		return c.Value.Text != "0" && c.Value.Text != "1" && slices.Contains(g.scope.Literals, c.Value) &&
			!slices.ContainsFunc(g.scope.Comparisons, func(test code.Comparison) bool { return test.Value == c.Value || test.Constant == c.Value })
	case code.Named:
		_, found := g.find(c.Value.Text)
		return found == present
	}
	return false
}
