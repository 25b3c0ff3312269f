package code

import (
	"math"
	"strconv"
	"strings"
)

// Numeral returns the text of a Number for a numeric literal in any common
// spelling: with a base prefix, digit separators, an exponent or a type suffix.
func Numeral(literal string) string {
	if len(literal) == 1 {
		return literal
	}
	digits := strings.ToLower(strings.ReplaceAll(strings.ReplaceAll(literal, "_", ""), "'", ""))
	sign := ""
	if rest, negative := strings.CutPrefix(digits, "-"); negative {
		sign, digits = "-", rest
	}
	suffixes := "uilnzfdjm"
	if strings.HasPrefix(digits, "0x") {
		suffixes = "uilnz"
	}
	if end := strings.IndexAny(digits, suffixes); end > 0 {
		digits = digits[:end]
	}
	if n, err := strconv.ParseUint(digits, 0, 64); err == nil {
		return sign + strconv.FormatUint(n, 10)
	}
	f, err := strconv.ParseFloat(digits, 64)
	if err != nil {
		return strings.ToLower(literal)
	}
	if f == math.Trunc(f) && f < 1e18 {
		return sign + strconv.FormatFloat(f, 'f', -1, 64)
	}
	return sign + strconv.FormatFloat(f, 'g', -1, 64)
}
