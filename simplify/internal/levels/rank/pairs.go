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
	members []int32 // all vertices, component by component
	groups  []group // the components that have a pair
	total   float64 // ordered pairs
}

type group struct {
	members []int32
	work    float64 // of one search, in arcs
}

// vertexWork is about how many arcs a search scans in the time that a vertex takes.
const vertexWork = 4

func (c group) pairs() float64 { return float64(len(c.members)) * float64(len(c.members)-1) }

// A source is a vertex to search from, with those that it can be paired with.
type source struct {
	vertex    int32
	component []int32
}

// NewPairs sorts g's vertices by component, in O(n + m) time.
func NewPairs(g *graph.Graph) *Pairs {
	component, sizes := g.Components()
	p := &Pairs{members: make([]int32, len(component))}
	groups, free := make([]group, len(sizes)), p.members
	for c, size := range sizes {
		groups[c].members, free = free[:0:size], free[size:]
	}
	for v, c := range component {
		groups[c].members = append(groups[c].members, int32(v))
		groups[c].work += float64(vertexWork + g.Degree(int32(v)))
	}
	for _, c := range groups {
		if len(c.members) > 1 {
			p.groups, p.total = append(p.groups, c), p.total+c.pairs()
		}
	}
	return p
}

// searchWork returns the mean work of a search from a drawn source.
func (p *Pairs) searchWork() (mean float64) {
	for _, c := range p.groups {
		mean += c.work * c.pairs() / p.total
	}
	return mean
}

// sources draws count sources, each vertex in proportion to its pairs. One comes
// from each of count equal slices of the pairs, which spreads them better than chance.
func (p *Pairs) sources(count int, random *rand.Rand) []source {
	var drawn []source
	groups, passed := p.groups, 0.0
	for i := 0; i < count && len(groups) > 0; i++ {
		at := (float64(i) + random.Float64()) / float64(count) * p.total
		for len(groups) > 1 && at >= passed+groups[0].pairs() {
			groups, passed = groups[1:], passed+groups[0].pairs()
		}
		members := groups[0].members
		drawn = append(drawn, source{members[min(int((at-passed)/float64(len(members)-1)), len(members)-1)], members})
	}
	return drawn
}

// everySource returns all vertices that are in a pair, unless they are more than limit.
func (p *Pairs) everySource(limit int) (all []source, ok bool) {
	for _, c := range p.groups {
		if len(all)+len(c.members) > limit {
			return nil, false
		}
		for _, v := range c.members {
			all = append(all, source{v, c.members})
		}
	}
	return all, true
}

// affordable returns how many searches of the given work fit a budget, from least to most.
func affordable(budget, work float64, least, most int) int {
	return int(max(float64(least), min(budget/max(work, 1), float64(most))))
}
