package layout

import (
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/gatemap/gatemap/internal/testkit/graphtest"
	"github.com/gatemap/gatemap/simplify/graph"
)

func TestRefineStaysAligned(t *testing.T) {
	crumbs := union(slices.Repeat([]*graph.Graph{graphtest.Generate("grid", 9, 1)}, 80)...) // packed below scale
	g := union(graphtest.Generate("road", 300, 1), graphtest.Generate("scale-free", 100, 1), crumbs)
	start := lay(t, g)
	kept := slices.Clone(start)
	refined := must(Refine(t.Context(), g, start, Options{}))
	if !slices.Equal(start, kept) {
		t.Error("the start was changed")
	}
	checkSound(t, "refined", g, refined)
	homes := boxes(g, start)
	component, _ := g.Components()
	for v, c := range component {
		if moved := refined.point(int32(v)).minus(start.point(int32(v))).norm(); moved > homes[c].size().norm()/10 {
			t.Fatalf("vertex %d moved by %v, in a component %v across", v, moved, homes[c].size().norm())
		}
	}
}

func TestRefineLowersStress(t *testing.T) {
	g := graphtest.WithLengths(graphtest.Generate("mesh", 300, 1), 1, 5, 9)
	shaken := lay(t, g)
	for v := range g.NumVertices() {
		by := scatter(v).times(12)
		shaken[2*v], shaken[2*v+1] = shaken[2*v]+by.x, shaken[2*v+1]+by.y
	}
	before, after := Stress(g, shaken, 100), Stress(g, must(Refine(t.Context(), g, shaken, Options{})), 100)
	if after > 0.8*before {
		t.Errorf("the stress went from %.4f to %.4f", before, after)
	}
}

func TestRefineTakesAnyGraph(t *testing.T) {
	for seed := range uint64(60) {
		g := graphtest.Random(seed, 30)
		if g.NumEdges() > 0 {
			g = graphtest.WithLengths(g, seed, 0, int64(seed%3))
		}
		checkSound(t, seed, g, must(Refine(t.Context(), g, lay(t, g), Options{})))
	}
	pile := make(Positions, 10)
	if got := must(Refine(t.Context(), graphtest.Path(5), pile, Options{})); !slices.Equal(got, pile) {
		t.Errorf("a start at a single point became %v", got)
	}
}

func TestRefineRefusesABadStart(t *testing.T) {
	for want, start := range map[string]Positions{
		"3 coordinates cannot place 2 vertices": {0, 0, 1},
		`"1" starts at NaN`:                     {0, 0, float32(math.NaN()), 0},
		`"0" starts at +Inf`:                    {0, float32(math.Inf(1)), 0, 0},
	} {
		if _, err := Refine(t.Context(), graphtest.Path(2), start, Options{}); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}

func TestAlignUndoesTurnsAndMirrors(t *testing.T) {
	targets := []point{{0, 0}, {4, 1}, {1, 3}, {-2, 7}}
	for i := range 12 {
		points := slices.Clone(targets)
		for v, p := range points {
			points[v] = point{p.x, p.y * float32(1-i%2*2)}.turned(scatter(i)).plus(point{9, -5})
		}
		align(points, targets)
		for v := range points {
			if points[v].minus(targets[v]).norm() > 1e-4 {
				t.Fatalf("move %d: got %v, want %v", i, points, targets)
			}
		}
	}
}

func BenchmarkRefineAMillionLinks(b *testing.B) {
	g := graphtest.WithLengths(must(graph.Generate(graph.Recipe{Kind: "scale-free", Vertices: 20_000, Density: 50})), 1, 1, 2)
	start := lay(b, g)
	for b.Loop() {
		must(Refine(b.Context(), g, start, Options{}))
	}
}
