// Package markuptest holds what the tests of the RST and MyST readers share.
package markuptest

import (
	"fmt"
	"strings"
	"testing"
	"unicode/utf8"

	"needlint/internal/records/markup"
)

// Outline spells nodes as name(argument option=value){children}.
func Outline(nodes []markup.Node) string {
	var all []string
	for _, n := range nodes {
		words := []string{strings.TrimSpace(n.Argument)}
		for _, o := range n.Options {
			words = append(words, o.Name+"="+o.Value)
		}
		name := map[markup.Kind]string{markup.Directive: n.Name, markup.Title: "title", markup.Slip: "slip:" + n.Name}[n.Kind]
		text := name + "(" + strings.TrimLeft(strings.Join(words, " "), " ") + ")"
		if len(n.Nodes) > 0 {
			text += "{" + Outline(n.Nodes) + "}"
		}
		all = append(all, text)
	}
	return strings.Join(all, " ")
}

// Options returns one more option than a directive may have, each on a line after prefix.
func Options(prefix string) string {
	var b strings.Builder
	for i := range markup.MaxOptions + 1 {
		fmt.Fprintf(&b, "%so%d: x\n", prefix, i)
	}
	return b.String()
}

// CheckPositions fails unless each option's value stands in source where the document says.
func CheckPositions(t *testing.T, source string, document *markup.Document) {
	if !utf8.ValidString(source) {
		return
	}
	lines := strings.Split(source, "\n")
	var check func(nodes []markup.Node)
	check = func(nodes []markup.Node) {
		for _, n := range nodes {
			for _, o := range n.Options {
				first, _, _ := strings.Cut(o.Text, "\n")
				if first == "" {
					continue
				}
				line := []rune(lines[o.Start.Line-1])
				if !strings.HasPrefix(string(line[o.Start.Column-1:]), first) {
					t.Errorf("the value %q is not at %v", first, o.Start)
				}
			}
			check(n.Nodes)
		}
	}
	check(document.Nodes)
}

// Parser reads the text of one document.
type Parser func(text string) *markup.Document

// Structure is a text with its Outline.
type Structure [2]string

// CheckStructures fails unless each text has its outline.
func (parse Parser) CheckStructures(t *testing.T, structures []Structure) {
	for _, c := range structures {
		if got := Outline(parse(c[0]).Nodes); got != c[1] {
			t.Errorf("%q\ngot  %q\nwant %q", c[0], got, c[1])
		}
	}
}

// CheckRefusals fails unless each text is refused with a message that holds its value.
func (parse Parser) CheckRefusals(t *testing.T, reasons map[string]string) {
	for text, want := range reasons {
		if refused := parse(text).Refused; refused == nil || !strings.Contains(refused.Message, want) {
			t.Errorf("%.40q: refused for %v, want %q", text, refused, want)
		}
	}
}

// Fuzz checks the positions in whatever the structures are mutated to.
func (parse Parser) Fuzz(f *testing.F, structures []Structure) {
	for _, c := range structures {
		f.Add(c[0])
	}
	f.Fuzz(func(t *testing.T, text string) { CheckPositions(t, text, parse(text)) })
}
