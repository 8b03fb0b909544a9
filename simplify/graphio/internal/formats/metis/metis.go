// Package metis reads the adjacency lists of the METIS partitioner.
package metis

import (
	"strconv"

	"github.com/gatemap/gatemap/simplify/graphio/internal/builder"
	"github.com/gatemap/gatemap/simplify/graphio/internal/cell"
	"github.com/gatemap/gatemap/simplify/graphio/internal/format"
	"github.com/gatemap/gatemap/simplify/graphio/internal/source"
	"github.com/gatemap/gatemap/simplify/graphio/internal/table"
	"github.com/gatemap/gatemap/simplify/internal/words"
)

var Format = format.Format{
	Name: "metis", Extensions: []string{".graph", ".metis"},
	Resembles: resembles, Read: read,
}

// A metisHeader is the first line of a METIS file: "n m [fmt [ncon]]".
type metisHeader struct {
	vertices, edges int
	hasSize         bool
	vertexWeights   int
	stride          int // 2 if each neighbour has a weight after it, or 1
}

func parseMETISHeader(fields [][]byte) (h metisHeader, ok bool) {
	numbers := [4]int{3: 1}
	if len(fields) < 2 || len(fields) > len(numbers) {
		return h, false
	}
	for i, field := range fields {
		if numbers[i], ok = cell.Natural(field); !ok {
			return h, false
		}
	}
	flags := numbers[2]
	h = metisHeader{vertices: numbers[0], edges: numbers[1], hasSize: flags/100 == 1, stride: 1 + flags%10}
	if flags/10%10 == 1 {
		h.vertexWeights = max(1, numbers[3])
	}
	return h, flags <= 111 && flags%10 <= 1 && flags/10%10 <= 1
}

// neighbours returns the fields of a vertex's line after its size and weights.
func (h metisHeader) neighbours(fields [][]byte) (rest [][]byte, ok bool) {
	own := h.vertexWeights
	if h.hasSize {
		own++
	}
	if len(fields) < own || (len(fields)-own)%h.stride != 0 {
		return nil, false
	}
	return fields[own:], true
}

func resembles(b *builder.Builder, h source.Head) bool {
	hinted := b.Hint == "metis"
	found := looksLikeMETIS(h, hinted)
	if found && !hinted {
		b.Noticef("The file was read as METIS: counts, then a line of neighbours for each vertex. %s", table.AsEdgeList)
	}
	return found
}

// looksLikeMETIS tells METIS from an edge list by its symmetry: if line u lists
// v, then line v lists u.
func looksLikeMETIS(text source.Head, hinted bool) bool {
	in := source.TextInput(text.Text)
	split := table.Words(in)
	line, _ := in.NextContent("%#")
	h, ok := parseMETISHeader(split.Split(line))
	if !ok {
		return false
	}
	// Tolerate two faulty lines, so that a damaged file is refused rather than read as an edge
	// list.
	arcs, widths, lines, faults := map[[2]int]bool{}, map[int]bool{}, 0, 0
	for line, more := in.NextLine(); more && lines < 20*table.SampleRows && faults <= 2; line, more = in.NextLine() {
		if line = cell.Trim(line); source.IsComment(line) || len(line) == 0 && lines >= h.vertices {
			continue
		}
		rest, ok := h.neighbours(split.Split(line))
		if lines++; lines > h.vertices || !ok {
			faults++
		}
		widths[len(split.Cells)] = true
		for i := 0; i < len(rest); i += h.stride {
			v, ok := cell.Natural(rest[i])
			if !ok || v < 1 || v > h.vertices {
				faults++
				break
			}
			arcs[[2]int{lines, v}] = true
		}
	}
	answered, unanswered := 0, 0
	for arc := range arcs {
		if arcs[[2]int{arc[1], arc[0]}] && arc[0] != arc[1] {
			answered++
		} else if arc[1] < lines { // the last line may be cut short
			unanswered++
		}
	}
	switch {
	case hinted && len(widths) > 2:
		return true
	case faults > 0:
		return faults <= 2 && answered >= 6 && 4*unanswered <= answered
	case hinted:
		return answered >= unanswered && (answered > 0 || len(widths) != 1 || h.edges == 0)
	}
	return 20*unanswered <= answered && (answered == 2*h.edges && answered > 0 || answered >= 6 || len(widths) > 3)
}

// read follows section 4.1.1 of the METIS 5 manual.
func read(b *builder.Builder) {
	split := table.Words(b.Input)
	line, _ := b.NextContent("%#")
	h, ok := parseMETISHeader(split.Split(line))
	if !ok {
		b.Failf("a METIS file starts with the counts of vertices and edges, then perhaps a format such as 011")
	}
	if !b.CheckCounts(h.vertices, h.edges) {
		return
	}
	b.AddNumbered("", h.vertices)
	b.Mirrored = true
	u := int32(0)
	for line, ok := b.NextLine(); ok; line, ok = b.NextLine() {
		if line = cell.Trim(line); source.IsComment(line) || len(line) == 0 && int(u) >= h.vertices {
			continue
		}
		if int(u) >= h.vertices {
			b.Failf("the header declares %s, and this is one line more", source.VertexCount(h.vertices))
			return
		}
		addMETISLine(b, h, u, split.Split(line))
		u++
	}
	// Editors strip the blank lines of isolated vertices from the end.
	if b.NumEdges() < 2*h.edges && (int(u) < h.vertices || !b.LineEnded) {
		b.FailCut("after %s of its %s lines of neighbours", words.Number(u), words.Number(h.vertices))
	} else if b.NumEdges() != 2*h.edges {
		b.Noticef("The header declares %s, each to be listed twice, but %s neighbours are listed.", source.EdgeCount(h.edges), words.Number(b.NumEdges()))
	}
}

func addMETISLine(b *builder.Builder, h metisHeader, u int32, fields [][]byte) {
	rest, ok := h.neighbours(fields)
	if !ok {
		b.Failf("the line lacks a weight that the header's format calls for")
		return
	}
	own := fields[:len(fields)-len(rest)]
	if h.hasSize {
		b.VertexData.Named("size").Set(u, own[0])
		own = own[1:]
	}
	for i, weight := range own {
		name := "weight"
		if len(own) > 1 {
			name += " " + strconv.Itoa(i+1)
		}
		b.VertexData.Named(name).Set(u, weight)
	}
	for i := 0; i < len(rest); i += h.stride {
		if row := b.Edge(u, b.Numbered(rest[i], h.vertices), builder.Unstated); h.stride == 2 {
			b.EdgeData.Named("weight").Set(row, rest[i+1])
		}
	}
}
