package drift

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"needlint/internal/judge/steps"
	"needlint/internal/support/parallel"
)

// Degree says how much a scope changed.
type Degree int

// The degrees of change.
const (
	// None is no change, or one of formatting, comments or place.
	None Degree = iota
	// Refactored is a change of names, or a move into or out of a helper that keeps every fact.
	Refactored
	// Unknown is a change to code that does not fully parse.
	Unknown
	// Changed is a change of behaviour.
	Changed
)

// Compare says how behaviour changed, as a predicate such as "now raises `Full`".
// Any change of a fact or a step counts, unless it is shown to be harmless.
func Compare(before, after *Behaviour) (Degree, string) {
	if SameText(before, after) {
		return None, ""
	}
	c := comparison{before, after}
	if c.detailed() {
		parallel.Both(func() { before.Digest() }, func() { after.Digest() })
	}
	if was, now := before.Digest(), after.Digest(); was[words] != "" || now[words] != "" {
		if c.differs(words) {
			return Unknown, "changed"
		}
		return None, ""
	}
	sameSteps := !c.differs(exact)
	onlyNames := c.differs(named) && before.plain() == after.plain()
	all := c.effects()
	explained := len(all) > 0
	// Whether an arm counts as error handling may rest on the name of a local.
	if !explained && c.differs(paths) && !sameSteps {
		if explained, all = true, c.details(); len(all) == 0 {
			all = append(all, c.firstStep())
		}
	}
	if c.differs(signature) {
		all = append(all, c.describe(signature, signature))
	}
	switch {
	case explained:
		// A new path or error brings tests, calls and literals with it, which would bury it.
	case sameSteps || onlyNames:
		// An import may have given the same words another meaning.
		if c.differs(calls) && sameSteps {
			all = append(all, c.describe(calls, calls))
		}
	default:
		if all = append(all, c.details()...); len(all) == 0 && !c.differs(helpers) {
			all = append(all, c.firstStep())
		}
	}
	switch {
	case len(all) > 0:
		return Changed, join(all)
	case c.differs(helpers):
		return Refactored, "has other helpers"
	case !sameSteps:
		return Refactored, "has other names for the same values"
	case c.detailed() && before.scope.Shape != after.scope.Shape:
		return Refactored, "has renamed or rearranged code"
	}
	return None, ""
}

// comparison is two states of one scope, of which the first may be only a digest.
type comparison struct{ before, after *Behaviour }

func (c comparison) differs(key string) bool { return c.before.Digest()[key] != c.after.Digest()[key] }
func (c comparison) detailed() bool          { return c.before.scope != nil }

// effects says how the errors and boundaries changed.
func (c comparison) effects() []string {
	var now, noLonger []string
	spell := func(aspect, verb string, list func([]string) string) {
		gained, lost := difference(c.before.spelt(aspect), c.after.spelt(aspect))
		now, noLonger = phrase(now, verb, list(gained)), phrase(noLonger, verb, list(lost))
	}
	spell(raises, "raises ", quote)
	spell(boundaries, "", crossing)
	spell(catches, "catches ", func(names []string) string { return strings.Replace(quote(names), "`*`", "any error", 1) })
	if len(now) > 0 {
		now[0] = "now " + now[0]
	}
	for _, gone := range noLonger {
		now = append(now, "no longer "+gone)
	}
	return now
}

// details says how the tests, calls, literals and operators changed.
func (c comparison) details() (all []string) {
	moved := c.differs(helpers)
	aspects := []string{conditions, calls, literals, operators}
	if moved {
		aspects = append(aspects, members)
	}
	for _, aspect := range aspects {
		key, differs := aspect, c.differs(aspect)
		if moved && aspect != calls {
			key = loose(aspect)
			differs = c.detailed() && !slices.Equal(c.before.facts[key], c.after.facts[key])
		}
		if differs {
			if all = append(all, c.describe(aspect, key)); aspect == conditions {
				break
			}
		}
	}
	if len(all) == 0 && moved && c.differs(kept) {
		return []string{"has other helpers and other steps"}
	}
	return all
}

// firstStep says where the code first differs.
func (c comparison) firstStep() string {
	if !c.detailed() {
		return "has other steps"
	}
	d := steps.Differ(c.before.form, c.after.form)
	was, now, under := quote([]string{d.Was}), quote([]string{d.Now}), ""
	if d.Under != "" {
		under = " under " + quote([]string{d.Under})
	}
	switch {
	case d.Was == "" && d.Now == "":
		return "has other steps"
	case was == now:
		return "has other steps at " + now
	case d.Reordered:
		return "now has " + now + " before " + was + under
	case d.Was == "":
		return "now has " + now + under
	case d.Now == "":
		return "no longer has " + was + under
	}
	return "now has " + now + " (was " + was + ")" + under
}

func (b *Behaviour) plain() string { return cmp.Or(b.digest[plain], b.digest[exact]) }

func (b *Behaviour) spelt(aspect string) []string {
	return strings.FieldsFunc(b.digest[aspect], func(r rune) bool { return r == ',' })
}

// difference compares two lists that may have repeats.
func difference(before, after []string) (gained, lost []string) {
	counts := map[string]int{}
	for _, item := range before {
		counts[item]++
	}
	for _, item := range after {
		if counts[item]--; counts[item] < 0 {
			gained = append(gained, item)
		}
	}
	for _, item := range slices.Compact(slices.Clone(before)) {
		if counts[item] > 0 {
			lost = append(lost, item)
		}
	}
	return slices.Compact(gained), lost
}

func phrase(phrases []string, verb, object string) []string {
	if object == "" {
		return phrases
	}
	return append(phrases, verb+object)
}

func crossing(kinds []string) string {
	phrases := make([]string, len(kinds))
	for i, kind := range kinds {
		if phrases[i] = "touches the " + kind; kind == "subprocess" {
			phrases[i] = "runs a subprocess"
		}
	}
	return join(phrases)
}

func (c comparison) describe(aspect, key string) string {
	gained, lost := difference(c.before.facts[key], c.after.facts[key])
	verb := map[string]string{signature: "declares", conditions: "tests", calls: "calls", literals: "has", operators: "uses", members: "uses"}[aspect]
	switch {
	case !c.detailed() && aspect == signature:
		return "has another signature"
	case !c.detailed():
		return "has other " + aspect
	case len(gained) == 1 && len(lost) == 1:
		was, now := contrast(lost[0], gained[0])
		return strings.ReplaceAll(fmt.Sprintf("%s %s (was %s)", verb, now, was), "`_ ", "`… ")
	case len(gained) > 0 && len(lost) > 0:
		return fmt.Sprintf("%s %s (was %s)", verb, quote(gained), quote(lost))
	case len(gained) > 0:
		return "also " + verb + " " + quote(gained)
	}
	return "no longer " + verb + " " + quote(lost)
}

func quote(items []string) string {
	const most, longest = 3, 70
	var quoted []string
	for _, item := range items[:min(len(items), most)] {
		item = strings.Join(strings.Fields(strings.ReplaceAll(" "+item+" ", " _ ", " … ")), " ")
		if runes := []rune(item); len(runes) > longest {
			item = string(runes[:longest]) + "…"
		}
		quoted = append(quoted, "`"+item+"`")
	}
	if len(items) > most {
		quoted = append(quoted, fmt.Sprintf("%d more", len(items)-most))
	}
	return join(quoted)
}

func join(items []string) string {
	if len(items) < 2 {
		return strings.Join(items, "")
	}
	return strings.Join(items[:len(items)-1], ", ") + " and " + items[len(items)-1]
}
