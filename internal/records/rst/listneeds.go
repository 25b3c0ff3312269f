package rst

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"needlint/internal/records/markup"
	"needlint/need"
)

// ListNeeds reads the field list that is the content of a list-needs directive
// into list.Nodes: one node an item, in reading order, with its Level.
func ListNeeds(r *markup.Reader, list *markup.Node, lines []markup.Line, margin int) {
	l := lister{parser: parser{r}, list: list, depth: markup.MaxDepth}
	if o := list.Option("maxdepth"); o != nil {
		if depth, err := strconv.Atoi(o.Value); err == nil && depth > 0 {
			l.depth = depth
		} else {
			l.fault(o.Start, o.Text, "maxdepth", fmt.Sprintf("`:maxdepth:` is `%s`", o.Text), "give a whole number from 1 up")
		}
	}
	if o := list.Option("defaults"); o != nil {
		source := markup.Source{Text: o.Text, Starts: append([]markup.Point{o.Start}, o.Breaks...)}
		fields := source.AppendLines(nil, tab)
		for i := range fields {
			// Text has lost its indentation, and only a line that is no field continues one.
			if fieldMarker(fields[i].Text) == 0 && i > 0 {
				fields[i].Indent = 1
			}
		}
		l.defaults, _ = l.options(list, fields, 0)
	}
	for _, line := range l.items(lines, margin, 0) {
		if !line.Blank() && line.Indent <= margin && !isExplicit(line.Text) {
			l.fault(line.At, line.Text, "list-text", "this line is no item of the field list", "write each item as `:type id=ID: Title`")
			break
		}
	}
}

// FirstItem returns the index of the first line of a list-needs' head that is an
// item with options, and so no option of the list; or the number of lines.
func FirstItem(head []markup.Line, margin int) int {
	for i, l := range head {
		if n := itemMarker(l.Text); n > 0 && l.Indent <= margin && strings.Contains(l.Text[:n], "=") {
			return i
		}
	}
	return len(head)
}

type lister struct {
	parser
	list     *markup.Node
	defaults []markup.Option
	depth    int
}

func (l *lister) fault(at markup.Point, text, code, message, help string) {
	l.list.Faults = append(l.list.Faults, markup.Fault{Code: code, Message: message, Help: help, At: at, Length: markup.Width(text)})
}

// items reads the fields among lines as items, and returns the other lines.
func (l *lister) items(lines []markup.Line, margin, level int) (rest []markup.Line) {
	if level >= l.depth || !l.Enter(lines) {
		return lines
	}
	defer l.Leave()
	for starts := true; len(lines) > 0; {
		if n := itemMarker(lines[0].Text); starts && n > 0 && lines[0].Indent <= margin {
			end, inner := indented(lines, 1, margin)
			l.item(lines[:end], n, inner, level)
			lines = lines[end:]
			continue
		}
		starts = lines[0].Blank() || lines[0].Indent > margin
		if !lines[0].Blank() || len(rest) > 0 && !rest[len(rest)-1].Blank() {
			rest = append(rest, lines[0])
		}
		lines = lines[1:]
	}
	return rest
}

// itemMarker is fieldMarker, but lets a quoted value hold a colon.
func itemMarker(text string) int {
	if !strings.HasPrefix(text, ":") {
		return 0
	}
	masked := []byte(text)
	var quote byte
	for i, c := range masked {
		switch {
		case quote != 0 && c == quote:
			quote = 0
		case quote != 0:
			masked[i] = 'x'
		case (c == '"' || c == '\'') && text[i-1] == '=':
			quote = c
		}
	}
	if n := fieldMarker(string(masked)); n > 0 {
		return n
	}
	return fieldMarker(text)
}

func (l *lister) item(lines []markup.Line, markerLength, margin, level int) {
	item := markup.Node{Level: int32(level), Pos: lines[0].At.In(l.Path), EndLine: int(lines[len(lines)-1].At.Line)}
	head := lines[0]
	head.Text = head.Text[:markerLength-1]
	l.head(&item, head.From(1, tab))
	for _, o := range l.defaults {
		if l.Spend(head.At, len(item.Options)+len(o.Name)+len(o.Text)) && item.Option(o.Name) == nil {
			item.Options = append(item.Options, o)
		}
	}
	lines[0] = lines[0].From(markerLength, tab)
	lines[0].Indent = margin
	lines = markup.Trim(lines)
	if title := item.Option("title"); title != nil {
		item.Argument = title.Value
		item.Options = slices.DeleteFunc(item.Options, func(o markup.Option) bool { return o.Name == "title" })
	} else {
		end := 0
		for end < len(lines) && !lines[end].Blank() && itemMarker(lines[end].Text) == 0 {
			end++
		}
		item.Argument, lines = markup.Join(lines[:end], margin), lines[end:]
	}

	// The item precedes its children, though its content is known only after them.
	index := len(l.list.Nodes)
	l.list.Add(item)
	content := markup.Trim(l.items(lines, margin, level+1))
	item.Content = l.Keep(head.At, markup.Join(content, margin))
	l.block(&item.Body, content, margin, need.Paragraph)
	l.list.Nodes[index] = item
}

// head reads `type key=value key="a b" flag`.
func (l *lister) head(item *markup.Node, rest markup.Line) {
	word := func(stops string) int {
		if end := strings.IndexAny(rest.Text, stops); end >= 0 {
			return end
		}
		return len(rest.Text)
	}
	item.Name = rest.Text[:word(" \t")]
	for rest = rest.From(len(item.Name), tab); !rest.Blank() && !l.Full(item.Options); {
		n := word("= \t")
		o := markup.Option{Name: rest.Text[:n], At: rest.At}
		if n == len(rest.Text) || rest.Text[n] != '=' {
			rest = rest.From(n, tab)
			o.Start = o.At
		} else if value := rest.Text[n+1:]; strings.HasPrefix(value, `"`) || strings.HasPrefix(value, "'") {
			text, after, closed := strings.Cut(value[1:], value[:1])
			if !closed {
				l.fault(rest.At, rest.Text, "list-quote "+o.Name, fmt.Sprintf("the value of `%s` has no closing quote", o.Name), "close the quote")
			}
			o.Text, o.Start = strings.TrimSpace(text), rest.From(n+2, tab).At
			rest = rest.From(len(rest.Text)-len(after), tab)
		} else {
			end := word(" \t")
			o.Text, o.Start = strings.TrimSpace(rest.Text[n+1:end]), rest.From(n+1, tab).At
			rest = rest.From(end, tab)
		}
		o.Value = strings.ReplaceAll(o.Text, `\:`, ":")
		if item.Option(o.Name) != nil {
			l.fault(o.At, o.Name, "option-twice "+o.Name, fmt.Sprintf("`%s` is given twice", o.Name), "keep one; separate several values with commas")
			continue
		}
		item.Options = append(item.Options, o)
	}
}
