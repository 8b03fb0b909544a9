// Package graph holds the immutable, compact, simple graph that the
// rest of gatemap works on.
//
// Vertices are numbered from 0 in order of first appearance and keep their text
// ids. Edges are numbered from 0 in order of (lower end, higher end). Slices
// that a Graph returns share its storage and must not be changed. A Graph is
// safe for concurrent use.
//
// A graph may be directed. Edges, neighbours, degrees and components still
// describe it with direction dropped, which is what a drawing needs. Direction
// shows in [Graph.Arcs], [Graph.Forward], [Graph.Backward] and [Graph.Distances].
package graph

import (
	"fmt"
	"iter"
	"slices"
	"strconv"
	"sync"

	"github.com/gatemap/gatemap/simplify/internal/csr"
)

// A Graph is a simple graph with text ids, typed attribute columns
// and, after [Graph.WithLengths], a length on each edge.
type Graph struct {
	*topology
	vertexColumns []*Column
	edgeColumns   []*Column
	repeats       []int32 // the edge of each edge-column row past the last edge
	lengths       []int64 // beside targets; nil when distances count hops
	measure       Measure
	facts         Facts
	direction     *direction // nil when undirected
	// fixedRows is set on graphs stored in version 1, whose exports must not change.
	// Each edge then keeps the attributes of its first row, whatever the lengths.
	fixedRows bool
}

// topology is shared by graphs that differ only in lengths or attributes.
type topology struct {
	offsets   []int32
	targets   []int32
	firstEdge []int32  // the number of v's first edge to a higher vertex
	ids       []string // nil when the ids are the vertex numbers

	indexOnce sync.Once
	index     map[string]int32
}

// NumVertices returns the number of vertices.
func (g *Graph) NumVertices() int { return len(g.offsets) - 1 }

// NumEdges returns the number of edges.
func (g *Graph) NumEdges() int { return len(g.targets) / 2 }

// Neighbors returns the vertices next to v, in rising order.
func (g *Graph) Neighbors(v int32) []int32 { return g.targets[g.offsets[v]:g.offsets[v+1]] }

// Degree returns the number of edges at v.
func (g *Graph) Degree(v int32) int { return int(g.offsets[v+1] - g.offsets[v]) }

// Adjacency returns the raw arrays, for inner loops. The neighbours of v are
// targets[offsets[v]:offsets[v+1]]; lengths runs beside targets, and is nil
// when distances count hops.
func (g *Graph) Adjacency() (offsets, targets []int32, lengths []int64) {
	return g.offsets, g.targets, g.lengths
}

// Edges yields each edge's number and its ends, the lower end first.
func (g *Graph) Edges() iter.Seq2[int, [2]int32] {
	return func(yield func(int, [2]int32) bool) {
		e := 0
		for u := range int32(g.NumVertices()) {
			for _, v := range g.higherNeighbors(u) {
				if !yield(e, [2]int32{u, v}) {
					return
				}
				e++
			}
		}
	}
}

// Edge returns the number of the edge between u and v, if there is one.
func (g *Graph) Edge(u, v int32) (int, bool) {
	u, v = min(u, v), max(u, v)
	i, ok := slices.BinarySearch(g.higherNeighbors(u), v)
	return int(g.firstEdge[u]) + i, ok
}

// edgeOfRow returns the edge that a row of the edge columns belongs to.
func (g *Graph) edgeOfRow(row int) int {
	if row < g.NumEdges() {
		return row
	}
	return int(g.repeats[row-g.NumEdges()])
}

func (t *topology) higherNeighbors(v int32) []int32 {
	end := t.offsets[v+1]
	return t.targets[end-(t.firstEdge[v+1]-t.firstEdge[v]) : end]
}

// ID returns the id that the input gave v.
func (g *Graph) ID(v int32) string {
	if g.ids == nil {
		return strconv.Itoa(int(v))
	}
	return g.ids[v]
}

// Label returns v's "label" attribute, or its id if it has none.
func (g *Graph) Label(v int32) string {
	if c := g.VertexColumn("label"); c != nil && c.Text(int(v)) != "" {
		return c.Text(int(v))
	}
	return g.ID(v)
}

// An UnknownVertexError reports an id that the graph does not hold.
type UnknownVertexError struct{ ID string }

func (e *UnknownVertexError) Error() string {
	return fmt.Sprintf("the graph has no vertex with the id %q", e.ID)
}

// Vertex returns the vertex with the given id, or an [*UnknownVertexError].
func (g *Graph) Vertex(id string) (int32, error) {
	g.indexOnce.Do(func() {
		g.index = make(map[string]int32, g.NumVertices())
		for v := range int32(g.NumVertices()) {
			g.index[g.ID(v)] = v
		}
	})
	v, ok := g.index[id]
	if !ok {
		return 0, &UnknownVertexError{id}
	}
	return v, nil
}

// VertexColumns returns the vertex attributes. Row v belongs to vertex v.
func (g *Graph) VertexColumns() []*Column { return g.vertexColumns }

// EdgeColumns returns the edge attributes. Row e belongs to edge e as the input
// first gave it, or once there are lengths, to its shortest repeat.
// Later rows hold the repeats of edges, so that
// [Graph.WithLengths] can take the shortest. In a directed graph, [Graph.Arcs]
// gives the row of each arc.
func (g *Graph) EdgeColumns() []*Column { return g.edgeColumns }

// VertexColumn returns the vertex attribute with the given name, or nil. An
// exact match wins over one that differs in letter case.
func (g *Graph) VertexColumn(name string) *Column { return findColumn(g.vertexColumns, name) }

// EdgeColumn is [Graph.VertexColumn] for edge attributes.
func (g *Graph) EdgeColumn(name string) *Column { return findColumn(g.edgeColumns, name) }

// WithVertexColumns returns g with more vertex attributes. Each replaces an
// attribute of exactly the same name.
func (g *Graph) WithVertexColumns(columns ...*Column) *Graph {
	h := *g
	h.vertexColumns = mergeColumns(g.vertexColumns, columns)
	return &h
}

// WithEdgeColumns is [Graph.WithVertexColumns] for edge attributes.
func (g *Graph) WithEdgeColumns(columns ...*Column) *Graph {
	h := *g
	h.edgeColumns = mergeColumns(g.edgeColumns, columns)
	return &h
}

// Components returns each vertex's connected component and each component's
// size. Components are numbered in order of their lowest vertex. It takes
// O(n + m) time.
func (g *Graph) Components() (component []int32, sizes []int) {
	return csr.New(csr.Of(g.Adjacency()), false).Components()
}
