package cover

import (
	"slices"
	"testing"

	"github.com/gatemap/gatemap/internal/testkit/graphtest"
)

func TestSampleFollowsThePaper(t *testing.T) {
	t.Parallel()
	for name, g := range graphs() {
		oracle := graphtest.AllPairs(g)
		order := marked(slices.Repeat([]bool{true}, g.NumVertices()))
		slices.SortStableFunc(order, func(a, b int32) int { return g.Degree(b) - g.Degree(a) })
		for _, epsilon := range []int{2, 3, 4, 7, 24} {
			gate := make([]bool, len(order))
			for _, u := range order {
				gate[u] = startsOpenPath(g, oracle, gate, u, epsilon-1)
			}
			if got := mustFind(t, g, Options{Epsilon: epsilon, Method: Sample}, defaultTuning); !slices.Equal(got.Gates, marked(gate)) {
				t.Errorf("%s, epsilon %d: got %v, want %v", name, epsilon, got.Gates, marked(gate))
			}
		}
	}
}

func TestSkipCoversAreValidAndNoLargerThanSamples(t *testing.T) {
	t.Parallel()
	var skipped, sampled int
	for name, g := range graphs() {
		oracle := graphtest.AllPairs(g)
		for _, epsilon := range []int{2, 3, 4, 7} {
			sample := mustFind(t, g, Options{Epsilon: epsilon, Method: Sample}, defaultTuning)
			for how, effort := range map[string]int{"in full": 1, "sampled": 0, "starved": 1} {
				gates := mustFind(t, g, Options{Epsilon: epsilon, Method: Skip, Effort: effort}, tunings[how]).Gates
				if !isSkipCover(g, oracle, gates, epsilon-1) || len(gates) > len(sample.Gates) {
					t.Errorf("%s, epsilon %d, %s, effort %d: got %v; sampling finds %d", name, epsilon, how, effort, gates, len(sample.Gates))
				}
				skipped, sampled = skipped+len(gates), sampled+len(sample.Gates)
			}
		}
	}
	if skipped >= sampled*95/100 {
		t.Errorf("skip covers have %d gates in all, and samples %d", skipped, sampled)
	}
}
