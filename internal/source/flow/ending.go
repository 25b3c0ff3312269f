package flow

import (
	"slices"
	"strings"
)

// ending is the set of ways in which a piece of code can end.
type ending uint8

const (
	falls ending = 1 << iota
	returns
	jumps
	throws
	returnsError

	leaves = returns | jumps
	errs   = throws | returnsError
)

func (e ending) onlyErrs() bool { return e != 0 && e&^errs == 0 }

// then is the ending of e's code followed by next's.
func (e ending) then(next ending) ending {
	if e&falls == 0 {
		return e
	}
	return e&^falls | next
}

// Failing holds the functions of a file that always end in an error, by short name.
type Failing map[string]ending

// Reader reads the behaviour of the functions of one file.
type Reader struct {
	dialect *Dialect
	// failing is known so that moving a raise into a helper leaves its arm an error arm.
	failing Failing
}

// NewReader prepares to read the given bodies, keyed by their short names. When they
// are only a part of their file, earlier is what a reading of all of it found.
func NewReader(dialect *Dialect, bodies map[string][]*Node, earlier Failing) *Reader {
	r := &Reader{dialect: dialect}
	failing := Failing{}
	for name, ends := range earlier {
		if bodies[name] == nil {
			failing[name] = ends
		}
	}
	for name, overloads := range bodies {
		var ends ending
		for _, body := range overloads {
			ends |= r.ending(body)
			if isPlaceholder(body) {
				ends |= falls
			}
		}
		if ends.onlyErrs() {
			failing[name] = ends
		}
	}
	if len(failing) > 0 {
		r.failing = failing
		for _, overloads := range bodies {
			for _, body := range overloads {
				forgetEndings(body)
			}
		}
	}
	return r
}

// Failing returns the functions that always end in an error.
func (r *Reader) Failing() Failing { return r.failing }

// isPlaceholder reports whether a body only says that a subclass must replace it.
func isPlaceholder(body *Node) bool {
	if len(body.Kids) == 0 || body.Op != Block && body.Op != Throw {
		name := body.Path()
		if body.Op == Call || body.Op == New {
			name = body.Kids[0].Path()
		}
		return strings.Contains(name, "NotImplemented") || strings.Contains(name, "Unsupported")
	}
	return isPlaceholder(body.Kids[len(body.Kids)-1])
}

func forgetEndings(n *Node) {
	if n.ends != 0 {
		n.ends = 0
		for _, kid := range n.Kids {
			forgetEndings(kid)
		}
	}
}

func (r *Reader) ending(n *Node) ending {
	if n.ends == 0 {
		n.ends = r.computeEnding(n)
	}
	return n.ends
}

func (r *Reader) sequence(nodes []*Node) ending {
	ends := falls
	for _, n := range nodes {
		ends = ends.then(r.ending(n))
	}
	return ends
}

func (r *Reader) computeEnding(n *Node) ending {
	switch n.Op {
	case Block, Group, Bind, Assign:
		return r.sequence(n.Kids)
	case Throw, Exit:
		return throws
	case Fail, Doom:
		return returnsError
	case Jump:
		return jumps
	case Return:
		for _, kid := range n.Kids {
			if kid.Op == Error && kid.Text == Perhaps {
				kid = kid.Kids[0]
			} else if len(n.Kids) > 1 {
				continue
			}
			if ends := r.calleeEnding(kid); ends.onlyErrs() {
				return ends
			}
		}
		return r.sequence(n.Kids).then(returns)
	case Call:
		if r.calleeEnding(n) == throws {
			return throws
		}
	case Assert:
		if len(n.Kids) > 0 && n.Kids[0].Op == Keyword && n.Kids[0].Text == "false" {
			return throws
		}
	case If, Switch:
		var ends ending
		bodies, open := arms(n)
		for _, body := range bodies {
			ends |= r.ending(body)
		}
		if open || ends == 0 {
			ends |= falls
		}
		return ends
	case Loop:
		return r.sequence(n.Kids)&^jumps | falls
	case Try:
		var caught ending
		ends := falls
		for _, kid := range n.Kids {
			if kid.Op == Catch {
				caught |= r.ending(kid)
			} else {
				ends = ends.then(r.ending(kid))
			}
		}
		return ends | caught
	case Catch:
		return r.ending(n.Kids[1])
	}
	return falls
}

// calleeEnding says how a call ends when its callee is known to always fail.
func (r *Reader) calleeEnding(n *Node) ending {
	if n.Op != Call {
		return falls
	}
	callee := n.Kids[0]
	if callee.Op == Name || callee.Op == Member && callee.Kids[0].Op == Name {
		if ends, ok := r.failing[callee.Text]; ok {
			return ends
		}
		if slices.ContainsFunc(r.dialect.Exits, func(exit string) bool { return strings.HasSuffix(exit, callee.Text) && exit == callee.Path() }) {
			return throws
		}
	}
	return falls
}

// arms returns the bodies of an If or Switch, and whether control can pass by all of them.
func arms(n *Node) (bodies []*Node, open bool) {
	if n.Op == If {
		return n.Kids[1:], len(n.Kids) < 3
	}
	open = n.Text != Exhaustive
	for _, arm := range n.Kids[1:] {
		bodies = append(bodies, arm.Kids[2])
		if len(arm.Kids[0].Kids) == 0 && arm.Kids[1].isEmpty() {
			open = false
		}
	}
	return bodies, open
}

// failingTails reports, per statement, whether all that follows it only tidies
// up and then fails. after says the same about the end of the block.
func (r *Reader) failingTails(statements []*Node, after bool) []bool {
	tails := make([]bool, len(statements))
	for i := len(statements) - 1; i >= 0; i-- {
		tails[i] = after
		switch ends := r.ending(statements[i]); {
		case ends&leaves != 0 || statements[i].Op == Loop || statements[i].Op == Try:
			after = false
		case ends.onlyErrs():
			after = true
		case statements[i].Op == If || statements[i].Op == Switch:
			after = after && ends&errs != 0
		}
	}
	return tails
}
