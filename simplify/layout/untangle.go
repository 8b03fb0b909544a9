package layout

import (
	"context"
	"math"
	"math/rand/v2"
	"slices"
)

const (
	// tangled is the stress above which a component gets more work.
	tangled = 0.12

	resampleBudget            = 4_000_000 // pairs
	resamplePasses            = 8
	resampleHot, resampleCold = 60, 2

	fanRounds, fanSteps = 24, 3
	// More or hotter passes would undo the even spread of angles.
	fanPasses, fanHeat = 4, 0.5
)

// untangle improves a component in which nearly all pairs are about equally far
// apart, so that sampling noise hides its shape. A small one descends again with
// more landmarks, and a large one uses tryFan.
func (c *component) untangle(ctx context.Context, l *landmarks, terms [][]term, r *rand.Rand) error {
	if l.fit(c.at).stress() < tangled {
		return nil
	}
	count := min(len(c.at), resampleBudget/len(c.at), 5*c.landmarks)
	if count < min(len(c.at), 2*c.landmarks) {
		return c.tryFan(ctx, l, terms, r)
	}
	more, err := c.measureFrom(ctx, c.ranking(count, r)[:count])
	if err != nil {
		return err
	}
	for pass := range resamplePasses {
		if err := c.follow(ctx, more, cooling(resampleHot, resampleCold, pass, resamplePasses), r); err != nil {
			return err
		}
	}
	return nil
}

// tryFan recomputes each vertex's angle about the centre from the edges. Landmarks
// estimate the radius well, but their noise bunches the angles. The result is kept
// if it lowers the stress on a fresh sample of pairs.
func (c *component) tryFan(ctx context.Context, l *landmarks, terms [][]term, r *rand.Rand) error {
	count := max(16, len(l.vertices)/4)
	holdout, err := c.measureFrom(ctx, c.ranking(count, r)[:count])
	if err != nil {
		return err
	}
	kept := slices.Clone(c.at)
	if err := c.fan(ctx); err != nil {
		return err
	}
	for range fanPasses {
		if err := c.relax(ctx, l, terms, fanHeat, r); err != nil {
			return err
		}
	}
	if holdout.fit(c.at).stress() < holdout.fit(kept).stress() {
		align(c.at, kept)
	} else {
		copy(c.at, kept)
	}
	return nil
}

// fan keeps each vertex's radius, and turns it toward the vertices a few edges away
// while keeping the angles uniform. It is a power iteration on the adjacency matrix.
func (c *component) fan(ctx context.Context) error {
	centre := centroid(c.at)
	radii, scratch := make([]float32, len(c.at)), make([]point, len(c.at))
	for v, p := range c.at {
		c.at[v], radii[v] = p.minus(centre), p.minus(centre).norm()
	}
	for range fanRounds {
		for range fanSteps {
			if err := c.diffuse(ctx, scratch); err != nil {
				return err
			}
		}
		equalise(c.at)
	}
	for v, unit := range c.at {
		c.at[v] = unit.times(radii[v])
	}
	return nil
}

// diffuse adds its neighbours' vectors to each vector, after subtracting the degree-
// weighted mean, which the iteration would otherwise converge to.
func (c *component) diffuse(ctx context.Context, before []point) error {
	var x, y float64
	for v, p := range c.at {
		degree := float64(c.offsets[v+1] - c.offsets[v])
		x, y = x+degree*float64(p.x), y+degree*float64(p.y)
	}
	mean := point{float32(x), float32(y)}.times(1 / float32(c.arcs()))
	for v, p := range c.at {
		before[v] = p.minus(mean)
	}
	return c.eachBlock(ctx, func(first int, block []point) {
		for v := range block {
			sum := before[first+v]
			for _, w := range c.targets[c.offsets[first+v]:c.offsets[first+v+1]] {
				sum = sum.plus(before[w])
			}
			block[v] = sum
		}
	})
}

// equalise replaces vectors with unit ones, evenly spaced around the circle and
// in nearly the same order.
func equalise(vectors []point) {
	const sectors = 1 << 12
	sector := make([]uint16, len(vectors))
	var rank [sectors + 1]int
	for v, p := range vectors {
		sector[v] = uint16((math.Atan2(float64(p.y), float64(p.x))/math.Pi+1)*sectors/2) % sectors
		rank[sector[v]+1]++
	}
	for s := range sectors {
		rank[s+1] += rank[s]
	}
	for v, s := range sector {
		vectors[v] = direction(math.Pi * (2*float64(rank[s])/float64(len(vectors)) - 1))
		rank[s]++
	}
}
