package drift

import (
	"cmp"
	"slices"
	"strings"

	"needlint/internal/source/outcome"
	"needlint/internal/support/ident"
	"needlint/internal/support/wordset"
)

// edit is the smallest parts in which two values differ. One of them may be nil.
type edit struct {
	was, now *value
	// within is the innermost call or object around them, or nil.
	within *value
}

// edits lists where two values differ.
func edits(was, now *value) []edit { return editor{}.edits(was, now, nil) }

// editor holds the pairs of values that it has compared, since a part may occur in a value any number of times.
type editor map[[2]string]bool

func (done editor) edits(was, now, within *value) (all []edit) {
	if was.key == now.key || done[[2]string{was.key, now.key}] {
		return nil
	}
	done[[2]string{was.key, now.key}] = true
	if was.label != now.label || was.form != now.form || was.form == message || isRespelling(was, now) || isRegrouping(was, now) {
		return []edit{{was, now, within}}
	}
	if was.form == made && was.term.Op == outcome.Result {
		within = now
	}
	key, isMixed := func(v *value) string { return v.key }, was.term.Op == outcome.Unknown
	gone, came := without(was.parts, now.parts, key), without(now.parts, was.parts, key)
	if len(gone)+len(came) == 0 || was.form != made && !isMixed && len(gone) != len(came) {
		// The same parts in another order are never a detail.
		return []edit{{was, now, nil}}
	}
	for _, old := range gone {
		at := slices.IndexFunc(came, func(v *value) bool { return v.label == old.label })
		if at < 0 && len(came) > 0 && !slices.ContainsFunc(gone, func(v *value) bool { return v.label == came[0].label }) {
			at = 0
		}
		if at < 0 {
			all = append(all, edit{old, nil, cmp.Or(within, now)})
			continue
		}
		all = append(all, done.edits(old, came[at], within)...)
		came = slices.Delete(came, at, at+1)
	}
	for _, added := range came {
		all = append(all, edit{nil, added, cmp.Or(within, now)})
	}
	return all
}

// valueChanged notes each way in which an effect has another value.
func (p *tablePair) valueChanged(was, now *effect) {
	if now.head == "pass" {
		p.changes = append(p.changes, Change{Says: replaced([2]string{was.String(), now.String()}), Site: now.steps[0].Site, rank: valueRank})
		return
	}
	if now.kind == result && (isUnit(was.value) && now.value.form == made || isUnit(now.value) && was.value.form == made) && p.now.table.Semantics.TailValue {
		// `g()` as a tail says the same as `g()?; Ok(())`.
		return
	}
	if gone := onlyIn(was.levels(), now.levels()); len(gone) > 0 {
		p.changes = append(p.changes, Change{Says: replaced([2]string{was.String(), now.String()}), Site: now.steps[0].Site, weight: ifDetail, rank: valueRank, gone: gone})
	}
	for _, e := range edits(was.value, now.value) {
		c := e.change([2]string{was.String(), now.String()}, [2]string{was.steps[0].String(), now.steps[0].String()})
		c.Site, c.subject = now.steps[0].Site, now.words()
		lines := [2]string{written(was.steps[0].Site), written(now.steps[0].Site)}
		if (lines[0] == lines[1] || c.Says != replaced(lines)) && (isVague(c.Says) || was.String() == now.String()) {
			c.bearsOn = quoted(now.String())
		}
		if e.within != nil && e.within.term.Op == outcome.Result {
			c.subject = []string{e.within.label}
		}
		// A name that only changed its place in the value is no news.
		if c.weight = p.weighEdit(e, now); c.weight == ifDetail && (e.now != nil || e.was == nil || e.was.term.Op != outcome.Labelled) {
			c.gone, c.came = onlyIn(c.gone, now.value.names()), onlyIn(c.came, was.value.names())
		} else if c.weight == ifListed {
			c.subject = e.within.fields()
		} else if c.weight == ifSubject && now.isOutput {
			c.subject = tokens([]string{literalPart(e.was.wording)})
		}
		p.changes = append(p.changes, c)
	}
}

// weighEdit says what it takes for an edit in the value of an effect to matter.
func (p *tablePair) weighEdit(e edit, in *effect) weight {
	switch {
	case in.isOutput && (e.was == nil) != (e.now == nil):
		// One value more or less is printed.
		return always
	case in.isOutput && e.addsWords():
		return ifSubject
	case in.kind == logging:
		return ifQuoted
	case in.kind == call && p.now.isHint(in):
		return ifQuoted
	case in.kind == call && isLocking(in.value.label) && e.was != nil && e.now != nil && e.was.form == place && e.now.form == place &&
		(ident.Outer(e.now.label) == e.was.label || ident.Outer(e.was.label) == e.now.label):
		// An object that was its own lock now holds one.
		return ifDetail
	case e.isOfWording(in):
		if in.kind == call && len(e.was.parts) != len(e.now.parts) && e.was.form == e.now.form {
			// What is shown has a value more or less.
			return always
		}
		if in.kind != failure && e.within != nil && slices.ContainsFunc(outcome.Words(e.within.label), senders.Has) && !e.isOfPunctuation() {
			return ifSubject
		}
		return ifQuoted
	case e.was == nil:
		return p.weighAddition(e)
	case e.now == nil || e.was.term == nil || e.now.term == nil:
		return e.weight()
	case isRespelling(e.was, e.now), isRegrouping(e.was, e.now), isAccessorOf(e.now, e.was), isAccessorOf(e.was, e.now), e.within != nil && isNothing(e.was) && isNothing(e.now):
		return ifQuoted
	case e.within != nil && (isDisturbed(e.was, e.now) || isDisturbed(e.now, e.was) || isAddressOf(e.was, e.now) || isAddressOf(e.now, e.was)),
		e.now != in.value && (wraps(e.was, e.now) || wraps(e.now, e.was)):
		return ifDetail
	case e.within != nil && (p.was.isBundled(e.was, p.now, e.now) || p.now.isBundled(e.now, p.was, e.was)):
		// A sentence that names the parameter has lost a name.
		return ifQuoted
	case in.kind == failure && in.value.form == made && e.weight() == always && e.was.form != fixed:
		return ifDetail
	}
	return e.weight()
}

// weighAddition weighs a new argument or field. One that brings in what the old code never looked at is a new input of the outcome.
func (p *tablePair) weighAddition(e edit) weight {
	added := e.now
	if added.term.Op == outcome.Labelled {
		added = added.parts[0]
	}
	isNew := func(name string) bool {
		return !slices.ContainsFunc(outcome.Words(name), contexts.Has) && !p.was.has(lastName(name))
	}
	switch {
	case e.weight() == always:
		return always
	case e.within.term.Method && e.within.parts[0] == e.now:
		// A function has become a method.
		return ifDetail
	case e.within.term.Op == outcome.Built && isEmpty(added):
		return ifListed
	case e.within.term.Op == outcome.Built && e.now.term.Op == outcome.Labelled:
		return always
	case !isBlank(added) && added.form != message && (added.form == fixed || slices.ContainsFunc(added.names(), isNew)):
		return always
	}
	return ifDetail
}

// contexts holds the names of what is handed from call to call and decides nothing.
var contexts = wordset.Of(`cx ctx context logger log allocator alloc`)

// weight is that of an edit by its form alone: an argument that came or went is a detail.
func (e edit) weight() weight {
	if e.within != nil && (e.was == nil || e.now == nil) && (e.within.label != "list" || e.within.term.Op != outcome.List) {
		return ifDetail
	}
	return always
}

// isOfWording reports whether an edit is to what an error or a call tells a person.
func (e edit) isOfWording(in *effect) bool {
	if e.was == nil || e.now == nil {
		return in.kind == failure
	}
	isProse := func(v *value) bool {
		return v.translated || slices.ContainsFunc(v.wording, func(piece string) bool { return strings.Contains(piece, " ") })
	}
	if e.was.form != message && e.now.form != message || in.kind != failure && !isProse(e.was) && !isProse(e.now) {
		return false
	}
	return in.kind == failure || in.kind == call || e.within != nil || e.was.translated != e.now.translated || e.isOfPunctuation() ||
		e.was.form == e.now.form && e.now.term.Name() == "Errorf"
}

// isOfPunctuation reports whether two messages have the same words and values.
func (e edit) isOfPunctuation() bool {
	said := func(v *value) []string { return tokens([]string{strings.ToLower(literalPart(v.wording))}) }
	isPadded := strings.Trim(literalPart(e.was.wording), " ") == strings.Trim(literalPart(e.now.wording), " ")
	return (len(said(e.now)) > 1 || isPadded) && slices.Equal(said(e.was), said(e.now)) && slices.EqualFunc(e.was.parts, e.now.parts, func(a, b *value) bool { return a.key == b.key })
}

// addsWords reports whether a message has all the words that it had, and more.
func (e edit) addsWords() bool {
	if e.was == nil || e.now == nil || e.was.form != message || e.now.form != message {
		return false
	}
	was, now := tokens([]string{literalPart(e.was.wording)}), tokens([]string{literalPart(e.now.wording)})
	return len(onlyIn(was, now)) == 0 && slices.ContainsFunc(onlyIn(now, was), func(word string) bool { return len(word) > 2 && word[0] > '9' })
}

// senders holds the words of the calls whose text is data, and no message for people.
var senders = wordset.Of(`write writeln send execute exec query`)

// isEmpty reports whether a value is what a field has that nothing was put in.
func isEmpty(v *value) bool {
	return v.form == fixed && slices.Contains([]string{"0", "false", `""`, "None", "nil", "null"}, v.label) || v.form == made && (len(v.parts) == 0 || v.label == "make")
}

// isBlank reports whether a value is empty, or a new object with only such values in it.
func isBlank(v *value) bool {
	isObject := v.term.Op == outcome.Built && len(v.fields()) > 0 || v.term.Op == outcome.Labelled
	return isEmpty(v) || isObject && !slices.ContainsFunc(v.parts, func(part *value) bool { return !isBlank(part) })
}

// isNothing reports whether a value is null, or a container with nothing in it.
func isNothing(v *value) bool {
	return v.term.Is(outcome.Null) || v.form == made && len(v.parts) == 0 && (v.label == "list" || isPlumbing(v.label))
}

// isDisturbed reports whether a value is a place after a call that may have changed it.
func isDisturbed(v, held *value) bool {
	return v.term.Op == outcome.Unknown && held.form == place && v.term.Text == held.term.String() && len(v.term.Args) <= 2 &&
		!slices.ContainsFunc(v.parts, func(part *value) bool { return part.key != held.key && part.term.Op != outcome.Result })
}

// isAddressOf reports whether a local is passed by its address in place of its value.
func isAddressOf(v, local *value) bool {
	return v.term.Op == outcome.Unknown && slices.ContainsFunc(append([]string{local.term.String()}, local.term.Names...), func(name string) bool { return v.term.Text == "&"+name })
}

// wraps reports whether a value is an object with nothing in it but another.
func wraps(outer, inner *value) bool {
	return outer.form == made && (outer.term.Op == outcome.Built || strings.HasSuffix(outer.label, ".new")) && len(outer.parts) == 1 &&
		(outer.parts[0].key == inner.key || outer.parts[0].term.Op == outcome.Labelled && outer.parts[0].parts[0].key == inner.key)
}

// isRegrouping reports whether two objects have the same fields with the same values, some of which stand in an inner object.
func isRegrouping(was, now *value) bool {
	var leaves func(v *value) []string
	leaves = func(v *value) (keys []string) {
		for v.form == made && len(v.parts) == 1 && isPlumbing(v.label) {
			v = v.parts[0]
		}
		if v.term.Op != outcome.Built || len(v.fields()) != len(v.parts) {
			return nil
		}
		for _, field := range v.parts {
			if inner := leaves(field.parts[0]); len(inner) > 1 {
				keys = append(keys, inner...)
			} else {
				keys = append(keys, field.key)
			}
		}
		slices.Sort(keys)
		return keys
	}
	if was.label != now.label || len(was.parts) == len(now.parts) || was.form != made || now.form != made {
		return false
	}
	old := leaves(was)
	return len(old) > 0 && slices.Equal(old, leaves(now))
}

// isBundled reports whether a parameter has given way to a member of a new one, which takes the place of several.
func (r *reader) isBundled(single *value, other *reader, member *value) bool {
	takes := func(r *reader, name string) bool {
		return slices.ContainsFunc(r.table.Inputs, func(input outcome.Input) bool { return r.value(input.Term).label == name })
	}
	bundle := ident.Outer(member.label)
	return single.term.Op == outcome.Parameter && member.form == place && len(r.table.Inputs) > len(other.table.Inputs) &&
		!takes(other, single.label) && takes(other, bundle) && !takes(r, bundle)
}

// isAccessorOf reports whether a call is given an object in place of reading a part of it.
func isAccessorOf(call, part *value) bool {
	isRead := part.term.Op == outcome.Member || part.term.Op == outcome.Item
	return isRead && call.term.Op == outcome.Result && slices.ContainsFunc(call.parts, func(arg *value) bool {
		return arg.form == place && slices.ContainsFunc(part.names(), func(name string) bool { return strings.HasPrefix(name, arg.label+".") })
	}) && (part.term.Text == "*" || len(onlyIn(outcome.Words(part.term.Name()), append(outcome.Words(call.label), "p"))) == 0)
}

// plumbing holds the words of the calls that carry a value from one type or container to another.
var plumbing = wordset.Of(`cast as to into from try new make with ref mut ptr raw inner owner owned clone cloned copied borrow box rc arc cell shared unique
	t char uint8 str string bytes vec slice array list tuple iter collect concat chain unwrap or else default`)

func isPlumbing(callee string) bool {
	words := outcome.Words(callee)
	return len(words) > 0 && len(slices.DeleteFunc(words, plumbing.Has)) == 0
}

// isRespelling reports whether two values are made of the same, in the same order and by the same operators, and differ only in their plumbing.
func isRespelling(was, now *value) bool {
	if was.term == nil || now.term == nil {
		return false
	}
	old, oldFields := was.ingredients()
	current, fields := now.ingredients()
	return slices.Equal(old, current) && (len(oldFields) == 0 || len(fields) == 0 || slices.Equal(oldFields, fields)) && (len(old) > 0 || isEmpty(was) && isEmpty(now) && (was.form == made || now.form == made))
}

// ingredients lists what a value is made of, and apart from that the names of the fields that hold it.
func (v *value) ingredients() (all, fields []string) {
	const most = 200
	var visit func(*value)
	visit = func(v *value) {
		switch op := v.term.Op; {
		case len(all) > most:
			all = append(all, v.key)
			return
		case op == outcome.Labelled:
			fields = append(fields, v.label)
		case op == outcome.List && v.form == made && len(v.parts) > 1, v.form == operation && (v.label == "part 0" || v.label == "0"):
		case op == outcome.Built && len(v.parts) > 1 && !strings.Contains(v.term.Text, "."), strings.HasSuffix(v.label, ".new") && len(v.parts) > 1:
			// A tuple may become an object.
		case (v.form == made || op == outcome.Constant) && isPlumbing(v.label) && v.term.Literal == nil:
		default:
			all = append(all, v.label+literalPart(v.wording))
		}
		for _, part := range v.parts {
			visit(part)
		}
	}
	visit(v)
	return all, fields
}

// fields returns the names of an object's fields.
func (v *value) fields() (names []string) {
	for _, part := range v.parts {
		if part.term.Op == outcome.Labelled {
			names = append(names, part.label)
		}
	}
	return names
}

func isUnit(v *value) bool { return v.term != nil && v.term.Op == outcome.List && len(v.parts) == 0 }

// change words an edit, by the first of some pairs of texts around it that shows it.
func (e edit) change(around ...[2]string) Change {
	c, own := Change{weight: e.weight(), rank: valueRank}, [2]string{}
	var gone, came []string
	if e.was != nil && e.was.term != nil {
		gone, own[0] = e.was.names(), e.was.term.String()
	}
	if e.now != nil && e.now.term != nil {
		came, own[1] = e.now.names(), e.now.term.String()
	}
	c.gone, c.came = onlyIn(gone, came), onlyIn(came, gone)
	c.Says = replaced(append(around, own)...)
	return c
}
