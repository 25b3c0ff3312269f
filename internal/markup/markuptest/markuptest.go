// Package markuptest holds what the tests of the RST and MyST readers share.
package markuptest

import (
	"fmt"
	"strings"
	"testing"
	"unicode/utf8"

	"needlint/internal/markup"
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
