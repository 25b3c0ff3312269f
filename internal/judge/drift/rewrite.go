package drift

import (
	"slices"
	"strconv"
	"strings"

	"needlint/code"
	"needlint/internal/source/flow"
	"needlint/internal/source/outcome"
	"needlint/internal/support/ident"
	"needlint/internal/support/wordset"
)

// wordEdit is the words that one outline has more often than the other, wherever they stand.
type wordEdit struct {
	*Difference
	old, current *outline
	gone, came   []word
}

// weighRewrite recognises, by its words alone, an edit that the tables cannot see through because
// they do not know the libraries. Its changes then count only for a sentence about what went.
func (d *Difference) weighRewrite(old, current *outline) {
	if d.weighty() == 0 || d.Unread || slices.ContainsFunc(d.Changes, func(c Change) bool { return c.weight == always && !c.isOfSteps }) {
		return
	}
	spelt := slices.Clone(old.words)
	for i, w := range spelt {
		spelt[i].text = d.was.alias(w.text)
	}
	text := func(w word) string { return w.text }
	e := wordEdit{d, &outline{words: spelt}, current, without(spelt, current.words, text), without(current.words, spelt, text)}
	var lost []string
	switch {
	case len(without(old.remarks, current.remarks, text)) > 0:
		return
	case e.namesNumbers(), e.goesThroughMore(), e.respellsMembers():
	case e.swapsLibraryCalls():
		lost = slices.DeleteFunc(outcome.Words(strings.Join(namesOf(e.gone), " ")), d.now.hasWordsOf)
		d.hasOtherCalls = !slices.ContainsFunc(e.gone, hasForm(flow.Loop))
	default:
		return
	}
	for i, c := range d.Changes {
		if c.weight == always || c.weight == ifSubject || c.weight == ifDetail {
			d.Changes[i].weight, d.Changes[i].gone, d.Changes[i].came = ifDetail, lost, nil
		}
	}
}

// goesThroughMore reports whether nothing changed but that the same members are reached through more objects, or through fewer.
func (e wordEdit) goesThroughMore() bool {
	hops, long, short := namesOf(e.came), e.current.words, e.old.words
	if len(hops) == 0 {
		hops, long, short = namesOf(e.gone), short, long
	}
	var kept []string
	for i, w := range long {
		isHop := slices.Contains(hops, w.text) && i > 0 && long[i-1].text != "," && i+1 < len(long) && long[i+1].isName
		if !isHop {
			kept = append(kept, w.text)
		}
	}
	return len(hops) > 0 && slices.Equal(kept, textsOf(short))
}

// respellsMembers reports whether nothing changed but the way to spell some members, each of which keeps all
// its words: `getRate()` for `rate`, `link.port` for `link_port`, or an atomic load for a plain read.
func (e wordEdit) respellsMembers() bool {
	gone, came := namesOf(e.gone), namesOf(e.came)
	spelt := func(o *outline, changed []string) (all []string) {
		for _, w := range o.words {
			switch {
			case !w.isName && (w.text == "," || w.text == formOf(flow.Call)):
			case w.isName && slices.Contains(changed, w.text):
				all = append(all, slices.DeleteFunc(outcome.Words(w.text), accessing.Has)...)
			case w.isName:
				all = append(all, outcome.Words(w.text)...)
			default:
				all = append(all, w.text)
			}
		}
		return all
	}
	changed := slices.Concat(gone, came)
	// A call that comes or goes must be one that only reads.
	calls := func(words []word) (count int) {
		for _, w := range words {
			if w.text == formOf(flow.Call) {
				count++
			} else if w.isName && accessing.Has(append(outcome.Words(w.text), "")[0]) {
				count--
			}
		}
		return count
	}
	return len(gone) > 0 && len(came) > 0 && calls(e.gone) == calls(e.came) && slices.Equal(spelt(e.old, changed), spelt(e.current, changed))
}

// accessing holds the words of the calls that only read a member.
var accessing = wordset.Of(`get load`)

// namesNumbers reports whether nothing changed but that numbers gave way to the constants of a library, whose values are not known.
func (e wordEdit) namesNumbers() bool {
	values := map[string]float64{}
	isSame := func(was, now word) bool {
		n, err := strconv.ParseFloat(was.text, 64)
		if was.text == now.text || err != nil {
			return was.text == now.text
		}
		known, isKnown := values[now.text]
		values[now.text] = n
		// 0 and -1 mostly say "none", and a name in their place says something.
		return (!isKnown || known == n) && n > 0 && now.isName && now.text == strings.ToUpper(now.text) && !e.was.has(now.text) && e.now.definition(now.text) == nil
	}
	if !slices.EqualFunc(e.old.words, e.current.words, isSame) || len(values) == 0 {
		return false
	}
	for _, n := range values {
		e.now.numbers = append(e.now.numbers, n)
	}
	return true
}

// swapsLibraryCalls reports whether calls of libraries gave way to others, or a loop to one, on the same data and with the same
// tests and errors. One name for another, with all else as it was, is a choice between two functions and no rewrite.
func (e wordEdit) swapsLibraryCalls() bool {
	gone, came := onlyIn(namesOf(e.gone), textsOf(e.current.words)), onlyIn(namesOf(e.came), textsOf(e.old.words))
	rest := slices.Concat(e.gone, e.came)
	isChoice := len(gone) == 1 && len(came) == 1 && !slices.ContainsFunc(rest, func(w word) bool { return !w.isName })
	isBulk := slices.ContainsFunc(e.gone, hasForm(flow.Loop)) && slices.ContainsFunc(came, bulkCalls.Has)
	// A library's function takes over where a count starts and ends, and what stands for nothing.
	takenOver := []string{"0", "null"}
	if isBulk {
		takenOver = append(takenOver, formOf(flow.Compare)+"<")
	}
	rest = slices.Concat(slices.DeleteFunc(slices.Clone(e.gone), func(w word) bool { return slices.Contains(takenOver, w.text) }), e.came)
	isData := func(w word) bool {
		return !w.isName && w.text != "," && !strings.HasPrefix(w.text, "·") || hasForm(deciding...)(w) || w.text == formOf(flow.Operator)+"sizeof"
	}
	return (len(gone) > 0 || isBulk) && len(came) > 0 && !isChoice && !slices.ContainsFunc(rest, isData) && e.was.inputsIn(e.old) == e.now.inputsIn(e.current) &&
		e.was.onlyCallsLibraries(e.gone, gone) && e.now.onlyCallsLibraries(e.came, came) && !slices.ContainsFunc(e.Changes, func(c Change) bool { return c.isEnding })
}

// bulkCalls holds the functions of libraries that do what a plain loop does.
var bulkCalls = wordset.Of(`memcpy memset copy copy_n copy_from_slice extend extend_from_slice fill fill_n assign tuple list bytes bytearray collect to_vec sum accumulate join`)

func hasForm(ops ...flow.Op) func(word) bool {
	return func(w word) bool {
		return slices.ContainsFunc(ops, func(op flow.Op) bool { return strings.HasPrefix(w.text, formOf(op)) })
	}
}

// deciding holds the forms that no rewrite through other calls adds or takes away.
var deciding = []flow.Op{flow.Compare, flow.Not, flow.Logic, flow.If, flow.Switch, flow.Arm, flow.Catch, flow.Assert, flow.Return, flow.Jump, flow.Throw, flow.Fail, flow.Exit, flow.String}

// onlyCallsLibraries reports whether each of some names is a function from outside the project that crosses no boundary
// and takes no lock, and whether no call of the project's is among the words that they are of.
func (s *side) onlyCallsLibraries(words []word, names []string) bool {
	isNamed := func(name string, test func(code.Call) bool) bool {
		return slices.ContainsFunc(s.scope.Calls, func(c code.Call) bool { return ident.Last(c.Name) == name && test(c) })
	}
	matters := func(c code.Call) bool { return c.Origin == code.Project || c.Boundary != "" || isLocking(c.Name) }
	return !slices.ContainsFunc(namesOf(words), func(name string) bool { return isNamed(name, matters) }) &&
		!slices.ContainsFunc(names, func(name string) bool {
			isCalled := isNamed(name, func(code.Call) bool { return true })
			return !isPlumbing(name) && !s.program.IsStandard(s.scope.Members[0].File, name) && (!isCalled || s.nearby(name) != nil)
		})
}

// inputsIn counts the parameters of the cited functions that an outline uses.
func (s *side) inputsIn(o *outline) (count int) {
	for _, cited := range s.scope.Symbols {
		for _, d := range s.Definitions(cited) {
			for _, p := range d.Params {
				if slices.ContainsFunc(o.words, func(w word) bool { return w.isLocal && slices.Contains(tokens([]string{whole(w.site)}), p.Name) }) {
					count++
				}
			}
		}
	}
	return count
}

func namesOf(words []word) (names []string) {
	for _, w := range words {
		if w.isName && !slices.Contains(names, w.text) {
			names = append(names, w.text)
		}
	}
	return names
}
