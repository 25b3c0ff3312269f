package syntax

import "needlint/code"

// Widened returns the unparsed regions of a language with braces, each grown to
// the statement or member that it spoils. Where recovery has paired the braces
// wrongly, any symbol may have gone astray, so the region is the whole text.
func (t *Tree) Widened() (regions []code.Span) {
	if len(t.Unparsed) == 0 {
		return nil
	}
	whole := []code.Span{{End: len(t.text)}}
	if t.Root().Kind() == "ERROR" {
		return whole
	}
	for n := range t.Root().Descendants() {
		if n.Kind() != "ERROR" && !n.flat().missing {
			continue
		}
		if !n.pairsBraces() {
			return whole
		}
		span := n.Span()
		for n.Parent() != t.Root() && !n.Parent().isBraced() {
			n = n.Parent()
		}
		if n.Kind() == "ERROR" || n.Parent() == t.Root() {
			// What stands beside a stray piece may be the rest of the same member.
			span = n.withNeighbours()
		} else {
			span = code.Span{Start: min(n.Span().Start, max(0, span.Start-1)), End: n.Span().End}
		}
		for len(regions) > 0 && regions[len(regions)-1].End >= span.Start {
			last := regions[len(regions)-1]
			span, regions = code.Span{Start: min(span.Start, last.Start), End: max(span.End, last.End)}, regions[:len(regions)-1]
		}
		regions = append(regions, span)
	}
	return regions
}

func (n Node) isBraced() bool {
	return n.Kind() != "ERROR" && Node{n.tree, n.index + 1}.Kind() == "{"
}

// pairsBraces reports whether the braces among n's own tokens are in pairs.
func (n Node) pairsBraces() bool {
	open := 0
	for child := range n.Children() {
		if child.Kind() == "{" {
			open++
		} else if child.Kind() == "}" {
			if open--; open < 0 {
				return false
			}
		}
	}
	return open == 0 && n.Kind() != "{" && n.Kind() != "}"
}

// withNeighbours returns the bytes of n and of the nodes before and after it.
func (n Node) withNeighbours() code.Span {
	span, parent := n.Span(), n.flat().parent
	before := n.index - 1
	for before != parent && n.tree.nodes[before].parent != parent {
		before = n.tree.nodes[before].parent
	}
	if before != parent {
		span.Start = int(n.tree.nodes[before].start)
	}
	if after := n.flat().after; after < n.tree.nodes[parent].after {
		span.End = int(n.tree.nodes[after].end)
	}
	return span
}
