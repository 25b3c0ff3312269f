package outcome

import (
	"math"
	"slices"
	"strings"

	"needlint/code"
)

// Atom is a test that is not made of others.
type Atom struct {
	Subject *Term
	// Op is "<", "<=", "==", or "" for the subject's own truth.
	Op string
	// Value is a literal or a Constant, and nil when Op is "".
	Value *Term
	// Shown is Value as the code first wrote it.
	Shown *Term
	// Bare is set when the code takes a comparison with zero for the subject's truth.
	Bare bool
	// InCode is set when the function makes this test, and not only a question about it.
	InCode bool
	// listed is the stamp of the last search that found the atom.
	listed int32
}

type atomKey struct {
	subject, value *Term
	op             string
}

func (t *Table) atom(subject *Term, op string, value, shown *Term) Formula {
	index, known := t.atomIndex[atomKey{subject, value, op}]
	if !known {
		index = int32(len(t.atoms))
		t.atoms, t.atomIndex[atomKey{subject, value, op}] = append(t.atoms, &Atom{Subject: subject, Op: op, Value: value, Shown: shown, InCode: !t.built}), index
	}
	return t.decide(index, False, True)
}

// Holds returns the formula of one atom.
func (t *Table) Holds(a *Atom) Formula { return t.atom(a.Subject, a.Op, a.Value, a.Shown) }

// Tested returns the atoms of the code.
func (t *Table) Tested() []*Atom {
	if end := slices.IndexFunc(t.atoms, func(a *Atom) bool { return !a.InCode }); end >= 0 {
		return t.atoms[:end]
	}
	return t.atoms
}

func truth(b bool) Formula {
	if b {
		return True
	}
	return False
}

// Truthy returns the condition under which a value counts as true.
func (t *Table) Truthy(v Value) Formula {
	all := False
	for _, c := range v {
		all = t.Or(all, t.And(c.When, t.truthy(c.Term)))
	}
	return all
}

func (t *Table) truthy(x *Term) Formula {
	switch x = unwrapped(x); {
	case x.Literal != nil:
		return truth(isTruthy(x.Literal))
	case x.Op == Address || x.Op == Closure || x.Op == Receiver || x.Op == Built && !t.Semantics.References && !t.Semantics.AssignDeclares:
		return True
	case t.Semantics.ZeroIsFalse || x.Op == Length || t.spanOfTerm(x).whole:
		known := len(t.atoms)
		isZero := t.compare(x, "==", t.Numeric(0))
		if len(t.atoms) > known && t.Semantics.ZeroIsFalse && x.Op != Length && !t.spanOfTerm(x).whole && t.atoms[known].Subject == x {
			t.atoms[known].Bare = true
		}
		return t.Not(isZero)
	}
	return t.atom(x, "", nil, nil)
}

func isTruthy(literal *Term) bool {
	return literal.Op != Null && literal.Text != "" && (literal.Op == String || literal.Text != "0" && literal.Text != "false")
}

// Compare returns the condition under which `left op right` holds.
func (t *Table) Compare(left Value, op string, right Value) Formula {
	all := False
	for _, l := range left {
		for _, r := range right {
			if both := t.And(l.When, r.When); both != False {
				all = t.Or(all, t.And(both, t.compare(l.Term, op, r.Term)))
			}
		}
	}
	return all
}

func unwrapped(x *Term) *Term {
	for x.Op == Wrapped && x.Text != "Err" {
		x = x.Args[0]
	}
	return x
}

func (t *Table) compare(left *Term, op string, right *Term) Formula {
	left, right = unwrapped(left), unwrapped(right)
	switch {
	case op == "!=" || op == ">" || op == ">=":
		return t.Not(t.compare(left, code.Negate(op), right))
	case op == "==" && left.Fixed() && !right.Fixed(), op == "==" && left.Literal != nil && right.Literal == nil:
		left, right = right, left
	}
	if op == "==" && (right.Op == Constant && right.Literal == nil || right.Literal != nil && (!right.Is(Number) || !isNumeric(left))) {
		return t.equal(left, right)
	}
	return t.order(left, op, right)
}

// isNumeric reports whether a term may be a number.
func isNumeric(x *Term) bool {
	return x.Is(Number) || x.Literal == nil && x.Op != Built && x.Op != Address && x.Op != List && x.Op != Closure && x.Op != Wrapped && x.Op != Receiver
}

// equal compares with a constant that is no number, or whose number is unknown.
func (t *Table) equal(x, constant *Term) Formula {
	value := constant
	if constant.Literal != nil {
		value = constant.Literal
	}
	switch {
	case value.Op == Bool && (!t.Semantics.Truthy || x.Literal == nil):
		if value.Text == "true" {
			return t.truthy(x)
		}
		return t.Not(t.truthy(x))
	case x.Literal != nil && value.Literal != nil:
		return truth(x.Literal == value || t.Semantics.ZeroIsFalse && x.Literal.Op != String && value.Op != String && !isTruthy(x.Literal) && !isTruthy(value))
	case x.Op == Constant && value.Op == Constant && x.Literal == nil, x.Op == Built && value.Op == Constant && t.Semantics.TailValue:
		return truth(x.Name() == value.Name())
	case !isNumeric(x) && x.Literal == nil && (value.Op == Null || value.Op == Number) && (x.Op != Built || !t.Semantics.References):
		return False
	case x.Op == Constant && value.Op == Null && !t.Semantics.ZeroIsFalse, x.Op == Result && value.Op == Null && makesError(x):
		return False
	case value.Op == Null && t.Semantics.ZeroIsFalse:
		value = t.Numeric(0)
	case value.Op == String && value.Text == "" && !t.Semantics.ZeroIsFalse:
		return t.order(t.LengthOf(x), "==", t.Numeric(0))
	}
	return t.atom(x, "==", value, constant)
}

// sum is terms with their factors, and a number.
type sum struct {
	terms   []*Term
	factors []float64
	number  float64
}

func (s *sum) add(x *Term, factor float64) {
	if n, known := x.Value(); known && math.Abs(n) < exactUpTo {
		s.number += factor * n
		return
	}
	if x.Op == Operation && x.Literal == nil {
		first := x.Args[:min(1, len(x.Args))]
		switch last := len(x.Args) - 1; {
		case x.Text == "sum":
			s.add(first[0], factor)
			return
		case x.Text == "+" && last == 1, x.Text == "-" && last >= 0:
			if last == 1 {
				s.add(first[0], factor)
			}
			if x.Text == "-" {
				factor = -factor
			}
			s.add(x.Args[last], factor)
			return
		case x.Text == "*" && last == 1:
			for i, arg := range x.Args {
				if n, known := arg.Value(); known {
					s.add(x.Args[1-i], factor*n)
					return
				}
			}
		}
	}
	if x.Literal != nil {
		x = x.Literal
	}
	at, found := slices.BinarySearchFunc(s.terms, x, func(a, b *Term) int { return int(a.id - b.id) })
	if !found {
		s.terms, s.factors = slices.Insert(s.terms, at, x), slices.Insert(s.factors, at, 0)
	}
	if s.factors[at] += factor; s.factors[at] == 0 {
		s.terms, s.factors = slices.Delete(s.terms, at, at+1), slices.Delete(s.factors, at, at+1)
	}
}

// Difference returns x - y, if that is the same number for all inputs.
func Difference(x, y *Term) (n float64, known bool) {
	var s sum
	s.add(x, 1)
	s.add(y, -1)
	return s.number, len(s.terms) == 0
}

// Linear returns x as factor * of + offset, if it is that.
func Linear(x *Term) (of *Term, factor, offset float64) {
	var s sum
	if s.add(x, 1); len(s.terms) != 1 {
		return nil, 0, 0
	}
	return s.terms[0], s.factors[0], s.number
}

// order compares numbers. All that is not constant goes to the left, in one order,
// so that `a + 1 > b` and `b - a < 1` are tests of one subject.
func (t *Table) order(left *Term, op string, right *Term) Formula {
	var s sum
	s.add(left, 1)
	s.add(right, -1)
	if len(s.terms) == 0 {
		return truth(s.number == 0 && op != "<" || s.number < 0 && op != "==")
	}
	subject, scale := s.terms[0], s.factors[0]
	for i, x := range s.terms[1:] {
		factor := s.factors[i+1] / scale
		if math.Abs(factor) != 1 {
			x = t.Apply("*", t.Numeric(math.Abs(factor)), x)
		}
		if factor > 0 {
			subject = t.Apply("+", subject, x)
		} else {
			subject = t.Apply("-", subject, x)
		}
	}
	value := t.Numeric(-s.number / scale)
	shown := value
	for _, side := range []*Term{left, right} {
		if side.Literal == value {
			shown = side
		}
	}
	if scale > 0 || op == "==" {
		return t.atom(subject, op, value, shown)
	}
	return t.Not(t.atom(subject, code.Mirror(code.Negate(op)), value, shown))
}

// Literal is an atom, or its denial.
type Literal struct {
	*Atom
	Holds bool
}

// Parts returns the test as left, operator and right. The operator is "" or "not" for a value's own truth.
func (l Literal) Parts() (left *Term, op string, right *Term) {
	if left, op, right = l.Subject, l.Op, l.Shown; op == "" || l.Bare {
		return left, map[bool]string{false: "not"}[l.Holds != l.Bare], nil
	}
	if !l.Holds {
		op = code.Negate(op)
	}
	if left.Op == Operation && left.Text == "-" && len(left.Args) == 2 && right.Op == Number && right.Number == 0 {
		left, right = left.Args[0], left.Args[1]
	}
	return left, op, right
}

// String spells the test, with the value of a constant after its name.
func (l Literal) String() string {
	left, op, right := l.Parts()
	switch {
	case right != nil && right.Literal != nil && right.Literal != right:
		return left.String() + " " + op + " " + right.String() + " (" + right.Literal.String() + ")"
	case right != nil:
		return left.String() + " " + op + " " + right.String()
	case left.Op == Operation && left.Text == Fails:
		return left.Args[0].String() + map[bool]string{true: " fails", false: " succeeds"}[l.Holds]
	}
	return strings.TrimSpace(op + " " + left.String())
}
