package marker

import (
	"fmt"
	"maps"
	"slices"
	"strings"
	"unicode"

	"needlint/code"
)

// BlockStyle is how a project writes a marker of several lines.
type BlockStyle struct {
	Start, End string
	// Markups holds, per tag that a Need may name, the suffix of its format.
	Markups       map[string]string
	DefaultMarkup string
}

func (s *BlockStyle) present(text string) bool { return s != nil && strings.Contains(text, s.Start) }

// opens returns what follows the opening word, if the line starts with that whole word.
func (s *BlockStyle) opens(line Piece) (rest Piece, ok bool) {
	if line = line.trimLeft(); s == nil || !strings.HasPrefix(line.Text, s.Start) {
		return Piece{}, false
	}
	rest = line.from(len(s.Start))
	return rest, rest.Text == "" || rest.Text[0] == '[' || rest.indent() > 0
}

func withoutStars(line Piece) Piece {
	line = line.trimLeft()
	return line.from(len(line.Text) - len(strings.TrimLeft(line.Text, "*"))).trimLeft()
}

func (p *parser) blocks(r *run) {
	for i := 0; i < len(r.lines); i++ {
		line := r.lines[i]
		if r.starred {
			line = withoutStars(line)
		}
		if rest, ok := p.Need.opens(line); ok {
			i = p.need(r, i, rest)
		} else if p.RST.present(line.Text) {
			i = p.rst(r, i)
		}
	}
}

func (p *parser) claim(first, last Piece) {
	p.claimed = append(p.claimed, code.Span{Start: first.Offset, End: last.Span().End})
}

func (p *parser) fault(name string, at Piece, message, help string) {
	p.faults = append(p.faults, Fault{Kind: Need, Code: name, At: at.trim(), Message: message, Help: help})
}

func (p *parser) unclosed(name string, s *BlockStyle, line Piece) {
	p.fault(name, line, fmt.Sprintf("no `%s` closes this `%s` block before its comment ends", s.End, s.Start),
		fmt.Sprintf("end the block with `%s` on a line of its own, and start every line of the comment the same way", s.End))
}

// need reads the block that opens on a line of the run, and returns its last line.
func (p *parser) need(r *run, open int, header Piece) int {
	s, line := p.Need, r.lines[open]
	shape := fmt.Sprintf("write `%s <type>: <title>`, then options and a body, then `%s` on a line of its own", s.Start, s.End)
	if before, closed := strings.CutSuffix(header.trim().Text, s.End); closed && (before == "" || strings.TrimRightFunc(before, unicode.IsSpace) != before) {
		p.fault("multiline_need_oneline_form", line, fmt.Sprintf("`%s` and `%s` stand on one line", s.Start, s.End), shape)
		p.claim(line, line)
		return open
	}
	_, plain := s.opens(line)
	length := slices.IndexFunc(r.lines[open+1:], func(line Piece) bool {
		return line.trim().Text == s.End || !plain && withoutStars(line).trim().Text == s.End
	})
	m := Marker{Kind: Need, Markup: s.DefaultMarkup}
	tag, wellFormed := m.readHeader(header)
	if length < 0 {
		p.unclosed("multiline_need_unterminated", s, line)
		// A sentence may start with the word too.
		p.faults[len(p.faults)-1].Stray = !wellFormed && !header.blank() && !strings.Contains(header.Text, ":")
		return len(r.lines)
	}
	last := r.lines[open+1+length]
	p.claim(line, last)
	switch {
	case !plain:
		p.fault("multiline_need_header", line, fmt.Sprintf("`%s` follows a `*` that other lines of the comment lack", s.Start),
			"start every line of the comment with `*`, or none")
	case !wellFormed:
		p.fault("multiline_need_header", line, fmt.Sprintf("`%s` does not name a type and a title", line.trim().Text), shape)
	default:
		if tag != nil && s.Markups[*tag] != "" {
			m.Markup = *tag
		} else if tag != nil {
			p.fault("multiline_need_markup", line, fmt.Sprintf("`%s` is no known markup", *tag),
				"use one of `"+strings.Join(slices.Sorted(maps.Keys(s.Markups)), "`, `")+"`")
		}
		m.Span = code.Span{Start: line.trimLeft().Offset, End: last.trim().Span().End}
		m.Comment = r.commentAt(m.Span.Start)
		m.Body = p.body(p.options(&m, r.lines[open+1:open+1+length]))
		p.markers = append(p.markers, m)
	}
	return open + 1 + length
}

// readHeader reads `[markup] type: title`. tag is nil when no markup is named.
func (m *Marker) readHeader(header Piece) (tag *string, ok bool) {
	if name, _, closed := strings.Cut(header.Text, "]"); closed && strings.HasPrefix(name, "[") {
		header, name = header.from(len(name)+1), name[1:]
		tag = &name
	}
	kind, title, ok := cutName(header.trim())
	m.Values = []Value{{Name: "type", Piece: kind}, {Name: "title", Piece: title}}
	return tag, ok && header.indent() > 0
}

// cutName reads `name: value`.
func cutName(text Piece) (name, value Piece, ok bool) {
	before, _, found := strings.Cut(text.Text, ":")
	if !found || before == "" || strings.ContainsFunc(before, func(r rune) bool {
		return r > unicode.MaxASCII || !unicode.IsLetter(r) && !unicode.IsDigit(r) && r != '_' && r != '-'
	}) {
		return name, value, false
	}
	value = text.from(len(before) + 1)
	return Piece{before, text.Offset}, value.trim(), value.Text == "" || value.indent() > 0
}

// options adds the options that lines start with to m, and returns the other lines.
func (p *parser) options(m *Marker, lines []Piece) []Piece {
	taken := map[string]bool{"type": true, "title": true, "content": true, "doctype": true}
	for len(lines) > 0 && strings.HasPrefix(lines[0].trim().Text, ":") {
		line := lines[0]
		name, value, ok := cutName(line.trim().from(1))
		if !ok {
			break
		}
		parts := []string{value.Text}
		for lines = lines[1:]; len(lines) > 0 && !lines[0].blank() && lines[0].indent() > line.indent(); lines = lines[1:] {
			parts = append(parts, lines[0].trim().Text)
		}
		if taken[name.Text] {
			p.fault("multiline_need_duplicate_option", line, fmt.Sprintf("the need already has `%s`", name.Text), "remove this option")
			continue
		}
		taken[name.Text] = true
		value.Text = strings.TrimPrefix(strings.Join(parts, " "), " ")
		m.Values = append(m.Values, Value{Name: name.Text, Piece: value})
	}
	return lines
}

func (p *parser) body(lines []Piece) []Piece {
	lines = trimBlank(lines)
	dedent(lines)
	for i, line := range lines {
		if text := line.trimLeft().Text; strings.HasPrefix(text, `\`+p.Need.End) {
			lines[i].Text = line.Text[:line.indent()] + text[1:]
		} else if _, nested := p.Need.opens(line); nested {
			p.fault("multiline_need_nested_open", line, fmt.Sprintf("this `%s` is inside another block, so it defines no need", p.Need.Start),
				fmt.Sprintf("close the block above with `%s`", p.Need.End))
		}
	}
	return lines
}

func trimBlank(lines []Piece) []Piece {
	for len(lines) > 0 && lines[0].blank() {
		lines = lines[1:]
	}
	for len(lines) > 0 && lines[len(lines)-1].blank() {
		lines = lines[:len(lines)-1]
	}
	return lines
}

// rst reads the reStructuredText block that may open on a line of the run, and returns its last line.
func (p *parser) rst(r *run, open int) int {
	s, line := p.RST, r.lines[open]
	before, after, _ := strings.Cut(line.Text, s.Start)
	if hasWord(before) || isQuoted(before, after) || after != "" && hasWord(after[:1]) {
		return open
	}
	lines := []Piece{line.from(len(before) + len(s.Start)).trimLeft()}
	last := open
	for !strings.Contains(lines[len(lines)-1].Text, s.End) {
		if last++; last == len(r.lines) {
			p.unclosed("rst_unterminated", s, line)
			p.faults[len(p.faults)-1].Stray = hasWord(after) && !strings.Contains(after, "..")
			return last
		}
		lines = append(lines, r.lines[last])
	}
	closing := &lines[len(lines)-1]
	closing.Text, _, _ = strings.Cut(closing.Text, s.End)
	m := Marker{Kind: RST, Span: code.Span{Start: line.Offset + len(before), End: closing.Span().End + len(s.End)}}
	if !hasWord(closing.Text) {
		closing.Text = ""
	}
	if lines[0].blank() {
		dedent(lines)
	}
	p.claim(line, r.lines[last])
	if m.Comment, m.Body = r.commentAt(m.Span.Start), trimBlank(lines); len(m.Body) > 0 {
		p.markers = append(p.markers, m)
	}
	return last
}
