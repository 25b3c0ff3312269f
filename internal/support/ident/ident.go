// Package ident knows the characters of identifiers, and builds and takes apart
// dotted names such as "depot.Shelf.put".
package ident

import (
	"strings"
	"unicode"
	"unicode/utf8"
)

// Last returns the last part of a name.
func Last(name string) string { return name[strings.LastIndexByte(name, '.')+1:] }

// Join puts inner after outer. Either may be empty.
func Join(outer, inner string) string {
	if outer == "" || inner == "" {
		return outer + inner
	}
	return outer + "." + inner
}

// Outer returns a name without its last part, or "" if it has only one.
func Outer(name string) string { return name[:max(0, strings.LastIndexByte(name, '.'))] }

// asciiWord marks the ASCII letters, the digits and the underscore.
var asciiWord = func() (marks [256]bool) {
	for _, b := range []byte("ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789_") {
		marks[b] = true
	}
	return marks
}()

// IsASCII reports whether b is an ASCII letter, a digit or the underscore.
func IsASCII(b byte) bool { return asciiWord[b] }

// IsByte reports whether b can be part of an identifier, as every byte of a
// character beyond ASCII is taken to be.
func IsByte(b byte) bool { return asciiWord[b] || b >= utf8.RuneSelf }

// Separates reports whether r can be no part of an identifier.
func Separates(r rune) bool { return r < utf8.RuneSelf && !asciiWord[r] }

// Capitalised reports whether a name starts with a capital letter.
func Capitalised(name string) bool {
	first, _ := utf8.DecodeRuneInString(name)
	return unicode.IsUpper(first)
}
