package scope

import (
	"strings"

	"needlint/code"
)

type jsonReader struct {
	text string
	at   int
}

func jsonOutline(blank string) []*node {
	r := jsonReader{text: blank}
	return r.values(0)
}

// values reads values and pairs up to a closing bracket.
func (r *jsonReader) values(depth int) (values []*node) {
	for {
		r.at = skipSpace(r.text, r.at)
		if r.at == len(r.text) || r.text[r.at] == '}' || r.text[r.at] == ']' {
			return values
		}
		if r.text[r.at] == ',' {
			r.at++
			continue
		}
		value := r.value(depth)
		if colon := skipSpace(r.text, r.at); strings.HasPrefix(r.text[colon:], ":") {
			if r.at = skipSpace(r.text, colon+1); r.at < len(r.text) {
				kids := []*node{value, r.value(depth)}
				value = definition("pair", code.Span{Start: value.span.Start, End: r.at}, kids)
			}
		}
		values = append(values, value)
	}
}

func (r *jsonReader) value(depth int) *node {
	start, kind := r.at, "number"
	var kids []*node
	switch c := r.text[start]; {
	case (c == '{' || c == '[') && depth < maxDepth:
		if kind = "object"; c == '[' {
			kind = "array"
		}
		r.at++
		kids = r.values(depth + 1)
		r.at = min(r.at+1, len(r.text))
	default:
		for r.at++; r.at < len(r.text) && strings.IndexByte(" \t\n,:{}[]", r.text[r.at]) < 0; {
			r.at++
		}
		if word := r.text[start:r.at]; c == '"' {
			kind = "string"
		} else if word == "true" || word == "false" || word == "null" {
			kind = word
		}
	}
	return definition(kind, code.Span{Start: start, End: r.at}, kids)
}

// entry is a YAML pair or list item that is still open.
type entry struct {
	*node
	column int
	item   bool
	// nests says that its value is a block, which takes in the comments after it.
	nests bool
}

type yamlReader struct {
	open     []entry
	comments []code.Span
	// last is the end of the latest line of data.
	last int
}

func yamlOutline(blank string, comments []code.Span) []*node {
	r := yamlReader{open: []entry{{node: &node{}, column: -1}}, comments: comments}
	offset, flow := 0, 0
	for line := range strings.Lines(blank) {
		data := strings.TrimSpace(line)
		start := offset + len(line) - len(strings.TrimLeft(line, " \t"))
		switch data {
		case "":
		case "---", "...":
			r.closeTo(0, false, r.trailing(start))
		default:
			if flow <= 0 {
				r.line(data, start, start-offset)
			}
			if flow > 0 || strings.HasSuffix(data, "[") || strings.HasSuffix(data, "{") || strings.HasSuffix(data, ",") {
				flow += strings.Count(data, "[") + strings.Count(data, "{") - strings.Count(data, "]") - strings.Count(data, "}")
			}
			r.last = start + len(data)
		}
		offset += len(line)
	}
	r.closeTo(0, false, len(blank))
	return r.open[0].kids
}

// trailing returns the end of the last data or comment before offset.
func (r *yamlReader) trailing(offset int) int {
	if count := countBefore(r.comments, offset); count > 0 {
		return max(r.last, r.comments[count-1].End)
	}
	return r.last
}

// line opens the entries that start on a line, such as both of `- key: value`.
func (r *yamlReader) line(data string, start, column int) {
	for len(r.open) < maxDepth {
		item := data == "-" || strings.HasPrefix(data, "- ")
		key, _, pair := strings.Cut(data+" ", ": ")
		if !item && (!pair || data[0] == '{' || data[0] == '[') {
			return
		}
		r.closeTo(column, item, r.trailing(start))
		r.open[len(r.open)-1].nests = true
		opened := entry{node: &node{span: code.Span{Start: start}}, column: column, item: item}
		if !item {
			opened.kids = []*node{{span: code.Span{Start: start, End: start + len(key)}}}
		}
		if r.open = append(r.open, opened); !item {
			return
		}
		gap := len(data) - len(strings.TrimLeft(data[1:], " "))
		data, start, column = data[gap:], start+gap, column+gap
	}
}

// closeTo ends the entries that one starting at column is not part of.
func (r *yamlReader) closeTo(column int, item bool, blockEnd int) {
	for {
		top := r.open[len(r.open)-1]
		// A list may stand at the column of its key.
		if top.column < column || top.column == column && item && !top.item {
			return
		}
		if top.span.End = r.last; top.nests {
			top.span.End = blockEnd
		}
		kind := "block_mapping_pair"
		if top.item {
			kind = "block_sequence_item"
		}
		r.open = r.open[:len(r.open)-1]
		around := r.open[len(r.open)-1].node
		around.kids = append(around.kids, definition(kind, top.span, top.kids))
	}
}
