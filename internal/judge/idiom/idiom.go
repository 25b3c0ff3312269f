// Package idiom rewrites code so that the ways in which a language says one thing come to one form.
//
// The rules are data, in the syntax of their language: see rules/README.md.
package idiom

import (
	"slices"
	"strconv"
	"strings"

	"needlint/code"
	"needlint/internal/source/flow"
	"needlint/internal/source/outcome"
)

// Rewrite returns a body with the rules of its language applied, from the leaves up. It is
// the very same node when no rule fits. A new node has the span of what it stands for.
// isOwn reports whether a call runs a function of the project, which is no idiom whatever its name.
func Rewrite(language string, body *flow.Node, isOwn func(call *flow.Node) bool) *flow.Node {
	return (&rewriter{rules: rulesOf(language), isOwn: isOwn, done: map[*flow.Node]*flow.Node{}}).rewrite(body)
}

type rewriter struct {
	rules []rule
	isOwn func(call *flow.Node) bool
	// done holds the result for each node, since one may have several parents.
	done map[*flow.Node]*flow.Node
	// locals counts the names that rules have brought in.
	locals int
}

func (w *rewriter) rewrite(original *flow.Node) *flow.Node {
	if n := w.done[original]; n != nil {
		return n
	}
	n, kids := original, slices.Clone(original.Kids)
	for _, r := range w.rules {
		if len(r.from) > 1 && isSequence(n) {
			kids = w.replaceRuns(r, kids)
		}
	}
	for i, kid := range kids {
		kids[i] = w.rewrite(kid)
	}
	if !slices.Equal(kids, n.Kids) {
		n = &flow.Node{Op: n.Op, Text: n.Text, Type: n.Type, Unshadowed: n.Unshadowed, Span: n.Span, Kids: kids}
	}
	for _, r := range w.rules {
		if len(r.from) == 1 && r.from[0].Op == n.Op {
			if b := w.newMatch(); b.hasForm(r.from[0], n) {
				n = w.fill(r.to, b, n.Span)
			}
		}
	}
	w.done[original] = n
	return n
}

// replaceRuns applies a rule of several statements.
func (w *rewriter) replaceRuns(r rule, statements []*flow.Node) []*flow.Node {
	for i := 0; i+len(r.from) <= len(statements); i++ {
		run := statements[i : i+len(r.from)]
		if b := w.newMatch(); slices.EqualFunc(r.from, run, b.fits) {
			statements = slices.Replace(statements, i, i+len(run), w.fill(r.to, b, code.Span{Start: run[0].Span.Start, End: run[len(run)-1].Span.End}))
		}
	}
	return statements
}

// match is an attempt to fit a pattern to some code.
type match struct {
	// holes holds what each hole stands for so far.
	holes map[string]*flow.Node
	isOwn func(call *flow.Node) bool
}

func (w *rewriter) newMatch() match { return match{map[string]*flow.Node{}, w.isOwn} }

// isHole recognises a name that stands for any code, or that a lowering gave to a value that it holds.
func isHole(name string) bool {
	return len(name) > 1 && !strings.Contains(name, ".") && (strings.HasSuffix(name, "_") || name[0] == '$')
}

func isSequence(n *flow.Node) bool { return n.Op == flow.Block || n.Op == flow.Group }

func isBlank(n *flow.Node) bool { return isSequence(n) && len(n.Kids) == 0 }

// parts returns the kids of a node, without the empty statements of a sequence.
func parts(n *flow.Node) []*flow.Node {
	if isSequence(n) && slices.ContainsFunc(n.Kids, isBlank) {
		return slices.DeleteFunc(slices.Clone(n.Kids), isBlank)
	}
	return n.Kids
}

// bare takes the braces off a single statement.
func bare(n *flow.Node) *flow.Node {
	for isSequence(n) && len(parts(n)) == 1 {
		n = parts(n)[0]
	}
	return n
}

func (b match) fits(pattern, n *flow.Node) bool {
	if pattern = bare(pattern); pattern.Op == flow.Name && isHole(pattern.Text) {
		return b.bind(pattern.Text, n)
	}
	return b.hasForm(pattern, bare(n))
}

func (b match) hasForm(pattern, n *flow.Node) bool {
	head, rest, _ := strings.Cut(pattern.Text, ".")
	fits := pattern.Text == n.Text
	switch {
	case pattern.Op != n.Op && (!isSequence(pattern) || !isSequence(n)), pattern.Op != flow.Bind && pattern.Op != flow.Assign && pattern.Type != n.Type:
		return false
	case pattern.Op == flow.Bind && isHole(pattern.Text):
		// A declared type is free, but for its being a slice.
		fits = (strings.HasPrefix(n.Type, "[]") || !strings.HasPrefix(pattern.Type, "[]")) && b.bind(pattern.Text, &flow.Node{Op: flow.Name, Text: n.Text, Span: n.Span})
	case pattern.Op == flow.Name && isHole(head):
		owner, found := strings.CutSuffix(n.Text, "."+rest)
		fits = found && b.bind(head, &flow.Node{Op: flow.Name, Text: owner, Span: n.Span})
	case pattern.Op == flow.Name && rest != "":
		fits = fits || strings.HasSuffix(n.Text, "."+pattern.Text)
	}
	return fits && len(parts(pattern)) == len(parts(n)) && slices.EqualFunc(parts(pattern), parts(n), b.fits) &&
		(n.Op != flow.Call || isHole(pattern.Kids[0].Text) || !b.isOwn(n))
}

func (b match) bind(hole string, n *flow.Node) bool {
	if known := b.holes[hole]; known != nil {
		return equal(known, n)
	}
	b.holes[hole] = n
	accepts := kinds[strings.TrimRight(hole, "_0123456789")]
	return accepts == nil || accepts(bare(n))
}

// kinds holds the holes that take only some code.
var kinds = map[string]func(*flow.Node) bool{
	"place":    func(n *flow.Node) bool { return n.Path() != "" },
	"log":      func(n *flow.Node) bool { return n.Op == flow.Call && outcome.IsLogging(n.Kids[0].Path()) },
	"number":   func(n *flow.Node) bool { return n.Op == flow.Number },
	"size":     func(n *flow.Node) bool { return n.Op == flow.Operator && n.Text == "sizeof" },
	"text":     func(n *flow.Node) bool { return n.Op == flow.String },
	"wrapping": func(n *flow.Node) bool { return n.Op == flow.String && strings.HasSuffix(n.Text, "%w") },
}

func equal(a, b *flow.Node) bool {
	a, b = bare(a), bare(b)
	return a.Op == b.Op && a.Text == b.Text && a.Type == b.Type && slices.EqualFunc(a.Kids, b.Kids, equal)
}

// fill copies a replacement with its holes filled. One that the pattern lacks is a new local.
func (w *rewriter) fill(template *flow.Node, b match, at code.Span) *flow.Node {
	n := &flow.Node{Op: template.Op, Text: template.Text, Type: template.Type, Unshadowed: template.Unshadowed, Span: at}
	if head, _, _ := strings.Cut(n.Text, "."); (n.Op == flow.Name || n.Op == flow.Bind) && isHole(head) {
		// What the two sides of a rule hold under one hidden name has nothing in common.
		key := strings.Replace(head, "$", "$new", 1)
		if b.holes[key] == nil {
			w.locals++
			b.holes[key] = &flow.Node{Op: flow.Name, Text: "$" + strconv.Itoa(w.locals), Span: at}
		}
		if n.Op == flow.Name && n.Text == head {
			return b.holes[key]
		}
		n.Text = b.holes[key].Text + n.Text[len(head):]
	}
	for _, kid := range template.Kids {
		n.Kids = append(n.Kids, w.fill(kid, b, at))
	}
	return n
}
