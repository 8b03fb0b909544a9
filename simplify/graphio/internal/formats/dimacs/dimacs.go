// Package dimacs reads the graph formats of the DIMACS challenges.
package dimacs

import (
	"bytes"
	"regexp"

	"github.com/gatemap/gatemap/simplify/graphio/internal/builder"
	"github.com/gatemap/gatemap/simplify/graphio/internal/cell"
	"github.com/gatemap/gatemap/simplify/graphio/internal/format"
	"github.com/gatemap/gatemap/simplify/graphio/internal/source"
	"github.com/gatemap/gatemap/simplify/graphio/internal/table"
	"github.com/gatemap/gatemap/simplify/internal/words"
)

var Format = format.Format{
	Name: "dimacs", Extensions: []string{".gr", ".col", ".clq", ".dimacs"},
	Signature: format.Matches(`^(c.*\s+)*p[ \t]+[a-z]+[ \t]+\d+[ \t]+\d+`),
	Resembles: resembles, Read: read,
}

// read reads the formats of the DIMACS challenges: "p" declares the
// counts, "a" is an arc, "e" an edge, "n" a vertex's value and "v" its place.
func read(b *builder.Builder) {
	split := table.Words(b.Input)
	declared, values := -1, []string{"weight"}
	for line, ok := b.NextContent("c%#"); ok; line, ok = b.NextContent("c%#") {
		fields := split.Split(line)
		if len(fields) == 0 {
			continue
		}
		switch kind, fields := string(fields[0]), fields[1:]; {
		case kind == "p" && declared < 0 && b.NumVertices() == 0:
			declared, values = dimacsProblem(b, fields)
		case kind == "a" || kind == "e":
			if len(fields) < 2 {
				b.BadRowf("an edge needs two ends")
				continue
			}
			row := b.Edge(dimacsVertex(b, fields[0]), dimacsVertex(b, fields[1]), builder.Stated(kind == "a"))
			b.EdgeData.SetFields(row, values, fields[2:])
		case cell.IsNatural(kind) && len(fields) > 0 && declared >= 0: // PACE writes edges with no letter
			b.EdgeData.SetFields(b.Edge(dimacsVertex(b, []byte(kind)), dimacsVertex(b, fields[0]), builder.TwoWay), values, fields[1:])
		case kind == "n" && len(fields) > 0:
			b.VertexData.SetFields(dimacsVertex(b, fields[0]), []string{"value"}, fields[1:])
		case kind == "v" && len(fields) > 0:
			b.VertexData.SetFields(dimacsVertex(b, fields[0]), []string{"x", "y"}, fields[1:])
		case kind != "d" && kind != "x": // these say how the graph was generated
			b.BadRowf(`a DIMACS line starts with "c", "a", "e", "n" or "v", or with "p" once before them`)
		}
	}
	// Some colouring instances count each edge twice and list it once.
	if b.NumEdges()+b.Skipped.Count < declared && 2*b.NumEdges() != declared {
		b.FailCut("after %s of the %s that it declares", words.Number(b.NumEdges()), source.EdgeCount(declared))
	} else if declared >= 0 && b.NumEdges() != declared {
		b.NoticeEdgeCount(declared)
	}
}

// dimacsProblem reads "p kind n m", and returns m and the names of an edge's values.
func dimacsProblem(b *builder.Builder, fields [][]byte) (edges int, values []string) {
	if len(fields) < 3 || string(fields[0]) == "cnf" || string(fields[0]) == "wcnf" {
		b.Failf(`the problem line of a graph is "p", a kind such as "edge" or "sp", and the counts of vertices and edges`)
		return 0, nil
	}
	vertices, edges := b.DeclaredCount(fields[1]), b.DeclaredCount(fields[2])
	if b.CheckCounts(vertices, edges) {
		b.DeclareNumbered(vertices)
	}
	switch string(fields[0]) {
	case "max":
		return edges, []string{"capacity"}
	case "min":
		return edges, []string{"low", "capacity", "cost"}
	}
	return edges, []string{"weight"}
}

func dimacsVertex(b *builder.Builder, field []byte) int32 {
	if _, ok := cell.Natural(field); !ok {
		b.BadRowf("%s is not a vertex number", cell.Quote(field))
		return builder.None
	}
	return b.Vertex(cell.Integer(field))
}

var dimacsLine = regexp.MustCompile(`^\s*(c\b.*|[ae]([ \t]+\d+){2}([ \t]+\S+)?)?\s*$`)

// resembles recognises DIMACS that has lost its problem line.
func resembles(b *builder.Builder, h source.Head) bool {
	lines := bytes.SplitN(h.Content(), []byte("\n"), 101)
	kinds := map[byte]int{}
	for _, line := range lines[:min(len(lines), 100)] {
		if !dimacsLine.Match(line) {
			return false
		}
		if line = cell.Trim(line); len(line) > 0 {
			kinds[line[0]]++
		}
	}
	if min(kinds['a'], kinds['e']) > 0 || max(kinds['a'], kinds['e']) < 3 {
		return false
	}
	b.Noticef(`The lines were read as DIMACS arcs or edges, although there is no "p" line. %s`, table.AsEdgeList)
	return true
}
