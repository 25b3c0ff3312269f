package rst

import (
	"strings"
	"unicode"
	"unicode/utf8"

	"needlint/internal/records/markup"
)

// endsWord reports whether white space or the end of text is at offset i.
func endsWord(text string, i int) bool {
	return i == len(text) || text[i] == ' ' || text[i] == '\t'
}

// marker returns the length of mark if text starts with it as a word, else 0.
func marker(text, mark string) int {
	if strings.HasPrefix(text, mark) && endsWord(text, len(mark)) {
		return len(mark)
	}
	return 0
}

func isExplicit(text string) bool { return marker(text, "..") > 0 }

func bullet(text string) int {
	switch c, size := utf8.DecodeRuneInString(text); c {
	case '-', '+', '*', '•', '‣', '⁃':
		if endsWord(text, size) {
			return size
		}
	}
	return 0
}

// enumerator returns the length of a leading "1.", "a)", "(iv)" or "#.", else 0.
func enumerator(text string) int {
	const longest = 12
	end := strings.IndexAny(text[:min(len(text), longest)], ".)")
	if end < 1 || !endsWord(text, end+1) {
		return 0
	}
	ordinal := text[:end]
	if text[end] == ')' {
		ordinal = strings.TrimPrefix(ordinal, "(")
	}
	letter := len(ordinal) == 1 && (ordinal == "#" || unicode.IsLetter(rune(ordinal[0])))
	only := func(set string) bool { return ordinal != "" && strings.Trim(ordinal, set) == "" }
	if letter || only("0123456789") || only("ivxlcdm") || only("IVXLCDM") {
		return end + 1
	}
	return 0
}

// continuesList tells a list item from a paragraph that starts like one.
func continuesList(lines []markup.Line, margin int) bool {
	return len(lines) == 1 || lines[1].Blank() || lines[1].Indent > margin || enumerator(lines[1].Text) > 0
}

// fieldMarker returns the length of a leading ":name:", else 0.
func fieldMarker(text string) int {
	if len(text) < 3 || text[0] != ':' || text[1] == ':' || text[1] == ' ' {
		return 0
	}
	for i := 1; i < len(text); i++ {
		switch {
		case text[i] == '\\':
			i++
		case text[i] != ':':
		case endsWord(text, i+1):
			if text[i-1] == ' ' {
				return 0
			}
			return i + 1
		case text[i+1] == '`':
			return 0
		}
	}
	return 0
}

func isPunctuation(c byte) bool {
	return c > ' ' && c < 0x7f && !unicode.IsLetter(rune(c)) && !unicode.IsDigit(rune(c))
}

func isAdornment(text string) bool {
	return text != "" && isPunctuation(text[0]) && strings.TrimLeft(text, text[:1]) == ""
}

// simpleName returns the length of a leading docutils name: words joined by
// single hyphens, dots, underscores, plus signs or colons.
func simpleName(text string) int {
	end := 0
	for i, c := range text {
		if unicode.IsLetter(c) || unicode.IsDigit(c) {
			end = i + utf8.RuneLen(c)
		} else if i != end || i == 0 || !strings.ContainsRune("-._+:", c) {
			break
		}
	}
	return end
}

// directiveMarker reads "name::" and returns the name and the marker's length, or 0.
func directiveMarker(text string) (name string, length int) {
	n := simpleName(text)
	colons := n
	if colons < len(text) && text[colons] == ' ' {
		colons++
	}
	if n == 0 || marker(text[colons:], "::") == 0 {
		return "", 0
	}
	return text[:n], colons + 2
}
