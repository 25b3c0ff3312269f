// Package visible makes a project's text safe to print. What would steer a
// terminal, reorder a line or be read as a command by a CI runner is spelled
// out as an escape, so that a reader sees that it is there.
package visible

import (
	"fmt"
	"strings"
	"unicode"
	"unicode/utf16"
	"unicode/utf8"
)

// Line returns s as one line of inert text. It may still start with "::", which
// GitHub reads as a command at the start of a line; a Guard sees to that.
func Line(s string) string {
	var out strings.Builder
	copied := 0
	for i := 0; i < len(s); {
		if c := s[i]; ' ' <= c && c <= '~' && c != '[' {
			i++
			continue
		}
		escape, size := Escape(s, i)
		if escape != "" {
			out.WriteString(s[copied:i])
			out.WriteString(escape)
			copied = i + size
		}
		i += size
	}
	if copied == 0 {
		return s
	}
	return out.String() + s[copied:]
}

// Escape returns how to spell the character at s[i], or "" if it can stand as
// it is, and its size in bytes.
func Escape(s string, i int) (escape string, size int) {
	r, size := utf8.DecodeRuneInString(s[i:])
	switch {
	case r == '[' && opensCommand(s[:i]):
		return `\[`, size
	case r == utf8.RuneError && size == 1:
		return fmt.Sprintf(`\x%02x`, s[i]), size
	case !hidden(r):
		return "", size
	}
	quoted := fmt.Sprintf("%+q", r)
	return quoted[1 : len(quoted)-1], size
}

// JSON respells the strings of an encoded document, so that it decodes to the
// same value and is inert when printed.
func JSON(data []byte) []byte {
	s := string(data)
	var out []byte
	copied := 0
	for i, r := range s {
		// Valid JSON has these nowhere but in strings.
		if plain := ' ' <= r && r <= '~'; r == '[' && opensCommand(s[:i]) || !plain && r != '\n' && hidden(r) {
			out, copied = append(out, s[copied:i]...), i+utf8.RuneLen(r)
			for _, unit := range utf16.AppendRune(nil, r) {
				out = fmt.Appendf(out, `\u%04x`, unit)
			}
		}
	}
	if copied == 0 {
		return data
	}
	return append(out, s[copied:]...)
}

// Clip returns s if it has at most limit UTF-16 code units, which is how hosted
// services count, and else its start and an ellipsis within that limit.
func Clip(s string, limit int) string {
	units, fits := 0, 0
	for i, r := range s {
		if units < limit {
			fits = i
		}
		if units += utf16.RuneLen(r); units > limit {
			return s[:fits] + "…"
		}
	}
	return s
}

// opensCommand reports whether a bracket after before starts a command. The
// runners of GitHub and Azure look for this form anywhere in a line.
func opensCommand(before string) bool {
	const azure = "##vso"
	return strings.HasSuffix(before, "##") ||
		len(before) >= len(azure) && strings.EqualFold(before[len(before)-len(azure):], azure)
}

// hidden reports whether r acts without being seen. The joiners U+200C and
// U+200D are let through, because Persian, Indic scripts and emoji need them.
func hidden(r rune) bool {
	if r < 0x061c {
		return unicode.IsControl(r)
	}
	const tagsFirst, tagsLast = 0xe0000, 0xe007f
	switch r {
	case 0x200b, 0x2028, 0x2029, 0x2060, 0xfeff:
		return true
	}
	return unicode.Is(unicode.Bidi_Control, r) || tagsFirst <= r && r <= tagsLast
}
