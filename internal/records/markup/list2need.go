package markup

import (
	"slices"
	"strings"
)

// rstTab is the distance between docutils' tab stops.
const rstTab = 8

// Bullets reads the content of a list2need directive into list.Nodes, one node
// an item, with no Name. parse reads an item's content in the document's format.
func (r *Reader) Bullets(list *Node, lines []Line, margin int, parse func(*Body, []Line)) {
	delimiter := list.Value("delimiter")
	if delimiter == "" {
		delimiter = "."
	}
	lines = Trim(lines)
	for i := 0; i < len(lines); {
		end := i + 1
		for end < len(lines) && !isBullet(&lines[end]) {
			end++
		}
		first := lines[i]
		switch indent := max(first.Indent-margin, 0); {
		case !isBullet(&first):
			list.Faults = append(list.Faults, Fault{
				Code: "list-text", At: first.At, Length: Width(first.Text),
				Message: "this line comes before the first item", Help: "start each item with `* `",
			})
		case indent%2 != 0:
			list.Faults = append(list.Faults, Fault{
				Code: "list-indent", At: first.At, Length: Width(first.Text),
				Message: "this item is indented by an odd number of spaces", Help: "indent each level by two spaces",
			})
			fallthrough
		default:
			item, content := r.bullet(Trim(lines[i:end]), margin, delimiter)
			item.Level, item.Markdown = int32((indent+1)/2), list.Markdown
			item.Content = r.Keep(first.At, Join(content, 0))
			parse(&item.Body, content)
			list.Add(item)
		}
		i = end
	}
}

func isBullet(l *Line) bool { return len(l.Text) > 1 && l.Text[0] == '*' }

// bullet reads one item. Its first option is the id that the title gives in
// parentheses; without one, the id is made from the title as it is left in the
// option "", which still has its option area.
func (r *Reader) bullet(lines []Line, margin int, delimiter string) (Node, []Line) {
	item := Node{Pos: lines[0].At.In(r.Path), EndLine: int(lines[len(lines)-1].At.Line)}
	whole := lines[0].From(1, rstTab)
	title, after, _ := strings.Cut(whole.Text, delimiter)
	first := whole.From(len(whole.Text)-len(after), rstTab)
	title, id, at := cutIDs(title)
	if id != "" {
		start := whole.From(at, rstTab).At
		item.Options = append(item.Options, Option{Name: "id", Text: strings.TrimSpace(id), Value: id, At: start, Start: start})
	} else {
		item.Options = append(item.Options, Option{Value: title})
	}

	content := slices.Clone(lines)
	content[0] = first
	found := readOptionArea(&item, whole)
	for i := range content {
		l := &content[i]
		if i > 0 {
			// sphinx-needs drops the first word of a line that is not indented.
			if l.Indent <= margin {
				*l = l.From(len(l.Text)-len(strings.TrimLeftFunc(l.Text, func(c rune) bool { return c != ' ' })), rstTab)
			}
			found = found || readOptionArea(&item, *l)
		}
		l.Text = cutOptionArea(l.Text)
		l.Indent = 0
		if i > 0 && strings.HasPrefix(l.Text, ":") {
			l.Indent = 3
		}
	}
	item.Argument = cutOptionArea(title)
	return item, Trim(content)
}

// cutIDs removes each "(ID)" from a title, and returns the first with its offset.
func cutIDs(title string) (rest, id string, at int) {
	var kept strings.Builder
	seen := false
	for i := 0; i < len(title); {
		if title[i] != '(' {
			kept.WriteByte(title[i])
			i++
			continue
		}
		// An id runs to the last ")" before any quote or equals sign.
		run := title[i:]
		if stop := strings.IndexAny(run, `"'=`); stop >= 0 {
			run = run[:stop]
		}
		end := strings.LastIndexByte(run, ')')
		if end < 0 {
			kept.WriteString(run)
			i += len(run)
			continue
		}
		if !seen {
			id, at, seen = run[1:end], i+1, true
		}
		i += end + 1
	}
	return kept.String(), id, at
}

// optionArea finds "((...))" in a line.
func optionArea(text string) (start, end int, ok bool) {
	start, end = strings.Index(text, "(("), strings.LastIndex(text, "))")
	return start, end + 2, start >= 0 && end >= start+2
}

func cutOptionArea(text string) string {
	if start, end, ok := optionArea(text); ok {
		return text[:start] + text[end:]
	}
	return text
}

// readOptionArea adds the key="value" pairs of a line's option area to item.
func readOptionArea(item *Node, l Line) bool {
	start, end, ok := optionArea(l.Text)
	if !ok {
		return false
	}
	l.Text = l.Text[:end-2]
	for l = l.From(start+2, rstTab); len(item.Options) < MaxOptions; {
		equals := strings.IndexByte(l.Text, '=')
		if equals < 0 || equals+2 > len(l.Text) {
			break
		}
		if quote := l.Text[equals+1]; quote != '"' && quote != '\'' {
			l = l.From(equals+1, rstTab)
			continue
		}
		value := l.Text[equals+2:]
		closing := strings.IndexByte(value, '"')
		if closing < 0 {
			closing = strings.LastIndexByte(value, '\'')
		}
		if closing < 0 {
			break
		}
		name := strings.LastIndexAny(l.Text[:equals], ", \t") + 1
		o := Option{Name: l.Text[name:equals], Text: strings.TrimSpace(value[:closing]), Value: value[:closing]}
		o.At, o.Start = l.From(name, rstTab).At, l.From(equals+2, rstTab).At
		if earlier := item.Option(o.Name); earlier != nil {
			*earlier = o
		} else {
			item.Options = append(item.Options, o)
		}
		l = l.From(equals+2+closing+1, rstTab)
	}
	return true
}
