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

func cluster(t testing.TB, g *graph.Graph) Positions {
	return must(Clusters(t.Context(), g, Options{}))
}

// nearest returns the vertex drawn nearest to v.
func (p Positions) nearest(v int32) (best int32) {
	least := math.Inf(1)
	for w := range int32(len(p) / 2) {
		if d := p.apart(v, w); w != v && d < least {
			best, least = w, d
		}
	}
	return best
}

func TestClustersPartsPlantedCommunities(t *testing.T) {
	t.Parallel()
	g := must(graph.Generate(graph.Recipe{Kind: "communities", Vertices: 900, Density: 3, Seed: 1}))
	p, community := cluster(t, g), g.VertexColumn("community")
	strays := 0
	for v := range g.NumVertices() {
		if community.Text(v) != community.Text(int(p.nearest(int32(v)))) {
			strays++
		}
	}
	if strays > g.NumVertices()/30 {
		t.Errorf("%d vertices lie nearest to another community", strays)
	}
	if got, plain := Neighbourhood(g, p, 300), Neighbourhood(g, lay(t, g), 300); got < 3*plain {
		t.Errorf("the neighbourhood score is %.3f, against %.3f by distances", got, plain)
	}
	if stress := Stress(g, p, 50); stress > 0.2 {
		t.Errorf("the stress is %.3f", stress)
	}
	if size := boxes(g, p)[0].size(); size.x < 1.1*size.y {
		t.Errorf("the drawing is %v by %v, which leaves a window half empty", size.x, size.y)
	}
	var sums stressSums
	for v, hops := range g.Distances(0)[1:] {
		sums.add(p.apart(0, int32(v+1)) / float64(hops))
	}
	if !near(sums.scale(), 1, 0.4) {
		t.Errorf("a hop is drawn %.2f long", sums.scale())
	}
}

func TestClustersLaysAnyGraphOutSoundly(t *testing.T) {
	t.Parallel()
	graphs := graphtest.Named()
	graphs["empty"] = graphtest.FromEdges(0)
	graphs["crumbs"] = union(slices.Repeat([]*graph.Graph{graphtest.Path(1), graphtest.Path(2), graphtest.Path(5)}, 100)...)
	graphs["equals"] = union(graphtest.Path(31), graphtest.Path(41), graphtest.Generate("communities", 41, 1))
	graphs["huge lengths"] = graphtest.WithLengths(graphtest.Generate("mesh", 50, 1), 1, 0, 1e12)
	for name, g := range graphs {
		checkSound(t, name, g, cluster(t, g))
	}
}

func TestClustersPilesNothingUp(t *testing.T) {
	for name, g := range map[string]*graph.Graph{
		"star":      graphtest.Where(300, func(u, _ int32) bool { return u == 0 }),
		"clique":    graphtest.Where(80, func(_, _ int32) bool { return true }),
		"bipartite": graphtest.Where(300, func(u, v int32) bool { return u < 6 && v >= 6 && (v%6 == u || v%5 == u) }),
		"caves":     graphtest.Where(240, func(u, v int32) bool { return u/30 == v/30 || v == u+1 }),
	} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			p := cluster(t, g)
			spacing := float64(boxes(g, p)[0].size().norm()) / math.Sqrt(float64(g.NumVertices()))
			for v := range int32(g.NumVertices()) {
				if gap := p.apart(v, p.nearest(v)); !(gap > spacing/50) {
					t.Fatalf("vertex %d has a gap of %v, where the mean spacing is %v", v, gap, spacing)
				}
			}
		})
	}
}

func TestClustersStreamsAndRepeatsOnAnyNumberOfCores(t *testing.T) {
	g := union(graphtest.Generate("communities", taskSize+100, 1), graphtest.Generate("random", 60, 1), graphtest.Path(4))
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(1))
	one := cluster(t, g)
	runtime.GOMAXPROCS(5)
	var frames []Positions
	var fractions []float64
	five := must(Clusters(t.Context(), g, Options{
		Frame:    func(p Positions) { frames = append(frames, p) },
		Progress: func(_ string, fraction float64) { fractions = append(fractions, fraction) },
	}))
	if !slices.Equal(one, five) {
		t.Error("one core and five, watched, disagree")
	}
	if !slices.IsSorted(fractions) || fractions[0] != 0 || fractions[len(fractions)-1] != 1 {
		t.Errorf("progress went %v", fractions)
	}
	if len(frames) < 3 || len(frames) > maxFrames+1 {
		t.Fatalf("there were %d frames", len(frames))
	}
	for i, frame := range frames {
		checkSound(t, i, g, frame)
		var moved float32
		for v := range int32(g.NumVertices()) {
			moved += frame.point(v).minus(one.point(v)).norm() / float32(g.NumVertices())
		}
		if size := boxes(g, one)[0].size().norm(); moved > size/5 {
			t.Errorf("frame %d is a mean of %v from the final layout, which is %v across", i, moved, size)
		}
	}
}

func TestClustersCanBeCancelled(t *testing.T) {
	g := graphtest.Generate("communities", 100, 1)
	for _, early := range []bool{true, false} {
		ctx, cancel := context.WithCancel(t.Context())
		if early {
			cancel()
		}
		if _, err := Clusters(ctx, g, Options{Frame: func(Positions) { cancel() }}); !errors.Is(err, context.Canceled) {
			t.Errorf("got %v", err)
		}
		cancel()
	}
}

func TestTreeMatchesTheSumOverAllPairs(t *testing.T) {
	const n = 1500
	r := rand.New(rand.NewPCG(1, 1))
	at, mass, got := make([]point, n), make([]float32, n), make([]load, n)
	for v := range at {
		at[v] = scatter(v % 9).times(float32(3 * (v % 9))).plus(point{float32(r.NormFloat64()), float32(r.NormFloat64())})
		mass[v] = 0.5 + r.Float32()
	}
	copy(at, slices.Repeat(at[:1], 3*leafSize)) // some coincide
	tree := newTree(mass)
	for _, regroup := range []bool{true, false} {
		tree.update(at, regroup)
		if err := tree.repel(t.Context(), got); err != nil {
			t.Fatal(err)
		}
		var wrong, whole float32
		for v, p := range at {
			var want point
			for w, q := range at {
				want = want.plus(p.minus(q).times(kernel(p.minus(q).square(), mass[w])))
			}
			wrong, whole = wrong+got[v].force.minus(want).norm(), whole+want.norm()
		}
		if !(wrong < 0.1*whole) {
			t.Errorf("regroup %v: the mean error is %.3f", regroup, wrong/whole)
		}
		for v := range at {
			at[v] = at[v].plus(scatter(v).times(0.3))
		}
	}
}

func TestNeighbourhood(t *testing.T) {
	g := union(graphtest.Path(4), graphtest.Path(1))
	for want, p := range map[float64]Positions{
		1:       {0, 0, 1, 0, 2, 0, 3, 0, 99, 0},
		0.75:    {0, 0, 1, 0, 2, 0, 3.5, 0, 4, 0}, // the lone vertex is nearest to the path's end
		1.0 / 6: {0, 0, 2, 0, 1, 0, 3, 0, 99, 0},  // the middle two swap, and each keeps one neighbour
	} {
		if got := Neighbourhood(g, p, 5); !near(got, want, 1e-9) {
			t.Errorf("%v scores %v, want %v", p, got, want)
		}
	}
}
