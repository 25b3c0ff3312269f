package drift

import (
	"slices"
	"strconv"
	"strings"

	"needlint/code"
	"needlint/internal/judge/sentence"
	"needlint/internal/judge/verdict"
	"needlint/internal/source/outcome"
	"needlint/internal/support/ident"
	"needlint/internal/support/wordset"
)

// Concern is a reason to read a record again.
type Concern struct {
	Change
	// Sentence is the one that the change bears on, or nil when none covers it.
	Sentence *sentence.Sentence
	// Unconfirmed is set when that sentence was confirmed before the change.
	Unconfirmed bool

	// closeness grows with how plainly the sentence speaks of the change.
	closeness int
}

// How close a sentence is to a change: each shared word counts one of these.
const (
	bySubject = 1
	byWord    = 3
	byName    = 10
	byVerdict = 100
)

// Concerns returns the changes that need a person's look, the plainest first. before and
// after hold the verdicts on the same sentences in the two versions.
func (d *Difference) Concerns(before, after []verdict.Verdict) (all []Concern) {
	for i, v := range after {
		if i < len(before) && before[i].Outcome == verdict.Confirmed && v.Outcome != verdict.Confirmed {
			all = append(all, d.unconfirmed(v)...)
		}
		all = slices.Concat(all, d.lostNames(v.Sentence), d.lostNumbers(v.Sentence))
	}
	for _, c := range d.Changes {
		if concern, matters := c.weigh(after); matters {
			all = append(all, concern)
		}
	}
	slices.SortStableFunc(all, func(a, b Concern) int { return b.closeness - a.closeness })
	var said []string
	return slices.DeleteFunc(all, func(c Concern) bool {
		again := slices.Contains(said, c.Says)
		said = append(said, c.Says)
		return again
	})
}

// unconfirmed gives a sentence that lost its confirmation the change that is closest to it.
func (d *Difference) unconfirmed(v verdict.Verdict) []Concern {
	best := Concern{Sentence: v.Sentence, Unconfirmed: true, closeness: -1}
	for _, c := range d.Changes {
		if closeness := c.closeness(v.Sentence); closeness > best.closeness && c.weight != ifQuoted {
			best.Change, best.closeness = c, closeness
		}
	}
	if best.closeness < 0 {
		// The same rows in other words may be beyond the judge. Else the cause lies in a callee.
		if v.Outcome != verdict.Contradicted && !SameText(Of(d.was.scope), Of(d.now.scope)) {
			return nil
		}
		if best.Says, best.closeness = "no longer bears that out: "+v.Reason, bySubject; len(v.Evidence) > 0 {
			best.Site = v.Evidence[0].Site
		}
		return []Concern{best}
	}
	best.closeness += byVerdict
	return []Concern{best}
}

// lostNames finds the names in a sentence that the code had and no longer has.
func (d *Difference) lostNames(s *sentence.Sentence) (all []Concern) {
	for _, w := range slices.Concat(s.Words, s.Asides) {
		name := ident.Last(w.Text)
		if from := ident.Outer(w.Text); d.was.callsInto(from) && d.now.has(name) && !d.now.has(from) {
			// Two libraries may each have a function of one name.
			name = from
		}
		isOwn := func(cited *code.Symbol) bool { return slices.Contains(strings.Split(cited.Name, "."), name) }
		if w.Kind != sentence.Name || converters.Has(name) || !d.was.has(name) || d.now.has(name) || d.now.hasUnused(name) || d.now.raisesKindOf(name) || slices.ContainsFunc(d.was.scope.Symbols, isOwn) {
			continue
		}
		all = append(all, Concern{Change: Change{Says: replaced([2]string{w.Text, d.was.aliases[name]})}, Sentence: s, closeness: byName})
	}
	return all
}

// lostNumbers finds the numbers in a sentence that the code had and no longer has, where no change of an outcome shows that.
func (d *Difference) lostNumbers(s *sentence.Sentence) (all []Concern) {
	for _, w := range slices.Concat(s.Words, s.Asides) {
		if w.Kind == sentence.Number && w.Number > 2 && d.was.hasNumber(w.Number) && !d.now.hasNumber(w.Number) &&
			!d.now.hasNumber(w.Number+1) && !d.now.hasNumber(w.Number-1) {
			all = append(all, Concern{Change: Change{Says: "no longer has the number " + outcome.Spell(w.Number)}, Sentence: s})
		}
	}
	return all
}

// weigh finds the sentence that a change bears on, and says whether it matters.
func (c Change) weigh(verdicts []verdict.Verdict) (concern Concern, matters bool) {
	concern.Change = c
	covered, named := false, false
	for _, v := range verdicts {
		closeness := c.closeness(v.Sentence)
		switch {
		case c.weight == unlessNamed && states(v.Sentence, c.subject) > 0 && states(v.Sentence, c.gone) == 0:
			named = true
		case v.Outcome == verdict.Confirmed && c.isCoveredBy(v):
			covered = true
		case closeness > concern.closeness && (v.Outcome != verdict.Confirmed || c.weight == always):
			concern.Sentence, concern.closeness = v.Sentence, closeness
		}
	}
	switch c.weight {
	case always:
		return concern, !covered || concern.closeness >= byName
	case ifListed:
		listed := slices.DeleteFunc(slices.Clone(c.subject), func(field string) bool {
			return !slices.ContainsFunc(verdicts, func(v verdict.Verdict) bool { return spokenOf(v.Sentence, []string{field}) > 0 })
		})
		return Concern{Change: c}, 4*len(listed) >= 3*(len(c.subject)-1)
	case unlessNamed:
		// A record with no number in it does not say how much.
		isSaid := !c.isAmount || slices.ContainsFunc(verdicts, func(v verdict.Verdict) bool { return hasAmount(v.Sentence) })
		return concern, !named && isSaid || concern.closeness >= byName
	}
	return concern, concern.Sentence != nil
}

var amounts = wordset.Of(`zero one two three four five six seven eight nine ten twelve sixteen hundred thousand million half quarter once twice single double
	second minute hour day week byte kilobyte megabyte bit`)

func hasAmount(s *sentence.Sentence) bool {
	return slices.ContainsFunc(slices.Concat(s.Words, s.Asides), func(w sentence.Word) bool {
		return w.Kind == sentence.Number || amounts.Has(strings.ToLower(w.Text)) || w.Kind != sentence.Name && strings.ContainsAny(w.Text, "0123456789")
	})
}

// isCoveredBy reports whether a confirmed sentence rests on the new code, and speaks of all that is new in it.
func (c Change) isCoveredBy(v verdict.Verdict) bool {
	return len(c.came) > 0 && !slices.ContainsFunc(c.came, func(name string) bool { return states(v.Sentence, []string{name}) == 0 }) &&
		slices.ContainsFunc(v.Evidence, func(e verdict.Evidence) bool { return e.Site.File == c.Site.File && e.Site.Overlaps(c.Site.Span) })
}

var ordering = wordset.Of(`before after then first last finally once until order`)

// closeness is 0 for a sentence that does not speak of the change in the way that its weight asks for.
func (c Change) closeness(s *sentence.Sentence) int {
	details := slices.Concat(c.gone, c.came)
	switch c.weight {
	case ifQuoted:
		return byName * quotes(s, c.gone, c.came)
	case ifOrdered:
		if !slices.ContainsFunc(s.Words, func(w sentence.Word) bool { return ordering.Has(w.Key) }) {
			return 0
		}
		return byWord * min(verdict.Speaks(s, c.gone...), verdict.Speaks(s, c.came...))
	case ifDetail:
		// What came is newer than the sentence, which may share a word with it by chance.
		return byName*states(s, details) + byWord*spokenOf(s, c.gone)
	}
	return byName*states(s, details) + byWord*spokenOf(s, details) + bySubject*(verdict.Speaks(s, c.subject...)+states(s, c.subject))
}

// spokenOf counts the names of which a sentence has at least half the words.
func spokenOf(s *sentence.Sentence, names []string) (count int) {
	for _, name := range slices.Compact(slices.Sorted(slices.Values(names))) {
		if name = ident.Last(name); !strings.Contains(name, " ") && 2*verdict.Speaks(s, name) >= max(1, len(tokens([]string{strings.ReplaceAll(name, "_", " ")}))) {
			count++
		}
	}
	return count
}

// states counts the names and literals that a sentence has as they are.
func states(s *sentence.Sentence, items []string) (count int) {
	for _, w := range slices.Concat(s.Words, s.Asides) {
		if slices.ContainsFunc(items, func(item string) bool {
			if n, err := strconv.ParseFloat(item, 64); err == nil {
				return w.Kind == sentence.Number && w.Number == n
			}
			return (w.Kind == sentence.Name || w.Kind == sentence.Quoted) && (ident.Last(w.Text) == ident.Last(item) || w.Text == strings.Trim(item, `"`))
		}) {
			count++
		}
	}
	return count
}

// quotes counts what a sentence quotes of the old wording that the new one lacks.
func quotes(s *sentence.Sentence, was, now []string) (count int) {
	has := func(texts []string, quote string) bool {
		return strings.Contains(" "+strings.ToLower(strings.Join(tokens(texts), " "))+" ", " "+strings.ToLower(strings.Join(tokens([]string{quote}), " "))+" ")
	}
	for _, w := range slices.Concat(s.Words, s.Asides) {
		if w.Kind == sentence.Quoted && len(tokens([]string{w.Text})) > 0 && has(was, w.Text) && !has(now, w.Text) {
			count++
		}
	}
	return count
}
