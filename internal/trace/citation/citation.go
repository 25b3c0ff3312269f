// Package citation reads the values of :source_doc: and :source_symbol:.
package citation

import (
	"path"
	"strings"
)

// Entry is one path or name in a value.
type Entry struct {
	Written string
	// Offset is where Written starts in the value, in bytes.
	Offset int
}

// Split cuts a value at line breaks, and at commas outside brackets.
func Split(value string) (entries []Entry) {
	const wrapping = " \t`\"'"
	for start, i := 0, 0; i <= len(value); i++ {
		if i < len(value) && value[i] != '\n' && value[i] != ',' {
			if value[i] == '(' || value[i] == '<' || value[i] == '[' {
				i = max(i, closing(value, i))
			}
			continue
		}
		piece := strings.TrimLeft(value[start:i], wrapping)
		if written := strings.TrimRight(piece, wrapping); written != "" {
			entries = append(entries, Entry{written, i - len(piece)})
		}
		start = i + 1
	}
	return entries
}

// closing returns where the bracket that opens at i closes on its line, or 0.
// The "<" in operator< opens nothing.
func closing(text string, i int) int {
	const longest = 500
	kind := strings.IndexByte("(<[", text[i])
	if kind < 0 || text[i] == '<' && strings.HasSuffix(strings.TrimRight(text[max(0, i-12):i], "< "), "operator") {
		return 0
	}
	depth := 0
	for j := i; j < min(len(text), i+longest) && text[j] != '\n'; j++ {
		switch text[j] {
		case text[i]:
			depth++
		case ")>]"[kind]:
			if depth--; depth == 0 {
				return j
			}
		}
	}
	return 0
}

// Path returns a written path as the repository has it. A URL stays as it is.
func Path(written string) string {
	if strings.Contains(written, "://") {
		return written
	}
	return strings.TrimPrefix(path.Clean(strings.ReplaceAll(written, `\`, "/")), "/")
}

// Symbol returns a written symbol as a dotted name. Parameter lists and type
// arguments are dropped, since overloads and instances are one symbol, and so
// are the brackets of Go's (*T).Method.
func Symbol(written string) string {
	if end := strings.Index(written, ")."); strings.HasPrefix(written, "(") && end > 0 {
		written = strings.TrimPrefix(written[1:end], "*") + written[end+1:]
	}
	var name []byte
	for i := 0; i < len(written); i++ {
		rest, starts := written[i:], i == 0 || strings.IndexByte(".:", written[i-1]) >= 0
		switch end := closing(written, i); {
		case starts && isOperator(rest):
			if open := strings.LastIndexByte(rest, '('); open > len("operator") && strings.HasSuffix(rest, ")") {
				rest = strings.TrimSpace(rest[:open])
			}
			return string(name) + strings.ReplaceAll(rest, "::", ".")
		case end > 0 && !starts:
			i = end
		case strings.HasPrefix(rest, "::"):
			name, i = append(name, '.'), i+1
		case rest[0] == '#' && !starts:
			// Javadoc's Class#member; at the start of a part it marks a private name.
			name = append(name, '.')
		default:
			name = append(name, rest[0])
		}
	}
	return strings.TrimSpace(string(name))
}

func isOperator(name string) bool {
	sign, found := strings.CutPrefix(name, "operator")
	return found && sign != "" && strings.IndexByte(" ()[]<>=!+-*/%&|^~,\"", sign[0]) >= 0
}
