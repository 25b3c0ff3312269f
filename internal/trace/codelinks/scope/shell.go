package scope

import (
	"strings"

	"needlint/code"
)

// compound is a shell construct that is still open.
type compound struct {
	node     *node
	closer   string
	function bool
}

var shellClosers = map[string]string{"if": "fi", "case": "esac", "do": "done", "{": "}"}

func shellOutline(blank string) []*node {
	open := []compound{{node: &node{}}}
	// header is the start of a function's name while its body is awaited, else -1.
	header, commandStart := -1, true
	for i := 0; i < len(blank); {
		if strings.IndexByte(" \t\n;&|()", blank[i]) >= 0 {
			commandStart = commandStart || blank[i] != ' ' && blank[i] != '\t'
			i++
			continue
		}
		start := i
		for i < len(blank) && strings.IndexByte(" \t\n;&|()", blank[i]) < 0 {
			i++
		}
		word, top := blank[start:i], open[len(open)-1]
		switch closer := shellClosers[word]; {
		case word == "{" && header >= 0 && len(open) < maxDepth:
			open, header, commandStart = append(open, compound{&node{span: code.Span{Start: header}}, closer, true}), -1, true
		case !commandStart:
		case closer != "" && len(open) < maxDepth:
			open, header = append(open, compound{&node{span: code.Span{Start: start}}, closer, false}), -1
		case word == top.closer:
			if top.node.span.End = i; top.function {
				top.node = definition("function_definition", top.node.span, top.node.kids)
			}
			open = open[:len(open)-1]
			around := open[len(open)-1].node
			around.kids = append(around.kids, top.node)
		case word == "function" || strings.HasPrefix(strings.TrimLeft(blank[i:], " \t"), "()"):
			header, commandStart = start, false
		default:
			header, commandStart = -1, word == "then" || word == "else"
		}
	}
	return open[0].node.kids
}
