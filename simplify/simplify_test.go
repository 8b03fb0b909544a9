package simplify_test

import (
	"context"
	"errors"
	"fmt"
	"maps"
	"math"
	"reflect"
	"runtime"
	"slices"
	"strings"
	"sync"
	"testing"

	"github.com/gatemap/gatemap/internal/testkit/graphtest"
	"github.com/gatemap/gatemap/simplify"
	"github.com/gatemap/gatemap/simplify/graph"
)

// A fixture is a graph with its oracle and its exact gate graph.
type fixture struct {
	g      *graph.Graph
	oracle graphtest.Oracle
	exact  *simplify.Result
}

// fixtures holds named and seeded random graphs at several epsilons, by hops and
// with lengths that are full of ties and zeros.
var fixtures = sync.OnceValues(func() (map[string]fixture, error) {
	graphs := graphtest.Named()
	maps.DeleteFunc(graphs, func(_ string, g *graph.Graph) bool { return g.NumVertices() > 70 }) // the oracles are cubic
	for seed := range uint64(20) {
		graphs[fmt.Sprint("random ", seed)] = graphtest.Random(seed, 50)
	}
	for seed := range uint64(10) {
		graphs[fmt.Sprint("random directed ", seed)] = graphtest.RandomDirected(seed, 50)
	}
	maps.Copy(graphs, graphtest.NamedDirected())
	all := map[string]fixture{}
	for name, plain := range graphs {
		for measure, g := range map[string]*graph.Graph{
			"hops":   plain,
			"ties":   graphtest.WithLengths(plain, 1, 0, 2),
			"spread": graphtest.WithLengths(plain, 2, 1, 1000),
		} {
			oracle := graphtest.AllPairs(g)
			for _, epsilon := range []int{2, 3, 5, 9} {
				r, err := simplify.Simplify(context.Background(), g, simplify.Options{Epsilon: epsilon})
				if err != nil {
					return nil, err
				}
				all[fmt.Sprint(name, "/", measure, "/", epsilon)] = fixture{g, oracle, r}
			}
		}
	}
	return all, nil
})

func eachFixture(t *testing.T, test func(*testing.T, fixture)) {
	t.Parallel()
	all, err := fixtures()
	if err != nil {
		t.Fatal(err)
	}
	for _, name := range slices.Sorted(maps.Keys(all)) {
		t.Run(name, func(t *testing.T) { test(t, all[name]) })
	}
}

func mustSimplify(t testing.TB, g *graph.Graph, o simplify.Options) *simplify.Result {
	t.Helper()
	r, err := simplify.Simplify(t.Context(), g, o)
	if err != nil {
		t.Fatal(err)
	}
	return r
}

// trueLinks is the definition of the gate graph.
func trueLinks(o graphtest.Oracle, gates []int32, epsilon int) (links []simplify.Link) {
	for _, x := range gates {
		for _, y := range gates {
			if (x < y || o.Directed) && o.Hops[x][y] > 0 && o.Hops[x][y] < epsilon && !slices.ContainsFunc(gates, func(z int32) bool { return o.Between(x, z, y) }) {
				links = append(links, simplify.Link{From: x, To: y, Weight: o.Distance[x][y]})
			}
		}
	}
	return links
}

func TestResultMeetsTheDefinition(t *testing.T) {
	eachFixture(t, func(t *testing.T, f fixture) {
		r := f.exact
		if pair, found := f.oracle.Uncovered(r.Gates, r.Epsilon); found {
			t.Fatalf("no gate between %v", pair)
		}
		if want := trueLinks(f.oracle, r.Gates, r.Epsilon); !slices.Equal(r.Links, want) {
			t.Fatalf("links %v, want %v", r.Links, want)
		}
		either := f.oracle
		if f.g.Directed() {
			either = graphtest.AllPairs(f.g.Undirected())
		}
		for v, got := range r.Territory {
			distance, hops, want := either.Distance[v], either.Hops[v], int32(-1)
			for _, x := range r.Gates {
				if hops[x] >= 0 && (want < 0 || distance[x] < distance[want] || distance[x] == distance[want] && hops[x] < hops[want]) {
					want = x
				}
			}
			if got != want {
				t.Fatalf("vertex %d is in the territory of %d, want %d", v, got, want)
			}
		}
	})
}

func TestLinksOfManyBatches(t *testing.T) {
	for _, kind := range []string{"road", "scale-free"} {
		g := graphtest.Generate(kind, 260, 1)
		r := mustSimplify(t, g, simplify.Options{Epsilon: 3})
		if len(r.Gates) <= 64 {
			t.Fatalf("%s: %d gates fit in one batch", kind, len(r.Gates))
		}
		if !slices.Equal(r.Links, trueLinks(graphtest.AllPairs(g), r.Gates, r.Epsilon)) {
			t.Errorf("%s: the links differ from the definition", kind)
		}
	}
}

func TestUnitLengthsGiveTheResultOfHops(t *testing.T) {
	for seed := range uint64(12) {
		g, o := graphtest.Random(seed, 150), simplify.Options{}
		o.Epsilon, o.Stretch = []int{simplify.Auto, 2, 3, 6}[seed%4], []float64{1, 1, 2}[seed%3]
		if got, want := mustSimplify(t, graphtest.WithLengths(g, 0, 1, 1), o), mustSimplify(t, g, o); !reflect.DeepEqual(got, want) {
			t.Errorf("seed %d: got %+v, want %+v", seed, got, want)
		}
	}
}

func TestCoresDoNotChangeTheResult(t *testing.T) {
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(0))
	plain, o := graphtest.Generate("mesh", 900, 1), simplify.Options{Stretch: 1.5}
	for _, g := range []*graph.Graph{plain, graphtest.WithLengths(plain, 1, 1, 3)} {
		runtime.GOMAXPROCS(1)
		want := mustSimplify(t, g, o)
		runtime.GOMAXPROCS(5)
		if !reflect.DeepEqual(mustSimplify(t, g, o), want) {
			t.Errorf("with lengths %v, five cores differ from one", g.HasLengths())
		}
	}
}

func TestExtremeEpsilons(t *testing.T) {
	path := graphtest.Path(700)
	for _, g := range []*graph.Graph{graphtest.FromEdges(0), path, graphtest.WithLengths(path, 1, 0, 1)} {
		for _, epsilon := range []int{simplify.Auto, 300, math.MaxInt} {
			r := mustSimplify(t, g, simplify.Options{Epsilon: epsilon})
			if err := simplify.Verify(t.Context(), g, r, nil); err != nil {
				t.Errorf("epsilon %d: %v", epsilon, err)
			}
			router := mustRouter(t, g, r)
			if g.NumVertices() == 0 {
				continue
			}
			if route, _ := router.Route(0, 699); len(route.Path) != 700 || route.Distance != g.Distances(0)[699] {
				t.Errorf("epsilon %d: the route has %d vertices and length %d", epsilon, len(route.Path), route.Distance)
			}
		}
	}
}

func TestGraphKeepsIDsAttributesAndWeights(t *testing.T) {
	g, err := graphtest.Generate("road", 120, 1).WithLengths(graph.StraightLine)
	if err != nil {
		t.Fatal(err)
	}
	r := mustSimplify(t, g, simplify.Options{Epsilon: 4})
	h := r.Graph(g)
	if h.NumVertices() != len(r.Gates) || h.NumEdges() != len(r.Links) {
		t.Fatalf("%d vertices and %d edges, want %d and %d", h.NumVertices(), h.NumEdges(), len(r.Gates), len(r.Links))
	}
	for i, x := range r.Gates {
		if h.ID(int32(i)) != g.ID(x) || h.VertexColumn("x").Value(i) != g.VertexColumn("x").Value(int(x)) {
			t.Errorf("vertex %d is not gate %d", i, x)
		}
	}
	for e, ends := range h.Edges() {
		l := r.Links[e]
		want := g.Measure().Value(l.Weight)
		if r.Gates[ends[0]] != l.From || r.Gates[ends[1]] != l.To ||
			h.EdgeColumn("weight").Value(e) != want || h.Measure().Value(h.Length(ends[0], ends[1])) != want {
			t.Errorf("edge %d is not the link %v", e, l)
		}
	}
}

func TestGraphOfADirectedResultHasItsLinksAsArcs(t *testing.T) {
	g := graphtest.WithLengths(graphtest.NamedDirected()["one-way streets"], 1, 1, 9)
	r := mustSimplify(t, g, simplify.Options{Epsilon: 3})
	h := r.Graph(g)
	var links []simplify.Link
	for row, ends := range h.Arcs() {
		weight, _ := h.ArcLength(ends[0], ends[1])
		if links = append(links, simplify.Link{From: r.Gates[ends[0]], To: r.Gates[ends[1]], Weight: weight}); h.EdgeColumn("weight").Value(row) != weight {
			t.Errorf("the arc %v has the wrong attribute", ends)
		}
	}
	if !h.Directed() || !slices.Equal(links, r.Links) {
		t.Errorf("arcs %v, want %v", links, r.Links)
	}
	if err := simplify.Verify(t.Context(), g.Undirected(), r, nil); err == nil || !strings.Contains(err.Error(), "the result is directed") {
		t.Errorf("verifying against the undirected graph gave %v", err)
	}
}

func TestBlankPartsAreExplained(t *testing.T) {
	islands := graphtest.Named()["islands"]
	for epsilon, want := range map[int]string{
		3:  "No gates are needed in 3 small components (5 vertices), where no two vertices are 3 or more hops apart.",
		20: "No gates are needed: no two connected vertices are 20 or more hops apart.",
	} {
		if got := mustSimplify(t, islands, simplify.Options{Epsilon: epsilon}).Notices; !slices.Contains(got, want) {
			t.Errorf("notices %q, want %q", got, want)
		}
	}
}

func TestBadOptions(t *testing.T) {
	for _, c := range []struct {
		options simplify.Options
		want    string
	}{
		{simplify.Options{Epsilon: 1}, "epsilon must be at least 2, not 1"},
		{simplify.Options{Epsilon: -3}, "epsilon must be at least 2, not -3"},
		{simplify.Options{Epsilon: 3, MaxGates: 5}, "not both"},
		{simplify.Options{MaxGates: -1}, "at least 1, not -1"},
		{simplify.Options{MaxEpsilon: 1}, "largest epsilon"},
		{simplify.Options{Method: "magic"}, `no method called "magic"`},
		{simplify.Options{Effort: simplify.MaxEffort + 1}, "effort must be from 0"},
		{simplify.Options{Stretch: 0.5}, "stretch must be"},
		{simplify.Options{Stretch: math.NaN()}, "stretch must be"},
		{simplify.Options{Stretch: math.Inf(1)}, "stretch must be"},
		{simplify.Options{MemoryBudget: -1}, "memory budget"},
	} {
		if _, err := simplify.Simplify(t.Context(), graphtest.Path(9), c.options); err == nil || !strings.Contains(err.Error(), c.want) {
			t.Errorf("%+v: error %v, want %q", c.options, err, c.want)
		}
	}
}

func TestATinyBudgetStillGivesAResult(t *testing.T) {
	g := graphtest.Generate("random", 200, 1)
	r := mustSimplify(t, g, simplify.Options{Epsilon: 4, Effort: simplify.DefaultEffort, MemoryBudget: 1})
	if err := simplify.Verify(t.Context(), g, r, nil); err != nil {
		t.Error(err)
	}
}

func TestEveryStageCanBeCancelled(t *testing.T) {
	g := graphtest.Generate("mesh", 400, 1)
	o := simplify.Options{Epsilon: 4, Stretch: 2}
	var stages []string
	o.Progress = func(stage string, fraction float64) {
		if !(fraction >= 0 && fraction <= 1) {
			t.Errorf("%s is %v done", stage, fraction)
		}
		stages = append(stages, stage)
	}
	run := func(ctx context.Context) error {
		r, err := simplify.Simplify(ctx, g, o)
		if err != nil {
			return err
		}
		return simplify.Verify(ctx, g, r, o.Progress)
	}
	if err := run(t.Context()); err != nil || !slices.Contains(stages, "Thinning links") {
		t.Fatalf("error %v after the stages %q", err, stages)
	}
	for _, last := range slices.Compact(stages) {
		ctx, cancel := context.WithCancel(t.Context())
		o.Progress = func(stage string, _ float64) {
			if stage == last {
				cancel()
			}
		}
		if err := run(ctx); !errors.Is(err, context.Canceled) {
			t.Errorf("cancelling in %q gave %v", last, err)
		}
		cancel()
	}
}
