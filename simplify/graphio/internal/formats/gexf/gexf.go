// Package gexf reads and writes Gephi's GEXF.
package gexf

import (
	"cmp"
	"strings"

	"github.com/gatemap/gatemap/simplify/graph"
	"github.com/gatemap/gatemap/simplify/graphio/internal/builder"
	"github.com/gatemap/gatemap/simplify/graphio/internal/cell"
	"github.com/gatemap/gatemap/simplify/graphio/internal/format"
	"github.com/gatemap/gatemap/simplify/graphio/internal/scan"
	"github.com/gatemap/gatemap/simplify/graphio/internal/source"
)

var Format = format.Format{
	Name: "gexf", Extensions: []string{".gexf"}, MediaType: "application/gexf+xml",
	Root: "gexf", ReadXML: read, Write: write,
}

// A Builder reads GEXF 1.1 to 1.3. A dynamic graph is read as the union of
// its moments, with each attribute's last value.
type reader struct {
	*builder.Builder
	scan *scan.XML
	byID map[*builder.AttributeSet]map[string]*builder.Attribute
}

// The names that Gephi or NetworkX take for their own.
var (
	gexfVertexFields = []string{"id", "label", "pid", "viz"}
	gexfEdgeFields   = []string{"id", "label", "weight", "source", "target", "key"}
)

func read(b *builder.Builder, s *scan.XML) {
	g, graphs := &reader{Builder: b, scan: s, byID: map[*builder.AttributeSet]map[string]*builder.Attribute{&b.VertexData: {}, &b.EdgeData: {}}}, 0
	for e := range s.Children() {
		if e.Name == "meta" {
			g.meta()
		} else if e.Name != "graph" {
			continue
		} else if graphs++; graphs > 1 {
			b.NoticeLaterGraphs()
		} else {
			if e.Get("mode") == "dynamic" {
				b.Noticef("The graph changes over time; all its vertices and edges were read as one graph.")
			}
			g.Direction = builder.Stated(e.Get("defaultedgetype") == "directed")
			g.lists(nil)
		}
	}
	if graphs == 0 {
		b.Failf("the file has no <graph>")
	}
}

// meta reads the graph's attributes. GEXF has no place for them, so gatemap
// writes them as a JSON object in the description.
func (g *reader) meta() {
	for e := range g.scan.Children() {
		name, text := strings.ToLower(e.Name), cell.Trim(g.scan.Text())
		if name == "creator" && string(text) == "gatemap" {
			continue
		}
		if name == "description" && len(text) > 0 && text[0] == '{' {
			var item scan.Item
			in := source.TextInput(text)
			if item.ReadMembers(&scan.JSON{Input: in}, "meta"); in.OK() {
				for _, f := range item.Fields {
					f.Store(g.GraphData.Named(f.Name), 0)
				}
				continue
			}
		}
		g.GraphData.Named(name).As(graph.Text).Set(0, text)
	}
}

// lists reads what is inside the graph.
func (g *reader) lists(parent []byte) {
	for e := range g.scan.Children() {
		g.list(e, parent)
	}
}

func (g *reader) list(e scan.Element, parent []byte) {
	declared, _ := cell.Natural(e.Get("count"))
	switch e.Name {
	case "attributes":
		g.declarations(e)
	case "nodes":
		g.CheckCounts(declared, 0)
		g.lists(parent)
	case "edges":
		g.CheckCounts(0, declared)
		g.lists(parent)
	case "node":
		g.node(e, parent)
	case "edge":
		g.edge(e)
	}
}

func (g *reader) declarations(list scan.Element) {
	set, reserved := &g.VertexData, gexfVertexFields
	if list.Get("class") == "edge" {
		set, reserved = &g.EdgeData, gexfEdgeFields
	}
	for e := range g.scan.Children() {
		title, ok := e.Lookup("title")
		if !ok {
			title = e.Get("id")
		}
		a := set.Named(cell.UnescapeName(title, reserved)).DeclareKind(e.Get("type"))
		g.Keep(len(e.Get("id")) + 64)
		g.byID[set][e.Get("id")] = a
		for child := range g.scan.Children() {
			if text := cell.Trim(g.scan.Text()); child.Name == "default" && len(text) > 0 {
				a.Fallback = text
			}
		}
	}
}

func (g *reader) node(e scan.Element, parent []byte) {
	id := g.scan.Required(e, "id")
	v := g.Declare(id)
	if label, ok := e.Lookup("label"); ok {
		g.VertexData.Named("label").SetText(v, []byte(label))
	}
	if parent := cmp.Or(e.Get("pid"), string(parent)); parent != "" {
		g.VertexData.Named("parent").SetText(v, []byte(parent))
	}
	set := func(name, value string) { g.VertexData.Named(name).Set(v, cell.Trim([]byte(value))) }
	for child := range g.scan.Children() {
		switch child.Name {
		case "attvalues":
			g.values(&g.VertexData, v)
		case "position":
			set("x", child.Get("x"))
			set("y", child.Get("y"))
		case "size":
			set("size", child.Get("value"))
		case "color":
			if color, ok := cell.ParseColor(cmp.Or(child.Get("hex"), child.Get("r")+","+child.Get("g")+","+child.Get("b"))); ok {
				set("color", color)
			}
		default:
			g.list(child, id)
		}
	}
}

func (g *reader) edge(e scan.Element) {
	u, v := g.Vertex(g.scan.Required(e, "source")), g.Vertex(g.scan.Required(e, "target"))
	row := g.Builder.Edge(u, v, builder.DirectionNamed(e.Get("type")))
	if weight := e.Get("weight"); weight != "" {
		g.DefaultWeight().Set(row, cell.Trim([]byte(weight)))
	}
	for _, name := range []string{"label", "kind"} {
		if value, ok := e.Lookup(name); ok {
			g.EdgeData.Named(name).SetText(row, []byte(value))
		}
	}
	for child := range g.scan.Children() {
		if child.Name == "attvalues" {
			g.values(&g.EdgeData, row)
		}
	}
}

func (g *reader) values(set *builder.AttributeSet, row int32) {
	for e := range g.scan.Children() {
		id := cmp.Or(e.Get("for"), e.Get("id")) // "id" is from version 1.0
		a := g.byID[set][id]
		if a == nil {
			if a = set.Named(id); id != "weight" {
				g.NoticeUndeclared(id)
			}
		}
		a.SetMarkup(row, []byte(e.Get("value")))
	}
}
