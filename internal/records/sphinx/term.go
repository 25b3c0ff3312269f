package sphinx

import (
	"fmt"
	"strconv"
	"strings"

	"needlint/internal/records/sphinx/settings"
	"needlint/need"
)

// term is a piece of an option's value: plain text, or an expression.
type term struct {
	kind termKind
	// text is without the marks around an expression.
	text string
	// joined says that no delimiter separates it from the term before.
	joined bool
}

type termKind uint8

const (
	plainTerm termKind = iota
	// functionTerm is [[copy("id")]].
	functionTerm
	// variantTerm is <<[condition]:a, b>>.
	variantTerm
	// dataTerm is <{ var.name }>.
	dataTerm
	// opaqueTerm is anything else that only a build can know.
	opaqueTerm
)

func isDelimiter(c rune) bool { return c == ',' || c == ';' || c == '|' }

// expressionAt reads an expression at the start of text. Its length is 0 if there is none.
func expressionAt(text string, f *settings.Field) (t term, length int) {
	var closing string
	switch {
	case f.Functions && strings.HasPrefix(text, "[["):
		t.kind, closing = functionTerm, "]]"
	case f.Variants && strings.HasPrefix(text, "<<"):
		t.kind, closing = variantTerm, ">>"
	case f.Variants && strings.HasPrefix(text, "<{"):
		t.kind, closing = dataTerm, "}>"
	default:
		return term{}, 0
	}
	inner, rest, _ := strings.Cut(text[2:], closing)
	if t.text = strings.TrimSpace(inner); t.kind == functionTerm && !strings.HasSuffix(t.text, ")") {
		// No call, so it is text such as C++'s [[nodiscard]].
		t.kind, t.text = plainTerm, text[:len(text)-len(rest)]
	}
	return t, len(text) - len(rest)
}

// splitTerms appends the terms of a value. Only a list has delimiters, and none
// counts within an expression or within the condition of a link.
func splitTerms(terms []term, value string, f *settings.Field) []term {
	value = strings.TrimSpace(value)
	start, joined := 0, false
	isList := f.Type == "array"
	flush := func(end int) {
		text := value[start:end]
		if isList {
			text = strings.TrimSpace(text)
		}
		if text != "" {
			terms, joined = append(terms, term{text: text, joined: joined}), true
		}
	}
	for i := 0; i < len(value); {
		switch c := value[i]; {
		case isList && isDelimiter(rune(c)):
			flush(i)
			i++
			start, joined = i, false
		case c == '[' && f.Link && f.Conditions && strings.TrimSpace(value[start:i]) != "":
			i += conditionLength(value[i:])
		case c == '[' || c == '<':
			t, length := expressionAt(value[i:], f)
			if t.kind != plainTerm {
				flush(i)
				start, t.joined, joined = i+length, joined, true
				terms = append(terms, t)
			}
			i += max(length, 1)
		default:
			i++
		}
	}
	flush(len(value))
	return terms
}

// conditionLength returns the length of the bracketed text at the start of text,
// or all of it if the brackets never close. Brackets in quotes do not count.
func conditionLength(text string) int {
	depth := 0
	var quote byte
	for i := range len(text) {
		switch c := text[i]; {
		case quote != 0 && c == quote:
			quote = 0
		case quote != 0:
		case c == '"' || c == '\'':
			quote = c
		case c == '[':
			depth++
		case c == ']':
			if depth--; depth == 0 {
				return i + 1
			}
		}
	}
	return len(text)
}

// parseLink reads ID, ID.part or ID[condition]. With an error it still gives the address.
func parseLink(text string, f *settings.Field) (need.Link, error) {
	link := need.Link{Type: f.Name}
	address, err := text, error(nil)
	if open := strings.IndexByte(text, '['); open > 0 && f.Conditions {
		address = strings.TrimSpace(text[:open])
		condition := text[open:]
		// sphinx-needs asks for as many brackets around a condition as it has in a row.
		depth := len(condition) - len(strings.TrimLeft(condition, "["))
		switch {
		case strings.HasSuffix(condition[depth:], strings.Repeat("]", depth)) && (depth > 1 || conditionLength(condition) == len(condition)):
			link.Condition = condition[depth : len(condition)-depth]
		case conditionLength(condition) < len(condition):
			err = fmt.Errorf("`%s` has text after its condition", text)
		case strings.HasSuffix(condition, "]"):
			link.Condition = condition[1 : len(condition)-1]
		default:
			err = fmt.Errorf("the condition of `%s` has no closing `]`", text)
		}
	}
	link.ID, link.Part, _ = strings.Cut(address, ".")
	return link, err
}

func parseBool(text string) (value, ok bool) {
	switch strings.ToLower(text) {
	case "", "true", "yes", "y", "on", "1":
		return true, true
	case "false", "no", "n", "off", "0":
		return false, true
	}
	return false, false
}

// convert reads text as a value of a schema's type. With an error it gives the text.
func convert(text, kind string) (any, error) {
	if kind == "string" {
		return text, nil
	}
	digits := strings.ReplaceAll(text, "_", "")
	if digits == "" {
		digits = "0"
	}
	switch kind {
	case "boolean":
		if value, ok := parseBool(text); ok {
			return value, nil
		}
		return text, fmt.Errorf("`%s` is neither true nor false", text)
	case "integer":
		if value, err := strconv.ParseInt(digits, 10, 64); err == nil {
			return value, nil
		}
		return text, fmt.Errorf("`%s` is no whole number", text)
	case "number":
		// JSON has no way to write an infinity.
		if value, err := strconv.ParseFloat(digits, 64); err == nil && value-value == 0 {
			return value, nil
		}
		return text, fmt.Errorf("`%s` is no number", text)
	}
	return text, nil
}

// spell returns a value as an option would hold it.
func spell(value any) string {
	switch v := value.(type) {
	case nil:
		return ""
	case string:
		return v
	case []any:
		items := make([]string, len(v))
		for i := range v {
			items[i] = spell(v[i])
		}
		return strings.Join(items, ", ")
	}
	return fmt.Sprint(value)
}
