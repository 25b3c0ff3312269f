package report

import (
	"strings"
	"unicode"

	"needlint/internal/support/visible"
)

// maxMarkdownText bounds one message, title or name.
const maxMarkdownText = 2000

// markdownCode gives text as a code span, or "" for "".
func markdownCode(text string) string {
	return codeSpan(visible.Clip(visible.Line(text), maxMarkdownText))
}

func codeSpan(text string) string {
	if text == "" {
		return ""
	}
	fence := "`"
	for strings.Contains(text, fence) {
		fence += "`"
	}
	if len(fence) > 1 {
		return fence + " " + text + " " + fence
	}
	return fence + text + fence
}

// markdownProse gives text as Markdown in which nothing but code spans is markup.
// It must not start a line.
func markdownProse(text string) string {
	rest := visible.Clip(visible.Line(text), maxMarkdownText)
	var out strings.Builder
	afterCode := false
	code := func(text string) {
		// Two spans that touched would be read as one with a longer fence, and a
		// word that touched "`a@b.c`" as the start of a mail address.
		afterWord := out.Len() > 0 && !strings.HasSuffix(out.String(), " ")
		if afterCode || afterWord && strings.Contains(text, "@") {
			out.WriteByte(' ')
		}
		out.WriteString(codeSpan(text))
		afterCode = true
	}
	for rest != "" {
		if quoted, after, ok := cutQuoted(rest); ok {
			code(quoted)
			rest = after
			continue
		}
		end := len(rest)
		if i := strings.IndexAny(rest, " `"); i >= 0 {
			end = max(i, 1)
		}
		if word := rest[:end]; linkedByHosts(word) {
			code(word)
		} else {
			escapeWord(&out, word)
			afterCode = false
		}
		rest = rest[end:]
	}
	return out.String()
}

// cutQuoted splits off what text starts with in single or double backticks.
func cutQuoted(text string) (quoted, rest string, ok bool) {
	inner := strings.TrimLeft(text, "`")
	if len(inner) == len(text) {
		return "", "", false
	}
	return strings.Cut(inner, text[:len(text)-len(inner)])
}

// linkedByHosts reports whether GitHub or GitLab may turn word into a link, a
// mention, an emoji or a formula. They do so after backslash escapes are
// resolved, so only a code span prevents it.
func linkedByHosts(word string) bool {
	return strings.ContainsAny(word, "@#$") || strings.Contains(word, "://") ||
		strings.Contains(strings.ToLower(word), "www.") || strings.Count(word, ":") > 1
}

func escapeWord(out *strings.Builder, word string) {
	alphanumeric := func(i int) bool {
		return 0 <= i && i < len(word) && word[i] <= unicode.MaxASCII &&
			(unicode.IsLetter(rune(word[i])) || unicode.IsDigit(rune(word[i])))
	}
	for i := range len(word) {
		// An underscore inside a word, as in most ids, is no emphasis.
		inert := word[i] == '_' && alphanumeric(i-1) && alphanumeric(i+1)
		if !inert && strings.IndexByte("\\`*_[]<>&|~", word[i]) >= 0 {
			out.WriteByte('\\')
		}
		out.WriteByte(word[i])
	}
}
