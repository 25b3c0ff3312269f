// Package python reads Python source.
package python

import (
	"github.com/smacker/go-tree-sitter/python"

	"needlint/internal/source/lang"
	"needlint/internal/source/syntax"
)

const name = "python"

var grammar = syntax.NewGrammar(python.GetLanguage)

// Language describes Python.
var Language = &lang.Language{
	Name:         name,
	Extensions:   []string{".py", ".pyi"},
	Build:        build,
	Lookup:       lookup,
	Boundaries:   boundaries,
	Constructors: []string{"__init__", "__new__", "__post_init__"},
	Ancestors:    ancestors,
	Implicit: map[string][]string{
		"KeyError": {"[]"}, "IndexError": {"[]"}, "LookupError": {"[]"},
		"ZeroDivisionError": {"/", "//", "%"}, "ArithmeticError": {"/", "//", "%", "**"}, "OverflowError": {"**"},
		"AssertionError": {"assert"}, "ValueError": {"unpack"}, "TypeError": {"*"}, "AttributeError": {"*"},
	},
	Auxiliary: []string{
		"test_*.py", "*_test.py", "tests.py", "conftest.py", "noxfile.py", "conanfile.py",
		"*_pb2.py", "*_pb2_grpc.py", "*.pyi",
	},
	BuildScripts:  []string{"setup.py", "conf.py"},
	PackageFiles:  []string{"__init__.py"},
	SourceFolders: []string{"src"},
	LineComment:   "#",
}

func build(path, text string) (*lang.Builder, error) {
	tree, err := parseTree(path, text)
	if err != nil {
		return nil, err
	}
	m := &module{Builder: lang.NewBuilder(name, path, text, tree, dialect)}
	m.State, m.ImplicitFields = m, true
	m.readAll(tree.Root())
	m.statements(tree.Root(), enclosing{})
	m.Finish()
	return m.Builder, nil
}
