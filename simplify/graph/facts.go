package graph

import (
	"maps"
	"slices"

	"github.com/gatemap/gatemap/simplify/binio"
)

// ShapeColumn is the edge attribute that holds an edge's course, as a WKT LINESTRING in
// the vertices' coordinates. It may run from either end.
const ShapeColumn = "geometry"

// Facts are what a file's format says about its graph as a whole.
type Facts struct {
	// Credit must be shown wherever the graph is.
	Credit string
	// Length is the source of lengths that suits the graph, as [Graph.WithLengths] takes it.
	Length string
	// Units gives the unit of numeric edge attributes, by name: "m", "ft", "s" and the like.
	Units map[string]string
	// CoordinateUnit is the unit of the vertex attributes x and y.
	CoordinateUnit string
}

// Facts returns what [Graph.WithFacts] set.
func (g *Graph) Facts() Facts { return g.facts }

// WithFacts returns g with other facts. Units apply to lengths chosen afterwards.
func (g *Graph) WithFacts(f Facts) *Graph {
	h := *g
	h.facts = f
	return &h
}

func (f Facts) write(w *binio.Writer) {
	w.Text(f.Credit)
	w.Text(f.Length)
	w.Text(f.CoordinateUnit)
	w.Count(len(f.Units))
	for _, name := range slices.Sorted(maps.Keys(f.Units)) {
		w.Text(name)
		w.Text(f.Units[name])
	}
}

func readFacts(r *binio.Reader) Facts {
	f := Facts{Credit: r.Text(), Length: r.Text(), CoordinateUnit: r.Text()}
	for range r.Count() {
		if f.Units == nil {
			f.Units = map[string]string{}
		}
		name := r.Text()
		f.Units[name] = r.Text()
	}
	return f
}
