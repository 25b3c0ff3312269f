package filter

import (
	"strings"

	"needlint/need"
)

// Where a project's declarations cannot all be read, a field's text may stand
// for a number, a truth value or a list, and an unset field may have a default.

// untypedText returns the text of the field that an operand names, if its type is unknown.
func (ev *evaluator) untypedText(operand *node) (text string, ok bool) {
	n := ev.record
	if operand.kind != nameNode || n == nil || len(n.Project.Options) > 0 || ev.isVariable(operand.text) {
		return "", false
	}
	f := n.Field(operand.text)
	if _, isCore := coreField(n, operand.text, f); isCore || f == nil || f.Dynamic {
		return "", false
	}
	text, ok = f.Value.(string)
	return text, ok
}

func (ev *evaluator) isVariable(name string) bool {
	for local := ev.locals; local != nil; local = local.outer {
		if local.name == name {
			return true
		}
	}
	_, given := ev.env.Variables[name]
	_, inData := ev.record.Project.FilterData[name]
	return given || inData
}

// untyped is such a text while it waits for the other side of a comparison.
type untyped string

func (ev *evaluator) operand(n *node) (any, error) {
	if text, ok := ev.untypedText(n); ok {
		return untyped(text), nil
	}
	return ev.evaluate(n)
}

// typedLike gives an untyped text the type of what it is compared with, since
// `version == 1` shows that the project declares a number.
func typedLike(v, other any, sign string) any {
	text, ok := v.(untyped)
	if !ok {
		return v
	}
	if items, isCollection := itemsOf(other); isCollection && !strings.HasSuffix(sign, "in") {
		return List(&need.Field{Value: string(text)})
	} else if len(items) > 0 {
		other = items[0]
	}
	switch other := other.(type) {
	case bool:
		if value, ok := truthWord(string(text)); ok {
			return value
		}
	case int64, float64:
		if number, err := convert("float", string(text)); err == nil {
			return number
		}
	case untyped:
		_, otherErr := convert("float", string(other))
		if number, err := convert("float", string(text)); err == nil && otherErr == nil {
			return number
		}
	}
	return string(text)
}

// untypedContainer reads the right side of `in`: a number can only be in a list.
func untypedContainer(text untyped, wanted any) any {
	if _, isText := wanted.(string); isText {
		return string(text)
	}
	items := List(&need.Field{Value: string(text)})
	for i, item := range items {
		items[i] = typedLike(untyped(item.(string)), wanted, "==")
	}
	return items
}

func truthWord(text string) (value, ok bool) {
	word := strings.ToLower(text)
	value = word == "" || word == "true" || word == "yes"
	return value, value || word == "false" || word == "no"
}

// doubtUntyped is called for a field that is read anywhere but in a comparison. f is nil when it is unset.
func (ev *evaluator) doubtUntyped(n *need.Need, name string, f *need.Field) error {
	if !ev.env.Cautious || len(n.Project.Options) > 0 {
		return nil
	}
	if f == nil {
		return unknowable("%s does not set `%s`, whose declaration cannot be read and may give a default", n.ID, name)
	}
	text, isText := f.Value.(string)
	_, isTruth := truthWord(text)
	_, notNumber := convert("float", text)
	if isText && (isTruth || notNumber == nil || len(List(f)) > 1) {
		return unknowable("the declaration of `%s` cannot be read, so `%.60s` may not be a string", name, text)
	}
	return nil
}
