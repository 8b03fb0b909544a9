package analysis

import (
	"context"
	"math/rand/v2"
	"slices"

	"github.com/gatemap/gatemap/simplify/graph"
)

// A Nesting says how to divide a graph into communities within communities.
type Nesting struct {
	// Atom numbers each vertex's group, from 0 to Atoms-1. No atom is divided.
	Atom  []int32
	Atoms int
	// Weight gives an edge's pull. It must be symmetric, and 0 ignores the edge.
	Weight func(u, v int32) int32
	// Most holds the most communities at each depth, the outermost first. Parts with
	// no pull between them never merge, so there can be more.
	Most []int
}

// resolutionStep is the factor between one round's resolution and the next.
const resolutionStep = 1.3

// Nested returns each atom's community at each depth. It runs Louvain's passes at a
// falling resolution, each on the groups of the one before, so the depths nest.
// It takes O(m) time, and then about O(atoms + their borders) per pass.
func Nested(ctx context.Context, g *graph.Graph, o Nesting) ([][]int32, error) {
	l := weightedLevel(g, o.Weight).contract(o.Atom, o.Atoms)
	community := identity(o.Atoms)
	merge := func(group []int32) {
		group, count := l.pieces(group)
		for atom, c := range community {
			community[atom] = group[c]
		}
		l = l.contract(group, count)
	}
	r := rand.New(rand.NewPCG(1, 1))
	depths := make([][]int32, len(o.Most))
	resolution := 4 * float64(o.Most[len(o.Most)-1])
	for depth, most := range slices.Backward(o.Most) {
		// A quarter of an even share is the least that a community may hold.
		least := l.arcs / int64(4*most)
		// The outermost depth goes on to plain modularity, which finds the natural number.
		for l.countFrom(least) > most || depth == 0 && resolution > 1 || depth == len(o.Most)-1 && resolution > float64(most) {
			resolution /= resolutionStep
			group := identity(len(l.degree))
			if err := l.improve(ctx, group, resolution, r); err != nil {
				return nil, err
			}
			merge(group)
			if len(l.targets) == 0 {
				break
			}
		}
		for before := -1; before != len(l.degree); {
			before = len(l.degree)
			merge(l.absorb(least))
		}
		depths[depth] = slices.Clone(community)
	}
	return depths, nil
}

func weightedLevel(g *graph.Graph, weight func(u, v int32) int32) *level {
	n := g.NumVertices()
	l := &level{offsets: make([]int32, 1, n+1), degree: make([]int64, n)}
	l.targets, l.weights = make([]int32, 0, 2*g.NumEdges()), make([]int32, 0, 2*g.NumEdges())
	for u := range int32(n) {
		for _, v := range g.Neighbors(u) {
			if w := weight(u, v); w > 0 {
				l.targets, l.weights = append(l.targets, v), append(l.weights, w)
				l.degree[u] += int64(w)
			}
		}
		l.offsets, l.arcs = append(l.offsets, int32(len(l.targets))), l.arcs+l.degree[u]
	}
	return l
}

// countFrom counts the groups with a degree of at least least.
func (l *level) countFrom(least int64) (count int) {
	for _, degree := range l.degree {
		if degree >= least {
			count++
		}
	}
	return count
}

// absorb puts each group with a degree under least into the larger neighbour that pulls it most.
func (l *level) absorb(least int64) []int32 {
	group := identity(len(l.degree))
	for v, degree := range l.degree {
		var strongest int32
		for arc := l.offsets[v]; degree < least && arc < l.offsets[v+1]; arc++ {
			w := l.targets[arc]
			if larger := l.degree[w] > degree || l.degree[w] == degree && int(w) < v; larger && l.weights[arc] > strongest {
				group[v], strongest = w, l.weights[arc]
			}
		}
	}
	for v := range group {
		for group[v] != group[group[v]] {
			group[v] = group[group[v]]
		}
	}
	return group
}
