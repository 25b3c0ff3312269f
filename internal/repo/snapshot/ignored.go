package snapshot

import "strings"

// Ignores reports whether the .gitignore files of s cover a file, which need not exist.
// What only one clone ignores does not count, so every clone gets the same answer.
func Ignores(s Snapshot, file string) bool {
	var rules []ignoreRule
	for end := 0; ; {
		if data, err := s.Read(file[:end] + ".gitignore"); err == nil {
			rules = append(rules, parseIgnores(string(data), file[:end])...)
		}
		slash := strings.IndexByte(file[end:], '/')
		if slash < 0 {
			return isIgnored(rules, file, false)
		}
		if end += slash + 1; isIgnored(rules, file[:end-1], true) {
			return true
		}
	}
}
