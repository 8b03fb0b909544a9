package layout

import (
	"context"
	"math/rand/v2"

	"github.com/gatemap/gatemap/simplify/internal/parallel"
)

// guideWeight is the weight of stress against t-SNE's loss. It is too weak to
// distort a cluster, but adds up over one and so decides where it lies.
const guideWeight = 12

// gravity keeps clusters with few edges between them from drifting far apart.
const gravity = 0.5

// A guide holds the hops from each vertex of one level to a few landmarks. For a
// group of vertices they are the mean over the group.
type guide struct {
	landmarks []int32
	hops      []float32 // by vertex, then by landmark
	mass      []float32
}

func (g *guide) row(v int) []float32 { return g.hops[v*len(g.landmarks):][:len(g.landmarks)] }

func (c *component) newGuide(ctx context.Context, mass []float32, r *rand.Rand) (*guide, error) {
	count := min(len(c.at), max(16, c.landmarks/4))
	l, err := c.measureFrom(ctx, c.ranking(count, r)[:count])
	if err != nil {
		return nil, err
	}
	g := &guide{l.vertices, make([]float32, len(c.at)*count), mass}
	for v := range c.at {
		l.from(v, g.row(v))
	}
	for i, v := range g.landmarks {
		g.row(int(v))[i] = 1 // not 0, which would divide; at no distance it exerts no force
	}
	return g, nil
}

// contract returns the guide of the next coarser level.
func (g *guide) contract(parent []int32, mass []float32) *guide {
	coarse := &guide{hops: make([]float32, len(mass)*len(g.landmarks)), mass: mass}
	for _, v := range g.landmarks {
		coarse.landmarks = append(coarse.landmarks, parent[v])
	}
	total := make([]float32, len(mass))
	for v, group := range parent {
		total[group] += g.mass[v]
		mean, share := coarse.row(int(group)), g.mass[v]/total[group]
		for i, hops := range g.row(v) {
			mean[i] += (hops - mean[i]) * share
		}
	}
	return coarse
}

// fit compares a drawing with the hops, on a sample of the vertices.
func (g *guide) fit(at []point) *stressSums {
	var sums stressSums
	for v := 0; v < len(at); v += 1 + len(at)/500 {
		for i, hops := range g.row(v) {
			sums.addWeighted(float64(at[v].minus(at[g.landmarks[i]]).norm()/hops), float64(g.mass[v]))
		}
	}
	return &sums
}

// pull fills out with the force of stress and gravity on each vertex, per unit of mass.
func (g *guide) pull(ctx context.Context, at []point, out []load) error {
	places := make([]point, len(g.landmarks))
	for i, v := range g.landmarks {
		places[i] = at[v]
	}
	scale := max(float32(g.fit(at).scale()), 1e-3)
	centre := centroid(at)
	weight := guideWeight / (scale * scale * float32(len(places)))
	return parallel.For(ctx, workersFor(len(at)), len(at), blockSize, func(_, from, to int) {
		for v := from; v < to; v++ {
			l := load{}.plus(load{centre.minus(at[v]), 1}, gravity/float32(len(at)))
			for i, hops := range g.row(v) {
				gap := at[v].minus(places[i])
				l = l.plus(load{gap.times(scale*hops/(gap.norm()+1e-9) - 1), 1}, weight/(hops*hops))
			}
			out[v] = l
		}
	})
}
