package ecmascript

import (
	"slices"
	"strings"

	"needlint/code"
	"needlint/internal/source/flow"
	"needlint/internal/source/lang"
	"needlint/internal/source/syntax"
	"needlint/internal/support/wordset"
)

// typed returns a parameter or result with its annotation taken apart.
func typed(name string, annotation syntax.Node, owner string) code.Param {
	if strings.HasSuffix(annotation.Kind(), "_annotation") {
		annotation = annotation.First()
	}
	if !annotation.Exists() {
		return code.Param{Name: name}
	}
	return code.Param{Name: name, Type: spell(annotation, false), Core: coreTypes(annotation, owner)}
}

var wrapperTypes = wordset.Of(`Promise PromiseLike Awaited Awaitable MaybePromise Readonly DeepReadonly NonNullable
	Optional Option Maybe Nullable Result ResultAsync`)

func coreTypes(n syntax.Node, owner string) (core []string) {
	switch n.Kind() {
	case "union_type", "parenthesized_type", "readonly_type":
		for part := range n.Named() {
			core = append(core, coreTypes(part, owner)...)
		}
		return core
	case "generic_type":
		if wrapperTypes.Has(n.Field("name").Text()) {
			return coreTypes(n.Field("type_arguments").First(), owner)
		}
	case "type_predicate":
		return []string{"boolean"}
	case "asserts", "":
		return nil
	case "this_type":
		if owner != "" {
			return []string{owner}
		}
	}
	switch text := spell(n, true); text {
	case "void", "undefined", "null", "never", "any":
		return nil
	case "true", "false":
		return []string{"boolean"}
	default:
		return []string{text}
	}
}

// spell writes a type without what a formatter may change. With plain set, it
// also leaves out `readonly`, and writes all arrays as Array<T>.
func spell(n syntax.Node, plain bool) string {
	if n.Kind() == "type_identifier" && !plain || n.Kind() == "predefined_type" {
		return n.Text()
	}
	s := spelling{plain: plain}
	s.add(n)
	return string(s.text)
}

type spelling struct {
	text  []byte
	plain bool
}

func (s *spelling) add(n syntax.Node) {
	switch kind := n.Kind(); {
	case kind == "string":
		s.token(`"` + flow.Unquote(n.Text()) + `"`)
	case kind == "parenthesized_type":
		s.add(n.First())
	case kind == "union_type":
		s.list(n, "|")
	case kind == "intersection_type":
		s.list(n, "&")
	case kind == "object_type":
		s.token("{")
		s.list(n, ";")
		s.token("}")
	case kind == "array_type" && (s.plain || n.First().Kind() == "parenthesized_type" && !isSimple(n.First().First())):
		s.token("Array<")
		s.add(n.First())
		s.token(">")
	case kind == "readonly" && s.plain:
	case kind == "type_identifier" && s.plain && slices.Contains([]string{"ReadonlyArray", "ReadonlyMap", "ReadonlySet"}, n.Text()):
		s.token(strings.TrimPrefix(n.Text(), "Readonly"))
	default:
		leaf := true
		for child := range n.Children() {
			if leaf = false; child.Kind() == "string" && child.FieldName() == "name" {
				s.token(keyName(child))
			} else if child.IsNamed() {
				s.add(child)
			} else if child.Kind() != "readonly" || !s.plain {
				s.token(child.Text())
			}
		}
		if leaf {
			s.token(n.Text())
		}
	}
}

func isSimple(n syntax.Node) bool {
	return n.Kind() == "type_identifier" || n.Kind() == "predefined_type" || n.Kind() == "generic_type"
}

func (s *spelling) list(n syntax.Node, separator string) {
	for part := range n.Named() {
		if part != n.First() {
			s.token(separator)
		}
		s.add(part)
	}
}

func (s *spelling) token(token string) {
	if last := len(s.text) - 1; last >= 0 && token != "" {
		if s.text[last] == ',' && strings.ContainsAny(token[:1], ")]}>") {
			s.text = s.text[:last]
		} else if lang.IsWordByte(s.text[last]) && lang.IsWordByte(token[0]) {
			s.text = append(s.text, ' ')
		}
	}
	s.text = append(s.text, token...)
}
