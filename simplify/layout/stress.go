package layout

import (
	"math"
	"math/rand/v2"

	"github.com/gatemap/gatemap/simplify/graph"
)

// Stress returns the mean squared relative error of drawn against true distance, at
// the scale that makes it least. It is 0 for a perfect layout and at most 1.
//
// It is estimated over the pairs at a positive distance from a seeded sample of
// sources, and is exact if every vertex is a source. It costs one full search per
// source.
func Stress(g *graph.Graph, p Positions, sources int) float64 {
	g = g.Undirected()
	var sums stressSums
	order := rand.New(rand.NewPCG(1, 2)).Perm(g.NumVertices())
	for _, source := range order[:max(0, min(sources, len(order)))] {
		fromX, fromY := p.At(int32(source))
		for v, distance := range g.Distances(int32(source)) {
			if distance > 0 {
				x, y := p.At(int32(v))
				sums.add(math.Hypot(x-fromX, y-fromY) / float64(distance))
			}
		}
	}
	return sums.stress()
}

// stressSums gathers ratios of drawn to true distance.
type stressSums struct{ count, sum, squares float64 }

func (s *stressSums) add(ratio float64) { s.addWeighted(ratio, 1) }

func (s *stressSums) addWeighted(ratio, weight float64) {
	s.count, s.sum, s.squares = s.count+weight, s.sum+weight*ratio, s.squares+weight*ratio*ratio
}

// scale is what the drawing should be divided by, or 0 if it is a single point.
func (s *stressSums) scale() float64 {
	if s.sum == 0 {
		return 0
	}
	return s.squares / s.sum
}

func (s *stressSums) stress() float64 {
	switch {
	case s.count == 0:
		return 0
	case s.sum == 0:
		return 1
	}
	return max(0, 1-s.sum/s.scale()/s.count)
}
