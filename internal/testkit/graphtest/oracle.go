package graphtest

import (
	"slices"

	"github.com/gatemap/gatemap/simplify/graph"
)

// An Oracle knows the best path of every pair: least length, then fewest hops.
// Both tables hold -1 where there is no path.
type Oracle struct {
	Distance [][]int64
	Hops     [][]int
	Directed bool
}

// AllPairs runs the textbook O(n²) Dijkstra from every vertex. It shares no
// code with the searches that it checks.
func AllPairs(g *graph.Graph) Oracle {
	n := g.NumVertices()
	o := Oracle{make([][]int64, n), make([][]int, n), g.Directed()}
	for source := range n {
		d, h, done := slices.Repeat([]int64{-1}, n), slices.Repeat([]int{-1}, n), make([]bool, n)
		beats := func(length int64, hops int, v int32) bool {
			return d[v] < 0 || length < d[v] || length == d[v] && hops < h[v]
		}
		d[source], h[source] = 0, 0
		for {
			u := int32(-1)
			for v := range int32(n) {
				if !done[v] && d[v] >= 0 && (u < 0 || beats(d[v], h[v], u)) {
					u = v
				}
			}
			if u < 0 {
				break
			}
			done[u] = true
			for _, v := range g.Neighbors(u) {
				if step, ok := g.ArcLength(u, v); ok && beats(d[u]+step, h[u]+1, v) {
					d[v], h[v] = d[u]+step, h[u]+1
				}
			}
		}
		o.Distance[source], o.Hops[source] = d, h
	}
	return o
}

// Between reports whether x lies strictly inside a best path from u to v.
func (o Oracle) Between(u, x, v int32) bool {
	return o.Hops[u][x] > 0 && o.Hops[x][v] > 0 &&
		o.Hops[u][x]+o.Hops[x][v] == o.Hops[u][v] &&
		o.Distance[u][x]+o.Distance[x][v] == o.Distance[u][v]
}

// Uncovered returns a pair ε hops apart with no gate between, if there is one.
func (o Oracle) Uncovered(gates []int32, epsilon int) (pair [2]int32, found bool) {
	for v := range int32(len(o.Hops)) {
		for u := range int32(len(o.Hops)) {
			if o.Hops[u][v] == epsilon && !slices.ContainsFunc(gates, func(x int32) bool { return o.Between(u, x, v) }) {
				return [2]int32{u, v}, true
			}
		}
	}
	return pair, false
}
