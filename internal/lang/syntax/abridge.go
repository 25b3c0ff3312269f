package syntax

import (
	"sort"
	"strings"

	"needlint/code"
	"needlint/internal/comments"
)

// abridged is a text with one blank in place of each run of comments. Tree-sitter
// takes as long over a line of documentation as over a line of code.
type abridged struct {
	text string
	cuts []cut
}

// cut says that offsets from `from` on are `shift` further into the whole text.
type cut struct{ from, shift uint32 }

// closedComments leaves a comment that reaches the end of the text to the grammar,
// which reports it if it is never closed.
func closedComments(style comments.Style, text string) []code.Span {
	found := comments.Find(style, text)
	if last := len(found) - 1; last >= 0 && found[last].End == len(text) {
		return found[:last]
	}
	return found
}

func abridge(whole string, spans []code.Span) (a abridged) {
	if len(spans) == 0 {
		return abridged{text: whole}
	}
	size := len(whole)
	for _, c := range spans {
		size -= c.End - c.Start - 1
	}
	var kept strings.Builder
	kept.Grow(size)
	end := 0
	for i := 0; i < len(spans); i++ {
		start := spans[i].Start
		kept.WriteString(whole[end:start])
		for i+1 < len(spans) && strings.Trim(whole[spans[i].End:spans[i+1].Start], " \t\n") == "" {
			i++
		}
		// A line break may end a statement.
		if end = spans[i].End; strings.Contains(whole[start:end], "\n") {
			kept.WriteByte('\n')
		} else {
			kept.WriteByte(' ')
		}
		a.cuts = append(a.cuts, cut{uint32(kept.Len()), uint32(end - kept.Len())})
	}
	kept.WriteString(whole[end:])
	a.text = kept.String()
	return a
}

// restore gives the nodes of the abridged text their places in the whole one.
func (a abridged) restore(nodes []flatNode) {
	ahead, shift := a.cuts, uint32(0)
	for i := 0; i < len(nodes) && len(a.cuts) > 0; i++ {
		n := &nodes[i]
		// In preorder, no node starts before the one ahead of it.
		for ; len(ahead) > 0 && ahead[0].from <= n.start; ahead = ahead[1:] {
			shift = ahead[0].shift
		}
		if n.start += shift; len(ahead) == 0 || n.end < ahead[0].from {
			n.end += shift
		} else {
			n.end += ahead[sort.Search(len(ahead), func(i int) bool { return ahead[i].from > n.end })-1].shift
		}
	}
}
