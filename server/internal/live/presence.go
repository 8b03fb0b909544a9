package live

import (
	"context"
	"errors"
	"sync"
	"time"

	"github.com/gatemap/gatemap/server/internal/store"
)

// presenceInterval is how soon an open page learns that its graph is gone.
const presenceInterval = 2 * time.Second

// presence watches for the deletion of the graphs that have viewers. Any process
// may delete one, so it asks the store, once per graph however many are viewing.
type presence struct {
	store  *store.Store
	mu     sync.Mutex
	graphs map[string]*watchedGraph
}

type watchedGraph struct {
	viewers int
	gone    chan struct{}
	stop    context.CancelFunc
}

// watch returns a channel that is closed when the graph is deleted or expires. Call leave when done.
func (p *presence) watch(id string) (gone <-chan struct{}, leave func()) {
	p.mu.Lock()
	defer p.mu.Unlock()
	w := p.graphs[id]
	if w == nil {
		ctx, stop := context.WithCancel(context.Background())
		w = &watchedGraph{gone: make(chan struct{}), stop: stop}
		p.graphs[id] = w
		go p.poll(ctx, id, w)
	}
	w.viewers++
	return w.gone, func() {
		p.mu.Lock()
		defer p.mu.Unlock()
		if w.viewers--; w.viewers == 0 {
			w.stop()
			delete(p.graphs, id)
		}
	}
}

func (p *presence) poll(ctx context.Context, id string, w *watchedGraph) {
	for {
		select {
		case <-ctx.Done():
			return
		case <-time.After(presenceInterval):
		}
		if _, err := p.store.Record(ctx, id); errors.Is(err, store.ErrNotFound) {
			close(w.gone)
			return
		}
	}
}
