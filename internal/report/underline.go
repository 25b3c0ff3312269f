package report

import (
	"strings"
	"unicode"
	"unicode/utf8"

	"golang.org/x/text/width"

	"needlint/internal/support/visible"
)

const (
	// maxExcerpt is the most terminal cells of a source line that are shown, and
	// leadIn how many of them come before the span when the line is cut.
	maxExcerpt = 120
	leadIn     = 40
	// maxGlyphs bounds an excerpt whose characters take no cells.
	maxGlyphs = 4 * maxExcerpt
	tab       = "    "
	ellipsis  = "..."
)

// glyph is one character of a source line as a terminal shows it.
type glyph struct {
	text  string
	cells int
}

// underline lays out a source line, and gives the cells before and under the
// span of length characters at column. A column of 0 means the whole line.
func underline(line string, column, length int) (text string, indent, cells int) {
	line = strings.TrimRight(line, " \t")
	if column < 1 {
		column, length = len(line)-len(strings.TrimLeft(line, " \t"))+1, len(line)
	}
	at := 0
	for n := 1; n < column && at < len(line); n++ {
		_, size := utf8.DecodeRuneInString(line[at:])
		at += size
	}

	// The line keeps its start if the span is then still in view.
	_, spanCells := glyphsAfter(line, at, maxExcerpt-leadIn, max(length, 1))
	start, indent := reachBack(line, at, maxExcerpt-max(spanCells, 1))
	var out strings.Builder
	if start > 0 {
		start, indent = reachBack(line, at, leadIn)
		out.WriteString(ellipsis)
	}
	end, _ := glyphsAfter(line, at, maxExcerpt-indent, maxGlyphs)
	indent += out.Len()
	for i := start; i < end; {
		g, size := glyphAt(line, i)
		out.WriteString(g.text)
		i += size
	}
	if end < len(line) {
		out.WriteString(ellipsis)
	}
	_, cells = glyphsAfter(line[:end], at, maxExcerpt, max(length, 1))
	return out.String(), indent, max(cells, 1)
}

// glyphsAfter walks on from line[at] over at most room cells and limit characters.
func glyphsAfter(line string, at, room, limit int) (end, cells int) {
	for end = at; end < len(line) && limit > 0; limit-- {
		g, size := glyphAt(line, end)
		if cells+g.cells > room {
			break
		}
		end, cells = end+size, cells+g.cells
	}
	return end, cells
}

// reachBack walks back from line[at] over at most room cells.
func reachBack(line string, at, room int) (start, cells int) {
	start = at
	for n := 0; start > 0 && n < maxGlyphs; n++ {
		_, size := utf8.DecodeLastRuneInString(line[:start])
		g, _ := glyphAt(line, start-size)
		if cells+g.cells > room {
			break
		}
		start, cells = start-size, cells+g.cells
	}
	return start, cells
}

func glyphAt(line string, i int) (g glyph, size int) {
	if line[i] == '\t' {
		return glyph{tab, len(tab)}, 1
	}
	escape, size := visible.Escape(line, i)
	if escape != "" {
		return glyph{escape, len(escape)}, size
	}
	r, _ := utf8.DecodeRuneInString(line[i:])
	return glyph{line[i : i+size], cellsOf(r)}, size
}

func cellsOf(r rune) int {
	// The vowels and finals of decomposed Hangul join the syllable's first letter.
	const jamoFirst, jamoLast = 0x1160, 0x11ff
	const firstCombining = 0x300
	if r < firstCombining {
		return 1
	}
	if unicode.In(r, unicode.Mn, unicode.Me, unicode.Cf) || jamoFirst <= r && r <= jamoLast {
		return 0
	}
	if kind := width.LookupRune(r).Kind(); kind == width.EastAsianWide || kind == width.EastAsianFullwidth {
		return 2
	}
	return 1
}
