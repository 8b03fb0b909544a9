package layout

import (
	"math"

	"github.com/gatemap/gatemap/simplify/graph"
)

// A Projection takes any point in a graph's own coordinates to where it belongs among
// the positions from [Coordinates] or [Mercator].
type Projection struct {
	plane       planar
	scale, x, y float64
}

// NewProjection returns the projection that made the positions, or nil if they do not
// show it: g needs two vertices in different places. It takes O(n) time.
func NewProjection(g *graph.Graph, positions Positions, mercator bool) *Projection {
	given := g.Coordinates()
	if given == nil {
		return nil
	}
	p := &Projection{plane: planeFor(given, mercator)}
	// The rest is a scale and a shift, which least squares recover despite the positions' rounding.
	var count, x, y, u, v float64
	for i := range given.X {
		if given.X[i], given.Y[i] = p.plane(given.X[i], given.Y[i]); !math.IsNaN(given.X[i]) {
			px, py := positions.At(int32(i))
			count, x, y, u, v = count+1, x+given.X[i], y+given.Y[i], u+px, v+py
		}
	}
	x, y, u, v = x/count, y/count, u/count, v/count
	var product, square float64
	for i := range given.X {
		if dx, dy := given.X[i]-x, given.Y[i]-y; !math.IsNaN(dx) {
			px, py := positions.At(int32(i))
			product, square = product+dx*(px-u)-dy*(py-v), square+dx*dx+dy*dy
		}
	}
	if p.scale = product / square; !(p.scale > 0) || math.IsInf(p.scale, 0) {
		return nil
	}
	p.x, p.y = u-p.scale*x, v+p.scale*y
	return p
}

// At returns the position of x and y, or of a longitude and a latitude in degrees.
func (p *Projection) At(x, y float64) (float64, float64) {
	x, y = p.plane(x, y)
	return p.x + p.scale*x, p.y - p.scale*y
}
