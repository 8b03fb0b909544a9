package pipeline

import (
	"context"
	"io"
	"math"

	"github.com/gatemap/gatemap/internal/geo"
	"github.com/gatemap/gatemap/internal/view"
	"github.com/gatemap/gatemap/simplify"
	"github.com/gatemap/gatemap/simplify/graph"
	"github.com/gatemap/gatemap/simplify/graphio"
)

// GeoJSON is written from the original's coordinates and routes, which a graph file's writer does not have.
const GeoJSON graphio.Format = "geojson"

// CheckPlaces returns an error if g cannot be written as GeoJSON.
func CheckPlaces(g *graph.Graph) error {
	if g.Coordinates() == nil {
		return geo.ErrNoPlaces
	}
	return nil
}

// ExportGeoJSON is [Results.Export] for [GeoJSON]. Each link follows a shortest
// route through the original, which costs one search per link.
func (r *Results) ExportGeoJSON(ctx context.Context, w io.Writer, which string) error {
	if which == view.Original {
		g := r.annotatedOriginal()
		c, err := geo.NewCollection(w, g, r.attributes(which))
		if err != nil {
			return err
		}
		for v := range int32(g.NumVertices()) {
			c.Point(v, vertexProperties(g, v))
		}
		for row, ends := range g.Arcs() {
			c.Arc(row, ends, withRow(geo.Properties{"source": g.ID(ends[0]), "target": g.ID(ends[1])}, g.EdgeColumns(), row))
		}
		return c.Close()
	}

	router, err := simplify.NewLightRouter(ctx, r.Graph, r.Result)
	if err != nil {
		return err
	}
	c, err := geo.NewCollection(w, r.Graph, r.attributes(view.Gates))
	if err != nil {
		return err
	}
	g, gates := r.Graph, r.annotatedGates()
	for i, gate := range r.Gates {
		c.Point(gate, vertexProperties(gates, int32(i)))
	}
	for _, link := range r.Links {
		if err := ctx.Err(); err != nil {
			return err
		}
		route, _ := router.Route(link.From, link.To)
		c.Path(route.Path, geo.Properties{"source": g.ID(link.From), "target": g.ID(link.To), "weight": g.Measure().Value(link.Weight)})
	}
	return c.Close()
}

// WriteRoutes writes each route as one GeoJSON feature. A pair with no path has no geometry.
func WriteRoutes(w io.Writer, g *graph.Graph, routes ...Found) error {
	about := geo.Properties{}
	if source := g.Measure().Source; source != "" {
		about["length"] = source
	}
	c, err := geo.NewCollection(w, g, about)
	if err != nil {
		return err
	}
	for _, found := range routes {
		a := found.Answer(g)
		properties := geo.Properties{"from": a.From, "to": a.To, "distance": a.Distance, "gates": a.Gates, "path": a.Path}
		if a.Unit != "" {
			properties["unit"] = a.Unit
		}
		switch {
		case found.Route == nil:
			c.Path(nil, properties)
		case found.From == found.To:
			c.Point(found.From, properties)
		default:
			c.Path(found.Route.Path, properties)
		}
	}
	return c.Close()
}

func vertexProperties(g *graph.Graph, v int32) geo.Properties {
	return withRow(geo.Properties{"id": g.ID(v)}, g.VertexColumns(), int(v))
}

// withRow adds a row's attributes, but for its shape. One whose name is taken becomes input_NAME.
func withRow(properties geo.Properties, columns []*graph.Column, row int) geo.Properties {
	for _, c := range columns {
		value, name := c.Value(row), c.Name
		if x, isReal := value.(float64); value == nil || name == graph.ShapeColumn || isReal && (math.IsNaN(x) || math.IsInf(x, 0)) {
			continue
		}
		for properties[name] != nil {
			name = "input_" + name
		}
		properties[name] = value
	}
	return properties
}
