package text

import (
	"cmp"
	"fmt"
	"slices"
	"strings"
	"unicode/utf8"
)

// Edit replaces a range of the text that Decode returns. Line and Column count
// from 1. Column and Length count characters, and a line ending is one.
type Edit struct {
	Line, Column, Length int
	// Text uses LF, which is written as the file's first line ending.
	Text string
}

// Replace applies edits to a file's bytes and changes no other byte. The edits
// may come in any order, and must not overlap.
func Replace(data []byte, edits []Edit) ([]byte, error) {
	text, form, err := decodeKeepingNewlines(data, false)
	if err != nil {
		return nil, err
	}
	edits = slices.Clone(edits)
	slices.SortStableFunc(edits, func(a, b Edit) int {
		return cmp.Or(cmp.Compare(a.Line, b.Line), cmp.Compare(a.Column, b.Column), cmp.Compare(a.Length, b.Length))
	})
	out := append(make([]byte, 0, len(data)), form.mark()...)
	data = data[len(out):]
	at := cursor{text: text, line: 1, column: 1}
	for _, edit := range edits {
		from := at.offset
		if err := at.seek(edit.Line, edit.Column); err != nil {
			return nil, err
		}
		_, kept := form.decode(data, at.offset-from)
		from = at.offset
		for range edit.Length {
			if !at.advance() {
				return nil, fmt.Errorf("the edit at line %d, column %d runs past the end of the file", edit.Line, edit.Column)
			}
		}
		_, dropped := form.decode(data[kept:], at.offset-from)
		replacement, err := form.encodePart(edit.Text)
		if err != nil {
			return nil, fmt.Errorf("line %d: %w", edit.Line, err)
		}
		out = append(append(out, data[:kept]...), replacement...)
		data = data[kept+dropped:]
	}
	return append(out, data...), nil
}

// cursor moves forward through text that still has its own line endings.
type cursor struct {
	text                 string
	offset, line, column int
}

func (c *cursor) seek(line, column int) error {
	if line < c.line || line == c.line && column < c.column {
		return fmt.Errorf("the edit at line %d, column %d overlaps another or starts before the file", line, column)
	}
	for c.line != line || c.column != column {
		if c.line > line || !c.advance() {
			return fmt.Errorf("the file has no line %d, column %d", line, column)
		}
	}
	return nil
}

func (c *cursor) advance() bool {
	rest := c.text[c.offset:]
	r, width := utf8.DecodeRuneInString(rest)
	if strings.HasPrefix(rest, "\r\n") {
		width = 2
	}
	c.offset += width
	if r == '\r' || r == '\n' {
		c.line, c.column = c.line+1, 1
	} else if width > 0 {
		c.column++
	}
	return width > 0
}
