// Package demand lists the demands that a set of gates leaves open.
//
// A [Rule] turns a graph into demands: sets of vertices, each of which must hold
// a gate. There are far too many to store, so a [Lister] searches for those
// that hold none yet, and lists no more of them than it is asked to.
package demand

import (
	"slices"

	"github.com/gatemap/gatemap/simplify/graph"
	"github.com/gatemap/gatemap/simplify/internal/csr"
)

// A Graph is a graph renumbered for searching: each run of [lanes] vertices
// lies close together, so searches from them share most of their work.
type Graph struct {
	// Original holds each vertex's number in the graph.
	Original []int32

	// Adjacency has no lengths if they are all equal.
	csr.Adjacency
}

// NewGraph renumbers g in O(n + m) time.
//
// If foldLeaves is set, each vertex keeps only two of its degree-1 neighbours.
// The others are inside no path, and their pairs have the same interiors as
// the pairs of those two.
func NewGraph(g *graph.Graph, foldLeaves bool) *Graph {
	offsets, targets, lengths := g.Adjacency()
	net := &Graph{Original: clusterOrder(g, foldLeaves)}
	number := slices.Repeat([]int32{-1}, g.NumVertices())
	for v, old := range net.Original {
		number[old] = int32(v)
	}
	net.Offsets = make([]int32, len(net.Original)+1)
	for v, old := range net.Original {
		net.Offsets[v+1] = net.Offsets[v]
		for _, w := range g.Neighbors(old) {
			if number[w] >= 0 {
				net.Offsets[v+1]++
			}
		}
	}
	net.Targets = make([]int32, net.Offsets[len(net.Original)])
	if slices.ContainsFunc(lengths, func(length int64) bool { return length != lengths[0] }) {
		net.Lengths = make([]int64, len(net.Targets))
	}
	// Writing each arc into the row of its far end leaves every row sorted.
	next := slices.Clone(net.Offsets)
	for v, old := range net.Original {
		for arc := offsets[old]; arc < offsets[old+1]; arc++ {
			w := number[targets[arc]]
			if w < 0 {
				continue
			}
			net.Targets[next[w]] = int32(v)
			if net.Lengths != nil {
				net.Lengths[next[w]] = lengths[arc]
			}
			next[w]++
		}
	}
	return net
}

// clusterOrder grows breadth-first clusters of up to [lanes] vertices, each from
// the oldest unplaced neighbour of the earlier clusters.
func clusterOrder(g *graph.Graph, foldLeaves bool) []int32 {
	n := g.NumVertices()
	placed := make([]bool, n)
	if foldLeaves {
		leaves := make([]uint8, n)
		for v := range int32(n) {
			if g.Degree(v) == 1 {
				count := &leaves[g.Neighbors(v)[0]]
				placed[v], *count = *count == 2, min(*count+1, 2)
			}
		}
	}
	order, rim, onRim := make([]int32, 0, n), make([]int32, 0, n), make([]bool, n)
	for start := range int32(n) {
		rim = append(rim[:0], start)
		for oldest := 0; oldest < len(rim); oldest++ {
			seed := rim[oldest]
			if placed[seed] {
				continue
			}
			placed[seed], order = true, append(order, seed)
			for head := len(order) - 1; head < len(order); head++ {
				for _, w := range g.Neighbors(order[head]) {
					switch {
					case placed[w]:
					case len(order)%lanes != 0:
						placed[w], order = true, append(order, w)
					case !onRim[w]:
						onRim[w], rim = true, append(rim, w)
					}
				}
			}
		}
	}
	return order
}

// Bytes returns the memory that the graph holds.
func (net *Graph) Bytes() int64 {
	return int64(4*(len(net.Original)+len(net.Offsets)+len(net.Targets)) + 8*len(net.Lengths))
}

// Ends returns, in rising order, the vertices at which a demand could end. One
// breadth-first search per component rules out the rest, which spares all the work
// when the rule's hops are well above the diameter.
func (net *Graph) Ends(rule Rule) []int32 {
	depth := slices.Repeat([]int32{-1}, net.Len())
	var ends, queue []int32
	for root := range int32(net.Len()) {
		if depth[root] >= 0 {
			continue
		}
		depth[root], queue = 0, append(queue[:0], root)
		for head := 0; head < len(queue); head++ {
			for _, w := range net.Neighbors(queue[head]) {
				if depth[w] < 0 {
					depth[w], queue = depth[queue[head]]+1, append(queue, w)
				}
			}
		}
		deepest := depth[queue[len(queue)-1]]
		for _, v := range queue {
			// With lengths, a best path may have more hops than the path through the root.
			if len(queue) > rule.hops && (net.Lengths != nil || int(depth[v])+int(deepest) >= rule.hops) {
				ends = append(ends, v)
			}
		}
	}
	slices.Sort(ends)
	return ends
}

// EndsNear marks an end of each open demand that holds one of the members, and
// maybe other vertices. The nearer end is at most half the rule's hops from a
// member, along a path that passes no gate.
func (net *Graph) EndsNear(members []int32, rule Rule, gate []bool) []bool {
	near := make([]bool, net.Len())
	frontier := slices.Clone(members)
	for _, v := range frontier {
		near[v] = true
	}
	var next []int32
	for hops := rule.hops / 2; hops > 0 && len(frontier) > 0; hops-- {
		for _, v := range frontier {
			for _, w := range net.Neighbors(v) {
				if !near[w] && !gate[w] {
					next = append(next, w)
				}
				near[w] = true
			}
		}
		frontier, next = next, frontier[:0]
	}
	return near
}
