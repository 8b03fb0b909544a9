package jobs

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"slices"
	"sync"
	"time"
)

// A scheduler shares one process's cores and memory between graphs.
//
// A job's cost is unknown in advance, so this is least-attained-service
// scheduling: the jobs with the lowest scores run, and the others wait or are
// paused. A score is in seconds. It is the time that the job's graph has had
// lately, plus a handicap for a large graph. Within a graph, jobs that may still
// be quick go before long ones. The oldest job always runs too, so no job starves.
type scheduler struct {
	places  int // jobs that run at once
	quantum time.Duration
	jobTime time.Duration
	memory  Memory
	now     func() time.Time

	mu           sync.Mutex
	seats        []*seat
	service      map[string]float64 // by graph: seconds of running, decayed
	accounted    time.Time
	serverExcess int64
}

const (
	// halfLife is how fast a graph's past use is forgotten, in seconds.
	halfLife = 30
	// longHandicap only breaks ties within a graph. A large one would put a small
	// graph's slowest job behind every heavy graph that has not run yet.
	longHandicap = 0.001
	// A graph that has had less than burst seconds does not share the cores
	// with jobs that score lead more, even if places are free.
	burst, lead = 10, 5
)

// sizeHandicap is 0.3 s for 1,000 vertices plus edges, 10 s for 100,000 and 23 s for a million.
func sizeHandicap(size int) float64 { return 4 * math.Log2(1+float64(size)/20_000) }

// A seat is a job's entry in the scheduler.
type seat struct {
	graphID string
	size    int
	queued  time.Time
	need    int64 // the memory that it is expected to take

	admitted chan struct{} // closed when it may start
	stopped  chan error    // says why it must end

	// Guarded by scheduler.mu.
	started, paused, stopping bool
	long                      bool // it has outlasted the quantum
	pausable                  bool // it runs in a child process
	setPaused                 func(bool)
	ran                       time.Duration
	held                      int64 // measured memory
	score                     float64
}

// A deferral stops a job that is to start over when there is room for it.
type deferral struct {
	need int64 // the memory to wait for
}

func (*deferral) Error() string { return "the job must wait for room" }

func (s *seat) stop(why error) {
	s.stopping = true
	offer(s.stopped, why)
}

// enter adds a job. The caller waits for s.admitted, and must call leave.
func (sc *scheduler) enter(s *seat) {
	s.admitted, s.stopped = make(chan struct{}), make(chan error, 1)
	s.need = min(s.need, sc.memory.oneJob())
	sc.change(func() { sc.seats = append(sc.seats, s) })
}

func (sc *scheduler) leave(s *seat) {
	sc.change(func() { sc.seats = slices.DeleteFunc(sc.seats, func(other *seat) bool { return other == s }) })
}

// attach gives the scheduler the means to pause a job, which may be nil.
func (sc *scheduler) attach(s *seat, setPaused func(bool)) {
	sc.change(func() { s.setPaused, s.pausable = setPaused, setPaused != nil })
}

func (sc *scheduler) isPaused(s *seat) bool {
	sc.mu.Lock()
	defer sc.mu.Unlock()
	return s.paused
}

// full reports whether a new job would have to displace another.
func (sc *scheduler) full() bool {
	sc.mu.Lock()
	defer sc.mu.Unlock()
	return len(sc.seats) >= sc.places
}

func (sc *scheduler) tick(context.Context) error {
	sc.change(func() {})
	return nil
}

// change applies an edit and decides afresh which jobs run. It takes O(n log n) time for n jobs.
func (sc *scheduler) change(edit func()) {
	sc.mu.Lock()
	defer sc.mu.Unlock()
	sc.accountLocked(sc.now())
	edit()
	sc.assignLocked()
}

// accountLocked charges the time since its last call to the jobs that ran and to their graphs.
func (sc *scheduler) accountLocked(now time.Time) {
	elapsed := now.Sub(sc.accounted)
	sc.accounted = now
	decay := math.Exp2(-elapsed.Seconds() / halfLife)
	for id, seconds := range sc.service {
		if sc.service[id] = seconds * decay; seconds < 0.01 {
			delete(sc.service, id)
		}
	}
	for _, s := range sc.seats {
		if !s.started || s.paused {
			continue
		}
		s.ran += elapsed
		sc.service[s.graphID] += elapsed.Seconds()
		switch {
		case s.stopping:
		case sc.jobTime > 0 && s.ran >= sc.jobTime:
			s.stop(&Failure{fmt.Sprintf("this job was stopped at the server's time limit of %s (--max-job-time)", sc.jobTime)})
		case s.long || s.ran < sc.quantum:
		case sc.longJobsLocked()[s.graphID] < sc.places:
			s.long = true
		default: // paused jobs hold memory, so one graph may not pile them up
			s.stop(&deferral{})
		}
	}
}

// longJobsLocked counts each graph's long jobs that have started.
func (sc *scheduler) longJobsLocked() map[string]int {
	counts := map[string]int{}
	for _, s := range sc.seats {
		if s.started && s.long {
			counts[s.graphID]++
		}
	}
	return counts
}

// assignLocked starts, pauses and resumes jobs.
func (sc *scheduler) assignLocked() {
	if len(sc.seats) == 0 {
		return
	}
	for _, s := range sc.seats {
		if s.score = sc.service[s.graphID] + sizeHandicap(s.size); s.long {
			s.score += longHandicap
		}
	}
	slices.SortStableFunc(sc.seats, func(a, b *seat) int { return cmp.Or(cmp.Compare(a.score, b.score), a.queued.Compare(b.queued)) })

	admission := sc.admissionLocked()
	var oldest, best *seat
	for _, s := range sc.seats {
		if s.started || admission.allows(s) {
			best = cmp.Or(best, s)
			if oldest == nil || s.queued.Before(oldest.queued) {
				oldest = s
			}
		}
	}
	if best == nil {
		return
	}
	cutoff := math.Inf(1)
	if sc.service[best.graphID] < burst {
		cutoff = best.score + lead
	}

	oldest.run(admission)
	free := sc.places - 1
	for _, s := range sc.seats {
		switch {
		case s == oldest:
		case free > 0 && s.score <= cutoff && (s.started || admission.allows(s)):
			s.run(admission)
			free--
		case s.setPaused != nil && !s.paused:
			s.paused = true
			s.setPaused(true)
		}
	}
}

// run starts or resumes a job.
func (s *seat) run(a *admission) {
	switch {
	case !s.started:
		s.started = true
		a.count(s)
		close(s.admitted)
	case s.paused:
		s.paused = false
		s.setPaused(false)
	}
}
