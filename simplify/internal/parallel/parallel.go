// Package parallel spreads a loop over the machine's cores.
package parallel

import (
	"context"
	"runtime"
	"sync"
	"sync/atomic"
)

// Workers is the most goroutines that For uses; size scratch space by it.
func Workers() int { return runtime.GOMAXPROCS(0) }

// For calls body on [0, n) in chunks of the given size, from up to workers
// goroutines numbered from 0. The chunks do not depend on the number of cores,
// but which worker takes which does. Cancelling ctx stops it between chunks.
//
// A panic in body is raised again in the caller, where a job can recover it.
func For(ctx context.Context, workers, n, chunk int, body func(worker, from, to int)) error {
	var next atomic.Int64
	var panicked atomic.Pointer[any]
	work := func(worker int) {
		defer func() {
			if r := recover(); r != nil {
				cause := r
				panicked.Store(&cause)
			}
		}()
		for ctx.Err() == nil && panicked.Load() == nil {
			from := int(next.Add(int64(chunk))) - chunk
			if from >= n {
				return
			}
			body(worker, from, min(from+chunk, n))
		}
	}
	var group sync.WaitGroup
	for worker := 1; worker < min(workers, (n+chunk-1)/chunk); worker++ {
		group.Go(func() { work(worker) })
	}
	work(0)
	group.Wait()
	if cause := panicked.Load(); cause != nil {
		panic(*cause)
	}
	return ctx.Err()
}
