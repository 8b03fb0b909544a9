package store

import (
	"context"
	"sync"
	"sync/atomic"
	"testing"
	"time"
)

func TestBatchesAreSharedButNeverStale(t *testing.T) {
	const callers, rounds = 50, 20
	var b batcher[int64]
	var committed, queries atomic.Int64
	var all sync.WaitGroup
	for range callers {
		all.Go(func() {
			for range rounds {
				mine := committed.Add(1)
				seen, err := b.do(t.Context(), "key", func(context.Context) (int64, error) {
					queries.Add(1)
					defer time.Sleep(time.Millisecond)
					return committed.Load(), nil
				})
				if err != nil || seen < mine {
					t.Errorf("after change %d, a caller saw %d (%v)", mine, seen, err)
				}
			}
		})
	}
	all.Wait()
	if queries.Load() > callers*rounds/2 {
		t.Errorf("%d calls made %d queries", callers*rounds, queries.Load())
	}
}
