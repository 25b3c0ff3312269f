// Package rust reads Rust source.
package rust

import (
	"slices"

	"github.com/smacker/go-tree-sitter/rust"

	"needlint/code"
	"needlint/internal/source/comments"
	"needlint/internal/source/lang"
	"needlint/internal/source/syntax"
)

const name = "rust"

var grammar = syntax.NewGrammar(rust.GetLanguage).Abridging(comments.Rust)

// Language describes Rust.
var Language = &lang.Language{
	Name:       name,
	Extensions: []string{".rs"},
	Build:      build,
	Surface:    surface,
	Lookup:     lookup,
	Hidden:     hidden,
	Extended:   extended,
	Converts:   converts,
	Sealed:     isDistinctive,
	Gist:       func(manifest string) any { return readPackage(".", manifest) },
	Manifests:  []string{"Cargo.toml"},
	Boundaries: boundaries,
	Ancestors: map[string]string{
		"ParseIntError": "Error", "ParseFloatError": "Error", "ParseBoolError": "Error", "TryFromIntError": "Error",
		"Utf8Error": "Error", "FromUtf8Error": "Error", "AddrParseError": "Error", "VarError": "Error",
	},
	Auxiliary:     []string{"tests.rs", "test.rs", "*_test.rs", "*_tests.rs", "*_generated.rs", "*.pb.rs"},
	BuildScripts:  []string{"build.rs"},
	PackageFiles:  []string{"lib.rs", "main.rs", "mod.rs"},
	SourceFolders: []string{"src"},
	LineComment:   "//",
}

func build(path, text string) (*lang.Builder, error) {
	tree, err := parseTree(path, text)
	if err != nil {
		return nil, err
	}
	s := &source{
		Builder: lang.NewBuilder(name, path, text, tree, dialect),
		aliases: map[string]syntax.Node{}, defined: map[string]bool{}, errorTypes: map[string]bool{}, failingMacros: map[string]bool{},
	}
	s.State = s
	s.items(tree.Root(), enclosing{})
	s.define()
	s.File.Unparsed = merged(append(tree.Widened(), s.unread...))
	s.Finish()
	return s.Builder, nil
}

// merged returns regions in source order, with those that overlap made one.
func merged(regions []code.Span) (apart []code.Span) {
	slices.SortFunc(regions, func(a, b code.Span) int { return a.Start - b.Start })
	for _, region := range regions {
		if last := len(apart) - 1; last >= 0 && region.Start < apart[last].End {
			apart[last].End = max(apart[last].End, region.End)
		} else {
			apart = append(apart, region)
		}
	}
	return apart
}
