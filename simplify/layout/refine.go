package layout

import (
	"context"
	"fmt"
	"math"
	"slices"

	"github.com/gatemap/gatemap/simplify/graph"
)

const (
	refineLandmarks = 64
	refinePasses    = 6
	refineHeat      = 0.3
	// refineBudget is about a second of work. A larger component skips descent, whose
	// steps would be too small to see.
	refineBudget = 3_000_000
	// tether is how far each pass draws a vertex back toward its start.
	tether = 0.3
)

// Refine adjusts start, which holds a position for each vertex of g, to g's own
// distances and separates vertices that overlap. It is meant for a gate graph that
// starts from the layout of its original: each component keeps its position,
// rotation and scale, and stays within its first bounding box. One with more than
// about 60,000 vertices or 1,400,000 edges only has its overlaps removed.
//
// It takes O((n + m) log² n) time and O(n log n + m) memory.
func Refine(ctx context.Context, g *graph.Graph, start Positions, o Options) (Positions, error) {
	const stage = "Placing gates"
	if len(start) != 2*g.NumVertices() {
		return nil, fmt.Errorf("%d coordinates cannot place %d vertices", len(start), g.NumVertices())
	}
	if i := slices.IndexFunc(start, func(x float32) bool { return math.IsNaN(float64(x - x)) }); i >= 0 {
		return nil, fmt.Errorf("the vertex %q starts at %v, which is not a place", g.ID(int32(i/2)), start[i])
	}
	o.report(stage, 0)
	if o.Frame != nil {
		o.Frame(slices.Clone(start))
	}
	d := newDrawing(g)
	for _, c := range d.components {
		for local, v := range c.vertices {
			x, y := start.At(v)
			c.at[local] = point{float32(x / d.unit), float32(y / d.unit)}
		}
	}
	if err := d.improve(ctx, (*component).refine, func() {}, func(f float64) { o.report(stage, f) }); err != nil {
		return nil, err
	}
	return d.positions(func(_ int, p point) point { return p })
}

func (c *component) refine(ctx context.Context, step func(float64)) error {
	if len(c.at) <= 2 {
		return nil
	}
	start := slices.Clone(c.at)
	if 40*len(c.at)+c.arcs() <= refineBudget {
		if err := c.nudge(ctx, step); err != nil {
			return err
		}
	}
	if err := c.spread(ctx, gateGap); err != nil {
		return err
	}
	align(c.at, start)
	confine(c.at, bounds(start))
	return nil
}

// nudge takes a few small steps of descent, each followed by a pull back toward the
// start. It keeps the scale but recentres the component.
func (c *component) nudge(ctx context.Context, step func(float64)) error {
	r, count := c.random(), min(len(c.at), c.landmarks, refineLandmarks)
	order := c.ranking(count, r)
	l, err := c.measureFrom(ctx, order[:count])
	if err != nil {
		return err
	}
	// Packing may have shrunk the component, and descent works at true scale.
	scale := float32(l.fit(c.at).scale())
	if scale < 1e-6 || scale > 1e6 {
		return nil
	}
	terms, err := c.sampleTerms(ctx, l, order)
	if err != nil {
		return err
	}
	centre := centroid(c.at)
	for v, p := range c.at {
		c.at[v] = p.minus(centre).times(1 / scale)
	}
	home := slices.Clone(c.at)
	for pass := range refinePasses {
		if err := c.relax(ctx, l, terms, refineHeat, r); err != nil {
			return err
		}
		for v, p := range c.at {
			c.at[v] = p.plus(home[v].minus(p).times(tether))
		}
		step(0.5 + 0.5*float64(pass)/refinePasses)
	}
	for v, p := range c.at {
		c.at[v] = p.times(scale)
	}
	return nil
}

// confine moves each point that is outside a box to its edge.
func confine(points []point, b box) {
	for i, p := range points {
		points[i] = point{min(max(p.x, b.low.x), b.high.x), min(max(p.y, b.low.y), b.high.y)}
	}
}
