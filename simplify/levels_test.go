package simplify_test

import (
	"context"
	"errors"
	"reflect"
	"regexp"
	"runtime"
	"slices"
	"strings"
	"testing"

	"github.com/gatemap/gatemap/internal/testkit/graphtest"
	"github.com/gatemap/gatemap/simplify"
	"github.com/gatemap/gatemap/simplify/graph"
)

// mustLevels returns levels that it has checked for nesting and with Verify.
func mustLevels(t *testing.T, g *graph.Graph, o simplify.Options) *simplify.Hierarchy {
	t.Helper()
	h, err := simplify.Levels(t.Context(), g, o)
	if err != nil {
		t.Fatal(err)
	}
	most := 200
	for k, l := range h.Levels {
		if len(l.Gates) > most || !slices.Equal(l.Gates, slices.Sorted(slices.Values(h.Order[:len(l.Gates)]))) {
			t.Fatalf("the %d gates of level %d are over %d, or not the start of the order", len(l.Gates), k, most)
		}
		most = 6 * len(l.Gates)
		if err := simplify.Verify(t.Context(), g, l.Result, nil); err != nil {
			t.Fatalf("level %d: %v", k, err)
		}
	}
	return h
}

// kinds spells the levels from the top, with R for ranked and E for exact.
func kinds(h *simplify.Hierarchy) (text string) {
	for _, l := range h.Levels {
		text += map[bool]string{true: "R", false: "E"}[l.IsRanked()]
	}
	return text
}

// paths returns count paths of size vertices each.
func paths(count, size int32) *graph.Graph {
	var edges [][2]int32
	for v := range count * size {
		if v%size > 0 {
			edges = append(edges, [2]int32{v - 1, v})
		}
	}
	return graphtest.FromEdges(int(count*size), edges...)
}

func TestLevelsOfEdgeCases(t *testing.T) {
	for name, c := range map[string]struct {
		g       *graph.Graph
		epsilon int
		kinds   string  // a regular expression
		gates   int     // of level 0, or -1 for any number
		carried float64 // at least
		notice  string
	}{
		"one vertex":      {g: graphtest.FromEdges(1), kinds: "E", notice: "No gates are needed"},
		"clique":          {g: graphtest.Where(250, func(_, _ int32) bool { return true }), kinds: "E", notice: "No gates are needed"},
		"star":            {g: graphtest.Where(1500, func(u, _ int32) bool { return u == 0 }), kinds: "E", gates: 1, carried: 1},
		"under 200":       {g: graphtest.Generate("road", 150, 1), kinds: "E", gates: -1, carried: 0.9},
		"path":            {g: paths(1, 2000), epsilon: 2, kinds: ".EE", gates: -1, carried: 0.98},
		"separate edges":  {g: paths(3000, 2), kinds: "E", notice: "No gates are needed"},
		"tiny components": {g: paths(3000, 4), kinds: "RRE", gates: 200, carried: 0.04, notice: "no gate in 2,800 small components"},
	} {
		t.Run(name, func(t *testing.T) {
			h := mustLevels(t, c.g, simplify.Options{Epsilon: c.epsilon})
			top := h.Levels[0]
			if !regexp.MustCompile("^"+c.kinds+"$").MatchString(kinds(h)) || c.gates >= 0 && len(top.Gates) != c.gates || len(h.Order) != c.g.NumVertices() {
				t.Errorf("the levels are %s from %d gates, want %s from %d", kinds(h), len(top.Gates), c.kinds, c.gates)
			}
			if !(top.RoutesCarried.Value >= c.carried && top.MeanStretch.Value >= 1) {
				t.Errorf("level 0 carries %v at a stretch of %v", top.RoutesCarried, top.MeanStretch)
			}
			if !strings.Contains(strings.Join(top.Notices, " "), c.notice) {
				t.Errorf("the notices are %q, want %q", top.Notices, c.notice)
			}
		})
	}
}

func TestLevelsOfARoadAreExactAndFew(t *testing.T) {
	g := graphtest.Generate("road", 9000, 1)
	h := mustLevels(t, g, simplify.Options{Epsilon: 2})
	if len(h.Levels) < 3 || len(h.Levels[0].Links) > 600 {
		t.Fatalf("there are %d levels, and level 0 has %d links", len(h.Levels), len(h.Levels[0].Links))
	}
	for k, l := range h.Levels[1 : len(h.Levels)-1] {
		if l.IsRanked() {
			t.Fatalf("level %d is ranked", k+1)
		}
		if direct := mustSimplify(t, g, simplify.Options{Epsilon: l.Epsilon, Effort: 1}); len(l.Gates) > 2*len(direct.Gates) {
			t.Errorf("level %d has %d gates, and a direct run %d", k+1, len(l.Gates), len(direct.Gates))
		}
	}
}

// The ends of the path need a gate at the first hub, but no pair needs one at the second.
func TestALoneLevelTakesABusyHub(t *testing.T) {
	const n, first, second = 1300, 0, 1
	g := graphtest.Where(n, func(u, v int32) bool {
		return u == first && (v < n/2 || v == n-2) || u == second && v >= n/2 && v < n-2 || u == n-2
	})
	h := mustLevels(t, g, simplify.Options{})
	if top := h.Levels[0]; !slices.Equal(top.Gates, []int32{first, second}) || top.Epsilon != 3 {
		t.Errorf("the gates are %v at epsilon %d, want both hubs at 3", top.Gates, top.Epsilon)
	}
	if fixed := mustLevels(t, g, simplify.Options{Epsilon: 3}).Levels[0]; len(fixed.Gates) != 1 {
		t.Errorf("a given epsilon has the gates %v, want those of Simplify", fixed.Gates)
	}
}

func TestLevelsAreTheSameOnAnyNumberOfCores(t *testing.T) {
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(0))
	for _, g := range []*graph.Graph{graphtest.Generate("mesh", 2000, 1), graphtest.Orient(graphtest.Generate("random", 1500, 1), 1, 0.3, 0.3)} {
		runtime.GOMAXPROCS(1)
		one := mustLevels(t, g, simplify.Options{Epsilon: 2})
		runtime.GOMAXPROCS(5)
		if !reflect.DeepEqual(one, mustLevels(t, g, simplify.Options{Epsilon: 2})) {
			t.Errorf("the levels %s differ between 1 and 5 cores", kinds(one))
		}
	}
}

func TestLevelsStopInEveryStage(t *testing.T) {
	g := graphtest.Generate("mesh", 2000, 1)
	for _, stage := range []string{"Stacking levels", "Sampling routes", "Linking a ranked level", "Measuring levels"} {
		ctx, cancel := context.WithCancel(t.Context())
		_, err := simplify.Levels(ctx, g, simplify.Options{Epsilon: 2, Progress: func(name string, _ float64) {
			if name == stage {
				cancel()
			}
		}})
		if cancel(); !errors.Is(err, context.Canceled) {
			t.Errorf("cancelling at %q gave %v", stage, err)
		}
	}
}

func TestARankedLevel(t *testing.T) {
	g := graphtest.Generate("scale-free", 1200, 1)
	h := mustLevels(t, g, simplify.Options{Stretch: 2})
	top := *h.Levels[0].Result
	if kinds(h) != "RE" || top.Epsilon != 0 || top.Stretch != 1 || h.Levels[1].Stretch != 2 {
		t.Fatalf("the levels are %s, and level 0 has epsilon %d and stretch %v", kinds(h), top.Epsilon, top.Stretch)
	}
	if _, err := top.Thin(t.Context(), 2); err == nil {
		t.Error("a ranked level was thinned")
	}
	if _, err := simplify.Simplify(t.Context(), g, simplify.Options{Method: simplify.Ranked}); err == nil {
		t.Error("Simplify took the ranked method")
	}
	router := mustRouter(t, g, &top)
	for v, want := range g.Distances(7) {
		if route, _ := router.Route(7, int32(v)); route.Distance != want || len(route.Gates) > 0 || len(route.Path) != int(want)+1 {
			t.Fatalf("the route to %d is %+v, want %d hops and no gates", v, route, want)
		}
	}
}

func TestVerifyRefusesAFalseRankedLevel(t *testing.T) {
	path := graphtest.Path(9)
	oneWay := graphtest.Orient(path, 1, 0, 0)
	link := func(from, to int32, weight int64) simplify.Link {
		return simplify.Link{From: from, To: to, Weight: weight}
	}
	good := []simplify.Link{link(1, 4, 3), link(4, 8, 4)}
	var tooMany []simplify.Link
	for _, ends := range graphtest.Named()["clique"].Edges() {
		tooMany = append(tooMany, link(ends[0], ends[1], 1))
	}
	for want, c := range map[string]struct {
		g *graph.Graph
		r simplify.Result
	}{
		"":                         {path, simplify.Result{Links: good}},
		"their distance is 4":      {path, simplify.Result{Links: []simplify.Link{good[0], link(4, 8, 5)}}},
		"territories do not touch": {path, simplify.Result{Links: []simplify.Link{good[0], link(1, 8, 7)}}},
		"no chain of links":        {path, simplify.Result{Links: good[:1]}},
		"has no epsilon":           {path, simplify.Result{Links: good, Epsilon: 5}},
		"has no stretch":           {path, simplify.Result{Links: good, Stretch: 2}},
		"has no lower bound":       {path, simplify.Result{Links: good, LowerBound: 1}},
		"at most 3 links per gate": {graphtest.Named()["clique"], simplify.Result{Gates: []int32{0, 1, 2, 3, 4, 5, 6, 7}, Links: tooMany}},
		"no path leads that way":   {oneWay, simplify.Result{Links: []simplify.Link{link(4, 1, 3)}}},
	} {
		if c.r.Method, c.r.Directed = simplify.Ranked, c.g.Directed(); c.r.Gates == nil {
			c.r.Gates = []int32{1, 4, 8}
		}
		if err := simplify.Verify(t.Context(), c.g, &c.r, nil); (err == nil) != (want == "") || err != nil && !strings.Contains(err.Error(), want) {
			t.Errorf("Verify gave %v, want %q", err, want)
		}
	}
}
