package rank

import (
	"context"
	"math"
	"slices"
	"testing"

	"github.com/gatemap/gatemap/internal/testkit/graphtest"
	"github.com/gatemap/gatemap/simplify/graph"
)

func quiet(string, int) func(int) { return func(int) {} }

func testGraphs() map[string]*graph.Graph {
	return map[string]*graph.Graph{
		"scale-free": graphtest.Generate("scale-free", 150, 1),
		"lengths":    graphtest.WithLengths(graphtest.Generate("mesh", 150, 1), 1, 1, 9),
		"components": graphtest.Where(150, func(u, v int32) bool { return v == u+1 && v != 70 && v != 120 && v != 145 }),
		"directed":   graphtest.Orient(graphtest.Generate("random", 150, 1), 1, 0.1, 0.3),
	}
}

// bestGreedy returns the share of all pairs that plain greedy carries with count gates.
func bestGreedy(o graphtest.Oracle, count int) float64 {
	open := connected(o)
	all := len(open)
	for range count {
		var best [][2]int32
		for x := range int32(len(o.Distance)) {
			if left := missedBy(o, open, x); best == nil || len(left) < len(best) {
				best = left
			}
		}
		open = best
	}
	return 1 - float64(len(open))/float64(all)
}

func connected(o graphtest.Oracle) (pairs [][2]int32) {
	for u, row := range o.Distance {
		for v, d := range row {
			if u != v && d >= 0 {
				pairs = append(pairs, [2]int32{int32(u), int32(v)})
			}
		}
	}
	return pairs
}

func missedBy(o graphtest.Oracle, pairs [][2]int32, gates ...int32) [][2]int32 {
	return slices.DeleteFunc(slices.Clone(pairs), func(p [2]int32) bool {
		return slices.ContainsFunc(gates, func(x int32) bool {
			there, on := o.Distance[p[0]][x], o.Distance[x][p[1]]
			return there >= 0 && on >= 0 && there+on == o.Distance[p[0]][p[1]]
		})
	})
}

func TestOrderIsNearlyGreedyOverAllPairs(t *testing.T) {
	const count = 5
	for name, g := range testGraphs() {
		var all []int32
		for v := range int32(g.NumVertices()) {
			all = append(all, v)
		}
		routes, err := Sample(context.Background(), NewPairs(g), Original(g), all, 2, quiet)
		if err != nil {
			t.Fatal(err)
		}
		oracle, gates := graphtest.AllPairs(g), routes.Order(all)[:count]
		pairs := connected(oracle)
		carried := 1 - float64(len(missedBy(oracle, pairs, gates...)))/float64(len(pairs))
		if want := bestGreedy(oracle, count); carried < want-0.02 {
			t.Errorf("%s: %v carry %.3f, and plain greedy %.3f", name, gates, carried, want)
		}
		if sampled := routes.Carried(gates); math.Abs(sampled-carried) > 0.01 {
			t.Errorf("%s: the sample says %.3f are carried, and all pairs say %.3f", name, sampled, carried)
		}
	}
}

// The count of all pairs is checked against the oracle in package levels.
func TestEstimatesAreWithinTheirErrors(t *testing.T) {
	var estimates, outside int
	for name, g := range testGraphs() {
		for step := 7; step < 17; step++ {
			level := slices.Repeat([]uint8{1}, g.NumVertices())
			for v := step; v < len(level); v += step {
				level[v] = 0
			}
			figures := func(sources int) Figures {
				f, err := measure(context.Background(), NewPairs(g), Original(g), level, 1, sources, 2, quiet)
				if err != nil {
					t.Fatal(err)
				}
				return f[0]
			}
			truth, sampled := figures(g.NumVertices()), figures(48)
			for _, e := range [][2]Estimate{{truth.RoutesCarried, sampled.RoutesCarried}, {truth.MeanStretch, sampled.MeanStretch}} {
				if e[0].Error != 0 || e[1].Error <= 0 || e[1].Error > e[0].Value/2 {
					t.Errorf("%s: all pairs give %v, and a sample %v", name, e[0], e[1])
				}
				if estimates++; math.Abs(e[0].Value-e[1].Value) > e[1].Error {
					outside++
				}
			}
		}
	}
	if outside > estimates/10 {
		t.Errorf("%d of %d estimates are off by more than their error", outside, estimates)
	}
}
