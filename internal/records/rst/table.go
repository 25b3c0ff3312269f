package rst

import (
	"slices"
	"strings"
	"unicode/utf8"

	"needlint/internal/records/markup"
	"needlint/need"
)

func isGridBorder(text string) bool {
	return len(text) > 3 && text[0] == '+' && text[len(text)-1] == '+' && strings.Trim(text, "+-=") == "" &&
		(text[1] == '-' || text[1] == '=')
}

func isSimpleBorder(text string) bool {
	return text != "" && text[0] == '=' && strings.Contains(text, " =") && strings.Trim(text, "= ") == ""
}

// simpleTable reads each row as one passage, or cell by cell if it may hold a directive.
func (p parser) simpleTable(body *markup.Body, lines []markup.Line) int {
	end, firstColumnEnd := simpleTableEnd(lines), lines[0].Indent+strings.IndexByte(lines[0].Text, ' ')
	for start := 1; start < end; {
		if strings.Trim(lines[start].Text, "=- ") == "" {
			start++
			continue
		}
		// A row goes on while its first column is empty.
		next := start + 1
		for next < end && (lines[next].Blank() || lines[next].Indent >= firstColumnEnd) {
			next++
		}
		row := lines[start:next]
		if slices.ContainsFunc(row, mayOpenDirective) {
			p.simpleRow(body, lines[0], row)
		} else {
			for i := range row {
				p.Prose(body, need.Item, row[i:i+1])
			}
		}
		start = next
	}
	return end
}

func mayOpenDirective(l markup.Line) bool {
	return strings.Contains(l.Text, ".. ") && strings.Contains(l.Text, "::")
}

func simpleTableEnd(lines []markup.Line) int {
	for i := 1; i < len(lines); i++ {
		switch text := lines[i].Text; {
		case isSimpleBorder(text) && (i+1 == len(lines) || lines[i+1].Blank()):
			return i + 1
		case isExplicit(text) && len(text) > 2 && lines[i].Indent == lines[0].Indent && lines[i-1].Blank():
			// The table lacks its last border, and must not swallow the records after it.
			return i
		}
	}
	return len(lines)
}

// simpleRow splits a row where the border starts a column. The last column has no right edge.
func (p parser) simpleRow(body *markup.Body, border markup.Line, row []markup.Line) {
	row = slices.Clone(row)
	for rest := border; !rest.Blank() && p.Spend(border.At, len(row)); {
		rest = rest.From(len(rest.Text)-len(strings.TrimLeft(rest.Text, "=")), tab)
		cell := slices.Clone(row)
		for i := 0; i < len(row) && !rest.Blank(); i++ {
			cut := 0
			for width := rest.Indent - row[i].Indent; width > 0 && cut < len(row[i].Text); width-- {
				_, size := utf8.DecodeRuneInString(row[i].Text[cut:])
				cut += size
			}
			cell[i].Text, row[i] = strings.TrimRight(row[i].Text[:cut], " \t"), row[i].From(cut, tab)
		}
		p.cell(body, cell)
	}
}

func (p parser) cell(body *markup.Body, lines []markup.Line) {
	_, margin := indented(lines, 0, -1)
	p.block(body, lines, margin, need.Item)
}

// csvTable reads the quoted cells of a csv-table that may hold a directive. Only
// those can span the lines that a record's options take.
func (p parser) csvTable(body *markup.Body, lines []markup.Line, margin int) {
	var cell []markup.Line
	quoted := false
	for _, l := range lines[untilBlank(lines):] {
		for {
			if !quoted {
				opening := openingQuote(l.Text)
				if opening < 0 {
					break
				}
				l, quoted, cell = l.From(opening+1, tab), true, nil
				l.Indent = margin
			}
			part, end := l, closingQuote(l.Text)
			if end >= 0 {
				part.Text = strings.TrimRight(l.Text[:end], " \t")
			}
			if cell = append(cell, part); end < 0 {
				break
			}
			if slices.ContainsFunc(cell, mayOpenDirective) {
				p.block(body, cell, margin, need.Item)
			}
			l, quoted = l.From(end+1, tab), false
		}
	}
	undouble(body.Nodes)
}

// undouble makes one quote of two in what directives receive. Text that has a
// position stays as written.
func undouble(nodes []markup.Node) {
	single := func(text string) string { return strings.ReplaceAll(text, `""`, `"`) }
	for i := range nodes {
		n := &nodes[i]
		n.Argument, n.Content = single(n.Argument), single(n.Content)
		for j := range n.Options {
			n.Options[j].Value = single(n.Options[j].Value)
		}
		undouble(n.Nodes)
	}
}

// openingQuote returns the index of the first quote that starts a cell, or -1.
func openingQuote(text string) int {
	atStart := true
	for i := range len(text) {
		if text[i] == '"' && atStart {
			return i
		}
		atStart = text[i] == ',' || atStart && text[i] == ' '
	}
	return -1
}

// closingQuote returns the index of the first quote that is not doubled, or -1.
func closingQuote(text string) int {
	for i := 0; i < len(text); i++ {
		if text[i] != '"' {
			continue
		}
		if !strings.HasPrefix(text[i+1:], `"`) {
			return i
		}
		i++
	}
	return -1
}

// grid reads each cell of a grid table as a block, since it can hold directives.
func (p parser) grid(body *markup.Body, lines []markup.Line) int {
	end, top := 1, 0
	for ; end < len(lines) && !lines[end].Blank() && strings.ContainsRune("+|", rune(lines[end].Text[0])); end++ {
		if lines[end].Text[0] == '+' {
			p.gridRow(body, lines[top+1:end])
			top = end
		}
	}
	return end
}

// gridRow splits the lines between two borders wherever all of them have a bar.
func (p parser) gridRow(body *markup.Body, row []markup.Line) {
	bars := map[int]int{}
	for _, l := range row {
		for column, c := range []rune(l.Text) {
			if c == '|' || c == '+' {
				bars[column]++
			}
		}
	}
	var cells [][]markup.Line
	for _, l := range row {
		cell, start, startColumn, column := 0, 1, 1, 0
		for i := range l.Text {
			if column > 0 && bars[column] == len(row) {
				if cell == len(cells) {
					cells = append(cells, nil)
				}
				part := markup.Line{Text: strings.TrimRight(l.Text[start:i], " "), At: l.At}
				part.At.Column += int32(startColumn)
				cells[cell] = append(cells[cell], part.From(0, tab))
				cell, start, startColumn = cell+1, i+1, column+1
			}
			column++
		}
	}
	for _, cell := range cells {
		p.cell(body, cell)
	}
}
