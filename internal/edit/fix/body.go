package fix

import (
	"slices"
	"strconv"
	"strings"
	"unicode"

	"needlint/code"
)

// definition returns the twin of s that has a body.
func (s *side) definition(symbol *code.Symbol) *code.Symbol {
	for _, twin := range s.Twins(symbol) {
		if !twin.Declared {
			return twin
		}
	}
	return symbol
}

// sameBody reports whether b is a under another name or in another place. Bodies
// that many symbols have, such as a stub's, match nothing.
func sameBody(sideA *side, a *code.Symbol, sideB *side, b *code.Symbol) bool {
	if a.Kind != b.Kind || !isTelling(sideA, a) {
		return false
	}
	if a.Kind == code.Type && sameMembers(sideA, a, sideB, b) {
		return true
	}
	a, b = sideA.definition(a), sideB.definition(b)
	// A function that calls itself changes its shape with its name.
	return a.Kind != code.Type && doesSomething(a) && a.Shape == b.Shape || nameless(a) == nameless(b)
}

// sameMembers reports whether more than half of the members of each type are in the other, unchanged.
func sameMembers(sideA *side, a *code.Symbol, sideB *side, b *code.Symbol) bool {
	same, own := 0, members(a)
	for _, member := range own {
		other := b.File.Symbol(b.Qualified() + "." + memberName(member, a, b))
		if other != nil && other.Kind == member.Kind && sideA.definition(member).Shape == sideB.definition(other).Shape {
			same++
		}
	}
	return 2*same > max(len(own), len(members(b)))
}

// memberName returns what a member of one type is called in its successor, since
// some languages name constructors after the type.
func memberName(member, owner, successor *code.Symbol) string {
	name := strings.TrimPrefix(member.Qualified(), owner.Qualified()+".")
	if strings.TrimPrefix(name, "~") == owner.Short() {
		return strings.TrimSuffix(name, owner.Short()) + successor.Short()
	}
	return name
}

func members(t *code.Symbol) (all []*code.Symbol) {
	prefix := t.Name + "."
	for _, s := range t.File.Symbols {
		if s.Namespace == t.Namespace && strings.HasPrefix(s.Name, prefix) {
			all = append(all, s)
		}
	}
	return all
}

// bodyKeys returns keys of which two symbols share one if sameBody holds for them.
func bodyKeys(own *side, s *code.Symbol) []string {
	defined := own.definition(s)
	keys := []string{nameless(defined)}
	if s.Kind != code.Type && doesSomething(defined) {
		keys = append(keys, strconv.FormatUint(defined.Shape, 16))
	}
	if s.Kind == code.Type {
		for _, member := range members(s) {
			keys = append(keys, "."+member.Short())
		}
	}
	return keys
}

// isTelling reports whether a symbol has enough in it to be known again.
func isTelling(own *side, s *code.Symbol) bool {
	if s.Kind == code.Type {
		all := members(s)
		if len(all) > 1 || len(all) == 1 && doesSomething(own.definition(all[0])) {
			return true
		}
	}
	s = own.definition(s)
	return s.Kind != code.Type && doesSomething(s) || slices.ContainsFunc(s.File.Comments, func(comment code.Span) bool {
		return slices.ContainsFunc(s.Spans, comment.Overlaps)
	})
}

// doesSomething tells a body from one that is empty, only raises, or returns a number or a keyword.
func doesSomething(s *code.Symbol) bool {
	if len(s.Branches)+len(s.Operators)+len(s.Comparisons) > 0 {
		return true
	}
	onlyRaises := len(s.Raises) > 0 && len(s.Outcomes) <= 1 && len(s.Calls) <= 1
	return !onlyRaises && (len(s.Uses)+len(s.Calls) > 0 || slices.ContainsFunc(s.Literals, func(v code.Value) bool { return v.Kind == code.String }))
}

// isBrief reports whether a function does no more than an accessor or a single call.
func isBrief(s *code.Symbol) bool {
	return s.Kind != code.Type && len(s.Calls)+len(s.Operators)+len(s.Branches)+len(s.Comparisons)+len(s.Literals) < 2
}

// nameless returns a symbol's text without its own name and without white space.
func nameless(s *code.Symbol) string {
	var out strings.Builder
	for _, span := range s.Spans {
		text, from := s.File.Text[span.Start:span.End], 0
		for at := range code.Tokens(text, s.Short()) {
			if at >= from {
				out.WriteString(text[from:at] + "\x00")
				from = at + len(s.Short())
			}
		}
		out.WriteString(text[from:])
	}
	return strings.Join(strings.FieldsFunc(out.String(), unicode.IsSpace), "")
}
