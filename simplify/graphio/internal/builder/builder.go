// Package builder collects the vertices, edges and attributes that a format's
// reader finds, enforces the limits on them, and makes the graph.
package builder

import (
	"bytes"
	"math"
	"slices"
	"strconv"
	"unicode"

	"golang.org/x/text/unicode/norm"

	"github.com/gatemap/gatemap/simplify/graph"
	"github.com/gatemap/gatemap/simplify/graphio/internal/cell"
	"github.com/gatemap/gatemap/simplify/graphio/internal/source"
)

// A Builder holds the text being parsed and the graph so far. A format's reader feeds it
// vertices, edges and attributes.
type Builder struct {
	*source.Input
	Options Options

	Hint         string // from the file's name
	ReadingNodes bool   // whether the file is the vertex table

	Format     string
	Preview    *Preview
	Attributes map[string]any
	Facts      graph.Facts // the credit and the units, where the format has them

	vertices   IDTable
	declared   []bool // by vertex; nil in formats that declare none
	Undeclared []string
	Redeclared source.Tally
	edgeBlocks [][][2]int32 // in blocks, so that growing copies nothing
	edgeTotal  int
	directions []Direction // by edge, up to the last that states one
	// Direction applies to every edge that states none.
	Direction Direction
	// Travel says what kind of transport network the file holds, if any.
	Travel Travel
	// OneWay counts the edges that the file declares as such, once the graph is built.
	OneWay int
	// Mirrored says that the format gives each edge from both ends.
	Mirrored bool
	// DecimalComma says that the entries of a matrix are separated by semicolons.
	DecimalComma bool

	VertexData, EdgeData, GraphData AttributeSet
	kept                            int64 // bytes of ids and attributes
	sawUndeclared                   bool  // whether an attribute had no declaration
}

// New returns a builder that reads from in.
func New(in *source.Input, options Options) *Builder {
	b := &Builder{Input: in, Options: options}
	b.VertexData.builder, b.EdgeData.builder, b.GraphData.builder = b, b, b
	return b
}

// Keep charges size bytes against the memory limit. A small file can need much memory, as when
// a default applies to every vertex.
func (b *Builder) Keep(size int) {
	if b.kept += int64(size); b.kept > max(b.Limits.UnpackedBytes, 64<<20) && b.OK() {
		b.FailFile(b.Limits.UnpackedError("the ids and attributes take"))
	}
}

func (b *Builder) NumVertices() int { return len(b.vertices.IDs) }

func (b *Builder) NumEdges() int { return b.edgeTotal }

// IDs returns the id of each vertex so far.
func (b *Builder) IDs() []string { return b.vertices.IDs }

// Find returns the vertex with the given id, or -1.
func (b *Builder) Find(id []byte) int32 { return b.vertices.find(id) }

// ExpectDeclarations starts a list of vertices; ids that it lacks get a notice.
func (b *Builder) ExpectDeclarations() { b.declared = []bool{} }

// None stands for the vertex or the edge of a bad row. An edge with such an end is None too,
// and attributes ignore it, so a reader needs no check of its own.
const None = -1

// Vertex returns the vertex with the given id, adding it if it is new, or None.
func (b *Builder) Vertex(id []byte) int32 { return b.Intern(&b.vertices, id) }

// Intern is Vertex for another table of ids.
func (b *Builder) Intern(ids *IDTable, id []byte) int32 {
	if v := ids.find(id); v >= 0 {
		return v
	}
	switch plain := isPrintableASCII(id); {
	case !b.OK():
	case !plain && !norm.NFC.IsNormal(id): // "é" is one id, whether or not its accent is stored apart
		return b.Intern(ids, norm.NFC.Bytes(id))
	case len(id) == 0:
		b.BadRowf("a vertex id is empty")
	case !plain && bytes.ContainsFunc(id, unicode.IsControl):
		b.BadRowf("the vertex id %s holds a control character", cell.Quote(id))
	case len(ids.IDs) >= b.Limits.Vertices:
		b.Fail(b.Limits.VerticesError("has"))
	default:
		b.Keep(len(id) + 32)
		return ids.add(id)
	}
	return None
}

func isPrintableASCII[T string | []byte](text T) bool {
	for i := range len(text) {
		if text[i]-' ' > '~'-' ' {
			return false
		}
	}
	return true
}

// Declare is [Builder.Vertex] for an entry in a file's list of vertices.
func (b *Builder) Declare(id []byte) int32 {
	v := b.Vertex(id)
	if v == None {
		return v
	}
	for int(v) >= len(b.declared) {
		b.declared = append(b.declared, false)
	}
	if b.declared[v] {
		b.Redeclared.Add(id, b.Line)
	}
	b.declared[v] = true
	return v
}

// CheckCounts checks a file's declared counts against the limits.
func (b *Builder) CheckCounts(vertices, edges int) bool {
	if vertices > b.Limits.Vertices {
		b.Fail(b.Limits.VerticesError("declares"))
	} else if edges > b.Limits.Edges {
		b.Fail(b.Limits.EdgesError("declares"))
	}
	return b.OK()
}

// AddNumbered adds n vertices whose ids are the prefix and a number from 1.
func (b *Builder) AddNumbered(prefix string, n int) {
	id := []byte(prefix)
	for i := 1; i <= n && b.OK(); i++ {
		id = strconv.AppendInt(id[:len(prefix)], int64(i), 10)
		b.Vertex(id)
	}
}

// DeclareNumbered declares the vertices 1 to n, in formats whose edges may name others too.
func (b *Builder) DeclareNumbered(n int) {
	b.AddNumbered("", n)
	b.declared = slices.Repeat([]bool{true}, b.NumVertices())
}

// DeclaredCount parses a count. One that overflows exceeds every limit.
func (b *Builder) DeclaredCount(word []byte) int {
	n, ok := cell.Natural(word)
	if !ok && len(word) > 0 && len(bytes.Trim(word, "0123456789")) == 0 {
		return math.MaxInt32
	} else if !ok {
		b.Failf("%s is not a count", cell.Quote(word))
	}
	return n
}

// Numbered parses a vertex's number from 1 to n, and returns it counted from 0.
func (b *Builder) Numbered(word []byte, n int) int32 {
	i, ok := cell.Natural(word)
	if !ok || i < 1 || i > n {
		b.BadRowf("%s is not a vertex number from 1 to %d", cell.Quote(word), n)
		return None
	}
	return int32(i - 1)
}

func (b *Builder) NoticeLaterGraphs() {
	b.Noticef("The file holds several graphs; only the first was read.")
}

func (b *Builder) NoticeUndeclared(key string) {
	if !b.sawUndeclared {
		b.Noticef("The file uses attributes that it does not declare, such as %s; they were kept.", cell.Quote(key))
	}
	b.sawUndeclared = true
}
