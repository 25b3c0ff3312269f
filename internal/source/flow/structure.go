package flow

import (
	"slices"
	"strings"

	"needlint/code"
)

// structure walks the nodes that scope names or steer control.
func (w *walker) structure(n *Node) {
	outer, mark := w.place, w.open()
	switch n.Op {
	case Block:
		w.block(n)
	case If:
		w.branch(n)
	case Switch:
		w.cases(n)
	case Loop:
		w.loop(n)
	case Try:
		w.attempt(n)
	case Catch:
		w.handler(n)
	case Func:
		w.nested, w.tailFails, w.end = true, false, n.Span.End
		w.walkAll(n.Kids)
	case Assert:
		w.handling = true
		w.out.Operators = append(w.out.Operators, "assert")
		if len(n.Kids) > 0 {
			w.condition(n.Kids[0], test{otherwise: code.Arm{Span: n.Span, Leaves: true, Fails: true}})
			w.walkAll(n.Kids[1:])
		}
	}
	w.place = outer
	if w.dialect.BlockScoped || n.Op == Func {
		w.close(mark)
	}
}

func (w *walker) block(n *Node) {
	for i, tailFails := range w.failingTails(n.Kids, w.tailFails) {
		w.tailFails = tailFails
		w.walk(n.Kids[i])
		if tailFails && w.ending(n.Kids[i])&leaves != 0 {
			w.handling = true
		}
	}
}

func (w *walker) loop(n *Node) {
	w.tailFails, w.end = false, n.Span.End
	kids := n.Kids
	if n.Text == Conditional {
		w.condition(kids[0], test{then: w.arm(kids[len(kids)-1]), otherwise: code.Arm{Span: code.Span{Start: n.Span.End, End: n.Span.End + 1}}})
		kids = kids[1:]
	}
	w.walkAll(kids)
}

func (w *walker) attempt(n *Node) {
	w.tailFails = false
	// Once a handler raises its error again, the later ones may never see it.
	rethrown := false
	for _, kid := range n.Kids {
		raises, catches := len(w.out.Raises), len(w.out.Catches)
		if w.walk(kid); kid.Op != Catch {
			continue
		}
		rethrown = rethrown || slices.ContainsFunc(w.out.Raises[raises:], func(r code.Raise) bool { return r.Passed || r.Name == "" })
		// A type that could not be named, or a nested handler, leaves unclear what this one stops.
		if caught := w.out.Catches[catches:]; !rethrown && len(caught) == max(1, len(kid.Kids[0].Kids)) && (caught[0] == "*") == (len(kid.Kids[0].Kids) == 0) {
			w.out.Shields = append(w.out.Shields, code.Shield{Site: w.site(n.Kids[0].Span), Handler: kid.Span, Catches: slices.Clone(caught)})
		}
	}
}

func (w *walker) handler(n *Node) {
	w.handling, w.caught = true, nil
	for _, caught := range n.Kids[0].Kids {
		if name := w.typed(caught); !isUnknown(name) {
			w.caught = append(w.caught, name)
		}
	}
	if w.out.Catches = append(w.out.Catches, w.caught...); len(w.caught) == 0 {
		w.out.Catches = append(w.out.Catches, "*")
	}
	if n.Text != "" {
		w.bind(n.Text, &local{typeName: "?", origin: "_", caught: w.caught, received: true})
	}
	w.walkAll(n.Kids)
}

func (w *walker) arm(body *Node) code.Arm {
	ends := w.ending(body)
	return code.Arm{Span: body.Span, Leaves: ends&falls == 0, Fails: ends.onlyErrs()}
}

// rest is the code after n, up to the end of its loop or function.
func (w *walker) rest(n *Node) code.Arm {
	return code.Arm{Span: code.Span{Start: n.Span.End, End: max(n.Span.End+1, w.end)}, Leaves: w.tailFails, Fails: w.tailFails}
}

// choose counts the arms of an If or Switch that are not error handling, and
// reports for each body whether it is.
func (w *walker) choose(n *Node) (handles []bool) {
	bodies, open := arms(n)
	// In `if ok: return x` followed by a raise, not returning is the error arm.
	mustLeave := w.tailFails && w.ending(n)&leaves != 0
	paths := 0
	if open && !mustLeave {
		paths++
	}
	for _, body := range bodies {
		ends := w.ending(body)
		handles = append(handles, ends.onlyErrs() || mustLeave && ends&leaves == 0)
		if !handles[len(handles)-1] {
			paths++
		}
	}
	if paths > 1 && !w.handling {
		span := n.Span
		// Evidence quotes one line, which should be the one with the test.
		if test := n.Kids[0].Span.Start; span.Contains(test) && strings.Contains(w.File.Text[span.Start:test], "\n") {
			span.Start = test
		}
		w.out.Branches = append(w.out.Branches, code.Branch{Site: w.site(span), Arms: paths})
	}
	return handles
}

func (w *walker) walkArm(body *Node, handles bool) {
	outer := w.handling
	w.handling = outer || handles
	w.walk(body)
	w.handling = outer
}

func (w *walker) branch(n *Node) {
	t := test{then: w.arm(n.Kids[1])}
	if len(n.Kids) > 2 {
		t.otherwise = w.arm(n.Kids[2])
	} else if t.then.Leaves {
		t.otherwise = w.rest(n)
	}
	handles := w.choose(n)
	w.condition(n.Kids[0], t)
	for i, body := range n.Kids[1:] {
		w.walkArm(body, handles[i])
	}
}

func (w *walker) cases(n *Node) {
	subject := n.Kids[0]
	w.walk(subject)
	handles := w.choose(n)
	otherwise := w.rest(n)
	for _, arm := range n.Kids[1:] {
		if len(arm.Kids[0].Kids) == 0 && arm.Kids[1].isEmpty() {
			otherwise = w.arm(arm.Kids[2])
		}
	}
	for i, arm := range n.Kids[1:] {
		mark := w.open()
		patterns, guard, body := arm.Kids[0], arm.Kids[1], arm.Kids[2]
		t := test{then: w.arm(body), otherwise: otherwise, compound: !guard.isEmpty()}
		for _, pattern := range patterns.Kids {
			if subject.isEmpty() || pattern.Op == Compare || pattern.Op == Logic {
				w.condition(pattern, t)
				continue
			}
			w.compare(pattern.Span, subject, "==", pattern, t)
			w.walk(pattern)
		}
		if !guard.isEmpty() {
			w.condition(guard, t)
		}
		w.walkArm(body, handles[i])
		if w.dialect.BlockScoped {
			w.close(mark)
		}
	}
}
