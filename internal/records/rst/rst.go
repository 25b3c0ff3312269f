// Package rst reads reStructuredText into a tree of directives. It follows
// docutils' block structure, and leaves inline markup as written.
package rst

import (
	"strings"

	"needlint/internal/records/markup"
	"needlint/need"
)

const tab = 8

// Parse reads a document.
func Parse(source markup.Source, settings markup.Settings) *markup.Document {
	return markup.Parse(source, settings, tab, func(r *markup.Reader, lines []markup.Line) markup.Body {
		// Nodes are large, so a guess at their number saves much copying.
		expected := min(strings.Count(source.Text, "\n.. ")+2, len(source.Text)/64)
		body := markup.Body{Nodes: make([]markup.Node, 0, expected)}
		ParseBlock(r, &body, lines, 0)
		return body
	})
}

// ParseBlock reads lines, whose left edge is margin, into body. It changes lines.
func ParseBlock(r *markup.Reader, body *markup.Body, lines []markup.Line, margin int) {
	was := r.Markdown
	r.Markdown = false
	parser{r}.block(body, lines, margin, need.Paragraph)
	r.Markdown = was
}

type parser struct{ *markup.Reader }

// block reads body elements. A paragraph that opens the block is of kind first.
func (p parser) block(body *markup.Body, lines []markup.Line, margin int, first need.PassageKind) {
	if !p.Enter(lines) {
		return
	}
	defer p.Leave()
	var comment []need.Line
	place := markup.First
	for len(lines) > 0 {
		l := &lines[0]
		if l.Blank() {
			lines = lines[1:]
			continue
		}
		used, count := 0, len(body.Nodes)
		if l.Indent <= margin && isExplicit(l.Text) {
			used, comment = p.explicit(body, lines, margin, comment)
			place = body.PlaceDirective(count, place)
		} else {
			body.Comments, comment = append(body.Comments, comment...), nil
			used = p.element(body, lines, margin, first)
			place = body.PlaceWithin(count)
		}
		lines, first = lines[used:], need.Paragraph
	}
	body.Comments, body.End = append(body.Comments, comment...), place
}

// element reads anything but explicit markup, and returns how many lines it took.
func (p parser) element(body *markup.Body, lines []markup.Line, margin int, kind need.PassageKind) int {
	l := &lines[0]
	if l.Indent > margin {
		end, inner := indented(lines, 0, margin)
		p.block(body, lines[:end], inner, kind)
		return end
	}
	p.fenceSlip(body, lines)
	if n := bullet(l.Text); n > 0 {
		return p.item(body, lines, margin, n)
	}
	if n := enumerator(l.Text); n > 0 && continuesList(lines, margin) {
		return p.item(body, lines, margin, n)
	}
	if fieldMarker(l.Text) > 0 {
		// The name stays in the text, since `:raises X:` says something.
		return p.hanging(body, lines, margin, 1)
	}
	switch {
	case marker(l.Text, ">>>") > 0:
		return untilBlank(lines)
	case marker(l.Text, "|") > 0:
		end := lineBlockEnd(lines, margin)
		lines[0] = l.From(1, tab)
		p.Prose(body, kind, lines[:end])
		return end
	case isGridBorder(l.Text):
		return p.grid(body, lines)
	case isSimpleBorder(l.Text):
		return p.simpleTable(body, lines)
	}
	if used := p.title(body, lines, margin); used > 0 {
		return used
	}
	return p.paragraph(body, lines, margin, kind)
}

func lineBlockEnd(lines []markup.Line, margin int) int {
	end := 1
	for end < len(lines) && !lines[end].Blank() && lines[end].Indent > margin {
		end++
	}
	return end
}

// indented returns the end of the lines from start on that are indented beyond
// margin, without blank ones at the end, and their least indentation.
func indented(lines []markup.Line, start, margin int) (end, least int) {
	end = start
	for i := start; i < len(lines); i++ {
		l := &lines[i]
		if l.Blank() {
			continue
		}
		if l.Indent <= margin {
			break
		}
		if end == start || l.Indent < least {
			least = l.Indent
		}
		end = i + 1
	}
	if end == start {
		least = margin + 1
	}
	return end, least
}

func untilBlank(lines []markup.Line) int {
	end := 0
	for end < len(lines) && !lines[end].Blank() {
		end++
	}
	return end
}

// item reads a list item, whose text sets its margin.
func (p parser) item(body *markup.Body, lines []markup.Line, margin, markerLength int) int {
	first := lines[0].From(markerLength, tab)
	if first.Blank() {
		return p.hanging(body, lines, margin, markerLength)
	}
	end, _ := indented(lines, 1, first.Indent-1)
	lines[0] = first
	p.block(body, lines[:end], first.Indent, need.Item)
	return end
}

// hanging reads an element whose later lines set its margin.
func (p parser) hanging(body *markup.Body, lines []markup.Line, margin, markerLength int) int {
	end, inner := indented(lines, 1, margin)
	first := lines[0].From(markerLength, tab)
	if n := fieldMarker(lines[0].Text); n > 0 && isExplicit(lines[0].From(n, tab).Text) {
		first = lines[0].From(n, tab)
	}
	first.Indent = inner
	lines[0] = first
	p.block(body, lines[:end], inner, need.Item)
	return end
}

// title reads a section title or a transition, and returns 0 if there is none.
func (p parser) title(body *markup.Body, lines []markup.Line, margin int) int {
	var text, used int
	var style string
	switch over := isAdornment(lines[0].Text); {
	case over && len(lines[0].Text) >= 4 && (len(lines) == 1 || lines[1].Blank()):
		return 1
	case over && len(lines) > 2 && !lines[1].Blank() && lines[2].Text == lines[0].Text:
		text, used, style = 1, 3, "/"+lines[0].Text[:1]
	case len(lines) > 1 && lines[1].Indent <= margin && isAdornment(lines[1].Text) &&
		len(lines[1].Text) >= min(4, markup.Width(lines[0].Text)):
		text, used, style = 0, 2, lines[1].Text[:1]
	default:
		return 0
	}
	body.Add(markup.Node{Kind: markup.Title, Name: style, Argument: lines[text].Text})
	p.Prose(body, need.Heading, lines[text:text+1])
	return used
}

// paragraph reads a paragraph with the literal block that it may announce, or a definition.
func (p parser) paragraph(body *markup.Body, lines []markup.Line, margin int, kind need.PassageKind) int {
	end := 1
	for end < len(lines) && !lines[end].Blank() && lines[end].Indent <= margin {
		end++
	}
	for i := range end {
		if lines[i].Text[0] == '.' {
			p.slip(body, lines[i:], margin, i > 0)
		}
	}
	if end == 1 && len(lines) > 1 && !lines[1].Blank() {
		p.Prose(body, need.Heading, lines[:1])
		end, inner := indented(lines, 1, margin)
		p.block(body, lines[1:end], inner, need.Item)
		return end
	}
	last := lines[end-1].Text
	if last != "::" {
		p.Prose(body, kind, lines[:end])
	} else {
		p.Prose(body, kind, lines[:end-1])
	}
	if !strings.HasSuffix(last, "::") || strings.HasSuffix(last, `\::`) {
		return end
	}
	if literal, _ := indented(lines, end, margin); literal > end {
		return literal
	}
	return quotedLiteral(lines, end)
}

// quotedLiteral skips a literal block whose lines all start with one punctuation mark.
func quotedLiteral(lines []markup.Line, start int) int {
	i := start
	for i < len(lines) && lines[i].Blank() {
		i++
	}
	if i == len(lines) || !isPunctuation(lines[i].Text[0]) {
		return start
	}
	quote, indent := lines[i].Text[:1], lines[i].Indent
	for i < len(lines) && lines[i].Indent == indent && strings.HasPrefix(lines[i].Text, quote) {
		i++
	}
	return i
}
