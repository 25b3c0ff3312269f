package rst

import (
	"strings"

	"needlint/internal/markup"
	"needlint/need"
)

func isGridBorder(text string) bool {
	return len(text) > 3 && text[0] == '+' && text[len(text)-1] == '+' && strings.Trim(text, "+-=") == "" &&
		(text[1] == '-' || text[1] == '=')
}

func isSimpleBorder(text string) bool {
	return text != "" && text[0] == '=' && strings.Contains(text, " =") && strings.Trim(text, "= ") == ""
}

// simpleTable reads each row as one passage.
func (p parser) simpleTable(body *markup.Body, lines []markup.Line) int {
	for i := 1; i < len(lines); i++ {
		switch text := lines[i].Text; {
		case isSimpleBorder(text) && (i+1 == len(lines) || lines[i+1].Blank()):
			return i + 1
		case isExplicit(text) && len(text) > 2 && lines[i].Indent == lines[0].Indent:
			// The table lacks its last border, and must not swallow the records after it.
			return i
		case strings.Trim(text, "=- ") != "":
			p.Prose(body, need.Item, lines[i:i+1])
		}
	}
	return len(lines)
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
		_, margin := indented(cell, 0, -1)
		p.block(body, cell, margin, need.Item)
	}
}
