package layout

import (
	"context"
	"errors"
	"math"

	"github.com/gatemap/gatemap/simplify/graph"
)

// ErrNoCoordinates is what [Coordinates] returns for a graph without any.
var ErrNoCoordinates = errors.New("the graph has no coordinates: its vertices have neither x and y nor longitude and latitude")

// Coordinates returns the places that the input gave g's vertices, centred and
// scaled so that the edges are as long in total as their lengths. Longitude and
// latitude are projected with equal areas, north up.
//
// A vertex without a place goes beside its neighbours, and a component without
// any goes beside the map. It takes O(n + m) time.
func Coordinates(g *graph.Graph) (Positions, error) { return placeAt(g, planeCoordinates(g, false)) }

// Mercator is like [Coordinates], but projects longitude and latitude as web map tiles do.
func Mercator(g *graph.Graph) (Positions, error) { return placeAt(g, planeCoordinates(g, true)) }

func placeAt(g *graph.Graph, given *graph.Coordinates) (Positions, error) {
	if given == nil {
		return nil, ErrNoCoordinates
	}
	d := newDrawing(g)
	scale := d.scaleFor(given)
	var unplaced []*component
	var whole box
	for i := range d.components {
		c := &d.components[i]
		if !c.adopt(given, scale) {
			unplaced = append(unplaced, c)
			continue
		}
		b := bounds(c.at)
		whole = whole.with(b.low).with(b.high)
	}
	if err := placeBeside(whole, unplaced); err != nil {
		return nil, err
	}
	return d.positions(func(_ int, p point) point { return p })
}

// planeCoordinates returns g's places projected and normalised, or nil.
func planeCoordinates(g *graph.Graph, mercator bool) *graph.Coordinates {
	given := g.Coordinates()
	if given == nil {
		return nil
	}
	plane := planeFor(given, mercator)
	for v := range given.X {
		given.X[v], given.Y[v] = plane(given.X[v], given.Y[v])
	}
	normalise(given.X, given.Y)
	return given
}

// normalise centres the coordinates and scales them to [-1, 1], before conversion to
// float32 can lose their digits.
func normalise(xs, ys []float64) {
	var reach float64
	for _, values := range [][]float64{xs, ys} {
		low, high := math.Inf(1), math.Inf(-1)
		for _, x := range values {
			if !math.IsNaN(x) {
				low, high = min(low, x), max(high, x)
			}
		}
		for v := range values {
			values[v] -= low/2 + high/2
		}
		reach = max(reach, high/2-low/2)
	}
	if reach > 0 {
		for v := range xs {
			xs[v], ys[v] = xs[v]/reach, ys[v]/reach
		}
	}
}

// scaleFor returns the factor that makes the edges as long as their lengths. If
// no edge shows a scale, it leaves the vertices about an edge apart.
func (d *drawing) scaleFor(given *graph.Coordinates) float64 {
	var drawn, wanted float64
	for _, c := range d.components {
		for local, u := range c.vertices {
			for arc := c.offsets[local]; arc < c.offsets[local+1]; arc++ {
				v := c.vertices[c.targets[arc]]
				if length := math.Hypot(given.X[u]-given.X[v], given.Y[u]-given.Y[v]); !math.IsNaN(length) {
					drawn, wanted = drawn+length, wanted+float64(c.length(arc))
				}
			}
		}
	}
	if drawn <= wanted*1e-12 {
		return math.Sqrt(float64(d.vertices)) / 2
	}
	return wanted / drawn
}

// adopt copies the given coordinates, and fills in the vertices without any in
// breadth-first order. It reports whether any vertex had coordinates.
func (c *component) adopt(given *graph.Coordinates, scale float64) bool {
	var queue []int32
	for local, v := range c.vertices {
		if !math.IsNaN(given.X[v]) {
			c.at[local] = point{float32(given.X[v] * scale), float32(-given.Y[v] * scale)}
			queue = append(queue, int32(local))
		}
	}
	placed := make([]bool, len(c.at))
	for _, v := range queue {
		placed[v] = true
	}
	for head := 0; head < len(queue) && len(queue) < len(c.at); head++ {
		v := queue[head]
		for _, w := range c.targets[c.offsets[v]:c.offsets[v+1]] {
			if !placed[w] {
				c.at[w] = c.amongNeighbours(w, placed)
				placed[w], queue = true, append(queue, w)
			}
		}
	}
	return len(queue) > 0
}

// amongNeighbours returns a place near the middle of v's placed neighbours, and
// an edge away if there is only one.
func (c *component) amongNeighbours(v int32, placed []bool) point {
	var sum point
	var count, length float32
	for arc := c.offsets[v]; arc < c.offsets[v+1]; arc++ {
		if w := c.targets[arc]; placed[w] {
			sum, count, length = sum.plus(c.at[w]), count+1, c.length(arc)
		}
	}
	return sum.times(1 / count).plus(scatter(int(v)).times(length / (count * count)))
}

// placeBeside sketches components and packs them next to a map.
func placeBeside(main box, components []*component) error {
	tiles := make([]tile, len(components))
	for i, c := range components {
		if err := c.sketch(context.Background()); err != nil {
			return err
		}
		tiles[i] = newTile(c)
	}
	packBeside(box{main.low.minus(point{1, 1}), main.high.plus(point{1, 1})}, tiles)
	for i, c := range components {
		for v, p := range c.at {
			c.at[v] = tiles[i].place(p)
		}
	}
	return nil
}
