package layout

import (
	"math"
	"math/rand/v2"

	"github.com/gatemap/gatemap/simplify/graph"
	"github.com/gatemap/gatemap/simplify/internal/heap"
)

// Neighbourhood returns how well a layout keeps neighbours together, from 0 to 1:
// for a vertex of degree k, the Jaccard similarity of its neighbours and the k
// vertices drawn nearest to it, averaged over the vertices that have an edge.
//
// It is estimated from a seeded sample of vertices, and is exact if that holds them
// all. It takes O(n log k) time per sampled vertex.
func Neighbourhood(g *graph.Graph, p Positions, samples int) float64 {
	var sum float64
	var count int
	var nearest heap.Min[int32] // the farthest is on top
	for _, sample := range rand.New(rand.NewPCG(1, 2)).Perm(g.NumVertices()) {
		v := int32(sample)
		k := g.Degree(v)
		if count >= samples {
			break
		} else if k == 0 {
			continue
		}
		fromX, fromY := p.At(v)
		limit := math.Inf(1)
		for w := range int32(g.NumVertices()) {
			x, y := p.At(w)
			if square := (x-fromX)*(x-fromX) + (y-fromY)*(y-fromY); square < limit && w != v {
				nearest.Push(-int64(math.Float64bits(square)), w) // bit patterns order positive floats
				if nearest.Len() > k {
					key, _ := nearest.Pop()
					limit = math.Float64frombits(uint64(-key))
				}
			}
		}
		common := 0
		for nearest.Len() > 0 {
			_, w := nearest.Pop()
			if _, ok := g.Edge(v, w); ok {
				common++
			}
		}
		sum, count = sum+float64(common)/float64(2*k-common), count+1
	}
	return sum / float64(max(1, count))
}
