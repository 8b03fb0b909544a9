package levels

import (
	"context"
	"flag"
	"fmt"
	"maps"
	"math"
	"slices"
	"testing"

	"github.com/gatemap/gatemap/internal/testkit/graphtest"
	"github.com/gatemap/gatemap/simplify/graph"
	"github.com/gatemap/gatemap/simplify/internal/cover"
	"github.com/gatemap/gatemap/simplify/internal/gategraph"
	"github.com/gatemap/gatemap/simplify/internal/levels/rank"
)

var seeds = flag.Uint64("seeds", 6, "how many random graphs of each kind to test")

// smallTop gives graphs that the oracle can handle several levels.
const smallTop = 3

func smallLevels(t *testing.T, g *graph.Graph, epsilon int) ([]*Level, []int32) {
	t.Helper()
	ctx := context.Background()
	found, err := cover.Find(ctx, g, cover.Options{Epsilon: epsilon})
	if err != nil {
		t.Fatal(err)
	}
	links, err := gategraph.Links[gategraph.Link](ctx, g, found.Gates, epsilon, math.MaxInt, func(int) {})
	if err != nil {
		t.Fatal(err)
	}
	b := &builder{g: g, top: smallTop, workers: 2, mayGrow: true, stage: func(string, int) func(int) { return func(int) {} }}
	levels, order, err := b.build(ctx, &Level{
		Epsilon: epsilon, Gates: found.Gates, Links: links, Territory: gategraph.Territories(g, found.Gates), degree: degrees(found.Gates, links),
	})
	if err != nil {
		t.Fatal(err)
	}
	return levels, order
}

func TestLevelsAgainstTheOracle(t *testing.T) {
	graphs := graphtest.Named()
	maps.Copy(graphs, graphtest.NamedDirected())
	for seed := range *seeds {
		graphs[fmt.Sprint("random ", seed)] = graphtest.Random(seed, 120)
		graphs[fmt.Sprint("flat ", seed)] = graphtest.Generate([]string{"road", "mesh", "grid"}[seed%3], 130+int(seed%40), seed)
		graphs[fmt.Sprint("directed ", seed)] = graphtest.RandomDirected(seed, 120)
		graphs[fmt.Sprint("one-way ", seed)] = graphtest.Orient(graphs[fmt.Sprint("flat ", seed)], seed, float64(seed%4)/4, float64(seed%2)/8)
	}
	var stacked, ranked int
	for name, plain := range graphs {
		seed := uint64(plain.NumEdges())
		for measure, g := range map[string]*graph.Graph{
			"hops": plain, "ties and zeros": graphtest.WithLengths(plain, seed, 0, 2), "lengths": graphtest.WithLengths(plain, seed, 1, 50),
		} {
			t.Run(name+"/"+measure, func(t *testing.T) {
				levels, order := smallLevels(t, g, 2+int(seed%2))
				checkNesting(t, g, levels, order)
				oracle := graphtest.AllPairs(g)
				for k, l := range levels {
					if l.Epsilon == 0 {
						ranked++
						checkRanked(t, g, oracle, l)
					} else {
						stacked += min(1, len(levels)-1-k)
						checkExact(t, g, oracle, l)
					}
					checkFigures(t, oracle, l)
				}
			})
		}
	}
	if stacked < 20 || ranked < 20 {
		t.Errorf("only %d stacked and %d ranked levels were tested", stacked, ranked)
	}
}

func checkNesting(t *testing.T, g *graph.Graph, levels []*Level, order []int32) {
	t.Helper()
	for v, sorted := range slices.Sorted(slices.Values(order)) {
		if int(sorted) != v || len(order) != g.NumVertices() {
			t.Fatalf("the order %v does not hold each vertex once", order)
		}
	}
	least, most := 0, smallTop
	for k, l := range levels {
		if len(l.Gates) < least || len(l.Gates) > most {
			t.Errorf("level %d has %d gates, want %d to %d", k, len(l.Gates), least, most)
		}
		if !slices.Equal(l.Gates, slices.Sorted(slices.Values(order[:len(l.Gates)]))) {
			t.Errorf("level %d is not the start of the order", k)
		}
		least, most = len(l.Gates)+1, MostGrowth*len(l.Gates)
	}
}

func checkExact(t *testing.T, g *graph.Graph, oracle graphtest.Oracle, l *Level) {
	t.Helper()
	if pair, found := oracle.Uncovered(l.Gates, l.Epsilon); found {
		t.Errorf("%v has no gate between at epsilon %d", pair, l.Epsilon)
	}
	var want []gategraph.Link
	for _, x := range l.Gates {
		for _, y := range l.Gates {
			if (x < y || g.Directed()) && oracle.Hops[x][y] > 0 && !slices.ContainsFunc(l.Gates, func(z int32) bool { return oracle.Between(x, z, y) }) {
				want = append(want, gategraph.Link{From: x, To: y, Weight: oracle.Distance[x][y]})
			}
		}
	}
	if !slices.Equal(l.Links, want) {
		t.Errorf("links at epsilon %d are %v, want %v", l.Epsilon, l.Links, want)
	}
}

func checkRanked(t *testing.T, g *graph.Graph, oracle graphtest.Oracle, l *Level) {
	t.Helper()
	if len(l.Links) > rank.MostLinks*len(l.Gates) || !slices.IsSortedFunc(l.Links, gategraph.ByEnds) {
		t.Errorf("%d gates have the links %v", len(l.Gates), l.Links)
	}
	touch := map[[2]int32]bool{}
	for _, ends := range g.Edges() {
		x, y := l.Territory[ends[0]], l.Territory[ends[1]]
		touch[[2]int32{x, y}], touch[[2]int32{y, x}] = true, true
	}
	var edges [][2]int32
	for _, link := range l.Links {
		edges = append(edges, [2]int32{link.From, link.To})
		if want := oracle.Distance[link.From][link.To]; link.Weight != want || want < 0 || !touch[[2]int32{link.From, link.To}] {
			t.Errorf("the link %v should weigh %d and join territories that touch", link, want)
		}
	}
	joined, _ := graphtest.FromEdges(g.NumVertices(), edges...).Components()
	for _, x := range l.Gates {
		for _, y := range l.Gates {
			if oracle.Distance[x][y] >= 0 && oracle.Distance[y][x] >= 0 && (touch[[2]int32{x, y}] || !g.Directed()) && joined[x] != joined[y] {
				t.Fatalf("no links join the gates %d and %d", x, y)
			}
		}
	}
}

// checkFigures expects no sampling error, since small graphs are counted in full.
func checkFigures(t *testing.T, oracle graphtest.Oracle, l *Level) {
	t.Helper()
	var pairs, carried, detours, excess float64
	for u, row := range oracle.Distance {
		for v, direct := range row {
			if u == v || direct < 0 {
				continue
			}
			through := int64(math.MaxInt64)
			for _, x := range l.Gates {
				if row[x] >= 0 && oracle.Distance[x][v] >= 0 {
					through = min(through, row[x]+oracle.Distance[x][v])
				}
			}
			if pairs++; through == direct {
				carried++
			}
			if direct > 0 && through < math.MaxInt64 {
				detours, excess = detours+1, excess+float64(through-direct)/float64(direct)
			}
		}
	}
	for got, want := range map[*rank.Estimate]float64{&l.RoutesCarried: carried / max(pairs, 1), &l.MeanStretch: 1 + excess/max(detours, 1)} {
		if !(math.Abs(got.Value-want) < 1e-9) || got.Error != 0 {
			t.Errorf("a level of %d gates has the figure %v, want %v", len(l.Gates), *got, want)
		}
	}
}
