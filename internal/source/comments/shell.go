package comments

import "strings"

// shell scans commands from i to the closer of a substitution, or to the end if
// closer is 0. It returns the offset after that.
func (s *scanner) shell(i int, closer byte) int {
	var documents []string
	for depth := 0; i < len(s.text); {
		switch c := s.text[i]; {
		case c == closer && depth <= 0:
			return i + 1
		case c == '\\':
			i = s.literal(i, min(i+2, len(s.text)))
		case c == '#' && (i == 0 || strings.IndexByte(" \t\n;&|(", s.text[i-1]) >= 0):
			i = s.comment(i, s.lineEnd(i))
		case c == '\'':
			i = s.literal(i, s.past(i+1, "'"))
		case s.has(i, "$'"):
			i = s.literal(i, s.escaped(i+2, "'"))
		case c == '"':
			i = s.literal(i, s.expanded(i+1, '"'))
		case s.has(i, "${"):
			i = s.literal(i, s.expanded(i+2, '}'))
		case s.has(i, "(("):
			i = s.arithmetic(i)
		case s.has(i, "<<<"):
			i += 3
		case s.has(i, "<<"):
			start := s.skip(s.skip(i+2, "-"), " \t")
			for i = start; i < len(s.text) && strings.IndexByte(" \t\n;&|<>()", s.text[i]) < 0; {
				i++
			}
			if word := strings.Trim(s.text[start:i], `"'\`); word != "" {
				documents = append(documents, word)
			}
		case c == '\n':
			for _, word := range documents {
				i = s.literal(i, s.hereDocument(i, word))
			}
			i, documents = i+1, nil
		case c == '(':
			i, depth = i+1, depth+1
		case c == ')':
			i, depth = i+1, max(0, depth-1)
		default:
			i++
		}
	}
	return len(s.text)
}

// expanded passes over a double-quoted string or a `${...}`, either of which may
// hold the other, and commands.
func (s *scanner) expanded(i int, closer byte) int {
	s.nesting++
	defer func() { s.nesting-- }()
	for i < len(s.text) {
		switch c := s.text[i]; {
		case c == closer:
			return i + 1
		case c == '\\':
			i += 2
		case s.nesting >= maxNesting:
			i++
		case c == '"':
			i = s.expanded(i+1, '"')
		case c == '\'' && closer == '}':
			i = s.quoted(i)
		case s.has(i, "${"):
			i = s.expanded(i+2, '}')
		case s.has(i, "$(("):
			i = s.arithmetic(i + 1)
		case s.has(i, "$("):
			i = s.shell(i+2, ')')
		default:
			i++
		}
	}
	return len(s.text)
}

// arithmetic passes over `((...))`, in which `<<` is a shift.
func (s *scanner) arithmetic(i int) int {
	for depth := 0; i < len(s.text) && s.text[i] != '\n'; i++ {
		switch s.text[i] {
		case '(':
			depth++
		case ')':
			if depth--; depth == 0 {
				return i + 1
			}
		}
	}
	return i
}

// hereDocument returns the end of the first line after i that is only word.
func (s *scanner) hereDocument(i int, word string) int {
	for i < len(s.text) {
		start := i + 1
		if i = s.lineEnd(start); strings.TrimLeft(s.text[start:i], "\t") == word {
			break
		}
	}
	return i
}
