package layout

import (
	"context"

	"github.com/gatemap/gatemap/simplify/internal/parallel"
)

const (
	// leafSize is the most bodies in a leaf of the tree.
	leafSize = 8
	// opening is the largest ratio of two cells' summed radii to their distance at
	// which they interact as wholes.
	opening = 0.75
	// core is the strength of a short-range 1/d repulsion, added to that of t-SNE so
	// that cliques and the leaves of a hub fill a disc instead of collapsing.
	core = 0.25
	// taskSize is the most bodies that one core handles at a time.
	taskSize = 1024
	// softening keeps the core finite where two bodies coincide.
	softening = 1e-4
)

// A body is a vertex as the tree holds it.
type body struct {
	point
	mass   float32
	vertex int32
}

// A cell is a node of the tree. Its first child follows it.
type cell struct {
	centre       point // of mass
	mass, radius float32
	from, to     int32 // its bodies
	second       int32 // its second child, or 0 in a leaf
}

// A tree sums the repulsion between all pairs of vertices in about linear time. It
// is a k-d tree, traversed cell against cell as in the fast multipole method: a
// distant cell acts as one mass, through a first-order expansion of its field.
type tree struct {
	bodies []body
	cells  []cell
	tasks  []int32 // the largest cells of at most taskSize bodies
}

func newTree(mass []float32) *tree {
	t := &tree{bodies: make([]body, len(mass))}
	for v, m := range mass {
		t.bodies[v] = body{mass: m, vertex: int32(v)}
	}
	return t
}

// update moves the bodies. Regrouping them into new cells takes O(n log n) time.
// The old cells give correct sums too, but more slowly as they come to overlap.
func (t *tree) update(at []point, regroup bool) {
	for i := range t.bodies {
		t.bodies[i].point = at[t.bodies[i].vertex]
	}
	if regroup {
		t.cells, t.tasks = t.cells[:0], t.tasks[:0]
		t.split(0, int32(len(t.bodies)), false)
	}
	for i := len(t.cells) - 1; i >= 0; i-- {
		t.measure(i)
	}
}

// split adds a cell, and its descendants by halving its box across the longer side.
func (t *tree) split(from, to int32, inTask bool) {
	index := len(t.cells)
	t.cells = append(t.cells, cell{from: from, to: to})
	if !inTask && to-from <= taskSize {
		t.tasks, inTask = append(t.tasks, int32(index)), true
	}
	if to-from <= leafSize {
		return
	}
	middle := from + int32(partition(t.bodies[from:to]))
	t.split(from, middle, inTask)
	t.cells[index].second = int32(len(t.cells))
	t.split(middle, to, inTask)
}

// partition reorders bodies into two halves of their box, neither empty, and
// returns the size of the first.
func partition(bodies []body) int {
	b := box{bodies[0].point, bodies[0].point}
	for i, stride := 0, 1+len(bodies)/32; i < len(bodies); i += stride { // a sample is enough
		b = b.with(bodies[i].point)
	}
	axis := point{1, 0}
	if b.size().y > b.size().x {
		axis = point{0, 1}
	}
	cut, count := b.centre().dot(axis), 0
	for i := range bodies {
		if bodies[i].dot(axis) < cut {
			bodies[i], bodies[count] = bodies[count], bodies[i]
			count++
		}
	}
	if count == 0 || count == len(bodies) {
		return len(bodies) / 2
	}
	return count
}

// measure sets a cell's mass, centre and radius, after those of its children.
func (t *tree) measure(index int) {
	c := &t.cells[index]
	if c.second != 0 {
		a, b := &t.cells[index+1], &t.cells[c.second]
		c.mass = a.mass + b.mass
		gap, share := b.centre.minus(a.centre), b.mass/c.mass
		c.centre = a.centre.plus(gap.times(share))
		c.radius = max(a.radius+share*gap.norm(), b.radius+(1-share)*gap.norm())
		if c.to-c.from > 16*leafSize {
			return // the bound is loose, but large cells are few
		}
	} else {
		var sum point
		c.mass = 0
		for _, b := range t.bodies[c.from:c.to] {
			sum, c.mass = sum.plus(b.times(b.mass)), c.mass+b.mass
		}
		c.centre = sum.times(1 / c.mass)
	}
	var farthest float32
	for _, b := range t.bodies[c.from:c.to] {
		if square := b.minus(c.centre).square(); square > farthest {
			farthest = square
		}
	}
	c.radius = sqrt(farthest)
}

// repel fills out with the repulsion on each vertex, per unit of mass.
func (t *tree) repel(ctx context.Context, out []load) error {
	return parallel.For(ctx, workersFor(len(out)), len(t.tasks), 1, func(_, task, _ int) {
		w := walk{tree: t, out: out, sources: make([]int32, 1, 512)} // the root
		w.visit(t.tasks[task], 0, field{})
	})
}

// A field is the repulsion from distant cells at some centre, with its derivatives.
type field struct {
	load
	xx, xy, yy float32
}

// shifted returns the field about another centre.
func (f field) shifted(by point) field {
	f.force = f.force.plus(point{f.xx*by.x + f.xy*by.y, f.xy*by.x + f.yy*by.y})
	return f
}

// A walk is one core's traversal of a part of the tree.
type walk struct {
	*tree
	out     []load
	sources []int32 // a stack of lists: the cells too near to each ancestor to act as wholes
	near    []body
}

// visit completes the repulsion on the bodies of a cell. The field f holds all of
// it but that of the cells in w.sources[first:].
func (w *walk) visit(index int32, first int, f field) {
	target, end := &w.cells[index], len(w.sources)
	var pending [64]int32
	for i := first; i < end; i++ {
		for stack := append(pending[:0], w.sources[i]); len(stack) > 0; {
			s := stack[len(stack)-1]
			stack = stack[:len(stack)-1]
			source := &w.cells[s]
			gap := target.centre.minus(source.centre)
			square, reach := gap.square(), target.radius+source.radius
			switch {
			case reach*reach < opening*opening*square:
				f.add(gap, square, source.mass)
			case source.second != 0 && (target.second == 0 || source.radius > target.radius):
				stack = append(stack, source.second, s+1)
			default:
				w.sources = append(w.sources, s)
			}
		}
	}
	if target.second == 0 {
		w.finish(target, w.sources[end:], f)
	} else {
		w.visit(index+1, end, f.shifted(w.cells[index+1].centre.minus(target.centre)))
		w.visit(target.second, end, f.shifted(w.cells[target.second].centre.minus(target.centre)))
	}
	w.sources = w.sources[:end]
}

// kernel returns force/distance for a mass at a squared distance: t-SNE's
// 1/(1 + d²)², times 1 + core/d².
func kernel(square, mass float32) float32 {
	return mass * (square + (softening + core)) / ((1 + square) * (1 + square) * (square + softening))
}

// add adds the field of a mass at -gap from the centre.
func (f *field) add(gap point, square, mass float32) {
	strength := kernel(square, mass)
	slope := -strength * (4/(1+square) + 2*core/((square+softening)*(square+softening+core))) // twice the derivative by square
	f.force, f.stiffness = f.force.plus(gap.times(strength)), f.stiffness+strength
	f.xx, f.xy, f.yy = f.xx+strength+slope*gap.x*gap.x, f.xy+slope*gap.x*gap.y, f.yy+strength+slope*gap.y*gap.y
}

// finish adds the nearby leaves to a leaf's field, body by body.
func (w *walk) finish(leaf *cell, sources []int32, f field) {
	near := w.near[:0]
	for _, s := range sources {
		if source := &w.cells[s]; source != leaf {
			near = append(near, w.bodies[source.from:source.to]...)
		}
	}
	others := len(near)
	near = append(near, w.bodies[leaf.from:leaf.to]...)
	for i, b := range w.bodies[leaf.from:leaf.to] {
		near[others+i].mass = 0 // a body does not repel itself
		w.out[b.vertex] = sumNear(b.point, near, f.shifted(b.minus(leaf.centre)).load)
		near[others+i].mass = b.mass
	}
	w.near = near
}

func sumNear(p point, near []body, l load) load {
	for i := range near {
		gap := p.minus(near[i].point)
		l = l.plus(load{gap, 1}, kernel(gap.square(), near[i].mass))
	}
	return l
}
