package store_test

import (
	"database/sql"
	"errors"
	"fmt"
	"sync"
	"testing"
	"time"

	"github.com/gatemap/gatemap/server/internal/store"
	"github.com/gatemap/gatemap/server/internal/store/storetest"
)

// Leases in these tests either last or have run out already.
const lasting, lapsed = time.Hour, -time.Second

type runTest struct {
	*testing.T
	*store.Store
	work store.Work
}

func eachRunTest(t *testing.T, test func(runTest)) {
	storetest.Each(t, func(t *testing.T, place store.Options) {
		s := storetest.Open(t, place)
		test(runTest{t, s, store.Work{GraphID: add(t, s, store.NewGraph{}).ID, Key: "k"}})
	})
}

func (r runTest) request(waiter string, patience time.Duration) (token string) {
	r.Helper()
	token, err := r.Request(r.Context(), store.Request{Work: r.work, Waiter: waiter, Patience: patience, Lease: lasting})
	must(r.T, err)
	return token
}

func (r runTest) sweep(rememberDeaths time.Duration) []store.Run {
	r.Helper()
	runs, err := r.Sweep(r.Context(), rememberDeaths)
	must(r.T, err)
	return runs
}

func (r runTest) wantRun(when string, want bool) {
	r.Helper()
	if _, err := r.Store.Run(r.Context(), r.work, 0); (err == nil) != want {
		r.Fatalf("%s: reading the run gave %v", when, err)
	}
}

func TestOnlyTheCurrentTokenChangesARun(t *testing.T) {
	eachRunTest(t, func(r runTest) {
		ctx := r.Context()
		old := r.request("a", lasting)
		must(r.T, r.Claim(ctx, old, lasting))
		wantError(r.T, "a second claim", r.Claim(ctx, old, lasting), store.ErrNotFound)
		_, err := r.Rescue(ctx, old, lasting)
		wantError(r.T, "rescuing from a live worker", err, store.ErrNotFound)

		_, err = r.Heartbeat(ctx, old, lapsed, store.Progress{}, "")
		must(r.T, err)
		current, err := r.Rescue(ctx, old, lasting)
		must(r.T, err)
		must(r.T, r.Claim(ctx, current, lasting))
		_, beat := r.Heartbeat(ctx, old, lasting, store.Progress{}, "")
		_, handBack := r.HandBack(ctx, old, lasting)
		for _, err := range []error{beat, handBack, r.Fail(ctx, old, "late", lasting)} {
			wantError(r.T, "the old token", err, store.ErrNotFound)
		}
		_, err = r.HandBack(ctx, current, lasting)
		must(r.T, err)
		if run, err := r.Store.Run(ctx, r.work, 0); run.Deaths != 1 || run.State != store.Queued {
			r.Errorf("after a death and a hand-back the run is %+v, %v", run, err)
		}
	})
}

func TestRunLastsWhileAnyoneWaits(t *testing.T) {
	eachRunTest(t, func(r runTest) {
		if r.request("a", lasting) == "" || r.request("b", lasting) != "" {
			r.Fatal("the first request, and it alone, must create the run")
		}
		must(r.T, r.Release(r.Context(), r.work, "a"))
		r.sweep(lasting)
		r.wantRun("while one waits", true)
		r.request("b", lapsed)
		r.sweep(lasting)
		r.wantRun("after the last fell silent", false)

		must(r.T, r.SaveOutput(r.Context(), r.work, nil, store.Recipe{}))
		if r.request("a", lasting) != "" {
			r.Error("finished work got a run")
		}
	})
}

func TestDeathsAreRememberedWhileNobodyWaits(t *testing.T) {
	eachRunTest(t, func(r runTest) {
		token := r.request("a", lapsed)
		must(r.T, r.Claim(r.Context(), token, lapsed))
		if runs := r.sweep(lasting); len(runs) != 0 {
			r.Errorf("unwanted work is offered for rescue: %+v", runs)
		}
		r.request("b", lasting)
		if runs := r.sweep(lasting); len(runs) != 1 || runs[0].Token != token || runs[0].State != store.Running {
			r.Errorf("offered for rescue: %+v", runs)
		}
		r.request("b", lapsed)
		r.sweep(0)
		r.wantRun("much later", false)
	})
}

func TestFramesAreSentToOthersAndReadOnce(t *testing.T) {
	eachRunTest(t, func(r runTest) {
		ctx, token := r.Context(), r.request("here-1", lasting)
		must(r.T, r.Claim(ctx, token, lasting))
		if others, err := r.Heartbeat(ctx, token, lasting, store.Progress{Frame: []byte("frame")}, "here"); others || err != nil {
			r.Errorf("alone: %v, %v", others, err)
		}
		r.request("there-1", lasting)
		if others, err := r.Heartbeat(ctx, token, lasting, store.Progress{Stage: "Drawing"}, "here"); !others {
			r.Errorf("with another process: %v, %v", others, err)
		}
		first, err := r.Store.Run(ctx, r.work, 0)
		must(r.T, err)
		second, err := r.Store.Run(ctx, r.work, first.Frames)
		if string(first.Frame) != "frame" || second.Frame != nil || second.Stage != "Drawing" {
			r.Errorf("read %+v and then %+v, %v", first.Progress, second.Progress, err)
		}
	})
}

func TestRacesOverOneRunEndInNoOtherErrorThanNotFound(t *testing.T) {
	storetest.Each(t, func(t *testing.T, place store.Options) {
		s, ctx := storetest.Open(t, place), t.Context()
		for range 15 {
			work := store.Work{GraphID: add(t, s, store.NewGraph{}).ID, Key: "k"}
			request := func(waiter string) error {
				_, err := s.Request(ctx, store.Request{Work: work, Waiter: waiter, Patience: lasting, Lease: lasting})
				return err
			}
			must(t, errors.Join(request("a"), request("b")))
			var racers sync.WaitGroup
			for _, call := range []func() error{
				func() error { return request("a") },
				func() error { return request("c") },
				func() error { return s.Release(ctx, work, "b") },
				func() error { return s.SaveOutput(ctx, work, []byte("output"), store.Recipe{}) },
				func() error { return s.Delete(ctx, work.GraphID) },
			} {
				racers.Go(func() {
					if err := call(); err != nil && !errors.Is(err, store.ErrNotFound) {
						t.Error(err)
					}
				})
			}
			racers.Wait()
		}
		if usage, err := s.Usage(ctx); usage != (store.Usage{}) || err != nil {
			t.Errorf("the store holds %+v, %v", usage, err)
		}
	})
}

// postgresRunTest starts with a run, and a rival's transaction.
func postgresRunTest(t *testing.T) (r runTest, rival *sql.Tx, awaitBlocked func()) {
	t.Parallel()
	place := store.Options{DatabaseURL: storetest.Postgres(t)}
	s, db := storetest.Open(t, place), connect(t, place)
	r = runTest{t, s, store.Work{GraphID: add(t, s, store.NewGraph{}).ID, Key: "k"}}
	r.request("a", lasting)
	rival, err := db.BeginTx(t.Context(), nil)
	must(t, err)
	return r, rival, func() {
		for blocked := false; !blocked; time.Sleep(5 * time.Millisecond) {
			must(t, db.QueryRow(`SELECT count(*) > 0 FROM pg_stat_activity WHERE datname = current_database() AND wait_event_type = 'Lock'`).Scan(&blocked))
		}
	}
}

func TestRequestThatMeetsAFinishingRunStartsNoOther(t *testing.T) {
	r, rival, awaitBlocked := postgresRunTest(t)
	_, err := rival.Exec(`INSERT INTO blobs SELECT graph_id, 'output', task_key, 0, '' FROM runs; DELETE FROM runs`)
	must(t, err)
	requested := make(chan error)
	go func() {
		_, err := r.Request(t.Context(), store.Request{Work: r.work, Waiter: "b"})
		requested <- err
	}()
	awaitBlocked()
	must(t, rival.Commit())
	must(t, <-requested)
	r.wantRun("after the output", false)
}

func TestWriteOutlastsADeadlock(t *testing.T) {
	r, rival, awaitBlocked := postgresRunTest(t)
	// Release locks the waiter and then the run; the rival does the reverse.
	_, err := rival.Exec(`UPDATE runs SET stage = ''`)
	must(t, err)
	released := make(chan error)
	go func() { released <- r.Release(t.Context(), r.work, "a") }()
	awaitBlocked()
	rival.Exec(`UPDATE waiters SET held_until = held_until`) // the first to wait is ended, unless the machine is very slow
	rival.Rollback()
	must(t, <-released)
	r.wantRun("after the release", false)
}

func TestOneGraphCannotFillTheQueue(t *testing.T) {
	storetest.Each(t, func(t *testing.T, place store.Options) {
		s := storetest.Open(t, place)
		fill := func() (queued int) {
			for id := add(t, s, store.NewGraph{}).ID; ; queued++ {
				if _, err := s.Request(t.Context(), store.Request{Work: store.NewWork(id, fmt.Sprint(queued)), MaxQueued: 20}); err != nil {
					wantError(t, "a request", err, store.ErrQueueFull)
					return queued
				}
			}
		}
		if greedy, modest := fill(), fill(); greedy != 18 || modest != 2 {
			t.Errorf("the graphs queued %d and %d runs", greedy, modest)
		}
	})
}
