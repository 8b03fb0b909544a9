package analysis

import (
	"context"
	"encoding/json"
	"errors"
	"math"
	"math/rand/v2"
	"reflect"
	"runtime"
	"slices"
	"testing"

	gonum "gonum.org/v1/gonum/graph"
	"gonum.org/v1/gonum/graph/community"
	"gonum.org/v1/gonum/graph/simple"

	"github.com/gatemap/gatemap/internal/testkit/graphtest"
	"github.com/gatemap/gatemap/simplify/graph"
)

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

func TestDistancesMatchAllPairs(t *testing.T) {
	for seed := range uint64(90) {
		g := graphtest.Random(seed, 50)
		if longest := []int64{0, 3, 1_000_000}[seed%3]; longest > 0 && g.NumEdges() > 0 {
			g = graphtest.WithLengths(g, seed, 0, longest)
		}
		var distances []float64
		var total, diameter float64
		for u, row := range graphtest.AllPairs(g).Distance {
			for _, d := range row[:u] {
				if d >= 0 {
					distances = append(distances, float64(d))
					total, diameter = total+float64(d), max(diameter, float64(d))
				}
			}
		}
		pairs := float64(max(1, len(distances)))
		s := must(Distributions(t.Context(), g))
		if s.Sampled || s.Diameter != diameter || math.Abs(s.MeanDistance-total/pairs) > 1e-6 || len(s.Distances) > maxBins {
			t.Fatalf("seed %d: got %+v, want diameter %v and mean %v", seed, s, diameter, total/pairs)
		}
		for _, bin := range s.Distances {
			before := len(distances)
			distances = slices.DeleteFunc(distances, func(d float64) bool { return bin.From <= d && d < bin.To })
			if want := float64(before-len(distances)) / pairs; math.Abs(bin.Share-want) > 1e-12 {
				t.Fatalf("seed %d: got %+v, want the share %v", seed, bin, want)
			}
		}
		if len(distances) > 0 {
			t.Fatalf("seed %d: no bin holds %v", seed, distances)
		}
	}
}

func TestSummaryJSON(t *testing.T) {
	for want, g := range map[string]*graph.Graph{
		`{"distances":[],"degrees":[],"diameter":0,"meanDistance":0,"sampled":false}`: graphtest.FromEdges(0),
		`{"distances":[{"from":1,"to":2,"share":1}],"degrees":[{"degree":0,"count":1},{"degree":1,"count":2}],` +
			`"diameter":1,"meanDistance":1,"sampled":false}`: graphtest.FromEdges(3, [2]int32{0, 1}),
	} {
		if got := string(must(json.Marshal(must(Distributions(t.Context(), g))))); got != want {
			t.Errorf("got %s, want %s", got, want)
		}
	}
}

func TestSampleIsMarkedCloseAndRepeatable(t *testing.T) {
	g := graphtest.WithLengths(graphtest.Generate("road", 600, 1), 1, 1, 5000)
	exact, sample := must(Distributions(t.Context(), g)), must(summarise(t.Context(), g, 60))
	if !sample.Sampled || sample.Diameter > exact.Diameter || sample.Diameter < 0.95*exact.Diameter ||
		math.Abs(sample.MeanDistance/exact.MeanDistance-1) > 0.05 {
		t.Errorf("the sample has diameter %v and mean %v, against %v and %v", sample.Diameter, sample.MeanDistance, exact.Diameter, exact.MeanDistance)
	}
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(5))
	if !reflect.DeepEqual(sample, must(summarise(t.Context(), g, 60))) {
		t.Error("the summary depends on the number of cores")
	}
}

func TestCommunitiesFindPlantedGroups(t *testing.T) {
	// Cliques of 10, 9 and 8 vertices in a chain, and one vertex alone.
	want := slices.Concat(slices.Repeat([]int32{2}, 8), slices.Repeat([]int32{0}, 10), slices.Repeat([]int32{1}, 9), []int32{3})
	g := graphtest.Where(len(want), func(u, v int32) bool { return want[u] == want[v] || v == u+1 && want[v] != 3 })
	if got := must(Communities(t.Context(), g)); got.Count != 4 || !slices.Equal(got.Community, want) {
		t.Errorf("got %+v, want %v", got, want)
	}
}

func TestCommunitiesMatchGonum(t *testing.T) {
	for _, kind := range graph.RecipeKinds() {
		g, oracle := graphtest.Generate(kind, 500, 1), simple.NewUndirectedGraph()
		set := must(Communities(t.Context(), g))
		groups := make([][]gonum.Node, set.Count)
		for v, c := range set.Community {
			oracle.AddNode(simple.Node(v))
			groups[c] = append(groups[c], simple.Node(v))
		}
		var inside [][2]int32
		for _, e := range g.Edges() {
			oracle.SetEdge(simple.Edge{F: simple.Node(e[0]), T: simple.Node(e[1])})
			if set.Community[e[0]] == set.Community[e[1]] {
				inside = append(inside, e)
			}
		}
		if q := community.Q(oracle, groups, 1); math.Abs(q-set.Modularity) > 1e-9 {
			t.Errorf("%s: the modularity is %v, not %v", kind, q, set.Modularity)
		}
		if q := community.Q(oracle, community.Modularize(oracle, 1, rand.NewPCG(1, 1)).Communities(), 1); set.Modularity < 0.97*q {
			t.Errorf("%s: the modularity is %v, and gonum reaches %v", kind, set.Modularity, q)
		}
		if _, sizes := graphtest.FromEdges(g.NumVertices(), inside...).Components(); len(sizes) != set.Count {
			t.Errorf("%s: %d communities lie in %d pieces", kind, set.Count, len(sizes))
		}
	}
}

func TestCommunitiesWithoutEdges(t *testing.T) {
	for n := range 3 {
		if got := must(Communities(t.Context(), graphtest.FromEdges(n))); got.Count != n || got.Modularity != 0 || got.Community == nil {
			t.Errorf("%d vertices: got %+v", n, got)
		}
	}
}

func TestCancel(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	if _, err := Communities(ctx, graphtest.Path(9)); !errors.Is(err, context.Canceled) {
		t.Errorf("Communities: got %v", err)
	}
	if _, err := Distributions(ctx, graphtest.Path(9)); !errors.Is(err, context.Canceled) {
		t.Errorf("Distributions: got %v", err)
	}
}
