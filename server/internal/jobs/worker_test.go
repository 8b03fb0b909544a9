package jobs

import (
	"context"
	"crypto/rand"
	"encoding/json"
	"errors"
	"net/http/httptest"
	"strings"
	"testing"
	"time"

	"github.com/prometheus/client_golang/prometheus"
	"github.com/prometheus/client_golang/prometheus/promhttp"

	"github.com/gatemap/gatemap/internal/pipeline"
	"github.com/gatemap/gatemap/internal/testkit/graphtest"
	"github.com/gatemap/gatemap/server/internal/store"
	"github.com/gatemap/gatemap/server/internal/store/storetest"
	"github.com/gatemap/gatemap/simplify/graph"
)

func (s *site) wantFailure(err error, text string) {
	s.Helper()
	if f, ok := errors.AsType[*Failure](err); !ok || !strings.Contains(f.Message, text) {
		s.Errorf("got %v; want a Failure with %q", err, text)
	}
}

func TestFailureReachesEveryProcessAndHarmsNothingElse(t *testing.T) {
	eachSite(t, func(s *site) {
		worker, server := s.process(1), s.process(0)
		for i, c := range []struct {
			end  func() ([]byte, error)
			want string
		}{
			{func() ([]byte, error) { return nil, errors.New("no such column") }, "no such column"},
			{func() ([]byte, error) { panic("internal detail") }, "a fault in gatemap itself"},
		} {
			task := pipeline.Task{Kind: pipeline.Verification, Epsilon: 3 + i, Stretch: 1}
			near, far := s.watch(worker, task), s.watch(server, task)
			s.nextAttempt().end <- c.end
			s.wantFailure(near.fails(), c.want)
			s.wantFailure(far.fails(), c.want)
			_, err := server.Poll(s.Context(), s.graphID, task)
			s.wantFailure(err, c.want)
		}
		v := s.watch(server, gates(9))
		s.nextAttempt().succeed("gates")
		v.gets("gates")
		if n := s.started.Load(); n != 3 {
			s.Errorf("%d jobs ran for 3 tasks", n)
		}
	})
}

func TestFailureIsForgottenInTime(t *testing.T) {
	eachSite(t, func(s *site) {
		s.timing.failure = 0
		q := s.process(1)
		v := s.watch(q, gates(3))
		s.nextAttempt().end <- func() ([]byte, error) { return nil, errors.New("no") }
		receive(s, v.result, "the failure")
		s.eventually("a second attempt", func() bool {
			q.Poll(s.Context(), s.graphID, gates(3))
			return len(s.attempts) > 0
		})
	})
}

func TestJobsGetTheLimits(t *testing.T) {
	eachSite(t, func(s *site) {
		s.limits.JobMemory, s.limits.Epsilon = 12345, 7
		s.watch(s.process(1), gates(3))
		if a := s.nextAttempt(); a.MemoryBudget != 12345 || a.MaxEpsilon != 7 {
			s.Errorf("the job got %+v", a.Env)
		}
	})
}

func TestTimeLimitAnswersEvenIfTheJobDoesNotStop(t *testing.T) {
	eachSite(t, func(s *site) {
		s.limits.JobTime = 100 * time.Millisecond
		s.run = func(context.Context, *graph.Graph, pipeline.Task, [][]byte, pipeline.Env) ([]byte, error) {
			<-s.Context().Done()
			return nil, nil
		}
		s.wantFailure(s.watch(s.process(1), gates(3)).fails(), "100ms (--max-job-time)")
	})
}

func TestStorageLimitFailsAJobOnEveryProcess(t *testing.T) {
	eachSite(t, func(s *site) {
		s.place.MaxBytes = 1
		viewers := []*viewer{s.watch(s.process(1), gates(3)), s.watch(s.process(0), gates(3))}
		s.nextAttempt().succeed("gates")
		for _, v := range viewers {
			if err := v.fails(); !errors.Is(err, store.ErrStorageLimit) || !strings.Contains(err.Error(), "--max-storage") {
				s.Errorf("got %v", err)
			}
		}
	})
}

func TestFullQueueRefusesOnlyNewWork(t *testing.T) {
	eachSite(t, func(s *site) {
		s.limits.Queue = 2
		first, second := s.process(0), s.process(0)
		s.watch(first, gates(3))
		leaving := s.watch(first, gates(4))
		if _, err := second.Poll(s.Context(), s.graphID, gates(5)); !errors.Is(err, ErrQueueFull) || !strings.Contains(err.Error(), "2 jobs (--max-queue)") {
			s.Errorf("got %v", err)
		}
		_, err := second.Poll(s.Context(), s.graphID, gates(3))
		s.must(err)
		leaving.leave()
		s.eventually("room in the queue", func() bool {
			_, err := second.Poll(s.Context(), s.graphID, gates(5))
			return err == nil
		})
	})
}

func TestLongJobsDoNotStarveShortOnes(t *testing.T) {
	eachSite(t, func(s *site) {
		s.timing.quantum = 100 * time.Millisecond
		const short = 2
		longMayEnd := make(chan bool)
		s.run = func(ctx context.Context, _ *graph.Graph, task pipeline.Task, _ [][]byte, _ pipeline.Env) ([]byte, error) {
			if task.Epsilon != short {
				select {
				case <-longMayEnd:
				case <-ctx.Done():
				}
			}
			return []byte("gates"), ctx.Err()
		}
		q := s.process(1)
		var long []*viewer
		for epsilon := range 6 {
			long = append(long, s.watch(q, gates(10+epsilon)))
		}
		s.eventually("all but two long jobs to be deferred", func() bool {
			return strings.Contains(metricsPage(q), `gatemap_jobs_total{kind="gates",outcome="deferred"} 4`)
		})
		s.watch(q, gates(short)).gets("gates")
		close(longMayEnd)
		for _, v := range long {
			v.gets("gates")
		}
	})
}

func TestJobWhoseInputWasEvictedStartsFromItsInputs(t *testing.T) {
	eachSite(t, func(s *site) {
		task := pipeline.Task{Kind: pipeline.Verification, Epsilon: 3, Stretch: 1}
		v := s.watch(s.process(1), task)
		s.nextAttempt().succeed("gates")
		first := s.nextAttempt()

		// An upload that fills the store evicts the gates.
		usage, err := s.store.Usage(s.Context())
		s.must(err)
		g := graphtest.Generate("road", 60, 1)
		record, _, err := s.store.Add(s.Context(), store.NewGraph{Graph: g})
		s.must(err)
		s.must(s.store.Delete(s.Context(), record.ID))
		s.place.MaxBytes = usage.Bytes + record.Bytes - 1
		_, _, err = storetest.Open(s.T, s.place).Add(s.Context(), store.NewGraph{Graph: g})
		s.must(err)

		first.succeed("verdict on gates that have gone")
		again := s.nextAttempt()
		if again.task != task.Needs()[0] {
			s.Fatalf("the next job is %v", again.task)
		}
		again.succeed("gates")
		s.nextAttempt().succeed("verdict")
		v.gets("verdict")
	})
}

func TestShutdownLetsAJobFinish(t *testing.T) {
	eachSite(t, func(s *site) {
		s.timing.drain = longWait
		worker := s.process(1)
		near, far, a := s.watch(worker, gates(3)), s.watch(s.process(0), gates(3)), s.nextAttempt()
		go worker.Close()
		if err := near.fails(); !errors.Is(err, ErrClosed) {
			s.Errorf("got %v; want ErrClosed", err)
		}
		a.succeed("gates")
		far.gets("gates")
	})
}

func TestShutdownHandsALongJobToTheNextStart(t *testing.T) {
	eachSite(t, func(s *site) {
		first := s.process(1)
		s.watch(first, gates(3))
		a := s.nextAttempt()
		first.Close()
		receive(s, a.Done(), "the job to stop")
		second := s.process(1)
		s.nextAttempt().succeed("gates") // unasked, and long before the lease runs out
		s.watch(second, gates(3)).gets("gates")
	})
}

// die acts as a worker that claims the run of a task and is never heard of again.
func (s *site) die(task pipeline.Task) {
	s.Helper()
	s.eventually("a run to claim", func() bool {
		run, err := s.store.Run(s.Context(), store.Work{GraphID: s.graphID, Key: task.Key()}, 0)
		return err == nil && s.store.Claim(s.Context(), run.Token, 0) == nil
	})
}

func TestDeadWorkersJobGoesToAnother(t *testing.T) {
	eachSite(t, func(s *site) {
		v := s.watch(s.process(0), gates(3))
		for range maxDeaths - 1 {
			s.die(gates(3))
		}
		s.process(1)
		s.nextAttempt().succeed("gates")
		v.gets("gates")
	})
}

func TestJobThatKeepsKillingItsWorkerIsGivenUp(t *testing.T) {
	eachSite(t, func(s *site) {
		v := s.watch(s.process(0), gates(3))
		for range maxDeaths {
			s.die(gates(3))
		}
		s.wantFailure(v.fails(), "worker stopped 4 times")
		s.wantFailure(s.watch(s.process(1), gates(3)).fails(), "worker stopped 4 times")
	})
}

func TestRunWhoseJobWasNeverQueuedIsRescued(t *testing.T) {
	eachSite(t, func(s *site) {
		task, err := json.Marshal(gates(3))
		s.must(err)
		_, err = s.store.Request(s.Context(), store.Request{
			Work: store.Work{GraphID: s.graphID, Key: gates(3).Key()}, Task: task, Waiter: rand.Text(), Patience: time.Hour,
		})
		s.must(err)
		s.process(1)
		if a := s.nextAttempt(); a.task != gates(3) {
			s.Errorf("the job is %v", a.task)
		}
	})
}

func TestLongWaitInTheQueueKeepsItsPlace(t *testing.T) {
	eachSite(t, func(s *site) {
		s.timing.lease, s.timing.sweep = 0, time.Hour
		q, work := s.process(0), store.Work{GraphID: s.graphID, Key: gates(3).Key()}
		s.watch(q, gates(3))
		before, err := s.store.Run(s.Context(), work, 0)
		s.must(err)
		time.Sleep(5 * time.Millisecond)
		s.must(q.sweep(s.Context()))
		if after, err := s.store.Run(s.Context(), work, 0); after.Token != before.Token {
			s.Errorf("the run was queued again (%v)", err)
		}
	})
}

func TestExpiredGraphsArePurged(t *testing.T) {
	eachSite(t, func(s *site) {
		s.timing.purge = 10 * time.Millisecond
		s.process(0)
		s.must(s.store.SetExpiry(s.Context(), s.graphID, time.Now().Add(50*time.Millisecond)))
		s.eventually("the purge", func() bool {
			usage, err := s.store.Usage(s.Context())
			return err == nil && usage == store.Usage{}
		})
	})
}

func metricsPage(q *Queue) string {
	response := httptest.NewRecorder()
	promhttp.HandlerFor(q.Metrics.(prometheus.Gatherer), promhttp.HandlerOpts{}).ServeHTTP(response, httptest.NewRequest("GET", "/", nil))
	return response.Body.String()
}

func TestMetricsCountJobsAndNameNoGraph(t *testing.T) {
	eachSite(t, func(s *site) {
		q := s.process(1)
		v := s.watch(q, gates(3))
		s.nextAttempt().succeed("gates")
		v.gets("gates")
		var page string
		s.eventually("the count", func() bool {
			page = metricsPage(q)
			return strings.Contains(page, `gatemap_jobs_total{kind="gates",outcome="done"} 1`)
		})
		if !strings.Contains(page, "gatemap_stored_graphs 1") || strings.Contains(page, s.graphID) {
			s.Errorf("the metrics are:\n%s", page)
		}
	})
}
