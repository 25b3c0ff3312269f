package marker

import (
	"fmt"
	"strings"
	"unicode"
	"unicode/utf8"

	"needlint/code"
	"needlint/internal/source/comments"
)

// OneLineStyle is how a project writes a one-line need. An End of "\n" is the end of the line.
type OneLineStyle struct {
	Start, End, Separator string
	Fields                []Field
}

// Field is a position in a one-line need.
type Field struct {
	Name string
	List bool
	// Optional says that the field has a default: Default, or for a list Defaults.
	Optional bool
	Default  string
	Defaults []string
}

func (s *OneLineStyle) required() (count int) {
	for _, f := range s.Fields {
		if !f.Optional {
			count++
		}
	}
	return count
}

// shape shows how a need is written.
func (s *OneLineStyle) shape() string {
	names := make([]string, len(s.Fields))
	for i, f := range s.Fields {
		if names[i] = "<" + f.Name + ">"; f.List {
			names[i] = "[" + names[i] + "]"
		}
	}
	return s.Start + strings.Join(names, strings.TrimSpace(s.Separator)+" ") + strings.TrimSuffix(s.End, "\n")
}

func (p *parser) oneLine(line Piece, comment code.Span) {
	s := p.OneLine
	before, after, found := strings.Cut(line.Text, s.Start)
	if !found {
		return
	}
	start, end := len(before)+len(s.Start), strings.LastIndex(line.Text+"\n", s.End)
	// Only a need with a mark at both ends may stand in a sentence.
	if s.End == "\n" && hasWord(before) {
		return
	}
	tagged, kind := false, "docstring_tag"
	if written := p.text[comment.Start:comment.End]; comments.IsDocstring(written) {
		tagged = !hasWord(before) && isEpydocField(after)
	} else if p.style.Family() == comments.TypeScript && s.Start == "@" && isJSDoc(written) {
		tagged, kind = !hasWord(before) && isJSDocTag(after), "jsdoc_tag"
	}
	var text Piece
	if start < end {
		text = Piece{line.Text[start:end], line.Offset + start}.trim()
	}
	fits := text.Text != "" && (utf8.RuneCountInString(s.Start) > 1 || strings.Contains(text.Text, s.Separator) || s.required() < 2)
	if tagged && (fits || kind == "docstring_tag") {
		p.faults = append(p.faults, Fault{Kind: OneLine, Code: kind, At: line.from(len(before)), Stray: true})
	}
	if tagged || !fits {
		return
	}
	values, fault := s.values(text)
	if fault != nil {
		fault.Help = fmt.Sprintf("write it as `%s`, with `\\%s` for a `%[2]s` in the text", s.shape(), s.Separator)
		fault.Stray = s.isStray(before, text.Text, nil)
		p.faults = append(p.faults, *fault)
		return
	}
	m := Marker{Kind: OneLine, Span: code.Span{Start: line.Offset + start, End: line.Offset + end}, Comment: comment, Values: values}
	m.Stray = s.isStray(before, text.Text, &m)
	p.markers = append(p.markers, m)
}

func (s *OneLineStyle) values(text Piece) ([]Value, *Fault) {
	given := split(text, s.Separator, s.Fields)
	switch {
	case len(given) < s.required():
		return nil, &Fault{Kind: OneLine, Code: "too_few_fields", At: text,
			Message: fmt.Sprintf("the one-line need `%s` lacks the field `%s`", text.Text, s.Fields[len(given)].Name)}
	case len(given) > len(s.Fields):
		return nil, &Fault{Kind: OneLine, Code: "too_many_fields", At: text,
			Message: fmt.Sprintf("the one-line need `%s` has %d fields, but at most %d are declared", text.Text, len(given), len(s.Fields))}
	}
	values := make([]Value, len(s.Fields))
	for i, field := range s.Fields {
		v := &values[i]
		v.Name, v.Default, v.Piece = field.Name, i >= len(given), Piece{field.Default, text.Offset}
		if !v.Default {
			v.Piece = Piece{strings.Trim(given[i].Text, " "), given[i].trimLeft().Offset}
		}
		if !field.List {
			continue
		}
		v.Items = []Piece{}
		if v.Default {
			for _, item := range field.Defaults {
				v.Items = append(v.Items, Piece{item, text.Offset})
			}
			continue
		}
		if !strings.HasPrefix(v.Text, "[") || !strings.HasSuffix(v.Text, "]") {
			fault := &Fault{Kind: OneLine, Code: "missing_square_brackets", At: v.Piece,
				Message: fmt.Sprintf("the field `%s` of a one-line need is a list, but `%s` is not enclosed in `[` and `]`", field.Name, v.Text)}
			if strings.Contains(v.Text, "[") && strings.Contains(v.Text, "]") {
				fault.Code = "not_start_or_end_with_square_brackets"
			}
			return nil, fault
		}
		if inside := (Piece{v.Text[1 : len(v.Text)-1], v.Offset + 1}); !inside.blank() {
			for _, item := range split(inside, ",", nil) {
				v.Items = append(v.Items, item.trim())
			}
		}
	}
	return values, nil
}

// split cuts text at each separator that is neither escaped nor inside the
// brackets of a list. It resolves the escapes of all but lists.
func split(text Piece, separator string, fields []Field) (parts []Piece) {
	var part strings.Builder
	start, escaping, bracketed := 0, false, false
	for i := 0; i < len(text.Text); {
		_, size := utf8.DecodeRuneInString(text.Text[i:])
		char := text.Text[i : i+size]
		i += size
		inList := len(parts) < len(fields) && fields[len(parts)].List
		switch {
		case escaping:
			if escaping = false; char != separator && !strings.ContainsAny(char, `[]\`) {
				part.WriteByte('\\')
			}
		case char == `\` && !inList:
			escaping = true
			continue
		case char == separator && !bracketed:
			parts = append(parts, Piece{part.String(), text.Offset + start})
			part.Reset()
			start = i
			continue
		case inList && (char == "[" || char == "]"):
			bracketed = char == "["
		}
		part.WriteString(char)
	}
	return append(parts, Piece{part.String(), text.Offset + start})
}

func cutTag(text string) (tag, rest string) {
	rest = strings.TrimLeftFunc(text, unicode.IsLetter)
	return text[:len(text)-len(rest)], rest
}

// isEpydocField reports whether text starts like `return:` or `param name:`.
func isEpydocField(text string) bool {
	tag, rest := cutTag(text)
	gap, _, hasColon := strings.Cut(rest, ":")
	name := strings.TrimLeft(gap, " \t")
	return listed(epydocTags, tag) && hasColon && (gap == "" || name != gap && name != "" && !strings.ContainsAny(name, " \t"))
}

func isJSDocTag(text string) bool {
	tag, rest := cutTag(text)
	return listed(jsdocTags, tag) && (rest == "" || strings.ContainsAny(rest[:1], " \t{}"))
}

func isJSDoc(comment string) bool {
	return strings.HasPrefix(comment, "/**") && !strings.HasPrefix(comment, "/***") && comment != "/**/"
}
