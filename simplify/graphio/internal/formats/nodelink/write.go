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
	cytoscapeNodeFields = []string{"id", "value"}
	cytoscapeEdgeFields = []string{"id", "source", "target"}
)

func nodeLinkWriter(linksKey string) func(*bufio.Writer, *graph.Graph, []*graph.Column) {
	return func(w *bufio.Writer, g *graph.Graph, attributes []*graph.Column) {
		writeNodeLink(w, g, attributes, linksKey)
	}
}

// writeNodeLink writes the JSON that d3 and NetworkX read, with a line per node or link.
func writeNodeLink(w *bufio.Writer, g *graph.Graph, attributes []*graph.Column, linksKey string) {
	w.WriteString("{\n\"directed\": " + strconv.FormatBool(g.Directed()) + ",\n\"multigraph\": false,\n\"graph\": ")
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
	w.WriteString("\n],\n\"" + linksKey + "\": [")
	i := -1
	for e, ends := range g.Arcs() {
		i++
		line := appendEnds(append(nextItem(w, i), '{'), g, ends)
		w.Write(append(format.AppendMembers(line, g.EdgeColumns(), e, linkFields), '}'))
	}
	w.WriteString("\n]\n}\n")
}

// writeCytoscape writes the JSON of Cytoscape and Cytoscape.js.
func writeCytoscape(w *bufio.Writer, g *graph.Graph, attributes []*graph.Column) {
	columns := g.VertexColumns()
	xs, ys := format.TakePlaces(&columns, g.NumVertices())
	w.WriteString("{\n\"format_version\": \"1.0\",\n\"generated_by\": \"gatemap\",\n\"target_cytoscapejs_version\": \"~2.1\",\n")
	if g.Directed() {
		w.WriteString("\"directed\": true,\n")
	}
	w.WriteString(`"data": `)
	w.Write(append(format.AppendMembers([]byte("{"), attributes, 0, nil), '}'))
	w.WriteString(",\n\"elements\": {\n\"nodes\": [")
	for v := range g.NumVertices() {
		line := scan.AppendString(append(nextItem(w, v), `{"data": {"id": `...), g.ID(int32(v)))
		line = scan.AppendString(append(line, `, "value": `...), g.ID(int32(v))) // NetworkX takes this for the node
		line = append(format.AppendMembers(line, columns, v, cytoscapeNodeFields), '}')
		if format.Has(xs, v) {
			line = append(append(line, `, "position": {"x": `...), format.CellText(xs, v)...)
			line = append(append(line, `, "y": `...), cell.Negate([]byte(format.CellText(ys, v)))...)
			line = append(line, '}')
		}
		w.Write(append(line, '}'))
	}
	w.WriteString("\n],\n\"edges\": [")
	prefix, i := edgeIDPrefix(g), -1
	for e, ends := range g.Arcs() {
		i++
		line := append(nextItem(w, i), `{"data": {"id": "`+prefix+strconv.Itoa(i)+`", `...)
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
