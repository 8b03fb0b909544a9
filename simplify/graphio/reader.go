package graphio

import (
	"bytes"
	"context"
	"fmt"
	"math"
	"slices"
	"strconv"
	"unicode"

	"golang.org/x/text/unicode/norm"

	"github.com/gatemap/gatemap/simplify/internal/words"
)

// A reader is one call of [Read]: the text being parsed, and the graph so far.
// Each format's parser feeds it vertices, edges and attributes, and it holds
// them all to the limits.
type reader struct {
	input
	ctx     context.Context
	options Options

	hint         Format // from the file's name
	layers       int    // of compression and archives that are open
	readingNodes bool   // whether the file is the vertex table

	format     Format
	table      *Table
	notices    []string
	attributes map[string]any

	vertices   idTable
	declared   []bool // by vertex; nil in formats that declare none
	undeclared []string
	redeclared tally
	edgeBlocks [][][2]int32 // in blocks, so that growing copies nothing
	edgeTotal  int
	directed   int // how many edges had a direction
	// mirrored says that the format gives each edge from both ends.
	mirrored bool

	vertexData, edgeData, graphData attributeSet
	kept                            int64 // bytes of ids and attributes
	sawUndeclared                   bool  // whether an attribute had no declaration
}

const edgeBlockSize = 1 << 16

func newReader(ctx context.Context, options Options) *reader {
	r := &reader{ctx: ctx, options: options, input: input{limits: options.Limits}}
	r.vertexData.reader, r.edgeData.reader, r.graphData.reader = r, r, r
	return r
}

func (r *reader) noticef(format string, args ...any) {
	if notice := fmt.Sprintf(format, args...); !slices.Contains(r.notices, notice) {
		r.notices = append(r.notices, notice)
	}
}

// A tally counts the cases of one oddity, and keeps the first for a notice.
type tally struct {
	count int
	first string
	line  int
}

func (t *tally) add(example []byte, line int) {
	if t.count++; t.count == 1 {
		t.first, t.line = quote(example), line
	}
}

// describe writes, say, `3 rows (the first is "a", line 7)`.
func (t *tally) describe(one, many string) string {
	example := t.first
	if t.count > 1 {
		example = "the first is " + example
	}
	if t.line > 0 {
		example += ", line " + strconv.Itoa(t.line)
	}
	return words.Count(t.count, one, many) + " (" + example + ")"
}

// keep accounts for memory that the graph will hold. A small file can ask for a
// great deal, as when a default applies to every vertex.
func (r *reader) keep(size int) {
	if r.kept += int64(size); r.kept > max(r.limits.UnpackedBytes, 64<<20) && r.ok() {
		r.failFile(r.limits.unpackedError("the ids and attributes take"))
	}
}

func (r *reader) numVertices() int { return len(r.vertices.ids) }

// vertex returns the vertex with the given id, adding it if it is new.
func (r *reader) vertex(id []byte) int32 { return r.intern(&r.vertices, id) }

func (r *reader) intern(table *idTable, id []byte) int32 {
	if v := table.find(id); v >= 0 {
		return v
	}
	switch {
	case !r.ok():
	case !norm.NFC.IsNormal(id): // "é" is one id, whether or not its accent is stored apart
		return r.intern(table, norm.NFC.Bytes(id))
	case len(id) == 0:
		r.failf("a vertex id is empty")
	case bytes.ContainsFunc(id, unicode.IsControl):
		r.failf("the vertex id %s holds a control character", quote(id))
	case len(table.ids) >= r.limits.Vertices:
		r.fail(r.limits.verticesError("has"))
	default:
		r.keep(len(id) + 32)
		return table.add(id)
	}
	return 0
}

// declare is vertex for an entry in a file's list of vertices.
func (r *reader) declare(id []byte) int32 {
	v := r.vertex(id)
	for int(v) >= len(r.declared) {
		r.declared = append(r.declared, false)
	}
	if r.declared[v] {
		r.redeclared.add(id, r.line)
	}
	r.declared[v] = true
	return v
}

// checkCounts holds the counts that a file declares to the limits.
func (r *reader) checkCounts(vertices, edges int) bool {
	if vertices > r.limits.Vertices {
		r.fail(r.limits.verticesError("declares"))
	} else if edges > r.limits.Edges {
		r.fail(r.limits.edgesError("declares"))
	}
	return r.ok()
}

// addNumbered adds n vertices whose ids are the prefix and a number from 1.
func (r *reader) addNumbered(prefix string, n int) {
	id := []byte(prefix)
	for i := 1; i <= n && r.ok(); i++ {
		id = strconv.AppendInt(id[:len(prefix)], int64(i), 10)
		r.vertex(id)
	}
}

// declareNumbered is addNumbered for formats in which an edge may name a vertex
// beyond the count.
func (r *reader) declareNumbered(n int) {
	r.addNumbered("", n)
	r.declared = slices.Repeat([]bool{true}, r.numVertices())
}

// declaredCount parses a count. One too large for an int is past every limit.
func (r *reader) declaredCount(word []byte) int {
	n, ok := natural(word)
	if !ok && len(word) > 0 && len(bytes.Trim(word, "0123456789")) == 0 {
		return math.MaxInt32
	} else if !ok {
		r.failf("%s is not a count", quote(word))
	}
	return n
}

// numbered parses a vertex's number from 1 to n, and returns it counted from 0.
func (r *reader) numbered(word []byte, n int) int32 {
	i, ok := natural(word)
	if !ok || i < 1 || i > n {
		r.failf("%s is not a vertex number from 1 to %d", quote(word), n)
		return 0
	}
	return int32(i - 1)
}

// edge adds an edge, and returns its row among the edge attributes.
func (r *reader) edge(u, v int32, directed bool) int32 {
	if r.edgeTotal >= r.limits.Edges {
		r.fail(r.limits.edgesError("has"))
		return 0
	}
	if r.edgeTotal%edgeBlockSize == 0 {
		r.edgeBlocks = append(r.edgeBlocks, make([][2]int32, 0, min(r.edgeTotal, edgeBlockSize)))
	}
	block := &r.edgeBlocks[len(r.edgeBlocks)-1]
	*block = append(*block, [2]int32{u, v})
	if directed {
		r.directed++
	}
	r.edgeTotal++
	return int32(r.edgeTotal - 1)
}
