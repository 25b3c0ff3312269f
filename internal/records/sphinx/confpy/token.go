package confpy

import (
	"fmt"
	"strconv"
	"strings"

	"needlint/internal/support/ident"
)

// maxNesting is how deep brackets and f-strings may nest. Python's own limit is the same.
const maxNesting = 200

type tokenKind uint8

const (
	word tokenKind = iota
	number
	text
	// formatted is an f-string with a field in it.
	formatted
	operator
)

type token struct {
	kind  tokenKind
	value string
	line  int
}

func (t token) is(s string) bool { return t.value == s && (t.kind == operator || t.kind == word) }

// statement is a logical line, or a part of one between semicolons.
type statement struct {
	indent int
	tokens []token
}

// SyntaxError is text that no Python could read.
type SyntaxError struct {
	Line    int
	Message string
}

func (e *SyntaxError) Error() string { return fmt.Sprintf("line %d: %s", e.Line, e.Message) }

type scanner struct {
	source string
	at     int
	line   int
}

func statements(source string) ([]statement, error) {
	s := &scanner{source: source, line: 1}
	var all []statement
	var current statement
	var open []token
	flush := func(indent int) {
		if len(current.tokens) > 0 {
			all = append(all, current)
		}
		current = statement{indent: indent}
	}
	for s.at < len(source) {
		switch c := source[s.at]; {
		case c == '\n':
			if s.at, s.line = s.at+1, s.line+1; len(open) == 0 {
				flush(0)
			}
		case c == ' ' || c == '\t' || c == '\f':
			if s.at++; len(current.tokens) == 0 && (len(all) == 0 || all[len(all)-1].tokens[0].line < s.line) {
				current.indent++
			}
		case c == '#':
			comment, _, _ := strings.Cut(source[s.at:], "\n")
			s.at += len(comment)
		case strings.HasPrefix(source[s.at:], "\\\n"):
			s.at, s.line = s.at+2, s.line+1
		case c == ';' && len(open) == 0:
			s.at++
			flush(current.indent)
		default:
			t, err := s.token()
			if err == nil {
				open, err = track(open, t)
			}
			if err != nil {
				return nil, err
			}
			current.tokens = append(current.tokens, t)
		}
	}
	if len(open) > 0 {
		last := open[len(open)-1]
		return nil, &SyntaxError{last.line, fmt.Sprintf("`%s` is never closed", last.value)}
	}
	flush(0)
	return all, nil
}

// track keeps the stack of open brackets.
func track(open []token, t token) ([]token, error) {
	if t.kind != operator {
		return open, nil
	}
	if strings.ContainsAny(t.value, "([{") {
		if len(open) == maxNesting {
			return nil, &SyntaxError{t.line, fmt.Sprintf("brackets nest deeper than the limit of %d", maxNesting)}
		}
		return append(open, t), nil
	}
	if i := strings.Index(")]}", t.value); i >= 0 {
		if len(open) == 0 || open[len(open)-1].value != "([{"[i:i+1] {
			return nil, &SyntaxError{t.line, fmt.Sprintf("`%s` closes no bracket of its kind", t.value)}
		}
		return open[:len(open)-1], nil
	}
	return open, nil
}

func (s *scanner) token() (token, error) {
	start := s.at
	numeric := s.source[start] >= '0' && s.source[start] <= '9'
	for s.at < len(s.source) && (ident.IsByte(s.source[s.at]) || numeric && s.source[s.at] == '.') {
		s.at++
	}
	name := s.source[start:s.at]
	if s.at < len(s.source) && (s.source[s.at] == '"' || s.source[s.at] == '\'') && len(name) <= 2 &&
		strings.Trim(name, "rbuftRBUFT") == "" {
		return s.quoted(strings.ToLower(name), 0)
	}
	switch {
	case numeric:
		return token{number, name, s.line}, nil
	case name != "":
		return token{word, name, s.line}, nil
	}
	s.at++
	if rest := s.source[start:]; strings.HasPrefix(rest, "**") || len(rest) > 1 && rest[1] == '=' && strings.IndexByte("+-*/|&=!<>:%", rest[0]) >= 0 {
		s.at++
	}
	return token{operator, s.source[start:s.at], s.line}, nil
}

// quoted reads a string literal from its opening quote.
func (s *scanner) quoted(prefix string, depth int) (token, error) {
	t := token{kind: text, line: s.line}
	quote := s.source[s.at : s.at+1]
	if triple := strings.Repeat(quote, 3); strings.HasPrefix(s.source[s.at:], triple) {
		quote = triple
	}
	s.at += len(quote)
	format := strings.ContainsAny(prefix, "ft")
	var value strings.Builder
	for fields := 0; s.at < len(s.source) && depth < maxNesting; {
		rest := s.source[s.at:]
		c, size := rest[0], 1
		switch {
		case fields == 0 && strings.HasPrefix(rest, quote):
			s.at += len(quote)
			t.value = value.String()
			return t, nil
		case fields == 0 && c == '\n' && len(quote) == 1:
			return t, &SyntaxError{t.line, "a string is not closed on its line"}
		case fields > 0 && (c == '"' || c == '\''):
			if _, err := s.quoted("", depth+1); err != nil {
				return t, err
			}
			continue
		case c == '\\' && len(rest) > 1 && (!format || rest[1] != '{' && rest[1] != '}'):
			size = escape(&value, rest, strings.Contains(prefix, "r"))
		case format && fields == 0 && (strings.HasPrefix(rest, "{{") || strings.HasPrefix(rest, "}}")):
			value.WriteByte(c)
			size = 2
		case format && c == '{':
			t.kind, fields = formatted, fields+1
		case fields > 0 && c == '}':
			fields--
		default:
			value.WriteByte(c)
		}
		s.line += strings.Count(rest[:size], "\n")
		s.at += size
	}
	return t, &SyntaxError{t.line, "a string is never closed"}
}

// escape writes what the escape at the start of rest stands for, and returns its length.
func escape(value *strings.Builder, rest string, raw bool) int {
	switch {
	case raw:
	case rest[1] == '\n':
		return 2
	case rest[1] == '"' || rest[1] == '\'':
		value.WriteByte(rest[1])
		return 2
	default:
		if c, _, tail, err := strconv.UnquoteChar(rest, 0); err == nil {
			value.WriteRune(c)
			return len(rest) - len(tail)
		}
	}
	value.WriteString(rest[:2])
	return 2
}
