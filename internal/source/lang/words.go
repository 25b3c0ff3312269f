package lang

import "needlint/internal/support/ident"

// IsWordByte reports whether b can be part of a name or a number, in a language that allows "$" in names.
func IsWordByte(b byte) bool { return ident.IsByte(b) || b == '$' }

// WordEnd returns where the run of such bytes ends that starts at an offset.
func WordEnd(text string, at int) int {
	for at < len(text) && IsWordByte(text[at]) {
		at++
	}
	return at
}
