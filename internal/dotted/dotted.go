// Package dotted builds and takes apart names such as "depot.Shelf.put".
package dotted

import "strings"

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
