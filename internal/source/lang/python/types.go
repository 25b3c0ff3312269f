package python

import (
	"slices"
	"strings"

	"needlint/code"
	"needlint/internal/source/syntax"
	"needlint/internal/support/ident"
)

// annotated returns a parameter or result with its annotation taken apart. That
// is done on the text, since an annotation may be a string.
func annotated(name string, annotation syntax.Node, owner string) code.Param {
	written := strings.Map(func(r rune) rune {
		if strings.ContainsRune("\"' \n()", r) {
			return -1
		}
		return r
	}, annotation.Compact())
	return code.Param{Name: name, Type: written, Core: coreTypes(written, owner)}
}

func coreTypes(annotation, owner string) (core []string) {
	if alternatives := splitOutsideBrackets(annotation, '|'); len(alternatives) > 1 {
		for _, alternative := range alternatives {
			core = append(core, coreTypes(alternative, owner)...)
		}
		return core
	}
	head, inner, generic := strings.Cut(annotation, "[")
	arguments := splitOutsideBrackets(strings.TrimSuffix(inner, "]"), ',')
	switch short := ident.Last(head); short {
	case "", "None", "Any", "NoReturn", "Never":
		return nil
	case "Self":
		if owner != "" {
			return []string{owner}
		}
	case "Union":
		return coreTypes(strings.Join(arguments, "|"), owner)
	case "Optional", "Annotated", "Final", "ClassVar", "Awaitable", "Future", "Task", "Required", "NotRequired":
		if generic {
			return coreTypes(arguments[0], owner)
		}
	case "Result":
		if len(arguments) == 2 {
			return coreTypes(arguments[0], owner)
		}
	case "Coroutine":
		return coreTypes(arguments[len(arguments)-1], owner)
	}
	return []string{modern(annotation)}
}

// modern spells typing's aliases as the built-in types that they stand for.
func modern(annotation string) string {
	head, inner, generic := strings.Cut(annotation, "[")
	head = strings.TrimPrefix(head, "typing.")
	if slices.Contains([]string{"List", "Dict", "Set", "FrozenSet", "Tuple", "Type"}, head) {
		head = strings.ToLower(head)
	}
	if !generic {
		return head
	}
	arguments := splitOutsideBrackets(strings.TrimSuffix(inner, "]"), ',')
	for i, argument := range arguments {
		if len(splitOutsideBrackets(argument, '|')) == 1 {
			arguments[i] = modern(argument)
		}
	}
	return head + "[" + strings.Join(arguments, ",") + "]"
}

func splitOutsideBrackets(text string, separator byte) (parts []string) {
	depth, start := 0, 0
	for i := range len(text) {
		switch {
		case text[i] == '[':
			depth++
		case text[i] == ']':
			depth--
		case text[i] == separator && depth == 0:
			parts = append(parts, text[start:i])
			start = i + 1
		}
	}
	return append(parts, text[start:])
}
