// Package parallel spreads independent work over all cores.
package parallel

import (
	"runtime"
	"sync"
	"sync/atomic"
)

var cores = sync.OnceValue(func() int { return runtime.GOMAXPROCS(0) })

// SpareProcessor gives the scheduler one processor more than Map keeps busy. With
// none idle, it takes its processor from a goroutine in all but the shortest
// calls of C, and each parse then ends with a switch of threads.
func SpareProcessor() { runtime.GOMAXPROCS(cores() + 1) }

// Map returns f of each item, in the order of items.
func Map[T, R any](items []T, f func(T) R) []R {
	results := make([]R, len(items))
	var next atomic.Int64
	work := func() {
		for i := int(next.Add(1)) - 1; i < len(items); i = int(next.Add(1)) - 1 {
			results[i] = f(items[i])
		}
	}
	var workers sync.WaitGroup
	for range min(cores(), len(items)) - 1 {
		workers.Go(work)
	}
	work()
	workers.Wait()
	return results
}

// Both runs two functions side by side. A panic in either is the caller's.
func Both(first, second func()) {
	done := make(chan any, 1)
	go func() {
		defer func() { done <- recover() }()
		second()
	}()
	defer func() {
		if fault := <-done; fault != nil {
			panic(fault)
		}
	}()
	first()
}

// Each calls f for each item.
func Each[T any](items []T, f func(T)) {
	Map(items, func(item T) struct{} { f(item); return struct{}{} })
}
