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
	// Work is about the number of arcs that the last search scanned.
	Work int

	sides [2]side // forward and backward

	// By hops. A vertex that a side has reached has the stamp base + side.
	stamps []uint32
	base   uint32

	searches [2]*dijkstra.Search // by length
}

// NewBidirectional returns the scratch space for searches in g.
func NewBidirectional(g *graph.Graph) *Bidirectional {
	b, n := &Bidirectional{sides: [2]side{{Adjacency: csr.Of(g.Forward())}, {Adjacency: csr.Of(g.Backward())}}}, g.NumVertices()
	if g.HasLengths() {
		b.searches = [2]*dijkstra.Search{dijkstra.New(n), dijkstra.New(n)}
	} else {
		b.stamps, b.sides[0].queue, b.sides[1].queue = make([]uint32, n), make([]int32, n+1), make([]int32, n+1)
		b.sides[0].degree = typicalDegree(g)
		b.sides[1].degree = b.sides[0].degree
	}
	return b
}

// typicalDegree returns the mean degree, rounded up, of a graph with no hubs, and otherwise 0.
func typicalDegree(g *graph.Graph) int {
	for v := range int32(g.NumVertices()) {
		if g.Degree(v) > 24 {
			return 0
		}
	}
	return 1 + 2*g.NumEdges()/max(1, g.NumVertices())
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
	forward, backward := &b.sides[0], &b.sides[1]
	forward.start(from, base)
	backward.start(to, base+1)
	for distance := int64(1); ; distance++ {
		s := lighter(forward, backward)
		if s.arcs == 0 {
			return dijkstra.Far, true
		}
		if b.Work += s.arcs; b.Work > budget {
			return distance, false
		}
		if s.expand(stamps) {
			return distance, true
		}
	}
}

// A side is a breadth-first search from one end. Its frontier is queue[head:tail].
type side struct {
	csr.Adjacency
	queue      []int32
	head, tail int
	counted    int
	arcs       int // of queue[head:counted]
	stamp      uint32
	// degree, if not zero, stands for that of every vertex, which saves counting.
	degree int
}

func (s *side) start(v int32, stamp uint32) {
	s.queue[0], s.head, s.tail, s.counted, s.arcs, s.stamp = v, 0, 1, 1, s.Degree(v), stamp
}

// lighter returns the side whose frontier has fewer arcs, with them all counted.
// It counts the other's only as far as it must, since it may never be expanded.
func lighter(s, other *side) *side {
	for {
		if other.arcs < s.arcs {
			s, other = other, s
		}
		counted, arcs := s.counted, s.arcs
		for ; counted < s.tail && arcs <= 2*other.arcs; counted++ {
			arcs += s.Degree(s.queue[counted])
		}
		if s.counted, s.arcs = counted, arcs; counted == s.tail && arcs <= other.arcs {
			return s
		}
	}
}

// expand advances the frontier by one hop, and reports whether it met the other side.
func (s *side) expand(stamps []uint32) (met bool) {
	offsets, targets, queue, tail, own := s.Offsets, s.Targets, s.queue, s.tail, s.stamp
	for _, v := range queue[s.head:tail] {
		for _, w := range targets[offsets[v]:offsets[v+1]] {
			differs := stamps[w] ^ own
			if differs == 1 {
				return true
			}
			// Whether w is new is hard to predict, so this does not branch on it.
			stamps[w], queue[tail] = own, w
			tail += int((uint64(differs) + math.MaxUint32) >> 32)
		}
	}
	s.head, s.counted, s.tail, s.arcs = s.tail, s.tail, tail, 0
	if s.degree > 0 {
		s.counted, s.arcs = tail, s.degree*(tail-s.head)
	}
	return false
}

func (b *Bidirectional) byLength(from, to int32, budget int) (int64, bool) {
	forward, backward := b.searches[0], b.searches[1]
	forward.Start(from)
	backward.Start(to)
	best := int64(dijkstra.Far)
	for {
		radii := forward.Radius() + backward.Radius()
		if radii >= best {
			return best, true
		}
		if b.Work > budget {
			return radii, false
		}
		side := 0
		if len(backward.Reached) < len(forward.Reached) {
			side = 1
		}
		if v, fresh := b.searches[side].Pop(); fresh {
			targets, lengths := b.sides[side].Arcs(v)
			b.Work += len(targets)
			best = min(best, b.searches[side].Scan(v, targets, lengths, b.searches[1-side]))
		}
	}
}
