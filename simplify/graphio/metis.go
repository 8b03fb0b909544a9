package graphio

import (
	"strconv"

	"github.com/gatemap/gatemap/simplify/internal/words"
)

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
		if numbers[i], ok = natural(field); !ok {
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

// looksLikeMETIS tells METIS from an edge list by its symmetry: if line u lists
// v, then line v lists u.
func looksLikeMETIS(text head, hinted bool) bool {
	in := textInput(text.text)
	split := in.splitter(dialect{separator: spaces})
	line, _ := in.nextContent("%#")
	h, ok := parseMETISHeader(split.split(line))
	if !ok {
		return false
	}
	// A faulty line or two do not make it something else, to be misread.
	arcs, widths, lines, faults := map[[2]int]bool{}, map[int]bool{}, 0, 0
	for line, more := in.nextLine(); more && lines < 20*sampleRows && faults <= 2; line, more = in.nextLine() {
		if line = trim(line); isComment(line) || len(line) == 0 && lines >= h.vertices {
			continue
		}
		rest, ok := h.neighbours(split.split(line))
		if lines++; lines > h.vertices || !ok {
			faults++
		}
		widths[len(split.cells)] = true
		for i := 0; i < len(rest); i += h.stride {
			v, ok := natural(rest[i])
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

// readMETIS follows section 4.1.1 of the METIS 5 manual.
func (r *reader) readMETIS() {
	split := r.splitter(dialect{separator: spaces})
	line, _ := r.nextContent("%#")
	h, ok := parseMETISHeader(split.split(line))
	if !ok {
		r.failf("a METIS file starts with the counts of vertices and edges, then perhaps a format such as 011")
	}
	if !r.checkCounts(h.vertices, h.edges) {
		return
	}
	r.addNumbered("", h.vertices)
	r.mirrored = true
	u := int32(0)
	for line, ok := r.nextLine(); ok; line, ok = r.nextLine() {
		if line = trim(line); isComment(line) || len(line) == 0 && int(u) >= h.vertices {
			continue
		}
		if int(u) >= h.vertices {
			r.failf("the header declares %s, and this is one line more", vertexCount(h.vertices))
			return
		}
		r.addMETISLine(h, u, split.split(line))
		u++
	}
	// Editors strip the blank lines of isolated vertices from the end.
	if r.edgeTotal < 2*h.edges && (int(u) < h.vertices || !r.lineEnded) {
		r.failCut("after %s of its %s lines of neighbours", words.Number(u), words.Number(h.vertices))
	} else if r.edgeTotal != 2*h.edges {
		r.noticef("The header declares %s, each to be listed twice, but %s neighbours are listed.", edgeCount(h.edges), words.Number(r.edgeTotal))
	}
}

func (r *reader) addMETISLine(h metisHeader, u int32, fields [][]byte) {
	rest, ok := h.neighbours(fields)
	if !ok {
		r.failf("the line lacks a weight that the header's format calls for")
		return
	}
	own := fields[:len(fields)-len(rest)]
	if h.hasSize {
		r.vertexData.named("size").set(u, own[0])
		own = own[1:]
	}
	for i, weight := range own {
		name := "weight"
		if len(own) > 1 {
			name += " " + strconv.Itoa(i+1)
		}
		r.vertexData.named(name).set(u, weight)
	}
	for i := 0; i < len(rest); i += h.stride {
		if row := r.edge(u, r.numbered(rest[i], h.vertices), false); h.stride == 2 {
			r.edgeData.named("weight").set(row, rest[i+1])
		}
	}
}
