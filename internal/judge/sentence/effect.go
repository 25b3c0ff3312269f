package sentence

import (
	"slices"
	"strings"

	"needlint/internal/judge/claim"
	"needlint/internal/support/wordset"
)

// effects reads the linked effects of a statement. One without a subject has that of the one before it.
// One whose subject is a case starts a further statement.
func (r *reader) effects(s *Statement, n *node) (further []*Statement) {
	opening := *s
	links := n.all("link")
	var subject *node
	var last []*Effect
	for i, do := range n.all("do") {
		link := ""
		if i > 0 {
			link = links[i-1].tag
		}
		shared := do.one("subject") == nil && do.one("case") == nil && do.one("actor") == nil && i > 0
		if !shared {
			subject = do
		}
		// One call ends once, so two endings of opposite sorts are two cases.
		isSecondEnding := len(last) > 0 && (last[0].Verb == Raises || last[0].Verb == Fail) && !last[0].Denied && verbs[do.tag] == Succeeds
		if link == "and" && (isSecondEnding || !shared && (r.hasOwnCase(do) || s.Condition != opening.Condition && verbs[do.tag] != Logs)) {
			if s.Words = r.words[n.from:links[i-1].from]; s.Condition != nil {
				r.earlier = append(r.earlier, s.Condition)
			}
			s = &Statement{Words: r.words[do.from:n.to], Condition: opening.Condition, Context: opening.Context}
			further = append(further, s)
		}
		found := r.effect(s, do, subject, shared)
		for _, e := range found {
			if len(last) > 0 && do.tag == "thing" {
				continued(e, last[0])
			}
			e.Mentioned = link == "before" || link == "after" || link == "and" && len(last) > 0 && last[0].Mentioned && shared && do.tag == "thing"
			for _, earlier := range last {
				switch link {
				case "after":
					e.Before = append(e.Before, earlier)
				case "before", "then":
					earlier.Before = append(earlier.Before, e)
				}
			}
		}
		s.Effects, last = append(s.Effects, found...), found
	}
	return further
}

// continued gives a bare noun phrase the verb of the call before it, as in "calls `a`, then `b`".
func continued(e, earlier *Effect) {
	if earlier.Verb == Calls && e.Value.Op == "name" {
		e.Verb, e.Target, e.Value, e.Denied = Calls, e.Value, nil, earlier.Denied
	}
}

var (
	indefinite = wordset.Of(`a an any every each all another`)
	// actions holds the tags of the verbs whose subject is the function.
	actions   = []string{"return", "give", "report", "raise", "fail", "exit", "succeed", "accept", "nothing", "log", "check", "does", "has"}
	failures  = wordset.Of(`error exception violation failure`)
	receivers = wordset.Of(`caller`)
	scales    = map[string]Phrase{"doubl": {Op: "*", Number: 2}, "tripl": {Op: "*", Number: 3}, "halve": {Op: "/", Number: 2}, "halvi": {Op: "/", Number: 2}, "negat": {Op: "*", Number: -1}}
	verbs     = map[string]Verb{
		"return": Returns, "give": Returns, "report": Returns, "returned": Returns, "raise": Raises, "raised": Raises, "fail": Fail, "exit": Exits,
		"succeed": Succeeds, "accept": Succeeds, "nothing": Nothing, "default": Defaults, "set": Sets, "replace": Sets, "stored": Sets, "mark": Sets,
		"enable": Sets, "clear": Sets, "scale": Sets, "be": Is, "has": Does, "stay": Is, "limit": Limits, "increase": Adds, "decrease": Subtracts,
		"keep": Changes, "change": Changes, "call": Calls, "called": Calls, "check": Checks, "checked": Checks, "log": Logs,
	}
)

// effect reads one verb phrase. of is the clause that has its subject, and shared says that this is an earlier one.
func (r *reader) effect(s *Statement, n, of *node, shared bool) []*Effect {
	e := &Effect{Verb: verbs[n.tag], Words: r.span(n), Denied: n.one("not") != nil, Maybe: n.one("maybe") != nil, Loose: n.tag == "give" || n.tag == "report"}
	e.Value, e.Target = r.phrase(n.one("value")), r.phrase(n.one("target"))
	if e.Verb == "" {
		e.Verb, e.Value = Does, first(e.Value, r.phrase(n.one("object")))
	}
	subject, stated := r.subjectOf(of)
	switch hasCase := stated != nil && stated.tag != "bare"; {
	case n.tag == "has" && subject != nil && HasAny(subject.Words, receivers):
		e.Verb, e.Loose, subject = Returns, true, nil
	case n.tag == "has" && (HasAny(e.Value.Words, failures) || e.Value.Op == "name" && claim.IsErrorName(e.Value.Name)):
		e.Verb, e.Loose = Returns, true
	case n.tag == "be" && e.Value.Words[0].Kind == Plain && e.Value.Op != "state" && isParticiple(e.Value.Words[0]):
		e.Verb = Does
	case n.tag == "be" && hasCase && (e.Value.Op == "name" || e.Value.Op == "number" || HasAny(e.Value.Words, failures)):
		e.Verb, e.Loose = Returns, true
	case e.Verb == Returns && e.Value != nil && e.Value.Words[len(e.Value.Words)-1].Key == "panic":
		e.Verb, e.Value = Exits, nil
	}
	switch n.tag {
	case "returned", "raised":
		if e.Value = subject; stated != nil && stated.tag == "test" && stated.one("is") != nil && stated.one("is").from > stated.from+1 {
			// "A length below 13 is returned" also says when.
			r.qualified(s, e, stated, shared)
			e.Value, e.Target = e.Target, nil
		}
		subject, stated = nil, nil
	case "same":
		if last := r.lastEffect(); last != nil && subject != nil && HasKey(subject.Words, "same") {
			e.Verb, e.Value, e.Target, e.Loose, subject, stated = last.Verb, last.Value, last.Target, last.Loose, nil, nil
		}
	case "stored":
		e.Value, subject, stated = subject, nil, nil
	case "mark":
		if e.Value.Op == "state" && len(e.Value.Words) == 1 && e.Value.Words[0].Key == "on" {
			e.Value.Op = "true"
		}
	case "enable":
		e.Value = &Phrase{Op: "true", Words: e.Words}
	case "clear":
		e.Value = &Phrase{Op: "cleared", Words: e.Words}
	case "keep":
		e.Denied = !e.Denied
	case "call", "called":
		e.Target, e.Value = r.phrase(n.one("callee")), r.phrase(n.one("argument"))
	case "log":
		e.Value = first(e.Value, r.phrase(n.one("object")))
	}
	switch e.Verb {
	case Returns, Raises, Fail, Exits, Succeeds, Nothing, Does, Logs:
		r.ending(s, e, n, subject, stated, shared)
	default:
		if e.Target != nil {
			r.ending(s, e, n, subject, stated, shared)
		} else if e.Target = subject; stated != nil && stated.tag != "bare" {
			r.qualified(s, e, stated, shared)
		}
	}
	if e.Target != nil && e.Target.Op == "pronoun" && r.subject != nil {
		e.Target = r.subject
	}
	r.complete(e, n)
	if value := n.one("value"); value != nil && e.Value != nil && r.goesOn(value.to) {
		e.Value = &Phrase{Op: "thing", Words: r.words[value.from:]}
	}
	return spread(e)
}

var (
	bridges    = wordset.Of(`, and then but`)
	reckonings = wordset.Of(`plus minus less times multiplied divided modulo shifted masked rounded increased decreased reduced scaled negated squared`)
)

// goesOn reports whether the words after a value go on to work with it, as in "`n` divided by 4 and multiplied by 3".
func (r *reader) goesOn(at int) bool {
	for at < len(r.words) && bridges.Has(r.words[at].Key) {
		at++
	}
	return at < len(r.words) && reckonings.Has(r.words[at].Key) && (at+1 == len(r.words) || r.words[at+1].Key != "than")
}

func isParticiple(w Word) bool {
	g := english()
	return strings.HasSuffix(w.Key, "ed") || g.participles.hasWord(g.ids[w.Key])
}

// IsContent reports whether a word has a meaning of its own, as "the" and "of" have not.
func (w Word) IsContent() bool {
	g := english()
	return w.Kind == Name || w.Kind == Plain && !g.stop.hasWord(g.ids[w.Key])
}

func first(a, b *Phrase) *Phrase {
	if a != nil {
		return a
	}
	return b
}

// subjectOf returns a clause's subject as a phrase and, where it states a condition, as a case.
func (r *reader) subjectOf(n *node) (subject *Phrase, stated *node) {
	if written := n.one("subject"); written != nil {
		return r.phrase(written), nil
	}
	for _, c := range n.all("case") {
		if c.from == n.from {
			return &Phrase{Op: "thing", Words: r.span(c)}, c
		}
	}
	if actor := n.one("actor"); actor != nil && actor.to == actor.from+1 && n.one("target") == nil && n.one("callee") == nil && !slices.Contains(actions, n.tag) {
		return first(r.subject, &Phrase{Op: "pronoun", Words: r.span(actor)}), nil
	}
	return nil, nil
}

// ending decides whether the subject of a verb is who acts, or the case in which the function does.
func (r *reader) ending(s *Statement, e *Effect, n *node, subject *Phrase, stated *node, shared bool) {
	isPassive := n.tag == "fail" && n.one("case") == stated && slices.ContainsFunc(e.Words, func(w Word) bool { return w.Key == "is" || w.Key == "are" }) ||
		n.tag == "succeed" || n.tag == "nothing"
	switch {
	case subject == nil || shared:
	case stated != nil && stated.tag != "bare":
		s.restrict(r.condition(stated, nil))
	case e.Verb == Does || e.Verb == Logs:
		e.Target = subject
	case len(subject.Words) > 0 && (indefinite.Has(subject.Words[0].Key) || n.tag == "give" || isPassive):
		s.restrict(r.distributed(subject, func(p *Phrase) *Condition { return &Condition{Op: Unknown, Subject: p, Words: p.Words} }))
	default:
		e.Actor = subject
	}
	for _, object := range n.all("case") {
		if object != stated && object.from > n.from {
			s.restrict(r.condition(object, nil))
		}
	}
}

// qualified reads "A nil `Store` is replaced by ...": the case's subject is the target.
func (r *reader) qualified(s *Statement, e *Effect, stated *node, shared bool) {
	c := r.condition(stated, nil)
	if !shared {
		s.restrict(c)
	}
	for c.Subject == nil && len(c.Of) > 0 && c.Op != Otherwise {
		c = c.Of[0]
	}
	if c.Subject != nil {
		e.Target = c.Subject
	}
}

// complete fills in what needs the target.
func (r *reader) complete(e *Effect, n *node) {
	switch {
	case e.Target == nil && e.Verb != Checks && (e.Verb == Sets || e.Verb == Is || e.Verb == Defaults || e.Verb == Limits || e.Verb == Adds || e.Verb == Subtracts || e.Verb == Changes || e.Verb == Calls):
		e.Verb = Does
	case n.tag == "scale":
		for _, w := range e.Words {
			if scale, found := scales[w.Key[:min(5, len(w.Key))]]; found {
				factor := &Phrase{Op: "number", Number: scale.Number, Implied: true, Words: []Word{w}}
				e.Value = &Phrase{Op: scale.Op, Of: []*Phrase{e.Target, factor}, Words: e.Words}
			}
		}
	case e.Verb == Checks && n.one("test") != nil:
		e.Condition = r.condition(n.one("test"), nil)
	case e.Verb == Checks && n.one("is") != nil && e.Target != nil:
		e.Condition = r.distributed(e.Target, func(p *Phrase) *Condition { return r.property(n.one("is"), p, e.Words) })
	}
}

// spread makes one effect of each target in a list.
func spread(e *Effect) (all []*Effect) {
	if e.Target == nil || e.Target.Op != "and" && (e.Target.Op != "or" || !e.Denied) || e.Verb == Does || e.Condition != nil {
		return []*Effect{e}
	}
	for _, target := range e.Target.Of {
		one := *e
		one.Target, all = target, append(all, &one)
	}
	return all
}
