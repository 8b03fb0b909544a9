package jobs

import (
	"context"
	"errors"
	"fmt"
	"strings"
	"time"

	"github.com/gatemap/gatemap/internal/pipeline"
	"github.com/gatemap/gatemap/server/internal/store"
)

// A Status is how far the work for a task has come.
type Status struct {
	// Task is the one under way, which may be a dependency of the one asked for.
	Task     pipeline.Task
	Stage    string
	Fraction float64
	// Frame holds Task's newest positions, or nil if there are no new ones.
	Frame []float32
	// Output is set by [Queue.Poll] once the task is done.
	Output []byte
}

// A Failure is a job that ended without an output.
type Failure struct {
	Message string // for the user
}

func (f *Failure) Error() string { return f.Message }

var (
	// ErrQueueFull reports new work that found the queue at its limit.
	ErrQueueFull = store.ErrQueueFull
	// ErrClosed reports a wait that [Queue.Close] cut short.
	ErrClosed = errors.New("the server is shutting down; try again in a moment")
)

// failureFrom turns a run's stored message back into an error.
func failureFrom(message string) error {
	for _, cause := range []error{store.ErrDiskFull, store.ErrStorageLimit} {
		if rest, ok := strings.CutPrefix(message, cause.Error()); ok {
			return fmt.Errorf("%w%s", cause, rest)
		}
	}
	return &Failure{message}
}

// Watch returns the output of a task, computing it and its dependencies if they are missing.
//
// Meanwhile it calls update, unless that is nil, with the latest status: a slow
// callback skips some and delays nobody else. Once ctx ends or update returns an
// error, the work is cancelled unless someone else wants it. Outputs and frames
// are shared and must not be changed.
func (q *Queue) Watch(ctx context.Context, graphID string, task pipeline.Task, update func(Status) error) ([]byte, error) {
	if output, err := q.store.Output(ctx, graphID, task.Key()); !errors.Is(err, store.ErrNotFound) {
		return output, err
	}
	f := q.join(graphID, task)
	defer q.leave(f, 0)
	return f.watch(ctx, update)
}

// Poll is [Queue.Watch] without the wait. The work carries on for 30 seconds
// after the last call.
func (q *Queue) Poll(ctx context.Context, graphID string, task pipeline.Task) (Status, error) {
	if output, err := q.store.Output(ctx, graphID, task.Key()); !errors.Is(err, store.ErrNotFound) {
		return Status{Task: task, Fraction: 1, Output: output}, err
	}
	f := q.join(graphID, task)
	defer q.leave(f, q.timing.patience)
	var first Status
	output, err := f.watch(ctx, func(s Status) error {
		first = s
		return errSeenEnough
	})
	if errors.Is(err, errSeenEnough) {
		return first, nil
	}
	return Status{Task: task, Fraction: 1, Output: output}, err
}

var errSeenEnough = errors.New("seen enough")

// join returns this process's feed for a task, which it starts if there is none.
func (q *Queue) join(graphID string, task pipeline.Task) *feed {
	work := store.NewWork(graphID, task.Key())
	q.mu.Lock()
	defer q.mu.Unlock()
	f := q.feeds[work]
	if f == nil {
		ctx, cancel := context.WithCancel(q.alive)
		f = newFeed(work, task, cancel)
		if q.alive.Err() != nil {
			f.finish(nil, ErrClosed)
		} else {
			q.feeds[work] = f
			q.background.Go(func() { q.drive(ctx, f) })
		}
	}
	f.watchers++
	return f
}

// leave undoes join, and keeps the feed going for at least the time given.
//
// Work outlasts its last watcher by half its age, within bounds: dragging a
// slider leaves little behind, yet reloading a page does not restart a long job.
func (q *Queue) leave(f *feed, keep time.Duration) {
	q.mu.Lock()
	defer q.mu.Unlock()
	f.watchers--
	if q.feeds[f.work] != f {
		return
	}
	grace := min(max(time.Since(f.started)/2, q.timing.grace), q.timing.patience/3)
	if until := time.Now().Add(max(keep, grace)); until.After(f.keepUntil) {
		f.keepUntil = until
	}
	if f.watchers > 0 {
		return
	}
	if f.expiry == nil {
		f.expiry = time.AfterFunc(time.Until(f.keepUntil), func() { q.expire(f) })
	} else {
		f.expiry.Reset(time.Until(f.keepUntil))
	}
}

func (q *Queue) expire(f *feed) {
	q.mu.Lock()
	defer q.mu.Unlock()
	if f.watchers == 0 && !time.Now().Before(f.keepUntil) {
		q.removeLocked(f)
	}
}

// removeLocked stops a feed, so that the next watcher starts a new one.
func (q *Queue) removeLocked(f *feed) {
	if q.feeds[f.work] == f {
		delete(q.feeds, f.work)
	}
	if f.expiry != nil {
		f.expiry.Stop()
	}
	f.cancel()
}

// feedFor returns the feed for some work, or nil if nobody here waits for it.
func (q *Queue) feedFor(work store.Work) *feed {
	q.mu.Lock()
	defer q.mu.Unlock()
	return q.feeds[work]
}
