// Package golang reads Go source.
package golang

import (
	"go/token"
	"slices"
	"strings"

	"github.com/smacker/go-tree-sitter/golang"

	"needlint/code"
	"needlint/internal/source/comments"
	"needlint/internal/source/lang"
	"needlint/internal/source/syntax"
)

const name = "go"

var grammar = syntax.NewGrammar(golang.GetLanguage).Abridging(comments.Go)

// Language describes Go.
var Language = &lang.Language{
	Name:       name,
	Extensions: []string{".go"},
	Build:      build,
	Lookup:     lookup,
	Companions: companions,
	Hidden:     hidden,
	Sealed:     func(method string) bool { return !token.IsExported(method) },
	Gist:       func(manifest string) any { return modulePath(manifest) },
	Manifests:  []string{"go.mod"},
	Boundaries: boundaries,
	Ancestors: map[string]string{
		"EOF": "error", "ErrUnexpectedEOF": "error", "ErrClosedPipe": "error", "ErrShortWrite": "error",
		"ErrNotExist": "error", "ErrExist": "error", "ErrPermission": "error", "ErrDeadlineExceeded": "error",
		"Canceled": "error", "DeadlineExceeded": "error", "PathError": "error", "LinkError": "error",
		"SyscallError": "error", "ExitError": "error", "NumError": "error", "ErrRange": "error",
		"ErrSyntax": "error", "SyntaxError": "error", "UnmarshalTypeError": "error", "OpError": "error",
		"DNSError": "error", "ErrNoRows": "error", "ErrTxDone": "error", "ErrServerClosed": "error",
	},
	SourceFolders: []string{"internal", "pkg"},
	Auxiliary: []string{
		"*_test.go", "*.pb.go", "*.pb.*.go", "*_gen.go", "*.gen.go", "*_generated.go", "zz_generated*.go",
		"mock_*.go", "*_mock.go", "magefile.go",
	},
	LineComment: "//",
}

func build(path, text string) (*lang.Builder, error) {
	tree, err := parseTree(path, text)
	if err != nil {
		return nil, err
	}
	s := &source{Builder: lang.NewBuilder(name, path, text, tree, dialect)}
	s.State = s
	s.locals, s.File.Unparsed = map[string]bool{}, nil
	s.read(tree, 0, true)
	s.Finish()
	return s.Builder, nil
}

// read defines what a tree holds, whose text starts at offset. A declaration with a
// syntax error may have swallowed those after it, so they are parsed one by one.
func (s *source) read(tree *syntax.Tree, offset int, mayRetry bool) {
	errors := tree.Unparsed
	for n := range tree.Root().Named() {
		span := n.Span()
		broken := tree.Root().Kind() == "ERROR"
		for len(errors) > 0 && offset+errors[0].Start < span.End {
			if broken = true; offset+errors[0].End > span.End {
				break
			}
			errors = errors[1:]
		}
		if broken && mayRetry && s.readApart(n) {
			continue
		}
		if !s.declaration(n) || broken {
			s.File.Unparsed = append(s.File.Unparsed, span)
		}
	}
	for _, region := range errors {
		s.File.Unparsed = append(s.File.Unparsed, code.Span{Start: offset + region.Start, End: offset + region.End})
	}
}

// readApart splits n where a line starts a declaration, and reports whether any does.
func (s *source) readApart(n syntax.Node) bool {
	text := n.Text()
	cuts, at := []int{0}, 0
	for line := range strings.Lines(text) {
		if keyword, _, _ := strings.Cut(line, " "); at > 0 && slices.Contains([]string{"func", "type", "var", "const"}, keyword) {
			cuts = append(cuts, at)
		}
		at += len(line)
	}
	if len(cuts) == 1 {
		return false
	}
	for i, end := range append(cuts[1:], len(text)) {
		start := n.Span().Start + cuts[i]
		if tree, err := grammar.ParseAt(text[cuts[i]:end], start); err == nil {
			s.read(tree, start, false)
		} else {
			s.File.Unparsed = append(s.File.Unparsed, code.Span{Start: start, End: start + end - cuts[i]})
		}
	}
	return true
}
