package flow

import (
	"slices"
	"sync"

	"needlint/code"
)

// spareWalkers holds finished walkers. Their lists have grown to a useful size, so
// what a body does is gathered there and then copied once.
var spareWalkers = sync.Pool{New: func() any {
	return &walker{locals: locals{visible: map[string]*local{}}, used: map[string]bool{}}
}}

func (r *Reader) newWalker(body Body) *walker {
	w := spareWalkers.Get().(*walker)
	w.Reader, w.Body, w.transparent = r, body, r.dialect.Transparent
	return w
}

// finish adds what w found to a behaviour. w may not be used again.
func (w *walker) finish(to *code.Behaviour) {
	from := &w.out
	move(&to.Branches, &from.Branches)
	move(&to.Raises, &from.Raises)
	move(&to.Calls, &from.Calls)
	move(&to.Comparisons, &from.Comparisons)
	move(&to.Outcomes, &from.Outcomes)
	move(&to.Builds, &from.Builds)
	move(&to.Catches, &from.Catches)
	move(&to.Shields, &from.Shields)
	move(&to.Uses, &from.Uses)
	move(&to.Literals, &from.Literals)
	move(&to.Operators, &from.Operators)
	to.Shape = from.Shape

	clear(w.made)
	*w = walker{out: w.out, used: emptied(w.used), locals: locals{visible: emptied(w.visible), shadows: w.shadows[:0], made: w.made[:0]}}
	spareWalkers.Put(w)
}

func move[T any](to, from *[]T) {
	if len(*from) > 0 {
		*to = append(*to, *from...)
		clear(*from)
		*from = (*from)[:0]
	}
}

func emptied[T any](m map[string]T) map[string]T {
	// Clearing a map takes as long as it was ever large.
	const largestKept = 100
	if len(m) > largestKept {
		return map[string]T{}
	}
	clear(m)
	return m
}

// newLocal returns a copy of l that lasts until the walk is finished.
func (ls *locals) newLocal(l local) *local {
	if len(ls.made) == cap(ls.made) {
		ls.made = slices.Grow([]local(nil), 2*len(ls.made)+1)
	}
	ls.made = append(ls.made, l)
	return &ls.made[len(ls.made)-1]
}
