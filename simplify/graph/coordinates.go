package graph

import (
	"fmt"
	"math"
)

// Coordinates are the places that the input gave its vertices.
type Coordinates struct {
	// X grows to the right and Y upward. A vertex with no place has NaN in both.
	X, Y []float64
	// Geographic says that X is longitude and Y latitude, in degrees.
	Geographic bool
	// Faults lists the vertices that have no place because their degrees are out of range.
	Faults []PlaceFault
}

// A PlaceFault is a vertex with an impossible place, and a phrase that names it and the value.
type PlaceFault struct {
	Vertex int32
	Reason string
}

// Coordinates returns the places in the vertex attributes: longitude and
// latitude under their usual names if there are any, otherwise x and y. It
// returns nil if no vertex has a place.
func (g *Graph) Coordinates() *Coordinates {
	longitude, latitude := g.firstVertexColumn("longitude", "lon", "lng", "long"), g.firstVertexColumn("latitude", "lat")
	if c := g.coordinatesFrom(longitude, latitude); c != nil && g.dropImpossible(c) {
		c.Geographic = true
		return c
	}
	return g.coordinatesFrom(g.VertexColumn("x"), g.VertexColumn("y"))
}

// dropImpossible takes the place from each vertex whose degrees are out of range. If that is half
// of those with a place, they are not degrees at all, and it reports false.
func (g *Graph) dropImpossible(c *Coordinates) bool {
	placed, impossible := 0, []int32{}
	for v := range int32(len(c.X)) {
		if math.Abs(c.X[v]) > 360 || math.Abs(c.Y[v]) > 90 {
			impossible = append(impossible, v)
		} else if finite(c.X[v]) {
			placed++
		}
	}
	if len(impossible) >= placed {
		return false
	}
	for _, v := range impossible {
		name, value := "latitude", c.Y[v]
		if math.Abs(value) <= 90 {
			name, value = "longitude", c.X[v]
		}
		c.Faults = append(c.Faults, PlaceFault{v, fmt.Sprintf("the vertex %q has the %s %s, which is out of range", g.ID(v), name, formatReal(value))})
		c.X[v], c.Y[v] = math.NaN(), math.NaN()
	}
	return true
}

func (g *Graph) firstVertexColumn(names ...string) *Column {
	for _, name := range names {
		if c := g.VertexColumn(name); c != nil {
			return c
		}
	}
	return nil
}

func (g *Graph) coordinatesFrom(xs, ys *Column) *Coordinates {
	if xs == nil || ys == nil {
		return nil
	}
	c := &Coordinates{X: make([]float64, g.NumVertices()), Y: make([]float64, g.NumVertices())}
	placed := false
	for v := range c.X {
		x, hasX := xs.Number(v)
		y, hasY := ys.Number(v)
		if hasX && hasY && finite(x) && finite(y) {
			placed = true
		} else {
			x, y = math.NaN(), math.NaN()
		}
		c.X[v], c.Y[v] = x, y
	}
	if !placed {
		return nil
	}
	return c
}

func (c *Coordinates) withinDegrees() bool {
	for v := range c.X {
		if math.Abs(c.X[v]) > 360 || math.Abs(c.Y[v]) > 90 {
			return false
		}
	}
	return true
}

func finite(x float64) bool { return !math.IsNaN(x) && !math.IsInf(x, 0) }
