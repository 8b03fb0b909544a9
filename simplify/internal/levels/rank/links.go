package rank

import (
	"cmp"
	"context"
	"math"
	"slices"

	"github.com/gatemap/gatemap/simplify/graph"
	"github.com/gatemap/gatemap/simplify/internal/ball"
	"github.com/gatemap/gatemap/simplify/internal/gategraph"
	"github.com/gatemap/gatemap/simplify/internal/parallel"
)

// MostLinks is the most links that a ranked level has per gate.
const MostLinks = 3

// A border is where two territories touch. Its ends are places among the gates.
type border struct {
	from, to int32 // from < to
	edges    int32
	routes   float64
	score    float64
}

func byEnds(a, b border) int { return cmp.Or(cmp.Compare(a.from, b.from), cmp.Compare(a.to, b.to)) }

// Links returns the links of a ranked level, ordered by their ends. original gives
// the vertex of g for one of the sampled network. It costs a sort of the edges
// between territories, and a search from both ends of each link.
func (r *Routes) Links(ctx context.Context, g *graph.Graph, gates, territory []int32, original func(int32) int32, workers int) ([]gategraph.Link, error) {
	place := gategraph.Places(gates)
	borders := findBorders(g, territory, place)
	r.eachArc(func(u, v int32, routes uint32) {
		a, b := territory[original(u)], territory[original(v)]
		if a == b {
			return
		}
		if i, ok := slices.BinarySearchFunc(borders, border{from: place[min(a, b)], to: place[max(a, b)]}, byEnds); ok {
			borders[i].routes += float64(routes)
		}
	})
	rate(borders, len(gates))
	borders = pick(borders, len(gates))
	slices.SortFunc(borders, byEnds)

	links, searches := make([]gategraph.Link, len(borders)), make([]*ball.Bidirectional, workers)
	err := parallel.For(ctx, workers, len(borders), 8, func(worker, from, to int) {
		if searches[worker] == nil {
			searches[worker] = ball.NewBidirectional(g)
		}
		for i := from; i < to; i++ {
			l := &links[i]
			l.From, l.To = gates[borders[i].from], gates[borders[i].to]
			l.Weight, _ = searches[worker].Distance(l.From, l.To)
		}
	})
	return links, err
}

// findBorders returns the borders in order of their ends.
func findBorders(g *graph.Graph, territory, place []int32) (borders []border) {
	var crossings []int64
	for _, ends := range g.Edges() {
		if a, b := territory[ends[0]], territory[ends[1]]; a != b {
			crossings = append(crossings, int64(place[min(a, b)])<<32|int64(place[max(a, b)]))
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

// rate scores each border by its routes and its edges. By routes alone every gate
// would be linked to a few hubs, so the score is relative to the edges on all the
// borders of both territories. That favours links within a community.
func rate(borders []border, gates int) {
	edges := make([]float64, gates)
	for _, b := range borders {
		edges[b.from] += float64(b.edges)
		edges[b.to] += float64(b.edges)
	}
	for i, b := range borders {
		borders[i].score = math.Sqrt(1+b.routes) * float64(b.edges) / math.Sqrt(edges[b.from]*edges[b.to])
	}
}

// pick keeps a spanning forest of the best borders, and each gate's best two.
func pick(borders []border, gates int) (picked []border) {
	slices.SortFunc(borders, func(a, b border) int { return cmp.Or(cmp.Compare(b.score, a.score), byEnds(a, b)) })
	if len(borders) <= MostLinks*gates {
		return borders
	}
	joined, seen := gategraph.NewForest(gates), make([]int32, gates)
	for _, b := range borders {
		if joined.Join(b.from, b.to) || min(seen[b.from], seen[b.to]) < MostLinks-1 {
			picked = append(picked, b)
		}
		seen[b.from]++
		seen[b.to]++
	}
	return picked
}
