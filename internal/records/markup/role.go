package markup

import (
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"
)

// Reference is a role that names a record, or that makes a part of one.
type Reference struct {
	Role, Target string
	// At is the start of Target.
	At Point
}

// IsPart reports whether the role makes a part.
func (r Reference) IsPart() bool { return r.Role == "np" || r.Role == "need_part" }

// Refer adds to a body the roles in a passage that name a record.
func (r *Reader) Refer(body *Body, lines []Line) {
	body.References = append(body.References, r.references(lines)...)
}

func (r *Reader) references(lines []Line) (found []Reference) {
	long, short := ":need", ":np:"
	if r.Markdown {
		long, short = "{need", "{np}"
	}
	if !slices.ContainsFunc(lines, func(l Line) bool { return strings.Contains(l.Text, long) || strings.Contains(l.Text, short) }) {
		return nil
	}
	text, _ := Written(lines)
	// The roles come in order, so one walk through the lines places them all.
	line, done, at := 0, 0, lines[0].At
	for offset := 0; ; {
		start, end, next := r.nextSpan(text, offset)
		if next < 0 {
			return found
		}
		role := r.roleOf(text[offset:start], text[next:])
		if offset = next; role == "" {
			continue
		}
		from, target := targetOf(text[start:end])
		if target == "" {
			continue
		}
		for _, c := range text[done : start+from] {
			if at.Column++; c == '\n' {
				line++
				at = lines[line].At
			}
		}
		done, found = start+from, append(found, Reference{role, target, at})
	}
}

// nextSpan finds text between backticks. next is the offset after the closing ones, or -1.
func (r *Reader) nextSpan(text string, offset int) (start, end, next int) {
	for {
		open := strings.IndexByte(text[offset:], '`')
		if open < 0 {
			return 0, 0, -1
		}
		open += offset
		if open > 0 && text[open-1] == '\\' {
			offset = open + 1
			continue
		}
		start = len(text) - len(strings.TrimLeft(text[open:], "`"))
		if !r.Markdown {
			// In RST, a third backtick is the text of a literal.
			start = min(start, open+2)
			if start == len(text) || text[start] == ' ' || text[start] == '\n' {
				offset = start
				continue
			}
		}
		length := strings.Index(text[start:], text[open:start])
		if length < 0 {
			return 0, 0, -1
		}
		return start, start + length, len(text) - len(strings.TrimLeft(text[start+length:], "`"))
	}
}

// roleOf returns the referring role that stands before or after a span, or "".
// before ends with the span's opening backticks.
func (r *Reader) roleOf(before, after string) string {
	if !r.Markdown && strings.HasSuffix(before, "``") {
		return ""
	}
	before = strings.TrimRight(before, "`")
	for _, role := range []string{"need", "need_incoming", "need_outgoing", "need_part", "np"} {
		if r.Markdown {
			if rest, ok := strings.CutSuffix(before, "{"+role+"}"); ok && !strings.HasSuffix(rest, `\`) {
				return role
			}
			continue
		}
		rest, ok := strings.CutSuffix(before, ":"+role+":")
		// After a letter it is plain text, or the role of a domain.
		last, _ := utf8.DecodeLastRuneInString(rest)
		if ok && last != '\\' && !unicode.IsLetter(last) && !unicode.IsDigit(last) || !strings.HasSuffix(before, ":") && strings.HasPrefix(after, ":"+role+":") {
			return role
		}
	}
	return ""
}

// targetOf reads "ID" or "title <ID>". Sphinx looks up nothing that starts with "!".
func targetOf(text string) (offset int, target string) {
	if strings.HasPrefix(text, "!") {
		return 0, ""
	}
	if open := strings.IndexByte(text, '<'); open > 0 && strings.HasSuffix(text, ">") {
		for open > 0 && text[open-1] == '\\' && strings.Contains(text[open+1:], "<") {
			open += 1 + strings.IndexByte(text[open+1:], '<')
		}
		offset, text = open+1, text[open+1:len(text)-1]
	}
	return offset, strings.ReplaceAll(strings.Join(strings.Fields(text), " "), `\`, "")
}
