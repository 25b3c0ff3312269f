package drift

import (
	"fmt"
	"maps"
	"regexp"
	"slices"
	"strings"

	"needlint/code"
	"needlint/internal/source/flow"
	"needlint/internal/source/outcome"
	"needlint/internal/support/ident"
	"needlint/internal/support/wordset"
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
	d, guessed := differ(before, after, true)
	if guessed && d.count(always) > 0 {
		// A call that was not code under another name says more than all that it does.
		if plain, _ := differ(before, after, false); plain.count(always) <= d.count(always) && len(plain.Changes) > 0 {
			return plain
		}
	}
	return d
}

func (d *Difference) count(w weight) (count int) {
	for _, c := range d.Changes {
		if c.weight == w {
			count++
		}
	}
	return count
}

// differ takes and returns what chooseCallees does.
func differ(before, after Version, short bool) (d *Difference, guessed bool) {
	d = &Difference{was: newSide(before), now: newSide(after)}
	defer func() {
		// No input may end a run, and none may pass unread.
		if recover() != nil {
			d.Changes = []Change{changedLines(before.Scope.Parts, after.Scope.Parts)}
		}
	}()
	was, now := d.was, d.now
	was.other, now.other, was.unvalued = now, was, map[string]bool{}
	now.unvalued = was.unvalued
	old, current := was.outlineOf(was.scope), now.outlineOf(now.scope)
	d.findReplacedNames(old, current)
	guessed = chooseCallees(was, now, short)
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
	traceBack(d.Changes, linesWith(old.words), linesWith(current.words))
	sortChanges(d.Changes)
	return d, guessed
}

// weighPointEdit makes sure of an edit of a few words, which is never a rewrite, where the tables know too little to show it:
// one local for another that a loop has filled, or a test or its two values turned round within an argument.
func (d *Difference) weighPointEdit(was, now *outline) {
	const mostWords = 4
	gone, came := differing(was.words, now.words, d.was.alias)
	if d.count(always) > 0 || len(gone)+len(came) == 0 || len(gone)+len(came) > 2*mostWords {
		return
	}
	text := func(w word) string { return w.text }
	odd := slices.DeleteFunc(slices.Concat(without(gone, came, text), without(came, gone, text)), func(w word) bool { return w.text == "," })
	isSwap := len(d.Changes) == 0 && len(gone) == 1 && len(came) == 1 && gone[0].isLocal && came[0].isLocal
	isTurned := (len(odd) == 0 || len(odd) == 1 && odd[0].text == formOf(flow.Not)) && slices.ContainsFunc(linesWith(slices.Concat(gone, came)), func(line code.Site) bool {
		return slices.ContainsFunc(d.now.hidden, func(test code.Site) bool { return test.File == line.File && test.Overlaps(line.Span) })
	})
	if isSwap || isTurned {
		d.Changes = append(d.Changes, changedWords(gone, came))
	}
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
	}
}

func isUnparsed(scope *code.Scope, symbols []*code.Symbol) bool {
	return slices.ContainsFunc(sitesOf(symbols), func(site code.Site) bool {
		return slices.ContainsFunc(scope.Unparsed, func(part code.Site) bool { return part.File == site.File && part.Overlaps(site.Span) })
	})
}

// compareFunction compares the tables of each definition. Where those do not show all, any change of a step counts.
func (d *Difference) compareFunction(old, current []*code.Symbol) {
	was, now := d.was.tables(old[0]), d.now.tables(current[0])
	whole := len(was) == len(now) && len(now) > 0
	if whole && d.compareConstants(was, now) {
		was, now = d.was.tables(old[0]), d.now.tables(current[0])
	}
	before, after := d.was.program.Scope(old[0]), d.now.program.Scope(current[0])
	steps := comparison{Of(before), Of(after)}
	if !steps.differs(exact) && !steps.differs(calls) && !steps.differs(literals) && len(before.Unparsed)+len(after.Unparsed) == 0 {
		// Only locals were renamed, or the sides of comparisons swapped.
		return
	}
	var changes []Change
	for i := 0; len(was) == len(now) && i < len(now); i++ {
		these, those := d.was.reader(was[i]), d.now.reader(now[i])
		whole = whole && was[i].Doubt == "" && now[i].Doubt == ""
		if len(was[i].Steps) > 0 && len(now[i].Steps) > 0 {
			findRenames(these, those)
			whole = outcome.Bounded(func() { changes = append(changes, compareTables(these, those)...) }) && whole
		}
	}
	if !whole && !slices.ContainsFunc(changes, func(c Change) bool { return c.weight == always }) {
		if degree, _ := Compare(steps.before, steps.after); degree > Refactored {
			changes = append(changes, d.compareOutlines(d.was.outlineOf(before), d.now.outlineOf(after), len(changes) == 0)...)
		}
	}
	d.Changes = append(d.Changes, changes...)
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

// compareConstants notes each constant that has a new value, and reports whether there is one.
func (d *Difference) compareConstants(was, now []*outcome.Table) (found bool) {
	for i := range now {
		before, after, current := d.was.reader(was[i]), d.now.reader(now[i]), vocabularyOf(now[i]).constants
		for _, old := range vocabularyOf(was[i]).constants {
			name := old.Name()
			if d.now.unvalued[name] || slices.ContainsFunc(current, func(x *outcome.Term) bool { return x.Name() == name && after.value(x).key == before.value(old).key }) {
				continue
			}
			at := slices.IndexFunc(current, func(x *outcome.Term) bool { return x.Text == old.Text })
			if at < 0 {
				continue
			}
			found, d.now.unvalued[name] = true, true
			for _, e := range edits(before.value(old.Args[0]), after.value(current[at].Args[0])) {
				c := e.change([2]string{name + " = " + outcome.Folded(old.Args[0]), name + " = " + outcome.Folded(current[at].Args[0])})
				c.weight, c.rank, c.subject = unlessNamed, 0, []string{name}
				if constant := d.now.definition(name); constant != nil {
					if c.Site = constant.Site(); isEnumerator(constant) {
						c.weight, c.came = ifDetail, nil
					}
				}
				d.Changes = append(d.Changes, c)
			}
		}
	}
	return found
}

// isEnumerator reports whether a constant is one of a list, and so mostly stands for no more than its name.
func isEnumerator(constant *code.Symbol) bool {
	text := constant.File.Text[:constant.NameSpan.Start]
	if constant.File.Language == "go" {
		return !strings.Contains(textOf(constant), "=")
	}
	open := strings.LastIndexByte(text, '{')
	return open > strings.LastIndexByte(text, '}') && !constant.File.InComment(open) && enumHead.MatchString(text[max(0, open-100):open])
}

var enumHead = regexp.MustCompile(`\benum\b[^;{}()]*$`)

// compareData compares a constant, a field or a type by its values. Its declared type is a detail.
func (d *Difference) compareData(old, current []*code.Symbol, isCited bool) {
	was, now := old[0], current[0]
	if d.now.unvalued[now.Short()] {
		return
	}
	c := changedLines(withoutAttributes(old), withoutAttributes(current))
	c.rank, c.subject = valueRank, []string{now.Short()}
	callees := func(a, b code.Call) bool { return ident.Last(a.Name) == ident.Last(b.Name) }
	lastNames := func(a, b string) bool { return ident.Last(a) == ident.Last(b) }
	switch {
	case now.Kind == code.Type && slices.EqualFunc(was.Bases, now.Bases, lastNames) && (!isCited || slices.Equal(was.Decorators, now.Decorators)):
		// Its members are compared by themselves.
		return
	case now.Kind == code.Type:
		c.weight = ifDetail
		if isCited && !slices.EqualFunc(was.Bases, now.Bases, lastNames) {
			c.weight = always
		}
	case isAnnotated(now.File) && (!strings.Contains(textOf(was), "=") || !strings.Contains(textOf(now), "=")):
		// A declaration stands for the field in place of its first assignment.
		return
	case slices.Equal(was.Literals, now.Literals) && slices.Equal(was.Operators, now.Operators) && slices.EqualFunc(was.Calls, now.Calls, callees) && lastNames(was.Value.Text, now.Value.Text):
		if c.weight = ifDetail; isAnnotated(now.File) || len(c.gone)+len(c.came) == 0 {
			return
		}
	case isReworded(was.Literals, now.Literals) && slices.Equal(was.Operators, now.Operators) && slices.EqualFunc(was.Calls, now.Calls, callees) && isError(now):
		c.weight = ifQuoted
	case now.Kind == code.Constant && !isCited && isEnumerator(now):
		c.weight, c.came = ifDetail, nil
	case now.Kind == code.Field && !isCited:
		c.weight = ifSubject
	}
	d.Changes = append(d.Changes, c)
}

// withoutAttributes returns the lines of some symbols, from those with their names on.
func withoutAttributes(symbols []*code.Symbol) (lines []code.Site) {
	for _, s := range symbols {
		lines = append(lines, slices.DeleteFunc(linesOf(sitesOf([]*code.Symbol{s})), func(line code.Site) bool {
			return s.Kind != code.Type && s.File.Language == "rust" && line.End <= s.NameSpan.Start
		})...)
	}
	return lines
}

// isReworded reports whether two lists of literals differ only in texts for people.
func isReworded(was, now []code.Value) bool {
	isText := func(v code.Value) bool { return v.Kind == code.String && hasSpace(v.Text) }
	return len(was) == len(now) && slices.Equal(slices.DeleteFunc(slices.Clone(was), isText), slices.DeleteFunc(slices.Clone(now), isText))
}

func isError(s *code.Symbol) bool { return strings.Contains(strings.ToLower(s.Short()), "err") }

// isAnnotated reports whether a language's declared types do nothing at run time.
func isAnnotated(f *code.File) bool { return f.Language == "python" || f.Language == "typescript" }

// timing holds the words that change when or how often code runs, which no table shows.
var timing = []string{"await", "async", "yield", "yield from", "synchronized", "volatile", "noexcept"}

// declarations holds the marks that only speak to a compiler or a type checker.
var declarations = wordset.Of(`@override @overload @final @staticmethod @classmethod @abstractmethod @no_type_check noexcept`)

// compareMarks compares what a function has beside its table: its decorators, its timing and its signature.
func (d *Difference) compareMarks(old, current []*code.Symbol, isCited bool) {
	was, now := d.was.marks(old), d.now.marks(current)
	if gone, came := onlyIn(was, now), onlyIn(now, was); len(gone)+len(came) > 0 {
		c := Change{Says: replaced([2]string{strings.Join(gone, " "), strings.Join(came, " ")}), Site: current[0].Site(), rank: otherRank, gone: gone, came: came}
		switch all := slices.Concat(gone, came); {
		case !slices.ContainsFunc(all, func(mark string) bool { return !declarations.Has(mark) }):
			c.weight = ifDetail
		case len(onlyIn(all, []string{"async", "await"})) == 0 && (slices.Contains(all, "async") || len(gone) == 0):
			// It does the same, for callers of another kind. A lost `await` alone is no such thing.
			c.weight, c.gone, c.came = ifDetail, strings.Fields("async await asynchronous asynchronously synchronous synchronously coroutine blocking"), nil
		}
		d.Changes = append(d.Changes, c)
	}
	if d.was.unseen() != d.now.unseen() && !slices.ContainsFunc(d.Changes, func(c Change) bool { return c.weight == always }) {
		d.Changes = append(d.Changes, changedLines(sitesOf(old), sitesOf(current)))
	}
	if was, now := strings.Join(signatures(d.was.program.Scope(old[0])), " "), strings.Join(signatures(d.now.program.Scope(current[0])), " "); isCited && was != now {
		c := Change{Says: strings.Replace(replaced([2]string{was, now}), "has", "declares", 1), Site: current[0].Site(), weight: ifQuoted, rank: otherRank}
		if c.gone = tokensOnlyIn([]string{was}, []string{now}); !isAnnotated(current[0].File) && givesMany(old[0]) != givesMany(current[0]) {
			c.weight = always
		}
		d.Changes = append(d.Changes, c)
	}
}

var collections = regexp.MustCompile(`\b(Vec|VecDeque|List|Set|vector|list|Iterator)<`)

// givesMany reports whether a function's declared result is a collection. A table does not show that of a value that is only handed on.
func givesMany(function *code.Symbol) bool {
	return slices.ContainsFunc(function.Signatures, func(s code.Signature) bool {
		return collections.MatchString(s.Result.Type) || strings.Contains(s.Result.Type, "[")
	})
}

func (s *side) marks(symbols []*code.Symbol) (all []string) {
	for _, symbol := range symbols {
		for _, decorator := range symbol.Decorators {
			if language := symbol.File.Language; language == "python" || language == "typescript" || language == "javascript" {
				all = append(all, "@"+ident.Last(decorator))
			}
		}
	}
	// These count over the whole scope, since code may move within it.
	for _, word := range timing {
		if s.has(word) {
			all = append(all, word)
		}
	}
	return all
}

// spellings holds what has a meaning that the tables do not keep: the open end of a
// slice, a whole number written as a fraction, bytes, and a loop over keys.
var spellings = []*regexp.Regexp{
	regexp.MustCompile(`\[:[^\]:]`), regexp.MustCompile(`[^\[:]:\]`), regexp.MustCompile(`[/*] *\d+\.0\b`),
	regexp.MustCompile(`return b["']`), regexp.MustCompile(`\((const|let|var) \w+ in\b`),
}

// unseen sums up what the code does beside its tables.
func (s *side) unseen() string {
	lines, has := linesOf(s.reached.Parts), []bool{s.leavesLoop()}
	for _, spelling := range spellings {
		has = append(has, slices.ContainsFunc(lines, func(line code.Site) bool { return spelling.MatchString(line.Text()) }))
	}
	return fmt.Sprint(has)
}

// leavesLoop reports whether the code may break out of a loop. A table shows one turn, and not whether another follows.
func (s *side) leavesLoop() bool {
	var breaks func(n *flow.Node, inLoop bool) bool
	breaks = func(n *flow.Node, inLoop bool) bool {
		if n.Op == flow.Loop || n.Op == flow.Switch && n.Text == flow.FallsThrough {
			inLoop = n.Op == flow.Loop
		}
		return inLoop && (n.Op == flow.Return || n.Op == flow.Jump && n.Text == "break") || slices.ContainsFunc(n.Kids, func(kid *flow.Node) bool { return breaks(kid, inLoop) })
	}
	return slices.ContainsFunc(slices.Concat(s.scope.Members, s.followed), func(member *code.Symbol) bool {
		return slices.ContainsFunc(s.Definitions(member), func(d outcome.Definition) bool { return breaks(d.Body, false) })
	})
}
