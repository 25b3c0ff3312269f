package ecmascript

import (
	"path"
	"regexp"
	"strings"
	"sync"

	"github.com/smacker/go-tree-sitter/javascript"
	"github.com/smacker/go-tree-sitter/typescript/tsx"
	"github.com/smacker/go-tree-sitter/typescript/typescript"

	"needlint/internal/source/syntax"
)

var (
	javaScriptGrammar = syntax.NewGrammar(javascript.GetLanguage)
	typeScriptGrammar = syntax.NewGrammar(typescript.GetLanguage)
	tsxGrammar        = syntax.NewGrammar(tsx.GetLanguage)
)

// parseTree gives a text with syntax errors a second try: as TypeScript, which
// also reads most Flow annotations, and without what the grammar does not know.
func parseTree(file, text string) (*syntax.Tree, error) {
	first, second := javaScriptGrammar, tsxGrammar
	switch path.Ext(file) {
	case ".tsx":
		first = tsxGrammar
	case ".ts", ".mts", ".cts":
		first, second = typeScriptGrammar, typeScriptGrammar
	}
	tree, err := first.Parse(text)
	if err != nil || len(tree.Unparsed) == 0 {
		return tree, err
	}
	if simpler := simplify(text); simpler != text || first != second {
		if other, err := second.Parse(simpler); err == nil && unparsedBytes(other) < unparsedBytes(tree) {
			return other, nil
		}
	}
	return tree, nil
}

func unparsedBytes(tree *syntax.Tree) (count int) {
	for _, region := range tree.Unparsed {
		count += region.End - region.Start
	}
	return count
}

// unknownSyntax has one group per construct: the part that can go without loss.
var unknownSyntax = sync.OnceValue(func() *regexp.Regexp {
	return regexp.MustCompile(`\bexport (type) \*|\bimport (defer) \*` +
		`|[<,]\s*(in out|in|out) [A-Z]\w*(?:[,>]| extends | = )` +
		`|\b(import\(["'][^"'\n]*["']\)\.)[A-Z]` +
		`|\bexport [^;\n]*from ["'][^"'\n]*["'] ((?:with|assert) \{[^}\n]*\})`)
})

func simplify(text string) string {
	simpler := []byte(text)
	for _, groups := range unknownSyntax().FindAllStringSubmatchIndex(text, -1) {
		for i := 2; i < len(groups); i += 2 {
			if start, end := groups[i], groups[i+1]; start >= 0 {
				copy(simpler[start:], strings.Repeat(" ", end-start))
			}
		}
	}
	return string(simpler)
}
