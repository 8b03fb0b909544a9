package jobs

import (
	"context"
	"log/slog"
	"sync/atomic"
	"testing"
	"time"

	"github.com/prometheus/client_golang/prometheus"

	"github.com/gatemap/gatemap/internal/limits"
	"github.com/gatemap/gatemap/internal/pipeline"
	"github.com/gatemap/gatemap/internal/testkit/graphtest"
	"github.com/gatemap/gatemap/server/internal/store"
	"github.com/gatemap/gatemap/server/internal/store/storetest"
	"github.com/gatemap/gatemap/simplify/graph"
)

// longWait bounds waits that end at once unless something is wrong.
const longWait = 30 * time.Second

// A site is one store with one graph. Each process joins it with connections of its own.
type site struct {
	*testing.T
	place   store.Options
	store   *store.Store
	graphID string
	// These apply to the processes started after they are set.
	limits limits.Limits
	timing timing
	run    runner

	attempts chan *attempt
	started  atomic.Int32
}

// An attempt is a call of the stand-in runner, which lasts until the test ends it.
type attempt struct {
	context.Context
	pipeline.Env
	task   pipeline.Task
	inputs [][]byte
	end    chan func() ([]byte, error)
}

func (a *attempt) succeed(output string) {
	a.end <- func() ([]byte, error) { return []byte(output), nil }
}

func eachSite(t *testing.T, test func(s *site)) {
	storetest.Each(t, func(t *testing.T, place store.Options) {
		s := &site{T: t, place: place, store: storetest.Open(t, place), limits: limits.Default(), attempts: make(chan *attempt, 100)}
		s.graphID = s.add(graphtest.Generate("road", 60, 1))
		s.timing = standardTiming
		s.timing.heartbeat, s.timing.sweep = 20*time.Millisecond, 100*time.Millisecond
		s.timing.grace, s.timing.drain = 20*time.Millisecond, 50*time.Millisecond
		// Tests of these shorten them. Elsewhere a slow machine must not set them off.
		s.timing.lease, s.timing.quantum, s.timing.patience = time.Hour, time.Hour, time.Hour
		s.run = func(ctx context.Context, _ *graph.Graph, task pipeline.Task, inputs [][]byte, env pipeline.Env) ([]byte, error) {
			a := &attempt{ctx, env, task, inputs, make(chan func() ([]byte, error), 1)}
			s.started.Add(1)
			s.attempts <- a
			select {
			case end := <-a.end:
				return end()
			case <-ctx.Done():
				return nil, ctx.Err()
			}
		}
		test(s)
	})
}

func (s *site) add(g *graph.Graph) string {
	s.Helper()
	record, _, err := s.store.Add(s.Context(), store.NewGraph{Name: "test", Graph: g})
	s.must(err)
	return record.ID
}

func (s *site) must(err error) {
	s.Helper()
	if err != nil {
		s.Fatal(err)
	}
}

func (s *site) process(workers int) *Queue {
	s.Helper()
	q, err := start(storetest.Open(s.T, s.place), Options{
		Workers: workers, Memory: 64 << 30, Limits: s.limits, Logger: slog.New(slog.NewTextHandler(s.Output(), nil)), Metrics: prometheus.NewRegistry(),
	}, s.timing, s.run)
	s.must(err)
	s.Cleanup(q.Close)
	return q
}

func (s *site) nextAttempt() *attempt {
	s.Helper()
	return receive(s, s.attempts, "a job to start")
}

func receive[T any](s *site, from <-chan T, what string) (value T) {
	s.Helper()
	select {
	case value = <-from:
	case <-time.After(longWait):
		s.Fatalf("gave up waiting for %s", what)
	}
	return value
}

func (s *site) eventually(what string, holds func() bool) {
	s.Helper()
	for deadline := time.Now().Add(longWait); !holds(); time.Sleep(5 * time.Millisecond) {
		if time.Now().After(deadline) {
			s.Fatalf("gave up waiting for %s", what)
		}
	}
}

// A viewer is a call of Watch in the background.
type viewer struct {
	site     *site
	leave    context.CancelFunc
	statuses chan Status
	result   chan result
}

// watch returns once the queue has taken the request, or has answered it.
func (s *site) watch(q *Queue, task pipeline.Task) *viewer {
	s.Helper()
	ctx, cancel := context.WithCancel(s.Context())
	v := &viewer{s, cancel, make(chan Status, 1000), make(chan result, 1)}
	graphID := s.graphID
	go func() {
		output, err := q.Watch(ctx, graphID, task, func(status Status) error {
			v.statuses <- status
			return nil
		})
		v.result <- result{output, err}
	}()
	s.eventually("a first answer", func() bool { return len(v.statuses)+len(v.result) > 0 })
	return v
}

func (v *viewer) sees(what string, match func(Status) bool) {
	v.site.Helper()
	for !match(receive(v.site, v.statuses, what)) {
	}
}

func (v *viewer) gets(want string) {
	v.site.Helper()
	if r := receive(v.site, v.result, "an output"); r.err != nil || string(r.output) != want {
		v.site.Fatalf("got %q, %v; want %q", r.output, r.err, want)
	}
}

func (v *viewer) fails() error {
	v.site.Helper()
	r := receive(v.site, v.result, "a failure")
	if r.err == nil {
		v.site.Fatalf("got %q; want an error", r.output)
	}
	return r.err
}

func gates(epsilon int) pipeline.Task {
	return pipeline.Task{Kind: pipeline.Gates, Epsilon: epsilon, Stretch: 1}
}
