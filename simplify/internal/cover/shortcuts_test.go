package cover

import (
	"math/rand/v2"
	"testing"

	"github.com/gatemap/gatemap/internal/testkit/graphtest"
	"github.com/gatemap/gatemap/simplify/graph"
	"github.com/gatemap/gatemap/simplify/internal/cover/demand"
	"github.com/gatemap/gatemap/simplify/internal/cover/hitting"
)

// items joins each of n vertices to between least and 3 of the hubs.
func items(n, hubs, least int) *graph.Graph {
	random := rand.New(rand.NewPCG(1, 1))
	var edges [][2]int32
	for item := range int32(n) {
		for _, hub := range random.Perm(hubs)[:least+random.IntN(4-least)] {
			edges = append(edges, [2]int32{item, int32(n + hub)})
		}
	}
	return graphtest.FromEdges(n+hubs, edges...)
}

func TestFixedHubsLeaveAMinimalGateSet(t *testing.T) {
	t.Parallel()
	for least := 1; least <= 2; least++ {
		plain := items(190, 6, least)
		for i, g := range []*graph.Graph{plain, graphtest.WithLengths(plain, 1, 0, 3), graphtest.Orient(plain, 1, 0.4, 0.3)} {
			if findHubs(demand.NewGraph(g, true), tunings["shortcuts"].hubDegree+1) == nil {
				t.Fatalf("graph %d has no hubs", i)
			}
			tune, oracle := tunings["shortcuts"], graphtest.AllPairs(g)
			tune.hubDegree++
			for epsilon := 2; epsilon <= 4; epsilon++ {
				result := mustFind(t, g, Options{Epsilon: epsilon, Effort: least}, tune)
				if open, needless := audit(interiors(oracle, epsilon), result.Gates); open > 0 || needless > 0 {
					t.Errorf("graph %d at epsilon %d: %d open pairs and %d needless gates", i, epsilon, open, needless)
				}
			}
		}
	}
}

func TestStartingWithEdgesLeavesAMinimalGateSet(t *testing.T) {
	t.Parallel()
	tried := 0
	for i := uint64(0); tried < 4; i++ {
		if i == 200 {
			t.Fatal("too few graphs have witnesses for most edges")
		}
		g := graphtest.Generate("random", 200, i)
		if tried%2 == 1 {
			g = graphtest.Orient(g, i, 0.8, 0.1)
		}
		lister, _ := demand.NewLister(demand.NewGraph(g, true), demand.Pairs(3), 0)
		if _, ok, _ := lister.ListEdges(t.Context(), func(*hitting.List) error { return nil }); !ok {
			continue
		}
		tried++
		demands := interiors(graphtest.AllPairs(g), 3)
		for effort := 1; effort <= 3; effort += 2 {
			result := mustFind(t, g, Options{Epsilon: 3, Effort: effort}, tunings["shortcuts"])
			if open, needless := audit(demands, result.Gates); open > 0 || needless > 0 {
				t.Errorf("graph %d at effort %d: %d open pairs and %d needless gates", i, effort, open, needless)
			}
		}
	}
}
