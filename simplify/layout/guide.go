package layout

import (
	"context"
	"math"
	"math/rand/v2"
	"slices"

	"github.com/gatemap/gatemap/simplify/internal/parallel"
)

const (
	// guideWeight is the weight of stress against t-SNE's loss. It is too weak to
	// distort a cluster, but adds up over one and so decides where it lies.
	guideWeight = 12
	// gravity keeps clusters with few edges between them from drifting far apart.
	gravity = 0.5
	// rimWeight holds outliers near the rim, so that they do not set the picture's size.
	rimWeight = 50
	// ballStress is about the stress of a disc whose pairs are all almost equally far apart.
	ballStress = 0.19
)

// A guide holds the hops from each vertex of one level to a few landmarks. For a
// group of vertices they are the mean over the group.
type guide struct {
	landmarks []int32
	hops      []float32 // by vertex, then by landmark
	mass      []float32
	widening  float32 // the factor by which the drawing is kept wider than its hops would make it
}

func (g *guide) row(v int) []float32 { return g.hops[v*len(g.landmarks):][:len(g.landmarks)] }

func (c *component) newGuide(ctx context.Context, mass []float32, r *rand.Rand) (*guide, error) {
	count := min(len(c.at), max(16, c.landmarks/4))
	l, err := c.measureFrom(ctx, c.ranking(count, r)[:count])
	if err != nil {
		return nil, err
	}
	g := &guide{l.vertices, make([]float32, len(c.at)*count), mass, 1}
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
	coarse := &guide{hops: make([]float32, len(mass)*len(g.landmarks)), mass: mass, widening: 1}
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

// pull fills out with the force of stress, gravity and the rim on each vertex, per
// unit of mass. They act on the drawing as it would be without g.widening.
func (g *guide) pull(ctx context.Context, drawn []point, out []load) error {
	at := slices.Clone(drawn)
	widen(at, 1/g.widening)
	places := make([]point, len(g.landmarks))
	for i, v := range g.landmarks {
		places[i] = at[v]
	}
	scale := max(float32(g.fit(at).scale()), 1e-3)
	weight := guideWeight / (scale * scale * float32(len(places)))
	centre := centroid(at)
	rim := rimAbout(centre, at)
	return parallel.For(ctx, workersFor(len(at)), len(at), blockSize, func(_, from, to int) {
		for v := from; v < to; v++ {
			inward := centre.minus(at[v])
			l := load{}.plus(load{inward, 1}, gravity/float32(len(at)))
			if radius := inward.norm(); radius > rim {
				l = l.plus(load{inward.times(1 - rim/radius), 1}, rimWeight/(rim*rim))
			}
			for i, hops := range g.row(v) {
				gap := at[v].minus(places[i])
				l = l.plus(load{gap.times(scale*hops/(gap.norm()+1e-9) - 1), 1}, weight/(hops*hops))
			}
			out[v] = l
		}
	})
}

// rimAbout returns a radius a little beyond that which holds nine tenths of the points.
func rimAbout(centre point, points []point) float32 {
	var radii []float32
	for v := 0; v < len(points); v += 1 + len(points)/500 {
		radii = append(radii, points[v].minus(centre).norm())
	}
	slices.Sort(radii)
	return max(1.08*radii[len(radii)*9/10], 1e-3)
}

// widen multiplies the ratio of the points' width to their height, and keeps their area.
func widen(points []point, by float32) {
	for v, p := range points {
		points[v] = point{p.x * sqrt(by), p.y / sqrt(by)}
	}
}

// fitWindow widens a round drawing toward the shape of a window, and has the guide
// hold it so. Widening by w adds about (ln w)²/8 to the stress, so a drawing whose
// stress is already that of a ball stays round.
func (g *guide) fitWindow(at []point) {
	size := bounds(at).size()
	allowed := math.Exp(math.Sqrt(8 * max(0, ballStress-g.fit(at).stress())))
	g.widening = float32(max(1, min(allowed, float64(0.97*aspect*size.y/max(size.x, 1e-3)))))
	widen(at, g.widening)
}
