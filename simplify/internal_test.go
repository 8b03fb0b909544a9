package simplify

import (
	"strings"
	"testing"

	"github.com/gatemap/gatemap/internal/testkit/graphtest"
)

func TestTooManyLinksIsAnError(t *testing.T) {
	// The leaves of a star are all local, with no gate between any two.
	const leaves = 1500
	star, r := graphtest.Where(leaves+1, func(_, v int32) bool { return v == leaves }), &Result{Epsilon: 3}
	for x := range int32(leaves) {
		r.Gates = append(r.Gates, x)
	}
	_, err := link(t.Context(), star, r, Options{Stretch: 1, MemoryBudget: 1 << 20})
	if want := "more than 1,000,000 links, which do not fit the memory budget of 1.0 MiB"; err == nil || !strings.Contains(err.Error(), want) {
		t.Errorf("error %v, want %q", err, want)
	}
}

func TestUnitLengthsAreSurveyedLikeHops(t *testing.T) {
	g := graphtest.Generate("mesh", 500, 1)
	want, _ := newSurvey(g).measure(t.Context(), 5, costlySweep)
	if got, _ := newSurvey(graphtest.WithLengths(g, 1, 1, 1)).measure(t.Context(), 5, costlySweep); got != want || got.sweep == 0 {
		t.Errorf("got %+v, want %+v", got, want)
	}
}

func TestAutoStaysCheap(t *testing.T) {
	// Two hops cross the hub of this broom, so three scan all its edges from every vertex.
	const n = 150_000
	edges := [][2]int32{{1, 2}}
	for v := int32(2); v < n; v++ {
		edges = append(edges, [2]int32{0, v})
	}
	if got, err := AutoEpsilon(t.Context(), graphtest.FromEdges(n, edges...), 0); got != 2 || err != nil {
		t.Errorf("a huge broom got epsilon %d (%v), want 2", got, err)
	}
	// One pair in twenty would be local only past epsilon 40.
	if got, err := AutoEpsilon(t.Context(), graphtest.Generate("grid", 62_500, 1), 0); got != 10 || err != nil {
		t.Errorf("a large grid got epsilon %d (%v), want 10", got, err)
	}
}

func TestTheSurveyCountsOnlyPairsWithAPath(t *testing.T) {
	for seed := range uint64(20) {
		g, want := graphtest.RandomDirected(seed, 60), 0
		for _, row := range graphtest.AllPairs(g).Hops {
			for _, hops := range row {
				want += min(max(hops, 0), 1)
			}
		}
		if got := newSurvey(g).pairs; got != want {
			t.Errorf("seed %d: %d pairs, want %d", seed, got, want)
		}
	}
}
