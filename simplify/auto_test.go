package simplify_test

import (
	"slices"
	"strings"
	"testing"

	"github.com/gatemap/gatemap/internal/testkit/graphtest"
	"github.com/gatemap/gatemap/simplify"
	"github.com/gatemap/gatemap/simplify/graph"
)

func TestAutoSuitsTheGraph(t *testing.T) {
	named, road := graphtest.Named(), graphtest.Generate("road", 2000, 1)
	for _, c := range []struct {
		name       string
		g          *graph.Graph
		maxEpsilon int
		low, high  int
	}{
		{"no edges", named["no edges"], 0, 2, 2},
		{"star", named["star"], 0, 2, 2},
		{"tiny", named["barbell"], 0, 3, 3},
		{"scale-free", graphtest.Generate("scale-free", 2000, 1), 0, 3, 3},
		{"road", road, 0, 8, 12},
		{"road by length", graphtest.WithLengths(road, 1, 1, 9), 0, 8, 12},
		{"road, capped", road, 5, 5, 5},
		{"road, capped at 2", road, 2, 2, 2},
		{"short paths", graphtest.Where(600, func(u, v int32) bool { return v == u+1 && v%4 != 0 }), 0, 3, 3},
	} {
		if got := mustSimplify(t, c.g, simplify.Options{MaxEpsilon: c.maxEpsilon}).Epsilon; got < c.low || got > c.high {
			t.Errorf("%s: epsilon %d, want %d to %d", c.name, got, c.low, c.high)
		}
	}
}

func TestAutoExplainsACrowdedMap(t *testing.T) {
	r := mustSimplify(t, graphtest.Generate("random", 10_000, 1), simplify.Options{Method: simplify.Sample})
	if notices := strings.Join(r.Notices, " "); !strings.Contains(notices, "Epsilon 3 was chosen to keep the work small") {
		t.Errorf("%d gates came with the notices %q", len(r.Gates), notices)
	}
}

func TestMaxGatesFitsAndOneLessDoesNot(t *testing.T) {
	for name, g := range graphtest.Named() {
		for _, most := range []int{1, 7, 1000} {
			o := simplify.Options{MaxGates: most}
			r := mustSimplify(t, g, o)
			if err := simplify.Verify(t.Context(), g, r, nil); err != nil || len(r.Gates) > most {
				t.Errorf("%s: %d gates, want at most %d; verifying gave %v", name, len(r.Gates), most, err)
			}
			o.MaxGates, o.Epsilon = 0, r.Epsilon-1
			if r.Epsilon > 2 && len(mustSimplify(t, g, o).Gates) <= most {
				t.Errorf("%s: epsilon %d already has at most %d gates", name, o.Epsilon, most)
			}
		}
	}
}

func TestMaxGatesEndsAtTheEffortAskedFor(t *testing.T) {
	g, o := graphtest.Named()["mesh"], simplify.Options{MaxGates: 30, Effort: simplify.DefaultEffort + 1}
	r := mustSimplify(t, g, o)
	o.MaxGates, o.Epsilon = 0, r.Epsilon
	if want := mustSimplify(t, g, o); len(r.Gates) > min(30, len(want.Gates)) {
		t.Errorf("%d gates, where epsilon %d needs only %d", len(r.Gates), r.Epsilon, len(want.Gates))
	}
}

func TestMaxGatesStopsAtMaxEpsilon(t *testing.T) {
	_, err := simplify.Simplify(t.Context(), graphtest.Path(200), simplify.Options{MaxGates: 2, MaxEpsilon: 9})
	if err == nil || !strings.Contains(err.Error(), "epsilon 9, the largest allowed") {
		t.Errorf("error %v, want one about the largest epsilon", err)
	}
}

func TestCurveMatchesSimplify(t *testing.T) {
	g := graphtest.Generate("mesh", 150, 1)
	for _, stretch := range []float64{1, 2} {
		o, epsilons := simplify.Options{Stretch: stretch}, []int{4, 2, 40, 50, 7}
		points, err := simplify.Curve(t.Context(), g, epsilons, o)
		if err != nil {
			t.Fatal(err)
		}
		for i, epsilon := range epsilons {
			o.Epsilon = epsilon
			r := mustSimplify(t, g, o)
			if want := (simplify.CurvePoint{Epsilon: epsilon, Gates: len(r.Gates), Links: len(r.Links), LowerBound: r.LowerBound}); points[i] != want {
				t.Errorf("got %+v, want %+v", points[i], want)
			}
		}
	}
	if _, err := simplify.Curve(t.Context(), g, []int{3, 1}, simplify.Options{}); err == nil {
		t.Error("epsilon 1 was accepted")
	}
}

func TestCurveChoosesPointsAroundAuto(t *testing.T) {
	path := graphtest.Path(1200)
	for _, c := range []struct {
		g          *graph.Graph
		maxEpsilon int
	}{{graphtest.FromEdges(0), 0}, {graphtest.Named()["road"], 0}, {path, 0}, {path, 11}} {
		o := simplify.Options{MaxEpsilon: c.maxEpsilon}
		points, err := simplify.Curve(t.Context(), c.g, nil, o)
		if err != nil {
			t.Fatal(err)
		}
		var epsilons []int
		for _, p := range points {
			epsilons = append(epsilons, p.Epsilon)
		}
		auto := mustSimplify(t, c.g, o).Epsilon
		if len(epsilons) > 12 || !slices.IsSorted(epsilons) || !slices.Contains(epsilons, auto) || c.maxEpsilon > 0 && slices.Max(epsilons) > c.maxEpsilon {
			t.Errorf("%d vertices: epsilons %v, where Auto chooses %d", c.g.NumVertices(), epsilons, auto)
		}
	}
}
