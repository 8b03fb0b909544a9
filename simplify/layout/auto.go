package layout

import (
	"context"
	"math"
	"math/rand/v2"
	"slices"

	"github.com/gatemap/gatemap/simplify/graph"
)

// A Method names a way to place vertices.
type Method string

// The methods that [Choose] chooses from.
const (
	ByFile      Method = "file"      // [Coordinates]
	ByDistances Method = "distances" // [Distances]
	ByClusters  Method = "clusters"  // [Clusters]
)

// Choose returns the method that suits g: its own coordinates if at least half of
// its vertices have them, [Distances] if a plane can hold its largest component,
// as it can roads, meshes and power grids, and [Clusters] otherwise.
//
// It takes O(n + m) time: a few breadth-first searches. A graph of up to 250,000
// edges may also cost 64 searches of all of it.
func Choose(ctx context.Context, g *graph.Graph) (Method, error) {
	if isPlaced(g.Coordinates()) {
		return ByFile, nil
	}
	component, sizes := g.Components()
	if len(sizes) == 0 || slices.Max(sizes) <= smallComponent {
		return ByDistances, ctx.Err()
	}
	size := slices.Max(sizes)
	largest := int32(slices.Index(sizes, size))
	members := make([]int32, 0, size)
	for v, c := range component {
		if c == largest {
			members = append(members, int32(v))
		}
	}
	if fitsPlane(ctx, g, members) {
		return ByDistances, ctx.Err()
	}
	return ByClusters, ctx.Err()
}

// fitsPlane reports whether a plane can hold g's largest component, which has these members.
func fitsPlane(ctx context.Context, g *graph.Graph, members []int32) bool {
	// Roads, meshes and power grids stay below tangled, and flights by their lengths below toScale.
	const mostEdges, tangled, toScale = 250_000, 0.075, 0.02
	smallWorld := isSmallWorld(g, members)
	switch {
	case g.NumEdges() > mostEdges:
		return !smallWorld
	case smallWorld:
		return g.HasLengths() && sampledStress(ctx, g, 24) < toScale
	}
	// A ring with a few shortcuts has long distances, and still no plane holds it.
	return sampledStress(ctx, g, min(64, len(members))) < tangled
}

// isPlaced reports whether at least half of the vertices have coordinates, and
// not all the same ones.
func isPlaced(given *graph.Coordinates) bool {
	if given == nil {
		return false
	}
	first := slices.IndexFunc(given.X, func(x float64) bool { return !math.IsNaN(x) })
	placed, varied := 0, false
	for v, x := range given.X {
		if !math.IsNaN(x) {
			placed++
			varied = varied || x != given.X[first] || given.Y[v] != given.Y[first]
		}
	}
	return varied && 2*placed >= len(given.X)
}

// isSmallWorld reports whether the median distance in a component of n vertices is
// below 0.9·∛n hops. It grows as √n in a plane and as log n in a small world, and
// the cube root lies between. The majority of 5 to 49 seeded sources decides.
func isSmallWorld(g *graph.Graph, members []int32) bool {
	majority := min(25, max(3, 500_000/(g.NumVertices()+g.NumEdges())))
	hops := int(math.Round(0.9 * math.Cbrt(float64(len(members)))))
	r := rand.New(rand.NewPCG(1, 3))
	var near, far int
	for near < majority && far < majority {
		if reaches(g, members[r.IntN(len(members))], hops-1, len(members)/2) {
			near++
		} else {
			far++
		}
	}
	return near == majority
}

// reaches reports whether count vertices lie within the given hops of source.
func reaches(g *graph.Graph, source int32, hops, count int) bool {
	seen, queue := make([]bool, g.NumVertices()), []int32{source}
	seen[source] = true
	for head := 0; hops > 0; hops-- {
		for end := len(queue); head < end && len(queue) < count; head++ {
			for _, w := range g.Neighbors(queue[head]) {
				if !seen[w] {
					seen[w], queue = true, append(queue, w)
				}
			}
		}
	}
	return len(queue) >= count
}

// sampledStress returns the stress with which so many vertices of the largest component can be drawn.
func sampledStress(ctx context.Context, g *graph.Graph, sample int) float64 {
	c := &newDrawing(g).components[0]
	r := c.random()
	l, err := c.measureFrom(ctx, c.ranking(sample, r)[:sample])
	if err != nil {
		return 0 // cancelled, which the caller reports
	}
	places, distances := l.arrange(arrangeTries, r), make([]float32, sample)
	var sums stressSums
	for a, v := range l.vertices {
		for b, d := range l.from(int(v), distances[:a]) {
			sums.add(float64(places[a].minus(places[b]).norm() / d))
		}
	}
	return sums.stress()
}
