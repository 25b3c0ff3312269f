package evaluation

import (
	"cmp"
	"context"
	"fmt"
	"path"
	"regexp"
	"slices"
	"strings"

	sitter "github.com/smacker/go-tree-sitter"
	"github.com/smacker/go-tree-sitter/c"
	"github.com/smacker/go-tree-sitter/cpp"
	"github.com/smacker/go-tree-sitter/golang"
	"github.com/smacker/go-tree-sitter/java"
	"github.com/smacker/go-tree-sitter/javascript"
	"github.com/smacker/go-tree-sitter/python"
	"github.com/smacker/go-tree-sitter/rust"
	"github.com/smacker/go-tree-sitter/typescript/tsx"
	"github.com/smacker/go-tree-sitter/typescript/typescript"
)

// source is a file's bare syntax tree. Changes are planted with this alone, so
// that a blind spot in needlint's readers cannot hide itself.
type source struct {
	path, language, text string
	root                 *sitter.Node
}

func grammarOf(file string) (language string, grammar *sitter.Language) {
	switch path.Ext(file) {
	case ".py":
		return "Python", python.GetLanguage()
	case ".c":
		return "C", c.GetLanguage()
	case ".cpp", ".cc", ".cxx", ".h", ".hpp", ".inl":
		return "C++", cpp.GetLanguage()
	case ".rs":
		return "Rust", rust.GetLanguage()
	case ".go":
		return "Go", golang.GetLanguage()
	case ".java":
		return "Java", java.GetLanguage()
	case ".js", ".mjs", ".cjs", ".jsx":
		return "JavaScript", javascript.GetLanguage()
	case ".ts":
		return "TypeScript", typescript.GetLanguage()
	case ".tsx":
		return "TypeScript", tsx.GetLanguage()
	}
	return "", nil
}

func parseSource(file, text string) (*source, error) {
	language, grammar := grammarOf(file)
	if grammar == nil {
		return nil, fmt.Errorf("`%s` is in none of the eight languages", file)
	}
	root, err := sitter.ParseCtx(context.Background(), []byte(text), grammar)
	return &source{path: file, language: language, text: text, root: root}, err
}

// walk visits n and, where visit says so, what is inside it.
func walk(n *sitter.Node, visit func(*sitter.Node) bool) {
	if visit(n) {
		for i := range int(n.ChildCount()) {
			walk(n.Child(i), visit)
		}
	}
}

func (s *source) syntaxErrors() (count int) {
	walk(s.root, func(n *sitter.Node) bool {
		if n.IsError() || n.IsMissing() {
			count++
		}
		return n.HasError()
	})
	return count
}

func (s *source) of(n *sitter.Node) string { return s.text[n.StartByte():n.EndByte()] }

func is(n *sitter.Node, types ...string) bool { return n != nil && slices.Contains(types, n.Type()) }

func isField(n *sitter.Node, name string) bool {
	field := n.Parent().ChildByFieldName(name)
	return field != nil && field.Equal(n)
}

func firstLine(n *sitter.Node) int { return int(n.StartPoint().Row) + 1 }
func lastLine(n *sitter.Node) int  { return int(n.EndPoint().Row) + 1 }

func isFunction(n *sitter.Node) bool {
	return is(n, "function_definition", "function_item", "function_declaration", "generator_function_declaration", "method_declaration",
		"constructor_declaration", "method_definition", "arrow_function", "function_expression") && n.ChildByFieldName("body") != nil
}

// functionAt returns the function whose head is on a line, or nil.
func (s *source) functionAt(line int) (found *sitter.Node) {
	walk(s.root, func(n *sitter.Node) bool {
		if found != nil || firstLine(n) > line || lastLine(n) < line {
			return false
		}
		if isFunction(n) && firstLine(n.ChildByFieldName("body")) >= line {
			found = n
		}
		return true
	})
	return found
}

// isTopLevel reports whether n stands directly in a file, a namespace or a module.
func isTopLevel(n *sitter.Node) bool {
	parent := n.Parent()
	return parent.Parent() == nil || strings.HasPrefix(parent.Type(), "preproc_") && isTopLevel(parent) ||
		is(parent, "declaration_list") && is(parent.Parent(), "namespace_definition", "linkage_specification", "mod_item")
}

// unitOf returns the whole declaration that holds a function: with its
// decorators, its template head or its `export const`.
func unitOf(n *sitter.Node) *sitter.Node {
	for !isTopLevel(n) && !is(n.Parent(), "block", "statement_block", "class_body", "declaration_list", "field_declaration_list", "enum_body_declarations", "interface_body", "object") {
		n = n.Parent()
	}
	return n
}

// extent returns the whole lines of a unit, with the comments and attributes above it.
func (s *source) extent(unit *sitter.Node) (start, end int) {
	first := unit
	for above := first.PrevSibling(); is(above, "attribute_item", "decorator", "comment", "line_comment", "block_comment") &&
		strings.TrimSpace(s.text[s.lineStart(firstLine(above)):above.StartByte()]) == ""; above = above.PrevSibling() {
		first = above
	}
	return s.lineStart(firstLine(first)), s.lineStart(lastLine(unit) + 1)
}

// lineStart returns the offset of a line, or the text's length past the last one.
func (s *source) lineStart(line int) (offset int) {
	for ; line > 1; line-- {
		length := strings.IndexByte(s.text[offset:], '\n')
		if length < 0 {
			return len(s.text)
		}
		offset += length + 1
	}
	return offset
}

func (s *source) line(line int) string { return s.text[s.lineStart(line):s.lineStart(line+1)] }

func indentation(line string) string { return line[:len(line)-len(strings.TrimLeft(line, " \t"))] }

func wholeWord(word string) *regexp.Regexp {
	return regexp.MustCompile(`\b` + regexp.QuoteMeta(word) + `\b`)
}

// splice replaces a stretch of a source.
type splice struct {
	start, end int
	text       string
}

func replace(n *sitter.Node, text string) splice {
	return splice{int(n.StartByte()), int(n.EndByte()), text}
}

func insert(offset int, text string) splice { return splice{offset, offset, text} }

// with returns the text after the splices, which must not overlap.
func (s *source) with(splices ...splice) string {
	slices.SortStableFunc(splices, func(a, b splice) int { return cmp.Compare(a.start, b.start) })
	var out strings.Builder
	done := 0
	for _, sp := range splices {
		out.WriteString(s.text[done:max(done, sp.start)] + sp.text)
		done = max(done, sp.end)
	}
	return out.String() + s.text[done:]
}
