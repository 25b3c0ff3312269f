package scope

import (
	"slices"
	"strings"
	"unicode"

	"needlint/code"
)

// C#, shell, JSON and YAML are outlined by hand from their blanked text: their
// grammars would add much to the build, for one field of an export.

type sharpReader struct {
	text string
	at   int
}

func sharpOutline(blank string) (outline []*node) {
	for r := (sharpReader{text: blank}); r.at < len(blank); r.at++ {
		outline = append(outline, r.members(0, "")...)
	}
	return outline
}

// members reads declarations or statements up to a closing brace. owner is the
// name of the type that they are members of, or "".
func (r *sharpReader) members(depth int, owner string) (members []*node) {
	for {
		r.at = skipSpace(r.text, r.at)
		switch {
		case r.at == len(r.text) || r.text[r.at] == '}':
			return members
		case r.text[r.at] == '#':
			line, _, _ := strings.Cut(r.text[r.at:], "\n")
			r.at += len(line)
		default:
			members = append(members, r.member(depth, owner))
		}
	}
}

func (r *sharpReader) member(depth int, owner string) *node {
	start := r.at
	head, opener := r.head()
	words := strings.FieldsFunc(head, func(c rune) bool { return unicode.IsSpace(c) || c == ':' })
	signature, _, hasParameters := strings.Cut(head, "()")
	typeAt := slices.IndexFunc(words, func(word string) bool {
		return slices.Contains([]string{"class", "struct", "interface", "record", "enum"}, word)
	})
	if where := slices.Index(words, "where"); where >= 0 && where < typeAt {
		typeAt = -1
	}
	kind, inner := "", ""
	switch {
	case typeAt >= 0 && typeAt+1 < len(words):
		if inner = strings.TrimSuffix(words[typeAt+1], "()"); words[typeAt] == "class" && !slices.Contains(words, "record") {
			kind = "class_declaration"
		}
	case owner == "" || slices.ContainsFunc(words, func(word string) bool {
		return word == "operator" || word == "event" || word == "delegate" || word == "this"
	}):
	case hasParameters && opener != "=":
		// A result may be a tuple, so the name is before the last parentheses.
		if !strings.HasSuffix(strings.TrimSpace(head), ")") && !slices.Contains(words, "where") {
			kind = propertyIf(opener)
		} else if names := strings.Fields(signature); len(names) == 0 || strings.TrimPrefix(names[len(names)-1], "~") != owner {
			kind = "method_declaration"
		}
	default:
		kind = propertyIf(opener)
	}
	kids := r.rest(depth, inner, opener)
	span := code.Span{Start: start, End: r.at}
	if kind == "" {
		return &node{span: span, kids: kids}
	}
	return definition(kind, span, kids)
}

func propertyIf(opener string) string {
	if opener == "{" || opener == "=>" {
		return "property_declaration"
	}
	return ""
}

// head reads up to what ends a declaration's head, and returns the head without
// attributes, type arguments and what parentheses hold.
func (r *sharpReader) head() (head, opener string) {
	var kept strings.Builder
	for brackets, angles := 0, 0; r.at < len(r.text); r.at++ {
		switch c := r.text[r.at]; {
		case c == '(' || c == '[':
			if brackets++; brackets == 1 && angles == 0 && c == '(' {
				kept.WriteString("()")
			}
		case c == ')' || c == ']':
			brackets = max(0, brackets-1)
		case brackets > 0:
		case strings.HasPrefix(r.text[r.at:], "=>"):
			return kept.String(), "=>"
		case strings.IndexByte("{};=", c) >= 0:
			return kept.String(), string(c)
		case c == '<':
			angles++
		case c == '>':
			angles = max(0, angles-1)
		case angles == 0:
			kept.WriteByte(c)
		}
	}
	return kept.String(), ""
}

// rest reads a declaration from its opener to its end, and returns the members of its body.
func (r *sharpReader) rest(depth int, owner, opener string) (kids []*node) {
	if opener == "{" && depth < maxDepth {
		r.at++
		kids = r.members(depth+1, owner)
		r.at = min(r.at+1, len(r.text))
		// A property may have a value after its accessors.
		if next := skipSpace(r.text, r.at); !strings.HasPrefix(r.text[next:], "=") {
			return kids
		}
	}
	for braces := 0; r.at < len(r.text); r.at++ {
		switch c := r.text[r.at]; {
		case c == '{':
			braces++
		case c == '}' && braces == 0:
			return kids
		case c == '}':
			braces--
		case c == ';' && braces == 0:
			r.at++
			return kids
		}
	}
	return kids
}
