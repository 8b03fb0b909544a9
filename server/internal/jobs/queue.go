// Package jobs computes the outputs of tasks as River jobs, and lets any process
// on the same store ask for them and watch them.
//
// River hands each job to one worker. The rest lives in the store's runs: a
// process with viewers follows a run as one waiter (follow.go), the worker renews
// the run's lease and stores its progress (worker.go), and every process queues
// again the runs whose workers have died (sweep.go). Within a process, a scheduler
// decides which of its jobs run (scheduler.go) and keeps them within its memory
// (admission.go, memory.go).
package jobs

import (
	"context"
	"crypto/rand"
	"database/sql"
	"fmt"
	"log/slog"
	"sync"
	"time"

	"github.com/prometheus/client_golang/prometheus"
	"github.com/riverqueue/river"

	"github.com/gatemap/gatemap/internal/limits"
	"github.com/gatemap/gatemap/internal/pipeline"
	"github.com/gatemap/gatemap/server/internal/store"
	"github.com/gatemap/gatemap/simplify/graph"
)

const maxWorkers = 1000

// Options configure a process's part in the queue.
type Options struct {
	// Workers is how many jobs this process runs at once, besides
	// the oldest. With 0 it only asks for work.
	Workers int
	// Command starts a process that calls [isolate.Serve]. Without it, all jobs run in this process.
	Command []string
	Memory  Memory
	// Limits gives the queue's length, and each job's time, memory and epsilon.
	Limits limits.Limits
	Logger *slog.Logger
	// Metrics may be nil.
	Metrics prometheus.Registerer
}

// timing holds the delays of the protocol, which all processes must share.
type timing struct {
	heartbeat  time.Duration // between a worker's progress reports, and between a remote waiter's polls
	lease      time.Duration // a worker that is silent this long counts as dead
	sweep      time.Duration // between sweeps
	patience   time.Duration // a waiter or polling client that is silent this long counts as gone
	grace      time.Duration // the least time that a job outlasts its last watcher
	quantum    time.Duration // a job that has run this long counts as long
	hold       time.Duration // how long a process holds a job that it cannot start, before it offers it to others
	drain      time.Duration // how long running jobs get to finish at shutdown
	failure    time.Duration // how long a failure is remembered
	quarantine time.Duration // the same, for a job that kills its process
	purge      time.Duration // between purges of expired graphs
}

var standardTiming = timing{
	heartbeat:  200 * time.Millisecond,
	lease:      5 * time.Second,
	sweep:      time.Second,
	patience:   30 * time.Second,
	grace:      300 * time.Millisecond,
	quantum:    2 * time.Second,
	hold:       2 * time.Second,
	drain:      5 * time.Second,
	failure:    30 * time.Second,
	quarantine: 10 * time.Minute,
	purge:      time.Minute,
}

// A runner is [pipeline.Run], or a test's stand-in.
type runner func(context.Context, *graph.Graph, pipeline.Task, [][]byte, pipeline.Env) ([]byte, error)

// A Queue is one process's access to the jobs of a store.
type Queue struct {
	Options
	timing  timing
	run     runner
	store   *store.Store
	river   *river.Client[*sql.Tx]
	metrics *metrics
	process string // the prefix of this process's waiters' names

	scheduler *scheduler
	inserting sync.Mutex

	alive      context.Context // ends with Close
	end        context.CancelFunc
	background sync.WaitGroup

	mu      sync.Mutex
	feeds   map[store.Work]*feed
	running map[store.Work]*job
}

// Start joins the queue of a store. The caller must call [Queue.Close].
func Start(s *store.Store, options Options) (*Queue, error) {
	return start(s, options, standardTiming, pipeline.Run)
}

func start(s *store.Store, options Options, timing timing, run runner) (*Queue, error) {
	if options.Workers < 0 || options.Workers > maxWorkers {
		return nil, fmt.Errorf("the number of workers (--workers) must be from 0 to %d, not %d", maxWorkers, options.Workers)
	}
	q := &Queue{
		Options: options,
		timing:  timing,
		run:     run,
		store:   s,
		metrics: newMetrics(s, options.Metrics),
		process: rand.Text(),
		feeds:   make(map[store.Work]*feed),
		running: make(map[store.Work]*job),
	}
	q.scheduler = &scheduler{
		places: q.Workers + 1, quantum: timing.quantum, jobTime: q.Limits.JobTime, memory: q.Memory,
		now: time.Now, service: map[string]float64{},
	}
	var err error
	if q.river, err = river.NewClient(s.RiverDriver(), q.riverConfig()); err != nil {
		return nil, fmt.Errorf("set up the job queue: %w", err)
	}
	q.alive, q.end = context.WithCancel(context.Background())
	if q.Workers > 0 {
		// River writes as it starts. On a full disk, stored links are served while it keeps trying.
		startWorkers := func(context.Context) error { return q.river.Start(context.Background()) }
		if err := startWorkers(q.alive); store.IsDiskFull(err) {
			q.every(timing.sweep, "start the workers", startWorkers)
		} else if err != nil {
			q.end()
			return nil, fmt.Errorf("start the job queue: %w", err)
		}
		q.every(timing.heartbeat/2, "schedule jobs", q.scheduler.tick)
		q.every(timing.sweep, "measure memory", q.scheduler.checkServer)
	}
	q.every(timing.sweep, "sweep the job queue", q.sweep)
	q.every(timing.purge, "purge expired graphs", q.purge)
	return q, nil
}

// Close takes no more jobs, gives those that run a few seconds to finish, and
// hands the rest back for another process or the next start. Jobs that this
// process waited for stay queued a little longer, since its viewers will reconnect.
func (q *Queue) Close() {
	q.mu.Lock()
	q.end()
	q.mu.Unlock()
	q.background.Wait()
	if q.Workers > 0 {
		// The extra time is for handing jobs back; the timeout covers a database that is down.
		ctx, cancel := context.WithTimeout(context.Background(), q.timing.drain+10*time.Second)
		defer cancel()
		if err := q.river.Stop(ctx); err != nil {
			q.Logger.Error("could not hand back running jobs", "error", err)
		}
	}
}

// every does a chore now and at intervals until Close. It logs the first error of a series.
func (q *Queue) every(interval time.Duration, what string, chore func(context.Context) error) {
	q.background.Go(func() {
		for failing := false; ; {
			err := chore(q.alive)
			if err != nil && !failing && q.alive.Err() == nil {
				q.Logger.Error("could not "+what, "error", err)
			}
			failing = err != nil
			select {
			case <-time.After(interval):
			case <-q.alive.Done():
				return
			}
		}
	})
}
