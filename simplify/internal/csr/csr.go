// Package csr holds a graph's arcs as compressed sparse rows, the form that
// every search reads.
package csr

import "slices"

// An Adjacency lists the arcs that leave each vertex, in rising order of target.
type Adjacency struct {
	// The arcs of v are numbered from Offsets[v] up to Offsets[v+1].
	Offsets, Targets []int32
	// Lengths runs beside Targets. It is nil when distances count hops.
	Lengths []int64
}

// Of gathers the three arrays, as in csr.Of(g.Adjacency()).
func Of(offsets, targets []int32, lengths []int64) Adjacency {
	return Adjacency{offsets, targets, lengths}
}

// Len returns the number of vertices.
func (a *Adjacency) Len() int { return len(a.Offsets) - 1 }

// Degree returns the number of arcs that leave v.
func (a *Adjacency) Degree(v int32) int { return int(a.Offsets[v+1] - a.Offsets[v]) }

// Neighbors returns the targets of the arcs that leave v.
func (a *Adjacency) Neighbors(v int32) []int32 { return a.Targets[a.Offsets[v]:a.Offsets[v+1]] }

// Arcs returns the targets and lengths of the arcs that leave v. Lengths must not be nil.
func (a *Adjacency) Arcs(v int32) (targets []int32, lengths []int64) {
	from, to := a.Offsets[v], a.Offsets[v+1]
	return a.Targets[from:to], a.Lengths[from:to]
}

// Arc returns the number of the arc from u to v, if there is one, in O(log degree) time.
func (a *Adjacency) Arc(u, v int32) (int, bool) {
	i, ok := slices.BinarySearch(a.Neighbors(u), v)
	return int(a.Offsets[u]) + i, ok
}

// Components returns each vertex's component and each component's size, in
// O(n + m) time. Components are numbered in order of their lowest vertex. Every
// arc must have its opposite.
func (a *Adjacency) Components() (component []int32, sizes []int) {
	component = slices.Repeat([]int32{-1}, a.Len())
	var queue []int32
	for start := range int32(len(component)) {
		if component[start] >= 0 {
			continue
		}
		c := int32(len(sizes))
		component[start] = c
		queue = append(queue[:0], start)
		for head := 0; head < len(queue); head++ {
			for _, w := range a.Neighbors(queue[head]) {
				if component[w] < 0 {
					component[w] = c
					queue = append(queue, w)
				}
			}
		}
		sizes = append(sizes, len(queue))
	}
	return component, sizes
}
