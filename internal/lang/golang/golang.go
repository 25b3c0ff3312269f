// Package golang reads Go source.
package golang

import (
	"go/token"
	"strings"

	"github.com/smacker/go-tree-sitter/golang"

	"needlint/code"
	"needlint/internal/lang"
	"needlint/internal/lang/syntax"
)

const name = "go"

var grammar = syntax.NewGrammar(golang.GetLanguage)

// Language describes Go.
var Language = &lang.Language{
	Name:       name,
	Extensions: []string{".go"},
	Parse:      parse,
	Lookup:     lookup,
	Companions: companions,
	Hidden:     hidden,
	Sealed:     func(method string) bool { return !token.IsExported(method) },
	Manifests:  []string{"go.mod"},
	Boundaries: boundaries,
	Auxiliary: []string{
		"*_test.go", "*.pb.go", "*.pb.*.go", "*_gen.go", "*.gen.go", "*_generated.go", "zz_generated*.go",
		"mock_*.go", "*_mock.go", "magefile.go",
	},
	LineComment: "//",
}

// newValue stands in for the built-in `new`, which the grammar only knows with a
// type as its argument. It has the same length.
const newValue = "n_w"

func parse(path, text string) (*code.File, error) {
	tree, err := grammar.Parse(text)
	if err == nil && len(tree.Unparsed) > 0 {
		tree, err = grammar.Parse(oldSyntax(text, tree))
	}
	if err != nil {
		return nil, err
	}
	s := &source{Builder: lang.NewBuilder(name, path, text, tree, dialect)}
	s.State = s
	s.declarations(tree.Root())
	return s.Finish(), nil
}

// oldSyntax rewrites in place what is newer than the grammar, on the lines that
// it could not read.
func oldSyntax(text string, tree *syntax.Tree) string {
	out := []byte(text)
	done := 0
	for _, region := range tree.Unparsed {
		if region.End <= done {
			continue
		}
		at := done + strings.LastIndexByte(text[done:max(done, region.Start)], '\n') + 1
		rest, _, _ := strings.Cut(text[region.End:], "\n")
		done = region.End + len(rest)
		for line := range strings.Lines(text[at:done]) {
			for found := range code.Tokens(line, "new") {
				if strings.HasPrefix(line[found:], "new(") {
					copy(out[at+found:], newValue)
				}
			}
			// An alias with type parameters reads well enough as a definition.
			if end := strings.Index(line, "] = "); end >= 0 && isGenericAlias(line[:end]) {
				out[at+end+len("] ")] = ' '
			}
			at += len(line)
		}
	}
	return string(out)
}

// isGenericAlias tells `type Set[T comparable` from the index in `set[key`.
func isGenericAlias(start string) bool {
	name, parameters, _ := strings.Cut(strings.TrimPrefix(strings.TrimSpace(start), "type "), "[")
	first, constraint, _ := strings.Cut(parameters, " ")
	return token.IsIdentifier(name) && token.IsIdentifier(strings.TrimSuffix(first, ",")) &&
		constraint != "" && !strings.ContainsAny(constraint[:1], "+-/%&|^<>")
}
