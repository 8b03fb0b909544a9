package layout

import (
	"context"
	"math"
	"slices"
)

// A term asks that a vertex lie at its true distance from an anchor.
type term struct {
	anchor   int32
	distance float32
	vertex   uint16 // within its block
	count    uint16 // how many pairs this one stands for
}

// A neighbour is one of the sources nearest to a vertex so far.
type neighbour struct {
	rank     int32
	distance float32
}

// A sampler picks, for each vertex, about k anchors at every scale from its
// neighbours out to the landmarks.
//
// Sources are taken in random order, and each becomes an anchor of the vertices
// that have it among their k nearest so far. That is the all-distances sketch,
// and the counts are its inverse inclusion probabilities (Cohen, 2014), so the
// terms of a vertex estimate its share of the stress over all pairs.
type sampler struct {
	k         int
	order     []int32
	landmarks *landmarks
	nearest   []neighbour // k for each vertex, farthest first
	radius    []float32   // the distance to the farthest of those
	since     []int32     // how many sources it took to reach that radius
	terms     [][]term    // by block
}

// sampleTerms returns the terms by block. The order must begin with the
// landmarks. It blanks each landmark distance that a term takes over, so that no
// pair counts twice.
func (c *component) sampleTerms(ctx context.Context, l *landmarks, order []int32) ([][]term, error) {
	n, k := len(c.at), c.nearest
	s := &sampler{
		k: k, order: order, landmarks: l,
		nearest: slices.Repeat([]neighbour{{-1, unreached}}, n*k),
		radius:  slices.Repeat([]float32{unreached}, n),
		since:   make([]int32, n),
		terms:   make([][]term, (n+blockSize-1)/blockSize),
	}
	expected := float64(k) * (1 + math.Log(float64(n)/float64(len(l.vertices))))
	for b := range s.terms {
		s.terms[b] = make([]term, 0, int(expected)*min(n, blockSize))
	}
	err := c.eachBlock(ctx, func(first int, block []point) {
		distances := make([]float32, len(l.vertices))
		for v := first; v < first+len(block); v++ {
			for rank, d := range l.from(v, distances) {
				if l.vertices[rank] == int32(v) {
					d = 0 // pruning is exact only if a source counts among its own nearest
				}
				if d < s.radius[v] {
					s.admit(int32(v), neighbour{int32(rank), d})
				}
			}
		}
	})
	if err != nil {
		return nil, err
	}
	bound, search := slices.Clone(s.radius), prunedSearch{component: c}
	for rank := len(l.vertices); rank < n; rank++ {
		if rank%64 == 0 && ctx.Err() != nil {
			return nil, ctx.Err()
		}
		for _, v := range search.run(order[rank], bound) {
			s.admit(v, neighbour{int32(rank), bound[v]})
			bound[v] = s.radius[v]
		}
	}
	for v := range int32(n) {
		for _, near := range s.nearestTo(v) {
			if near.distance < s.radius[v] {
				s.emit(v, near, n)
			} else {
				s.emit(v, near, int(s.since[v]))
			}
		}
	}
	return s.terms, nil
}

func (s *sampler) nearestTo(v int32) []neighbour { return s.nearest[int(v)*s.k:][:s.k] }

// admit adds a source to v's nearest, and turns the one it displaces into a term.
func (s *sampler) admit(v int32, added neighbour) {
	nearest := s.nearestTo(v)
	if sampled := int(s.since[v]); sampled > len(s.landmarks.vertices) {
		s.emit(v, nearest[0], sampled)
	}
	i := 0
	for ; i+1 < len(nearest) && nearest[i+1].distance > added.distance; i++ {
		nearest[i] = nearest[i+1]
	}
	nearest[i] = added
	if nearest[0].distance < s.radius[v] {
		s.radius[v], s.since[v] = nearest[0].distance, added.rank+1
	}
}

// emit adds the term for an anchor that was found among the first sampled sources.
func (s *sampler) emit(v int32, anchor neighbour, sampled int) {
	if anchor.distance == 0 || sampled <= len(s.landmarks.vertices) {
		return
	}
	if int(anchor.rank) < len(s.landmarks.vertices) {
		s.landmarks.runAt(int(v))[anchor.rank][v%runSize] = unreached
	}
	count := min((len(s.order)+sampled/2)/sampled, math.MaxUint16)
	block := &s.terms[v/blockSize]
	*block = append(*block, term{s.order[anchor.rank], anchor.distance, uint16(v % blockSize), uint16(count)})
}
