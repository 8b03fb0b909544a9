package spanner

import (
	"math/rand/v2"
	"testing"

	"github.com/gatemap/gatemap/internal/testkit/graphtest"
	"github.com/gatemap/gatemap/simplify/graph"
	"github.com/gatemap/gatemap/simplify/internal/gategraph"
)

func TestLongestDetour(t *testing.T) {
	for _, c := range []struct {
		weight  int64
		stretch float64
		want    int64
	}{{100, 1.15, 115}, {10, 1.1, 11}, {3, 4.0 / 3, 4}, {3, 1.33, 3}, {0, 1e300, 0}, {1e15, 1, 1e15}} {
		if got := longestDetour(c.weight, c.stretch); got != c.want {
			t.Errorf("weight %d at stretch %v allows %d, want %d", c.weight, c.stretch, got, c.want)
		}
	}
}

func TestWithinOnceHubsAreInUse(t *testing.T) {
	g := graphtest.Generate("scale-free", 150, 1)
	checkWithin(t, graphtest.WithLengths(g, 1, 0, 5))
	checkWithin(t, graphtest.WithLengths(graphtest.Orient(g, 1, 0.5, 0.25), 1, 0, 5))
}

func checkWithin(t *testing.T, g *graph.Graph) {
	gates := int32(g.NumVertices())
	net, oracle := newKept(int(gates), g.Directed()), graphtest.AllPairs(g)
	for _, ends := range g.Arcs() {
		weight, _ := g.ArcLength(ends[0], ends[1])
		net.add(ends[0], ends[1], weight)
	}
	random := rand.New(rand.NewPCG(1, 1))
	for range 20_000 {
		x, y, slack := random.Int32N(gates), random.Int32N(gates), random.Int64N(3)-1
		if oracle.Distance[x][y] < 0 && net.within(x, y, 1000) {
			t.Fatalf("found a path from %d to %d, where there is none", x, y)
		}
		if x != y && oracle.Distance[x][y] >= 0 && net.within(x, y, oracle.Distance[x][y]+slack) != (slack >= 0) {
			t.Fatalf("%d and %d are %d apart, and were misjudged with a slack of %d", x, y, oracle.Distance[x][y], slack)
		}
	}
	if net.hubs.to == nil {
		t.Error("the hubs were never measured")
	}
}

func TestBackboneWithNoTimeToSearch(t *testing.T) {
	const n = 40
	clique := graphtest.WithLengths(graphtest.Where(n, func(_, _ int32) bool { return true }), 1, 0, 9)
	var gates []int32
	for x := range int32(n) {
		gates = append(gates, x)
	}
	var links []gategraph.Link
	for _, ends := range clique.Edges() {
		links = append(links, gategraph.Link{From: ends[0], To: ends[1], Weight: clique.Length(ends[0], ends[1])})
	}
	keep, err := New(gates, links).backbone(t.Context(), 1)
	if err != nil {
		t.Fatal(err)
	}
	var kept [][2]int32
	for i, l := range links {
		if keep[i] {
			kept = append(kept, [2]int32{l.From, l.To})
		}
	}
	if _, sizes := graphtest.FromEdges(n, kept...).Components(); len(sizes) != 1 || len(kept) > Readable*n {
		t.Errorf("%d links in %d components", len(kept), len(sizes))
	}
}
