package analysis

import (
	"context"
	"errors"
	"math"
	"runtime"
	"slices"
	"testing"

	"github.com/gatemap/gatemap/internal/testkit/graphtest"
	"github.com/gatemap/gatemap/simplify/graph"
)

// plainBetweenness follows the definition, pair by pair.
func plainBetweenness(g *graph.Graph) []float64 {
	n, d := g.NumVertices(), graphtest.AllPairs(g).Distance
	paths := make([][]float64, n)
	for s := range n {
		paths[s] = make([]float64, n)
		paths[s][s] = 1
		for hops := range int64(n) {
			for v := range n {
				for _, u := range g.Neighbors(int32(v)) {
					if _, arc := g.ArcLength(u, int32(v)); arc && d[s][u] == hops && d[s][v] == hops+1 {
						paths[s][v] += paths[s][u]
					}
				}
			}
		}
	}
	want := make([]float64, n)
	for s := range n {
		for t := range n {
			for v := range n {
				if (t < s || g.Directed()) && d[s][v] > 0 && d[v][t] > 0 && d[s][v]+d[v][t] == d[s][t] {
					want[v] += paths[s][v] * paths[v][t] / paths[s][t]
				}
			}
		}
	}
	return want
}

// randomGraph is directed for an odd seed.
func randomGraph(seed uint64, most int) *graph.Graph {
	if seed%2 == 1 {
		return graphtest.RandomDirected(seed, most)
	}
	return graphtest.Random(seed, most)
}

func TestBetweennessFollowsTheDefinition(t *testing.T) {
	for seed := range uint64(40) {
		g := randomGraph(seed, 40)
		got, err := Betweenness(t.Context(), graphtest.WithLengths(g, seed, 1, 9), nil)
		if err != nil || got.Sampled != 0 || got.Error != 0 {
			t.Fatalf("seed %d: sampled %d, error %v, %v", seed, got.Sampled, got.Error, err)
		}
		for v, want := range plainBetweenness(g) {
			if !(math.Abs(float64(got.Values[v])-want) <= 1e-6*(1+want)) {
				t.Fatalf("seed %d: vertex %d has %v, want %v", seed, v, got.Values[v], want)
			}
		}
	}
}

func TestBetweennessSurvivesMorePathsThanAFloatHolds(t *testing.T) {
	// A chain of 1,100 diamonds has 2^1100 shortest paths from end to end.
	const diamonds = 1100
	var edges [][2]int32
	for joint := int32(0); joint < 3*diamonds; joint += 3 {
		edges = append(edges, [2]int32{joint, joint + 1}, [2]int32{joint, joint + 2}, [2]int32{joint + 1, joint + 3}, [2]int32{joint + 2, joint + 3})
	}
	got, err := Betweenness(t.Context(), graphtest.FromEdges(3*diamonds+1, edges...), nil)
	if err != nil {
		t.Fatal(err)
	}
	// The middle joint parts two halves, and shares the pair across each of its diamonds.
	const half = 3 * diamonds / 2
	if want := float32(half*half + 1); got.Values[half] != want {
		t.Errorf("the middle has %v, want %v", got.Values[half], want)
	}
}

func TestEstimatedBetweennessStatesItsError(t *testing.T) {
	for _, kind := range []string{"road", "scale-free", "small-world"} {
		g := graphtest.Generate(kind, 1000, 3)
		exact, _ := betweenness(t.Context(), g, g.NumVertices(), nil)
		estimate, _ := betweenness(t.Context(), g, 100, nil)
		var worst float64
		for v, x := range exact.Values {
			worst = max(worst, math.Abs(float64(estimate.Values[v]-x)))
		}
		worst /= float64(slices.Max(estimate.Values))
		if estimate.Sampled != 100 || worst > 4*estimate.Error || worst < estimate.Error/4 {
			t.Errorf("%s: %d sources, stated error %.3f, worst error %.3f", kind, estimate.Sampled, estimate.Error, worst)
		}
	}
}

func TestBetweennessIsTheSameOnAnyNumberOfCores(t *testing.T) {
	g := graphtest.Generate("small-world", 500, 1)
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(1))
	one, _ := betweenness(t.Context(), g, 90, nil)
	runtime.GOMAXPROCS(3)
	three, _ := betweenness(t.Context(), g, 90, nil)
	if !slices.Equal(one.Values, three.Values) || one.Error != three.Error {
		t.Error("the results differ")
	}
}

func TestPageRankIsTheWalksFixedPoint(t *testing.T) {
	for seed := range uint64(40) {
		g := randomGraph(seed, 60)
		got, err := PageRank(t.Context(), g)
		if err != nil {
			t.Fatal(err)
		}
		n := int32(g.NumVertices())
		leaving, _, _ := g.Forward()
		var total float64
		for v := range n {
			var arriving float64
			for u := range n {
				step := 1 / float64(n)
				if leaving[u+1] > leaving[u] {
					step *= 0.15
				}
				if _, joined := g.ArcLength(u, v); joined {
					step += 0.85 / float64(leaving[u+1]-leaving[u])
				}
				arriving += step * float64(got.Values[u])
			}
			if !(math.Abs(arriving-float64(got.Values[v])) < 1e-6) {
				t.Fatalf("seed %d: vertex %d has %v, but a step gives it %v", seed, v, got.Values[v], arriving)
			}
			total += arriving
		}
		if n > 0 && math.Abs(total-1) > 1e-5 {
			t.Fatalf("seed %d: the ranks add up to %v", seed, total)
		}
	}
}

func TestScoresStopWhenCancelled(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	_, rankErr := PageRank(ctx, graphtest.Path(5))
	_, betweenErr := Betweenness(ctx, graphtest.Path(5), nil)
	if !errors.Is(rankErr, context.Canceled) || !errors.Is(betweenErr, context.Canceled) {
		t.Errorf("got %v and %v", rankErr, betweenErr)
	}
}
