package spanner

import (
	"github.com/gatemap/gatemap/simplify/internal/dijkstra"
	"github.com/gatemap/gatemap/simplify/internal/gategraph"
)

// kept is the growing graph of the links kept so far. It answers whether two
// gates are within a given distance.
type kept struct {
	directed  bool
	links     int
	lightest  int64 // of their weights
	work      int   // arcs scanned by finished searches
	component gategraph.Forest

	// The forward search is reused while queries share their first gate.
	source            int32
	forward, backward side
	hubs              hubs
}

// A side is one half of a bidirectional search, with the arcs that it follows.
// The two sides of an undirected graph share theirs.
type side struct {
	*dijkstra.Search
	targets [][]int32
	weights [][]int64
	work    int // arcs scanned
}

func newSide(gates int) side {
	return side{Search: dijkstra.New(gates), targets: make([][]int32, gates), weights: make([][]int64, gates)}
}

func newKept(gates int, directed bool) *kept {
	n := &kept{
		directed: directed, lightest: dijkstra.Far, component: gategraph.NewForest(gates),
		source: -1, forward: newSide(gates), backward: newSide(gates),
	}
	if !directed {
		n.backward.targets, n.backward.weights = n.forward.targets, n.forward.weights
	}
	return n
}

func (n *kept) add(x, y int32, weight int64) {
	n.forward.addArc(x, y, weight)
	n.backward.addArc(y, x, weight)
	n.links++
	n.lightest = min(n.lightest, weight)
	n.component.Join(x, y)
	// The paused forward search must see the new link when it resumes.
	n.forward.Offer(y, n.forward.Distance[x]+weight)
	if !n.directed {
		n.forward.Offer(x, n.forward.Distance[y]+weight)
	}
}

func (s *side) addArc(x, y int32, weight int64) {
	s.targets[x], s.weights[x] = append(s.targets[x], y), append(s.weights[x], weight)
}

func (n *kept) degree(x int32) int { return len(n.forward.targets[x]) }

// within reports whether some path from x to y is no longer than limit. It
// stops at the first such path, which need not be the shortest.
func (n *kept) within(x, y int32, limit int64) bool {
	if n.component.Root(x) != n.component.Root(y) {
		return false
	}
	if n.hubs.within(x, y, limit) {
		return true
	}
	forward, backward := &n.forward, &n.backward
	if n.source != x {
		n.work += forward.work + backward.work
		n.hubs.refresh(n)
		n.source = x
		forward.Start(x)
		forward.work, backward.work = 0, 0
	}
	if forward.Distance[y] <= limit {
		return true
	}
	backward.Start(y)
	found := false
	// A path not yet found has a link between gates that neither side has scanned.
	for !found && forward.Radius()+n.lightest+backward.Radius() <= limit {
		// The forward search gets as much work as all the backward ones together.
		if forward.work <= backward.work {
			found = forward.step(backward.Search) <= limit
		} else {
			found = backward.step(forward.Search) <= limit
		}
	}
	return found
}

// step scans the nearest queued gate, and returns the length of the
// shortest path that this completes with the other search.
func (s *side) step(other *dijkstra.Search) int64 {
	x, fresh := s.Pop()
	if !fresh {
		return dijkstra.Far
	}
	s.work += len(s.targets[x])
	return s.Scan(x, s.targets[x], s.weights[x], other)
}
