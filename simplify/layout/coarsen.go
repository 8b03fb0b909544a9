package layout

import (
	"context"
	"math/rand/v2"
	"slices"
)

const (
	// coarsest is the number of vertices at which coarsening stops.
	coarsest = 40
	// groupMass is the most that a group should hold, in vertices of mean mass.
	groupMass   = 6
	groupPasses = 3
)

// An affinity is a weighted graph for t-SNE: a component, or a coarser version
// whose vertices are groups of the component's. Masses average 1, and so do the
// vertices' summed weights.
type affinity struct {
	offsets, targets []int32
	weights          []float32
	mass             []float32
	guide            *guide
	parent           []int32 // each vertex's group in the next coarser graph
}

// affinity returns c's adjacency matrix, row-normalised and symmetrised.
func (c *component) affinity() *affinity {
	n, base := len(c.at), c.offsets[0]
	a := &affinity{offsets: make([]int32, n+1), targets: c.targets[base:c.offsets[n]], mass: slices.Repeat([]float32{1}, n)}
	a.weights = make([]float32, len(a.targets))
	half := make([]float32, n)
	for v := range n {
		a.offsets[v+1], half[v] = c.offsets[v+1]-base, 0.5/float32(c.offsets[v+1]-c.offsets[v])
	}
	for v := range n {
		for arc := a.offsets[v]; arc < a.offsets[v+1]; arc++ {
			a.weights[arc] = half[v] + half[a.targets[arc]]
		}
	}
	return a
}

// hierarchy returns c's affinity and its coarser versions, each about a quarter as
// large as the last.
func (c *component) hierarchy(ctx context.Context, r *rand.Rand) (levels []*affinity, err error) {
	a := c.affinity()
	if a.guide, err = c.newGuide(ctx, a.mass, r); err != nil {
		return nil, err
	}
	levels = append(levels, a)
	for len(a.mass) > coarsest {
		groups, err := a.group(ctx, r)
		if err != nil {
			return nil, err
		}
		if groups < 4 { // too few to arrange, as in a star
			break
		}
		coarse := a.contract(groups)
		coarse.guide = a.guide.contract(a.parent, coarse.mass)
		a = coarse
		levels = append(levels, a)
	}
	return levels, nil
}

// A tally sums weights by group, and is cleared in time proportional to its use.
type tally struct {
	weight []float32
	groups []int32
}

// addArcs adds the weight of each of v's arcs to the group of its target.
func (t *tally) addArcs(a *affinity, v int32) {
	for arc := a.offsets[v]; arc < a.offsets[v+1]; arc++ {
		g := a.parent[a.targets[arc]]
		if t.weight[g] == 0 {
			t.groups = append(t.groups, g)
		}
		t.weight[g] += a.weights[arc]
	}
}

func (t *tally) clear() {
	for _, g := range t.groups {
		t.weight[g] = 0
	}
	t.groups = t.groups[:0]
}

// group sets a.parent by label propagation with a limit on mass, and returns the
// number of groups. In a last pass, a vertex left alone joins a full group.
func (a *affinity) group(ctx context.Context, r *rand.Rand) (int, error) {
	n := len(a.mass)
	a.parent = make([]int32, n)
	for v := range a.parent {
		a.parent[v] = int32(v)
	}
	order, mass, members := slices.Clone(a.parent), slices.Clone(a.mass), slices.Repeat([]int32{1}, n)
	for block := range slices.Chunk(order, 4096) { // shuffling the whole would miss the cache
		shuffle(block, r)
	}
	t := tally{weight: make([]float32, n)}
	for pass := range groupPasses + 1 {
		last := pass == groupPasses
		for i, v := range order {
			if i%4096 == 0 && ctx.Err() != nil {
				return 0, ctx.Err()
			}
			own := a.parent[v]
			if last && (members[own] > 1 || a.mass[v] > groupMass/2) {
				continue
			}
			mass[own], members[own] = mass[own]-a.mass[v], members[own]-1
			t.addArcs(a, v)
			best, most := own, float32(0)
			for _, g := range t.groups {
				if score := t.weight[g] / sqrt(mass[g]+a.mass[v]); score > most && (last || g == own || mass[g]+a.mass[v] <= groupMass) {
					best, most = g, score
				}
			}
			t.clear()
			a.parent[v], mass[best], members[best] = best, mass[best]+a.mass[v], members[best]+1
		}
	}
	number, groups := slices.Repeat([]int32{-1}, n), 0
	for v, g := range a.parent {
		if number[g] < 0 {
			number[g] = int32(groups)
			groups++
		}
		a.parent[v] = number[g]
	}
	return groups, nil
}

// contract returns the graph of a's groups.
func (a *affinity) contract(groups int) *affinity {
	first, next := slices.Repeat([]int32{-1}, groups), make([]int32, len(a.mass))
	for v, g := range slices.Backward(a.parent) {
		first[g], next[v] = int32(v), first[g]
	}
	coarse := &affinity{offsets: make([]int32, 1, groups+1), mass: make([]float32, groups)}
	t := tally{weight: make([]float32, groups)}
	var total float64
	for g := range int32(groups) {
		for v := first[g]; v >= 0; v = next[v] {
			t.addArcs(a, v)
			coarse.mass[g] += a.mass[v] * float32(groups) / float32(len(a.mass))
		}
		for _, h := range t.groups {
			if h != g {
				coarse.targets, coarse.weights = append(coarse.targets, h), append(coarse.weights, t.weight[h])
				total += float64(t.weight[h])
			}
		}
		t.clear()
		coarse.offsets = append(coarse.offsets, int32(len(coarse.targets)))
	}
	for arc := range coarse.weights {
		coarse.weights[arc] *= float32(float64(groups) / total)
	}
	return coarse
}
