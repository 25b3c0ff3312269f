package outcome

import "slices"

// Formula is a condition over the atoms of one Table, as a reduced decision
// diagram: formulas that are equal in plain logic are the same value.
type Formula int32

// The constant formulas.
const (
	False Formula = iota
	True
)

// mostDecisions bounds the diagram of one table, and mostWithCalls an attempt that can be made again with fewer calls.
const mostDecisions, mostWithCalls = 60_000, 8000

// pastBound is the panic that ends work which has met a bound. Bounded recovers from it.
type pastBound struct{}

// Bounded runs work on a table, and reports whether that ended within the bounds.
func Bounded(work func()) (ended bool) {
	defer func() {
		if fault := recover(); fault != nil {
			if _, isBound := fault.(pastBound); !isBound {
				panic(fault)
			}
		}
	}()
	work()
	return true
}

// decision is `if atom then high else low`. Atoms that were met earlier are decided first.
type decision struct {
	atom      int32
	low, high Formula
}

const noAtom = 1<<31 - 1

type diagram struct {
	decisions []decision
	// most bounds the decisions.
	most int
	// unique finds each decision, and chosen the result of each earlier operation.
	unique []Formula
	chosen results
}

func newDiagram() diagram {
	d := diagram{most: mostDecisions}
	d.grow()
	d.decisions = append(d.decisions, decision{atom: noAtom}, decision{atom: noAtom})
	return d
}

func (d *diagram) decide(atom int32, low, high Formula) Formula {
	if low == high {
		return low
	}
	if len(d.decisions) == cap(d.decisions) {
		d.grow()
	}
	f := d.find(decision{atom, low, high})
	if *f == False {
		*f, d.decisions = Formula(len(d.decisions)), append(d.decisions, decision{atom, low, high})
	}
	return *f
}

// sides returns f without and with an atom that no earlier one of f precedes.
func (d *diagram) sides(f Formula, atom int32) (low, high Formula) {
	if top := d.decisions[f]; top.atom == atom {
		return top.low, top.high
	}
	return f, f
}

func (d *diagram) choose(test, then, otherwise Formula) Formula {
	switch {
	case test == True || then == otherwise:
		return then
	case test == False:
		return otherwise
	case then == True && otherwise == False, then == test && otherwise == False, then == True && otherwise == test:
		return test
	}
	if f, known := d.chosen.get(test, then, otherwise); known {
		return f
	}
	if len(d.decisions) > d.most || d.chosen.count > 4*d.most {
		panic(pastBound{})
	}
	atom := min(d.decisions[test].atom, d.decisions[then].atom, d.decisions[otherwise].atom)
	t0, t1 := d.sides(test, atom)
	a0, a1 := d.sides(then, atom)
	b0, b1 := d.sides(otherwise, atom)
	f := d.decide(atom, d.choose(t0, a0, b0), d.choose(t1, a1, b1))
	d.chosen.add(result{test, then, otherwise, f})
	return f
}

// And holds when both do.
func (d *diagram) And(f, g Formula) Formula { return d.choose(min(f, g), max(f, g), False) }

// Or holds when either does.
func (d *diagram) Or(f, g Formula) Formula { return d.choose(min(f, g), True, max(f, g)) }

// Not holds when f does not.
func (d *diagram) Not(f Formula) Formula { return d.choose(f, False, True) }

// Without holds when f does and g does not.
func (d *diagram) Without(f, g Formula) Formula { return d.choose(g, False, f) }

// Given returns a formula, most often a smaller one, that equals f wherever known holds.
func (d *diagram) Given(f, known Formula) Formula {
	if known == True || known == False || f == True || f == False {
		return f
	}
	if f == known {
		return True
	}
	// No formula is negative, so that tells this operation from choose.
	given, done := d.chosen.get(-1, f, known)
	if done {
		return given
	}
	top := d.decisions[f]
	if first := d.decisions[known]; first.atom < top.atom {
		given = d.Given(f, d.Or(first.low, first.high))
	} else if low, high := d.sides(known, top.atom); low == False {
		given = d.Given(top.high, high)
	} else if high == False {
		given = d.Given(top.low, low)
	} else {
		given = d.decide(top.atom, d.Given(top.low, low), d.Given(top.high, high))
	}
	d.chosen.add(result{-1, f, known, given})
	return given
}

// ForSome holds where f does for some truth values of the chosen atoms.
func (t *Table) ForSome(f Formula, chosen func(*Atom) bool) Formula {
	done := map[Formula]Formula{False: False, True: True}
	var drop func(Formula) Formula
	drop = func(f Formula) Formula {
		result, known := done[f]
		if !known {
			top := t.decisions[f]
			if low, high := drop(top.low), drop(top.high); chosen(t.atoms[top.atom]) {
				result = t.Or(low, high)
			} else {
				result = t.decide(top.atom, low, high)
			}
			done[f] = result
		}
		return result
	}
	return drop(f)
}

// ForAll holds where f does whatever the truth of the chosen atoms.
func (t *Table) ForAll(f Formula, chosen func(*Atom) bool) Formula {
	return t.Not(t.ForSome(t.Not(f), chosen))
}

// Atoms returns the atoms that f depends on.
func (t *Table) Atoms(f Formula) []*Atom {
	atoms, known := t.support[f]
	if known || f <= True {
		return atoms
	}
	// Each search has its own stamp, so nothing needs clearing.
	t.stamp++
	t.seen = append(t.seen, make([]int32, len(t.decisions)-len(t.seen))...)
	queue := t.queue[:0]
	queue = append(queue, f)
	var found [32]*Atom
	list := found[:0]
	for i := 0; i < len(queue); i++ {
		if next := queue[i]; next > True && t.seen[next] != t.stamp {
			top := t.decisions[next]
			t.seen[next], queue = t.stamp, append(queue, top.low, top.high)
			if atom := t.atoms[top.atom]; atom.listed != t.stamp {
				atom.listed, list = t.stamp, append(list, atom)
			}
		}
	}
	t.queue, atoms = queue, slices.Clip(slices.Clone(list))
	t.support[f] = atoms
	return atoms
}
