package dot

import (
	"bufio"
	"cmp"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/gatemap/gatemap/simplify/graph"
	"github.com/gatemap/gatemap/simplify/graphio/internal/cell"
	"github.com/gatemap/gatemap/simplify/graphio/internal/format"
)

// write quotes text and nothing else, so that types survive. Places are
// pinned: neato draws the graph as it is, at one inch to the unit.
func write(w *bufio.Writer, g *graph.Graph, attributes []*graph.Column) {
	columns, n, m := g.VertexColumns(), g.NumVertices(), format.EdgeRows(g)
	xs, ys := format.TakePlaces(&columns, n)
	position := positioner(xs, ys, n)
	// Colours and weights mean to Graphviz what they mean here, if it can take every value.
	vertexFields := without(dotVertexFields, columns, "color", n, format.IsColor)
	edgeFields := without(without(dotEdgeFields, g.EdgeColumns(), "color", m, format.IsColor), g.EdgeColumns(), "weight", m, isWeight)
	keyword, operator := "graph", " -- "
	if g.Directed() {
		keyword, operator = "digraph", " -> "
	}
	w.WriteString(keyword + " gatemap {\n")
	if list := dotAttributes(attributes, 0, dotGraphFields, false); list != nil {
		writeDOTStatement(w, "graph", list)
	}
	for v := range n {
		list := dotAttributes(columns, v, vertexFields, true)
		if format.Has(xs, v) {
			list = append(list, position(v)...)
		}
		writeDOTStatement(w, dotQuote(g.ID(int32(v))), list)
	}
	for e, ends := range g.Arcs() {
		writeDOTStatement(w, dotQuote(g.ID(ends[0]))+operator+dotQuote(g.ID(ends[1])), dotAttributes(g.EdgeColumns(), e, edgeFields, true))
	}
	w.WriteString("}\n")
}

// without removes a name from the reserved ones, if that column's values all fit.
func without(reserved []string, columns []*graph.Column, name string, rows int, fits func(*graph.Column, int) bool) []string {
	if slices.ContainsFunc(columns, func(c *graph.Column) bool { return c.Name == "attr:"+name }) || format.TakeColumn(&columns, name, rows, fits) == nil {
		return reserved
	}
	return slices.DeleteFunc(slices.Clone(reserved), func(other string) bool { return other == name })
}

func isWeight(c *graph.Column, row int) bool {
	x, ok := format.FiniteAt(c, row)
	return ok && x >= 0
}

// A drawing is fitted to the page if its places span more or fewer inches than these.
const leastInches, mostInches = 1, 200

// positioner returns a function that writes a vertex's place. Places in metres or degrees are
// moved and scaled to a page that grows with √n, and their own values follow as x and y.
func positioner(xs, ys *graph.Column, n int) func(v int) []string {
	low, high := [2]float64{math.Inf(1), math.Inf(1)}, [2]float64{math.Inf(-1), math.Inf(-1)}
	for v := range n {
		for axis, c := range []*graph.Column{xs, ys} {
			if x, ok := format.FiniteAt(c, v); ok {
				low[axis], high[axis] = min(low[axis], x), max(high[axis], x)
			}
		}
	}
	halfSpan := max(high[0]/2-low[0]/2, high[1]/2-low[1]/2) // a whole one could overflow
	far := max(-low[0], -low[1], high[0], high[1]) > 10*mostInches
	if !far && (halfSpan == 0 || 2*halfSpan >= leastInches && 2*halfSpan <= mostInches) {
		return func(v int) []string {
			return []string{`pos="` + format.CellText(xs, v) + "," + format.CellText(ys, v) + `!"`}
		}
	}
	inches := min(mostInches, 4+2*math.Sqrt(float64(n)))
	return func(v int) []string {
		x, _ := xs.Number(v)
		y, _ := ys.Number(v)
		pos := fmt.Sprintf(`pos="%.4f,%.4f!"`, (x/2-low[0]/2)/cmp.Or(halfSpan, 1)*inches, (y/2-low[1]/2)/cmp.Or(halfSpan, 1)*inches)
		return append([]string{pos}, dotAttributes([]*graph.Column{xs, ys}, v, nil, false)...)
	}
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
