// Package ecmascript reads JavaScript and TypeScript, each with or without JSX.
package ecmascript

import (
	"needlint/code"
	"needlint/internal/source/lang"
)

// TypeScript and JavaScript differ in their grammars only, and may import each other.
var (
	TypeScript = language("typescript", ".ts", ".tsx", ".mts", ".cts")
	JavaScript = language("javascript", ".js", ".jsx", ".mjs", ".cjs")
)

func language(name string, extensions ...string) *lang.Language {
	return &lang.Language{
		Name:         name,
		Extensions:   extensions,
		Build:        func(path, text string) (*lang.Builder, error) { return build(name, path, text) },
		Lookup:       lookup,
		Sealed:       hasPrivateName,
		WholeModule:  defaultExport,
		Gist:         func(text string) any { return parseManifest(".", text) },
		Manifests:    []string{"package.json", "jsconfig.json", "tsconfig.json", "tsconfig.base.json", "tsconfig.app.json", "tsconfig.paths.json"},
		Surface:      func(file *code.File) any { return unindented(file.Text) },
		Family:       "ecmascript",
		Boundaries:   boundaries,
		Constructors: []string{constructor},
		Ancestors:    ancestors,
		Implicit:     map[string][]string{"TypeError": {"*"}, "AssertionError": {"assert"}},
		Auxiliary: []string{
			"*.test.*", "*.spec.*", "*.test-d.*", "*.e2e.*", "*.e2e-spec.*", "*.cy.*", "*.bench.*", "*.stories.*", "test.*", "setupTests.*",
			"*.d.ts", "*.d.mts", "*.d.cts", "*.min.js", "*.bundle.js", "*.generated.*", "*.gen.ts", "*_pb.*",
			"karma.conf.js", ".*", "[gG]ulpfile.*", "Gruntfile.*",
			"vite*.config.*", "jest.config.*", "next.config.*", "playwright.config.*", "eslint.config.*", "tailwind.config.*",
			"tsup.config.*", "rollup.config.*", "webpack.config.*", "cypress.config.*",
		},
		BuildScripts:  []string{"*.config.*js", "*.conf.js"},
		SourceFolders: []string{"src"},
		LineComment:   "//",
	}
}

func build(language, file, text string) (*lang.Builder, error) {
	tree, err := parseTree(file, text)
	if err != nil {
		return nil, err
	}
	m := newModule(lang.NewBuilder(language, file, text, tree, dialect))
	m.File.Unparsed = tree.Widened()
	m.statements(tree.Root(), enclosing{})
	m.finish()
	return m.Builder, nil
}
