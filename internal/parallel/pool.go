// Package parallel spreads loops over cores. Callers cut their work into tasks
// that do not depend on the number of workers, so results do not either.
package parallel

import (
	"runtime"
	"sync"
	"sync/atomic"
)

// Pool is a number of workers.
type Pool struct{ workers int }

// New returns a pool of the given size or, if that is not positive, of as many
// workers as the process may use cores.
func New(workers int) *Pool {
	if workers <= 0 {
		workers = runtime.GOMAXPROCS(0)
	}
	return &Pool{workers}
}

// Workers returns the size of the pool.
func (p *Pool) Workers() int { return p.workers }

// For calls do once for each task below count, and waits. No two calls at one
// time have the same worker, so it can index scratch space.
func (p *Pool) For(count int, do func(worker, task int)) {
	var next atomic.Int64
	work := func(worker int) {
		for task := int(next.Add(1)) - 1; task < count; task = int(next.Add(1)) - 1 {
			do(worker, task)
		}
	}
	var others sync.WaitGroup
	for worker := 1; worker < min(p.workers, count); worker++ {
		others.Go(func() { work(worker) })
	}
	work(0)
	others.Wait()
}

// Ranges cuts [0, count) into pieces of the given size and runs them as For does.
func (p *Pool) Ranges(count, size int, do func(worker, lo, hi int)) {
	p.For((count+size-1)/size, func(worker, task int) { do(worker, task*size, min(count, (task+1)*size)) })
}

// Sum adds the results of count tasks in the order of the tasks.
func (p *Pool) Sum(count int, term func(worker, task int) float64) float64 {
	terms := make([]float64, count)
	p.For(count, func(worker, task int) { terms[task] = term(worker, task) })
	var sum float64
	for _, t := range terms {
		sum += t
	}
	return sum
}

// Scratch returns one value from build for each worker.
func Scratch[T any](p *Pool, build func() T) []T {
	values := make([]T, p.workers)
	for i := range values {
		values[i] = build()
	}
	return values
}
