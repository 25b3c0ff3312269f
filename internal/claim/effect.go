package claim

import (
	"slices"

	"needlint/code"
)

var absences = words(`skips skip skipped ignores ignored omits omitted keeps kept leaves left unchanged untouched nothing
	bypasses bypassed as-is stays remains disabled disables suppresses`)

// effectOf reads what goes with the condition that opens at opener and ends at
// end: the clause before it, or after it when the condition leads.
func (s *sentence) effectOf(opener, previousEnd, end int) Effect {
	from, to := previousEnd, opener
	for i := from; i < to; i++ {
		if s.key(i) == ";" || s.key(i) == "otherwise" && i+1 < to {
			from = i + 1
		}
	}
	leads := !slices.ContainsFunc(s.tokens[from:max(from, to)], func(t Token) bool {
		return !slices.Contains([]string{",", "and", "but", "or", "only", "however", "otherwise"}, t.key)
	}) || s.is(opener-1, "and", "but") || s.key(opener-1) == "," && s.key(opener) != "unless"
	if leads {
		for from = end; from < len(s.tokens) && !s.is(from, ",", "then", ":", "it"); {
			from++
		}
		for to = from; to < len(s.tokens) && !s.is(to, ";", "otherwise", "else") && !conditionOpeners()[s.key(to)]; {
			to++
		}
	}
	// The effect nearest to the condition is the one that surely depends on it.
	var found Effect
	absent := false
	for i := from; i < to; i++ {
		absent = absent || negations()[s.key(i)] || absences()[s.key(i)]
		if effect := s.effectAt(i, to); effect != (Effect{}) && (!leads || found == Effect{} || found == Effect{Fails: true} && effect.Error != "") {
			found = effect
		}
	}
	if absent {
		return Effect{Absent: true}
	}
	return found
}

func (s *sentence) effectAt(i, limit int) Effect {
	t := s.tokens[i]
	verb, general := s.raiseVerb(i)
	switch {
	case slices.Contains(s.errors, i):
		return Effect{Error: Last(t.Name()), Fails: true}
	case verb == "raises" || verb == "throws" || s.is(i, "error", "panics") && !slices.Contains(s.errors, i-1) && !s.is(i-2, "logs", "prints"):
		if general && !s.is(i, "fails", "fail", "aborts") {
			return Effect{}
		}
		return Effect{Fails: true}
	case t.isName() && s.nameVerb(i-1) == "calls":
		return Effect{Call: Last(t.Name())}
	}
	// A value counts after "returns", or alone between "and" and the next "when".
	if before, _ := s.raiseVerb(i - 1); before == "returns" || s.is(i-1, ",", "and", "or") && i+1 == limit {
		if value, _ := s.value(i); value.Kind != code.NoValue && value.Kind != code.Named && (t.Literal == nil || t.Literal.tokens == 1) {
			return Effect{Result: value}
		}
	}
	return Effect{}
}
