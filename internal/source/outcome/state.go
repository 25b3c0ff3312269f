package outcome

import "slices"

// state is what holds at one point of the code, on all the paths that lead there.
type state struct {
	// guard is those paths. enclosing is the tests around the point; cause and test are as in Origin.
	guard, enclosing, cause, test Formula
	// cells holds the locals, and the other places that were stored to.
	cells byTerm[Value]
	// versions changes for an object whenever code that was not followed may have changed it.
	versions byTerm[int]
}

func (s *state) dead() bool { return s == nil || s.guard == False }

// under returns a copy of the machine's state for the paths on which a test holds.
func (m *machine) under(test Formula) *state {
	guard := m.And(m.guard, test)
	if !m.Possible(guard) {
		return &state{}
	}
	m.cells.shared, m.versions.shared = true, true
	s := *m.state
	s.guard = guard
	m.spend(len(s.cells.entries) / 8)
	if guard != m.guard || test != True {
		s.enclosing, s.test = m.And(s.enclosing, test), test
		s.cause = s.enclosing
	}
	return &s
}

// leave ends the current paths here, and returns their state.
func (m *machine) leave() *state {
	left := m.state
	m.state = &state{}
	return left
}

// rejoin goes on after a statement that began in the state outer, with the paths that came through it.
func (m *machine) rejoin(outer state, arrived ...*state) {
	m.state = &state{}
	for _, s := range arrived {
		m.state = m.merge(m.state, s)
	}
	if !m.dead() {
		m.enclosing, m.test, m.cause = outer.enclosing, outer.test, m.And(outer.cause, m.Given(m.guard, outer.guard))
	}
}

// merge joins two states, which may not be used again.
func (m *machine) merge(a, b *state) *state {
	if b.dead() {
		return a
	} else if a.dead() {
		return b
	}
	differing := a.cells.differing(&b.cells, func(x, y Value) bool { return len(x) == len(y) && (len(x) == 0 || &x[0] == &y[0]) })
	for _, place := range differing {
		first, second := a.cells.get(place), b.cells.get(place)
		if place.Op == local && (first == nil || second == nil) {
			a.cells.set(place, append(first, second...))
			continue
		}
		a.cells.set(place, m.either(place, m.surviving(place, first, a.guard, second, b.guard), m.surviving(place, second, b.guard, first, a.guard)))
	}
	m.ids++
	for _, object := range a.versions.differing(&b.versions, func(x, y int) bool { return x == y }) {
		a.versions.set(object, m.ids)
	}
	a.guard, a.enclosing, a.cause = m.Or(a.guard, b.guard), m.Or(a.enclosing, b.enclosing), m.Or(a.cause, b.cause)
	a.test = m.Or(a.test, b.test)
	return a
}

// surviving returns a place's cases on one side of a join. A case that the other
// side has overwritten is decided here, by not taking that side.
func (m *machine) surviving(place *Term, own Value, guard Formula, other Value, otherGuard Formula) (kept Value) {
	if own == nil {
		own = Just(place)
	}
	kept = make(Value, 0, len(own))
	for _, c := range own {
		lost := m.And(c.When, otherGuard)
		for _, o := range other {
			if o.Term == c.Term && o.Order == c.Order {
				lost = m.Without(lost, o.When)
			}
		}
		if c.When = m.And(c.When, guard); c.When == False {
			continue
		}
		if lost != False {
			test := m.Without(True, m.Given(lost, m.Or(lost, c.When)))
			if c.Test <= True {
				c.Cause = True
			}
			c.Cause, c.Test = m.And(c.Cause, test), test
			c.Order, c.survived = m.tick(), true
		}
		kept = append(kept, c)
	}
	return kept
}

// mostCases bounds a value. One with more becomes unknown.
const mostCases = 48

// either joins values that hold on different paths.
func (m *machine) either(place *Term, values ...Value) (all Value) {
	cases := slices.Concat(values...)
	all = cases[:0]
	for _, c := range cases {
		same := 0
		for same < len(all) && (all[same].Term != c.Term || all[same].Site.Span != c.Site.Span) {
			same++
		}
		if same == len(all) {
			all = append(all, c)
			continue
		}
		o := &all[same]
		if o.When = m.Or(o.When, c.When); o.Order != c.Order {
			o.Cause, o.Test, o.Order = m.Or(o.Cause, c.Cause), m.Or(o.Test, c.Test), max(o.Order, c.Order)
		}
	}
	if len(all) > mostCases {
		return Just(m.blur(place, all))
	}
	return slices.Clip(all)
}

// blur returns one term for all the cases of a value.
func (m *machine) blur(place *Term, v Value) *Term {
	if len(v) > 0 && !slices.ContainsFunc(v, func(c Case) bool { return c.Term != v[0].Term }) {
		return v[0].Term
	}
	var parts []*Term
	add := func(x *Term) {
		if !slices.Contains(parts, x) && len(parts) < mostCases {
			parts = append(parts, x)
		}
	}
	for _, c := range v {
		add(c.Term)
	}
	for _, c := range v {
		for _, a := range m.Atoms(c.Test) {
			add(a.Subject)
		}
	}
	name := ""
	if place != nil {
		name = place.String()
	}
	return m.fresh(Unknown, name, parts...)
}

// single returns a value as one term.
func (m *machine) single(v Value) *Term {
	if len(v) == 1 {
		return v[0].Term
	}
	return m.blur(nil, v)
}

// read returns what a place holds on the current paths.
func (m *machine) read(place *Term) Value {
	held := m.cells.get(place)
	if len(held) == 0 && place.Op == local {
		held = Just(m.fresh(Unknown, place.Text))
		held[0].Term.Type = place.Type
		m.cells.set(place, held)
	} else if len(held) == 0 {
		return Just(place)
	}
	live := make(Value, 0, len(held))
	for _, c := range held {
		if c.decidedFor = c.When; len(held) == 1 || m.Possible(m.And(c.When, m.guard)) {
			live = append(live, c)
		}
	}
	if len(live) == 0 {
		return Just(m.blur(place, held))
	} else if len(live) == 1 {
		live[0].When = True
	}
	return live
}

// decided returns a case with the origin that it has when it is used at a site.
func (m *machine) decided(c Case, site Origin) Case {
	switch {
	case c.Test <= True:
		c.Site, c.Order, c.Cause, c.Test = site.Site, m.tick(), m.cause, m.test
	case m.test == True || c.Order > 0 && m.Without(c.decidedFor, m.test) == False:
		// The test around the site only looks at what was decided before.
		if c.Order == 0 || c.survived {
			c.Site = site.Site
		}
		if c.Order == 0 {
			c.Order, c.Cause = m.tick(), m.And(c.Cause, m.cause)
		}
	default:
		if c.Order > 0 {
			c.Test = m.test
		}
		c.Site, c.Order, c.Cause = site.Site, m.tick(), m.And(c.Cause, m.cause)
	}
	c.When, c.survived = m.And(c.When, m.guard), false
	c.decidedFor = c.When
	return c
}

// touch notes that code which is not followed may change an object, or the place that it points to.
func (m *machine) touch(object *Term, by *Term) {
	switch {
	case object.Op == Address:
		place := object.Args[0]
		if m.forget(place, by); place.Op != local {
			m.touch(place, by)
		}
	case object.Op == Wrapped || object.Op == Labelled:
		m.touch(object.Args[0], by)
	case !object.Fixed():
		m.ids++
		m.versions.set(object, m.ids)
	}
}

// forget makes what a place holds unknown, though perhaps made of its old value and of from.
func (m *machine) forget(place *Term, from ...*Term) {
	var parts []*Term
	for _, c := range m.cells.get(place) {
		parts = append(parts, c.Term)
	}
	if parts == nil && place.Op != local {
		parts = append(parts, place)
	}
	unknown := m.fresh(Unknown, place.String(), append(parts, slices.DeleteFunc(slices.Clone(from), func(x *Term) bool { return x == nil })...)...)
	unknown.Type = place.Type
	m.cells.set(place, Just(unknown))
}
