// Package ball searches the neighbourhood of one vertex, up to a number of hops
// or as far as the first gates. Best paths have least length, then fewest hops.
package ball

import (
	"slices"

	"github.com/gatemap/gatemap/simplify/graph"
	"github.com/gatemap/gatemap/simplify/internal/csr"
	"github.com/gatemap/gatemap/simplify/internal/heap"
	"github.com/gatemap/gatemap/simplify/internal/parallel"
)

// A Ball is the scratch space for one search after another. A search costs time
// in proportion to the edges it scans, not to the graph. A Ball is not safe for
// concurrent use.
type Ball struct {
	// Work counts the edges scanned by all searches so far. It leaves out those
	// at the rim, so that lengths of 1 count the same as hops.
	Work int

	arcs, reverse csr.Adjacency // those followed, and their opposites

	hops    []int32 // -1 where the last search did not reach
	reached []int32
	open    []int32

	passed   []int32 // by hops: the vertices at or behind a gate
	free     []int32 // by hops: the frontier of the paths that have met no gate
	distance []int64 // by length
	blocked  []bool  // by length: a gate lies inside some best path to here
	queue    heap.Tied
}

// Workers returns how many goroutines should search g at once. Each needs
// scratch space for every vertex, which must not add up without bound on a
// machine with many cores.
func Workers(g *graph.Graph) int {
	const scratchBytes, bytesPerVertex = 1 << 30, 64
	return min(parallel.Workers(), max(2, scratchBytes/bytesPerVertex/(g.NumVertices()+1)))
}

// New returns a Ball for searches along the arcs of g.
func New(g *graph.Graph) *Ball { return newBall(csr.Of(g.Forward()), csr.Of(g.Backward())) }

// NewBackward returns a Ball for searches against the arcs of g. It finds the
// paths that end at a source.
func NewBackward(g *graph.Graph) *Ball { return newBall(csr.Of(g.Backward()), csr.Of(g.Forward())) }

func newBall(arcs, reverse csr.Adjacency) *Ball {
	n := arcs.Len()
	b := &Ball{arcs: arcs, reverse: reverse, hops: slices.Repeat([]int32{-1}, n)}
	if arcs.Lengths != nil {
		b.distance, b.blocked = make([]int64, n), make([]bool, n)
	}
	return b
}

// Open returns the vertices whose best paths from source have at most maxHops
// hops and no gate inside, nearest first. With a nil isGate that is the whole
// ball. The slice is valid until the next search.
func (b *Ball) Open(source int32, maxHops int, isGate []bool) []int32 {
	b.search(source, -1, maxHops, isGate)
	return b.open
}

// Reach reports whether the best path from source to target has at most maxHops hops.
func (b *Ball) Reach(source, target int32, maxHops int) bool {
	b.search(source, target, maxHops, nil)
	if b.distance == nil {
		return b.hops[target] >= 0
	}
	return b.open[len(b.open)-1] == target
}

// Distance returns the length of the best path to a vertex that the last search found.
func (b *Ball) Distance(v int32) int64 {
	if b.distance == nil {
		return int64(b.hops[v])
	}
	return b.distance[v]
}

// Hops returns the hops of the best path to a vertex that the last search found.
func (b *Ball) Hops(v int32) int { return int(b.hops[v]) }

// AppendPath appends a best path to v, which the last search found, without its source.
func (b *Ball) AppendPath(path []int32, v int32) []int32 {
	start := len(path)
	for ; b.hops[v] > 0; v = b.before(v) {
		path = append(path, v)
	}
	slices.Reverse(path[start:])
	return path
}

// AppendBetween appends the vertices strictly inside the best paths to v, which
// the last search found. marks is scratch space, all false before and after.
func (b *Ball) AppendBetween(between []int32, v int32, marks []bool) []int32 {
	start := len(between)
	for next := start; b.hops[v] > 1; v, next = between[next], next+1 {
		for arc := b.reverse.Offsets[v]; arc < b.reverse.Offsets[v+1]; arc++ {
			if u := b.reverse.Targets[arc]; b.isBest(arc, v) && !marks[u] {
				marks[u], between = true, append(between, u)
			}
		}
	}
	for _, u := range between[start:] {
		marks[u] = false
	}
	return between
}

// before returns the lowest vertex that comes before v on a best path.
func (b *Ball) before(v int32) int32 {
	arc := b.reverse.Offsets[v]
	for !b.isBest(arc, v) {
		arc++
	}
	return b.reverse.Targets[arc]
}

// isBest reports whether one of the reverse arcs of v ends a best path to v.
func (b *Ball) isBest(arc, v int32) bool {
	u := b.reverse.Targets[arc]
	return b.hops[u] == b.hops[v]-1 && (b.distance == nil || b.distance[u]+b.reverse.Lengths[arc] == b.distance[v])
}

func (b *Ball) search(source, target int32, maxHops int, isGate []bool) {
	for _, v := range b.reached {
		b.hops[v] = -1
	}
	b.hops[source], b.reached = 0, append(b.reached[:0], source)
	limit := int32(min(maxHops, len(b.hops)))
	if b.distance == nil {
		b.byHops(target, limit, isGate)
	} else {
		b.byLength(target, limit, isGate)
	}
}

// byHops is breadth-first search, for as long as some path has met no gate. At
// each depth the paths that have met one advance first, so every vertex that
// the others then reach is open.
func (b *Ball) byHops(target, maxHops int32, isGate []bool) {
	b.open, b.passed = append(b.open[:0], b.reached[0]), b.passed[:0]
	b.free = append(b.free[:0], b.reached[0])
	for depth, moved := int32(1), 0; depth <= maxHops && len(b.free) > 0; depth++ {
		if target >= 0 && b.hops[target] >= 0 {
			break
		}
		behind, start := b.passed[moved:], len(b.open)
		moved = len(b.passed)
		b.passed = b.expand(b.passed, behind, depth)
		b.open = b.expand(b.open, b.free, depth)
		b.free = b.free[:0]
		for _, v := range b.open[start:] {
			if isGate != nil && isGate[v] {
				b.passed = append(b.passed, v)
			} else {
				b.free = append(b.free, v)
			}
		}
	}
	b.reached = append(append(b.reached, b.open...), b.passed...)
}

// expand appends the unreached neighbours of frontier to found.
func (b *Ball) expand(found, frontier []int32, depth int32) []int32 {
	hops, offsets, targets := b.hops, b.arcs.Offsets, b.arcs.Targets
	for _, v := range frontier {
		neighbors := targets[offsets[v]:offsets[v+1]]
		b.Work += len(neighbors)
		// Whether a neighbour is new is hard to predict, so this does not branch on it.
		n := len(found)
		found = slices.Grow(found, len(neighbors))[:n+len(neighbors)]
		for _, w := range neighbors {
			found[n] = w
			n += int(uint32(hops[w]) >> 31)
			hops[w] = int32(min(uint32(hops[w]), uint32(depth)))
		}
		found = found[:n]
	}
	return found
}

// byLength is Dijkstra's algorithm, for as long as an unblocked vertex within
// maxHops is queued. It searches past maxHops, since a longer chain of short
// edges can still be the best path to that vertex.
func (b *Ball) byLength(target, maxHops int32, isGate []bool) {
	hops, distance, blocked, source := b.hops, b.distance, b.blocked, b.reached[0]
	isLive := func(v int32) bool { return hops[v] >= 0 && hops[v] <= maxHops && !blocked[v] }
	distance[source], blocked[source] = 0, false
	b.open, b.queue = b.open[:0], append(b.queue[:0], heap.Entry{Vertex: source})
	for live := 1; live > 0; {
		at := b.queue.Pop()
		v := at.Vertex
		if at.Key != distance[v] || at.Tie != hops[v] {
			continue
		}
		if isLive(v) {
			live--
			if b.open = append(b.open, v); v == target {
				break
			}
		}
		blocks := blocked[v] || v != source && isGate != nil && isGate[v]
		if at.Tie != maxHops {
			b.Work += int(b.arcs.Offsets[v+1] - b.arcs.Offsets[v])
		}
		for arc := b.arcs.Offsets[v]; arc < b.arcs.Offsets[v+1]; arc++ {
			w := b.arcs.Targets[arc]
			next, held := heap.Entry{Key: at.Key + b.arcs.Lengths[arc], Tie: at.Tie + 1, Vertex: w}, heap.Entry{Key: distance[w], Tie: hops[w], Vertex: w}
			switch {
			case hops[w] < 0:
				b.reached = append(b.reached, w)
				fallthrough
			case next.Before(held):
				b.queue.Push(next)
			case next != held || !blocks:
				continue
			}
			if isLive(w) {
				live--
			}
			if distance[w], hops[w], blocked[w] = next.Key, next.Tie, blocks; isLive(w) {
				live++
			}
		}
	}
}
