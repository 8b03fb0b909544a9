package baseline_test

import (
	"errors"
	"math"
	"slices"
	"testing"

	"github.com/gatemap/gatemap/internal/testkit/baseline"
	"github.com/gatemap/gatemap/internal/testkit/graphtest"
)

func TestInstanceAndGatesMatchTheDefinition(t *testing.T) {
	for seed := range uint64(60) {
		g, epsilon := graphtest.Random(seed, 50), 2+int(seed%5)
		oracle := graphtest.AllPairs(g)
		instance, err := baseline.Construct(t.Context(), g, epsilon, math.MaxInt64)
		if err != nil {
			t.Fatal(err)
		}
		for v := range int32(g.NumVertices()) {
			for u := range v {
				pair := slices.Index(instance.U, [2]int32{u, v})
				if (pair >= 0) != (oracle.Hops[u][v] == epsilon) {
					t.Fatalf("seed %d: %d and %d are %d hops apart, and at place %d in U", seed, u, v, oracle.Hops[u][v], pair)
				}
				for x, pairs := range instance.C {
					if pair >= 0 && slices.Contains(pairs, int32(pair)) != oracle.Between(u, int32(x), v) {
						t.Fatalf("seed %d: C(%d) is wrong about %d and %d", seed, x, u, v)
					}
				}
			}
		}
		gates, err := instance.Greedy(t.Context())
		if pair, found := oracle.Uncovered(gates, epsilon); found || err != nil {
			t.Fatalf("seed %d: %v is not covered: %v", seed, pair, err)
		}
	}
}

func TestGreedyPicksTheMiddleOfASpider(t *testing.T) {
	spider := graphtest.Where(10, func(u, v int32) bool { return v < 4 && u == 0 || v >= 4 && u == v-3 })
	if gates, err := baseline.Gates(t.Context(), spider, 4, math.MaxInt64); !slices.Equal(gates, []int32{0}) {
		t.Errorf("got %v, %v; want the middle alone", gates, err)
	}
}

func TestGivesUpBeyondItsMemory(t *testing.T) {
	if _, err := baseline.Gates(t.Context(), graphtest.Path(100), 5, 1000); !errors.Is(err, baseline.ErrTooLarge) {
		t.Errorf("got %v, want ErrTooLarge", err)
	}
}
