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

	// Graph has no lengths if they are all equal.
	csr.Graph
}

// NewGraph renumbers g in O(n + m) time.
//
// If fold is set, it leaves out vertices that add no demands under the Pairs rule.
func NewGraph(g *graph.Graph, fold bool) *Graph {
	given, folded := csr.From(g), make([]bool, g.NumVertices())
	if fold {
		markSpareLeaves(g, given, folded)
		markSpareTwins(given, folded, leastTwins)
	}
	net := &Graph{Original: clusterOrder(g, folded)}
	number := slices.Repeat([]int32{-1}, g.NumVertices())
	for v, old := range net.Original {
		number[old] = int32(v)
	}
	arcs := csr.Adjacency{Offsets: make([]int32, len(net.Original)+1)}
	for v, old := range net.Original {
		arcs.Offsets[v+1] = arcs.Offsets[v]
		for _, w := range given.Forward.Neighbors(old) {
			if number[w] >= 0 {
				arcs.Offsets[v+1]++
			}
		}
	}
	arcs.Targets = make([]int32, arcs.Offsets[len(net.Original)])
	into := &given.Backward
	if slices.ContainsFunc(into.Lengths, func(length int64) bool { return length != into.Lengths[0] }) {
		arcs.Lengths = make([]int64, len(arcs.Targets))
	}
	// Writing the arcs in order of their heads leaves every row sorted.
	next := slices.Clone(arcs.Offsets)
	for v, old := range net.Original {
		for arc := into.Offsets[old]; arc < into.Offsets[old+1]; arc++ {
			tail := number[into.Targets[arc]]
			if tail < 0 {
				continue
			}
			arcs.Targets[next[tail]] = int32(v)
			if arcs.Lengths != nil {
				arcs.Lengths[next[tail]] = into.Lengths[arc]
			}
			next[tail]++
		}
	}
	net.Graph = *csr.New(arcs, g.Directed())
	return net
}

// clusterOrder grows breadth-first clusters of up to [lanes] vertices, each from
// the oldest unplaced neighbour of the earlier clusters. It leaves out the
// vertices that are marked as placed.
func clusterOrder(g *graph.Graph, placed []bool) []int32 {
	n := g.NumVertices()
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
	bytes := 4 * len(net.Original)
	for _, a := range net.Sides() {
		bytes += 4*(len(a.Offsets)+len(a.Targets)) + 8*len(a.Lengths)
	}
	return int64(bytes)
}

// Ends returns, in rising order, the vertices at which a demand could start. One
// breadth-first search per component rules out the rest, which spares all the work
// when the rule's hops are well above the diameter.
func (net *Graph) Ends(rule Rule) []int32 {
	depth := slices.Repeat([]int32{-1}, net.Len())
	var ends, queue []int32
	sides := net.Sides()
	// With lengths or direction, a best path may have more hops than the path through the root.
	boundedByRoot := net.Forward.Lengths == nil && !net.Directed
	for root := range int32(net.Len()) {
		if depth[root] >= 0 {
			continue
		}
		depth[root], queue = 0, append(queue[:0], root)
		for head := 0; head < len(queue); head++ {
			for _, side := range sides {
				for _, w := range side.Neighbors(queue[head]) {
					if depth[w] < 0 {
						depth[w], queue = depth[queue[head]]+1, append(queue, w)
					}
				}
			}
		}
		deepest := depth[queue[len(queue)-1]]
		for _, v := range queue {
			if len(queue) > rule.hops && net.Forward.Degree(v) > 0 && (!boundedByRoot || int(depth[v])+int(deepest) >= rule.hops) {
				ends = append(ends, v)
			}
		}
	}
	slices.Sort(ends)
	return ends
}

// EndsNear marks an end of each open demand that holds one of the members, and
// maybe other vertices. The nearer end is at most half the rule's hops from a
// member, along a path that passes no gate. In a directed graph it marks the
// end where the demand starts, which can be farther.
func (net *Graph) EndsNear(members []int32, rule Rule, gate []bool) []bool {
	near := make([]bool, net.Len())
	frontier := slices.Clone(members)
	for _, v := range frontier {
		near[v] = true
	}
	var next []int32
	hops := rule.hops / 2
	if net.Directed {
		hops = min(rule.hops, rule.Least())
	}
	for ; hops > 0 && len(frontier) > 0; hops-- {
		for _, v := range frontier {
			for _, w := range net.Backward.Neighbors(v) {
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
