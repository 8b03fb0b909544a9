package jobs

import (
	"context"
	"errors"
	"fmt"
	"math"
	"runtime/debug"
	"sync"
	"time"

	"github.com/riverqueue/river"

	"github.com/gatemap/gatemap/internal/pipeline"
	"github.com/gatemap/gatemap/server/internal/store"
	"github.com/gatemap/gatemap/simplify/layout"
)

// frameBytesPerSecond bounds what one job sends through the database to viewers on other servers.
const frameBytesPerSecond = 4 << 20

// The ways for a job to stop early, other than a [Failure] or a shutdown.
var (
	errUnwanted = errors.New("nobody waits for the job")
	errTooLong  = errors.New("the job is long and no slot is free")
)

// A job is this process's attempt at a run.
type job struct {
	*Queue
	ticket
	work store.Work
	slot slots // the kind that it holds, or nil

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
	j.work, j.latest.Task = store.Work{GraphID: j.GraphID, Key: j.Task.Key()}, j.Task
	defer j.freeSlot()
	if row.Queue == longLane && !j.awaitLongSlot() {
		return river.JobSnooze(q.timing.heartbeat)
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

	// Keep the slot until the computation has released its cores and memory.
	select {
	case <-results:
	case <-ctx.Done():
	}
	return nil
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

// compute returns the task's output. An error of the task itself is a [Failure].
func (j *job) compute(ctx context.Context) (output []byte, err error) {
	defer func() {
		if cause := recover(); cause != nil {
			j.Logger.Error("job panicked", "kind", j.Task.Kind, "panic", fmt.Sprint(cause), "stack", string(debug.Stack()))
			err = &Failure{"this job ran into a fault in gatemap itself; the server's log has the details"}
		}
	}()
	g, err := j.store.Graph(ctx, j.GraphID)
	if err != nil {
		return nil, err
	}
	var inputs [][]byte
	for _, need := range j.Task.Needs() {
		input, err := j.store.Output(ctx, j.GraphID, need.Key())
		if err != nil {
			return nil, err
		}
		inputs = append(inputs, input)
	}
	output, err = j.run(ctx, g, j.Task, inputs, pipeline.Env{
		MemoryBudget: j.Limits.JobMemory,
		MaxEpsilon:   j.Limits.Epsilon,
		Progress:     j.setProgress,
		Frame:        j.setFrame,
	})
	switch {
	case err == nil:
		return output, nil
	case ctx.Err() != nil:
		return nil, ctx.Err()
	}
	return nil, &Failure{err.Error()}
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
	var quantum, deadline <-chan time.Time
	if j.slot == nil {
		quantum = time.After(j.timing.quantum)
	}
	if j.Limits.JobTime > 0 {
		deadline = time.After(j.Limits.JobTime)
	}
	for {
		select {
		case r := <-results:
			return r
		case <-heartbeat.C:
			// Other errors may be temporary; if they last, the lease expires.
			if err := j.beat(ctx); errors.Is(err, store.ErrNotFound) {
				return result{err: errUnwanted}
			}
		case <-quantum:
			var promoted bool
			if quantum, promoted = j.promote(); !promoted {
				return result{err: errTooLong}
			}
		case <-deadline:
			return result{err: &Failure{fmt.Sprintf("this job was stopped at the server's time limit of %s (--max-job-time)", j.Limits.JobTime)}}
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
		progress.Frame, j.storedFrame = encodeFrame(s.Frame), s.Frame
		j.nextFrameAt = time.Now().Add(time.Duration(len(progress.Frame)) * time.Second / frameBytesPerSecond)
	}
	var err error
	j.othersWait, err = j.store.Heartbeat(ctx, j.Token, j.timing.lease, progress, j.process)
	return err
}
