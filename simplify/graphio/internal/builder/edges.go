package builder

import (
	"bytes"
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

// timesNamed counts the edges at v, with any loops and repeats.
func (b *Builder) timesNamed(v int32) (n int) {
	for _, block := range b.edgeBlocks {
		for _, e := range block {
			if e[0] == v || e[1] == v {
				n++
			}
		}
	}
	return n
}

func (b *Builder) FirstEdgeIsAlone() bool {
	used, first := b.LaterEnds(), b.edgeBlocks[0][0]
	return !used[first[0]] && !used[first[1]]
}

// DropFirstEdge removes the first edge and any vertex that only it names, in O(n + m) time.
func (b *Builder) DropFirstEdge() {
	old := b.vertices.IDs
	b.vertices, b.edgeBlocks[0] = IDTable{}, b.edgeBlocks[0][1:]
	renumbered := slices.Repeat([]int32{None}, len(old))
	b.RenumberEnds(func(v int32) int32 {
		if renumbered[v] == None {
			renumbered[v] = b.vertices.add([]byte(old[v]))
		}
		return renumbered[v]
	})
	b.edgeTotal--
	b.directions = b.directions[min(1, len(b.directions)):]
	for _, a := range b.EdgeData.list {
		a.dropped = 1
	}
}

// AddEntry adds the edge for an entry of a dense matrix, if there is one. A
// matrix of zeros and ones has no weights.
func (b *Builder) AddEntry(u, v int32, entry []byte) {
	x, ok := cell.ParseEntry(entry)
	if !ok {
		b.BadRowf("the matrix entry %s is not a number", cell.Quote(entry))
	}
	if x == 0 {
		return
	}
	// What a comma or a space in a number means is settled with the others, as in any column.
	row := b.Edge(u, v, Unstated)
	if bytes.ContainsAny(entry, ",'’ \u00a0\u202f") || b.DecimalComma && len(entry) > 4 && entry[len(entry)-4] == '.' {
		b.DefaultWeight().Put(row, entry)
	} else if x != 1 {
		b.DefaultWeight().SetReal(row, x)
	}
}

// A Role says at which ends of its edges a vertex stands.
type Role byte

const (
	AsSource Role = 1 << iota
	AsTarget
)

// Roles returns the role of each vertex, in O(n + m) time.
func (b *Builder) Roles() []Role {
	roles := make([]Role, b.NumVertices())
	for _, block := range b.edgeBlocks {
		for _, e := range block {
			roles[e[0]] |= AsSource
			roles[e[1]] |= AsTarget
		}
	}
	return roles
}

// RenameVertices changes every id, and merges the vertices that get the same one, in O(n + m)
// time. The vertices must have no attributes yet.
func (b *Builder) RenameVertices(idOf func(v int32) string) {
	renumbered, skipping := make([]int32, b.NumVertices()), b.SkipBadRows
	b.vertices, b.SkipBadRows = IDTable{}, false // an edge cannot be taken back
	for v := range renumbered {
		renumbered[v] = b.Vertex([]byte(idOf(int32(v))))
	}
	if b.SkipBadRows = skipping; b.OK() {
		b.RenumberEnds(func(v int32) int32 { return renumbered[v] })
	}
}

// DefaultWeight returns the attribute "weight", with 1 for edges that have none.
func (b *Builder) DefaultWeight() *Attribute {
	weight := b.EdgeData.Named("weight")
	if weight.Fallback == nil {
		weight.Fallback, weight.DecimalComma = []byte("1"), b.DecimalComma
	}
	return weight
}

const edgeBlockSize = 1 << 16

// Edge adds an edge, and returns its row among the edge attributes.
func (b *Builder) Edge(u, v int32, d Direction) int32 {
	if u == None || v == None {
		return None
	}
	if b.edgeTotal >= b.Limits.Edges {
		b.Fail(b.Limits.EdgesError("has"))
		return None
	}
	if b.edgeTotal%edgeBlockSize == 0 {
		b.edgeBlocks = append(b.edgeBlocks, make([][2]int32, 0, min(b.edgeTotal, edgeBlockSize)))
	}
	block := &b.edgeBlocks[len(b.edgeBlocks)-1]
	*block = append(*block, [2]int32{u, v})
	if d != Unstated {
		b.directions = append(append(b.directions, make([]Direction, b.edgeTotal-len(b.directions))...), d)
	}
	b.edgeTotal++
	return int32(b.edgeTotal - 1)
}

// RenumberEnds maps both ends of every edge, in order.
func (b *Builder) RenumberEnds(vertexOf func(int32) int32) {
	for _, block := range b.edgeBlocks {
		for i, e := range block {
			block[i] = [2]int32{vertexOf(e[0]), vertexOf(e[1])}
		}
	}
}
