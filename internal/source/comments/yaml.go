package comments

import "strings"

func (s *scanner) yaml() {
	// owner is the column of the key or dash whose value is being read. A line
	// that is indented further continues a plain scalar.
	owner, flow, plain := -1, 0, false
	lineStart, scalarStart := 0, 0
	for i := 0; i < len(s.text); {
		c := s.text[i]
		spaceAfter := i+1 == len(s.text) || isSpace(s.text[i+1])
		switch {
		case c == '\n':
			lineStart = i + 1
			i = s.skip(lineStart, " ")
			plain = plain && (flow > 0 || s.at(i) == '\n' || i-lineStart > owner && owner >= 0)
		case isSpace(c):
			i++
		case c == '#' && (i == 0 || isSpace(s.text[i-1])):
			i, plain = s.comment(i, s.lineEnd(i)), false
		case c == ':' && (spaceAfter || flow > 0 && !plain):
			if i, plain = i+1, false; flow == 0 {
				owner = max(0, scalarStart-lineStart)
			}
		case flow > 0 && c == ',':
			i, plain = i+1, false
		case flow > 0 && (c == ']' || c == '}'):
			i, plain, flow = i+1, false, flow-1
		case (c == '[' || c == '{') && (flow > 0 || !plain):
			i, plain, flow = i+1, false, flow+1
		case plain:
			i++
		case i == lineStart && s.has(i, "---"):
			i, owner, flow = i+3, -1, 0
		case (c == '-' || c == '?') && spaceAfter:
			i, owner = i+1, i-lineStart
		case c == '&' || c == '!':
			for i < len(s.text) && !isSpace(s.text[i]) {
				i++
			}
		case c == '"':
			scalarStart, i = i, s.literal(i, s.escaped(i+1, `"`))
		case c == '\'':
			// A doubled quote reads as two strings, which comes to the same.
			scalarStart, i = i, s.literal(i, s.past(i+1, "'"))
		case (c == '|' || c == '>') && flow == 0:
			i = s.blockScalar(i, owner)
		default:
			scalarStart, i, plain = i, i+1, true
		}
	}
}

// blockScalar passes over the text that the `|` or `>` at i introduces.
func (s *scanner) blockScalar(i, owner int) int {
	end := s.lineEnd(i)
	header, _, commented := strings.Cut(s.text[i:end], "#")
	if commented {
		s.comment(i+len(header), end)
	}
	margin := -1
	if digit := strings.IndexAny(header, "123456789"); digit >= 0 {
		margin = max(owner, 0) + int(header[digit]-'0')
	}
	start := end
	for next := end; next < len(s.text); {
		first := s.skip(next+1, " ")
		indent := first - next - 1
		if next = s.lineEnd(first); next == first {
			continue
		}
		if margin < 0 {
			margin = indent
		}
		if indent < margin || indent <= owner || indent == 0 && s.has(first, "---") {
			break
		}
		end = next
	}
	return s.literal(start, end)
}
