package myst

import (
	"fmt"
	"slices"
	"strings"
	"unicode"

	"needlint/internal/records/markup"
	"needlint/internal/records/rst"
	"needlint/need"
)

// fenceLength returns the length of an opening fence, else 0.
func fenceLength(text string) int {
	if len(text) < 3 || strings.IndexByte("`~:", text[0]) < 0 {
		return 0
	}
	info := strings.TrimLeft(text, text[:1])
	if len(text)-len(info) < 3 || text[0] == '`' && strings.Contains(info, "`") {
		return 0
	}
	return len(text) - len(info)
}

// fence reads a fenced block, and returns how many lines it took.
func (p parser) fence(body *markup.Body, lines []markup.Line, margin int, above []need.Line) int {
	open := lines[0]
	length := fenceLength(open.Text)
	end := 1
	for end < len(lines) && (lines[end].Indent >= margin+codeIndent || len(lines[end].Text) < length ||
		strings.Trim(lines[end].Text, open.Text[:1]) != "") {
		end++
	}
	content, used := lines[1:end], min(end+1, len(lines))
	info := open.From(length, tab).Text
	word, argument := info, ""
	if i := strings.IndexAny(info, " \t"); i >= 0 {
		word, argument = info[:i], strings.TrimSpace(info[i:])
	}
	node := markup.Node{
		Markdown: true, ColonFence: open.Text[0] == ':', Argument: argument, Above: above,
		Pos: open.At.In(p.Path), EndLine: int(lines[used-1].At.Line),
	}
	margin = max(margin, open.Indent)
	if !node.ColonFence && slices.Contains(p.Fences, word) {
		word = "{" + word + "}"
	}
	if len(word) < 3 || word[0] != '{' || word[len(word)-1] != '}' {
		body.Comments = append(body.Comments, above...)
		p.slip(body, node, open, info, content, margin)
		if node.ColonFence {
			p.block(body, content, margin, need.Paragraph)
		}
		return used
	}
	node.Name = word[1 : len(word)-1]
	switch shape := p.Shape(strings.ToLower(node.Name)); {
	case node.Name == "eval-rst":
		first := len(body.Nodes)
		rst.ParseBlock(p.Reader, body, content, margin)
		if first < len(body.Nodes) && body.Nodes[first].Above == nil {
			body.Nodes[first].Above = above
		}
	case shape == markup.Opaque:
		if body.Comments = append(body.Comments, above...); node.Name == "toctree" {
			body.Add(markup.Toctree(node, content))
		} else if markup.HoldsInline(node.Name) {
			p.Refer(body, content)
		}
	default:
		p.Inside++
		if title := open.From(len(open.Text)-len(argument), tab); node.Name == "rubric" {
			p.Prose(body, need.Heading, []markup.Line{title})
		} else if shape == markup.Plain {
			p.Prose(&node.Body, need.Paragraph, []markup.Line{title})
		}
		p.directive(&node, shape, content, margin)
		p.Inside--
		body.Add(node)
	}
	return used
}

func (p parser) directive(node *markup.Node, shape markup.Shape, lines []markup.Line, margin int) {
	head := lines
	if node.Name == "list-needs" {
		head = lines[:rst.FirstItem(lines, margin)]
	}
	var content []markup.Line
	node.Options, content = p.options(node, head, shape == markup.Unknown || shape == markup.Object || shape == markup.Command)
	content = lines[len(head)-len(content):]
	// myst-parser drops one blank line at the start and, after options, one at the end.
	if last := len(content) - 1; len(content) < len(lines) && last >= 0 && content[last].Blank() {
		content = content[:last]
	}
	if len(content) > 0 && content[0].Blank() {
		content = content[1:]
	}
	if shape == markup.Unknown || shape == markup.Object || shape == markup.Command {
		if stray, _ := p.options(&markup.Node{}, markup.Trim(content), false); stray != nil {
			node.Faults = append(node.Faults, markup.Fault{
				Code: "options-late", Stray: stray,
				Message: "comes after a blank line, so it is body text and no option", Help: "remove the blank line above it",
			})
		}
	}
	switch {
	case shape == markup.Command:
	case node.Name == "list2need":
		p.Bullets(node, content, margin, func(body *markup.Body, lines []markup.Line) { p.block(body, lines, 0, need.Paragraph) })
	case shape == markup.List:
		rst.ListNeeds(p.Reader, node, content, margin)
	default:
		if shape == markup.Unknown || shape == markup.Object {
			node.Content = p.Keep(markup.Point{Line: int32(node.Pos.Line), Column: 1}, verbatim(content, margin))
		}
		p.block(&node.Body, content, margin, need.Paragraph)
	}
}

// verbatim joins lines less margin. Unlike in RST, tabs and trailing spaces stay.
func verbatim(lines []markup.Line, margin int) string {
	var b strings.Builder
	for i := range lines {
		l := &lines[i]
		if i > 0 {
			b.WriteByte('\n')
		}
		switch {
		case margin == 0:
			b.WriteString(l.Raw)
		case !l.Blank():
			b.WriteString(strings.Repeat(" ", max(l.Indent-margin, 0)))
			b.WriteString(l.Text)
			b.WriteString(l.Raw[len(strings.TrimRightFunc(l.Raw, unicode.IsSpace)):])
		}
	}
	return b.String()
}

// slip notes a fence whose first line is nearly that of a directive.
func (p parser) slip(body *markup.Body, node markup.Node, open markup.Line, info string, content []markup.Line, margin int) {
	name := strings.TrimLeft(info, "{ ")
	if end := strings.IndexAny(name, "} \t"); end >= 0 {
		name = name[:end]
	}
	if name == "" {
		return
	}
	if node.Options, _ = p.options(&markup.Node{}, content, false); node.Options == nil {
		return
	}
	fence := open.Text[:fenceLength(open.Text)]
	node.Kind, node.Name = markup.Slip, name
	fault := markup.Fault{
		Code: "braces", At: open.At, Length: markup.Width(open.Text),
		Message: fmt.Sprintf("`%s` does not start with `{%s}` as one word, so Sphinx reads no directive here", info, name),
		Help:    fmt.Sprintf("write %s{%s} Title", fence, name),
	}
	if !strings.ContainsAny(info, "{}") {
		fault.Code = markup.NoBraces
	}
	if _, title, _ := strings.Cut(info, name); node.Option("id") != nil {
		node.Argument = strings.TrimLeft(title, "} \t")
		// The caller reads the content of a colon fence too, so what is nested there is left to it.
		if nested := slices.IndexFunc(content, func(l markup.Line) bool { return fenceLength(l.Text) > 0 }); node.ColonFence && nested >= 0 {
			content = content[:nested]
		}
		p.Inside++
		p.directive(&node, markup.Unknown, slices.Clone(content), margin)
		p.Inside--
	}
	node.Faults = []markup.Fault{fault}
	body.Add(node)
}
