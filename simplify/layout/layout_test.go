package layout

import (
	"context"
	"errors"
	"math"
	"math/rand/v2"
	"runtime"
	"slices"
	"testing"

	"github.com/gatemap/gatemap/internal/testkit/graphtest"
	"github.com/gatemap/gatemap/simplify/graph"
)

// allPairsLayout is plain descent over every pair of a connected graph.
func allPairsLayout(g *graph.Graph) Positions {
	type pair struct {
		u, v     int
		distance float64
	}
	var pairs []pair
	shortest, longest := math.Inf(1), 0.0
	for u := range g.NumVertices() {
		for v, d := range g.Distances(int32(u))[:u] {
			distance := max(0.05, float64(d))
			pairs = append(pairs, pair{u, v, distance})
			shortest, longest = min(shortest, distance), max(longest, distance)
		}
	}
	r := rand.New(rand.NewPCG(1, 1))
	shuffle(pairs, r)
	x, y := make([]float64, g.NumVertices()), make([]float64, g.NumVertices())
	for v := range x {
		x[v], y[v] = r.Float64(), r.Float64()
	}
	for pass := range 30 {
		rate := longest * longest * math.Pow(0.1*shortest*shortest/(longest*longest), float64(pass)/29)
		for _, p := range pairs {
			dx, dy := x[p.u]-x[p.v], y[p.u]-y[p.v]
			share := min(1, rate/(p.distance*p.distance)) * (p.distance/math.Hypot(dx, dy) - 1) / 2
			x[p.u], y[p.u], x[p.v], y[p.v] = x[p.u]+share*dx, y[p.u]+share*dy, x[p.v]-share*dx, y[p.v]-share*dy
		}
	}
	var p Positions
	for v := range x {
		p = append(p, float32(x[v]), float32(y[v]))
	}
	return p
}

func TestStressIsNearThatOfAllPairs(t *testing.T) {
	const n = 500 // more than the landmarks
	road, mesh, r := graphtest.Generate("road", n, 1), graphtest.Generate("mesh", n, 1), rand.New(rand.NewPCG(1, 1))
	wild := make([]float64, mesh.NumEdges())
	for e := range wild {
		wild[e] = math.Round(math.Pow(10, 6*r.Float64()))
	}
	for _, test := range []struct {
		name  string
		g     *graph.Graph
		slack float64
	}{
		{"mesh", mesh, 1.1},
		{"scale-free", graphtest.Generate("scale-free", n, 1), 1.1},
		{"lengths", graphtest.WithLengths(road, 1, 1, 100), 1.1},
		{"zero lengths", graphtest.WithLengths(road, 1, 0, 2), 1.1},
		{"lengths from 1 to a million", withLengths(mesh, wild...), 1.3},
	} {
		t.Run(test.name, func(t *testing.T) {
			t.Parallel()
			if got, best := Stress(test.g, lay(t, test.g), 150), Stress(test.g, allPairsLayout(test.g), 150); got > test.slack*best {
				t.Errorf("the stress is %.4f, and all pairs reach %.4f", got, best)
			}
		})
	}
}

func TestNearTwinsDoNotSetTheScale(t *testing.T) {
	g := withLengths(graphtest.Path(6), 1e-9, 2, 1e-9, 5, 1e-9)
	if p := lay(t, g); !near(p.apart(1, 2), 2, 0.05) || !near(p.apart(3, 4), 5, 0.05) {
		t.Errorf("lengths of 2 and 5 are drawn as %v and %v", p.apart(1, 2), p.apart(3, 4))
	}
}

func TestStress(t *testing.T) {
	path := graphtest.Path(3)
	for want, p := range map[float64]Positions{
		0:       {0, 0, 7, 0, 14, 0},
		1:       {1, 1, 1, 1, 1, 1},
		1.0 / 3: {0, 0, 1, 0, 0, 0}, // two pairs are right, and one is wholly wrong
	} {
		if got := Stress(path, p, 3); math.Abs(got-want) > 1e-12 {
			t.Errorf("%v has stress %v, want %v", p, got, want)
		}
	}
}

func TestAnyGraphIsLaidOutSoundly(t *testing.T) {
	checkSound(t, "empty", graphtest.FromEdges(0), lay(t, graphtest.FromEdges(0)))
	for name, g := range graphtest.Named() {
		checkSound(t, name, g, lay(t, g))
	}
	for seed := range uint64(120) {
		g := graphtest.Random(seed, 40)
		if longest := []int64{-1, 0, 2, 1e12}[seed%4]; longest >= 0 && g.NumEdges() > 0 {
			g = graphtest.WithLengths(g, seed, 0, longest)
		}
		checkSound(t, seed, g, lay(t, g))
	}
}

func TestPositionsAreInTheGraphsUnit(t *testing.T) {
	for _, unit := range []float64{0.001, 1, 1e20} {
		g := withLengths(graphtest.Where(3, func(_, _ int32) bool { return true }), 3*unit, 4*unit, 5*unit)
		p := lay(t, g)
		for i, e := range g.Edges() {
			x0, y0 := p.At(e[0])
			x1, y1 := p.At(e[1])
			if got, want := math.Hypot(x1-x0, y1-y0), float64(3+i)*unit; !near(got, want, 0.03) {
				t.Errorf("an edge of length %v is drawn %v long", want, got)
			}
		}
	}
	if _, err := Distances(t.Context(), withLengths(graphtest.Path(2), 1e60), Options{}); !errors.Is(err, errTooLong) {
		t.Errorf("a length past float32 gave %v", err)
	}
}

func TestNoVertexHidesAnother(t *testing.T) {
	for name, g := range map[string]*graph.Graph{
		"leaves of one hub": graphtest.Where(600, func(u, _ int32) bool { return u == 0 }),
		"zero lengths":      graphtest.WithLengths(graphtest.Generate("road", 600, 1), 1, 0, 2),
	} {
		p := lay(t, g)
		least := float64(boxes(g, p)[0].size().norm()) / 2000
		for u := range int32(g.NumVertices()) {
			for v := range u {
				if p.apart(u, v) < least {
					t.Fatalf("%s: %d and %d are %v apart", name, u, v, p.apart(u, v))
				}
			}
		}
	}
}

func TestLayoutLiesLevel(t *testing.T) {
	ladder := graphtest.Where(60, func(u, v int32) bool { return v == u+2 || v == u+1 && u%2 == 0 })
	if size := boxes(ladder, lay(t, ladder))[0].size(); size.x < 8*size.y {
		t.Errorf("a ladder is drawn %v by %v", size.x, size.y)
	}
	grid := graphtest.Generate("grid", 100, 1)
	if p := lay(t, grid); float64(boxes(grid, p)[0].size().y) > 0.85*p.apart(0, 99) {
		t.Error("a square stands on its corner")
	}
}

func TestSmallComponentsDoNotShrinkTheMainOne(t *testing.T) {
	crumbs := union(slices.Repeat([]*graph.Graph{graphtest.Path(1), graphtest.Path(2), graphtest.Path(5)}, 200)...)
	for _, main := range []*graph.Graph{graphtest.Generate("scale-free", 200, 1), graphtest.Generate("road", 200, 1), graphtest.Path(100)} {
		g := union(main, crumbs)
		p := lay(t, g)
		checkSound(t, "crumbs", g, p)
		all := boxes(g, p)
		whole := all[0]
		for _, b := range all {
			whole = whole.with(b.low).with(b.high)
		}
		if kept := windowFor(all[0].size()).x / windowFor(whole.size()).x; kept < 0.8 {
			t.Errorf("the main component keeps %.2f of its size", kept)
		}
	}
}

func TestFramesAndProgress(t *testing.T) {
	g := graphtest.Generate("road", 900, 1)
	var frames []Positions
	var fractions []float64
	final := must(Distances(t.Context(), g, Options{
		Frame:    func(p Positions) { frames = append(frames, p) },
		Progress: func(_ string, fraction float64) { fractions = append(fractions, fraction) },
	}))
	if !slices.Equal(final, lay(t, g)) {
		t.Error("watching a layout changes it")
	}
	if !slices.IsSorted(fractions) || fractions[0] != 0 || fractions[len(fractions)-1] != 1 {
		t.Errorf("progress went %v", fractions)
	}
	if len(frames) < 3 || len(frames) > maxFrames+1 {
		t.Fatalf("there were %d frames", len(frames))
	}
	size := boxes(g, final)[0].size().norm()
	for i, frame := range frames {
		var moved float32
		for v := range int32(g.NumVertices()) {
			moved += frame.point(v).minus(final.point(v)).norm() / float32(g.NumVertices())
		}
		if moved == 0 || moved > size/5 {
			t.Errorf("frame %d is a mean of %v from the final layout, which is %v across", i, moved, size)
		}
	}
}

func TestSameOnAnyNumberOfCores(t *testing.T) {
	g := union(graphtest.Generate("scale-free", 1100, 1), graphtest.Generate("random", 60, 1), graphtest.Random(5, 80))
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(1))
	one := lay(t, g)
	refined := must(Refine(t.Context(), g, one, Options{}))
	runtime.GOMAXPROCS(5)
	if !slices.Equal(one, lay(t, g)) || !slices.Equal(refined, must(Refine(t.Context(), g, one, Options{}))) {
		t.Error("one core and five disagree")
	}
}

func TestCancel(t *testing.T) {
	for _, g := range []*graph.Graph{graphtest.Generate("road", 900, 1), graphtest.Path(30)} {
		ctx, cancel := context.WithCancel(t.Context())
		if _, err := Distances(ctx, g, Options{Frame: func(Positions) { cancel() }}); !errors.Is(err, context.Canceled) {
			t.Errorf("%d vertices: got %v", g.NumVertices(), err)
		}
		cancel()
	}
}

func BenchmarkDistances(b *testing.B) {
	for _, kind := range []string{"road", "scale-free"} {
		g := graphtest.Generate(kind, 20_000, 1)
		b.Run(kind, func(b *testing.B) {
			for b.Loop() {
				lay(b, g)
			}
		})
	}
}
