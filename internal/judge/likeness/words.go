package likeness

import (
	"slices"
	"strings"

	"needlint/internal/judge/lexicon"
	"needlint/internal/source/outcome"
	"needlint/internal/support/ident"
)

// The strength of a site's words, by where they stand.
const (
	inName     = 1
	inText     = 0.8
	inComment  = 0.6
	inValue    = 0.5
	byItsKind  = 0.5
	mostValued = 16
)

// describe enters all that a sentence may call a site.
func (a *Alignment) describe(s *site) {
	for _, t := range s.tokens {
		switch t.kind {
		case nameToken:
			a.postName(s, t.text, inText)
		case numberToken:
			a.post(s, numberKey(t.number), inText)
		case stringToken:
			a.post(s, exactKey(t.text), inName)
			a.postText(s, t.text, inText)
		}
	}
	a.postText(s, commentsAt(s.Site), inComment)
	a.postName(s, ident.Last(s.Name), inName)
	if s.Place != nil {
		a.postName(s, s.Place.Name(), inName)
	}
	a.postTerm(s, s.Value)
	a.postTerm(s, s.Error)
	if s.Kind == outcome.Test {
		for i, v := range []outcome.Value{s.Left, s.Right} {
			s.sides[i] = keysOfSide([]string{s.LeftText, s.RightText}[i], v)
			for _, key := range s.sides[i] {
				a.post(s, key, inText)
			}
		}
	}
	a.postText(s, kindWords(s.Step), byItsKind)
}

func (a *Alignment) postTerm(s *site, x *outcome.Term) {
	keysOf(x, func(key string) { a.post(s, key, inValue) })
}

// keysOf visits the keys of the parts nearest a term's top.
func keysOf(x *outcome.Term, visit func(string)) {
	if x == nil {
		return
	}
	left := mostValued
	x.Walk(func(part *outcome.Term) bool {
		if left--; left < 0 {
			return false
		}
		if n, known := part.Value(); known {
			visit(numberKey(n))
		} else if part.Op == outcome.Length {
			visit("len")
		} else if part.Literal != nil && part.Literal.Op != outcome.String {
			visit(literalKey(part.Literal.Text))
		}
		if name := part.Name(); name != "" {
			visit(exactKey(name))
			for _, root := range lexicon.Roots(name) {
				visit(root)
			}
		}
		return part.Op != outcome.Constant
	})
}

func keysOfSide(written string, v outcome.Value) (keys []string) {
	add := func(key string) {
		if !slices.Contains(keys, key) {
			keys = append(keys, key)
		}
	}
	for name := range strings.FieldsFuncSeq(written, ident.Separates) {
		add(exactKey(name))
		for _, root := range lexicon.Roots(name) {
			add(root)
		}
	}
	for _, c := range v[:min(len(v), 3)] {
		if c.Term != nil && (len(v) == 1 || !c.Term.Fixed()) {
			keysOf(c.Term, add)
		}
	}
	return keys
}

// kindWords returns what prose calls a step of that kind, whatever names it has.
func kindWords(s *outcome.Step) string {
	switch {
	case s.Kind == outcome.Test && outcome.IsOrdering(s.Op):
		return "check"
	case s.Kind == outcome.Test && isAbsence(s):
		return "check missing absent empty"
	case s.Kind == outcome.Test:
		return "check compare"
	case s.Kind == outcome.Catch:
		return "error catch"
	case s.Kind == outcome.Exit:
		return "panic assert abort"
	case s.Kind == outcome.Raise:
		return "error throw raise reject refuse"
	case s.Fails():
		return "error reject refuse result"
	case s.Kind == outcome.Return:
		return "result"
	case s.Kind == outcome.Call && outcome.IsLogging(s.Name):
		return "log"
	case s.Kind == outcome.Call:
		return ""
	case isNothing(s.Value):
		return "clear store set"
	case s.Value != nil && s.Value.Op == outcome.Operation && s.Value.Text == "+":
		return "advance increment increase add update"
	case s.Value != nil && s.Value.Op == outcome.Operation && s.Value.Text == "-":
		return "decrement decrease reduce update"
	case s.Kind == outcome.Write:
		return "store set update mark record"
	}
	return ""
}
