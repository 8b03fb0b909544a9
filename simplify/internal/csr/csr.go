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

// Reversed returns a with every arc turned around, in O(n + m) time.
func (a *Adjacency) Reversed() Adjacency {
	offsets := make([]int32, a.Len()+2)
	for _, v := range a.Targets {
		offsets[v+2]++
	}
	for i := 1; i < len(offsets); i++ {
		offsets[i] += offsets[i-1]
	}
	r := Adjacency{Offsets: offsets[:a.Len()+1], Targets: make([]int32, len(a.Targets))}
	if a.Lengths != nil {
		r.Lengths = make([]int64, len(a.Lengths))
	}
	for u := range int32(a.Len()) {
		for arc := a.Offsets[u]; arc < a.Offsets[u+1]; arc++ {
			next := &offsets[a.Targets[arc]+1]
			r.Targets[*next] = u
			if a.Lengths != nil {
				r.Lengths[*next] = a.Lengths[arc]
			}
			*next++
		}
	}
	return r
}

// A Graph can be searched either way. If it is undirected, Forward and Backward
// share their arrays.
type Graph struct {
	Forward, Backward Adjacency
	Directed          bool
}

// A Source is a graph that offers its arrays, such as a *graph.Graph.
type Source interface {
	Forward() (offsets, targets []int32, lengths []int64)
	Backward() (offsets, targets []int32, lengths []int64)
	Directed() bool
}

// From returns the arrays of g, without copying them.
func From(g Source) *Graph { return &Graph{Of(g.Forward()), Of(g.Backward()), g.Directed()} }

// New returns the graph with the given arcs. Unless it is directed, every arc
// must have its opposite.
func New(forward Adjacency, directed bool) *Graph {
	if directed {
		return &Graph{forward, forward.Reversed(), true}
	}
	return &Graph{forward, forward, false}
}

// Len returns the number of vertices.
func (g *Graph) Len() int { return g.Forward.Len() }

// Degree returns the number of edges at v, or of arcs into and out of it.
func (g *Graph) Degree(v int32) int {
	if g.Directed {
		return g.Forward.Degree(v) + g.Backward.Degree(v)
	}
	return g.Forward.Degree(v)
}

// Sides returns Forward, and then Backward if it differs.
func (g *Graph) Sides() []*Adjacency {
	if g.Directed {
		return []*Adjacency{&g.Forward, &g.Backward}
	}
	return []*Adjacency{&g.Forward}
}

// Components returns each vertex's component and each component's size, in
// O(n + m) time. Components are numbered in order of their lowest vertex. It
// ignores direction.
func (g *Graph) Components() (component []int32, sizes []int) {
	component = slices.Repeat([]int32{-1}, g.Len())
	var queue []int32
	sides := g.Sides()
	for start := range int32(len(component)) {
		if component[start] >= 0 {
			continue
		}
		c := int32(len(sizes))
		component[start] = c
		queue = append(queue[:0], start)
		for head := 0; head < len(queue); head++ {
			for _, a := range sides {
				for _, w := range a.Neighbors(queue[head]) {
					if component[w] < 0 {
						component[w] = c
						queue = append(queue, w)
					}
				}
			}
		}
		sizes = append(sizes, len(queue))
	}
	return component, sizes
}
