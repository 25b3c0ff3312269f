package syntax

import (
	"slices"
	"strings"

	"needlint/code"
	"needlint/internal/source/comments"
	"needlint/internal/support/ident"
)

// Token is a word, a number, a string or a mark, found without a grammar.
type Token struct {
	code.Span
	// Text is `"` for any string. A string's prefix may be a word of its own.
	Text string
	// Partner is the index of a bracket's other half, and else the token's own index.
	// Within is that of the opening bracket around the token, or -1.
	Partner, Within int
	// StartsLine is set when a line break comes before the token.
	StartsLine bool
}

// IsWord reports whether t is a name, a keyword or a number.
func (t Token) IsWord() bool { return t.Text != "" && isWordByte(t.Text[0]) }

func isWordByte(b byte) bool { return ident.IsByte(b) || b == '$' }

// Tokens is the tokens of a text. They serve to find what a grammar misses.
type Tokens []Token

// longMarks lacks `>>` and `>=`, whose first half may close a list of types.
var longMarks = strings.Fields(`..= ... .. :: -> => == != <= && || := ** += -= *= /= %= &= |= ^=`)

// Lex cuts a text into tokens.
func Lex(style comments.Style, text string) (ts Tokens) {
	bare := comments.Blank(style, text)
	within, startsLine := -1, true
	for at := 0; at < len(bare); {
		c, end := bare[at], at+1
		switch {
		case c <= ' ':
			at, startsLine = end, startsLine || c == '\n'
			continue
		case c == '\\' && strings.HasPrefix(bare[end:], "\n"):
			at += 2
			continue
		case c == '"':
			end = len(bare) - len(strings.TrimLeft(bare[at:], `"`))
		case isWordByte(c):
			for end < len(bare) && isWordByte(bare[end]) {
				end++
			}
		default:
			if i := slices.IndexFunc(longMarks, func(mark string) bool { return strings.HasPrefix(bare[at:], mark) }); i >= 0 {
				end = at + len(longMarks[i])
			}
		}
		t := Token{Span: code.Span{Start: at, End: end}, Text: bare[at:end], Partner: len(ts), Within: within, StartsLine: startsLine}
		switch c {
		case '"':
			t.Text = `"`
		case '(', '[', '{':
			within = len(ts)
		case ')', ']', '}':
			if within >= 0 {
				ts[within].Partner, t.Partner, t.Within = len(ts), within, ts[within].Within
				within = t.Within
			}
		}
		ts, at, startsLine = append(ts, t), end, false
	}
	return ts
}

// At returns the token at i, or an empty one that stands in no brackets.
func (ts Tokens) At(i int) Token {
	if i < 0 || i >= len(ts) {
		return Token{Partner: i, Within: -1}
	}
	return ts[i]
}

// Is reports whether the token at i reads one of the texts.
func (ts Tokens) Is(i int, texts ...string) bool { return slices.Contains(texts, ts.At(i).Text) }

// After returns the index past the token at i, or past the brackets that it opens.
func (ts Tokens) After(i int) int { return max(i, ts.At(i).Partner) + 1 }

// Until returns the index of the first of the texts from i on that is not in further
// brackets. Failing that it is where the brackets around i close, or len(ts).
func (ts Tokens) Until(i int, texts ...string) int {
	// No piece of syntax that needs mending is longer, and the bound keeps the work linear.
	const mostSteps = 1000
	for steps := 0; i < len(ts) && ts[i].Partner >= i && !ts.Is(i, texts...) && steps < mostSteps; steps++ {
		i = ts.After(i)
	}
	return i
}

// Range returns the bytes of the tokens from one index up to another.
func (ts Tokens) Range(from, to int) code.Span {
	start := ts.At(from).Start
	return code.Span{Start: start, End: max(start, ts.At(to-1).End)}
}
