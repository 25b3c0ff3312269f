package schema

import (
	"fmt"
	"strconv"
	"strings"

	"needlint/internal/support/suggest"
)

// describe says what is wrong with the option name, after the record's id, and what is allowed.
func describe(failed failure, name string, value any) (fault, help string) {
	has, want := fmt.Sprintf("has `%s` in `%s`, which is ", spell(value), name), spell(failed.want)
	count := func(bound string) (string, string) {
		return fmt.Sprintf("has %d in `%s`, where the schema wants %s %s", failed.got, name, bound, want), fmt.Sprintf("give `:%s:` %s %s", name, bound, want)
	}
	bound := func(wrong, right string) (string, string) {
		return has + wrong + " " + want, "give a number that is " + right + " " + want
	}
	switch failed.keyword {
	case "enum":
		allowed := make([]string, len(list(failed.want)))
		for i := range allowed {
			allowed[i] = spell(list(failed.want)[i])
		}
		if near := suggest.Nearest(spell(value), allowed); near != "" && len(near) > 2 {
			return has + "not allowed", fmt.Sprintf("did you mean `%s`? The choice is %s", near, choices(allowed))
		}
		return has + "not allowed", "use " + choices(allowed)
	case "const":
		return has + "not `" + want + "`", "use `" + want + "`"
	case "pattern":
		return has + fmt.Sprintf("no match for `%s`", failed.want), fmt.Sprintf("give a value that matches `%s`", failed.want)
	case "format":
		return has + "not of the format `" + want + "`", "give a valid `" + want + "`"
	case "minLength":
		return has + fmt.Sprintf("shorter than %s characters", want), fmt.Sprintf("write at least %s characters", want)
	case "maxLength":
		return has + fmt.Sprintf("longer than %s characters", want), fmt.Sprintf("write at most %s characters", want)
	case "minimum":
		return bound("below", "at least")
	case "maximum":
		return bound("above", "at most")
	case "exclusiveMinimum":
		return bound("not above", "above")
	case "exclusiveMaximum":
		return bound("not below", "below")
	case "multipleOf":
		return bound("no multiple of", "a multiple of")
	case "minItems":
		return count("at least")
	case "maxItems":
		return count("at most")
	case "contains":
		return fmt.Sprintf("has nothing in `%s` that fits the schema's `contains`", name), "add such a value"
	case "minContains":
		return fmt.Sprintf("has %d in `%s` that fit the schema's `contains`, and not at least %s", failed.got, name, want), "add such values"
	case "maxContains":
		return fmt.Sprintf("has %d in `%s` that fit the schema's `contains`, and not at most %s", failed.got, name, want), "remove such values"
	case "uniqueItems":
		return fmt.Sprintf("has `%s` twice in `%s`", want, name), "keep one"
	case "":
		return fmt.Sprintf("has `%s`, which the schema does not list", name), "remove the option, or add it to the schema's `properties`"
	}
	if name == "" {
		return "does not fit the schema's `" + failed.keyword + "`", "correct the record"
	}
	return has + "refused by the schema's `" + failed.keyword + "`", "correct the value"
}

// spell returns a value on one line, and no longer than a message can bear.
func spell(value any) string {
	const longest = 80
	text := fmt.Sprint(value)
	switch v := value.(type) {
	case float64:
		text = strconv.FormatFloat(v, 'f', -1, 64)
	case []any:
		items := make([]string, len(v))
		for i := range v {
			items[i] = spell(v[i])
		}
		text = strings.Join(items, ", ")
	}
	if runes := []rune(strings.Join(strings.Fields(text), " ")); len(runes) > longest {
		return string(runes[:longest]) + "..."
	} else if strings.Contains(text, "\n") {
		return string(runes)
	}
	return text
}

func choices(names []string) string { return suggest.Choices(names, 20) }
