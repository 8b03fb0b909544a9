package jobs

import (
	"context"
	"errors"
	"math"
	"sync"
	"time"

	"github.com/riverqueue/river"

	"github.com/gatemap/gatemap/server/internal/isolate"
	"github.com/gatemap/gatemap/server/internal/store"
	"github.com/gatemap/gatemap/simplify/layout"
)

// frameBytesPerSecond bounds what one job sends through the database to viewers on other servers.
const frameBytesPerSecond = 4 << 20

// errUnwanted stops a job whose run was cancelled.
var errUnwanted = errors.New("nobody waits for the job")

// largeGraph is the size, in vertices plus edges, from which a job is worth a wait for an idle machine.
const largeGraph = 200_000

// A job is this process's attempt at a run.
type job struct {
	*Queue
	ticket
	work store.Work
	seat *seat

	othersWait  bool // whether another process waits, and so needs frames
	storedFrame []float32
	nextFrameAt time.Time

	latestMu sync.Mutex
	latest   Status
}

type result struct {
	output []byte
	err    error
}

// attempt is the River worker. Its context ends only at shutdown.
func (q *Queue) attempt(ctx context.Context, row *river.Job[ticket]) error {
	j := &job{Queue: q, ticket: row.Args}
	j.work, j.latest.Task = store.NewWork(j.GraphID, j.Task.Key()), j.Task
	if j.size() >= largeGraph && time.Since(row.CreatedAt).Abs() < q.timing.hold && q.scheduler.full() {
		return river.JobSnooze(0) // a job never moves once it starts, so let an idle process take it
	}
	j.seat = &seat{
		graphID: j.GraphID, size: j.size(), queued: row.CreatedAt,
		need: max(j.Need, estimateMemory(j.size())), long: j.Long, pausable: j.isolated(),
	}
	q.scheduler.enter(j.seat)
	defer q.scheduler.leave(j.seat)
	if !j.awaitAdmission() {
		if run, err := q.store.Run(ctx, j.work, 0); errors.Is(err, store.ErrNotFound) || err == nil && run.Token != j.Token {
			return nil // it was cancelled meanwhile
		}
		return river.JobSnooze(0)
	}
	if err := q.store.Claim(ctx, j.Token, q.timing.lease); errors.Is(err, store.ErrNotFound) {
		return nil
	} else if err != nil {
		if isOutOfRoom(err) {
			j.tellFeed(err)
		}
		return err // a sweep queues the run again
	}
	defer j.register()()
	j.othersWait = q.feedFor(j.work) == nil // a guess, until the first heartbeat
	j.tellFeed(nil)
	started := time.Now()
	q.metrics.wait.Observe(max(started.Sub(row.CreatedAt), 0).Seconds())

	computing, stop := context.WithCancel(ctx)
	defer stop()
	results := make(chan result, 1)
	go func() {
		defer close(results)
		output, err := j.compute(computing)
		results <- result{output, err}
	}()
	r := j.supervise(ctx, results)
	stop()
	outcome := j.settle(context.WithoutCancel(ctx), r)
	q.metrics.record(j.Task.Kind, outcome, time.Since(started))
	q.Logger.Info("job ended", "kind", j.Task.Kind, "outcome", outcome, "seconds", time.Since(started).Round(time.Millisecond).Seconds())

	// Keep the seat until the computation has released its cores and memory.
	select {
	case <-results:
	case <-ctx.Done():
	}
	return nil
}

// awaitAdmission gives up soon, because another process may have room.
func (j *job) awaitAdmission() bool {
	select {
	case <-j.seat.admitted:
		return true
	case <-time.After(j.timing.hold):
	case <-j.alive.Done():
	}
	return false
}

// register shows the job to this process's feeds and sweeps, until undo is called.
func (j *job) register() (undo func()) {
	q := j.Queue
	q.metrics.running.Inc()
	q.mu.Lock()
	defer q.mu.Unlock()
	q.running[j.work] = j
	return func() {
		q.metrics.running.Dec()
		q.mu.Lock()
		defer q.mu.Unlock()
		if q.running[j.work] == j {
			delete(q.running, j.work)
		}
	}
}

// jobFor returns the job that does some work in this process, or nil.
func (q *Queue) jobFor(work store.Work) *job {
	q.mu.Lock()
	defer q.mu.Unlock()
	return q.running[work]
}

// setProgress is cheap, since tasks call it often. Feeds poll it.
func (j *job) setProgress(stage string, fraction float64) {
	if math.IsNaN(fraction) {
		fraction = 0
	}
	j.latestMu.Lock()
	defer j.latestMu.Unlock()
	j.latest.Stage, j.latest.Fraction = stage, min(max(fraction, 0), 1)
}

func (j *job) setFrame(frame layout.Positions) {
	j.latestMu.Lock()
	j.latest.Frame = frame
	j.latestMu.Unlock()
	j.tellFeed(nil)
}

func (j *job) status() Status {
	j.latestMu.Lock()
	defer j.latestMu.Unlock()
	return j.latest
}

// tellFeed makes this process's feed, if there is one, poll now or end with err.
func (j *job) tellFeed(err error) {
	if f := j.feedFor(j.work); f != nil {
		f.wake(err)
	}
}

// supervise keeps the run alive until the job has a result or must stop.
func (j *job) supervise(ctx context.Context, results <-chan result) result {
	heartbeat := time.NewTicker(j.timing.heartbeat)
	defer heartbeat.Stop()
	for renewed := time.Now(); ; {
		select {
		case r := <-results:
			return r
		case why := <-j.seat.stopped:
			return result{err: why}
		case <-heartbeat.C:
			if j.scheduler.isPaused(j.seat) && time.Since(renewed) < j.timing.sweep {
				continue // it has no progress to report
			}
			// Other errors may be temporary; if they last, the lease expires.
			if err := j.beat(ctx); errors.Is(err, store.ErrNotFound) {
				return result{err: errUnwanted}
			}
			renewed = time.Now()
		case <-ctx.Done():
			return result{err: ctx.Err()}
		}
	}
}

func (j *job) beat(ctx context.Context) error {
	ctx, cancel := context.WithTimeout(ctx, j.timing.patience)
	defer cancel()
	s := j.status()
	progress := store.Progress{Stage: s.Stage, Fraction: s.Fraction}
	if j.othersWait && !sameSlice(s.Frame, j.storedFrame) && time.Now().After(j.nextFrameAt) {
		progress.Frame, j.storedFrame = isolate.EncodeFrame(s.Frame), s.Frame
		j.nextFrameAt = time.Now().Add(time.Duration(len(progress.Frame)) * time.Second / frameBytesPerSecond)
	}
	var err error
	j.othersWait, err = j.store.Heartbeat(ctx, j.Token, j.timing.lease, progress, j.process)
	return err
}
