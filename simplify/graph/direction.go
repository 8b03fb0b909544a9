package graph

import (
	"iter"
	"slices"

	"github.com/gatemap/gatemap/simplify/internal/csr"
)

// direction is what a directed graph has beyond its edges. Each edge is one arc
// or two opposite ones, and each arc has its own row in the edge columns.
type direction struct {
	forward, backward csr.Adjacency
	downward          []bool  // per row: it runs from the higher vertex to the lower
	rowOfArc          []int32 // the first row that gave each arc of forward
	arcOfRow          []int32
}

// Directed reports whether g keeps the direction of its edges.
func (g *Graph) Directed() bool { return g.direction != nil }

// Undirected returns g with direction dropped, in O(1) time. Of two opposite
// arcs, the shorter gives the edge its length.
func (g *Graph) Undirected() *Graph {
	if g.direction == nil {
		return g
	}
	h := *g
	h.direction = nil
	return &h
}

// Forward is [Graph.Adjacency] for the arcs that leave each vertex. In an
// undirected graph it returns the same arrays.
func (g *Graph) Forward() (offsets, targets []int32, lengths []int64) {
	if d := g.direction; d != nil {
		return d.forward.Offsets, d.forward.Targets, d.forward.Lengths
	}
	return g.Adjacency()
}

// Backward is [Graph.Forward] with every arc reversed.
func (g *Graph) Backward() (offsets, sources []int32, lengths []int64) {
	if d := g.direction; d != nil {
		return d.backward.Offsets, d.backward.Targets, d.backward.Lengths
	}
	return g.Adjacency()
}

// NumArcs returns the number of pairs that [Graph.Arcs] yields.
func (g *Graph) NumArcs() int {
	if g.direction == nil {
		return g.NumEdges()
	}
	return len(g.direction.rowOfArc)
}

// Arcs yields each arc's row in the edge columns and its ends, in order of tail
// and then head. In an undirected graph it is [Graph.Edges].
func (g *Graph) Arcs() iter.Seq2[int, [2]int32] {
	d := g.direction
	if d == nil {
		return g.Edges()
	}
	return func(yield func(int, [2]int32) bool) {
		for u := range int32(g.NumVertices()) {
			for arc := d.forward.Offsets[u]; arc < d.forward.Offsets[u+1]; arc++ {
				if !yield(int(d.rowOfArc[arc]), [2]int32{u, d.forward.Targets[arc]}) {
					return
				}
			}
		}
	}
}

// ArcLength returns the scaled length of the step from u to v, which is 1 when
// distances count hops. It reports false if no edge can be taken that way.
func (g *Graph) ArcLength(u, v int32) (int64, bool) {
	forward := csr.Of(g.Forward())
	switch arc, ok := forward.Arc(u, v); {
	case !ok:
		return 0, false
	case forward.Lengths == nil:
		return 1, true
	default:
		return forward.Lengths[arc], true
	}
}

// StrongComponents is [Graph.Components] for vertices that can each reach the
// other. It is Kosaraju's algorithm, and takes O(n + m) time.
func (g *Graph) StrongComponents() (component []int32, sizes []int) {
	forward, backward := csr.Of(g.Forward()), csr.Of(g.Backward())
	root := slices.Repeat([]int32{-1}, g.NumVertices())
	var queue []int32
	for _, start := range slices.Backward(finishingOrder(&forward)) {
		if root[start] >= 0 {
			continue
		}
		root[start], queue = start, append(queue[:0], start)
		for head := 0; head < len(queue); head++ {
			for _, w := range backward.Neighbors(queue[head]) {
				if root[w] < 0 {
					root[w], queue = start, append(queue, w)
				}
			}
		}
	}
	component = slices.Repeat([]int32{-1}, len(root))
	for v, r := range root {
		if component[r] < 0 {
			component[r], sizes = int32(len(sizes)), append(sizes, 0)
		}
		component[v] = component[r]
		sizes[component[v]]++
	}
	return component, sizes
}

// finishingOrder lists the vertices as a depth-first search leaves them.
func finishingOrder(a *csr.Adjacency) []int32 {
	order, seen, nextArc := make([]int32, 0, a.Len()), make([]bool, a.Len()), slices.Clone(a.Offsets)
	var stack []int32
	for start := range int32(a.Len()) {
		if !seen[start] {
			seen[start], stack = true, append(stack, start)
		}
		for len(stack) > 0 {
			v := stack[len(stack)-1]
			if nextArc[v] == a.Offsets[v+1] {
				order, stack = append(order, v), stack[:len(stack)-1]
				continue
			}
			w := a.Targets[nextArc[v]]
			if nextArc[v]++; !seen[w] {
				seen[w], stack = true, append(stack, w)
			}
		}
	}
	return order
}

// newDirection builds the arcs of g from the direction of each row, in O(n + m) time.
func newDirection(g *Graph, downward []bool) *direction {
	// An arc's slot is twice the number of its edge, plus 1 if it runs downward.
	slotOfRow := func(row int) int { return slot(g.edgeOfRow(row), downward[row]) }
	firstRow := slices.Repeat([]int32{-1}, 2*g.NumEdges())
	for row := range slices.Backward(downward) {
		firstRow[slotOfRow(row)] = int32(row)
	}
	eachArc := func(visit func(slot int, tail, head int32)) {
		for e, ends := range g.Edges() {
			for side, tail := range ends {
				if firstRow[2*e+side] >= 0 {
					visit(2*e+side, tail, ends[1-side])
				}
			}
		}
	}
	n := g.NumVertices()
	offsets := make([]int32, n+2)
	eachArc(func(_ int, tail, _ int32) { offsets[tail+2]++ })
	accumulate(offsets)
	d := &direction{downward: downward, rowOfArc: make([]int32, offsets[n+1]), arcOfRow: make([]int32, len(downward))}
	d.forward = csr.Adjacency{Offsets: offsets[:n+1], Targets: make([]int32, offsets[n+1])}
	eachArc(func(slot int, tail, head int32) {
		arc, row := offsets[tail+1], firstRow[slot]
		d.forward.Targets[arc], d.rowOfArc[arc], d.arcOfRow[row] = head, row, arc
		offsets[tail+1]++
	})
	for row := range downward {
		d.arcOfRow[row] = d.arcOfRow[firstRow[slotOfRow(row)]]
	}
	d.backward = d.forward.Reversed()
	return d
}

func slot(edge int, downward bool) int {
	if downward {
		return 2*edge + 1
	}
	return 2 * edge
}

// withLengths returns d with one length per arc of forward, or with nil for hops.
func (d *direction) withLengths(lengths []int64) *direction {
	if d == nil || lengths == nil && d.forward.Lengths == nil {
		return d
	}
	measured := *d
	measured.forward.Lengths, measured.backward.Lengths = lengths, nil
	if lengths != nil {
		measured.backward.Lengths = measured.forward.Reversed().Lengths
	}
	return &measured
}
