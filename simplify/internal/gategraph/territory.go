package gategraph

import (
	"slices"

	"github.com/gatemap/gatemap/simplify/graph"
	"github.com/gatemap/gatemap/simplify/internal/heap"
)

// Territories returns each vertex's nearest gate, or -1 if its component has
// none. Ties go to the gate fewer hops away, then to the lower one, so every
// territory is connected and holds its gate. It is one search from all the
// rising gates at once: O(n + m) time by hops, and O(m log n) by length.
func Territories(g *graph.Graph, gates []int32) []int32 {
	nearest := slices.Repeat([]int32{-1}, g.NumVertices())
	for _, x := range gates {
		nearest[x] = x
	}
	if g.HasLengths() {
		claimByLength(g, gates, nearest)
		return nearest
	}
	// Each level of the queue stays in order of gate, so the lowest claims first.
	queue := append(make([]int32, 0, len(nearest)), gates...)
	for head := 0; head < len(queue); head++ {
		for _, w := range g.Neighbors(queue[head]) {
			if nearest[w] < 0 {
				nearest[w] = nearest[queue[head]]
				queue = append(queue, w)
			}
		}
	}
	return nearest
}

// claimByLength is Dijkstra's algorithm with the tie rule of [Territories].
func claimByLength(g *graph.Graph, gates, nearest []int32) {
	offsets, targets, lengths := g.Adjacency()
	best := make([]heap.Entry, len(nearest))
	var queue heap.Tied
	for _, x := range gates {
		best[x].Vertex = x
		queue.Push(best[x])
	}
	for len(queue) > 0 {
		at := queue.Pop()
		if at != best[at.Vertex] {
			continue
		}
		gate := nearest[at.Vertex]
		for arc := offsets[at.Vertex]; arc < offsets[at.Vertex+1]; arc++ {
			w := targets[arc]
			switch next := (heap.Entry{Key: at.Key + lengths[arc], Tie: at.Tie + 1, Vertex: w}); {
			case nearest[w] < 0 || next.Before(best[w]):
				best[w], nearest[w] = next, gate
				queue.Push(next)
			case next == best[w]:
				nearest[w] = min(nearest[w], gate)
			}
		}
	}
}
