package outcome

import (
	"math"
	"slices"
)

// Numbers says how to take a subject of which nothing shows whether it is a whole number.
type Numbers bool

// A case that is found among Whole numbers is a case in truth, and where there is
// none among Real numbers there is none at all.
const (
	Whole Numbers = true
	Real  Numbers = false
)

// domain is what some literals leave of one subject's values.
type domain struct {
	span
	lowOpen, highOpen bool
	// ordered is set once a literal has bounded it.
	ordered bool
	// is holds a value that it equals, and named a constant of unknown value that it does.
	is, named *Term
	// denials counts the values that it does not equal. They are among the literals about subject.
	denials       int
	subject       *Term
	literals      []Literal
	truthy, falsy bool
	broken        bool
}

func (d *domain) take(l Literal) {
	if l.Op == "" {
		d.truthy, d.falsy = d.truthy || l.Holds, d.falsy || !l.Holds
		return
	}
	switch n, inclusive := l.Value.Number, l.Op == "<="; {
	case l.Op == "==" && !l.Holds:
		d.denials++
	case l.Op == "==" && l.Value.Op == Constant:
		d.named, d.broken = l.Value, d.broken || d.named != nil && d.named.Name() != l.Value.Name()
	case l.Op == "==":
		d.is, d.broken = l.Value, d.broken || d.is != nil
	case l.Holds && (n < d.high || n == d.high && !inclusive):
		d.high, d.highOpen, d.ordered = n, !inclusive, true
	case !l.Holds && (n > d.low || n == d.low && inclusive):
		d.low, d.lowOpen, d.ordered = n, inclusive, true
	}
}

// denies reports whether the subject is known not to equal a value that passes a test.
func (d *domain) denies(test func(*Term) bool) bool {
	for i := 0; d.denials > 0 && i < len(d.literals); i++ {
		if l := d.literals[i]; l.Subject == d.subject && !l.Holds && l.Op == "==" && test(l.Value) {
			return true
		}
	}
	return false
}

func (d *domain) allows(n float64) bool {
	return (n > d.low || n == d.low && !d.lowOpen) && (n < d.high || n == d.high && !d.highOpen) && (!d.whole || n == math.Trunc(n)) &&
		!(d.truthy && n == 0) && !(d.falsy && n != 0) &&
		!d.denies(func(x *Term) bool { return x.Op == Number && x.Number == n })
}

// example returns a number of the domain, as near to a tested bound as can be.
func (d *domain) example(declared span) (n float64, found bool) {
	from, step := 0.0, 1.0
	switch {
	case d.falsy:
		return 0, d.allows(0)
	case d.low > declared.low || d.lowOpen:
		from = math.Ceil(d.low)
	case d.ordered:
		from, step = math.Floor(d.high), -1
	}
	for i := range d.denials + 3 {
		if n = from + step*float64(i); d.allows(n) {
			return n, true
		}
	}
	for i := range d.denials + 2 {
		if n = from - step*float64(i+1); d.allows(n) {
			return n, true
		}
		if n = d.low + (d.high-d.low)/float64(i+2); d.allows(n) {
			return n, true
		}
	}
	return 0, false
}

func (t *Table) domainOf(subject *Term, literals []Literal, numbers Numbers) (d domain) {
	d.span, d.subject, d.literals = t.spanOfTerm(subject), subject, literals
	for _, l := range literals {
		if l.Subject == subject {
			d.take(l)
			d.real = d.real || l.Value.Is(Number) && !isWhole(l.Value.Number)
		}
	}
	d.whole = d.whole || numbers == Whole && !d.real
	return d
}

// consistent reports whether one value of a subject can meet all that the literals say of it.
func (t *Table) consistent(subject *Term, literals []Literal, numbers Numbers) bool {
	d := t.domainOf(subject, literals, numbers)
	switch {
	case d.broken || d.truthy && d.falsy:
		return false
	case d.named != nil && d.denies(func(x *Term) bool { return x.Op == Constant && x.Name() == d.named.Name() }):
		return false
	case d.is != nil && d.is.Op == Number:
		return d.allows(d.is.Number)
	case d.is != nil:
		// The denial of an ordering is taken to hold of what is no number, as it does in JavaScript.
		return (!d.truthy || isTruthy(d.is)) && (!d.falsy || !isTruthy(d.is)) && (d.is.Op != Null || d.named == nil) &&
			!slices.ContainsFunc(literals, func(l Literal) bool {
				return l.Subject == subject && l.Holds && l.Op != "" && l.Op[0] == '<' && d.is.Op == Null
			})
	case !d.ordered && math.IsInf(d.high, 1) && (numbers == Real || !d.falsy || !d.denies(func(x *Term) bool { return x.Op == Number && x.Number == 0 })):
		return true
	}
	d.falsy = d.falsy && (d.ordered || numbers == Whole)
	_, found := d.example(t.spanOfTerm(subject))
	return found
}

// agrees reports whether the last of the literals can hold beside the others.
func (t *Table) agrees(literals []Literal, numbers Numbers) bool {
	last := literals[len(literals)-1]
	if !t.consistent(last.Subject, literals, numbers) {
		return false
	}
	if !t.Semantics.AssignDeclares {
		return true
	}
	// Where emptiness is falsehood, a value's truth and its length go together.
	whole := last.Subject
	if whole.Op == Length {
		whole = whole.Args[0]
	}
	length := t.terms[termKey{op: Length, first: whole}]
	if length == nil {
		return true
	}
	of, its := t.domainOf(whole, literals, numbers), t.domainOf(length, literals, numbers)
	its.truthy, its.falsy = of.truthy, of.falsy
	if its.is != nil {
		return its.allows(its.is.Number)
	}
	_, found := its.example(t.spanOfTerm(length))
	return found
}

// mostVisits bounds all the searches in one table.
const mostVisits = 400_000

// Ways calls visit with the literals of each way in which f can hold, until that
// returns false. visit must not keep the slice.
func (t *Table) Ways(f Formula, numbers Numbers, visit func([]Literal) bool) {
	path, dead := t.path[:0], map[Formula]bool{}
	t.path = nil
	// search returns the earliest literal that a failure may rest on, and -1 after a success.
	var search func(f Formula) (blame int, stop bool)
	search = func(f Formula) (int, bool) {
		if f == True {
			return -1, !visit(path)
		}
		depth := len(path)
		if f == False || dead[f] {
			return depth, false
		}
		if t.visits++; t.visits > mostVisits {
			panic(pastBound{})
		}
		top, blame := t.decisions[f], depth
		for i, next := range []Formula{top.high, top.low} {
			if next == False {
				continue
			}
			path = append(path[:depth], Literal{t.atoms[top.atom], i == 0})
			if !t.agrees(path, numbers) {
				subject := path[depth].Subject
				blame = min(blame, slices.IndexFunc(path, func(l Literal) bool { return l.Subject == subject || l.Subject.Op == Length || subject.Op == Length }))
				continue
			}
			deeper, stop := search(next)
			if stop {
				return -1, true
			}
			blame = min(blame, deeper)
		}
		if path = path[:depth]; blame >= depth {
			dead[f] = true
		}
		return blame, false
	}
	search(f)
	t.path = path
}

// Witness returns one way in which f can hold.
func (t *Table) Witness(f Formula, numbers Numbers) (way []Literal, found bool) {
	t.Ways(f, numbers, func(literals []Literal) bool {
		way, found = slices.Clone(literals), true
		return false
	})
	return way, found
}

// Possible is false only if no call can meet f.
func (t *Table) Possible(f Formula) bool {
	if f <= True {
		return f == True
	}
	possible, known := t.possible[f]
	if !known {
		t.Ways(f, Real, func([]Literal) bool {
			possible = true
			return false
		})
		t.possible[f] = possible
	}
	return possible
}

// Entails reports whether g holds in every call in which f does.
func (t *Table) Entails(f, g Formula) bool { return !t.Possible(t.Without(f, g)) }

// Example returns a value of a subject that meets the literals, or nil where they name none.
func (t *Table) Example(subject *Term, literals []Literal) *Term {
	d := t.domainOf(subject, literals, Whole)
	for _, l := range literals {
		if l.Subject == subject && l.Holds && l.Op == "==" {
			return l.Shown
		}
	}
	isCounted := slices.ContainsFunc(literals, func(l Literal) bool { return l.Subject == subject && l.Shown != nil && l.Shown.Op == Number && !l.Bare })
	if !d.ordered && (!t.spanOfTerm(subject).whole && !isCounted || d.denials == 0) {
		return nil
	}
	if n, found := d.example(t.spanOfTerm(subject)); found {
		return t.Numeric(n)
	}
	return nil
}

// IsNumber reports whether a term is declared to be a number.
func (t *Table) IsNumber(x *Term) bool { return t.spanOfTerm(x).whole || t.spanOfTerm(x).real }

// IsReal reports whether a subject is declared to have fractions.
func (t *Table) IsReal(subject *Term) bool { return t.spanOfTerm(subject).real }
