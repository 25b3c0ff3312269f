package memo

import (
	"runtime"
	"sync"
	"sync/atomic"
)

// Fleeting gives a table that is dropped after the next garbage collection. It is for values that point to
// their keys, and that are asked for again soon or never. The zero value is ready for use.
type Fleeting struct{ table atomic.Pointer[sync.Map] }

// Table returns the table that is in use.
func (f *Fleeting) Table() *sync.Map {
	table := f.table.Load()
	if table == nil {
		if table = new(sync.Map); f.table.CompareAndSwap(nil, table) {
			runtime.AddCleanup(new(*int), func(f *Fleeting) { f.table.Store(nil) }, f)
		}
	}
	return table
}
