package rst

import (
	"fmt"
	"slices"
	"strings"

	"needlint/internal/records/markup"
	"needlint/need"
)

// slip notes a first line that is nearly a directive. crowded says that it
// follows text with no blank line, where even a proper marker is text.
func (p parser) slip(body *markup.Body, lines []markup.Line, margin int, crowded bool) {
	text := lines[0].Text
	afterDots := strings.TrimLeft(text, ".")
	start := strings.TrimLeft(afterDots, " \t")
	name := start[:plainName(start)]
	rest := strings.TrimLeft(start[len(name):], " ")
	colons := len(rest) - len(strings.TrimLeft(rest, ":"))
	dots := len(text) - len(afterDots)
	if name == "" || colons == 0 {
		return
	}
	written := text[:len(text)-len(rest)+colons]
	fault := markup.Fault{At: lines[0].At, Length: markup.Width(written), Help: fmt.Sprintf("write `.. %s:: Title`", name)}
	switch {
	case dots != 2:
		fault.Code, fault.Message = "dots", fmt.Sprintf("`%s` does not start with two dots, so Sphinx reads it as text", written)
	case start == afterDots:
		fault.Code, fault.Message = "no-space", fmt.Sprintf("`%s` has no space after its dots, so Sphinx reads it as text", written)
	case colons == 1:
		fault.Code, fault.Message = "one-colon", fmt.Sprintf("`%s` has one colon, so Sphinx reads it as a comment", written)
	case colons > 2:
		fault.Code, fault.Message = "colons", fmt.Sprintf("`%s` has %d colons, so Sphinx reads it as a comment", written, colons)
	case crowded && endsWord(rest, colons):
		fault.Code, fault.Message = "crowded", fmt.Sprintf("`%s` follows text with no blank line, so Sphinx reads it as text", written)
		fault.Help = "put a blank line above it"
	default:
		fault.Code, fault.Message = "spacing", fmt.Sprintf("`%s` needs one space after its colons and none before, or Sphinx reads it as a comment", written)
	}
	end, inner := indented(lines, 1, margin)
	var options markup.Node
	p.stray(&options, markup.Trim(lines[1:end]), inner, "", "", "")
	node := markup.Node{
		Kind: markup.Slip, Name: name, Argument: strings.TrimSpace(rest[colons:]), Faults: []markup.Fault{fault},
		Pos: lines[0].At.In(p.Path), EndLine: int(lines[end-1].At.Line),
	}
	if options.Faults != nil {
		node.Options = options.Faults[0].Stray
	}
	// `.. test: try again later` is an ordinary comment.
	hasBody := end > 2 && lines[1].Blank()
	if colons == 1 && node.Options == nil && !hasBody {
		return
	}
	if node.Option("id") != nil {
		p.slipBody(&node, markup.Trim(lines[1:end]), inner, !crowded && isExplicit(text))
	}
	body.Add(node)
}

// slipBody reads what follows the options of a near miss. Unless that is in a
// comment, its directives are read where they stand, and only its prose is taken.
func (p parser) slipBody(node *markup.Node, lines []markup.Line, margin int, inComment bool) {
	for len(lines) > 0 && fieldMarker(lines[0].Text) > 0 {
		lines = lines[valueEnd(lines, fieldMarker(lines[0].Text)):]
	}
	if lines = markup.Trim(lines); !inComment {
		if nested := slices.IndexFunc(lines, func(l markup.Line) bool { return strings.Contains(l.Text, "..") }); nested >= 0 {
			lines = markup.Trim(lines[:nested])
		}
	}
	if len(lines) == 0 {
		return
	}
	p.Inside++
	defer func() { p.Inside-- }()
	node.Content = p.Keep(lines[0].At, markup.Join(lines, margin))
	p.block(&node.Body, slices.Clone(lines), margin, need.Paragraph)
}

// fenceSlip notes a directive in MyST's syntax that has an id.
func (p parser) fenceSlip(body *markup.Body, lines []markup.Line) {
	text := lines[0].Text
	if !strings.HasPrefix(text, "```") && !strings.HasPrefix(text, ":::") {
		return
	}
	info, braced := strings.CutPrefix(strings.TrimLeft(text, "`:"), "{")
	name, title, closed := strings.Cut(info, "}")
	if !braced || !closed || len(lines) < 2 || fieldMarker(lines[1].Text) == 0 {
		return
	}
	lines = lines[:untilBlank(lines[:min(len(lines), markup.MaxOptions)])]
	var options markup.Node
	if p.stray(&options, lines[1:], lines[0].Indent, "", "", ""); options.Faults == nil {
		return
	}
	node := markup.Node{
		Kind: markup.Slip, Markdown: true, Name: name, Argument: strings.TrimSpace(title), Options: options.Faults[0].Stray,
		Pos: lines[0].At.In(p.Path), EndLine: int(lines[len(lines)-1].At.Line),
		Faults: []markup.Fault{{
			Code: markup.WrongMarkup, At: lines[0].At, Length: markup.Width(text),
			Message: "this directive is written in MyST, so RST reads it as text", Help: fmt.Sprintf("write `.. %s:: Title`, and indent what belongs to it", name),
		}},
	}
	if node.Option("id") != nil {
		body.Add(node)
	}
}
