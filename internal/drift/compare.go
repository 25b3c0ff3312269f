package drift

import (
	"fmt"
	"slices"
	"strings"
)

// Degree says how much a scope changed.
type Degree int

// The degrees of change.
const (
	// None is no change, or one of formatting, comments or place.
	None Degree = iota
	// Refactored is a change of names or structure that keeps every fact.
	Refactored
	// Unknown is a change to code that does not fully parse.
	Unknown
	// Changed is a change of behaviour.
	Changed
)

// Compare says how behaviour changed, as a predicate such as "now raises `Full`
// and has 3 paths (was 2)".
func Compare(before, after Behaviour) (Degree, string) {
	differs := func(key string) bool { return before.Digest[key] != after.Digest[key] }
	switch {
	case !differs(text):
		return None, ""
	case before.Digest[words] != "" || after.Digest[words] != "":
		if differs(words) {
			return Unknown, "changed"
		}
		return None, ""
	}

	gained, lost := difference(before.spelt(raises), after.spelt(raises))
	var now, noLonger, other []string
	now, noLonger = phrase(now, "raises ", quote(gained)), phrase(noLonger, "raises ", quote(lost))
	if differs(paths) {
		now = append(now, fmt.Sprintf("has %s (was %s)", countPaths(after.Digest[paths]), before.Digest[paths]))
	}
	gained, lost = difference(before.spelt(boundaries), after.spelt(boundaries))
	now, noLonger = phrase(now, "", crossing(gained)), phrase(noLonger, "", crossing(lost))

	explained := len(now)+len(noLonger) > 0
	for _, aspect := range []string{signature, conditions, calls, literals, operators} {
		key := aspect
		if differs(helpers) && aspect != signature && aspect != calls {
			key = loose(aspect)
		}
		// A new path or error brings tests, calls and literals with it, which would bury it.
		if differs(key) && (!explained || aspect == signature) {
			other = append(other, describe(aspect, before.facts[key], after.facts[key], before.facts != nil))
			explained = explained || aspect == conditions
		}
	}
	// A name that only comes or only goes is more often a value that got or lost one.
	gained, lost = difference(before.facts[names], after.facts[names])
	if len(now)+len(noLonger)+len(other) == 0 && len(gained) > 0 && len(lost) > 0 && !differs(helpers) {
		other = append(other, fmt.Sprintf("uses %s (was %s)", quote(gained), quote(lost)))
	}
	if len(now) > 0 {
		now[0] = "now " + now[0]
	}
	for i := range noLonger {
		noLonger[i] = "no longer " + noLonger[i]
	}
	switch all := slices.Concat(now, noLonger, other); {
	case len(all) > 0:
		return Changed, join(all)
	case differs(helpers):
		return Refactored, "has other helpers"
	case before.facts != nil && before.shape != after.shape:
		return Refactored, "has renamed or rearranged code"
	}
	return None, ""
}

func (b Behaviour) spelt(aspect string) []string {
	return strings.FieldsFunc(b.Digest[aspect], func(r rune) bool { return r == ',' })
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

func countPaths(count string) string {
	if count == "1" {
		return "1 path"
	}
	return count + " paths"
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

func describe(aspect string, before, after []string, detailed bool) string {
	gained, lost := difference(before, after)
	verb := map[string]string{signature: "declares", conditions: "tests", calls: "calls", literals: "has", operators: "uses"}[aspect]
	switch {
	case !detailed && aspect == signature:
		return "has another signature"
	case !detailed:
		return "has other " + aspect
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
