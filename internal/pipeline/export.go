package pipeline

import (
	"io"
	"strconv"

	"github.com/gatemap/gatemap/internal/view"
	"github.com/gatemap/gatemap/simplify/graph"
	"github.com/gatemap/gatemap/simplify/graphio"
	"github.com/gatemap/gatemap/simplify/layout"
)

// Export writes the gate graph or, for [view.Original], the original with gate
// and territory columns. r must hold the gates. Positions are written if it
// holds that view's layout.
func (r *Results) Export(w io.Writer, format graphio.Format, which string) error {
	if which == view.Original {
		return graphio.Write(w, placed(r.annotatedOriginal(), r.Original), format, r.attributes(view.Original))
	}
	return graphio.Write(w, placed(r.annotatedGates(), r.GatePositions), format, r.attributes(view.Gates))
}

func (r *Results) attributes(which string) map[string]any {
	attributes := map[string]any{
		"view": which, "epsilon": r.Epsilon, "method": string(r.Method), "stretch": r.Stretch, "lower_bound": r.LowerBound,
		"original_nodes": r.Graph.NumVertices(), "original_edges": r.Graph.NumEdges(),
	}
	if r.Graph.Directed() {
		attributes["original_arcs"] = r.Graph.NumArcs()
	}
	if r.IsRanked() {
		attributes["epsilon"] = (*int)(nil)
	}
	if r.Hierarchy != nil {
		row := r.LevelRows()[r.Level]
		attributes["level"] = r.Level
		attributes["routes_carried"], attributes["routes_carried_error"] = row.RoutesCarried, row.RoutesCarriedError
		attributes["mean_stretch"], attributes["mean_stretch_error"] = row.MeanStretch, row.MeanStretchError
	}
	if m := r.Graph.Measure(); m.Source != "" {
		attributes["length"], attributes["length_precision"] = m.Source, m.Value(1)
		if m.Unit != "" {
			attributes["unit"] = m.Unit
		}
	}
	return attributes
}

func (r *Results) annotatedOriginal() *graph.Graph {
	gate, territory := &graph.Column{Name: "gate", Kind: graph.Boolean}, &graph.Column{Name: "territory"}
	for v, nearest := range r.Territory {
		gate.SetBoolean(v, false)
		if nearest >= 0 {
			territory.SetText(v, r.Graph.ID(nearest))
		}
	}
	for _, v := range r.Gates {
		gate.SetBoolean(int(v), true)
	}
	g := withColumns(r.Graph, gate, territory)

	weight := &graph.Column{Name: "weight", Kind: graph.Integer}
	if g.HasLengths() {
		weight.Kind = graph.Real
	}
	if g.EdgeColumn("weight") != nil { // the user's own weights keep their name
		if !g.HasLengths() {
			return g
		}
		weight.Name = "distance"
	}
	for row, ends := range g.Arcs() {
		if length, _ := g.ArcLength(ends[0], ends[1]); g.HasLengths() {
			weight.SetReal(row, g.Measure().Value(length))
		} else {
			weight.SetInteger(row, 1)
		}
	}
	return g.WithEdgeColumns(beside(g.EdgeColumns(), weight)...)
}

func (r *Results) annotatedGates() *graph.Graph {
	sizes := make([]int64, r.Graph.NumVertices())
	for _, nearest := range r.Territory {
		if nearest >= 0 {
			sizes[nearest]++
		}
	}
	size := &graph.Column{Name: "territory_size", Kind: graph.Integer}
	for i, gate := range r.Gates {
		size.SetInteger(i, sizes[gate])
	}
	return withColumns(r.Result.Graph(r.Graph), size)
}

// placed adds positions as x and y. Files have y upward, layouts downward.
func placed(g *graph.Graph, positions layout.Positions) *graph.Graph {
	if len(positions) == 0 {
		return g
	}
	x, y := &graph.Column{Name: "x", Kind: graph.Real}, &graph.Column{Name: "y", Kind: graph.Real}
	for v := range g.NumVertices() {
		x.SetReal(v, shortest(positions[2*v]))
		y.SetReal(v, shortest(0-positions[2*v+1]))
	}
	return withColumns(g, x, y)
}

// shortest converts x to the float64 with the same shortest decimal form.
func shortest(x float32) float64 {
	wide, _ := strconv.ParseFloat(strconv.FormatFloat(float64(x), 'g', -1, 32), 64)
	return wide
}

func withColumns(g *graph.Graph, columns ...*graph.Column) *graph.Graph {
	for _, c := range columns {
		g = g.WithVertexColumns(beside(g.VertexColumns(), c)...)
	}
	return g
}

// beside returns c, after any user's column of the same name, which is renamed input_NAME.
func beside(existing []*graph.Column, c *graph.Column) []*graph.Column {
	for _, old := range existing {
		if old.Name == c.Name {
			kept := *old
			kept.Name = "input_" + old.Name
			return append(beside(existing, &kept), c)
		}
	}
	return []*graph.Column{c}
}
