package rst

import (
	"fmt"
	"slices"
	"strings"

	"needlint/internal/records/markup"
	"needlint/need"
)

// explicit reads a block that starts with "..". above is the comment that
// precedes it; the result is the one that precedes what follows.
func (p parser) explicit(body *markup.Body, lines []markup.Line, margin int, above []need.Line) (int, []need.Line) {
	first := lines[0].From(2, tab)
	if first.Blank() && (len(lines) == 1 || lines[1].Blank()) {
		return 1, above
	}
	end, inner := indented(lines, 1, margin)
	if name, length := directiveMarker(first.Text); length > 0 {
		node := markup.Node{Name: name, Pos: lines[0].At.In(p.Path), EndLine: int(lines[end-1].At.Line), Above: above}
		shape := p.Shape(strings.ToLower(name))
		if shape == markup.Opaque {
			body.Comments = append(body.Comments, above...)
			if name == "csv-table" {
				p.csvTable(&node.Body, lines[:end], inner)
			}
			if name == "toctree" {
				body.Add(markup.Toctree(node, lines[1:end]))
			} else if markup.HoldsInline(name) && node.Nodes == nil {
				p.Refer(body, lines[1:end])
			}
			if node.Nodes != nil || node.References != nil {
				node.Above = nil
				node.PlaceWithin(0)
				body.Add(node)
			}
			return end, nil
		}
		lines[0] = first.From(length, tab)
		lines[0].Indent = inner
		if name == "rubric" {
			p.Prose(body, need.Heading, lines[:1])
		}
		p.directive(&node, shape, lines[:end], inner)
		if end < len(lines) && lines[end].Indent == margin && fieldMarker(lines[end].Text) > 0 {
			p.stray(&node, lines[end:], margin, "options-indent", "is not indented, so it is no option", "indent the options under the directive")
		}
		body.Add(node)
		return end, nil
	}
	switch {
	case strings.HasPrefix(first.Text, "_"), strings.HasPrefix(first.Text, "|"):
		return end, above
	case strings.HasPrefix(first.Text, "["):
		if label, text, ok := strings.Cut(first.Text, "]"); ok && !strings.Contains(label, " ") {
			return p.hanging(body, lines, margin, len(lines[0].Text)-len(text)), above
		}
	}
	count := len(body.Nodes)
	if p.slip(body, lines[:end], margin, false); len(body.Nodes) > count && body.Nodes[count].Option("id") != nil {
		// It may yet be read as a record, and the comment above is then its own.
		body.Nodes[count].Above = above
		return end, nil
	}
	lines[0] = first
	return end, p.Text(above, lines[:end])
}

// directive reads the block of a directive, whose first line has lost its marker.
func (p parser) directive(node *markup.Node, shape markup.Shape, lines []markup.Line, margin int) {
	start := lines[0].At
	if lines[0].Blank() {
		lines = lines[1:]
	}
	head := lines[:untilBlank(lines)]
	if node.Name == "list-needs" {
		head = head[:FirstItem(head, margin)]
	}
	content := markup.Trim(lines[len(head):])
	options := 0
	for nested := shape == markup.Plain; options < len(head); options++ {
		// A deeper field is a slip of the indentation, unless something there owns it.
		l := &head[options]
		if (l.Indent <= margin || !nested) && startsOptions(l, options, shape) {
			break
		}
		nested = nested || isExplicit(l.Text)
	}
	var crowded int
	if node.Options, crowded = p.options(node, head[options:], margin); crowded > 0 {
		content = markup.Trim(lines[len(head)-crowded:])
	}

	p.Inside++
	defer func() { p.Inside-- }()
	if shape == markup.Plain || shape == markup.List {
		if options == len(head) {
			content = markup.Trim(lines)
		} else if options > 0 {
			p.block(&node.Body, head[:options], margin, need.Paragraph)
		}
	} else {
		node.Argument = strings.TrimSpace(markup.Join(head[:options], margin))
		for i := 1; i < options; i++ {
			if head[i].Text[0] == '.' {
				p.slip(&node.Body, head[i:], head[i].Indent, true)
			}
		}
	}
	switch {
	case shape == markup.Command:
		p.stray(node, content, margin, "options-late", lateOptions, lateOptionsHelp)
	case node.Name == "list2need":
		p.Bullets(node, content, margin, func(body *markup.Body, lines []markup.Line) { p.block(body, lines, 0, need.Paragraph) })
	case shape == markup.List:
		ListNeeds(p.Reader, node, content, margin)
	default:
		if shape == markup.Unknown || shape == markup.Object {
			node.Content = p.Keep(start, markup.Join(content, margin))
			p.stray(node, content, margin, "options-late", lateOptions, lateOptionsHelp)
		}
		p.block(&node.Body, content, margin, need.Paragraph)
	}
}

const (
	lateOptions     = "comes after a blank line, so it is body text and no option"
	lateOptionsHelp = "remove the blank line above it"
)

// startsOptions reports whether line i of a directive's head is an option, or meant as one.
func startsOptions(l *markup.Line, i int, shape markup.Shape) bool {
	if fieldMarker(l.Text) > 0 {
		return true
	}
	if shape == markup.Plain || shape == markup.List {
		return false
	}
	name, _ := brokenMarker(l.Text)
	return name == "id" || name != "" && i > 0 && strings.HasPrefix(l.Text, ":"+name+":")
}

// brokenMarker reads ":name:value", ":name value" or "name: value".
func brokenMarker(text string) (name string, length int) {
	start := len(text) - len(strings.TrimPrefix(text, ":"))
	end := start + plainName(text[start:])
	rest := text[end:]
	switch {
	case end == start || strings.HasPrefix(rest, ":`"):
		return "", 0
	case start == 1 && strings.HasPrefix(rest, " :"):
		return text[start:end], end + 2
	case start == 1 && strings.HasPrefix(rest, ":"), marker(rest, ":") > 0:
		return text[start:end], end + 1
	case start == 1 && endsWord(text, end):
		return text[start:end], end
	}
	return "", 0
}

// plainName returns the length of a leading run of what option names are made of.
func plainName(text string) int {
	for i := range len(text) {
		if c := text[i]; c <= ' ' || isPunctuation(c) && c != '_' && c != '-' && c != '+' {
			return i
		}
	}
	return len(text)
}

// options reads an option block, and adds its faults to node. crowded counts the
// lines at its end that were meant as the body.
func (p parser) options(node *markup.Node, lines []markup.Line, margin int) (options []markup.Option, crowded int) {
	if len(lines) == 0 {
		return nil, 0
	}
	options = make([]markup.Option, 0, min(len(lines), markup.MaxOptions))
	fault := func(l *markup.Line, code, message, help string) {
		node.Faults = append(node.Faults, markup.Fault{Code: code, Message: message, Help: help, At: l.At, Length: markup.Width(l.Text)})
	}
	misaligned, interrupted := false, false
	for len(lines) > 0 && !p.Full(options) {
		l := &lines[0]
		length := fieldMarker(l.Text)
		var name string
		if length > 0 {
			name = l.Text[1 : length-1]
		}
		if length == 0 || strings.IndexByte(name, ' ') >= 0 {
			if name, length = brokenMarker(l.Text); name == "" {
				if !interrupted {
					fault(l, "options-text", "this text follows the options with no blank line", "put a blank line between the options and the body")
				}
				next := slices.IndexFunc(lines, isOption)
				if next < 0 {
					return options, len(lines)
				}
				// Text between options is a value that lost its indentation.
				lines, interrupted = lines[next:], true
				continue
			}
			fault(l, "option-marker "+name, fmt.Sprintf("the option `%s` is not written as `:%s: value`", name, name),
				"put a colon on both sides of the name, and a space before the value")
		} else if l.Indent > margin && !misaligned {
			misaligned = true
			fault(l, "options-misaligned", fmt.Sprintf("`:%s:` is indented more than the rest of the directive, so it is no option", name),
				"indent the options and the body alike")
		}
		end := valueEnd(lines, length)
		o := option(strings.ToLower(name), lines[:end], length)
		if markup.Find(options, o.Name) != nil {
			fault(l, "option-twice "+name, fmt.Sprintf("`:%s:` is given twice", name), "keep one; separate several values with commas")
		} else {
			options = append(options, o)
		}
		lines = lines[end:]
	}
	return options, 0
}

func isOption(l markup.Line) bool {
	length := fieldMarker(l.Text)
	return length > 0 && !strings.Contains(l.Text[:length-1], " ")
}

// valueEnd returns how many lines the option on the first line takes. A line that
// reads as an option is one that slipped, unless the value is itself a field list.
func valueEnd(lines []markup.Line, markerLength int) int {
	end := 1
	for end < len(lines) && !lines[end].Blank() && lines[end].Indent > lines[0].Indent {
		text := lines[end].Text
		if n := fieldMarker(text); n > 0 && n == plainName(text[1:])+2 && markerLength < len(lines[0].Text) &&
			!strings.HasPrefix(lines[0].Text, ":defaults:") {
			break
		}
		end++
	}
	return end
}

// option reads the value that follows a marker of the given length.
func option(name string, lines []markup.Line, markerLength int) markup.Option {
	whole := lines[0]
	o := markup.Option{Name: name, At: whole.At}
	if whole.Text[0] == ':' {
		o.At.Column++
	}
	first := whole.From(markerLength, tab)
	if len(lines) == 1 {
		o.Start, o.Text, o.Value = first.At, first.Text, first.Text
		return o
	}
	_, margin := indented(lines, 1, whole.Indent)
	first.Indent = margin
	value := markup.Trim(append([]markup.Line{first}, lines[1:]...))
	o.Start, o.Value = value[0].At, markup.Join(value, margin)
	o.Text, o.Breaks = markup.Written(value)
	return o
}

// stray notes a field list at the start of lines, where it is no options.
func (p parser) stray(node *markup.Node, lines []markup.Line, margin int, code, message, help string) {
	var options []markup.Option
	for len(lines) > 0 && lines[0].Indent >= margin && len(options) < markup.MaxOptions {
		length := fieldMarker(lines[0].Text)
		if length == 0 {
			break
		}
		end := valueEnd(lines, length)
		options = append(options, option(strings.ToLower(lines[0].Text[1:length-1]), lines[:end], length))
		lines = lines[end:]
	}
	if options != nil {
		node.Faults = append(node.Faults, markup.Fault{Code: code, Message: message, Help: help, Stray: options})
	}
}
