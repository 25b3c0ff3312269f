package comments

import (
	"strings"

	"needlint/internal/support/ident"
)

// script reads what only TypeScript and JavaScript have, at a notable byte.
func (s *scanner) script(i int) int {
	switch c := s.text[i]; {
	case c == '`':
		return s.literal(i, s.template(i))
	case i == 0 && s.has(i, "#!"):
		return s.lineEnd(i)
	case s.has(i, "<!--"):
		return s.comment(i, s.lineEnd(i))
	case c == '/' && s.mayGuess() && s.startsOperand(i):
		if end, ok := s.regexp(i); ok {
			return s.literal(i, end)
		}
	case c == '<' && s.style == TSX && s.mayGuess() && s.at(i-1) != '<' && s.startsOperand(i):
		found := len(s.comments)
		end, ok := s.element(i)
		if ok {
			return s.literal(i, end)
		}
		s.comments = s.comments[:found]
		s.wasted += end - i
	}
	return i + 1
}

func (s *scanner) template(i int) int {
	for i++; i < len(s.text); {
		switch c := s.text[i]; {
		case c == '\\':
			i += 2
		case c == '`':
			return i + 1
		case c == '$' && s.at(i+1) == '{':
			i = s.embedded(i + 2)
		default:
			i++
		}
	}
	return len(s.text)
}

// startsOperand reports whether the code before i leaves room for a value, so
// that `/` is no division and `<` no comparison.
func (s *scanner) startsOperand(i int) bool {
	for last := len(s.comments) - 1; i > 0; {
		if last >= 0 && s.comments[last].End == i {
			i, last = s.comments[last].Start, last-1
			continue
		}
		if !isSpace(s.text[i-1]) {
			break
		}
		i--
	}
	switch word := s.wordBefore(i); word {
	case "":
	case "return", "typeof", "case", "in", "of", "void", "delete", "throw", "else", "do", "yield", "await", "default":
		return s.at(i-len(word)-1) != '.'
	default:
		return false
	}
	switch c := s.at(i - 1); c {
	case '+', '-':
		return s.at(i-2) != c
	case '!':
		// After a value it asserts that the value is not null.
		return s.wordBefore(i-1) == "return" || !ident.IsByte(s.at(i-2)) && s.at(i-2) != ')' && s.at(i-2) != ']'
	default:
		return strings.IndexByte(")]\"'`$", c) < 0
	}
}

func (s *scanner) regexp(i int) (end int, ok bool) {
	inClass := false
	for end = i + 1; end < len(s.text) && s.text[end] != '\n'; end++ {
		switch c := s.text[end]; {
		case c == '\\':
			end++
		case c == '[' || c == ']':
			inClass = c == '['
		case c == '/' && !inClass:
			return end + 1, true
		}
	}
	s.wasted += end - i
	return end, false
}

// element reads a JSX element, whose text is no code. If there is none at i,
// end is how far it looked.
func (s *scanner) element(i int) (end int, ok bool) {
	if next := s.at(i + 1); s.nesting >= maxNesting || !ident.IsByte(next) && next != '>' {
		return i + 1, false
	}
	s.nesting++
	defer func() { s.nesting-- }()
	if i, ok = s.tag(i + 1); !ok || s.text[i-2] == '/' {
		return i, ok
	}
	for i < len(s.text) {
		switch c := s.text[i]; {
		case c == '{':
			i = s.embedded(i + 1)
		case s.has(i, "</"):
			return s.past(i, ">"), true
		case c == '<':
			if i, ok = s.element(i); !ok {
				return i, false
			}
		case c == '>' || c == '}':
			// Text holds neither, so this was a list of type parameters.
			return i, false
		default:
			i++
		}
	}
	return i, false
}

// tag reads the name and the attributes of an element, and its `>`.
func (s *scanner) tag(i int) (end int, ok bool) {
	for typeArguments := 0; i < len(s.text); {
		switch c := s.text[i]; {
		case c == '<':
			typeArguments++
			i++
		case c == '>' && typeArguments == 0:
			return i + 1, true
		case c == '>':
			typeArguments--
			i++
		case c == '"' || c == '\'':
			i = s.past(i+1, s.text[i:i+1])
		case c == '{':
			i = s.embedded(i + 1)
		case s.has(i, "//"):
			i = s.comment(i, s.lineEnd(i))
		case s.has(i, "/*"):
			i = s.comment(i, s.blockComment(i))
		case ident.IsByte(c) || isSpace(c) || typeArguments > 0 || strings.IndexByte("=/.:-$", c) >= 0:
			i++
		default:
			return i, false
		}
	}
	return i, false
}
