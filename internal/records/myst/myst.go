// Package myst reads MyST Markdown into a tree of directives. It follows
// CommonMark's block structure, and leaves inline markup as written.
package myst

import (
	"slices"
	"strings"

	"needlint/internal/records/markup"
	"needlint/need"
)

const (
	tab = 4
	// codeIndent is the indentation from which a line is code.
	codeIndent = 4
)

// Parse reads a document.
func Parse(source markup.Source, settings markup.Settings) *markup.Document {
	colonFences := markup.Unset
	document := markup.Parse(source, settings, tab, func(r *markup.Reader, lines []markup.Line) (body markup.Body) {
		page, lines := frontMatter(lines)
		if page.Extensions != nil {
			if colonFences = markup.Off; slices.Contains(*page.Extensions, "colon_fence") {
				colonFences = markup.On
			}
		}
		if r.Markdown = true; page.Fences != nil {
			r.Fences = *page.Fences
		}
		parser{r}.block(&body, lines, 0, need.Paragraph)
		return body
	})
	document.ColonFences = colonFences
	return document
}

type parser struct{ *markup.Reader }

// block reads blocks. A paragraph that opens it is of kind first.
func (p parser) block(body *markup.Body, lines []markup.Line, margin int, first need.PassageKind) {
	if !p.Enter(lines) {
		return
	}
	defer p.Leave()
	var comment []need.Line
	place := markup.First
	for len(lines) > 0 {
		l, used, count := &lines[0], 1, len(body.Nodes)
		next := markup.AfterText
		switch {
		case l.Blank():
			next = place
		case l.Indent >= margin+codeIndent:
		case l.Text[0] == '(' && strings.HasSuffix(l.Text, ")="):
		case l.Text[0] == '%':
			comment = p.Text(comment, []markup.Line{l.From(1, tab)})
		case strings.HasPrefix(l.Text, "<!--"):
			used = htmlComment(lines)
			comment = p.Text(comment, lines[:used])
		case fenceLength(l.Text) > 0:
			used, comment = p.fence(body, lines, margin, comment), nil
			next = body.PlaceDirective(count, place)
		default:
			body.Comments, comment = append(body.Comments, comment...), nil
			used, first = p.element(body, lines, margin, first), need.Paragraph
			next = body.PlaceWithin(count)
		}
		lines, place = lines[used:], next
	}
	body.Comments, body.End = append(body.Comments, comment...), place
}

// htmlComment strips the marks from a comment, and returns how many lines it has.
func htmlComment(lines []markup.Line) int {
	lines[0] = lines[0].From(len("<!--"), tab)
	for i := range lines {
		if text, _, closed := strings.Cut(lines[i].Text, "-->"); closed {
			lines[i].Text = strings.TrimSpace(text)
			return i + 1
		}
	}
	return len(lines)
}

// element reads a block that is no fence or comment, and returns how many lines it took.
func (p parser) element(body *markup.Body, lines []markup.Line, margin int, kind need.PassageKind) int {
	l := lines[0]
	if level := headingLevel(l.Text); level > 0 {
		text := l.From(level, tab)
		text.Text = strings.TrimSpace(strings.TrimRight(text.Text, "#"))
		p.heading(body, l.Text[:level], []markup.Line{text})
		return 1
	}
	if isBreak(l.Text) {
		return 1
	}
	if n := listMarker(l.Text); n > 0 {
		return p.item(body, lines, n)
	}
	switch l.Text[0] {
	case '[':
		if label, _, closed := strings.Cut(l.Text, "]:"); closed && strings.HasPrefix(label, "[^") && !strings.Contains(label, " ") {
			return p.footnote(body, lines, margin, len(label)+len("]:"))
		}
	case '.':
		if used := p.rstDirective(body, lines); used > 0 {
			return used
		}
	case '>':
		return p.quote(body, lines, margin, kind)
	case '|':
		if strings.Trim(l.Text, "|-: ") != "" {
			p.Prose(body, need.Item, lines[:1])
		}
		return 1
	case '<':
		if used := rawHTML(lines); used > 0 {
			return used
		}
	}
	end := 1
	for ; end < len(lines) && !lines[end].Blank(); end++ {
		next := &lines[end]
		if next.Indent >= margin+codeIndent {
			continue
		}
		if strings.Trim(next.Text, "=") == "" {
			p.heading(body, "#", lines[:end])
			return end + 1
		}
		if strings.Trim(next.Text, "-") == "" {
			p.heading(body, "##", lines[:end])
			return end + 1
		}
		if strings.HasPrefix(next.Text, ": ") {
			kind = need.Heading
		}
		if interrupts(next.Text) {
			break
		}
	}
	p.Prose(body, kind, lines[:end])
	return end
}

func (p parser) heading(body *markup.Body, style string, lines []markup.Line) {
	body.Add(markup.Node{Kind: markup.Title, Markdown: true, Name: style, Argument: lines[0].Text})
	p.Prose(body, need.Heading, lines)
}

// item reads a list item or a definition.
func (p parser) item(body *markup.Body, lines []markup.Line, markerLength int) int {
	first := lines[0].From(markerLength, tab)
	margin, least := first.Indent, lines[0].Indent+markerLength+1
	if first.Blank() || margin >= least+codeIndent {
		margin = least
	}
	end := 1
	for i := 1; i < len(lines); i++ {
		if lines[i].Blank() {
			continue
		}
		lazy := i == end && !interrupts(lines[i].Text) && listMarker(lines[i].Text) == 0 && fenceLength(lines[i-1].Text) == 0
		if lines[i].Indent < margin && !lazy {
			break
		}
		end = i + 1
	}
	lines[0] = first
	p.block(body, lines[:end], margin, need.Item)
	return end
}

// footnote reads the definition of a footnote, whose further blocks are indented like code.
func (p parser) footnote(body *markup.Body, lines []markup.Line, margin, markerLength int) int {
	end := 1
	for end < len(lines) && (lines[end].Blank() || lines[end].Indent >= margin+codeIndent) {
		end++
	}
	lines[0] = lines[0].From(markerLength, tab)
	lines[0].Indent = margin + codeIndent
	p.block(body, lines[:end], margin+codeIndent, need.Paragraph)
	return end
}

func (p parser) quote(body *markup.Body, lines []markup.Line, margin int, kind need.PassageKind) int {
	end := 0
	for ; end < len(lines) && strings.HasPrefix(lines[end].Text, ">") && lines[end].Indent < margin+codeIndent; end++ {
		inner := lines[end].From(1, tab)
		inner.Indent = margin + 1 + max(inner.Indent-lines[end].Indent-2, 0)
		if inner.Blank() {
			inner.Raw = ""
		}
		lines[end] = inner
	}
	p.block(body, lines[:end], margin+1, kind)
	return end
}

// rawHTML returns the length of an HTML block in which a fence is no fence, else 0.
func rawHTML(lines []markup.Line) int {
	for _, tag := range []string{"pre", "script", "style", "textarea"} {
		if rest, ok := strings.CutPrefix(lines[0].Text[1:], tag); !ok || rest != "" && rest[0] != '>' && rest[0] != ' ' {
			continue
		}
		for i := range lines {
			if strings.Contains(lines[i].Text, "</"+tag+">") {
				return i + 1
			}
		}
		return len(lines)
	}
	return 0
}

func endsWord(text string, i int) bool {
	return i == len(text) || text[i] == ' ' || text[i] == '\t'
}

func headingLevel(text string) int {
	if n := len(text) - len(strings.TrimLeft(text, "#")); n <= 6 && endsWord(text, n) {
		return n
	}
	return 0
}

// isBreak reports a thematic break or MyST's block break.
func isBreak(text string) bool {
	mark := text[:1]
	return strings.HasPrefix(text, "+++") ||
		strings.ContainsAny(mark, "-*_") && strings.Trim(text, mark+" \t") == "" && strings.Count(text, mark) >= 3
}

// listMarker returns the length of a bullet, a number or a definition's colon, else 0.
func listMarker(text string) int {
	n, marks := len(text)-len(strings.TrimLeft(text, "0123456789")), ".)"
	if n == 0 {
		marks = "-+*:"
	}
	if n <= 9 && n < len(text) && strings.IndexByte(marks, text[n]) >= 0 && endsWord(text, n+1) {
		return n + 1
	}
	return 0
}

// interrupts reports whether a line ends the paragraph above it.
func interrupts(text string) bool {
	if n := listMarker(text); n > 0 {
		return n < len(text) && (n == 1 || text[:n-1] == "1")
	}
	return strings.IndexByte(">%|", text[0]) >= 0 || fenceLength(text) > 0 || headingLevel(text) > 0 ||
		isBreak(text) || strings.HasPrefix(text, "<!--")
}
