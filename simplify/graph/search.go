package graph

import (
	"slices"

	"github.com/gatemap/gatemap/simplify/internal/csr"
	"github.com/gatemap/gatemap/simplify/internal/dijkstra"
)

// Unreachable is the distance between vertices that no path joins.
const Unreachable int64 = -1

// Distances returns the scaled distance from source to every vertex, by
// breadth-first search in O(n + m) time, or if g has lengths by Dijkstra's
// algorithm in O(m log n). It follows the direction of a directed graph.
func (g *Graph) Distances(source int32) []int64 { return g.search(csr.Of(g.Forward()), source) }

// DistancesTo is [Graph.Distances] from every vertex to target. The two differ only in a directed graph.
func (g *Graph) DistancesTo(target int32) []int64 { return g.search(csr.Of(g.Backward()), target) }

func (g *Graph) search(a csr.Adjacency, source int32) []int64 {
	if g.lengths != nil {
		distance := dijkstra.New(a.Len()).Run(&a, source)
		for v, d := range distance {
			if d == dijkstra.Far {
				distance[v] = Unreachable
			}
		}
		return distance
	}
	distance := slices.Repeat([]int64{Unreachable}, g.NumVertices())
	distance[source] = 0
	queue := append(make([]int32, 0, len(distance)), source)
	for head := 0; head < len(queue); head++ {
		v := queue[head]
		for _, w := range a.Neighbors(v) {
			if distance[w] == Unreachable {
				distance[w] = distance[v] + 1
				queue = append(queue, w)
			}
		}
	}
	return distance
}
