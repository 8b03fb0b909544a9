package store

import (
	"context"
	"runtime"
	"sync"
	"time"
)

// A batcher shares one query among the callers who ask for the same key at once.
// Unlike with singleflight, nobody joins a query that has started, so every
// caller sees the changes that were committed before its call.
type batcher[T any] struct {
	mu sync.Mutex
	// next holds the keys that are being served, each with its next batch or nil.
	next map[string]*batch[T]
}

type batch[T any] struct {
	done  chan struct{}
	value T
	err   error
}

// batchTimeout keeps a query on a dead connection from holding up the batches behind it.
const batchTimeout = 15 * time.Second

func (b *batcher[T]) do(ctx context.Context, key string, query func(context.Context) (T, error)) (none T, err error) {
	b.mu.Lock()
	mine, served := b.next[key]
	if mine == nil {
		if b.next == nil {
			b.next = map[string]*batch[T]{}
		}
		mine = &batch[T]{done: make(chan struct{})}
		b.next[key] = mine
	}
	b.mu.Unlock()
	if !served {
		go b.serve(key, query)
	}
	select {
	case <-mine.done:
		return mine.value, mine.err
	case <-ctx.Done():
		return none, ctx.Err()
	}
}

func (b *batcher[T]) serve(key string, query func(context.Context) (T, error)) {
	for {
		runtime.Gosched() // in a crowd, let the requests that are ready join first
		b.mu.Lock()
		current := b.next[key]
		if current == nil {
			delete(b.next, key)
			b.mu.Unlock()
			return
		}
		b.next[key] = nil
		b.mu.Unlock()

		ctx, cancel := context.WithTimeout(context.Background(), batchTimeout)
		if current.value, current.err = query(ctx); current.err != nil && ctx.Err() != nil {
			current.err = ErrUnavailable
		}
		cancel()
		close(current.done)
	}
}
