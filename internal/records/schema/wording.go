package schema

import (
	"fmt"
	"math/big"
	"strconv"
	"strings"

	"github.com/santhosh-tekuri/jsonschema/v6"
	"github.com/santhosh-tekuri/jsonschema/v6/kind"

	"needlint/internal/support/suggest"
)

// isWhole reports whether a failure says more than the failures within it.
func isWhole(failure jsonschema.ErrorKind) bool {
	switch failure.(type) {
	case *kind.Contains, *kind.MinContains, *kind.AnyOf, *kind.OneOf:
		return true
	}
	return false
}

// describe says what is wrong with the option name, after the record's id, and what is allowed.
func describe(failure jsonschema.ErrorKind, name string, value any) (fault, help string) {
	has := fmt.Sprintf("has `%s` in `%s`, which is ", spell(value), name)
	count := func(got int, bound string, want int) (string, string) {
		return fmt.Sprintf("has %d in `%s`, where the schema wants %s %d", got, name, bound, want), fmt.Sprintf("give `:%s:` %s %d", name, bound, want)
	}
	bound := func(wrong, right string, limit *big.Rat) (string, string) {
		x, _ := limit.Float64()
		return has + wrong + " " + spell(x), "give a number that is " + right + " " + spell(x)
	}
	switch k := failure.(type) {
	case *kind.Enum:
		allowed := make([]string, len(k.Want))
		for i := range allowed {
			allowed[i] = spell(k.Want[i])
		}
		if near := suggest.Nearest(spell(value), allowed); near != "" && len(near) > 2 {
			return has + "not allowed", fmt.Sprintf("did you mean `%s`? The choice is %s", near, choices(allowed))
		}
		return has + "not allowed", "use " + choices(allowed)
	case *kind.Const:
		return has + "not `" + spell(k.Want) + "`", "use `" + spell(k.Want) + "`"
	case *kind.Pattern:
		return has + "no match for `" + k.Want + "`", "give a value that matches `" + k.Want + "`"
	case *kind.Format:
		return has + "not of the format `" + k.Want + "`", "give a valid `" + k.Want + "`"
	case *kind.MinLength:
		return has + fmt.Sprintf("shorter than %d characters", k.Want), fmt.Sprintf("write at least %d characters", k.Want)
	case *kind.MaxLength:
		return has + fmt.Sprintf("longer than %d characters", k.Want), fmt.Sprintf("write at most %d characters", k.Want)
	case *kind.Minimum:
		return bound("below", "at least", k.Want)
	case *kind.Maximum:
		return bound("above", "at most", k.Want)
	case *kind.ExclusiveMinimum:
		return bound("not above", "above", k.Want)
	case *kind.ExclusiveMaximum:
		return bound("not below", "below", k.Want)
	case *kind.MultipleOf:
		return bound("no multiple of", "a multiple of", k.Want)
	case *kind.MinItems:
		return count(k.Got, "at least", k.Want)
	case *kind.MaxItems:
		return count(k.Got, "at most", k.Want)
	case *kind.Contains:
		return fmt.Sprintf("has nothing in `%s` that fits the schema's `contains`", name), "add such a value"
	case *kind.MinContains:
		return fmt.Sprintf("has %d in `%s` that fit the schema's `contains`, and not at least %d", len(k.Got), name, k.Want), "add such values"
	case *kind.MaxContains:
		return fmt.Sprintf("has %d in `%s` that fit the schema's `contains`, and not at most %d", len(k.Got), name, k.Want), "remove such values"
	case *kind.UniqueItems:
		return fmt.Sprintf("has `%s` twice in `%s`", spell(list(value)[k.Duplicates[0]]), name), "keep one"
	case *kind.FalseSchema:
		return fmt.Sprintf("has `%s`, which the schema does not list", name), "remove the option, or add it to the schema's `properties`"
	}
	if name == "" {
		return "does not fit the schema's `" + keyword(failure) + "`", "correct the record"
	}
	return has + "refused by the schema's `" + keyword(failure) + "`", "correct the value"
}

func keyword(failure jsonschema.ErrorKind) string {
	if _, negated := failure.(*kind.Not); negated {
		return "not"
	}
	return strings.Join(failure.KeywordPath(), ".")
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
