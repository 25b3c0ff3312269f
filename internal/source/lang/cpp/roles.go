package cpp

import (
	"regexp"
	"sync"

	"needlint/internal/support/wordset"
)

// role says whether a name is a type or a value. The syntax of C depends on that, and
// the grammar has to guess.
type role uint8

const (
	aType role = 1 << iota
	aValue
)

// typeSpelling matches the names that are those of types by convention.
var typeSpelling = sync.OnceValue(func() *regexp.Regexp {
	return regexp.MustCompile(`^(?:[a-z_A-Z].*_t|[A-Z].*Type|(?i:[us]?int\d+|float\d+|boolean)|[us](?:8|16|32|64)|u_?(?:char|short|int|long))$`)
})

// roleOf returns what the file uses a name as, or else what its spelling says. It is
// zero where neither shows, and both roles where the file has both.
func (r *reader) roleOf(name string) role {
	if r.roles == nil {
		r.roles = rolesIn(r.File.Text)
	}
	found := r.roles()[name]
	if found == 0 && typeSpelling().MatchString(name) {
		return aType
	}
	return found
}

// rolesIn reads a file's text when it is first asked.
func rolesIn(text string) func() map[string]role {
	return sync.OnceValue(func() map[string]role {
		roles, s := map[string]role{}, scan(text)
		defer s.recycle()
		noteRoles(roles, s.tokens)
		for _, m := range s.macros {
			noteRoles(roles, m.body)
			for _, param := range m.params {
				roles[param] |= aValue
			}
			if first := m.body.at(0); !m.takesValues && (first.kind == number || first.text == "(" || first.text == "-") {
				roles[m.name.text] |= aValue
			}
		}
		return roles
	})
}

var (
	// beforeType and afterValue hold the tokens that show what their neighbour is.
	beforeType = wordset.Of(`struct class union enum typename using new`)
	afterValue = wordset.Of(`= == != <= . -> ++ -- += -= |= &= + - / % | || ?`)
)

func noteRoles(roles map[string]role, ts tokens) {
	isName := func(t token) bool {
		return t.kind == word && !statementWords.Has(t.text) && !alternativeOperators.Has(t.text) && !qualifiers.Has(t.text) && !specifiers.Has(t.text)
	}
	typedefEnd := -1
	for i, t := range ts {
		if t.text == "typedef" && i > typedefEnd {
			typedefEnd = ts.find(i, ";")
		}
		before, next := ts.at(i-1), ts.at(i+1)
		if !isName(t) || before.text == "." || before.text == "->" {
			continue
		}
		isCast := before.text == "(" && next.text == ")" && (ts.at(i-2).kind != word || ts.text(i-2) == "return") &&
			(isName(ts.at(i+2)) || ts.at(i+2).kind == number)
		switch {
		case isCast, i+1 == typedefEnd, beforeType.Has(before.text), next.text == "*" && ts.text(i+2) == ")",
			isName(next) && (!isMacroName(next.text) || !isName(before)) && before.kind != quoted:
			roles[t.text] |= aType
		case afterValue.Has(next.text), isName(before) && (next.text == "," || next.text == ")" || next.text == ";" || next.text == "["):
			roles[t.text] |= aValue
		}
	}
}
