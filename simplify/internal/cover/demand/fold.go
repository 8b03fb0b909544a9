package demand

import (
	"slices"

	"github.com/gatemap/gatemap/simplify/graph"
	"github.com/gatemap/gatemap/simplify/internal/csr"
)

// markSpareLeaves marks all but two of each vertex's degree-1 neighbours in each
// direction. The others are inside no path, and their pairs have the same
// interiors as the pairs of those two.
func markSpareLeaves(g *graph.Graph, given *csr.Graph, spare []bool) {
	leaves := make([][3]uint8, len(spare)) // with an arc out, an arc in, or both
	for v := range int32(len(spare)) {
		if g.Degree(v) == 1 {
			count := &leaves[g.Neighbors(v)[0]][given.Forward.Degree(v)+2*given.Backward.Degree(v)-1]
			spare[v], *count = *count == 2, min(*count+1, 2)
		}
	}
}

// leastTwins is the fewest spare twins that are worth leaving out.
const leastTwins = 2048

// markSpareTwins marks all but two of each set of twins: vertices with the same
// arcs and lengths. An interior that holds one twin holds them all, and twins
// make the same demands, so two are enough. It marks none unless that at least
// halves the graph, as where many items share a few hubs.
func markSpareTwins(g *csr.Graph, spare []bool, least int) {
	type class struct{ first, size int32 }
	// A cheap count first: twins fall into the same one of at least 2n buckets.
	hashes, buckets := make([]uint64, g.Len()), make([]uint8, 2*g.Len())
	kept, crowded := 0, 0
	for v := range int32(g.Len()) {
		if !spare[v] {
			hashes[v] = hashArcs(g, v)
			count := &buckets[hashes[v]%uint64(len(buckets))]
			kept, crowded, *count = kept+1, crowded+int(*count/2), min(*count+1, 2)
		}
	}
	if least = max(least, kept/2); crowded < least {
		return
	}
	classes := map[uint64]class{}
	var twins []int32
	for v := range int32(g.Len()) {
		switch c, ok := classes[hashes[v]]; {
		case spare[v]:
		case !ok:
			classes[hashes[v]] = class{v, 1}
		case !sameArcs(g, c.first, v):
		case c.size == 1:
			classes[hashes[v]] = class{c.first, 2}
		default:
			twins = append(twins, v)
		}
	}
	if len(twins) >= least {
		for _, v := range twins {
			spare[v] = true
		}
	}
}

func hashArcs(g *csr.Graph, v int32) (hash uint64) {
	mix := func(x int64) {
		hash = (hash + uint64(x) + 1) * 0x9e3779b97f4a7c15
		hash ^= hash >> 32
	}
	for _, a := range [2]*csr.Adjacency{&g.Forward, &g.Backward} {
		mix(int64(a.Degree(v)))
		for arc := a.Offsets[v]; arc < a.Offsets[v+1]; arc++ {
			if mix(int64(a.Targets[arc])); a.Lengths != nil {
				mix(a.Lengths[arc])
			}
		}
		if !g.Directed {
			break
		}
	}
	return hash
}

func sameArcs(g *csr.Graph, u, v int32) bool {
	for _, a := range [2]*csr.Adjacency{&g.Forward, &g.Backward} {
		if !slices.Equal(a.Neighbors(u), a.Neighbors(v)) {
			return false
		}
		if a.Lengths != nil && !slices.Equal(a.Lengths[a.Offsets[u]:a.Offsets[u+1]], a.Lengths[a.Offsets[v]:a.Offsets[v+1]]) {
			return false
		}
	}
	return true
}
