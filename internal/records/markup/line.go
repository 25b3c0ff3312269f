package markup

import (
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"
)

// Source is text to parse, and where it comes from.
type Source struct {
	Path, Text string
	// Starts holds where in the file each line of Text starts. Lines beyond its
	// end follow the last one given, at column 1. Empty means the whole file.
	Starts []Point
}

// Line is a line of a block.
type Line struct {
	// Text has no white space at either end. It is empty for a blank line.
	Text string
	// Raw is the whole line of the source.
	Raw string
	// At is the start of Text in the file.
	At Point
	// Indent is the width of what precedes Text, tabs expanded.
	Indent int
}

// AppendLines splits the source into an empty slice. tab is the distance between tab stops.
func (s Source) AppendLines(lines []Line, tab int) []Line {
	lines = slices.Grow(lines, strings.Count(s.Text, "\n")+1)
	at := Point{}
	for rest := s.Text; rest != ""; {
		var raw string
		raw, rest, _ = strings.Cut(rest, "\n")
		at = Point{at.Line + 1, 1}
		if len(lines) < len(s.Starts) {
			at = s.Starts[len(lines)]
		}
		l := Line{Text: strings.TrimRightFunc(raw, unicode.IsSpace), Raw: raw, At: at}
		l.trim(tab)
		lines = append(lines, l)
	}
	return lines
}

func (l *Line) trim(tab int) {
	i := 0
	for ; i < len(l.Text); i++ {
		if c := l.Text[i]; c == '\t' {
			l.Indent += tab - l.Indent%tab
		} else if c == ' ' || c == '\f' || c == '\v' {
			l.Indent++
		} else {
			break
		}
	}
	l.Text = l.Text[i:]
	l.At.Column += int32(i)
}

// Blank reports whether the line holds no text.
func (l *Line) Blank() bool { return l.Text == "" }

// From returns the rest of the line after n bytes and the white space that follows them.
func (l Line) From(n, tab int) Line {
	width := utf8.RuneCountInString(l.Text[:n])
	l.Text = l.Text[n:]
	l.At.Column += int32(width)
	l.Indent += width
	l.trim(tab)
	return l
}

// Trim returns lines without the blank ones at either end.
func Trim(lines []Line) []Line {
	for len(lines) > 0 && lines[0].Blank() {
		lines = lines[1:]
	}
	for len(lines) > 0 && lines[len(lines)-1].Blank() {
		lines = lines[:len(lines)-1]
	}
	return lines
}

// Join returns lines as docutils holds them: less margin, with tabs expanded.
func Join(lines []Line, margin int) string {
	if len(lines) == 1 && lines[0].Indent <= margin && !strings.Contains(lines[0].Text, "\t") {
		return lines[0].Text
	}
	size := 0
	for i := range lines {
		size += len(lines[i].Text) + max(lines[i].Indent-margin, 0) + 1
	}
	var b strings.Builder
	b.Grow(size)
	for i := range lines {
		l := &lines[i]
		if i > 0 {
			b.WriteByte('\n')
		}
		if l.Blank() {
			continue
		}
		for range l.Indent - margin {
			b.WriteByte(' ')
		}
		column, rest := l.Indent, l.Text
		for {
			before, after, tabbed := strings.Cut(rest, "\t")
			b.WriteString(before)
			if !tabbed {
				break
			}
			column += utf8.RuneCountInString(before)
			b.WriteString("        "[column%8:])
			column, rest = column+8-column%8, after
		}
	}
	return b.String()
}

// Written returns the lines' texts joined by "\n", and the start of each after the first.
func Written(lines []Line) (text string, breaks []Point) {
	if len(lines) == 1 {
		return lines[0].Text, nil
	}
	var b strings.Builder
	for i, l := range lines {
		if i > 0 {
			b.WriteByte('\n')
			breaks = append(breaks, l.At)
		}
		b.WriteString(l.Text)
	}
	return b.String(), breaks
}

// Width counts the characters of s.
func Width(s string) int { return utf8.RuneCountInString(s) }
