package jobs

import (
	"context"
	"errors"
	"fmt"
	"math/rand/v2"
	"slices"
	"testing"
	"time"
)

// A simulation drives a scheduler with a clock of its own.
type simulation struct {
	*scheduler
	now time.Time
}

func simulate(places int, memory Memory) *simulation {
	m := &simulation{now: time.Unix(0, 0)}
	m.scheduler = &scheduler{
		places: places, quantum: 2 * time.Second, memory: memory, service: map[string]float64{},
		now: func() time.Time { return m.now },
	}
	return m
}

func (m *simulation) add(graphID string, size int) *seat {
	m.now = m.now.Add(time.Millisecond)
	s := &seat{graphID: graphID, size: size, queued: m.now, need: estimateMemory(size), pausable: true}
	m.enter(s)
	return s
}

// pass moves the clock on, and does what the jobs would: attach, and come back after a deferral.
func (m *simulation) pass(d time.Duration) {
	for end := m.now.Add(d); m.now.Before(end); {
		for _, s := range slices.Clone(m.seats) {
			if s.stopping {
				m.leave(s)
				m.add(s.graphID, s.size).long = true
			} else if s.started && s.setPaused == nil {
				m.attach(s, func(bool) {})
			}
		}
		m.now = m.now.Add(100 * time.Millisecond)
		m.tick(context.Background())
	}
}

func (s *seat) running() bool { return s.started && !s.paused }

func (m *simulation) running() (n int) {
	for _, s := range m.seats {
		if s.running() {
			n++
		}
	}
	return n
}

func TestSmallGraphRunsAtOnceBesideAnyLoad(t *testing.T) {
	for seed := range uint64(30) {
		r := rand.New(rand.NewPCG(seed, 0))
		m, graphs := simulate(3+r.IntN(6), Memory(2+r.IntN(30))<<30), 1+r.IntN(20)
		oldest := m.add("0", 1_000_000)
		for range 10 + r.IntN(50) {
			m.add(fmt.Sprint(r.IntN(graphs)), 1_000_000)
			m.pass(time.Duration(r.IntN(500)) * time.Millisecond)
			if m.running() > m.places || !oldest.running() && !oldest.stopping {
				t.Fatalf("seed %d: %d jobs run in %d places; the oldest runs: %v", seed, m.running(), m.places, oldest.running())
			}
		}
		layout, gates := m.add("small", 70_000), m.add("small", 70_000)
		m.pass(4 * time.Second) // past the quantum
		if !layout.running() || !gates.running() || m.running() != 3 {
			t.Errorf("seed %d: the small graph's jobs run: %v, %v, among %d", seed, layout.running(), gates.running(), m.running())
		}
	}
}

func TestGraphsShareTimeWhateverTheirNumberOfJobs(t *testing.T) {
	m := simulate(3, 64<<30)
	m.add("oldest", 1_000_000)
	var greedy []*seat
	for range 3 {
		greedy = append(greedy, m.add("greedy", 1_000_000))
	}
	modest := []*seat{m.add("a", 1_000_000), m.add("b", 1_000_000)}
	m.pass(5 * time.Minute)
	total := greedy[0].ran + greedy[1].ran + greedy[2].ran
	for _, s := range modest {
		if ratio := total.Seconds() / s.ran.Seconds(); ratio < 0.9 || ratio > 1.1 {
			t.Errorf("three jobs of one graph ran %v, and one of another %v", total, s.ran)
		}
	}
	if m.running() != 3 {
		t.Errorf("%d jobs run in 3 places", m.running())
	}
}

func TestJobsShareOneMemoryBudget(t *testing.T) {
	const mib = 1 << 20
	m := simulate(8, 1024*mib) // a pool of 768 MiB, and 672 for one job
	a, b, c := m.add("a", 1_500_000), m.add("b", 1_500_000), m.add("c", 1_500_000)
	medium, small := m.add("medium", 450_000), m.add("small", 1000)
	if !a.started || !b.started || c.started || medium.started || !small.started {
		t.Fatalf("started: %v %v %v, medium %v, small %v", a.started, b.started, c.started, medium.started, small.started)
	}

	m.setHeld(a, 350*mib)
	m.setHeld(b, 450*mib)
	if d, ok := errors.AsType[*deferral](<-b.stopped); !ok || d.need < 450*mib || a.stopping {
		t.Fatalf("the larger job got %v; the other was stopped: %v", d, a.stopping)
	}
	m.setHeld(a, 700*mib)
	if _, failed := errors.AsType[*Failure](<-a.stopped); !failed || small.stopping {
		t.Error("only the job past its limit should have failed")
	}

	for _, s := range []*seat{a, b, small} {
		m.leave(s)
	}
	if !c.started || !medium.started {
		t.Error("the waiting jobs have not started")
	}
}

func TestPausedTimeIsNotCharged(t *testing.T) {
	m := simulate(2, 64<<30)
	m.add("oldest", 1_000_000)
	a, b := m.add("a", 1_000_000), m.add("b", 1_000_000)
	m.pass(50 * time.Second)
	if sum := a.ran + b.ran; sum < 49*time.Second || sum > 51*time.Second {
		t.Errorf("two jobs that shared a place for 50 s are charged %v and %v", a.ran, b.ran)
	}
}
