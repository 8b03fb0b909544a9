package graph

import (
	"slices"

	"github.com/gatemap/gatemap/simplify/internal/heap"
)

// Unreachable is the distance between vertices that no path joins.
const Unreachable int64 = -1

// Distances returns the scaled distance from source to every vertex, by a plain
// breadth-first search, or by Dijkstra's method if g has lengths.
func (g *Graph) Distances(source int32) []int64 {
	distance := slices.Repeat([]int64{Unreachable}, g.NumVertices())
	distance[source] = 0
	if g.lengths == nil {
		queue := append(make([]int32, 0, len(distance)), source)
		for head := 0; head < len(queue); head++ {
			v := queue[head]
			for _, w := range g.Neighbors(v) {
				if distance[w] == Unreachable {
					distance[w] = distance[v] + 1
					queue = append(queue, w)
				}
			}
		}
		return distance
	}
	var queue heap.Min[int32]
	for queue.Push(0, source); queue.Len() > 0; {
		d, v := queue.Pop()
		if d > distance[v] {
			continue
		}
		for arc := g.offsets[v]; arc < g.offsets[v+1]; arc++ {
			w, through := g.targets[arc], d+g.lengths[arc]
			if distance[w] == Unreachable || through < distance[w] {
				distance[w] = through
				queue.Push(through, w)
			}
		}
	}
	return distance
}
