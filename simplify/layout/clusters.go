package layout

import (
	"context"
	"math"

	"github.com/gatemap/gatemap/simplify/graph"
)

// Clusters lays g out with a high [Neighbourhood] score, so that communities stand
// apart. It suits small-world graphs, which [Distances] draws as a ball. It ignores
// lengths, and scales the drawing so that far pairs are about as many typical edges
// apart as they are hops. Components are packed as by Distances.
//
// The method is t-SNE (van der Maaten and Hinton, 2008) on the row-normalised
// adjacency matrix, solved from coarse to fine. It departs from t-SNE in three ways:
// repulsion has a fixed strength, it has a core that keeps vertices from piling up,
// and weak long-range forces arrange the clusters and shape the whole. Each of the
// O(log n) levels takes O(n log n + m) time and O(n + m) memory, and n shrinks
// geometrically.
func Clusters(ctx context.Context, g *graph.Graph, o Options) (Positions, error) {
	const stage = "Placing vertices"
	o.report(stage, 0)
	d := newDrawing(g)
	embeddings := map[*component]*embedding{}
	for i := range d.components {
		c := &d.components[i]
		if c.lengths = nil; len(c.at) > smallComponent {
			embeddings[c] = &embedding{component: c, copies: float64(d.vertices) / float64(len(c.at))}
		}
	}
	err := d.each(ctx, func(c *component) error {
		if e := embeddings[c]; e != nil {
			return e.start(ctx)
		}
		return c.sketch(ctx)
	})
	if err != nil {
		return nil, err
	}
	hop := d.unit
	packed := func() (Positions, error) {
		if len(embeddings) > 0 {
			largest := &d.components[0]
			d.unit = hop / embeddings[largest].levels[0].guide.fit(largest.at).scale()
		}
		return d.packed()
	}
	frame := o.framer(packed)
	frame()
	solve := func(c *component, ctx context.Context, step func(float64)) error {
		if e := embeddings[c]; e != nil {
			return e.finish(ctx, step)
		}
		return c.solve(ctx, step)
	}
	if err := d.improve(ctx, solve, frame, func(f float64) { o.report(stage, f) }); err != nil {
		return nil, err
	}
	return packed()
}

// A component of up to smallComponent vertices has no clusters to show, and is
// laid out by its distances.
const smallComponent = 30

// Levels of up to roughSize vertices are solved roughTries times, since they
// cost little and decide where each cluster ends up.
const roughSize, roughTries = 400, 4

// An embedding is the state of one component's layout by [Clusters].
type embedding struct {
	*component
	copies float64     // how many components of this size the graph would hold
	levels []*affinity // finest first
	level  int         // the finest that is solved
	coarse []point     // its positions
}

// start builds the levels and solves the coarsest few, which gives the first frame.
func (e *embedding) start(ctx context.Context) (err error) {
	r := e.random()
	if e.levels, err = e.hierarchy(ctx, r); err != nil {
		return err
	}
	top := len(e.levels) - 1
	for e.level = top; e.level > 1 && len(e.levels[e.level-1].mass) <= roughSize; {
		e.level--
	}
	tries := 1
	if len(e.levels[e.level].mass) <= roughSize && e.copies < 10 {
		tries = roughTries
	}
	least := math.Inf(1)
	for range tries {
		at := make([]point, len(e.levels[top].mass))
		for v := range at {
			at[v] = direction(2 * math.Pi * r.Float64()).times(sqrt(r.Float32()*float32(len(at))) / 3)
		}
		for i := top; i >= e.level && top > 0; i-- {
			if i < top {
				at = e.levels[i].interpolate(e.levels[i+1], at)
			}
			if err := e.levels[i].descend(ctx, at, e.steps(i)/2, func(int) {}); err != nil {
				return err
			}
		}
		if stress := e.levels[e.level].guide.fit(at).stress(); stress < least {
			e.coarse, least = at, stress
		}
	}
	// A round drawing has no steady axis, and would spin if each frame were levelled.
	turn := levelling(e.coarse)
	e.oriented = true
	for v, p := range e.coarse {
		e.coarse[v] = p.turned(turn)
	}
	e.show()
	return nil
}

// finish solves the remaining levels.
func (e *embedding) finish(ctx context.Context, step func(fraction float64)) error {
	next := max(0, e.level-1) // a graph that does not coarsen has yet to be solved
	var done, total float64
	for i := range next + 1 {
		total += float64(e.steps(i)) * e.levels[i].work()
	}
	for i := next; i >= 0; i-- {
		a, steps := e.levels[i], e.steps(i)
		if i < e.level {
			e.level, e.coarse = i, a.interpolate(e.levels[i+1], e.coarse)
		}
		if i == 0 && e.copies < 2 {
			a.guide.fitWindow(e.coarse)
		}
		shown := done
		err := a.descend(ctx, e.coarse, steps, func(left int) {
			if done += a.work(); left == 0 || done-shown > total/maxFrames {
				shown = done
				e.show()
				step(done / total)
			}
		})
		if err != nil {
			return err
		}
	}
	return e.spread(ctx, clusterGap)
}

// steps returns the number of steps of descent on a level: 200 for a small graph,
// falling to about 45 for a million vertices.
func (e *embedding) steps(level int) int {
	return int(min(200, 1500/math.Pow(e.copies*e.levels[level].work(), 0.25)))
}

// show sets the component's positions from those of the current level.
func (e *embedding) show() {
	at := e.coarse
	for i := e.level - 1; i >= 0; i-- {
		at = e.levels[i].interpolate(e.levels[i+1], at)
	}
	copy(e.at, at)
}
