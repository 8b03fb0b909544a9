package builder

import (
	"slices"

	"github.com/gatemap/gatemap/simplify/graphio/internal/cell"
	"github.com/gatemap/gatemap/simplify/graphio/internal/source"
	"github.com/gatemap/gatemap/simplify/internal/words"
)

func (b *Builder) NoticeEdgeCount(declared int) {
	b.Noticef("The file declares %s, but has %s.", source.EdgeCount(declared), words.Number(b.NumEdges()))
}

// LaterEnds marks the vertices of every edge but the first.
func (b *Builder) LaterEnds() []bool {
	used := make([]bool, b.NumVertices())
	for i, block := range b.edgeBlocks {
		for j, e := range block {
			if i+j > 0 {
				used[e[0]], used[e[1]] = true, true
			}
		}
	}
	return used
}

func (b *Builder) FirstEdgeIsAlone() bool {
	used, first := b.LaterEnds(), b.edgeBlocks[0][0]
	return !used[first[0]] && !used[first[1]]
}

// DropFirstEdge removes the first edge and any vertex that only it names, in O(n + m) time.
func (b *Builder) DropFirstEdge() {
	old := b.vertices.IDs
	b.vertices, b.edgeBlocks[0] = IDTable{}, b.edgeBlocks[0][1:]
	renumbered := slices.Repeat([]int32{-1}, len(old))
	b.RenumberEnds(func(v int32) int32 {
		if renumbered[v] < 0 {
			renumbered[v] = b.vertices.add([]byte(old[v]))
		}
		return renumbered[v]
	})
	b.edgeTotal--
	b.directed = min(b.directed, b.edgeTotal)
	for _, a := range b.EdgeData.list {
		a.dropped = 1
	}
}

// AddEntry adds the edge for an entry of a dense matrix, if there is one. A
// matrix of zeros and ones has no weights.
func (b *Builder) AddEntry(u, v int32, entry []byte) {
	x, ok := cell.ParseEntry(entry)
	if !ok {
		b.Failf("the entry %s is not a number", cell.Quote(entry))
	} else if x != 0 {
		if row := b.Edge(u, v, false); x != 1 {
			b.DefaultWeight().SetReal(row, x)
		}
	}
}

// DefaultWeight returns the attribute "weight", with 1 for edges that have none.
func (b *Builder) DefaultWeight() *Attribute {
	weight := b.EdgeData.Named("weight")
	if weight.Fallback == nil {
		weight.Fallback = []byte("1")
	}
	return weight
}

const edgeBlockSize = 1 << 16

// Edge adds an edge, and returns its row among the edge attributes.
func (b *Builder) Edge(u, v int32, directed bool) int32 {
	if b.edgeTotal >= b.Limits.Edges {
		b.Fail(b.Limits.EdgesError("has"))
		return 0
	}
	if b.edgeTotal%edgeBlockSize == 0 {
		b.edgeBlocks = append(b.edgeBlocks, make([][2]int32, 0, min(b.edgeTotal, edgeBlockSize)))
	}
	block := &b.edgeBlocks[len(b.edgeBlocks)-1]
	*block = append(*block, [2]int32{u, v})
	if directed {
		b.directed++
	}
	b.edgeTotal++
	return int32(b.edgeTotal - 1)
}

// DirectAll marks every edge so far as directed, except for the given rows.
func (b *Builder) DirectAll(except []int32) { b.directed = b.edgeTotal - len(except) }

// RenumberEnds maps both ends of every edge, in order.
func (b *Builder) RenumberEnds(vertexOf func(int32) int32) {
	for _, block := range b.edgeBlocks {
		for i, e := range block {
			block[i] = [2]int32{vertexOf(e[0]), vertexOf(e[1])}
		}
	}
}
