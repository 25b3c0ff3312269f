package checks

import (
	"math"
	"slices"
	"strconv"
	"strings"

	"needlint/code"
	"needlint/internal/judge/claim"
	"needlint/internal/support/ident"
)

// fieldTest is a comparison of the field that a claim is about.
type fieldTest struct {
	code.Comparison
	// derived is set when the code tests something computed from the field. Such a
	// test can confirm a claim, and never contradict one.
	derived bool
}

// folded makes max_size, maxSize and _MAX_SIZE one name.
func folded(name string) string {
	return strings.ToLower(strings.ReplaceAll(strings.TrimPrefix(name, "#"), "_", ""))
}

var (
	measuring = []string{"len", "length", "size", "count", "strlen"}
	// These give the field's own value in a normal form.
	normalising = []string{"lower", "upper", "strip", "trim", "tolowercase", "touppercase", "asstr", "asref", "cstr", "value", "str", "int"}
)

// comparisonsOf returns the scope's tests of the claim's field, with the field on the left.
func comparisonsOf(g *grounding, c claim.Condition) (tests []fieldTest) {
	field := folded(ident.Last(c.Field.Name()))
	for _, test := range g.scope.Comparisons {
		found, derived := isAbout(test.Subject, field, c.Measured)
		if !found || derived {
			if also, alsoDerived := isAbout(test.Left, field, c.Measured); also {
				found, derived = true, alsoDerived
			}
		}
		if c.Loose && c.Measured && test.Value.Text == "true" {
			found, derived = isEmptiness(&test, field)
		}
		if !found && test.Value.Kind == code.Named && folded(ident.Last(test.Value.Text)) == field {
			found = true
			test.Op, test.Value, test.Constant = code.Mirror(test.Op), code.Value{Kind: code.Named, Text: test.Subject}, code.Value{}
		}
		if c.OfType {
			found, derived = found && hasToken(test.Subject, "typeof"), false
		}
		if found {
			tests = append(tests, fieldTest{throughPredicate(g, test), derived})
		}
	}
	return tests
}

// throughPredicate gives a test that is all of a helper the arms of the one place that asks that helper.
func throughPredicate(g *grounding, test code.Comparison) code.Comparison {
	if !test.Returned || test.Via == "" || test.Compound {
		return test
	}
	if helper := memberAt(g, test.Site); helper == nil || helper.Short() != test.Via || len(helper.Outcomes) != 1 {
		return test
	}
	var askers []code.Comparison
	for _, other := range g.scope.Comparisons {
		if callee, _, calls := strings.Cut(other.Subject, "("); calls && ident.Last(callee) == test.Via {
			askers = append(askers, other)
		}
	}
	if len(askers) != 1 || askers[0].Via != "" || askers[0].File != test.File || askers[0].Value.Text != "true" || askers[0].Returned {
		return test
	}
	test.Via, test.Returned, test.Compound, test.Then, test.Else = "", false, askers[0].Compound, askers[0].Then, askers[0].Else
	if askers[0].Op == "!=" {
		test.Op = code.Negate(test.Op)
	}
	return test
}

// isEmptiness reports whether a bare test is of the field or of its being empty,
// and rewrites the latter as the former.
func isEmptiness(test *code.Comparison, field string) (found, derived bool) {
	subject := strings.TrimSuffix(test.Subject, "()")
	if method := folded(ident.Last(subject)); method == "isempty" || method == "empty" {
		subject, test.Op = strings.TrimSuffix(subject, "."+ident.Last(subject)), code.Negate(test.Op)
	}
	return isAbout(subject, field, false)
}

// isAbout reports whether a comparison's subject involves a field, and whether it is more than that field.
func isAbout(subject, field string, measured bool) (found, derived bool) {
	names := strings.FieldsFunc(subject, isNoNameRune)
	for i, name := range names {
		names[i] = folded(name)
	}
	i := slices.IndexFunc(names, func(name string) bool { return name == field || name == "get"+field || name == "is"+field })
	if i < 0 {
		return false, false
	}
	rest := slices.Clone(names[i+1:])
	if wrapper, _, calls := strings.Cut(subject, "("); calls && !hasToken(folded(wrapper), names[i]) {
		rest = append(rest, folded(ident.Last(wrapper)))
	}
	rest = slices.DeleteFunc(rest, func(name string) bool { return slices.Contains(normalising, name) })
	plain := len(rest) == 0 && !measured || len(rest) == 1 && measured && slices.Contains(measuring, rest[0])
	return true, !plain || strings.Contains(subject, " ")
}

// claimedValues returns what the claim's value may stand for: itself and, for a
// name, the constant of that name or the word as a string.
func claimedValues(p *pass, g *grounding, c claim.Condition) []code.Value {
	values := []code.Value{c.Value}
	if c.Value.Kind == code.Named && len(g.scope.Members) > 0 {
		if constant, _ := p.Code.Resolve(g.scope.Members[0], c.Value.Text); constant != nil && constant.Value.Kind != code.NoValue {
			values = append(values, constant.Value)
		}
	}
	return values
}

// relation is how a comparison stands to a claimed condition.
type relation int

const (
	unrelated relation = iota
	same
	opposite
	// otherOperator has the claimed value, and different another one.
	otherOperator
	different
	// incomparable may or may not be the claimed test.
	incomparable
)

func relate(c claim.Condition, want []code.Value, test fieldTest) relation {
	r := incomparable
	// A predicate such as isinstance(x, T) says nothing of x's being null or zero.
	if test.derived && test.Value.Text == "true" && (c.Value.Text == "null" || c.Value.Text == "0") && !claim.IsOrdering(c.Op) {
		return r
	}
	for _, w := range want {
		for _, have := range []code.Value{test.Value, test.Constant} {
			if next := relateValues(c, w, test.Op, have); next == same || next == opposite {
				return next
			} else if next != incomparable && (r == incomparable || next == otherOperator) {
				r = next
			}
		}
	}
	if test.derived && r != unrelated {
		return incomparable
	}
	return r
}

func relateValues(c claim.Condition, want code.Value, op string, have code.Value) relation {
	textual := func(v code.Value) bool { return v.Kind == code.String || v.Kind == code.Named }
	switch {
	case want.Kind == code.Number && have.Kind == code.Number:
		return relateNumbers(c, want.Text, op, have.Text)
	case want == have,
		textual(want) && textual(have) && (want.Kind == code.Named || have.Kind == code.Named) && sameName(want, have):
		return relateOperators(c.Op, op)
	case want.Kind == code.Keyword && have.Kind == code.Keyword && want.Text != "null" && have.Text != "null":
		return relateOperators(c.Op, code.Negate(op))
	case have.Kind == code.Keyword && have.Text == "true" && (want.Text == "null" || want.Text == "0") && !claim.IsOrdering(c.Op):
		// A bare `if x` is how many languages say that x is neither null nor zero.
		return relateOperators(c.Op, code.Negate(op))
	case have.Kind == code.Keyword && have.Text == "true" && (want.Kind == code.Keyword || want.Text == "0" || want.Text == ""):
		return incomparable
	case have.Kind == code.Keyword || want.Kind == code.Keyword:
		return unrelated
	case want.Kind == code.Number && claim.IsOrdering(op) && !claim.IsOrdering(c.Op) && have.Kind != code.String:
		// Such as the bound of a loop over the field.
		return unrelated
	case want.Kind == have.Kind, want.Kind == code.Named && have.Kind == code.String && want.Text != strings.ToUpper(want.Text):
		return different
	case have.Kind == code.Named || have.Kind == code.NoValue || want.Kind == code.Named:
		return incomparable
	}
	return unrelated
}

// sameName reports whether two values are one name: "strict" and Mode.STRICT, kMax and max.
func sameName(a, b code.Value) bool {
	spell := func(v code.Value) string {
		if v.Kind == code.Named {
			v.Text = ident.Last(v.Text)
		}
		return folded(strings.ReplaceAll(v.Text, "-", ""))
	}
	x, y := spell(a), spell(b)
	return x == y || x == "k"+y || y == "k"+x
}

func relateOperators(claimed, op string) relation {
	switch {
	case claimed == op:
		return same
	case claimed == code.Negate(op):
		return opposite
	case claimed == "==" && strings.HasSuffix(op, "=") && op != "!=":
		// "When n is 0" is true of the test n <= 0, if not the whole truth.
		return same
	case claimed == "==" || claimed == "!=":
		return incomparable
	}
	return otherOperator
}

func relateNumbers(c claim.Condition, wantText, op, haveText string) relation {
	want, wantErr := strconv.ParseFloat(wantText, 64)
	have, haveErr := strconv.ParseFloat(haveText, 64)
	switch {
	case wantErr != nil || haveErr != nil:
		return incomparable
	case have == 0 && !claim.IsOrdering(op) && zeroTests[c.Op+wantText] != "":
		return relateOperators(zeroTests[c.Op+wantText], op)
	case want == have:
		return relateOperators(c.Op, op)
	case c.Unit && differsByUnit(want, have):
		return incomparable
	}
	// Among whole numbers, n > 9 is n >= 10.
	neighbour := map[string]struct {
		op   string
		step float64
	}{">": {">=", 1}, ">=": {">", -1}, "<": {"<=", -1}, "<=": {"<", 1}}[op]
	if neighbour.op != "" && have == math.Trunc(have) && have+neighbour.step == want {
		if r := relateOperators(c.Op, neighbour.op); r == same || r == opposite {
			return r
		}
	}
	// One value says nothing against a range, nor a range against one value.
	if claim.IsOrdering(c.Op) != claim.IsOrdering(op) {
		return map[bool]relation{true: unrelated, false: incomparable}[claim.IsOrdering(c.Op)]
	}
	return different
}

// zeroTests holds the ways to say that a count is zero or is not.
var zeroTests = map[string]string{">0": "!=", ">=1": "!=", "<=0": "==", "<1": "=="}

// differsByUnit reports whether two numbers may be one amount in different units.
func differsByUnit(a, b float64) bool {
	ratio := math.Max(a/b, b/a)
	return slices.ContainsFunc([]float64{8, 24, 60, 100, 1e3, 1024, 3600, 6e4, 86400, 1e6, 1 << 20, 1e9, 1 << 30}, func(factor float64) bool {
		return math.Abs(ratio-factor) < factor*1e-9
	})
}
