package layout

import (
	"context"
	"math"

	"github.com/gatemap/gatemap/simplify/internal/parallel"
)

const (
	// repulsionWeight stands for t-SNE's normaliser n/Z. Fixing it keeps a graph
	// without clusters from collapsing, and gives every level about the same density.
	repulsionWeight = 0.11
	// exaggeration weakens repulsion at the start of a level, while vertices find their clusters.
	exaggeration = 5
	momentum     = 0.85
	// springWeight adds a linear pull that matters only on edges that span the drawing.
	springWeight = 6
	// blendReach is the distance beyond which a neighbour has little say in where a
	// vertex starts. One long edge would otherwise throw it far out of its cluster.
	blendReach = 20
	// refreshEvery is how many steps pass before the tree's cells and the guide's
	// forces, which change slowly, are computed again.
	refreshEvery = 4
)

// work estimates the cost of one step of descent, in vertices.
func (a *affinity) work() float64 { return float64(len(a.mass) + len(a.targets)/100) }

// interpolate returns positions for a's vertices from those of the next coarser
// level. Each starts at a weighted mean of its neighbours' groups, scattered over
// the area that its own group needs.
func (a *affinity) interpolate(coarse *affinity, groups []point) []point {
	ratio := float32(len(a.mass)) / float32(len(groups))
	at := make([]point, len(a.mass))
	for v := range at {
		var sum point
		var total float32
		own := groups[a.parent[v]]
		for arc := a.offsets[v]; arc < a.offsets[v+1]; arc++ {
			p := groups[a.parent[a.targets[arc]]]
			weight := a.weights[arc] / (1 + p.minus(own).square()*ratio/(blendReach*blendReach))
			sum, total = sum.plus(p.times(weight)), total+weight
		}
		// √2 is independent of scatter's golden angle, so the disc fills evenly.
		_, share := math.Modf(float64(v+1) * math.Sqrt2)
		radius := sqrt(float32(share)*ratio*coarse.mass[a.parent[v]]) / 4
		at[v] = sum.times(sqrt(ratio) / total).plus(scatter(v).times(radius))
	}
	return at
}

// descend improves positions by gradient descent with momentum, and calls after
// with the number of steps left. Each vertex's step is its force divided by its
// stiffness (Jacobi preconditioning), so hubs and leaves converge alike.
func (a *affinity) descend(ctx context.Context, at []point, steps int, after func(left int)) error {
	n := len(at)
	t, velocity := newTree(a.mass), make([]point, n)
	repulsion, guidance := make([]load, n), make([]load, n)
	longestMove := max(5, sqrt(float32(n))/20) // a few percent of the drawing's width
	for step := range steps {
		refresh := step%refreshEvery == 0
		if refresh {
			if err := a.guide.pull(ctx, at, guidance); err != nil {
				return err
			}
		}
		t.update(at, refresh)
		if err := t.repel(ctx, repulsion); err != nil {
			return err
		}
		push := repulsionWeight / cooling(exaggeration, 1, min(step, steps/2), steps/2+1)
		rate := min(1, 4*float32(steps-step)/float32(steps)) // falls to 0 over the last quarter
		err := parallel.For(ctx, workersFor(n), n, blockSize, func(_, from, to int) {
			for v := from; v < to; v++ {
				l := a.attraction(v, at).plus(repulsion[v], push*a.mass[v]).plus(guidance[v], a.mass[v])
				move := velocity[v].times(momentum).plus(l.force.times(rate / l.stiffness))
				velocity[v] = move.times(longestMove / max(longestMove, move.norm()))
			}
		})
		if err != nil {
			return err
		}
		for v, move := range velocity {
			at[v] = at[v].plus(move)
		}
		after(steps - 1 - step)
	}
	return nil
}

// A load is a sum of forces on a vertex.
type load struct {
	force     point
	stiffness float32 // the sum of force/distance, which bounds the safe step
}

func (l load) plus(other load, weight float32) load {
	return load{l.force.plus(other.force.times(weight)), l.stiffness + other.stiffness*weight}
}

// attraction returns the pull of v's neighbours.
func (a *affinity) attraction(v int, at []point) (l load) {
	spring := springWeight / float32(len(at))
	p, weights := at[v], a.weights[a.offsets[v]:a.offsets[v+1]]
	for i, w := range a.targets[a.offsets[v]:a.offsets[v+1]] {
		gap := at[w].minus(p)
		l = l.plus(load{gap, 1}, weights[i]*(1/(1+gap.square())+spring))
	}
	return l
}
