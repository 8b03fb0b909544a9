package dot

import (
	"bufio"
	"strconv"
	"strings"

	"github.com/gatemap/gatemap/simplify/graph"
	"github.com/gatemap/gatemap/simplify/graphio/internal/cell"
	"github.com/gatemap/gatemap/simplify/graphio/internal/format"
)

// write quotes text and nothing else, so that types survive. Places are
// pinned: neato draws the graph as it is, at one inch to the unit.
func write(w *bufio.Writer, g *graph.Graph, attributes []*graph.Column) {
	columns := g.VertexColumns()
	xs, ys := format.TakePlaces(&columns, g.NumVertices())
	w.WriteString("graph gatemap {\n")
	if list := dotAttributes(attributes, 0, dotGraphFields, false); list != nil {
		writeDOTStatement(w, "graph", list)
	}
	for v := range g.NumVertices() {
		list := dotAttributes(columns, v, dotVertexFields, true)
		if format.Has(xs, v) {
			list = append(list, `pos="`+format.CellText(xs, v)+","+format.CellText(ys, v)+`!"`)
		}
		writeDOTStatement(w, dotQuote(g.ID(int32(v))), list)
	}
	for e, ends := range g.Edges() {
		writeDOTStatement(w, dotQuote(g.ID(ends[0]))+" -- "+dotQuote(g.ID(ends[1])), dotAttributes(g.EdgeColumns(), e, dotEdgeFields, true))
	}
	w.WriteString("}\n")
}

func writeDOTStatement(w *bufio.Writer, subject string, attributes []string) {
	w.WriteString("  " + subject)
	if attributes != nil {
		w.WriteString(" [" + strings.Join(attributes, ", ") + "]")
	}
	w.WriteString(";\n")
}

// dotAttributes leaves out NaN and infinities, for which DOT has no numeral.
func dotAttributes(columns []*graph.Column, row int, reserved []string, drawsLabel bool) (list []string) {
	for _, c := range columns {
		x, finite := format.FiniteAt(c, row)
		value := format.CellText(c, row)
		switch {
		case !c.Has(row) || c.Numeric() && !finite:
			continue
		case c.Kind == graph.Real && strings.Contains(value, "e"):
			if value = strconv.FormatFloat(x, 'f', -1, 64); !strings.Contains(value, ".") {
				value += ".0"
			}
		case c.Kind == graph.Text:
			value = dotQuote(value)
			if drawsLabel && c.Name == "label" {
				value = strings.ReplaceAll(value, "\n", `\n`)
			}
		}
		name := cell.EscapeName(c.Name, reserved)
		if !isPlainDOTName(name) {
			name = dotQuote(name)
		}
		list = append(list, name+"="+value)
	}
	return list
}

var dotKeywords = cell.WordSet("node edge graph digraph subgraph strict")

func isPlainDOTName(name string) bool {
	return name != "" && !dotKeywords[name] && strings.Trim(name, "abcdefghijklmnopqrstuvwxyz_") == ""
}

var dotEscapes = strings.NewReplacer(`\`, `\\`, `"`, `\"`)

func dotQuote(text string) string { return `"` + dotEscapes.Replace(text) + `"` }
