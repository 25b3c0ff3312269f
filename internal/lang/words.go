package lang

// IsWordByte reports whether b can be part of a name or a number, in a language that allows "$" in names.
func IsWordByte(b byte) bool {
	return 'a' <= b|0x20 && b|0x20 <= 'z' || b == '_' || '0' <= b && b <= '9' || b == '$' || b >= 0x80
}

// WordEnd returns where the run of such bytes ends that starts at an offset.
func WordEnd(text string, at int) int {
	for at < len(text) && IsWordByte(text[at]) {
		at++
	}
	return at
}
