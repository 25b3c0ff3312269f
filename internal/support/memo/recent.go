package memo

import (
	"hash/maphash"
	"strings"
	"sync/atomic"
)

// Recent holds what was worked out from some of the texts that were met lately, in a fixed
// room. It is safe for concurrent use, and keeps no text alive. The zero value is empty.
type Recent[V any] struct {
	slots [1 << 12]atomic.Pointer[recent[V]]
}

type recent[V any] struct {
	text  string
	value V
}

var seed = maphash.MakeSeed()

func (r *Recent[V]) slot(text string) *atomic.Pointer[recent[V]] {
	return &r.slots[maphash.String(seed, text)%uint64(len(r.slots))]
}

// Get returns the value for a text, if that is still held.
func (r *Recent[V]) Get(text string) (value V, known bool) {
	if held := r.slot(text).Load(); held != nil && held.text == text {
		return held.value, true
	}
	return value, false
}

// Put returns the value, which takes the place of some other.
func (r *Recent[V]) Put(text string, value V) V {
	r.slot(text).Store(&recent[V]{strings.Clone(text), value})
	return value
}
