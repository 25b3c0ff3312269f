package likeness

import (
	"strconv"
	"strings"

	"needlint/code"
	"needlint/internal/support/ident"
	"needlint/internal/support/wordset"
)

type tokenKind uint8

const (
	nameToken tokenKind = iota
	numberToken
	stringToken
	signToken
)

// token is a piece of code. The languages differ too little here to need their own rules.
type token struct {
	kind   tokenKind
	text   string
	at     int
	number float64
}

// mostText bounds the code that is read for one step.
const mostText = 1500

// scan returns the tokens of a site, without its comments.
func scan(s code.Site) (all []token) {
	text, end := s.File.Text, min(s.End, s.Start+mostText)
	for at := s.Start; at < end; {
		t, next := token{kind: signToken, at: at}, at+1
		switch b := text[at]; {
		case b <= ' ' || s.File.InComment(at):
			at++
			continue
		case ident.IsByte(b):
			isNumber := b <= '9'
			for next < end && (ident.IsByte(text[next]) || isNumber && text[next] == '.' && next+1 < end && isDigit(text[next+1])) {
				next++
			}
			if t.kind = nameToken; isNumber {
				t.kind = numberToken
				t.number, _ = strconv.ParseFloat(code.Numeral(text[at:next]), 64)
			}
		case b == '"' || b == '`' || b == '\'':
			if closing := closingQuote(text[:end], at); closing > 0 {
				t.kind, next = stringToken, closing+1
			}
		default:
			for next < end && next-at < 3 && strings.IndexByte("<>=&|+-*/:", text[next]) >= 0 && longSigns.Has(text[at:next+1]) {
				next++
			}
		}
		if t.text = text[at:next]; t.kind == stringToken {
			t.text = t.text[1 : len(t.text)-1]
		}
		all, at = append(all, t), next
	}
	return all
}

func isDigit(b byte) bool { return '0' <= b && b <= '9' }

var longSigns = wordset.Of(`<< >> >>> <= >= == != === !== && || ++ -- -> => :: := += -= *= /= %= &= |= ^= <<= >>= // **`)

// closingQuote returns where a string ends on its line, or 0 for a lone quote such as a lifetime's.
func closingQuote(text string, start int) int {
	for at := start + 1; at < len(text) && text[at] != '\n'; at++ {
		switch text[at] {
		case '\\':
			at++
		case text[start]:
			return at
		}
	}
	return 0
}

// commentsAt returns the comments on the lines just above a site, and at the end of its first line.
func commentsAt(s code.Site) string {
	const mostLines = 4
	text := s.File.Text
	start := strings.LastIndexByte(text[:s.Start], '\n') + 1
	from := start
	for range mostLines {
		above := strings.LastIndexByte(text[:max(0, from-1)], '\n') + 1
		line := strings.TrimLeft(text[above:from], " \t")
		if from == 0 || strings.TrimSpace(line) == "" || !s.File.InComment(from-len(line)) {
			break
		}
		from = above
	}
	comments := text[from:start]
	for at := s.Start; at < min(len(text), s.Start+200) && text[at] != '\n'; at++ {
		if (text[at] == '/' || text[at] == '#') && s.File.InComment(at) {
			rest, _, _ := strings.Cut(text[at:min(len(text), at+200)], "\n")
			return comments + rest
		}
	}
	return comments
}
