package comments

import "strings"

// suite is a Python block.
type suite struct {
	// indent is that of the line that opens the block.
	indent int
	// documented says that a bare string in the block is a docstring.
	documented bool
}

func (s *scanner) python() {
	suites := []suite{{indent: -1, documented: true}}
	for i := 0; i < len(s.text); {
		start := s.skip(i, " \t\f")
		if c := s.at(start); c != '\n' && c != '#' {
			for suites[len(suites)-1].indent >= start-i {
				suites = suites[:len(suites)-1]
			}
		}
		word := s.text[start:s.wordEnd(start)]
		defines := word == "def" || word == "class" || word == "async" && s.has(s.skip(start+len(word), " \t"), "def")
		end, opens := s.logicalLine(start, suites[len(suites)-1].documented, defines)
		if opens {
			suites = append(suites, suite{indent: start - i, documented: defines})
		}
		i = end + 1
	}
}

// logicalLine scans to the line break that ends a statement, and reports whether
// the statement opens a block.
func (s *scanner) logicalLine(i int, documented, defines bool) (end int, opens bool) {
	statement, depth := i, 0
	for i < len(s.text) {
		c := s.text[i]
		switch c {
		case '\n':
			if depth <= 0 {
				return i, opens
			}
		case '#':
			i = s.comment(i, s.lineEnd(i))
			continue
		case '"', '\'':
			prefix := s.stringPrefix(i)
			start := i - len(prefix)
			i, opens = s.pythonString(i, prefix), false
			if next := s.at(s.skip(i, " \t")); documented && start == statement && strings.IndexByte("\n#;\x00", next) >= 0 {
				s.comment(start, i)
			} else {
				s.literal(start, i)
			}
			continue
		case '\\':
			i++
		case '(', '[', '{':
			depth++
		case ')', ']', '}':
			depth--
		case ':':
			if depth == 0 && defines {
				documented, defines, statement = true, false, s.skip(i+1, " \t")
			}
		case ';':
			statement = s.skip(i+1, " \t")
		}
		if c > ' ' {
			opens = c == ':'
		}
		i++
	}
	return len(s.text), false
}

func (s *scanner) stringPrefix(quote int) string {
	if word := s.wordBefore(quote); len(word) <= 2 && strings.Trim(word, "rRuUbBfFtT") == "" {
		return word
	}
	return ""
}

// pythonString returns the end of the string whose first quote is at i.
func (s *scanner) pythonString(i int, prefix string) int {
	closer := s.text[i : i+1]
	if s.at(i+1) == closer[0] && s.at(i+2) == closer[0] {
		closer = s.text[i : i+3]
	}
	formatted := strings.ContainsAny(prefix, "fFtT") && s.nesting < maxNesting
	for i += len(closer); i < len(s.text); {
		switch c := s.text[i]; {
		case c == '\\' && s.at(i+1) != '{', c == '{' && s.at(i+1) == '{':
			i += 2
		case c == closer[0] && s.has(i, closer):
			return i + len(closer)
		case c == '\n' && len(closer) == 1:
			return i
		case c == '{' && formatted:
			i = s.replacementField(i + 1)
		default:
			i++
		}
	}
	return len(s.text)
}

// replacementField passes over the expression in an f-string's braces, where
// the string's own quote may open another string. It stops at a format.
func (s *scanner) replacementField(i int) int {
	s.nesting++
	defer func() { s.nesting-- }()
	for depth := 0; i < len(s.text); {
		switch c := s.text[i]; {
		case c == '"' || c == '\'':
			i = s.pythonString(i, s.stringPrefix(i))
			continue
		case depth == 0 && (c == '}' || c == ':'):
			return i + 1
		case c == '(' || c == '[' || c == '{':
			depth++
		case c == ')' || c == ']' || c == '}':
			depth--
		}
		i++
	}
	return i
}
