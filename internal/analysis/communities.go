package analysis

import (
	"context"
	"math/rand/v2"
	"slices"

	"github.com/gatemap/gatemap/simplify/graph"
)

// A CommunitySet divides the vertices into connected groups, numbered from the
// largest.
type CommunitySet struct {
	Count      int     `json:"count"`
	Modularity float64 `json:"modularity"`
	Community  []int32 `json:"community"`
}

// Communities groups the vertices for high modularity, ignoring lengths.
//
// It is the Louvain method (Blondel and others, 2008) with two ideas of Leiden
// (Traag and others, 2019): a vertex is revisited only when a neighbour has
// moved, and no community is left in pieces. It takes about O(m) time per
// level. gonum's Louvain takes 30 times as long and 8 times the memory (BenchmarkCommunities).
func Communities(ctx context.Context, g *graph.Graph) (CommunitySet, error) {
	base := newLevel(g)
	community := identity(g.NumVertices())
	r := rand.New(rand.NewPCG(1, 1))
	for l := base; ; {
		group := identity(len(l.degree))
		if err := l.improve(ctx, group, 1, r); err != nil {
			return CommunitySet{}, err
		}
		group, count := l.pieces(group)
		if count == len(l.degree) {
			break
		}
		for v, c := range community {
			community[v] = group[c]
		}
		l = l.contract(group, count)
	}
	// Merging moves vertices in bulk, so some are now better off across a border.
	if err := base.improve(ctx, community, 1, r); err != nil {
		return CommunitySet{}, err
	}
	community, count := base.pieces(community)
	numberBySize(community, count)
	return CommunitySet{count, modularity(g, community, count), community}, nil
}

func numberBySize(community []int32, count int) {
	sizes := make([]int, count)
	for _, c := range community {
		sizes[c]++
	}
	bySize := identity(count)
	slices.SortStableFunc(bySize, func(a, b int32) int { return sizes[b] - sizes[a] })
	number := make([]int32, count)
	for place, c := range bySize {
		number[c] = int32(place)
	}
	for v, c := range community {
		community[v] = number[c]
	}
}

// modularity is the share of edges inside communities, less the share expected
// if edges fell at random between the same degrees.
func modularity(g *graph.Graph, community []int32, count int) (q float64) {
	if g.NumEdges() == 0 {
		return 0
	}
	ends := make([]float64, count)
	var inside float64
	for _, e := range g.Edges() {
		a, b := community[e[0]], community[e[1]]
		ends[a]++
		ends[b]++
		if a == b {
			inside++
		}
	}
	edges := float64(g.NumEdges())
	for _, total := range ends {
		q -= total * total / (4 * edges * edges)
	}
	return q + inside/edges
}
