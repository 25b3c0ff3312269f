// Package yamlfile reads YAML that people write by hand. It resolves anchors and
// merge keys, takes a scalar where a list is usual, and keeps each value's place.
package yamlfile

import (
	"errors"
	"fmt"
	"io"
	"regexp"
	"strconv"
	"strings"

	"gopkg.in/yaml.v3"
)

// The limits on a file, with every alias replaced by what it stands for.
const (
	MaxValues = 1_000_000
	MaxDepth  = 100
)

// File is a parsed file. Its values never fail: they give a zero value instead,
// and Err holds the first mistake.
type File struct {
	path string
	root *yaml.Node
	err  error
}

// Parse reads text, and names it path in errors.
func Parse(path, text string) *File {
	f := &File{path: path}
	var document, second yaml.Node
	decoder := yaml.NewDecoder(strings.NewReader(text))
	err := decoder.Decode(&document)
	if err == nil {
		err = decoder.Decode(&second)
	}
	switch {
	case err != nil && !errors.Is(err, io.EOF):
		f.syntaxError(err, text)
	case len(second.Content) > 0 && second.Content[0].Tag != "!!null":
		f.fail(second.Line, "a second YAML document starts here; remove the `---`")
	case len(document.Content) > 0:
		budget := MaxValues
		if f.measure(document.Content[0], 0, 0, &budget); f.err == nil {
			f.root = document.Content[0]
		}
	}
	return f
}

func (f *File) syntaxError(err error, text string) {
	cause, line := strings.TrimPrefix(err.Error(), "yaml: "), 1
	remedy := "check the indentation and brackets near here"
	if m := regexp.MustCompile(`^line (\d+): `).FindStringSubmatch(cause); m != nil {
		line, _ = strconv.Atoi(m[1])
		cause = cause[len(m[0]):]
	}
	lines := strings.Split(text, "\n")
	line = min(line, len(lines))
	switch {
	case strings.HasPrefix(cause, "unknown anchor"):
		if parts := strings.Split(cause, "'"); len(parts) > 1 {
			before, _, _ := strings.Cut(text, "*"+parts[1])
			line = 1 + strings.Count(before, "\n")
		}
		remedy = "define it earlier with `&`, or quote a value that starts with `*`"
	case strings.Contains(cause, "escape"), strings.Contains(cause, "hexdecimal"):
		remedy = "put a regular expression in single quotes"
	case strings.Contains(cause, "alphabetic or numeric"):
		remedy = "quote a value that starts with `*` or `&`"
	case strings.Contains(cause, "tab"), strings.HasPrefix(strings.TrimLeft(lines[line-1], " "), "\t"):
		remedy = "indent with spaces, not tabs"
	}
	f.fail(line, "not valid YAML: %s; %s", cause, remedy)
}

// measure walks the expanded tree, so that nothing later needs a limit of its own.
// aliasLine is the line of the outermost alias that led to node, or 0.
func (f *File) measure(node *yaml.Node, aliasLine, depth int, budget *int) {
	line := aliasLine
	if line == 0 {
		line = node.Line
	}
	*budget--
	switch {
	case f.err != nil:
	case *budget < 0:
		f.fail(line, "with its aliases expanded the file has over %d values; use fewer nested aliases", MaxValues)
	case depth > MaxDepth:
		f.fail(line, "values nest deeper than %d levels; check for an alias inside its own anchor", MaxDepth)
	case node.Alias != nil:
		f.measure(node.Alias, line, depth+1, budget)
	default:
		for _, child := range node.Content {
			f.measure(child, aliasLine, depth+1, budget)
		}
	}
}

// Root returns the file's top value.
func (f *File) Root() Value { return Value{file: f}.child(f.root, "") }

// Err returns the first mistake, as "path:line: cause; remedy", or nil.
func (f *File) Err() error { return f.err }

func (f *File) fail(line int, format string, args ...any) {
	if f.err == nil {
		f.err = fmt.Errorf("%s:%d: %s", f.path, line, fmt.Sprintf(format, args...))
	}
}
