package api

import (
	"cmp"
	"math"
	"net/http"
	"slices"

	"github.com/labstack/echo/v4"

	"github.com/gatemap/gatemap/server/internal/httpio"
	"github.com/gatemap/gatemap/server/internal/problem"
	"github.com/gatemap/gatemap/server/internal/results"
	"github.com/gatemap/gatemap/simplify/graph"
)

// eachVertex lists a value for every vertex of g.
func eachVertex[T any](g *graph.Graph, value func(v int32) T) []T {
	values := make([]T, g.NumVertices())
	for v := range values {
		values[v] = value(int32(v))
	}
	return values
}

func vertexNames(g *graph.Graph, _ results.View) (any, error) {
	var labels []string
	if g.VertexColumn("label") != nil {
		labels = eachVertex(g, g.Label)
	}
	return echo.Map{"ids": eachVertex(g, g.ID), "labels": labels}, nil
}

func vertexDetails(g *graph.Graph, view results.View) (any, error) {
	v, err := vertexParam(view, "v")
	if err != nil {
		return nil, err
	}
	attributes := []echo.Map{}
	for _, column := range g.VertexColumns() {
		if value := jsonValue(column, v); value != nil {
			attributes = append(attributes, echo.Map{"name": column.Name, "value": value})
		}
	}
	return echo.Map{"id": g.ID(v), "label": g.Label(v), "degree": g.Degree(v), "neighbors": httpio.OrEmpty(g.Neighbors(v)), "attributes": attributes}, nil
}

// jsonValue is a column's value, or nil where it is missing or JSON has no such number.
func jsonValue(column *graph.Column, v int32) any {
	value := column.Value(int(v))
	if x, ok := value.(float64); ok && (math.IsNaN(x) || math.IsInf(x, 0)) {
		return nil
	}
	return value
}

func valuesOf[T any](g *graph.Graph, name string, kind graph.Kind, value func(v int32) T) echo.Map {
	return echo.Map{"name": name, "kind": kind.String(), "values": eachVertex(g, value)}
}

func columnValues(g *graph.Graph, view results.View) (any, error) {
	name := view.Query.Get("name")
	column := g.VertexColumn(name)
	if column == nil {
		return nil, problem.New(http.StatusBadRequest, "the vertices have no attribute %q", name)
	}
	return valuesOf(g, column.Name, column.Kind, func(v int32) any { return jsonValue(column, v) }), nil
}

// measureValues answers like columnValues, for a measure computed from the edges.
func measureValues(g *graph.Graph, view results.View) (any, error) {
	switch name := view.Query.Get("name"); name {
	case "degree":
		return valuesOf(g, name, graph.Integer, g.Degree), nil
	case "component":
		component, sizes := g.Components()
		rank := ranksBySize(sizes)
		return valuesOf(g, name, graph.Integer, func(v int32) int { return rank[component[v]] }), nil
	case "distance":
		source, err := g.Vertex(view.Query.Get("vertex"))
		if err != nil {
			return nil, err
		}
		kind, distances := graph.Integer, g.Distances(source)
		if g.Measure().Decimals > 0 {
			kind = graph.Real
		}
		return valuesOf(g, name, kind, func(v int32) *float64 { return inUnit(g, distances[v]) }), nil
	default:
		return nil, problem.New(http.StatusBadRequest, "name must be one of degree, component, distance, not %q", name)
	}
}

// ranksBySize numbers the sizes from 1, the largest first.
func ranksBySize(sizes []int) []int {
	order := make([]int, len(sizes))
	for i := range order {
		order[i] = i
	}
	slices.SortStableFunc(order, func(a, b int) int { return cmp.Compare(sizes[b], sizes[a]) })
	rank := make([]int, len(sizes))
	for place, i := range order {
		rank[i] = place + 1
	}
	return rank
}

// inUnit converts a scaled distance, giving nil where there is no path.
func inUnit(g *graph.Graph, scaled int64) *float64 {
	if scaled == graph.Unreachable {
		return nil
	}
	return new(g.Measure().Value(scaled))
}
