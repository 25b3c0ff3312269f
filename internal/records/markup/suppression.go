package markup

import (
	"slices"
	"strings"

	"needlint/need"
)

// SuppressionPrefix starts a comment that speaks to needlint.
const SuppressionPrefix = "needlint:"

// MaySuppress reports whether a record may have one among its comments.
func MaySuppress(n *need.Need) bool {
	return slices.ContainsFunc(n.Comments, func(l need.Line) bool { return strings.Contains(l.Text, SuppressionPrefix) })
}
