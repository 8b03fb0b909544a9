package graph

import (
	"errors"
	"fmt"
	"math"
	"slices"
)

// Parts is a graph as an input gives it, with loops and repeated edges.
type Parts struct {
	// IDs names the vertices, each once. If it is nil, there are NumVertices
	// vertices with the ids "0", "1" and so on.
	IDs         []string
	NumVertices int
	// Edges holds vertex numbers. Direction is ignored unless Directed is set.
	Edges [][2]int32
	// VertexColumns has a row for each vertex, EdgeColumns for each of Edges.
	VertexColumns, EdgeColumns []*Column
	// Directed makes each of Edges an arc from its first end to its second.
	Directed bool
	// TwoWay marks the edges of a directed graph that also run the other way. It
	// may be shorter than Edges; the rest are one-way.
	TwoWay []bool
}

// Dropped counts what [Build] left out to make the graph simple.
type Dropped struct {
	Loops   int
	Repeats int // in either direction, or if the graph is directed, in the same
}

// Build makes the simple graph of p in O(n + m) time. The graph
// keeps p's IDs and VertexColumns, so the caller must not change them.
func Build(p Parts) (*Graph, Dropped, error) {
	n := p.NumVertices
	if p.IDs != nil {
		n = len(p.IDs)
	}
	if n < 0 || n >= math.MaxInt32 || len(p.Edges) > math.MaxInt32/2 {
		return nil, Dropped{}, errors.New("a graph holds at most 2,147,483,646 vertices and half as many edges")
	}
	var dropped Dropped
	for i, e := range p.Edges {
		if min(e[0], e[1]) < 0 || int(max(e[0], e[1])) >= n {
			return nil, Dropped{}, fmt.Errorf("edge %d joins %d and %d, but there are %d vertices", i, e[0], e[1], n)
		}
		if e[0] == e[1] {
			dropped.Loops++
		}
	}
	g := &Graph{topology: newTopology(n, p.Edges), vertexColumns: p.VertexColumns}
	g.ids = p.IDs
	if len(p.EdgeColumns) == 0 && !p.Directed {
		dropped.Repeats = len(p.Edges) - dropped.Loops - g.NumEdges()
	} else {
		dropped.Repeats = g.attachRows(p)
	}
	return g, dropped, nil
}

// newTopology buckets each edge under its lower end, so that only half the
// arcs need sorting; mirroring them in order leaves every row sorted.
func newTopology(n int, edges [][2]int32) *topology {
	firstEdge := make([]int32, n+2)
	for _, e := range edges {
		firstEdge[min(e[0], e[1])+2]++
	}
	accumulate(firstEdge)
	higher := make([]int32, len(edges))
	for _, e := range edges {
		next := &firstEdge[min(e[0], e[1])+1]
		higher[*next] = max(e[0], e[1])
		*next++
	}

	offsets := make([]int32, n+2)
	var start, kept int32
	for u := range int32(n) {
		row := higher[start:firstEdge[u+1]]
		start = firstEdge[u+1]
		slices.Sort(row)
		last := u // skips loops as well as repeats
		for _, v := range row {
			if v != last {
				higher[kept], last = v, v
				kept++
				offsets[v+2]++
			}
		}
		firstEdge[u+1] = kept
		offsets[u+2] += kept - firstEdge[u]
	}
	accumulate(offsets)

	targets := make([]int32, 2*kept)
	for u := range int32(n) {
		row := higher[firstEdge[u]:firstEdge[u+1]]
		offsets[u+1] += int32(copy(targets[offsets[u+1]:], row))
		for _, v := range row {
			targets[offsets[v+1]] = u
			offsets[v+1]++
		}
	}
	return &topology{offsets: offsets[:n+1], targets: targets, firstEdge: firstEdge[:n+1]}
}

func accumulate(counts []int32) {
	for i := 1; i < len(counts); i++ {
		counts[i] += counts[i-1]
	}
}

// attachRows gives g its edge columns and its direction. The rows are one per
// edge, then the opposite arcs and the repeats. It returns the number of input
// edges that added nothing.
func (g *Graph) attachRows(p Parts) (repeats int) {
	rows := slices.Repeat([]int32{-1}, g.NumEdges())
	downward, given := make([]bool, len(rows)), make([]bool, 2*len(rows))
	add := func(row, e int, down bool) (isNew bool) {
		// Each array costs a cache miss, so an undirected graph touches only rows.
		isNew = rows[e] < 0
		if p.Directed {
			isNew, given[slot(e, down)] = !given[slot(e, down)], true
		}
		if rows[e] < 0 {
			rows[e] = int32(row)
			if down {
				downward[e] = true
			}
		} else if isNew || len(p.EdgeColumns) > 0 {
			rows, downward, g.repeats = append(rows, int32(row)), append(downward, down), append(g.repeats, int32(e))
		}
		return isNew
	}
	for row, ends := range p.Edges {
		e, ok := g.Edge(ends[0], ends[1])
		if !ok { // a loop
			continue
		}
		down := p.Directed && ends[0] > ends[1]
		isNew := add(row, e, down)
		if p.Directed && row < len(p.TwoWay) && p.TwoWay[row] {
			isNew = add(row, e, !down) || isNew
		}
		if !isNew {
			repeats++
		}
	}
	for _, c := range p.EdgeColumns {
		g.edgeColumns = append(g.edgeColumns, c.Select(rows))
	}
	if p.Directed {
		g.direction = newDirection(g, downward)
	}
	return repeats
}
