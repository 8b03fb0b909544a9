package simplify_test

import (
	"fmt"
	"reflect"
	"slices"
	"sync"
	"testing"

	"github.com/gatemap/gatemap/internal/testkit/graphtest"
	"github.com/gatemap/gatemap/simplify"
	"github.com/gatemap/gatemap/simplify/graph"
	"github.com/gatemap/gatemap/simplify/internal/gategraph"
)

func mustRouter(t testing.TB, g *graph.Graph, r *simplify.Result) *simplify.Router {
	t.Helper()
	router, err := simplify.NewRouter(t.Context(), g, r)
	if err != nil {
		t.Fatal(err)
	}
	return router
}

func TestRoutes(t *testing.T) {
	eachFixture(t, func(t *testing.T, f fixture) {
		n := int32(f.g.NumVertices())
		for _, r := range []*simplify.Result{f.exact, mustThin(t, f.exact, 2)} {
			router := mustRouter(t, f.g, r)
			// Every pair of a small graph, and an even spread of a larger one's.
			for pair := int32(0); pair < n*n; pair += 1 + n*n/150 {
				if err := checkRoute(f, r, router, pair/n, pair%n); err != nil {
					t.Fatalf("stretch %v, from %d to %d: %v", r.Stretch, pair/n, pair%n, err)
				}
			}
		}
	})
}

func checkRoute(f fixture, r *simplify.Result, router *simplify.Router, from, to int32) error {
	truth, local := f.oracle.Distance[from][to], f.oracle.Hops[from][to] < r.Epsilon
	route, ok := router.Route(from, to)
	if distance, found := router.Distance(from, to); found != ok || distance != route.Distance || ok != (truth >= 0) {
		return fmt.Errorf("distance %d (%v) and route %+v (%v), when the truth is %d", distance, found, route, ok, truth)
	}
	if !ok {
		return nil
	}
	var walked int64
	for i, v := range route.Path[1:] {
		step, joined := f.g.ArcLength(route.Path[i], v)
		if !joined {
			return fmt.Errorf("%+v leaves the edges", route)
		}
		walked += step
	}
	switch {
	case route.Path[0] != from || route.Path[len(route.Path)-1] != to || walked != route.Distance:
		return fmt.Errorf("the path of %+v has the wrong ends, or its length is %d", route, walked)
	case local && walked != truth || float64(walked) > r.Stretch*float64(truth):
		return fmt.Errorf("%+v is too long for the distance %d", route, truth)
	case local != (len(route.Gates) == 0):
		return fmt.Errorf("%+v has the wrong gates for a pair %d hops apart", route, f.oracle.Hops[from][to])
	case local:
		return nil
	}
	first, last := route.Gates[0], route.Gates[len(route.Gates)-1]
	var through int64
	for i, y := range route.Gates[1:] {
		x := route.Gates[i]
		link := simplify.Link{From: x, To: y}
		if x > y && !r.Directed {
			link = simplify.Link{From: y, To: x}
		}
		at, linked := slices.BinarySearchFunc(r.Links, link, gategraph.ByEnds)
		if !linked || !slices.Contains(route.Path, y) {
			return fmt.Errorf("%+v leaves the links", route)
		}
		through += r.Links[at].Weight
	}
	if route.ToFirstGate != f.oracle.Distance[from][first] || route.ThroughGates != through || route.FromLastGate != f.oracle.Distance[last][to] ||
		route.ToFirstGate+route.ThroughGates+route.FromLastGate != walked {
		return fmt.Errorf("the parts of %+v do not add up", route)
	}
	return nil
}

func TestDistancesOfEveryPair(t *testing.T) {
	for seed := range uint64(16) {
		g := graphtest.Random(seed, 120)
		if seed >= 8 {
			g = graphtest.RandomDirected(seed, 120)
		}
		if seed%2 == 1 {
			g = graphtest.WithLengths(g, seed, 0, 3)
		}
		router := mustRouter(t, g, mustSimplify(t, g, simplify.Options{Epsilon: 3 + int(seed%3)}))
		for from, row := range graphtest.AllPairs(g).Distance {
			for to, want := range row {
				if got, ok := router.Distance(int32(from), int32(to)); ok != (want >= 0) || ok && got != want {
					t.Fatalf("seed %d: from %d to %d is %d (%v), want %d", seed, from, to, got, ok, want)
				}
			}
		}
	}
}

func TestRoutesThroughALargeGateGraph(t *testing.T) {
	const n = 10_000 // all gates, which is too many for hub labels
	g := graphtest.WithLengths(graphtest.Generate("grid", n, 1), 1, 1, 2)
	router := mustRouter(t, g, mustSimplify(t, g, simplify.Options{Epsilon: 2, Method: simplify.Sample}))
	truth := g.Distances(0)
	for to := int32(0); to < n; to += 333 {
		if route, ok := router.Route(0, to); !ok || route.Distance != truth[to] || route.Path[len(route.Path)-1] != to {
			t.Errorf("to %d: got %+v, want the distance %d", to, route, truth[to])
		}
	}
}

func TestDistancesWhereSearchesAndGatesShareTheWork(t *testing.T) {
	road := graphtest.Generate("road", 4000, 1)
	oneWay := graphtest.Orient(road, 1, 0.85, 0.07)
	for i, g := range []*graph.Graph{road, oneWay, graphtest.WithLengths(road, 1, 0, 9), graphtest.WithLengths(oneWay, 1, 0, 9)} {
		router := mustRouter(t, g, mustSimplify(t, g, simplify.Options{Epsilon: 5}))
		for from := int32(0); from < 4000; from += 1500 {
			for to, want := range g.Distances(from) {
				if got, ok := router.Distance(from, int32(to)); ok != (want >= 0) || ok && got != want {
					t.Fatalf("graph %d: from %d to %d is %d (%v), want %d", i, from, to, got, ok, want)
				}
			}
		}
	}
}

func TestRoutesDoNotDependOnOtherQueries(t *testing.T) {
	const n = 900
	g := graphtest.Generate("grid", n, 1)
	r := mustSimplify(t, g, simplify.Options{Epsilon: 5})
	shared := mustRouter(t, g, r)
	var group sync.WaitGroup
	for worker := range int32(8) {
		own := mustRouter(t, g, r)
		group.Go(func() {
			for from := worker; from < n; from += 16 {
				got, _ := shared.Route(from, n-1-from)
				if want, _ := own.Route(from, n-1-from); !reflect.DeepEqual(got, want) {
					t.Errorf("from %d: got %+v, want %+v", from, got, want)
				}
			}
		})
	}
	group.Wait()
}
