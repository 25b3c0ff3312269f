package claim

import (
	"strings"

	"needlint/internal/support/ident"
)

// The kinds of class that prose can claim.
const (
	Pydantic  = "Pydantic model"
	Dataclass = "dataclass"
	Attrs     = "attrs class"
	TypedDict = "TypedDict"
)

// Framework is the claim that a class is of a certain kind.
type Framework struct {
	Token
	Kind string
	// Class is the class that the sentence names, or "".
	Class string
}

func (s *sentence) framework(i int) (kind string, end int) {
	t := s.token(i)
	switch word := strings.ToLower(t.Text); {
	case t.Kind != Word:
	case word == "pydantic" && s.is(i+1, "model", "models", "class", "basemodel", "schema"), word == "pydantic" && s.token(i+1).Text == "BaseModel":
		return Pydantic, i + 2
	case word == "dataclass" || word == "dataclasses" && t.Literal == nil:
		return Dataclass, i + 1
	case word == "attrs" && s.is(i+1, "class", "classes"):
		return Attrs, i + 2
	case word == "typeddict":
		return TypedDict, i + 1
	}
	return "", i
}

var classFillers = words(`is are be shall as a an the frozen immutable plain simple python defined implemented declared , (`)

func (s *sentence) readFrameworks() {
	for i := range s.tokens {
		kind, end := s.framework(i)
		if kind == "" {
			continue
		}
		for j := i; j < end; j++ {
			s.take(j)
		}
		if s.isDenied(i) || s.isRelated(i) && s.key(i-1) != "as" && s.key(i-2) != "as" {
			continue
		}
		before := i - 1
		for classFillers.Has(s.key(before)) || s.token(before).Text == "@" {
			before--
		}
		claim := Framework{Token: s.tokens[i], Kind: kind}
		for _, t := range []Token{s.token(before), s.token(end)} {
			if t.Kind == Word && isTitleCase(ident.Last(t.Name())) && (t.isName() || t.Pos != s.tokens[0].Pos) {
				claim.Class = t.Name()
			}
		}
		s.Frameworks = append(s.Frameworks, claim)
	}
}
