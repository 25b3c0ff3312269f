package drift

import (
	"maps"
	"slices"
	"strings"

	"needlint/code"
	"needlint/internal/source/flow"
	"needlint/internal/source/outcome"
	"needlint/internal/support/parallel"
)

// Difference is what changed between two versions.
type Difference struct {
	// Changes is empty when the outcomes are the same. The most telling comes first.
	Changes []Change
	// Unread is set when a part that changed does not parse.
	Unread bool
	// Shared names the helpers and constants that changed, as path::name, where the cited code itself did not.
	Shared []string

	was, now *side
	// guessed is set when a short function was taken for a name of its code.
	guessed bool
	// hasOtherCalls is set when some calls of libraries were taken to do what others did.
	hasOtherCalls bool
}

// CalleeChanged reports whether a function outside the scope, which the tables may follow a call into, has other code.
func CalleeChanged(before, after Version) bool {
	callees := func(v Version) (texts []string) {
		for _, c := range v.Scope.Calls {
			if c.Target != nil && c.Target.Kind == code.Function {
				for _, twin := range v.Program.Twins(c.Target) {
					texts = append(texts, textOf(twin))
				}
			}
		}
		return texts
	}
	return !slices.Equal(callees(before), callees(after))
}

// Differ compares the outcomes of two versions.
func Differ(before, after Version) *Difference {
	d := differ(before, after, reading{followsShort: true})
	if d.guessed && d.weighty() > 0 {
		// A call that was not code under another name says more than all that it does.
		if plain := differ(before, after, reading{}); plain.weighty() <= d.weighty() && len(plain.Changes) > 0 {
			d = plain
		}
	}
	if d.weighty() == 0 && !d.hasOtherCalls || d.Unread {
		return d
	}
	// Idioms may also pull apart what the tables take for the same, so they count only where they explain all.
	idiomatic := differ(before, after, reading{followsShort: d.guessed, byIdioms: true})
	if idiomatic.weighty() > 0 {
		if d.hasOtherCalls {
			// They know enough of these calls to tell them apart.
			return idiomatic
		}
		return d
	}
	for _, c := range d.Changes {
		c.weight = ifQuoted
		idiomatic.Changes = append(idiomatic.Changes, c)
	}
	return idiomatic
}

// reading is a way to execute two versions.
type reading struct {
	// followsShort takes a short function that only one version calls for a name of its code.
	followsShort bool
	// byIdioms first brings the idioms of the language to one form.
	byIdioms bool
}

// weighty counts the changes that matter whatever the record says.
func (d *Difference) weighty() (count int) {
	for _, c := range d.Changes {
		if c.weight == always {
			count++
		}
	}
	return count
}

func differ(before, after Version, how reading) (d *Difference) {
	d = &Difference{was: newSide(before), now: newSide(after)}
	defer func() {
		// No input may end a run, and none may pass unread.
		if recover() != nil {
			d.Changes = []Change{changedLines(before.Scope.Parts, after.Scope.Parts)}
		}
	}()
	was, now := d.was, d.now
	was.other, now.other, was.unvalued, was.isFormer = now, was, map[string]bool{}, true
	now.unvalued, was.byIdioms, now.byIdioms = was.unvalued, how.byIdioms, how.byIdioms
	var old, current *outline
	parallel.Both(func() { old = was.outlineOf(was.scope) }, func() { current = now.outlineOf(now.scope) })
	d.findReplacedNames(old, current)
	d.guessed = chooseCallees(was, now, how.followsShort)
	// The cited code runs first: a helper that it runs needs no comparison of its own.
	labels := slices.Compact(slices.Sorted(slices.Values(slices.AppendSeq(slices.Collect(maps.Keys(was.members)), maps.Keys(now.members)))))
	slices.SortStableFunc(labels, func(a, b string) int { return strings.Count(b, "·") - strings.Count(a, "·") })
	isOwn := false
	for _, label := range labels {
		these, those := was.members[label], now.members[label]
		if !sameText(these, those) {
			if strings.HasPrefix(label, "·") {
				isOwn = true
			} else if len(those) > 0 {
				d.Shared = append(d.Shared, those[0].File.Path+"::"+label)
			}
		}
		d.compareMember(label, these, those)
	}
	if isOwn {
		d.Shared = nil
	}
	d.weighPointEdit(old, current)
	d.weighRewrite(old, current)
	traceBack(d.Changes, linesWith(old.words), linesWith(current.words))
	sortChanges(d.Changes)
	return d
}

// weighPointEdit makes sure of an edit of a few words, which is never a rewrite, where the tables may know too little to show it:
// a test turned round, one local or string for another in what a loop has filled, or two values that change places within an argument.
func (d *Difference) weighPointEdit(was, now *outline) {
	const mostWords = 8
	gone, came := differing(was.words, now.words, d.was.alias)
	if d.weighty() > 0 {
		return
	} else if len(gone)+len(came) == 0 {
		d.compareAwaits()
		return
	}
	text := func(w word) string { return w.text }
	odd := slices.DeleteFunc(slices.Concat(without(gone, came, text), without(came, gone, text)), func(w word) bool { return w.text == "," })
	isHidden := func(line code.Site) bool {
		return slices.ContainsFunc(d.now.hidden, func(test code.Site) bool { return test.File == line.File && test.Overlaps(line.Span) })
	}
	isString := func(w word) bool { return strings.HasPrefix(w.text, formOf(flow.String)) }
	isShort := len(gone)+len(came) <= mostWords
	switch {
	case len(odd) == 1 && odd[0].text == formOf(flow.Not) && (isShort || len(d.Changes) > 0):
	case len(gone) == 1 && len(came) == 1 && len(d.Changes) > 0 && strings.HasPrefix(gone[0].text, formOf(flow.Compare)):
	case len(gone) == 1 && len(came) == 1 && len(d.Changes) == 0 && (gone[0].isLocal && came[0].isLocal || isString(gone[0]) && isString(came[0])):
	case len(odd) == 0 && isShort && !isHidden(came[0].site) && slices.ContainsFunc(linesWith(came), isHidden):
	default:
		return
	}
	d.Changes = append(d.Changes, changedWords(gone, came))
}

func (d *Difference) compareMember(label string, old, current []*code.Symbol) {
	one := slices.Concat(current, old)[0]
	// isCited is set for the cited symbols, and for what a cited type offers.
	isCited := strings.HasPrefix(label, "·") && (strings.Trim(label, "·") == "" || !one.Private && d.now.scope.Symbols[0].Kind == code.Type)
	switch {
	case len(old) == 0 || len(current) == 0:
		if isCited {
			c := changedLines(sitesOf(old), sitesOf(current))
			c.subject = []string{one.Short()}
			d.Changes = append(d.Changes, c)
		}
	case sameText(old, current) && (!isCited || one.Kind != code.Function):
	case !sameText(old, current) && (isUnparsed(d.was.scope, old) || isUnparsed(d.now.scope, current)):
		if !slices.EqualFunc(sitesOf(old), sitesOf(current), func(a, b code.Site) bool { return bareText(a) == bareText(b) }) {
			d.Unread, d.Changes = true, append(d.Changes, changedLines(sitesOf(old), sitesOf(current)))
		}
	case one.Kind != code.Function:
		d.compareData(old, current, isCited)
	default:
		if isCited || !d.was.run[one.Short()] || !d.now.run[one.Short()] {
			d.compareFunction(old, current)
		}
		d.compareMarks(old, current, isCited)
		d.compareSwitches(old, current)
	}
}

func isUnparsed(scope *code.Scope, symbols []*code.Symbol) bool {
	return slices.ContainsFunc(sitesOf(symbols), func(site code.Site) bool {
		return slices.ContainsFunc(scope.Unparsed, func(part code.Site) bool { return part.File == site.File && part.Overlaps(site.Span) })
	})
}

// compareFunction compares the tables of each definition. Where those do not show all, any change of a step counts.
func (d *Difference) compareFunction(old, current []*code.Symbol) {
	var was, now []*outcome.Table
	parallel.Both(func() { was = d.was.tables(old[0]) }, func() { now = d.now.tables(current[0]) })
	isWhole := len(was) == len(now) && len(now) > 0
	if isWhole && d.compareConstants(was, now) {
		was, now = d.was.tables(old[0]), d.now.tables(current[0])
	}
	before, after := d.was.program.Scope(old[0]), d.now.program.Scope(current[0])
	steps := comparison{Of(before), Of(after)}
	parallel.Both(func() { steps.before.Digest() }, func() { steps.after.Digest() })
	if !steps.differs(exact) && !steps.differs(calls) && !steps.differs(literals) && len(before.Unparsed)+len(after.Unparsed) == 0 {
		// Only locals were renamed, or the sides of comparisons swapped.
		return
	}
	var changes []Change
	for i := 0; len(was) == len(now) && i < len(now); i++ {
		these, those := d.was.reader(was[i]), d.now.reader(now[i])
		isWhole = isWhole && was[i].Doubt == "" && now[i].Doubt == "" && slices.Equal(these.skippedHandlers(), those.skippedHandlers()) &&
			slices.Equal(these.skippedCalls(), those.skippedCalls())
		if len(was[i].Steps) > 0 && len(now[i].Steps) > 0 {
			findRenames(these, those)
			isWhole = outcome.Bounded(func() { changes = append(changes, compareTables(these, those)...) }) && isWhole
		}
	}
	if !isWhole && !slices.ContainsFunc(changes, func(c Change) bool { return c.weight == always }) {
		if degree, _ := Compare(steps.before, steps.after); degree > Refactored {
			changes = append(changes, d.compareOutlines(d.was.outlineOf(before), d.now.outlineOf(after), len(changes) == 0)...)
		}
	}
	for _, c := range changes {
		c.isOfSteps = true
		d.Changes = append(d.Changes, c)
	}
}

// compareOutlines finds any change of a step, and with remarks set one of logging or wording.
func (d *Difference) compareOutlines(was, now *outline, remarks bool) []Change {
	if gone, came := differing(was.words, now.words, d.was.alias); len(gone)+len(came) > 0 {
		return []Change{changedWords(gone, came)}
	}
	gone, came := differing(was.remarks, now.remarks, d.was.alias)
	if !remarks || len(gone)+len(came) == 0 {
		return nil
	}
	c := changedWords(gone, came)
	if c.weight, c.gone, c.came = ifQuoted, textsOf(gone), textsOf(came); len(gone) > len(came) {
		c.weight, c.subject, c.gone, c.came = ifSubject, []string{loggingWords}, nil, nil
	}
	return []Change{c}
}

func (s *side) reader(t *outcome.Table) *reader {
	return &reader{side: s, table: t, values: map[*outcome.Term]*value{}}
}
