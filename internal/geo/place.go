// Package geo adds what a real place has to a layout at a graph's own coordinates:
// the shapes of edges, a scale, coasts and borders, and web map tiles.
package geo

import (
	"math"
	"sync"

	"github.com/gatemap/gatemap/internal/picture"
	"github.com/gatemap/gatemap/simplify/graph"
	"github.com/gatemap/gatemap/simplify/layout"
)

// A Place ties a layout to the ground. It is safe to share, and a nil Place has no shapes.
type Place struct {
	graph      *graph.Graph
	given      *graph.Coordinates
	projection *layout.Projection
	mercator   bool
	shapes     shapes
	countries  func() []country
}

// NewPlace returns nil unless the positions show g's coordinates. They come from
// [layout.Mercator] or else from [layout.Coordinates]. It takes O(n + m + points) time.
func NewPlace(g *graph.Graph, positions layout.Positions, mercator bool) *Place {
	p := &Place{graph: g, given: g.Coordinates(), projection: layout.NewProjection(g, positions, mercator)}
	if p.projection == nil {
		return nil
	}
	p.mercator = mercator && p.given.Geographic
	p.shapes, p.countries = p.readShapes(), sync.OnceValue(p.projectCountries)
	return p
}

func (p *Place) at(x, y float64) picture.Point {
	x, y = p.projection.At(x, y)
	return picture.Point{float32(x), float32(y)}
}

const (
	metresPerDegree = 111_195.08 // of latitude, on a sphere of the Earth's mean radius
	// widestScaled is the most metres across a window for which one scale is near enough.
	widestScaled = 8e6
)

var metresPer = map[string]float64{"m": 1, "km": 1000, "ft": 0.3048, "mi": 1609.344}

// Metres returns the ground length of one layout unit, from west to east at a vertex. It is 0
// if the coordinates have no known unit, or if no one scale holds across the window.
func (p *Place) Metres(v int32, window picture.Box) float64 {
	if v < 0 || math.IsNaN(p.given.X[v]) {
		return 0
	}
	x, y := p.given.X[v], p.given.Y[v]
	step, ground := 1.0, metresPer[p.graph.Facts().CoordinateUnit]
	if p.given.Geographic {
		// The step is toward Greenwich, and so over no seam of a world map.
		step = -math.Copysign(1e-4, math.Remainder(x, 360))
		ground = 1e-4 * metresPerDegree * math.Cos(y*math.Pi/180)
	}
	x1, y1 := p.projection.At(x, y)
	x2, y2 := p.projection.At(x+step, y)
	if metres := ground / math.Hypot(x2-x1, y2-y1); metres*window.Width < widestScaled {
		return metres
	}
	return 0
}
