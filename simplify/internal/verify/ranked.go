package verify

import (
	"context"
	"slices"

	"github.com/gatemap/gatemap/simplify/graph"
	"github.com/gatemap/gatemap/simplify/internal/ball"
	"github.com/gatemap/gatemap/simplify/internal/csr"
	"github.com/gatemap/gatemap/simplify/internal/dijkstra"
	"github.com/gatemap/gatemap/simplify/internal/gategraph"
)

// CheckRanked returns a fault in a ranked level, or nil if there is none. Its
// links must join territories that touch and weigh their distances. A chain of
// them must join any two gates whose territories touch and which reach each other;
// without direction, that connects the gates of each component.
//
// The gates rise and the links are in order. It costs a search from all gates at
// once, and one from both ends of each link.
func CheckRanked[L gategraph.LinkOf](ctx context.Context, g *graph.Graph, gates []int32, links []L, stage Stage) (*Fault, error) {
	network, place := gategraph.Graph(gates, links, g.Directed()), gategraph.Places(gates)
	claimed := &network.Forward
	territory, touching := gategraph.Territories(g, gates), make([]bool, len(claimed.Targets))
	joined, _ := network.Components()
	strong, _ := g.StrongComponents()
	var apart *Fault
	for _, ends := range g.Edges() {
		x, y := min(territory[ends[0]], territory[ends[1]]), max(territory[ends[0]], territory[ends[1]])
		if x == y {
			continue
		}
		for _, way := range [2][2]int32{{x, y}, {y, x}} {
			if arc, ok := claimed.Arc(place[way[0]], place[way[1]]); ok {
				touching[arc] = true
			}
		}
		if apart == nil && strong[x] == strong[y] && joined[place[x]] != joined[place[y]] {
			apart = &Fault{Kind: Unjoined, From: x, To: y}
		}
	}

	v := &verifier{stage: stage, searchers: make([]searcher, ball.Workers(g))}
	meters := make([]*meter, len(v.searchers))
	fault, err := v.firstFault(ctx, "Checking links", gates, func(worker int, sources []int32) *Fault {
		if meters[worker] == nil {
			meters[worker] = newMeter(g)
		}
		for _, from := range sources {
			for arc := claimed.Offsets[place[from]]; arc < claimed.Offsets[place[from]+1] && ctx.Err() == nil; arc++ {
				to, weight := gates[claimed.Targets[arc]], claimed.Lengths[arc]
				if to < from && !g.Directed() {
					continue
				}
				if !touching[arc] {
					return &Fault{Kind: NoBorder, From: from, To: to}
				}
				switch distance := meters[worker].distance(from, to); {
				case distance == dijkstra.Far:
					return &Fault{Kind: NoPath, From: from, To: to}
				case distance != weight:
					return &Fault{Kind: WrongWeight, From: from, To: to, Distance: distance, Weight: weight}
				}
			}
		}
		return nil
	})
	if fault != nil || err != nil {
		return fault, err
	}
	return apart, nil
}

// A meter measures distances by Dijkstra's algorithm from both ends.
type meter struct {
	sides    [2]csr.Adjacency
	searches [2]*dijkstra.Search
	ones     []int64 // lengths for a graph that has none
}

func newMeter(g *graph.Graph) *meter {
	n := g.NumVertices()
	m := &meter{sides: [2]csr.Adjacency{csr.Of(g.Forward()), csr.Of(g.Backward())}, searches: [2]*dijkstra.Search{dijkstra.New(n), dijkstra.New(n)}}
	if !g.HasLengths() {
		m.ones = slices.Repeat([]int64{1}, n)
	}
	return m
}

// distance returns the distance between two different vertices, or dijkstra.Far.
func (m *meter) distance(from, to int32) int64 {
	best, s := int64(dijkstra.Far), m.searches
	s[0].Start(from)
	s[1].Start(to)
	for s[0].Radius()+s[1].Radius() < best {
		side := 0
		if len(s[1].Reached) < len(s[0].Reached) {
			side = 1
		}
		if v, fresh := s[side].Pop(); fresh {
			targets, lengths := m.sides[side].Neighbors(v), m.ones
			if lengths == nil {
				_, lengths = m.sides[side].Arcs(v)
			}
			best = min(best, s[side].Scan(v, targets, lengths, s[1-side]))
		}
	}
	return best
}
