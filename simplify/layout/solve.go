package layout

import (
	"context"
	"math/rand/v2"
	"slices"
)

const (
	mostLandmarks = 400
	arrangeTries  = 3
	mendTries     = 30 // long limbs twist easily, and there are few landmarks to arrange
	placePasses   = 3
	relaxPasses   = 16
	settlePasses  = 8
	// Heat is the step size times the stiffness. High heat escapes local minima, and low
	// heat converges.
	placeHeat, hot, cold = 300, 40, 0.7
)

// An effort is how many pairs a layout samples per vertex.
type effort struct {
	landmarks int
	nearest   int // anchors at each scale below the landmarks'
}

// effortFor samples less of a large graph, to bound time and memory.
func effortFor(vertices, arcs int) effort {
	return effort{
		landmarks: min(mostLandmarks, max(48, 200_000_000/(1+5*vertices+arcs))),
		nearest:   min(8, max(3, 1_000_000/(1+vertices))),
	}
}

// sketch places the vertices roughly, from a few landmarks.
func (c *component) sketch(ctx context.Context) error {
	switch len(c.at) {
	case 1:
		return nil
	case 2:
		c.at[1].x = c.length(c.offsets[0])
		return nil
	}
	r := c.random()
	count := min(len(c.at), max(4, c.landmarks/32))
	l, err := c.measureFrom(ctx, c.ranking(count, r)[:count])
	if err != nil {
		return err
	}
	for v := range c.at {
		c.at[v] = point{r.Float32(), r.Float32()}
	}
	return c.place(ctx, l, l.arrange(1, r), 2, r)
}

// solve turns the sketch into the final layout.
func (c *component) solve(ctx context.Context, step func(float64)) error {
	if len(c.at) <= 2 {
		return nil
	}
	r := c.random()
	count := min(len(c.at), c.landmarks)
	order := c.ranking(count, r)
	l, err := c.placeBy(ctx, order[:count], arrangeTries, r)
	if err != nil {
		return err
	}
	if added := c.landmarksForTears(l, order); added > 0 {
		if l, err = c.placeBy(ctx, order[:count+added], mendTries, r); err != nil {
			return err
		}
	}
	if count == len(c.at) {
		return c.spread(ctx, vertexGap)
	}
	step(0.25)
	terms, err := c.sampleTerms(ctx, l, order)
	if err != nil {
		return err
	}
	first := min(hot, float32(count)/8) // so that each part of a pass uses several landmarks
	for pass := range relaxPasses {
		if err := c.relax(ctx, l, terms, cooling(first, cold, pass, relaxPasses), r); err != nil {
			return err
		}
		step(0.35 + 0.55*float64(pass+1)/float64(relaxPasses))
	}
	if err := c.untangle(ctx, l, terms, r); err != nil {
		return err
	}
	// The landmarks' last steps leave noise that is large relative to a short edge.
	for pass := 0; c.lengths != nil && pass < settlePasses; pass++ {
		if err := c.settle(ctx, l, terms, cooling(cold, cold/100, pass, settlePasses)); err != nil {
			return err
		}
	}
	return c.spread(ctx, vertexGap)
}

// placeBy arranges landmarks like the present drawing, and fits the other vertices to them.
func (c *component) placeBy(ctx context.Context, vertices []int32, tries int, r *rand.Rand) (*landmarks, error) {
	l, err := c.measureFrom(ctx, vertices)
	if err != nil {
		return nil, err
	}
	places := l.arrange(tries, r)
	align(places, l.placesIn(c.at))
	return l, c.place(ctx, l, places, placePasses, r)
}

// place puts the landmarks at their places and fits the other vertices to them.
func (c *component) place(ctx context.Context, l *landmarks, places []point, passes int, r *rand.Rand) error {
	for pass := 0; pass < passes && len(places) < len(c.at); pass++ {
		rate := cooling(placeHeat, 3, pass, passes) / l.stiffness
		if err := c.pull(ctx, l, places, round{r.Uint32(), 0, len(places)}, rate); err != nil {
			return err
		}
	}
	for i, v := range l.vertices {
		c.at[v] = places[i]
	}
	return nil
}

// relax is one pass of descent over the landmarks and then the terms.
func (c *component) relax(ctx context.Context, l *landmarks, terms [][]term, heat float32, r *rand.Rand) error {
	if err := c.follow(ctx, l, heat, r); err != nil {
		return err
	}
	return c.settle(ctx, l, terms, heat)
}

// follow is one pass of descent over the landmarks, which move like any vertex.
//
// Their positions are read from a copy. With a large step and a stale copy all
// vertices would overshoot together, so a hot pass is split into parts.
func (c *component) follow(ctx context.Context, l *landmarks, heat float32, r *rand.Rand) error {
	rate := heat / l.stiffness
	count, parts := len(l.vertices), 1+int(heat)
	salt := r.Uint32()
	for part := range parts {
		leg := round{salt, part * count / parts, (part + 1) * count / parts}
		if err := c.pull(ctx, l, l.placesIn(c.at), leg, rate); err != nil {
			return err
		}
	}
	return nil
}

// settle is one pass of descent over the terms alone.
func (c *component) settle(ctx context.Context, l *landmarks, terms [][]term, heat float32) error {
	rate := heat / l.stiffness * float32(len(l.vertices)) / float32(len(c.at)) // a landmark stands for many pairs
	before := slices.Clone(c.at)
	return c.eachBlock(ctx, func(first int, block []point) {
		for _, t := range terms[first/blockSize] {
			p := &block[t.vertex]
			gap := p.minus(before[t.anchor])
			// Correct at most half of the error, since the anchor moves too.
			*p = p.plus(gap.times(correction(gap, t.distance, 2*rate*float32(t.count)) / 2))
		}
	})
}

// A round is a cycle through the landmarks, or a part of one. Each run of vertices
// starts the cycle at its own offset, or the last few landmarks would bias all
// vertices the same way.
type round struct {
	salt     uint32
	from, to int
}

// pull moves every vertex toward its true distance from each landmark in turn.
func (c *component) pull(ctx context.Context, l *landmarks, places []point, round round, rate float32) error {
	return c.eachBlock(ctx, func(first int, block []point) {
		for run := range slices.Chunk(block, runSize) {
			distances := l.runAt(first)
			entry := int(uint64((uint32(first)+round.salt)*goldenHash) * uint64(len(places)) >> 32)
			for step := round.from; step < round.to; step++ {
				i := (entry + step) % len(places)
				pullRun(run, places[i], distances[i][:len(run)], rate)
			}
			first += runSize
		}
	})
}

func pullRun(run []point, anchor point, distances []float32, rate float32) {
	for v, p := range run {
		gap := p.minus(anchor)
		run[v] = p.plus(gap.times(correction(gap, distances[v], rate)))
	}
}
