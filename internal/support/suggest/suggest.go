// Package suggest finds the name that someone most likely meant.
package suggest

import "strings"

// Nearest returns the candidate closest to word, or "" when none is close
// enough to be a slip of the hand. Ties go to the name that sorts first.
func Nearest(word string, candidates []string) string {
	typed := []rune(strings.ToLower(word))
	best, limit := "", max(1, len(typed)/3)
	for _, c := range candidates {
		if c == word {
			continue
		}
		d := distance(typed, []rune(strings.ToLower(c)), limit)
		if d < limit || d == limit && (best == "" || c < best) {
			best, limit = c, d
		}
	}
	return best
}

// distance counts insertions, deletions, substitutions and swaps of
// neighbours, and gives up with limit+1 once the count must exceed limit.
func distance(a, b []rune, limit int) int {
	if len(a)-len(b) > limit || len(b)-len(a) > limit {
		return limit + 1
	}
	n := len(b) + 1
	rows := make([]int, 3*n)
	older, previous, row := rows[:n], rows[n:2*n], rows[2*n:]
	for j := range previous {
		previous[j] = j
	}
	for i := 1; i <= len(a); i++ {
		row[0] = i
		least := i
		for j := 1; j <= len(b); j++ {
			cost := 1
			if a[i-1] == b[j-1] {
				cost = 0
			}
			row[j] = min(previous[j]+1, row[j-1]+1, previous[j-1]+cost)
			if i > 1 && j > 1 && a[i-1] == b[j-2] && a[i-2] == b[j-1] {
				row[j] = min(row[j], older[j-2]+1)
			}
			least = min(least, row[j])
		}
		if least > limit {
			return limit + 1
		}
		older, previous, row = previous, row, older
	}
	return previous[len(b)]
}

// Extending returns the first candidate that is word with more put before or
// after it, or the other way round. Very short names are in too many others to count.
func Extending(word string, candidates []string) string {
	const shortest = 3
	for _, c := range candidates {
		long, short := strings.ToLower(c), strings.ToLower(word)
		if len(long) < len(short) {
			long, short = short, long
		}
		if len(short) >= shortest && (strings.HasPrefix(long, short) || strings.HasSuffix(long, short)) {
			return c
		}
	}
	return ""
}

// Within reports whether at most so many slips turn a into b. Case counts for none.
func Within(a, b string, slips int) bool {
	return distance([]rune(strings.ToLower(a)), []rune(strings.ToLower(b)), slips) <= slips
}

// Choices lists the first most of some names for a message, as "`a`, `b` or `c`".
func Choices(names []string, most int) string {
	switch last := len(names) - 1; {
	case last >= most:
		return "`" + strings.Join(names[:most], "`, `") + "` or one of the others"
	case last > 0:
		return "`" + strings.Join(names[:last], "`, `") + "` or `" + names[last] + "`"
	}
	return "`" + strings.Join(names, "") + "`"
}
