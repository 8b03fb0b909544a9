package spanner

import (
	"math"

	"github.com/gatemap/gatemap/simplify/internal/heap"
)

// far is beyond any distance, and small enough to add to itself.
const far = math.MaxInt64 / 4

// A network is the links kept so far. It answers whether two gates are within
// a given distance.
type network struct {
	arcs      [][]arc
	links     int
	lightest  int64   // of their weights
	work      int     // arcs scanned by finished searches
	component []int32 // a union-find forest

	// The forward search is kept while questions share their first gate.
	forward, backward *side
	hubs              hubs
}

type arc struct {
	weight int64
	to     int32
}

func newNetwork(gates int) *network {
	n := &network{lightest: far, arcs: make([][]arc, gates), component: make([]int32, gates), forward: newSide(gates), backward: newSide(gates)}
	for x := range n.component {
		n.component[x] = int32(x)
	}
	return n
}

func (n *network) add(x, y int32, weight int64) {
	n.arcs[x] = append(n.arcs[x], arc{weight, y})
	n.arcs[y] = append(n.arcs[y], arc{weight, x})
	n.links++
	n.lightest = min(n.lightest, weight)
	n.component[n.root(x)] = n.root(y)
	// The kept search learns of the link, and spreads the news when it resumes.
	n.forward.offer(y, n.forward.distance[x]+weight)
	n.forward.offer(x, n.forward.distance[y]+weight)
}

func (n *network) root(x int32) int32 {
	for n.component[x] != x {
		n.component[x] = n.component[n.component[x]]
		x = n.component[x]
	}
	return x
}

// within reports whether some path from x to y is no longer than limit. It
// stops at the first such path, which need not be the shortest.
func (n *network) within(x, y int32, limit int64) bool {
	if n.root(x) != n.root(y) {
		return false
	}
	if n.hubs.within(x, y, limit) {
		return true
	}
	forward, backward := n.forward, n.backward
	if forward.source != x {
		n.work += forward.work + backward.work
		n.hubs.refresh(n)
		forward.start(x)
		forward.work, backward.work = 0, 0
	}
	if forward.distance[y] <= limit {
		return true
	}
	backward.start(y)
	found := false
	// A path not yet found has a link between gates that neither side has scanned.
	for !found && forward.radius()+n.lightest+backward.radius() <= limit {
		// The forward search gets as much work as all the backward ones together.
		if forward.work <= backward.work {
			found = forward.step(n.arcs, backward.distance, limit)
		} else {
			found = backward.step(n.arcs, forward.distance, limit)
		}
	}
	return found
}

// A side is one half of a search from both ends, by Dijkstra's method.
type side struct {
	source   int32
	distance []int64
	reached  []int32
	queue    heap.Min[int32]
	work     int // arcs scanned
}

func newSide(gates int) *side {
	s := &side{source: -1, distance: make([]int64, gates)}
	for x := range s.distance {
		s.distance[x] = far
	}
	return s
}

func (s *side) start(source int32) {
	for _, x := range s.reached {
		s.distance[x] = far
	}
	s.source, s.reached = source, s.reached[:0]
	s.queue.Reset()
	s.offer(source, 0)
}

func (s *side) offer(x int32, distance int64) {
	if distance >= s.distance[x] {
		return
	}
	if s.distance[x] == far {
		s.reached = append(s.reached, x)
	}
	s.distance[x] = distance
	s.queue.Push(distance, x)
}

// radius returns the distance below which every gate has been scanned.
func (s *side) radius() int64 {
	if s.queue.Len() == 0 {
		return far
	}
	distance, _ := s.queue.Peek()
	return distance
}

// step scans the nearest queued gate, and reports whether that met the other
// side within limit.
func (s *side) step(arcs [][]arc, other []int64, limit int64) (met bool) {
	distance, x := s.queue.Pop()
	if distance > s.distance[x] {
		return false
	}
	s.work += len(arcs[x])
	for _, a := range arcs[x] {
		if through := distance + a.weight; through < s.distance[a.to] {
			s.offer(a.to, through)
			met = met || through+other[a.to] <= limit
		}
	}
	return met
}
