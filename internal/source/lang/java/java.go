// Package java reads Java source.
package java

import (
	"github.com/smacker/go-tree-sitter/java"

	"needlint/code"
	"needlint/internal/source/comments"
	"needlint/internal/source/lang"
	"needlint/internal/source/syntax"
)

const name = "java"

var grammar = syntax.NewGrammar(java.GetLanguage).Abridging(comments.Java)

// Language describes Java.
var Language = &lang.Language{
	Name:       name,
	Extensions: []string{".java"},
	Build:      build,
	Surface:    func(file *code.File) any { return unindentedTypes(file.Text) },
	Lookup:     lookup,
	Boundaries: boundaries,
	Ancestors:  ancestors,
	Implicit: map[string][]string{
		"NullPointerException": {"*"}, "ClassCastException": {"cast"}, "ArithmeticException": {"/", "%", "/=", "%="},
		"ArrayIndexOutOfBoundsException": {"[]"}, "IndexOutOfBoundsException": {"[]"}, "AssertionError": {"assert"},
	},
	Auxiliary:     []string{"*Test.java", "*Tests.java", "*[a-z]IT.java", "package-info.java", "module-info.java", "*Grpc.java", "*OuterClass.java"},
	SourceFolders: []string{"src"},
	LineComment:   "//",
}

func build(path, text string) (*lang.Builder, error) {
	tree, err := parseTree(path, text)
	if err != nil {
		return nil, err
	}
	u := &unit{Builder: lang.NewBuilder(name, path, text, tree, dialect)}
	u.File.Unparsed = tree.Widened()
	if root := tree.Root(); len(tree.Unparsed) > 0 && (root.Child("method_declaration").Exists() || root.Child("block").Exists()) {
		// The header of a type is spoilt, and its members have come loose.
		u.File.Unparsed = []code.Span{{End: len(text)}}
	}
	u.members(tree.Root(), enclosing{})
	u.Finish()
	return u.Builder, nil
}
