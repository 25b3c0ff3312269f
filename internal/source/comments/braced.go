package comments

import (
	"strings"
	"unicode/utf8"

	"needlint/internal/support/ident"
)

// notable holds the bytes at which a language with C's comments needs a closer look.
var notable = [256]bool{'/': true, '"': true, '\'': true, '`': true, '{': true, '}': true, '#': true, '<': true}

// braced scans code with C's comments from i. If embedded, the code stands in a
// string or an element, and the result is the offset after its closing brace.
func (s *scanner) braced(i int, embedded bool) int {
	script := s.style.Family() == TypeScript
	for depth := 0; i < len(s.text); {
		c := s.text[i]
		switch {
		case !notable[c]:
			i++
		case c == '{':
			depth++
			i++
		case c == '}':
			if i++; embedded && depth == 0 {
				return i
			}
			depth--
		case c == '/' && s.at(i+1) == '/':
			i = s.comment(i, s.lineComment(i))
		case c == '/' && s.at(i+1) == '*':
			i = s.comment(i, s.blockComment(i))
		case c == '"':
			i = s.literal(i, s.doubleQuoted(i))
		case c == '\'':
			i = s.singleQuoted(i)
		case c == '`' && s.style == Go:
			i = s.literal(i, s.past(i+1, "`"))
		case c == '#' && (s.style == CPP || s.style == CSharp):
			i = s.directive(i)
		case script:
			i = s.script(i)
		default:
			i++
		}
	}
	return len(s.text)
}

// embedded scans the code that follows an opening brace in a string.
func (s *scanner) embedded(i int) int {
	if s.nesting >= maxNesting {
		return i
	}
	s.nesting++
	i = s.braced(i, true)
	s.nesting--
	return i
}

func (s *scanner) lineComment(i int) int {
	end := s.lineEnd(i)
	for s.style == CPP && end < len(s.text) && s.text[end-1] == '\\' {
		end = s.lineEnd(end + 1)
	}
	return end
}

func (s *scanner) blockComment(i int) int {
	if s.style != Rust {
		return s.past(i+2, "*/")
	}
	for depth := 0; i < len(s.text); i++ {
		if s.has(i, "/*") {
			depth++
			i++
		} else if s.has(i, "*/") {
			if depth--; depth == 0 {
				return i + 2
			}
			i++
		}
	}
	return len(s.text)
}

func (s *scanner) doubleQuoted(i int) int {
	switch s.style {
	case CPP:
		switch s.wordBefore(i) {
		case "R", "LR", "uR", "UR", "u8R":
			const longestDelimiter = 16
			if delimiter, _, raw := strings.Cut(s.text[i+1:min(len(s.text), i+2+longestDelimiter)], "("); raw {
				return s.past(i+2+len(delimiter), ")"+delimiter+`"`)
			}
		}
	case Rust:
		hashes := i
		for s.at(hashes-1) == '#' {
			hashes--
		}
		if prefix := s.wordBefore(hashes); prefix == "r" || prefix == "br" || prefix == "cr" {
			return s.past(i+1, `"`+s.text[hashes:i])
		}
		return s.escaped(i+1, `"`)
	case Java:
		if s.has(i, `"""`) {
			return s.escaped(i+3, `"""`)
		}
	case CSharp:
		return s.sharpString(i)
	}
	return s.quoted(i)
}

// sharpString reads C#'s plain, verbatim, raw and interpolated strings.
func (s *scanner) sharpString(i int) int {
	prefix := s.text[max(0, i-2):i]
	prefix = prefix[len(strings.TrimRight(prefix, "@$")):]
	verbatim, interpolated := strings.Contains(prefix, "@"), strings.Contains(prefix, "$")
	if !verbatim && s.has(i, `"""`) {
		content := s.skip(i, `"`)
		return s.past(content, s.text[i:content])
	}
	for i++; i < len(s.text); {
		switch c := s.text[i]; {
		case c == '\\' && !verbatim, verbatim && s.has(i, `""`), interpolated && s.has(i, "{{"):
			i += 2
		case c == '"':
			return i + 1
		case c == '\n' && !verbatim:
			return i
		case c == '{' && interpolated:
			i = s.embedded(i + 1)
		default:
			i++
		}
	}
	return len(s.text)
}

func (s *scanner) singleQuoted(i int) int {
	switch s.style {
	case JSONC:
		return i + 1
	case CPP:
		// In a number it separates digits.
		if word := s.wordBefore(i); word != "" && (isDigit(word[0]) || s.at(i-len(word)-1) == '\'' && ident.IsByte(s.at(i+1))) {
			return i + 1
		}
	case Rust:
		// Without a closing quote after one character, it starts a lifetime.
		if _, size := utf8.DecodeRuneInString(s.text[i+1:]); s.at(i+1) != '\\' && s.at(i+1+size) != '\'' {
			return i + 1
		}
	}
	return s.literal(i, s.quoted(i))
}

// directive passes over the free text of a preprocessor line. As sphinx-codelinks
// sees it, that text ends at a block comment, and `//` is part of it.
func (s *scanner) directive(i int) int {
	before := i
	for s.at(before-1) == ' ' || s.at(before-1) == '\t' {
		before--
	}
	if before > 0 && s.text[before-1] != '\n' {
		return i + 1
	}
	name := s.skip(i+1, " \t")
	start := s.wordEnd(name)
	switch s.text[name:start] {
	case "define":
		if start = s.wordEnd(s.skip(start, " \t")); s.at(start) == '(' {
			start += strings.IndexByte(s.text[start:s.lineEnd(start)], ')') + 1
		}
	case "error", "warning", "region", "endregion":
	case "pragma", "undef", "line":
		if s.style == CSharp {
			return start
		}
	default:
		return start
	}
	start = s.skip(start, " \t")
	if s.has(start, "//") {
		return start
	}
	end := start
	for end < len(s.text) && s.text[end] != '\n' && !s.has(end, "/*") {
		switch {
		case s.has(end, "\\\n"):
			end += 2
		case s.text[end] == '"':
			end = s.quoted(end)
		default:
			end++
		}
	}
	return s.literal(start, end)
}
