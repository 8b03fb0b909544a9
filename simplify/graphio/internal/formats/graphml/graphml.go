// Package graphml reads and writes GraphML.
package graphml

import (
	"bufio"
	"cmp"
	"encoding/xml"
	"fmt"
	"strconv"

	"github.com/gatemap/gatemap/simplify/graph"
	"github.com/gatemap/gatemap/simplify/graphio/internal/builder"
	"github.com/gatemap/gatemap/simplify/graphio/internal/cell"
	"github.com/gatemap/gatemap/simplify/graphio/internal/format"
	"github.com/gatemap/gatemap/simplify/graphio/internal/formats/osm"
	"github.com/gatemap/gatemap/simplify/graphio/internal/scan"
)

var Format = format.Format{
	Name: "graphml", Extensions: []string{".graphml"}, MediaType: "application/graphml+xml",
	Signature: format.Matches(`(?i)^<(\?|!|(\w+:)?(graphml|gexf|graph|html|svg)\b)`),
	Damaged:   format.Matches(`^([^"\n]*\n)?[^"\n]*<(\?xml|graphml|gexf)\s`),
	Root:      "graphml", ReadXML: read, Finish: osm.FinishOSMnx, Write: write,
}

// A Builder reads GraphML 1.0, with the drawings of yEd. Nested graphs are
// flattened: a group is a vertex too, and its members name it as their "parent".
type reader struct {
	*builder.Builder
	scan *scan.XML
	keys map[graphMLKey]*builder.Attribute // nil for a key that holds a drawing
}

type graphMLKey struct {
	set *builder.AttributeSet
	id  string
}

func read(b *builder.Builder, s *scan.XML) {
	g, graphs := &reader{Builder: b, scan: s, keys: map[graphMLKey]*builder.Attribute{}}, 0
	for e := range s.Children() {
		switch e.Name {
		case "key":
			g.key(e)
		case "graph":
			if graphs++; graphs == 1 {
				g.graph(e, nil)
			} else {
				b.NoticeLaterGraphs()
			}
		}
	}
	if graphs == 0 {
		b.Failf("the file has no <graph>")
	}
	b.JoinColorChannels()
	osm.DetectOSMnx(b)
}

func (g *reader) key(e scan.Element) {
	id, domain := e.Get("id"), cmp.Or(e.Get("for"), "all")
	name, named := e.Lookup("attr.name")
	if !named {
		name = id
	}
	if id == "v_name" && name == "name" { // igraph's ids are serial numbers
		name = "label"
	}
	var fallback []byte
	for child := range g.scan.Children() {
		if child.Name == "default" {
			fallback = cell.Trim(g.scan.Text())
		}
	}
	for i, set := range []*builder.AttributeSet{&g.VertexData, &g.EdgeData, &g.GraphData} {
		if domain != "all" && domain != []string{"node", "edge", "graph"}[i] {
			continue
		}
		var a *builder.Attribute
		if g.Keep(len(id) + 64); e.Get("yfiles.type") == "" {
			if a = set.Named(name).DeclareKind(e.Get("attr.type")); len(fallback) > 0 {
				a.Fallback = fallback
			}
		}
		g.keys[graphMLKey{set, id}] = a
	}
}

// graph reads a graph, which may lie inside the vertex with the id parent.
func (g *reader) graph(e scan.Element, parent []byte) {
	direction := builder.DirectionNamed(e.Get("edgedefault"))
	if parent == nil {
		g.Direction = direction
	}
	vertices, _ := cell.Natural(e.Get("parse.nodes"))
	edges, _ := cell.Natural(e.Get("parse.edges"))
	g.CheckCounts(vertices, edges)
	for child := range g.scan.Children() {
		switch child.Name {
		case "node":
			id := g.scan.Required(child, "id")
			v := g.Declare(id)
			if parent != nil {
				g.VertexData.Named("parent").SetText(v, parent)
			}
			g.content(&g.VertexData, v, id)
		case "edge":
			own := cmp.Or(builder.DirectionNamed(child.Get("directed")), direction)
			u, v := g.Vertex(g.scan.Required(child, "source")), g.Vertex(g.scan.Required(child, "target"))
			g.content(&g.EdgeData, g.Edge(u, v, own), []byte{})
		case "hyperedge":
			g.BadRowf("a hyperedge cannot be read, because distances need edges with two ends")
		case "data":
			if parent == nil {
				g.data(child, &g.GraphData, 0)
			}
		case "locator":
			g.Noticef("Part of the graph is in another file, which was not read.")
		}
	}
}

// content reads what is inside a node or an edge.
func (g *reader) content(set *builder.AttributeSet, row int32, id []byte) {
	for e := range g.scan.Children() {
		if e.Name == "data" {
			g.data(e, set, row)
		} else if e.Name == "graph" {
			g.graph(e, id)
		}
	}
}

func (g *reader) data(e scan.Element, set *builder.AttributeSet, row int32) {
	key := e.Get("key")
	a, declared := g.keys[graphMLKey{set, key}]
	var text []byte
	// A group is drawn twice, open and closed, and the first drawing counts.
	drawn, labelled, placed := false, false, false
	for part := range g.scan.Walk(true, &text) {
		drawn = true
		switch part.Name {
		case "NodeLabel", "EdgeLabel", "Label.Text":
			if label := cell.Trim(g.scan.Text()); len(label) > 0 && !labelled {
				labelled = true
				set.Named("label").Set(row, label)
			}
		case "Geometry", "RectD":
			if !placed {
				g.geometry(part, set, row)
			}
			placed = true
		case "Fill":
			set.Named("color").Set(row, []byte(part.Get("color")))
		}
	}
	if !declared && !drawn {
		g.NoticeUndeclared(key)
		a = set.Named(key)
	}
	if a != nil && !drawn {
		a.SetMarkup(row, text)
	}
}

// geometry takes a box's centre, and its width for a size.
func (g *reader) geometry(box scan.Element, set *builder.AttributeSet, row int32) {
	number := func(name, capitalised string) float64 {
		x, _ := strconv.ParseFloat(cmp.Or(box.Get(name), box.Get(capitalised)), 64)
		return x
	}
	width := number("width", "Width")
	set.Named("x").SetReal(row, number("x", "X")+width/2)
	set.Named("y").SetReal(row, 0-number("y", "Y")-number("height", "Height")/2)
	set.Named("size").SetReal(row, width)
}

// write writes plain keys. Gephi, for one, draws from "label", "x", "y",
// "size" and "color".
func write(w *bufio.Writer, g *graph.Graph, attributes []*graph.Column) {
	w.WriteString(xml.Header + `<graphml xmlns="http://graphml.graphdrawing.org/xmlns">` + "\n")
	keys := func(domain string, columns []*graph.Column) {
		for i, c := range columns {
			fmt.Fprintf(w, "  <key id=\"%c%d\" for=\"%s\" attr.name=\"%s\" attr.type=\"%s\"/>\n", domain[0], i, domain, format.EscapeXML(c.Name), format.XMLTypes[c.Kind])
		}
	}
	data := func(domain byte, columns []*graph.Column, row int) {
		for i, c := range columns {
			if c.Has(row) {
				fmt.Fprintf(w, `<data key="%c%d">%s</data>`, domain, i, format.XMLValue(c, row))
			}
		}
	}
	keys("graph", attributes)
	keys("node", g.VertexColumns())
	keys("edge", g.EdgeColumns())
	w.WriteString(`  <graph edgedefault="` + format.DirectionWord(g) + `">`)
	data('g', attributes, 0)
	for v := range g.NumVertices() {
		fmt.Fprintf(w, "\n    <node id=\"%s\">", format.EscapeXML(g.ID(int32(v))))
		data('n', g.VertexColumns(), v)
		w.WriteString("</node>")
	}
	for e, ends := range g.Arcs() {
		fmt.Fprintf(w, "\n    <edge source=\"%s\" target=\"%s\">", format.EscapeXML(g.ID(ends[0])), format.EscapeXML(g.ID(ends[1])))
		data('e', g.EdgeColumns(), e)
		w.WriteString("</edge>")
	}
	w.WriteString("\n  </graph>\n</graphml>\n")
}
