package ball

import (
	"math"

	"github.com/gatemap/gatemap/simplify/graph"
	"github.com/gatemap/gatemap/simplify/internal/csr"
	"github.com/gatemap/gatemap/simplify/internal/dijkstra"
)

// A Bidirectional finds a distance by growing a ball around each end until the
// two meet. A search costs time in proportion to the arcs that it scans. It is
// not safe for concurrent use.
type Bidirectional struct {
	// Work counts the arcs that the last search scanned, at most.
	Work int

	arcs [2]csr.Adjacency // forward and backward

	// By hops. A vertex that a side has reached has the stamp base + side.
	stamps []uint32
	base   uint32
	queues [2][]int32

	searches [2]*dijkstra.Search // by length
}

// NewBidirectional returns the scratch space for searches in g.
func NewBidirectional(g *graph.Graph) *Bidirectional {
	b, n := &Bidirectional{arcs: [2]csr.Adjacency{csr.Of(g.Forward()), csr.Of(g.Backward())}}, g.NumVertices()
	if g.HasLengths() {
		b.searches = [2]*dijkstra.Search{dijkstra.New(n), dijkstra.New(n)}
	} else {
		b.stamps, b.queues = make([]uint32, n), [2][]int32{make([]int32, n), make([]int32, n)}
	}
	return b
}

// Distance returns the distance from one vertex to another, if there is a path.
func (b *Bidirectional) Distance(from, to int32) (int64, bool) {
	if distance, _ := b.Try(from, to, math.MaxInt); distance < dijkstra.Far {
		return distance, true
	}
	return 0, false
}

// Try returns the distance, or dijkstra.Far if there is no path. If that would
// scan more than budget arcs, it returns a lower bound and false instead.
func (b *Bidirectional) Try(from, to int32, budget int) (distance int64, done bool) {
	b.Work = 0
	switch {
	case from == to:
		return 0, true
	case b.stamps == nil:
		return b.byLength(from, to, budget)
	}
	return b.byHops(from, to, budget)
}

// byHops advances one level at a time, on the side whose frontier has fewer arcs.
func (b *Bidirectional) byHops(from, to int32, budget int) (int64, bool) {
	if b.base += 2; b.base == 0 {
		clear(b.stamps)
		b.base = 2
	}
	stamps, base := b.stamps, b.base
	stamps[from], stamps[to] = base, base+1
	b.queues[0][0], b.queues[1][0] = from, to
	heads, tails := [2]int{0, 0}, [2]int{1, 1}
	arcs := [2]int{b.arcs[0].Degree(from), b.arcs[1].Degree(to)}
	for distance := int64(1); ; distance++ {
		var side uint32
		if arcs[1] < arcs[0] {
			side = 1
		}
		if arcs[side] == 0 {
			return dijkstra.Far, true
		}
		if b.Work += arcs[side]; b.Work > budget {
			return distance, false
		}
		a, queue := &b.arcs[side], b.queues[side]
		tail := expandSide(a, stamps, queue, heads[side], tails[side], base+side)
		if tail < 0 {
			return distance, true
		}
		var next int
		for _, v := range queue[tails[side]:tail] {
			next += a.Degree(v)
		}
		heads[side], tails[side], arcs[side] = tails[side], tail, next
	}
}

// expandSide appends the new neighbours of queue[head:tail] to the queue. It
// returns the new tail, or -1 on meeting the other side.
func expandSide(a *csr.Adjacency, stamps []uint32, queue []int32, head, tail int, own uint32) int {
	offsets, targets := a.Offsets, a.Targets
	for _, v := range queue[head:tail] {
		for _, w := range targets[offsets[v]:offsets[v+1]] {
			if differs := stamps[w] ^ own; differs > 1 {
				stamps[w], queue[tail] = own, w
				tail++
			} else if differs == 1 {
				return -1
			}
		}
	}
	return tail
}

func (b *Bidirectional) byLength(from, to int32, budget int) (int64, bool) {
	forward, backward := b.searches[0], b.searches[1]
	forward.Start(from)
	backward.Start(to)
	best := int64(dijkstra.Far)
	for forward.Radius()+backward.Radius() < best {
		if b.Work > budget {
			return forward.Radius() + backward.Radius(), false
		}
		side := 0
		if len(backward.Reached) < len(forward.Reached) {
			side = 1
		}
		if v, fresh := b.searches[side].Pop(); fresh {
			targets, lengths := b.arcs[side].Arcs(v)
			b.Work += len(targets)
			best = min(best, b.searches[side].Scan(v, targets, lengths, b.searches[1-side]))
		}
	}
	return best, true
}
