package syntax

import (
	"sort"
	"strings"

	"needlint/code"
	"needlint/internal/source/comments"
)

// Abridged is a text with less in place of some parts, so that it is quicker to parse.
type Abridged struct {
	// Text is what the grammar is shown.
	Text  string
	whole string
	cuts  []cut
}

// cut says that offsets from `from` on are `shift` further into the whole text.
type cut struct{ from, shift uint32 }

// Abridge replaces each hole, in source order, by what filler gives for its text.
func Abridge(whole string, holes []code.Span, filler func(hole string) string) Abridged {
	if len(holes) == 0 {
		return Abridged{Text: whole, whole: whole}
	}
	size := len(whole)
	for _, hole := range holes {
		size -= hole.End - hole.Start - 1
	}
	var kept strings.Builder
	kept.Grow(size)
	cuts, end := make([]cut, len(holes)), 0
	for i, hole := range holes {
		kept.WriteString(whole[end:hole.Start])
		kept.WriteString(filler(whole[hole.Start:hole.End]))
		end = hole.End
		cuts[i] = cut{uint32(kept.Len()), uint32(end - kept.Len())}
	}
	kept.WriteString(whole[end:])
	return Abridged{kept.String(), whole, cuts}
}

// withoutComments puts one blank in place of each run of comments. Tree-sitter takes
// as long over a line of documentation as over a line of code.
func withoutComments(style comments.Style, text string) (Abridged, []code.Span) {
	found := comments.Find(style, text)
	// One that reaches the end is left to the grammar, which reports it if it is never closed.
	if last := len(found) - 1; last >= 0 && found[last].End == len(text) {
		found = found[:last]
	}
	var runs []code.Span
	for _, comment := range found {
		if last := len(runs) - 1; last >= 0 && strings.Trim(text[runs[last].End:comment.Start], " \t\n") == "" {
			runs[last].End = comment.End
		} else {
			runs = append(runs, comment)
		}
	}
	return Abridge(text, runs, func(run string) string {
		// A line break may end a statement.
		if strings.Contains(run, "\n") {
			return "\n"
		}
		return " "
	}), found
}

// restore gives the nodes of the abridged text their places in the whole one.
func (a Abridged) restore(nodes []flatNode) {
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
