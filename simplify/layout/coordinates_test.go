package layout

import (
	"errors"
	"math"
	"testing"

	"github.com/gatemap/gatemap/internal/testkit/graphtest"
	"github.com/gatemap/gatemap/simplify/graph"
)

var missing = math.NaN()

func TestCoordinatesKeepTheShape(t *testing.T) {
	// So far from the origin, a float32 could not tell these places apart.
	g := graphtest.Path(3).WithVertexColumns(column("x", 1e9, 1e9+3, 1e9+3), column("y", 5e9, 5e9, 5e9+4))
	p := must(Coordinates(must(g.WithLengths(graph.StraightLine))))
	for i, want := range []float32{-1.5, 2, 1.5, 2, 1.5, -2} {
		if !near(float64(p[i]), float64(want), 1e-5) {
			t.Fatalf("got %v", p)
		}
	}
	if p := must(Coordinates(g)); !near(p.apart(0, 1)+p.apart(1, 2), 2, 1e-5) {
		t.Errorf("two hops are drawn as %v", p)
	}
}

func TestRegionsKeepTheirDistances(t *testing.T) {
	for name, places := range map[string][2][]float64{
		"mid latitudes":      {{-122, -87, -74, -80, -118}, {47, 42, 41, 26, 34}},
		"antimeridian":       {{173, 179, -176, -150, -135}, {53, 51, 52, 61, 58}},
		"longitudes to 360°": {{350, 358, 5, 12, 2}, {52, 51, 50, 42, 41}},
		"pole":               {{0, 90, 180, -90, 45}, {80, 82, 79, 85, 89}},
	} {
		g := graphtest.Where(5, func(_, _ int32) bool { return true })
		g = must(g.WithVertexColumns(column("lon", places[0]...), column("lat", places[1]...)).WithLengths(graph.GreatCircle))
		p := must(Coordinates(g))
		for _, e := range g.Edges() {
			if got, want := p.apart(e[0], e[1]), g.Measure().Value(g.Length(e[0], e[1])); !near(got, want, 0.03) {
				t.Errorf("%s: %.0f km is drawn as %.0f", name, want, got)
			}
		}
	}
}

func TestNorthIsUpAndEastIsRight(t *testing.T) {
	for name, longitudes := range map[string][]float64{"region": {170, 178, -175, -170}, "world": {-150, -60, 40, 150}} {
		g := graphtest.Path(4).WithVertexColumns(column("longitude", longitudes...), column("latitude", -40, -10, 15, 45))
		p := must(Coordinates(g))
		for v := range int32(3) {
			if step := p.point(v + 1).minus(p.point(v)); step.x <= 0 || step.y >= 0 {
				t.Errorf("%s: north-east is drawn as %v", name, step)
			}
		}
	}
}

func TestDistancesFaceAsTheCoordinatesDo(t *testing.T) {
	for seed := range uint64(6) {
		g := graphtest.Generate("road", 92+int(seed), seed) // 10 to a row, from the bottom left
		p := lay(t, g)
		if right, up := p.point(9).minus(p.point(0)), p.point(80).minus(p.point(0)); right.x <= 0 || up.y >= 0 {
			t.Errorf("seed %d: right is drawn as %v and up as %v", seed, right, up)
		}
	}
}

func TestVerticesWithoutAPlace(t *testing.T) {
	// 1 lies between two places, 3 hangs from one, and 4 to 7 have none to go by.
	g := union(graphtest.Path(4), graphtest.Path(3), graphtest.Path(1))
	g = g.WithVertexColumns(column("x", 0, missing, 10), column("y", 0, missing, 10))
	p := must(Coordinates(g))
	checkSound(t, "partly placed", g, p)
	if span := p.apart(0, 2); max(p.apart(0, 1), p.apart(1, 2)) > 0.7*span || !near(p.apart(2, 3), 1, 1e-4) {
		t.Errorf("got %v", p)
	}
}

func TestDegenerateCoordinates(t *testing.T) {
	for name, xs := range map[string][]float64{"one place": {3, 3, 3}, "huge": {-1.7e308, 0, 1.7e308}, "tiny": {1e-300, 2e-300, 3e-300}} {
		g := graphtest.Path(3).WithVertexColumns(column("x", xs...), column("y", xs...))
		checkSound(t, name, g, must(Coordinates(g)))
	}
	if _, err := Coordinates(graphtest.Path(3)); !errors.Is(err, ErrNoCoordinates) {
		t.Errorf("a graph without coordinates gave %v", err)
	}
}
