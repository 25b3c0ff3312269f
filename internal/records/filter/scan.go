package filter

import (
	"errors"
	"fmt"
	"strconv"
	"strings"
	"unicode"
	"unicode/utf8"
)

type tokenKind int

const (
	endToken tokenKind = iota
	// wordToken is a name or a keyword.
	wordToken
	// literalToken is a number or a string.
	literalToken
	signToken
)

type token struct {
	kind  tokenKind
	text  string
	value any
}

func isNameRune(c rune) bool {
	return c == '_' || unicode.IsLetter(c) || unicode.IsDigit(c) || unicode.IsMark(c)
}

func isDigit(s string, i int) bool { return i < len(s) && '0' <= s[i] && s[i] <= '9' }

// scan splits source into tokens, the last of which is an endToken.
func scan(source string) (tokens []token, err error) {
	for {
		source = strings.TrimSpace(source)
		var t token
		switch {
		case source == "":
			return append(tokens, token{}), nil
		case source[0] == '#':
			_, source, _ = strings.Cut(source, "\n")
			continue
		case strings.HasPrefix(source, "\\\n"):
			source = source[2:]
			continue
		case isDigit(source, 0), source[0] == '.' && isDigit(source, 1):
			t, err = scanNumber(source)
		default:
			t, err = scanOther(source)
		}
		if err != nil {
			return nil, err
		}
		tokens, source = append(tokens, t), source[len(t.text):]
	}
}

func scanOther(source string) (token, error) {
	rest := strings.TrimLeftFunc(source, isNameRune)
	word := source[:len(source)-len(rest)]
	if rest != "" && (rest[0] == '"' || rest[0] == '\'') {
		switch prefix := strings.ToLower(word); prefix {
		case "", "u", "r":
			return scanString(source, len(word), prefix == "r")
		case "f", "rf", "fr", "b", "rb", "br":
			return token{}, unsupported("`" + word + "\"...\"` strings")
		}
	}
	if word != "" {
		return token{kind: wordToken, text: word}, nil
	}
	for _, sign := range []string{"==", "!=", "<=", ">=", "//", "**", "<<", ">>", ":=", "&&", "||"} {
		if strings.HasPrefix(source, sign) {
			return token{kind: signToken, text: sign}, nil
		}
	}
	_, size := utf8.DecodeRuneInString(source)
	return token{kind: signToken, text: source[:size]}, nil
}

func scanNumber(source string) (token, error) {
	end := 0
	run := func(set string) { end = len(source) - len(strings.TrimLeft(source[end:], set)) }
	at := func(set string) bool { return end < len(source) && strings.IndexByte(set, source[end]) >= 0 }
	const decimal = "0123456789_"
	run(decimal)
	whole := true
	if source[:end] == "0" && at("xXoObB") {
		end++
		run(decimal + "abcdefABCDEF")
	} else {
		if at(".") {
			end, whole = end+1, false
			run(decimal)
		}
		if at("eE") && (isDigit(source, end+1) || isDigit(source, end+2) && strings.ContainsAny(source[end+1:end+2], "+-")) {
			end, whole = end+2, false
			run(decimal)
		}
	}
	t := token{kind: literalToken, text: source[:end]}
	var err error
	switch {
	case !whole:
		t.value, err = strconv.ParseFloat(strings.ReplaceAll(t.text, "_", ""), 64)
	case t.text[0] == '0' && isDigit(t.text, 1) && strings.Trim(t.text, "0_") != "":
		err = strconv.ErrSyntax
	default:
		t.value, err = strconv.ParseInt(t.text, 0, 64)
	}
	if errors.Is(err, strconv.ErrRange) {
		return t, errHugeNumber()
	} else if err != nil {
		return t, fmt.Errorf("`%s` is no number; put text in quotes", t.text)
	}
	return t, nil
}

func errHugeNumber() error { return unsupported("numbers that need over 64 bits") }

// scanString reads the string whose opening quote is at start.
func scanString(source string, start int, raw bool) (token, error) {
	quote := source[start : start+1]
	if triple := strings.Repeat(quote, 3); strings.HasPrefix(source[start:], triple) {
		quote = triple
	}
	var value strings.Builder
	for rest := source[start+len(quote):]; rest != ""; {
		switch {
		case strings.HasPrefix(rest, quote):
			return token{literalToken, source[:len(source)-len(rest)+len(quote)], value.String()}, nil
		case rest[0] != '\\' || len(rest) == 1:
			value.WriteByte(rest[0])
			rest = rest[1:]
		case raw:
			value.WriteString(rest[:2])
			rest = rest[2:]
		default:
			text, length, err := unescape(rest)
			if err != nil {
				return token{}, err
			}
			value.WriteString(text)
			rest = rest[length:]
		}
	}
	return token{}, fmt.Errorf("a string has no closing `%s`", quote)
}

// unescape reads the escape that starts s. Like Python, it keeps one that it
// does not know, which is why `search("\d", id)` works.
func unescape(s string) (text string, length int, err error) {
	switch s[1] {
	case '\n':
		return "", 2, nil
	case '"', '\'', '\\':
		return s[1:2], 2, nil
	case 'N':
		return "", 0, unsupported("`\\N{...}`")
	case 'a', 'b', 'f', 'n', 'r', 't', 'v', 'x', 'u', 'U':
		c, _, rest, err := strconv.UnquoteChar(s, 0)
		if err != nil {
			return "", 0, fmt.Errorf("the escape `%s` lacks its hex digits; write a backslash as `\\\\`", s[:2])
		}
		return string(c), len(s) - len(rest), nil
	}
	digits := s[1:min(4, len(s))]
	if digits = digits[:len(digits)-len(strings.TrimLeft(digits, "01234567"))]; digits != "" {
		c, _ := strconv.ParseInt(digits, 8, 32)
		return string(rune(c)), 1 + len(digits), nil
	}
	return s[:2], 2, nil
}
