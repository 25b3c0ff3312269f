package scope

import (
	"strings"

	"needlint/code"
	"needlint/internal/source/comments"
	"needlint/internal/source/syntax"
)

// abridge returns a file without the insides of the blocks that bear on no marker.
// Those are most of a file, and parsing is most of the cost of an export.
func abridge(style comments.Style, text string, marked []code.Span) syntax.Abridged {
	blank := comments.Blank(style, text)
	if style == comments.Python {
		return syntax.Abridge(text, idleSuites(blank, marked), func(string) string { return "0" })
	}
	return syntax.Abridge(text, idleBlocks(blank, marked), func(string) string { return "" })
}

// holdsMarker reports whether a marked comment starts in the span.
func holdsMarker(marked []code.Span, start, end int) bool {
	return countBefore(marked, start) != countBefore(marked, end)
}

// idleBlocks returns the insides of the outermost braces that span lines and
// hold no marker, or nothing when the braces do not pair up.
func idleBlocks(blank string, marked []code.Span) (holes []code.Span) {
	var open []int
	for i := range len(blank) {
		switch blank[i] {
		case '{':
			open = append(open, i)
		case '}':
			if len(open) == 0 {
				return nil
			}
			start := open[len(open)-1] + 1
			open = open[:len(open)-1]
			if holdsMarker(marked, start, i) || !strings.Contains(blank[start:min(i, start+2)], "\n") {
				continue
			}
			for len(holes) > 0 && holes[len(holes)-1].Start > start {
				holes = holes[:len(holes)-1]
			}
			holes = append(holes, code.Span{Start: start, End: i})
		}
	}
	if len(open) > 0 {
		return nil
	}
	return holes
}

// idleSuites returns the bodies of the outermost Python definitions that hold no marker.
func idleSuites(blank string, marked []code.Span) (holes []code.Span) {
	type suite struct{ indent, body int }
	var open []suite
	// last is the end of the latest line of code.
	depth, last := 0, 0
	closeTo := func(indent, next int) {
		for len(open) > 0 && open[len(open)-1].indent >= indent {
			body := open[len(open)-1].body
			open = open[:len(open)-1]
			if body < 0 || holdsMarker(marked, strings.LastIndexByte(blank[:body], ':'), next) {
				continue
			}
			for len(holes) > 0 && holes[len(holes)-1].Start > body {
				holes = holes[:len(holes)-1]
			}
			holes = append(holes, code.Span{Start: body, End: last})
		}
	}
	offset, continued := 0, false
	for line := range strings.Lines(blank) {
		statement := strings.TrimLeft(line, " \t")
		indent := len(line) - len(statement)
		statement = strings.TrimRight(statement, " \t\n")
		if statement != "" && depth == 0 && !continued {
			closeTo(indent, offset)
			if len(open) > 0 && open[len(open)-1].body < 0 {
				open[len(open)-1].body = offset + indent
			}
			if strings.HasPrefix(statement, "def ") || strings.HasPrefix(statement, "class ") || strings.HasPrefix(statement, "async def ") {
				open = append(open, suite{indent, -1})
			}
		}
		if statement != "" {
			depth += strings.Count(statement, "(") + strings.Count(statement, "[") + strings.Count(statement, "{") -
				strings.Count(statement, ")") - strings.Count(statement, "]") - strings.Count(statement, "}")
			last, continued = offset+indent+len(statement), strings.HasSuffix(statement, `\`)
		}
		offset += len(line)
	}
	closeTo(0, len(blank))
	return holes
}
