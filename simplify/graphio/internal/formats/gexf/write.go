package gexf

import (
	"bufio"
	"encoding/xml"
	"fmt"

	"github.com/gatemap/gatemap/simplify/graph"
	"github.com/gatemap/gatemap/simplify/graphio/internal/cell"
	"github.com/gatemap/gatemap/simplify/graphio/internal/format"
)

// write writes version 1.2, the newest that NetworkX 2 reads.
func write(w *bufio.Writer, g *graph.Graph, attributes []*graph.Column) {
	w.WriteString(xml.Header + `<gexf xmlns="http://www.gexf.net/1.2draft" xmlns:viz="http://www.gexf.net/1.2draft/viz" version="1.2">` + "\n")
	w.WriteString("  <meta>\n    <creator>gatemap</creator>\n")
	if attributes != nil {
		fmt.Fprintf(w, "    <description>%s}</description>\n", format.EscapeXML(string(format.AppendMembers([]byte("{"), attributes, 0, nil))))
	}
	w.WriteString("  </meta>\n  <graph mode=\"static\" defaultedgetype=\"" + format.DirectionWord(g) + "\">\n")

	n, m := g.NumVertices(), format.EdgeRows(g)
	vertexColumns, edgeColumns := g.VertexColumns(), g.EdgeColumns()
	labels, sizes := format.TakeColumn(&vertexColumns, "label", n, format.IsText), format.TakeColumn(&vertexColumns, "size", n, format.IsFinite)
	colors := format.TakeColumn(&vertexColumns, "color", n, format.IsColor)
	xs, ys := format.TakePlaces(&vertexColumns, n)
	edgeLabels := format.TakeColumn(&edgeColumns, "label", m, format.IsText)
	var weights *graph.Column
	if format.IsComplete(g.EdgeColumn("weight"), m) { // a missing weight would mean 1
		weights = format.TakeColumn(&edgeColumns, "weight", m, format.IsFinite)
	}
	writeGEXFDeclarations(w, "node", vertexColumns, gexfVertexFields)
	writeGEXFDeclarations(w, "edge", edgeColumns, gexfEdgeFields)

	w.WriteString("    <nodes>\n")
	for v := range n {
		fmt.Fprintf(w, `      <node id="%s"%s>`, format.EscapeXML(g.ID(int32(v))), xmlAttribute(labels, v))
		writeGEXFValues(w, vertexColumns, v)
		if format.Has(colors, v) {
			var red, green, blue int
			fmt.Sscanf(colors.Text(v), "#%02x%02x%02x", &red, &green, &blue) // IsColor has checked the syntax
			fmt.Fprintf(w, `<viz:color r="%d" g="%d" b="%d"/>`, red, green, blue)
		}
		if format.Has(xs, v) {
			fmt.Fprintf(w, `<viz:position x="%s" y="%s" z="0"/>`, format.CellText(xs, v), format.CellText(ys, v))
		}
		if format.Has(sizes, v) {
			fmt.Fprintf(w, `<viz:size value="%s"/>`, format.CellText(sizes, v))
		}
		w.WriteString("</node>\n")
	}
	w.WriteString("    </nodes>\n    <edges>\n")
	id := -1
	for e, ends := range g.Arcs() {
		id++
		fmt.Fprintf(w, `      <edge id="%d" source="%s" target="%s"%s%s>`, id, format.EscapeXML(g.ID(ends[0])), format.EscapeXML(g.ID(ends[1])), xmlAttribute(weights, e), xmlAttribute(edgeLabels, e))
		writeGEXFValues(w, edgeColumns, e)
		w.WriteString("</edge>\n")
	}
	w.WriteString("    </edges>\n  </graph>\n</gexf>\n")
}

func xmlAttribute(c *graph.Column, row int) string {
	if !format.Has(c, row) {
		return ""
	}
	return " " + c.Name + `="` + format.XMLValue(c, row) + `"`
}

func writeGEXFDeclarations(w *bufio.Writer, class string, columns []*graph.Column, reserved []string) {
	if len(columns) == 0 {
		return
	}
	fmt.Fprintf(w, "    <attributes class=\"%s\">\n", class)
	for i, c := range columns {
		fmt.Fprintf(w, "      <attribute id=\"%d\" title=\"%s\" type=\"%s\"/>\n", i, format.EscapeXML(cell.EscapeName(c.Name, reserved)), format.XMLTypes[c.Kind])
	}
	w.WriteString("    </attributes>\n")
}

func writeGEXFValues(w *bufio.Writer, columns []*graph.Column, row int) {
	opened := false
	for i, c := range columns {
		if !c.Has(row) {
			continue
		}
		if !opened {
			opened = true
			w.WriteString("<attvalues>")
		}
		fmt.Fprintf(w, `<attvalue for="%d" value="%s"/>`, i, format.XMLValue(c, row))
	}
	if opened {
		w.WriteString("</attvalues>")
	}
}
