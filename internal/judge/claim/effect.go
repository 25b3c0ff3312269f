package claim

import (
	"slices"

	"needlint/code"
	"needlint/internal/support/ident"
)

var absences = words(`skips skip skipped ignores ignored omits omitted keeps kept leaves left unchanged untouched nothing
	bypasses bypassed as-is stays remains disabled disables suppresses no-op noop ignore omit keep leave bypass stay remain
	unmodified unaffected preserved preserves retained retains dropped drops discarded discards optional unlimited unbounded
	forever indefinitely default defaults excluded excludes off empty verbatim bare raw original same intact back
	succeeds accepted accepts allowed allows returned returns through`)

// effectOf reads what goes with the condition that opens at opener and ends at
// end: the clause before it, or after it when the condition leads.
func (s *sentence) effectOf(opener, previousEnd, end int) (effect Effect, mentions []string) {
	from, to := previousEnd, opener
	for i := from; i < to; i++ {
		if s.key(i) == ";" || s.is(i, "otherwise", "but") && i+1 < to && s.key(i+1) != "only" {
			from = i + 1
		}
	}
	leads := !slices.ContainsFunc(s.tokens[from:max(from, to)], func(t Token) bool {
		return !slices.Contains([]string{",", "and", "but", "or", "only", "however", "otherwise"}, t.key)
	}) || s.is(opener-1, "and", "but") || s.key(opener-1) == "," && s.key(opener) != "unless"
	if leads {
		// Without a comma the effect follows the condition directly.
		for from = end; from < len(s.tokens) && !s.is(from, ",", "then", ":", "it") && (from > end || !determiners.Has(s.key(from))); {
			from++
		}
		for to = from; to < len(s.tokens) && !s.is(to, ";", "otherwise", "else") && !conditionOpeners.Has(s.key(to)); {
			to++
		}
	}
	// The effect nearest to the condition is the one that surely depends on it.
	var found Effect
	absent, denied, idle := false, false, false
	for i := from; i < to; i++ {
		absent, denied = absent || absences.Has(s.key(i)), denied || negations.Has(s.key(i))
		idle = idle || s.is(i, "no-op", "noop") || s.key(i) == "nothing" && (s.is(i-1, "does", "do") || s.key(i+1) == "happens")
		if !leads && s.key(i) == "and" && s.token(i+1).Literal == nil && s.token(i+1).Kind == Word && i+2 < to {
			found = Effect{}
		}
		if !leads && s.is(i, ",", "and", "or") && i+1 < to {
			mentions = nil
		} else if t := s.tokens[i]; t.isName() && !s.isRelated(i) && !IsErrorName(t.Name()) {
			mentions = append(mentions, ident.Last(t.Name()))
		}
		if effect := s.effectAt(i, from, to); effect != (Effect{}) && (!leads || found == Effect{} || found == Effect{Fails: true} && effect.Error != "") {
			found = effect
		}
	}
	if denied || idle || absent && found == (Effect{}) {
		return Effect{Absent: true, Idle: idle && !denied}, nil
	}
	return found, mentions
}

func (s *sentence) effectAt(i, first, limit int) Effect {
	t := s.tokens[i]
	verb, general := s.raiseVerb(i)
	switch {
	case slices.Contains(s.errors, i), i+1 == limit && t.Kind == Word && IsErrorName(t.Name()) && s.governor(i) < first:
		return Effect{Error: ident.Last(t.Name()), Fails: true}
	case verb == "raises" || verb == "throws" || s.is(i, "error", "panics") && !slices.Contains(s.errors, i-1) && !s.is(i-2, "logs", "prints"):
		if general && !s.is(i, "fails", "fail", "aborts") {
			return Effect{}
		}
		return Effect{Fails: true}
	case t.isName() && s.nameVerb(i-1) == "calls":
		return Effect{Call: ident.Last(t.Name())}
	}
	if t.Literal != nil && t.Literal.tokens > 1 {
		return Effect{}
	}
	value, loose := s.value(i)
	if value.Kind == code.NoValue || loose {
		return Effect{}
	}
	before, _ := s.raiseVerb(i - 1)
	switch named := value.Kind == code.Named; {
	case named && (s.key(i-1) == "to" && s.is(i-2, "defaults", "default", "back") || s.key(i+1) == "is" && s.is(i+2, "used", "assumed")):
		return Effect{Default: ident.Last(value.Text)}
	// A value counts after "returns", or alone between "and" and the next "when".
	case before == "returns", s.key(i-1) == "to" && s.is(i-2, "resolves", "evaluates"), s.key(i+1) == "is" && s.key(i+2) == "returned",
		(s.is(i-1, ",", "and", "or", ":") || i == first) && i+1 == limit && (!named || isUpper(ident.Last(value.Text + "x")[0])):
		return Effect{Result: value}
	}
	return Effect{}
}
