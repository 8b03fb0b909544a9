package hitting

import (
	"context"
	"errors"
	"math"
	"math/rand/v2"
	"slices"
	"testing"
)

func listOf(sets ...[]int32) *List {
	var l List
	for _, set := range sets {
		l.Append(set)
	}
	return &l
}

func randomDemands(r *rand.Rand, n, count int) *List {
	var l List
	for range count {
		var set []int32
		for _, v := range r.Perm(n)[:1+r.IntN(min(n, 5))] {
			set = append(set, int32(v))
		}
		l.Append(set)
	}
	return &l
}

// check recounts everything that the solver keeps up to date as it goes.
func check(t *testing.T, s *Solver) {
	t.Helper()
	score := make([]int64, len(s.Gate))
	for d := range int32(s.demands.Len()) {
		held := slices.DeleteFunc(slices.Clone(s.demands.At(d)), func(v int32) bool { return !s.Gate[v] })
		if len(held) == 0 || len(held) != int(s.states[d].gates) {
			t.Fatalf("demand %d holds %v, and the solver counts %d", d, held, s.states[d].gates)
		}
		if len(held) == 1 {
			score[held[0]] += int64(s.states[d].weight)
		}
	}
	if !slices.Equal(score, s.score) {
		t.Fatalf("the scores are %v, want %v", s.score, score)
	}
}

func TestSolverStaysConsistentAsDemandsArrive(t *testing.T) {
	for seed := range uint64(100) {
		r := rand.New(rand.NewPCG(seed, 0))
		n := 1 + r.IntN(70)
		s := NewSolver(n)
		for _, count := range []int{60, 2, 0, 30} {
			s.Add(randomDemands(r, n, count))
			if err := s.Cover(t.Context()); err != nil {
				t.Fatal(err)
			}
			check(t, s)
			before, fixed := s.Gates(), make([]bool, n)
			for v, gate := range s.Gate {
				fixed[v] = gate && r.IntN(3) == 0
			}
			if err := s.Improve(t.Context(), fixed, 5000, func(float64) {}); err != nil || s.Gates() > before {
				t.Fatalf("seed %d: from %d gates to %d: %v", seed, before, s.Gates(), err)
			}
			for v := range fixed {
				if fixed[v] && !s.Gate[v] {
					t.Fatalf("seed %d: the fixed gate %d was dropped", seed, v)
				}
			}
			s.Prune()
			check(t, s)
			for v, alone := range s.Alone() {
				if s.Gate[v] != (alone > 0) {
					t.Fatalf("seed %d: vertex %d alone meets %d demands; is it a gate? %v", seed, v, alone, s.Gate[v])
				}
			}
		}
	}
}

func TestAddSkipsRepeatsInAnyOrder(t *testing.T) {
	s := NewSolver(4)
	s.Add(listOf([]int32{0, 1, 2}, []int32{2, 0, 1}, []int32{0, 1}, []int32{0, 1, 3}, []int32{1, 0}))
	if got := s.Demands().Len(); got != 3 {
		t.Errorf("holds %d demands, want 3", got)
	}
}

// trap is a table with rows 0 and 1 and blocks of columns 2, 3 and 4. Greedy
// takes the three blocks, each a little better than a row.
func trap() *List {
	var l List
	filler := int32(5)
	for block, width := range []int{4, 2, 1} {
		for i := range int32(2 * width) {
			l.Append([]int32{i % 2, int32(2 + block), filler})
			filler++
		}
	}
	return &l
}

func TestImproveEscapesTheGreedyTrap(t *testing.T) {
	s := NewSolver(20)
	s.Add(trap())
	if err := s.Cover(t.Context()); err != nil || s.Gates() != 3 {
		t.Fatalf("greedy found %d gates, want 3: %v", s.Gates(), err)
	}
	if err := s.Improve(t.Context(), nil, 1e5, func(float64) {}); err != nil || s.Gates() != 2 {
		t.Errorf("local search found %d gates, want 2: %v", s.Gates(), err)
	}
}

func TestImproveStopsWhenCancelled(t *testing.T) {
	s := NewSolver(20)
	s.Add(trap())
	ctx, cancel := context.WithCancel(t.Context())
	if err := errors.Join(s.Cover(ctx), s.Improve(ctx, nil, math.MaxInt64, func(float64) { cancel() })); !errors.Is(err, context.Canceled) {
		t.Errorf("got %v, want it cancelled", err)
	}
	check(t, s)
}

func TestLowerBoundBeatsDisjointDemands(t *testing.T) {
	// At most two edges of a pentagon are disjoint, but each can have a half.
	pentagon := listOf([]int32{0, 1}, []int32{1, 2}, []int32{2, 3}, []int32{3, 4}, []int32{4, 0})
	for want, demands := range map[int]*List{3: pentagon, 2: trap(), 0: {}} {
		if got, err := LowerBound(t.Context(), 20, demands, 1e5); got.Bound() != want || err != nil {
			t.Errorf("got %d, %v; want %d", got.Bound(), err, want)
		}
	}
}
