// Package memo computes a value once per key, however many goroutines ask for it.
package memo

import "sync"

// Value returns what build gives, computed once per table and key.
func Value[T any](table *sync.Map, key any, build func() T) T {
	cell, ok := table.Load(key)
	if !ok {
		cell, _ = table.LoadOrStore(key, sync.OnceValue(build))
	}
	return cell.(func() T)()
}

// Result is Value for a build that may fail. A failure is kept too.
func Result[T any](table *sync.Map, key any, build func() (T, error)) (T, error) {
	cell, ok := table.Load(key)
	if !ok {
		cell, _ = table.LoadOrStore(key, sync.OnceValues(build))
	}
	return cell.(func() (T, error))()
}
