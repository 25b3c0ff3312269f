package editor

import (
	"sort"
	"strings"
	"unicode/utf16"
	"unicode/utf8"

	"go.lsp.dev/protocol"

	"needlint/checks"
	"needlint/code"
)

// page is a text with its lines. It translates between the three ways to name a place: byte
// offsets, needlint's lines and characters from 1, and the protocol's lines and UTF-16 units from 0.
type page struct {
	text   string
	starts []int
	// marked says that the editor counts a byte-order mark before the text.
	marked bool
}

const byteOrderMark = "\uFEFF"

func newPage(text string) *page {
	p := &page{text: text, starts: []int{0}}
	for i := range len(text) {
		if text[i] == '\n' || text[i] == '\r' && !strings.HasPrefix(text[i:], "\r\n") {
			p.starts = append(p.starts, i+1)
		}
	}
	return p
}

// span returns a line, counted from 0, without its ending. Past the last it is the text's end.
func (p *page) span(line int) code.Span {
	if line >= len(p.starts) {
		return code.Span{Start: len(p.text), End: len(p.text)}
	}
	start, end := p.starts[max(0, line)], len(p.text)
	if line+1 < len(p.starts) {
		end = p.starts[max(0, line)+1]
	}
	return code.Span{Start: start, End: start + len(strings.TrimRight(p.text[start:end], "\r\n"))}
}

func (p *page) line(line int) string { return p.cut(p.span(line)) }

func (p *page) cut(span code.Span) string { return p.text[span.Start:span.End] }

func (p *page) lineOf(offset int) int { return sort.SearchInts(p.starts, offset+1) - 1 }

// offset stops at the end of the line, and before a character that the position would split.
func (p *page) offset(at protocol.Position) int {
	span, left := p.span(int(at.Line)), int(at.Character)
	if p.marked && at.Line == 0 {
		left--
	}
	for i, r := range p.cut(span) {
		if left -= utf16.RuneLen(r); left < 0 {
			return span.Start + i
		}
	}
	return span.End
}

func (p *page) position(offset int) protocol.Position {
	line, units := p.lineOf(offset), 0
	if p.marked && line == 0 {
		units++
	}
	for _, r := range p.text[p.starts[line]:offset] {
		units += utf16.RuneLen(r)
	}
	return protocol.Position{Line: uint32(line), Character: uint32(units)}
}

func (p *page) rangeOf(span code.Span) protocol.Range {
	return protocol.Range{Start: p.position(span.Start), End: p.position(span.End)}
}

// spanOf takes a location of unknown length to the end of its line.
func (p *page) spanOf(at checks.Location) code.Span {
	span := p.span(max(0, at.Line-1))
	skip := func(from, characters int) int {
		for ; characters > 0 && from < span.End; characters-- {
			_, size := utf8.DecodeRuneInString(p.text[from:])
			from += size
		}
		return from
	}
	if span.Start = skip(span.Start, at.Column-1); at.Length > 0 {
		span.End = skip(span.Start, at.Length)
	}
	return span
}

// edit returns the one replacement of whole lines that makes after of the text.
func (p *page) edit(after string) (span code.Span, text string) {
	start, end := 0, 0
	for start < min(len(p.text), len(after)) && p.text[start] == after[start] {
		start++
	}
	start = strings.LastIndexByte(after[:start], '\n') + 1
	for end < min(len(p.text), len(after))-start && p.text[len(p.text)-1-end] == after[len(after)-1-end] {
		end++
	}
	startsLine := func(text string) bool { return len(text)-end == start || text[len(text)-end-1] == '\n' }
	for end > 0 && (!startsLine(p.text) || !startsLine(after)) {
		end--
	}
	return code.Span{Start: start, End: len(p.text) - end}, after[start : len(after)-end]
}

// touches reports whether a cursor is in a span or at its end.
func touches(span code.Span, offset int) bool { return span.Start <= offset && offset <= span.End }
