package nodelink

import (
	"bufio"
	"strconv"

	"github.com/gatemap/gatemap/simplify/graph"
	"github.com/gatemap/gatemap/simplify/graphio/internal/cell"
	"github.com/gatemap/gatemap/simplify/graphio/internal/format"
	"github.com/gatemap/gatemap/simplify/graphio/internal/scan"
)

var (
	linkFields          = []string{"source", "target", "undirected"}
	cytoscapeEdgeFields = []string{"id", "source", "target"}
)

// writeNodeLink writes the JSON that d3 and NetworkX read, a node or link a line.
func writeNodeLink(w *bufio.Writer, g *graph.Graph, attributes []*graph.Column) {
	w.WriteString("{\n\"directed\": false,\n\"multigraph\": false,\n\"graph\": ")
	members := format.AppendMembers([]byte("{"), attributes, 0, nil)
	for _, c := range attributes {
		if !c.Has(0) {
			if len(members) > 1 {
				members = append(members, ", "...)
			}
			members = append(scan.AppendString(members, c.Name), ": null"...)
		}
	}
	w.Write(append(members, '}'))
	w.WriteString(",\n\"nodes\": [")
	for v := range g.NumVertices() {
		line := scan.AppendString(append(nextItem(w, v), `{"id": `...), g.ID(int32(v)))
		w.Write(append(format.AppendMembers(line, g.VertexColumns(), v, format.VertexFields), '}'))
	}
	w.WriteString("\n],\n\"links\": [")
	for e, ends := range g.Edges() {
		line := appendEnds(append(nextItem(w, e), '{'), g, ends)
		w.Write(append(format.AppendMembers(line, g.EdgeColumns(), e, linkFields), '}'))
	}
	w.WriteString("\n]\n}\n")
}

// writeCytoscape writes the JSON of Cytoscape and Cytoscape.js.
func writeCytoscape(w *bufio.Writer, g *graph.Graph, attributes []*graph.Column) {
	columns := g.VertexColumns()
	xs, ys := format.TakePlaces(&columns, g.NumVertices())
	w.WriteString("{\n\"format_version\": \"1.0\",\n\"generated_by\": \"gatemap\",\n\"target_cytoscapejs_version\": \"~2.1\",\n\"data\": ")
	w.Write(append(format.AppendMembers([]byte("{"), attributes, 0, nil), '}'))
	w.WriteString(",\n\"elements\": {\n\"nodes\": [")
	for v := range g.NumVertices() {
		line := scan.AppendString(append(nextItem(w, v), `{"data": {"id": `...), g.ID(int32(v)))
		line = append(format.AppendMembers(line, columns, v, format.VertexFields), '}')
		if format.Has(xs, v) {
			line = append(append(line, `, "position": {"x": `...), format.CellText(xs, v)...)
			line = append(append(line, `, "y": `...), cell.Negate([]byte(format.CellText(ys, v)))...)
			line = append(line, '}')
		}
		w.Write(append(line, '}'))
	}
	w.WriteString("\n],\n\"edges\": [")
	prefix := edgeIDPrefix(g)
	for e, ends := range g.Edges() {
		line := append(nextItem(w, e), `{"data": {"id": "`+prefix+strconv.Itoa(e)+`", `...)
		line = format.AppendMembers(appendEnds(line, g, ends), g.EdgeColumns(), e, cytoscapeEdgeFields)
		w.Write(append(line, "}}"...))
	}
	w.WriteString("\n]\n}\n}\n")
}

// edgeIDPrefix returns a start for edge ids that no vertex id has: in
// Cytoscape.js both share one name space.
func edgeIDPrefix(g *graph.Graph) string {
	prefix := "e"
	for v := range int32(g.NumVertices()) {
		for id := g.ID(v); len(id) > len(prefix) && id[:len(prefix)] == prefix; {
			prefix += "e"
		}
	}
	return prefix
}

// nextItem starts the line of an array's item i.
func nextItem(w *bufio.Writer, i int) []byte {
	if i == 0 {
		return append(w.AvailableBuffer(), '\n')
	}
	return append(w.AvailableBuffer(), ",\n"...)
}

func appendEnds(line []byte, g *graph.Graph, ends [2]int32) []byte {
	line = scan.AppendString(append(line, `"source": `...), g.ID(ends[0]))
	return scan.AppendString(append(line, `, "target": `...), g.ID(ends[1]))
}
