// Package layout places a graph's vertices in the plane: by their distances, by
// their clusters, or by the input's coordinates. [Choose] says which suits a graph.
//
// The same graph gives the same positions on any number of cores.
package layout

import (
	"context"
	"errors"
	"math"

	"github.com/gatemap/gatemap/simplify/graph"
	"github.com/gatemap/gatemap/simplify/internal/parallel"
)

// Positions holds x0, y0, x1, y1 and so on, in the graph's distance unit. Y
// grows downward.
type Positions []float32

// At returns the position of v.
func (p Positions) At(v int32) (x, y float64) { return float64(p[2*v]), float64(p[2*v+1]) }

// Options lets a caller watch a layout. The zero value is ready to use, and
// neither function is ever called concurrently.
type Options struct {
	// Frame receives unfinished positions as they improve, and may keep them.
	// The final positions are returned instead.
	Frame func(Positions)
	// Progress receives the name of the stage and a fraction that rises to 1.
	Progress func(stage string, fraction float64)
}

func (o Options) report(stage string, fraction float64) {
	if o.Progress != nil {
		o.Progress(stage, fraction)
	}
}

// framer returns a function that sends the current positions as a frame.
func (o Options) framer(current func() (Positions, error)) func() {
	return func() {
		if o.Frame != nil {
			if p, err := current(); err == nil {
				o.Frame(p)
			}
		}
	}
}

// Distances lays g out with low [Stress], by hops or by its lengths. Each component
// is rotated so that its long axis is horizontal, and is otherwise oriented like g's
// own coordinates, if it has any. Components are packed without overlap, and small
// ones are shrunk if they would crowd the rest.
//
// The method is stress minimisation by stochastic gradient descent (Zheng, Pawar and
// Goodman, 2018) over a weighted sample of the pairs. It takes O((n + m) log n) time
// with hops, a factor of log n more with lengths, and O(n log n + m) memory.
func Distances(ctx context.Context, g *graph.Graph, o Options) (Positions, error) {
	const stage = "Placing vertices"
	o.report(stage, 0)
	d := newDrawing(g)
	if err := d.each(ctx, func(c *component) error { return c.sketch(ctx) }); err != nil {
		return nil, err
	}
	d.orient(planeCoordinates(g, false))
	frame := o.framer(d.packed)
	frame()
	if err := d.improve(ctx, (*component).solve, frame, func(f float64) { o.report(stage, f) }); err != nil {
		return nil, err
	}
	return d.packed()
}

// A drawing is a graph split into components, largest first.
type drawing struct {
	components []component
	vertices   int
	unit       float64 // the distance that a length of 1 stands for
}

// each calls body on the large components in turn, and then on the small ones in
// parallel.
func (d *drawing) each(ctx context.Context, body func(*component) error) error {
	large := d.countLarge()
	for i := range large {
		if err := body(&d.components[i]); err != nil {
			return err
		}
	}
	return d.eachFrom(ctx, large, body)
}

// orient rotates and reflects each component to match the given coordinates, which
// may be nil, so that a map is not upside down. It then makes the long axis
// horizontal.
func (d *drawing) orient(given *graph.Coordinates) {
	for i := range d.components {
		c := &d.components[i]
		if given != nil {
			guide := *c
			guide.at = make([]point, len(c.at))
			if guide.adopt(given, math.Sqrt(float64(d.vertices))) {
				align(c.at, guide.at)
			}
		}
		turn := levelling(c.at)
		for v, p := range c.at {
			c.at[v] = p.turned(turn)
		}
	}
}

// A solver improves one component, and calls step with the fraction done
// whenever the positions are fit to show.
type solver func(c *component, ctx context.Context, step func(fraction float64)) error

// improve solves the large components in turn, each on all cores, and then the
// small ones side by side.
func (d *drawing) improve(ctx context.Context, solve solver, frame func(), progress func(float64)) error {
	large := d.countLarge()
	var done, framed float64
	for i := range large {
		c := &d.components[i]
		share := float64(len(c.at)) / float64(d.vertices)
		err := solve(c, ctx, func(fraction float64) {
			now := min(1, done+share*fraction)
			progress(now)
			if now >= framed+1.0/maxFrames {
				framed = now
				frame()
			}
		})
		if err != nil {
			return err
		}
		done += share
	}
	err := d.eachFrom(ctx, large, func(c *component) error { return solve(c, ctx, func(float64) {}) })
	if err == nil {
		progress(1)
	}
	return err
}

const maxFrames = 12

// countLarge counts the components that are worth several cores.
func (d *drawing) countLarge() (count int) {
	for count < len(d.components) && len(d.components[count].at) > blockSize {
		count++
	}
	return count
}

// eachFrom calls body on the components from first on, in parallel. Only
// cancellation makes body fail, and the loop reports that itself.
func (d *drawing) eachFrom(ctx context.Context, first int, body func(*component) error) error {
	rest := d.components[first:]
	return parallel.For(ctx, parallel.Workers(), len(rest), 8, func(_, from, to int) {
		for i := from; i < to; i++ {
			if body(&rest[i]) != nil {
				return
			}
		}
	})
}

// packed arranges the components and returns their positions.
func (d *drawing) packed() (Positions, error) {
	tiles := make([]tile, len(d.components))
	for i := range d.components {
		tiles[i] = newTile(&d.components[i])
	}
	pack(tiles)
	return d.positions(func(i int, p point) point { return tiles[i].place(p) })
}

var errTooLong = errors.New("the distances are too long to draw; divide the lengths by a power of ten")

// positions applies move to every vertex and converts to the graph's unit and order.
func (d *drawing) positions(move func(component int, p point) point) (Positions, error) {
	out := make(Positions, 2*d.vertices)
	for i := range d.components {
		c := &d.components[i]
		for local, v := range c.vertices {
			p := move(i, c.at[local])
			x, y := float64(p.x)*d.unit, float64(p.y)*d.unit
			if math.Abs(x)+math.Abs(y) > math.MaxFloat32 {
				return nil, errTooLong
			}
			out[2*v], out[2*v+1] = float32(x), float32(y)
		}
	}
	return out, nil
}
