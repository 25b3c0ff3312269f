package outcome

// Joint holds the conditions of several tables in one diagram, so that they can be compared.
type Joint struct {
	*Table
	named map[string]*Term
}

// NewJoint returns an empty Joint for the language of t.
func NewJoint(t *Table) *Joint {
	return &Joint{newTable(t.source, t.Definition), map[string]*Term{}}
}

// Adopt takes in the tests of a table, and returns what translates its formulas.
// Values to which name gives the same text are one value. Both may meet a bound.
func (j *Joint) Adopt(t *Table, name func(*Term) string) func(Formula) Formula {
	var own func(*Term) *Term
	own = func(x *Term) *Term {
		switch {
		case x.Op == Length:
			return j.LengthOf(own(x.Args[0]))
		case x.Op == Number:
			return j.Numeric(x.Number)
		case x.Op <= Null:
			return j.term(x.Op, x.Text, 0)
		}
		key := name(x)
		if j.named[key] == nil {
			same := *x
			j.ids++
			same.id, same.span, j.named[key] = int32(j.ids), nil, &same
		}
		return j.named[key]
	}
	tests := make([]Formula, len(t.atoms))
	for i, a := range t.atoms {
		switch {
		case a.Op == "":
			tests[i] = j.atom(own(a.Subject), "", nil, nil)
		case a.Value.Op != Number:
			tests[i] = j.atom(own(a.Subject), a.Op, own(a.Value), a.Shown)
		default:
			// The parts of a sum stand in the order in which their table met them.
			var s sum
			s.add(a.Subject, 1)
			left := j.Numeric(s.number)
			for at, x := range s.terms {
				left = j.Apply("+", left, j.Apply("*", j.Numeric(s.factors[at]), own(x)))
			}
			tests[i] = j.order(left, a.Op, own(a.Value))
		}
	}
	done := map[Formula]Formula{False: False, True: True}
	var translate func(Formula) Formula
	translate = func(f Formula) Formula {
		result, known := done[f]
		if !known {
			top := t.decisions[f]
			result = j.choose(tests[top.atom], translate(top.high), translate(top.low))
			done[f] = result
		}
		return result
	}
	return translate
}

// Digest folds a formula's diagram into one text, which is the same for the same tests in the same order.
func (t *Table) Digest(f Formula, join func(test *Atom, low, high string) string) string {
	done := map[Formula]string{False: "false", True: "true"}
	var fold func(Formula) string
	fold = func(f Formula) string {
		if done[f] == "" {
			top := t.decisions[f]
			done[f] = join(t.atoms[top.atom], fold(top.low), fold(top.high))
		}
		return done[f]
	}
	return fold(f)
}

// IsQuery reports whether a call, by its name, only looks at its operands.
func IsQuery(call *Term) bool { return isInert(call.Text) }

// Position says which of a call's results, or of a tuple's items, a "part" is. It is -1 for other terms.
func (t *Table) Position(x *Term) int {
	const mostParts = 32
	for i := 0; i < mostParts && x.Op == Operation && len(x.Args) == 1; i++ {
		if t.terms[termKey{op: Operation, version: i, text: "part", first: x.Args[0]}] == x {
			return i
		}
	}
	return -1
}
