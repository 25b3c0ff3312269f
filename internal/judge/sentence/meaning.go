package sentence

import (
	"slices"
)

// reader gives the parsed sentences of one body their meaning, in order.
type reader struct {
	words []Word
	// earlier holds the conditions that an "otherwise" would exclude.
	earlier []*Condition
	// previous is the last statement, whose verb a gap has, and subject what "it" stands for.
	previous *Statement
	subject  *Phrase
	// isContinued is set after a part of a sentence that has a lead of its own.
	isContinued bool
}

func (r *reader) span(n *node) []Word { return r.words[n.from:n.to] }

func (r *reader) read(s *Sentence, words []Word) {
	always := slices.ContainsFunc(words, func(w Word) bool { return w.Key == "always" })
	r.words, r.subject = slices.DeleteFunc(slices.Clone(words), func(w Word) bool { return w.Key == "always" }), nil
	whole := parse(r.words)
	r.fragments(s, whole)
	root := whole.root
	if root == nil {
		s.Statements = []*Statement{{Words: s.Words, Context: s.Words}}
		r.earlier = append(r.earlier, &Condition{Op: Unknown, Words: s.Words})
		return
	}
	var opening *Statement
	for _, part := range root.all("part") {
		r.isContinued = part != root.one("part") && (root.one("part").one("lead") != nil || len(s.Statements) > 0 && len(s.Statements[0].Context) > 0) && (part.one("lead") == nil || root.one("part").tag == "unknown")
		for _, statement := range r.statements(part) {
			if statement.Always = statement.Always || always; opening == nil {
				opening = statement
			} else if lead := root.one("part").one("lead"); lead != nil && part != root.one("part") && part.one("lead") == nil {
				// The first part's condition may reach this far.
				statement.addContext(r.span(lead))
			}
			if s.Statements, r.previous = append(s.Statements, statement), statement; statement.Condition != nil && !statement.Condition.has(Otherwise) {
				r.earlier = append(r.earlier, statement.Condition)
			} else if statement.Condition == nil && (len(statement.Context) > 0 || slices.ContainsFunc(statement.Effects, func(e *Effect) bool { return e.Verb == Returns })) {
				r.earlier = append(r.earlier, &Condition{Op: Unknown, Words: statement.Words})
			} else if statement.Condition != nil && statement.Condition.Op == "and" {
				r.earlier = append(r.earlier, statement.Condition)
			}
		}
	}
}

func (c *Condition) has(op string) bool {
	return c.Op == op || slices.ContainsFunc(c.Of, func(part *Condition) bool { return part.has(op) })
}

func (r *reader) otherwise(words []Word) *Condition {
	if r.previous != nil && r.previous.Demand && r.previous.Condition != nil {
		// After "it must be so", the other case is that it is not.
		return r.previous.Condition
	}
	c := &Condition{Op: Otherwise, Of: slices.Clone(r.earlier), Words: words}
	if r.isContinued {
		// What the sentence has said so far may hold here too.
		c.Of = append(c.Of, &Condition{Op: Unknown, Words: words})
	}
	return c
}

// hasOwnCase reports whether a clause has a subject that may state a condition.
func (r *reader) hasOwnCase(clause *node) bool {
	subject, stated := r.subjectOf(clause)
	verb := verbs[clause.tag]
	return stated != nil && stated.tag != "bare" || subject != nil && clause.tag != "raised" && clause.tag != "returned" && (verb == Returns || verb == Raises || verb == Fail)
}

func (s *Statement) restrict(c *Condition) {
	if s.Condition == nil {
		s.Condition = c
	} else if c != nil {
		s.Condition = &Condition{Op: "and", Of: []*Condition{s.Condition, c}, Words: s.Words}
	}
}

// addContext copies, since a Context may share its memory with the sentence's words or with another statement.
func (s *Statement) addContext(words []Word) { s.Context = slices.Concat(s.Context, words) }

func not(c *Condition) *Condition { return &Condition{Op: "not", Of: []*Condition{c}, Words: c.Words} }

// statements reads one part of a sentence. An "otherwise" in it makes a second statement.
func (r *reader) statements(n *node) []*Statement {
	s := &Statement{Words: r.span(n)}
	var done []*Statement
	var events []*Effect
	isDefault := false
	circumstances := func(role string) {
		for _, c := range n.all(role) {
			isDefault = isDefault || c.tag == "default"
			if event := r.circumstance(s, c); event != nil {
				events = append(events, event)
			}
		}
	}
	circumstances("lead")
	outer := s.Condition
	switch n.tag {
	case "unknown":
		s.Context = s.Words
	case "statement":
		for _, next := range r.effects(s, n) {
			done, s = append(done, s), next
		}
	case "demand":
		return r.demands(s, n)
	default:
		r.gap(s, n)
	}
	stated := s.Condition
	s.Condition = nil
	circumstances("trail")
	trailing := s.Condition
	if s.Condition = stated; s.Only && stated != nil {
		// What must hold in any case is not part of what "only if" demands.
		s.Condition = nil
		s.addContext(stated.Words)
	}
	if links := n.all("link"); trailing != nil && len(links) > 0 && links[len(links)-1].to == links[len(links)-1].from+1 && r.words[links[len(links)-1].from].Key == "," {
		// In "stores it, doing nothing if it is null" the condition is the last verb's alone.
		last := &Statement{Words: r.words[links[len(links)-1].to:n.to], Context: s.Context, Condition: s.Condition, Effects: s.Effects[len(s.Effects)-1:], Only: s.Only, Exactly: s.Exactly}
		s.Effects, s.Context, s.Only, s.Exactly = s.Effects[:len(s.Effects)-1:len(s.Effects)-1], slices.Concat(s.Context, last.Words), false, false
		done, s = append(done, s), last
	}
	s.restrict(trailing)
	for _, e := range s.Effects {
		if isDefault && (e.Verb == Is || e.Verb == Sets) {
			e.Verb = Defaults
		} else if isDefault && e.Verb != Defaults {
			s.addContext(s.Words[:1])
		}
	}
	for _, event := range events {
		if len(s.Effects) > 0 && event.Denied {
			event.Denied, s.Effects[0].Before = false, append(s.Effects[0].Before, event)
		} else if len(s.Effects) > 0 {
			event.Before = s.Effects[:1:1]
		}
		s.Effects = append(s.Effects, event)
	}
	other := n.one("else")
	if other == nil {
		return append(done, s)
	}
	second := &Statement{Words: r.span(other), Context: s.Context, Condition: r.otherwise(r.span(other))}
	if trailing != nil {
		second.Condition = outer
		second.restrict(not(trailing))
	} else if s.Condition != nil {
		second.Condition = not(s.Condition)
	}
	if r.previous = s; other.tag == "else" {
		r.effects(second, other)
	} else {
		r.repeat(second, nil, r.phrase(other.one("value")))
	}
	return append(done, s, second)
}

// circumstance adds what stands before or after the effects. It returns an event that they
// follow, or, marked as Denied, one that they precede.
func (r *reader) circumstance(s *Statement, n *node) *Effect {
	switch words := r.span(n); n.tag {
	case "if", "only", "exactly":
		if n.one("if").tag == "bare" && n.tag == "if" && n.from > 0 && r.words[n.from-1].Key != "," && r.words[n.from-1].Key != ";" {
			// "for each listener" is no condition.
			s.addContext(words)
			break
		}
		s.restrict(r.condition(n.one("if"), nil))
		s.Only, s.Exactly = s.Only || n.tag == "only", s.Exactly || n.tag == "exactly"
	case "if-any":
		s.restrict(r.condition(&node{tag: "or", from: n.from, to: n.to, kids: n.kids}, nil))
	case "unless":
		s.restrict(not(r.condition(n.one("if"), nil)))
	case "if-absent":
		s.restrict(r.distributed(r.phrase(n.one("absent")), func(p *Phrase) *Condition { return &Condition{Op: Absent, Subject: p, Words: words} }))
	case "otherwise":
		s.restrict(r.otherwise(words))
	case "success", "only-success":
		s.restrict(not(&Condition{Op: Fails, Words: words}))
		s.Only = s.Only || n.tag == "only-success"
	case "failure":
		s.restrict(&Condition{Op: Fails, Words: words})
	case "after", "before":
		s.addContext(words)
		return &Effect{Verb: Does, Words: words[1:], Mentioned: true, Denied: n.tag == "before"}
	case "regardless":
		s.Always = true
		s.addContext(words)
	case "context", "sequence":
		s.addContext(words)
	}
	return nil
}

// demands reads each "must" as a failure under its denial.
func (r *reader) demands(s *Statement, n *node) (all []*Statement) {
	var subject *Phrase
	for _, must := range n.all("must") {
		if written := must.one("subject"); written != nil {
			subject = r.phrase(written)
		} else if subject == nil {
			subject = &Phrase{Op: "pronoun"}
		}
		r.subject = subject
		breach := r.distributed(subject, func(p *Phrase) *Condition {
			if must.tag == "must-be-present" {
				return &Condition{Op: Absent, Subject: p, Words: r.span(must)}
			}
			c := r.property(must.one("is"), p, r.span(must))
			if must.tag == "must-not" {
				return c
			}
			return not(c)
		})
		if subject.Op == "and" {
			breach.Op = "or"
		}
		one := &Statement{Words: s.Words, Context: s.Context, Condition: s.Condition, Demand: n.one("do") == nil}
		if one.restrict(breach); one.Demand {
			one.Effects = []*Effect{{Verb: Fail, Words: r.span(must)}}
		} else {
			r.effects(one, n)
		}
		all = append(all, one)
	}
	return all
}

// gap reads a statement that leaves out the verb of the one before it.
func (r *reader) gap(s *Statement, n *node) {
	var target *Phrase
	s.Elliptic = true
	last, stated := r.lastEffect(), n.one("case")
	switch {
	case n.tag == "gap-target" && last != nil && last.Verb == Sets:
		target = r.phrase(n.one("target"))
	case n.tag == "gap-pair" && last != nil && last.Target != nil && (last.Verb == Sets || last.Verb == Is || last.Verb == Defaults || last.Verb == Limits):
		target = &Phrase{Op: "thing", Words: r.span(stated)}
	case n.tag == "gap-target", stated != nil && (last == nil || last.Verb == Does || last.Verb == Adds || last.Verb == Subtracts || last.Verb == Changes):
		s.Context = s.Words
		return
	case stated != nil:
		s.restrict(r.condition(stated, nil))
	}
	if r.repeat(s, target, r.phrase(n.one("value"))); target != nil {
		s.addContext(r.previous.Context)
		s.restrict(r.previous.Condition)
	}
}

func (r *reader) lastEffect() *Effect {
	if r.previous == nil || len(r.previous.Effects) == 0 {
		return nil
	}
	return r.previous.Effects[len(r.previous.Effects)-1]
}

// repeat gives a statement the last effect again, with another target or value where those are set.
func (r *reader) repeat(s *Statement, target, value *Phrase) {
	last := r.lastEffect()
	if last == nil {
		s.Context = s.Words
		return
	}
	again := *last
	if again.Before, again.Words = nil, s.Words; target != nil {
		again.Target = target
	}
	if value != nil && again.Verb == Calls {
		again.Target, again.Value = value, nil
	} else if value != nil {
		again.Value = value
	}
	s.Effects = append(s.Effects, &again)
}
