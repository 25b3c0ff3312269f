package drift

import (
	"slices"

	"needlint/code"
	"needlint/internal/source/flow"
	"needlint/internal/source/outcome"
	"needlint/internal/support/memo"
)

var conditionalLine = memo.Regexp(`(?m)^[ \t]*#[ \t]*(if|el|endif).*`)

// choice is one #if within a function.
type choice struct {
	// lines holds its directives, from the #if to the #endif.
	lines []code.Span
	// isWhole is set when an #else leaves no build without a branch.
	isWhole bool
}

// withBuilds returns a copy of a C function in which each #if is an If that only the build decides. It has no doubt
// left unless a directive cuts through a statement. Sentences are not judged by it, since a record may mean one build alone.
func withBuilds(d outcome.Definition) *flow.Function {
	f := *d.Function
	f.Body, f.Doubt = copied(f.Body), ""
	for _, span := range d.Symbol.Spans {
		if !span.Contains(f.Body.Span.Start) {
			continue
		}
		for _, c := range choicesIn(d.Symbol.File, span) {
			if !c.branch(f.Body) {
				f.Doubt = d.Doubt
			}
		}
	}
	return &f
}

func copied(n *flow.Node) *flow.Node {
	own := *n
	own.Kids = slices.Clone(n.Kids)
	for i, kid := range own.Kids {
		own.Kids[i] = copied(kid)
	}
	return &own
}

// choicesIn returns the conditionals of a piece of a file, inner ones first.
func choicesIn(file *code.File, span code.Span) (all []choice) {
	var open []choice
	for _, at := range conditionalLine().FindAllStringSubmatchIndex(file.Text[span.Start:span.End], -1) {
		line, rest := code.Span{Start: span.Start + at[0], End: span.Start + at[1]}, file.Text[span.Start+at[2]:]
		if rest[0] == 'i' {
			open = append(open, choice{})
		}
		last := len(open) - 1
		if last < 0 {
			continue
		}
		open[last].lines, open[last].isWhole = append(open[last].lines, line), open[last].isWhole || rest[:min(len(rest), len("else"))] == "else"
		if rest[1] == 'n' {
			all, open = append(all, open[last]), open[:last]
		}
	}
	return all
}

// branch makes an If of the statements under the conditional, so that a return in one branch
// does not hide the next. It fails where a directive cuts through a statement.
func (b choice) branch(body *flow.Node) (done bool) {
	whole := code.Span{Start: b.lines[0].Start, End: b.lines[len(b.lines)-1].End}
	around := func(n *flow.Node) bool { return n.Span.Start <= whole.Start && whole.End <= n.Span.End }
	for at := slices.IndexFunc(body.Kids, around); at >= 0; at = slices.IndexFunc(body.Kids, around) {
		body = body.Kids[at]
	}
	first := slices.IndexFunc(body.Kids, func(n *flow.Node) bool { return n.Span.Overlaps(whole) })
	if first < 0 || body.Op != flow.Block && body.Op != flow.Group {
		return first < 0 && body.Op == flow.Block && len(b.lines) == 2
	}
	branches, end := make([][]*flow.Node, len(b.lines)-1), first
	for ; end < len(body.Kids) && body.Kids[end].Span.Overlaps(whole); end++ {
		statement := body.Kids[end]
		next := slices.IndexFunc(b.lines, func(line code.Span) bool { return line.Start >= statement.Span.End })
		if next < 1 || statement.Span.Start < b.lines[next-1].End || isLabel(statement) {
			return false
		}
		branches[next-1] = append(branches[next-1], statement)
	}
	rest := &flow.Node{Op: flow.Group, Span: whole}
	for i, statements := range slices.Backward(branches) {
		taken := &flow.Node{Op: flow.Group, Span: whole, Kids: statements}
		if b.isWhole && i == len(branches)-1 {
			rest = taken
			continue
		}
		rest = &flow.Node{Op: flow.If, Span: whole, Kids: []*flow.Node{{Op: flow.Operator, Text: flow.Undecided, Span: b.lines[i]}, taken, rest}}
	}
	body.Kids = slices.Replace(body.Kids, first, end, rest)
	return true
}

func isLabel(statement *flow.Node) (found bool) {
	statement.Walk(func(n *flow.Node) { found = found || n.Op == flow.Operator && n.Text == flow.Place })
	return found
}
