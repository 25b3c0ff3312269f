package memo

import (
	"runtime"
	"sync"
	"weak"
)

// Weak holds a V for each K, as long as that K lives. A V must not point to its K,
// which would then never be collected.
type Weak[K, V any] struct{ table sync.Map }

// Of returns the value of owner, which starts as zero.
func (w *Weak[K, V]) Of(owner *K) *V {
	key := weak.Make(owner)
	value, ok := w.table.Load(key)
	if !ok {
		if value, ok = w.table.LoadOrStore(key, new(V)); !ok {
			runtime.AddCleanup(owner, func(key weak.Pointer[K]) { w.table.Delete(key) }, key)
		}
	}
	return value.(*V)
}
