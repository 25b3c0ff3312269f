package myst

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"needlint/internal/records/markup"
)

// options reads a leading option block in either style, and returns what follows it. With mend,
// a value that is wrapped as in RST is a fault, and is read as it was meant.
func (p parser) options(node *markup.Node, lines []markup.Line, mend bool) (options []markup.Option, content []markup.Line) {
	if len(lines) > 0 && strings.HasPrefix(lines[0].Text, "---") {
		end := 1
		for end < len(lines) && !strings.HasPrefix(lines[end].Text, "---") {
			end++
		}
		return p.mapping(node, lines[1:end]), lines[min(end+1, len(lines)):]
	}
	var block []markup.Line
	indent, wrapped := 0, false
	for ; len(lines) > 0; lines = lines[1:] {
		l := lines[0]
		if isOption(l) {
			indent, l.Indent = l.Indent, 0
			block = append(block, l.From(1, tab))
			continue
		}
		if !mend || block == nil || !wraps(block[len(block)-1], lines, indent) {
			break
		}
		if !wrapped {
			node.Faults = append(node.Faults, markup.Fault{
				Code: "option-wrapped", At: l.At, Length: markup.Width(l.Text),
				Message: "in MyST this line ends the options, so it and each later option are body text",
				Help:    "keep the value on one line, or write the options between `---` lines",
			})
		}
		l.Indent, wrapped = block[len(block)-1].Indent+2, true
		block = append(block, l)
	}
	return p.mapping(node, block), lines
}

func isOption(l markup.Line) bool {
	return strings.HasPrefix(l.Text, ":") && !strings.HasPrefix(l.Text, ":::")
}

// wraps reports whether the first of lines goes on with the value in the line before. A body
// may follow the options directly, so that takes a comma before it, or an indented line with an option after it.
func wraps(before markup.Line, lines []markup.Line, indent int) bool {
	if lines[0].Blank() || fenceLength(lines[0].Text) > 0 {
		return false
	}
	if strings.HasSuffix(before.Text, ",") || strings.HasSuffix(before.Text, ";") {
		return lines[0].Indent > indent || !strings.Contains(strings.ReplaceAll(lines[0].Text, ", ", ","), " ")
	}
	for _, l := range lines[:min(len(lines), longestWrap)] {
		if isOption(l) || l.Blank() || l.Indent <= indent {
			return isOption(l) && keyEnd(l.Text[1:]) > 0
		}
	}
	return false
}

// longestWrap is how many lines are searched for an option after a wrapped value.
const longestWrap = 50

// mapping reads the subset of YAML that myst-parser takes: one level of keys,
// with plain, quoted or block text as values.
func (p parser) mapping(node *markup.Node, lines []markup.Line) []markup.Option {
	var options []markup.Option
	for len(lines) > 0 && !p.Full(options) {
		l := lines[0]
		if l.Blank() || l.Text[0] == '#' {
			lines = lines[1:]
			continue
		}
		end := 1
		for end < len(lines) && (lines[end].Blank() || lines[end].Indent > l.Indent) {
			end++
		}
		colon := keyEnd(l.Text)
		if colon < 0 {
			node.Faults = append(node.Faults, markup.Fault{
				Code: "option-marker " + l.Text, At: l.At, Length: markup.Width(l.Text),
				Message: fmt.Sprintf("`%s` is not of the form `name: value`, so Sphinx drops every option", l.Text),
				Help:    "put a colon and a space after the name",
			})
			colon = strings.IndexAny(l.Text, ": ")
		}
		if colon > 0 {
			o := markup.Option{Name: strings.Trim(l.Text[:colon], `"' `), At: l.At}
			scalar(&o, append([]markup.Line{l.From(colon+1, tab)}, lines[1:end]...))
			options = append(slices.DeleteFunc(options, func(earlier markup.Option) bool { return earlier.Name == o.Name }), o)
		}
		lines = lines[end:]
	}
	return options
}

// keyEnd returns the offset of the colon that ends a key, or -1.
func keyEnd(text string) int {
	for i := range len(text) {
		if text[i] == ':' && endsWord(text, i+1) {
			return i
		}
	}
	return -1
}

// scalar reads a value into o. It may change lines.
func scalar(o *markup.Option, lines []markup.Line) {
	o.Start = lines[0].At
	if lines = markup.Trim(lines); len(lines) == 0 {
		return
	}
	first, last := &lines[0], &lines[len(lines)-1]
	style := first.Text[0]
	switch {
	case (style == '|' || style == '>') && strings.Trim(first.Text[1:], "+-0123456789") == "":
		header := first.Text
		if lines = markup.Trim(lines[1:]); len(lines) == 0 {
			return
		}
		if o.Value = markup.Join(lines, lines[0].Indent); style == '>' {
			o.Value = fold(lines)
		}
		if !strings.Contains(header, "-") {
			o.Value += "\n"
		}
	case (style == '"' || style == '\'') && strings.LastIndexByte(last.Text, style) >= 0 && (len(lines) > 1 || strings.Count(first.Text, first.Text[:1]) > 1):
		last.Text = last.Text[:strings.LastIndexByte(last.Text, style)]
		*first = first.From(1, tab)
		o.Value = unescape(fold(lines), style)
	default:
		for i := range lines {
			if comment := strings.Index(" "+lines[i].Text, " #"); comment >= 0 {
				lines[i].Text = strings.TrimSpace(lines[i].Text[:comment])
			}
		}
		o.Value = fold(lines)
	}
	o.Start = lines[0].At
	o.Text, o.Breaks = markup.Written(lines)
}

// fold joins lines with spaces; a blank line stands for a line break.
func fold(lines []markup.Line) string {
	if len(lines) == 1 {
		return lines[0].Text
	}
	var b strings.Builder
	for i := range lines {
		if lines[i].Blank() {
			b.WriteByte('\n')
		} else if i > 0 && !lines[i-1].Blank() {
			b.WriteByte(' ')
		}
		b.WriteString(lines[i].Text)
	}
	return b.String()
}

func unescape(text string, quote byte) string {
	if quote == '\'' {
		return strings.ReplaceAll(text, "''", "'")
	}
	if plain, err := strconv.Unquote(`"` + text + `"`); err == nil {
		return plain
	}
	return text
}
