package route

import (
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/gatemap/gatemap/internal/testkit/graphtest"
	"github.com/gatemap/gatemap/simplify/graph"
	"github.com/gatemap/gatemap/simplify/internal/csr"
	"github.com/gatemap/gatemap/simplify/internal/gategraph"
)

// asNetwork makes every vertex of g a gate, and every edge a link.
func asNetwork(g *graph.Graph) (*csr.Graph, []gategraph.Link) {
	gates := make([]int32, g.NumVertices())
	for x := range gates {
		gates[x] = int32(x)
	}
	var links []gategraph.Link
	for _, ends := range g.Arcs() {
		weight, _ := g.ArcLength(ends[0], ends[1])
		links = append(links, gategraph.Link{From: ends[0], To: ends[1], Weight: weight})
	}
	return gategraph.Graph(gates, links, g.Directed()), links
}

func TestCrossingsAreShortest(t *testing.T) {
	for seed := range uint64(120) {
		g := graphtest.Random(seed, 80)
		if seed >= 60 {
			g = graphtest.RandomDirected(seed, 80)
		}
		g = graphtest.WithLengths(g, seed, int64(seed%2), []int64{1, 2, 100}[seed%3])
		network, links := asNetwork(g)
		labels, _ := buildLabels(t.Context(), network, labelBudget)
		landmarks, _ := placeLandmarks(t.Context(), network)
		crossings := map[string]crossing{"labels": labels.newCrossing(), "landmarks": landmarks.newCrossing()}
		oracle, random := graphtest.AllPairs(g), rand.New(rand.NewPCG(seed, 1))
		around := func(v int32) []access {
			found := []access{{v, random.Int64N(4)}}
			for _, w := range g.Neighbors(v) {
				found = append(found, access{w, random.Int64N(4)})
			}
			return found
		}
		for range 100 {
			entries, exits := around(random.Int32N(int32(network.Len()))), around(random.Int32N(int32(network.Len())))
			want := int64(far)
			for _, entry := range entries {
				for _, exit := range exits {
					if d := oracle.Distance[entry.place][exit.place]; d >= 0 {
						want = min(want, entry.distance+d+exit.distance)
					}
				}
			}
			for name, c := range crossings {
				if got := c.shortest(entries, exits); got != want {
					t.Fatalf("seed %d, %s: from %v to %v is %d, want %d", seed, name, entries, exits, got, want)
				}
				if want != far && walk(c.way(), links, g.Directed()) != want {
					t.Fatalf("seed %d, %s: %+v is not a way of length %d", seed, name, c.way(), want)
				}
			}
		}
	}
}

// walk returns the length of w, or -1 if it is broken.
func walk(w way, links []gategraph.Link, directed bool) int64 {
	at, length := w.entry.place, w.entry.distance+w.exit.distance
	for _, h := range w.hops {
		i := slices.IndexFunc(links, func(l gategraph.Link) bool {
			return l.From == at && l.To == h || !directed && l.From == h && l.To == at
		})
		if i < 0 {
			return -1
		}
		at, length = h, length+links[i].Weight
	}
	if at != w.exit.place {
		return -1
	}
	return length
}

func TestCostlyLabelsAreAbandoned(t *testing.T) {
	network, _ := asNetwork(graphtest.Generate("random", 1000, 1))
	if l, err := buildLabels(t.Context(), network, 1000*2048); l != nil || err != nil {
		t.Errorf("got labels, or the error %v", err)
	}
}
