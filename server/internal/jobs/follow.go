package jobs

import (
	"cmp"
	"context"
	"crypto/rand"
	"encoding/json"
	"errors"
	"fmt"
	"time"

	"github.com/gatemap/gatemap/internal/words"
	"github.com/gatemap/gatemap/server/internal/isolate"
	"github.com/gatemap/gatemap/server/internal/store"
)

const (
	stageQueued   = "Waiting for a worker"
	stageStarting = "Starting"
)

// errRunGone reports a run that ended with neither an output nor a failure. One
// cause is an evicted input, so the dependencies are checked again.
var errRunGone = errors.New("the run has gone")

// drive runs a feed to its end: first the tasks that it depends on, then its own.
func (q *Queue) drive(ctx context.Context, f *feed) {
	var output []byte
	err := errRunGone
	for errors.Is(err, errRunGone) {
		if err = q.awaitNeeds(ctx, f); err == nil {
			output, err = (&follower{Queue: q, feed: f, waiter: q.process + rand.Text()}).follow(ctx)
		}
	}
	if err != nil && q.alive.Err() != nil {
		err = ErrClosed
	}
	q.mu.Lock()
	q.removeLocked(f)
	q.mu.Unlock()
	f.finish(output, err)
}

// awaitNeeds requests all dependencies at once, and forwards their progress one after another.
func (q *Queue) awaitNeeds(ctx context.Context, f *feed) error {
	var needs []*feed
	for _, task := range f.task.Needs() {
		if _, err := q.store.Output(ctx, f.work.GraphID, task.Key()); errors.Is(err, store.ErrNotFound) {
			need := q.join(f.work.GraphID, task)
			defer q.leave(need, 0)
			needs = append(needs, need)
		} else if err != nil {
			return err
		}
	}
	for _, need := range needs {
		if _, err := need.watch(ctx, func(s Status) error { f.publish(s); return nil }); err != nil {
			return err
		}
	}
	return nil
}

// A follower waits on a run in the store, on behalf of one feed.
type follower struct {
	*Queue
	feed       *feed
	waiter     string
	requested  time.Time
	seenFrames int64
	running    bool // at the last poll
}

func (w *follower) follow(ctx context.Context) ([]byte, error) {
	defer w.release()
	started := time.Now()
	var answered time.Time
	for {
		output, err := w.look(ctx)
		switch {
		case output != nil:
			return output, nil
		case err == nil:
			answered = time.Now()
		// Once the job has started, retry through a restart of the database.
		case isFinal(err) || time.Since(answered) > w.timing.patience:
			return nil, err
		}
		select {
		case <-time.After(w.pause(time.Since(started))):
		case <-w.feed.woken:
		case err := <-w.feed.failed:
			return nil, err
		case <-ctx.Done():
			return nil, ctx.Err()
		}
	}
}

// pause is the time until the next poll. It grows with the wait, so a short job in
// another process is noticed quickly and a long queue costs the database little.
func (w *follower) pause(waited time.Duration) time.Duration {
	longest := w.timing.sweep
	if w.running {
		longest = w.timing.heartbeat
	}
	return min(max(waited/8, 5*time.Millisecond), longest)
}

func isFinal(err error) bool {
	_, failed := errors.AsType[*Failure](err)
	return failed || isOutOfRoom(err) || errors.Is(err, store.ErrNotFound) || errors.Is(err, ErrQueueFull) || errors.Is(err, errRunGone)
}

func isOutOfRoom(err error) bool {
	return errors.Is(err, store.ErrDiskFull) || errors.Is(err, store.ErrStorageLimit)
}

// look publishes the run's progress, or returns its output or failure. It requests
// the run if there is none, and renews the request before the waiter expires.
func (w *follower) look(ctx context.Context) ([]byte, error) {
	work := w.feed.work
	run, err := w.store.Run(ctx, work, w.seenFrames)
	switch {
	case errors.Is(err, store.ErrNotFound):
		if output, err := w.store.Output(ctx, work.GraphID, w.feed.task.Key()); !errors.Is(err, store.ErrNotFound) {
			return output, err
		}
		if !w.requested.IsZero() {
			return nil, errRunGone
		}
	case err != nil:
		return nil, err
	case run.State == store.Failed:
		return nil, failureFrom(run.Failure)
	}
	if time.Since(w.requested) > w.timing.patience/3 {
		if err := w.request(ctx); err != nil {
			return nil, err
		}
	}

	w.seenFrames, w.running = run.Frames, run.State == store.Running
	status := Status{Task: w.feed.task, Stage: stageQueued}
	if w.running {
		status.Stage, status.Fraction, status.Frame = run.Stage, run.Fraction, isolate.DecodeFrame(run.Frame)
	}
	if here := w.jobFor(work); here != nil && here.Token == run.Token {
		status = here.status() // fresher than the store's
	}
	status.Stage = cmp.Or(status.Stage, stageStarting)
	w.feed.publish(status)
	return nil, nil
}

func (w *follower) request(ctx context.Context) error {
	task, err := json.Marshal(w.feed.task)
	if err != nil {
		return err
	}
	token, err := w.store.Request(ctx, store.Request{
		Work: w.feed.work, Task: task, Waiter: w.waiter,
		Patience: w.timing.patience, Lease: w.timing.lease, MaxQueued: w.Limits.Queue,
	})
	if errors.Is(err, ErrQueueFull) {
		w.metrics.refused.Inc()
		return fmt.Errorf("%w: its queue is at the limit of %s (--max-queue); try again in a moment",
			err, words.Count(w.Limits.Queue, "job", "jobs"))
	} else if err != nil {
		return err
	}
	w.requested = time.Now()
	if token == "" {
		return nil
	}
	// Others may have joined the run already, so queue its job even if this feed is cancelled.
	return w.enqueue(w.alive, ticket{GraphID: w.feed.work.GraphID, Task: w.feed.task, Token: token})
}

// release withdraws the waiter, except at shutdown. If that fails, the waiter expires.
func (w *follower) release() {
	if w.requested.IsZero() || w.alive.Err() != nil {
		return
	}
	w.background.Go(func() {
		if err := w.store.Release(w.alive, w.feed.work, w.waiter); err != nil && w.alive.Err() == nil {
			w.Logger.Warn("could not release a job", "error", err)
		}
	})
}
