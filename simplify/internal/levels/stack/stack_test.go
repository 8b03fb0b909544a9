package stack

import (
	"context"
	"flag"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/gatemap/gatemap/internal/testkit/graphtest"
	"github.com/gatemap/gatemap/simplify/graph"
	"github.com/gatemap/gatemap/simplify/internal/cover"
	"github.com/gatemap/gatemap/simplify/internal/gategraph"
)

var seeds = flag.Uint64("seeds", 60, "how many random graphs to test")

// longGraph returns a seeded graph whose paths are long enough for several steps.
func longGraph(seed uint64) *graph.Graph {
	random := rand.New(rand.NewPCG(seed, 1))
	g := graphtest.Generate([]string{"road", "mesh", "grid"}[seed%3], 60+random.IntN(90), seed)
	if seed%2 == 0 { // a band with gaps and a few chords
		width := 2 + random.Int32N(4)
		g = graphtest.Where(120, func(u, v int32) bool { return v-u <= width && random.IntN(3) > 0 || random.IntN(4000) == 0 })
	}
	if random.IntN(3) == 0 {
		g = graphtest.Orient(g, seed, random.Float64()*0.8, random.Float64()*0.2)
	}
	switch random.IntN(4) {
	case 0:
		return graphtest.WithLengths(g, seed, 0, 2)
	case 1:
		return graphtest.WithLengths(g, seed, 1, 30)
	}
	return g
}

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

func TestEachStepIsAGateSetWithItsLinks(t *testing.T) {
	ctx, thirdSteps := context.Background(), 0
	for seed := range *seeds {
		g, random := longGraph(seed), rand.New(rand.NewPCG(seed, 2))
		oracle, epsilon := graphtest.AllPairs(g), 2+random.IntN(3)
		o := must(New(ctx, g, must(cover.Find(ctx, g, cover.Options{Epsilon: epsilon})).Gates, epsilon, 2))
		o.quota = []int{1, 12, defaultQuota}[random.IntN(3)]
		for step := 0; len(o.Gates) > 0; step++ {
			if pair, found := oracle.Uncovered(o.Gates, o.Epsilon); found {
				t.Fatalf("seed %d, step %d: %v has no gate between at epsilon %d", seed, step, pair, o.Epsilon)
			}
			if got, want := o.Links(), trueLinks(oracle, o.Gates, g.Directed()); !slices.Equal(got, want) {
				t.Fatalf("seed %d, step %d: the links are %v, want %v", seed, step, got, want)
			}
			if step == 3 {
				thirdSteps++
			}
			epsilon = o.LeastEpsilon() + random.IntN(4)
			kept := must(o.Choose(ctx, epsilon))
			o = must(o.Keep(ctx, o.Pad(kept, min(len(kept)+random.IntN(2), len(o.Gates)-1)), epsilon, random.IntN(8) > 0))
		}
	}
	if thirdSteps < 5 {
		t.Errorf("only %d graphs had a third step", thirdSteps)
	}
}

func trueLinks(oracle graphtest.Oracle, gates []int32, directed bool) (links []gategraph.Link) {
	for _, x := range gates {
		for _, y := range gates {
			if (directed || x < y) && oracle.Hops[x][y] > 0 && !slices.ContainsFunc(gates, func(z int32) bool { return oracle.Between(x, z, y) }) {
				links = append(links, gategraph.Link{From: x, To: y, Weight: oracle.Distance[x][y]})
			}
		}
	}
	return links
}

// On a path with a gate every 4 hops, the tails lose nothing: epsilon 13 needs every third gate.
func TestTailsAreTightOnAPath(t *testing.T) {
	var gates []int32
	for x := int32(4); x < 240; x += 4 {
		gates = append(gates, x)
	}
	ctx := context.Background()
	o := must(New(ctx, graphtest.Path(241), gates, 5, 1))
	if kept := must(o.Choose(ctx, 13)); len(kept) != 19 {
		t.Errorf("%d of %d gates were kept, want 19", len(kept), len(gates))
	}
}
