// Package rank picks the gates that lie on the most shortest routes, links them,
// and estimates how well any level carries routes. All of it rests on seeded
// samples of pairs.
package rank

import (
	"math/rand/v2"

	"github.com/gatemap/gatemap/simplify/graph"
)

// Pairs draws pairs of vertices that share a component, each as likely as any other.
type Pairs struct {
	components [][]int32 // those that have a pair
	total      float64   // ordered pairs
}

func pairsIn(component []int32) float64 { return float64(len(component)) * float64(len(component)-1) }

// A source is a vertex to search from, with those that it can be paired with.
type source struct {
	vertex    int32
	component []int32
}

// NewPairs sorts g's vertices by component, in O(n + m) time.
func NewPairs(g *graph.Graph) *Pairs {
	component, sizes := g.Components()
	components, free := make([][]int32, len(sizes)), make([]int32, len(component))
	for c, size := range sizes {
		components[c], free = free[:0:size], free[size:]
	}
	for v, c := range component {
		components[c] = append(components[c], int32(v))
	}
	p := &Pairs{}
	for _, c := range components {
		if len(c) > 1 {
			p.components, p.total = append(p.components, c), p.total+pairsIn(c)
		}
	}
	return p
}

// sources draws count sources, each vertex in proportion to its pairs. One comes
// from each of count equal slices of the pairs, which spreads them better than chance.
func (p *Pairs) sources(count int, seed uint64) (drawn []source) {
	random := rand.New(rand.NewPCG(seed, 1))
	ahead, passed := p.components, 0.0
	for i := 0; i < count && len(ahead) > 0; i++ {
		at := (float64(i) + random.Float64()) / float64(count) * p.total
		for len(ahead) > 1 && at >= passed+pairsIn(ahead[0]) {
			ahead, passed = ahead[1:], passed+pairsIn(ahead[0])
		}
		c := ahead[0]
		drawn = append(drawn, source{c[min(int((at-passed)/float64(len(c)-1)), len(c)-1)], c})
	}
	return drawn
}

// everySource returns all vertices that are in a pair, unless they are more than limit.
func (p *Pairs) everySource(limit int) (all []source, ok bool) {
	for _, c := range p.components {
		if len(all)+len(c) > limit {
			return nil, false
		}
		for _, v := range c {
			all = append(all, source{v, c})
		}
	}
	return all, true
}
