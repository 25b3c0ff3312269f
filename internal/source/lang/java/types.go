package java

import (
	"strings"

	"needlint/code"
	"needlint/internal/source/syntax"
	"needlint/internal/support/ident"
	"needlint/internal/support/wordset"
)

func parameterName(n syntax.Node) syntax.Node {
	if n.Kind() == "spread_parameter" {
		n = n.Last()
	}
	return n.Field("name")
}

func parameter(n syntax.Node) code.Param {
	if n.Kind() != "spread_parameter" {
		return typed(parameterName(n).Text(), n.Field("type"), n.Field("dimensions").Compact())
	}
	for child := range n.Named() {
		if child.Kind() != "modifiers" {
			return typed(parameterName(n).Text(), child, "[]")
		}
	}
	return code.Param{}
}

// typed returns a parameter or result of the type n, followed by dimensions.
func typed(name string, n syntax.Node, dimensions string) code.Param {
	p := code.Param{Name: name, Type: n.Compact() + dimensions}
	if core := coreType(n); core != "" {
		p.Core = []string{core + dimensions}
	}
	return p
}

var wrapperTypes = wordset.Of(`Optional Option Maybe CompletableFuture CompletionStage Future ListenableFuture Mono Uni Single Result Try`)

// unboxed holds the types that only wrap a primitive, or nothing.
var unboxed = map[string]string{
	"Boolean": "boolean", "Byte": "byte", "Character": "char", "Short": "short", "Integer": "int", "Long": "long",
	"Float": "float", "Double": "double", "OptionalInt": "int", "OptionalLong": "long", "OptionalDouble": "double",
	"Void": "", "void": "", "var": "",
}

func coreType(n syntax.Node) string {
	switch n.Kind() {
	case "wildcard", "annotated_type":
		return coreType(n.Last())
	case "array_type":
		return coreType(n.Field("element")) + n.Field("dimensions").Compact()
	case "generic_type":
		outer := n.First().Compact()
		if wrapperTypes.Has(ident.Last(outer)) {
			return coreType(n.Last().First())
		}
		var arguments []string
		for argument := range n.Last().Named() {
			if argument.Kind() == "wildcard" && argument.Last().Exists() {
				argument = argument.Last()
			}
			arguments = append(arguments, argument.Compact())
		}
		return outer + "<" + strings.Join(arguments, ",") + ">"
	}
	written := n.Compact()
	if primitive, ok := unboxed[strings.TrimPrefix(written, "java.lang.")]; ok {
		return primitive
	}
	return written
}

// typeName returns a type without its arguments and annotations.
func typeName(n syntax.Node) string {
	switch n.Kind() {
	case "generic_type":
		return typeName(n.First())
	case "annotated_type":
		return typeName(n.Last())
	case "scoped_type_identifier":
		return typeName(n.First()) + "." + n.Last().Text()
	}
	return n.Compact()
}

// streams holds the types that do not say where their data is.
var streams = wordset.Of(`InputStream OutputStream Reader Writer BufferedInputStream BufferedOutputStream BufferedReader BufferedWriter
	InputStreamReader OutputStreamWriter DataInputStream DataOutputStream ObjectInputStream ObjectOutputStream PrintWriter PrintStream
	GZIPInputStream GZIPOutputStream ZipInputStream ZipOutputStream Scanner`)

// streamSource returns the type or the static method at the bottom of a stack
// of streams, such as FileWriter in `new BufferedWriter(new FileWriter(file))`.
func streamSource(value syntax.Node) string {
	for streams.Has(typeName(value.Field("type"))) && value.Kind() == "object_creation_expression" {
		value = value.Field("arguments").First()
	}
	switch {
	case value.Kind() == "object_creation_expression":
		return typeName(value.Field("type"))
	case value.Field("object").Text() == "Files":
		return "Files." + value.Field("name").Text()
	}
	return ""
}
