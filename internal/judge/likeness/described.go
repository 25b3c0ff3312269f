package likeness

import (
	"slices"
	"strings"

	"needlint/internal/judge/lexicon"
	"needlint/internal/judge/sentence"
	"needlint/internal/source/outcome"
	"needlint/internal/support/wordset"
)

// describedFrom returns where the words start that say which error is meant, as in "an out-of-range error". It returns at if there are none.
func (t *text) describedFrom(at int) int {
	if from := at; t.key(at) != "" && t.Words[at].IsContent() && (at+1 == t.clauseAt[at].to || t.key(at+1) == ".") && t.key(at) != "error" && t.key(at) != "exception" {
		// "Is rejected as a malformed message."
		for from > 0 && at-from < 3 && t.key(from-1) != "" && t.Words[from-1].IsContent() {
			from--
		}
		before := from - 1 - map[bool]int{true: 1}[t.key(from-1) == "a" || t.key(from-1) == "an"]
		if t.key(before) == "as" && slices.Contains([]string{"refused", "rejected", "reported"}, t.key(before-1)) && from < at {
			return from
		}
	}
	if key := t.key(at); key != "error" && key != "exception" && key != "status" || t.isCondition(at) {
		return at
	}
	for from := at - 1; from >= max(1, at-3) && t.Words[from].Kind == sentence.Plain && (t.Words[from].IsContent() || standardErrors.Has(t.key(from))) && !vague.Has(t.key(from)); from-- {
		if key := t.key(from - 1); key == "a" || key == "an" || key == "the" && strings.Contains(t.key(from), "-") || key == "the" && from == at-1 {
			return from
		}
	}
	return at
}

// standardErrors holds the errors of the languages' own libraries, without their last word.
var standardErrors = wordset.Of(`value type key index range runtime overflow syntax reference attribute lookup arithmetic assertion logic timeout io os eof notimplemented
	illegalargument illegalstate unsupportedoperation indexoutofbounds nullpointer nosuchelement numberformat classcast`)

func isStandardError(words []sentence.Word) bool {
	return len(words) > 1 && standardErrors.Has(strings.NewReplacer(" ", "", "-", "").Replace(strings.ToLower(sentence.Spell(words[:len(words)-1]))))
}

var vague = wordset.Of(`plain generic new nil same different separate specific distinct single further later earlier stored pending previous corresponding matching descriptive own suitable wrapped`)

// generic holds the roots that say only that something is an error or a code.
var generic = wordset.Of(`err stat cod result val typ`)

// distinctive returns the roots that set a constant apart from the function's other constants.
func (a *Alignment) distinctive(f *fact) []string {
	roots := lexicon.Roots(f.name)
	for _, other := range a.facts {
		if other.kind == Constant && other.name != f.name {
			common, theirs := 0, lexicon.Roots(other.name)
			for common < min(len(roots), len(theirs)) && roots[common] == theirs[common] {
				common++
			}
			if common > 0 && common < len(roots) {
				return slices.DeleteFunc(slices.Clone(roots[common:]), generic.Has)
			}
		}
	}
	return slices.DeleteFunc(slices.Clone(roots), generic.Has)
}

type description struct {
	*fact
	roots []string
}

func (a *Alignment) describeConstants() {
	for _, f := range a.facts {
		if f.kind == Constant && f.site.Kind != outcome.Test && !slices.ContainsFunc(a.described, func(d description) bool { return d.name == f.name }) {
			a.described = append(a.described, description{f, a.distinctive(f)})
		}
	}
}

// readDescribed finds the constants that a function gives or stores, where plain words side by side spell them.
func (a *Alignment) readDescribed(t *text, found func(f *fact, from, to int)) {
	for _, d := range a.described {
		f, roots := d.fact, d.roots
		for from := 0; from < len(t.Words) && len(roots) > 0; from++ {
			left, to := slices.Clone(roots), from
			for ; to < min(len(t.Words), from+len(roots)+1) && len(left) > 0 && t.Words[to].Kind == sentence.Plain && !t.isCondition(to); to++ {
				before := len(left)
				if e := t.echoes[to]; e != nil {
					left = slices.DeleteFunc(left, func(root string) bool { return e.keys[root] >= asAbbreviated })
				}
				if to == from && len(left) == before {
					break
				}
			}
			if len(left) == 0 && !slices.ContainsFunc(a.mentions, func(m *mention) bool { return m.text == t && m.from == from && m.name == f.name }) {
				found(f, from, to)
				from = to
			}
		}
	}
}
