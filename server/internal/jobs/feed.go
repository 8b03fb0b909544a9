package jobs

import (
	"context"
	"sync"
	"time"

	"github.com/gatemap/gatemap/internal/pipeline"
	"github.com/gatemap/gatemap/server/internal/store"
)

// A feed passes the status of one task to all its watchers in this process. It
// holds only the latest, so publishing never waits for a watcher.
type feed struct {
	work    store.Work
	task    pipeline.Task
	started time.Time
	cancel  context.CancelFunc
	// A job in this process sends on these, so the follower need not wait for
	// its next poll, and learns of a failure that a full store could not record.
	woken  chan struct{}
	failed chan error

	// Guarded by Queue.mu.
	watchers  int
	keepUntil time.Time
	expiry    *time.Timer

	mu      sync.Mutex
	latest  news
	changed chan struct{} // closed and replaced at each change
}

type news struct {
	status   Status
	begun    bool // whether there is a status
	frames   int  // changes with status.Frame
	finished bool
	output   []byte
	err      error
}

func newFeed(work store.Work, task pipeline.Task, cancel context.CancelFunc) *feed {
	return &feed{
		work: work, task: task, started: time.Now(), cancel: cancel,
		woken: make(chan struct{}, 1), failed: make(chan error, 1), changed: make(chan struct{}),
	}
}

func (f *feed) wake(failure error) {
	if failure != nil {
		offer(f.failed, failure)
	} else {
		offer(f.woken, struct{}{})
	}
}

// offer sends a value unless that would block.
func offer[T any](to chan<- T, value T) bool {
	select {
	case to <- value:
		return true
	default:
		return false
	}
}

// publish replaces the status. A task's last frame is kept for late watchers.
func (f *feed) publish(s Status) {
	f.mu.Lock()
	defer f.mu.Unlock()
	old := f.latest.status
	sameTask := f.latest.begun && s.Task == old.Task
	switch {
	case !sameTask, s.Frame != nil && !sameSlice(s.Frame, old.Frame):
		f.latest.frames++
	case s.Stage == old.Stage && s.Fraction == old.Fraction:
		return
	default:
		s.Frame = old.Frame
	}
	f.latest.status, f.latest.begun = s, true
	f.announceLocked()
}

func (f *feed) finish(output []byte, err error) {
	f.mu.Lock()
	defer f.mu.Unlock()
	f.latest = news{finished: true, output: output, err: err}
	f.announceLocked()
}

func (f *feed) announceLocked() {
	close(f.changed)
	f.changed = make(chan struct{})
}

func (f *feed) watch(ctx context.Context, update func(Status) error) ([]byte, error) {
	for seenFrames := 0; ; {
		f.mu.Lock()
		n, changed := f.latest, f.changed
		f.mu.Unlock()
		if n.finished {
			return n.output, n.err
		}
		if n.begun && update != nil {
			if n.frames == seenFrames {
				n.status.Frame = nil
			}
			seenFrames = n.frames
			if err := update(n.status); err != nil {
				return nil, err
			}
		}
		select {
		case <-changed:
		case <-ctx.Done():
			return nil, ctx.Err()
		}
	}
}

func sameSlice(a, b []float32) bool { return len(a) == len(b) && (len(a) == 0 || &a[0] == &b[0]) }
