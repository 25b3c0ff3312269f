package steps

import (
	"slices"

	"needlint/internal/source/flow"
)

// longestChain bounds the locals that are folded into one statement, since each searches it again.
const longestChain = 32

// inline removes the locals that only name a value: a literal, or anything that
// is read once and before anything else can happen.
func inline(root *step) {
	dropBindings(root)
	substitute(root)
}

func dropBindings(s *step) {
	for _, kid := range s.kids {
		dropBindings(kid)
	}
	if s.kind != sequence {
		return
	}
	var kept []*step
	chain := 0
	for _, kid := range slices.Backward(s.kids) {
		if v := kid.local; kid.kind == binding && len(kid.kids) == 1 && v.writes == 1 && v.reads > 0 {
			value := kid.kids[0]
			value.after = append(value.after, kid.after...)
			kid.after = nil
			if value.kind == literal && len(value.kids) == 0 {
				v.value = value
				continue
			}
			if v.reads == 1 && len(kept) > 0 && chain < longestChain && readsFirst(kept[len(kept)-1], v) == reached {
				v.value, chain = value, chain+1
				continue
			}
		}
		kept, chain = append(kept, kid), 0
	}
	slices.Reverse(kept)
	s.kids = kept
}

// progress is how far the search for a read has come.
type progress int

const (
	passed progress = iota
	reached
	// blocked means that something may happen before the read, or that it may not run.
	blocked
)

// readsFirst follows s in the order of evaluation until it reads v.
func readsFirst(s *step, v *variable) progress {
	if s.kind == reading && s.local != nil {
		if s.local == v {
			return reached
		}
		if s.local.value != nil {
			return readsFirst(s.local.value, v)
		}
	}
	kids, then := s.kids, passed
	switch s.op {
	case flow.Func, flow.Try:
		return blocked
	case flow.Loop:
		if s.text == flow.Conditional || len(kids) < 2 {
			return blocked
		}
		kids, then = kids[:1], blocked
	case flow.If, flow.Switch, flow.Logic:
		kids, then = kids[:min(1, len(kids))], blocked
	case flow.Call, flow.New, flow.Assign, flow.Return, flow.Fail, flow.Throw, flow.Jump:
		then = blocked
	case flow.Operator:
		if updates(s) {
			then = blocked
		}
	}
	for _, kid := range kids {
		if p := readsFirst(kid, v); p != passed {
			return p
		}
	}
	return then
}

func substitute(s *step) {
	for s.kind == reading && s.local != nil && s.local.value != nil && s.text == "" {
		value := *s.local.value
		value.before, value.after = slices.Concat(s.before, value.before), slices.Concat(s.after, value.after)
		*s = value
	}
	for _, kid := range s.kids {
		substitute(kid)
	}
}
