package rank

import (
	"cmp"
	"math"
	"slices"

	"github.com/gatemap/gatemap/simplify/graph"
	"github.com/gatemap/gatemap/simplify/internal/gategraph"
)

// A border is where two territories touch.
type border struct {
	from, to int32   // places among the gates, with from < to
	edges    int32   // that cross it
	routes   float32 // sampled routes that cross it
	score    float32
	rank     int32 // by score, from 0, on the side where that is worse
	tried    bool
}

func byEnds(a, b border) int { return cmp.Or(cmp.Compare(a.from, b.from), cmp.Compare(a.to, b.to)) }

// borders returns the borders between territories, the best first.
func (r *Routes) borders(g *graph.Graph, gates, territory []int32) []border {
	place := gategraph.Places(gates)
	borders := findBorders(g, territory, place)
	r.eachArc(func(u, v int32, routes uint32) {
		x, y := territory[u], territory[v]
		if x == y {
			return
		}
		if i, ok := slices.BinarySearchFunc(borders, border{from: place[min(x, y)], to: place[max(x, y)]}, byEnds); ok {
			borders[i].routes += float32(routes)
		}
	})
	rate(g, gates, borders)
	slices.SortFunc(borders, func(a, b border) int { return cmp.Or(cmp.Compare(b.score, a.score), byEnds(a, b)) })
	better := make([]int32, len(gates))
	for i, b := range borders {
		borders[i].rank = max(better[b.from], better[b.to])
		better[b.from]++
		better[b.to]++
	}
	return borders
}

// findBorders returns the borders in order of their ends.
func findBorders(g *graph.Graph, territory, place []int32) (borders []border) {
	var crossings []int64
	for _, ends := range g.Edges() {
		if x, y := territory[ends[0]], territory[ends[1]]; x != y {
			crossings = append(crossings, int64(place[min(x, y)])<<32|int64(place[max(x, y)]))
		}
	}
	slices.Sort(crossings)
	for i, c := range crossings {
		if i == 0 || c != crossings[i-1] {
			borders = append(borders, border{from: int32(c >> 32), to: int32(c)})
		}
		borders[len(borders)-1].edges++
	}
	return borders
}

// rate scores each border. By routes alone, every gate of a small world would be
// linked to a few hubs, right across the picture. So the score also grows with the
// border's share of the edges that leave its two territories, and most of all with
// the neighbours that the two gates share, which keeps links within communities.
func rate(g *graph.Graph, gates []int32, borders []border) {
	edges := make([]float64, len(gates))
	for _, b := range borders {
		edges[b.from] += float64(b.edges)
		edges[b.to] += float64(b.edges)
	}
	for i, b := range borders {
		share := float64(b.edges) / math.Sqrt(edges[b.from]*edges[b.to])
		borders[i].score = float32(likeness(g, gates[b.from], gates[b.to]) * math.Sqrt(math.Sqrt((1+float64(b.routes))*share)))
	}
}

// likeness is the neighbours that x and y share over all that they have. An edge
// between them counts as one, and a half is added so that it is never 0.
func likeness(g *graph.Graph, x, y int32) float64 {
	if g.Degree(x) > g.Degree(y) {
		x, y = y, x
	}
	shared := 0.5
	for _, w := range g.Neighbors(x) {
		if _, ok := slices.BinarySearch(g.Neighbors(y), w); ok || w == y {
			shared++
		}
	}
	return shared / float64(g.Degree(x)+g.Degree(y))
}
