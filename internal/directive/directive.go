// Package directive recognises the comments that speak to needlint.
package directive

import (
	"slices"
	"strings"

	"needlint/need"
)

// Prefix starts such a comment.
const Prefix = "needlint:"

// MayBeOn reports whether a record may have one among its comments.
func MayBeOn(n *need.Need) bool {
	return slices.ContainsFunc(n.Comments, func(l need.Line) bool { return strings.Contains(l.Text, Prefix) })
}
