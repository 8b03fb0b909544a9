package style

import (
	"context"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/gatemap/gatemap/internal/analysis"
	"github.com/gatemap/gatemap/internal/view"
	"github.com/gatemap/gatemap/internal/words"
	"github.com/gatemap/gatemap/simplify/graph"
)

// Inputs supplies the values that a view can ask for. A function is called only
// if the view needs it, and its error is returned as it is.
type Inputs struct {
	// Graph has the view's lengths.
	Graph *graph.Graph
	// Territory returns each vertex's nearest gate, or -1.
	Territory func(context.Context) ([]int32, error)
	// Communities returns each vertex's community, numbered from 0 by falling size.
	Communities           func(context.Context) ([]int32, error)
	PageRank, Betweenness func(context.Context) (analysis.Scores, error)
}

// An UnknownAttributeError reports a view that names an attribute which the graph lacks.
type UnknownAttributeError struct{ Name string }

func (e *UnknownAttributeError) Error() string {
	return fmt.Sprintf("the vertices have no attribute %q", e.Name)
}

const attributePrefix = "attribute:"

// Attribute returns the variable for a vertex column.
func Attribute(name string) view.Variable { return view.Variable(attributePrefix + name) }

// AttributeName is the inverse of [Attribute].
func AttributeName(variable view.Variable) (name string, isAttribute bool) {
	return strings.CutPrefix(string(variable), attributePrefix)
}

func attribute(g *graph.Graph, variable view.Variable) (*graph.Column, error) {
	name, _ := AttributeName(variable)
	if c := g.VertexColumn(name); c != nil {
		return c, nil
	}
	return nil, &UnknownAttributeError{name}
}

// Values holds a variable's value for each vertex. The column's name is fit for a legend.
type Values struct {
	*graph.Column
	// Numbered says that the values number groups, from 1 for the largest, and are no amounts.
	Numbered bool
	// Estimate says how the values were estimated, or is empty if they were not.
	Estimate string
}

// Values returns a variable's values in O(n + m) time, or nil if it has none:
// the empty variable, "territory", and a distance with no vertex to be near.
func (in Inputs) Values(ctx context.Context, variable view.Variable, near string) (*Values, error) {
	g := in.Graph
	switch variable {
	case "", "territory":
		return nil, nil
	case "degree":
		return &Values{Column: integers(g, "degree", g.Degree)}, nil
	case "in-degree":
		return &Values{Column: integers(g, "in-degree", arcCounts(g.Backward()))}, nil
	case "out-degree":
		return &Values{Column: integers(g, "out-degree", arcCounts(g.Forward()))}, nil
	case "component":
		component, sizes := g.Components()
		rank := ranksBySize(sizes)
		return &Values{Column: integers(g, "component", func(v int32) int { return int(rank[component[v]]) + 1 }), Numbered: true}, nil
	case "community":
		community, err := in.Communities(ctx)
		if err != nil {
			return nil, err
		}
		return &Values{Column: integers(g, "community", func(v int32) int { return int(community[v]) + 1 }), Numbered: true}, nil
	case "pagerank":
		return scored(ctx, "PageRank", in.PageRank)
	case "betweenness":
		return scored(ctx, "betweenness", in.Betweenness)
	case "distance":
		return distances(g, near, g.Distances)
	case "distance-to":
		return distances(g, near, g.DistancesTo)
	}
	column, err := attribute(g, variable)
	if err != nil {
		return nil, err
	}
	return &Values{Column: column}, nil
}

// Amount returns a vertex's value if it is a finite number.
func (values *Values) Amount(v int) (float64, bool) {
	if !values.Numeric() {
		return 0, false
	}
	x, ok := values.Number(v)
	return x, ok && !math.IsNaN(x) && !math.IsInf(x, 0)
}

// Rounded writes a vertex's amount to three digits, or to the unit if it is large
// and no estimate. It returns "" if there is none.
func (values *Values) Rounded(v int) string {
	x, ok := values.Amount(v)
	if !ok {
		return ""
	} else if values.Estimate != "" {
		x = significant(x)
	}
	return about(x)
}

// Title names the values, and says so if they are an estimate.
func (values *Values) Title() string {
	if values.Estimate != "" {
		return values.Name + " (" + values.Estimate + ")"
	}
	return Shorten(values.Name)
}

// Near returns the vertex that a colour or size by "distance" is measured from.
func Near(o view.Options) string {
	for _, f := range o.Filters {
		if f.Near != "" {
			return f.Near
		}
	}
	return ""
}

// Columns are filled from the last row, so that each is allocated once.

func integers(g *graph.Graph, name string, value func(v int32) int) *graph.Column {
	column := &graph.Column{Name: name, Kind: graph.Integer}
	for v := g.NumVertices() - 1; v >= 0; v-- {
		column.SetInteger(v, int64(value(int32(v))))
	}
	return column
}

func arcCounts(offsets, _ []int32, _ []int64) func(v int32) int {
	return func(v int32) int { return int(offsets[v+1] - offsets[v]) }
}

func scored(ctx context.Context, name string, get func(context.Context) (analysis.Scores, error)) (*Values, error) {
	scores, err := get(ctx)
	if err != nil {
		return nil, err
	}
	values := &Values{Column: &graph.Column{Name: name, Kind: graph.Real}}
	for v, x := range slices.Backward(scores.Values) {
		values.SetReal(v, float64(x))
	}
	if scores.Sampled > 0 {
		values.Estimate = fmt.Sprintf("estimated from %s, ±%.0f%% of the largest", words.Count(scores.Sampled, "vertex", "vertices"), math.Ceil(100*scores.Error))
	}
	return values, nil
}

func distances(g *graph.Graph, near string, search func(int32) []int64) (*Values, error) {
	if near == "" {
		return nil, nil
	}
	source, err := g.Vertex(near)
	if err != nil {
		return nil, err
	}
	column := &graph.Column{Name: "distance", Kind: graph.Real}
	if m := g.Measure(); m.Source != "" && m.Unit != "" {
		column.Name += " in " + m.Unit
	}
	for v, d := range slices.Backward(search(source)) {
		if d != graph.Unreachable {
			column.SetReal(v, g.Measure().Value(d))
		}
	}
	return &Values{Column: column}, nil
}

// about writes a number to three digits, or to the unit if it has more.
func about(x float64) string {
	switch size := math.Abs(x); {
	case size >= 1e15 || size < 1e-9:
		return strconv.FormatFloat(x, 'g', 3, 64)
	case size >= 1000:
		return words.Number(int64(math.Round(x)))
	}
	return strconv.FormatFloat(significant(x), 'f', -1, 64)
}

func significant(x float64) float64 {
	rounded, _ := strconv.ParseFloat(strconv.FormatFloat(x, 'g', 3, 64), 64)
	return rounded
}
