package syntax

import (
	"cmp"
	"slices"
	"sort"
	"strings"

	"needlint/code"
)

// Edit shows the grammar something else in place of some bytes, so that it reads
// syntax that it lacks or gets wrong. The tree still has the places and the text of
// the source. A mark takes the kind of what is really written there.
type Edit struct {
	code.Span
	Shown string
}

// Hide returns the edit that leaves some bytes out of the tree.
func Hide(span code.Span) Edit { return Edit{span, " "} }

// Insert returns the edit that shows some tokens at an offset. They are not in the tree, and
// neither is a node that they make of one other node, as brackets or a sign do.
func Insert(offset int, shown string) Edit { return Edit{code.Span{Start: offset, End: offset}, shown} }

// AsName returns the edit that shows a keyword, or any other run of bytes, as one name.
func AsName(span code.Span) Edit { return Edit{span, "x_"} }

// Mend parses the text again with the edits that find asks for, as long as it asks for
// new ones and they leave no more unparsed. The tree t must not be used afterwards.
func (t *Tree) Mend(find func(*Tree) []Edit) *Tree {
	// One misreading can hide another, but each round costs a parse.
	const mostRounds = 4
	for range mostRounds {
		edits := withEdits(t.edits, find(t))
		if len(edits) == len(t.edits) {
			break
		}
		mended, err := t.grammar.parseEdited(t.text, edits)
		if err != nil || mended.UnparsedBytes() > t.UnparsedBytes() && len(mended.Unparsed) >= len(t.Unparsed) {
			break
		}
		t.Recycle()
		t = mended
	}
	return t
}

// UnparsedBytes returns the size of the unparsed regions.
func (t *Tree) UnparsedBytes() (count int) {
	for _, region := range t.Unparsed {
		count += region.End - region.Start
	}
	return count
}

// At returns t as the tree of a text that stands at offset in a file. It can no longer be mended.
func (t *Tree) At(offset int) *Tree {
	t.shift = offset
	return t
}

// withEdits returns both lists in source order. Of edits that overlap, the first is kept.
func withEdits(old, added []Edit) (all []Edit) {
	if len(added) == 0 {
		return old
	}
	sorted := slices.Concat(old, added)
	slices.SortStableFunc(sorted, func(x, y Edit) int {
		return cmp.Or(x.Start-y.Start, min(1, x.End-x.Start)-min(1, y.End-y.Start))
	})
	for _, e := range sorted {
		if last := len(all) - 1; last < 0 || e.Start >= all[last].End && e.Span != all[last].Span {
			all = append(all, e)
		}
	}
	return all
}

// edited is a text's edits, with the place of each in what the grammar is shown.
type edited struct {
	edits  []Edit
	places []code.Span
}

func (g *Grammar) parseEdited(text string, edits []Edit) (*Tree, error) {
	var shown strings.Builder
	e, done := edited{edits: edits}, 0
	for _, edit := range edits {
		shown.WriteString(text[done:edit.Start])
		e.places = append(e.places, code.Span{Start: shown.Len(), End: shown.Len() + len(edit.Shown)})
		shown.WriteString(edit.Shown)
		done = edit.End
	}
	shown.WriteString(text[done:])
	t, err := g.Parse(shown.String())
	if err != nil {
		return nil, err
	}
	t.text, t.edits = text, edits
	t.nodes = e.restore(t, make([]flatNode, 0, len(t.nodes)), 0, -1)
	for i, comment := range t.Comments {
		t.Comments[i] = e.source(comment)
	}
	for i, region := range t.Unparsed {
		if region = e.source(region); region.Start == region.End {
			region.Start = max(0, region.Start-1)
		}
		t.Unparsed[i] = region
	}
	return t, nil
}

// last returns the index of the last edit that is shown at or before an offset, or -1.
func (e edited) last(offset int) int {
	return sort.Search(len(e.places), func(i int) bool { return e.places[i].Start > offset }) - 1
}

// source returns the bytes that some shown ones stand for.
func (e edited) source(span code.Span) code.Span {
	if i := e.last(span.Start); i >= 0 && span.Start < e.places[i].End {
		span.Start = e.edits[i].Start
	} else if i >= 0 {
		span.Start += e.edits[i].End - e.places[i].End
	}
	if i := e.last(span.End - 1); i >= 0 {
		span.End = e.edits[i].End + max(0, span.End-e.places[i].End)
	}
	span.End = max(span.Start, span.End)
	return span
}

// around returns the edit whose shown text holds all of a node.
func (e edited) around(n flatNode) (edit Edit, found bool) {
	if i := e.last(int(n.start)); i >= 0 && n.start < n.end && int(n.end) <= e.places[i].End {
		return e.edits[i], true
	}
	return Edit{}, false
}

func (e edited) isInserted(n Node) bool {
	edit, found := e.around(*n.flat())
	return found && edit.Start == edit.End && n.Kind() != "ERROR"
}

// wrapped returns the one child that is left of a node without its inserted marks.
func (e edited) wrapped(n Node) (only Node) {
	hasMark := false
	for child := range n.Children() {
		switch {
		case e.isInserted(child):
			hasMark = hasMark || !child.IsNamed()
		case only.Exists():
			return Node{}
		default:
			only = child
		}
	}
	// An inserted semicolon ends a statement, and does not make it.
	if !hasMark || !only.IsNamed() || n.Kind() == "ERROR" || only.flat().start == n.flat().start {
		return Node{}
	}
	return only
}

// restore appends the subtree at an index of t to out, as it is in the source.
func (e edited) restore(t *Tree, out []flatNode, index, parent int32) []flatNode {
	field := t.nodes[index].field
	for parent >= 0 {
		inner := e.wrapped(Node{t, index})
		if !inner.Exists() {
			break
		}
		index = inner.index
	}
	n, own := t.nodes[index], int32(len(out))
	span := e.source(code.Span{Start: int(n.start), End: int(n.end)})
	if _, disguised := e.around(n); disguised && !t.grammar.kinds[n.symbol].named {
		if i := slices.Index(t.grammar.kinds, kind{name: t.text[span.Start:span.End]}); i >= 0 {
			n.symbol = uint16(i)
		}
	}
	out = append(out, flatNode{start: uint32(span.Start), end: uint32(span.End), parent: parent, symbol: n.symbol, field: field, missing: n.missing})
	for child := index + 1; child < n.after; child = t.nodes[child].after {
		if !e.isInserted(Node{t, child}) {
			out = e.restore(t, out, child, own)
		}
	}
	out[own].after = int32(len(out))
	return out
}
