// Package comments finds the comments and docstrings of a source file without
// parsing it. It knows just enough of each language to tell them from strings.
package comments

import (
	"path"
	"strings"
	"unsafe"

	"needlint/code"
	"needlint/internal/support/ident"
)

// Style is a language's way of writing comments and strings.
type Style string

// The styles. All but TSX and Java are values of sphinx-codelinks' comment_type.
const (
	Bash       Style = "bash"
	CPP        Style = "cpp"
	CSharp     Style = "cs"
	Go         Style = "go"
	JSONC      Style = "jsonc"
	Python     Style = "python"
	Rust       Style = "rust"
	TypeScript Style = "ts"
	YAML       Style = "yaml"
	// TSX is TypeScript or JavaScript in which `<` may open an element.
	TSX  Style = "tsx"
	Java Style = "java"
)

// maxNesting is how deep strings and the code in them may nest. Anything
// deeper is read as part of the string.
const maxNesting = 200

// StyleOf returns the style that a file's ending stands for, or "".
func StyleOf(file string) Style {
	switch strings.ToLower(path.Ext(file)) {
	case ".c", ".ci", ".cpp", ".cc", ".cxx", ".h", ".hpp", ".hxx", ".hh", ".ihl":
		return CPP
	case ".py":
		return Python
	case ".cs":
		return CSharp
	case ".ts", ".mts", ".cts":
		return TypeScript
	case ".tsx", ".js", ".jsx", ".mjs", ".cjs":
		return TSX
	case ".yml", ".yaml":
		return YAML
	case ".rs":
		return Rust
	case ".go":
		return Go
	case ".jsonc", ".json":
		return JSONC
	case ".sh", ".bash", ".zsh", ".ksh":
		return Bash
	case ".java":
		return Java
	}
	return ""
}

// Family returns the comment_type that covers the style.
func (s Style) Family() Style {
	if s == TSX {
		return TypeScript
	}
	return s
}

// Find returns the comments and docstrings of text, marks included, in source order.
func Find(style Style, text string) []code.Span {
	s := scanner{style: style, text: text}
	s.scan()
	return s.comments
}

// Blank returns text with a space for each byte of a comment and a `"` for each
// byte of a string or docstring, so that every bracket left is one of the code.
// Line breaks stay in comments only.
func Blank(style Style, text string) string {
	s := scanner{style: style, text: text, keepLiterals: true}
	s.scan()
	blanked := []byte(text)
	for _, c := range s.comments {
		if IsDocstring(text[c.Start:c.End]) {
			s.literals = append(s.literals, c)
			continue
		}
		for i := c.Start; i < c.End; i++ {
			if blanked[i] != '\n' {
				blanked[i] = ' '
			}
		}
	}
	for _, literal := range s.literals {
		for i := literal.Start; i < literal.End; i++ {
			blanked[i] = '"'
		}
	}
	// Nothing else has these bytes.
	return unsafe.String(unsafe.SliceData(blanked), len(blanked))
}

// IsDocstring reports whether the comment that text starts with is a string.
func IsDocstring(text string) bool {
	rest := strings.TrimLeft(text[:min(len(text), 3)], "rRuUbBfFtT")
	return rest != "" && (rest[0] == '"' || rest[0] == '\'')
}

type scanner struct {
	style    Style
	text     string
	comments []code.Span
	// literals holds the outermost strings, if keepLiterals is set.
	literals     []code.Span
	keepLiterals bool
	nesting      int
	// wasted counts the bytes read for guesses that proved wrong.
	wasted int
}

func (s *scanner) scan() {
	switch s.style {
	case Python:
		s.python()
	case YAML:
		s.yaml()
	case Bash:
		s.shell(0, 0)
	default:
		s.braced(0, false)
	}
}

// mayGuess keeps the scanner linear: it stops trying readings that may fail
// once those have cost several passes over the text.
func (s *scanner) mayGuess() bool { return s.wasted < 8*len(s.text)+4096 }

// comment notes a comment and returns its end.
func (s *scanner) comment(start, end int) int {
	s.comments = append(s.comments, code.Span{Start: start, End: end})
	return end
}

// literal notes a string and returns its end.
func (s *scanner) literal(start, end int) int {
	if s.keepLiterals && s.nesting == 0 {
		s.literals = append(s.literals, code.Span{Start: start, End: end})
	}
	return end
}

// at returns the byte at i, or 0 outside the text.
func (s *scanner) at(i int) byte {
	if i < 0 || i >= len(s.text) {
		return 0
	}
	return s.text[i]
}

func (s *scanner) has(i int, prefix string) bool {
	return i <= len(s.text) && strings.HasPrefix(s.text[i:], prefix)
}

// lineEnd returns the offset of the first line break from i, or the end of the text.
func (s *scanner) lineEnd(i int) int {
	if n := strings.IndexByte(s.text[i:], '\n'); n >= 0 {
		return i + n
	}
	return len(s.text)
}

// past returns the offset after the first closer from i, or the end of the text.
func (s *scanner) past(i int, closer string) int {
	i = min(i, len(s.text))
	if n := strings.Index(s.text[i:], closer); n >= 0 {
		return i + n + len(closer)
	}
	return len(s.text)
}

// skip returns the first offset from i whose byte is not in set.
func (s *scanner) skip(i int, set string) int {
	for i < len(s.text) && strings.IndexByte(set, s.text[i]) >= 0 {
		i++
	}
	return i
}

// escaped returns the offset after the closer of a string with backslash
// escapes whose content starts at i.
func (s *scanner) escaped(i int, closer string) int {
	for ; i < len(s.text); i++ {
		if s.text[i] == '\\' {
			i++
		} else if s.text[i] == closer[0] && s.has(i, closer) {
			return i + len(closer)
		}
	}
	return len(s.text)
}

// quoted returns the end of the one-line string that opens at i. A quote that
// its line does not close, as in `#if 0` prose, stands for itself.
func (s *scanner) quoted(i int) int {
	j := i + 1
	for ; j < len(s.text) && s.text[j] != '\n'; j++ {
		switch s.text[j] {
		case '\\':
			j++
		case s.text[i]:
			return j + 1
		}
	}
	if s.wasted += j - i; !s.mayGuess() {
		return min(j, len(s.text))
	}
	return i + 1
}

// wordBefore returns the letters and digits that end at i.
func (s *scanner) wordBefore(i int) string {
	start := i
	for ident.IsByte(s.at(start - 1)) {
		start--
	}
	return s.text[start:i]
}

func (s *scanner) wordEnd(i int) int {
	for ident.IsByte(s.at(i)) {
		i++
	}
	return i
}

func isDigit(c byte) bool { return c >= '0' && c <= '9' }

func isSpace(c byte) bool { return c == ' ' || c == '\t' || c == '\n' }
