package cpp

import (
	"strings"

	"needlint/code"
	"needlint/internal/source/lang"
)

type tokenKind uint8

const (
	punctuation tokenKind = iota
	word
	number
	quoted
)

// token is one preprocessing token.
type token struct {
	text       string
	start, end int32
	// width is the distance from an opening bracket to its partner.
	width int32
	kind  tokenKind
	// glued is set when no space comes before the token.
	glued bool
}

// tokens is a run of tokens. Reading outside it gives empty tokens.
type tokens []token

func (ts tokens) at(i int) token {
	if i < 0 || i >= len(ts) {
		return token{}
	}
	return ts[i]
}

func (ts tokens) text(i int) string { return ts.at(i).text }

// after returns the index past the token at i, or past the brackets it opens.
func (ts tokens) after(i int) int { return min(i+int(ts.at(i).width)+1, len(ts)) }

// inside returns what stands between the bracket at i and its partner.
func (ts tokens) inside(i int) tokens {
	if ts.at(i).width == 0 {
		return nil
	}
	return ts[i+1 : min(i+int(ts[i].width), len(ts))]
}

// find returns the index of the first token outside brackets that reads text, or len(ts).
func (ts tokens) find(from int, text string) int {
	for from < len(ts) && ts[from].text != text {
		from = ts.after(from)
	}
	return min(from, len(ts))
}

func (ts tokens) span() code.Span {
	if len(ts) == 0 {
		return code.Span{}
	}
	return code.Span{Start: int(ts[0].start), End: int(ts[len(ts)-1].end)}
}

// afterAngles returns the index past the template arguments that open at i, or
// i when the `<` there is an operator.
func (ts tokens) afterAngles(i int) int {
	const mostTokens = 2000
	depth := 0
	for j := i; j < len(ts) && j < i+mostTokens && ts[i].text == "<"; j = ts.after(j) {
		switch ts[j].text {
		case "<":
			if j == i || ts[j-1].kind == word && ts.at(j+1).text != "=" {
				depth++
			}
		case ">":
			if depth--; depth == 0 {
				return j + 1
			}
		case ";", ")", "}":
			return i
		}
	}
	return i
}

// split cuts a list at the commas that stand outside brackets and template arguments.
func (ts tokens) split() (items []tokens) {
	start := 0
	for i := 0; i < len(ts); {
		if ts[i].text == "," {
			items, start = append(items, ts[start:i]), i+1
		}
		if ts[i].text == "<" && ts.at(i-1).kind == word {
			i = max(i+1, ts.afterAngles(i))
		} else {
			i = ts.after(i)
		}
	}
	if start < len(ts) {
		items = append(items, ts[start:])
	}
	return items
}

// compact spells the tokens with a space only between two words.
func (ts tokens) compact() string {
	if len(ts) == 1 {
		return ts[0].text
	}
	out := make([]byte, 0, 64)
	for i, t := range ts {
		if i > 0 && t.kind != punctuation && ts[i-1].kind != punctuation {
			out = append(out, ' ')
		}
		out = append(out, t.text...)
	}
	return string(out)
}

// pair sets the width of each opening bracket, and returns the index of the
// first brace that has no partner, or -1. Such a brace reaches to the end.
func (ts tokens) pair() (unpaired int) {
	unpaired = -1
	var open []int
	for i := range ts {
		ts[i].width = 0
		switch closer := ts[i].text; closer {
		case "(", "[", "{":
			open = append(open, i)
		case ")", "]", "}":
			for closer == "}" && len(open) > 0 && ts[open[len(open)-1]].text != "{" {
				open = open[:len(open)-1]
			}
			if last := len(open) - 1; last >= 0 && (closer == "}" || ts[open[last]].text != "{") {
				ts[open[last]].width, open = int32(i-open[last]), open[:last]
			} else if closer == "}" && unpaired < 0 {
				unpaired = i
			}
		}
	}
	for _, i := range open {
		if ts[i].text == "{" {
			ts[i].width = int32(len(ts) - i)
			if unpaired < 0 {
				unpaired = i
			}
		}
	}
	return unpaired
}

// scanner cuts source into tokens.
type scanner struct {
	text     string
	at       int
	comments []code.Span
}

func isDigit(b byte) bool { return '0' <= b && b <= '9' }

func (s *scanner) peek(ahead int) byte {
	if s.at+ahead < len(s.text) {
		return s.text[s.at+ahead]
	}
	return 0
}

// skipSpace passes blanks and comments, and reports whether a line ended. With
// stop set, it stays before the end of the line.
func (s *scanner) skipSpace(stop bool) (newLine bool) {
	for s.at < len(s.text) {
		switch c := s.text[s.at]; {
		case c == '\n' && stop:
			return true
		case c <= ' ':
			newLine = newLine || c == '\n'
			s.at++
		case c == '\\' && s.peek(1) == '\n':
			s.at += 2
		case c == '/' && (s.peek(1) == '/' || s.peek(1) == '*'):
			s.comment()
		default:
			return newLine
		}
	}
	return true
}

func (s *scanner) comment() {
	start := s.at
	if s.peek(1) == '*' {
		s.at += 2
		s.skipPast("*/")
	} else {
		for s.skipPast("\n") && s.text[s.at-2] == '\\' {
			continue
		}
		if s.text[s.at-1] == '\n' {
			s.at--
		}
	}
	s.comments = append(s.comments, code.Span{Start: start, End: s.at})
}

// skipPast moves past the next mark, or else to the end of the text.
func (s *scanner) skipPast(mark string) (found bool) {
	i := strings.Index(s.text[s.at:], mark)
	if s.at += i + len(mark); i < 0 {
		s.at = len(s.text)
	}
	return i >= 0
}

// next reads the token that starts at the current position.
func (s *scanner) next() token {
	start, kind := s.at, punctuation
	switch c := s.text[s.at]; {
	case isDigit(c) || c == '.' && isDigit(s.peek(1)):
		kind = number
		s.numeral()
	case lang.IsWordByte(c):
		kind, s.at = word, lang.WordEnd(s.text, start)
		if quote := s.peek(0); quote == '"' || quote == '\'' {
			switch s.text[start:s.at] {
			case "L", "u", "U", "u8":
				kind = quoted
				s.literal()
			case "R", "LR", "uR", "UR", "u8R":
				kind = quoted
				s.rawLiteral()
			}
		}
	case c == '"' || c == '\'':
		kind = quoted
		s.literal()
	default:
		s.at += s.operatorLength()
	}
	glued := start > 0 && s.text[start-1] > ' '
	return token{text: s.text[start:s.at], start: int32(start), end: int32(s.at), kind: kind, glued: glued}
}

func (s *scanner) numeral() {
	for s.at++; s.at < len(s.text); s.at++ {
		c, before := s.text[s.at], s.text[s.at-1]|0x20
		exponent := (c == '+' || c == '-') && (before == 'e' || before == 'p')
		if !lang.IsWordByte(c) && c != '.' && !exponent && (c != '\'' || !lang.IsWordByte(s.peek(1))) {
			return
		}
	}
}

// literal stops at the end of the line, since an apostrophe may stand alone in
// an #error or in a disabled branch.
func (s *scanner) literal() {
	quote := s.text[s.at]
	for s.at++; s.at < len(s.text) && s.text[s.at] != '\n'; s.at++ {
		if s.text[s.at] == quote {
			s.at++
			return
		}
		if s.text[s.at] == '\\' && s.at+1 < len(s.text) {
			s.at++
		}
	}
}

func (s *scanner) rawLiteral() {
	const longestDelimiter = 16
	delimiter, _, found := strings.Cut(s.text[s.at+1:min(len(s.text), s.at+2+longestDelimiter)], "(")
	if !found {
		s.literal()
		return
	}
	s.skipPast(")" + delimiter + `"`)
}

// operatorLength reads `>>` as two tokens, since it may close two templates.
func (s *scanner) operatorLength() int {
	first, second, third := s.peek(0), s.peek(1), s.peek(2)
	switch {
	case first == '.' && second == '.' && third == '.', first == '<' && (second == '<' && third == '=' || second == '=' && third == '>'):
		return 3
	case second == '=' && strings.IndexByte("=!<>+-*/%&|^", first) >= 0,
		second == first && strings.IndexByte(":<+-&|#", first) >= 0,
		first == '-' && second == '>':
		return 2
	}
	return 1
}
