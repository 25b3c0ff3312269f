package marker

import (
	"math"
	"sort"
	"strings"

	"needlint/code"
	"needlint/internal/source/comments"
)

// run is the stretch of comment that a block may span: one block comment, one
// docstring, or line comments of one kind that follow each other.
type run struct {
	comments []code.Span
	// lines holds the text without comment marks.
	lines []Piece
	// starred says that only some lines start with `*`, so that none lost it.
	starred bool
}

// lineMark returns the mark that a line comment starts with, or "".
func lineMark(comment string) string {
	for _, mark := range []string{"///", "//!", "//", "#"} {
		if strings.HasPrefix(comment, mark) {
			return mark
		}
	}
	return ""
}

// runLength returns how many of spans form a run with the first.
func runLength(text string, spans []code.Span) int {
	mark := lineMark(text[spans[0].Start:])
	if before := strings.TrimRight(text[:spans[0].Start], " \t"); mark == "" || before != "" && !strings.HasSuffix(before, "\n") {
		return 1
	}
	length := 1
	for length < len(spans) && lineMark(text[spans[length].Start:]) == mark {
		// Some grammars count the line break as part of the comment.
		end := spans[length-1].End
		if text[end-1] == '\n' {
			end--
		}
		if strings.Trim(text[end:spans[length].Start], " \t") != "\n" {
			break
		}
		length++
	}
	return length
}

func newRun(text string, spans []code.Span) *run {
	r := &run{comments: spans}
	first := Piece{text[spans[0].Start:spans[0].End], spans[0].Start}
	switch mark := lineMark(first.Text); {
	case mark != "":
		for _, span := range spans {
			line := Piece{strings.TrimSuffix(text[span.Start:span.End], "\n"), span.Start}.from(len(mark))
			if strings.HasPrefix(line.Text, " ") {
				line = line.from(1)
			}
			r.lines = append(r.lines, line)
		}
	case comments.IsDocstring(first.Text):
		r.lines = content(text, spans[0]).lines()
		r.lines[0] = r.lines[0].trimLeft()
		dedent(r.lines[1:])
	case strings.HasPrefix(first.Text, "/*"):
		r.readBlockComment(content(text, spans[0]))
	default:
		r.lines = first.lines()
	}
	return r
}

func (r *run) readBlockComment(comment Piece) {
	r.lines = comment.from(min(2, len(comment.Text))).lines()
	if opening := r.lines[0].Text; strings.HasPrefix(opening, "*") || strings.HasPrefix(opening, "!") {
		r.lines[0] = r.lines[0].from(1)
	}
	later := r.lines[1:]
	if n := len(later); n > 0 && strings.TrimRight(later[n-1].trimLeft().Text, "*") == "" {
		later[n-1].Text = ""
	}
	for _, line := range later {
		if _, led := cutLeader(line); !led && !line.blank() {
			r.starred = true
			return
		}
	}
	for i, line := range later {
		later[i], _ = cutLeader(line)
	}
}

// cutLeader removes the ` * ` that starts a line of a block comment.
func cutLeader(line Piece) (Piece, bool) {
	rest := line.trimLeft()
	switch {
	case strings.HasPrefix(rest.Text, "* "):
		return rest.from(2), true
	case rest.Text != "" && strings.Trim(rest.trim().Text, "*") == "":
		return line.from(len(line.Text)), true
	}
	return line, false
}

// dedent removes the margin that lines share, and empties the blank ones.
func dedent(lines []Piece) {
	margin := math.MaxInt
	for _, line := range lines {
		if !line.blank() {
			margin = min(margin, line.indent())
		}
	}
	for i, line := range lines {
		if line.blank() {
			lines[i].Text = ""
		} else {
			lines[i] = line.from(margin)
		}
	}
}

// commentAt returns the comment of the run that holds offset.
func (r *run) commentAt(offset int) code.Span {
	return r.comments[sort.Search(len(r.comments)-1, func(i int) bool { return r.comments[i].End > offset })]
}
