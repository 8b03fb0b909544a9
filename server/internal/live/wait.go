package live

import (
	"context"
	"sync/atomic"
	"time"

	"golang.org/x/sync/errgroup"

	"github.com/gatemap/gatemap/internal/pipeline"
	"github.com/gatemap/gatemap/server/internal/jobs"
	"github.com/gatemap/gatemap/server/internal/problem"
	"github.com/gatemap/gatemap/server/internal/store"
)

// roughDelay is how long a finished layout waits for its gates before it is shown without them.
const roughDelay = 150 * time.Millisecond

// headStart bounds how long the gates wait for the layout's first picture. It is a few times what that takes.
func headStart(r store.Record) time.Duration {
	return time.Second + time.Duration(r.Vertices+r.Edges)*2*time.Microsecond
}

// A wait is how far a showing's layout and gates have come. They run side by side.
type wait struct {
	*showing
	// sketched ends once the layout has a first picture, and indexed once the map is ready.
	sketched, indexed context.Context
	hasGates          atomic.Bool
}

// awaitMap waits for the layout and the gates, and then for the map.
func (s *showing) awaitMap(ctx context.Context) error {
	both, ctx := errgroup.WithContext(ctx)
	sketched, markSketched := context.WithTimeout(ctx, headStart(s.view.Record))
	defer markSketched()
	indexed, markIndexed := context.WithCancel(ctx)
	w := &wait{showing: s, sketched: sketched, indexed: indexed}
	both.Go(func() error {
		defer markIndexed()
		return problem.Safely(func() error { return w.gates(ctx) })
	})
	both.Go(func() error { return problem.Safely(func() error { return w.layout(ctx, markSketched) }) })
	return both.Wait()
}

func (w *wait) gates(ctx context.Context) error {
	<-w.sketched.Done() // on few cores the gates would hold up the first picture
	if err := ctx.Err(); err != nil {
		return err
	}
	if _, err := w.results.Gather(ctx, w.watching(w.sendProgress), pipeline.DrawnKinds(w.view.Options)[0]); err != nil {
		return err
	}
	w.hasGates.Store(true)
	_, err := w.results.Map(ctx, w.watching(func(status jobs.Status) error {
		if status.Task.Kind == pipeline.OriginalLayout {
			return nil // layout reports it
		}
		return w.sendProgress(status)
	}))
	return err
}

func (w *wait) layout(ctx context.Context, markSketched func()) error {
	r, err := w.results.Gather(ctx, w.watching(func(status jobs.Status) error {
		if status.Frame != nil {
			defer markSketched()
			if w.viewer.ready() {
				if err := w.sendRough(ctx, status.Frame); err != nil {
					return err
				}
			}
		}
		// One bar cannot show two jobs, and the layout's progress is plain from its frames.
		if w.sketched.Err() != nil && !w.hasGates.Load() {
			return nil
		}
		return w.sendProgress(status)
	}), pipeline.OriginalLayout)
	if err != nil {
		return err
	}
	markSketched()
	select {
	case <-w.indexed.Done():
		return nil
	case <-time.After(roughDelay):
	}
	if err := w.sendRough(ctx, r.Original); err != nil || !pipeline.OnMap(w.view.Options) {
		return err
	}
	// The regions need not wait for the levels.
	_, err = w.results.Gather(ctx, w.watching(func(jobs.Status) error { return nil }), pipeline.Regions)
	return err
}
